//! The private calls of a [`Bank`], which the blocking and async drivers share. They say what to
//! read from the chip and what the answer means, but make no transfer.

use core::marker::PhantomData;
use core::slice;

use bitflags::Flags;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};

use super::{Bank, Hysteresis, State};
use crate::Refusal;
use crate::blinker::Oscillator;
use crate::blinker::chip::{AUTO_INCREMENT, Chip};
use crate::link::Link;
use crate::shadow::{MAX_REGISTERS, Shadow};

/// One `write_read`: the command byte, and the buffer for the answer.
pub(crate) type Read<'a> = ([u8; 1], &'a mut [u8]);

/// The data sheets ask for 10 ns low and 400 ns to reset. The rest is for the pull-up to rise, and
/// for the parts whose timing is unconfirmed.
const SETTLE_NS: u32 = 1000;

impl<C: Chip> Bank<C> {
    pub(in crate::blinker) const fn new(address: u8, oscillator: Oscillator) -> Self {
        let shadow = Shadow::new(const { C::MAP.power_on() }, C::MAP.len());
        Self {
            state: State {
                shadow,
                link: Link::new(address),
                oscillator,
            },
            hysteresis: Hysteresis::new(),
            chip: PhantomData,
        }
    }

    /// Runs `change` on a copy, and keeps the result only if all of it succeeded.
    pub(in crate::blinker) fn update(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let mut draft = self.clone();
        change(&mut draft)?;
        self.state.shadow.commit(&draft.state.shadow);
        Ok(())
    }

    pub(crate) fn shadow(&self) -> &Shadow<MAX_REGISTERS> {
        &self.state.shadow
    }

    pub(crate) fn mark_all_unsent(&mut self) {
        self.state.shadow.mark_all_unsent(C::MAP.len());
    }

    pub(crate) fn link(&mut self) -> &mut Link {
        &mut self.state.link
    }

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

    /// Pulses the RESET pin, and starts again from the power-on values.
    pub(crate) fn reset<P: OutputPin>(
        &mut self,
        pin: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), P::Error> {
        // A pin that reports an error may still have moved, so it is always released again.
        self.mark_all_unsent();
        let pulled = pin.set_low();
        delay.delay_ns(SETTLE_NS);
        let released = pin.set_high();
        delay.delay_ns(SETTLE_NS);
        pulled.and(released)?;
        self.state.shadow = Shadow::new(const { C::MAP.power_on() }, C::MAP.len());
        self.hysteresis = Hysteresis::new();
        Ok(())
    }
}
