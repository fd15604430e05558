//! The paper's naive algorithm: write each term in the basis B_r of the words that neither start
//! nor end with a₁, and combine equal words. The function is bounded exactly when nothing is left.
//!
//! The decomposition D_r is that of the paper's Lemmas 4.1 and 4.2. A word aᵏvaᵐ gives about
//! k·m·r² words, so the cost is cubic in the size, and is estimated before anything is written.

use subcount_core::limits::{Budget, advance};
use subcount_core::number::long_bytes;
use subcount_core::{
    CountingFunction, Letter, Limit, Limits, Number, Result, Term, Verdict, Witness, Word, combine,
};

const A: Letter = Letter::new(0);
const WHAT: &str = "writing the function in the standard basis";

/// The coordinates of `function` in B_r, shorter words first.
pub fn normal_form(function: &CountingFunction, limits: &Limits) -> Result<Vec<Term>> {
    let others: Vec<Letter> = function.alphabet().letters().skip(1).collect();
    let terms = combine(function.terms().collect(), limits)?;
    require_room(&terms, others.len() as u128, limits)?;
    let mut expansion = Vec::new();
    for (word, coefficient) in terms {
        advance(limits, word.len(), WHAT)?;
        match split(&word) {
            (k, [], _) => decompose_power(k, &coefficient, &others, &mut expansion),
            (k, v, m) => decompose(k, v, m, &coefficient, &others, &mut expansion),
        }
    }
    combine(expansion, limits)
}

/// Decides whether `function` is bounded on the free monoid.
pub fn decide(function: &CountingFunction, limits: &Limits) -> Result<Verdict> {
    // Of the words in B_r, only the subwords of u occur in the cyclic word u·a^L. If u is a
    // shortest word with a coordinate, the value there is that coordinate. The empty word occurs
    // once in the cyclic word a.
    Ok(match normal_form(function, limits)?.into_iter().next() {
        None => Verdict::Bounded,
        Some((mut cycle, slope)) => {
            let padding = if cycle.is_empty() {
                1
            } else {
                function.longest_word()
            };
            cycle.extend(power(padding));
            Verdict::Unbounded(Witness::new(cycle, slope))
        }
    })
}

/// Writes a word as aᵏ·v·aᵐ.
fn split(word: &[Letter]) -> (usize, &[Letter], usize) {
    let k = word.iter().take_while(|&&letter| letter == A).count();
    let m = word[k..]
        .iter()
        .rev()
        .take_while(|&&letter| letter == A)
        .count();
    (k, &word[k..word.len() - m], m)
}

fn power(exponent: usize) -> Word {
    vec![A; exponent]
}

fn require_room(terms: &[Term], others: u128, limits: &Limits) -> Result<()> {
    let [mut words, mut letters, mut storage] = [Limit::Terms, Limit::Letters, Limit::Storage]
        .map(|limit| Budget::new(limits, limit, WHAT));
    for (word, coefficient) in terms {
        let count = match split(word) {
            (k, [], _) => 1 + others + k as u128 * others * others,
            (k, _, m) => (1 + k as u128 * others) * (1 + m as u128 * others),
        };
        words.spend(count)?;
        letters.spend(count * word.len() as u128)?;
        storage.spend(count * u128::from(long_bytes(coefficient)))?;
    }
    Ok(())
}

/// Lemma 4.1: [aᵏvaᵐ] ≐ [v] − Σ [x aⁱ v] − Σ [v aʲ y] + Σ [x aⁱ v aʲ y], over i < k, j < m and x, y
/// ≠ a.
fn decompose(
    k: usize,
    v: &[Letter],
    m: usize,
    coefficient: &Number,
    others: &[Letter],
    out: &mut Vec<Term>,
) {
    let lefts = || (0..k).flat_map(|i| others.iter().map(move |&x| [vec![x], power(i)].concat()));
    let rights = || (0..m).flat_map(|j| others.iter().map(move |&y| [power(j), vec![y]].concat()));
    out.push((v.to_vec(), coefficient.clone()));
    out.extend(lefts().map(|left| ([&left, v].concat(), -coefficient)));
    out.extend(rights().map(|right| ([v, &right].concat(), -coefficient)));
    for left in lefts() {
        out.extend(rights().map(|right| ([&left, v, &right].concat(), coefficient.clone())));
    }
}

/// Lemma 4.2: [aᵏ] ≐ [ε] − k·Σ [x] + Σ (k − i − 1)·[x aⁱ y], over i ≤ k − 2 and x, y ≠ a.
fn decompose_power(k: usize, coefficient: &Number, others: &[Letter], out: &mut Vec<Term>) {
    out.push((Word::new(), coefficient.clone()));
    for &x in others {
        out.push((vec![x], -Number::from(k) * coefficient));
        for i in 0..k.saturating_sub(1) {
            let multiple = Number::from(k - i - 1) * coefficient;
            out.extend(
                others
                    .iter()
                    .map(|&y| ([vec![x], power(i), vec![y]].concat(), multiple.clone())),
            );
        }
    }
}
