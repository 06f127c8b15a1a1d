//! Reads that succeed with bytes that no chip sent, and writes that no chip was meant to get.

use std::time::Duration;

use embassy_futures::block_on;
use embedded_hal::digital::PinState;
use embedded_hal::i2c::{ErrorKind, I2c};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::{Blinker, BlinkerAsync, Channel, Chip, Scene, Timer};
use i2c_leds::pca9552::{Led, Leds, Pca9552, Pca9552Async, Pca9552Chip};
use i2c_leds::saa1064::{Frame, Saa1064, Saa1064Async};
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Duty, Error, Light, Millis, Pass, Period, Watched};

use crate::common::{FLAVOURS, Fault, Flavour};
use crate::rig::{Kind, Rig, bus_with, every_driver};
use crate::wire::{Cut, Device, Dropout, Wire};

const SECOND: Millis = Millis(1000);

/// Makes a pass, at a time, that lights LED0.
type LightLed0 = Box<dyn FnMut(u32) -> Pass<ErrorKind>>;

/// A chip whose last pin has been low for a millisecond, and firmware that has just restarted.
fn restarted<C: Chip>(model: Model, flavour: Flavour) -> (sim::Bus, Wire, sim::Blinker, LightLed0) {
    let ((bus, chip), address) = (bus_with(model), C::Address::default());
    let wire = Wire::new(&bus);
    Blinker::<C, _>::new(bus.clone(), address)
        .on(*C::LEDS.last().unwrap())
        .unwrap();
    bus.advance(Duration::from_millis(1));
    let draw = |scene: &mut Scene<'_, C>| scene.set(C::LEDS[0], Light::On);
    let mut blocking = Watched::new(Blinker::new(wire.clone(), address), SECOND).adopting();
    let mut not_blocking =
        Watched::new(BlinkerAsync::new(wire.clone(), address), SECOND).adopting();
    let pass = move |now_ms| match flavour {
        Flavour::Blocking => blocking.animate(now_ms, draw),
        Flavour::Async => block_on(not_blocking.animate(now_ms, draw)),
    };
    (bus, wire, chip, Box::new(pass))
}

/// What each pin but LED0 has done since the restart.
fn moves(chip: &sim::Blinker) -> Vec<(u8, Output)> {
    let changes = |led| {
        chip.changes(led, Duration::from_millis(1))
            .into_iter()
            .map(move |change| (led, change.1))
    };
    (1..chip.outputs().len() as u8).flat_map(changes).collect()
}

#[test]
fn chip_that_drops_out_at_any_byte_of_the_read_that_adopts_it_moves_no_pin() {
    fn test<C: Chip>(model: Model, flavour: Flavour, dropout: Dropout) {
        let last = C::LEDS.len() as u8 - 1;
        for bytes in 0..7 + C::LEDS.len().div_ceil(4) {
            let (_, wire, chip, mut pass) = restarted::<C>(model, flavour);
            // With a pin that is held low, the input register is not 0xFF either.
            chip.hold_low(0, true);
            let device = Device::Blinker(chip.clone());
            wire.drop_out((dropout, bytes), C::Address::default().into(), device);
            assert!(!pass(0).repaired);
            chip.power_on();
            assert!(
                !pass(100).repaired && !pass(2000).repaired,
                "{dropout:?} after {bytes}"
            );
            let released = (dropout != Dropout::LooseContact).then_some((last, Output::Off));
            assert_eq!(
                (chip.output(0), moves(&chip)),
                (Output::On, Vec::from_iter(released))
            );
        }
    }
    for (flavour, dropout) in FLAVOURS
        .into_iter()
        .flat_map(|flavour| Dropout::ALL.map(|one| (flavour, one)))
    {
        every_blinker!(test, flavour, dropout);
    }
}

#[test]
fn first_pass_without_an_error_leaves_the_chip_right_wherever_its_check_was_cut() {
    for (kind, flavour) in every_driver() {
        for dropout in Dropout::ALL {
            let probe = Rig::new(kind, flavour, SECOND);
            for bytes in 0..if probe.is_display() {
                2
            } else {
                3 + probe.read_length()
            } {
                let mut rig = Rig::new(kind, flavour, Millis(0));
                assert_eq!(rig.show(0x21).error, None);
                let right = rig.registers();
                rig.drop_out((dropout, bytes));
                let mut pass = rig.show(0x21);
                if pass.error.is_some() {
                    rig.power(true);
                    pass = rig.show(0x21);
                }
                let outcome = (pass.error, pass.repaired, rig.registers());
                assert_eq!(
                    outcome,
                    (None, dropout != Dropout::LooseContact, right),
                    "{dropout:?} after {bytes}"
                );
                assert!(!rig.show(0x21).repaired);
            }
        }
    }
}

#[test]
fn bus_that_is_dead_after_a_restart_is_an_error_until_it_works() {
    fn test<C: Chip>(model: Model, flavour: Flavour, byte: u8) {
        let (bus, wire, chip, mut pass) = restarted::<C>(model, flavour);
        bus.run_for(Duration::from_secs(5), |now_ms| {
            wire.set_dead((now_ms < 2000).then_some(byte));
            let pass = pass(now_ms);
            let expected = match now_ms {
                ..2000 => (Some(Error::DeadBus), Millis(100)),
                _ => (None, SECOND),
            };
            assert_eq!(((pass.error, pass.wait), pass.repaired), (expected, false));
            assert_eq!(chip.output(0) == Output::On, now_ms >= 2000);
            pass.wait
        });
        assert_eq!(moves(&chip), []);
    }
    for flavour in FLAVOURS {
        every_blinker!(test, flavour, 0x00);
        every_blinker!(test, flavour, 0xFF);
    }
}

#[test]
fn check_on_a_dead_bus_reports_no_repair_and_has_the_next_pass_check_again() {
    for (kind, flavour) in every_driver() {
        for byte in [0x00, 0xFF] {
            let (mut rig, mut healthy) = (
                Rig::new(kind, flavour, SECOND),
                Rig::new(kind, flavour, SECOND),
            );
            if rig.is_display() && byte == 0x00 {
                continue;
            }
            assert!(!rig.show(0x20).repaired && !healthy.show(0x20).repaired);
            rig.bus.advance(SECOND.into());
            rig.chip.wire.set_dead(Some(byte));
            let pass = rig.show(0x21);
            assert_eq!(
                (pass.wait, pass.error, pass.repaired),
                (Millis(100), None, false)
            );
            rig.chip.wire.set_dead(None);
            assert_eq!(
                (rig.show(0x21).wait, healthy.show(0x21).wait),
                (SECOND, SECOND)
            );
            assert_eq!(rig.registers(), healthy.registers());
        }
    }
}

#[test]
fn write_to_a_bus_that_is_known_to_be_dead_is_no_evidence_of_a_power_cut() {
    for (kind, flavour) in every_driver() {
        for is_cut in [false, true] {
            let mut rig = Rig::new(kind, flavour, Millis(0));
            assert!(!rig.show(0x20).repaired);
            rig.chip.wire.set_dead(Some(0xFF));
            assert!(!rig.show(0x21).repaired && !rig.show(0x21).repaired);
            rig.power(!is_cut);
            rig.power(true);
            rig.chip.wire.set_dead(None);
            assert_eq!(rig.show(0x21).repaired, is_cut);
        }
    }
}

#[test]
fn chip_that_firmware_has_filled_with_zeros_is_not_taken_for_a_dead_bus() {
    let bus = sim::Bus::new();
    bus.add_blinker(Model::Pca9552, 0x60).unwrap();
    let mut leds = Watched::new(Pca9552::new(bus.clone(), Default::default()), SECOND);
    let fill = leds.driver_mut().update(|bank| {
        bank.on(Leds::all());
        bank.set_timer(Channel::Zero, Timer { psc: 0, pwm: 0 });
        bank.set_timer(Channel::One, Timer { psc: 0, pwm: 0 });
        Ok(())
    });
    assert_eq!((fill, bus.take_traffic().bytes()), (Ok(()), 10));
    assert_eq!(
        (leds.check(0).wait, bus.take_traffic().bytes()),
        (SECOND, 11)
    );
}

/// LED12 to LED15 blink at 1 Hz on channel 1, so that LS3 is 0xFF.
const BLINKING: [u8; 8] = [0xFF, 0x80, 0x2B, 0x80, 0x55, 0x55, 0x55, 0xFF];

fn read(registers: [u8; 8]) -> Transaction {
    Transaction::write_read(0x60, vec![0x12], registers.to_vec())
}

/// A light for LED12 to LED15, if the pass draws one, and the transfers that the pass must make.
type MockPass<'a> = (Option<Light>, &'a [Transaction]);

/// Makes a pass each second on an adopting PCA9552, blocking and async. None is a repair.
fn expect(passes: &[MockPass<'_>]) {
    let mut mock = Mock::new(&[]);
    let mut blocking =
        Watched::new(Pca9552::new(mock.clone(), Default::default()), SECOND).adopting();
    let mut not_blocking =
        Watched::new(Pca9552Async::new(mock.clone(), Default::default()), SECOND).adopting();
    for (now_ms, &(light, transfers)) in (0..).step_by(1000).zip(passes) {
        let draw = |scene: &mut Scene<'_, Pca9552Chip>| {
            light.inspect(|&light| scene.set(Leds::from_bits_retain(0xF000), light));
        };
        mock.update_expectations(transfers);
        let pass = blocking.animate(now_ms, draw);
        assert_eq!(
            (pass.wait, pass.error, pass.repaired),
            (SECOND, None, false)
        );
        mock.update_expectations(transfers);
        assert_eq!(block_on(not_blocking.animate(now_ms, draw)), pass);
    }
    mock.done();
}

#[test]
fn last_byte_of_ones_is_read_twice_only_where_it_is_not_expected() {
    let blink = Light::Blink(Period::from_hertz(1), Duty::from_percent(50));
    let write = |bytes: &[u8]| Transaction::write(0x60, bytes.to_vec());
    let mut dark = BLINKING;
    dark[7] = 0x55;
    expect(&[
        (None, &[read(BLINKING), read(BLINKING)]),
        (None, &[read(BLINKING)]),
        // The chip holds the last picture, whatever this pass draws.
        (Some(Light::Off), &[read(BLINKING), write(&[0x09, 0x55])]),
        (Some(blink), &[read(dark), write(&[0x09, 0xFF])]),
        // This read is cut before LS2, where 0xFF is not expected.
        (
            None,
            &[
                read([0xFF, 0x80, 0x2B, 0x80, 0x55, 0x55, 0xFF, 0xFF]),
                read(BLINKING),
            ],
        ),
    ]);
}

#[test]
fn reads_go_on_until_two_agree_but_stop_at_three() {
    let cut = |good: usize| {
        read(std::array::from_fn(|at| {
            if at < good { BLINKING[at] } else { 0xFF }
        }))
    };
    expect(&[(None, &[cut(2), cut(8), cut(8)])]);
    // The third read looks plausible, but agrees with no other.
    let mut dark = BLINKING;
    dark[7] = 0x55;
    let reads = [cut(2), cut(4), read(dark)];
    let mut mock = Mock::new(&[reads.clone(), reads].concat());
    let blocking = Watched::new(Pca9552::new(mock.clone(), Default::default()), SECOND);
    let not_blocking = Watched::new(Pca9552Async::new(mock.clone(), Default::default()), SECOND);
    let pass = blocking.adopting().check(0);
    assert_eq!((pass.error, pass.wait), (Some(Error::DeadBus), Millis(100)));
    assert_eq!(block_on(not_blocking.adopting().check(0)), pass);
    mock.done();
}

#[test]
fn read_that_ends_in_zeros_is_repeated_only_if_it_is_not_expected() {
    let dark = [0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x55];
    let lit = [0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x00];
    let stuck = read([0xFF, 0x80, 0xFF, 0x80, 0x00, 0x00, 0x00, 0x00]);
    // SDA sticks low within LS2, so the zeros that follow are just what LS3 should hold.
    let stuck_within_a_byte = read([0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x50, 0x00]);
    let on = Transaction::write(0x60, vec![0x09, 0x00]);
    expect(&[
        (None, &[stuck.clone(), read(dark), read(dark)]),
        (Some(Light::On), &[stuck, read(dark), on]),
        (None, &[read(lit)]),
        (None, &[stuck_within_a_byte, read(lit)]),
    ]);
}

/// Every way to cut one read of this many registers.
fn every_cut(length: usize) -> impl Iterator<Item = Cut> {
    (0..length).flat_map(|from| [0x00, 0xFF].map(|fill| Cut { from, fill }))
}

#[test]
fn adopting_reads_that_are_cut_once_or_twice_at_any_byte_move_no_pin() {
    fn test<C: Chip>(model: Model, flavour: Flavour) {
        let length = 4 + C::LEDS.len().div_ceil(4);
        for first in every_cut(length) {
            for second in every_cut(length).map(Some).chain([None]) {
                let (_, wire, chip, mut pass) = restarted::<C>(model, flavour);
                wire.cut_reads(&Vec::from_iter([first].into_iter().chain(second)));
                let passes = [0, 100, 2000].map(&mut pass);
                assert!(passes.iter().all(|pass| !pass.repaired) && passes[2].error.is_none());
                let seen = (chip.output(0), moves(&chip));
                assert_eq!(seen, (Output::On, vec![]), "{first:?}, {second:?}");
            }
        }
    }
    for flavour in FLAVOURS {
        every_blinker!(test, flavour);
    }
}

#[test]
fn sda_that_sticks_low_in_the_adopting_read_and_stays_low_moves_no_pin() {
    let stuck = read([0xFF, 0x80, 0xFF, 0x80, 0x00, 0x00, 0x00, 0x00]);
    let (zeros, proof) = (read([0x00; 8]), Transaction::write(0x60, vec![0x02, 0x01]));
    let dark = read([0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x55]);
    let list = [
        &stuck, &zeros, &zeros, &proof, &zeros, &zeros, &dark, &dark, &dark,
    ]
    .map(Clone::clone);
    let mut mock = Mock::new(&[list.clone(), list].concat());
    let mut blocking =
        Watched::new(Pca9552::new(mock.clone(), Default::default()), SECOND).adopting();
    let mut not_blocking =
        Watched::new(Pca9552Async::new(mock.clone(), Default::default()), SECOND).adopting();
    let (times, errors) = ([0, 100, 1100], [Some(Error::DeadBus), None, None]);
    assert_eq!(times.map(|now_ms| blocking.check(now_ms).error), errors);
    assert_eq!(
        times.map(|now_ms| block_on(not_blocking.check(now_ms)).error),
        errors
    );
    mock.done();
}

/// No two of these give the same bytes, since no PWM register in these tests holds 0x00 or 0xFF.
const THREE_CUTS: [Cut; 3] = [
    Cut {
        from: 1,
        fill: 0xFF,
    },
    Cut {
        from: 3,
        fill: 0x00,
    },
    Cut {
        from: 3,
        fill: 0xFF,
    },
];

#[test]
fn three_adopting_reads_that_are_cut_differently_are_a_dead_bus_and_move_no_pin() {
    fn test<C: Chip>(model: Model, flavour: Flavour) {
        let (_, wire, chip, mut pass) = restarted::<C>(model, flavour);
        wire.cut_reads(&THREE_CUTS);
        let first = pass(0);
        assert_eq!(
            (first.error, first.wait),
            (Some(Error::DeadBus), Millis(100))
        );
        assert_eq!((wire.take_calls().len(), chip.output(0)), (3, Output::Off));
        assert_eq!([100, 2000].map(|now_ms| pass(now_ms).error), [None; 2]);
        assert_eq!((chip.output(0), moves(&chip)), (Output::On, vec![]));
    }
    for flavour in FLAVOURS {
        every_blinker!(test, flavour);
    }
}

#[test]
fn check_whose_read_is_cut_at_any_byte_reports_no_repair_and_writes_nothing() {
    for (kind, flavour) in every_driver().filter(|driver| matches!(driver.0, Kind::Blinker(_))) {
        let mut rig = Rig::new(kind, flavour, Millis(0));
        assert_eq!(rig.show(0x21).error, None);
        for cut in every_cut(rig.read_length()) {
            rig.chip.wire.take_calls();
            rig.chip.wire.cut_reads(&[cut]);
            let pass = rig.show(0x21);
            assert_eq!((pass.error, pass.repaired), (None, false), "{cut:?}");
            let calls = rig.chip.wire.take_calls();
            assert!(calls.iter().all(|call| call.read_length != 0), "{cut:?}");
        }
    }
}

#[test]
fn check_whose_reads_never_agree_is_an_error_and_the_next_pass_checks_and_delivers() {
    for (kind, flavour) in every_driver().filter(|driver| matches!(driver.0, Kind::Blinker(_))) {
        let [mut rig, mut healthy] = [(); 2].map(|()| Rig::new(kind, flavour, SECOND));
        for rig in [&mut rig, &mut healthy] {
            assert_eq!(rig.show(0x20).error, None);
            rig.bus.advance(SECOND.into());
        }
        rig.brown_out();
        rig.chip.wire.cut_reads(&THREE_CUTS);
        let pass = rig.show(0x21);
        assert_eq!(
            (pass.error, pass.wait, pass.repaired),
            (Some(Error::DeadBus), Millis(100), false)
        );
        // This pass draws nothing, so the picture is the one that the failed pass drew.
        let pass = rig.suffer(Fault::None, None).unwrap();
        assert_eq!((pass.error, pass.repaired), (None, true));
        assert_eq!(healthy.show(0x21).error, None);
        assert_eq!(rig.registers(), healthy.registers());
    }
}

#[test]
fn blank_registers_are_adopted_once_psc0_has_taken_a_write() {
    let proof = Transaction::write(0x60, vec![0x02, 0x01]);
    // Each of these reads may have been cut short, so each is repeated.
    let blank = read([0x00; 8]);
    let zeros = read([0x01, 0, 0, 0, 0, 0, 0, 0]);
    let off = Transaction::write(0x60, vec![0x09, 0x55]);
    expect(&[(
        Some(Light::Off),
        &[
            blank.clone(),
            blank,
            proof.clone(),
            zeros.clone(),
            zeros,
            off,
        ],
    )]);
    let (blank, ones) = (
        read([0xFF; 8]),
        read([0x01, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF]),
    );
    expect(&[
        (
            None,
            &[blank.clone(), blank, proof, ones.clone(), ones.clone()],
        ),
        (None, &[ones]),
    ]);
}

#[test]
fn proof_is_followed_by_two_fresh_reads_that_have_to_agree() {
    let (blank, proof) = (read([0x00; 8]), Transaction::write(0x60, vec![0x02, 0x01]));
    let proven = read([0x01, 0, 0, 0, 0, 0, 0, 0]);
    // If the reads before the proof still counted, this third blank one would agree with them.
    let list = [&blank, &blank, &proof, &blank, &proven, &proven].map(Clone::clone);
    expect(&[(None, &list)]);
}

#[test]
fn no_pin_moves_whichever_bits_of_one_adopting_read_are_wrong() {
    fn test<C: Chip>(model: Model, flavour: Flavour) {
        let read_bytes = 7 + C::LEDS.len().div_ceil(4);
        for (bytes, bits) in
            (0..2 * read_bytes).flat_map(|at| [0x01, 0x02, 0x80, 0xFF].map(|bits| (at, bits)))
        {
            let (bus, _, chip, mut pass) = restarted::<C>(model, flavour);
            bus.flip_bits_after(bytes, bits);
            let passes = [0, 100, 2000].map(&mut pass);
            assert!(passes.iter().all(|pass| !pass.repaired) && passes[1].error.is_none());
            assert_eq!(
                (chip.output(0), moves(&chip)),
                (Output::On, vec![]),
                "{bits:#X} after {bytes}"
            );
        }
    }
    for flavour in FLAVOURS {
        every_blinker!(test, flavour);
    }
}

#[test]
fn adopted_driver_gives_the_error_until_it_can_adopt_and_then_costs_nothing() {
    for flavour in FLAVOURS {
        let (bus, _, chip, _) = restarted::<Pca9552Chip>(Model::Pca9552, flavour);
        let mut blocking =
            Watched::new(Pca9552::new(bus.clone(), Default::default()), SECOND).adopting();
        let mut not_blocking =
            Watched::new(Pca9552Async::new(bus.clone(), Default::default()), SECOND).adopting();
        bus.disconnect(0x60);
        assert!(
            blocking
                .check(0)
                .error
                .and(block_on(not_blocking.check(0)).error)
                .is_some()
        );
        let mut read_input = || match flavour {
            Flavour::Blocking => blocking.adopted_driver()?.read_pin(Led::Led3),
            Flavour::Async => block_on(async {
                not_blocking
                    .adopted_driver()
                    .await?
                    .read_pin(Led::Led3)
                    .await
            }),
        };
        assert!(read_input().is_err());
        bus.reconnect(0x60);
        bus.take_traffic();
        for bytes in [22 + 4, 4] {
            assert_eq!(
                (read_input(), bus.take_traffic().bytes()),
                (Ok(PinState::High), bytes)
            );
        }
        assert_eq!(moves(&chip), []);
    }
}

#[test]
fn resending_heals_a_stray_write_within_the_interval_and_reports_nothing() {
    for (flavour, resends) in FLAVOURS
        .into_iter()
        .flat_map(|flavour| [(flavour, false), (flavour, true)])
    {
        let mut bus = sim::Bus::new();
        let (chip, frame) = (bus.add_display(0x38).unwrap(), Frame::integer(42).unwrap());
        let mut blocking = Watched::new(Saa1064::new(bus.clone(), Default::default()), SECOND);
        let mut not_blocking =
            Watched::new(Saa1064Async::new(bus.clone(), Default::default()), SECOND);
        if resends {
            (blocking, not_blocking) = (blocking.resending(), not_blocking.resending());
        }
        let mut show = |now_ms| match flavour {
            Flavour::Blocking => blocking.show(now_ms, frame),
            Flavour::Async => block_on(not_blocking.show(now_ms, frame)),
        };
        assert_eq!(show(0).error, None);
        // This sets 21 mA, and an 8 as the first digit.
        bus.write(0x38, &[0x00, 0x77, 0x7F]).unwrap();
        bus.take_traffic();
        assert!(!show(999).repaired && !show(1000).repaired);
        let seen = (bus.take_traffic().bytes(), chip.milliamps(), chip.text());
        assert_eq!(
            seen,
            if resends {
                (9, 3, "  42".into())
            } else {
                (2, 21, "8 42".into())
            }
        );
    }
}

#[test]
fn display_whose_write_was_lost_unseen_is_right_within_four_checks() {
    for (flavour, lost_after) in FLAVOURS
        .into_iter()
        .flat_map(|flavour| (0..8).map(move |checks| (flavour, checks)))
    {
        let mut rig = Rig::new(Kind::Display, flavour, SECOND);
        let show_a_second_later = |rig: &mut Rig, picture| {
            rig.bus.advance(SECOND.into());
            let pass = rig.show(picture);
            assert_eq!((pass.error, pass.repaired), (None, false));
            rig.bus.take_traffic().bytes()
        };
        for _ in 0..=lost_after {
            show_a_second_later(&mut rig, 0x1999);
        }
        rig.bus.hide_write_nacks(true);
        rig.bus.disconnect(0x38);
        assert_eq!(rig.show(0x2000).error, None);
        rig.bus.reconnect(0x38);
        rig.bus.take_traffic();

        let mut bytes = [(); 4].map(|()| show_a_second_later(&mut rig, 0x2000));
        bytes.sort_unstable();
        assert_eq!(
            (bytes, rig.registers()),
            ([2, 2, 2, 9], vec![0x17, 0x5B, 0x3F, 0x3F, 0x3F])
        );
    }
}
