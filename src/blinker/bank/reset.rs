//! The pulse on the RESET pin.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::{Bank, Hysteresis};
use crate::blinker::Resettable;
use crate::shadow::Shadow;

/// The data sheets ask for 10 ns low and 400 ns to reset. The rest is for the pull-up to rise, and
/// for the parts whose timing is unconfirmed.
const SETTLE_NS: u32 = 1000;

impl<C: Resettable> Bank<C> {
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
