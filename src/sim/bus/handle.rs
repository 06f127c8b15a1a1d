//! The bus as a test sees it: its chips, its clock and its log.

use core::fmt;
use core::time::Duration;
use std::vec::Vec;

use super::device::{Device, Shared, lock};
use super::log::Log;
use super::report::{Traffic, Violation};
use super::state::State;

/// A simulated I²C bus. Clones are handles to the same bus: give one to each driver, and keep one
/// to inspect it.
///
/// It implements the blocking `I2c` trait, and with the `async` feature the async one too. An
/// async transfer yields before each byte and after the last, so its future can be dropped at
/// any of them.
///
/// An address with no chip gets `ErrorKind::NoAcknowledge`, and so does one whose chip is
/// unpowered, held in reset or disconnected. A chip that drops out like that in mid-transfer stays
/// out until it is next addressed. A write then fails. But a read succeeds with 0xFF for the
/// remaining bytes, as on a real bus, because the master is the one that acknowledges those.
#[derive(Clone, Debug, Default)]
pub struct Bus(pub(crate) Shared<State>);

impl Bus {
    /// A bus with no chips, at time zero.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn attach(&self, address: u8, device: Shared<dyn Device>) -> Result<(), SetupError> {
        let mut state = lock(&self.0);
        if address > 0x7F {
            return Err(SetupError::EightBitAddress(address));
        }
        if state.devices.contains_key(&address) {
            return Err(SetupError::AddressTaken(address));
        }
        state.scatter(address, &device);
        state.devices.insert(address, device);
        Ok(())
    }

    /// Gives each blinker, including those added later, its own phase and an oscillator up to
    /// 15 % fast or slow, as real ones have. The same seed and address give the same chip.
    ///
    /// Without this call every oscillator is exact, and every chip counts from time zero.
    pub fn scatter(&self, seed: u64) {
        let mut state = lock(&self.0);
        state.seed = Some(seed);
        for (&address, device) in &state.devices {
            state.scatter(address, device);
        }
    }

    /// The simulated time. Only [`run_for`](Self::run_for), [`advance`](Self::advance) and a
    /// [`Delay`](super::Delay) move it.
    pub fn now(&self) -> Duration {
        lock(&self.0).now
    }

    /// The simulated time as a board's millisecond clock gives it. It wraps after 49 days.
    pub fn now_ms(&self) -> u32 {
        self.now().as_millis() as u32
    }

    /// Runs a main loop for this much simulated time, and returns the number of iterations.
    ///
    /// `iteration` gets [`now_ms`](Self::now_ms) and returns how long to sleep. The loop sleeps at
    /// least 1 ms, and never past the end. It runs no iteration at the end itself. A second call
    /// starts with an iteration at once, as if an event had woken the loop.
    ///
    /// ```
    /// use core::time::Duration;
    /// use i2c_leds::pattern::Pattern;
    /// use i2c_leds::pca9552::{Address, Led, Pca9552};
    /// use i2c_leds::sim;
    ///
    /// let bus = sim::Bus::new();
    /// let chip = bus.add_blinker(sim::Model::Pca9552, 0x60)?;
    /// let mut leds = Pca9552::new(bus.clone(), Address::default());
    ///
    /// bus.run_for(Duration::from_secs(3), |now_ms| {
    ///     leds.animate(now_ms, |scene| scene.repeat(Led::Led0, Pattern::HEARTBEAT)).unwrap()
    /// });
    /// assert_eq!(chip.trace(Led::Led0, Duration::ZERO..bus.now()).flashes().len(), 6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run_for<W: Into<Duration>>(
        &self,
        time: Duration,
        mut iteration: impl FnMut(u32) -> W,
    ) -> usize {
        let end = self.now().saturating_add(time);
        let mut iterations = 0;
        while self.now() < end {
            let wait = iteration(self.now_ms())
                .into()
                .max(Duration::from_millis(1));
            // The iteration itself may have taken time, with a blocking delay.
            self.advance(wait.min(end.saturating_sub(self.now())));
            iterations += 1;
        }
        iterations
    }

    /// Lets simulated time pass.
    pub fn advance(&self, time: Duration) {
        let mut state = lock(&self.0);
        state.now = state.now.saturating_add(time);
    }

    /// The transfers since the last call.
    pub fn take_traffic(&self) -> Traffic {
        let mut state = lock(&self.0);
        let devices = state.devices.iter();
        Traffic {
            register_maps: devices
                .map(|(&address, device)| (address, lock(device).register_map()))
                .collect(),
            transfers: core::mem::take(&mut state.log).unpack(),
        }
    }

    /// Frees the memory of a long run: it drops the logged transfers, and each chip's record of
    /// what it has shown so far. Traces, histories and lists of changes can then start no earlier
    /// than now.
    pub fn forget_history(&self) {
        let mut state = lock(&self.0);
        state.log = Log::default();
        for device in state.devices.values() {
            lock(device).forget_before(state.now);
        }
    }

    /// All that has been done on this bus although a data sheet forbids it.
    pub fn violations(&self) -> Vec<Violation> {
        lock(&self.0).violations.clone()
    }
}

/// Why a chip could not be added to a [`Bus`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SetupError {
    /// This address is above 0x7F.
    EightBitAddress(u8),
    /// Another chip has this address.
    AddressTaken(u8),
    /// A display's segment order does not name each of the bits 0 to 7 once.
    InvalidSegmentOrder {
        /// The lowest bit that it leaves out.
        missing: u8,
    },
    /// A display's digit order does not name each of the digits 1 to 4 once.
    InvalidDigitOrder {
        /// The lowest digit that it leaves out.
        missing: u8,
    },
}

impl fmt::Display for SetupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EightBitAddress(address) => {
                write!(
                    f,
                    "{address:#04X} is an 8-bit address; its 7-bit form is {:#04X}",
                    address / 2
                )
            }
            Self::AddressTaken(address) => {
                write!(f, "the bus already has a chip at {address:#04X}")
            }
            Self::InvalidSegmentOrder { missing } => {
                write!(
                    f,
                    "the segment order must name bits 0 to 7 once each, and lacks {missing}"
                )
            }
            Self::InvalidDigitOrder { missing } => {
                write!(
                    f,
                    "the digit order must name digits 1 to 4 once each, and lacks {missing}"
                )
            }
        }
    }
}

impl core::error::Error for SetupError {}
