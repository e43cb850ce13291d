//! Notices that a file has changed since it was read.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The files that were looked for, whether they were there or not.
#[derive(Default)]
pub(super) struct Watch(RefCell<BTreeMap<PathBuf, Option<Stamp>>>);

#[derive(PartialEq, Eq)]
struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
}

impl Watch {
    /// Call this before reading the file, so that no change falls between the two.
    pub fn add(&self, path: &Path) {
        self.0.borrow_mut().entry(path.to_owned()).or_insert_with(|| Stamp::of(path));
    }

    #[cfg(feature = "lsp")]
    pub fn saw_change(&self) -> bool {
        self.0.borrow().iter().any(|(path, stamp)| Stamp::of(path) != *stamp)
    }
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self { modified: metadata.modified().ok(), length: metadata.len() })
    }
}
