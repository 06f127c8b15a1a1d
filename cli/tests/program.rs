//! The built program, on `--sim` and on paths that are no bus.

use std::io::Write;
use std::process::{Command, Stdio};

const BLINKERS: [&str; 10] = [
    "pca9550", "pca9551", "pca9552", "pca9553", "pca9530", "pca9531", "pca9532", "pca9533",
    "lp3943", "lp3944",
];

/// The output, the errors, and whether it succeeded.
fn run(line: &str, input: &str, variables: &[(&str, &str)]) -> (String, String, bool) {
    let mut program = Command::new(env!("CARGO_BIN_EXE_i2c-leds"))
        .args(line.split_whitespace())
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR")
        .envs(variables.iter().copied())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    program
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let ended = program.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        text(ended.stdout),
        text(ended.stderr),
        ended.status.success(),
    )
}

#[track_caller]
fn output(line: &str) -> String {
    let (output, errors, succeeded) = run(line, "", &[]);
    assert!(succeeded, "{line}: {errors}");
    output
}

#[test]
fn every_command_runs_on_every_blinker_and_draws_it() {
    for chip in BLINKERS {
        for (command, draws) in [
            ("status", "LED1  ····"),
            ("on 1", "LED1  ████"),
            ("off all", "LED1  ····"),
            ("dim 1 50%", "LED1  ▄▄▄▄"),
            ("blink 1 1s", "████"),
            ("walk 0-1", "LED0  ████████████████████████████████····"),
            ("check 1", "4 passed, 0 failed"),
        ] {
            let output = output(&format!("--sim --chip {chip} {command}"));
            assert!(
                output.contains(draws) && output.contains("The simulated LEDs"),
                "{output}"
            );
        }
    }
}

#[test]
fn display_is_drawn_and_its_wiring_is_asked() {
    let digits = "\n         _   _\n _    |  _| |_\n      |.|_   _|\n";
    assert_eq!(output("--sim --chip saa1064 show -1.25"), digits);

    let answers = "a\nb\nc\nd\ne\nf\ng\np\n4\n3\n2\n1\n";
    let (output, _, succeeded) = run("--sim --chip saa1064 wiring", answers, &[]);
    assert!(succeeded && output.contains("Wiring::new([0, 1, 2, 3, 4, 5, 6, 7], [4, 3, 2, 1])"));
}

#[test]
fn help_has_an_example_of_each_command_that_works() {
    for command in [
        "status", "on", "off", "dim", "blink", "walk", "check", "show", "wiring",
    ] {
        let help = output(&format!("{command} --help"));
        let example = help.lines().last().unwrap();
        assert!(example.contains(&format!(" {command}")) && output("--help").contains(example));

        let line = example.replace("i2c-leds", "").replace("--bus 1", "--sim");
        assert!(!line.contains("--bus"));
        let answers = if command == "wiring" {
            "a\nb\nc\nd\ne\nf\ng\np\n1\n2\n3\n4\n"
        } else {
            ""
        };
        assert!(run(&line, answers, &[]).2, "{line}");
    }
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let is_coloured = |variables: &[_]| {
        let (output, progress, _) = run("--sim --chip pca9552 check 0", "", variables);
        assert!(progress.contains("Timing"));
        output.contains('\x1B')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn failure_is_a_message_and_an_exit_code() {
    let [missing, no_bus] = match cfg!(target_os = "linux") {
        true => ["no such bus as no-such-bus", "cannot use src as an I2C bus"],
        false => ["needs Linux"; 2],
    };
    for (line, says) in [
        ("--bus no-such-bus --chip pca9552 status", missing),
        ("--bus src --chip pca9552 status", no_bus),
        ("--chip pca9552 status", "--sim"),
        ("--sim --chip pca9555 status", "possible values: pca9550"),
        ("--sim --chip pca9550 on 2", "there is no LED2"),
        ("--sim --chip pca9550", "subcommand"),
    ] {
        let (output, errors, succeeded) = run(line, "", &[]);
        assert!(
            !succeeded && output.is_empty() && errors.contains(says),
            "{line}: {errors}"
        );
    }
}
