//! The firmware of the demo: what it asks of the drivers, and when.

use std::error::Error;

use embedded_hal::i2c::ErrorKind;
use i2c_leds::lp3943::{self, Lp3943};
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::pca9533::{self, Pca9533};
use i2c_leds::pca9550::{self, Pca9550};
use i2c_leds::pca9552::{self, Pca9552};
use i2c_leds::saa1064::{self, Frame, Saa1064};
use i2c_leds::sim::{self, Bus, Model};
use i2c_leds::{Brightness, Duty, Light, Period};

const HALF: Duty = Duty::from_percent(50);
const QUARTER: Duty = Duty::from_percent(25);
const SECOND: Period = Period::from_millis(1000);
const PATTERNS_START_MS: u32 = 3000;
const LOCATE_START_MS: u32 = 5500;

/// One more rate than the PCA9552 has channels.
pub const RATES: [(pca9552::Led, u32); 3] = [
    (pca9552::Led::Led4, 4),
    (pca9552::Led::Led5, 2),
    (pca9552::Led::Led6, 1),
];

/// A request, and the traffic that it caused.
pub struct Step {
    pub what: &'static str,
    pub traffic: sim::Traffic,
}

pub struct Show {
    pub bus: Bus,
    pub chips: [(&'static str, sim::Blinker); 4],
    pub digits: sim::Display,
    pub log: Vec<Step>,
    /// The bytes that the colour fade, the heartbeat and the third rate have cost.
    pub pattern_bytes: [usize; 3],
    pca9550: Pca9550<Bus>,
    pca9533: Pca9533<Bus>,
    pca9552: Pca9552<Bus>,
    lp3943: Lp3943<Bus>,
    display: Saa1064<Bus>,
    heartbeat: Player<'static>,
}

impl Show {
    pub fn new() -> Result<Self, Box<dyn Error>> {
        let bus = Bus::new();
        Ok(Self {
            chips: [
                ("PCA9550", bus.add_blinker(Model::Pca9550, 0x61)?),
                ("PCA9533", bus.add_blinker(Model::Pca9533, 0x62)?),
                ("PCA9552", bus.add_blinker(Model::Pca9552, 0x60)?),
                ("LP3943", bus.add_blinker(Model::Lp3943, 0x67)?),
            ],
            digits: bus.add_display(0x38)?,
            log: Vec::new(),
            pattern_bytes: [0; 3],
            pca9550: Pca9550::new(bus.clone(), pca9550::Address::try_from(0x61)?),
            pca9533: Pca9533::new(bus.clone(), pca9533::Address::VARIANT_01),
            pca9552: Pca9552::new(bus.clone(), pca9552::Address::try_from(0x60)?),
            lp3943: Lp3943::new(bus.clone(), lp3943::Address::try_from(0x67)?),
            display: Saa1064::new(bus.clone(), saa1064::Address::try_from(0x38)?),
            heartbeat: Player::repeat(Pattern::HEARTBEAT),
            bus,
        })
    }

    /// One iteration of the main loop.
    pub fn run(&mut self, now_ms: u32) -> Result<(), Box<dyn Error>> {
        self.request(now_ms)?;
        self.panel(now_ms)?;
        self.pattern_bytes[2] += self.bus.take_traffic().bytes();
        if let Some(elapsed) = now_ms.checked_sub(PATTERNS_START_MS) {
            use pca9533::Led::{Led0, Led1, Led2, Led3};
            // Each colour rises and falls once in 3 s, a second after the one before.
            let [red, green, blue] = [1000, 0, 2000].map(|lead| {
                let from_peak = ((elapsed + lead) % 3000).abs_diff(1000).min(1000);
                Duty::from_brightness(Brightness((255 - from_peak * 255 / 1000) as u8))
            });
            self.pca9533
                .set_levels(&[(Led0, red), (Led1, green), (Led2, blue)])?;
            self.pattern_bytes[0] += self.bus.take_traffic().bytes();
            self.pca9533.set(Led3, self.heartbeat.poll(now_ms).light)?;
            self.pattern_bytes[1] += self.bus.take_traffic().bytes();
        }
        Ok(())
    }

    fn panel(&mut self, now_ms: u32) -> Result<(), i2c_leds::Error<ErrorKind>> {
        use pca9552::Leds;
        let scene = self.pca9552.animate(now_ms, |scene| {
            scene.set(Leds::LED0 | Leds::LED1 | Leds::LED2 | Leds::LED3, Light::On);
            for (led, hertz) in RATES {
                scene.set(led, Light::Blink(Period::from_hertz(hertz), HALF));
            }
            if now_ms >= LOCATE_START_MS {
                scene.set(Leds::LED0, Light::Blink(Period::from_hertz(4), HALF));
            }
        });
        // The demo redraws every few milliseconds, so it needs no wake-up.
        scene.map(drop)
    }

    fn request(&mut self, now_ms: u32) -> Result<(), Box<dyn Error>> {
        use pca9552::Leds;
        let (what, result) = match now_ms {
            0 => ("PCA9552  a scene, three rates", self.panel(now_ms)),
            500 => (
                "PCA9550  blink both",
                self.pca9550.blink(pca9550::Leds::all(), SECOND, HALF),
            ),
            1000 => ("LP3943   a ramp of 16 levels", {
                let ramp = lp3943::Led::ALL.map(|led| (led, Duty::from_level(17 * u8::from(led))));
                self.lp3943.set_levels(&ramp)
            }),
            1500 => (
                "PCA9533  dim 3 to 25 %",
                self.pca9533.dim(!pca9533::Leds::LED3, QUARTER),
            ),
            2000 => (
                "SAA1064  show 21.5°",
                self.display.show(Frame::text("21.5°")?),
            ),
            3500 => ("PCA9552  LED15 on", self.pca9552.on(Leds::LED15)),
            4200 => ("PCA9552  LED15 on again", self.pca9552.on(Leds::LED15)),
            5000 => (
                "SAA1064  show 21.6°",
                self.display.show(Frame::text("21.6°")?),
            ),
            LOCATE_START_MS => ("PCA9552  a blink covers LED0", self.panel(now_ms)),
            6500 => ("SAA1064  loses power", {
                self.digits.power_off();
                self.digits.power_on();
                Ok(())
            }),
            7500 => ("SAA1064  recover", self.display.recover().map(drop)),
            _ => return Ok(()),
        };
        result?;
        self.log.push(Step {
            what,
            traffic: self.bus.take_traffic(),
        });
        Ok(())
    }
}
