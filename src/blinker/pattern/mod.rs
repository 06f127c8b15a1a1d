//! Light sequences that the chips cannot make by themselves, played from a main loop.
//!
//! A chip cannot blink slower than 1.6 to 6.7 s, at a third rate, or in sequences. A [`Pattern`]
//! describes any of these, and a [`Player`] says which [`Light`](crate::Light) to set now and when
//! to ask again. Neither knows a bus, so they serve the blocking and the async drivers alike.
//! Setting the same light again sends nothing, so polling early costs no traffic.
//!
//! Here a blink that the chip refuses falls back to a pattern, which needs no channel:
//!
//! ```
//! use i2c_leds::blinker::pattern::{Pattern, Player};
//! use i2c_leds::pca9552::{Led, Pca9552};
//! use i2c_leds::{Duty, Error, Period, Refusal};
//!
//! # fn example<I2C: embedded_hal::i2c::I2c>(mut leds: Pca9552<I2C>, now_ms: fn() -> u32)
//! # -> Result<(), Error<I2C::Error>> {
//! let (period, duty) = (Period::from_millis(400), Duty::from_percent(50));
//! let mut fallback = match leds.blink(Led::Led2, period, duty) {
//!     Ok(()) => None,
//!     Err(Error::Refused(Refusal::NoFreeChannel | Refusal::PeriodOutOfRange(_))) => {
//!         Some(Player::repeat(Pattern::blink(period, duty)))
//!     }
//!     Err(error) => return Err(error),
//! };
//! loop {
//!     if let Some(player) = &mut fallback {
//!         leds.set(Led::Led2, player.poll(now_ms()).light)?;
//!     }
//!     // ... the rest of the main loop
//! }
//! # }
//! ```

mod player;
mod sequence;
mod step;

pub use player::{Cue, Player};
pub use sequence::Pattern;
pub use step::Step;

pub use crate::light::Millis;
