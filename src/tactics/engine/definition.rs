//! The proof term `definition (t)`.

use super::traverse::{is_earlier_call, subterms};
use super::{Proved, Rules};
use crate::kernel::{Fact, Op, Term};

/// The property that defines `term`. The kernel writes the calls within a recursion with
/// `earlier`, which no author can write. Those that are plainly at smaller numbers become calls of
/// the recursion itself.
pub(super) fn defining_property(rules: Rules, term: &Term) -> Proved {
    let property = rules.definition(term)?;
    if *term.op() != Op::Apply {
        return Ok(property);
    }
    let mut cases = Vec::new();
    for case in rules.conjuncts(&property)? {
        let Some((condition, _)) = case.claim().sides(Op::Implies) else { return Ok(property) };
        cases.push(rules.supposing(condition, |condition| {
            let equation = rules.modus_ponens(&case, std::slice::from_ref(&condition))?;
            let parts = subterms([equation.claim()]);
            let calls = parts.iter().filter_map(|part| earlier_call(rules, part, &condition));
            rules.replace_in(&equation, &calls.collect::<Vec<_>>())
        })?);
    }
    rules.conjunction(&cases)
}

/// `call` equals the call of the whole recursion, if it is one of `earlier` that `condition` keeps
/// in range.
fn earlier_call(rules: Rules, call: &Term, condition: &Fact) -> Option<Fact> {
    if !is_earlier_call(call) {
        return None;
    }
    let agrees = rules.definition(call).ok()?;
    let (in_range, _) = agrees.claim().sides(Op::Implies)?;
    let bound = |claim: &Term| {
        rules
            .normalize(claim)
            .or_else(|_| rules.add_up(claim, std::slice::from_ref(condition)))
            .ok()
    };
    let bounds: Vec<Fact> = in_range.args().iter().map(bound).collect::<Option<_>>()?;
    rules.modus_ponens(&agrees, &[rules.conjunction(&bounds).ok()?]).ok()
}
