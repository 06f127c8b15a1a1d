//! How a bank starts, takes a batch of changes, and starts again after a reset.

use core::marker::PhantomData;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::{Adoption, Bank, Gpios, Hysteresis, State};
use crate::Refusal;
use crate::blinker::Oscillator;
use crate::blinker::chip::Chip;
use crate::bus_state::{BusState, Marks};
use crate::shadow::{MAX_REGISTERS, Shadow};

/// The data sheets ask for 10 ns low and 400 ns to reset. The rest is for the pull-up to rise, and
/// for the parts whose timing is unconfirmed.
const SETTLE_NS: u32 = 1000;

impl<C> Bank<C> {
    pub(crate) fn start_adopting(&mut self) {
        self.state.adoption = Adoption::OfTheChip;
        self.hysteresis = Hysteresis::new();
    }
}

impl<C: Chip> Bank<C> {
    pub(in crate::blinker) const fn new(address: u8, oscillator: Oscillator) -> Self {
        let shadow = Shadow::new(const { C::MAP.power_on() }, C::MAP.len());
        Self {
            state: State {
                shadow,
                bus: BusState::new(address),
                oscillator,
                gpios: Gpios::NONE,
                adoption: Adoption::Done,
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
        // `change` may have assigned another driver's bank, which has other GPIOs.
        if self.has_gpios() {
            self.state.restore_gpios(&mut draft.state);
        }
        self.state.shadow.commit(&draft.state.shadow);
        Ok(())
    }

    pub(crate) fn shadow(&self) -> &Shadow<MAX_REGISTERS> {
        &self.state.shadow
    }

    pub(crate) fn mark_all_unsent(&mut self) {
        self.state.shadow.mark_all_unsent(C::MAP.len());
    }

    /// Pulses the RESET pin, and starts again from the power-on values.
    pub(crate) fn reset<P: OutputPin>(
        &mut self,
        pin: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), P::Error> {
        // A pin that reports an error may still have moved, so it is always released again.
        self.mark_all_unsent();
        self.state.bus.marks |= Marks::UNSURE;
        let pulled = pin.set_low();
        delay.delay_ns(SETTLE_NS);
        let released = pin.set_high();
        delay.delay_ns(SETTLE_NS);
        pulled.and(released)?;
        self.state.shadow = Shadow::new(const { C::MAP.power_on() }, C::MAP.len());
        (self.state.gpios.low, self.state.adoption) = (0, Adoption::Done);
        self.hysteresis = Hysteresis::new();
        Ok(())
    }
}
