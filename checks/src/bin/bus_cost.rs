//! Counts transfers and bytes on the simulator, for the drivers and for the baseline.

use std::error::Error;

use checks::baseline;
use embedded_hal::i2c::ErrorKind;
use i2c_leds::pca9552::{Address, Led, Leds, Pca9552};
use i2c_leds::saa1064::{self, Frame, Saa1064};
use i2c_leds::{Duty, Period, sim};

struct Board {
    bus: sim::Bus,
    leds: sim::Blinker,
    display: sim::Display,
}

impl Board {
    fn new() -> Result<Self, sim::SetupError> {
        let bus = sim::Bus::new();
        Ok(Self {
            leds: bus.add_blinker(sim::Model::Pca9552, 0x60)?,
            display: bus.add_display(0x38)?,
            bus,
        })
    }

    fn cost(&self) -> String {
        let traffic = self.bus.take_traffic();
        format!("{} / {}", traffic.transfers.len(), traffic.bytes())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (ours, theirs) = (Board::new()?, Board::new()?);
    let mut leds = Pca9552::new(ours.bus.clone(), Address::default());
    let mut display = Saa1064::new(ours.bus.clone(), saa1064::Address::default());
    let mut bus = theirs.bus.clone();
    let row = |request: &str, least: &str| {
        assert_eq!(ours.leds.outputs(), theirs.leds.outputs(), "{request}");
        assert_eq!(
            ours.display.visible(),
            theirs.display.visible(),
            "{request}"
        );
        println!(
            "| {request} | {} | {least} | {} |",
            ours.cost(),
            theirs.cost()
        );
    };
    let done = |result: Result<(), ErrorKind>| result.map_err(i2c_leds::Error::Bus);
    let (half, quarter) = (Duty::from_percent(50), Duty::from_percent(25));

    println!(
        "| Transfers / bytes | i2c-leds | Least under the rules | Baseline |\n|---|---|---|---|"
    );
    leds.update(|bank| {
        bank.on(Leds::from_bits_retain(0x000F));
        bank.blink(Leds::LED4 | Leds::LED5, Period::from_millis(1000), half)?;
        bank.blink(Leds::LED6 | Leds::LED7, Period::from_millis(250), quarter)
    })?;
    done(baseline::select(&mut bus, 0x000F, baseline::ON))?;
    done(baseline::blink(&mut bus, 0x0030, 0, 1000, 50))?;
    done(baseline::blink(&mut bus, 0x00C0, 1, 250, 25))?;
    done(baseline::select(&mut bus, 0xFF00, baseline::OFF))?;
    row("A whole set-up", "1 / 10");

    leds.on(Led::Led8)?;
    done(baseline::select(&mut bus, 1 << 8, baseline::ON))?;
    row("One LED", "1 / 3");

    leds.on(Led::Led8)?;
    done(baseline::select(&mut bus, 1 << 8, baseline::ON))?;
    row("No change", "0 / 0");

    leds.on(Leds::all())?;
    done(baseline::select(&mut bus, 0xFFFF, baseline::ON))?;
    ours.cost();
    theirs.cost();
    leds.off(Leds::all())?;
    done(baseline::select(&mut bus, 0xFFFF, baseline::OFF))?;
    row("16 LEDs", "1 / 6");

    leds.blink(Led::Led0, Period::from_millis(500), quarter)?;
    done(baseline::blink(&mut bus, 1, 0, 500, 25))?;
    row("A new blink", "1 / 7");

    let inputs = baseline::read_inputs(&mut bus).map_err(i2c_leds::Error::Bus)?;
    assert_eq!(leds.read_inputs()?.bits(), inputs);
    row("All inputs", "2 / 8");

    for (request, number, least) in [
        ("Display, first frame", 1234, "1 / 7"),
        ("Display, one digit", 1235, "1 / 3"),
        ("Display, four digits", 6789, "1 / 6"),
    ] {
        display.show(Frame::integer(number)?)?;
        done(baseline::show(&mut bus, number.unsigned_abs()))?;
        row(request, least);
    }
    Ok(())
}
