use super::{Node, Tree};
use crate::source::{FileId, Span};

/// A stretch of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece<'t> {
    /// A token of the tree.
    Token(Node<'t>),
    /// A comment, or the directive that includes another file.
    Comment(Span),
    /// A token that repair left out.
    Skipped(Span),
    /// What the scanner passed over, such as white space.
    Blank(Span),
}

impl Piece<'_> {
    /// Where the piece lies.
    pub fn span(self) -> Span {
        match self {
            Self::Token(token) => token.span(),
            Self::Comment(span) | Self::Skipped(span) | Self::Blank(span) => span,
        }
    }
}

pub(super) fn of_file(tree: &Tree, file: FileId) -> Vec<Piece<'_>> {
    let tokens = tree.tokens().map(Piece::Token);
    let mut inked: Vec<_> = tokens.chain(between_tokens(tree)).collect();
    inked.retain(|piece| piece.span().file() == file);
    inked.sort_by_key(|piece| piece.span());

    let mut pieces = Vec::with_capacity(2 * inked.len() + 1);
    let mut done = 0;
    let blank =
        |from, to| if from < to { Some(Piece::Blank(Span::new(file, from..to))) } else { None };
    for piece in inked {
        pieces.extend(blank(done, piece.span().start()));
        pieces.push(piece);
        done = done.max(piece.span().end());
    }
    pieces.extend(blank(done, tree.sources()[file].text().len()));
    pieces
}

/// The comments, then the skipped tokens.
pub(super) fn between_tokens(tree: &Tree) -> impl Iterator<Item = Piece<'_>> {
    let comments = tree.comments().map(|comment| Piece::Comment(comment.span));
    comments.chain(tree.skipped().map(Piece::Skipped))
}
