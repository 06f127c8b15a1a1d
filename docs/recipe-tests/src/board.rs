//! A simulated chip whose clock starts at any time, and the manual's pictures to compare it with.

use std::ops::Range;
use std::time::Duration;

use i2c_leds::blinker::{Blinker, Chip, Scene};
use i2c_leds::{Millis, sim};

const RECIPES: &str = include_str!("../../recipes.md");

/// The clock wraps this many milliseconds after its time zero.
pub const WRAP_MS: u64 = 1 << 32;

/// Time zero, and starts from which the clock wraps early and half way through a picture.
pub const ANY_START: [u64; 3] = [0, WRAP_MS - 1250, WRAP_MS - 3500];

/// Patterns that count from time zero show their picture only from the start of a round. The last
/// whole four seconds before the wrap end 3,296 ms before it.
pub const ROUND_START: [u64; 3] = [0, WRAP_MS - 7296, WRAP_MS];

pub const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

pub struct Board<C> {
    pub bus: sim::Bus,
    pub chip: sim::Blinker,
    pub leds: Blinker<C, sim::Bus>,
    model: sim::Model,
    start: Duration,
}

impl<C: Chip> Board<C> {
    pub fn new(model: sim::Model, start_ms: u64) -> Self {
        let (bus, address) = (sim::Bus::new(), C::Address::default());
        bus.advance(ms(start_ms));
        Self {
            chip: bus.add_blinker(model, address.into()).unwrap(),
            leds: Blinker::new(bus.clone(), address),
            bus,
            model,
            start: ms(start_ms),
        }
    }

    /// Shows a scene for six seconds, drawing it whenever it asks and at each `event_ms`.
    /// `draw` gets the clock, and the time since the start.
    pub fn show(
        mut self,
        event_ms: u64,
        mut draw: impl FnMut(&mut Scene<'_, C>, u32, u32),
    ) -> Self {
        let start_ms = self.bus.now_ms();
        for _ in 0..6000 / event_ms {
            self.bus.run_for(ms(event_ms), |now_ms| -> Millis {
                let draw =
                    |scene: &mut Scene<'_, C>| draw(scene, now_ms, now_ms.wrapping_sub(start_ms));
                self.leds.animate(now_ms, draw).unwrap()
            });
        }
        self
    }

    pub fn trace(&self, led: u8) -> sim::Trace {
        self.chip.trace(led, self.start..self.bus.now())
    }

    /// An LED's flashes, in milliseconds since the start.
    pub fn flashes(&self, led: u8) -> Vec<Range<u128>> {
        let since_start = |at: Duration| (at - self.start).as_millis();
        let flashes = self.trace(led).flashes().into_iter();
        flashes
            .map(|flash| since_start(flash.start)..since_start(flash.end))
            .collect()
    }

    /// Compares the LEDs with the picture under a heading.
    #[track_caller]
    pub fn assert_pictured(&self, heading: &str) {
        let (_, recipe) = RECIPES.split_once(&format!("## {heading}\n")).unwrap();
        let (_, picture) = recipe.split_once("```text\n").unwrap();
        self.assert_shows(picture.split_once("\n```").unwrap().0);
    }

    /// The picture is of a PCA9552. Other chips fade in other steps, so their bars may be one
    /// higher or lower.
    #[track_caller]
    pub fn assert_shows(&self, picture: &str) {
        let timeline = self
            .chip
            .timeline(self.start..self.bus.now(), 60)
            .to_string();
        let seen = Vec::from_iter(timeline.lines().take(picture.lines().count())).join("\n");

        let has_bars = picture.contains(|bar| ('▁'..'█').contains(&bar));
        let slack = usize::from(has_bars && self.model != sim::Model::Pca9552);
        let height = |bar| "·▁▂▃▄▅▆▇█".chars().position(|known| known == bar);
        let is_alike = |(one, other)| match (height(one), height(other)) {
            (Some(one), Some(other)) => one.abs_diff(other) <= slack,
            _ => one == other,
        };
        let is_as_long = seen.chars().count() == picture.chars().count();
        assert!(
            is_as_long && seen.chars().zip(picture.chars()).all(is_alike),
            "from {:?}\n{timeline}",
            self.start
        );
    }
}
