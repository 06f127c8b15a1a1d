//! The recipes do what the page says, and its pictures are theirs.

use std::time::Duration;

use i2c_leds::sim;

use super::*;

const PAGE: &str = include_str!("../../docs/recipes.md");

fn board() -> (sim::Bus, sim::Blinker, Pca9552<sim::Bus>) {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    (bus.clone(), chip, Pca9552::new(bus, Default::default()))
}

/// Shows a scene for six seconds, with a pass at least at each whole second.
fn show(mut draw: impl FnMut(&mut Scene<'_, Pca9552Chip>, u32)) -> sim::Blinker {
    let (bus, chip, mut leds) = board();
    for _ in 0..6 {
        bus.run_for(Duration::from_secs(1), |now_ms| {
            leds.animate(now_ms, |scene| draw(scene, now_ms)).unwrap()
        });
    }
    chip
}

#[track_caller]
fn assert_pictured(leds: usize, draw: impl FnMut(&mut Scene<'_, Pca9552Chip>, u32)) {
    let timeline = show(draw)
        .timeline(Duration::ZERO..Duration::from_secs(6), 60)
        .to_string();
    let lines = Vec::from_iter(timeline.lines().take(leds)).join("\n");
    assert!(
        PAGE.contains(&format!("```text\n{lines}\n```")),
        "\n{lines}"
    );
}

#[test]
fn copies_are_the_page_s_own_code() {
    let (_, copies) = include_str!("main.rs")
        .split_once("mod behaviour;\n")
        .unwrap();
    for item in copies.split("\n\n") {
        assert!(PAGE.contains(item.trim()), "{item}");
    }
}

#[test]
fn fault_code() {
    assert_pictured(1, |scene, now_ms| {
        fault(scene, (now_ms >= 1000).then_some(1000))
    });
}

#[test]
fn queue() {
    let mut state = Effects::default();
    state.queue.extend([
        Player::times(Pattern::flash(Millis(200), Millis(200)), 3),
        Player::once(Pattern::breathe(Period::from_millis(2000))),
        Player::once(Pattern::flash(Millis(1000), Millis(0))),
    ]);
    assert_pictured(1, |scene, now_ms| effects(scene, now_ms, &mut state));
}

#[test]
fn dimmed_lamp() {
    let mut lamp = Player::default();
    assert_pictured(1, |scene, now_ms| {
        match now_ms {
            0 => set_level(&mut lamp, now_ms, 255),
            3000 => set_level(&mut lamp, now_ms, 160),
            _ => {}
        }
        dimmer(scene, &mut lamp);
    });
}

#[test]
fn colour() {
    assert_pictured(3, |scene, now_ms| orange(scene, now_ms >= 2000));
}

#[test]
fn two_in_turn() {
    assert_pictured(2, |scene, _| in_turn(scene));
    let inverted = show(|scene, _| {
        scene.set(
            Led::Led0 | Led::Led1,
            Light::Blink(Period::from_hertz(1), Duty::from_percent(50)),
        );
        scene.invert(Led::Led1);
    });
    let [one, other] =
        [0, 1].map(|led| inverted.trace(led, Duration::ZERO..Duration::from_secs(6)));
    assert!(one.in_step_with(&other, Duration::ZERO));
}

#[test]
fn later_start() {
    assert_pictured(3, |scene, _| chase(scene));
}

#[test]
fn activity_light() {
    let mut flash = Player::default();
    assert_pictured(1, |scene, now_ms| {
        activity(
            scene,
            now_ms,
            now_ms == 1000 || (3000..5000).contains(&now_ms),
            &mut flash,
        )
    });
}

#[test]
fn lamp_test_spares_the_inputs() {
    let mut test = Player::once(Pattern::flash(Millis(800), Millis(200)));
    let chip = show(|scene, _| lamp_test(scene, &mut test));
    let flashes = |led| {
        chip.trace(led, Duration::ZERO..Duration::from_secs(6))
            .flashes()
            .len()
    };
    assert_eq!([0, 13, 14, 15].map(flashes), [1, 1, 0, 0]);
}

#[test]
fn bouncing_button_counts_once_for_each_press() {
    let (bus, chip, leds) = board();
    let leds = RefCell::new(Watched::new(leds, Millis(1000)).adopting());
    let mut switch = Switch::default();
    for contact in ".....X.X.XXXXXXXXXX.X.XXX.......XXXXX...X...".chars() {
        chip.hold_low(1, contact == 'X');
        bus.run_for(Duration::from_millis(10), |now_ms| {
            poll(&leds, now_ms, &mut switch)
        });
    }
    let ms = Duration::from_millis;
    assert_eq!(
        chip.changes(0, ms(0)),
        [(ms(120), sim::Output::On), (ms(350), sim::Output::Off)]
    );
}

#[test]
fn either_chip_shows_the_same() {
    for (model, revision) in [(sim::Model::Pca9552, 1), (sim::Model::Pca9532, 2)] {
        let bus = sim::Bus::new();
        let chip = bus.add_blinker(model, 0x60).unwrap();
        start(bus, revision).unwrap();
        let blink = sim::Output::Pulsed {
            period: Duration::from_secs(1),
            lit_256ths: 64,
        };
        assert_eq!(
            chip.outputs()[..3],
            [sim::Output::On, blink, sim::Output::Off]
        );
    }
}

#[test]
fn blinking_digit_keeps_its_point() {
    let at = |now_ms| editing(Frame::time(12, 34).unwrap(), Digit::Second, now_ms);
    assert_eq!(at(1000), (Frame::text("12.34").unwrap(), Some(Millis(300))));
    assert_eq!(at(1350), (Frame::text("1 .34").unwrap(), Some(Millis(150))));
}
