//! The choice of a method. LALR(1) has the fastest engine, the smallest tables and full repair, so
//! another is taken only where it removes all conflicts, or where the grammar's settings ask for it.

use ramure_grammar::model::DefaultMethod;
use ramure_grammar::{Bnf, Language};

use super::{Construction, Method, Obstacle};

pub(super) fn choose(language: &Language, bnf: &Bnf) -> Result<Construction, Vec<Obstacle>> {
    let attempt = |method, reason| {
        let construction = Construction::attempt(language, bnf, method)?;
        Ok(Construction { reason: Some(reason), ..construction })
    };
    match language.settings.method {
        DefaultMethod::Lalr(reason) => attempt(Method::Lalr, reason),
        DefaultMethod::Lr1(reason) => attempt(Method::Lr1, reason),
        DefaultMethod::Glr(reason) => attempt(Method::Glr, reason).or_else(|_| {
            attempt(Method::Lalr, "the file asks for glr, which takes no grammar with a cycle")
        }),
        DefaultMethod::LalrOrLr1 => {
            let lalr =
                attempt(Method::Lalr, "it has no conflict, and is the fastest with full repair")?;
            let conflicts = lalr.lr().map_or(&[][..], |lr| &lr.conflicts);
            if conflicts.is_empty() && lalr.lr().is_some_and(|lr| !lr.splits.is_empty()) {
                return Ok(Construction {
                    reason: Some("it has no conflict but those that `@split` allows"),
                    ..lalr
                });
            }
            if conflicts.is_empty() {
                return Ok(lalr);
            }
            // Merging states never puts a shift in conflict.
            if conflicts.iter().all(|conflict| !conflict.has_shift)
                && let Ok(lr1) = attempt(Method::Lr1, "lalr has conflicts, and lr1 has none")
                && lr1.lr().is_some_and(|lr| lr.conflicts.is_empty())
            {
                return Ok(lr1);
            }
            let reason = "lr1 has conflicts too, so they are settled by default; `--method glr` follows them all";
            Ok(Construction { reason: Some(reason), ..lalr })
        }
    }
}
