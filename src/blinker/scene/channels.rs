//! Hands out a chip's two channels to the layers of a finished scene.
//!
//! Each priority in turn takes free channels for the levels that it shows now. Blinks get only the
//! *spare* channels, which no layer needs for a level now or later. So no blink loses its channel
//! when a dark pattern lights up. Last, each layer takes whatever is nearest to its light.

use super::canvas::Canvas;
use super::layer::{ChannelNeed, OtherLevels};
use super::priority::Priority;
use crate::Millis;
use crate::blinker::bank::{DIMMING_PSC, Hysteresis, Plan, Setting};

impl Canvas<'_> {
    /// Sets the registers, and gives the time until they must change.
    // If this is inlined into the main loop's large stack frame, an AVR needs more code.
    #[inline(never)]
    pub(super) fn apply(
        &self,
        plan: &mut Plan<'_>,
        hysteresis: &mut Hysteresis,
        now_ms: u32,
    ) -> Millis {
        let spare_channels = plan.free_channels().saturating_sub(self.count_needs(plan));
        for &priority in Priority::IN_ORDER {
            if plan.free_channels() == spare_channels {
                break;
            }
            self.add_levels(plan, priority);
        }
        hysteresis.begin_scene(now_ms);
        self.add_blinks(plan, spare_channels, hysteresis, now_ms);

        // This file uses plain loops, because `fold` and `min` link a division to count the layers.
        let (mut wait, mut in_software) = (self.until_first_end, 0);
        for layer in self.drawn() {
            let (psc, duty) = match layer.other_levels {
                OtherLevels::Blink(setting) if plan.has(setting) => (setting.psc(), setting.duty()),
                other_levels => {
                    if let OtherLevels::Blink(_) | OtherLevels::ScaledBlink(_) = other_levels {
                        in_software |= layer.leds;
                    }
                    wait = wait.min(layer.until_change);
                    (DIMMING_PSC, layer.level)
                }
            };
            plan.assign(&layer.request(psc, duty));
        }
        plan.commit();
        wait.min(hysteresis.end_scene(in_software, now_ms))
    }

    /// Gives the spare channels to the fastest blinks.
    fn add_blinks(
        &self,
        plan: &mut Plan<'_>,
        spare_channels: u8,
        hysteresis: &mut Hysteresis,
        now_ms: u32,
    ) {
        let mut last_served = Setting::FREE;
        for _ in 0..spare_channels {
            let (setting, leds) = self.fastest_blink_after(last_served, plan);
            if leds == 0 {
                break;
            }
            last_served = setting;
            // A held blink leaves its channel idle, so that no slower one has to give it up later.
            if plan.is_running(setting) || hysteresis.offer_channel(leds, now_ms) {
                plan.add(setting);
            }
        }
    }

    /// Returns the next blink that has no channel yet, and its LEDs. With no LEDs, there is none.
    fn fastest_blink_after(&self, last_served: Setting, plan: &Plan<'_>) -> (Setting, u16) {
        let (mut fastest, mut leds) = (last_served, 0);
        for layer in self.drawn() {
            match layer.other_levels {
                OtherLevels::Blink(setting) if setting > last_served && !plan.has(setting) => {
                    if leds == 0 || setting < fastest {
                        (fastest, leds) = (setting, 0);
                    }
                    if setting == fastest {
                        leds |= layer.leds;
                    }
                }
                _ => {}
            }
        }
        (fastest, leds)
    }

    fn add_levels(&self, plan: &mut Plan<'_>, priority: Priority) {
        let layers = self.drawn().filter(|layer| layer.priority == priority);
        plan.add_levels(layers.map(|layer| layer.request(DIMMING_PSC, layer.level)));
    }

    /// Counts the further channels that dimmed LEDs could use, up to the chip's two. The count does
    /// not vary with time.
    fn count_needs(&self, plan: &Plan<'_>) -> u8 {
        let mut first_need = None;
        for need in self.drawn().filter_map(|layer| layer.channel_need()) {
            if let ChannelNeed::Level(level) = need {
                // Layers with the same level share a channel.
                if first_need == Some(need) || plan.has(Setting::dimmed(level)) {
                    continue;
                }
            }
            if first_need.is_some() {
                return 2;
            }
            first_need = Some(need);
        }
        u8::from(first_need.is_some())
    }
}
