//! What an onlooker saw.

use std::num::NonZeroU16;
use std::time::Duration;

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use i2c_leds::sim::{Blinker, Bus, Level, Model, Output};

use crate::ms;

/// An LP3943 (160 Hz) whose LED0 is lit for the first half of each 250 ms.
fn blinking(bus: &mut Bus, address: u8) -> Blinker {
    let chip = bus.add_blinker(Model::Lp3943, address).unwrap();
    bus.write(address, &[0x12, 39, 0x80, 0, 0x40, 0b10])
        .unwrap();
    chip
}

/// Switches LED1 of that chip by hand: each number is a time dark, then a time lit, in turn.
fn switch(bus: &mut Bus, times: &[u64]) {
    for (index, &time) in times.iter().enumerate() {
        bus.write(0x60, &[0x06, [0b0010, 0b0110][index % 2]])
            .unwrap();
        bus.advance(ms(time));
    }
}

#[test]
fn flashes_are_cut_at_the_ends_of_the_window() {
    let mut bus = Bus::new();
    let chip = blinking(&mut bus, 0x60);
    bus.advance(ms(1000));
    assert_eq!(
        chip.trace(0, ms(100)..ms(600)).flashes(),
        [ms(100)..ms(125), ms(250)..ms(375), ms(500)..ms(600)]
    );
    assert_eq!(chip.trace(1, ms(0)..ms(1000)).flashes(), []);
    assert_eq!(chip.trace(0, ms(10)..ms(10)).flashes(), []);
    assert_eq!(chip.trace(0, ms(600)..ms(100)).flashes(), []);
}

#[test]
fn flashes_agree_with_the_pin_on_any_oscillator() {
    let mut rng = fastrand::Rng::with_seed(1);
    for seed in 0..200 {
        let mut bus = Bus::new();
        bus.scatter(seed);
        let model = [Model::Pca9552, Model::Lp3943][rng.usize(..2)];
        let chip = bus.add_blinker(model, 0x60).unwrap();
        bus.write(0x60, &[0x12, rng.u8(1..), rng.u8(1..), 0, 0, 0b10])
            .unwrap();
        let flashes = chip.trace(0, ms(0)..ms(30_000)).flashes();
        let nano = Duration::from_nanos(1);
        assert!(flashes.len() >= 4);
        for flash in &flashes[1..flashes.len() - 1] {
            let around = [flash.start - nano, flash.start, flash.end - nano, flash.end];
            let lit = around.map(|at| chip.is_lit_at(0, at));
            assert_eq!(lit, [false, true, true, false], "{flash:?}");
        }
    }
}

#[test]
fn trace_goes_through_changes_power_cuts_and_resets() {
    let mut bus = Bus::new();
    bus.advance(ms(50));
    let chip = blinking(&mut bus, 0x60);
    bus.advance(ms(250));
    // Dimmed to a quarter in mid-flash, then fully on.
    for (selector, time) in [(0b11, 100), (0b01, 100)] {
        bus.write(0x60, &[0x06, selector]).unwrap();
        bus.advance(ms(time));
    }
    chip.power_off();
    bus.advance(ms(100));
    chip.power_on();
    bus.write(0x60, &[0x06, 0b01]).unwrap();
    bus.advance(ms(100));
    chip.reset_pin().unwrap().set_low().unwrap();
    bus.advance(ms(100));

    let trace = chip.trace(0, ms(0)..ms(800));
    assert_eq!(
        trace.flashes(),
        [ms(50)..ms(125), ms(250)..ms(500), ms(600)..ms(700)]
    );
    let levels = trace.levels().into_iter();
    let levels: Vec<_> = levels
        .map(|(span, level)| (span.start.as_millis(), level.as_256ths()))
        .collect();
    #[rustfmt::skip]
    assert_eq!(levels, [(0, 0), (50, 256), (125, 0), (250, 256), (300, 64), (400, 256), (500, 0), (600, 256), (700, 0)]);
    assert_eq!(trace.level_at(ms(399)).as_256ths(), 64);
    assert_eq!(trace.level_at(ms(400)), Level::FULL);
}

#[test]
fn what_lasted_no_time_was_not_seen() {
    let mut bus = Bus::new();
    let chip = blinking(&mut bus, 0x60);
    switch(&mut bus, &[10, 0, 10, 20, 0, 20]);
    let flashes = chip.trace(1, ms(0)..ms(60)).flashes();
    assert_eq!(flashes, Vec::from_iter([ms(20)..ms(60)]));
}

#[test]
fn retuning_leaves_the_past_as_it_was() {
    let mut bus = Bus::new();
    let chip = blinking(&mut bus, 0x60);
    bus.advance(ms(1000));
    chip.set_oscillator_decihertz(NonZeroU16::new(800).unwrap());
    assert_eq!(chip.trace(0, ms(0)..ms(1000)).period(), Some(ms(250)));
    assert_eq!(chip.trace(0, ms(1000)..ms(3000)).period(), Some(ms(500)));
}

#[test]
fn period_holds_only_if_every_flash_keeps_it() {
    for (times, mean, within_5, within_10) in [
        (&[125; 8][..], Some(250), true, true),
        (&[125, 125, 135, 125, 115, 125], Some(250), false, true),
        (&[125, 100, 100, 100, 100, 100], Some(200), false, false),
        // It starts late, stops early, skips a flash, or flashes once.
        (&[300, 125, 125, 125, 125, 125], Some(250), false, false),
        (
            &[125, 125, 125, 125, 125, 125, 300],
            Some(250),
            false,
            false,
        ),
        (&[125, 125, 375, 125, 125, 125], Some(375), false, false),
        (&[100, 100, 10], None, false, false),
    ] {
        let mut bus = Bus::new();
        let chip = blinking(&mut bus, 0x60);
        switch(&mut bus, times);
        let trace = chip.trace(1, ms(0)..bus.now());
        let within = |tolerance| trace.has_period(ms(250), ms(tolerance));
        assert_eq!(
            (trace.period(), within(5), within(10)),
            (mean.map(ms), within_5, within_10),
            "{trace:?}"
        );
    }
}

#[test]
fn firmware_and_chip_are_in_step_if_both_edges_are() {
    for (times, within_0, within_5) in [
        (&[0, 125, 125, 125, 125, 125, 125][..], true, true),
        (&[3, 125, 125, 125, 125, 125, 122], false, true),
        // The partner of the last edge is past the window's end.
        (&[0, 122, 125, 125, 125, 125, 125, 2], false, true),
        (&[5, 120, 125, 125, 125, 125], false, true),
        (&[0, 125, 125, 120, 5], false, true),
        (&[0, 100, 150, 100, 150, 100, 150], false, false),
        (&[125, 125, 125, 125, 125, 125], false, false),
        (&[0, 125, 375, 125, 125], false, false),
        (&[750], false, false),
    ] {
        let mut bus = Bus::new();
        let chip = blinking(&mut bus, 0x60);
        switch(&mut bus, times);
        let [by_chip, by_hand] = [0, 1].map(|led| chip.trace(led, ms(0)..bus.now()));
        for (one, other) in [(&by_chip, &by_hand), (&by_hand, &by_chip)] {
            let within = [0, 5].map(|tolerance| one.in_step_with(other, ms(tolerance)));
            assert_eq!(within, [within_0, within_5], "{times:?}");
        }
        let dark = chip.trace(2, ms(0)..bus.now());
        assert!(!dark.in_step_with(&dark, ms(0)));
    }
}

#[test]
fn edges_at_the_very_ends_of_the_window_prove_nothing() {
    let mut bus = Bus::new();
    let chip = blinking(&mut bus, 0x60);
    switch(&mut bus, &[5, 90, 5]);
    let trace = chip.trace(1, ms(0)..ms(100));
    assert!(trace.in_step_with(&trace, ms(4)) && !trace.in_step_with(&trace, ms(5)));
}

#[test]
fn blinker_is_lit_after_its_dark_counts_and_a_dimmed_led_is_steady() {
    let mut bus = Bus::new();
    let chip = bus.add_blinker(Model::Pca9552, 0x60).unwrap();
    bus.write(0x60, &[0x12, 0x2B, 0xC0, 0x00, 0xC0, 0b1110])
        .unwrap();
    let blink = chip.trace(0, ms(0)..ms(2000));
    assert_eq!(blink.flashes(), [ms(750)..ms(1000), ms(1750)..ms(2000)]);
    assert_eq!(blink.picture(8), "···█···█".into());
    assert_eq!(chip.trace(1, ms(0)..ms(20)).picture(4), "▂▂▂▂".into());
}

#[test]
fn seed_keeps_its_meaning() {
    let mut bus = Bus::new();
    bus.scatter(1);
    let flashes = blinking(&mut bus, 0x60).trace(0, ms(0)..ms(1000)).flashes();
    // Worked out from SplitMix64 and the period's formula. Users' snapshots depend on it.
    assert_eq!(
        [flashes[1].start, flashes[1].end].map(|at| at.as_nanos()),
        [306_439_292, 427_438_748]
    );
}

#[test]
fn chips_are_in_step_until_they_are_scattered() {
    let board = |seed| {
        let mut bus = Bus::new();
        let early = blinking(&mut bus, 0x60);
        if let Some(seed) = seed {
            bus.scatter(seed);
        }
        [early, blinking(&mut bus, 0x61)].map(|chip| chip.trace(0, ms(0)..ms(10_000)))
    };
    let [one, other] = board(None);
    assert!(one.in_step_with(&other, ms(0)));

    let (mut periods, mut start_lit) = (vec![], 0);
    for seed in 0..50 {
        let [one, other] = board(Some(seed));
        assert!(!one.in_step_with(&other, ms(1)));
        assert_eq!(one.flashes(), board(Some(seed))[0].flashes());
        periods.extend([&one, &other].map(|trace| trace.period().unwrap()));
        start_lit += usize::from(one.level_at(ms(0)) == Level::FULL);
    }
    // 250 ms, at 115 % and at 85 % of the frequency.
    periods.sort();
    assert!((ms(217)..ms(222)).contains(&periods[0]), "{periods:?}");
    assert!((ms(288)..ms(295)).contains(&periods[99]), "{periods:?}");
    assert!((15..=35).contains(&start_lit));
}

#[test]
fn week_of_blinking_is_kept_as_its_changes() {
    const WEEK: u64 = 7 * 86_400_000;
    let mut bus = Bus::new();
    let chip = blinking(&mut bus, 0x60);
    let size = format!("{chip:?}").len();
    for _ in 0..1000 {
        bus.advance(ms(WEEK / 1000));
        bus.write(0x60, &[0x06, 0b10]).unwrap();
    }
    bus.take_traffic();
    assert!(format!("{chip:?}").len() < size + 100);
    assert_eq!(chip.trace(0, ms(WEEK - 1000)..ms(WEEK)).flashes().len(), 4);
    assert_eq!(chip.trace(0, ms(0)..ms(WEEK)).picture(7), "▄▄▄▄▄▄▄".into());
    assert_eq!(chip.trace(0, ms(0)..Duration::MAX).picture(2), "▄▄".into());
    assert!(matches!(chip.output(0), Output::Pulsed { .. }));
}

#[test]
#[should_panic = "1s is outside the trace's window of 0ns..1s"]
fn asking_about_an_instant_outside_the_window_fails_the_test() {
    let chip = blinking(&mut Bus::new(), 0x60);
    chip.trace(0, ms(0)..ms(1000)).level_at(ms(1000));
}
