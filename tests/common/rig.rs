//! The one rig that puts a driver on a simulated chip, and the one that puts it on a mock. Each
//! family of drivers adds its own calls to them.

// Each suite uses a part of this file.
#![allow(dead_code)]

use std::fmt::Debug;

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::{Error, sim};

use super::{Bus, FLAVOURS, Fault, Flavour, Started, poll_times};

pub type Outcome<Answer> = Result<Answer, Error<ErrorKind>>;

/// A driver that takes its calls as values, so that one test can run on both flavours.
pub trait TakesCalls {
    type Call;
    /// Its default is the answer of a call that returns nothing.
    type Answer: Debug + Default + PartialEq;

    fn start<'a>(&'a mut self, call: &'a Self::Call) -> Started<'a, Outcome<Self::Answer>>;
    fn release(self: Box<Self>) -> Bus;

    fn call(&mut self, call: Self::Call) -> Outcome<Self::Answer> {
        poll_times(self.start(&call), 1000).expect("the call ends")
    }

    #[track_caller]
    fn ok(&mut self, call: Self::Call) -> Self::Answer {
        self.call(call).unwrap()
    }
}

/// A simulated chip of either kind.
pub trait Powered {
    fn power(&self, is_on: bool);
}

impl Powered for sim::Blinker {
    fn power(&self, is_on: bool) {
        if is_on {
            self.power_on()
        } else {
            self.power_off()
        }
    }
}

impl Powered for sim::Display {
    fn power(&self, is_on: bool) {
        if is_on {
            self.power_on()
        } else {
            self.power_off()
        }
    }
}

type Boot<Chip, Driver> = dyn Fn(&sim::Bus, &Chip) -> Box<Driver>;

/// A new driver on a simulated chip.
pub struct Rig<Chip, Driver: ?Sized> {
    pub bus: sim::Bus,
    pub chip: Chip,
    pub driver: Box<Driver>,
    boot: Box<Boot<Chip, Driver>>,
}

impl<Chip: Powered, Driver: ?Sized> Rig<Chip, Driver> {
    pub fn set_up(
        add_chip: impl FnOnce(&sim::Bus) -> Chip,
        boot: impl Fn(&sim::Bus, &Chip) -> Box<Driver> + 'static,
    ) -> Self {
        let bus = sim::Bus::new();
        let chip = add_chip(&bus);
        Self {
            driver: boot(&bus, &chip),
            boot: Box::new(boot),
            bus,
            chip,
        }
    }

    pub fn restart_microcontroller(&mut self) {
        self.driver = (self.boot)(&self.bus, &self.chip);
    }

    pub fn power(&self, is_on: bool) {
        self.chip.power(is_on);
    }

    pub fn brown_out(&self) {
        self.power(false);
        self.power(true);
    }
}

impl<Chip, Driver: TakesCalls + ?Sized> Rig<Chip, Driver> {
    /// `None` if the call was dropped.
    pub fn suffer(&mut self, fault: Fault, call: &Driver::Call) -> Option<Outcome<Driver::Answer>> {
        fault.inflict(&self.bus, self.driver.start(call))
    }
}

/// A new driver on a mock, on which each call states the transfers that it must make.
pub struct Script<Driver: ?Sized> {
    pub driver: Box<Driver>,
    address: u8,
    mock: Mock,
}

impl<Driver: TakesCalls + ?Sized> Script<Driver> {
    /// Runs `test` on a blocking and on an async driver.
    pub fn on_both(
        address: u8,
        build: impl Fn(Flavour, Bus) -> Box<Driver>,
        test: impl Fn(&mut Self),
    ) {
        for flavour in FLAVOURS {
            println!("{flavour:?}");
            let mock = Mock::new(&[]);
            let driver = build(flavour, Bus::Mock(mock.clone()));
            let mut script = Self {
                driver,
                address,
                mock,
            };
            test(&mut script);
            let Bus::Mock(mut released) = script.driver.release() else {
                panic!("another bus came back")
            };
            released.done();
        }
    }

    pub fn expect(
        &mut self,
        call: Driver::Call,
        transactions: &[Transaction],
    ) -> Outcome<Driver::Answer> {
        self.mock.update_expectations(transactions);
        self.driver.call(call)
    }

    #[track_caller]
    pub fn sends(&mut self, call: Driver::Call, writes: &[&[u8]]) {
        let transactions: Vec<_> = writes.iter().map(|bytes| self.write(bytes)).collect();
        assert_eq!(self.expect(call, &transactions), Ok(Default::default()));
    }

    pub fn write(&self, bytes: &[u8]) -> Transaction {
        Transaction::write(self.address, bytes.to_vec())
    }

    pub fn read(&self, command: u8, answer: &[u8]) -> Transaction {
        Transaction::write_read(self.address, vec![command], answer.to_vec())
    }
}
