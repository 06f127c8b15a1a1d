//! Cuts each recipe's code out of the manual, so that the tests run the manual's own text.
//!
//! The code goes into a file that is named after its heading. Its imports are left out, because the
//! tests give those names to each chip in turn.

use std::path::Path;
use std::{env, fs};

const PAGES: [&str; 6] = [
    "../../README.md",
    "../faults.md",
    "../gpio.md",
    "../hals.md",
    "../panels.md",
    "../recipes.md",
];
const TESTS: [&str; 8] = [
    "src/readme.rs",
    "src/any_chip.rs",
    "src/clearing.rs",
    "src/in_a_project.rs",
    "src/on_a_hal.rs",
    "src/gpios.rs",
    "src/two_leds.rs",
    "src/four_leds.rs",
];

fn read(path: &str) -> String {
    println!("cargo::rerun-if-changed={path}");
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn main() {
    let (folder, tests) = (env::var("OUT_DIR").unwrap(), TESTS.map(read).concat());
    for section in PAGES
        .map(read)
        .concat()
        .replace("\n### ", "\n## ")
        .split("\n## ")
    {
        let (heading, text) = section.split_once('\n').unwrap();
        // A block with its own assertions is tested where it stands, as a doctest.
        let blocks = text
            .split("```")
            .filter_map(|block| block.split_once('\n'))
            .filter_map(|(language, code)| language.starts_with("rust").then_some(code));
        let recipes = blocks.filter(|block| !block.contains("assert") && !block.contains("Mock"));
        let code = String::from_iter(recipes.map(|block| block.split_once("\n\n").unwrap().1));
        if !code.is_empty() {
            assert!(
                tests.contains(&format!("recipe!({heading:?})")),
                "no test includes {heading:?}"
            );
            fs::write(Path::new(&folder).join(format!("{heading}.rs")), code).unwrap();
        }
    }
}
