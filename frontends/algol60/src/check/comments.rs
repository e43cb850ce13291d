//! An end comment runs to the next `;`, `end` or `else`, so it swallows a statement that lacks its
//! semicolon. That is correct Algol, and nearly always a mistake.

use ramure::Diagnostic;
use ramure::diagnostic::Phase;
use ramure::pipeline::Context;
use ramure::source::Edit;

use crate::codes;

pub(super) fn check(context: &mut Context<'_>) {
    let tree = context.tree();
    let last = tree.root().last_token();
    let mut comments = tree.comments().peekable();
    for end in tree.tokens().filter(|&token| token.name() == "end" && Some(token) != last) {
        while comments.next_if(|comment| comment.span < end.span()).is_some() {}
        let is_attached = |span| end.next_token().is_some_and(|next| span < next.span());
        if let Some(comment) = comments.next_if(|comment| is_attached(comment.span))
            && (comment.text.contains(":=") || is_call_on_next_line(end, comment.span))
        {
            let message = "this looks like a statement, but it is a comment";
            let semicolon = Edit { span: end.span().at_end(), text: ";".into() };
            context.report(
                Diagnostic::warning(Phase::Semantic, codes::END_COMMENT, comment.span, message)
                    .with_note("after `end`, all is a comment up to the next `;`, `end` or `else`")
                    .with_suggestion("to make it a statement, insert `;`", vec![semicolon]),
            );
        }
    }
}

fn is_call_on_next_line(end: ramure::Node<'_>, comment: ramure::Span) -> bool {
    let text = end.tree().sources().text(end.span().to(comment));
    text.split_once('\n').is_some_and(|(_, later)| later.contains('(') && later.ends_with(')'))
}
