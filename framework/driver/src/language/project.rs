//! `ramure.toml`: the languages of a folder, and how to lay them out.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};

use ramure::Source;
use ramure_tables::Method;
use serde::Deserialize;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use crate::Failure;
use crate::formatting::Settings;

pub(super) const FILE_NAME: &str = "ramure.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Project {
    grammars: BTreeMap<Extension, Entry>,
    pub fmt: Settings,
}

/// The language of one extension.
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Mapping {
    pub grammar: PathBuf,
    #[serde(default, deserialize_with = "method")]
    pub method: Method,
    pub start: Option<String>,
}

/// In small letters, with no dot.
#[derive(PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
struct Extension(String);

/// A mapping, which may be written as its path alone.
struct Entry(Mapping);

impl Project {
    /// Reads the file, and makes the paths in it relative to where its own path is.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let source = Source::read(path)?;
        let mut project: Self = toml::from_str(source.text()).map_err(|error| {
            let place = source.position(error.span().map_or(0, |span| span.start));
            Failure::Usage(format!("{}:{place}: {}", path.display(), error.message()))
        })?;
        for Entry(mapping) in project.grammars.values_mut() {
            mapping.grammar = crate::input::folder_of(path).join(&mapping.grammar);
        }
        Ok(project)
    }

    pub fn mapping(&self, extension: &OsStr) -> Option<&Mapping> {
        let found = self.grammars.iter().find(|(own, _)| extension.eq_ignore_ascii_case(&own.0));
        found.map(|(_, Entry(mapping))| mapping)
    }

    pub fn extensions(&self) -> impl Iterator<Item = &str> {
        self.grammars.keys().map(|Extension(text)| text.as_str())
    }
}

impl TryFrom<String> for Extension {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let bare = text.trim_start_matches('*').trim_start_matches('.');
        if bare.is_empty() || bare.contains(['.', '*', '/', '\\']) {
            return Err(format!("`{text}` is not an extension, such as `json`"));
        }
        Ok(Self(bare.to_ascii_lowercase()))
    }
}

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EntryVisitor).map(Self)
    }
}

struct EntryVisitor;

impl<'de> Visitor<'de> for EntryVisitor {
    type Value = Mapping;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the path of a grammar, or a table with `grammar`, `method` and `start`")
    }

    fn visit_str<E: de::Error>(self, path: &str) -> Result<Mapping, E> {
        Ok(Mapping { grammar: path.into(), ..Mapping::default() })
    }

    fn visit_map<M: MapAccess<'de>>(self, map: M) -> Result<Mapping, M::Error> {
        Mapping::deserialize(MapAccessDeserializer::new(map))
    }
}

fn method<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Method, D::Error> {
    let name = String::deserialize(deserializer)?;
    name.parse().map_err(|known| de::Error::custom(format!("there is no method `{name}`: {known}")))
}
