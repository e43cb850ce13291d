use crate::tree::{NodeId, Origin};
use crate::{Diagnostic, Parse, Span};

/// The lines of a text on which the parser found an error or changed something.
///
/// A repair is a guess. What it makes of these lines may not be what the author meant, so nothing
/// more is said about them.
#[derive(Clone, Debug, Default)]
pub struct Damage {
    /// Runs of whole lines without their last line end, in order and apart.
    lines: Vec<Span>,
}

impl Damage {
    /// The damage of a parse. It costs nothing for a text with no error.
    pub fn of(parse: &Parse) -> Self {
        if !parse.has_errors() {
            return Self::default();
        }
        let tree = &parse.tree;
        let errors = parse.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let nodes = (0..tree.id_bound()).map(|index| tree.node(NodeId::new(index)));
        let made_up = nodes.filter(|node| node.origin() != Origin::Written).map(|node| node.span());
        let mut spans: Vec<_> =
            errors.map(|error| error.span).chain(tree.skipped()).chain(made_up).collect();
        spans.sort();
        let mut lines = Vec::<Span>::new();
        for span in spans {
            let source = &tree.sources()[span.file()];
            let line = |offset| source.line_range(source.position(offset).line - 1);
            let first = line(span.start());
            let last = line(span.end());
            let end = last.end - usize::from(source.text()[last].ends_with('\n'));
            let whole = Span::new(span.file(), first.start..end);
            match lines.last_mut() {
                Some(run) if whole.at_start() <= run.at_end() => *run = run.to(whole),
                _ => lines.push(whole),
            }
        }
        Self { lines }
    }

    /// Whether the text has no syntax error.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Whether a span shares a line with an error or a repair.
    pub fn touches(&self, span: Span) -> bool {
        let next = self.lines.partition_point(|run| run.at_end() < span.at_start());
        self.lines.get(next).is_some_and(|run| run.at_start() <= span.at_end())
    }

    /// Whether a syntax error may be the cause of a pass's message. That holds for an error of
    /// which a place is [touched](Self::touches), and for any warning about a damaged text.
    pub fn may_explain(&self, diagnostic: &Diagnostic) -> bool {
        let mut places = diagnostic.labels.iter().map(|label| label.span).chain([diagnostic.span]);
        !self.is_empty() && (!diagnostic.is_error() || places.any(|span| self.touches(span)))
    }
}
