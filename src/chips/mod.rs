//! Each chip has one file, with its docs, its constants and its names.

/// Gives the docs of a chip's driver, which differ between the chips only in their names.
#[rustfmt::skip]
macro_rules! driver_docs {
    ($module:ident, $driver:ident) => { concat!(
"```
use i2c_leds::", stringify!($module), "::{Address, Led, ", stringify!($driver), "};
use i2c_leds::{Duty, Period};

# fn example<I2C: embedded_hal::i2c::I2c>(i2c: I2C) -> Result<(), i2c_leds::Error<I2C::Error>> {
let mut leds = ", stringify!($driver), "::new(i2c, Address::default());
leds.on(Led::Led0)?;
leds.blink(Led::Led1, Period::from_hertz(2), Duty::from_percent(50))?;
leds.off(Led::Led0 | Led::Led1)?;
# Ok(()) }
```

| To | Call |
|---|---|
| Make the driver | [`new`](Blinker::new) |
| Switch LEDs | [`on`](Blinker::on), [`off`](Blinker::off), [`toggle`](Blinker::toggle) |
| Blink or dim LEDs | [`blink`](Blinker::blink), [`dim`](Blinker::dim) |
| Make several changes in one write | [`update`](Blinker::update) |
| Read the pins | [`read_inputs`](Blinker::read_inputs) |
| Repair the chip after a power cut | [`recover`](Blinker::recover) |

The chip has [two PWM channels](Blinker#pwm-channels), so a third blink rate or dimmed level is
refused. After a [bus error](Blinker#errors), the driver retries your request with its next write.
[`Blinker`] has all the calls."
    )};
}

pub mod lp3943;
pub mod lp3944;
pub mod pca9530;
pub mod pca9531;
pub mod pca9532;
pub mod pca9533;
pub mod pca9550;
pub mod pca9551;
pub mod pca9552;
pub mod pca9553;
