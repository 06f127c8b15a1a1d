//! A simulated I²C bus and chips, for testing firmware by what its LEDs show.
//!
//! The models are written from the data sheets and share nothing with the drivers, so each checks
//! the other. They have not been compared with real silicon. This module needs the `sim` feature,
//! and `std`.
//!
//! Put chips on a [`Bus`], and give your firmware a clone of it. Run its main loop with
//! [`Bus::run_for`], or give its tasks a [`Delay`]. Then ask a [`Blinker`] for a [`Trace`] of an LED
//! or a [timeline](Blinker::timeline) of all of them, and a [`Display`] for its
//! [text](Display::text) or its [history](Display::history).
//!
//! The simulator keeps every transfer and every change of light. In a long run,
//! [`Bus::forget_history`] frees that memory.
//!
//! ```
//! use core::time::Duration;
//! use i2c_leds::pca9552::{Address, Led, Pca9552};
//! use i2c_leds::{Duty, Period, sim};
//!
//! let bus = sim::Bus::new();
//! let chip = bus.add_blinker(sim::Model::Pca9552, 0x60)?;
//! let mut leds = Pca9552::new(bus.clone(), Address::try_from(0x60)?);
//!
//! leds.blink(Led::Led4, Period::from_millis(1000), Duty::from_percent(25))?;
//!
//! let period = Duration::from_secs(1);
//! assert_eq!(chip.output(Led::Led4), sim::Output::Pulsed { period, lit_256ths: 64 });
//! assert_eq!(bus.take_traffic().bytes(), 10);
//! assert_eq!(bus.violations(), []);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bus;
mod chips;
mod observe;

pub use bus::{Bus, Delay, Rule, SetupError, Traffic, Transfer, Violation};
pub use chips::{Blinker, Display, Model, ResetPin};
pub use observe::{Level, Output, Picture, Trace};
