//! LEDs, a button and a reset line on one chip, through power cuts and restarts.
//!
//! Each press of the button holds a modem in reset, or lets it go. The firmware has no code for
//! retries, checks or start-up, because a `Watched` driver with declared pins does all three.
//!
//! `cargo run --example board --features sim`

use std::cell::RefCell;
use std::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::i2c::I2c;
use i2c_leds::blinker::Pin;
use i2c_leds::pattern::Pattern;
use i2c_leds::pca9552::{Address, Led, Pca9552};
use i2c_leds::{Light, Millis, Watched, sim};

const ALIVE: Led = Led::Led0;
const MODEM_RUNS: Led = Led::Led12;
const MODEM_RESET: Led = Led::Led13;
const BUTTON: Led = Led::Led15;

const SAMPLE_INTERVAL: Millis = Millis(10);
const DEBOUNCE_MS: u32 = 30;

struct Firmware<I2C> {
    leds: RefCell<Watched<Pca9552<I2C>>>,
    button: Debouncer,
    /// This is `None` until the firmware has learnt from the chip how it was before a restart.
    modem_runs: Option<bool>,
}

impl<I2C: I2c> Firmware<I2C> {
    fn new(i2c: I2C) -> Self {
        let driver = Pca9552::new(i2c, Address::default())
            .with_inputs(BUTTON)
            .with_outputs(MODEM_RESET);
        Self {
            leds: RefCell::new(Watched::new(driver, Millis(1000))),
            button: Debouncer::default(),
            modem_runs: None,
        }
    }

    /// Runs the main loop once, and tells how long it may sleep.
    fn run_once(&mut self, now_ms: u32) -> Millis {
        let mut button = Pin::new(&self.leds, BUTTON);
        let mut reset = Pin::open_drain(&self.leds, MODEM_RESET);

        self.modem_runs = self.modem_runs.or_else(|| reset.is_set_high().ok());
        let is_pressed = button
            .is_low()
            .is_ok_and(|is_low| self.button.was_pressed(now_ms, is_low));
        if let Some(runs) = &mut self.modem_runs {
            *runs ^= is_pressed;
        }

        let pass = self.leds.borrow_mut().animate(now_ms, |scene| {
            scene.repeat(ALIVE, Pattern::HEARTBEAT);
            if let Some(runs) = self.modem_runs {
                scene.set(MODEM_RUNS, Light::on_if(runs));
            }
        });
        // This sends nothing while the line is right. No retry or repair pulls an output low, so
        // this is what does it after an error or a power cut.
        if let Some(runs) = self.modem_runs {
            reset.set_state(runs.into()).ok();
        }
        pass.wait.min(SAMPLE_INTERVAL)
    }
}

/// It starts as if the button were down, so a button that is held through a restart is no press.
#[derive(Default)]
struct Debouncer {
    is_up: bool,
    differs_since_ms: Option<u32>,
}

impl Debouncer {
    fn was_pressed(&mut self, now_ms: u32, is_low: bool) -> bool {
        if is_low != self.is_up {
            self.differs_since_ms = None;
            return false;
        }
        let since_ms = *self.differs_since_ms.get_or_insert(now_ms);
        if now_ms.wrapping_sub(since_ms) < DEBOUNCE_MS {
            return false;
        }
        (self.is_up, self.differs_since_ms) = (!is_low, None);
        is_low
    }
}

/// Six seconds of the firmware on a simulated chip.
fn scenario() -> Result<sim::Blinker, sim::SetupError> {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(sim::Model::Pca9552, 0x60)?;
    let mut firmware = Firmware::new(bus.clone());
    let run = |firmware: &mut Firmware<_>, millis| {
        bus.run_for(Duration::from_millis(millis), |now_ms| {
            firmware.run_once(now_ms)
        });
    };
    let set_button = |firmware: &mut Firmware<_>, is_down: bool, millis: u64| {
        // The contact bounces once before it settles.
        for (is_low, millis) in [(is_down, 10), (!is_down, 10), (is_down, millis - 20)] {
            chip.hold_low(BUTTON, is_low);
            run(firmware, millis);
        }
    };

    run(&mut firmware, 1000);
    set_button(&mut firmware, true, 1000);

    // The microcontroller restarts while the button is down, and its first transfer fails.
    firmware = Firmware::new(bus.clone());
    bus.fail_after(0);
    run(&mut firmware, 500);
    set_button(&mut firmware, false, 500);

    chip.power_off();
    run(&mut firmware, 500);
    chip.power_on();
    run(&mut firmware, 1500);

    set_button(&mut firmware, true, 500);
    set_button(&mut firmware, false, 500);
    Ok(chip)
}

fn main() -> Result<(), sim::SetupError> {
    let chip = scenario()?;
    for (name, led) in [
        ("alive", ALIVE),
        ("modem runs", MODEM_RUNS),
        ("reset low", MODEM_RESET),
    ] {
        let trace = chip.trace(led, Duration::ZERO..Duration::from_secs(6));
        println!("{name:<11}{}", trace.picture(60));
    }
    Ok(())
}

#[test]
fn reset_line_moves_only_for_a_press_or_a_power_cut_and_the_leds_follow() {
    use sim::Output::{Off, On};

    let (chip, ms) = (scenario().unwrap(), Duration::from_millis);
    // A press counts 30 ms after the contact has settled.
    assert_eq!(
        chip.changes(MODEM_RESET, ms(0)),
        [
            (ms(1050), On),
            (ms(3000), Off),
            (ms(3500), On),
            (ms(5050), Off)
        ]
    );
    assert_eq!(
        chip.changes(MODEM_RUNS, ms(0)),
        [(ms(0), On), (ms(1050), Off), (ms(5050), On)]
    );
    // Both beats of the fourth second fall in the power cut.
    assert_eq!(chip.trace(ALIVE, ms(0)..ms(6000)).flashes().len(), 10);
}
