//! Calls as values, so that one test can run on both flavours.

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::saa1064::{
    Address, Bank, Blanking, Control, Current, Frame, Layout, Saa1064, Saa1064Async, Width, Wiring,
};
use i2c_leds::{Error, Refusal, sim};

use crate::common::{Bus, FLAVOURS, Fault, Flavour, Started, poll_times};

pub const ADDRESS: u8 = 0x3A;

pub fn text(text: &str) -> Frame {
    Frame::text(text).unwrap()
}

/// A driver's method and its arguments.
#[derive(Clone, Debug)]
pub enum Call {
    Show(Frame),
    SetWidth(Width),
    SetCurrent(Current),
    SetBlanking(Blanking),
    SetSegmentTest(bool),
    Update(Vec<Call>),
    Flush,
    Recover,
    ReadPowerReset,
}

/// The calls that return nothing give `None`.
pub type Outcome = Result<Option<bool>, Error<ErrorKind>>;

pub trait Driver {
    fn start<'a>(&'a mut self, call: &'a Call) -> Started<'a, Outcome>;
    fn state(&self) -> (Frame, Control);
    fn release(self: Box<Self>) -> Bus;

    fn call(&mut self, call: Call) -> Outcome {
        poll_times(self.start(&call), 1000).expect("the call ends")
    }

    #[track_caller]
    fn ok(&mut self, call: Call) -> Option<bool> {
        self.call(call).unwrap()
    }
}

fn change<W: Layout>(bank: &mut Bank<W>, call: &Call) -> Result<(), Refusal> {
    match *call {
        Call::Show(frame) => bank.show(frame)?,
        Call::SetWidth(width) => bank.set_width(width)?,
        Call::SetCurrent(current) => bank.set_current(current),
        Call::SetBlanking(blanking) => bank.set_blanking(blanking),
        Call::SetSegmentTest(on) => bank.set_segment_test(on),
        Call::Update(ref calls) => calls.iter().try_for_each(|call| change(bank, call))?,
        _ => panic!("a bank has no {call:?}"),
    }
    Ok(())
}

macro_rules! driver {
    ($driver:ident, $($await:tt)*) => {
        impl<W: Layout> Driver for $driver<Bus, W> {
            fn start<'a>(&'a mut self, call: &'a Call) -> Started<'a, Outcome> {
                Box::pin(async move {
                    match *call {
                        Call::Show(frame) => self.show(frame)$($await)*?,
                        Call::SetWidth(width) => self.set_width(width)$($await)*?,
                        Call::SetCurrent(current) => self.set_current(current)$($await)*?,
                        Call::SetBlanking(blanking) => self.set_blanking(blanking)$($await)*?,
                        Call::SetSegmentTest(on) => self.set_segment_test(on)$($await)*?,
                        Call::Update(_) => self.update(|bank| change(bank, call))$($await)*?,
                        Call::Flush => self.flush()$($await)*?,
                        Call::Recover => return self.recover()$($await)*.map(Some),
                        Call::ReadPowerReset => return self.read_power_reset()$($await)*.map(Some),
                    }
                    Ok(None)
                })
            }

            fn state(&self) -> (Frame, Control) {
                (self.bank().frame(), self.bank().control())
            }

            fn release(self: Box<Self>) -> Bus {
                (*self).release()
            }
        }
    };
}

driver!(Saa1064,);
driver!(Saa1064Async, .await);

pub fn build(flavour: Flavour, bus: Bus, wiring: Option<Wiring>) -> Box<dyn Driver> {
    let address = Address::try_from(ADDRESS).unwrap();
    match (flavour, wiring) {
        (Flavour::Blocking, None) => Box::new(Saa1064::new(bus, address)),
        (Flavour::Async, None) => Box::new(Saa1064Async::new(bus, address)),
        (Flavour::Blocking, Some(wiring)) => {
            Box::new(Saa1064::new(bus, address).with_wiring(wiring))
        }
        (Flavour::Async, Some(wiring)) => {
            Box::new(Saa1064Async::new(bus, address).with_wiring(wiring))
        }
    }
}

pub fn write(bytes: &[u8]) -> Transaction {
    Transaction::write(ADDRESS, bytes.to_vec())
}

pub fn status(byte: u8) -> Transaction {
    Transaction::read(ADDRESS, vec![byte])
}

/// A new driver on a mock, on which each call states the transfers that it must make.
pub struct Script {
    pub driver: Box<dyn Driver>,
    mock: Mock,
}

impl Script {
    /// Runs `test` on a blocking and on an async driver.
    pub fn run(wiring: Option<Wiring>, test: impl Fn(&mut Self)) {
        for flavour in FLAVOURS {
            let mock = Mock::new(&[]);
            let mut script = Self {
                driver: build(flavour, Bus::Mock(mock.clone()), wiring),
                mock,
            };
            test(&mut script);
            let Bus::Mock(mut released) = script.driver.release() else {
                panic!("another bus came back")
            };
            released.done();
        }
    }

    pub fn expect(&mut self, call: Call, transactions: &[Transaction]) -> Outcome {
        self.mock.update_expectations(transactions);
        self.driver.call(call)
    }

    #[track_caller]
    pub fn sends(&mut self, call: Call, writes: &[&[u8]]) {
        let transactions: Vec<_> = writes.iter().map(|bytes| write(bytes)).collect();
        assert_eq!(self.expect(call, &transactions), Ok(None));
    }
}

/// A new driver on a simulated chip.
pub struct Rig {
    pub bus: sim::Bus,
    pub chip: sim::Display,
    pub driver: Box<dyn Driver>,
}

impl Rig {
    pub fn new(flavour: Flavour, wiring: Option<Wiring>) -> Self {
        let bus = sim::Bus::new();
        Self {
            chip: bus.add_display(ADDRESS).unwrap(),
            driver: build(flavour, Bus::Sim(bus.clone()), wiring),
            bus,
        }
    }

    pub fn brown_out(&self) {
        self.chip.power_off();
        self.chip.power_on();
    }

    /// `None` if the call was dropped.
    pub fn suffer(&mut self, fault: Fault, call: &Call) -> Option<Outcome> {
        fault.inflict(&self.bus, self.driver.start(call))
    }
}
