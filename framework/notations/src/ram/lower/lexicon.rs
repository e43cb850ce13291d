use ramure::diagnostic::codes;
use ramure::internal::scanner::{ModeId, Role, SpellingId, Traits};
use ramure::schema::TerminalId;
use ramure_grammar::error;
use ramure_grammar::model::{
    Case, Closer, Condition, Details, Lexeme, Named, NativeLexicon, Newline, Pattern, Stop, Trailer,
};

use super::Lowering;
use super::regex::{Fragments, group_names};
use crate::ram::ast::{self, Body, Declaration, Form, Spelling, Word};

/// What the patterns of a grammar share.
struct Patterns<'a> {
    lexicon: NativeLexicon,
    fragments: Fragments<'a>,
    case: Case,
    /// The spelling whose lexemes are being added.
    spelling: &'a Spelling,
    id: SpellingId,
}

impl Patterns<'_> {
    fn is_spelled(&self) -> bool {
        !self.spelling.name.text.is_empty()
    }

    fn written(&self, pattern: &ast::Pattern) -> Option<String> {
        match pattern {
            ast::Pattern::Literal(text) => Some(text.text.clone()),
            ast::Pattern::Word(word) => Some(self.spelling.written(&word.text)),
            ast::Pattern::Regex(_) => None,
        }
    }
}

impl Lowering<'_> {
    pub(super) fn lexicon(&mut self, declarations: &[Declaration]) -> NativeLexicon {
        let plain = Spelling::new(Named::new("", self.language.name.span));
        let mut patterns = Patterns {
            spelling: &plain,
            id: SpellingId::default(),
            lexicon: NativeLexicon::default(),
            fragments: Fragments::default(),
            case: Case::Exact,
        };
        for declaration in declarations {
            match declaration {
                Declaration::IgnoreCase => patterns.case = Case::Blind,
                Declaration::Modes(declared) => {
                    for name in &declared.names {
                        let modes = &mut patterns.lexicon.modes;
                        if !modes.contains(&name.text) {
                            modes.push(name.text.clone());
                        }
                    }
                }
                Declaration::Fragment { name, regex } => {
                    if let Some(error) = patterns.fragments.define(name, regex).err() {
                        self.diagnostics.push(*error);
                    }
                }
                _ => {}
            }
        }
        let spellings = self.spellings(declarations);
        if spellings.is_empty() {
            self.add_spelling(&mut patterns, &plain, declarations);
            patterns.lexicon.spellings.clear();
        }
        let known_faults = self.diagnostics.len();
        for spelling in spellings {
            self.add_spelling(&mut patterns, spelling, declarations);
        }
        // Each spelling finds the faults of a shared declaration again.
        let mut faults = self.diagnostics.split_off(known_faults);
        faults.sort_by_key(|fault| fault.span);
        faults.dedup_by_key(|fault| fault.span);
        self.diagnostics.extend(faults);
        self.relate_modes(&mut patterns.lexicon, declarations);
        patterns.lexicon
    }

    fn add_spelling<'d>(
        &mut self,
        patterns: &mut Patterns<'d>,
        spelling: &'d Spelling,
        declarations: &[Declaration],
    ) {
        let first = patterns.lexicon.lexemes.len();
        patterns.id = patterns.lexicon.spellings.push_and_get_key(spelling.info());
        patterns.spelling = spelling;
        for declaration in declarations {
            match declaration {
                Declaration::Lexeme(lexeme) if spelling.is_among(&lexeme.spellings) => {
                    self.add_lexemes(patterns, lexeme);
                }
                Declaration::Trailer(trailer) if spelling.is_among(&trailer.spellings) => {
                    self.add_trailer(patterns, trailer);
                }
                _ => {}
            }
        }

        self.add_continuation(patterns, first);
        let mut is_declared = vec![false; self.language.terminals.len()];
        for lexeme in &patterns.lexicon.lexemes.raw[first..] {
            if let (&Role::Token(terminal), None) = (&lexeme.role, &lexeme.slip) {
                is_declared[terminal.index()] = true;
            }
        }
        for terminal in self.literals.values().copied().collect::<Vec<_>>() {
            let name = self.language.terminals[terminal].name.clone();
            if !is_declared[terminal.index()] {
                let role = ast::Role::Token(Word::Literal(name));
                self.add_lexemes(patterns, &ast::Lexeme::new(role, Vec::new(), String::new()));
            }
        }
        let literals = &mut patterns.lexicon.spellings[patterns.id].literals;
        literals.sort_by_key(|&(terminal, _)| terminal);
        literals.dedup_by_key(|&mut (terminal, _)| terminal);
    }

    /// Has the scanner skip the mark that continues a line, unless a lexeme from `first` on does.
    fn add_continuation(&self, patterns: &mut Patterns<'_>, first: usize) {
        let Some(Newline { continuation: Some(mark), span, .. }) = &self.language.newline else {
            return;
        };
        let mut lexeme =
            Lexeme::new(Pattern::Literal(format!("{mark}\n"), Case::Exact), Role::Skip, *span);
        lexeme.details.traits.spelling = patterns.id;
        let lexemes = &mut patterns.lexicon.lexemes;
        if lexemes.raw[first..]
            .iter()
            .all(|other| other.pattern.to_regex() != lexeme.pattern.to_regex())
        {
            lexemes.push(lexeme);
        }
    }

    fn add_trailer(&mut self, patterns: &mut Patterns<'_>, trailer: &ast::Trailer) -> Option<()> {
        let after = self.token(&trailer.after, "such a comment follows a token")?;
        let until = self.stops(patterns, &trailer.until)?;
        patterns.lexicon.trailers.push(Trailer { spelling: patterns.id, after, until });
        Some(())
    }

    fn add_lexemes(&mut self, patterns: &mut Patterns<'_>, declared: &ast::Lexeme) -> Option<()> {
        let role = match &declared.role {
            ast::Role::Token(word) => {
                Role::Token(self.token(word, "a token needs a name of its own")?)
            }
            ast::Role::Comment => Role::Comment,
            ast::Role::Skip => Role::Skip,
            ast::Role::Stray => Role::Token(TerminalId::UNKNOWN),
            ast::Role::Include { open, close } => {
                Role::Include { open: open.text.clone(), close: close.text.clone() }
            }
        };
        let mut mode = |name| self.mode(&patterns.lexicon, name);
        let mut modes: Vec<_> = declared.modes.iter().map(&mut mode).collect::<Option<_>>()?;
        if modes.is_empty() {
            modes.push(ModeId::MAIN);
        }
        let mode_change = match &declared.mode_change {
            Some(change) => Some(self.mode_change(&patterns.lexicon, change)?),
            None => None,
        };
        let details = self.details(patterns, declared)?;

        let mut own_form = None;
        if let ast::Role::Token(Word::Literal(text)) = &declared.role {
            if patterns.spelling.without.iter().any(|lacking| lacking.text == text.text) {
                return Some(());
            }
            let is_word = patterns.is_spelled() && text.text.starts_with(char::is_alphabetic);
            let pattern = if is_word { ast::Pattern::Word } else { ast::Pattern::Literal };
            let form = Form { pattern: pattern(text.clone()), closer: None, span: text.span };
            own_form = if declared.forms.is_empty() { Some(form) } else { None };
        }
        for form in declared.forms.iter().chain(&own_form) {
            let mut details = details.clone();
            let written = patterns.written(&form.pattern);
            let pattern = self.pattern(patterns, &form.pattern)?;
            let closer = match &form.closer {
                Some((closer, body)) => {
                    if role == Role::Comment && patterns.is_spelled() {
                        details.traits.frame = written.clone().zip(patterns.written(closer));
                    }
                    Some(self.closer(patterns, form, &pattern, closer, *body)?)
                }
                None => None,
            };
            if let ast::Pattern::Word(_) = form.pattern {
                details.traits.word = Some(patterns.spelling.marking());
            }
            if let (ast::Role::Token(Word::Literal(_)), &Role::Token(terminal), Some(text), None) =
                (&declared.role, &role, written, &declared.slip)
            {
                patterns.lexicon.spellings[patterns.id].literals.push((terminal, text));
            }
            patterns.lexicon.lexemes.push(Lexeme {
                pattern,
                closer,
                role: role.clone(),
                modes: modes.clone(),
                mode_change,
                slip: declared.slip.clone(),
                span: form.span,
                details,
            });
        }
        Some(())
    }

    fn closer(
        &mut self,
        patterns: &Patterns<'_>,
        form: &Form,
        opener: &Pattern,
        closer: &ast::Pattern,
        body: Body,
    ) -> Option<Closer> {
        let groups = group_names(&opener.to_regex());
        let pattern = match closer {
            ast::Pattern::Regex(regex) => {
                let parsed = patterns.fragments.parse_closer(regex, &groups);
                Pattern::Regex(parsed.map_err(|error| self.diagnostics.push(*error)).ok()?)
            }
            _ => self.pattern(patterns, closer)?,
        };
        let mut repeated = group_names(&pattern.to_regex());
        let is_written = |name: &str| matches!(closer, ast::Pattern::Regex(regex) if regex.text.contains(&format!("{{{name}}}")));
        repeated.retain(|name| groups.contains(name) && is_written(name));
        let fence = repeated.pop();
        let is_whole = |name| opener.around(name).is_some() && pattern.around(name).is_some();
        let fault = if !repeated.is_empty() || !fence.as_deref().is_none_or(is_whole) {
            "a closer repeats one group of its opener, and in both it stands outside any other group, choice or repetition"
        } else if fence.is_some() && body == Body::Nested {
            "pairs with a fence can't be `nested`"
        } else {
            return Some(Closer {
                pattern,
                nests: body == Body::Nested,
                fence,
                is_below: body == Body::Below,
            });
        };
        self.diagnostics.push(error(codes::REGEX, form.span, fault));
        None
    }

    fn condition(&mut self, patterns: &Patterns<'_>, declared: &ast::Lexeme) -> Option<Condition> {
        if let Some(span) = declared.asks_parser
            && (!matches!(declared.role, ast::Role::Token(_)) || declared.anchor.is_some())
        {
            let message = "`when expected` is for a token, and does not go with `at`";
            self.diagnostics.push(error(codes::SYNTAX, span, message));
            return None;
        }
        let mut lower = |list: &[ast::Pattern]| {
            list.iter().map(|one| self.pattern(patterns, one)).collect::<Option<_>>()
        };
        Some(Condition {
            asks_parser: declared.asks_parser.is_some(),
            before: lower(&declared.before)?,
            unless_before: lower(&declared.unless_before)?,
        })
    }

    fn details(&mut self, patterns: &Patterns<'_>, declared: &ast::Lexeme) -> Option<Details> {
        let mut token = |word| self.token(word, "the scanner knows only tokens");
        let traits = Traits {
            spelling: patterns.id,
            otherwise: declared.otherwise.as_ref().and_then(&mut token),
            between: declared.between.clone(),
            replacements: declared.replacements.clone(),
            allowed_after: declared.allowed_after.iter().map(token).collect::<Option<_>>()?,
            ..Traits::default()
        };
        let continuation = match &declared.continuation {
            Some(piece) => Some(self.pattern(patterns, piece)?),
            None => None,
        };
        let without = self.stops(patterns, &declared.without)?;
        let condition = self.condition(patterns, declared)?;
        Some(Details {
            traits,
            continuation,
            without,
            anchor: declared.anchor,
            condition,
            is_first: declared.is_first,
        })
    }

    fn stops(&mut self, patterns: &Patterns<'_>, stops: &[ast::Stop]) -> Option<Vec<Stop>> {
        let stop = |stop: &ast::Stop| match stop {
            ast::Stop::Token(word) => {
                self.token(word, "the scanner can look only for a token").map(Stop::Token)
            }
            ast::Stop::Pattern(pattern) => self.pattern(patterns, pattern).map(Stop::Pattern),
        };
        stops.iter().map(stop).collect()
    }

    fn pattern(&mut self, patterns: &Patterns<'_>, pattern: &ast::Pattern) -> Option<Pattern> {
        match pattern {
            ast::Pattern::Literal(text) => Some(Pattern::Literal(text.text.clone(), patterns.case)),
            ast::Pattern::Word(word) => Some(patterns.spelling.pattern(&word.text, patterns.case)),
            ast::Pattern::Regex(regex) => {
                let parsed = patterns.fragments.parse(regex);
                parsed.map(Pattern::Regex).map_err(|error| self.diagnostics.push(*error)).ok()
            }
        }
    }
}
