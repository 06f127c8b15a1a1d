//! The counts of wake-ups that the page on performance gives.

use i2c_leds::blinker::Scene;
use i2c_leds::pattern::{Pattern, Step};
use i2c_leds::pca9552::{Led, Pca9552Chip};
use i2c_leds::{Brightness, Duty, Millis, Period, sim};

use crate::board::{Board, ms};

/// Counts the wake-ups in the second round of two seconds, and those of them that send nothing.
fn wake_ups(draw: impl Fn(&mut Scene<'_, Pca9552Chip>)) -> (usize, usize) {
    let Board { bus, mut leds, .. } = Board::<Pca9552Chip>::new(sim::Model::Pca9552, 0);
    let (mut all, mut idle) = (0, 0);
    bus.run_for(ms(4000), |now_ms| {
        let wait = leds.animate(now_ms, &draw).unwrap();
        let is_idle = bus.take_traffic().bytes() == 0;
        if now_ms >= 2000 {
            (all, idle) = (all + 1, idle + usize::from(is_idle));
        }
        wait
    });
    (all, idle)
}

#[test]
fn scaled_fade_wakes_the_loop_as_often_as_the_manual_says() {
    let low = Duty::from_percent(5);
    let (scaled, idle) = wake_ups(|scene| {
        scene.repeat(Led::Led0, Pattern::breathe(Period::from_millis(2000)));
        scene.scale(Led::Led0, low);
    });
    let (dark, peak) = (Brightness(0), low.brightness());
    let steps = [
        Step::fade(dark, peak, Millis(1000)),
        Step::fade(peak, dark, Millis(1000)),
    ];
    let (faded, idle_when_faded) = wake_ups(|scene| scene.repeat(Led::Led0, Pattern::new(&steps)));
    assert_eq!(idle_when_faded, 0);

    let manual = Vec::from_iter(include_str!("../../performance.md").split_whitespace()).join(" ");
    for claim in [
        format!("{idle} of its {scaled} wake-ups"),
        format!("peak take {faded},"),
    ] {
        assert!(manual.contains(&claim), "it should say: {claim}");
    }
}
