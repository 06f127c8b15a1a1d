//! An I²C bus that recovers from a line that is held low.
//!
//! A timeout alone is not enough. It drops the HAL's future, but leaves the controller in
//! mid-transfer, so the next transfer's bytes would continue the old one. So this bus owns the
//! controller and both pins. It resets the controller for each transfer, and clears the bus before
//! the first transfer and after any that did not succeed. It must be the only master.
//!
//! A clear is not free of risk. While another device holds SDA low, a chip in mid-write takes the
//! nine pulses as a zero byte. So after a clear that has failed, the bus waits before it tries again.

use core::mem::ManuallyDrop;

use embassy_rp::Peri;
use embassy_rp::gpio::{Level, OutputOpenDrain, Pin};
use embassy_rp::i2c::{self as hal, Config};
use embassy_rp::peripherals::{I2C0, PIN_4, PIN_5};
use embassy_time::{Duration, Instant, Timer, with_timeout};
use embedded_hal_async::i2c::{Error, ErrorKind, ErrorType, I2c, Operation};

embassy_rp::bind_interrupts!(struct Irqs {
    I2C0_IRQ => hal::InterruptHandler<I2C0>;
});

/// The SAA1064 is too slow for more.
const FREQUENCY_HZ: u32 = 100_000;

/// The longest transfer takes about 1 ms.
const TIMEOUT: Duration = Duration::from_millis(20);

/// A chip lets go of SDA within one byte and its acknowledge.
const MOST_PULSES: usize = 9;

/// After pulses that did not free the bus, there are none for this long.
const HOLD_OFF: Duration = Duration::from_secs(5);

#[derive(Debug, defmt::Format)]
pub enum BusError {
    Hal(hal::Error),
    Timeout,
    /// SCL or SDA is still held low after a clear, so the transfer was not started.
    Stuck,
}

impl Error for BusError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Hal(error) => error.kind(),
            Self::Timeout | Self::Stuck => ErrorKind::Bus,
        }
    }
}

pub struct Bus {
    controller: Peri<'static, I2C0>,
    scl: Peri<'static, PIN_5>,
    sda: Peri<'static, PIN_4>,
    must_clear: bool,
    no_pulses_before: Instant,
}

impl Bus {
    pub fn new(
        controller: Peri<'static, I2C0>,
        scl: Peri<'static, PIN_5>,
        sda: Peri<'static, PIN_4>,
    ) -> Self {
        Self {
            controller,
            scl,
            sda,
            // A restart may have left a chip in mid-transfer.
            must_clear: true,
            no_pulses_before: Instant::MIN,
        }
    }

    /// Clocks a chip that holds SDA low until it lets go. Tells whether both lines are free.
    async fn clear(&mut self) -> bool {
        let mut scl = open_drain(self.scl.reborrow());
        let mut sda = open_drain(self.sda.reborrow());
        let pause = || Timer::after_micros(5);
        pause().await;
        let is_holding_off = Instant::now() < self.no_pulses_before;
        for _ in 0..MOST_PULSES {
            // Pulses cannot free SCL, and one too many could write a byte into a chip.
            if is_holding_off || scl.is_low() || sda.is_high() {
                break;
            }
            self.no_pulses_before = Instant::now() + HOLD_OFF;
            // Each pulse ends in a STOP, which takes effect once the chip has let go.
            scl.set_low();
            sda.set_low();
            pause().await;
            scl.set_high();
            pause().await;
            sda.set_high();
            pause().await;
        }
        let is_free = scl.is_high() && sda.is_high();
        if is_free {
            self.no_pulses_before = Instant::MIN;
        }
        is_free
    }
}

/// Makes a line of the bus a released open-drain GPIO, with its pad's pull-up on.
///
/// It is never dropped, because that would turn the pull-up off again. The next transfer or clear
/// sets the pin up anew.
fn open_drain<'a>(pin: Peri<'a, impl Pin>) -> ManuallyDrop<OutputOpenDrain<'a>> {
    let mut line = OutputOpenDrain::new(pin, Level::High);
    line.set_pullup(true);
    ManuallyDrop::new(line)
}

impl ErrorType for Bus {
    type Error = BusError;
}

impl I2c for Bus {
    async fn transaction(
        &mut self,
        address: u8,
        steps: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        if self.must_clear && !self.clear().await {
            return Err(BusError::Stuck);
        }
        // This is set first, so that it stays set if the caller drops this future.
        self.must_clear = true;

        // Making the HAL's driver resets the controller, and gives it the pins.
        let mut config = Config::default();
        config.frequency = FREQUENCY_HZ;
        let (scl, sda) = (self.scl.reborrow(), self.sda.reborrow());
        let mut i2c = hal::I2c::new_async(self.controller.reborrow(), scl, sda, Irqs, config);
        let transfer = async {
            match steps {
                // The HAL's `transaction` does not ask for a repeated START before a read.
                [Operation::Write(bytes), Operation::Read(into)] => {
                    i2c.write_read(address, bytes, into).await
                }
                _ => i2c.transaction(address, steps).await,
            }
        };
        let outcome = with_timeout(TIMEOUT, transfer).await;
        outcome
            .map_err(|_| BusError::Timeout)?
            .map_err(BusError::Hal)?;

        self.must_clear = false;
        Ok(())
    }
}
