//! Chooses the channel for a single request, such as `dim` or `blink`.
//!
//! Each channel is rated by how little it would disturb, and the better one is taken. A channel
//! that other LEDs follow is never given a new setting.

use super::selector_mask::SelectorMask;
use super::{Channel, State, Timer};

/// How well a channel suits a request, from worst to best. One that is in use beats an idle one, so
/// that the idle one stays free for a later request.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Suitability {
    Taken,
    Idle,
    InUseByTheNamedLeds,
    IdleWithTheSetting,
    InUseWithTheSetting,
}

/// Returns the channel that the `named` LEDs can take for `timer` without changing other LEDs.
pub(super) fn choose_channel(state: &State, named: SelectorMask, timer: Timer) -> Option<Channel> {
    let zero = suitability(state, Channel::Zero, named, timer);
    let one = suitability(state, Channel::One, named, timer);
    if one > zero {
        Some(Channel::One)
    } else {
        (zero != Suitability::Taken).then_some(Channel::Zero)
    }
}

// Inlining this makes `blink` smaller on a Cortex-M0.
#[inline(always)]
fn suitability(state: &State, channel: Channel, named: SelectorMask, timer: Timer) -> Suitability {
    use Suitability::*;
    let users = state.users(channel);
    let (if_idle, if_in_use) = if state.timer(channel).bits() == timer.bits() {
        (IdleWithTheSetting, InUseWithTheSetting)
    } else if named.contains(users) {
        (Idle, InUseByTheNamedLeds)
    } else {
        return Taken;
    };
    if users.is_empty() { if_idle } else { if_in_use }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The channel that LED0 takes for a PWM of 50, on a PCA9532 with these PWM0, PWM1 and LS0.
    fn chosen([pwm0, pwm1, selectors]: [u8; 3]) -> Option<Channel> {
        let state = State::holding([0, pwm0, 0, pwm1, selectors, 0, 0, 0]);
        choose_channel(
            &state,
            SelectorMask::from_leds(1),
            Timer { psc: 0, pwm: 50 },
        )
    }

    #[test]
    fn channel_that_has_the_setting_comes_first_and_one_in_use_before_an_idle_one() {
        assert_eq!(chosen([10, 50, 0b00_10]), Some(Channel::One));
        assert_eq!(chosen([50, 50, 0b11_00]), Some(Channel::One));
    }

    #[test]
    fn led_s_own_channel_comes_before_an_idle_one_and_a_tie_goes_to_channel_zero() {
        assert_eq!(chosen([10, 20, 0b00_11]), Some(Channel::One));
        assert_eq!(chosen([10, 20, 0b00_00]), Some(Channel::Zero));
    }

    #[test]
    fn other_leds_channels_are_never_changed() {
        assert_eq!(chosen([10, 20, 0b11_10_10]), None);
    }
}
