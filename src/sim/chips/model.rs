//! The ten blinkers, as their data sheets give them.

/// A chip that [`Bus::add_blinker`](crate::sim::Bus::add_blinker) can simulate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Model {
    /// 2 LEDs at 38 Hz. For the 44 Hz edition, use
    /// [`set_oscillator_decihertz`](super::Blinker::set_oscillator_decihertz).
    Pca9550,
    /// 8 LEDs at 38 Hz.
    Pca9551,
    /// 16 LEDs at 44 Hz.
    Pca9552,
    /// 4 LEDs at 44 Hz, no RESET pin.
    Pca9553,
    /// 2 LEDs at 152 Hz.
    Pca9530,
    /// 8 LEDs at 152 Hz.
    Pca9531,
    /// 16 LEDs at 152 Hz.
    Pca9532,
    /// 4 LEDs at 152 Hz, no RESET pin.
    Pca9533,
    /// 16 LEDs at 160 Hz.
    Lp3943,
    /// 8 LEDs at 160 Hz.
    Lp3944,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    Pca955x,
    Pca953x,
    Lp394x,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct DataSheet {
    pub(super) family: Family,
    pub(super) leds: u8,
    pub(super) hertz: u16,
    pub(super) inputs: usize,
    /// The registers after the inputs, at power-on.
    pub(super) defaults: &'static [u8],
    pub(super) reset: Option<Reset>,
}

/// The timing of a RESET pin, in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reset {
    /// The least time low.
    pub(super) pulse_ns: u64,
    /// From the falling edge until the chip may be addressed.
    pub(super) duration_ns: u64,
}

impl Model {
    #[rustfmt::skip]
    pub(super) fn data_sheet(self) -> DataSheet {
        use Family::{Lp394x, Pca953x, Pca955x};
        let pin = |pulse_ns, duration_ns| Some(Reset { pulse_ns, duration_ns });
        let (family, leds, hertz, inputs, reset, defaults): (_, _, _, _, _, &[u8]) = match self {
            Self::Pca9550 => (Pca955x,  2,  38, 1, pin(6, 400),  &[0xFF, 0x80, 0xFF, 0x80, 0xF5]),
            Self::Pca9551 => (Pca955x,  8,  38, 1, pin(10, 400), &[0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55]),
            Self::Pca9552 => (Pca955x, 16,  44, 2, pin(10, 400), &[0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x55]),
            Self::Pca9553 => (Pca955x,  4,  44, 1, None,         &[0xFF, 0x80, 0xFF, 0x80, 0x55]),
            Self::Pca9530 => (Pca953x,  2, 152, 1, pin(10, 400), &[0, 0x80, 0, 0x80, 0]),
            Self::Pca9531 => (Pca953x,  8, 152, 1, pin(10, 400), &[0, 0x80, 0, 0x80, 0, 0]),
            Self::Pca9532 => (Pca953x, 16, 152, 2, pin(10, 400), &[0, 0x80, 0, 0x80, 0, 0, 0, 0]),
            Self::Pca9533 => (Pca953x,  4, 152, 1, None,         &[0, 0x80, 0, 0x80, 0]),
            Self::Lp3943  => (Lp394x,  16, 160, 2, pin(10, 0),   &[0, 0x80, 0, 0x80, 0, 0, 0, 0]),
            Self::Lp3944  => (Lp394x,   8, 160, 2, pin(10, 0),   &[0, 0x80, 0, 0x80, 0, 0, 0, 0]),
        };
        DataSheet { family, leds, hertz, inputs, defaults, reset }
    }
}
