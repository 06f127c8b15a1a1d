//! Lines of hexadecimal, to standard output or to the ATmega328P's UART.

#[inline(never)]
pub fn print(bytes: &[u8]) {
    for byte in bytes {
        put(b"0123456789ABCDEF"[usize::from(byte >> 4)]);
        put(b"0123456789ABCDEF"[usize::from(byte & 15)]);
    }
}

pub fn end_line() {
    put(b'\n');
}

#[cfg(not(target_arch = "avr"))]
fn put(character: u8) {
    print!("{}", char::from(character));
}

#[cfg(target_arch = "avr")]
pub use avr::halt;
#[cfg(target_arch = "avr")]
use avr::put;

#[cfg(target_arch = "avr")]
mod avr {
    const UCSR0A: *mut u8 = 0xC0 as *mut u8;
    const UCSR0B: *mut u8 = 0xC1 as *mut u8;
    const UDR0: *mut u8 = 0xC6 as *mut u8;
    const DATA_EMPTY: u8 = 1 << 5;
    const TRANSMIT: u8 = 1 << 3;

    pub fn put(character: u8) {
        // SAFETY: these are the UART's registers, which nothing else uses.
        unsafe {
            UCSR0B.write_volatile(TRANSMIT);
            while UCSR0A.read_volatile() & DATA_EMPTY == 0 {}
            UDR0.write_volatile(character);
        }
    }

    /// A sleep that nothing can end, at which the emulator exits.
    pub fn halt() -> ! {
        loop {
            // SAFETY: it touches no memory.
            unsafe { core::arch::asm!("cli", "sleep") };
        }
    }

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo) -> ! {
        halt()
    }
}
