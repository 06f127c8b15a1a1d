//! `check`: the chip against its data sheet.

use std::time::Duration;

use i2c_leds::blinker::{Channel, Chip, Oscillator, Selector};
use i2c_leds::{Duty, Error, Light, Period, Refusal, pca9550};

use super::identify::Findings;
use super::measure::{self, Rewrite, Wave};
use super::session::Session;
use super::words;
use crate::chips::ChipName;
use crate::console::{Console, GREEN, RED, YELLOW};
use crate::failure::Failure;

const LIT_PERCENT: u8 = 25;
const BLINK: Light = Light::Blink(Period::from_millis(500), Duty::from_percent(LIT_PERCENT));
const DUTY_TOLERANCE_PERCENT: f64 = 5.0;
/// A weak pull-up needs some time, and a person can see the LED change.
const SETTLING: Duration = Duration::from_millis(200);
/// A chip's first period after a change may be of any length, so it is not timed.
const LEAD_IN: Duration = Duration::from_millis(500);
/// Together with `SLOWEST`, this keeps the whole check under ten seconds.
const TIMING: Duration = Duration::from_secs(4);
const SLOWEST: Duration = Duration::from_millis(1000);
/// How far the oscillators of NXP's parts spread at 25 °C.
const SPREAD: f64 = 0.15;
/// A working PCA9552 has been measured outside that spread, so only an error above this fails.
const LARGEST_ERROR: f64 = 0.30;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Passed,
    Failed,
    NotTested,
    /// The finding is worth knowing, and is no failure.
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
    findings: &Findings,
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

    writeln!(console.output, "Its size: {}.", findings.size_in_words())?;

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
        session.port.board.sleep(SETTLING)?;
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
        let finding = "the pin did not blink\nCheck the chip's marking, or try another LED.";
        report.add(Verdict::Failed, "duty", finding)?;
        return report.skip_the_rest("the pin did not blink");
    };

    let low_percent = 100.0 * wave.low_fraction;
    let finding =
        format!("asked for {LIT_PERCENT} % lit, and the pin was low for {low_percent:.0} %");
    let is_right = (low_percent - f64::from(LIT_PERCENT)).abs() < DUTY_TOLERANCE_PERCENT;
    report.add(Verdict::of(is_right), "duty", &finding)?;
    let (verdict, finding) = judge_oscillator(session, channel, &wave);
    report.add(verdict, "oscillator", &finding)?;

    if wave.period > SLOWEST {
        return report.skip_the_rest("the blink is too slow");
    }
    let (verdict, finding) = match measure::rewrite(session, led, &wave)? {
        Rewrite::Restarted => (
            Verdict::Noted,
            "writing a channel's own values again restarts its blink",
        ),
        Rewrite::CarriedOn => (
            Verdict::Noted,
            "writing a channel's own values again does not restart its blink",
        ),
        Rewrite::Stopped => (Verdict::Failed, "the blink stopped"),
        Rewrite::Unknown => (Verdict::NotTested, "this machine was too busy to time it"),
    };
    report.add(verdict, "rewrite", finding)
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
        "{:.1} Hz, {:+.0} % from the data sheet's {} Hz (parts spread by {:.0} % either way)",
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
    let verdict = match error(sheet).abs() {
        ..=SPREAD => Verdict::Passed,
        ..=LARGEST_ERROR => Verdict::Noted,
        _ => Verdict::Failed,
    };
    if verdict == Verdict::Failed {
        finding += "\nA chip that is this far off may be another part, so check its marking.";
    }
    (verdict, finding)
}
