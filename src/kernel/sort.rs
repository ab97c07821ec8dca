//! Sorts, and the sort that each operator gives to its arguments.

use std::sync::Arc;

use num_traits::{Signed, Zero};

use super::{Op, Ring, RingKind, Term};

/// Every sort has an inhabitant, which the quantifier rules rely on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Prop,
    Element(Ring),
    Ideal(Ring),
    /// The sorts of the parameters, then that of the result.
    Function(Arc<[Sort]>),
    Invalid,
}

impl Sort {
    pub fn int() -> Sort {
        Sort::Element(Ring::int())
    }

    pub fn element(&self) -> Option<&Ring> {
        if let Sort::Element(ring) = self { Some(ring) } else { None }
    }

    pub fn ideal(&self) -> Option<&Ring> {
        if let Sort::Ideal(ring) = self { Some(ring) } else { None }
    }

    /// Whether a variable may have this sort. None stands for a proposition, so no term that can
    /// be substituted holds a quantifier.
    fn is_data(&self) -> bool {
        match self {
            Sort::Prop | Sort::Invalid => false,
            Sort::Element(_) => true,
            Sort::Ideal(ring) => ring.is_commutative_ring(),
            Sort::Function(parts) => parts.len() >= 2 && parts.iter().all(Sort::is_data),
        }
    }

    /// The function that takes `parameters` one at a time, and then gives `result`.
    fn curried<'s>(parameters: impl DoubleEndedIterator<Item = &'s Sort>, result: &Sort) -> Sort {
        parameters.rfold(result.clone(), |rest, own| Sort::Function([own.clone(), rest].into()))
    }

    /// The sort of the function that `cases` define. Each takes that function, and then its
    /// parameters; only the last case takes the last parameter, which is an integer.
    fn of_recursion(cases: &[Term]) -> Option<Sort> {
        let (general, bases) = cases.split_last()?;
        let Sort::Function(own) = general.sort() else { return None };
        let function @ Sort::Function(parts) = own.first()? else { return None };
        let [fixed @ .., index, result] = &parts[..] else { return None };
        let taken = || [function].into_iter().chain(fixed);
        let base = Sort::curried(taken(), result);
        let fits = *index == Sort::int()
            && !matches!(result, Sort::Function(_))
            && *general.sort() == Sort::curried(taken().chain([index]), result)
            && bases.iter().all(|case| *case.sort() == base);
        fits.then(|| function.clone())
    }

    pub fn rings(&self) -> Vec<&Ring> {
        match self {
            Sort::Prop | Sort::Invalid => Vec::new(),
            Sort::Element(ring) | Sort::Ideal(ring) => vec![ring],
            Sort::Function(parts) => parts.iter().flat_map(Sort::rings).collect(),
        }
    }

    /// The memory of a function's sort, which a substitution copies for each variable that has it.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Sort::Function(parts) => {
                parts.iter().map(|part| size_of::<Sort>() + part.bytes()).sum()
            }
            _ => 0,
        }
    }

    pub(super) fn depth(&self) -> u32 {
        match self {
            Sort::Prop | Sort::Invalid => 0,
            Sort::Element(ring) | Sort::Ideal(ring) => ring.depth(),
            Sort::Function(parts) => 1 + parts.iter().map(Sort::depth).max().unwrap_or(0),
        }
    }

    pub(super) fn mask(&self) -> u64 {
        match self {
            Sort::Prop | Sort::Invalid => 0,
            Sort::Element(ring) | Sort::Ideal(ring) => ring.mask(),
            Sort::Function(parts) => parts.iter().fold(0, |mask, part| mask | part.mask()),
        }
    }

    /// The sort of `op` on `args`, if that is a term. `given` settles what the arguments leave open.
    pub(super) fn of(op: &Op, args: &[Term], given: Option<&Sort>) -> Option<Sort> {
        use Op::*;
        let first = args.first().map(Term::sort);
        let alike =
            |count: usize| args.len() == count && args.iter().all(|a| Some(a.sort()) == first);
        let element = |count| first?.element().filter(|_| alike(count));
        let ideal = |count| first?.ideal().filter(|_| alike(count));
        let commutative = |count| element(count).filter(|ring| ring.is_commutative_ring());
        let unital = |count| element(count).filter(|ring| ring.has_one());
        let integers = |count| element(count).filter(|ring| ring.is_int());
        let ordered = |count| element(count).filter(|ring| ring.is_ordered());
        let props =
            |count| Some(Sort::Prop).filter(|_| alike(count) && args.iter().all(Term::is_prop));
        let rest_are = |sort: Sort| args.iter().skip(1).all(|a| *a.sort() == sort);
        let own = |ring: Option<&Ring>| ring.and(first).cloned();
        let prop = |ring: Option<&Ring>| ring.map(|_| Sort::Prop);
        let base = |ring: &Ring| Some(Sort::Element(ring.table()?.base.clone()));
        let square =
            || element(1).filter(|r| r.table().is_some_and(|t| t.rank.isqrt().pow(2) == t.rank));
        let wanted = || given?.element();
        let leaf = |ring: Option<&Ring>| ring.and(given).filter(|_| args.is_empty()).cloned();
        match op {
            Var(_) | Bound(_) | Local(_) => {
                given.filter(|sort| sort.is_data() && args.is_empty()).cloned()
            }
            Invalid => None,
            Apply => {
                let Sort::Function(parts) = first? else { return None };
                let (result, parameters) = parts.split_last()?;
                args[1..].iter().map(Term::sort).eq(parameters).then(|| result.clone())
            }
            Lambda(_) => {
                let (Sort::Function(parts), [body]) = (given?, args) else { return None };
                given.filter(|sort| sort.is_data() && parts[1..] == [body.sort().clone()]).cloned()
            }
            Recursion(_) => Sort::of_recursion(args),
            Earlier => {
                let [function, n] = args else { return None };
                (matches!(function.op(), Recursion(_)) && *n.sort() == Sort::int())
                    .then(|| function.sort().clone())
            }
            Sum | Product => {
                let [a, b, function] = args else { return None };
                let (Lambda(_), Sort::Function(parts)) = (function.op(), function.sort()) else {
                    return None;
                };
                let ring = parts[1].element().filter(|ring| *op == Sum || ring.has_one())?;
                let are_integers = [a.sort(), b.sort(), &parts[0]] == [&Sort::int(); 3];
                are_integers.then(|| Sort::Element(ring.clone()))
            }
            Num(n) => leaf(wanted().filter(|ring| ring.has_one() || n.is_zero())),
            Add | Mul => own(element(2).or(ideal(2))),
            Sub => own(element(2)),
            Neg => own(element(1)),
            Pow(n) if n.is_negative() => None,
            Pow(n) => own(if n.is_zero() { unital(1) } else { element(1) }.or(ideal(1))),
            Power => {
                let [x, exponent] = args else { return None };
                let ring = x.ring().filter(|ring| ring.has_one()).or(x.sort().ideal());
                own(ring.filter(|_| *exponent.sort() == Sort::int()))
            }
            Div => own(commutative(2)),
            Quot | Rem | Gcd => own(integers(2)),
            Abs => own(ordered(1)),
            Cast => given
                .filter(|_| wanted().zip(element(1)).is_some_and(|(to, from)| from.maps_into(to)))
                .cloned(),
            Basis(i) => {
                leaf(wanted().filter(|ring| ring.table().is_some_and(|table| *i < table.rank)))
            }
            Vector => {
                let table = wanted()?.table()?;
                given.filter(|_| element(table.rank) == Some(&table.base)).cloned()
            }
            Coord(i) => base(element(1)?)
                .filter(|_| element(1).and_then(Ring::table).is_some_and(|t| *i < t.rank)),
            Scale => {
                let [scalar, x] = args else { return None };
                (base(x.ring()?)? == *scalar.sort()).then(|| x.sort().clone())
            }
            Embed => {
                let (from, to) = (first?.element()?.table()?, args.get(1)?.ring()?);
                let fits = args.len() == from.rank + 1 && from.base.maps_into(to);
                Some(Sort::Element(to.clone())).filter(|sort| fits && rest_are(sort.clone()))
            }
            Norm | Trace => base(commutative(1)?),
            Conj => {
                own(commutative(1).filter(|ring| ring.table().is_some_and(|table| table.rank == 2)))
            }
            Det | MatrixTrace => base(square()?),
            Transpose => own(square()),
            Span => commutative(args.len()).cloned().map(Sort::Ideal),
            IdealNorm | ClassOrder => ideal(1).map(|_| Sort::int()),
            ClassNumber => commutative(1).map(|_| Sort::int()),
            Disc => commutative(1)
                .filter(|r| !matches!(r.kind(), RingKind::Arbitrary(_)))
                .map(|_| Sort::int()),
            True | False => props(0),
            And | Or | Implies | Iff => props(2),
            Forall(_) | Exists(_) => {
                matches!(args, [v, body] if matches!(v.op(), Bound(_)) && body.is_prop())
                    .then_some(Sort::Prop)
            }
            Eq => (alike(2) && first?.is_data()).then_some(Sort::Prop),
            Le | Lt => prop(ordered(2)),
            Divides => prop(commutative(2)),
            Congruent => prop(integers(3)),
            Natural | Even | Odd | Squarefree => prop(integers(1)),
            Prime => prop(integers(1).or(ideal(1))),
            IsSquare => prop(element(1)),
            Unit | Field => prop(unital(1)),
            Coprime => prop(commutative(2).or(ideal(2))),
            Member => {
                let [x, ideal] = args else { return None };
                (x.ring()? == ideal.sort().ideal()?).then_some(Sort::Prop)
            }
            Subset | Equivalent => prop(ideal(2)),
            Principal => prop(ideal(1)),
            Maximal | ClassGroup(_) => prop(commutative(1)),
            Generates => prop(
                first?
                    .element()
                    .filter(|r| r.is_commutative_ring() && rest_are(Sort::Ideal((*r).clone()))),
            ),
            AlmostEuclidean => {
                prop(first?.element().filter(|r| r.is_order() && rest_are(Sort::int())))
            }
        }
    }
}
