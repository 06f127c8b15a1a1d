//! What to read from the chip, and what the answer means. Both drivers make these reads.

use core::slice;

use bitflags::Flags;
use embedded_hal::digital::PinState;

use super::{Adoption, Bank, Doubt, Hysteresis, Next, ReadBack};
use crate::blinker::chip::{AUTO_INCREMENT, Chip, Masks, led_bits};
use crate::shadow::Shadow;

/// One `write_read`: the command byte, and the buffer for the answer.
pub(crate) type Read<'a> = ([u8; 1], &'a mut [u8]);

/// The registers from PSC0 to the last selector.
impl<C: Chip> Bank<C> {
    pub(crate) const MASKS: &Masks = &C::MAP.masks();

    /// Prepares to read them. Call this before any change that the chip has not been sent yet.
    pub(crate) fn expect_read(&self) -> ReadBack {
        ReadBack::new(self.shadow())
    }

    pub(crate) fn register_read(read: &mut ReadBack) -> Read<'_> {
        (
            [AUTO_INCREMENT + C::MAP.psc0],
            &mut read.bytes[..C::MAP.len()],
        )
    }

    /// Call this once after each read of the registers. A driver that has GPIOs, or has yet to adopt
    /// its chip, ignores `doubt` and doubts everything.
    pub(crate) fn judge(&mut self, read: &mut ReadBack, doubt: Doubt) -> Next {
        let is_critical = self.has_gpios() || self.state.is_starting();
        let doubt = if is_critical {
            Doubt::Everything
        } else {
            doubt
        };
        let next = read.judge(Self::MASKS, doubt);
        match next {
            // A chip that waits to be adopted is read again anyway.
            Next::DeadBus if self.state.is_starting() => {}
            Next::DeadBus | Next::Disagreement => self.state.bus.mark_failed(),
            Next::Believe | Next::ReadAgain | Next::WriteProof => {}
        }
        next
    }

    /// Acts on a read that is believed. This adopts what has to be adopted, and marks what the chip
    /// lacks for sending. Tells whether the chip lacked anything.
    pub(crate) fn believe(&mut self, read: &ReadBack) -> bool {
        self.state
            .believe(C::MAP.encoding, read.registers(Self::MASKS))
    }

    /// Does the same, but always takes over the chip's LEDs and channels.
    pub(crate) fn adopt(&mut self, read: &ReadBack) {
        self.state.shadow = Shadow::already_sent(read.registers(Self::MASKS).to_le_bytes());
        self.hysteresis = Hysteresis::new();
        self.believe(read);
    }

    pub(crate) fn must_adopt(&self) -> bool {
        self.state.adoption == Adoption::OfTheChip
    }

    pub(crate) fn has_gpios(&self) -> bool {
        self.state.gpios.declared != 0
    }

    pub(crate) fn is_gpio(&self, led: C::Led) -> bool {
        self.state.gpios.declared & led_bits::<C>(led) != 0
    }

    pub(crate) fn is_output(&self, led: C::Led) -> bool {
        self.state.gpios.outputs & led_bits::<C>(led) != 0
    }

    pub(crate) fn low_outputs(&self) -> C::Leds {
        C::Leds::from_bits_retain(self.state.gpios.low)
    }
}

/// The input registers.
impl<C: Chip> Bank<C> {
    /// How many reads it takes to get every input register.
    pub(crate) const INPUT_READS: u8 = if C::MAP.leds > 8 && !C::MAP.reads_inputs_at_once {
        2
    } else {
        1
    };

    /// Describes one of those reads.
    pub(crate) fn input_read(register: u8, levels: &mut [u8; 2]) -> Read<'_> {
        if C::MAP.leds > 8 && C::MAP.reads_inputs_at_once {
            ([AUTO_INCREMENT], levels)
        } else {
            (
                [register],
                slice::from_mut(&mut levels[usize::from(register % 2)]),
            )
        }
    }

    pub(crate) fn inputs(levels: [u8; 2]) -> C::Leds {
        C::Leds::from_bits_retain(u16::from_le_bytes(levels) & C::ALL.bits())
    }

    /// Describes the read of the one input register that holds this pin.
    pub(crate) fn pin_read(led: C::Led, levels: &mut [u8; 1]) -> Read<'_> {
        let number: u8 = led.into();
        ([number / 8], levels)
    }

    pub(crate) fn pin(led: C::Led, [levels]: [u8; 1]) -> PinState {
        let number: u8 = led.into();
        PinState::from(levels >> (number % 8) & 1 != 0)
    }
}
