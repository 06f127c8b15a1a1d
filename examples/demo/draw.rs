//! The simulator's state as lines of text.

use std::time::Duration;

use i2c_leds::sim::{Trace, Transfer};

use crate::show::{RATES, Show, Step};

type Rgb = [u8; 3];
const AMBER: Rgb = [255, 190, 40];
const RED: Rgb = [255, 70, 60];
const GREEN: Rgb = [70, 230, 90];
const BLUE: Rgb = [90, 140, 255];
const GREY: Rgb = [110, 110, 110];

pub fn board(show: &Show, colour: bool) -> Vec<String> {
    let paint = |text: &str, [red, green, blue]: Rgb| match colour {
        true => format!("\x1b[38;2;{red};{green};{blue}m{text}\x1b[0m"),
        false => text.to_owned(),
    };
    let now = show.bus.now();
    let mut lines = vec![
        format!(
            "i2c-leds: five simulated chips on one bus, at {:.1} s",
            now.as_secs_f32()
        ),
        String::new(),
    ];

    for (name, chip) in &show.chips {
        let moment = |led| chip.trace(led, now..now + Duration::from_millis(1));
        let moments: Vec<Trace> = (0..chip.outputs().len() as u8).map(moment).collect();
        let level = |led: usize| moments[led].level_at(now).as_256ths();
        let is_rgb = *name == "PCA9533";
        let mut line = format!("{name:8}");
        for (led, moment) in moments.iter().enumerate() {
            let hue = if is_rgb {
                [RED, GREEN, BLUE, AMBER][led]
            } else {
                AMBER
            };
            line += " ";
            line += &paint(
                &moment.picture(2).to_string(),
                if level(led) == 0 { GREY } else { hue },
            );
        }
        if is_rgb {
            // A screen's values are not linear in light.
            let mix = [0, 1, 2]
                .map(|led| (255.0 * (f32::from(level(led)) / 256.0).powf(1.0 / 2.2)) as u8);
            let swatch = if colour {
                paint("███████", mix)
            } else {
                format!("#{:02X}{:02X}{:02X}", mix[0], mix[1], mix[2])
            };
            let [fade, heartbeat, _] = show.pattern_bytes;
            line += &format!("   {swatch} colour fade {fade} bytes, heartbeat {heartbeat} bytes");
        }
        lines.push(line);
    }

    let digits = format!("{}\n", show.digits.picture());
    for (name, row) in ["", "SAA1064", ""].into_iter().zip(digits.lines()) {
        lines.push(format!("{name:8} {}", paint(row, RED)));
    }

    let window = now.saturating_sub(Duration::from_secs(3))..now;
    let columns = (now.min(Duration::from_secs(3)).as_millis() * 24 / 1000) as u16;
    let bytes = show.pattern_bytes[2];
    lines.push(String::new());
    lines.push(format!(
        "PCA9552, last 3 s: two rates on channels, and one from the clock in {bytes} bytes"
    ));
    for (led, hertz) in RATES {
        let picture = show.chips[2].1.trace(led, window.clone()).picture(columns);
        lines.push(format!(
            "{hertz} Hz     {}",
            paint(&picture.to_string(), AMBER)
        ));
    }
    lines
}

pub fn steps(log: &[Step]) -> Vec<String> {
    if log.is_empty() {
        return Vec::new();
    }
    let mut lines = vec![
        String::new(),
        format!("{:30} bytes  on the wire", "request"),
    ];
    for step in log {
        let wire: Vec<_> = step.traffic.transfers.iter().map(wire).collect();
        let wire = wire.join(", ");
        lines.push(format!(
            "{:30} {:5}  {wire}",
            step.what,
            step.traffic.bytes()
        ));
    }
    lines
}

fn wire(transfer: &Transfer) -> String {
    let mut bytes = Vec::new();
    for (read_bit, data) in [(0, &transfer.written), (1, &transfer.read)] {
        if !data.is_empty() {
            bytes.push(transfer.address << 1 | read_bit);
            bytes.extend(data);
        }
    }
    bytes
        .iter()
        .map(|byte| format!("{byte:02X}"))
        .collect::<Vec<_>>()
        .join(" ")
}
