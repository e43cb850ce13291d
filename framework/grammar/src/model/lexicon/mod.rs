use super::NativeLexicon;

/// How a language's text is cut into tokens.
#[derive(Clone, Debug)]
pub enum Lexicon {
    /// By longest match.
    Native(NativeLexicon),
}

impl Lexicon {
    /// The nearest lexicon by longest match, with a warning for each thing that it can't say.
    pub fn to_native(&self, _: &mut Vec<ramure::Diagnostic>) -> NativeLexicon {
        match self {
            Self::Native(lexicon) => lexicon.clone(),
        }
    }
}

/// What SYNTAX's files say beyond rules and tokens.
#[derive(Clone, Debug, Default)]
pub struct Extras {}
