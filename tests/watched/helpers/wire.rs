//! The simulated bus with the faults of a real wire, for blocking and async drivers alike.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;

use embassy_futures::block_on;
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use embedded_hal_async::i2c::I2c as AsyncI2c;
use fastrand::Rng;
use i2c_leds::sim;

use crate::common::Bus;
use crate::common::rig::Powered;

/// A simulated chip of either kind.
#[derive(Clone)]
pub enum Device {
    Blinker(sim::Blinker),
    Display(sim::Display),
}

impl Powered for Device {
    fn power(&self, is_on: bool) {
        match self {
            Self::Blinker(chip) => chip.power(is_on),
            Self::Display(chip) => chip.power(is_on),
        }
    }
}

/// How a chip drops out of a transfer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dropout {
    /// It loses power, and is back at once.
    BrownOut,
    /// It loses power until the test gives that back.
    PowerCut,
    /// It is disconnected for a moment, and keeps its state.
    LooseContact,
}

impl Dropout {
    pub const ALL: [Self; 3] = [Self::BrownOut, Self::PowerCut, Self::LooseContact];

    /// One call in eight gets a dropout, after some number of bytes.
    pub fn random(rng: &mut Rng) -> Option<(Self, usize)> {
        (rng.u8(..8) == 0).then(|| (Self::ALL[rng.usize(..3)], rng.usize(..14)))
    }
}

/// A read succeeds, but gives `fill` from the byte with this index on. SDA that sticks low gives
/// 0x00, and a chip that lets go gives 0xFF.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub from: usize,
    pub fill: u8,
}

impl Cut {
    /// One call in eight gets up to four cuts, for as many reads in a row.
    pub fn random(rng: &mut Rng, read_length: usize) -> Vec<Self> {
        let count = if rng.u8(..8) == 0 {
            rng.usize(1..=4)
        } else {
            0
        };
        let cut = |_| Self {
            from: rng.usize(..read_length),
            fill: [0x00, 0xFF][rng.usize(..2)],
        };
        (0..count).map(cut).collect()
    }
}

/// A transfer as the driver saw it, which a cut makes different from what the chip sent.
#[derive(Clone, Debug)]
pub struct Call {
    pub written: Vec<u8>,
    pub read_length: usize,
    /// This is empty unless the transfer succeeded.
    pub read: Vec<u8>,
}

type Interruption = (usize, Box<dyn FnOnce()>);

#[derive(Clone)]
pub struct Wire {
    bus: sim::Bus,
    /// While this is set, every transfer succeeds, reaches no chip and reads as this byte.
    dead: Rc<Cell<Option<u8>>>,
    interruption: Rc<RefCell<Option<Interruption>>>,
    cuts: Rc<RefCell<VecDeque<Cut>>>,
    may_cuts_agree: Rc<Cell<bool>>,
    calls: Rc<RefCell<Vec<Call>>>,
}

impl Wire {
    pub fn new(bus: &sim::Bus) -> Self {
        Self {
            bus: bus.clone(),
            dead: Rc::default(),
            interruption: Rc::default(),
            cuts: Rc::default(),
            may_cuts_agree: Rc::default(),
            calls: Rc::default(),
        }
    }

    pub fn bus(&self) -> &sim::Bus {
        &self.bus
    }

    pub fn set_dead(&self, reads_as: Option<u8>) {
        self.dead.set(reads_as);
    }

    /// Makes a chip drop out after this many more bytes, where each STOP counts as one too.
    pub fn drop_out(&self, (dropout, bytes): (Dropout, usize), address: u8, chip: Device) {
        let bus = self.bus.clone();
        let interrupt = move || match dropout {
            Dropout::BrownOut => {
                chip.power(false);
                chip.power(true);
            }
            Dropout::PowerCut => chip.power(false),
            Dropout::LooseContact => {
                bus.disconnect(address);
                bus.reconnect(address);
            }
        };
        self.interruption
            .replace(Some((bytes, Box::new(interrupt))));
    }

    /// Calls off a dropout, and tells whether it was still to come.
    pub fn call_off(&self) -> bool {
        self.interruption.take().is_some()
    }

    /// Cuts the next reads of more than two bytes, one after another, in place of any earlier cuts.
    ///
    /// No driver can tell two wrong reads that agree from a healthy chip, so a cut is skipped if it
    /// would give the same bytes as the read before it.
    pub fn cut_reads(&self, cuts: &[Cut]) {
        self.cuts.replace(cuts.iter().copied().collect());
    }

    /// Stops skipping such cuts.
    pub fn allow_cuts_to_agree(&self) {
        self.may_cuts_agree.set(true);
    }

    /// The transfers that have been started since the last call.
    pub fn take_calls(&self) -> Vec<Call> {
        self.calls.take()
    }

    async fn carry(&self, address: u8, bytes: &[u8], buffer: &mut [u8]) -> Result<(), ErrorKind> {
        let previous = self.calls.borrow().last().map(|call| call.read.clone());
        self.calls.borrow_mut().push(Call {
            written: bytes.to_vec(),
            read_length: buffer.len(),
            read: vec![],
        });
        self.transfer(address, bytes, buffer).await?;
        let is_long = buffer.len() > 2;
        if let Some(cut) = is_long
            .then(|| self.cuts.borrow_mut().pop_front())
            .flatten()
        {
            let mut wrong = buffer.to_vec();
            wrong[cut.from..].fill(cut.fill);
            if self.may_cuts_agree.get() || previous.as_ref() != Some(&wrong) {
                buffer.copy_from_slice(&wrong);
            }
        }
        self.calls.borrow_mut().last_mut().unwrap().read = buffer.to_vec();
        Ok(())
    }

    /// The simulator's async transfer yields before each byte and after the last.
    async fn transfer(
        &self,
        address: u8,
        bytes: &[u8],
        buffer: &mut [u8],
    ) -> Result<(), ErrorKind> {
        if let Some(byte) = self.dead.get() {
            buffer.fill(byte);
            return Ok(());
        }
        let mut bus = Bus::Sim(self.bus.clone());
        let mut transfer = pin!(async {
            match (bytes.len(), buffer.len()) {
                (_, 0) => AsyncI2c::write(&mut bus, address, bytes).await,
                (0, _) => AsyncI2c::read(&mut bus, address, buffer).await,
                _ => AsyncI2c::write_read(&mut bus, address, bytes, buffer).await,
            }
        });
        poll_fn(|context| {
            let poll = transfer.as_mut().poll(context);
            match self.interruption.take() {
                Some((0, interrupt)) if poll.is_pending() => interrupt(),
                Some((bytes, interrupt)) => {
                    let left = bytes - usize::from(poll.is_pending());
                    self.interruption.replace(Some((left, interrupt)));
                }
                None => {}
            }
            poll
        })
        .await
    }
}

impl ErrorType for Wire {
    type Error = ErrorKind;
}

impl AsyncI2c for Wire {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        match operations {
            [Operation::Write(bytes)] => self.carry(address, bytes, &mut []).await,
            [Operation::Read(buffer)] => self.carry(address, &[], buffer).await,
            [Operation::Write(bytes), Operation::Read(buffer)] => {
                self.carry(address, bytes, buffer).await
            }
            _ => panic!("the drivers make no other transfer"),
        }
    }
}

impl I2c for Wire {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        block_on(AsyncI2c::transaction(self, address, operations))
    }
}
