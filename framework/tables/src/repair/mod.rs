mod native;

use ramure::Diagnostic;
use ramure::repair::Strategy;
use ramure::repair::recor::ParserRecor;
use ramure_grammar::model::Lexicon;
use ramure_grammar::{Bnf, Language};

pub(crate) fn build(language: &Language, bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) -> Strategy {
    match &language.lexicon {
        Lexicon::Native(_) | Lexicon::Directed(_) => {
            Strategy::Native(native::build(language, bnf, diagnostics))
        }
        Lexicon::Lecl(lecl) => Strategy::Recor(Box::new(ParserRecor {
            keywords: lecl.keywords(),
            ..lecl.parser_recor.clone()
        })),
    }
}
