//! Where a new project finds Ramure.

use std::path::{self, Path, PathBuf};

use ramure::internal::without_dots;
use serde_json::json;

use crate::Failure;

/// A crate that a project names.
#[derive(Clone, Copy)]
struct Crate {
    name: &'static str,
    /// Where it lies in a checkout.
    folder: &'static str,
    /// The features that the project starts with.
    features: &'static [&'static str],
}

const RUNTIME: Crate = Crate { name: "ramure", folder: "framework/runtime", features: &[] };
const DRIVER: Crate =
    Crate { name: "ramure-driver", folder: "framework/driver", features: &["lsp", "stack-growth"] };
/// With the same features of the runtime as the program, it shares their compiled crates.
const BUILD: Crate =
    Crate { name: "ramure-build", folder: "framework/build", features: &["stack-growth"] };

pub(super) enum Dependency {
    Checkout(PathBuf),
    Git(String),
    /// This command was built from packages, so the project asks for the same.
    Packages,
}

impl Dependency {
    pub fn new(path: Option<&Path>, git: Option<&str>) -> Result<Self, Failure> {
        if let Some(url) = git {
            return git_url(url).map(Self::Git);
        }
        let Some(path) = path else {
            let own = checkout(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."));
            return Ok(own.map_or(Self::Packages, Self::Checkout));
        };
        checkout(path).map(Self::Checkout).ok_or_else(|| {
            Failure::Usage(format!(
                "{} is no checkout of Ramure: it lacks {}",
                path.display(),
                DRIVER.folder
            ))
        })
    }

    pub fn fill(&self, template: &str) -> String {
        template
            .replace("__build_dependencies__", &self.line(BUILD))
            .replace("__dependencies__", &(self.line(RUNTIME) + &self.line(DRIVER)))
    }

    pub fn explain(&self) -> String {
        match self {
            Self::Checkout(root) => format!(
                "It takes Ramure from {}.\nFor other machines, such as those of CI, make it with --git URL.",
                root.display()
            ),
            Self::Git(url) => format!("It takes Ramure from {url}."),
            Self::Packages => {
                "It asks for Ramure's packages.\nIf your registry lacks them, make it \
                               with --git URL or --path FOLDER."
                    .to_owned()
            }
        }
    }

    /// TOML reads the strings that JSON writes.
    fn line(&self, Crate { name, folder, features }: Crate) -> String {
        let source = match self {
            Self::Checkout(root) => {
                format!("path = {}", json!(root.join(folder).to_string_lossy()))
            }
            Self::Git(url) => format!("git = {}", json!(url)),
            Self::Packages => format!("version = {}", json!(env!("CARGO_PKG_VERSION"))),
        };
        let mut line = format!("{name} = {{ {source}, default-features = false");
        if !features.is_empty() {
            line += &format!(", features = {features:?}");
        }
        line + " }\n"
    }
}

fn checkout(root: &Path) -> Option<PathBuf> {
    let root = without_dots(&path::absolute(root).ok()?);
    if !root.join(DRIVER.folder).join("Cargo.toml").is_file() {
        return None;
    }
    Some(root)
}

/// Cargo takes a local repository only as a URL.
fn git_url(given: &str) -> Result<String, Failure> {
    match path::absolute(given) {
        _ if given.contains("://") => Ok(given.to_owned()),
        Ok(folder) if folder.is_dir() => Ok(format!("file://{}", without_dots(&folder).display())),
        _ => Err(Failure::Usage(format!(
            "`{given}` is no folder, and no URL such as ssh://host/ramure.git"
        ))),
    }
}
