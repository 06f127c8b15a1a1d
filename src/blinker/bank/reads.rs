//! What to read from a chip, and what the answer means. Nothing here knows a bus.

use core::slice;

use bitflags::Flags;
use embedded_hal::digital::PinState;

use super::{Bank, Hysteresis};
use crate::blinker::chip::{AUTO_INCREMENT, Chip};
use crate::shadow::{MAX_REGISTERS, Shadow};

/// One `write_read`: the command byte, and the buffer for the answer.
pub(crate) type Read<'a> = ([u8; 1], &'a mut [u8]);

impl<C: Chip> Bank<C> {
    /// Describes the read of every register from PSC0 to the last selector.
    pub(crate) fn bank_read(read_back: &mut [u8; MAX_REGISTERS]) -> Read<'_> {
        (
            [AUTO_INCREMENT + C::MAP.psc0],
            &mut read_back[..C::MAP.len()],
        )
    }

    pub(crate) fn adopt(&mut self, read_back: [u8; MAX_REGISTERS]) {
        self.state.shadow = Shadow::already_sent(C::MAP.without_missing_leds(read_back));
        self.hysteresis = Hysteresis::new();
    }

    /// Marks what the chip has lost for sending, and tells whether it had lost anything.
    pub(crate) fn compare(&mut self, read_back: [u8; MAX_REGISTERS]) -> bool {
        self.state
            .shadow
            .mark_differences(&C::MAP.without_missing_leds(read_back))
    }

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
