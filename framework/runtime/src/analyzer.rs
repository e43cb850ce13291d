use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::diagnostic::Wording;
use crate::names::NameRules;
use crate::paradis::Pictures;
use crate::paragraph::Layout;
use crate::parse::{Parse, Parser, ParserTables};
use crate::repair::Strategy;
use crate::scan::{Scanner, ScannerTables};
use crate::schema::Schema;
use crate::source::Source;

const ONE_VERSION: &str = "ramure and ramure-build have one version";

/// The scanner and the parser of one language. Cloning it is cheap, and threads may share it.
#[derive(Clone, Debug)]
pub struct Analyzer {
    tables: Arc<Tables>,
}

#[derive(Debug)]
struct Tables {
    schema: Schema,
    /// Decoded on first use: a program with several languages asks each only for its extensions.
    parts: OnceLock<Parts>,
    encoded_parts: &'static [u8],
}

/// Everything that the constructors make of a language, beside its schema.
#[derive(Debug, Serialize, Deserialize)]
pub struct Parts {
    /// Its scanner.
    pub scanner: ScannerTables,
    /// Its parser.
    pub parser: ParserTables,
    /// What to do with wrong text.
    pub repair: Strategy,
    /// The words of its syntax messages.
    pub wording: Wording,
    /// How to lay its programs out.
    pub layout: Layout,
    /// The pictures of a PARADIS file, which take the place of `layout`.
    pub paradis: Option<Pictures>,
    /// What declares and uses its names.
    pub names: NameRules,
}

impl Analyzer {
    /// Turns a text into its tree. This never fails: faults come back as diagnostics.
    pub fn parse(&self, source: Source) -> Parse {
        self.parser().parse(source)
    }

    /// Prepares a parse with another start symbol, scanner, or set of actions and predicates.
    pub fn parser(&self) -> Parser<'_> {
        Parser::new(self)
    }

    /// The scanner that the grammar describes, to wrap in one of your own.
    pub fn scanner(&self) -> Box<dyn Scanner + '_> {
        self.parts().scanner.start(self.schema().starts()[0])
    }

    /// The names of the language's symbols.
    #[inline]
    pub fn schema(&self) -> &Schema {
        &self.tables.schema
    }
}

#[doc(hidden)]
impl Analyzer {
    pub fn new(schema: Schema, parts: Parts) -> Self {
        Self { tables: Arc::new(Tables { schema, parts: parts.into(), encoded_parts: &[] }) }
    }

    #[inline]
    pub fn parts(&self) -> &Parts {
        let Tables { parts, encoded_parts, .. } = &*self.tables;
        parts.get_or_init(|| postcard::from_bytes(encoded_parts).expect(ONE_VERSION))
    }

    /// The tables as bytes, for generated code to embed. Bytes compile faster than literals do.
    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(&(self.schema(), self.parts())).expect("tables hold only plain data")
    }

    pub fn from_generated(bytes: &'static [u8]) -> Self {
        let (schema, encoded_parts) = postcard::take_from_bytes(bytes).expect(ONE_VERSION);
        Self { tables: Arc::new(Tables { schema, parts: OnceLock::new(), encoded_parts }) }
    }
}
