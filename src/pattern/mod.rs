//! Fault codes, heartbeats, fades and other sequences that a chip cannot make by itself.
//!
//! A [`Pattern`] is a list of lights and how long each lasts. Your main loop plays it:
//!
//! - To show it for as long as a state lasts, draw it with
//!   [`Scene::repeat`](crate::blinker::Scene::repeat).
//! - To start it when something happens, put it in a [`Player`], and draw that with
//!   [`Scene::play`](crate::blinker::Scene::play).
//! - To play it on a digit, a buzzer or a GPIO, ask for its light with [`Pattern::at`].
//!
//! For a single LED, a player without a scene gives the smallest code:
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

mod cue;
mod fade;
mod part_step;
mod player;
mod position;
mod sampler;
mod sequence;
mod showing;
mod slope;
mod step;

pub use cue::Cue;
pub use player::Player;
pub(crate) use sampler::{Sample, Sampler};
pub use sequence::Pattern;
pub(crate) use showing::Showing;
pub use step::Step;

#[doc(no_inline)]
pub use crate::Millis;
