//! Puts a command line into the form that clap reads: names in lower case, the options first, and
//! each value in one word. A shell splits values such as `250 ms` and `0, 4` into several.

use std::ffi::OsString;

use super::{typos, values};

/// Fails with a message if a word is a mistyped option that clap would not see as one.
pub fn regroup(
    syntax: &clap::Command,
    words: impl IntoIterator<Item = OsString>,
) -> Result<Vec<OsString>, String> {
    let mut words = words.into_iter().peekable();
    let mut regrouped = Vec::from_iter(words.next());
    let (mut command, mut operands, mut after_double_dash) = (None, vec![], vec![]);
    while let Some(word) = words.next() {
        let text = word.to_string_lossy().into_owned();
        let (name, value) = text.split_at(text.find('=').unwrap_or(text.len()));
        let name = name.to_lowercase();
        let is_named = |option: &&clap::Arg| {
            option
                .get_long()
                .is_some_and(|long| name == format!("--{long}"))
        };

        if let Some(option) = syntax.get_arguments().find(is_named) {
            // A path need not be UTF-8, and must then stay as it is.
            regrouped.push(if word.to_str().is_some() {
                format!("{name}{value}").into()
            } else {
                word
            });
            if value.is_empty() && option.get_action().takes_values() {
                regrouped.extend(words.next());
            }
            if let ("--current", Some(value)) = (name.as_str(), regrouped.last_mut()) {
                let lacks_unit = value
                    .to_string_lossy()
                    .ends_with(|c: char| c.is_ascii_digit());
                let unit = words.next_if(|word| lacks_unit && word.eq_ignore_ascii_case("mA"));
                value.extend(unit);
            }
        } else if command.is_none() && syntax.find_subcommand(&name).is_some() {
            regrouped.push(text.to_lowercase().into());
            command = Some(name);
        } else if command.as_deref().is_none_or(|command| command == "help")
            || typos::has_the_form_of_an_option(&name)
        {
            if !matches!(text.as_str(), "-h" | "-V") {
                typos::refuse(syntax, &text, false).map_err(|error| hinted(error, &command))?;
            }
            regrouped.push(word);
        } else if text == "--" {
            after_double_dash.extend(
                words
                    .by_ref()
                    .map(|word| word.to_string_lossy().into_owned()),
            );
        } else {
            operands.push(text);
        }
    }
    for operand in &operands {
        let is_alone = operands.len() + after_double_dash.len() == 1;
        typos::refuse(syntax, operand, is_alone).map_err(|error| hinted(error, &command))?;
    }
    operands.extend(after_double_dash);
    if let (Some(command), false) = (command, operands.is_empty()) {
        regrouped.push("--".into());
        regrouped.extend(
            join_values(&command, &operands)
                .into_iter()
                .map(OsString::from),
        );
    }
    Ok(regrouped)
}

/// After `show`, a word that looks like a mistyped option may have been meant as the text.
fn hinted(error: String, command: &Option<String>) -> String {
    match command.as_deref() {
        Some("show") => error + "\nTo show it on the display as a text, put -- before it.",
        _ => error,
    }
}

/// Gives one word for each of the command's values.
fn join_values(command: &str, operands: &[String]) -> Vec<String> {
    let mut joined = match command {
        "dim" => {
            let (leds, duty) = split_after_leds(operands, |rest| values::duty(rest).is_ok());
            vec![leds, duty]
        }
        "blink" => {
            let starts_with_period = |rest: &str| values::period(split_after_unit(rest).0).is_ok();
            let (leds, rest) = split_after_leds(operands, starts_with_period);
            let (period, duty) = split_after_unit(&rest);
            vec![leds, period.into(), duty.trim().into()]
        }
        _ => vec![operands.join(" ")],
    };
    // clap then reports a missing value, or takes its default.
    while joined.len() > 1 && joined.last().is_some_and(String::is_empty) {
        joined.pop();
    }
    joined
}

/// The LEDs are the first word. They take in the next one only if the list plainly goes on, and the
/// rest `is_value` only without it. So `0, 4 25%` is two LEDs, and `0, 4` is one at 4 %.
fn split_after_leds(words: &[String], is_value: impl Fn(&str) -> bool) -> (String, String) {
    let is_link = |c: char| c == ',' || values::is_dash(c);
    let goes_on = |last: &str, next: &str| {
        last.ends_with(is_link) || next.starts_with(is_link) || last.to_lowercase().ends_with("led")
    };
    let mut end = 1;
    while end + 1 < words.len()
        && goes_on(&words[end - 1], &words[end])
        && !is_value(&words[end..].join(" "))
    {
        end += 1;
    }
    (words[..end].join(" "), words[end..].join(" "))
}

/// Splits a text such as `250 ms 25%` after its first run of letters.
fn split_after_unit(text: &str) -> (&str, &str) {
    let after_unit = text
        .trim_start_matches(|c: char| !c.is_alphabetic())
        .trim_start_matches(char::is_alphabetic);
    text.split_at(text.len() - after_unit.len())
}
