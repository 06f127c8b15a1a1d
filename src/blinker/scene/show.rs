//! From a finished canvas to the registers: who gets a channel, and who is played from the clock.

use super::canvas::{Canvas, Layer};
use super::look::{Claim, Motion};
use crate::Duty;
use crate::blinker::bank::{Plan, Registers, Setting, Want};
use crate::blinker::chip::Encoding;
use crate::blinker::pattern::Millis;

impl Canvas<'_> {
    /// Sets the registers, and gives the time until they must change.
    pub(super) fn show(&self, registers: &mut Registers, encoding: Encoding) -> Millis {
        let drawn = self.drawn().fold(0, |leds, layer| leds | layer.leds);
        let mut plan = Plan::new(registers, encoding, drawn);

        let claims = self.claims(&plan);
        while plan.free() > claims {
            let waiting = self.drawn().filter_map(|layer| match layer.look.motion {
                Motion::Blink(setting) if !plan.has(setting) => Some(setting),
                _ => None,
            });
            let Some(shortest) = waiting.min() else { break };
            plan.add(shortest);
        }

        plan.add_levels(self.drawn().map(|layer| self.want(layer)));

        let mut wait = Millis::MAX;
        for layer in self.drawn() {
            let mut want = self.want(layer);
            match layer.look.motion {
                Motion::Blink(setting) if plan.has(setting) => {
                    (want.psc, want.duty) = (setting.psc(), setting.duty());
                }
                _ => wait = wait.min(layer.look.due),
            }
            plan.put(&want);
        }
        plan.commit();
        wait
    }

    fn drawn(&self) -> impl Iterator<Item = &Layer> {
        self.layers.iter().filter(|layer| layer.leds != 0)
    }

    /// How many channels dimmed LEDs could use, exactly up to two. It does not vary with time.
    fn claims(&self, plan: &Plan<'_>) -> u8 {
        let (mut claims, mut last) = (0, Claim::Whole);
        for claim in self.drawn().filter_map(|layer| layer.look.claim()) {
            match claim {
                Claim::Level(level) if claim == last || plan.has(Setting::new(0, level)) => {}
                _ => (claims, last) = (claims + 1, claim),
            }
        }
        claims
    }

    /// A layer as the clock plays it. For lack of a channel, a dimmed one is fully lit, never dark.
    fn want(&self, layer: &Layer) -> Want {
        let duty = layer.look.level;
        let steady = match duty.is_partial() {
            false => duty,
            true if layer.leds & self.inverted != 0 => Duty::ZERO,
            true => Duty::FULL,
        };
        Want {
            leds: layer.leds,
            psc: 0,
            duty,
            steady,
        }
    }
}
