//! The minimal automaton of a scanner, over bytes.

use std::collections::BTreeMap;
use std::fmt::Write;

use ramure::internal::scanner::{NativeTables, Role, State};
use ramure::schema::Symbol;
use ramure_grammar::model::Lexicon;
use ramure_grammar::{Bnf, Language};

use super::{Bench, quoted};

/// The states, in the order in which the starts lead to them.
pub(super) struct Graph(Vec<Vertex>);

struct Vertex {
    /// What starts here.
    start: Option<String>,
    accepts: Option<String>,
    edges: Vec<(String, usize)>,
}

impl Graph {
    /// A scanner of another kind is shown as the nearest one by longest match.
    pub fn new(bench: &Bench<'_>) -> Result<Self, String> {
        let lexicon = bench.language.lexicon.to_native(&mut Vec::new());
        let modes = lexicon.modes.raw.clone();
        if let Some(tables) = bench.scanner.as_native() {
            return Ok(Self::of(&bench.bnf, tables, &modes));
        }
        let mut nearest = Language { lexicon: Lexicon::Native(lexicon), ..bench.language.clone() };
        // By longest match alone, one pattern may hide another. That is worth seeing here.
        nearest.settings.lints.hidden_tokens = false;
        let built = ramure_tables::checked(&nearest, &mut Vec::new());
        let graph =
            built.and_then(|(bnf, scanner)| Some(Self::of(&bnf, scanner.as_native()?, &modes)));
        graph.ok_or_else(|| "this scanner is not a finite automaton".to_owned())
    }

    fn of(
        bnf: &Bnf,
        NativeTables { automaton, modes, lexemes, .. }: &NativeTables,
        names: &[String],
    ) -> Self {
        let name = |role: &Role| match role {
            Role::Token(terminal) => bnf.show(Symbol::Terminal(*terminal)),
            Role::Comment => "a comment".to_owned(),
            Role::Skip => "a blank".to_owned(),
            Role::Include { .. } => "an inclusion".to_owned(),
        };
        let starts = modes
            .iter()
            .zip(names)
            .map(|(mode, name)| (mode.start, format!("the mode {name}"), None));
        let bodies = lexemes.iter().filter_map(|lexeme| {
            let body = lexeme.body?;
            Some((body.start, format!("the inside of {}", name(&lexeme.role)), Some(body.closer)))
        });
        let mut vertices = Vec::new();
        let mut order = Vec::new();
        let mut numbers = BTreeMap::new();
        for (start, title, closer) in starts.chain(bodies) {
            let mut number = |state: State, order: &mut Vec<State>| {
                *numbers.entry((state.0, closer.is_some())).or_insert_with(|| {
                    order.push(state);
                    order.len() - 1
                })
            };
            let first = number(start, &mut order);
            while let Some(&state) = order.get(vertices.len()) {
                let mut targets = BTreeMap::<_, Vec<_>>::new();
                for byte in 0..=u8::MAX {
                    if automaton.step(state, byte) == State::DEAD {
                        continue;
                    }
                    targets
                        .entry(number(automaton.step(state, byte), &mut order))
                        .or_default()
                        .push(byte);
                }
                let accepts = automaton.accepted(state).map(|lexeme| match closer {
                    None => name(&lexemes[lexeme].role),
                    Some(closer) => {
                        if lexeme == closer { "its closer" } else { "a nested opener" }.to_owned()
                    }
                });
                let edges =
                    targets.into_iter().map(|(target, bytes)| (ranges(&bytes), target)).collect();
                vertices.push(Vertex { start: None, accepts, edges });
            }
            vertices[first].start.get_or_insert(title);
        }
        Self(vertices)
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for (number, Vertex { start, accepts, edges }) in self.0.iter().enumerate() {
            let start = start.iter().map(|start| format!(", starts {start}"));
            let facts: String =
                start.chain(accepts.iter().map(|what| format!(", accepts {what}"))).collect();
            let _ = writeln!(text, "state {number}{facts}");
            text.extend(edges.iter().map(|(bytes, target)| format!("  {bytes} → {target}\n")));
        }
        text
    }

    pub fn dot(&self) -> String {
        let mut text = String::new();
        for (number, Vertex { start, accepts, edges }) in self.0.iter().enumerate() {
            let (shape, note) = match accepts.as_ref() {
                Some(what) => ("doublecircle", what.as_str()),
                None => ("circle", ""),
            };
            let _ = writeln!(text, "  {number} [shape={shape} xlabel={}]", quoted(note));
            if let Some(start) = start {
                let _ = writeln!(
                    text,
                    "  start{number} [shape=none label={}]\n  start{number} -> {number}",
                    quoted(start)
                );
            }
            text.extend(
                edges
                    .iter()
                    .map(|(bytes, to)| format!("  {number} -> {to} [label={}]\n", quoted(bytes))),
            );
        }
        text
    }
}

/// Bytes in order, as `0-9 _ a-z`.
fn ranges(bytes: &[u8]) -> String {
    let show = |byte: u8| match byte {
        b' ' => "space".to_owned(),
        _ if byte.is_ascii_graphic() => char::from(byte).to_string(),
        _ => byte.escape_ascii().to_string(),
    };
    let runs = bytes.chunk_by(|&byte, &next| next - 1 == byte).map(|run| match *run {
        [first, _, .., last] => format!("{}-{}", show(first), show(last)),
        _ => run.iter().map(|&byte| show(byte)).collect::<Vec<_>>().join(" "),
    });
    runs.collect::<Vec<_>>().join(" ")
}
