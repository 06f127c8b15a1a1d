//! The other blocking calls, which link no division, 64-bit, float or formatting routine.

#![no_std]
#![no_main]

use core::hint::black_box as any;
use core::time::Duration;

use checks::stub::{Stub, start};
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::pca9552::{Address, Led, Leds, Pca9552};
use i2c_leds::saa1064::{self, Blanking, Current, Font, Frame, Row, Saa1064, Width, Wiring};
use i2c_leds::{Brightness, Duty, Light, Millis, Period};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut leds = Pca9552::new(Stub, Address::default());
    let mut display =
        Saa1064::new(Stub, saa1064::Address::default()).with_wiring(any(Wiring::STANDARD));
    loop {
        any(&Period::from_duration(any(Duration::ZERO)));
        any(&Period::from_hertz(any(0)).as_duration());
        any(&leds.light(any(Led::Led0)));
        let steps = [Step::ramp(any(Duty::ZERO), any(Duty::FULL), any(Millis(0)))];
        any(&Player::times(Pattern::new(&steps), any(0)).poll(any(0)));
        any(&Pattern::blink(
            any(Period::from_millis(0)),
            any(Duty::ZERO),
        ));
        any(&any(Pattern::code(any(0), any(0))).at(any(0)));
        let mut player = any(Player::default()).starting_at(any(0));
        any(&player.has_ended(any(0)));
        any(&player.brightness(any(0)));
        player.finish(any(0));
        player.fade_to(any(0), any(Brightness(0)), any(Millis(0)));
        any(&leds.animate(any(0), |scene| {
            scene.play(any(Leds::LED0), any(&mut player));
            scene.mix(any(Leds::LED0));
            scene.reserve_channel(any(Leds::LED0));
            scene.invert(any(Leds::LED0));
        }));
        any(&(Row::<8>::float(any(0.0)), Row::<8>::hex(any(0))));
        any(&Font::STANDARD.scroll_row::<8>(any("")).map(Iterator::last));
        any(&Duty::from_brightness(any(Brightness(0))));
        any(&leds.dim(any(Leds::LED0), Duty::from_level(any(0))));
        any(&leds.update(|bank| bank.set(any(Leds::LED0), any(Light::Off))));
        any(&Led::new(any(0)).map(|led| leds.toggle(led)));
        any(&(leds.resend(), display.resend()));
        any(&(leds.adopt(), leds.recover(), leds.read_pin(any(Led::Led0))));

        any(&(
            Frame::text(any("")),
            Frame::float(any(0.0)),
            Frame::time(any(0), any(0)),
        ));
        any(&Frame::rounded_with_unit(any(0.0), any(0), any("")));
        any(&Frame::fixed_with_unit(any(0), any(0), any("")));
        any(&Row::<8>::rounded_with_unit(any(0.0), any(0), any("")));
        any(&Row::<8>::fixed_with_unit(any(0), any(0), any("")));
        let scroller = Font::STANDARD.scroll(any(""), any(Width::Two));
        any(&scroller.map(|scroller| {
            (
                scroller.at(any(0), any(Millis(0))),
                scroller.once(any(0), any(Millis(0))),
            )
        }));
        any(&display.show(Frame::hex(any(0)).zero_padded(any(Width::Two))));
        any(&Current::from_milliamps(any(0)).map(|current| display.set_current(current)));
        any(&display.set_blanking(any(Blanking::None)));
        any(&(display.set_width(any(Width::Two)), display.recover()));
    }
}
