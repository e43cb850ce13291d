//! Generates the analyzer of the notation.

fn main() {
    ramure_build::generate("ram.ram");
}
