//! From a finished canvas to the registers: who gets a channel, and who is played from the clock.

use super::canvas::Canvas;
use super::look::{Claim, Motion};
use crate::blinker::bank::{Plan, Registers, Setting, Want};
use crate::blinker::chip::Encoding;
use crate::{Duty, Millis};

impl Canvas<'_> {
    /// Sets the registers, and gives the time until they must change.
    pub(super) fn show(&self, registers: &mut Registers, encoding: Encoding) -> Millis {
        // Plain loops here: `fold` and `min` would link a division, to count the layers.
        let mut drawn = 0;
        for layer in self.drawn() {
            drawn |= layer.leds;
        }
        let mut plan = Plan::new(registers, encoding, drawn);

        // Steady levels come first. Once they have what they need, they claim nothing more.
        let mut claims = self.claims(&plan);
        if claims != 0 {
            self.add_levels(&mut plan, self.steady_lights);
            self.add_levels(&mut plan, self.resting_dimmers);
            claims = self.claims(&plan);
        }
        while plan.free() > claims {
            let Some(shortest) = self.shortest_waiting(&plan) else {
                break;
            };
            plan.add(shortest);
        }
        if claims != 0 {
            self.add_levels(&mut plan, !(self.steady_lights | self.resting_dimmers));
        }

        let mut wait = self.first_end;
        for layer in self.drawn() {
            let (psc, duty) = match layer.motion {
                Motion::Blink(setting) if plan.has(setting) => (setting.psc(), setting.duty()),
                _ => {
                    wait = wait.min(layer.due);
                    (0, layer.level)
                }
            };
            plan.put(&self.want(layer.leds, psc, duty));
        }
        plan.commit();
        wait
    }

    /// The fastest blink that has no channel yet.
    fn shortest_waiting(&self, plan: &Plan<'_>) -> Option<Setting> {
        let mut shortest = None;
        for layer in self.drawn() {
            if let Motion::Blink(setting) = layer.motion {
                if !plan.has(setting) && shortest.is_none_or(|shortest| setting < shortest) {
                    shortest = Some(setting);
                }
            }
        }
        shortest
    }

    /// Apart, so that a scene that does not dim takes none of its stack.
    #[inline(never)]
    fn add_levels(&self, plan: &mut Plan<'_>, leds: u16) {
        if leds != 0 {
            let layers = self.drawn().filter(|layer| layer.leds & leds != 0);
            plan.add_levels(layers.map(|layer| self.want(layer.leds, 0, layer.level)));
        }
    }

    /// How many channels dimmed LEDs could use, exactly up to two. It does not vary with time.
    fn claims(&self, plan: &Plan<'_>) -> u8 {
        let (mut claims, mut last) = (0, Claim::Whole);
        for claim in self.drawn().filter_map(|layer| layer.claim()) {
            match claim {
                Claim::Level(level) if claim == last || plan.has(Setting::new(0, level)) => {}
                _ => (claims, last) = (claims + 1, claim),
            }
        }
        claims
    }

    /// Without a channel, a dimmed LED is fully lit, unless it is mixed and dark is nearer.
    fn want(&self, leds: u16, psc: u8, duty: Duty) -> Want {
        let on = if leds & self.mixed != 0 {
            duty.is_nearer_to_full()
        } else if leds & self.inverted == 0 {
            duty != Duty::ZERO
        } else {
            duty == Duty::FULL
        };
        Want::new(leds, psc, duty, on)
    }
}
