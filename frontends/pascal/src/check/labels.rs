//! Labels, and where a `goto` may lead (6.1.6, 6.2.1, 6.8.1).

use ramure::Node;
use ramure::names::{DeclarationId, Name, Role};

use super::checker::Checker;
use super::faults::error;
use super::model::{Entity, Label};
use crate::codes;
use crate::syntax::ast;

/// The standard allows labels from 0 to 9999.
const MOST_DIGITS: usize = 4;

#[derive(Default)]
pub(super) struct LabelState<'t> {
    site: Option<Site<'t>>,
    gotos: Vec<Node<'t>>,
    /// Whether it was put in the wrong block, which is reported.
    is_misplaced: bool,
}

#[derive(Clone, Copy)]
struct Site<'t> {
    label: Node<'t>,
    /// The part of the program from which a `goto` may come.
    reach: Node<'t>,
}

impl<'t> Checker<'t> {
    pub(super) fn declare_labels(&mut self, part: ast::LabelPart<'t>) -> Vec<DeclarationId> {
        let mut ids = Vec::new();
        for token in part.labels() {
            if digits(token).len() > MOST_DIGITS {
                self.report(error(codes::BAD_LABEL, token, "a label is at most 9999"));
            }
            let name = self.label_name(token);
            let is_new = self.resolver.find_local(name).is_none();
            self.resolver.declare(name, "label");
            let id = self.add_entity(Entity::Label(Label {
                owner: self.routine,
                is_reached_from_inside: false,
            }));
            if is_new {
                ids.push(id);
            }
        }
        ids
    }

    pub(super) fn place_label(&mut self, token: ast::Integer<'t>, reach: Node<'t>) {
        let Some(id) = self.resolver.resolve(self.label_name(token)).map(|found| found.declaration)
        else {
            return;
        };
        let is_local = self.resolver.names()[id].scope == self.resolver.scope();
        let text = token.text();
        let state = self.labels.entry(id).or_default();
        let fault = if !is_local {
            state.is_misplaced = true;
            let fault =
                error(codes::BAD_LABEL, token, format!("label `{text}` belongs to an outer block"));
            self.with_declaration(fault, id)
                .with_note("a block declares the labels of its own statements")
        } else if let Some(first) = state.site {
            state.is_misplaced = true;
            error(codes::BAD_LABEL, token, format!("label `{text}` is on two statements"))
                .with_label(first.label.span(), "first here")
        } else {
            state.site = Some(Site { label: *token, reach });
            return self.resolver.complete(*token, id);
        };
        self.report_across(fault);
    }

    pub(super) fn goto(&mut self, token: ast::Integer<'t>) {
        let Some(found) = self.resolver.use_name(self.label_name(token), Role::Read) else {
            return;
        };
        self.labels.entry(found.declaration).or_default().gotos.push(*token);
        if let Entity::Label(label) = &mut self.model.entities[found.declaration] {
            label.is_reached_from_inside |= label.owner != self.routine;
        }
    }

    /// Ends the block that declares these labels.
    pub(super) fn check_labels(&mut self, labels: &[DeclarationId]) {
        for &id in labels {
            let LabelState { site, gotos, is_misplaced } =
                self.labels.remove(&id).unwrap_or_default();
            match (site, self.place(id)) {
                _ if is_misplaced => {}
                (Some(site), _) => {
                    for goto in gotos {
                        if !site.reach.contains(goto) {
                            self.out_of_reach(goto, site);
                        }
                    }
                }
                (None, Some(token)) => {
                    let fault = error(
                        codes::BAD_LABEL,
                        token,
                        format!("label `{}` is on no statement", token.text()),
                    );
                    self.report_across(gotos.iter().take(1).fold(fault, |fault, goto| {
                        fault.with_label(goto.span(), "this `goto` needs it")
                    }));
                }
                (None, None) => {}
            }
        }
    }

    fn out_of_reach(&mut self, goto: Node<'t>, site: Site<'t>) {
        self.report_across(
            error(
                codes::BAD_GOTO,
                goto,
                format!("`goto {}` leads into a statement from outside it", goto.text()),
            )
            .with_label(site.label.span(), "the label is here")
            .with_note("a `goto` may leave statements and routines, but enter none"),
        );
    }

    fn label_name(&self, token: ast::Integer<'t>) -> Name<'t> {
        Name::new(*token, self.label_space).spelled(digits(token))
    }
}

/// Labels are told apart by their values.
fn digits(token: ast::Integer<'_>) -> &str {
    Some(token.text().trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0")
}
