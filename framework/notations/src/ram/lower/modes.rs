//! The modes of the scanner.

use ramure::diagnostic::codes;
use ramure::internal::scanner::{ModeChange, ModeId};
use ramure_grammar::error;
use ramure_grammar::model::{Lexeme, Named, NativeLexicon};

use super::Lowering;
use crate::ram::ast::{self, Declaration};

impl Lowering<'_> {
    pub(super) fn mode(&mut self, lexicon: &NativeLexicon, name: &Named) -> Option<ModeId> {
        let mode = lexicon.modes.position(|mode| *mode == name.text);
        if mode.is_none() {
            let message = format!("there is no mode `{}`", name.text);
            self.diagnostics.push(
                error(codes::UNDEFINED, name.span, message)
                    .with_note(format!("declare it with `mode {}`", name.text)),
            );
        }
        mode
    }

    pub(super) fn mode_change(
        &mut self,
        lexicon: &NativeLexicon,
        change: &ast::ModeChange,
    ) -> Option<ModeChange> {
        Some(match change {
            ast::ModeChange::Push(name) => ModeChange::Push(self.mode(lexicon, name)?),
            ast::ModeChange::Switch(name) => ModeChange::Switch(self.mode(lexicon, name)?),
            ast::ModeChange::Pop => ModeChange::Pop,
        })
    }

    /// Gives each mode its way out, and the lexemes of those that it extends.
    pub(super) fn relate_modes(
        &mut self,
        lexicon: &mut NativeLexicon,
        declarations: &[Declaration],
    ) {
        let mut extensions = Vec::new();
        for declaration in declarations {
            let Declaration::Modes(modes) = declaration else { continue };
            let bases: Vec<_> =
                modes.bases.iter().filter_map(|name| self.mode(lexicon, name)).collect();
            let otherwise =
                modes.otherwise.as_ref().and_then(|change| self.mode_change(lexicon, change));
            for name in &modes.names {
                let Some(mode) = self.mode(lexicon, name) else { continue };
                extensions.extend(bases.iter().map(|&base| (mode, base)));
                lexicon.exits.extend(otherwise.map(|change| (mode, change)));
            }
        }
        // A base may get lexemes of its own base later in the list.
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for &(mode, base) in &extensions {
                is_growing |= inherit(lexicon, mode, base);
            }
        }
    }
}

/// Adds to a mode the lexemes of another, but for those whose pattern it has already.
fn inherit(lexicon: &mut NativeLexicon, mode: ModeId, base: ModeId) -> bool {
    let key = |lexeme: &Lexeme| (lexeme.details.traits.spelling, lexeme.pattern.to_regex());
    let own: Vec<_> =
        lexicon.lexemes.iter().filter(|lexeme| lexeme.modes.contains(&mode)).map(key).collect();
    let mut has_grown = false;
    for lexeme in &mut lexicon.lexemes {
        if lexeme.modes.contains(&base) && !own.contains(&key(lexeme)) {
            lexeme.modes.push(mode);
            has_grown = true;
        }
    }
    has_grown
}
