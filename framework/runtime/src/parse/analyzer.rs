use std::sync::{Arc, OnceLock};

use super::parts::Parts;
use super::{Parse, Parser};
use crate::scan::{Scanner, Spelling};
use crate::schema::Schema;
use crate::source::Source;
#[cfg(feature = "syntax-engines")]
use crate::syntax_engines::lecl::{LeclHooks, LeclScanner};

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

    /// The spellings that the grammar declares, without their families.
    pub fn spellings(&self) -> impl Iterator<Item = Spelling<'_>> {
        self.any_spelling().into_iter().flat_map(Spelling::members)
    }

    /// The spelling, or the family of spellings, that has this name.
    pub fn spelling(&self, name: &str) -> Option<Spelling<'_>> {
        self.any_spelling()?.named(name)
    }

    /// The spelling in which a text is read when none is asked for.
    pub fn detect_spelling(&self, source: &Source) -> Option<Spelling<'_>> {
        Some(self.any_spelling()?.detect(source))
    }

    /// The scanner of the grammar's LECL file, with the code of its actions and predicates, to give
    /// to [`Parser::with_scanner`]. Nothing if it has no such file.
    #[cfg(feature = "syntax-engines")]
    pub fn lecl_scanner<'a>(&'a self, hooks: &'a mut dyn LeclHooks) -> Option<impl Scanner + 'a> {
        let super::parts::ScannerTables::Lecl(tables) = &self.parts().scanner else { return None };
        Some(LeclScanner::new(tables, Some(hooks)))
    }

    #[inline]
    pub(crate) fn parts(&self) -> &Parts {
        let Tables { parts, encoded_parts, .. } = &*self.tables;
        parts.get_or_init(|| postcard::from_bytes(encoded_parts).expect(ONE_VERSION))
    }

    fn any_spelling(&self) -> Option<Spelling<'_>> {
        Spelling::any(self.parts().scanner.as_native()?)
    }
}

/// The analyzer that runs these tables.
pub fn assemble(schema: Schema, parts: Parts) -> Analyzer {
    Analyzer { tables: Arc::new(Tables { schema, parts: parts.into(), encoded_parts: &[] }) }
}

/// The tables that an analyzer runs.
pub fn parts(analyzer: &Analyzer) -> &Parts {
    analyzer.parts()
}

/// The tables as bytes, for generated code to embed. Bytes compile faster than literals do.
pub fn to_bytes(analyzer: &Analyzer) -> Vec<u8> {
    let tables = (analyzer.schema(), analyzer.parts());
    postcard::to_allocvec(&tables).expect("tables hold only plain data")
}

/// The reverse of [`to_bytes`].
pub fn from_generated(bytes: &'static [u8]) -> Analyzer {
    let (schema, encoded_parts) = postcard::take_from_bytes(bytes).expect(ONE_VERSION);
    Analyzer { tables: Arc::new(Tables { schema, parts: OnceLock::new(), encoded_parts }) }
}
