//! `toggle`, `Led::new`, `Light::on_if` and `Light::inverted`.

use embedded_hal::i2c::ErrorKind;
use i2c_leds::{Duty, Error, Light, Refusal, checked, pca9550, pca9551, pca9552, pca9553};

use crate::chips::{PCA9552, every_chip};
use crate::drawing::Draw;
use crate::rig::Call::{Blink, Flush, On, Set, Toggle, Update};
use crate::rig::{HALF, QUARTER, Rig, SECOND, Script, dim, every_driver};

#[test]
fn toggle_turns_a_dark_led_on_and_any_other_off_in_one_write() {
    for chip in every_chip() {
        let ls0 = chip.psc0 + 4;
        // A two-LED chip's unused selector bits are written as zeros.
        let used = if chip.leds == 2 { 0x0F } else { 0xFF };
        let [led0_on, led1_on] = chip
            .pick([0x54, 0x51], [0x01, 0x04])
            .map(|byte| byte & used);
        Script::run_flushed(chip, |leds| {
            leds.sends(Toggle(0b01), &[&[ls0, led0_on]]);
            leds.sends(Toggle(0b11), &[&[ls0, led1_on]]);
            leds.sends(Toggle(0), &[]);
            leds.sends(Update(vec![Toggle(0b11), Toggle(0b11)]), &[]);
        });
    }
    Script::run(PCA9552, |leds| {
        let set_up = Update(vec![On(0x8000), Blink(0b10, SECOND, HALF)]);
        leds.sends(
            set_up,
            &[&[0x12, 0x2B, 0x80, 0xFF, 0x80, 0x59, 0x55, 0x55, 0x15]],
        );
        leds.sends(Toggle(0x8003), &[&[0x16, 0x54, 0x55, 0x55, 0x55]]);
    });
}

#[test]
fn failed_toggle_still_stands() {
    Script::run_flushed(PCA9552, |leds| {
        let failed = leds.write(&[0x06, 0x54]).with_error(ErrorKind::Bus);
        assert_eq!(
            leds.expect(Toggle(1), &[failed]),
            Err(Error::Bus(ErrorKind::Bus))
        );
        leds.sends(Flush, &[&[0x06, 0x54]]);
    });
}

#[test]
fn number_that_the_chip_lacks_is_refused_by_name() {
    fn test<Led: Into<u8>>(new: fn(usize) -> Result<Led, Refusal>, count: u8) {
        for number in (0..1000).chain([65_536, usize::MAX]) {
            let expected = match number < count.into() {
                true => Ok(number as u8),
                false => Err(format!(
                    "there is no LED{number}: the chip has {count} LEDs, numbered from 0"
                )),
            };
            assert_eq!(
                new(number)
                    .map(Into::into)
                    .map_err(|refusal| refusal.to_string()),
                expected
            );
        }
        assert_eq!(
            new(255).err(),
            Some(Refusal::NoSuchLed { given: 255, count })
        );
    }
    // Chips with the same number of LEDs share the type.
    test(pca9550::Led::new, 2);
    test(pca9553::Led::new, 4);
    test(pca9551::Led::new, 8);
    test(pca9552::Led::new, 16);
    assert_eq!(checked!(pca9552::Led::new(3)), pca9552::Led::Led3);
}

#[test]
fn light_from_a_condition_is_const() {
    const LIGHTS: [Light; 3] = [
        Light::on_if(true),
        Light::on_if(false),
        Light::on_if(true).inverted(),
    ];
    assert_eq!(LIGHTS, [Light::On, Light::Off, Light::Off]);
}

#[test]
fn inverted_light_shows_what_a_scene_s_invert_does() {
    let lights = [Light::Off, Light::On, dim(0), dim(1), dim(255), dim(256)];
    let blinks = [Duty::ZERO, QUARTER, Duty::FULL].map(|duty| Light::Blink(SECOND, duty));
    for (chip, flavour) in every_driver() {
        for light in lights.into_iter().chain(blinks) {
            let [mut plain, mut scene] = [(); 2].map(|()| Rig::new(chip, flavour));
            plain.driver.ok(Set(1, light.inverted()));
            scene.animate(&[Draw::Set(1, light), Draw::Invert(1)]);
            assert_eq!(plain.chip.output(0), scene.chip.output(0), "{light:?}");
            let lit = |light: Light| light.duty().as_256ths();
            assert_eq!(lit(plain.driver.light(0)), 256 - lit(light));
        }
    }
}
