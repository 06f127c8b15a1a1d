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
/// It takes any driver of this crate, blocking or async. Call `animate` for a blinker, `show` or
/// `update` for a display, or `check` for either, each time round your main loop. Such a call is a
/// *pass*. It returns a [`Pass`] rather than a `Result`, so that a dead chip stops neither the loop
/// nor the other chips.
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
/// A *check* reads the chip, and rewrites what was lost. A pass makes one:
///
/// - once every interval, so a power cut that no transfer noticed is repaired within that time;
/// - on the first pass, and after any transfer that failed or whose future was dropped, whichever
///   call made it. So the first pass that succeeds after a failure leaves the chip right.
///
/// A real bus can report success for bytes that no chip sent, so a check reads again before it
/// believes such bytes. Between checks, a picture that stays the same causes no bus traffic.
///
/// To use spare pins as GPIOs, put a watched blinker in a [`Shared`](crate::blinker::Shared) cell,
/// and add [`adopting`](Self::adopting) so that they keep their levels through a restart.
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

impl<D> Watched<D> {
    /// Watches a driver's chip, with a check once every `interval`. This does not use the bus.
    ///
    /// With an interval of zero, every pass makes a check and waits 1 ms. With [`Millis::MAX`],
    /// only the first pass and those after a failure make one.
    pub const fn new(driver: D, interval: Millis) -> Self {
        Self {
            driver,
            schedule: Schedule::new(interval),
            blinker: BlinkerWatch::NEW,
            display: DisplayWatch::NEW,
        }
    }

    /// The driver, to ask what it shows.
    pub const fn driver(&self) -> &D {
        &self.driver
    }

    /// The driver, for any of its own calls. What they set is kept and repaired like the rest. If
    /// one fails, make a pass soon, since only a pass checks the chip.
    ///
    /// **This is the bare driver, which does not adopt by itself.** With
    /// [`adopting`](Self::adopting), use [`adopted_driver`](Self::adopted_driver) instead. A write
    /// before the chip has been adopted releases every other pin, and so does `read_pin`.
    pub const fn driver_mut(&mut self) -> &mut D {
        self.blinker.evidence = Evidence::NONE;
        &mut self.driver
    }

    /// Gives the driver back.
    pub fn into_driver(self) -> D {
        self.driver
    }
}
