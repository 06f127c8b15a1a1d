//! What the shelf's LEDs mean. Each bay has a green and an amber one, and a later rule wins.

use i2c_leds::blinker::Scene;
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::pca9552::{Led, Leds, Pca9552Chip};
use i2c_leds::{Duty, Light, Millis, Period};

pub const CHIPS: usize = 3;
pub const BAYS_PER_CHIP: usize = 8;

const HALF: Duty = Duty::from_percent(50);
const ACTIVITY: Light = Light::Blink(Period::from_hertz(4), HALF);
const REBUILD: Light = Light::Blink(Period::from_hertz(1), HALF);
/// This is a warning to notice. For flashes that people count, play a `Pattern::code`.
const PREDICTED_FAILURE: Pattern = Pattern::error_code(2);
/// A pattern rather than a blink, so that it is in step on every chip.
const LOCATE: Pattern = Pattern::flash(Millis(200), Millis(200));
const LAMP_TEST: Pattern = Pattern::flash(Millis(800), Millis(200));
const NIGHT: Duty = Duty::from_percent(20);

#[derive(Clone, Copy, Default)]
pub struct Bay {
    pub present: bool,
    pub active: bool,
    pub failing: bool,
    pub rebuilding: bool,
    pub faulty: bool,
    pub located: bool,
}

#[derive(Default)]
pub struct Panel {
    pub bays: [Bay; CHIPS * BAYS_PER_CHIP],
    pub night: bool,
    lamp_test: Player<'static>,
}

/// The green and the amber LED of a bay, on the chip `bay / BAYS_PER_CHIP`.
pub fn leds_of(bay: usize) -> [Led; 2] {
    [0, 1].map(|colour| Led::ALL[2 * (bay % BAYS_PER_CHIP) + colour])
}

impl Panel {
    pub fn start_lamp_test(&mut self) {
        self.lamp_test = Player::once(LAMP_TEST);
    }

    /// Draws one chip's share of the shelf.
    pub fn draw(&mut self, chip: usize, scene: &mut Scene<'_, Pca9552Chip>) {
        let bays = (chip * BAYS_PER_CHIP..).take(BAYS_PER_CHIP);
        let pick = |colour: usize, rule: fn(Bay) -> bool| -> Leds {
            let chosen = bays.clone().filter(|&bay| rule(self.bays[bay]));
            chosen.map(|bay| leds_of(bay)[colour]).collect()
        };
        let (green, amber) = (|rule| pick(0, rule), |rule| pick(1, rule));

        scene.set(Leds::all(), Light::Off);
        scene.set(green(|bay| bay.present), Light::On);
        scene.set(green(|bay| bay.active), ACTIVITY);
        // At night green is dimmed. Amber calls for attention, so it is not.
        if self.night {
            scene.scale(Leds::all(), NIGHT);
        }
        scene.repeat(amber(|bay| bay.failing), PREDICTED_FAILURE);
        scene.set(amber(|bay| bay.rebuilding), REBUILD);
        scene.set(amber(|bay| bay.faulty), Light::On);
        scene.repeat(amber(|bay| bay.located), LOCATE);
        scene.play(Leds::all(), &mut self.lamp_test);
    }
}
