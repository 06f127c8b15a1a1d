//! Lists of LEDs, each with its own light or level.

use super::{Bank, Plan, Selector, Setting, Want};
use crate::blinker::chip::{Chip, mask};
use crate::{Duty, Light, Refusal};

impl<C: Chip> Bank<C> {
    /// Gives each LED its own light, exactly or not at all, as
    /// [`Blinker::set_lights`](crate::blinker::Blinker::set_lights) does.
    ///
    /// # Errors
    ///
    /// [`Refusal::PeriodOutOfRange`] and [`Refusal::NoFreeChannel`].
    pub fn set_lights(&mut self, lights: &[(C::Led, Light)]) -> Result<(), Refusal> {
        let (encoding, oscillator) = (C::MAP.encoding, self.oscillator());
        let prescaler = |light| match light {
            Light::Blink(period, _) => oscillator.prescaler(period),
            _ => Ok(0),
        };

        // An LED that has its setting already counts as unnamed, and so keeps its channel.
        let mut changing = 0;
        for &(led, light) in last_mentions::<C, _>(lights) {
            let setting = Setting::new(prescaler(light)?, light.duty());
            match self.selector(led) {
                Selector::Channel(channel)
                    if light.duty().is_partial()
                        && self.registers.setting(encoding, channel) == setting => {}
                _ => changing |= mask::<C>(led),
            }
        }

        let mut plan = Plan::new(&mut self.registers, encoding, changing);
        for &(led, light) in last_mentions::<C, _>(lights) {
            let (psc, duty) = (prescaler(light)?, light.duty());
            let setting = Setting::new(psc, duty);
            if duty.is_partial() && !plan.has(setting) {
                if plan.free() == 0 {
                    return Err(Refusal::NoFreeChannel);
                }
                plan.add(setting);
            }
            plan.put(&want(mask::<C>(led) & changing, psc, duty));
        }
        plan.commit();
        Ok(())
    }

    /// Shows a set of brightnesses as closely as the chip can, as
    /// [`Blinker::set_levels`](crate::blinker::Blinker::set_levels) does.
    pub fn set_levels(&mut self, levels: &[(C::Led, Duty)]) {
        let named = levels
            .iter()
            .fold(0, |named, &(led, _)| named | mask::<C>(led));
        let mut plan = Plan::new(&mut self.registers, C::MAP.encoding, named);
        plan.add_levels(
            last_mentions::<C, _>(levels).map(|&(led, duty)| want(mask::<C>(led), 0, duty)),
        );
        for &(led, duty) in levels {
            plan.put(&want(mask::<C>(led), 0, duty));
        }
        plan.commit();
    }
}

/// Each LED of a list once, with what was said of it last.
fn last_mentions<C: Chip, T>(list: &[(C::Led, T)]) -> impl Iterator<Item = &(C::Led, T)> {
    let mut seen = 0;
    list.iter().rev().filter(move |&&(led, _)| {
        let new = seen & mask::<C>(led) == 0;
        seen |= mask::<C>(led);
        new
    })
}

fn want(leds: u16, psc: u8, duty: Duty) -> Want {
    Want::new(leds, psc, duty, duty.as_256ths() >= 128)
}
