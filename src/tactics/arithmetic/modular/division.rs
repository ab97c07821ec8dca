//! Division with remainder by a positive numeral `m`.

use crate::kernel::{Fact, Op, Term};
use crate::tactics::arithmetic::steps::definitions::for_nonzero_divisor;
use crate::tactics::arithmetic::steps::exhaustion::Range;
use crate::tactics::engine::{Failure, Rules, Search};

pub struct Division {
    /// `a = m * (a / m) + a % m`.
    pub equation: Fact,
    pub remainder: Range,
}

impl Division {
    pub fn of(rules: Rules, a: &Term, modulus: &Term) -> Search<Division> {
        let m = modulus.as_num().ok_or_else(|| Failure::needs("a numeral as the modulus"))?;
        let r = a.binary(Op::Rem, modulus);
        let definition = rules.definition(&r)?;
        // The equation, then `0 ≤ r`, then `r < |m|`.
        let facts =
            rules.conjuncts(&rules.convert(&for_nonzero_divisor(&definition), &definition)?)?;
        let above = rules.add_up(&r.at_most(Term::int(m - 1)), &facts[2..])?;
        let remainder = Range::new([facts[1].clone(), above])?;
        Ok(Division { equation: facts[0].clone(), remainder })
    }
}
