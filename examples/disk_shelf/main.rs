//! A shelf of 24 disks on three PCA9552s, and a timeline of eight seconds in its life. `panel.rs`
//! says what the LEDs mean, and `shelf.rs` is one iteration of the main loop.
//!
//! `cargo run --example disk_shelf --features sim`

mod panel;
mod shelf;

use std::time::Duration;

use i2c_leds::pca9552::{Address, Pca9552};
use i2c_leds::sim;
use panel::{BAYS_PER_CHIP, CHIPS, Panel, leds_of};
use shelf::Shelf;

const GREEN: usize = 0;
const AMBER: usize = 1;

/// What happens at the start of each second.
type Event = (&'static str, fn(&mut Panel, &[sim::Blinker]));
const SCENARIO: [Event; 8] = [
    ("lamp test", |panel, _| panel.start_lamp_test()),
    ("busy", |panel, _| {
        panel.bays.iter_mut().for_each(|bay| bay.present = true);
        panel.bays[0].active = true;
        panel.bays[1].failing = true;
        panel.bays[2].rebuilding = true;
        panel.bays[9].rebuilding = true;
    }),
    ("locate", |panel, _| {
        [3, 20]
            .into_iter()
            .for_each(|bay| panel.bays[bay].located = true)
    }),
    ("chip dies", |_, chips| chips[1].power_off()),
    ("fault", |panel, _| {
        [4, 10]
            .into_iter()
            .for_each(|bay| panel.bays[bay].faulty = true)
    }),
    ("chip back", |_, chips| chips[1].power_on()),
    ("night", |panel, _| panel.night = true),
    ("found", |panel, _| {
        panel.bays.iter_mut().for_each(|bay| bay.located = false)
    }),
];

struct Recording {
    bus: sim::Bus,
    chips: Vec<sim::Blinker>,
    wake_ups: usize,
}

impl Recording {
    fn new() -> Result<Self, Box<dyn std::error::Error>> {
        let bus = sim::Bus::new();
        // Like real ones, the chips are out of step with each other.
        bus.scatter(1);
        let (mut chips, mut addresses) = (vec![], [Address::default(); CHIPS]);
        for (number, address) in (0x60..).zip(&mut addresses) {
            chips.push(bus.add_blinker(sim::Model::Pca9552, number)?);
            *address = Address::new(number)?;
        }
        let mut shelf = Shelf::new(addresses.map(|address| Pca9552::new(bus.clone(), address)));
        let (mut panel, mut wake_ups) = (Panel::default(), 0);

        for (_, event) in SCENARIO {
            event(&mut panel, &chips);
            wake_ups += bus.run_for(Duration::from_secs(1), |now_ms| {
                shelf.refresh(now_ms, &mut panel)
            });
        }
        Ok(Self {
            bus,
            chips,
            wake_ups,
        })
    }

    fn trace(&self, bay: usize, colour: usize, from_s: u64, to_s: u64) -> sim::Trace {
        let window = Duration::from_secs(from_s)..Duration::from_secs(to_s);
        self.chips[bay / BAYS_PER_CHIP].trace(leds_of(bay)[colour], window)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let recording = Recording::new()?;
    println!(
        "{:25}{}",
        "",
        SCENARIO
            .map(|(name, _)| format!("{name:10}"))
            .concat()
            .trim_end()
    );
    for (bay, colour, what) in [
        (0, GREEN, "active"),
        (1, GREEN, "idle"),
        (1, AMBER, "failing"),
        (2, AMBER, "rebuilding"),
        (3, AMBER, "located"),
        (4, AMBER, "faulty"),
        (9, AMBER, "rebuilding"),
        (10, AMBER, "faulty"),
        (20, AMBER, "located"),
    ] {
        let picture = recording.trace(bay, colour, 0, 8).picture(80);
        println!(
            "bay {bay:2} {} {what:11} {picture}",
            ["green", "amber"][colour]
        );
    }
    let bytes = recording.bus.take_traffic().bytes();
    println!("\n{} wake-ups and {bytes} bytes in 8 s", recording.wake_ups);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn picture(bay: usize, colour: usize, from_s: u64, to_s: u64) -> sim::Picture {
        let trace = Recording::new().unwrap().trace(bay, colour, from_s, to_s);
        trace.picture(10 * (to_s - from_s) as u16)
    }

    #[test]
    fn lamp_test_lights_every_led_and_then_gives_way() {
        for bay in 0..24 {
            assert_eq!(picture(bay, AMBER, 0, 1), "████████··".into());
        }
        assert_eq!(picture(23, GREEN, 0, 2), "████████··██████████".into());
    }

    #[test]
    fn locate_is_in_step_on_two_chips_while_a_third_is_dead() {
        for bay in [3, 20] {
            assert_eq!(picture(bay, AMBER, 3, 5), "··██··██··██··██··██".into());
        }
    }

    #[test]
    fn dead_chip_catches_up_with_what_it_missed() {
        assert_eq!(picture(10, AMBER, 4, 6), "··········██████████".into());
        let rebuild = Recording::new().unwrap().trace(9, AMBER, 5, 8);
        assert!(rebuild.has_period(Duration::from_secs(1), Duration::from_millis(180)));
    }

    #[test]
    fn night_dims_green_and_loses_no_warning() {
        assert_eq!(picture(1, GREEN, 6, 7), "▂▂▂▂▂▂▂▂▂▂".into());
        assert_eq!(picture(4, AMBER, 6, 7), "██████████".into());
        assert_eq!(picture(1, AMBER, 7, 8), "·····██···".into());
        let activity = Recording::new().unwrap().trace(0, GREEN, 6, 8);
        assert!(activity.has_period(Duration::from_millis(250), Duration::ZERO));
    }
}
