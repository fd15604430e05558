//! The best lower bound from the quasimorphisms whose words have at most L letters.
//!
//! It solves a linear programme: maximise the value on the chain, while no long tripod is above 1.
//! The [`solver`] works in floating point, so it only proposes. What it proposes is made
//! [`exact`], and then checked from both sides:
//!
//! - Any function gives a true lower bound, by its exact [defect](crate::defect).
//! - If the value on the chain is Σ tᵢ·(tripod i) for every function, with all tᵢ ≥ 0, then no
//!   function gives more than Σ tᵢ / 4. When the two meet, the bound is the best.

mod exact;
mod programme;
mod solver;

use subcount_checker::Checker;
use subcount_core::{CountingFunction, Number, Result, Term, Word};

use crate::bavard::{Bound, bound};
use crate::symmetry::require_group;
use programme::Programme;
use solver::Solver;

/// The best function that was found.
#[derive(Clone, Debug)]
pub struct Best {
    /// It is antisymmetric, and its coefficients are integers.
    pub function: CountingFunction,
    /// What it shows.
    pub bound: Bound,
    /// Whether it was confirmed exactly that no other function shows more.
    pub optimal: bool,
}

/// The best bound on `chain`, which is trivial in homology, from words of at most `length` letters.
pub fn best_bound(checker: &Checker, chain: &[Term], length: usize) -> Result<Best> {
    require_group(checker)?;
    let (alphabet, limits) = (checker.domain().alphabet(), checker.limits());
    let mut best = Best {
        function: CountingFunction::new::<Word>(alphabet, [])?,
        bound: Bound::default(),
        optimal: true,
    };
    // With fewer letters, or one generator, every homogeneous quasimorphism is a homomorphism.
    if length < 2 || alphabet.rank() < 4 {
        return Ok(best);
    }
    let programme = Programme::new(alphabet, chain, length, limits)?;
    if programme.objective.iter().all(Number::is_zero) {
        return Ok(best);
    }
    let mut solver = Solver::new(&programme, limits);
    let mut ceiling: Option<Number> = None;
    for price in solver::PRICES {
        let Some(proposal) = solver.propose(price)? else {
            continue;
        };
        let coefficients = exact::coefficients(&proposal, limits)?;
        let function = programme.function(alphabet, &coefficients)?;
        let bound = bound(checker, &function, chain)?.expect("it is antisymmetric");
        if bound.lower_bound > best.bound.lower_bound {
            (best.function, best.bound) = (function, bound);
        }
        if let Some(tripods) = solver.propose_ceiling(&proposal)? {
            ceiling = exact::ceiling(&programme, &tripods, limits)?;
        }
        if ceiling.as_ref() == Some(&best.bound.lower_bound) {
            return Ok(best);
        }
    }
    Ok(Best {
        optimal: false,
        ..best
    })
}
