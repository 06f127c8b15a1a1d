//! `check`: the chip against its data sheet.

use std::time::Duration;

use i2c_leds::blinker::{Channel, Chip, Oscillator, Selector};
use i2c_leds::{Duty, Error, Light, Period, Refusal, pca9550};

use super::measure::{self, Wave};
use super::session::Session;
use super::words;
use crate::chips::ChipName;
use crate::console::{Console, GREEN, RED, YELLOW};
use crate::failure::Failure;

const BLINK: Light = Light::Blink(Period::from_millis(500), Duty::from_percent(25));
/// A chip's first period after a change may be of any length, so it is not timed.
const LEAD_IN: Duration = Duration::from_millis(500);
/// With `SLOWEST`, this keeps the whole check under ten seconds.
const TIMING: Duration = Duration::from_secs(4);
const SLOWEST: Duration = Duration::from_millis(1500);
/// How far the oscillators of NXP's parts spread at 25 °C.
const SPREAD: f64 = 0.15;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Passed,
    Failed,
    NotTested,
    /// No data sheet says what is right.
    Noted,
}

impl Verdict {
    fn of(passed: bool) -> Self {
        if passed { Self::Passed } else { Self::Failed }
    }
}

struct Report<'a, 'b> {
    console: &'a mut Console<'b>,
    verdicts: Vec<Verdict>,
}

impl Report<'_, '_> {
    fn add(&mut self, verdict: Verdict, test: &str, finding: &str) -> Result<(), Failure> {
        self.verdicts.push(verdict);
        let (style, word) = match verdict {
            Verdict::Passed => (GREEN, "passed"),
            Verdict::Failed => (RED, "FAILED"),
            Verdict::NotTested => (YELLOW, "not tested"),
            Verdict::Noted => (GREEN, "noted"),
        };
        let finding = finding.replace('\n', &format!("\n{:24}", ""));
        Ok(writeln!(
            self.console.output,
            "{style}{word:12}{style:#}{test:12}{finding}"
        )?)
    }

    /// Notes that none of the tests that remain can be made.
    fn skip_the_rest(&mut self, reason: &str) -> Result<(), Failure> {
        let tests = ["on", "off", "duty", "oscillator", "rewrite"];
        tests[self.verdicts.len()..]
            .iter()
            .try_for_each(|test| self.add(Verdict::NotTested, test, reason))
    }

    fn count(&self, verdict: Verdict) -> usize {
        self.verdicts
            .iter()
            .filter(|&&other| other == verdict)
            .count()
    }
}

/// Prints the report, and tells whether no test failed.
pub fn check<C: Chip>(
    session: &mut Session<C>,
    led: C::Led,
    console: &mut Console<'_>,
) -> Result<bool, Failure> {
    let (number, version): (u8, _) = (led.into(), env!("CARGO_PKG_VERSION"));
    writeln!(
        console.output,
        "i2c-leds {version}: check of LED{number} of the {}",
        session.title()
    )?;
    let [zero, one] =
        [Channel::Zero, Channel::One].map(|channel| session.leds.bank().timer(channel));
    writeln!(
        console.output,
        "It had PSC0 {:#04X}, PWM0 {:#04X}, PSC1 {:#04X} and PWM1 {:#04X}.",
        zero.psc, zero.pwm, one.psc, one.pwm
    )?;

    let mut report = Report {
        console,
        verdicts: vec![],
    };
    if test_levels(session, led, &mut report)? {
        test_blink(session, led, &mut report)?;
    }
    let [passed, failed, skipped] =
        [Verdict::Passed, Verdict::Failed, Verdict::NotTested].map(|verdict| report.count(verdict));
    writeln!(
        console.output,
        "Tests: {passed} passed, {failed} failed, {skipped} not tested."
    )?;
    Ok(failed == 0)
}

/// Tests on and off, and tells whether the pin moves at all.
fn test_levels<C: Chip>(
    session: &mut Session<C>,
    led: C::Led,
    report: &mut Report<'_, '_>,
) -> Result<bool, Failure> {
    let mut is_high_when = |light| {
        session.leds.set(led, light)?;
        session.port.board.sleep(Duration::from_millis(200))?;
        measure::is_high(session, led)
    };
    match (is_high_when(Light::On)?, is_high_when(Light::Off)?) {
        (false, true) => {
            report.add(Verdict::Passed, "on", "the pin reads low")?;
            report.add(Verdict::Passed, "off", "the pin reads high")?;
        }
        (true, false) => {
            report.add(Verdict::Failed, "on", "the pin reads high")?;
            let finding = "the pin reads low\nOn and off are swapped. PCA955x and PCA953x are opposites: check --chip.";
            report.add(Verdict::Failed, "off", finding)?;
        }
        (false, false) => {
            report.add(Verdict::NotTested, "on", "the pin is low all the time")?;
            let finding = "the pin reads low\nEither something holds it low, or it has no pull-up. An LED alone may not\n\
                           lift it: add 10 kΩ from the pin to the supply, or check another LED.";
            report.add(Verdict::Failed, "off", finding)?;
            report.skip_the_rest("the pin never goes high (no pull-up?)")?;
            return Ok(false);
        }
        (true, true) => {
            report.add(
                Verdict::Failed,
                "on",
                "the pin reads high\nIs it tied to the supply, or is this another chip?",
            )?;
            report.skip_the_rest("the pin never goes low")?;
            return Ok(false);
        }
    }
    Ok(true)
}

fn test_blink<C: Chip>(
    session: &mut Session<C>,
    led: C::Led,
    report: &mut Report<'_, '_>,
) -> Result<(), Failure> {
    match session.leds.set(led, BLINK) {
        Err(Error::Refused(Refusal::NoFreeChannel)) => {
            let holders = words::holders(session.leds.bank());
            report.add(
                Verdict::NotTested,
                "duty",
                &format!("no free channel\nThey are held by {holders}."),
            )?;
            return report.skip_the_rest("no free channel");
        }
        outcome => outcome?,
    }
    let Selector::Channel(channel) = session.leds.bank().selector(led) else {
        unreachable!("a blink that was not refused has a channel");
    };
    let _ = writeln!(
        report.console.progress,
        "Timing a blink for about six seconds..."
    );
    session.port.board.sleep(LEAD_IN)?;
    let Some(wave) = measure::wave(session, led, TIMING)? else {
        report.add(Verdict::Failed, "duty", "the pin did not blink")?;
        return report.skip_the_rest("the pin did not blink");
    };

    let finding = format!(
        "asked for 25 % lit, and the pin was low for {:.0} %",
        100.0 * wave.low
    );
    report.add(
        Verdict::of((wave.low - 0.25).abs() < 0.05),
        "duty",
        &finding,
    )?;
    let (verdict, finding) = judge_oscillator(session, channel, &wave);
    report.add(verdict, "oscillator", &finding)?;

    if wave.period > SLOWEST {
        return report.skip_the_rest("the blink is too slow");
    }
    match measure::rewrite_restarts(session, led, channel, &wave)? {
        Some(true) => report.add(
            Verdict::Noted,
            "rewrite",
            "writing a channel's own values again restarts its blink",
        ),
        Some(false) => report.add(
            Verdict::Noted,
            "rewrite",
            "writing a channel's own values again does not restart its blink",
        ),
        None => report.add(Verdict::Failed, "rewrite", "the blink stopped"),
    }
}

fn judge_oscillator<C: Chip>(
    session: &Session<C>,
    channel: Channel,
    wave: &Wave,
) -> (Verdict, String) {
    let cycles = f64::from(session.leds.bank().timer(channel).psc) + 1.0;
    let decihertz = (10.0 * cycles / wave.period.as_secs_f64()).round();
    let error = |sheet: Oscillator| decihertz / f64::from(sheet.as_decihertz()) - 1.0;
    // The editions of the PCA9550's data sheet disagree, so either figure passes.
    let sheet = match pca9550::OSCILLATOR_44_HZ {
        later
            if session.chip == ChipName::Pca9550
                && error(later).abs() < error(C::OSCILLATOR).abs() =>
        {
            later
        }
        _ => C::OSCILLATOR,
    };
    let mut finding = format!(
        "{:.1} Hz, {:+.0} % from the data sheet's {} Hz (parts spread by {:.0} %)",
        decihertz / 10.0,
        100.0 * error(sheet),
        sheet.as_decihertz() / 10,
        100.0 * SPREAD,
    );
    if Oscillator::from_decihertz(decihertz as u16).is_ok() {
        finding += &format!(
            "\nTell the driver: .with_oscillator(Oscillator::from_decihertz({decihertz})?)"
        );
    }
    (Verdict::of(error(sheet).abs() <= SPREAD), finding)
}
