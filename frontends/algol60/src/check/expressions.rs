//! The types of operators, conditional expressions, names and subscripted variables (3).

use ramure::Node;

use super::model::{Kind, Origin, Type};
use super::statements::Typing;
use super::{counted, error};
use crate::codes;
use crate::syntax::ast::{self, BinaryOperator as Operator};

impl<'t> Typing<'t> {
    pub fn binary(&mut self, node: ast::Binary<'t>) -> Type {
        let (Some(operator), Some(token)) = (node.operator(), node.operator_token()) else {
            self.expression(node.left(), Type::Unknown);
            self.expression(node.right(), Type::Unknown);
            return Type::Unknown;
        };
        let place = format!("`{}`", token.tree().sources().text(token.span()));
        let wanted = if operator.is_logical() { Type::Boolean } else { Type::Arithmetic };
        let operands = [node.left(), node.right()];
        let [left, right] = operands.map(|operand| self.expect(operand, wanted, &place));
        match operator {
            Operator::Plus | Operator::Minus | Operator::Times | Operator::UpArrow => {
                left.wider(right)
            }
            Operator::Slash => Type::Real,
            Operator::Divide => {
                let real = operands.into_iter().zip([left, right]).find(|&(_, t)| t == Type::Real);
                if let Some((Some(operand), _)) = real {
                    self.faults.push(
                        error(codes::WRONG_TYPE, operand, format!("{place} needs two integers"))
                            .with_caption("this is a real number")
                            .with_note("divide with `/`, or take `entier` of it first"),
                    );
                }
                Type::Integer
            }
            _ => Type::Boolean,
        }
    }

    pub fn choice(&mut self, node: ast::Choice<'t>, wanted: Type) -> Type {
        self.expect(node.test(), Type::Boolean, "`if`");
        let first = self.expression(node.consequent(), wanted);
        let second = self.expression(node.alternative(), wanted);
        match (first, second, node.consequent().zip(node.alternative())) {
            (_, _, Some((consequent, alternative))) if !first.suits(second) => {
                self.faults.push(
                    error(codes::WRONG_TYPE, alternative, "the two branches must be of one type")
                        .with_caption(format!("this is {}", second.described()))
                        .with_label(
                            Node::from(consequent).span(),
                            format!("this is {}", first.described()),
                        ),
                );
                Type::Unknown
            }
            _ if first.is_arithmetic() || second.is_arithmetic() => first.wider(second),
            (Type::Unknown, ..) => second,
            _ => first,
        }
    }

    pub fn lone_name(&mut self, name: Option<ast::Name<'t>>) -> Type {
        match self.quantity(name).map_or(Kind::Unspecified, |(_, quantity)| quantity.kind) {
            Kind::Simple(of) => of,
            Kind::Label => Type::Label,
            Kind::Unspecified => Type::Unknown,
            Kind::Array(_) => self.misuse(codes::SUBSCRIPTS, name, "it needs subscripts here"),
            Kind::Switch => self.misuse(codes::SUBSCRIPTS, name, "it needs a subscript here"),
            Kind::String => {
                self.misuse(codes::NO_VALUE, name, "it can only be an actual parameter")
            }
            kind @ Kind::Procedure(result) => {
                if result.is_some() {
                    self.check_count(name, 0);
                }
                self.function_value(name, kind)
            }
        }
    }

    pub fn function_value(&mut self, name: Option<ast::Name<'t>>, kind: Kind) -> Type {
        match kind {
            Kind::Procedure(Some(result)) => result,
            Kind::Procedure(None) => self.misuse(codes::NO_VALUE, name, "it gives no value"),
            _ => Type::Unknown,
        }
    }

    pub fn subscripted(&mut self, node: ast::Subscripted<'t>) -> Type {
        for one in node.subscripts() {
            self.expect(one, Type::Arithmetic, "a subscript");
        }
        let (Some(name), Some((id, quantity))) = (node.name(), self.quantity(node.name())) else {
            return Type::Unknown;
        };
        let given = node.subscripts().count();
        let (result, wanted, first_use) = match (quantity.kind, &quantity.origin) {
            (Kind::Array(of), &Origin::Array { dimensions }) => (of, dimensions, None),
            (Kind::Array(of), _) => {
                let first = self.first_subscripted.entry(id).or_insert((node.into(), given));
                (of, Some(first.1), Some(first.0))
            }
            (Kind::Switch, _) => (Type::Label, Some(1), None),
            (Kind::Unspecified, _) => return Type::Unknown,
            _ => return self.misuse(codes::SUBSCRIPTS, Some(name), "it takes no subscript"),
        };
        if let Some(wanted) = wanted.filter(|&n| n != given && node.subscripts().is_complete()) {
            let text = name.text();
            let wanted = counted(wanted, "subscript");
            let fault = error(
                codes::SUBSCRIPTS,
                node,
                format!("`{text}` takes {wanted}, and has {given} here"),
            );
            match first_use {
                Some(first) => self.faults.push(fault.with_label(first.span(), "as it has here")),
                None => self.report_about(id, name, fault),
            }
        }
        result
    }
}

impl Operator {
    pub(crate) fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Superset | Self::Identical)
    }
}

impl ast::Real<'_> {
    /// A number may start with its exponent (2.5.1).
    pub(crate) fn value(self) -> f64 {
        let one = if self.text().starts_with('e') { "1" } else { "" };
        format!("{one}{}", self.text()).parse().unwrap_or(0.0)
    }
}
