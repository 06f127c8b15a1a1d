//! Small handles that borrow a driver, for code that takes `embedded-hal`'s pin traits.

mod pin;
mod pwm_led;
mod shared;

pub use pin::Pin;
pub use pwm_led::PwmLed;
pub(crate) use shared::Sealed;
pub use shared::Shared;
