//! The async driver. The bank makes every decision, and `transfers_async.rs` uses the bus.

use core::fmt;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal_async::i2c::I2c;

#[cfg(doc)]
use super::Blinker;
use super::bank::Doubt;
use super::chip::led_bits;
use super::transfers_async::send;
use super::{Bank, Chip, Oscillator, Resettable, Scene};
use crate::{Duty, Error, Light, Millis, Period, Refusal};

/// The async driver for any of the ten LED chips. It has the same calls, errors and bytes as
/// [`Blinker`], on `embedded-hal-async`. It needs the `async` feature.
///
/// # Cancellation
///
/// You may drop a future at any await, after any byte. The driver treats that as a bus error: it
/// keeps the request, and the next write or [`flush`](Self::flush) retries it. A future that was
/// never polled has made no request.
///
/// Your HAL must allow that too. Most are left in mid-transfer, so reset the controller before the
/// next transfer. On `embassy-nrf` 0.11, never drop a future, because its DMA goes on using the
/// freed buffer. `docs/hals.md` has the details.
pub struct BlinkerAsync<C, I2C> {
    pub(super) i2c: I2C,
    pub(crate) bank: Bank<C>,
}

/// # Create a driver
impl<C: Chip, I2C> BlinkerAsync<C, I2C> {
    /// Makes a driver, without using the bus. See [`Blinker::new`].
    pub fn new(i2c: I2C, address: C::Address) -> Self {
        Self {
            i2c,
            bank: Bank::new(address.into(), C::OSCILLATOR),
        }
    }

    /// Uses a measured oscillator frequency. See [`Blinker::with_oscillator`].
    #[must_use]
    pub fn with_oscillator(mut self, oscillator: Oscillator) -> Self {
        self.bank.state.oscillator = oscillator;
        self
    }

    /// Declares pins as inputs, which LED calls then skip. See [`Blinker::with_inputs`].
    #[must_use]
    pub fn with_inputs(mut self, pins: impl Into<C::Leds>) -> Self {
        self.bank
            .state
            .declare_inputs(C::MAP.encoding, led_bits::<C>(pins));
        self
    }

    /// Declares pins as outputs, which LED calls then skip. Move them with
    /// [`set_pins`](Self::set_pins). See [`Blinker::with_outputs`].
    #[must_use]
    pub fn with_outputs(mut self, pins: impl Into<C::Leds>) -> Self {
        self.bank
            .state
            .declare_outputs(C::MAP.encoding, led_bits::<C>(pins));
        self
    }
}

/// # Switch, blink and dim LEDs
impl<C: Chip, I2C: I2c> BlinkerAsync<C, I2C> {
    /// Turns LEDs on. See [`Blinker::on`].
    pub async fn on(&mut self, leds: impl Into<C::Leds>) -> Result<(), Error<I2C::Error>> {
        self.bank.on(leds);
        self.send().await
    }

    /// Turns LEDs off. See [`Blinker::off`].
    pub async fn off(&mut self, leds: impl Into<C::Leds>) -> Result<(), Error<I2C::Error>> {
        self.bank.off(leds);
        self.send().await
    }

    /// Turns each LED on if it is off, and off otherwise. See [`Blinker::toggle`].
    pub async fn toggle(&mut self, leds: impl Into<C::Leds>) -> Result<(), Error<I2C::Error>> {
        self.bank.toggle(leds);
        self.send().await
    }

    /// Blinks LEDs. See [`Blinker::blink`].
    pub async fn blink(
        &mut self,
        leds: impl Into<C::Leds>,
        period: Period,
        duty: Duty,
    ) -> Result<(), Error<I2C::Error>> {
        self.bank.blink(leds, period, duty)?;
        self.send().await
    }

    /// Dims LEDs. See [`Blinker::dim`].
    pub async fn dim(
        &mut self,
        leds: impl Into<C::Leds>,
        duty: Duty,
    ) -> Result<(), Error<I2C::Error>> {
        self.bank.dim(leds, duty)?;
        self.send().await
    }

    /// Makes LEDs do what a [`Light`] says. See [`Blinker::set`].
    pub async fn set(
        &mut self,
        leds: impl Into<C::Leds>,
        light: Light,
    ) -> Result<(), Error<I2C::Error>> {
        self.bank.set(leds, light)?;
        self.send().await
    }
}

/// # Change many LEDs at once
impl<C: Chip, I2C: I2c> BlinkerAsync<C, I2C> {
    /// Makes several changes, all of them or none. See [`Blinker::update`].
    pub async fn update(
        &mut self,
        change: impl FnOnce(&mut Bank<C>) -> Result<(), Refusal>,
    ) -> Result<(), Error<I2C::Error>> {
        self.bank.update(change)?;
        self.send().await
    }

    /// Gives each LED its own light, exactly or not at all. See [`Blinker::set_lights`].
    pub async fn set_lights(
        &mut self,
        lights: &[(C::Led, Light)],
    ) -> Result<(), Error<I2C::Error>> {
        self.bank.set_lights(lights)?;
        self.send().await
    }

    /// Shows a set of brightnesses as closely as the chip can. See [`Blinker::set_levels`].
    pub async fn set_levels(&mut self, levels: &[(C::Led, Duty)]) -> Result<(), Error<I2C::Error>> {
        self.bank.set_levels(levels);
        self.send().await
    }

    /// Shows a whole panel, and returns how long you may sleep. See [`Blinker::animate`].
    pub async fn animate(
        &mut self,
        now_ms: u32,
        draw: impl FnOnce(&mut Scene<'_, C>),
    ) -> Result<Millis, Error<I2C::Error>> {
        let wait = Scene::show(&mut self.bank, now_ms, draw);
        self.send().await?;
        Ok(wait)
    }
}

/// # Set and read pins
impl<C: Chip, I2C: I2c> BlinkerAsync<C, I2C> {
    /// Pulls pins low, or releases them. If this fails or its future is dropped, a request to pull
    /// a GPIO low is dropped too. See [`Blinker::set_pins`].
    pub async fn set_pins(
        &mut self,
        pins: impl Into<C::Leds>,
        level: PinState,
    ) -> Result<(), Error<I2C::Error>> {
        let (pins, encoding) = (led_bits::<C>(pins), C::MAP.encoding);
        let mut read = self.bank.expect_read();
        self.bank.state.request_pins(encoding, pins, level);
        if self.bank.state.must_read() {
            self.read_back(&mut read, Doubt::Nothing).await?;
            self.bank.believe(&read);
        }
        let mut draft = self.bank.state.draft_pins(encoding, pins, level);
        send::<C, _>(&mut self.i2c, &mut draft).await?;
        self.bank.state = draft;
        Ok(())
    }

    /// Returns the outputs that are low. See [`Blinker::low_outputs`].
    pub async fn low_outputs(&mut self) -> Result<C::Leds, Error<I2C::Error>> {
        self.catch_up().await?;
        Ok(self.bank.low_outputs())
    }

    /// Returns the pins that are high. See [`Blinker::read_inputs`].
    pub async fn read_inputs(&mut self) -> Result<C::Leds, Error<I2C::Error>> {
        let mut levels = [0; 2];
        let marks = self.bank.state.bus.begin_transfer();
        // A `for` loop or a call of `read` would be stored in the future, which adds to the code
        // size.
        let mut register = 0;
        while register < Bank::<C>::INPUT_READS {
            let (command, answer) = Bank::<C>::input_read(register, &mut levels);
            self.i2c
                .write_read(self.bank.state.bus.address, &command, answer)
                .await
                .map_err(Error::Bus)?;
            register += 1;
        }
        self.bank.state.bus.marks = marks;
        Ok(Bank::<C>::inputs(levels))
    }

    /// Returns one pin's level, after turning it off if it is an LED. See [`Blinker::read_pin`].
    pub async fn read_pin(&mut self, led: C::Led) -> Result<PinState, Error<I2C::Error>> {
        if !self.bank.is_output(led) {
            self.off(led).await?;
        }
        let mut levels = [0];
        self.read(Bank::<C>::pin_read(led, &mut levels))
            .await
            .map_err(Error::Bus)?;
        Ok(Bank::<C>::pin(led, levels))
    }
}

/// # Recover from errors, power cuts and restarts
impl<C: Chip, I2C: I2c> BlinkerAsync<C, I2C> {
    /// Retries any request that a bus error left unsent. See [`Blinker::flush`].
    pub async fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
        self.send().await
    }

    /// Reads the chip back and rewrites what differs. See [`Blinker::recover`].
    pub async fn recover(&mut self) -> Result<bool, Error<I2C::Error>> {
        let differed = self.compare().await?;
        self.send().await?;
        Ok(differed)
    }

    /// Writes every register in one transfer. See [`Blinker::resend`].
    pub async fn resend(&mut self) -> Result<(), Error<I2C::Error>> {
        if self.bank.state.is_sure_of_a_low_output() {
            self.compare().await?;
        }
        self.bank.mark_all_unsent();
        self.send().await
    }

    /// Reads the chip's registers, and carries on from their values. See [`Blinker::adopt`].
    pub async fn adopt(&mut self) -> Result<(), Error<I2C::Error>> {
        let mut read = self.bank.expect_read();
        self.read_back(&mut read, Doubt::Nothing).await?;
        self.bank.adopt(&read);
        self.send().await
    }
}

/// # Reset the chip
impl<C: Resettable, I2C> BlinkerAsync<C, I2C> {
    /// Resets the chip through its RESET pin. See [`Blinker::reset`].
    ///
    /// This blocks for its 2 µs: a future dropped half way would leave the chip held in reset.
    pub fn reset<P: OutputPin>(
        &mut self,
        pin: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), P::Error> {
        self.bank.reset(pin, delay)
    }
}

/// # Inspect or release the driver
impl<C: Chip, I2C> BlinkerAsync<C, I2C> {
    /// Returns what an LED does. See [`Blinker::light`].
    pub fn light(&self, led: C::Led) -> Light {
        self.bank.light(led)
    }

    /// Returns the channels and selectors. See [`Blinker::bank`].
    pub fn bank(&self) -> &Bank<C> {
        &self.bank
    }

    /// Gives the bus back. See [`Blinker::release`].
    pub fn release(self) -> I2C {
        self.i2c
    }
}

/// Shows the address and the driver's copy of the registers. The bus need not be `Debug`.
impl<C: fmt::Debug, I2C> fmt::Debug for BlinkerAsync<C, I2C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BlinkerAsync")
            .field("bank", &self.bank)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl<C: defmt::Format, I2C> defmt::Format for BlinkerAsync<C, I2C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "BlinkerAsync {{ bank: {}, .. }}", self.bank);
    }
}
