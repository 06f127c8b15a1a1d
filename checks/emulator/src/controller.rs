//! What is not known of the RP2040's I²C controller. Firmware has to work on every reading of it.

use std::time::Duration;

/// One reading of the data sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controller {
    /// How long a STOP takes.
    pub stop: Duration,
    pub disabling: Disabling,
}

/// What happens to the interrupt flags when firmware disables an idle controller.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Disabling {
    ClearsEverything,
    /// An abort lasts until firmware clears it, but the other flags go.
    KeepsAnAbort,
    ClearsNothing,
}

impl Controller {
    /// A STOP takes about one period of SCL, and the register's description has an abort last.
    pub const LIKELY: Self = Self {
        stop: Duration::from_micros(10),
        disabling: Disabling::KeepsAnAbort,
    };

    /// It prints each reading, so that a failing test shows which it was on.
    pub fn every() -> impl Iterator<Item = Self> {
        use Disabling::*;
        [0, 5, 30]
            .map(Duration::from_micros)
            .into_iter()
            .flat_map(|stop| {
                [ClearsEverything, KeepsAnAbort, ClearsNothing]
                    .map(|disabling| Self { stop, disabling })
            })
            .inspect(|controller| println!("{controller:?}"))
    }
}
