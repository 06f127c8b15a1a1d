//! A bus, arguments and a panic handler that the optimiser cannot see through.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::i2c::{self, ErrorKind, I2c, Operation};
#[cfg(target_arch = "arm")]
use {cortex_m as _, cortex_m_rt as _};

/// A word of the board's RAM, beyond what the linker is given.
#[cfg(target_arch = "arm")]
const PORT: *mut u32 = 0x2010_0000 as *mut u32;
/// Reserved registers. These images are measured, and never run.
#[cfg(target_arch = "avr")]
const PORT: *mut u32 = 0xF0 as *mut u32;

/// A value that is not known until run time.
#[inline(always)]
pub fn input() -> u32 {
    // SAFETY: `PORT` is mapped, and no Rust object lives there.
    unsafe { PORT.read_volatile() }
}

/// Keeps a value from being optimised away.
#[inline(always)]
pub fn output(value: u32) {
    // SAFETY: as in `input`; the next word is as free.
    unsafe { PORT.add(1).write_volatile(value) }
}

/// A bus, a pin and a delay, which fail when `input` is not zero.
pub struct Stub;

fn outcome<E>(error: E) -> Result<(), E> {
    if input() == 0 { Ok(()) } else { Err(error) }
}

impl i2c::ErrorType for Stub {
    type Error = ErrorKind;
}

impl I2c for Stub {
    #[inline(never)]
    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
        output(address.into());
        for &byte in bytes {
            output(byte.into());
        }
        outcome(ErrorKind::Other)
    }

    #[inline(never)]
    fn read(&mut self, address: u8, buffer: &mut [u8]) -> Result<(), ErrorKind> {
        output(address.into());
        for slot in buffer {
            *slot = input() as u8;
        }
        outcome(ErrorKind::Other)
    }

    #[inline(never)]
    fn write_read(
        &mut self,
        address: u8,
        bytes: &[u8],
        buffer: &mut [u8],
    ) -> Result<(), ErrorKind> {
        self.write(address, bytes)?;
        self.read(address, buffer)
    }

    fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        panic!("the drivers promise not to use `transaction`")
    }
}

impl digital::ErrorType for Stub {
    type Error = digital::ErrorKind;
}

impl OutputPin for Stub {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        outcome(digital::ErrorKind::Other)
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        outcome(digital::ErrorKind::Other)
    }
}

impl DelayNs for Stub {
    fn delay_ns(&mut self, ns: u32) {
        output(ns);
    }
}

/// Uses the whole bus with unknown arguments, so that every image has the same, unspecialised bus.
#[inline(never)]
pub fn start() {
    let mut buffer = [0];
    let (bytes, buffer) = core::hint::black_box((&[0][..], &mut buffer[..]));
    output(Stub.write_read(input() as u8, bytes, buffer).is_ok().into());
}

/// Refers to a symbol that does not exist, so an image links only if it cannot panic. An async one
/// always can, by a check that the compiler adds, and so defines the symbol.
#[cfg(not(feature = "printing"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn a_panic_is_reachable() -> !;
    }
    a_panic_is_reachable()
}
