//! Links the Cortex-M images for QEMU's MPS2 board, and cuts the main loop out of the README.

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=memory.x");
    if env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "arm") {
        println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
        println!("cargo::rustc-link-arg=-Tlink.x");
    }

    println!("cargo::rerun-if-changed=../README.md");
    let readme = fs::read_to_string("../README.md").unwrap();
    let (_, from_the_loop) = readme.split_once("```rust").unwrap();
    let (main_loop, _) = from_the_loop.split_once("```").unwrap();
    fs::write(
        Path::new(&env::var("OUT_DIR").unwrap()).join("readme.rs"),
        main_loop,
    )
    .unwrap();
}
