//! A printed list replays its run on a mock, whatever failed in that run.
//!
//! `failures.rs` is a paste of every line that these runs print. It is compiled once, and each run's
//! mock gets the compiled form of each of its lines.

use std::collections::BTreeSet;

use embassy_futures::block_on;
use embedded_hal::i2c::{ErrorKind, I2c, NoAcknowledgeSource};
use embedded_hal_async::i2c::I2c as AsyncI2c;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::{Blinker, BlinkerAsync, Chip};
use i2c_leds::saa1064::{Frame, Saa1064, Saa1064Async};
use i2c_leds::sim::{self, Model};

use crate::chips::{Facts, every_chip};

/// Each run makes this many calls.
const CALLS: usize = 4;

/// No run has more bytes than this on the wire.
const MOST_BYTES: usize = 40;

#[derive(Clone, Copy, Debug)]
enum Fault {
    FailAfter(usize),
    /// The chip has no power during the call with this number.
    PowerCut(usize),
    AbsentChip,
    /// The chip loses power after this many bytes, and the bus hides the NACKs of writes.
    HiddenCutAfter(usize),
    FlipAfter(usize),
}

/// The chip of a run, and whether its driver is the async one. A chip of `None` is the SAA1064.
#[derive(Clone, Copy, Debug)]
struct Firmware {
    blinker: Option<Facts>,
    is_async: bool,
}

impl Firmware {
    /// Returns the result of each call. `before` gets the number of the call that comes next.
    fn run<I2C>(self, i2c: I2C, before: &dyn Fn(usize)) -> [String; CALLS]
    where
        I2C: I2c<Error = ErrorKind> + AsyncI2c + Clone,
    {
        let mut call = match self.blinker {
            Some(chip) => on_chip!(chip.model, blinker_calls(chip, i2c, self.is_async)),
            None => display_calls(i2c, self.is_async),
        };
        std::array::from_fn(|number| {
            before(number);
            call(number)
        })
    }
}

type Calls<'a> = Box<dyn FnMut(usize) -> String + 'a>;

fn blinker_calls<'a, C: Chip>(
    chip: Facts,
    i2c: impl I2c + AsyncI2c + Clone + 'a,
    is_async: bool,
) -> Calls<'a> {
    let address = C::Address::try_from(chip.address).unwrap();
    let mut blocking = Blinker::<C, _>::new(i2c.clone(), address);
    let mut not_blocking = BlinkerAsync::<C, _>::new(i2c, address);
    Box::new(move |number| match (number, is_async) {
        (0, false) => format!("{:?}", blocking.on(C::LEDS[0])),
        (1, false) => format!("{:?}", blocking.flush()),
        (2, false) => format!("{:?}", blocking.recover()),
        (_, false) => format!("{:?}", blocking.read_inputs()),
        (0, true) => format!("{:?}", block_on(not_blocking.on(C::LEDS[0]))),
        (1, true) => format!("{:?}", block_on(not_blocking.flush())),
        (2, true) => format!("{:?}", block_on(not_blocking.recover())),
        (_, true) => format!("{:?}", block_on(not_blocking.read_inputs())),
    })
}

fn display_calls<'a>(i2c: impl I2c + AsyncI2c + Clone + 'a, is_async: bool) -> Calls<'a> {
    let mut blocking = Saa1064::new(i2c.clone(), Default::default());
    let mut not_blocking = Saa1064Async::new(i2c, Default::default());
    let frame = Frame::integer(42).unwrap();
    Box::new(move |number| match (number, is_async) {
        (0, false) => format!("{:?}", blocking.show(frame)),
        (1, false) => format!("{:?}", blocking.flush()),
        (_, false) => format!("{:?}", blocking.recover()),
        (0, true) => format!("{:?}", block_on(not_blocking.show(frame))),
        (1, true) => format!("{:?}", block_on(not_blocking.flush())),
        (_, true) => format!("{:?}", block_on(not_blocking.recover())),
    })
}

/// Returns the results of a run on the simulator, and the list that it prints.
fn simulate(firmware: Firmware, fault: Fault) -> ([String; CALLS], String) {
    let bus = sim::Bus::new();
    let set_power: Box<dyn Fn(bool)> = match (fault, firmware.blinker) {
        (Fault::AbsentChip, _) => Box::new(|_| {}),
        (_, Some(chip)) => {
            let chip = bus.add_blinker(chip.model, chip.address).unwrap();
            Box::new(move |is_on| {
                if is_on {
                    chip.power_on()
                } else {
                    chip.power_off()
                }
            })
        }
        (_, None) => {
            let chip = bus.add_display(0x38).unwrap();
            Box::new(move |is_on| {
                if is_on {
                    chip.power_on()
                } else {
                    chip.power_off()
                }
            })
        }
    };
    match fault {
        Fault::FailAfter(bytes) => bus.fail_after(bytes),
        Fault::HiddenCutAfter(bytes) => {
            bus.hide_write_nacks(true);
            bus.power_off_after(bytes, firmware.blinker.map_or(0x38, |chip| chip.address));
        }
        Fault::FlipAfter(bytes) => bus.flip_bits_after(bytes, 0x01),
        Fault::PowerCut(_) | Fault::AbsentChip => {}
    }
    let results = firmware.run(bus.clone(), &|number| {
        if let Fault::PowerCut(during) = fault {
            set_power(number != during);
        }
    });
    let traffic = bus.take_traffic();
    assert!(traffic.bytes() <= MOST_BYTES);
    (results, traffic.to_string())
}

fn every_run() -> impl Iterator<Item = (Firmware, Fault)> {
    let blinkers = every_chip().map(Some).chain([None]);
    let firmwares =
        blinkers.flat_map(|blinker| [false, true].map(|is_async| Firmware { blinker, is_async }));
    firmwares.flat_map(|firmware| {
        // Each of these adds lines to the paste, so only one blinker and the display get them.
        let has_noise = firmware
            .blinker
            .is_none_or(|chip| chip.model == Model::Pca9533);
        let noise = (0..=MOST_BYTES)
            .flat_map(|bytes| [Fault::HiddenCutAfter(bytes), Fault::FlipAfter(bytes)])
            .filter(move |_| has_noise);
        (0..=MOST_BYTES)
            .map(Fault::FailAfter)
            .chain(noise)
            .chain((0..CALLS).map(Fault::PowerCut))
            .chain([Fault::AbsentChip])
            .map(move |fault| (firmware, fault))
    })
}

fn pasted_lines() -> Vec<&'static str> {
    let lines = include_str!("failures.rs").lines();
    lines.filter(|line| !["[", "]"].contains(line)).collect()
}

#[test]
fn pasted_lines_are_what_the_simulator_prints() {
    let mut lines = BTreeSet::new();
    for (firmware, fault) in every_run() {
        lines.extend(simulate(firmware, fault).1.lines().map(String::from));
    }
    let printed = Vec::from_iter(lines);
    assert!(
        printed == pasted_lines(),
        "it prints:\n[\n{}\n]",
        printed.join("\n")
    );
}

#[test]
fn list_replays_its_run_after_every_kind_of_fault() {
    let (lines, compiled) = (pasted_lines(), include!("failures.rs"));
    let compile = |line: &str| {
        let index = lines.iter().position(|&known| known == line).unwrap();
        Transaction::clone(&compiled[index])
    };
    for (firmware, fault) in every_run() {
        let (results, list) = simulate(firmware, fault);
        let mut i2c = Mock::new(&Vec::from_iter(list.lines().map(compile)));
        let replayed = firmware.run(i2c.clone(), &|_| {});
        assert_eq!(replayed, results, "{fault:?} on {firmware:?}");
        i2c.done();
    }
}

#[test]
fn list_of_a_write_that_is_cut_short_gives_an_error_and_then_success() {
    let firmware = Firmware {
        blinker: Some(Facts::of(Model::Pca9552)),
        is_async: false,
    };
    let (results, list) = simulate(firmware, Fault::FailAfter(3));
    assert_eq!(results[..2], ["Err(Bus(Bus))", "Ok(())"]);
    let write =
        "Transaction::write(0x60, vec![0x12, 0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55, 0x55, 0x55])";
    let expected =
        format!("{write}.with_error(ErrorKind::Bus), // PSC0 to LS3\n{write}, // PSC0 to LS3\n");
    assert!(list.starts_with(&expected), "{list}");
}
