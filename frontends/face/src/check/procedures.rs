//! Procedures, statements, expressions and calls.

use indexmap::IndexSet;
use ramure::names::DeclarationId;
use ramure::{Node, Span};

use super::{Checker, counted, error, unquoted};
use crate::codes;
use crate::program::{Call, Callee, Expr, ExprKind, Procedure, Statement};
use crate::standard::Standard;
use crate::syntax::ast;

pub(super) struct CallSite {
    callee: Callee,
    name: Span,
    arguments: usize,
    needs_value: bool,
    /// The rule number and the row that are written in a call of the analyzer.
    axiom: Option<(i64, Span)>,
    row: Option<(DeclarationId, Span)>,
}

impl Checker<'_> {
    pub(super) fn procedure(&mut self, node: ast::Procedure<'_>) -> Option<()> {
        let id = self.declaration(*node.name()?, &["procedure"])?;
        let procedure = self.routine(node.parameters()?, node.value(), node.body());
        self.program.procedures.insert(id, procedure);
        Some(())
    }

    pub(super) fn routine<'n>(
        &mut self,
        list: ast::Parameters<'n>,
        formula: Option<ast::Expr<'n>>,
        body: impl Iterator<Item = ast::Statement<'n>>,
    ) -> Procedure {
        let parameters = list.names().filter_map(|at| self.names.declaration_at(at.id())).collect();
        self.returns = Some(Vec::new());
        let mut body = self.block(body);
        if let Some(value) = formula {
            body.push(Statement::Return(self.expr(value)));
        }
        let returns = self.returns.take().unwrap_or_default();
        let gives_value = formula.is_some() || returns.iter().any(|&(_, has_value)| has_value);
        for (span, _) in returns.into_iter().filter(|&(_, has_value)| has_value != gives_value) {
            let message = "this `return` has no value, and another of the procedure has one";
            self.diagnostics.push(error(codes::BAD_RETURN, span, message));
        }
        Procedure { parameters, body, gives_value, span: list.span() }
    }

    pub(super) fn block<'n>(
        &mut self,
        nodes: impl Iterator<Item = ast::Statement<'n>>,
    ) -> Vec<Statement> {
        nodes.filter_map(|node| self.nested(node.span(), |this| this.statement(node))).collect()
    }

    pub(super) fn lexical_procedure(&mut self, name: Node<'_>) -> Option<Callee> {
        let callee = self.callee(name)?;
        let name = name.span();
        let axiom = None;
        let row = None;
        self.calls.push(CallSite { callee, name, arguments: 1, needs_value: false, axiom, row });
        Some(callee)
    }

    pub(super) fn check_calls(&mut self) {
        let program = &self.program;
        let mut named = IndexSet::new();
        let mut of_text = None;
        for site in &self.calls {
            let mut report =
                |code, span, why: String| self.diagnostics.push(error(code, span, why));
            let name = self.tree.sources().text(site.name);
            let (least, most) = match site.callee {
                Callee::Standard(standard) => standard.arity().into_inner(),
                Callee::Declared(id) => {
                    let count = program.procedures[&id].parameters.len();
                    (count, count)
                }
            };
            if !(least..=most).contains(&site.arguments) {
                let or = if least == most { String::new() } else { format!("{least} or ") };
                let takes = counted(most, "argument");
                let given = site.arguments;
                report(
                    codes::ARGUMENTS,
                    site.name,
                    format!("`{name}` takes {or}{takes}, not {given}"),
                );
            }
            if site.needs_value && !program.gives_value(site.callee) {
                report(codes::NO_VALUE, site.name, format!("`{name}` gives no value"));
            }
            match site.axiom.map(|(number, span)| (program.axiom(number), span)) {
                Some((Err(why), span)) => report(codes::RULE_NUMBER, span, why),
                Some((Ok(axiom), _)) => {
                    // A string to analyse is the last argument, which may be left out.
                    if of_text.is_none() && site.arguments < most {
                        of_text = Some(axiom);
                    }
                    named.insert(axiom);
                    if let Some((id, span)) = site.row
                        && let Some(row) = program.rows.get(&id)
                        && let Err(why) = program.match_row(row, axiom.grammar)
                    {
                        report(codes::ROW_MISMATCH, span, why);
                    }
                }
                None => {}
            }
        }
        self.program.named_axioms = named;
        self.program.axiom_of_text = of_text;
    }

    fn statement(&mut self, node: ast::Statement<'_>) -> Option<Statement> {
        Some(match node {
            ast::Statement::Declaration(node) => {
                Statement::Declare(self.variable(*node.name()?)?, self.expr(node.value()?)?)
            }
            ast::Statement::Assignment(node) => {
                Statement::Assign(self.variable(*node.name()?)?, self.expr(node.value()?)?)
            }
            ast::Statement::Store(node) => {
                let [base, position] = self.subscript(node.target()?)?;
                Statement::Store { base, position, value: self.expr(node.value()?)? }
            }
            ast::Statement::Perform(node) => Statement::Perform(self.call(node.call()?, false)?),
            ast::Statement::Return(node) => {
                let Some(returns) = &mut self.returns else {
                    let message = "`return` stands outside any procedure: use `stop()`";
                    return self.refuse(codes::BAD_RETURN, node.span(), message);
                };
                returns.push((node.span(), node.value().is_some()));
                Statement::Return(node.value().and_then(|value| self.expr(value)))
            }
            ast::Statement::If(node) => {
                let mut branches = vec![(self.expr(node.condition()?)?, self.block(node.body()))];
                for other in node.others() {
                    branches.push((self.expr(other.condition()?)?, self.block(other.body())));
                }
                let otherwise = node.otherwise().map(|last| self.block(last.body()));
                Statement::If(branches, otherwise.unwrap_or_default())
            }
            ast::Statement::While(node) => {
                Statement::While(self.expr(node.condition()?)?, self.block(node.body()))
            }
            ast::Statement::For(node) => {
                let variable = self.variable(*node.name()?)?;
                Statement::For(variable, self.expr(node.items()?)?, self.block(node.body()))
            }
        })
    }

    fn expr(&mut self, node: ast::Expr<'_>) -> Option<Expr> {
        let kind = self.nested(node.span(), |this| this.expr_kind(node))?;
        Some(Expr { kind, span: node.span() })
    }

    fn expr_kind(&mut self, node: ast::Expr<'_>) -> Option<ExprKind> {
        Some(match node {
            ast::Expr::Binary(node) => {
                let left = self.expr(node.left()?);
                let right = self.expr(node.right()?);
                ExprKind::Binary(node.operator()?, Box::new([left?, right?]))
            }
            ast::Expr::Not(node) => ExprKind::Not(Box::new(self.expr(node.operand()?)?)),
            ast::Expr::Negate(node) => ExprKind::Negate(Box::new(self.expr(node.operand()?)?)),
            ast::Expr::Truth(node) => ExprKind::Boolean(node.text() == "true"),
            ast::Expr::ListOf(node) => {
                ExprKind::List(node.items().filter_map(|item| self.expr(item)).collect())
            }
            ast::Expr::TableOf(node) => {
                let pair =
                    |at: ast::Pair<'_>| Some((self.expr(at.key()?)?, self.expr(at.value()?)?));
                ExprKind::Table(node.pairs().filter_map(pair).collect())
            }
            ast::Expr::Integer(node) => {
                ExprKind::Integer(node.text().parse().ok().or_else(|| {
                    self.refuse(
                        codes::TOO_LARGE,
                        node.span(),
                        format!("an integer is at most {}", i64::MAX),
                    )
                })?)
            }
            ast::Expr::Text(node) => ExprKind::String(unquoted(*node)),
            ast::Expr::Variable(node) => {
                let id = self.declaration(*node.name()?, &["variable", "parameter", "row"])?;
                if self.names.kind(id) == "row" {
                    ExprKind::Row(id)
                } else {
                    ExprKind::Variable(id)
                }
            }
            ast::Expr::Call(node) => ExprKind::Call(self.call(node, true)?),
            ast::Expr::Subscript(node) => ExprKind::Subscript(Box::new(self.subscript(node)?)),
        })
    }

    fn subscript(&mut self, node: ast::Subscript<'_>) -> Option<[Expr; 2]> {
        Some([self.expr(node.base()?.into())?, self.expr(node.position()?)?])
    }

    fn variable(&mut self, name: Node<'_>) -> Option<DeclarationId> {
        self.declaration(name, &["variable", "parameter"])
    }

    fn callee(&mut self, name: Node<'_>) -> Option<Callee> {
        let id = self.declaration(name, &["procedure", "standard"])?;
        match self.names.kind(id) {
            "standard" => Standard::named(name.text()).map(Callee::Standard),
            _ => Some(Callee::Declared(id)),
        }
    }

    fn call(&mut self, node: ast::Call<'_>, needs_value: bool) -> Option<Call> {
        use Standard::{Analyse, Anapplyse, Fada};
        let name = *node.name()?;
        let arguments: Vec<_> = node.arguments().map(|argument| self.expr(argument)).collect();
        let callee = self.callee(name)?;
        let arguments: Vec<_> = arguments.into_iter().collect::<Option<_>>()?;
        let axiom = match (callee, arguments.first()) {
            (
                Callee::Standard(Fada | Analyse | Anapplyse),
                Some(&Expr { kind: ExprKind::Integer(number), span }),
            ) => Some((number, span)),
            _ => None,
        };
        let row = match arguments.get(1) {
            Some(&Expr { kind: ExprKind::Row(id), span }) => Some((id, span)),
            _ => None,
        };
        let name = name.span();
        self.calls.push(CallSite {
            callee,
            name,
            arguments: arguments.len(),
            needs_value,
            axiom,
            row,
        });
        Some(Call { callee, arguments, span: node.span() })
    }
}
