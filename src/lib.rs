//! `no_std` drivers, on `embedded-hal` 1.0, for ten I²C LED blinkers and the SAA1064 display
//! driver. Nothing here has run on real silicon yet.
//!
//! Pick your chip's module: [`pca9550`], [`pca9551`], [`pca9552`], [`pca9553`], [`pca9530`],
//! [`pca9531`], [`pca9532`], [`pca9533`], [`lp3943`], [`lp3944`] or [`saa1064`]. Give its driver
//! your HAL's I²C bus, and say what the LEDs should do. A driver owns its bus, so if several chips
//! share one, give each driver a handle from the crate `embedded-hal-bus`:
//!
//! ```
//! use core::cell::RefCell;
//! use embedded_hal::i2c::I2c;
//! use embedded_hal_bus::i2c::RefCellDevice;
//! use i2c_leds::pca9552::{self, Led, Pca9552};
//! use i2c_leds::saa1064::{self, Frame, Saa1064};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(bus: &RefCell<I2C>) -> Result<(), Error<I2C::Error>> {
//!     let mut leds = Pca9552::new(RefCellDevice::new(bus), pca9552::Address::new(0x60)?);
//!     let mut display = Saa1064::new(RefCellDevice::new(bus), saa1064::Address::new(0x38)?);
//!     leds.on(Led::Led0 | Led::Led1)?;
//!     leds.blink(Led::Led4, Period::from_millis(1000), Duty::from_percent(50))?;
//!     display.show(Frame::integer(42)?)
//! }
//! ```
//!
//! # Errors
//!
//! A call that uses the bus returns an [`Error`], which is usually one of two kinds:
//!
//! - [`Error::Bus`] holds your HAL's error. The driver keeps your request, and retries it with its
//!   next write or [`flush`](Blinker::flush). So a main loop can log the error and go on.
//! - [`Error::Refused`] holds a [`Refusal`], which says why the chip cannot do what you asked. A
//!   third blink rate is an example. Nothing has changed and the request is dropped, so ask for
//!   something else.
//!
//! A call that does not use the bus, such as `Address::new`, returns the [`Refusal`] by itself. `?`
//! converts that to an [`Error`].
//!
//! # Where to find what
//!
//! | To | Use |
//! |---|---|
//! | Switch, blink or dim LEDs | [`on`](Blinker::on), [`off`](Blinker::off), [`toggle`](Blinker::toggle), [`blink`](Blinker::blink), [`dim`](Blinker::dim), or [`set_lights`](Blinker::set_lights) for many at once |
//! | Set an LED from a `bool`, or one that lights when its pin is high | [`set`](Blinker::set) with [`Light::on_if`] or [`Light::inverted`] |
//! | Get an LED from its number | [`Led::new`](pca9552::Led::new) |
//! | Show text or a number | [`show`](saa1064::Saa1064::show) a [`Frame`](saa1064::Frame), or a [`Row`](saa1064::Row) on several chips |
//! | Put a text, an address or a wiring in a `const` | [`checked!`] |
//! | Repair a chip after a power cut | [`recover`](Blinker::recover), or [`Watched`] to have that done for you |
//! | Switch power or a reset line with a spare pin | [`with_outputs`](Blinker::with_outputs) and [`set_pins`](Blinker::set_pins) |
//! | Read a button | [`with_inputs`](Blinker::with_inputs) and [`read_inputs`](Blinker::read_inputs) |
//! | Give a pin to another driver | [`Pin`](blinker::Pin), [`Pin::chip_select`](blinker::Pin::chip_select), [`PwmLed`](blinker::PwmLed) |
//! | Keep the LEDs as they are through a restart | [`adopt`](Blinker::adopt), or [`Watched::adopting`] |
//! | Sleep, and wake again | [`Watched::set_interval`] and [`Watched::request_check`] |
//! | Run a whole panel from a main loop | [`animate`](Blinker::animate), which shows a [`Scene`](blinker::Scene) |
//! | Play fault codes, heartbeats and fades | The [`pattern`] module |
//! | Mix a colour | [`set_levels`](Blinker::set_levels), or [`mix`](blinker::Scene::mix) in a scene |
//! | Keep a backlight apart from the other LEDs | [`reserve_channel`](blinker::Scene::reserve_channel) in a scene |
//! | Program the PWM channels yourself | [`Bank`](blinker::Bank) |
//! | Scroll a longer text | [`scroll`](saa1064::Font::scroll) |
//! | Describe a display that is wired differently | [`Wiring`](saa1064::Wiring) |
//!
//! # Promises
//!
//! The drivers assume three things of your HAL. `docs/hals.md` says which HALs need a cure, and how
//! to test yours.
//!
//! - A transfer that returns `Ok` has reached the chip, and is over.
//! - A transfer that gets a NACK returns an error.
//! - Every transfer returns.
//!
//! On such a HAL, they promise this:
//!
//! 1. **A request means the same on every chip.** A [`Duty`] is the fraction of the time that the
//!    LED is lit, and a [`Period`] is rounded to the nearest one that the chip can make.
//! 2. **An LED that a call does not name never changes**, not even between two bytes. These are the
//!    exceptions:
//!    - The first write after `new` turns every other LED off, unless you adopt the chip first.
//!    - `reset` turns every LED off.
//!    - `set_timer` and `set_channel` change every LED that uses the channel.
//!    - After a bus error, an LED stays on its old channel until its request has been retried.
//!      Meanwhile it follows any new setting of that channel.
//! 3. **A [`Refusal`] changes nothing**, in the driver or on the bus.
//! 4. **The driver sends only the registers that changed, by a fixed rule.** It writes them in
//!    ascending order. If one or two unchanged registers lie between them, it writes those too, and
//!    after a longer gap it starts a new transfer. It sets auto-increment only for more than one
//!    data byte. So mock tests can rely on the bytes of every call except `animate`, `set_levels`
//!    and `set_lights`. Their choice of channels may change in a later release, and so may the
//!    transfers with which [`Watched`] or a driver with GPIOs checks its chip.
//! 5. **The driver assumes nothing about the chip's state.** The first write after `new` sends
//!    every register, unless the driver has read them first, for `adopt` or for its GPIOs.
//! 6. **A request is not lost after a bus error or a dropped future.** The next write or `flush`
//!    retries it. These are the exceptions:
//!    - If the HAL hides a NACK, the driver takes that write as delivered.
//!    - A chip that has lost power needs `recover` or [`Watched`], since the driver cannot know.
//!    - Adopting a chip drops any request for an LED that is still unsent.
//!    - A request to pull a GPIO or a [chip select](blinker::Pin::chip_select) low is dropped.
//! 7. **No argument can cause a panic**, and there is no allocation, `unsafe` or float arithmetic.
//!    On a Cortex-M0, the blocking API links no division or 64-bit routine unless you use
//!    formatting. That is not checked for the async API.
//! 8. **The driver calls only `write`, `write_read` and `read`**, because HALs disagree about
//!    `transaction`. Its buffers are never empty. They are always in RAM, because some HALs cannot
//!    send from flash memory.
//! 9. **A pin that you declare as a [GPIO](Blinker#gpios) moves only when you ask**, or when the
//!    chip loses power. LED calls skip it, an output keeps its level through a restart, and neither
//!    a retry nor a repair pulls one low. There are two limits, because a write carries the pins
//!    beside an LED. Until the next check, an LED's write can repeat a level that the chip has
//!    lost, and noise in a write can move those pins.
//!
//! # Features
//!
//! None is on by default, and each only adds.
//!
//! | Feature | Adds |
//! |---|---|
//! | `async` | An async version of each driver, on `embedded-hal-async`, such as `Pca9552Async` |
//! | `critical-section` | Pins that [share](blinker::Shared) a driver with interrupts |
//! | `defmt` | `defmt::Format` on the drivers, values and errors. It needs `defmt` 1, or 0.3.100 and later |
//! | `sim` | The module `sim`: simulated chips for testing firmware. It needs `std` |

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "sim")]
extern crate std;

mod address;
pub mod blinker;
mod bus_state;
mod checked;
mod chips;
mod divide;
mod error;
#[cfg(feature = "defmt")]
mod flags;
mod light;
pub mod pattern;
pub mod saa1064;
mod shadow;
#[cfg(feature = "sim")]
pub mod sim;
mod watched;

pub use address::Address;
#[cfg(doc)]
use blinker::Blinker;
pub use chips::*;
pub use error::{Error, Refusal};
pub use light::{Brightness, Duty, Light, Millis, Period};
pub use watched::{Pass, Watched};

/// Runs the examples in the manual as tests.
#[cfg(all(doctest, feature = "async", feature = "sim"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/architecture.md")]
#[doc = include_str!("../docs/bring-up.md")]
#[doc = include_str!("../docs/faults.md")]
#[doc = include_str!("../docs/gpio.md")]
#[doc = include_str!("../docs/hals.md")]
#[doc = include_str!("../docs/panels.md")]
#[doc = include_str!("../docs/recipes.md")]
#[doc = include_str!("../docs/testing.md")]
struct Manual;
