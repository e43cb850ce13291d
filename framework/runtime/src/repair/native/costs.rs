//! Every cost of repair.
//!
//! A cost says how unlikely it is that the author made the opposite change, as the negative
//! logarithm of a probability would: costs add up, and the cheapest repair wins. Ten is the cost of
//! an ordinary token. Only their order matters, and the test of repair's quality holds them to it.
//!
//! A change is priced in three steps. Each token has a cost by its sort, which a grammar's `repair`
//! declarations may replace. The text round the token then raises or lowers that. Last, the changes
//! that parse furthest pay for the indentation that contradicts them.

/// What it costs to insert a token, and to delete one. `None` forbids it.
#[derive(Clone, Copy, Debug)]
pub struct TokenCosts {
    pub insertion: Option<u32>,
    pub deletion: Option<u32>,
}

/// A share of a cost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share(u32, u32);

impl Share {
    pub fn of(self, cost: u32) -> u32 {
        cost * self.0 / self.1
    }
}

// The sorts of tokens. People forget punctuation more often than words, and seldom write a name by
// accident.

/// `,` or `;` between the items of a list: the commonest slip of all.
pub const SEPARATOR: TokenCosts = TokenCosts { insertion: Some(7), deletion: Some(8) };
/// `)` or `end`: easily forgotten, and less often one too many.
pub const CLOSER: TokenCosts = TokenCosts { insertion: Some(8), deletion: Some(11) };
/// Any other punctuation.
pub const MARK: TokenCosts = TokenCosts { insertion: Some(10), deletion: Some(10) };
/// Any other keyword. It takes some keystrokes, so it is seldom there by accident.
pub const KEYWORD: TokenCosts = TokenCosts { insertion: Some(10), deletion: Some(13) };
/// A name or a number. To insert one is to make it up, and to delete one loses what the author said.
pub const GENERIC: TokenCosts = TokenCosts { insertion: Some(14), deletion: Some(14) };
/// A token under a predicate. Repair can't make the predicate hold.
pub const GUARDED: TokenCosts = TokenCosts { insertion: None, deletion: Some(14) };
/// Characters that make no token, or a terminal that no text holds. They must go in any case.
pub const STRAY: TokenCosts = TokenCosts { insertion: None, deletion: Some(2) };
/// The end of the text.
pub const END: TokenCosts = TokenCosts { insertion: None, deletion: None };
/// A line end that stands for no mark. Two statements seldom share a line by accident.
pub const LINE_END: TokenCosts = TokenCosts { insertion: Some(12), deletion: None };
/// The start or the end of an indented block. Repair moves lines, and these follow from that.
pub const INDENTATION: TokenCosts = TokenCosts { insertion: None, deletion: None };

/// Inserting a word that is a whole phrase, such as `null`. It is as much a guess as a name is, and
/// loses the tie because it would not show as made up.
pub const INSERTED_PHRASE_WORD: u32 = 15;
/// What a token that may not be inserted adds to a completion, so that any other way is shorter.
pub(super) const FORBIDDEN_IN_COMPLETION: u32 = 10_000;

// What the text says.

/// Off an insertion where the white space shows that something has gone, as in `x ;`.
pub(super) const ODD_GAP_BONUS: u32 = 3;
/// Off a separator that is inserted at a line end, where most are forgotten.
pub(super) const LINE_END_BONUS: u32 = 1;
/// No bonus makes an insertion free.
pub(super) const CHEAPEST_INSERTION: u32 = 1;
/// Deleting a token that repeats the one before it.
pub(super) const DOUBLED_TOKEN: Share = Share(1, 2);
/// On deleting a token that the parser had taken. Such an operator is likelier to lack its operand
/// than to be there by accident. Separators and brackets do not pay it.
pub(super) const ALREADY_PARSED: u32 = 5;
/// Replacing a name by a keyword that is spelt nearly alike. It beats every insertion but that of a
/// separator at an odd gap.
pub(super) const MISSPELLING: u32 = 3;
/// Of a deletion and an insertion together: one mark for a like one, as `=` for `:=`.
pub(super) const MARK_FOR_LIKE_MARK: Share = Share(1, 3);
/// The same for any two marks: one typed for another is likelier than a lost and a stray one.
pub(super) const MARK_FOR_MARK: Share = Share(2, 3);
/// The same for any other two tokens.
pub(super) const TOKEN_FOR_TOKEN: Share = Share(3, 4);
/// Supposing that a name lacks its declaration. A misspelt keyword is cheaper.
pub(super) const UNDECLARED: u32 = 5;

// White space that has a meaning.

/// Joining a line to the one before it. A lost bracket or comma is likelier, and a lost operator is not.
pub(super) const JOINED_LINES: u32 = 9;
/// Removing all the space before a token. It loses to a join, which changes less.
pub(super) const CLOSED_GAP: u32 = 13;
/// Indenting a line otherwise. Moving the lines under it too, and then those after it, each add one.
pub(super) const MOVED_LINES: u32 = 6;
/// A move costs one more for so many columns, up to a bound that keeps it under a lost name.
pub(super) const COLUMNS_PER_COST: u32 = 2;
pub(super) const FURTHEST_MOVE: u32 = 5;
/// On an insertion at the other end of a line end than is usual for its token.
pub(super) const UNUSUAL_SIDE: u32 = 2;

// Where the change lies. A fault seldom lets much more be parsed, so the nearer the likelier.

/// On a single change, by how many tokens it lies before the error. The last holds for all further.
pub(super) const DISTANCE: [u32; 5] = [0, 0, 1, 1, 2];
/// On a misspelt keyword far before the error: more than any distance nearby.
pub(super) const DISTANT_MISSPELLING: u32 = 3;
/// On a closer that the indentation asks for. It is small, since the indentation is evidence.
pub(super) const DISTANT_CLOSER: u32 = 1;
/// On a change of several tokens, so that it loses to single ones of the same sum.
pub(super) const SEVERAL_TOKENS: u32 = 2;

// Indentation that contradicts the tree. One clear sign outweighs any distance.

/// For each line inside a pair that stands left of where the pair's lines belong.
pub(super) const LINE_LEFT_OF_ITS_PAIR: u32 = 3;
/// So many such lines count at most, lest one badly indented block decide alone.
pub(super) const MOST_LINES_JUDGED: usize = 2;
/// A closer that starts its line left of its opener's: people almost never write that.
pub(super) const CLOSER_LEFT_OF_OPENER: u32 = 4;
/// A closer right of its opener's line, which some styles have.
pub(super) const CLOSER_RIGHT_OF_OPENER: u32 = 1;
/// A pair that closes while the next line is still indented as its inside.
pub(super) const CLOSED_TOO_EARLY: u32 = 4;

// Recovery, when no change fits. These compare only with each other.

/// For each token that it adds, and for each that fails to parse within its horizon.
pub(super) const RECOVERY_TOKEN: u32 = 1;
/// For each token that it skips: losing the author's text is worse than adding some.
pub(super) const RECOVERY_SKIP: u32 = 2;
/// For skipping a key token, or one that may not be deleted.
pub(super) const RECOVERY_SKIP_KEY: u32 = 8;
/// For resuming in the middle of a line, at a token that is no key.
pub(super) const RECOVERY_MID_LINE: u32 = 2;
