//! Tells a mistyped option from a text for the display, since both may start with a dash.

use super::values::plain_dashes;

/// A word with fewer letters, such as `-A`, is more likely a text than the start of an option.
const SHORTEST_NAME: usize = "bus".len();

/// Fails for a word such as `-address` or `--digits2`, and names the options that it may have been
/// meant as. `is_alone` tells that the word is all of the command's text.
pub fn refuse(syntax: &clap::Command, word: &str, is_alone: bool) -> Result<(), String> {
    let meant = options_meant(syntax, word, is_alone);
    if meant.is_empty() {
        return Ok(());
    }
    let typed = word.split('=').next().unwrap_or(word);
    Err(format!(
        "unexpected argument '{typed}'. Did you mean '--{}'?",
        meant.join("' or '--")
    ))
}

fn options_meant<'a>(syntax: &'a clap::Command, word: &str, is_alone: bool) -> Vec<&'a str> {
    let word = plain_dashes(word);
    let Some(letters) = leading_letters(&word) else {
        return vec![];
    };
    if letters.len() < SHORTEST_NAME && (is_alone || letters.contains(char::is_uppercase)) {
        return vec![];
    }
    let letters = letters.to_lowercase();
    let is_near = |name: &&str| {
        let allowed_edits = (name.len() - 1) / 3;
        name.starts_with(&letters) || strsim::damerau_levenshtein(name, &letters) <= allowed_edits
    };
    let names = syntax.get_arguments().filter_map(clap::Arg::get_long);
    names.filter(is_near).collect()
}

/// Tells whether clap should get a word, to take it as an option or to refuse it as one.
pub fn has_the_form_of_an_option(word: &str) -> bool {
    let has_name = leading_letters(word).is_some_and(|letters| letters.len() >= SHORTEST_NAME);
    word == "-h" || word.starts_with("--") && has_name
}

/// Returns the letters after a word's first dashes. A word that also ends in one, as `-HI-` does,
/// is a text.
fn leading_letters(word: &str) -> Option<&str> {
    let rest = word.strip_prefix('-')?.trim_start_matches('-');
    let letters = rest.split(|c: char| !c.is_ascii_alphabetic()).next()?;
    (!letters.is_empty() && !word.ends_with('-')).then_some(letters)
}
