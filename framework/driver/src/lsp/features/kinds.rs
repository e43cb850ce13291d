//! What an editor shows for a kind of name. A kind is any word, so the usual ones are recognised.

use gen_lsp_types::{CompletionItemKind, SymbolKind};
use ramure::names::{DeclarationId, Names, Role};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Function,
    Type,
    Constant,
    Parameter,
    Field,
    Module,
    Label,
    Variable,
}

impl Kind {
    /// Goes by the last word, as in "formal parameter". Else a name that is called is a function.
    pub fn of(names: &Names, id: DeclarationId) -> Self {
        match names.kind(id).rsplit([' ', '_', '-']).next().unwrap_or_default() {
            "function" | "procedure" | "routine" | "method" | "macro" | "rule" => Self::Function,
            "type" | "typedef" | "class" | "record" | "struct" | "union" | "enum" | "tag" => {
                Self::Type
            }
            "constant" | "enumerator" | "token" => Self::Constant,
            "parameter" | "argument" => Self::Parameter,
            "field" | "member" | "property" | "alternative" => Self::Field,
            "module" | "program" | "package" | "namespace" | "grammar" => Self::Module,
            "label" => Self::Label,
            "variable" => Self::Variable,
            _ if names.uses(id).first().is_some_and(|one| one.role == Role::Called) => {
                Self::Function
            }
            _ => Self::Variable,
        }
    }

    pub fn in_outline(self) -> SymbolKind {
        match self {
            Self::Function => SymbolKind::Function,
            Self::Type => SymbolKind::Struct,
            Self::Constant => SymbolKind::Constant,
            Self::Field => SymbolKind::Field,
            Self::Module => SymbolKind::Module,
            Self::Label => SymbolKind::Key,
            Self::Parameter | Self::Variable => SymbolKind::Variable,
        }
    }

    pub fn in_completion(self) -> CompletionItemKind {
        match self {
            Self::Function => CompletionItemKind::Function,
            Self::Type => CompletionItemKind::Struct,
            Self::Constant => CompletionItemKind::Constant,
            Self::Field => CompletionItemKind::Field,
            Self::Module => CompletionItemKind::Module,
            Self::Label => CompletionItemKind::Reference,
            Self::Parameter | Self::Variable => CompletionItemKind::Variable,
        }
    }
}
