//! Generates the module of each grammar in `grammars/`, for `ramure::include_language!`.

use std::fs;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=grammars");
    for entry in fs::read_dir("grammars")? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| {
            ["ram", "bnf", "at", "y"].iter().any(|known| extension == *known)
        }) {
            ramure_build::generate(path);
        }
    }
    Ok(())
}
