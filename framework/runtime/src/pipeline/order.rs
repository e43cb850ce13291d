use std::fmt;

use super::AnyPass;
use crate::pass::results::Product;

/// Why the passes of a pipeline can't be put in order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderError {
    /// A pass needs a result that none gives.
    Missing {
        /// The pass.
        pass: &'static str,
        /// The type that it needs.
        result: &'static str,
    },
    /// Two passes give results of one type.
    Ambiguous {
        /// The passes.
        passes: [&'static str; 2],
        /// The type that they give.
        result: &'static str,
    },
    /// Each of these passes needs the next, and the last needs the first.
    Cycle(Vec<&'static str>),
}

/// Puts each pass after those that it needs, and else keeps their order.
pub(super) fn sort(passes: &[AnyPass]) -> Result<Vec<&AnyPass>, OrderError> {
    let giver =
        |product: &Product| passes.iter().position(|pass| pass.signature.gives.contains(product));
    let mut needs = Vec::new();
    for (index, pass) in passes.iter().enumerate() {
        for product in
            pass.signature.gives.iter().filter(|&&product| product != Product::of::<()>())
        {
            if let Some(first) = giver(product)
                && first != index
            {
                let names = [passes[first].signature.name, pass.signature.name];
                return Err(OrderError::Ambiguous { passes: names, result: product.name });
            }
        }
        let givers = pass.signature.needs.iter().map(|need| {
            giver(need).ok_or(OrderError::Missing { pass: pass.signature.name, result: need.name })
        });
        needs.push(givers.collect::<Result<Vec<_>, _>>()?);
    }
    let mut done = Vec::new();
    while let Some(first) = (0..passes.len()).find(|index| !done.contains(index)) {
        let mut path = vec![first];
        while let Some(&next) = needs[path[path.len() - 1]].iter().find(|need| !done.contains(need))
        {
            if let Some(start) = path.iter().position(|&index| index == next) {
                let names = path[start..].iter().map(|&index| passes[index].signature.name);
                return Err(OrderError::Cycle(names.collect()));
            }
            path.push(next);
        }
        done.extend(path.pop());
    }
    Ok(done.into_iter().map(|index| &passes[index]).collect())
}

impl fmt::Display for OrderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing { pass, result } => {
                write!(f, "the pass `{pass}` needs a `{result}`, which no pass gives")
            }
            Self::Ambiguous { passes: [first, second], result } => {
                write!(f, "the passes `{first}` and `{second}` both give a `{result}`")
            }
            Self::Cycle(passes) => {
                let round: Vec<_> = passes.iter().chain(passes.first()).copied().collect();
                write!(f, "passes need each other: `{}`", round.join("` needs `"))
            }
        }
    }
}

impl std::error::Error for OrderError {}
