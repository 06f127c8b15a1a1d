//! Chooses channels for many LEDs at once. Batches, levels and scenes all use it.
//!
//! A caller starts a [`Plan`] for the LEDs that it may change. A channel that any other LED follows
//! keeps its setting, and the rest are free. The caller adds settings to the free channels, assigns
//! each LED to whatever is nearest, and commits. If both channels were free, the commit tries them
//! both ways round, and takes the way that disturbs the LEDs least.

use super::selector_mask::SelectorMask;
use super::setting::UNUSABLE;
use super::{Channel, LevelRequest, Selector, Setting, State, Timer};
use crate::blinker::chip::Encoding;

// These weigh what a plan leaves as it is, and an LED that keeps its channel adds one more point. A
// struct that derives `Ord` would be plainer, but takes 112 more bytes of code on a Cortex-M0.
//
// Say that LED0 is at level 20 on channel 1, and LED1 at 10 on channel 0. They are to show 20 and 30:
//
//   channel 0  channel 1   what is kept                                      score
//   20         30          no setting, but neither change makes a glitch     32 + 32          =  64
//   30         20          LED0's light and channel 1's setting. Channel 0
//                          changes without a glitch, and both LEDs stay      128 + 64 + 32 + 2 = 226
const LED_KEEPS_ITS_LIGHT: u16 = 128;
const CHANNEL_KEEPS_ITS_SETTING: u16 = 64;
const CHANNEL_CHANGES_WITHOUT_A_GLITCH: u16 = 32;

/// What the named LEDs of a chip are to do.
pub(crate) struct Plan<'a> {
    state: &'a mut State,
    encoding: Encoding,
    /// Each channel has a setting that other LEDs hold, one that was added, or [`Setting::FREE`].
    settings: [Setting; 2],
    /// The channels cannot be swapped if LEDs outside the plan follow one of them.
    is_order_fixed: bool,
    selectors: u32,
    /// These LEDs stay on channel 0 if the channels are swapped.
    kept_on_channel_zero: SelectorMask,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(state: &'a mut State, encoding: Encoding, named: u16) -> Self {
        let named = SelectorMask::from_leds(named);
        let mut plan = Self {
            selectors: state.selectors(),
            state,
            encoding,
            settings: [Setting::FREE; 2],
            is_order_fixed: false,
            kept_on_channel_zero: SelectorMask::NONE,
        };
        for &channel in &Channel::BOTH {
            if !named.contains(plan.state.users(channel)) {
                plan.settings[channel as usize] = plan.state.setting(encoding, channel);
                plan.is_order_fixed = true;
            }
        }
        plan
    }

    /// Returns how many settings can still be added.
    pub(crate) fn free_channels(&self) -> u8 {
        u8::from(self.settings[0] == Setting::FREE) + u8::from(self.settings[1] == Setting::FREE)
    }

    pub(crate) fn has(&self, setting: Setting) -> bool {
        self.settings[0] == setting || self.settings[1] == setting
    }

    /// Tells whether LEDs already follow a channel with this setting, and the plan may use it.
    pub(crate) fn is_running(&self, setting: Setting) -> bool {
        for &channel in &Channel::BOTH {
            if self.settings[channel as usize] != Setting::NOT_PULSING
                && self.state.setting(self.encoding, channel) == setting
                && !self.state.users(channel).is_empty()
            {
                return true;
            }
        }
        false
    }

    /// Keeps the plan from changing or sharing a channel.
    pub(crate) fn exclude(&mut self, channel: Channel) {
        self.settings[channel as usize] = Setting::NOT_PULSING;
        self.is_order_fixed = true;
    }

    /// Takes a free channel for a setting, if there is one.
    pub(crate) fn add(&mut self, setting: Setting) {
        if let [free @ Setting::FREE, _] | [_, free @ Setting::FREE] = &mut self.settings {
            *free = setting;
        }
    }

    /// Assigns LEDs to the channel that is nearest to their duty, or to their fallback if that is
    /// as near. Returns whether both channels are equally near, in which case channel 0 wins.
    pub(crate) fn assign(&mut self, request: &LevelRequest) -> bool {
        let leds = SelectorMask::from_leds(request.leds);
        let (from_zero, from_one) = self.distances(request);
        let selector = if request.fallback_error_256ths <= from_zero.min(from_one) {
            if request.falls_back_to_on {
                Selector::On
            } else {
                Selector::Off
            }
        } else {
            Selector::Channel(if from_zero <= from_one {
                Channel::Zero
            } else {
                Channel::One
            })
        };
        self.selectors = leds.with_code(self.selectors, self.encoding.code(selector));
        from_zero == from_one
    }

    /// Marks LEDs that are equally far from both settings. They stay on channel 0 if the channels
    /// are swapped.
    pub(super) fn keep_on_channel_zero(&mut self, leds: u16) {
        self.kept_on_channel_zero = SelectorMask::from_leds(leds);
    }

    /// Returns how far from their duty the LEDs would be if they were assigned now.
    pub(super) fn error_256ths(&self, request: &LevelRequest) -> u16 {
        let (from_zero, from_one) = self.distances(request);
        request.fallback_error_256ths.min(from_zero).min(from_one)
    }

    fn distances(&self, request: &LevelRequest) -> (u16, u16) {
        // Most LEDs are simply on or off, so this saves time.
        if request.fallback_error_256ths == 0 {
            return (UNUSABLE, UNUSABLE);
        }
        (
            self.settings[0].distance(request.setting),
            self.settings[1].distance(request.setting),
        )
    }

    /// Sets the registers, with the channels whichever way round disturbs the LEDs less.
    pub(crate) fn commit(&mut self) {
        if !self.is_order_fixed {
            let unswapped = self.continuity();
            self.swap_channels();
            if self.continuity() <= unswapped {
                self.swap_channels();
            }
        }
        for &channel in &Channel::BOTH {
            let setting = self.settings[channel as usize];
            if setting.duty().is_partial() {
                let (psc, pwm) = (setting.psc(), self.encoding.pwm(setting.duty()));
                self.state.set_timer(channel, Timer { psc, pwm });
            }
        }
        self.state.set_selectors(self.selectors);
    }

    fn swap_channels(&mut self) {
        self.settings = [self.settings[1], self.settings[0]];
        self.selectors = SelectorMask::swap_channels(self.selectors, self.kept_on_channel_zero);
    }

    /// Scores how much the plan leaves as it is, so that a higher score is better.
    fn continuity(&self) -> u16 {
        let mut score = 0;
        for &channel in &Channel::BOTH {
            let setting = self.settings[channel as usize];
            if setting == Setting::FREE {
                continue;
            }
            let users = self.state.users(channel);
            let staying = users.count_shared(SelectorMask::on_channel(channel, self.selectors));
            if setting == self.state.setting(self.encoding, channel) {
                score += LED_KEEPS_ITS_LIGHT * staying + CHANNEL_KEEPS_ITS_SETTING;
            } else if SelectorMask::on_either_channel(self.selectors).contains(users) {
                // A channel is written before the selectors. So an LED that is about to leave it
                // for on or off would show the new setting for a few bytes.
                score += CHANNEL_CHANGES_WITHOUT_A_GLITCH;
            }
            // A lone setting prefers a channel in use to an idle one, as a single request does.
            score += if self.has(Setting::FREE) {
                u16::from(!users.is_empty())
            } else {
                staying
            };
        }
        score
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Duty;
    use crate::blinker::bank::DIMMING_PSC;

    /// Plans dimmed levels for LED0 on, of a PCA9532 with these PWM0, PWM1 and LS0. A level of zero
    /// is off. Returns the same three registers.
    fn planned([pwm0, pwm1, selectors]: [u8; 3], levels: &[u16]) -> [u8; 3] {
        let mut state = State::holding([0, pwm0, 0, pwm1, selectors, 0, 0, 0]);
        let mut plan = Plan::new(&mut state, Encoding::ZeroIsOff, (1 << levels.len()) - 1);
        for (led, &level) in levels.iter().enumerate() {
            let request = LevelRequest::new(1 << led, DIMMING_PSC, Duty::from_256ths(level), false);
            if level != 0 && !plan.has(request.setting) {
                plan.add(request.setting);
            }
            plan.assign(&request);
        }
        plan.commit();
        let [_, pwm0, _, pwm1, selectors, ..] = *state.shadow.wanted();
        [pwm0, pwm1, selectors]
    }

    #[test]
    fn led_that_keeps_its_light_keeps_its_channel() {
        assert_eq!(planned([10, 20, 0b10_11], &[20, 30]), [30, 20, 0b10_11]);
    }

    #[test]
    fn idle_channel_is_taken_if_an_led_would_otherwise_flash() {
        // LED1 leaves channel 0 to go off, so it would show a new level there for a moment.
        assert_eq!(planned([10, 128, 0b10_10], &[200, 0]), [10, 200, 0b00_11]);
        assert_eq!(
            planned([10, 128, 0b10_10], &[200, 200]),
            [200, 128, 0b10_10]
        );
    }

    #[test]
    fn channel_of_an_led_outside_the_plan_is_kept_and_can_be_shared() {
        // LED2 follows channel 0, so only one of the two new levels fits.
        assert_eq!(
            planned([50, 128, 0b10_00_00], &[200, 60]),
            [50, 200, 0b10_10_11]
        );
    }
}
