//! Power cuts, missing chips and another master.

use i2c_leds::sim;
use pico_emulator::{Controller, EMBASSY, Pico, Then};

use crate::board::{ALIVE, Board, FAULT, FIRST_PASS_BYTES, ms, with_a_fault};

#[test]
fn power_cut_that_no_transfer_notices_is_repaired_at_the_next_check() {
    let (mut board, blink) = with_a_fault();
    board.leds.power_off();
    board.leds.power_on();
    board.run_until(21_500);
    assert_eq!(board.leds.output(FAULT), blink);
    board.assert_log(&["PCA9552 had lost its state, and is repaired"]);

    board.display.power_off();
    board.display.power_on();
    board.run_until(22_500);
    assert_eq!(board.display.text(), "   5");
    board.assert_log(&["SAA1064 had lost its state, and is repaired"]);
}

#[test]
fn long_power_cut_is_logged_once_and_repaired_within_100_ms_of_its_end() {
    let (mut board, blink) = with_a_fault();
    board.leds.power_off();
    board.run_until(25_500);
    board.assert_log(&["PCA9552 failed: Bus(I2c(Hal(Abort(NoAcknowledge))))"]);
    board.leds.power_on();
    board.run_until(25_605);
    assert_eq!(board.leds.output(FAULT), blink);
    board.assert_log(&["PCA9552 is back", "PCA9552 had lost"]);

    board.display.power_off();
    board.run_until(30_500);
    board.assert_log(&["SAA1064 failed"]);
    board.assert_beats(&[28_000, 28_250, 29_000, 29_250]);
    board.display.power_on();
    board.run_until(30_605);
    assert_eq!(board.display.text(), "   5");
    board.assert_log(&["SAA1064 is back", "SAA1064 had lost"]);
}

#[test]
fn power_cut_at_any_byte_is_repaired_and_no_byte_is_lost_on_every_reading_of_the_controller() {
    for controller in Controller::every() {
        let mut board = Board::with_controller(controller);
        for (bytes, start_ms) in (0..FIRST_PASS_BYTES).zip((0..).step_by(5000)) {
            board.pico.power_off_after(bytes, &[0x60, 0x38]);
            board.run_until(start_ms + 3500);
            assert!(!board.pico.has_cut_to_come());
            board.leds.power_on();
            board.display.power_on();
            board.run_until(start_ms + 4500);
            assert_eq!(board.display.text(), "   0", "after {bytes} bytes");
            board.assert_beats(&[start_ms + 4000, start_ms + 4250]);
            board.run_until(start_ms + 4900);
        }
        assert_eq!(board.pico.lost_bytes, 0);
    }
}

#[test]
fn disconnected_chip_keeps_its_lights_and_is_not_called_repaired() {
    let (mut board, _) = with_a_fault();
    for (address, chip, start_ms) in [(0x60, "PCA9552", 20_500), (0x38, "SAA1064", 24_500)] {
        board.bus.disconnect(address);
        board.run_until(start_ms + 3000);
        board.bus.reconnect(address);
        board.run_until(start_ms + 4000);
        board.assert_log(&[&format!("{chip} failed"), &format!("{chip} is back")]);
    }
    board.assert_beats(&[24_000, 24_250, 25_000, 25_250]);
    assert_eq!(board.leds.changes(FAULT, ms(20_500)), []);
    assert_eq!(board.display.history(ms(20_500)..ms(28_500)).len(), 1);
}

#[test]
fn chip_that_is_absent_from_the_start_is_logged_once_and_does_not_hold_up_the_other() {
    let (without_display, without_leds) = (sim::Bus::new(), sim::Bus::new());
    let leds = without_display
        .add_blinker(sim::Model::Pca9552, 0x60)
        .unwrap();
    let display = without_leds.add_display(0x38).unwrap();
    for (bus, absent) in [
        (without_display, "SAA1064 failed"),
        (without_leds, "PCA9552 failed"),
    ] {
        let mut pico = Pico::new(&EMBASSY, &bus);
        pico.run_for(ms(10_000));
        let log = pico.take_log();
        assert!(log.len() == 1 && log[0].starts_with(absent), "{log:#?}");
    }
    assert_eq!(leds.trace(ALIVE, ms(0)..ms(10_000)).flashes().len(), 20);
    assert_eq!(display.text(), "   0");
}

#[test]
fn arbitration_that_is_lost_at_any_byte_of_a_pass_is_logged_and_the_next_pass_goes_on() {
    for (bytes, then) in
        (0..FIRST_PASS_BYTES).flat_map(|bytes| [(bytes, Then::Stop), (bytes, Then::NoStop)])
    {
        println!("after {bytes} bytes, {then:?}");
        let mut board = Board::new();
        board.pico.lose_arbitration_after(bytes, then);
        board.run_until(130);
        assert_eq!(board.display.text(), "   0");

        let chip = if bytes < 25 { "PCA9552" } else { "SAA1064" };
        // In a read, the HAL waits for the STOP before it reports the loss.
        let is_read = matches!(bytes, 0..22 | 25..27);
        let cause = if is_read && then == Then::NoStop {
            "Timeout"
        } else {
            "Hal(Abort(ArbitrationLoss"
        };
        board.run_until(1400);
        board.assert_log(&[
            &format!("{chip} failed: Bus(I2c({cause}"),
            &format!("{chip} is back"),
        ]);
        board.assert_beats(&[250, 1000, 1250]);
    }
}
