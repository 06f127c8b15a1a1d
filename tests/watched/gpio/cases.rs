//! Declared inputs and outputs, case by case.

use std::cell::RefCell;
use std::time::Duration;

use embassy_futures::block_on;
use embedded_hal::digital::PinState::{High, Low};
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::i2c::ErrorKind;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::{Pin, PwmLed};
use i2c_leds::pca9552::{Led, Leds, Pca9552, Pca9552Async};
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Error, Light, Millis, Watched};

use super::firmware::{Answer, Board, Call, HandleCall, LedCall, Outcome, every_driver};
use crate::common::Fault;
use crate::rig::bus_with;
use crate::trouble::Trouble;
use crate::wire::Cut;

/// The calls that read the outputs by themselves, and change none.
const READING_CALLS: [Call; 7] = [
    Call::LowOutputs,
    Call::Recover,
    Call::Adopt,
    Call::Check,
    Call::Pass(0xFFFF),
    Call::AdoptedDriver,
    Call::Handle(HandleCall::ReadOpenDrain, 1),
];

/// Pin 1 is an output that firmware has pulled low, and pin 0 is an LED or a second output.
fn running(outputs: u16) -> impl Iterator<Item = Board> {
    every_driver().map(move |(facts, flavour)| {
        let mut board = Board::new(facts, flavour, 0, outputs);
        board.ok(Call::SetPins(0b10, Low));
        assert_eq!(board.low_outputs(), 0b10);
        board
    })
}

fn with_cut_reads(board: &mut Board, cuts: &[Cut], call: Call) -> Outcome {
    let trouble = Trouble {
        cuts: cuts.to_vec(),
        ..Trouble::NONE
    };
    board.endure(trouble, call).unwrap()
}

#[test]
fn no_led_call_moves_a_gpio_or_gives_an_error_for_one() {
    for (facts, flavour) in every_driver() {
        for (inputs, outputs, low) in [(0b01, 0b10, 0b10), (0b10, 0b01, 0), (0b11, 0, 0)] {
            let mut board = Board::new(facts, flavour, inputs, outputs);
            board.ok(Call::SetPins(low, Low));
            let handles = [0, 1].map(|pin| Call::Handle(HandleCall::Pwm, pin));
            for call in LedCall::ALL
                .map(|kind| Call::Led(kind, 0b11))
                .into_iter()
                .chain(handles)
            {
                board.ok(call);
                assert_eq!(board.gpio_moves(), [], "{call:?}");
            }
            // Only the end of the scene's player wakes the loop, and not its heartbeat on pin 1.
            assert_eq!(
                board.ok(Call::Led(LedCall::Animate, 0b11)),
                Answer::Wait(Millis(1000))
            );
        }
    }
}

#[test]
fn output_keeps_its_level_through_a_restart_whichever_call_comes_first() {
    for mut board in running(0b10) {
        for call in READING_CALLS.into_iter().chain([Call::SetPins(0b10, Low)]) {
            board.restart();
            board.ok(call);
            assert_eq!(board.gpio_moves(), [], "{call:?}");
            assert_eq!(board.ok(Call::LowOutputs), Answer::Pins(0b10));
            assert_eq!(board.ok(Call::Check), Answer::Repaired(false));
        }
        for call in [Call::ReadPin(1), Call::Handle(HandleCall::ReadInput, 1)] {
            board.restart();
            assert_eq!(
                (board.ok(call), board.gpio_moves()),
                (Answer::Level(Low), vec![])
            );
        }
    }
}

#[test]
fn led_call_that_needs_a_read_writes_nothing_and_keeps_its_request() {
    for mut board in running(0b10) {
        for is_restart in [true, false] {
            board.ok(Call::Led(LedCall::Off, 0b01));
            if is_restart {
                board.restart();
            } else {
                board
                    .suffer(Fault::FailAfter(0), Call::ReadInputs)
                    .unwrap()
                    .unwrap_err();
            }
            for call in [Call::Led(LedCall::On, 0b01), Call::Flush, Call::Resend] {
                assert_eq!(board.call(call), Err(Error::NeedsRead));
                assert_eq!(board.bus.take_traffic().bytes(), 0);
            }
            board.ok(Call::Recover);
            assert_eq!(board.pins_at(Output::On), 0b11);
        }
    }
    assert!(
        Error::<()>::NeedsRead
            .to_string()
            .ends_with("call `recover`, or make a pass")
    );
    assert_eq!(Error::<u8>::NeedsRead.map_bus(u16::from), Error::NeedsRead);
}

#[test]
fn no_read_is_needed_with_only_inputs_or_after_a_failure_while_no_output_was_low() {
    for (facts, flavour) in every_driver() {
        for (inputs, outputs) in [(0b10, 0), (0, 0b10)] {
            let mut board = Board::new(facts, flavour, inputs, outputs);
            if outputs != 0 {
                board.ok(Call::LowOutputs);
            }
            board
                .suffer(Fault::FailAfter(1), Call::Led(LedCall::On, 0b01))
                .unwrap()
                .unwrap_err();
            for call in [
                Call::Flush,
                Call::SetPins(outputs, Low),
                Call::Led(LedCall::Off, 0b01),
            ] {
                board.ok(call);
                assert!(
                    board
                        .wire
                        .take_calls()
                        .iter()
                        .all(|call| call.read_length == 0)
                );
            }
        }
    }
}

#[test]
fn gpios_that_earlier_firmware_left_low_or_on_a_channel_are_released_before_an_input_is_read() {
    for (facts, flavour) in every_driver() {
        for call in READING_CALLS {
            for channel in [0b10, 0b11] {
                let mut board = Board::new(facts, flavour, 0b10, 0b01);
                let on = facts.pick(0b00, 0b01);
                board.write_selectors(|pin| if pin == 1 { on } else { channel });
                assert_eq!(board.call(Call::ReadPin(1)), Err(Error::NeedsRead));
                assert_ne!(board.ok(call), Answer::Level(Low));
                assert_eq!(board.pins_at(Output::Off) & 0b11, 0b11, "{call:?}");
            }
        }
        for call in [
            Call::ReadPin(1),
            Call::Handle(HandleCall::ReadOpenDrain, 1),
            Call::AdoptedDriver,
        ] {
            let mut board = Board::new(facts, flavour, 0b10, 0);
            board.write_selectors(|_| facts.pick(0b00, 0b01));
            assert_ne!(board.ok(call), Answer::Level(Low));
            assert_eq!(board.chip.output(1), Output::Off);
        }
    }
}

#[test]
fn lost_output_stays_released_whatever_comes_next_and_a_pass_reports_it_once() {
    for mut board in running(0b11) {
        let calls = [
            Call::Check,
            Call::Recover,
            Call::Adopt,
            Call::Resend,
            Call::SetPins(0b01, Low),
        ];
        for call in calls {
            board.ok(Call::SetPins(0b01, High));
            board.ok(Call::SetPins(0b10, Low));
            board.brown_out();
            let answer = board.ok(call);
            assert_ne!(answer, Answer::Repaired(false));
            assert!(
                board.gpio_moves().iter().all(|&(pin, _)| pin == 0),
                "{call:?}"
            );
            let low = board.low_outputs();
            assert_eq!(
                (board.ok(Call::LowOutputs), low & 0b10),
                (Answer::Pins(low), 0)
            );
            assert_eq!(board.ok(Call::Check), Answer::Repaired(call != Call::Check));
            assert_eq!(board.ok(Call::Check), Answer::Repaired(false));
        }
    }
}

#[test]
fn check_on_a_dead_bus_writes_only_the_proof_and_the_lost_output_stays_released() {
    for mut board in running(0b10) {
        for byte in [0x00, 0xFF] {
            board.ok(Call::SetPins(0b10, Low));
            board.brown_out();
            let dead_bus = Trouble {
                dead: Some(byte),
                ..Trouble::NONE
            };
            assert_eq!(
                board.endure(dead_bus, Call::Check),
                Some(Err(Error::DeadBus))
            );
            let writes = board
                .wire
                .take_calls()
                .into_iter()
                .filter(|call| call.read_length == 0);
            assert_eq!(
                Vec::from_iter(writes.map(|call| call.written)),
                [[board.facts.psc0, 0x01]]
            );
            assert_eq!(
                board.call(Call::Led(LedCall::Toggle, 0b01)),
                Err(Error::NeedsRead)
            );
            assert_eq!(
                (board.ok(Call::Pass(0)), board.low_outputs()),
                (Answer::Repaired(true), 0)
            );
        }
    }
}

#[test]
fn check_that_reads_zeros_until_just_before_its_write_pulls_no_lost_output_low() {
    for mut board in running(0b10) {
        board.brown_out();
        board.wire.cut_reads(
            &[Cut {
                from: 0,
                fill: 0x00,
            }; 2],
        );
        board.wire.allow_cuts_to_agree();
        let outcome = with_cut_reads(
            &mut board,
            &[Cut {
                from: 0,
                fill: 0x00,
            }; 2],
            Call::Check,
        );
        assert_eq!(
            (outcome, board.gpio_moves()),
            (Ok(Answer::Repaired(true)), vec![])
        );
        assert_eq!(board.chip.registers()[0], board.facts.power_on()[0]);
    }
}

#[test]
fn two_reads_that_end_in_ones_from_the_same_byte_do_not_release_an_output() {
    for mut board in running(0b10) {
        board.wire.allow_cuts_to_agree();
        for from in 0..board.facts.power_on().len() {
            with_cut_reads(&mut board, &[Cut { from, fill: 0xFF }; 2], Call::Check).unwrap();
            assert_eq!(board.gpio_moves(), []);
            assert_eq!(board.ok(Call::LowOutputs), Answer::Pins(0b10));
        }
    }
}

#[test]
fn three_reads_that_all_differ_are_a_dead_bus_although_the_third_is_right() {
    for mut board in running(0b10) {
        for call in [Call::Check, Call::Recover, Call::Adopt] {
            board.ok(Call::SetPins(0b10, Low));
            board.brown_out();
            let cuts = [0x00, 0xFF].map(|fill| Cut { from: 1, fill });
            assert_eq!(with_cut_reads(&mut board, &cuts, call), Err(Error::DeadBus));
            assert_eq!(board.wire.take_calls().len(), 3);
        }
    }
}

#[test]
fn pull_that_fails_or_is_dropped_is_not_retried_and_a_release_is() {
    for (facts, flavour) in every_driver() {
        // With another output low, each call is a read of up to 11 bytes and a write of 3.
        for (fault, other_is_low) in
            Fault::all(flavour, 14).flat_map(|fault| [(fault, false), (fault, true)])
        {
            for call in [
                |level| Call::SetPins(0b01, level),
                |level| Call::Handle(HandleCall::Set(level), 0),
            ] {
                let mut board = Board::new(facts, flavour, 0, 0b11);
                let other = if other_is_low { 0b10 } else { 0 };
                board.ok(Call::SetPins(other, Low));
                let is_low = board.suffer(fault, call(Low)) == Some(Ok(Answer::Done));
                board.bus.advance(Duration::from_secs(600));
                board.ok(Call::Pass(0));
                assert_eq!(board.low_outputs(), other | u16::from(is_low), "{fault:?}");

                board.ok(call(Low));
                board.suffer(fault, call(Low));
                board.ok(Call::Pass(0));
                assert_eq!(board.low_outputs(), other | 1, "{fault:?}");

                board.suffer(fault, call(High));
                board.ok(Call::Pass(0));
                assert_eq!(board.low_outputs(), other, "{fault:?}");
            }
        }
    }
}

#[test]
fn release_is_kept_if_the_very_first_read_fails() {
    for mut board in running(0b10) {
        board.restart();
        board
            .suffer(Fault::FailAfter(0), Call::SetPins(0b10, High))
            .unwrap()
            .unwrap_err();
        assert_eq!(
            (board.ok(Call::LowOutputs), board.low_outputs()),
            (Answer::Pins(0), 0)
        );
    }
}

#[test]
fn pin_that_is_not_declared_is_moved_and_its_failed_request_is_retried() {
    for mut board in running(0b10) {
        board
            .suffer(Fault::FailAfter(0), Call::SetPins(0b01, Low))
            .unwrap()
            .unwrap_err();
        assert_eq!(board.ok(Call::LowOutputs), Answer::Pins(0b10));
        assert_eq!(board.pins_at(Output::On), 0b11);
    }
}

#[test]
fn pass_reads_once_for_its_outputs_and_its_check_and_a_steady_loop_sends_nothing() {
    for mut board in running(0b10) {
        board
            .suffer(Fault::FailAfter(0), Call::ReadInputs)
            .unwrap()
            .unwrap_err();
        board.ok(Call::Check);
        assert_eq!(board.wire.take_calls().len(), 1);
        for call in [
            Call::Pass(0),
            Call::SetPins(0b10, Low),
            Call::LowOutputs,
            Call::AdoptedDriver,
        ] {
            board.ok(call);
            assert_eq!(board.bus.take_traffic().bytes(), 0, "{call:?}");
        }
    }
}

#[test]
fn set_pins_sends_the_data_sheet_s_bytes() {
    let read = |ls3| {
        Transaction::write_read(
            0x60,
            vec![0x12],
            vec![0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, ls3],
        )
    };
    let write = |ls3| Transaction::write(0x60, vec![0x09, ls3]);
    let steps = [
        (Led::Led12, Low, vec![read(0x55), read(0x55), write(0x54)]),
        (Led::Led13, Low, vec![read(0x54), write(0x50)]),
        (Led::Led12, High, vec![read(0x50), write(0x51)]),
        (Led::Led13, High, vec![write(0x55)]),
        (Led::Led13, Low, vec![write(0x51)]),
    ];
    let (mut mock, outputs) = (Mock::new(&[]), Leds::LED12 | Leds::LED13);
    let mut blocking = Pca9552::new(mock.clone(), Default::default()).with_outputs(outputs);
    let mut not_blocking =
        Pca9552Async::new(mock.clone(), Default::default()).with_outputs(outputs);
    for (pin, level, transfers) in steps {
        mock.update_expectations(&transfers);
        blocking.set_pins(pin, level).unwrap();
        mock.update_expectations(&transfers);
        block_on(not_blocking.set_pins(pin, level)).unwrap();
    }
    mock.done();
}

/// A PCA9552 on which earlier firmware has pulled every pin low, and a new driver.
fn all_low() -> (sim::Bus, sim::Blinker, Pca9552<sim::Bus>) {
    let (bus, chip) = bus_with(Model::Pca9552);
    let driver = || Pca9552::new(bus.clone(), Default::default());
    driver().on(Leds::all()).unwrap();
    bus.advance(Duration::from_millis(1));
    (bus.clone(), chip, driver())
}

#[test]
fn declarations_add_up_and_a_pin_keeps_its_first_role() {
    let (_, chip, leds) = all_low();
    let mut leds = leds
        .with_inputs(Led::Led0)
        .with_outputs(Led::Led0 | Led::Led1)
        .with_inputs(Led::Led1 | Led::Led2)
        .with_outputs(Led::Led3);
    assert_eq!(leds.low_outputs(), Ok(Led::Led1 | Led::Led3));
    leds.on(Leds::all()).unwrap();
    assert_eq!(
        chip.outputs()[..5],
        [Output::Off, Output::On, Output::Off, Output::On, Output::On]
    );

    // An input is released again by the next read.
    leds.set_pins(Led::Led0, Low).unwrap();
    assert_eq!(
        (leds.read_pin(Led::Led0), leds.low_outputs()),
        (Ok(Low), Ok(Led::Led1 | Led::Led3))
    );
    assert_eq!((leds.recover(), chip.output(0)), (Ok(true), Output::Off));
}

#[test]
fn declaring_only_pins_that_are_inputs_already_calls_for_no_read() {
    let (_, _, leds) = all_low();
    assert_eq!(
        leds.with_inputs(Led::Led0).with_outputs(Led::Led0).flush(),
        Ok(())
    );
}

#[test]
fn adopting_keeps_the_leds_too_but_still_releases_an_input_and_keeps_a_failed_release() {
    for outputs_come_last in [false, true] {
        let (bus, chip, leds) = all_low();
        let mut leds = leds.with_inputs(Led::Led0).with_outputs(Led::Led1);
        if outputs_come_last {
            leds = Watched::new(leds, Millis::MAX).adopting().into_driver();
        }
        let mut leds = Watched::new(leds.with_outputs(Led::Led2), Millis::MAX);
        if !outputs_come_last {
            leds = leds.adopting();
        }
        bus.fail_after(0);
        assert!(
            leds.driver_mut()
                .set_pins(Led::Led2 | Led::Led3, High)
                .is_err()
        );
        let pass = leds.check(0);
        assert_eq!((pass.error, pass.repaired), (None, false));
        assert_eq!(
            chip.outputs()[..4],
            [Output::Off, Output::On, Output::Off, Output::On]
        );
    }
}

#[test]
fn handles_on_a_plain_driver_read_by_themselves() {
    let (bus, chip, leds) = all_low();
    let leds = RefCell::new(leds.with_outputs(Led::Led13));
    let mut line = Pin::open_drain(&leds, Led::Led13);
    assert_eq!(line.is_set_low(), Ok(true));

    let mut lamp = PwmLed::new(&leds, Led::Led0);
    for percent in [10, 100] {
        bus.fail_after(0);
        assert_eq!(
            lamp.set_duty_cycle_percent(percent),
            Err(Error::Bus(ErrorKind::Bus))
        );
    }
    assert_eq!(line.is_low(), Ok(true));
    assert_eq!([chip.output(0), chip.output(13)], [Output::On; 2]);

    let (_, chip, leds) = all_low();
    let leds = RefCell::new(leds.with_outputs(Led::Led13));
    Pin::open_drain(&leds, Led::Led13).toggle().unwrap();
    assert_eq!(chip.output(13), Output::Off);
}

#[test]
fn chip_select_rises_before_the_next_transaction_wherever_its_release_failed() {
    // The release is a read of 11 bytes and a write of 3.
    for bytes in 0..=14 {
        let (bus, chip, leds) = all_low();
        let leds = RefCell::new(leds.with_outputs(Led::Led12 | Led::Led13));
        let mut select = Pin::chip_select(&leds, Led::Led12);
        select.set_low().unwrap();
        bus.fail_after(bytes);
        assert!(select.set_high().is_err());
        select.set_low().unwrap();
        let now = bus.now();
        assert_eq!(
            chip.changes(12, now),
            [(now, Output::Off), (now, Output::On)]
        );
        assert_eq!(chip.changes(13, now), []);
    }
}

/// A RESET pin that works, but reports an error.
struct Complaining(sim::ResetPin);

impl ErrorType for Complaining {
    type Error = embedded_hal::digital::ErrorKind;
}

impl OutputPin for Complaining {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.0.set_low().unwrap();
        Err(Self::Error::Other)
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.0.set_high().unwrap();
        Ok(())
    }
}

#[test]
fn reset_releases_the_outputs_for_good_and_keeps_the_declarations() {
    for complains in [false, true] {
        let (bus, chip, leds) = all_low();
        let mut leds = leds.with_outputs(Led::Led13);
        assert_eq!(leds.low_outputs(), Ok(Leds::LED13));
        let (mut pin, delay) = (chip.reset_pin().unwrap(), &mut bus.delay());
        if complains {
            assert!(leds.reset(&mut Complaining(pin), delay).is_err());
            assert_eq!(leds.flush(), Err(Error::NeedsRead));
        } else {
            leds.reset(&mut pin, delay).unwrap();
            leds.flush().unwrap();
        }
        assert_eq!(leds.low_outputs(), Ok(Leds::empty()));
        leds.on(Leds::all()).unwrap();
        assert_eq!(
            (chip.changes(13, bus.now()), leds.light(Led::Led13)),
            (vec![], Light::Off)
        );
    }
}

#[test]
fn driver_takes_32_bytes_beside_its_bus() {
    assert_eq!(
        [size_of::<Pca9552<()>>(), size_of::<Pca9552Async<()>>()],
        [32; 2]
    );
}
