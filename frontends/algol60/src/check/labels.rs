//! A label is declared by standing in front of a statement, in the smallest block round it (4.1.3).
//! The body of a procedure and that of a `for` statement act as blocks.

use ramure::pass::Typed;
use ramure::{Diagnostic, Node};

use super::error;
use crate::codes;
use crate::syntax::ast::{Block, For, Label, Procedure, Statement};

impl<'t> Label<'t> {
    /// Its name. Leading zeros do not count in a number (3.5.5).
    pub(crate) fn name(self) -> &'t str {
        let text = Node::from(self).text();
        &text[(text.len() - text.trim_start_matches('0').len()).min(text.len().saturating_sub(1))..]
    }
}

impl Block<'_> {
    /// Whether it is a block in the Report's sense, and no mere compound statement.
    pub(crate) fn is_scope(self) -> bool {
        self.declarations().next().is_some()
    }
}

/// The labels that some statements declare in the block that holds them, in the order of the text.
pub(crate) fn declared_by<'t>(
    statements: impl DoubleEndedIterator<Item = Statement<'t>>,
) -> Vec<Label<'t>> {
    let mut pending: Vec<_> = statements.rev().collect();
    let mut labels = Vec::new();
    while let Some(statement) = pending.pop() {
        match statement {
            Statement::Labelled(labelled) => {
                labels.extend(labelled.label());
                pending.extend(labelled.statement());
            }
            Statement::Block(block) if !block.is_scope() => {
                pending.extend(block.statements().rev());
            }
            Statement::If(choice) => {
                pending.extend(choice.alternative().into_iter().chain(choice.consequent()));
            }
            _ => {}
        }
    }
    labels
}

/// The fault of naming a label from outside its block.
pub(super) fn jump_inside(jump: Node<'_>, label: Label<'_>) -> Diagnostic {
    let place = Node::from(label);
    let barrier = place.ancestors().take_while(|outer| !outer.contains(jump)).filter_map(|outer| {
        let block = Block::cast(outer).filter(|block| block.is_scope()).map(|_| "a block");
        block
            .or(For::cast(outer).map(|_| "a `for` statement"))
            .or(Procedure::cast(outer).map(|_| "a procedure"))
    });
    let barrier = barrier.last().unwrap_or("a block");
    error(codes::JUMP_INSIDE, jump, format!("no jump may lead into {barrier} from outside"))
        .with_label(place.span(), format!("`{}` is known only inside", label.name()))
}
