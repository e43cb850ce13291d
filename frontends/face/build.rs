//! Generates the analyzer of FACE.

fn main() {
    ramure_build::generate("face.ram");
}
