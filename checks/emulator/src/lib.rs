//! A Raspberry Pi Pico in `rp2040js`, with the library's simulated chips on its bus.
//!
//! `js/main.js` runs the image in a child process. It stops at each byte, which this gives to the
//! chips at the emulator's time.

mod chips;
mod controller;

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs};

use defmt_decoder::{DecodeError, StreamDecoder, Table};
use i2c_leds::sim;
use serde_json::{Value, from_value, json};

use chips::Chips;
pub use chips::Stored;
pub use controller::{Controller, Disabling};

/// The image of `examples/embassy`.
pub static EMBASSY: LazyLock<Image> = LazyLock::new(|| Image::load("EMBASSY_IMAGE", Waits::Asleep));

/// The image of a copy of `examples/firmware`, built so that it does not call the boot ROM.
pub static STARTER: LazyLock<Image> =
    LazyLock::new(|| Image::load("STARTER_IMAGE", Waits::Spinning));

/// The image of `hal_test.rs`, which runs the manual's test of a HAL.
pub static HAL_TEST: LazyLock<Image> =
    LazyLock::new(|| Image::load("HAL_TEST_IMAGE", Waits::Spinning));

/// A release build of an example.
pub struct Image {
    path: String,
    waits: Waits,
    log_table: Table,
}

/// How an image's core spends a delay.
#[derive(PartialEq)]
enum Waits {
    Asleep,
    Spinning,
}

impl Image {
    fn load(variable: &str, waits: Waits) -> Self {
        let path = env::var(variable).expect("`checks/emulator/run` builds the images");
        let log_table = Table::parse(&fs::read(&path).unwrap()).unwrap();
        Self {
            path,
            waits,
            log_table: log_table.expect("the image has a defmt table"),
        }
    }
}

/// What another master does after it has won the bus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Then {
    Stop,
    NoStop,
}

/// How a faulty chip holds the lines low. The default holds neither.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hold {
    pub scl: Duration,
    pub sda: Duration,
    /// It also holds SDA until firmware has pulsed SCL this often.
    pub sda_pulses: u32,
}

impl Hold {
    fn to_json(self) -> Value {
        let [scl, sda] = [self.scl, self.sda].map(|time| time.as_nanos() as u64);
        json!({ "sclNanos": scl, "sdaNanos": sda, "sdaPulses": self.sda_pulses })
    }
}

pub struct Pico {
    bus: sim::Bus,
    chips: Chips,
    node: Child,
    messages: BufReader<ChildStdout>,
    decoder: Box<dyn StreamDecoder>,
    log: Vec<String>,
    /// These two go to the emulator with the next run.
    hold: Option<Value>,
    fault: Option<Value>,
    /// A fault has been planned, and its byte has not come yet.
    pub has_fault_to_come: bool,
    pub is_button_down: bool,
    /// Without the board's pull-up resistors, the bus relies on those in the Pico's pads.
    pub has_resistors: bool,
    /// The level of SCL at the end of the last run, if no transfer was under way.
    pub is_scl_high: bool,
    /// How often the firmware has pulsed SCL and made a STOP by hand.
    pub pulses_and_stops: (u64, u64),
    /// How many bytes firmware has queued, and then flushed by starting its next transfer too soon.
    pub lost_bytes: u64,
    pub watchdog_resets: u64,
}

impl Pico {
    /// Powers the board up. Its timer starts at the bus's time.
    pub fn new(image: &'static Image, bus: &sim::Bus) -> Self {
        Self::with_controller(image, bus, Controller::LIKELY)
    }

    pub fn with_controller(image: &'static Image, bus: &sim::Bus, controller: Controller) -> Self {
        let set_up = json!({
            "image": image.path,
            "start": bus.now().as_nanos() as u64,
            "spins": image.waits == Waits::Spinning,
            "stopNanos": controller.stop.as_nanos() as u64,
            "disabling": format!("{:?}", controller.disabling),
        });
        let mut node = Command::new("node")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/js/main.js"))
            .arg(set_up.to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("Node.js runs");
        Self {
            bus: bus.clone(),
            messages: BufReader::new(node.stdout.take().unwrap()),
            node,
            decoder: image.log_table.new_stream_decoder(),
            log: vec![],
            chips: Chips::new(bus),
            hold: None,
            fault: None,
            has_fault_to_come: false,
            is_button_down: false,
            has_resistors: true,
            is_scl_high: true,
            pulses_and_stops: (0, 0),
            lost_bytes: 0,
            watchdog_resets: 0,
        }
    }

    /// Holds the lines from now on, in place of any earlier hold.
    pub fn hold(&mut self, hold: Hold) {
        self.hold = Some(hold.to_json());
    }

    /// Lets this many more bytes through, address bytes included, and then holds the lines.
    pub fn hold_after(&mut self, bytes: usize, hold: Hold) {
        self.fault.insert(hold.to_json())["afterBytes"] = bytes.into();
    }

    /// Lets this many more bytes through, and then has another master win the bus.
    pub fn lose_arbitration_after(&mut self, bytes: usize, then: Then) {
        let then_stop = then == Then::Stop;
        self.fault =
            Some(json!({ "afterBytes": bytes, "losesArbitration": true, "thenStop": then_stop }));
    }

    /// Lets this many more bytes reach the chips, and then cuts the power of those at `addresses`.
    pub fn power_off_after(&mut self, bytes: usize, addresses: &[u8]) {
        self.chips.cut_to_come = Some((bytes, addresses.to_vec()));
    }

    pub fn has_cut_to_come(&self) -> bool {
        self.chips.cut_to_come.is_some()
    }

    /// How many bytes have been on the wire, address bytes included.
    pub fn wire_bytes(&self) -> usize {
        self.chips.wire_bytes
    }

    /// Every byte that a register has taken so far.
    pub fn stored(&self) -> &BTreeSet<Stored> {
        &self.chips.stored
    }

    /// The lines that the firmware has logged since the last call.
    pub fn take_log(&mut self) -> Vec<String> {
        std::mem::take(&mut self.log)
    }

    /// Runs the firmware, and gives the part of that time for which the core slept.
    pub fn run_for(&mut self, time: Duration) -> f64 {
        let command = json!({
            "until": (self.bus.now() + time).as_nanos() as u64,
            "hold": self.hold.take(),
            "fault": self.fault.take(),
            "buttonDown": self.is_button_down,
            "hasResistors": self.has_resistors,
        });
        self.send(&command);
        loop {
            let message = self.receive();
            let number = |name: &str| message[name].as_u64().unwrap();
            self.bus
                .advance(Duration::from_nanos(number("now")).saturating_sub(self.bus.now()));
            if let Some(event) = message.get("event") {
                let answer = self.answer(event);
                self.send(&answer);
            } else if let Some(log) = message.get("log") {
                self.decode(&from_value::<Vec<u8>>(log.clone()).unwrap());
            } else {
                self.pulses_and_stops = (number("pulses"), number("stops"));
                self.lost_bytes = number("lostBytes");
                self.watchdog_resets = number("watchdogResets");
                self.is_scl_high = message["isSclHigh"] == true;
                self.has_fault_to_come = message["hasFaultToCome"] == true;
                assert_eq!(self.bus.violations(), []);
                return number("asleep") as f64 / time.as_nanos() as f64;
            }
        }
    }

    fn answer(&mut self, event: &Value) -> Value {
        let byte = |name: &str| event[name].as_u64().map(|byte| byte as u8);
        if let Some(address) = byte("start") {
            json!({ "ack": self.chips.start(address) })
        } else if let Some(value) = byte("write") {
            json!({ "ack": self.chips.write(value) })
        } else if event["read"] == true {
            json!({ "byte": self.chips.read() })
        } else {
            self.chips.stop();
            json!({})
        }
    }

    fn decode(&mut self, bytes: &[u8]) {
        self.decoder.received(bytes);
        loop {
            match self.decoder.decode() {
                Ok(frame) => self.log.push(frame.display_message().to_string()),
                Err(DecodeError::UnexpectedEof) => return,
                Err(error) => panic!("the log is garbled: {error}"),
            }
        }
    }

    fn send(&mut self, message: &Value) {
        let input = self.node.stdin.as_mut().unwrap();
        input.write_all(format!("{message}\n").as_bytes()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut line = String::new();
        self.messages.read_line(&mut line).unwrap();
        serde_json::from_str(&line).expect("the emulator has stopped, and has printed why")
    }
}

impl Drop for Pico {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.node.kill();
        let _ = self.node.wait();
    }
}
