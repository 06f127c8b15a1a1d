//! The rig for the display, with its calls as values.

use embedded_hal_mock::eh1::i2c::Transaction;
use i2c_leds::saa1064::{
    Address, Bank, Blanking, Control, Current, Frame, Layout, Saa1064, Saa1064Async, Width, Wiring,
};
use i2c_leds::{Refusal, sim};

use crate::common::rig::{self, TakesCalls};
use crate::common::{Bus, Flavour, Started};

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
pub type Outcome = rig::Outcome<Option<bool>>;
pub type Rig = rig::Rig<sim::Display, dyn Driver>;
pub type Script = rig::Script<dyn Driver>;

pub trait Driver: TakesCalls<Call = Call, Answer = Option<bool>> {
    fn state(&self) -> (Frame, Control);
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
        impl<W: Layout> TakesCalls for $driver<Bus, W> {
            type Call = Call;
            type Answer = Option<bool>;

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

            fn release(self: Box<Self>) -> Bus {
                (*self).release()
            }
        }

        impl<W: Layout> Driver for $driver<Bus, W> {
            fn state(&self) -> (Frame, Control) {
                (self.bank().frame(), self.bank().control())
            }
        }
    };
}

driver!(Saa1064,);
driver!(Saa1064Async, .await);

fn build(flavour: Flavour, bus: Bus, wiring: Option<Wiring>) -> Box<dyn Driver> {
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

impl Script {
    /// Runs `test` on a blocking and on an async driver.
    pub fn run(wiring: Option<Wiring>, test: impl Fn(&mut Self)) {
        Self::on_both(ADDRESS, |flavour, bus| build(flavour, bus, wiring), test);
    }
}

impl Rig {
    pub fn new(flavour: Flavour, wiring: Option<Wiring>) -> Self {
        Self::set_up(
            |bus| bus.add_display(ADDRESS).unwrap(),
            move |bus, _| build(flavour, Bus::Sim(bus.clone()), wiring),
        )
    }
}
