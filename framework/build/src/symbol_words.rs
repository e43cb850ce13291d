//! Words for the symbols of mathematics and logic, to name the variants of an enum of operators.

/// A literal in words, if it has symbols that [`spelled`](crate::identifiers::spelled) gives only
/// by their codes, and all of them are known here.
pub(crate) fn in_words(literal: &str) -> Option<String> {
    if literal.contains(char::is_alphanumeric) || !literal.chars().any(|it| word(it).is_some()) {
        return None;
    }
    let mut words = Vec::new();
    for character in literal.chars() {
        words.push(word(character).or(crate::identifiers::word_for(character))?);
    }
    Some(words.join(" "))
}

/// The words describe the sign and not its meaning, which is the language's own.
fn word(character: char) -> Option<&'static str> {
    Some(match character {
        ' ' => "space",
        '\t' => "tab",
        '\r' => "return",
        '§' => "section",
        '°' => "degree",
        '±' => "plus minus",
        '·' | '⋅' => "middle dot",
        '«' => "open guillemet",
        '»' => "close guillemet",
        '‘' => "open quote",
        '’' => "close quote",
        '“' => "open double quote",
        '”' => "close double quote",
        '•' => "bullet",
        '…' => "ellipsis",
        '′' => "prime",
        '←' => "left arrow",
        '→' => "right arrow",
        '↓' => "down arrow",
        '↔' => "left right arrow",
        '↦' => "maps to",
        '⇐' => "double left arrow",
        '⇒' => "double right arrow",
        '⇔' => "double left right arrow",
        '∀' => "for all",
        '∂' => "partial",
        '∃' => "exists",
        '∅' => "empty set",
        '∆' => "increment",
        '∇' => "nabla",
        '∈' => "element of",
        '∉' => "not element of",
        '∋' => "contains",
        '∏' => "product",
        '∑' => "sum",
        '−' => "minus sign",
        '∖' => "set minus",
        '∘' => "ring",
        '√' => "square root",
        '∞' => "infinity",
        '∣' => "divides",
        '∥' => "parallel",
        '∩' => "intersection",
        '∪' => "union",
        '∫' => "integral",
        '∷' => "double colon",
        '∼' => "similar",
        '≅' => "congruent",
        '≈' => "almost equal",
        '≔' => "colon equal",
        '≡' => "identical",
        '≢' => "not identical",
        '≪' => "much less",
        '≫' => "much greater",
        '⊂' => "subset",
        '⊃' => "superset",
        '⊆' => "subset equal",
        '⊇' => "superset equal",
        '⊕' => "circled plus",
        '⊖' => "circled minus",
        '⊗' => "circled times",
        '⊢' => "turnstile",
        '⊤' => "top",
        '⊥' => "bottom",
        '⊨' => "double turnstile",
        '⊻' => "xor",
        '⊼' => "nand",
        '⊽' => "nor",
        '⌈' => "open ceiling",
        '⌉' => "close ceiling",
        '⌊' => "open floor",
        '⌋' => "close floor",
        '⏨' => "exponent ten",
        '□' => "square",
        '◇' => "diamond",
        '⟦' => "open double bracket",
        '⟧' => "close double bracket",
        '⟨' => "open angle",
        '⟩' => "close angle",
        _ => return None,
    })
}
