//! The control byte, and the settings in it.

use crate::Refusal;

bitflags::bitflags! {
    /// The control register: bits C0 to C6 in the data sheet.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Control: u8 {
        /// Four multiplexed digits rather than two static ones.
        const MULTIPLEXED = 1 << 0;
        /// Digits 1 and 3 are not blanked.
        const SHOW_1_AND_3 = 1 << 1;
        /// Digits 2 and 4 are not blanked.
        const SHOW_2_AND_4 = 1 << 2;
        /// Every segment is lit.
        const SEGMENT_TEST = 1 << 3;
        /// Adds 3 mA to the segment current.
        const ADD_3_MA = 1 << 4;
        /// Adds 6 mA to the segment current.
        const ADD_6_MA = 1 << 5;
        /// Adds 12 mA to the segment current.
        const ADD_12_MA = 1 << 6;
    }
}

/// The three bits from this one on count the segment current in steps of 3 mA.
const CURRENT_SHIFT: u8 = 4;

impl Control {
    /// How many digits the chip drives.
    pub const fn width(self) -> Width {
        if self.contains(Self::MULTIPLEXED) {
            Width::Four
        } else {
            Width::Two
        }
    }

    /// Which digits are blanked.
    pub const fn blanking(self) -> Blanking {
        match (
            self.contains(Self::SHOW_1_AND_3),
            self.contains(Self::SHOW_2_AND_4),
        ) {
            (true, true) => Blanking::None,
            (false, true) => Blanking::Digits1And3,
            (true, false) => Blanking::Digits2And4,
            (false, false) => Blanking::All,
        }
    }

    /// The segment current.
    pub const fn current(self) -> Current {
        Current::ALL[(self.bits() >> CURRENT_SHIFT) as usize % Current::ALL.len()]
    }

    pub(super) fn with(mut self, flag: Self, value: bool) -> Self {
        self.set(flag, value);
        self
    }

    pub(super) fn with_blanking(self, blanking: Blanking) -> Self {
        self.with(
            Self::SHOW_1_AND_3,
            matches!(blanking, Blanking::None | Blanking::Digits2And4),
        )
        .with(
            Self::SHOW_2_AND_4,
            matches!(blanking, Blanking::None | Blanking::Digits1And3),
        )
    }

    pub(super) fn with_current(self, current: Current) -> Self {
        let other_bits = self.bits() & ((1 << CURRENT_SHIFT) - 1);
        Self::from_bits_retain(other_bits | (current as u8) << CURRENT_SHIFT)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Control {
    fn format(&self, f: defmt::Formatter<'_>) {
        crate::flags::format(f, "Control", self);
    }
}

/// How many digits a display has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "mode")]
pub enum Width {
    /// Digits 1 and 2, driven all the time: the data sheet's static mode.
    #[doc(alias = "static")]
    Two = 2,
    /// Four digits, multiplexed in pairs: the data sheet's dynamic mode.
    #[default]
    #[doc(alias = "multiplexed", alias = "dynamic")]
    Four = 4,
}

/// The digits that are kept dark, by the chip's own numbers, whatever the wiring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Blanking {
    /// Every digit shows.
    #[default]
    None,
    /// Digits 1 and 3 are dark.
    Digits1And3,
    /// Digits 2 and 4 are dark.
    Digits2And4,
    /// Every digit is dark.
    All,
}

/// The current through each lit segment. These figures are typical: the setting of 3 mA can give
/// 3.6 mA, and the highest can give 25.2 mA.
///
/// **Above 3 mA, four digits need transistors on the pins MX1 and MX2.** Each of those pins feeds
/// up to sixteen lit segments, and is only guaranteed to supply 50 mA. Even at the setting of 3 mA,
/// sixteen segments take 48 mA typically, and up to 57.6 mA.
///
/// The package may dissipate only 1000 mW (DIL) or 500 mW (SO). Most of that is each lit segment's
/// mean current times the voltage on its output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Current {
    /// 0 mA: dark.
    Ma0,
    /// 3 mA, which a new driver starts with.
    Ma3,
    /// 6 mA.
    Ma6,
    /// 9 mA.
    Ma9,
    /// 12 mA.
    Ma12,
    /// 15 mA.
    Ma15,
    /// 18 mA.
    Ma18,
    /// 21 mA.
    Ma21,
}

impl Current {
    /// Every current, from the lowest.
    pub const ALL: [Self; 8] = [
        Self::Ma0,
        Self::Ma3,
        Self::Ma6,
        Self::Ma9,
        Self::Ma12,
        Self::Ma15,
        Self::Ma18,
        Self::Ma21,
    ];

    /// The current of exactly this many milliamperes.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoSuchCurrent`] unless it is a multiple of 3 up to 21.
    pub const fn from_milliamps(milliamps: u8) -> Result<Self, Refusal> {
        // 11 / 32 is near enough to a third up to 21, and needs no divider.
        let current = Self::ALL[((milliamps as usize * 11) >> 5) % Self::ALL.len()];
        if current.as_milliamps() == milliamps {
            Ok(current)
        } else {
            Err(Refusal::NoSuchCurrent(milliamps))
        }
    }

    /// The current in milliamperes.
    pub const fn as_milliamps(self) -> u8 {
        3 * self as u8
    }
}
