//! Hands out a chip's two channels to the layers of a finished scene.
//!
//! Steady lights choose their levels first, and dimmers at rest next. Channels are then reserved
//! for the patterns that dim, even while those are dark, so that no blink loses its channel when
//! they light up. Blinks get what is left, the fastest first, and the rest are played from the
//! clock.

use super::canvas::Canvas;
use super::layer::{ChannelNeed, OtherLevels};
use super::rank::Rank;
use crate::Millis;
use crate::blinker::bank::{DIMMING_PSC, Plan, Setting, State};
use crate::blinker::chip::Encoding;

impl Canvas<'_> {
    /// Sets the registers, and gives the time until they must change.
    pub(super) fn apply(&self, state: &mut State, encoding: Encoding) -> Millis {
        // This file uses plain loops, because `fold` and `min` link a division to count the layers.
        let mut drawn = 0;
        for layer in self.drawn() {
            drawn |= layer.leds;
        }
        let mut plan = Plan::new(state, encoding, drawn);

        // Most scenes dim nothing, and skip the search for levels.
        let mut needed = self.count_needs(&plan);
        if needed != 0 {
            self.add_levels(&mut plan, &[Rank::Steady]);
            self.add_levels(&mut plan, &[Rank::RestingDimmer]);
            needed = self.count_needs(&plan);
        }
        while plan.free_channels() > needed {
            let Some(fastest) = self.fastest_waiting_blink(&plan) else {
                break;
            };
            plan.add(fastest);
        }
        if needed != 0 {
            self.add_levels(&mut plan, &[Rank::FadingDimmer, Rank::Pattern]);
        }

        let mut wait = self.until_first_end;
        for layer in self.drawn() {
            let (psc, duty) = match layer.other_levels {
                OtherLevels::Blink(setting) if plan.has(setting) => (setting.psc(), setting.duty()),
                _ => {
                    wait = wait.min(layer.until_change);
                    (DIMMING_PSC, layer.level)
                }
            };
            plan.assign(&layer.request(psc, duty));
        }
        plan.commit();
        wait
    }

    /// Returns the fastest blink that has no channel yet.
    fn fastest_waiting_blink(&self, plan: &Plan<'_>) -> Option<Setting> {
        let mut fastest = None;
        for layer in self.drawn() {
            if let OtherLevels::Blink(setting) = layer.other_levels {
                if !plan.has(setting) && fastest.is_none_or(|fastest| setting < fastest) {
                    fastest = Some(setting);
                }
            }
        }
        fastest
    }

    /// This is not inlined, so that scenes without dimming do not pay for its stack frame.
    #[inline(never)]
    fn add_levels(&self, plan: &mut Plan<'_>, ranks: &[Rank]) {
        let layers = self.drawn().filter(|layer| ranks.contains(&layer.rank));
        plan.add_levels(layers.map(|layer| layer.request(DIMMING_PSC, layer.level)));
    }

    /// Counts the further channels that dimmed LEDs could use, which does not vary with time. Only
    /// neighbours with the same level are counted once, so the count is exact only up to two.
    fn count_needs(&self, plan: &Plan<'_>) -> u8 {
        let (mut needed, mut last_need) = (0, ChannelNeed::WholeChannel);
        for need in self.drawn().filter_map(|layer| layer.channel_need()) {
            match need {
                ChannelNeed::Level(level)
                    if need == last_need || plan.has(Setting::dimmed(level)) => {}
                _ => (needed, last_need) = (needed + 1, need),
            }
        }
        needed
    }
}
