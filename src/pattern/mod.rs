//! Light sequences that the chips cannot make by themselves, played from a main loop.
//!
//! A [`Pattern`] describes a heartbeat, a fade, an error code or steps of your own. Draw it in a
//! [`Scene`](crate::blinker::Scene), which finds it a channel where it needs one and tells when to call
//! again. For a single LED, a [`Player`] alone takes less flash: it says which
//! [`Light`](crate::Light) to set now, and when to ask again.
//!
//! ```
//! use i2c_leds::pattern::{Pattern, Player};
//! use i2c_leds::pca9552::{Led, Pca9552};
//!
//! # fn example<I2C: embedded_hal::i2c::I2c>(mut leds: Pca9552<I2C>, uptime_ms: fn() -> u64)
//! # -> Result<(), i2c_leds::Error<I2C::Error>> {
//! let mut heartbeat = Player::repeat(Pattern::HEARTBEAT);
//! loop {
//!     // The same light again sends nothing, so polling early costs no traffic.
//!     leds.set(Led::Led2, heartbeat.poll(uptime_ms() as u32).light)?;
//!     // ... the rest of the main loop
//! }
//! # }
//! ```

mod clock;
mod cue;
mod place;
mod player;
mod sequence;
mod slope;
mod step;

pub(crate) use clock::{Clock, Moment};
pub use cue::Cue;
pub use player::Player;
pub(crate) use player::Showing;
pub use sequence::Pattern;
pub use step::Step;

#[doc(no_inline)]
pub use crate::Millis;
