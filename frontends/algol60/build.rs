//! Generates the analyzer of Algol 60.

fn main() {
    ramure_build::generate("algol60.ram");
}
