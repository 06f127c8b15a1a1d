//! Links the Cortex-M images for the example firmware's board.

fn main() {
    println!("cargo::rerun-if-changed=../examples/firmware/memory.x");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "none") {
        println!(
            "cargo::rustc-link-search={}/../examples/firmware",
            env!("CARGO_MANIFEST_DIR")
        );
        println!("cargo::rustc-link-arg=-Tlink.x");
    }
}
