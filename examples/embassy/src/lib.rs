//! The front panel. It knows no board, so its tests run on the simulator.

#![cfg_attr(not(test), no_std)]

#[cfg(test)]
mod tests;

use embassy_futures::select::{Either, select};
use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_sync::signal::Signal;
use embedded_hal::digital::PinState;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;
use i2c_leds::blinker::Scene;
use i2c_leds::pattern::Pattern;
use i2c_leds::pca9552::{Led, Leds, Pca9552Async, Pca9552Chip};
use i2c_leds::saa1064::{Frame, Saa1064Async};
use i2c_leds::{Duty, Error, Light, Millis, Pass, Period, Watched, checked};

const ALIVE: Led = Led::Led0;
const BUSY: Led = Led::Led1;
const FAULT: Led = Led::Led2;

/// This output is low while a job runs. It is in the last selector register, away from the LEDs.
const FAN: Led = Led::Led15;

/// How often the chips are checked for a loss of power.
const INTERVAL: Millis = Millis(1000);

/// How soon the fan is set again after an error.
const RETRY: Millis = Millis(100);

/// All that the panel shows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Status {
    pub jobs: u16,
    pub busy: bool,
    pub fault: bool,
}

impl Status {
    fn draw(self, scene: &mut Scene<'_, Pca9552Chip>) {
        scene.set(Leds::all(), Light::Off);
        scene.repeat(ALIVE, Pattern::HEARTBEAT);
        if self.busy {
            scene.repeat(BUSY, Pattern::breathe(Period::from_millis(1000)));
        }
        if self.fault {
            scene.set(
                FAULT,
                Light::Blink(Period::from_hertz(4), Duty::from_percent(50)),
            );
        }
    }

    fn frame(self) -> Frame {
        Frame::integer(self.jobs.into()).unwrap_or(checked!(Frame::text("FULL")))
    }
}

/// What is worth a line in the log.
#[derive(Debug, PartialEq)]
pub enum Event<E> {
    /// A chip that worked has failed. It is not reported again until it has been back.
    Failed(Error<E>),
    Back,
    Repaired,
}

/// Gives the events of a chip's pass, and keeps `is_down` up to date.
fn events<E>(pass: Pass<E>, is_down: &mut bool) -> impl Iterator<Item = Event<E>> {
    let was_down = core::mem::replace(is_down, pass.error.is_some());
    let change = match pass.error {
        Some(error) => (!was_down).then_some(Event::Failed(error)),
        None => was_down.then_some(Event::Back),
    };
    change
        .into_iter()
        .chain(pass.repaired.then_some(Event::Repaired))
}

/// A PCA9552 at 0x60 and an SAA1064 at 0x38.
pub struct Panel<I2C> {
    leds: Watched<Pca9552Async<I2C>>,
    display: Watched<Saa1064Async<I2C>>,
}

impl<I2C: I2c> Panel<I2C> {
    /// Takes a handle to the shared bus for each chip.
    pub fn new(leds: I2C, display: I2C) -> Self {
        let leds = Pca9552Async::new(leds, Default::default()).with_outputs(FAN);
        Self {
            leds: Watched::new(leds, INTERVAL),
            display: Watched::new(Saa1064Async::new(display, Default::default()), INTERVAL),
        }
    }

    /// Shows the latest status, and sleeps until something is due or the status changes. A chip
    /// that fails is reported by name, and does not hold up the other.
    pub async fn run(
        mut self,
        changes: &Signal<impl RawMutex, Status>,
        now_ms: impl Fn() -> u32,
        mut delay: impl DelayNs,
        mut report: impl FnMut(&'static str, Event<I2C::Error>),
    ) -> ! {
        let mut status = Status::default();
        let (mut leds_are_down, mut display_is_down) = (false, false);
        loop {
            let now = now_ms();
            let mut leds = self.leds.animate(now, |scene| status.draw(scene)).await;
            if leds.error.is_none() {
                // This sends nothing while the pin is right, and starts the fan again after a power cut.
                let level = PinState::from(!status.busy);
                if let Err(error) = self.leds.driver_mut().set_pins(FAN, level).await {
                    (leds.error, leds.wait) = (Some(error), leds.wait.min(RETRY));
                }
            }
            let display = self.display.show(now, status.frame()).await;
            let wait = leds.wait.min(display.wait);
            events(leds, &mut leds_are_down).for_each(|event| report("PCA9552", event));
            events(display, &mut display_is_down).for_each(|event| report("SAA1064", event));

            // The transfers took some of the wait.
            let sleep = delay.delay_ms(wait.0.saturating_sub(now_ms().wrapping_sub(now)));
            if let Either::Second(changed) = select(sleep, changes.wait()).await {
                status = changed;
            }
        }
    }
}
