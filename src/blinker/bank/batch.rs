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
        let encoding = C::MAP.encoding;
        let (mut on, mut off) = (0, 0);
        // Each of the two settings that a chip has room for, and the LEDs that change to it.
        let mut groups = [(Setting::FREE, 0); 2];
        // A third does not end the loop, since a bad period is the better thing to report.
        let mut fits = true;
        for &(led, light) in last_mentions::<C, _>(lights) {
            let psc = match light {
                Light::Blink(period, _) => self.oscillator().prescaler(period)?,
                _ => 0,
            };
            match light.duty() {
                Duty::ZERO => off |= mask::<C>(led),
                Duty::FULL => on |= mask::<C>(led),
                duty => {
                    let setting = Setting::new(psc, duty);
                    let takes = |known| known == setting || known == Setting::FREE;
                    let group = &mut groups[usize::from(!takes(groups[0].0))];
                    fits &= takes(group.0);
                    group.0 = setting;
                    // An LED that has its setting already counts as unnamed, and keeps its channel.
                    match self.selector(led) {
                        Selector::Channel(channel)
                            if self.registers.setting(encoding, channel) == setting => {}
                        _ => group.1 |= mask::<C>(led),
                    }
                }
            }
        }
        if !fits {
            return Err(Refusal::NoFreeChannel);
        }

        let changing = on | off | groups[0].1 | groups[1].1;
        let mut plan = Plan::new(&mut self.registers, encoding, changing);
        for &(setting, leds) in &groups {
            if leds != 0 && !plan.has(setting) {
                if plan.free() == 0 {
                    return Err(Refusal::NoFreeChannel);
                }
                plan.add(setting);
            }
            plan.put(&want(leds, setting.psc(), setting.duty()));
        }
        plan.put(&want(on, 0, Duty::FULL));
        plan.put(&want(off, 0, Duty::ZERO));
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
        let mut tied = 0;
        for &(led, duty) in levels {
            tied &= !mask::<C>(led);
            if plan.put(&want(mask::<C>(led), 0, duty)) {
                tied |= mask::<C>(led);
            }
        }
        plan.tie(tied);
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
    Want::new(leds, psc, duty, duty.is_nearer_to_full())
}
