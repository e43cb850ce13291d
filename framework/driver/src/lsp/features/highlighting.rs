//! Semantic tokens: the colour of each token, and of each name by what it means.

use gen_lsp_types::{SemanticToken, SemanticTokens};
use ramure::internal::Class;
use ramure::names::Names;
use ramure::tree::Piece;
use serde_json::{Value, json};

use super::kinds::Kind;
use crate::lsp::view::{View, with_wrappers};

/// In the order of the [`legend`].
#[derive(Clone, Copy)]
enum Colour {
    Keyword,
    String,
    Number,
    Comment,
    Operator,
    Function,
    Type,
    Parameter,
    Property,
    Namespace,
    Label,
    Variable,
}

/// A bit for each modifier, in the order of the legend.
const DECLARATION: u32 = 1;
const READ_ONLY: u32 = 1 << 1;
const PREDEFINED: u32 = 1 << 2;

pub(in crate::lsp) fn legend() -> Value {
    json!({
        "tokenTypes": [
            "keyword", "string", "number", "comment", "operator", "function", "type", "parameter",
            "property", "namespace", "label", "variable",
        ],
        "tokenModifiers": ["declaration", "readonly", "defaultLibrary"],
    })
}

/// Not every editor takes a token of several lines, so each line has its own.
pub(super) fn tokens(view: View<'_>) -> SemanticTokens {
    let text = view.source().text();
    let mut data = Vec::new();
    // Counted from the start of the last token, so that a long line is read only once.
    let mut done = 0;
    let mut hidden = view.unit.hidden(view.source(), 0);
    for piece in view.tree().pieces(view.file) {
        let Some((colour, modifiers)) = colour_of(view, piece) else { continue };
        let mut start = piece.span().start();
        for part in text[piece.span().range()].split('\n') {
            if !part.is_empty() && done <= start {
                let passed = &text[done..start];
                let (delta_line, before) = match passed.rsplit_once('\n') {
                    Some((above, own)) => {
                        (above.matches('\n').count() as u32 + 1, view.unit.width(own))
                    }
                    None => (0, hidden + view.unit.width(passed)),
                };
                data.push(SemanticToken {
                    delta_line,
                    delta_start: before,
                    length: view.unit.width(part),
                    token_type: colour as u32,
                    token_modifiers_bitset: modifiers,
                });
                done = start;
                hidden = 0;
            }
            start += part.len() + 1;
        }
    }
    SemanticTokens { result_id: None, data }
}

fn colour_of(view: View<'_>, piece: Piece<'_>) -> Option<(Colour, u32)> {
    let colour = name_colour(view, piece);
    colour.or_else(|| {
        let colour = match Class::of(view.tree(), piece) {
            Some(Class::Keyword) => Colour::Keyword,
            Some(Class::String) => Colour::String,
            Some(Class::Number) => Colour::Number,
            Some(Class::Comment) => Colour::Comment,
            None if is_operator(view, piece) => Colour::Operator,
            None => return None,
        };
        Some((colour, 0))
    })
}

fn is_operator(view: View<'_>, piece: Piece<'_>) -> bool {
    let Piece::Token(token) = piece else { return false };
    token.terminal().is_some_and(|terminal| view.tree().schema().is_literal(terminal))
        && !token.text().chars().all(|it| it.is_whitespace() || "()[]{},;.:".contains(it))
}

fn name_colour(view: View<'_>, piece: Piece<'_>) -> Option<(Colour, u32)> {
    let (Piece::Token(token), Some(names)) = (piece, view.analysis.get::<Names>()) else {
        return None;
    };
    let mut nodes = with_wrappers(token).map(|node| node.id());
    let (node, id) = nodes.find_map(|node| Some((node, names.declaration_at(node)?)))?;
    let (colour, constancy) = match Kind::of(names, id) {
        Kind::Function => (Colour::Function, 0),
        Kind::Type => (Colour::Type, 0),
        Kind::Constant => (Colour::Variable, READ_ONLY),
        Kind::Parameter => (Colour::Parameter, 0),
        Kind::Field => (Colour::Property, 0),
        Kind::Module => (Colour::Namespace, 0),
        Kind::Label => (Colour::Label, 0),
        Kind::Variable => (Colour::Variable, 0),
    };
    let place = match names[id].node {
        None => PREDEFINED,
        Some(own) if own == node || names[id].completion == Some(node) => DECLARATION,
        Some(_) => 0,
    };
    Some((colour, constancy | place))
}
