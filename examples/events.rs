//! A device with three kinds of event: a fault code over its status light, a queue of effects, and
//! a dimmer. Its only timing state is three players.
//!
//! `cargo run --example events --features sim`

use std::collections::VecDeque;
use std::time::Duration;

use i2c_leds::blinker::Scene;
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::pca9533::{Address, Led, Pca9533, Pca9533Chip};
use i2c_leds::{Brightness, Light, Millis, sim};

const STATUS: Led = Led::Led0;
const NOTICE: Led = Led::Led1;
const LAMP: Led = Led::Led2;

const DOUBLE_FLASH: Player = Player::times(Pattern::flash(Millis(200), Millis(200)), 2);
/// A count that comes out as zero gives an empty effect, which the queue must skip.
const NO_FLASH: Player = Player::times(Pattern::HEARTBEAT, 0);
const AFTERGLOW: Player = Player::once(Pattern::fade(Brightness(255), Brightness(0), Millis(1500)));

#[derive(Default)]
struct Device {
    fault_code: Player<'static>,
    /// On a microcontroller, use a `heapless::Deque`.
    queue: VecDeque<Player<'static>>,
    effect: Player<'static>,
    lamp: Player<'static>,
}

impl Device {
    /// Fault 21 shows as two long flashes and one short.
    fn raise(&mut self, number: u8) {
        self.fault_code = Player::repeat(Pattern::code(number / 10, number % 10));
    }

    fn dim(&mut self, now_ms: u32, level: Brightness) {
        self.lamp.fade_to(now_ms, level, Millis(2000));
    }

    fn draw(&mut self, now_ms: u32, scene: &mut Scene<'_, Pca9533Chip>) {
        scene.set(STATUS, Light::On);
        scene.play(STATUS, &mut self.fault_code);

        // This is a loop because an empty effect has ended as soon as it is taken.
        while self.effect.has_ended(now_ms) && !self.queue.is_empty() {
            self.effect = self.queue.pop_front().unwrap_or_default();
        }
        scene.set(NOTICE, Light::Off);
        scene.play(NOTICE, &mut self.effect);

        scene.play(LAMP, &mut self.lamp);
    }
}

/// Eight seconds of the device on a simulated chip, and each LED's picture.
fn story() -> Result<[sim::Picture; 3], Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(sim::Model::Pca9533, 0x62)?;
    let mut leds = Pca9533::new(bus.clone(), Address::VARIANT_01);
    let mut device = Device::default();
    let mut run = |device: &mut Device, millis| {
        bus.run_for(Duration::from_millis(millis), |now_ms| {
            let wait = leds.animate(now_ms, |scene| device.draw(now_ms, scene));
            wait.expect("the simulated chip answers")
        })
    };

    device.dim(bus.now_ms(), Brightness(255));
    run(&mut device, 500);
    device
        .queue
        .extend([DOUBLE_FLASH, NO_FLASH, AFTERGLOW, DOUBLE_FLASH]);
    run(&mut device, 1200);
    device.raise(21);
    // The lamp is still on its way up.
    device.dim(bus.now_ms(), Brightness(150));
    run(&mut device, 6300);

    Ok([STATUS, NOTICE, LAMP].map(|led| chip.trace(led, Duration::ZERO..bus.now()).picture(80)))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [status, notice, lamp] = story()?;
    println!("status  {status}\nnotice  {notice}\nlamp    {lamp}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An LED's picture, with a character for each 100 ms.
    fn picture(led: Led) -> Vec<char> {
        let pictures = story().unwrap();
        pictures[usize::from(u8::from(led))]
            .to_string()
            .chars()
            .collect()
    }

    #[test]
    fn fault_code_starts_with_a_gap_and_reads_two_long_and_one_short() {
        let expected = [
            ("█", 17),
            ("·", 15),
            ("████████···", 2),
            ("██···", 1),
            ("·", 15),
            ("█", 6),
        ];
        let expected = expected.map(|(part, times)| part.repeat(times)).concat();
        assert_eq!(String::from_iter(picture(STATUS)), expected);
    }

    #[test]
    fn effects_follow_each_other_and_leave_the_led_dark() {
        let notice = picture(NOTICE);
        assert_eq!(String::from_iter(&notice[..13]), "·····██··██··");
        assert!(notice[13] >= '▇' && notice[13..28].iter().rev().is_sorted());
        assert_eq!(
            String::from_iter(&notice[28..]),
            format!("██··██{}", "·".repeat(46))
        );
    }

    #[test]
    fn lamp_turns_round_in_mid_fade_and_stays_at_its_level() {
        let lamp = picture(LAMP);
        assert!(lamp[..17].is_sorted() && lamp[17..].iter().rev().is_sorted());
        assert_eq!(lamp[16], lamp[17]);
        // A brightness of 150 is 27 % of the light.
        assert_eq!(lamp[37..], ['▂'; 43]);
    }
}
