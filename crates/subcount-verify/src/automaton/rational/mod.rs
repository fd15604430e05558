//! The rules for automata over (ℚ, +, ×), whose value on w is λ·μ(w)·γ.

mod counting;
mod ellipsoid;
mod hankel;
mod polytope;
mod recurrence;
mod reduce;
mod roots;
mod series;
mod work;

use series::Series;
use subcount_core::Limits;
use work::Work;

use super::proof::{Rational, Reduction};
use super::weighted::Weighted;
use crate::rules::Checked;

pub(super) fn check(
    automaton: Weighted,
    reductions: &[Reduction],
    proof: &Rational,
    limits: &Limits,
) -> Checked {
    let work = &mut Work::new(limits);
    let mut series = Series {
        automaton,
        is_faded: false,
    };
    for reduction in reductions {
        series = reduce::apply(series, reduction, work)?;
    }
    match proof {
        Rational::Polytope(polytope) => polytope::check(&series, polytope, work),
        Rational::Ellipsoid(form) => ellipsoid::non_expanding(&series.automaton, form, work),
        Rational::OneLetter { inside, circle } => {
            recurrence::one_letter(series.with_initial_and_final()?, inside, circle, work)
        }
        Rational::Growth {
            words,
            recurrence,
            repeated,
        } => recurrence::growth(
            series.with_initial_and_final()?,
            words,
            recurrence,
            repeated.as_deref(),
            work,
        ),
        Rational::Counting(certificate) => {
            counting::check(series.with_initial_and_final()?, certificate, work)
        }
    }
}
