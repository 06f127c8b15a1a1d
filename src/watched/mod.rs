//! Drivers that repair their chip by themselves.

mod blinker;
mod display;
mod watch;

use crate::Millis;
pub use watch::Pass;
use watch::Watch;

/// Wraps a driver, and repairs its chip after a power cut, a swapped card or a failed transfer.
///
/// It takes any driver of this crate, blocking or async. Call `animate` for a blinker, `show` for a
/// display, or `check` for either, each time round your main loop. Such a call is a *pass*. It
/// returns a [`Pass`] rather than a `Result`, so that a dead chip stops neither the loop nor the
/// other chips.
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
/// A *check* does what the driver's `recover` does: it reads the chip, and rewrites what was lost.
///
/// - A pass makes a check once every interval. So a power cut that no transfer noticed is repaired
///   within the interval.
/// - It also makes one on the first pass, and after any call that failed or whose future was
///   dropped. So the first pass that succeeds after a failure leaves the chip right.
/// - Between checks, a picture that stays the same causes no bus traffic.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Watched<D> {
    driver: D,
    watch: Watch,
}

impl<D> Watched<D> {
    /// Watches a driver's chip, with a check once every `interval`. This does not use the bus.
    ///
    /// With an interval of zero, every pass makes a check and waits 1 ms. With [`Millis::MAX`],
    /// only the first pass and those after a failure make one.
    pub const fn new(driver: D, interval: Millis) -> Self {
        Self {
            driver,
            watch: Watch::new(interval),
        }
    }

    /// The driver, to ask what it shows.
    pub const fn driver(&self) -> &D {
        &self.driver
    }

    /// The driver, for any of its own calls. What they set is kept and repaired like the rest.
    pub const fn driver_mut(&mut self) -> &mut D {
        // The caller may write anything, and fail half way.
        self.watch.telltales = 0;
        &mut self.driver
    }

    /// Gives the driver back.
    pub fn into_driver(self) -> D {
        self.driver
    }
}
