//! The built program, on `--sim` and on paths that are no bus.

use std::io::Write;
use std::process::{Command, Stdio};

const BLINKERS: [&str; 11] = [
    "pca9550",
    "pca9551",
    "pca9552",
    "pca9553",
    "pca9530",
    "pca9531",
    "pca9532",
    "pca9533",
    "lp3943",
    "lp3944",
    "ibm-pca9552",
];

/// The output, the errors, and the exit code.
fn run(line: &str, input: &str, variables: &[(&str, &str)]) -> (String, String, i32) {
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
    // A program that ends without reading its input makes this fail, and its output then tells why.
    let _ = program.stdin.take().unwrap().write_all(input.as_bytes());
    let ended = program.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        text(ended.stdout),
        text(ended.stderr),
        ended.status.code().unwrap(),
    )
}

#[track_caller]
fn output(line: &str) -> String {
    let (output, errors, code) = run(line, "", &[]);
    assert_eq!(code, 0, "{line}: {errors}");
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
    let (output, _, code) = run("--sim --chip saa1064 wiring", answers, &[]);
    assert!(code == 0 && output.contains("Wiring::new([0, 1, 2, 3, 4, 5, 6, 7], [4, 3, 2, 1])"));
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
        assert_eq!(run(&line, answers, &[]).2, 0, "{line}");
        assert!(help.contains("Usage: i2c-leds <--bus <BUS>|--sim> --chip <CHIP>"));
    }
}

#[test]
fn trace_goes_to_standard_error_and_changes_nothing_else() {
    for (line, last) in [
        (
            "--chip pca9552 on 5",
            "Transaction::write(0x60, vec![0x07, 0x51]), // LS1",
        ),
        (
            "--chip ibm-pca9552 on 5",
            "Transaction::write(0x30, vec![0x07, 0x51]), // LS1",
        ),
        (
            "--chip saa1064 status",
            "Transaction::read(0x38, vec![0x80]), // status",
        ),
        (
            "--chip saa1064 show 42",
            "Transaction::write(0x38, vec![0x00, 0x17, 0x00, 0x00, 0x66, 0x5B]), // control to digit 4",
        ),
    ] {
        let (traced, trace, code) = run(&format!("--sim {line} --trace"), "", &[]);
        assert_eq!(
            (traced, String::new(), code),
            run(&format!("--sim {line}"), "", &[])
        );
        assert!(trace.lines().all(|line| line.starts_with("Transaction::")));
        assert_eq!(trace.lines().last(), Some(last));
    }
}

#[test]
fn completions_need_no_bus_or_chip_and_know_the_chips() {
    for shell in ["bash", "Zsh", "fish"] {
        let script = output(&format!("completions {shell}"));
        assert!(
            ["blink", "trace", "ibm-pca9552"]
                .iter()
                .all(|word| script.contains(word))
        );
    }
    assert!(output("completions --help").contains("Usage: i2c-leds completions <SHELL>"));
    let (_, errors, code) = run("completions dos", "", &[]);
    assert!(code == 2 && errors.contains("bash"), "{errors}");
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
    for (line, expected, says) in [
        ("--bus no-such-bus --chip pca9552 status", 1, missing),
        ("--bus src --chip pca9552 status", 1, no_bus),
        ("--chip pca9552 status", 2, "--sim"),
        ("--sim --chip pca9555 status", 2, "possible values: pca9550"),
        ("--sim --chip saa1064 show 42 --digits2", 2, "'--digits'"),
        ("--sim --chip pca9550", 2, "subcommand"),
        // A mistake is found before the bus is opened.
        (
            "--bus no-such-bus --chip pca9550 on 2",
            2,
            "there is no LED2",
        ),
        (
            "--bus no-such-bus --chip pca9550 dim 1 200%",
            2,
            "duty cycle",
        ),
        ("--bus no-such-bus --chip pca9550 blink 1 9s", 2, "range"),
        (
            "--bus no-such-bus --chip pca9550 --address 60 on 1",
            2,
            "0x60",
        ),
        ("--bus no-such-bus --chip pca9550 show 1", 2, "no display"),
        ("--bus no-such-bus --chip saa1064 show €", 2, "no glyph"),
    ] {
        let (output, errors, code) = run(line, "", &[]);
        assert!(
            code == expected && output.is_empty() && errors.contains(says),
            "{line}: {errors}"
        );
    }
}

#[test]
fn manual_s_report_is_the_tool_s_own() {
    let report = output("--sim --chip pca9552 check 2");
    let (report, _picture) = report.split_once("\n\n").unwrap();
    let manual = include_str!(concat!("../", env!("CARGO_PKG_README")));
    assert!(manual.contains(report), "{report}");
}

#[cfg(target_os = "linux")]
#[test]
fn reader_that_has_gone_ends_the_tool_by_sigpipe_without_a_word() {
    use std::net::Shutdown;
    use std::os::fd::OwnedFd;
    use std::os::unix::net::UnixStream;
    use std::os::unix::process::ExitStatusExt;

    // Closing a pipe would not do, because another test's child may hold a copy of it between its
    // fork and its exec. A socket that is shut down is gone for every copy.
    let (reader, writer) = UnixStream::pair().unwrap();
    reader.shutdown(Shutdown::Both).unwrap();
    let ended = Command::new(env!("CARGO_BIN_EXE_i2c-leds"))
        .args(["--sim", "--chip", "saa1064", "wiring"])
        .stdout(OwnedFd::from(writer))
        .output()
        .unwrap();
    assert_eq!((ended.status.signal(), ended.stderr), (Some(13), vec![]));
}

#[test]
fn hint_about_a_text_follows_only_a_typo_after_show() {
    for (line, has_hint) in [
        ("--sim --chip saa1064 show 42 -addr", true),
        ("--sim --chip saa1064 show 42 --digits2", true),
        ("--sim --chip pca9552 on 3 -addr", false),
        ("--sim --chip pca9552 blink 3 1s --trce", false),
        ("--sim --chp pca9552 on 3", false),
    ] {
        let (_, errors, code) = run(line, "", &[]);
        assert!(code == 2 && errors.contains("Did you mean"), "{errors}");
        assert_eq!(errors.contains("as a text"), has_hint, "{errors}");
    }
}
