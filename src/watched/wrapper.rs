//! The type `Watched`, and its calls that are the same for every driver.

#[cfg(doc)]
use super::Pass;
use super::blinker::BlinkerWatch;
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
/// neither the loop nor the other chips.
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
/// - if it is the first pass;
/// - if any transfer has failed since the last check, or its future was dropped, whichever call
///   made it. So the first pass that succeeds after a failure leaves the chip right.
///
/// Between checks, a pass uses the bus only if an LED or a digit changes.
///
/// A real bus can report success for bytes that no chip sent. So if a read is unexpected and looks
/// cut short, `Watched` believes it only when the next read agrees. If three reads bring no
/// agreement, the pass ends with [`Error::DeadBus`](crate::Error::DeadBus).
///
/// # Spare pins
///
/// To use spare pins as GPIOs, put a watched blinker in a [`Shared`](crate::blinker::Shared) cell.
/// Add [`adopting`](Self::adopting), so that they keep their levels through a restart.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("brownout", "retry", "heal"))]
pub struct Watched<D> {
    pub(super) driver: D,
    pub(super) schedule: Schedule,
    // `D` has no bounds that could choose between these, so each kind of driver ignores one.
    pub(super) blinker: BlinkerWatch,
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
            blinker: BlinkerWatch::NEW,
            display: DisplayWatch::NEW,
        }
    }

    /// Lends the driver, so that you can ask what it shows.
    pub const fn driver(&self) -> &D {
        &self.driver
    }

    /// Lends the driver, for any of its own calls. Whatever they set is checked and repaired too.
    /// If one of them fails, make a pass now instead of waiting for the next scheduled one, since
    /// only a pass checks the chip.
    ///
    /// **This does not adopt the chip.** If you use [`adopting`](Self::adopting), call
    /// [`adopted_driver`](Self::adopted_driver) instead. Before the chip is adopted, any write
    /// releases every other pin, and so does `read_pin`.
    pub const fn driver_mut(&mut self) -> &mut D {
        self.blinker.evidence = Evidence::NONE;
        &mut self.driver
    }

    /// Gives the driver back.
    pub fn into_driver(self) -> D {
        self.driver
    }
}
