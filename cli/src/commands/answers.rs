//! A person's answers, typed at a terminal or piped in from a file.

use std::io::{self, BufRead, Read};

use crate::console::Console;
use crate::failure::Failure;

/// Asks until the answer is a choice that has not been `taken`, and gives its index. Each choice is
/// a list of the answers that stand for it.
pub fn choose(
    console: &mut Console<'_>,
    question: &str,
    choices: &[&[&str]],
    taken: &[Option<u8>],
) -> Result<usize, Failure> {
    loop {
        write!(console.output, "{question} ")?;
        console.output.flush()?;
        let answer = next_answer(console.input)?.ok_or(Failure::NoMoreAnswers)?;
        let problem = match choices
            .iter()
            .position(|names| names.contains(&answer.as_str()))
        {
            Some(index) if taken[index].is_none() => return Ok(index),
            Some(_) => "was given before",
            None => "is not one of the choices",
        };
        let left = choices
            .iter()
            .zip(taken)
            .filter(|(_, taken)| taken.is_none());
        let left = Vec::from_iter(left.map(|(names, _)| names[0])).join(" ");
        writeln!(
            console.output,
            "{answer:?} {problem}. These are left: {left}"
        )?;
    }
}

/// The next line that is not blank, trimmed and in lower case. A line may end in CR, LF or both.
fn next_answer(input: &mut dyn BufRead) -> io::Result<Option<String>> {
    /// Every choice is ASCII, so UTF-16 differs only by its zeros and its byte-order mark. UTF-8
    /// text has none of these bytes.
    const UTF_16_ONLY: [u8; 3] = [0x00, 0xFE, 0xFF];
    let tidy = |line: &[u8]| {
        let line = String::from_utf8_lossy(line);
        let answer = line.trim_start_matches('\u{FEFF}').trim().to_lowercase();
        Some(answer).filter(|answer| !answer.is_empty())
    };
    let mut line = vec![];
    for byte in input.bytes() {
        match byte? {
            b'\r' | b'\n' => match tidy(&line) {
                Some(answer) => return Ok(Some(answer)),
                None => line.clear(),
            },
            byte if UTF_16_ONLY.contains(&byte) => {}
            byte => line.push(byte),
        }
    }
    Ok(tidy(&line))
}
