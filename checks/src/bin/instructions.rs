//! Makes a call of each image once between two marks, and prints the stack that it took. The
//! benchmark counts QEMU's trace between the marks.

#![no_std]
#![no_main]

use core::hint::black_box as any;

use checks::baseline;
use checks::stub::{Stub, output, start};
use cortex_m_semihosting::{debug, hio};
use embedded_hal::digital::PinState;
use i2c_leds::blinker::Scene;
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::pca9552::{Address, Led, Leds, Pca9552, Pca9552Chip};
use i2c_leds::saa1064::{self, Frame, Row, Saa1064, Wiring};
use i2c_leds::{Duty, Light, Period, Watched};

const PAINT: u32 = 0xA5C3_5A3C;
const PAINTED_WORDS: usize = 500;

#[inline(never)]
#[unsafe(no_mangle)]
extern "C" fn mark() {
    output(0xAB);
}

/// Prints a name and a number below 10,000 on a line.
fn print(name: &str, mut number: usize) {
    let mut line = *b" 0000\n";
    for digit in line[1..5].iter_mut().rev() {
        *digit += (number % 10) as u8;
        number /= 10;
    }
    let printed =
        hio::hstdout().and_then(|mut out| out.write_all(name.as_bytes()).and(out.write_all(&line)));
    if printed.is_err() {
        debug::exit(debug::EXIT_FAILURE);
    }
}

/// Runs a call, which must succeed, on a painted stack.
#[inline(never)]
fn measure(image: &str, call: &mut dyn FnMut() -> bool) {
    let top = cortex_m::register::msp::read() as *mut u32;
    let mut depth = PAINTED_WORDS;
    while depth > 0 {
        // SAFETY: this is RAM below the stack pointer, and there are no interrupts.
        unsafe { top.sub(depth).write_volatile(PAINT) };
        depth -= 1;
    }
    mark();
    let succeeded = any(call)();
    mark();
    depth = PAINTED_WORDS;
    // SAFETY: as above.
    while depth > 0 && unsafe { top.sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    print(image, 4 * depth);
    if !succeeded {
        debug::exit(debug::EXIT_FAILURE);
    }
}

/// All sixteen LEDs in six layers, with four rates.
fn blinks(scene: &mut Scene<'_, Pca9552Chip>) {
    let some = |mask| Leds::from_bits_retain(any(mask));
    let blink = |millis| Light::Blink(Period::from_millis(any(millis)), Duty::from_percent(50));
    scene.set(Leds::all(), Light::Off);
    scene.set(some(0x0FFF), Light::On);
    scene.set(some(0x0003), blink(2000));
    scene.set(some(0x000C), blink(1000));
    scene.set(some(0x0030), blink(500));
    scene.set(some(0x00C0), blink(250));
}

fn blinkers() {
    let mut leds = Pca9552::new(Stub, Address::default());
    let leds = any(&mut leds);
    output(leds.flush().is_ok().into());
    print("RAM", size_of_val(leds));
    print(
        "RAM",
        size_of::<Watched<Pca9552<Stub>>>() - size_of_val(leds),
    );

    measure("on_off", &mut || leds.on(any(Leds::all())).is_ok());
    measure("on_off_baseline", &mut || {
        baseline::select(&mut Stub, any(0xFFFF), baseline::ON).is_ok()
    });
    measure("blink", &mut || {
        let (period, duty) = (Period::from_millis(any(1000)), Duty::from_percent(any(25)));
        leds.blink(any(Leds::LED4), period, duty).is_ok()
    });
    measure("blink_baseline", &mut || {
        baseline::blink(&mut Stub, any(1 << 4), 0, any(1000), any(25)).is_ok()
    });

    for (image, pattern, now) in [
        ("heartbeat", Pattern::HEARTBEAT, 80),
        ("breathe", Pattern::breathe(Period::from_millis(3000)), 700),
    ] {
        let mut player = Player::repeat(pattern);
        output(player.poll(0).wait.is_some().into());
        measure(image, &mut || {
            leds.set(any(Leds::LED0), player.poll(any(now)).light)
                .is_ok()
        });
    }

    // Each of these finds both channels free, and must change both.
    let levels = Led::ALL.map(|led| (led, Duty::from_256ths(245 - 15 * led as u16)));
    measure("levels", &mut || leds.set_levels(any(&levels)).is_ok());
    let rate = |led: Led| Period::from_millis(400 << (led as u8 % 2));
    let lights = Led::ALL.map(|led| (led, Light::Blink(rate(led), Duty::from_percent(50))));
    measure("lights", &mut || leds.set_lights(any(&lights)).is_ok());
    measure("scene", &mut || {
        leds.animate(any(3_000_000_700), blinks).is_ok()
    });
    measure("full_scene", &mut || {
        let scene = |scene: &mut Scene<'_, _>| {
            blinks(scene);
            scene.repeat(any(Leds::LED8), Pattern::HEARTBEAT);
            scene.repeat(any(Leds::LED9), Pattern::breathe(Period::from_millis(3000)));
            scene.scale(Leds::all(), any(Duty::from_percent(20)));
        };
        leds.animate(any(3_000_000_700), scene).is_ok()
    });
}

/// The stub bus reads as a dead one, so a reset stands in for the driver's first read.
fn gpios() {
    let mut leds = Pca9552::new(Stub, Address::default()).with_outputs(Leds::LED15);
    let leds = any(&mut leds);
    output((leds.reset(&mut Stub, &mut Stub).is_ok() && leds.flush().is_ok()).into());
    measure("gpio", &mut || {
        leds.set_pins(any(Leds::LED15), any(PinState::Low)).is_ok()
    });
}

fn displays() {
    let new = || Saa1064::new(Stub, saa1064::Address::default());
    let (mut plain, mut second, mut wired) = (new(), new(), new().with_wiring(Wiring::STANDARD));
    let (plain, second, wired) = any((&mut plain, &mut second, &mut wired));
    output(
        plain
            .flush()
            .and(second.flush())
            .and(wired.flush())
            .is_ok()
            .into(),
    );
    print("RAM", size_of_val(plain));
    print("RAM", size_of_val(wired));

    measure("display", &mut || {
        Frame::integer(any(1234)).is_ok_and(|frame| plain.show(frame).is_ok())
    });
    measure("display_baseline", &mut || {
        baseline::show(&mut Stub, any(1234)).is_ok()
    });
    measure("wired", &mut || {
        Frame::integer(any(1234)).is_ok_and(|frame| wired.show(frame).is_ok())
    });
    measure("text", &mut || {
        Frame::text(any("21°C")).is_ok_and(|frame| plain.show(frame).is_ok())
    });
    measure("literal", &mut || {
        plain.show(any(Frame::from_bytes([0x3F; 4]))).is_ok()
    });
    measure("row", &mut || {
        Row::<8>::fixed(any(12_345_678), any(1)).is_ok_and(|row| {
            let mut chips = [&mut *plain, &mut *second].into_iter().zip(row.frames());
            chips.all(|(display, frame)| display.show(frame).is_ok())
        })
    });
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    blinkers();
    gpios();
    displays();
    loop {
        debug::exit(debug::EXIT_SUCCESS);
    }
}
