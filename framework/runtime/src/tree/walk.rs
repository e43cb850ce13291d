use super::{Child, Node, View};

/// A step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'t> {
    /// Before the children of a node or a token.
    Enter(Child<'t>),
    /// After them.
    Leave(Child<'t>),
}

/// A walk from left to right, with a stack of its own.
#[derive(Clone, Debug)]
pub struct Walk<'t> {
    view: View,
    /// The steps to come, the next one last.
    pending: Vec<Event<'t>>,
    /// The node just entered, whose children are not pending yet.
    entered: Option<Node<'t>>,
}

impl<'t> Walk<'t> {
    pub(super) fn new(root: Node<'t>, view: View) -> Self {
        let root = if view == View::Abstract { root.unwrapped() } else { root };
        Self { view, pending: vec![Event::Enter(Child::without_slot(root))], entered: None }
    }

    /// Passes over the children of the node just entered. The next event leaves it.
    pub fn skip_children(&mut self) {
        self.entered = None;
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = Event<'t>;

    fn next(&mut self) -> Option<Event<'t>> {
        match (self.entered.take().filter(|node| !node.is_token()), self.view) {
            (None, _) => {}
            (Some(node), View::Concrete) => {
                self.pending.extend(node.children().rev().map(Event::Enter))
            }
            (Some(node), View::Abstract) => {
                self.pending.extend(node.abstract_children().into_iter().rev().map(Event::Enter));
            }
        }
        let event = self.pending.pop()?;
        if let Event::Enter(child) = event {
            self.pending.push(Event::Leave(child));
            self.entered = Some(child.node);
        }
        Some(event)
    }
}
