//! The cells through which handles share a driver.

use core::cell::RefCell;

use embedded_hal::i2c::I2c;

use crate::blinker::{Blinker, Chip};
use crate::{Error, Refusal};

/// A cell that holds a driver, so that several [`Pin`](super::Pin)s and [`PwmLed`](super::PwmLed)s
/// can borrow it. The driver `D` is a [`Blinker`], or a [`Watched`](crate::Watched) one. The trait
/// is sealed.
///
/// - Use `RefCell<D>` if all the pins are used from one task or main loop.
/// - Use `critical_section::Mutex<RefCell<D>>`, with the `critical-section` feature, if interrupts
///   or other threads use them too. **Interrupts stay masked for the whole transfer**, so the bus
///   must work without them. At 100 kHz it takes about 0.3 ms to set a pin and 0.4 ms to read one.
///   The first read takes 1.4 ms or more, because it also writes or adopts every register.
///
/// A pin borrows the driver only during a call, so you can still use the driver's own calls through
/// the cell. If the cell is already borrowed, the pin's call is refused with [`Refusal::Busy`].
pub trait Shared: Sealed {
    /// The chip that the driver is for.
    type Chip: Chip;
    /// The bus that the driver owns.
    type Bus;

    /// Lends the driver for one call, which may change the bank once, and may take that back.
    #[doc(hidden)]
    fn with<T, E>(
        &self,
        call: impl FnOnce(&mut Blinker<Self::Chip, Self::Bus>) -> Result<T, Error<E>>,
    ) -> Result<T, Error<E>>
    where
        Self::Bus: I2c<Error = E>;
}

pub trait Sealed {}

impl<C, I2C> Sealed for RefCell<Blinker<C, I2C>> {}

impl<C: Chip, I2C> Shared for RefCell<Blinker<C, I2C>> {
    type Chip = C;
    type Bus = I2C;

    fn with<T, E>(
        &self,
        call: impl FnOnce(&mut Blinker<C, I2C>) -> Result<T, Error<E>>,
    ) -> Result<T, Error<E>>
    where
        I2C: I2c<Error = E>,
    {
        call(&mut *self.try_borrow_mut().map_err(|_| Refusal::Busy)?)
    }
}

#[cfg(feature = "critical-section")]
impl<S: Sealed> Sealed for critical_section::Mutex<S> {}

#[cfg(feature = "critical-section")]
impl<C: Chip, I2C, D> Shared for critical_section::Mutex<RefCell<D>>
where
    RefCell<D>: Shared<Chip = C, Bus = I2C>,
{
    type Chip = C;
    type Bus = I2C;

    fn with<T, E>(
        &self,
        call: impl FnOnce(&mut Blinker<C, I2C>) -> Result<T, Error<E>>,
    ) -> Result<T, Error<E>>
    where
        I2C: I2c<Error = E>,
    {
        critical_section::with(|token| self.borrow(token).with(call))
    }
}
