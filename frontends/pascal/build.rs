//! Generates the analyzer of Pascal.

fn main() {
    ramure_build::generate("pascal.ram");
}
