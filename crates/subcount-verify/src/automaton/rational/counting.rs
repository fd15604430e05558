//! The rule for an automaton that computes a counting function: read off its terms.
//!
//! Let s(w) = λ·μ(w)·γ. For a word u = x·v whose first letter is x, let r(u) = λ·μ(u) − λ·μ(v).
//! Then r(u)·γ = s(x·v) − s(v), and r(u·y) = r(u)·μ(y). Define the coefficients c(ε) = s(ε), c(x) =
//! r(x)·γ − s(ε) and c(u·y) = r(u·y)·γ − r(u)·γ. Then s(x·v) − s(v) is the sum of c over the
//! prefixes of x·v. So for any automaton, s(w) is the sum of c over the occurrences of factors in
//! w.
//!
//! If no letter changes r(u), then c is 0 on every longer word that begins with u. If that happens
//! on every branch, the terms are finitely many, and s is their counting function.

use subcount_core::limits::Budget;
use subcount_core::number::Holding;
use subcount_core::{CountingFunction, Limit, Word, combine};

use super::work::Work;
use crate::automaton::checking::{CHECKING, rule};
use crate::automaton::weighted::Weighted;
use crate::rules::Checked;

pub(super) fn terms(automaton: &Weighted, work: &mut Work<'_>) -> Checked<CountingFunction> {
    let (alphabet, limits) = (&automaton.alphabet, work.limits);
    let mut letters = Budget::new(limits, Limit::Letters, CHECKING);
    let mut count = Budget::new(limits, Limit::Terms, CHECKING);
    let mut holding = Holding::new(limits, CHECKING);
    let of_empty = work.value(automaton, &automaton.initial)?;
    let (mut terms, mut word) = (vec![(Word::new(), of_empty.clone())], Word::new());
    // For each word u·y that is yet to be visited: (|u|, y, r(u·y), r(u)·γ).
    let mut stack = Vec::new();
    for letter in alphabet.letters() {
        let image = work.image(automaton, &automaton.initial, letter)?;
        stack.push((
            0,
            letter,
            work.difference(&image, &automaton.initial)?,
            of_empty.clone(),
        ));
    }
    while let Some((length, last, vector, before)) = stack.pop() {
        word.truncate(length);
        word.push(last);
        // The spans of {r(u) : |u| ≥ k} form a descending chain, which is constant from
        // k = states + 1 on. If a letter still changes such a vector, the walk would never end.
        rule!(
            "counting",
            length <= automaton.states + 1,
            "the expansion of the automaton into subword counts does not end within the length \
             that its number of states allows"
        );
        let sum = work.value(automaton, &vector)?;
        if sum != before {
            count.spend(1)?;
            letters.spend(word.len())?;
            terms.push((word.clone(), holding.kept(&sum - &before)?));
        }
        if vector.is_empty() {
            continue;
        }
        let mut images = Vec::new();
        for letter in alphabet.letters() {
            images.push(work.image(automaton, &vector, letter)?);
        }
        if images.iter().any(|image| *image != vector) {
            for (letter, image) in alphabet.letters().zip(images) {
                work.require_storage(stack.len() * image.len(), 0)?;
                stack.push((word.len(), letter, image, sum.clone()));
            }
        }
    }
    Ok(CountingFunction::new(alphabet, combine(terms, limits)?)?)
}
