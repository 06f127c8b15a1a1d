//! Periods and duties against the data sheets' formulas, over their whole range.

use std::time::Duration;

use i2c_leds::blinker::Channel::Zero;
use i2c_leds::blinker::Oscillator;
use i2c_leds::pca9552::{Address, Led, Pca9552};
use i2c_leds::{Brightness, Duty, Light, Period, Refusal, sim};

use crate::chips::*;
use crate::common::Flavour;
use crate::rig::Call::*;
use crate::rig::{HALF, Rig, Script, period_ms};

const DECIHERTZ: [u16; 8] = [380, 440, 1520, 1600, 367, 10, 9999, 10_000];

/// The PSC that a driver with this oscillator chooses for each period.
fn prescaler(decihertz: u16) -> impl FnMut(Period) -> Option<u8> {
    let oscillator = Oscillator::from_decihertz(decihertz).unwrap();
    let mut bank = Pca9552::new((), Address::default())
        .with_oscillator(oscillator)
        .bank()
        .clone();
    move |period| {
        bank.set_channel(Zero, period, HALF)
            .ok()
            .map(|()| bank.timer(Zero).psc)
    }
}

/// The period is (PSC + 1) / oscillator. This solves it for `numerator / denominator` seconds.
fn nearest_psc(decihertz: u16, numerator: u64, denominator: u64) -> Option<u8> {
    let steps = (numerator * u64::from(decihertz) + 5 * denominator) / (10 * denominator);
    u8::try_from(steps.checked_sub(1)?).ok()
}

#[test]
fn every_millisecond_rounds_to_the_nearest_step_halves_up() {
    for decihertz in DECIHERTZ {
        let mut psc = prescaler(decihertz);
        let past_the_longest = 2_700_000 / u32::from(decihertz);
        // Where a careless product would wrap around into the range again.
        let wraps = (u32::MAX / u32::from(decihertz)..)
            .take(100)
            .chain((u32::MAX / 1000..).take(100));
        let far = (18..32).map(|bits| 1 << bits).chain([u32::MAX]);
        for millis in (0..past_the_longest).chain(wraps).chain(far) {
            assert_eq!(
                psc(period_ms(millis)),
                nearest_psc(decihertz, millis.into(), 1000),
                "{millis} ms, {decihertz} dHz"
            );
        }
    }
}

#[test]
fn every_boundary_between_steps_is_exact_to_the_microsecond() {
    for decihertz in DECIHERTZ {
        let mut psc = prescaler(decihertz);
        for step in 0..=256 {
            let boundary = (10_000_000 * step + 5_000_000) / u64::from(decihertz);
            for micros in boundary - 2..=boundary + 2 {
                let period = Period::from_duration(Duration::from_micros(micros));
                assert_eq!(
                    psc(period),
                    nearest_psc(decihertz, micros, 1_000_000),
                    "{period}, {decihertz} dHz"
                );
            }
        }
    }
}

#[test]
fn every_rate_in_hertz_rounds_as_its_exact_period_would() {
    for decihertz in [380, 440, 1520, 1600] {
        let mut psc = prescaler(decihertz);
        for hertz in (1..2000).chain([u32::MAX]) {
            assert_eq!(
                psc(Period::from_hertz(hertz)),
                nearest_psc(decihertz, 1, hertz.into()),
                "{hertz} Hz"
            );
        }
        assert_eq!(psc(Period::from_hertz(0)), None);
    }
}

#[test]
fn durations_keep_their_microseconds_and_stop_at_the_longest_period() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..10_000 {
        let duration = Duration::new(rng.u64(..4_294_967), rng.u32(..1_000_000_000));
        let period = Period::from_duration(duration);
        assert_eq!(
            period.as_duration(),
            Duration::from_micros(duration.as_micros() as u64)
        );
        assert_eq!(u128::from(period.as_millis()), duration.as_millis());
    }
    let last = Duration::from_millis(u32::MAX.into()) + Duration::from_micros(999);
    assert_eq!(Period::from_duration(last).as_duration(), last);
    for too_long in [Duration::from_millis(1 << 32), Duration::MAX] {
        assert_eq!(Period::from_duration(too_long), period_ms(u32::MAX));
    }
}

#[test]
fn psc_to_period_to_psc_is_the_identity_on_every_chip() {
    for chip in every_chip() {
        let mut rig = Rig::new(chip, Flavour::Blocking);
        for psc in 0..=255 {
            rig.driver.ok(SetTimer(Zero, psc, 0x80));
            let (period, _) = rig.driver.channel(Zero);
            let micros = (1e6 * (f64::from(psc) + 1.0) / f64::from(chip.hertz)).round();
            assert_eq!(period.as_duration(), Duration::from_micros(micros as u64));
            rig.driver.ok(Update(vec![
                SetTimer(Zero, !psc, 0x80),
                SetChannel(Zero, period, HALF),
            ]));
            assert_eq!(rig.chip.registers()[0], psc);
        }
    }
}

#[test]
fn prescaler_is_neither_truncated_nor_wrapped() {
    assert_eq!(prescaler(380)(period_ms(250)), Some(9));
    assert_eq!(prescaler(440)(period_ms(22)), Some(0));
}

#[test]
fn getter_reports_the_period_really_obtained() {
    let mut rig = Rig::new(PCA9550, Flavour::Blocking);
    rig.driver.ok(Blink(1, period_ms(250), HALF));
    assert_eq!(
        rig.driver.light(0),
        Light::Blink(Period::from_duration(Duration::from_micros(263_158)), HALF)
    );
}

#[test]
fn period_out_of_range_is_refused_with_the_range_and_sends_nothing() {
    Script::run(PCA9533, |leds| {
        for millis in [2000, 0, u32::MAX] {
            for duty in [Duty::ZERO, HALF, Duty::FULL] {
                let refusal = leds.refuses(Blink(1, period_ms(millis), duty));
                let Refusal::PeriodOutOfRange(range) = refusal else {
                    panic!("{refusal:?}")
                };
                assert_eq!(range.shortest().as_duration(), Duration::from_micros(6_579));
                assert_eq!(
                    range.longest().as_duration(),
                    Duration::from_micros(1_684_211)
                );
            }
        }
    });
}

#[test]
fn oscillator_is_refused_outside_its_range() {
    for decihertz in 0..=u16::MAX {
        let expected = (10..=10_000)
            .contains(&decihertz)
            .then_some(decihertz)
            .ok_or(Refusal::OscillatorOutOfRange);
        assert_eq!(
            Oscillator::from_decihertz(decihertz).map(Oscillator::as_decihertz),
            expected
        );
    }
}

#[test]
fn calibration_makes_a_slow_chip_blink_on_time() {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    chip.set_oscillator_decihertz(370.try_into().unwrap());
    let measured = Oscillator::from_decihertz(370).unwrap();
    let mut leds = Pca9552::new(bus, Address::default()).with_oscillator(measured);
    leds.blink(Led::Led0, period_ms(1000), HALF).unwrap();
    assert_eq!(chip.output(0), crate::rig::pulsed(1000, 128));
}

#[test]
fn every_percentage_and_level_rounds_to_the_nearest_256th() {
    for value in 0..=255_u8 {
        let of = |whole: f64| (256.0 * f64::from(value) / whole).round().min(256.0) as u16;
        assert_eq!(
            Duty::from_percent(value).as_256ths(),
            of(100.0),
            "{value} %"
        );
        assert_eq!(
            Duty::from_level(value).as_256ths(),
            of(255.0),
            "level {value}"
        );
    }
    for lit in 0..=u16::MAX {
        assert_eq!(Duty::from_256ths(lit).as_256ths(), lit.min(256));
    }
}

#[test]
fn every_duty_shows_as_itself_on_every_chip() {
    for chip in every_chip() {
        let mut rig = Rig::new(chip, Flavour::Blocking);
        for lit in 1..=255 {
            let duty = Duty::from_256ths(lit);
            rig.driver.ok(Blink(1, period_ms(500), duty));
            assert_eq!(
                u16::from(rig.chip.registers()[1]),
                chip.pick(256 - lit, lit)
            );
            assert_eq!(rig.chip.output(0), crate::rig::pulsed(500, lit));
            assert_eq!(rig.driver.light(0).duty(), duty);
        }
    }
}

#[test]
fn brightness_follows_the_cie_curve_and_is_dark_only_at_zero() {
    let duty = |level| Duty::from_brightness(Brightness(level)).as_256ths();
    for level in 1..=255 {
        let lightness = 100.0 * f64::from(level) / 255.0;
        let light = if lightness > 8.0 {
            ((lightness + 16.0) / 116.0).powi(3)
        } else {
            lightness / 903.3
        };
        let error = f64::from(duty(level)) - (256.0 * light).max(1.0);
        assert!(error.abs() < 0.56, "{level} is off by {error}");
        assert!(duty(level) >= duty(level - 1));
    }
    assert_eq!((duty(0), duty(1), duty(255)), (0, 1, 256));
}
