use ramure::Analyzer;

/// A language that a [`Driver`](crate::Driver) knows.
#[derive(Clone)]
#[must_use]
pub struct Frontend {
    pub(crate) name: &'static str,
    pub(crate) analyzer: fn() -> &'static Analyzer,
}

impl Frontend {
    /// A language that `--lang name` selects, as do the extensions that its grammar declares.
    pub fn new(name: &'static str, analyzer: fn() -> &'static Analyzer) -> Self {
        Self { name, analyzer }
    }
}
