//! The size of the tables, before and after packing.

use ramure::internal::analyzer::ParserTables;
use ramure::internal::descent::bounded_context::Region;
use ramure_tables::method::Machine;

use super::{Bench, Table};

pub(crate) fn in_bytes(tables: &ParserTables) -> usize {
    match tables {
        ParserTables::Lr(tables) => tables.size_in_bytes(),

        ParserTables::Precedence(tables) | ParserTables::Backtracking(tables) => {
            tables.matrix.size_in_bytes()
        }
        ParserTables::Descent(tables) => {
            let regions: usize = tables.regions.iter().map(Region::size_in_bytes).sum();
            tables.automata.actions.size_in_bytes()
                + size_of_val(&tables.automata.columns.raw[..])
                + regions
        }
    }
}

pub(super) fn compare(bench: &Bench<'_>) -> Result<Table, String> {
    let schema = &bench.bnf.schema;
    let parser = bench.parser.as_ref().ok_or_else(|| bench.refusal())?;
    let packed = parser.pack(bench.language, &bench.bnf).map_err(|error| error.message)?;
    let mut table = Table::new(["table", "rows", "columns", "bytes"]);
    let mut line = |name: &str, figures: [usize; 3]| {
        table.push([name.to_owned()].into_iter().chain(figures.map(|figure| figure.to_string())));
    };
    if let Some(scanner) = bench.scanner.as_native() {
        let automaton = &scanner.automaton;
        let bytes = scanner.automaton.classes.len();
        let states = automaton.accepts.len();
        let size = size_of_val(&automaton.next[..]);
        line("scanner, by bytes", [states, bytes, size / automaton.class_count * bytes]);
        line("scanner, by classes", [states, automaton.class_count, size + bytes]);
    }
    let symbols = schema.symbol_count();
    let size = in_bytes(&packed);
    match (&parser.machine, &packed) {
        (Machine::Lr(lr) | Machine::Glr(lr), ParserTables::Lr(tables)) => {
            let states = lr.automaton.states.len();
            line("parser, plain", [states, symbols, states * symbols * size_of::<u16>()]);
            line("parser, packed", [tables.rows.len(), symbols, size]);
        }
        (Machine::Descent(descent), _) => {
            let actions = &descent.tables.automata.actions;
            let terminals = schema.terminals.len();
            let rows = descent.plain_states;
            let cell = size_of_val(&actions[(0, 0)]);
            line("automata, plain", [rows, terminals, rows * terminals * cell]);
            line(
                "automata, optimised",
                [actions.height(), actions.width(), actions.size_in_bytes()],
            );
            for region in &descent.tables.regions {
                let name = format!("region {}", schema.nonterminals[region.root].name);
                line(&name, [region.moves.height(), terminals, region.size_in_bytes()]);
            }
        }

        _ => line("parser, not packed", [symbols, symbols, size]),
    }
    Ok(table)
}
