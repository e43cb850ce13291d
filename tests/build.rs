//! Generates the module of each grammar in `grammars/`, for `ramure::include_language!`, and those
//! of some random grammars.

#[path = "src/random_grammar.rs"]
mod random_grammar;

use std::path::PathBuf;
use std::{env, fs};

use ramure_build::Generator;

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

    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let mut modules = String::new();
    let mut list = String::new();
    for seed in 0..random_grammar::COMPILED {
        let path = folder.join(format!("random{seed}.ram"));
        fs::write(&path, random_grammar::random_grammar(seed))?;
        if Generator::new(path).with_method("lalr").write_to(&folder).is_ok() {
            modules +=
                &format!("mod random{seed} {{ ramure::include_language!(\"random{seed}\"); }}\n");
            list += &format!("({seed}, random{seed}::analyzer), ");
        }
    }
    let list = format!("const GENERATED: &[(u64, Generated)] = &[{list}];\n");
    fs::write(folder.join("random.rs"), modules + &list)
}
