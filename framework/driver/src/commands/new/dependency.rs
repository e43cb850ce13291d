//! Where a new project finds Ramure.

use std::path::{self, Path, PathBuf};

use ramure::source::without_dots;
use serde_json::json;

use crate::Failure;

/// Each crate that a project names, with its folder in a checkout.
type Crate = (&'static str, &'static str);

const RUNTIME: Crate = ("ramure", "framework/runtime");
const DRIVER: Crate = ("ramure-driver", "framework/driver");
const BUILD: Crate = ("ramure-build", "framework/build");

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
                DRIVER.1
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
    fn line(&self, (name, folder): Crate) -> String {
        match self {
            Self::Checkout(root) => {
                format!("{name} = {{ path = {} }}\n", json!(root.join(folder).to_string_lossy()))
            }
            Self::Git(url) => format!("{name} = {{ git = {} }}\n", json!(url)),
            Self::Packages => format!("{name} = \"{}\"\n", env!("CARGO_PKG_VERSION")),
        }
    }
}

fn checkout(root: &Path) -> Option<PathBuf> {
    let root = without_dots(&path::absolute(root).ok()?);
    if !root.join(DRIVER.1).join("Cargo.toml").is_file() {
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
