//! From a finished canvas to the registers: who gets a channel, and who is played from the clock.

use super::canvas::{Canvas, Layer};
use super::look::{Claim, Motion};
use crate::Duty;
use crate::blinker::bank::{Levels, Plan, Registers, Setting};
use crate::blinker::chip::Encoding;
use crate::blinker::pattern::Millis;

impl Canvas {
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

        let mut dimmed = Levels::new();
        for layer in self.drawn() {
            for _ in 0..layer.leds.count_ones() {
                dimmed.push(layer.look.level, self.steady(layer));
            }
        }
        dimmed.add_best(&mut plan);

        let mut wait = Millis::MAX;
        for layer in self.drawn() {
            let (psc, duty) = match layer.look.motion {
                Motion::Blink(setting) if plan.has(setting) => (setting.psc(), setting.duty()),
                _ => {
                    wait = wait.min(layer.look.due);
                    (0, layer.look.level)
                }
            };
            plan.put(layer.leds, psc, duty, self.steady(layer));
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

    /// What a layer shows if no channel is nearer. For a dimmed one that is fully lit, never dark.
    fn steady(&self, layer: &Layer) -> Duty {
        match layer.look.level {
            level if !level.is_partial() => level,
            _ if layer.leds & self.inverted != 0 => Duty::ZERO,
            _ => Duty::FULL,
        }
    }
}
