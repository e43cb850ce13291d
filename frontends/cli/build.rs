//! Lists the files of the starters, so that an installed `ramure` has them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=starters");
    let mut list = String::from("&[");
    for folder in entries(Path::new("starters"))? {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let _ = write!(list, "({name:?}, &[");
        // Snapshots are left out: `ramure new` takes them again.
        for inner in ["", "samples/"] {
            for file in entries(&folder.join(inner))?.into_iter().filter(|path| path.is_file()) {
                let path = format!("{inner}{}", file.file_name().unwrap_or_default().display());
                // The path is relative, so that a checkout may move with its `target`.
                let text =
                    format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {file:?}))");
                let _ = write!(list, "({path:?}, {text}),");
            }
        }
        list += "]),";
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("starters.rs"), list + "]")
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
