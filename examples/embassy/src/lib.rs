//! The front panel. It knows no board, so its tests run on the simulator.

#![cfg_attr(not(test), no_std)]

#[cfg(test)]
mod tests;

use embassy_futures::select::{Either, select};
use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_sync::signal::Signal;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;
use i2c_leds::blinker::Scene;
use i2c_leds::pattern::Pattern;
use i2c_leds::pca9552::{Led, Leds, Pca9552Async, Pca9552Chip};
use i2c_leds::saa1064::{Frame, Saa1064Async};
use i2c_leds::{Duty, Error, Light, Millis, Period};

const ALIVE: Led = Led::Led0;
const BUSY: Led = Led::Led1;
const FAULT: Led = Led::Led2;

/// How often the chips are checked for a loss of power, and how soon a failure is tried again.
const CHECK: Millis = Millis(1000);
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
        const FULL: Frame = match Frame::text("FULL") {
            Ok(frame) => frame,
            Err(_) => panic!(),
        };
        Frame::integer(self.jobs.into()).unwrap_or(FULL)
    }
}

/// A PCA9552 at 0x60 and an SAA1064 at 0x38.
pub struct Panel<I2C> {
    leds: Pca9552Async<I2C>,
    display: Saa1064Async<I2C>,
}

impl<I2C: I2c> Panel<I2C> {
    /// Takes a handle to the shared bus for each chip.
    pub fn new(leds: I2C, display: I2C) -> Self {
        Self {
            leds: Pca9552Async::new(leds, Default::default()),
            display: Saa1064Async::new(display, Default::default()),
        }
    }

    /// Shows the latest status, and sleeps until something is due or the status changes. A chip
    /// that fails is reported by name, and does not hold up the other.
    pub async fn run(
        mut self,
        changes: &Signal<impl RawMutex, Status>,
        now_ms: impl Fn() -> u32,
        mut delay: impl DelayNs,
        mut report: impl FnMut(&'static str, Error<I2C::Error>),
    ) -> ! {
        let (mut status, mut checked) = (Status::default(), now_ms());
        loop {
            let now = now_ms();
            let check = now.wrapping_sub(checked) >= CHECK.0;
            if check {
                checked = now;
            }
            let mut wait = Millis(CHECK.0 - now.wrapping_sub(checked));

            match self.show_leds(status, now, check).await {
                Ok(due) => wait = wait.min(due),
                Err(error) => {
                    report("PCA9552", error);
                    wait = wait.min(RETRY);
                }
            }
            if let Err(error) = self.show_digits(status, check).await {
                report("SAA1064", error);
                wait = wait.min(RETRY);
            }

            // The transfers took some of the wait.
            let sleep = delay.delay_ms(wait.0.saturating_sub(now_ms().wrapping_sub(now)));
            if let Either::Second(changed) = select(sleep, changes.wait()).await {
                status = changed;
            }
        }
    }

    async fn show_leds(
        &mut self,
        status: Status,
        now_ms: u32,
        check: bool,
    ) -> Result<Millis, Error<I2C::Error>> {
        if check {
            self.leds.recover().await?;
        }
        self.leds.animate(now_ms, |scene| status.draw(scene)).await
    }

    async fn show_digits(&mut self, status: Status, check: bool) -> Result<(), Error<I2C::Error>> {
        if check {
            self.display.recover().await?;
        }
        self.display.show(status.frame()).await
    }
}
