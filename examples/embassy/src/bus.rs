//! What a real I²C bus needs beyond the HAL: a timeout, and a way to free it at start-up.

use embassy_rp::gpio::OutputOpenDrain;
use embassy_time::{Duration, TimeoutError, Timer, with_timeout};
use embedded_hal_async::i2c::{self, ErrorKind, ErrorType, I2c, Operation};

/// The longest transfer takes about 1 ms at 100 kHz.
const TIMEOUT: Duration = Duration::from_millis(20);

#[derive(Debug, defmt::Format)]
pub enum BusError<E> {
    Hal(E),
    Timeout,
}

impl<E: i2c::Error> i2c::Error for BusError<E> {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Hal(error) => error.kind(),
            Self::Timeout => ErrorKind::Other,
        }
    }
}

/// A bus whose transfers always end. After an error the HAL waits for a STOP, and on a stuck bus
/// none comes.
pub struct Timed<I2C>(pub I2C);

fn flatten<E>(outcome: Result<Result<(), E>, TimeoutError>) -> Result<(), BusError<E>> {
    outcome
        .map_err(|_| BusError::Timeout)?
        .map_err(BusError::Hal)
}

impl<I2C: I2c> ErrorType for Timed<I2C> {
    type Error = BusError<I2C::Error>;
}

// Each call is passed on as it is, because a HAL's `transaction` may not do the same as these
// three.
impl<I2C: I2c> I2c for Timed<I2C> {
    async fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Self::Error> {
        flatten(with_timeout(TIMEOUT, self.0.write(address, bytes)).await)
    }

    async fn read(&mut self, address: u8, buffer: &mut [u8]) -> Result<(), Self::Error> {
        flatten(with_timeout(TIMEOUT, self.0.read(address, buffer)).await)
    }

    async fn write_read(
        &mut self,
        address: u8,
        bytes: &[u8],
        buffer: &mut [u8],
    ) -> Result<(), Self::Error> {
        flatten(with_timeout(TIMEOUT, self.0.write_read(address, bytes, buffer)).await)
    }

    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Self::Error> {
        flatten(with_timeout(TIMEOUT, self.0.transaction(address, operations)).await)
    }
}

/// Frees a bus that a restart has left in mid-transfer, with a chip that holds SDA low. Tells
/// whether the bus is free.
pub async fn clear(mut scl: OutputOpenDrain<'_>, mut sda: OutputOpenDrain<'_>) -> bool {
    /// A chip lets go within one byte and its acknowledge.
    const MOST_PULSES: usize = 9;
    let pause = || Timer::after_micros(5);
    pause().await;
    for _ in 0..MOST_PULSES {
        // A pulse too many could write a byte into the chip.
        if sda.is_high() {
            break;
        }
        // Each pulse ends in a STOP, which takes effect once the chip has let go.
        scl.set_low();
        sda.set_low();
        pause().await;
        scl.set_high();
        pause().await;
        sda.set_high();
        pause().await;
    }
    sda.is_high()
}
