//! Has Cargo embed the factory presets again when one is added, changed or removed.

fn main() {
    println!("cargo::rerun-if-changed=../../assets/presets");
}
