//! Links the Cortex-M images for the example firmware's board.

fn main() {
    println!("cargo::rerun-if-changed=../examples/firmware/memory.x");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "arm") {
        println!(
            "cargo::rustc-link-search={}/../examples/firmware",
            env!("CARGO_MANIFEST_DIR")
        );
        println!("cargo::rustc-link-arg=-Tlink.x");
    }
}
