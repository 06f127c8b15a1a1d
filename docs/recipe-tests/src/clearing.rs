//! The recipe that clears a bus, against a chip that is left in the middle of a read.

use std::cell::RefCell;
use std::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use i2c_leds::sim;

recipe!("Clear a stuck bus");

/// The chip puts its next bit on SDA whenever SCL falls, and lets go for good at a STOP.
#[derive(Default)]
struct Wires {
    /// The chip's present bit is the last one here. With none left, it has let go.
    bits: Vec<bool>,
    master_pulls_sda: bool,
    master_pulls_scl: bool,
    chip_holds_scl: bool,
    pulses: usize,
    stops: usize,
}

impl Wires {
    fn sda(&self) -> bool {
        !self.master_pulls_sda && self.bits.last() != Some(&false)
    }
}

struct Line<'a> {
    wires: &'a RefCell<Wires>,
    is_scl: bool,
}

impl Line<'_> {
    fn pull(&mut self, is_low: bool) -> Result<(), Infallible> {
        let mut wires = self.wires.borrow_mut();
        if self.is_scl {
            if is_low && !wires.master_pulls_scl {
                wires.bits.pop();
                wires.pulses += 1;
            }
            wires.master_pulls_scl = is_low;
            return Ok(());
        }
        let was_high = wires.sda();
        wires.master_pulls_sda = is_low;
        if !was_high && wires.sda() && !wires.master_pulls_scl {
            wires.bits.clear();
            wires.stops += 1;
        }
        Ok(())
    }
}

impl ErrorType for Line<'_> {
    type Error = Infallible;
}

impl OutputPin for Line<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.pull(true)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.pull(false)
    }
}

impl InputPin for Line<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        let wires = self.wires.borrow();
        let scl = !wires.master_pulls_scl && !wires.chip_holds_scl;
        Ok(if self.is_scl { scl } else { wires.sda() })
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|is_high| !is_high)
    }
}

/// Gives whether the bus is free, and the pulses and STOPs that it took.
fn cleared(bits: Vec<bool>) -> (bool, usize, usize) {
    cleared_on(Wires {
        bits,
        ..Wires::default()
    })
}

fn cleared_on(wires: Wires) -> (bool, usize, usize) {
    let wires = RefCell::new(wires);
    let is_free = clear_at(&wires, 0, &mut None);
    let Wires { pulses, stops, .. } = wires.into_inner();
    (is_free, pulses, stops)
}

fn clear_at(wires: &RefCell<Wires>, now_ms: u32, failed_at_ms: &mut Option<u32>) -> bool {
    let [mut scl, mut sda] = [true, false].map(|is_scl| Line { wires, is_scl });
    let mut delay = sim::Bus::new().delay();
    let Ok(is_free) = clear_bus(&mut scl, &mut sda, &mut delay, now_ms, failed_at_ms);
    is_free
}

#[test]
fn chip_is_stopped_at_the_first_bit_for_which_it_lets_go() {
    for byte in 0..=0xFF_u8 {
        // The chip is acknowledging its address, and sends the byte next, the highest bit first.
        let bits = (0..8).map(|bit| byte >> bit & 1 == 1).chain([false]);
        assert_eq!(
            cleared(bits.collect()),
            (true, byte.leading_zeros() as usize + 1, 1)
        );
    }
}

#[test]
fn free_bus_gets_no_pulse_and_a_shorted_one_gets_nine() {
    assert_eq!(cleared(vec![]), (true, 0, 0));
    assert_eq!(cleared(vec![false; 99]), (false, 9, 0));
}

#[test]
fn bus_whose_scl_is_held_is_stuck_whatever_sda_does() {
    for bits in [vec![], vec![false]] {
        let wires = Wires {
            bits,
            chip_holds_scl: true,
            ..Wires::default()
        };
        assert_eq!(cleared_on(wires), (false, 0, 0));
    }
}

#[test]
fn failed_clear_is_repeated_only_after_five_seconds_or_once_the_bus_has_been_free() {
    for start_ms in [0, u32::MAX - 2000] {
        let (wires, mut failed_at_ms) = (RefCell::new(Wires::default()), None);
        // Each step has the time, the pulses that SDA is held for, and the result with all pulses.
        for (elapsed_ms, held_for, expected) in [
            (0, 99, (false, 9)),
            (100, 99, (false, 9)),
            (4999, 99, (false, 9)),
            (5000, 99, (false, 18)),
            (5100, 99, (false, 18)),
            (5200, 0, (true, 18)),
            (5300, 3, (true, 21)),
        ] {
            wires.borrow_mut().bits = vec![false; held_for];
            let is_free = clear_at(&wires, start_ms.wrapping_add(elapsed_ms), &mut failed_at_ms);
            assert_eq!(
                (is_free, wires.borrow().pulses),
                expected,
                "at {elapsed_ms} ms"
            );
        }
    }
}

#[test]
fn held_scl_does_not_delay_the_clear_that_follows_its_release() {
    let wires = RefCell::new(Wires {
        bits: vec![false; 3],
        chip_holds_scl: true,
        ..Wires::default()
    });
    let mut failed_at_ms = None;
    assert!(!clear_at(&wires, 0, &mut failed_at_ms));
    wires.borrow_mut().chip_holds_scl = false;
    assert!(clear_at(&wires, 100, &mut failed_at_ms));
}
