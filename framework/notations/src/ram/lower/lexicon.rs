use ramure::scan::native::{ModeChange, ModeId, Role};
use ramure_grammar::error;
use ramure_grammar::model::{Case, Closer, Lexeme, Named, NativeLexicon, Pattern};

use super::Lowering;
use super::regex::Fragments;
use crate::ram::ast::{self, Declaration, Word};

/// What the patterns of a grammar share.
struct Patterns<'a> {
    lexicon: NativeLexicon,
    fragments: Fragments<'a>,
    case: Case,
}

impl Lowering<'_> {
    pub(super) fn lexicon(&mut self, declarations: &[Declaration]) -> NativeLexicon {
        let mut patterns = Patterns {
            lexicon: NativeLexicon::default(),
            fragments: Fragments::default(),
            case: Case::Exact,
        };
        for declaration in declarations {
            match declaration {
                Declaration::IgnoreCase => patterns.case = Case::Blind,
                Declaration::Modes(names) => {
                    for name in names {
                        let modes = &mut patterns.lexicon.modes;
                        modes.extend((!modes.contains(&name.text)).then(|| name.text.clone()));
                    }
                }
                Declaration::Fragment { name, regex } => {
                    self.diagnostics
                        .extend(patterns.fragments.define(name, regex).err().map(|error| *error));
                }
                _ => {}
            }
        }
        for declaration in declarations {
            if let Declaration::Lexeme(lexeme) = declaration {
                self.add_lexemes(&mut patterns, lexeme);
            }
        }

        let Patterns { mut lexicon, case, .. } = patterns;
        let mut is_declared = vec![false; self.language.terminals.len()];
        for lexeme in &lexicon.lexemes {
            if let (&Role::Token(terminal), None) = (&lexeme.role, &lexeme.slip) {
                is_declared[terminal.index()] = true;
            }
        }
        for (text, &terminal) in
            self.literals.iter().filter(|(_, terminal)| !is_declared[terminal.index()])
        {
            let span = self.language.terminals[terminal].name.span;
            lexicon.lexemes.push(Lexeme::new(
                Pattern::Literal(text.clone(), case),
                Role::Token(terminal),
                span,
            ));
        }
        lexicon
    }

    fn add_lexemes(&mut self, patterns: &mut Patterns<'_>, declared: &ast::Lexeme) -> Option<()> {
        let role = match &declared.role {
            ast::Role::Token(word) => {
                Role::Token(self.token(word, "a token needs a name of its own")?)
            }
            ast::Role::Comment => Role::Comment,
            ast::Role::Skip => Role::Skip,
            ast::Role::Include { open, close } => {
                Role::Include { open: open.text.clone(), close: close.text.clone() }
            }
        };
        let mut mode = |name| self.mode(&patterns.lexicon, name);
        let mut modes: Vec<_> = declared.modes.iter().map(&mut mode).collect::<Option<_>>()?;
        modes.extend(modes.is_empty().then_some(ModeId::MAIN));
        let mode_change = match &declared.mode_change {
            None => None,
            Some(ast::ModeChange::Push(name)) => Some(ModeChange::Push(mode(name)?)),
            Some(ast::ModeChange::Switch(name)) => Some(ModeChange::Switch(mode(name)?)),
            Some(ast::ModeChange::Pop) => Some(ModeChange::Pop),
        };
        let lexeme = |pattern, closer, span| Lexeme {
            pattern,
            closer,
            role: role.clone(),
            modes: modes.clone(),
            mode_change,
            slip: declared.slip.clone(),
            span,
        };

        if let (ast::Role::Token(Word::Literal(text)), []) =
            (&declared.role, &declared.spellings[..])
        {
            patterns.lexicon.lexemes.push(lexeme(
                Pattern::Literal(text.text.clone(), patterns.case),
                None,
                text.span,
            ));
        }
        for spelling in &declared.spellings {
            let pattern = self.pattern(patterns, &spelling.pattern)?;
            let closer = match &spelling.closer {
                Some((closer, nests)) => {
                    Some(Closer { pattern: self.pattern(patterns, closer)?, nests: *nests })
                }
                None => None,
            };
            patterns.lexicon.lexemes.push(lexeme(pattern, closer, spelling.span));
        }
        Some(())
    }

    fn pattern(&mut self, patterns: &Patterns<'_>, pattern: &ast::Pattern) -> Option<Pattern> {
        match pattern {
            ast::Pattern::Literal(text) => Some(Pattern::Literal(text.text.clone(), patterns.case)),
            ast::Pattern::Regex(regex) => {
                let parsed = patterns.fragments.parse(regex);
                parsed.map(Pattern::Regex).map_err(|error| self.diagnostics.push(*error)).ok()
            }
        }
    }

    fn mode(&mut self, lexicon: &NativeLexicon, name: &Named) -> Option<ModeId> {
        let mode = lexicon.modes.position(|mode| *mode == name.text);
        if mode.is_none() {
            let message = format!("there is no mode `{}`", name.text);
            self.diagnostics.push(
                error("undefined", name.span, message)
                    .with_note(format!("declare it with `mode {}`", name.text)),
            );
        }
        mode
    }
}
