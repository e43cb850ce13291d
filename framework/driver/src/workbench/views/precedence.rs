use ramure::schema::{Symbol, TerminalId};
use ramure_tables::method::precedence;

use super::{Bench, Table, words};

/// The matrix between the operators, with every relation of a pair that clashes.
pub(super) fn matrix(bench: &Bench<'_>) -> Option<String> {
    let schema = &bench.bnf.schema;
    let tables = precedence::tables(bench.language, &bench.bnf, bench.method)?;
    let (operands, mut operators): (Vec<_>, Vec<_>) =
        words::symbols(schema).partition(|&one| tables.is_operand(one));
    operators.sort_by_key(|&symbol| symbol == Symbol::Terminal(TerminalId::END));
    let names = |symbols: &[Symbol]| {
        symbols.iter().map(|&one| words::bare(schema, one)).collect::<Vec<_>>()
    };
    let mut table = Table::new([""].into_iter().chain(names(&operators)));
    for &first in &operators {
        let cells = operators.iter().map(|&second| tables.between(first, second).to_string());
        table.push([words::bare(schema, first).to_owned()].into_iter().chain(cells));
    }
    Some(match operands[..] {
        [] => table.to_string(),
        _ => format!("{table}\noperands: {}\n", names(&operands).join(" ")),
    })
}
