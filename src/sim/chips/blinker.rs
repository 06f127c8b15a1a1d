//! A blinker as a test sees it: its LEDs, its pins and its power.

use core::convert::Infallible;
use core::num::NonZeroU16;
use core::ops::Range;
use core::time::Duration;
use std::format;
use std::sync::{Arc, Mutex};
use std::vec::Vec;

use embedded_hal::digital::{ErrorType, OutputPin};

use super::blinker_model::BlinkerModel;
use super::model::Model;
use crate::sim::bus::{Bus, Device, SetupError, Shared, lock};
use crate::sim::observe::{Output, Picture, Trace};

/// A simulated blinker, from [`Bus::add_blinker`]. Clones are handles to the same
/// chip.
///
/// Every pin has an LED to the supply, so it reads high unless the chip or
/// [`hold_low`](Self::hold_low) pulls it down. Name an LED by its number or by a driver's `Led`.
#[derive(Clone, Debug)]
pub struct Blinker {
    bus: Bus,
    address: u8,
    model: Shared<BlinkerModel>,
}

impl Bus {
    /// Adds a chip that has just been powered on, at any 7-bit address.
    ///
    /// # Errors
    ///
    /// If the address has eight bits or is taken.
    pub fn add_blinker(&self, model: Model, address: u8) -> Result<Blinker, SetupError> {
        let model = Arc::new(Mutex::new(BlinkerModel::new(model.data_sheet())));
        self.attach(address, model.clone())?;
        Ok(Blinker {
            bus: self.clone(),
            address,
            model,
        })
    }
}

impl Blinker {
    /// What the chip makes an LED do.
    ///
    /// # Panics
    ///
    /// If the chip has no such LED.
    #[track_caller]
    pub fn output(&self, led: impl Into<u8>) -> Output {
        let led = self.existing(led.into());
        let model = lock(&self.model);
        model.wave(led).output(model.timebase)
    }

    /// What the chip makes each LED do, from LED0 on.
    pub fn outputs(&self) -> Vec<Output> {
        let model = lock(&self.model);
        (0..model.data_sheet.leds)
            .map(|led| model.wave(led).output(model.timebase))
            .collect()
    }

    /// The light of an LED during a window on the bus's clock, through every change,
    /// power cut and reset. Any part of the window that is still to come shows what the chip will
    /// do if it is left alone.
    ///
    /// # Panics
    ///
    /// If the chip has no such LED, or the window starts before a call of [`Bus::forget_history`].
    #[track_caller]
    pub fn trace(&self, led: impl Into<u8>, window: Range<Duration>) -> Trace {
        let led = self.existing(led.into());
        let model = lock(&self.model);
        Trace::new(&model.waves[usize::from(led)], &model.timebases, window)
    }

    /// Every change of an LED's [`output`](Self::output) at `since` or later, oldest first, each
    /// with its time and the new output. After [`Bus::forget_history`], the list starts at that
    /// call.
    ///
    /// Unlike a trace, this includes an output that lasted no time, as between two writes. Use it
    /// for a reset line, where a glitch of any length counts.
    ///
    /// ```
    /// use core::time::Duration;
    /// use i2c_leds::pca9552::{Address, Led, Pca9552};
    /// use i2c_leds::sim::{self, Output};
    ///
    /// let bus = sim::Bus::new();
    /// let chip = bus.add_blinker(sim::Model::Pca9552, 0x60)?;
    /// let mut leds = Pca9552::new(bus.clone(), Address::default());
    /// leds.on(Led::Led13)?;
    /// leds.off(Led::Led13)?;
    ///
    /// let start = Duration::ZERO;
    /// assert_eq!(chip.changes(13, start), [(start, Output::On), (start, Output::Off)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the chip has no such LED.
    #[doc(alias = "glitch")]
    #[track_caller]
    pub fn changes(&self, led: impl Into<u8>, since: Duration) -> Vec<(Duration, Output)> {
        let led = self.existing(led.into());
        lock(&self.model).changes(led, since)
    }

    /// The [picture](Trace::picture) of each LED's trace, one line an LED.
    ///
    /// ```
    /// use core::time::Duration;
    /// use i2c_leds::pca9550::{Address, Led, Pca9550};
    /// use i2c_leds::{Duty, Period, sim};
    ///
    /// let bus = sim::Bus::new();
    /// let chip = bus.add_blinker(sim::Model::Pca9550, 0x60)?;
    /// let mut leds = Pca9550::new(bus.clone(), Address::default());
    /// leds.blink(Led::Led0, Period::from_hertz(1), Duty::from_percent(25))?;
    /// bus.advance(Duration::from_secs(1));
    /// leds.dim(Led::Led1, Duty::from_percent(50))?;
    /// bus.advance(Duration::from_secs(1));
    ///
    /// let expected = "
    ///     LED0  ······██······██
    ///     LED1  ········▄▄▄▄▄▄▄▄";
    /// assert_eq!(chip.timeline(Duration::ZERO..bus.now(), 16), expected.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn timeline(&self, window: Range<Duration>, columns: u16) -> Picture {
        let leds = lock(&self.model).data_sheet.leds;
        Picture::new((0..leds).map(|led| {
            let line = self.trace(led, window.clone()).picture(columns);
            format!("LED{led:<2} {line}")
        }))
    }

    /// Whether the present registers light an LED at an instant on the bus's clock.
    ///
    /// Every period is counted from time zero, unless [`Bus::scatter`] was called. No data sheet
    /// gives a real chip's phase, so assert how long an LED is lit rather than when.
    ///
    /// # Panics
    ///
    /// If the chip has no such LED.
    #[track_caller]
    pub fn is_lit_at(&self, led: impl Into<u8>, at: Duration) -> bool {
        let led = self.existing(led.into());
        let model = lock(&self.model);
        model.wave(led).sinks(model.timebase, at)
    }

    /// The registers after the inputs: PSC0, PWM0, PSC1, PWM1 and the selectors.
    pub fn registers(&self) -> Vec<u8> {
        lock(&self.model).registers.clone()
    }

    /// Pulls a pin low from outside, as a pressed button does, or lets it go. This shows in the
    /// input registers only.
    ///
    /// # Panics
    ///
    /// If the chip has no such pin.
    #[track_caller]
    pub fn hold_low(&self, led: impl Into<u8>, held: bool) {
        let pin = 1 << self.existing(led.into());
        let pins = &mut lock(&self.model).held_low;
        *pins = if held { *pins | pin } else { *pins & !pin };
    }

    /// Runs the oscillator at another frequency than the data sheet's, in tenths of a hertz.
    pub fn set_oscillator_decihertz(&self, decihertz: NonZeroU16) {
        let now = self.bus.now();
        lock(&self.model).set_oscillator(decihertz.get(), now);
    }

    /// Cuts the power: the LEDs go dark, the registers are lost, and the chip stops answering.
    pub fn power_off(&self) {
        let now = self.bus.now();
        lock(&self.model).power_off(now);
    }

    /// Brings the power back.
    pub fn power_on(&self) {
        lock(&self.model).powered = true;
    }

    /// The RESET pin, if the chip has one.
    pub fn reset_pin(&self) -> Option<ResetPin> {
        let reset = lock(&self.model).data_sheet.reset;
        reset.map(|_| ResetPin(self.clone()))
    }

    #[track_caller]
    fn existing(&self, led: u8) -> u8 {
        let count = lock(&self.model).data_sheet.leds;
        assert!(
            led < count,
            "there is no LED{led}: the simulated chip has {count} LEDs"
        );
        led
    }
}

/// A chip's RESET pin, from [`Blinker::reset_pin`]. Time its pulse with [`Bus::delay`].
#[derive(Clone, Debug)]
pub struct ResetPin(Blinker);

impl ResetPin {
    fn drive(&self, low: bool) -> Result<(), Infallible> {
        let mut bus = lock(&self.0.bus.0);
        let broken = lock(&self.0.model).drive_reset(low, bus.now);
        bus.report(self.0.address, broken);
        Ok(())
    }
}

impl ErrorType for ResetPin {
    type Error = Infallible;
}

impl OutputPin for ResetPin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.drive(true)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.drive(false)
    }
}
