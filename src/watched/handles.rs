//! Lets pins borrow a watched blinker.

use core::cell::RefCell;

use embedded_hal::i2c::I2c;

use super::Watched;
use crate::blinker::handles::Sealed;
use crate::blinker::{Blinker, Chip, Shared};
use crate::{Error, Refusal};

impl<C, I2C> Sealed for RefCell<Watched<Blinker<C, I2C>>> {}

impl<C: Chip, I2C> Shared for RefCell<Watched<Blinker<C, I2C>>> {
    type Chip = C;
    type Bus = I2C;

    fn with<T, E>(
        &self,
        call: impl FnOnce(&mut Blinker<C, I2C>) -> Result<T, Error<E>>,
    ) -> Result<T, Error<E>>
    where
        I2C: I2c<Error = E>,
    {
        let mut watched = self.try_borrow_mut().map_err(|_| Refusal::Busy)?;
        let Watched {
            driver, evidence, ..
        } = &mut *watched;
        evidence.before_change(&driver.bank);
        call(driver)
    }
}
