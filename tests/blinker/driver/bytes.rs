//! The exact bytes of each call, on every chip and both drivers. `tests/mock` has the PCA9552's
//! example.

use embedded_hal::digital::PinState;
use embedded_hal::i2c::ErrorKind;
use i2c_leds::blinker::Channel::{One, Zero};
use i2c_leds::blinker::{Selector, Timer};
use i2c_leds::{Duty, Error, Light, Refusal, pca9550};

use crate::chips::*;
use crate::common::Flavour;
use crate::rig::Call::*;
use crate::rig::{Answer, HALF, QUARTER, Rig, SECOND, Script, every_driver, period_ms};

#[test]
fn one_update_on_a_new_driver_sends_a_sibling_s_example() {
    let fast = period_ms(250);
    let examples: [(_, _, &[u8]); 3] = [
        (
            PCA9551,
            vec![
                On(0x0F),
                Blink(0x30, SECOND, HALF),
                Blink(0xC0, fast, QUARTER),
            ],
            &[0x11, 0x25, 0x80, 0x09, 0xC0, 0x00, 0xFA],
        ),
        (
            PCA9553,
            vec![On(1), Blink(4, SECOND, HALF), Blink(8, fast, QUARTER)],
            &[0x11, 0x2B, 0x80, 0x0A, 0xC0, 0xE4],
        ),
        (
            PCA9531,
            vec![On(0x0F), Blink(0x30, SECOND, HALF), Dim(0xC0, QUARTER)],
            &[0x11, 0x97, 0x80, 0x00, 0x40, 0x55, 0xFA],
        ),
    ];
    for (chip, changes, bytes) in examples {
        Script::run(chip, |leds| leds.sends(Update(changes.clone()), &[bytes]));
    }
}

#[test]
fn pca9550_sends_its_data_sheet_s_example_and_then_one_register() {
    Script::run(PCA9550, |leds| {
        let example = Update(vec![
            Blink(1, SECOND, HALF),
            Blink(2, period_ms(250), QUARTER),
        ]);
        leds.sends(example, &[&[0x11, 0x25, 0x80, 0x09, 0xC0, 0x0E]]);
        leds.sends(Off(1), &[&[0x05, 0x0D]]);
        let refusal = leds.refuses(Blink(1, period_ms(7000), HALF));
        assert!(matches!(refusal, Refusal::PeriodOutOfRange(_)));
    });
    // In the later edition, one second is 44 cycles.
    assert_eq!(pca9550::OSCILLATOR_44_HZ.as_decihertz(), 440);
    Script::run_with(PCA9550, Some(pca9550::OSCILLATOR_44_HZ), |leds| {
        leds.sends(
            Blink(1, SECOND, HALF),
            &[&[0x11, 0x2B, 0x80, 0xFF, 0x80, 0x06]],
        );
    });
}

#[test]
fn pca9533_sends_its_data_sheet_s_example_and_then_one_register() {
    Script::run(PCA9533, |leds| {
        let example = Update(vec![On(1), Blink(4, SECOND, HALF), Dim(8, QUARTER)]);
        leds.sends(example, &[&[0x11, 0x97, 0x80, 0x00, 0x40, 0xE1]]);
        assert_eq!(
            leds.refuses(Dim(2, Duty::from_percent(10))),
            Refusal::NoFreeChannel
        );
        leds.sends(Dim(8, Duty::from_percent(75)), &[&[0x04, 0xC0]]);
    });
}

#[test]
fn lp3943_sends_its_data_sheet_s_example_and_then_one_register() {
    Script::run(LP3943, |leds| {
        let example = Update(vec![
            Blink(0x00FF, SECOND, QUARTER),
            Blink(0x1F00, period_ms(200), HALF),
        ]);
        leds.sends(
            example,
            &[&[0x12, 0x9F, 0x40, 0x1F, 0x80, 0xAA, 0xAA, 0xFF, 0x03]],
        );
        leds.sends(On(0x8000), &[&[0x09, 0x43]]);
        let refusal = leds.refuses(Blink(1, period_ms(2000), HALF));
        assert!(matches!(refusal, Refusal::PeriodOutOfRange(_)));
    });
}

#[test]
fn first_write_sends_the_whole_bank() {
    let first_writes: [(_, &[u8]); 10] = [
        (PCA9550, &[0x11, 0xFF, 0x80, 0xFF, 0x80, 0x04]),
        (PCA9551, &[0x11, 0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55]),
        (
            PCA9552,
            &[0x12, 0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55, 0x55, 0x55],
        ),
        (PCA9553, &[0x11, 0xFF, 0x80, 0xFF, 0x80, 0x54]),
        (PCA9530, &[0x11, 0x00, 0x80, 0x00, 0x80, 0x01]),
        (PCA9531, &[0x11, 0x00, 0x80, 0x00, 0x80, 0x01, 0x00]),
        (
            PCA9532,
            &[0x12, 0x00, 0x80, 0x00, 0x80, 0x01, 0x00, 0x00, 0x00],
        ),
        (PCA9533, &[0x11, 0x00, 0x80, 0x00, 0x80, 0x01]),
        (
            LP3943,
            &[0x12, 0x00, 0x80, 0x00, 0x80, 0x01, 0x00, 0x00, 0x00],
        ),
        (LP3944, &[0x12, 0x00, 0x80, 0x00, 0x80, 0x01, 0x00]),
    ];
    for (chip, bytes) in first_writes {
        Script::run(chip, |leds| leds.sends(On(1), &[bytes]));
        Script::run(chip, |leds| {
            let failed = leds.write(bytes).with_error(ErrorKind::Bus);
            assert_eq!(
                leds.expect(On(1), &[failed]),
                Err(Error::Bus(ErrorKind::Bus))
            );
            leds.sends(Flush, &[bytes]);
        });
    }
}

#[test]
fn on_and_off_are_not_swapped_between_families() {
    for (chip, on, off) in [
        (PCA9550, [0x05, 0x04], [0x05, 0x05]),
        (PCA9551, [0x05, 0x54], [0x05, 0x55]),
        (PCA9552, [0x06, 0x54], [0x06, 0x55]),
        (PCA9553, [0x05, 0x54], [0x05, 0x55]),
        (PCA9530, [0x05, 0x01], [0x05, 0x00]),
        (PCA9531, [0x05, 0x01], [0x05, 0x00]),
        (PCA9532, [0x06, 0x01], [0x06, 0x00]),
        (PCA9533, [0x05, 0x01], [0x05, 0x00]),
        (LP3943, [0x06, 0x01], [0x06, 0x00]),
        (LP3944, [0x06, 0x01], [0x06, 0x00]),
    ] {
        Script::run_flushed(chip, |leds| {
            for (lit, dark) in [
                (On(1), Off(1)),
                (Set(1, Light::On), Set(1, Light::Off)),
                (Select(1, Selector::On), Select(1, Selector::Off)),
                // Both ends of the duty use these selectors, and touch no channel.
                (
                    Dim(1, Duty::from_percent(100)),
                    Dim(1, Duty::from_percent(0)),
                ),
                (Blink(1, SECOND, Duty::FULL), Blink(1, SECOND, Duty::ZERO)),
                (
                    SetLevels(vec![(0, Duty::FULL)]),
                    SetLevels(vec![(0, Duty::ZERO)]),
                ),
            ] {
                leds.sends(lit, &[&on]);
                assert_eq!(leds.driver.light(0), Light::On);
                leds.sends(dark, &[&off]);
                assert_eq!(leds.driver.light(0), Light::Off);
            }
        });
    }
}

#[test]
fn lit_led_reads_low() {
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        rig.driver.ok(On(1));
        assert_eq!(
            rig.driver.ok(ReadInputs),
            Answer::Inputs(chip.all_leds() - 1)
        );
        assert_eq!(rig.bus.violations(), []);
    }
}

/// LS0 with LED0 on channel 0 and the other LEDs off.
fn led0_on_channel_zero(chip: Facts) -> u8 {
    chip.power_on()[4] & 0xFC | 0x02
}

#[test]
fn blink_sends_the_timer_before_the_selector_with_the_duty_the_right_way_round() {
    for chip in every_chip() {
        let (psc, pwm) = (chip.hertz as u8 - 1, chip.pick(0xC0, 0x40));
        let bytes = [
            0x10 + chip.psc0,
            psc,
            pwm,
            chip.pick(0xFF, 0x00),
            0x80,
            led0_on_channel_zero(chip),
        ];
        for call in [
            Blink(1, SECOND, QUARTER),
            Set(1, Light::Blink(SECOND, QUARTER)),
        ] {
            Script::run_flushed(chip, |leds| {
                leds.sends(call.clone(), &[&bytes]);
                assert_eq!(leds.driver.light(0), Light::Blink(SECOND, QUARTER));
                leds.sends(Blink(1, SECOND, HALF), &[&[chip.psc0 + 1, 0x80]]);
            });
        }
    }
}

#[test]
fn dim_uses_the_fastest_rate() {
    for chip in every_chip() {
        let selector = led0_on_channel_zero(chip);
        let bytes = chip.pick(
            vec![0x10 + chip.psc0, 0x00, 0xC0, 0xFF, 0x80, selector],
            vec![0x11 + chip.psc0, 0x40, 0x00, 0x80, selector],
        );
        for call in [
            Dim(1, QUARTER),
            Set(1, Light::Dim(QUARTER)),
            SetLevels(vec![(0, QUARTER)]),
        ] {
            Script::run_flushed(chip, |leds| {
                leds.sends(call.clone(), &[&bytes]);
                assert_eq!(leds.driver.light(0), Light::Dim(QUARTER));
            });
        }
    }
}

#[test]
fn no_change_sends_nothing() {
    for chip in every_chip() {
        Script::run_flushed(chip, |leds| {
            let no_such_leds = !chip.all_leds();
            leds.sends(Flush, &[]);
            leds.sends(Off(0xFFFF), &[]);
            leds.sends(On(no_such_leds), &[]);
            leds.sends(Blink(no_such_leds, SECOND, QUARTER), &[]);
            leds.sends(SetLevels(vec![]), &[]);
            leds.sends(Update(vec![On(1), Off(1)]), &[]);
        });
    }
}

#[test]
fn gap_of_two_is_written_through_and_gap_of_three_starts_a_new_write() {
    Script::run_flushed(PCA9552, |leds| {
        leds.sends(On(0x0101), &[&[0x16, 0x54, 0x55, 0x54]]);
        leds.sends(On(0x1002), &[&[0x16, 0x50, 0x55, 0x54, 0x54]]);
        leds.sends(
            Blink(0x0010, SECOND, QUARTER),
            &[&[0x12, 0x2B, 0xC0], &[0x07, 0x56]],
        );
    });
}

#[test]
fn pca9552_costs_10_bytes_to_set_up_3_for_an_led_6_for_all_and_0_for_no_change() {
    let mut rig = Rig::new(PCA9552, Flavour::Blocking);
    for (call, bytes) in [
        (Blink(0x30, SECOND, HALF), 10),
        (On(1), 3),
        (On(0xFFFE), 6),
        (On(0xFFFF), 0),
    ] {
        rig.driver.ok(call);
        assert_eq!(rig.bus.take_traffic().bytes(), bytes);
    }
}

#[test]
fn register_level_programs_a_channel_and_reads_it_back() {
    for chip in every_chip() {
        Script::run_flushed(chip, |leds| {
            let (psc, pwm) = (chip.hertz as u8 - 1, chip.pick(0xC0, 0x40));
            leds.sends(
                SetChannel(One, SECOND, QUARTER),
                &[&[0x12 + chip.psc0, psc, pwm]],
            );
            leds.sends(
                SetTimer(Zero, 0x12, 0x34),
                &[&[0x10 + chip.psc0, 0x12, 0x34]],
            );
            leds.sends(
                Select(2, Selector::Channel(One)),
                &[&[chip.psc0 + 4, chip.power_on()[4] | 0x0C]],
            );
            assert_eq!(leds.driver.channel(One), (SECOND, QUARTER));
            assert_eq!(leds.driver.timer(One), Timer { psc, pwm });
            assert_eq!(
                leds.driver.timer(Zero),
                Timer {
                    psc: 0x12,
                    pwm: 0x34
                }
            );
            assert_eq!(leds.driver.selector(1), Selector::Channel(One));
            assert_eq!(leds.driver.selector(0), Selector::Off);
        });
    }
}

#[test]
fn duty_that_a_channel_cannot_make_is_refused_and_the_other_end_is_made() {
    for chip in every_chip() {
        Script::run_flushed(chip, |leds| {
            let (impossible, possible) =
                chip.pick((Duty::ZERO, Duty::FULL), (Duty::FULL, Duty::ZERO));
            assert_eq!(
                leds.refuses(SetChannel(Zero, SECOND, impossible)),
                Refusal::UnreachableDuty(impossible)
            );
            leds.sends(
                SetChannel(Zero, SECOND, possible),
                &[&[0x10 + chip.psc0, chip.hertz as u8 - 1, 0x00]],
            );
            leds.sends(
                Select(1, Selector::Channel(Zero)),
                &[&[chip.psc0 + 4, led0_on_channel_zero(chip)]],
            );
            assert_eq!(leds.driver.light(0), chip.pick(Light::On, Light::Off));
        });
    }
}

#[test]
fn inputs_are_read_as_each_chip_allows_and_without_unused_bits() {
    for chip in every_chip() {
        Script::run(chip, |leds| {
            let reads = match (chip.model, chip.leds) {
                (i2c_leds::sim::Model::Lp3943, _) => vec![leds.read(0x10, &[0xFD, 0x5A])],
                (_, 16) => vec![leds.read(0x00, &[0xFD]), leds.read(0x01, &[0x5A])],
                _ => vec![leds.read(0x00, &[0xFD])],
            };
            assert_eq!(
                leds.expect(ReadInputs, &reads),
                Ok(Answer::Inputs(0x5AFD & chip.all_leds()))
            );
        });
    }
}

#[test]
fn pin_is_released_and_then_read_from_its_own_register() {
    for chip in every_chip() {
        Script::run_flushed(chip, |leds| {
            for pin in 0..chip.leds {
                for (levels, level) in [
                    (1 << (pin % 8), PinState::High),
                    (!(1 << (pin % 8)), PinState::Low),
                ] {
                    let read = leds.read(pin / 8, &[levels]);
                    assert_eq!(leds.expect(ReadPin(pin), &[read]), Ok(Answer::Pin(level)));
                }
            }
            let off = chip.power_on()[4];
            leds.sends(On(1), &[&[chip.psc0 + 4, off ^ 1]]);
            let transfers = [leds.write(&[chip.psc0 + 4, off]), leds.read(0x00, &[0x01])];
            assert_eq!(
                leds.expect(ReadPin(0), &transfers),
                Ok(Answer::Pin(PinState::High))
            );
        });
    }
}

#[test]
fn adopt_and_recover_read_the_bank_in_one_transfer_and_recover_rewrites_what_differs() {
    for chip in every_chip() {
        Script::run(chip, |leds| {
            let mut held = chip.power_on();
            held[2] = 0x42;
            if chip.leds == 2 {
                held[4] |= 0xF0;
            }
            let read = [leds.read(0x10 + chip.psc0, &held)];
            assert_eq!(leds.expect(Adopt, &read), Ok(Answer::Done));
            leds.sends(Flush, &[]);
            assert_eq!(leds.expect(Recover, &read), Ok(Answer::Repaired(false)));

            held[2] = 0x00;
            let repair = [
                leds.read(0x10 + chip.psc0, &held),
                leds.write(&[chip.psc0 + 2, 0x42]),
            ];
            assert_eq!(leds.expect(Recover, &repair), Ok(Answer::Repaired(true)));
            leds.sends(On(1), &[&[chip.psc0 + 4, chip.power_on()[4] ^ 1]]);
        });
    }
}
