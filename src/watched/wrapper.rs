//! The type `Watched`, and its calls that are the same for every driver.

#[cfg(doc)]
use super::Pass;
use super::display::DisplayWatch;
use super::evidence::Evidence;
use super::pass::Schedule;
use crate::Millis;

/// Wraps a driver, and repairs its chip after a power cut, a swapped card or a failed transfer.
///
/// It takes any driver of this crate, blocking or async. In each iteration of your main loop, make
/// one of these calls:
///
/// | Driver | Call |
/// |---|---|
/// | A blinker, with a scene | [`animate`](Self::animate) |
/// | A blinker, without a scene | [`check`](Self::check). Set the LEDs through [`driver_mut`](Self::driver_mut) |
/// | A display | [`show`](Self::show), [`update`](Self::update) or `check` |
///
/// Such a call is a *pass*. It returns a [`Pass`] rather than a `Result`, so that a dead chip stops
/// neither the loop nor the other chips. Each kind of driver has its own version of these calls, so
/// call them as methods: a path such as `Watched::animate` is ambiguous.
///
/// ```
/// use i2c_leds::pattern::Pattern;
/// use i2c_leds::pca9552::{Address, Led, Pca9552};
/// use i2c_leds::{Millis, Watched};
///
/// # fn example(i2c: impl embedded_hal::i2c::I2c, now_ms: fn() -> u32, sleep: fn(Millis)) {
/// let mut leds = Watched::new(Pca9552::new(i2c, Address::default()), Millis(1000));
/// loop {
///     let pass = leds.animate(now_ms(), |scene| scene.repeat(Led::Led0, Pattern::HEARTBEAT));
///     if let Some(error) = pass.error {
///         println!("the LEDs do not answer: {error}");
///     }
///     sleep(pass.wait);
/// }
/// # }
/// ```
///
/// # When the chip is checked
///
/// A *check* reads the chip, and rewrites whatever it has lost. A pass makes a check:
///
/// - once every interval, so that a power cut is repaired within that time even if no transfer
///   failed;
/// - if it is the first pass, or you have called [`request_check`](Self::request_check);
/// - if any transfer has failed since the last check, or its future was dropped, whichever call
///   made it. So the first pass that succeeds after a failure leaves the chip right.
///
/// Between checks, a pass uses the bus only if an LED or a digit changes.
///
/// A real bus can report success for bytes that no chip sent. So if a read is unexpected and looks
/// cut short, `Watched` believes it only when the next read agrees. With
/// [GPIOs](crate::blinker::Blinker#gpios), it doubts every unexpected read. If three reads bring no
/// agreement, the pass ends with [`Error::DeadBus`](crate::Error::DeadBus).
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("brownout", "retry", "heal"))]
pub struct Watched<D> {
    pub(super) driver: D,
    pub(super) schedule: Schedule,
    // `D` has no bounds that could choose between these, so each kind of driver ignores one.
    pub(super) evidence: Evidence,
    pub(super) display: DisplayWatch,
}

/// # Wrap any driver
impl<D> Watched<D> {
    /// Wraps a driver, and checks its chip once every `interval`. This does not use the bus.
    ///
    /// With an interval of zero, every pass makes a check, and its wait is 1 ms. With
    /// [`Millis::MAX`], only the first pass and those after a failure make a check.
    pub const fn new(driver: D, interval: Millis) -> Self {
        Self {
            driver,
            schedule: Schedule::new(interval),
            evidence: Evidence::NONE,
            display: DisplayWatch::NEW,
        }
    }

    /// Changes the interval between checks, which counts from the last check. Set [`Millis::MAX`]
    /// before a long sleep, so that no check wakes you. This does not use the bus.
    #[doc(alias = "sleep")]
    pub const fn set_interval(&mut self, interval: Millis) {
        self.schedule.interval = interval;
    }

    /// Makes the next pass check the chip, even if the clock has not moved. Call it after a sleep
    /// in which the chip may have lost power. This does not use the bus.
    #[doc(alias = "wake")]
    pub const fn request_check(&mut self) {
        self.schedule.is_check_requested = true;
    }

    /// Lends the driver, so that you can ask what it shows.
    pub const fn driver(&self) -> &D {
        &self.driver
    }

    /// Lends the driver, for any of its own calls. Whatever they set is checked and repaired too.
    /// If one of them fails, make a pass now instead of waiting for the next scheduled one, since
    /// only a pass checks the chip.
    ///
    /// A blinker's LED calls give [`NeedsRead`](crate::Error::NeedsRead) while the driver has to
    /// read the chip first. [`adopted_driver`](Self::adopted_driver) makes that read.
    pub const fn driver_mut(&mut self) -> &mut D {
        self.evidence = Evidence::NONE;
        &mut self.driver
    }

    /// Gives the driver back.
    pub fn into_driver(self) -> D {
        self.driver
    }
}
