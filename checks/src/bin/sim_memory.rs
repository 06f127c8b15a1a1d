//! Prints the memory that the simulator takes for some days of one breath, or of a heartbeat.
//! It reads the peak resident size from Linux.
//!
//! `sim_memory breath|heartbeat DAYS`

use std::error::Error;
use std::time::Duration;

use i2c_leds::pattern::Pattern;
use i2c_leds::pca9552::{Address, Led, Pca9552};
use i2c_leds::{Period, sim};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let pattern = match arguments.next().as_deref() {
        Some("breath") => Pattern::breathe(Period::from_millis(2000)),
        Some("heartbeat") => Pattern::HEARTBEAT,
        _ => return Err("the first argument is breath or heartbeat".into()),
    };
    let days: u64 = arguments.next().ok_or("give the number of days")?.parse()?;

    let bus = sim::Bus::new();
    bus.add_blinker(sim::Model::Pca9552, 0x60)?;
    let mut leds = Pca9552::new(bus.clone(), Address::default());
    bus.run_for(Duration::from_secs(days * 86_400), |now_ms| {
        let wait = leds.animate(now_ms, |scene| scene.repeat(Led::Led0, pattern));
        wait.expect("the simulated chip answers")
    });

    let status = std::fs::read_to_string("/proc/self/status")?;
    let mut words = status
        .split_whitespace()
        .skip_while(|&word| word != "VmHWM:");
    let kibibytes: u64 = words.nth(1).ok_or("there is no VmHWM")?.parse()?;
    println!("{}", kibibytes * 1024 / 1_000_000);
    Ok(())
}
