//! `set_lights`. The campaign checks random batches.

use i2c_leds::blinker::{Channel, Selector};
use i2c_leds::{Duty, Light, Refusal};

use crate::chips::{PCA9533, PCA9552};
use crate::common::FLAVOURS;
use crate::rig::Call::*;
use crate::rig::{HALF, QUARTER, Rig, SECOND, Script, period_ms};

const SLOW: Light = Light::Blink(SECOND, HALF);
const FAST: Light = Light::Blink(i2c_leds::Period::from_millis(250), QUARTER);

#[test]
fn batch_is_judged_by_its_end_state() {
    let colour = |percents: [u8; 3]| {
        (0..)
            .zip(percents.map(Duty::from_percent).map(Light::Dim))
            .collect()
    };
    for flavour in FLAVOURS {
        let mut rig = Rig::new(PCA9533, flavour);
        rig.driver.ok(SetLights(colour([50, 50, 20])));
        rig.driver.ok(Update(vec![SetLights(colour([70, 70, 30]))]));
        let lights = [0, 1, 2].map(|led| rig.driver.light(led));
        assert_eq!(
            lights,
            [179, 179, 77].map(Duty::from_256ths).map(Light::Dim)
        );
    }
}

#[test]
fn led_whose_light_stays_is_untouched() {
    Script::run_flushed(PCA9552, |script| {
        script.sends(Set(1 << 5, SLOW), &[&[0x02, 0x2B], &[0x07, 0x59]]);
        script.sends(Set(1 << 6, FAST), &[&[0x14, 0x0A, 0xC0, 0x55, 0x79]]);
        script.sends(
            SetLights(vec![(0, Light::Dim(HALF)), (5, Light::Off), (6, FAST)]),
            &[&[0x02, 0x00], &[0x16, 0x56, 0x75]],
        );
    });
}

#[test]
fn led_whose_light_stays_keeps_its_own_of_two_equal_channels() {
    for flavour in FLAVOURS {
        let mut rig = Rig::new(PCA9552, flavour);
        let second = Selector::Channel(Channel::One);
        rig.driver.ok(Update(vec![
            Set(1, SLOW),
            SetChannel(Channel::One, SECOND, HALF),
            Select(2, second),
        ]));
        rig.bus.take_traffic();
        rig.driver.ok(SetLights(vec![(0, SLOW), (1, SLOW)]));
        assert_eq!(rig.bus.take_traffic().bytes(), 0);
    }
}

#[test]
fn led_named_twice_gives_up_its_channel() {
    for flavour in FLAVOURS {
        let mut rig = Rig::new(PCA9552, flavour);
        rig.driver.ok(SetLights(vec![(0, SLOW), (1, FAST)]));
        rig.driver.ok(SetLevels(vec![(0, HALF), (0, QUARTER)]));
        assert_eq!(rig.driver.light(0), Light::Dim(QUARTER));
    }
}

#[test]
fn last_mention_counts_even_after_a_bad_one() {
    Script::run_flushed(PCA9552, |script| {
        let lights = vec![
            (0, Light::Blink(period_ms(0), HALF)),
            (0, SLOW),
            (0, FAST),
            (0, Light::On),
        ];
        script.sends(SetLights(lights), &[&[0x06, 0x54]]);
        script.sends(SetLights(vec![]), &[]);
    });
}

#[test]
fn refused_batch_changes_nothing() {
    Script::run_flushed(PCA9552, |script| {
        script.sends(Set(1 << 5, SLOW), &[&[0x02, 0x2B], &[0x07, 0x59]]);
        let third = vec![(0, Light::On), (1, FAST), (2, Light::Dim(HALF))];
        assert_eq!(script.refuses(SetLights(third)), Refusal::NoFreeChannel);
        let too_slow = vec![
            (1, Light::Blink(period_ms(6000), Duty::FULL)),
            (0, Light::On),
        ];
        assert!(matches!(
            script.refuses(SetLights(too_slow)),
            Refusal::PeriodOutOfRange(_)
        ));
        script.sends(Flush, &[]);
        assert_eq!(script.driver.selector(5), Selector::Channel(Channel::Zero));
    });
}
