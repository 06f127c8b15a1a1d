fn set_colour(parts: &mut [Player<'_>; 3], now_ms: u32, colour: [u8; 3]) {
    for (part, level) in parts.iter_mut().zip(colour) {
        part.fade_to(now_ms, Brightness(level), Millis(2000));
    }
}

fn colour_lamp(scene: &mut Scene<'_, Pca9552Chip>, parts: &mut [Player<'_>; 3]) {
    let rgb = Led::Led0 | Led::Led1 | Led::Led2;
    for (led, part) in rgb.leds().zip(parts) {
        scene.play(led, part);
    }
    scene.mix(rgb);
}

fn orange(scene: &mut Scene<'_, Pca9552Chip>, breathing: bool) {
    let rgb = Led::Led0 | Led::Led1 | Led::Led2;
    scene.set(rgb, Light::On);
    if breathing {
        scene.repeat(rgb, Pattern::breathe(Period::from_millis(4000)));
    }
    for (led, level) in rgb.leds().zip([255, 170, 0]) {
        scene.scale(led, Duty::from_brightness(Brightness(level)));
    }
    scene.mix(rgb);
}

fn chase(scene: &mut Scene<'_, Pca9552Chip>) {
    for (led, delay_ms) in [(Led::Led0, 0), (Led::Led1, 200), (Led::Led2, 400)] {
        let round = [
            Step::hold(Light::Off, Millis(delay_ms)),
            Step::hold(Light::On, Millis(200)),
            Step::hold(Light::Off, Millis(800 - delay_ms)),
        ];
        scene.repeat(led, Pattern::new(&round));
    }
}

const SLOW: Light = Light::Blink(Period::from_hertz(1), Duty::from_percent(50));
const ACTIVE_HIGH: Leds = Leds::LED2;
const RESET_LINE: Leds = Leds::LED3;
const LAMPS: Leds = Leds::all().difference(RESET_LINE);

struct Panel {
    active: Leds,
    rebuilding: Leds,
    failing: Leds,
    fault_code: Player<'static>,
    lamp_test: Player<'static>,
    brightness: Duty,
}

fn show<I2C: I2c>(
    leds: &mut Pca9552<I2C>,
    panel: &mut Panel,
    uptime_ms: u64,
) -> Result<Millis, Error<I2C::Error>> {
    leds.animate(uptime_ms as u32, |scene| {
        scene.set(LAMPS, Light::Off);
        scene.set(panel.active, Light::On);
        scene.set(panel.rebuilding, SLOW);
        scene.play(panel.failing, &mut panel.fault_code);
        scene.play(LAMPS, &mut panel.lamp_test); // covers the rest until it ends
        scene.scale(LAMPS, panel.brightness);
        scene.invert(ACTIVE_HIGH);
    })
}
