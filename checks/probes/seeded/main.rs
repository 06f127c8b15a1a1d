//! Makes seeded requests and prints every byte and answer, on the host or on an ATmega328P, where
//! `usize` has 16 bits. The two must print the same.

#![cfg_attr(target_arch = "avr", no_std, no_main)]
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]

mod port;

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::pca9552::{Led, Leds, Pca9552};
use i2c_leds::saa1064::{Font, Frame, Row, Saa1064, Wiring};
use i2c_leds::{Brightness, Duty, Light, Millis, Period};
use port::{end_line, print};

const REQUESTS: u16 = 1500;

/// Prints what is written to it.
struct Bus;

impl ErrorType for Bus {
    type Error = ErrorKind;
}

impl I2c for Bus {
    fn transaction(&mut self, _: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        for operation in operations {
            if let Operation::Write(bytes) = operation {
                print(bytes);
            }
        }
        Ok(())
    }
}

/// A xorshift generator.
struct Random(u32);

impl Random {
    #[inline(never)]
    fn next(&mut self) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0
    }

    /// A number of any magnitude.
    fn size(&mut self) -> u32 {
        self.next() >> (self.next() % 32)
    }

    fn leds(&mut self) -> Leds {
        Leds::from_bits_retain(self.next() as u16)
    }

    fn duty(&mut self) -> Duty {
        Duty::from_256ths((self.next() % 300) as u16)
    }

    #[inline(never)]
    fn light(&mut self) -> Light {
        match self.next() % 4 {
            0 => Light::Off,
            1 => Light::Dim(self.duty()),
            _ => Light::Blink(Period::from_millis(self.next() % 7000), self.duty()),
        }
    }
}

#[inline(never)]
fn blinker(leds: &mut Pca9552<Bus>, random: &mut Random) -> Option<Millis> {
    let none = Millis(0);
    match random.next() % 6 {
        0 => leds.off(Leds::all()).ok().map(|()| none),
        1 => leds.set(random.leds(), random.light()).ok().map(|()| none),
        2 => leds
            .set_levels(&Led::ALL.map(|led| (led, random.duty())))
            .ok()
            .map(|()| none),
        3 => {
            let lights = [(Led::Led3, random.light()), (Led::Led15, random.light())];
            leds.set_lights(&lights).ok().map(|()| none)
        }
        _ => {
            let ramp = [Step::ramp(
                random.duty(),
                random.duty(),
                Millis(random.size()),
            )];
            let mut player = Player::times(Pattern::new(&ramp), random.size());
            print(&player.poll(0).light.duty().as_256ths().to_be_bytes());
            // A second fade carries on from the first.
            let mut now_ms = random.size();
            while random.next() < u32::MAX / 2 {
                let to = Brightness(random.next() as u8);
                now_ms = now_ms.wrapping_add(random.next() % 64);
                player.fade_to(now_ms, to, Millis(random.size()));
                print(&player.poll(now_ms).light.duty().as_256ths().to_be_bytes());
            }
            let code = Pattern::code(random.next() as u8 % 4, random.next() as u8 % 4);
            print(&[code.at(random.size()).is_lit().into()]);
            let wait = leds.animate(random.size(), |scene| {
                scene.set(Leds::all(), random.light());
                scene.set(random.leds(), random.light());
                scene.repeat(random.leds(), Pattern::error_code(random.next() as u8 % 4));
                scene.repeat(
                    random.leds(),
                    Pattern::breathe(Period::from_millis(random.size())),
                );
                scene.play(random.leds(), &mut player);
                scene.scale(random.leds(), random.duty());
                scene.mix(random.leds());
                scene.invert(random.leds());
                if random.next() < u32::MAX / 3 {
                    scene.reserve_channel(random.leds());
                }
            });
            wait.ok()
        }
    }
}

#[inline(never)]
fn frame(random: &mut Random) -> Option<Frame> {
    let decimals = random.next() as u8 % 4;
    let row = match random.next() % 6 {
        0 => return Frame::integer(random.size() as i32 - 1000).ok(),
        1 => Row::<8>::fixed(i64::from(random.size()) - 1000, decimals),
        2 => Row::rounded(f32::from_bits(0x3C00_0000 + (random.next() >> 4)), decimals),
        3 => Row::fixed_with_unit(i64::from(random.size()) - 1000, 3 * decimals, "°C"),
        4 => {
            let scroller = Font::STANDARD.scroll_row("192.168.100.254");
            let (elapsed_ms, step) = (random.size(), Millis(random.size()));
            scroller.map(|text| {
                text.once(elapsed_ms, step)
                    .unwrap_or(text.at(elapsed_ms, step))
                    .0
            })
        }
        _ => {
            let text = ["Été 21℃", "1..2:3 \n", "µ€"][random.next() as usize % 4 % 3];
            Ok(Font::STANDARD.text_lossy_row(text))
        }
    };
    print(&row.ok()?.bytes());
    row.ok()?.frames().next_back()
}

fn run() {
    let mut random = Random(0x1234_5678);
    let mut leds = Pca9552::new(Bus, Default::default());
    let mut display =
        Saa1064::new(Bus, Default::default()).with_wiring(Wiring::STANDARD.upside_down());
    for _ in 0..REQUESTS {
        if cfg!(feature = "seeded-display") {
            let shown = frame(&mut random).is_some_and(|frame| display.show(frame).is_ok());
            print(&[shown.into()]);
        } else {
            let wait = blinker(&mut leds, &mut random).unwrap_or(Millis(0));
            print(&wait.0.to_be_bytes());
        }
        end_line();
    }
}

#[cfg(not(target_arch = "avr"))]
fn main() {
    run();
}

#[cfg(target_arch = "avr")]
#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    run();
    port::halt()
}
