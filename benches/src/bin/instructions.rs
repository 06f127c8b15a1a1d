//! Makes each measured call once between two marks. The benchmark counts QEMU's trace between them.

#![no_std]
#![no_main]

use core::hint::black_box;

use benches::baseline;
use benches::stub::{Stub, output, start};
use cortex_m_semihosting::{debug, hio};
use i2c_leds::blinker::pattern::{Pattern, Player};
use i2c_leds::pca9552::{Address, Led, Leds, Pca9552};
use i2c_leds::saa1064::{self, Frame, Saa1064};
use i2c_leds::{Duty, Period};

#[inline(never)]
#[unsafe(no_mangle)]
extern "C" fn mark() {
    output(0xAB);
}

/// Prints the label on a line of its own, then runs the call, which must succeed.
#[inline(never)]
fn measure(label: &str, call: &mut dyn FnMut() -> bool) {
    let printed = hio::hstdout()
        .and_then(|mut out| out.write_all(label.as_bytes()).and(out.write_all(b"\n")));
    mark();
    let succeeded = black_box(call)();
    mark();
    if !succeeded || printed.is_err() {
        debug::exit(debug::EXIT_FAILURE);
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut leds = Pca9552::new(Stub, Address::default());
    let leds = black_box(&mut leds);
    output(leds.flush().is_ok().into());

    for (label, mask) in [
        ("LED0 on", 1),
        ("LED15 on", 1 << 15),
        ("16 LEDs on", 0xFFFF),
    ] {
        measure(label, &mut || {
            leds.on(Leds::from_bits_retain(black_box(mask))).is_ok()
        });
        measure("baseline", &mut || {
            baseline::select(&mut Stub, black_box(mask), baseline::ON).is_ok()
        });
        output(leds.off(Leds::all()).is_ok().into());
    }
    measure("LED0 off again (no change)", &mut || {
        leds.off(black_box(Leds::LED0)).is_ok()
    });
    measure("baseline", &mut || {
        baseline::select(&mut Stub, black_box(1), baseline::OFF).is_ok()
    });
    measure("a new blink", &mut || {
        let (period, duty) = (
            Period::from_millis(black_box(1000)),
            Duty::from_percent(black_box(25)),
        );
        leds.blink(black_box(Leds::LED4), period, duty).is_ok()
    });
    measure("baseline", &mut || {
        baseline::blink(
            &mut Stub,
            black_box(1 << 4),
            0,
            black_box(1000),
            black_box(25),
        )
        .is_ok()
    });
    measure("all inputs", &mut || black_box(leds.read_inputs()).is_ok());
    measure("baseline", &mut || {
        black_box(baseline::read_inputs(&mut Stub)).is_ok()
    });

    let mut display = Saa1064::new(Stub, saa1064::Address::default());
    let display = black_box(&mut display);
    output(display.flush().is_ok().into());
    measure("`integer` and `show`, four digits", &mut || {
        Frame::integer(black_box(1234)).is_ok_and(|frame| display.show(frame).is_ok())
    });
    measure("baseline", &mut || {
        baseline::show(&mut Stub, black_box(1234)).is_ok()
    });

    // Distinct duties in the order that costs the sort most, with both channels free.
    let levels = Led::ALL.map(|led| (led, Duty::from_256ths(20 + 15 * led as u16)));
    let colour = [(Led::Led0, 40), (Led::Led1, 90), (Led::Led2, 200)]
        .map(|(led, lit)| (led, Duty::from_256ths(lit)));
    output(leds.off(Leds::all()).is_ok().into());
    measure("`set_levels`, 3 LEDs", &mut || {
        leds.set_levels(black_box(&colour)).is_ok()
    });
    measure("`set_levels`, 16 LEDs", &mut || {
        leds.set_levels(black_box(&levels)).is_ok()
    });

    let mut player = Player::repeat(Pattern::breathe(Period::from_millis(3000)));
    output(player.poll(0).wait.is_some().into());
    measure("`poll` in a fade", &mut || {
        black_box(player.poll(black_box(700))).wait.is_some()
    });

    let ram = [
        size_of_val(leds),
        size_of_val(display),
        size_of::<Saa1064<Stub, saa1064::Wiring>>(),
    ];
    let line = ram.map(|bytes| [b' ', b'0' + (bytes / 10) as u8, b'0' + (bytes % 10) as u8]);
    let printed = hio::hstdout().and_then(|mut out| {
        out.write_all(b"RAM")
            .and(out.write_all(line.as_flattened()))
    });
    loop {
        debug::exit(printed);
    }
}
