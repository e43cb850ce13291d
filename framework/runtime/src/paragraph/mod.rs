//! The paragrapher: a formatter made from the layout of a grammar's rules.
//!
//! ```
//! use ramure::paragraph::{Paragrapher, Refusal};
//! use ramure::{Analyzer, Source};
//!
//! fn tidy(analyzer: &Analyzer, text: &str) -> Result<String, Refusal> {
//!     let parse = analyzer.parse(Source::new("sample", text));
//!     Paragrapher::new().with_width(60).format(&parse)
//! }
//! ```

mod comments;
pub(crate) mod highlight;
mod line_ends;
mod page;
mod printer;
mod rescan;
mod spelling;
mod verify;
mod walk;
mod writer;

pub use crate::layout::KeywordCase;
pub use highlight::{Markup, STYLE_SHEET, highlight};
use std::fmt;
use std::ops::RangeInclusive;

use crate::diagnostic::{Phase, codes};
use crate::layout::Layout;
use crate::parse::parts::Paragraphing;
use crate::scan::Scanner;
#[cfg(feature = "syntax-engines")]
use crate::syntax_engines::paradis::{self, Pictures};
use crate::tree::Piece;
use crate::{Diagnostic, Parse, Span, Tree};
use page::Page;
use printer::Printer;
use rescan::Reader;
use spelling::Speller;
use verify::Wording;
use writer::Writer;

/// The line lengths that can be asked for.
pub const WIDTHS: RangeInclusive<usize> = 10..=100_000;
/// The numbers of spaces that a step of indentation can have.
pub const INDENTS: RangeInclusive<usize> = 0..=16;

/// Gives another text for a token or a comment, from the one that it has in the source.
pub type Respelling<'a> = &'a dyn Fn(Piece<'_>, &str) -> Option<String>;

/// Starts a scanner of your own, each time that the paragrapher needs one.
pub trait ScannerMaker {
    /// A scanner that has read nothing yet.
    fn start(&self) -> Box<dyn Scanner + '_>;
}

/// Formats texts. A setting that is not given is the grammar's own.
#[derive(Clone, Copy, Default)]
#[must_use]
pub struct Paragrapher<'a> {
    width: Option<usize>,
    indent: Option<Indent>,
    keywords: Option<KeywordCase>,
    margin_limit: Option<usize>,
    respelling: Option<Respelling<'a>>,
    scanner: Option<&'a dyn ScannerMaker>,
}

/// One step of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indent {
    /// So many spaces, brought within [`INDENTS`].
    Spaces(usize),
    /// A tab, which counts for four columns.
    Tabs,
}

/// Why a text was not formatted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// It has errors, of which this is the first.
    SyntaxError(Span),
    /// This token would not be scanned the same in the result.
    ChangedToken(Span),
    /// This comment would not be scanned the same in the result.
    ChangedComment(Span),
    /// PARADIS would copy the included file of this token into the text.
    Included(Span),
    /// A PARADIS picture goes left of the first column after this place.
    LeftOfPage(Span),
}

impl<'a> Paragrapher<'a> {
    /// A paragrapher with the settings of each text's grammar.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the length of lines, in columns of a screen. It is brought within [`WIDTHS`].
    pub fn with_width(self, width: usize) -> Self {
        Self { width: Some(width.clamp(*WIDTHS.start(), *WIDTHS.end())), ..self }
    }

    /// Sets the step of indentation.
    pub fn with_indent(self, indent: Indent) -> Self {
        Self { indent: Some(indent), ..self }
    }

    /// Sets the case of keywords.
    pub fn with_keywords(self, case: KeywordCase) -> Self {
        Self { keywords: Some(case), ..self }
    }

    /// Sets the deepest indentation. It is half the width otherwise, or two thirds with PARADIS.
    pub fn with_margin_limit(self, columns: usize) -> Self {
        Self { margin_limit: Some(columns.clamp(1, *WIDTHS.end())), ..self }
    }

    /// Writes what `respelling` gives for a token or a comment, where it gives something. The
    /// scanner must take a token's new text for the same terminal, and keep the same text of it.
    pub fn with_respelling(self, respelling: Respelling<'a>) -> Self {
        Self { respelling: Some(respelling), ..self }
    }

    /// Asks this scanner, and not the grammar's, which tokens may touch and whether the result has
    /// the same ones. Give the scanner that the text was parsed with.
    pub fn with_scanner(self, scanner: &'a dyn ScannerMaker) -> Self {
        Self { scanner: Some(scanner), ..self }
    }

    /// The formatted text, once [`Self::verify`] has passed it. Its lines end with `\n`:
    /// [`Source::encode`](crate::Source::encode) saves it as the source was saved.
    ///
    /// A PARADIS grammar prints what its pictures say, and the result is not verified.
    pub fn format(&self, parse: &Parse) -> Result<String, Refusal> {
        if let Some(error) = parse.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            return Err(Refusal::SyntaxError(error.span));
        }
        let tree = &parse.tree;
        match &tree.analyzer().parts().paragraphing {
            Paragraphing::Drawn(layout) if layout.keeps_spacing => {
                Ok(tree.source().text().to_owned())
            }
            Paragraphing::Drawn(layout) => {
                let reader = self.reader(tree);
                let text = self.lay_out(tree, layout, reader);
                self.compare(tree, &text, reader)?;
                Ok(text)
            }
            #[cfg(feature = "syntax-engines")]
            Paragraphing::Paradis(pictures) => {
                self.lay_out_as_paradis(tree, pictures, self.reader(tree))
            }
        }
    }

    /// Checks that the scanner finds in `text` the tokens and the comments of `tree`.
    pub fn verify(&self, tree: &Tree, text: &str) -> Result<(), Refusal> {
        self.compare(tree, text, self.reader(tree))
    }

    fn compare(&self, tree: &Tree, text: &str, reader: Reader<'_>) -> Result<(), Refusal> {
        let wording = if self.respelling.is_some() { Wording::Respelled } else { Wording::Same };
        if text == tree.source().text() {
            Ok(())
        } else {
            verify::verify(tree, text, reader, wording)
        }
    }

    /// The scanner that made a tree. Its spelling may have been forced, and not detected.
    fn reader<'t>(&self, tree: &'t Tree) -> Reader<'t>
    where
        'a: 't,
    {
        let analyzer = tree.analyzer();
        let source = tree.source();
        let usual = Reader { analyzer, start: tree.start(), own: self.scanner, spelling: None };
        if self.scanner.is_some() || analyzer.spellings().next().is_none() {
            return usual;
        }
        let spellings = analyzer.detect_spelling(source).into_iter().chain(analyzer.spellings());
        let mut readers = spellings.map(|spelling| Reader { spelling: Some(spelling), ..usual });
        let agrees = |&reader: &Reader<'_>| {
            verify::verify(tree, source.text(), reader, Wording::Same).is_ok()
        };
        readers.find(agrees).unwrap_or(usual)
    }

    fn lay_out(&self, tree: &Tree, layout: &Layout, reader: Reader<'_>) -> String {
        let width = self.width.unwrap_or(layout.width) as u32;
        let indent = self.indent.unwrap_or(Indent::Spaces(layout.indent));
        let step = match indent {
            Indent::Spaces(count) => count.min(*INDENTS.end()) as u32,
            Indent::Tabs => page::OWN_TAB,
        };
        // Indentation seldom adds more than a quarter, so the page need not grow.
        let page = Page::new(tree.source().text().len() * 5 / 4, width, indent);
        let case = self.keywords.unwrap_or(layout.keywords);
        let speller = Speller::new(reader, case, self.respelling);
        let deepest = self.margin_limit.map_or(width / 2, |limit| limit as u32);
        let printer = Printer::new(page, width, step, deepest);
        let mut writer = Writer::new(tree, layout, reader, printer, speller);
        walk::walk(tree, layout, &mut writer);
        writer.finish()
    }

    #[cfg(feature = "syntax-engines")]
    fn lay_out_as_paradis(
        &self,
        tree: &Tree,
        pictures: &Pictures,
        reader: Reader<'_>,
    ) -> Result<String, Refusal> {
        let recase = |word: &str| {
            spelling::recase(reader, self.keywords?, tree.schema().literal(word)?, word)
        };
        let options = paradis::Options {
            width: self.width.unwrap_or(paradis::Options::default().width),
            margin_limit: self.margin_limit,
            recase: &recase,
            uses_tabs: self.indent == Some(Indent::Tabs),
        };
        pictures.lay_out(tree, options).map_err(|failure| match failure {
            paradis::Failure::Included(span) => Refusal::Included(span),
            paradis::Failure::LeftOfPage(span) => Refusal::LeftOfPage(span),
        })
    }
}

impl Refusal {
    /// The refusal as an error at its place in the source.
    pub fn to_diagnostic(self) -> Diagnostic {
        let (Self::SyntaxError(span)
        | Self::ChangedToken(span)
        | Self::ChangedComment(span)
        | Self::Included(span)
        | Self::LeftOfPage(span)) = self;
        Diagnostic::error(Phase::Syntax, codes::NOT_FORMATTED, span, self.to_string())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::SyntaxError(_) => "a text with syntax errors is not formatted",
            Self::ChangedToken(_) => "the grammar's layout would change a token",
            Self::ChangedComment(_) => "the grammar's layout would change a comment",
            Self::Included(_) => "PARADIS would copy this included file into the text",
            Self::LeftOfPage(_) => "the grammar's layout goes left of the first column here",
        })
    }
}

impl std::error::Error for Refusal {}
