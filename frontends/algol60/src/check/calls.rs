//! Actual against formal parameters (4.7.5). A formal procedure's are known only at run time.

use ramure::names::DeclarationId;
use ramure::pass::{List, Typed};
use ramure::{Diagnostic, Node};

use super::model::{Formal, Kind, Origin, Type};
use super::statements::Typing;
use super::{counted, error};
use crate::codes;
use crate::syntax::ast::{self, Argument, Variable};

/// An array given for a formal one, whose dimensions show only once its body has been read.
pub(super) struct PassedArray<'t> {
    name: ast::Name<'t>,
    actual: DeclarationId,
    formal: DeclarationId,
}

impl<'t> Typing<'t> {
    /// Checks a call, and gives the kind of what it calls.
    pub fn call(&mut self, name: Option<ast::Name<'t>>, actuals: List<'t, Argument<'t>>) -> Kind {
        let callee = self.quantity(name).map(|(_, quantity)| quantity);
        let kind = callee.map_or(Kind::Unspecified, |callee| callee.kind);
        if !matches!(kind, Kind::Procedure(_) | Kind::Unspecified) {
            self.misuse(codes::NOT_A_PROCEDURE, name, "it can't be called");
        }
        let is_matched = actuals.is_complete() && self.check_count(name, actuals.clone().count());
        let formals = if is_matched { callee.and_then(|callee| callee.formals()) } else { None };
        for (index, actual) in actuals.enumerate() {
            match formals.map(|formals| formals[index]).zip(name) {
                Some((formal, callee)) if formal.kind != Kind::Unspecified => {
                    self.actual(actual, formal, callee, index);
                }
                _ if self.whole_quantity(actual).is_some() => {}
                _ => _ = self.expression(actual, Type::Unknown),
            }
        }
        kind
    }

    /// Whether a procedure may take so many parameters. If not, this is reported.
    pub fn check_count(&mut self, name: Option<ast::Name<'t>>, given: usize) -> bool {
        let (Some(name), Some((id, callee))) = (name, self.quantity(name)) else { return true };
        let Some(formals) = callee.formals().filter(|all| all.len() != given) else { return true };
        let text = name.text();
        let wanted = counted(formals.len(), "parameter");
        let given = if given == 0 { "none".to_owned() } else { given.to_string() };
        let message = format!("`{text}` takes {wanted}, and has {given} here");
        self.report_about(id, name, error(codes::PARAMETER_COUNT, name, message));
        false
    }

    pub fn check_passed_arrays(&mut self) {
        for &PassedArray { name, actual, formal } in &self.passed_arrays {
            let given = match self.quantities.0[actual].origin {
                Origin::Array { dimensions } => dimensions,
                _ => self.first_subscripted.get(&actual).map(|&(_, count)| count),
            };
            if let (Some(given), Some(&(used, wanted))) =
                (given, self.first_subscripted.get(&formal))
                && given != wanted
            {
                let message = format!(
                    "`{}` has {}, but the procedure gives it {}",
                    name.text(),
                    counted(given, "dimension"),
                    counted(wanted, "subscript")
                );
                self.faults
                    .push(error(codes::SUBSCRIPTS, name, message).with_label(used.span(), "here"));
            }
        }
    }

    fn actual(&mut self, actual: Argument<'t>, formal: Formal, callee: ast::Name<'t>, at: usize) {
        let whole = self.whole_quantity(actual);
        let found = match (formal.kind, whole) {
            (_, Some(Kind::Unspecified)) => return,
            (Kind::Simple(_) | Kind::Label, None | Some(Kind::Procedure(Some(_)))) => {
                let wanted = if let Kind::Simple(of) = formal.kind { of } else { Type::Label };
                let found = self.expression(actual, wanted);
                let is_variable = whole.is_none() && Variable::cast(actual.into()).is_some();
                if found.suits(wanted) && (is_variable || !formal.is_result()) {
                    return;
                }
                if found.suits(wanted) { "not a variable".into() } else { found.described().into() }
            }
            (wanted, Some(given)) if is_compatible(wanted, given, formal.by_value) => {
                return self.note_array(actual, formal);
            }
            (_, Some(given)) => given.to_string(),
            (_, None) => self.expression(actual, Type::Unknown).described().to_owned(),
        };
        self.faults.push(mismatch(actual.into(), &found, formal, callee, at));
    }

    /// The kind of an actual parameter that is a string, or a name that need not be an expression.
    fn whole_quantity(&self, actual: Argument<'t>) -> Option<Kind> {
        let kind = match actual {
            Argument::String(_) => Kind::String,
            Argument::Use(lone) => match self.quantity(lone.name()) {
                Some((_, quantity)) => quantity.kind,
                None => Kind::Unspecified,
            },
            _ => return None,
        };
        if matches!(kind, Kind::Simple(_) | Kind::Label) {
            return None;
        }
        Some(kind)
    }

    fn note_array(&mut self, actual: Argument<'t>, formal: Formal) {
        if let Argument::Use(lone) = actual
            && let Kind::Array(_) = formal.kind
            && let (Some(name), Some((actual, _))) = (lone.name(), self.quantity(lone.name()))
            && let Some(formal) = formal.node.and_then(|node| self.names.declaration_at(node))
        {
            self.passed_arrays.push(PassedArray { name, actual, formal });
        }
    }
}

fn is_compatible(formal: Kind, actual: Kind, by_value: bool) -> bool {
    match (formal, actual) {
        (Kind::Array(wanted), Kind::Array(given)) if by_value => wanted.suits(given),
        (Kind::Procedure(None), Kind::Procedure(_)) => true,
        (Kind::Procedure(Some(wanted)), Kind::Procedure(Some(given))) => wanted.suits(given),
        _ => formal == actual,
    }
}

fn mismatch(
    actual: Node<'_>,
    found: &str,
    formal: Formal,
    callee: ast::Name<'_>,
    index: usize,
) -> Diagnostic {
    let wanted = match formal.kind {
        Kind::Simple(of) if !formal.is_result() => {
            if of.is_arithmetic() { Type::Arithmetic } else { of }.described().to_owned()
        }
        Kind::Procedure(None) => "a procedure".to_owned(),
        kind => kind.to_string(),
    };
    let message = format!("parameter {} of `{}` must be {wanted}", index + 1, callee.text());
    let fault =
        error(codes::WRONG_PARAMETER, actual, message).with_caption(format!("this is {found}"));
    match formal.node {
        Some(node) => {
            fault.with_label(actual.tree().node(node).span(), "it is the formal parameter")
        }
        None => fault,
    }
}
