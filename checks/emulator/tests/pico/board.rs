//! The board of the example's README.

use std::time::Duration;

use i2c_leds::sim;
use pico_emulator::{Controller, EMBASSY, Pico};

pub const ALIVE: u8 = 0;
pub const BUSY: u8 = 1;
pub const FAULT: u8 = 2;
pub const FAN: u8 = 15;

/// A light may be this late, for the transfers that come before it in a pass.
pub const LATENCY: Duration = ms(3);

/// The first pass reads the PCA9552 twice in 22 bytes, and lights its heartbeat in 3. It reads and
/// writes the SAA1064 in 2 and 7.
pub const FIRST_PASS_BYTES: usize = 34;

pub const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

pub struct Board {
    pub bus: sim::Bus,
    pub leds: sim::Blinker,
    pub display: sim::Display,
    pub pico: Pico,
}

impl Board {
    pub fn new() -> Self {
        Self::starting_at(Duration::ZERO)
    }

    pub fn starting_at(start: Duration) -> Self {
        Self::set_up(start, Controller::LIKELY)
    }

    pub fn with_controller(controller: Controller) -> Self {
        Self::set_up(Duration::ZERO, controller)
    }

    fn set_up(start: Duration, controller: Controller) -> Self {
        let bus = sim::Bus::new();
        bus.advance(start);
        Self {
            leds: bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap(),
            display: bus.add_display(0x38).unwrap(),
            pico: Pico::with_controller(&EMBASSY, &bus, controller),
            bus,
        }
    }

    pub fn run_until(&mut self, end_ms: u64) -> f64 {
        self.pico.run_for(ms(end_ms) - self.bus.now())
    }

    /// Presses the button for 50 ms, which starts a job of three seconds.
    pub fn press(&mut self) {
        self.pico.is_button_down = true;
        self.pico.run_for(ms(50));
        self.pico.is_button_down = false;
    }

    /// Tells whether the heartbeat is lit for 70 ms from each of these times, and at no other
    /// between.
    pub fn has_beats(&self, starts_ms: &[u64]) -> bool {
        let window = ms(starts_ms[0])..ms(starts_ms[starts_ms.len() - 1] + 100);
        assert!(window.end <= self.bus.now());
        let flashes = self.leds.trace(ALIVE, window).flashes();
        let is_near = |seen: Duration, due_ms| (ms(due_ms)..ms(due_ms) + LATENCY).contains(&seen);
        let mut beats = flashes.iter().zip(starts_ms);
        let is_on_time = beats.all(|(flash, &start_ms)| {
            is_near(flash.start, start_ms) && is_near(flash.end, start_ms + 70)
        });
        is_on_time && flashes.len() == starts_ms.len()
    }

    #[track_caller]
    pub fn assert_beats(&self, starts_ms: &[u64]) {
        let changes = || self.leds.changes(ALIVE, ms(starts_ms[0]));
        assert!(self.has_beats(starts_ms), "{:?}", changes());
    }

    /// Checks that the lines logged since the last call start like these.
    #[track_caller]
    pub fn assert_log(&mut self, starts: &[&str]) {
        let log = self.pico.take_log();
        let is_alike = log
            .iter()
            .zip(starts)
            .all(|(line, start)| line.starts_with(start));
        assert!(is_alike && log.len() == starts.len(), "{log:#?}");
    }
}

/// A board at 20.5 s whose fifth job has failed, so that both chips have something to lose.
pub fn with_a_fault() -> (Board, sim::Output) {
    let mut board = Board::new();
    for job in 0..5 {
        board.run_until(500 + 4000 * job);
        board.press();
    }
    board.run_until(20_500);
    let blink = board.leds.output(FAULT);
    assert_ne!(blink, sim::Output::Off);
    (board, blink)
}
