//! A Raspberry Pi Pico in `rp2040js`, with the library's simulated chips on its bus.
//!
//! `js/main.js` runs the image in a child process. It stops at each transfer, which this makes on
//! the simulator at the emulator's time.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs};

use defmt_decoder::{DecodeError, StreamDecoder, Table};
use embedded_hal::i2c::{ErrorKind, I2c};
use i2c_leds::sim;
use serde_json::{Value, from_value, json};

static IMAGE: LazyLock<String> = LazyLock::new(|| {
    env::var("PICO_IMAGE").expect("`emulator/run` builds the image and sets PICO_IMAGE")
});

static LOG_TABLE: LazyLock<Table> = LazyLock::new(|| {
    let table = Table::parse(&fs::read(&*IMAGE).unwrap()).unwrap();
    table.expect("the image has a defmt table")
});

/// What another master does after it has won the bus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Then {
    Stop,
    NoStop,
}

pub struct Pico {
    bus: sim::Bus,
    node: Child,
    messages: BufReader<ChildStdout>,
    decoder: Box<dyn StreamDecoder>,
    log: Vec<String>,
    after_lost_arbitration: Then,
    hold_sda_pulses: Option<u32>,
    pub is_button_down: bool,
    /// How often the firmware has pulsed SCL and made a STOP by hand.
    pub pulses_and_stops: (u64, u64),
}

impl Pico {
    /// Powers the board up. Its timer starts at the bus's time.
    pub fn new(bus: &sim::Bus) -> Self {
        let mut node = Command::new("node")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/js/main.js"))
            .args([IMAGE.clone(), bus.now().as_nanos().to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("Node.js runs");
        Self {
            bus: bus.clone(),
            messages: BufReader::new(node.stdout.take().unwrap()),
            node,
            decoder: LOG_TABLE.new_stream_decoder(),
            log: vec![],
            after_lost_arbitration: Then::Stop,
            hold_sda_pulses: None,
            is_button_down: false,
            pulses_and_stops: (0, 0),
        }
    }

    /// Has a chip hold SDA low until SCL has been pulsed this often. Zero lets go at once.
    pub fn hold_sda(&mut self, pulses: u32) {
        self.hold_sda_pulses = Some(pulses);
    }

    /// Lets this many more bytes through, and then has another master win the bus.
    pub fn lose_arbitration_after(&mut self, bytes: usize, then: Then) {
        self.bus.fail_after(bytes);
        self.after_lost_arbitration = then;
    }

    /// The lines that the firmware has logged since the last call.
    pub fn take_log(&mut self) -> Vec<String> {
        std::mem::take(&mut self.log)
    }

    /// Runs the firmware, and gives the part of that time for which the core slept.
    pub fn run_for(&mut self, time: Duration) -> f64 {
        let command = json!({
            "until": (self.bus.now() + time).as_nanos() as u64,
            "holdSda": self.hold_sda_pulses.take(),
            "buttonDown": self.is_button_down,
        });
        self.send(&command);
        loop {
            let message = self.receive();
            let number = |name: &str| message[name].as_u64().unwrap();
            self.bus
                .advance(Duration::from_nanos(number("now")).saturating_sub(self.bus.now()));
            if let Some(transfer) = message.get("transfer") {
                let outcome = self.carry(transfer);
                self.send(&outcome);
            } else if let Some(log) = message.get("log") {
                self.decode(&from_value::<Vec<u8>>(log.clone()).unwrap());
            } else {
                self.pulses_and_stops = (number("pulses"), number("stops"));
                assert_eq!(self.bus.violations(), []);
                return number("asleep") as f64 / time.as_nanos() as f64;
            }
        }
    }

    fn carry(&mut self, transfer: &Value) -> Value {
        let address = from_value(transfer["address"].clone()).unwrap();
        let write: Vec<u8> = from_value(transfer["write"].clone()).unwrap();
        let mut read = vec![0; from_value(transfer["readLength"].clone()).unwrap()];
        let outcome = match (write.len(), read.len()) {
            (_, 0) => self.bus.write(address, &write),
            (0, _) => self.bus.read(address, &mut read),
            _ => self.bus.write_read(address, &write, &mut read),
        };
        let bytes = self.bus.take_traffic().bytes();
        let addresses = usize::from(!write.is_empty()) + usize::from(!read.is_empty());
        let last = addresses + write.len() + read.len() - 1;
        let (fault, fault_at) = match (outcome, self.after_lost_arbitration) {
            (Ok(()), _) => return json!({ "read": read }),
            (Err(ErrorKind::NoAcknowledge(_)), _) => ("nack", bytes - 1),
            (Err(_), Then::Stop) => ("lost", bytes.min(last)),
            (Err(_), Then::NoStop) => ("lost, no stop", bytes.min(last)),
        };
        json!({ "read": read, "fault": fault, "faultAt": fault_at })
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
