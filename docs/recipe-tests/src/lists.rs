//! Every list of chips outside the library names every chip.

use std::fs;
use std::path::Path;

use crate::chips::CHIPS;

#[test]
fn no_list_lacks_a_chip() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut lacking = vec![];
    for chip in CHIPS {
        let (module, driver) = (chip.module, format!("{:?}", chip.model));
        for (file, entry) in [
            (
                "checks/probes/no_panic.rs",
                format!("::<{module}::{driver}Chip>()"),
            ),
            ("cli/src/chips.rs", format!("(Model::{driver},")),
            (
                "cli/src/commands/mod.rs",
                format!("::<{module}::{driver}Chip>"),
            ),
            ("src/lib.rs", format!("[`{module}`]")),
            ("README.md", format!("`{module}`")),
            ("docs/chips.md", module.to_uppercase()),
            ("docs/bring-up.md", module.to_uppercase()),
        ] {
            if !fs::read_to_string(root.join(file))
                .unwrap()
                .contains(&entry)
            {
                lacking.push(format!("{file} lacks {entry}"));
            }
        }
    }
    assert!(lacking.is_empty(), "{lacking:#?}");
}
