//! The tables of the top-down, bounded-context and mixed methods.

use ramure::internal::descent::DescentTables;
use ramure::internal::descent::bounded_context::{Move, Region};
use ramure::internal::descent::top_down::Action;
use ramure::schema::{Schema, Symbol};
use ramure_grammar::Bnf;
use ramure_grammar::sets::Sets;

use super::{Table, words};

/// The productions that each nonterminal may take before each terminal.
pub(super) fn ll1(bnf: &Bnf) -> Table {
    let schema = &bnf.schema;
    let sets = Sets::new(bnf);
    let mut table = Table::new([""].into_iter().chain(terminal_names(schema)));
    for symbol in words::symbols(schema) {
        let Symbol::Nonterminal(left) = symbol else { continue };
        let own = bnf.useful[left]
            .iter()
            .map(|&id| (id, sets.lookahead(&schema.productions[id].right, left)));
        let own: Vec<_> = own.collect();
        let cells = words::terminals(schema).map(|terminal| {
            let chosen = own.iter().filter(|(_, next)| next.contains(terminal.index()));
            chosen.map(|(id, _)| (id.index() + 1).to_string()).collect::<Vec<_>>().join("/")
        });
        table.push([words::bare(schema, symbol).to_owned()].into_iter().chain(cells));
    }
    table
}

/// The simple automata after their optimisations, then the moves of each region.
pub(super) fn automata(
    schema: &Schema,
    DescentTables { automata, regions }: &DescentTables,
) -> String {
    let mut columns = Vec::<(u16, Vec<_>)>::new();
    for (terminal, name) in words::terminals(schema).zip(terminal_names(schema)) {
        match columns.iter_mut().find(|(column, _)| *column == automata.columns[terminal]) {
            Some((_, names)) => names.push(name),
            None => columns.push((automata.columns[terminal], vec![name])),
        }
    }
    let heads = columns.iter().map(|(_, names)| names.join(" "));
    let mut table = Table::new(["state".to_owned()].into_iter().chain(heads));
    for state in 0..automata.actions.height() {
        let cells =
            columns.iter().map(|&(column, _)| match automata.actions[(state, column.into())] {
                Action::Error => String::new(),
                Action::Read(next) => format!("read→{}", next.index()),
                Action::Jump(next) => format!("→{}", next.index()),
                Action::Call(first, next) => format!("call {}→{}", first.index(), next.index()),
                Action::Climb(region, next) => {
                    format!(
                        "climb {}→{}",
                        schema.nonterminals[regions[region].root].name,
                        next.index()
                    )
                }
                Action::Reduce(production, next) => {
                    format!("r{}→{}", production.index() + 1, next.index())
                }
                Action::Return => "return".to_owned(),
            });
        table.push([state.to_string()].into_iter().chain(cells));
    }
    regions
        .iter()
        .fold(table.to_string(), |text, region| format!("{text}\n{}", moves(schema, region)))
}

fn moves(schema: &Schema, region: &Region) -> Table {
    let title = format!("in {}", schema.nonterminals[region.root].name);
    let mut table = Table::new([&*title].into_iter().chain(terminal_names(schema)));
    let symbols = words::symbols(schema)
        .map(|one| (schema.symbol_index(one), words::bare(schema, one).to_owned()));
    let hidden = (schema.symbol_count()..region.moves.height()).zip(1..);
    for (top, name) in symbols.chain(hidden.map(|(top, number)| (top, format!("hidden {number}"))))
    {
        let cells =
            words::terminals(schema).map(|terminal| match region.moves[(top, terminal.index())] {
                Move::Error => String::new(),
                Move::Shift => "≤".to_owned(),
                Move::Reduce => ">".to_owned(),
                Move::Call(call) => format!("call {}", region.calls[usize::from(call)].1.index()),
            });
        if region.moves.row(top).iter().any(|&one| one != Move::Error) {
            table.push([name].into_iter().chain(cells));
        }
    }
    table
}

fn terminal_names(schema: &Schema) -> impl Iterator<Item = &str> {
    words::terminals(schema).map(|terminal| words::bare(schema, Symbol::Terminal(terminal)))
}
