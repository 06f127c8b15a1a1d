//! A piece of firmware, and the tests that one would want of it.
//!
//! `cargo test --example test_your_firmware --features sim`

use embedded_hal::i2c::I2c;
use i2c_leds::pattern::Pattern;
use i2c_leds::pca9552::{Led, Pca9552};
use i2c_leds::saa1064::{Frame, Saa1064};
use i2c_leds::{Duty, Light, Millis, Period, Watched};

const ALIVE: Led = Led::Led0;
const LOW: Led = Led::Led1;
const WARNING: Light = Light::Blink(Period::from_hertz(4), Duty::from_percent(50));

/// The firmware under test. It takes its bus and its time from outside, so a test can give others.
#[derive(Debug)]
pub struct Gauge<I2C> {
    leds: Watched<Pca9552<I2C>>,
    display: Watched<Saa1064<I2C>>,
}

impl<I2C: I2c> Gauge<I2C> {
    /// Takes a handle to the bus for each chip.
    pub fn new(leds: I2C, display: I2C) -> Self {
        let display = Saa1064::new(display, Default::default());
        Self {
            leds: Watched::new(Pca9552::new(leds, Default::default()), Millis(1000)),
            display: Watched::new(display, Millis(1000)),
        }
    }

    /// One iteration of the main loop. Tells how long it may sleep.
    pub fn refresh(&mut self, now_ms: u32, percent: u8) -> Millis {
        let frame = Frame::integer(percent.into()).unwrap_or_default();
        let display = self.display.show(now_ms, frame);
        let leds = self.leds.animate(now_ms, |scene| {
            scene.repeat(ALIVE, Pattern::HEARTBEAT);
            scene.set(LOW, if percent < 20 { WARNING } else { Light::Off });
        });
        leds.wait.min(display.wait)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
    use i2c_leds::sim;

    use super::*;

    struct Board {
        bus: sim::Bus,
        leds: sim::Blinker,
        display: sim::Display,
        gauge: Gauge<sim::Bus>,
    }

    impl Board {
        fn new() -> Self {
            let bus = sim::Bus::new();
            Self {
                leds: bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap(),
                display: bus.add_display(0x38).unwrap(),
                gauge: Gauge::new(bus.clone(), bus.clone()),
                bus,
            }
        }

        fn run_for(&mut self, time: Duration, percent: u8) {
            self.bus
                .run_for(time, |now_ms| self.gauge.refresh(now_ms, percent));
        }
    }

    fn ms(millis: u64) -> Duration {
        Duration::from_millis(millis)
    }

    #[test]
    fn low_battery_blinks_at_4_hz_on_any_real_chip() {
        let mut board = Board::new();
        board.bus.scatter(7);
        board.run_for(ms(2000), 20);
        board.run_for(ms(2000), 19);

        assert_eq!(board.leds.trace(LOW, ms(0)..ms(2000)).flashes(), []);
        let warning = board.leds.trace(LOW, ms(2000)..ms(4000));
        assert!(warning.has_period(ms(250), ms(45)), "{warning:?}");
    }

    #[test]
    fn heartbeat_looks_like_this() {
        let mut board = Board::new();
        board.run_for(ms(2000), 80);
        let picture = board.leds.trace(ALIVE, ms(0)..ms(400)).picture(40);
        assert_eq!(picture, "███████··················███████········".into());
    }

    #[test]
    fn display_reads_the_charge_after_a_failed_transfer() {
        let mut board = Board::new();
        board.bus.fail_after(3);
        board.run_for(ms(1000), 100);
        let shown = [
            (ms(0)..ms(70), "    ".into()),
            (ms(70)..ms(1000), " 100".into()),
        ];
        assert_eq!(board.display.history(ms(0)..ms(1000)), shown);
        assert_eq!(board.bus.violations(), []);
    }

    #[test]
    fn only_changes_reach_the_bus() {
        let mut i2c = Mock::new(&[
            // The first pass reads each chip, and then writes all of its registers.
            Transaction::read(0x38, vec![0x80]),
            Transaction::write(0x38, vec![0x00, 0x17, 0x00, 0x00, 0x6F, 0x6F]),
            Transaction::write_read(
                0x60,
                vec![0x12],
                vec![0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x55],
            ),
            Transaction::write(
                0x60,
                vec![0x12, 0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55, 0x55, 0x55],
            ),
            Transaction::write(0x38, vec![0x04, 0x7F]),
        ]);
        let mut gauge = Gauge::new(i2c.clone(), i2c.clone());
        for (now_ms, percent) in [(0, 99), (10, 99), (20, 98)] {
            gauge.refresh(now_ms, percent);
        }
        i2c.done();
    }
}
