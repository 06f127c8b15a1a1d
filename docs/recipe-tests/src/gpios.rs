// The tests of the recipes for loads and for sleep. `lib.rs` includes this once for each blinker.

use embedded_hal::digital::PinState;
use embedded_hal::i2c::I2c;
use i2c_leds::saa1064::{Frame, Saa1064};
use i2c_leds::sim::{self, Output};
use i2c_leds::{Duty, Light, Millis, Pass, Period, Watched};

use crate::board::{ANY_START, ms};

type Address = <Pca9552Chip as i2c_leds::blinker::Chip>::Address;

recipe!("Start loads one by one");
recipe!("Sleep and wake");

/// The last four pins, or both pins of a chip that has two.
fn loads() -> Leds {
    Leds::all().leds().rev().take(4).collect()
}

/// Firmware that starts its loads one by one, and then sleeps for ten seconds at a time.
struct Enclosure {
    leds: Watched<Pca9552<sim::Bus>>,
    last_start_ms: u32,
}

impl Enclosure {
    fn boot(bus: &sim::Bus) -> Self {
        let driver = Pca9552::new(bus.clone(), Default::default()).with_outputs(loads());
        Self {
            leds: Watched::new(driver, Millis(1000)),
            last_start_ms: bus.now_ms(),
        }
    }

    fn run_once(&mut self, now_ms: u32) -> Millis {
        let leds = &mut self.leds;
        wake(leds);
        let pass = leds.check(now_ms);
        let wait = start_next(leds, loads(), now_ms, &mut self.last_start_ms);
        if wait != Millis::MAX {
            pass.wait.min(wait)
        } else if prepare_to_sleep(leds, now_ms, Leds::empty(), loads()) {
            Millis(10_000)
        } else {
            Millis(100)
        }
    }

    fn run_for(&mut self, bus: &sim::Bus, millis: u64) -> usize {
        bus.run_for(ms(millis), |now_ms| self.run_once(now_ms))
    }
}

/// Returns each move of a load since `since_ms`, in the order of their times.
fn moves(chip: &sim::Blinker, since_ms: u64) -> Vec<(u64, Output)> {
    let changes = loads()
        .leds()
        .flat_map(|load| chip.changes(load, ms(since_ms)));
    let mut moves =
        Vec::from_iter(changes.map(|(at, output)| (at.as_millis() as u64 - since_ms, output)));
    moves.sort_by_key(|&(at_ms, _)| at_ms);
    moves
}

#[test]
fn loads_start_one_by_one_run_through_a_restart_and_start_one_by_one_after_a_power_cut() {
    let one_by_one = |first_ms| {
        let starts = (first_ms..).step_by(500).zip(loads().leds());
        Vec::from_iter(starts.map(|(at_ms, _)| (at_ms, Output::On)))
    };
    for start_ms in ANY_START {
        let Board { bus, chip, .. } = Board::new(MODEL, start_ms);
        let mut firmware = Enclosure::boot(&bus);
        firmware.run_for(&bus, 5000);
        assert_eq!(moves(&chip, start_ms), one_by_one(500));
        assert_eq!(firmware.run_for(&bus, 60_000), 6);

        firmware = Enclosure::boot(&bus);
        bus.fail_after(4);
        firmware.run_for(&bus, 5000);
        assert_eq!(moves(&chip, start_ms + 5000), []);

        chip.power_off();
        bus.advance(ms(1000));
        chip.power_on();
        firmware.run_for(&bus, 5000);
        assert_eq!(moves(&chip, start_ms + 71_000), one_by_one(0));
    }
}

#[test]
fn no_two_loads_start_together_wherever_a_transfer_or_the_power_fails() {
    for (bytes, is_cut) in (0..170).flat_map(|bytes| [(bytes, false), (bytes, true)]) {
        let Board { bus, chip, .. } = Board::new(MODEL, 0);
        let mut firmware = Enclosure::boot(&bus);
        if is_cut {
            bus.power_off_after(bytes, Address::default().into());
        } else {
            bus.fail_after(bytes);
        }
        bus.run_for(ms(120_000), |now_ms| {
            chip.power_on();
            firmware.run_once(now_ms)
        });
        let starts = moves(&chip, 0)
            .into_iter()
            .filter(|&(_, output)| output == Output::On);
        let starts_ms = Vec::from_iter(starts.map(|(at_ms, _)| at_ms));
        assert!(
            starts_ms.windows(2).all(|pair| pair[1] - pair[0] >= 500),
            "{starts_ms:?} after {bytes}"
        );
        assert!(loads().leds().all(|load| chip.output(load) == Output::On));
    }
}

/// LED0 blinks at 4 Hz, and LED1 is a released output.
fn awake(bus: &sim::Bus) -> Watched<Pca9552<sim::Bus>> {
    let driver = Pca9552::new(bus.clone(), Default::default()).with_outputs(Led::Led1);
    let mut leds = Watched::new(driver, Millis(1000));
    assert_eq!(blink(&mut leds).error, None);
    leds
}

fn blink(leds: &mut Watched<Pca9552<sim::Bus>>) -> Pass<embedded_hal::i2c::ErrorKind> {
    let blink = Light::Blink(Period::from_hertz(4), Duty::from_percent(50));
    leds.animate(0, |scene| scene.set(Led::Led0, blink))
}

#[test]
fn chip_is_right_for_the_sleep_whichever_byte_fails_or_is_garbled() {
    for (bytes, bits) in (0..45).flat_map(|bytes| [0x00, 0x01, 0x04].map(|bits| (bytes, bits))) {
        let Board { bus, chip, .. } = Board::new(MODEL, 0);
        let mut leds = awake(&bus);
        match bits {
            0 => bus.fail_after(bytes),
            _ => bus.flip_bits_after(bytes, bits),
        }
        assert!(prepare_to_sleep(&mut leds, 0, Leds::LED1, Leds::empty()));
        bus.cancel_failure();
        assert_eq!(
            chip.outputs()[..2],
            [Output::Off, Output::On],
            "{bits} after {bytes}"
        );
        assert_eq!(leds.check(3_600_000).wait, Millis::MAX);
    }
}

#[test]
fn sleep_is_refused_without_a_chip_or_with_a_load_that_has_stopped() {
    let Board { bus, chip, .. } = Board::new(MODEL, 0);
    let mut leds = awake(&bus);
    assert!(!prepare_to_sleep(&mut leds, 0, Leds::empty(), Leds::LED1));
    assert_eq!(chip.changes(1, ms(0)), []);
    chip.power_off();
    assert!(!prepare_to_sleep(
        &mut leds,
        0,
        Leds::empty(),
        Leds::empty()
    ));
}

#[test]
fn both_chips_are_right_at_once_after_a_sleep_without_power_in_which_the_clock_stopped() {
    // These are the bytes of the first pass that darkens the display.
    for bytes in 0..9 {
        let Board { bus, chip, .. } = Board::new(MODEL, 0);
        let (digits, frame) = (bus.add_display(0x38).unwrap(), Frame::hex(0x1234));
        let display = Saa1064::new(bus.clone(), Default::default());
        let (mut leds, mut display) =
            (awake(&bus), Watched::new(display, Millis(1000)).resending());
        let blinking = chip.output(0);
        assert_eq!(display.show(0, frame).error, None);

        bus.flip_bits_after(bytes, 0x01);
        assert!(
            darken(&mut display, 0) && prepare_to_sleep(&mut leds, 0, Leds::empty(), Leds::empty())
        );
        assert_eq!(digits.text(), "    ");
        chip.power_off();
        digits.power_off();
        chip.power_on();
        digits.power_on();

        wake(&mut leds);
        wake(&mut display);
        assert_eq!(
            [blink(&mut leds).wait, display.show(0, frame).wait],
            [Millis(1000); 2]
        );
        assert_eq!((chip.output(0), digits.text().as_str()), (blinking, "1234"));
    }
}
