//! The paper's shorthand algorithm, in expected time linear in the function, whatever the rank.
//!
//! Write a for a₁, and N for the other letters. These functions are a basis modulo bounded ones:
//! `[ε]`; `[x]`; υ_k(x, y) = Σ_{i ≤ k−2} (k−1−i)·[x aⁱ y] for k ≥ 2; and the paper's σ_k^m(v, x,
//! y), with x, y in N. `lemma` writes a term as at most nine entries, in which a sum over N stays a
//! wildcard. The entries under one key make a `matrix`, and the function is bounded exactly when
//! every matrix is zero.
//!
//! `hashed` brings equal keys together for any input. `packed` does the same for short words on few
//! letters, several times as fast, and hands over what it cannot take. Both give the least non-zero
//! `coordinate`, which is a witness.

mod coordinate;
mod hashed;
mod lemma;
mod matrix;
mod normal_form;
mod packed;
mod partition;
#[cfg(test)]
mod tests;

use coordinate::Coordinate;
pub use normal_form::{ShorthandForm, Sigma, normal_form};
use subcount_core::storage::AnyView;
use subcount_core::{CountingFunction, Limits, Result, Verdict, parts, view};

/// Decides whether `function` is bounded on the free monoid.
pub fn decide(function: &CountingFunction, limits: &Limits) -> Result<Verdict> {
    let least = least_coordinate(function, limits)?;
    least.map_or(Ok(Verdict::Bounded), |least| {
        least
            .witness(function.longest_word())
            .map(Verdict::Unbounded)
    })
}

fn least_coordinate(function: &CountingFunction, limits: &Limits) -> Result<Option<Coordinate>> {
    if let (AnyView::Narrow(rows), blocks) = parts(function)
        && let Some(terms) = packed::Terms::new(&rows, blocks)
        && terms.are_worth_packing()
    {
        return terms.least_coordinate(limits);
    }
    match view(function) {
        AnyView::Narrow(view) => hashed::least_coordinate(&view, limits),
        AnyView::Wide(view) => hashed::least_coordinate(&view, limits),
    }
}
