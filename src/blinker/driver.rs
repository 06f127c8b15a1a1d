//! The blocking driver. The bank makes every decision, and `transfers.rs` uses the bus.

use core::fmt;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::i2c::I2c;

use super::bank::Doubt;
use super::chip::led_bits;
use super::transfers::send;
use super::{Bank, Chip, Oscillator, Resettable, Scene};
use crate::error::Failure;
use crate::{Duty, Error, Light, Millis, Period, Refusal};

/// The blocking driver for any of the ten LED chips. Each chip's module has an alias for it, such
/// as [`Pca9552`](crate::pca9552::Pca9552).
///
/// The calls that change LEDs take one `Led` or a set of `Leds`, and leave every other LED alone.
/// The exception is the first write, which turns the other LEDs off unless you
/// [`adopt`](Self::adopt) the chip first.
///
/// To use an LED by its number, convert the number with `Led::new`, which refuses one that the chip
/// lacks:
///
/// ```
/// use i2c_leds::pca9552::{Led, Pca9552};
///
/// # fn example<I2C: embedded_hal::i2c::I2c>(mut leds: Pca9552<I2C>, bay: usize)
/// # -> Result<(), i2c_leds::Error<I2C::Error>> {
/// leds.on(Led::new(bay)?)?;
/// # Ok(()) }
/// ```
///
/// If you write `leds.on(3)`, the compiler's error may name another chip's type, such as
/// `lp3943::Leds` for a PCA9552. It is the same type, because chips with the same number of LEDs
/// share it.
///
/// # PWM channels
///
/// A chip has two PWM channels, so it can show two different blinks or dimmed levels at a time, on
/// any number of LEDs. A duty cycle of 0 or 100 % is simply off or on, and needs no channel. For
/// any other request, the driver takes the first of these that exists, and channel 0 if both would
/// do:
///
/// 1. a channel that already has that period and duty cycle, preferring one that is in use;
/// 2. a channel that only the named LEDs use;
/// 3. an idle channel.
///
/// If there is none, the call returns [`Refusal::NoFreeChannel`]. [`animate`](Self::animate) never
/// does, because it can blink further LEDs in software.
///
/// # GPIOs
///
/// Declare the pins that are not LEDs with [`with_inputs`](Self::with_inputs) and
/// [`with_outputs`](Self::with_outputs). Those *GPIOs* follow three rules:
///
/// 1. **An LED call acts as if it had not named them**, so `Leds::all()` is safe. Only
///    [`set_pins`](Self::set_pins), a [`Pin`](super::Pin) and [`reset`](Self::reset) move them.
/// 2. **The driver reads its outputs before it writes, whenever it cannot be sure of them.** That is
///    at the start, after a transfer has failed while an output is low, and when `set_pins` changes
///    a pin while another output is low. `set_pins`, [`low_outputs`](Self::low_outputs),
///    [`recover`](Self::recover), [`adopt`](Self::adopt), the handles and
///    [`Watched`](crate::Watched) make that read by themselves. Any other call that has something
///    to write keeps its request, and returns [`Error::NeedsRead`].
/// 3. **Neither a retry nor a repair pulls an output low.** An output that the chip has lost stays
///    released until you pull it low again.
///
/// `docs/gpio.md` shows a main loop, and has the limits of these rules.
///
/// # Errors
///
/// After [`Error::Refused`], nothing has changed and the request is dropped. Every call that uses
/// the bus can also return [`Error::Bus`]. The driver then keeps your request, and the next write
/// or [`flush`](Self::flush) retries it.
pub struct Blinker<C, I2C> {
    pub(super) i2c: I2C,
    pub(crate) bank: Bank<C>,
}

/// # Create a driver
impl<C: Chip, I2C> Blinker<C, I2C> {
    /// Makes a driver with every LED off. This does not use the bus.
    ///
    /// A restart of the microcontroller does not reset the chip, so the first write sends every
    /// register. To keep what the chip is showing instead, call [`adopt`](Self::adopt) first.
    pub fn new(i2c: I2C, address: C::Address) -> Self {
        Self {
            i2c,
            bank: Bank::new(address.into(), C::OSCILLATOR),
        }
    }

    /// Uses a measured oscillator frequency in place of the data sheet's. Channels that are already
    /// programmed keep their registers.
    #[must_use]
    #[doc(alias = "calibrate")]
    pub fn with_oscillator(mut self, oscillator: Oscillator) -> Self {
        self.bank.state.oscillator = oscillator;
        self
    }

    /// Declares pins as inputs, which LED calls then [skip](Self#gpios). They start released.
    ///
    /// This does not use the bus. Calls add up, and a pin that is declared twice keeps its first
    /// role.
    #[must_use]
    #[doc(alias("gpio", "button"))]
    pub fn with_inputs(mut self, pins: impl Into<C::Leds>) -> Self {
        self.bank
            .state
            .declare_inputs(C::MAP.encoding, led_bits::<C>(pins));
        self
    }

    /// Declares pins as outputs, such as power enables and reset lines. LED calls then
    /// [skip](Self#gpios) them, so **move them with [`set_pins`](Self::set_pins), and not with `on`
    /// and `off`**. An output that is low when the microcontroller restarts stays low.
    ///
    /// This does not use the bus. Calls add up, and a pin that is declared twice keeps its first
    /// role.
    ///
    /// ```
    /// use embedded_hal::digital::PinState;
    /// use i2c_leds::pca9552::{Address, Leds, Pca9552};
    ///
    /// # fn example<I2C: embedded_hal::i2c::I2c>(i2c: I2C) -> Result<(), i2c_leds::Error<I2C::Error>> {
    /// const POWER: Leds = Leds::LED12;
    /// let mut leds = Pca9552::new(i2c, Address::default()).with_outputs(POWER);
    /// leds.set_pins(POWER, PinState::Low)?;
    /// leds.off(Leds::all())?; // The power stays on.
    /// # Ok(()) }
    /// ```
    #[must_use]
    #[doc(alias("gpio", "enable", "relay"))]
    pub fn with_outputs(mut self, pins: impl Into<C::Leds>) -> Self {
        self.bank
            .state
            .declare_outputs(C::MAP.encoding, led_bits::<C>(pins));
        self
    }
}

/// # Switch, blink and dim LEDs
impl<C: Chip, I2C: I2c> Blinker<C, I2C> {
    /// Turns LEDs on.
    pub fn on(&mut self, leds: impl Into<C::Leds>) -> Result<(), Error<I2C::Error>> {
        self.bank.on(leds);
        self.flush()
    }

    /// Turns LEDs off, which releases their pins.
    pub fn off(&mut self, leds: impl Into<C::Leds>) -> Result<(), Error<I2C::Error>> {
        self.bank.off(leds);
        self.flush()
    }

    /// Turns each LED on if it is off, and off if it is on, dimmed or blinking.
    ///
    /// # Errors
    ///
    /// After [`Error::Bus`] the driver keeps the new state, and the next write sends it. So to try
    /// again, call [`flush`](Self::flush). A second `toggle` would undo the first.
    pub fn toggle(&mut self, leds: impl Into<C::Leds>) -> Result<(), Error<I2C::Error>> {
        self.bank.toggle(leds);
        self.flush()
    }

    /// Blinks LEDs in hardware. The chip keeps them blinking without further bus traffic.
    ///
    /// # Errors
    ///
    /// [`Refusal::PeriodOutOfRange`], whatever the duty cycle, and [`Refusal::NoFreeChannel`] if
    /// other LEDs use both [PWM channels](Self#pwm-channels).
    #[doc(alias("flash", "frequency"))]
    pub fn blink(
        &mut self,
        leds: impl Into<C::Leds>,
        period: Period,
        duty: Duty,
    ) -> Result<(), Error<I2C::Error>> {
        self.bank.blink(leds, period, duty)?;
        self.flush()
    }

    /// Dims LEDs, by PWM at the chip's fastest rate. On the PCA9550 to PCA9553 that is 38 or 44 Hz,
    /// which flickers.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoFreeChannel`] if other LEDs use both [PWM channels](Self#pwm-channels).
    #[doc(alias("brightness", "pwm"))]
    pub fn dim(&mut self, leds: impl Into<C::Leds>, duty: Duty) -> Result<(), Error<I2C::Error>> {
        self.bank.dim(leds, duty)?;
        self.flush()
    }

    /// Makes LEDs do what a [`Light`] says.
    ///
    /// # Errors
    ///
    /// Those of [`dim`](Self::dim) and [`blink`](Self::blink).
    pub fn set(&mut self, leds: impl Into<C::Leds>, light: Light) -> Result<(), Error<I2C::Error>> {
        self.bank.set(leds, light)?;
        self.flush()
    }
}

/// # Change many LEDs at once
impl<C: Chip, I2C: I2c> Blinker<C, I2C> {
    /// Makes several changes together, and sends only the end result. If `change` returns a
    /// refusal, none of them is made.
    ///
    /// ```
    /// use i2c_leds::pca9552::{Leds, Pca9552};
    /// use i2c_leds::{Duty, Period};
    ///
    /// # fn example<I2C: embedded_hal::i2c::I2c>(mut leds: Pca9552<I2C>)
    /// # -> Result<(), i2c_leds::Error<I2C::Error>> {
    /// leds.update(|bank| {
    ///     bank.on(Leds::LED8);
    ///     bank.blink(Leds::LED4, Period::from_millis(250), Duty::from_percent(25))?;
    ///     Ok(())
    /// })?;
    /// # Ok(()) }
    /// ```
    ///
    /// Each call on the [`Bank`] picks its channel at once. So a call can be refused even if a
    /// later one would have freed a channel for it. [`set_lights`](Self::set_lights) looks only at
    /// the end result.
    ///
    /// # Errors
    ///
    /// The refusal that `change` returns.
    pub fn update(
        &mut self,
        change: impl FnOnce(&mut Bank<C>) -> Result<(), Refusal>,
    ) -> Result<(), Error<I2C::Error>> {
        self.bank.update(change)?;
        self.flush()
    }

    /// Gives each LED its own [`Light`], or changes nothing if that is not possible. If the list
    /// names an LED more than once, the last entry counts.
    ///
    /// ```
    /// use i2c_leds::pca9552::{Led, Pca9552};
    /// use i2c_leds::{Duty, Light, Period};
    ///
    /// # fn example<I2C: embedded_hal::i2c::I2c>(mut leds: Pca9552<I2C>)
    /// # -> Result<(), i2c_leds::Error<I2C::Error>> {
    /// const FAST: Light = Light::Blink(Period::from_hertz(4), Duty::from_percent(50));
    /// leds.set_lights(&[(Led::Led0, Light::On), (Led::Led4, FAST)])?;
    /// # Ok(()) }
    /// ```
    ///
    /// An LED whose light stays the same is not disturbed, whether or not you name it. But the
    /// channels are written before the selectors, so an LED that leaves a channel can show that
    /// channel's new setting for a few bytes. The driver avoids that for an LED that ends up on or
    /// off, as long as one channel is idle and the list brings only one new setting.
    ///
    /// # Errors
    ///
    /// [`Refusal::PeriodOutOfRange`], and [`Refusal::NoFreeChannel`] if the result would need more
    /// than two channels. An LED whose light stays the same keeps its channel. So if you have given
    /// both channels the same setting through the [`Bank`], they still count as two.
    pub fn set_lights(&mut self, lights: &[(C::Led, Light)]) -> Result<(), Error<I2C::Error>> {
        self.bank.set_lights(lights)?;
        self.flush()
    }

    /// Gives each LED a brightness, as closely as two PWM channels allow. Use it to mix a colour.
    /// It never fails for lack of a channel, and never disturbs the other LEDs.
    ///
    /// Each LED ends up off, on, at a new level on a free channel, or at a level that other LEDs
    /// already have. The driver picks the combination with the least sum of squared errors, and
    /// [`light`](Self::light) tells you the result. If the list names an LED more than once, the
    /// last entry counts.
    ///
    /// The driver takes a channel only if that brings the result closer. If two results are equally
    /// close, which one you get is not specified. The PCA9550 to PCA9553 dim at 38 or 44 Hz, which
    /// flickers.
    ///
    /// ```
    /// use i2c_leds::Duty;
    /// use i2c_leds::pca9533::{Led, Pca9533};
    ///
    /// # fn example<I2C: embedded_hal::i2c::I2c>(mut leds: Pca9533<I2C>)
    /// # -> Result<(), i2c_leds::Error<I2C::Error>> {
    /// let [red, green, blue] = [200, 60, 40].map(Duty::from_256ths);
    /// leds.set_levels(&[(Led::Led0, red), (Led::Led1, green), (Led::Led2, blue)])?;
    /// // Three levels on two channels: green and blue meet half way.
    /// assert_eq!(leds.light(Led::Led2).duty(), Duty::from_256ths(50));
    /// # Ok(()) }
    /// ```
    #[doc(alias("rgb", "color", "colour"))]
    pub fn set_levels(&mut self, levels: &[(C::Led, Duty)]) -> Result<(), Error<I2C::Error>> {
        self.bank.set_levels(levels);
        self.flush()
    }

    /// Shows a whole panel as it should be at `now_ms`, and returns how long you may sleep. That is
    /// at least 1 ms, and [`Millis::MAX`] if nothing is going to change.
    ///
    /// In `draw`, describe the whole [`Scene`] each time. Call `animate` again after the wait, or
    /// as soon as your state changes. Calling early or twice is harmless. A late call shows what is
    /// due by then, so it can miss a step that is shorter than the delay.
    ///
    /// If your clock has more than 32 bits, convert it with `now as u32`. That wraps as it should,
    /// whereas `try_into` would fail after 49 days.
    ///
    /// ```
    /// use i2c_leds::pattern::{Millis, Pattern};
    /// use i2c_leds::pca9552::{Led, Leds, Pca9552};
    /// use i2c_leds::{Duty, Light, Period};
    ///
    /// # fn example<I2C: embedded_hal::i2c::I2c>(mut leds: Pca9552<I2C>, now: u64, faulty: Leds)
    /// # -> Result<(), i2c_leds::Error<I2C::Error>> {
    /// let wait: Millis = leds.animate(now as u32, |scene| {
    ///     scene.set(Leds::all(), Light::Off);
    ///     scene.repeat(Led::Led0, Pattern::HEARTBEAT);
    ///     scene.set(faulty, Light::Blink(Period::from_hertz(4), Duty::from_percent(50)));
    /// })?;
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    ///
    /// Only [`Error::Bus`], since a scene is never refused. The next call retries what failed. If
    /// the chip may have lost power, also call [`recover`](Self::recover), or use
    /// [`Watched`](crate::Watched).
    pub fn animate(
        &mut self,
        now_ms: u32,
        draw: impl FnOnce(&mut Scene<'_, C>),
    ) -> Result<Millis, Error<I2C::Error>> {
        let wait = Scene::show(&mut self.bank, now_ms, draw);
        self.flush().map(|()| wait)
    }
}

/// # Set and read pins
impl<C: Chip, I2C: I2c> Blinker<C, I2C> {
    /// Pulls pins low, or releases them to their pull-ups. This sends nothing if they are at that
    /// level already, so you can call it in every iteration of your loop.
    ///
    /// It is meant for [outputs](Self::with_outputs), but moves any pin. The next read of the
    /// registers releases an input again.
    ///
    /// # Errors
    ///
    /// After any error or a dropped future, **a request to pull a GPIO low is dropped**, so that no
    /// load starts late. The pin may be low until the next write, and one that was low already stays
    /// low. A request to release a pin is kept and retried.
    #[doc(alias("gpio", "set_low", "set_high"))]
    pub fn set_pins(
        &mut self,
        pins: impl Into<C::Leds>,
        level: PinState,
    ) -> Result<(), Error<I2C::Error>> {
        let (pins, encoding) = (led_bits::<C>(pins), C::MAP.encoding);
        let mut read = self.bank.expect_read();
        self.bank.state.request_pins(encoding, pins, level);
        if self.bank.state.must_read() {
            self.read_back(&mut read, Doubt::Nothing)
                .map_err(Failure::into_error)?;
            self.bank.believe(&read);
        }
        let mut draft = self.bank.state.draft_pins(encoding, pins, level);
        send(&mut self.i2c, &mut draft, C::MAP.psc0).map_err(Failure::into_error)?;
        self.bank.state = draft;
        Ok(())
    }

    /// Returns the [outputs](Self::with_outputs) that are low. Firmware that starts its loads one by
    /// one asks this to learn which are running.
    ///
    /// This uses the bus only if the driver [is not sure](Self#gpios) of its outputs, or has a
    /// request to retry. So a power cut that no transfer has noticed shows here after the next check
    /// or [`recover`](Self::recover).
    pub fn low_outputs(&mut self) -> Result<C::Leds, Error<I2C::Error>> {
        self.catch_up()?;
        Ok(self.bank.low_outputs())
    }

    /// Returns the pins that are high. A lit LED's pin is low.
    ///
    /// This writes no register, so it is also the way to find out whether the chip is fitted. It
    /// follows that on a new driver, an input is still low if earlier firmware left it low. Any call
    /// that writes, or a pass, releases it.
    #[doc(alias("INPUT", "INPUT0", "INPUT1", "gpio", "button", "probe"))]
    pub fn read_inputs(&mut self) -> Result<C::Leds, Error<I2C::Error>> {
        let mut levels = [0; 2];
        for register in 0..Bank::<C>::INPUT_READS {
            self.read(Bank::<C>::input_read(register, &mut levels))
                .map_err(Error::Bus)?;
        }
        Ok(Bank::<C>::inputs(levels))
    }

    /// Returns one pin's level, in four bytes on the wire. Unless the pin is an
    /// [output](Self::with_outputs), this first calls [`off`](Self::off) on it, so that the chip
    /// itself does not hold it low.
    pub fn read_pin(&mut self, led: C::Led) -> Result<PinState, Error<I2C::Error>> {
        if !self.bank.is_output(led) {
            self.off(led)?;
        }
        self.read_level(led)
    }
}

/// # Recover from errors, power cuts and restarts
impl<C: Chip, I2C: I2c> Blinker<C, I2C> {
    /// Retries any request that a bus error left unsent. If there is none, this does not use the
    /// bus. On a new driver, it writes every register, which turns every LED off.
    // Inlining this makes `on` and `off` smaller on a Cortex-M0.
    #[inline(always)]
    pub fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
        // With `map_err`, `on` and `off` take 80 more bytes on a Cortex-M0.
        match self.send() {
            Ok(()) => Ok(()),
            Err(failure) => Err(failure.into_error()),
        }
    }

    /// Repairs the chip after a power cut. It reads the registers, and rewrites those that differ
    /// from the driver's copy, along with any unsent request. Returns whether any register
    /// differed.
    ///
    /// Call it about once a second, or let [`Watched`](crate::Watched) do that for you. An
    /// [output](Self::with_outputs) that the chip has lost stays released.
    ///
    /// A driver without GPIOs believes its first read, so one that is cut short can leave the chip
    /// wrong until the next call. A driver with GPIOs repeats a read that it did not expect, and
    /// returns [`Error::DeadBus`] if it cannot believe any.
    pub fn recover(&mut self) -> Result<bool, Error<I2C::Error>> {
        let differed = self.compare().map_err(Failure::into_error)?;
        self.flush().map(|()| differed)
    }

    /// Writes every register in one transfer, whatever the driver believes the chip holds. Use it
    /// if noise or another master may have changed the chip. While an output is low, this reads the
    /// chip first, so that it does not pull a lost output low again.
    #[doc(alias = "refresh")]
    pub fn resend(&mut self) -> Result<(), Error<I2C::Error>> {
        if self.bank.state.is_sure_of_a_low_output() {
            self.compare().map_err(Failure::into_error)?;
        }
        self.bank.mark_all_unsent();
        self.flush()
    }

    /// Reads the chip's registers and carries on from their values, so that the LEDs stay as they
    /// are through a restart of the microcontroller. It drops any unsent request for an LED, and
    /// writes only to release a GPIO.
    ///
    /// It believes its reads as [`recover`](Self::recover) does.
    /// [`Watched::adopting`](crate::Watched::adopting) always doubts them, and keeps trying until
    /// the chip answers.
    pub fn adopt(&mut self) -> Result<(), Error<I2C::Error>> {
        let mut read = self.bank.expect_read();
        self.read_back(&mut read, Doubt::Nothing)
            .map_err(Failure::into_error)?;
        self.bank.adopt(&read);
        self.flush()
    }
}

/// # Reset the chip
impl<C: Resettable, I2C> Blinker<C, I2C> {
    /// Resets the chip through its RESET pin, in about 2 µs. Every LED goes off and every GPIO is
    /// released. The driver starts again as from [`new`](Self::new), with the oscillator and the
    /// declarations that it had.
    ///
    /// Reset only while the bus is idle: during a transfer it can put a false STOP on the bus.
    ///
    /// # Errors
    ///
    /// The pin's first error. The pin is released even if pulling it low failed. The driver then
    /// keeps your LEDs' settings, and its next write sends every register.
    pub fn reset<P: OutputPin>(
        &mut self,
        pin: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), P::Error> {
        self.bank.reset(pin, delay)
    }
}

/// # Inspect or release the driver
impl<C: Chip, I2C> Blinker<C, I2C> {
    /// Returns what an LED does, with the period and duty cycle as they were rounded for the chip.
    /// This does not use the bus. So after a bus error, it tells what the LED will do once the
    /// request has been retried.
    ///
    /// A blink at the chip's [shortest period](super::PeriodRange::shortest) is returned as
    /// [`Light::Dim`].
    pub fn light(&self, led: C::Led) -> Light {
        self.bank.light(led)
    }

    /// Returns the bank, from which you can read the channels and selectors.
    pub fn bank(&self) -> &Bank<C> {
        &self.bank
    }

    /// Gives the bus back. The chip carries on as it is.
    pub fn release(self) -> I2C {
        self.i2c
    }
}

/// Shows the address and the driver's copy of the registers. The bus need not be `Debug`.
impl<C: fmt::Debug, I2C> fmt::Debug for Blinker<C, I2C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Blinker")
            .field("bank", &self.bank)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl<C: defmt::Format, I2C> defmt::Format for Blinker<C, I2C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Blinker {{ bank: {}, .. }}", self.bank);
    }
}
