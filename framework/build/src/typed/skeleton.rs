//! Writes a pass to start from. It is text, not tokens, since it has comments and blank lines.

use super::docs;
use super::fields::Count;
use super::model::{Handle, Member, Model, are_literals};

pub(super) fn write(model: &Model<'_>) -> String {
    let methods = model.handles.iter().map(|(&member, handle)| method(model, member, handle));
    format!(
        "//! A pass over {language}. Delete the methods that you don't need: by default, a node hands\n\
         //! its inherited value to each child, and gives the result of the last one.\n\
         \n\
         use crate::syntax::ast::{{self, Visitor}};\n\
         \n\
         /// What the pass remembers as it goes. Start it with `Pass.run(&tree, Down)`.\n\
         pub struct Pass;\n\
         \n\
         /// What a node inherits from its parent.\n\
         #[derive(Clone, Copy)]\n\
         pub struct Down;\n\
         \n\
         /// What a node synthesizes for its parent.\n\
         #[derive(Default)]\n\
         pub struct Up;\n\
         \n\
         impl<'t> Visitor<'t> for Pass {{\n    \
             type Inherited = Down;\n    \
             type Synthesized = Up;\n\
         {methods}}}\n",
        language = model.language.name.text,
        methods = methods.collect::<String>(),
    )
}

fn method(model: &Model<'_>, member: Member, handle: &Handle) -> String {
    let Handle { name, method, rules, fields } = handle;
    let comments: String =
        rules.iter().map(|&rule| format!("    // {}\n", docs::rule(model, rule))).collect();
    let mut lines = Vec::new();
    let mut visits = false;
    for field in fields {
        let accessor = &field.name;
        let variable = field.name.to_string();
        let value = match field.count {
            _ if are_literals(&field.members) => format!("node.{accessor}()"),
            Count::Many => format!("self.visit_all(node.{accessor}(), down)"),
            Count::One | Count::Optional => format!("self.visit(node.{accessor}(), down)"),
        };
        visits |= !are_literals(&field.members);
        lines.push(format!("let _{} = {value};", variable.trim_end_matches('_')));
    }
    if matches!(member, Member::Token(_)) {
        lines.push("let _text = node.text();".into());
    }
    let node = if lines.is_empty() { "_node" } else { "node" };
    let down = if visits { "down" } else { "_down" };
    let body: String = lines.iter().map(|line| format!("        {line}\n")).collect();
    format!(
        "\n{comments}    fn {method}(&mut self, {node}: ast::{name}<'t>, {down}: Down) -> Up {{\n\
         {body}        Up\n    }}\n"
    )
}
