//! Measures a chip's real oscillator, by timing a blink on its input register. The pin needs a
//! pull-up: an LED alone may not lift it to a logic high. Copy `measure` into your firmware.
//!
//! `cargo run --example calibrate --features sim`

use core::fmt;
use core::num::NonZeroU16;

use embedded_hal::{delay::DelayNs, i2c::I2c};
use i2c_leds::blinker::{Blinker, Chip, Flags, Oscillator, Selector};
use i2c_leds::pca9552::{Address, Led, Pca9552};
use i2c_leds::{Duty, Error, Period, Refusal, sim};

/// Four periods of about a second, timed to a few milliseconds, are good to 0.1 %.
const PERIODS: u32 = 4;
/// How many reads, a millisecond or more apart, may find the pin unchanged.
const PATIENCE: u32 = 5000;

#[derive(Debug, PartialEq)]
enum Failure<E> {
    Driver(Error<E>),
    StuckLow,
    StuckHigh,
}

impl<E> From<Error<E>> for Failure<E> {
    fn from(error: Error<E>) -> Self {
        Self::Driver(error)
    }
}

impl<E: fmt::Debug> fmt::Display for Failure<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Driver(error) => error.fmt(f),
            Self::StuckLow => f.write_str(
                "the pin never goes high: it needs a pull-up, and nothing may hold it low",
            ),
            Self::StuckHigh => f.write_str(
                "the pin never goes low: is it tied to the supply, or was the chip reset?",
            ),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Failure<E> {}

/// The value for `with_oscillator`. It takes about five seconds and a free channel, and leaves
/// `led` off.
fn measure<C: Chip, I2C: I2c>(
    leds: &mut Blinker<C, I2C>,
    led: C::Led,
    now_ms: impl Fn() -> u32,
    delay: &mut impl DelayNs,
) -> Result<Oscillator, Failure<I2C::Error>> {
    leds.blink(led, Period::from_millis(1000), Duty::from_percent(50))?;
    let cycles = match leds.bank().selector(led) {
        Selector::Channel(channel) => u32::from(leds.bank().timer(channel).psc) + 1,
        Selector::Off | Selector::On => 0,
    };
    let elapsed = time_periods(leds, led, now_ms, delay);
    leds.off(led)?;

    let elapsed = elapsed?;
    let decihertz = (10_000 * PERIODS * cycles + elapsed / 2).checked_div(elapsed);
    let decihertz = decihertz.and_then(|tenths| u16::try_from(tenths).ok());
    let oscillator = decihertz.map_or(
        Err(Refusal::OscillatorOutOfRange),
        Oscillator::from_decihertz,
    );
    Ok(oscillator.map_err(Error::Refused)?)
}

/// The milliseconds from one falling edge to the `PERIODS`th after it.
fn time_periods<C: Chip, I2C: I2c>(
    leds: &mut Blinker<C, I2C>,
    led: C::Led,
    now_ms: impl Fn() -> u32,
    delay: &mut impl DelayNs,
) -> Result<u32, Failure<I2C::Error>> {
    let mut wait_for = |high: bool| {
        for _ in 0..PATIENCE {
            // Not `read_pin`, which would stop the blink to release the pin.
            if leds.read_inputs()?.contains(led.into()) == high {
                return Ok(now_ms());
            }
            delay.delay_ms(1);
        }
        Err(if high {
            Failure::StuckLow
        } else {
            Failure::StuckHigh
        })
    };
    let mut falling_edge = || wait_for(true).and_then(|_| wait_for(false));
    let start = falling_edge()?;
    let end = (0..PERIODS).try_fold(start, |_, _| falling_edge())?;
    Ok(end.wrapping_sub(start))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(sim::Model::Pca9552, 0x60)?;
    // As slow as the one PCA9552 whose measurement is public.
    chip.set_oscillator_decihertz(NonZeroU16::try_from(370)?);

    let mut leds = Pca9552::new(bus.clone(), Address::new(0x60)?);
    // The other fifteen pins stay as they are.
    leds.adopt()?;
    let now_ms = || bus.now_ms();
    let measured = measure(&mut leds, Led::Led0, now_ms, &mut bus.delay())?.as_decihertz();

    let nominal = leds.bank().oscillator().as_decihertz();
    let [measured_hz, nominal_hz] = [measured, nominal].map(|tenths| f32::from(tenths) / 10.0);
    println!(
        "The oscillator runs at {measured_hz:.1} Hz, where the data sheet has {nominal_hz:.1} Hz."
    );
    println!("Use .with_oscillator(Oscillator::from_decihertz({measured})?)");
    Ok(())
}

#[cfg(test)]
mod tests {
    use embedded_hal::i2c::ErrorKind;
    use i2c_leds::{lp3943::Lp3943Chip, pca9550::Pca9550Chip, pca9552::Pca9552Chip};

    use super::*;

    /// Measures a chip that `prepare` has altered, by a clock that wraps on the way.
    fn run<C: Chip>(
        model: sim::Model,
        prepare: impl Fn(&sim::Blinker),
        clock_rate: u32,
    ) -> Result<u16, Failure<ErrorKind>> {
        let bus = sim::Bus::new();
        bus.scatter(3);
        let chip = bus.add_blinker(model, 0x60).unwrap();
        prepare(&chip);
        let mut leds = Blinker::<C, _>::new(bus.clone(), C::Address::default());
        let now_ms = || (clock_rate * bus.now_ms()).wrapping_sub(2500);
        let result = measure(&mut leds, C::LEDS[1], now_ms, &mut bus.delay());
        assert_eq!(chip.output(1), sim::Output::Off);
        result.map(Oscillator::as_decihertz)
    }

    #[test]
    fn detuned_chip_is_found_within_one_percent() {
        fn check<C: Chip>(model: sim::Model, real: u16) {
            let detune =
                |chip: &sim::Blinker| chip.set_oscillator_decihertz(real.try_into().unwrap());
            let measured = run::<C>(model, detune, 1).unwrap();
            assert!(
                measured.abs_diff(real) <= real / 100,
                "{measured} for {real}"
            );
        }
        check::<Pca9552Chip>(sim::Model::Pca9552, 370);
        check::<Pca9550Chip>(sim::Model::Pca9550, 440);
        check::<Lp3943Chip>(sim::Model::Lp3943, 1234);
    }

    #[test]
    fn pin_that_never_changes_or_a_stopped_clock_is_an_error() {
        let run = |prepare: fn(&sim::Blinker), rate| {
            run::<Pca9552Chip>(sim::Model::Pca9552, prepare, rate)
        };
        let stuck = run(|chip| chip.hold_low(1, true), 1).unwrap_err();
        assert!(stuck.to_string().contains("needs a pull-up"));
        assert_eq!(
            run(|_| {}, 0),
            Err(Failure::Driver(Refusal::OscillatorOutOfRange.into()))
        );
        assert!(matches!(
            run(sim::Blinker::power_off, 1),
            Err(Failure::Driver(Error::Bus(_)))
        ));
    }
}
