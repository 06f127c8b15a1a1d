//! The script of `completions bash`, in a real bash.

#![cfg(unix)]

use std::process::Command;

/// Loads the script, and calls the function that it registers as bash does for a Tab. The arguments
/// are the tool's path, and then the words of the command line.
const PRESS_TAB: &str = r#"
eval "$("$1" completions bash)" || exit
shift
COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
function=$(complete -p i2c-leds) || exit
function=${function#*-F }
"${function%% *}" "$1" "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
echo "${COMPREPLY[*]}"
"#;

/// Returns what bash offers for a Tab at the end of this line.
fn offers(line: &str) -> String {
    let ended = Command::new("bash")
        .args(["-c", PRESS_TAB, "bash", env!("CARGO_BIN_EXE_i2c-leds")])
        .args(line.split(' '))
        .output()
        .expect("bash runs");
    assert!(
        ended.status.success() && ended.stderr.is_empty(),
        "{ended:?}"
    );
    String::from_utf8(ended.stdout).unwrap().trim().into()
}

#[test]
fn options_and_values_complete_before_and_after_the_command() {
    for (line, expected) in [
        ("i2c-leds bl", "blink"),
        ("i2c-leds --chip lp", "lp3943 lp3944"),
        ("i2c-leds --sim --chip pca9552 on 3 --tr", "--trace"),
        ("i2c-leds show 42 --chip s", "saa1064"),
        ("i2c-leds show 42 --digits ", "2 4"),
        ("i2c-leds wiring --current 1", "12 15 18"),
        ("i2c-leds help wa", "walk"),
        ("i2c-leds completions z", "zsh"),
        ("target/debug/i2c-leds status --fo", "--force"),
    ] {
        assert_eq!(offers(line), expected, "{line}");
    }
    assert!(offers("i2c-leds completions ").contains("bash elvish fish powershell zsh"));
}

#[test]
fn every_command_offers_the_options() {
    for command in [
        "status", "on", "off", "dim", "blink", "walk", "check", "show", "wiring",
    ] {
        assert_eq!(offers(&format!("i2c-leds {command} --ad")), "--address");
    }
}
