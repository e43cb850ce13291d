//! The passes of a front end, run in the order that their needs impose.
//!
//! Each [`Pass`] has a name and gives a result, which later passes and the caller take by its type.
//!
//! ```
//! use ramure::pipeline::{Context, Pass, Pipeline};
//!
//! struct Tokens(usize);
//! struct Density(f64);
//!
//! fn density(context: &mut Context<'_>) -> Density {
//!     let bytes = context.tree().source().text().len();
//!     Density(context.get::<Tokens>().0 as f64 / bytes as f64)
//! }
//!
//! let pipeline = Pipeline::new()
//!     .with_pass(Pass::new("density", density).needs::<Tokens>())
//!     .with_pass(Pass::new("tokens", |context| Tokens(context.tree().tokens().count())));
//! assert_eq!(pipeline.order().unwrap(), ["tokens", "density"]);
//! ```

mod analysis;

mod order;

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;
use std::time::Instant;

pub use crate::pass::context::Context;
pub use crate::pass::damage::Damage;
pub use analysis::{Analysis, Timing};
pub use order::OrderError;

use crate::names::{Names, follow_marks};
use crate::pass::check_depth;
use crate::pass::results::{Product, Results, Signature};
use crate::{Diagnostic, Node, Parse, diagnostic};

/// The passes of one language. Cloning it is cheap, and threads may share it.
///
/// Unless one of them gives [`Names`], a pass called `names` comes first and follows the grammar's
/// marks, if it has any.
#[derive(Clone, Default)]
#[must_use]
pub struct Pipeline {
    passes: Vec<AnyPass>,
}

/// A named piece of work on a tree, whose result is a `T`.
#[must_use]
pub struct Pass<T> {
    inner: AnyPass,
    result: PhantomData<fn() -> T>,
}

/// A pass, with the type of its result put aside.
#[derive(Clone)]
struct AnyPass {
    signature: Signature,
    needs_correct_text: bool,
    recurses: bool,
    run: Arc<dyn Fn(&mut Context<'_>) + Send + Sync>,
    show: Option<Show>,
}

type Show = Arc<dyn Fn(&Results, Node<'_>) -> Option<String> + Send + Sync>;

impl Pipeline {
    /// A pipeline with no pass yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a pass. Passes that need nothing of each other run in the order of these calls.
    pub fn with_pass<T>(mut self, pass: Pass<T>) -> Self {
        self.passes.push(pass.inner);
        self
    }

    /// The names of the passes, in the order in which they run.
    pub fn order(&self) -> Result<Vec<&'static str>, OrderError> {
        Ok(order::sort(&self.with_names(false))?.iter().map(|pass| pass.signature.name).collect())
    }

    /// Runs the passes on a tree, repaired or not.
    ///
    /// # Panics
    ///
    /// If the passes have no [order](Self::order). That does not depend on the text.
    pub fn run(&self, parse: Parse) -> Analysis {
        let all = self.with_names(!parse.tree.analyzer().parts().names.rules.is_empty());
        let passes = order::sort(&all).unwrap_or_else(|error| panic!("{error}"));
        let damage = Damage::of(&parse);
        let Parse { tree, mut diagnostics } = parse;
        let mut results = Results::default();
        let mut timings = Vec::new();
        let mut shows = Vec::new();
        let recurses = passes.iter().any(|pass| pass.recurses);
        let too_deep = if recurses { check_depth(tree.root()).err() } else { None };
        diagnostics.extend(too_deep.map(Diagnostic::from));
        for pass in passes.into_iter().filter(|pass| too_deep.is_none() || !pass.recurses) {
            let is_refused =
                pass.needs_correct_text && diagnostics.iter().any(Diagnostic::is_error);
            if is_refused || !pass.signature.needs.iter().all(|need| results.has(need.id)) {
                continue;
            }
            let start = Instant::now();
            let mut context =
                Context::new(&pass.signature, &tree, &damage, &results, &mut diagnostics);
            (pass.run)(&mut context);
            let given = context.into_given();
            results.extend(given);
            timings.push(Timing { pass: pass.signature.name, duration: start.elapsed() });
            shows.extend(pass.show.clone());
        }
        diagnostic::sort(&mut diagnostics);
        Analysis { tree, diagnostics, results, timings, shows }
    }

    /// The passes, after one that follows the grammar's marks if that is of use.
    fn with_names(&self, has_marks: bool) -> Vec<AnyPass> {
        let names = Product::of::<Names>();
        let is_wanted =
            has_marks || self.passes.iter().any(|pass| pass.signature.needs.contains(&names));
        let is_given = self.passes.iter().any(|pass| pass.signature.gives.contains(&names));
        let mut passes = self.passes.clone();
        if is_wanted && !is_given {
            let marks = Pass::new("names", |context| follow_marks(context, &mut ()));
            passes.insert(0, marks.at_any_depth().inner);
        }
        passes
    }
}

impl<T: Any + Send + Sync> Pass<T> {
    /// A pass that `--timings` calls `name`. One that only reports faults returns `()`.
    pub fn new(
        name: &'static str,
        run: impl Fn(&mut Context<'_>) -> T + Send + Sync + 'static,
    ) -> Self {
        let pass = AnyPass {
            signature: Signature { name, needs: Vec::new(), gives: vec![Product::of::<T>()] },
            needs_correct_text: false,
            recurses: true,
            run: Arc::new(move |context| {
                let result = run(context);
                context.give(result);
            }),
            show: None,
        };
        Self { inner: pass, result: PhantomData }
    }

    /// Runs this pass after the one that gives a `U`, which [`Context::get`] then lends.
    pub fn needs<U: Any>(mut self) -> Self {
        self.inner.signature.needs.push(Product::of::<U>());
        self
    }

    /// Says that this pass also gives a `U`, through [`Context::give`].
    pub fn gives<U: Any>(mut self) -> Self {
        self.inner.signature.gives.push(Product::of::<U>());
        self
    }

    /// Leaves out this pass, and those that need it, once the text has an error.
    pub fn needs_correct_text(mut self) -> Self {
        self.inner.needs_correct_text = true;
        self
    }

    /// Says that this pass does not recurse. The others are left out, with an error, when the tree
    /// has more than [`MAX_DEPTH`](crate::pass::MAX_DEPTH) levels.
    pub fn at_any_depth(mut self) -> Self {
        self.inner.recurses = false;
        self
    }

    /// Says what to write beside a node of the decorated tree, such as its type.
    pub fn shows(
        mut self,
        show: impl Fn(&T, Node<'_>) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        self.inner.show = Some(Arc::new(move |results, node| show(results.get()?, node)));
        self
    }
}
