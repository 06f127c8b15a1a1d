//! The three rules for GPIOs, as properties of every byte of every call. Each call meets at most one
//! fault, and power cuts and restarts come between the calls.
//!
//! 1. No LED call moves a GPIO, and a twin whose LED calls never name one sends the same bytes.
//! 2. No single fault releases an output that the chip still holds low.
//! 3. No output goes low unless the call in progress has asked for that.
//!
//! The manual states two limits, and the properties allow just those. An LED's write can repeat a
//! level whose loss the driver has had no sign of, and noise in a write can move any pin.

use std::collections::BTreeMap;
use std::time::Duration;

use embedded_hal::digital::PinState;
use fastrand::Rng;
use i2c_leds::Error;
use i2c_leds::sim::Output;

use super::firmware::{Answer, Board, Call, HandleCall, LedCall, every_driver};
use crate::trouble::Trouble;

#[test]
fn short_campaign_keeps_the_rules_for_gpios() {
    campaign(1, 4, 250);
}

#[test]
#[ignore = "2,000,000 calls; CONTRIBUTING.md has the command"]
fn long_campaign_keeps_the_rules_for_gpios() {
    campaign(2, 100, 1000);
}

fn campaign(seed: u64, boards: usize, calls: usize) {
    let (mut rng, mut tally) = (Rng::with_seed(seed), BTreeMap::new());
    for (facts, flavour) in every_driver() {
        for _ in 0..boards {
            let outputs =
                (rng.u16(..) & rng.u16(..) | 1 << rng.u8(..facts.leds)) & facts.all_leds();
            let inputs = rng.u16(..) & rng.u16(..) & facts.all_leds() & !outputs;
            let mut run = Run {
                boards: [(); 2].map(|()| Board::new(facts, flavour, inputs, outputs)),
                held: 0,
                wanted: 0,
                lost_unnoticed: 0,
            };
            for _ in 0..calls {
                run.disturb(&mut rng);
                *tally.entry(run.step(&mut rng)).or_insert(0) += 1;
            }
        }
    }
    println!("{tally:?}");
    assert_eq!(tally.len(), 9, "some kind of call never happened");
}

struct Run {
    /// The second is the twin.
    boards: [Board; 2],
    /// The outputs that have been low ever since firmware pulled them low, or found them so.
    held: u16,
    /// Those, and the outputs that the chip has lost since the last read.
    wanted: u16,
    /// The lost ones of which the driver has had no sign.
    lost_unnoticed: u16,
}

impl Run {
    /// Now and then, cuts the power or restarts the microcontroller.
    fn disturb(&mut self, rng: &mut Rng) {
        let (event, garbage) = (rng.u8(..40), rng.u32(..));
        for board in &mut self.boards {
            board.bus.advance(Duration::from_millis(1));
            board.bus.forget_history();
            match event {
                0 => board.brown_out(),
                1 => board.restart(),
                2 => {
                    board.write_selectors(|pin| (garbage >> (2 * pin) & 0b11) as u8);
                    board.restart();
                }
                _ => {}
            }
        }
        let low = self.boards[0].low_outputs();
        match event {
            0 => (self.held, self.lost_unnoticed) = (0, self.wanted),
            1 | 2 => (self.held, self.wanted, self.lost_unnoticed) = (low, low, 0),
            _ => {}
        }
    }

    fn random_call(&self, rng: &mut Rng) -> Call {
        let board = &self.boards[0];
        let mask = [0xFFFF, rng.u16(..), rng.u16(..) & rng.u16(..)][rng.usize(..3)];
        let pin = rng.u8(..board.facts.leds);
        let outputs = Vec::from_iter((0..16).filter(|pin| board.outputs >> pin & 1 != 0));
        let output = rng.choice(outputs).unwrap();
        let level = PinState::from(rng.u8(..3) == 0);
        match rng.u8(..32) {
            0..8 => Call::Led(rng.choice(LedCall::ALL).unwrap(), mask),
            8..11 => Call::SetPins(mask & !board.inputs, level),
            11..14 => Call::SetPins(1 << output, level),
            14..16 => Call::Handle(HandleCall::Set(level), output),
            16 => Call::Handle(HandleCall::Select, output),
            17 => Call::Handle(HandleCall::ReadInput, pin),
            18 => Call::Handle(HandleCall::ReadOpenDrain, pin),
            19 => Call::Handle(HandleCall::Pwm, pin),
            20 => Call::LowOutputs,
            21 => Call::Flush,
            22 => Call::Recover,
            23 => Call::Adopt,
            24 => Call::Resend,
            25 => Call::ReadInputs,
            26 => Call::ReadPin(pin),
            27 => Call::AdoptedDriver,
            28..30 => Call::Pass(mask),
            _ => Call::Check,
        }
    }

    fn step(&mut self, rng: &mut Rng) -> &'static str {
        let call = self.random_call(rng);
        let [board, twin] = &mut self.boards;
        let gpios = board.inputs | board.outputs;
        // A wrong read that hid a loss would be a second fault.
        let has_lost_nothing = self.wanted & !board.low_outputs() == 0;
        let trouble = Trouble::single(rng, board.facts.power_on().len(), has_lost_nothing);
        let on_a_channel = !board.pins_at(Output::On) & !board.pins_at(Output::Off);
        let context = format!("{call:X?} with {trouble:X?}, outputs {:#X}", board.outputs);

        let outcome = board.endure(trouble.clone(), call);
        let twin_call = match call {
            Call::Led(kind, mask) => Call::Led(kind, mask & !gpios),
            Call::Pass(mask) => Call::Pass(mask & !gpios),
            other => other,
        };
        assert_eq!(
            outcome,
            twin.endure(trouble.clone(), twin_call),
            "{context}"
        );
        board.chip.power_on();
        twin.chip.power_on();
        let (traffic, calls) = (board.bus.take_traffic(), board.wire.take_calls());
        assert_eq!(traffic, twin.bus.take_traffic(), "{context}");

        let (pulled, released) = match call {
            Call::SetPins(mask, PinState::Low) => (mask & board.outputs, 0),
            Call::SetPins(mask, PinState::High) => (0, mask),
            Call::Handle(HandleCall::Set(PinState::Low) | HandleCall::Select, pin) => (1 << pin, 0),
            Call::Handle(HandleCall::Set(PinState::High), pin) => (0, 1 << pin),
            _ => (0, 0),
        };
        let mut sent_and_taken = calls.iter().zip(&traffic.transfers);
        if trouble.flip.is_some()
            && sent_and_taken
                .any(|(sent, taken)| sent.read_length == 0 && sent.written != taken.written)
        {
            (self.held, self.wanted) = (0, self.wanted & !released | pulled);
            self.check_and_assert_right();
            return "noise in a write";
        }

        // These calls must find a loss before they write, however quietly it came.
        let changes_a_pin = pulled & !self.wanted != 0 || released & self.held != 0;
        let must_look = changes_a_pin
            || matches!(
                call,
                Call::Check | Call::Recover | Call::Adopt | Call::Resend
            );
        let mut may_repeat = if must_look { 0 } else { self.lost_unnoticed };
        let (mut lost_now, mut has_repeated) = (0, false);
        for (pin, output) in board.gpio_moves() {
            let bit = 1 << pin;
            match output {
                Output::Off if trouble.may_cut_the_power() => {
                    lost_now |= bit;
                    may_repeat |= bit & self.wanted;
                }
                Output::Off => assert!(
                    bit & self.held & !released == 0,
                    "{context} released pin {pin}"
                ),
                Output::On if bit & pulled != 0 => {}
                Output::On => {
                    assert!(
                        bit & may_repeat & !released != 0,
                        "{context} pulled pin {pin} low"
                    );
                    has_repeated = true;
                }
                Output::Pulsed { .. } => {
                    assert!(bit & on_a_channel != 0, "{context} pulses pin {pin}")
                }
            }
        }

        let low = board.low_outputs();
        let is_ok = matches!(outcome, Some(Ok(_)));
        let has_failed = matches!(outcome, None | Some(Err(Error::Bus(_) | Error::DeadBus)));
        let has_read = calls.iter().any(|call| call.read_length > 2);
        self.held &= !released & !lost_now;
        self.wanted &= !released;
        if is_ok {
            self.wanted |= pulled;
            self.held |= pulled & low;
        }
        if has_failed {
            self.lost_unnoticed = 0;
        } else {
            if has_read {
                self.wanted &= low | lost_now | pulled;
            }
            self.lost_unnoticed |= lost_now | pulled;
            self.lost_unnoticed &= self.wanted & !low;
        }

        if rng.u8(..8) == 0 {
            self.check_and_assert_right();
        }
        match outcome {
            _ if has_repeated => "an LED's write repeated a lost level",
            None => "dropped",
            Some(Err(Error::Bus(_))) => "failed",
            Some(Err(Error::DeadBus)) => "dead bus",
            Some(Err(Error::NeedsRead)) => "needs a read",
            Some(Err(_)) => "refused",
            Some(Ok(Answer::Repaired(true))) => "repaired",
            Some(Ok(_)) => "done",
        }
    }

    /// One check on a sound bus leaves the chip right, and `low_outputs` tells the truth.
    fn check_and_assert_right(&mut self) {
        for board in &mut self.boards {
            // Noise can put a pin on a channel that is always dark, which does not release it.
            let not_released = !board.pins_selected_off();
            board.ok(Call::Check);
            let low = board.low_outputs();
            assert_eq!(low & !(self.wanted & not_released), 0);
            assert_eq!(low & self.held, self.held);
            assert_eq!(board.ok(Call::LowOutputs), Answer::Pins(low));
            let released = (board.inputs | board.outputs) & !low;
            assert_eq!(board.pins_at(Output::Off) & released, released);
            for (pin, output) in (0..).zip(board.chip.outputs()) {
                let lit_256ths = match output {
                    Output::Off => 0,
                    Output::On => 256,
                    Output::Pulsed { lit_256ths, .. } => lit_256ths,
                };
                let light = board.firmware.light(pin);
                assert_eq!(light.duty().as_256ths(), lit_256ths, "pin {pin}");
            }
        }
        let low = self.boards[0].low_outputs();
        (self.held, self.wanted, self.lost_unnoticed) = (low, low, 0);
    }
}
