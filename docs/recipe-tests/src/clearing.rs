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
    let [mut scl, mut sda] = [true, false].map(|is_scl| Line {
        wires: &wires,
        is_scl,
    });
    let Ok(is_free) = clear_bus(&mut scl, &mut sda, &mut sim::Bus::new().delay());
    let Wires { pulses, stops, .. } = wires.into_inner();
    (is_free, pulses, stops)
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
