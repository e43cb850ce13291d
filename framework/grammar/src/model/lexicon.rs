use super::NativeLexicon;

/// How a language's text is cut into tokens.
#[derive(Clone, Debug)]
pub enum Lexicon {
    /// By longest match.
    Native(NativeLexicon),
}

/// What SYNTAX's files say beyond rules and tokens.
#[derive(Clone, Debug, Default)]
pub struct Extras {}
