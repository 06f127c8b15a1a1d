//! The release image of a copy of `examples/firmware`, on every reading of the controller.

use std::time::Duration;

use i2c_leds::sim::{self, Output};
use pico_emulator::{Controller, Hold, Pico, STARTER};

const LEDS: u8 = 0x60;
const DISPLAY: u8 = 0x38;

/// A refresh reads the PCA9552 in 11 bytes, and writes the whole display in 7.
const REFRESH_BYTES: usize = 18;

const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

const fn blinking(period_ms: u64) -> Output {
    Output::Pulsed {
        period: ms(period_ms),
        lit_256ths: 128,
    }
}

struct Board {
    bus: sim::Bus,
    leds: sim::Blinker,
    display: sim::Display,
    pico: Pico,
}

impl Board {
    /// A board at 100 ms, which is after its first refresh.
    fn started(controller: Controller) -> Self {
        let bus = sim::Bus::new();
        let mut board = Self {
            leds: bus.add_blinker(sim::Model::Pca9552, LEDS).unwrap(),
            display: bus.add_display(DISPLAY).unwrap(),
            pico: Pico::with_controller(&STARTER, &bus, controller),
            bus,
        };
        board.pico.run_for(ms(100));
        board
    }

    fn give_power(&self) {
        self.leds.power_on();
        self.display.power_on();
    }

    #[track_caller]
    fn assert_shows(&self, fault: Output) {
        let outputs = self.leds.outputs();
        assert_eq!(outputs[..3], [Output::On, blinking(1000), fault]);
        assert_eq!(outputs[3..], [Output::Off; 13]);
        // The count of seconds is as old as the last refresh.
        let counts = [ms(0), ms(280)].map(|age| self.bus.now().saturating_sub(age).as_secs());
        let texts = counts.map(|seconds| format!("{seconds:4}"));
        assert!(
            texts.contains(&self.display.text()),
            "{}",
            self.display.text()
        );
        assert_eq!((self.display.milliamps(), self.pico.lost_bytes), (3, 0));
    }
}

#[test]
fn every_byte_arrives_on_a_sound_bus_and_the_watchdog_never_fires() {
    for controller in Controller::every() {
        let mut board = Board::started(controller);
        board.assert_shows(Output::Off);
        board.pico.is_button_down = true;
        board.pico.run_for(ms(2100));
        board.assert_shows(blinking(250));
        // Beside nine refreshes, the chips' first writes take 10 and 7 bytes, the fault's blink
        // takes 5, and each new second takes 3.
        assert_eq!(
            board.pico.wire_bytes(),
            9 * REFRESH_BYTES + 10 + 7 + 5 + 2 * 3
        );
        assert_eq!(board.pico.take_log(), ["the panel works"]);
        assert_eq!(board.pico.watchdog_resets, 0);
    }
}

#[test]
fn power_cut_at_any_byte_is_an_error_and_is_repaired_by_the_first_refresh_with_power() {
    for controller in Controller::every() {
        let mut board = Board::started(controller);
        board.pico.take_log();
        // The fault's blink goes on or off in each of these refreshes, which adds a write.
        for bytes in 0..REFRESH_BYTES + 3 {
            let (chips, name): (&[u8], _) = match bytes % 3 {
                0 => (&[LEDS, DISPLAY], "Leds"),
                1 => (&[LEDS], "Leds"),
                _ => (&[DISPLAY], "Display"),
            };
            board.pico.is_button_down ^= true;
            board.pico.power_off_after(bytes, chips);
            while board.pico.has_cut_to_come() {
                board.pico.run_for(ms(20));
            }
            board.pico.run_for(ms(300));
            let absent = format!("the panel failed: {name}(Bus(NoAcknowledge(Address)))");
            assert_eq!(
                board.pico.take_log().last(),
                Some(&absent),
                "after {bytes} bytes"
            );

            board.give_power();
            board.pico.run_for(ms(300));
            board.assert_shows(if board.pico.is_button_down {
                blinking(250)
            } else {
                Output::Off
            });
            assert_eq!(board.pico.take_log(), ["the panel works"]);
        }
        assert_eq!(board.pico.watchdog_resets, 0);
    }
}

#[test]
fn power_cut_that_no_transfer_notices_is_repaired_by_the_next_refresh() {
    for controller in Controller::every() {
        let mut board = Board::started(controller);
        board.leds.power_off();
        board.display.power_off();
        board.give_power();
        board.pico.run_for(ms(300));
        board.assert_shows(Output::Off);
    }
}

#[test]
fn absent_display_is_logged_once_and_does_not_hold_up_the_leds() {
    for controller in Controller::every() {
        let bus = sim::Bus::new();
        let leds = bus.add_blinker(sim::Model::Pca9552, LEDS).unwrap();
        let mut pico = Pico::with_controller(&STARTER, &bus, controller);
        pico.run_for(ms(100));
        pico.is_button_down = true;
        pico.run_for(ms(500));
        assert_eq!(
            leds.outputs()[..3],
            [Output::On, blinking(1000), blinking(250)]
        );
        let no_answer = "the panel failed: Display(Bus(NoAcknowledge(Address)))";
        assert_eq!(pico.take_log(), [no_answer]);
    }
}

#[test]
fn held_scl_ends_in_the_watchdog_and_the_restart_changes_no_led() {
    for controller in Controller::every() {
        let mut board = Board::started(controller);
        let lit_since = board.bus.now();
        let hold = Hold {
            scl: ms(1500),
            ..Hold::default()
        };
        // This is in the read of the PCA9552.
        board.pico.hold_after(5, hold);
        board.pico.run_for(ms(1500));
        assert_eq!(board.pico.watchdog_resets, 1);
        board.pico.run_for(ms(1500));
        board.assert_shows(Output::Off);
        assert_eq!(board.pico.watchdog_resets, 1);
        assert!((0..16).all(|led| board.leds.changes(led, lit_since).is_empty()));
    }
}

#[test]
fn restart_on_a_sound_bus_changes_no_led() {
    for controller in Controller::every() {
        let mut board = Board::started(controller);
        let lit_since = board.bus.now();
        board.pico = Pico::with_controller(&STARTER, &board.bus, controller);
        board.pico.run_for(ms(100));
        assert_eq!(board.pico.take_log(), ["the panel works"]);
        assert!((0..16).all(|led| board.leds.changes(led, lit_since).is_empty()));
    }
}
