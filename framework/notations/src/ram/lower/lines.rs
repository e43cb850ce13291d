//! The declarations of line ends and indentation.

use ramure::diagnostic::codes;
use ramure::internal::lines::Blocks;
use ramure::internal::schema::TerminalForm;
use ramure::schema::TerminalId;
use ramure_grammar::error;
use ramure_grammar::model::{Named, Newline, Terminal};

use super::{Lowering, Meaning};
use crate::ram::ast::{self, Declaration, Word};

const ONLY_TOKENS: &str = "line ends depend only on tokens";

impl<'a> Lowering<'a> {
    /// Defines the tokens that white space stands for. That of line ends may have a pattern too.
    pub(super) fn declare_layout(&mut self, declaration: &'a Declaration) {
        let names = match declaration {
            Declaration::Newline(newline) => match &newline.terminal {
                Word::Name(name) if !self.names.contains_key(name.text.as_str()) => vec![name],
                _ => return,
            },
            Declaration::Indentation(names) => names.iter().collect(),
            _ => return,
        };
        for name in names {
            let terminal = Terminal::new(name.clone(), TerminalForm::Layout);
            let terminal = self.language.terminals.push_and_get_key(terminal);
            self.define(name, Meaning::Token(terminal));
        }
    }

    pub(super) fn lower_lines(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            let Declaration::Newline(declared) = declaration else { continue };
            match &self.language.newline {
                Some(first) => self.diagnostics.push(
                    error(
                        codes::DUPLICATE_NAME,
                        declared.terminal.named().span,
                        "a grammar has one `newline` at most",
                    )
                    .with_label(first.span, "the first is here"),
                ),
                None => self.language.newline = self.newline(declared),
            }
        }
        for declaration in declarations {
            if let Declaration::Indentation(names) = declaration {
                self.indentation(names);
            }
        }
    }

    fn newline(&mut self, declared: &ast::Newline) -> Option<Newline> {
        Some(Newline {
            terminal: self.token(&declared.terminal, "a line end stands for a token")?,
            when: declared.when,
            after: self.tokens(&declared.after, ONLY_TOKENS),
            unless_after: self.tokens(&declared.unless_after, ONLY_TOKENS),
            unless_before: self.tokens(&declared.unless_before, ONLY_TOKENS),
            also_before: self.tokens(&declared.also_before, ONLY_TOKENS),
            ignored_in: self.brackets(&declared.ignored_in),
            kept_in: self.brackets(&declared.kept_in),
            continuation: declared.continuation.as_ref().map(|mark| mark.text.clone()),
            blocks: None,
            span: declared.terminal.named().span,
        })
    }

    fn indentation(&mut self, names: &[Named; 2]) {
        let [indent, dedent] = names.each_ref().map(|name| self.named_token(name, ONLY_TOKENS));
        let (Some(indent), Some(dedent)) = (indent, dedent) else { return };
        let fault = match &mut self.language.newline {
            Some(Newline { blocks: blocks @ None, .. }) => {
                return *blocks = Some(Blocks { indent, dedent });
            }
            Some(_) => error(
                codes::DUPLICATE_NAME,
                names[0].span,
                "a grammar has one `indentation` at most",
            ),
            None => error(
                codes::UNDEFINED,
                names[0].span,
                "indentation counts only after a line end that does",
            )
            .with_note("declare those too, as in `newline Newline`"),
        };
        self.diagnostics.push(fault);
    }

    fn brackets(&mut self, pairs: &[[Word; 2]]) -> Vec<[TerminalId; 2]> {
        pairs.iter().filter_map(|pair| self.tokens(pair, ONLY_TOKENS).try_into().ok()).collect()
    }
}
