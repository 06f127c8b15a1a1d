//! The panel's own task, on simulated chips and a simulated clock.

use std::time::Duration;

use embassy_futures::block_on;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use i2c_leds::sim;

use super::*;

struct Bench {
    bus: sim::Bus,
    leds: sim::Blinker,
    display: sim::Display,
    status: Signal<NoopRawMutex, Status>,
}

impl Bench {
    fn new() -> Self {
        let bus = sim::Bus::new();
        Self {
            leds: bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap(),
            display: bus.add_display(0x38).unwrap(),
            status: Signal::new(),
            bus,
        }
    }

    /// Runs the panel until `scenario` ends, and gives what it reported.
    fn run(&self, scenario: impl Future) -> Vec<String> {
        let mut log = vec![];
        let now_ms = || self.bus.now_ms();
        let panel = Panel::new(self.bus.clone(), self.bus.clone());
        let task = panel.run(&self.status, now_ms, self.bus.delay(), |chip, event| {
            log.push(match event {
                Event::Failed(_) => format!("{chip} Failed"),
                other => format!("{chip} {other:?}"),
            })
        });
        block_on(select(task, scenario));
        assert_eq!(self.bus.violations(), []);
        log
    }

    async fn sleep(&self, millis: u32) {
        self.bus.delay().delay_ms(millis).await;
    }
}

fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

#[test]
fn change_of_status_shows_at_once_and_the_heartbeat_keeps_time() {
    let bench = Bench::new();
    let log = bench.run(async {
        bench.sleep(500).await;
        bench.status.signal(Status {
            jobs: 42,
            busy: true,
            fault: true,
        });
        bench.sleep(1).await;
        assert_eq!(bench.display.text(), "  42");
        bench.sleep(1499).await;
    });
    assert!(log.is_empty());

    let trace = |led| bench.leds.trace(led, ms(0)..ms(2000));
    let beats = [0, 250, 1000, 1250].map(|start| ms(start)..ms(start + 70));
    assert_eq!(trace(ALIVE).flashes(), beats);
    assert_eq!(trace(BUSY).flashes()[0].start, ms(500));
    assert!(trace(BUSY).levels().len() > 40);
    assert!(
        bench
            .leds
            .trace(FAULT, ms(500)..ms(2000))
            .has_period(ms(250), ms(1))
    );
}

#[test]
fn each_chip_comes_back_after_a_power_cut() {
    let bench = Bench::new();
    let log = bench.run(async {
        bench.status.signal(Status {
            jobs: 10_000,
            busy: false,
            fault: true,
        });
        bench.sleep(100).await;
        bench.leds.power_off();
        bench.display.power_off();
        bench.display.power_on();
        bench.sleep(1000).await;
        assert_eq!(bench.display.text(), "FULL");
        bench.leds.power_on();
        bench.sleep(2000).await;
    });
    assert_eq!(
        log,
        [
            "PCA9552 Failed",
            "SAA1064 Repaired",
            "PCA9552 Back",
            "PCA9552 Repaired"
        ]
    );
    assert!(
        bench
            .leds
            .trace(FAULT, ms(2000)..ms(3100))
            .has_period(ms(250), ms(1))
    );
}

#[test]
fn first_pass_after_a_failed_write_puts_everything_right() {
    let bench = Bench::new();
    let log = bench.run(async {
        bench.status.signal(Status {
            fault: true,
            ..Status::default()
        });
        bench.sleep(10).await;
        let blinking = bench.leds.output(FAULT);
        // The heartbeat's write fails at 70 ms, and the next try is 100 ms later.
        bench.leds.power_off();
        bench.sleep(90).await;
        bench.leds.power_on();
        bench.sleep(71).await;
        assert_ne!(blinking, sim::Output::Off);
        assert_eq!(bench.leds.output(FAULT), blinking);
    });
    assert_eq!(log, ["PCA9552 Failed", "PCA9552 Back", "PCA9552 Repaired"]);
}

#[test]
fn fan_runs_only_during_a_job_and_starts_again_after_a_power_cut() {
    let bench = Bench::new();
    bench.run(async {
        bench.sleep(100).await;
        bench.status.signal(Status {
            busy: true,
            ..Status::default()
        });
        bench.sleep(400).await;
        bench.leds.power_off();
        bench.leds.power_on();
        bench.sleep(1000).await;
        bench.status.signal(Status::default());
        bench.sleep(100).await;
    });
    let runs = bench.leds.trace(FAN, ms(0)..ms(1600)).flashes();
    assert_eq!(runs, [ms(100)..ms(500), ms(1000)..ms(1500)]);
}
