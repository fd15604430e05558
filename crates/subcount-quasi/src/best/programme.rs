//! The linear programme, in integers.
//!
//! Its *unknowns* are the coefficients of phi\[w\] = \[w\] − \[w⁻¹\], for the reduced words w of 2 to
//! L letters that come before their inverses. Single letters are left out, since they give
//! homomorphisms. The legs of its tripods are all the reduced words of L − 1 letters.

use foldhash::HashMap;
use subcount_core::group::{inverse, inverse_word, reduced};
use subcount_core::limits::{Budget, require};
use subcount_core::{Alphabet, CountingFunction, Limit, Limits, Number, Result, Term, Word};
use subcount_linear::Sparse;

use crate::bavard::{combination, counted};

pub(super) const WHAT: &str = "the linear programme";

/// A linear form in the unknowns.
pub(super) type Form = Sparse<i64>;

pub(super) struct Programme {
    /// The word of each unknown, the shorter ones first.
    pub(super) words: Vec<Word>,
    /// The value of each unknown's function on the chain.
    pub(super) objective: Vec<Number>,
    pub(super) legs: usize,
    /// So many legs in a row have the same first letter.
    pub(super) branch: usize,
    /// J(x, y) at x·`legs` + y, with an unknown once for each way in which it lies across.
    pub(super) joins: Vec<Form>,
}

impl Programme {
    /// `alphabet` has two generators or more, and `length` is at least 2.
    pub(super) fn new(
        alphabet: &Alphabet,
        chain: &[Term],
        length: usize,
        limits: &Limits,
    ) -> Result<Programme> {
        let by_length = reduced_words(alphabet, length, limits)?;
        let mut words = Vec::new();
        let mut signed_unknowns: HashMap<Word, (usize, i64)> = HashMap::default();
        for word in by_length[2..].iter().flatten() {
            if !signed_unknowns.contains_key(word) {
                signed_unknowns.insert(word.clone(), (words.len(), 1));
                signed_unknowns.insert(inverse_word(word), (words.len(), -1));
                words.push(word.clone());
            }
        }

        let mut work = Budget::new(limits, Limit::Steps, WHAT);
        let mut on_words = Vec::new();
        for (word, coefficient) in chain {
            let cycle = reduced(word, true);
            work.spend(cycle.len() * length)?;
            let unrolled = cycle.iter().copied().cycle().take(cycle.len() + length - 1);
            let unrolled = Word::from_iter(unrolled);
            let subwords = unrolled
                .windows(length)
                .flat_map(|window| (2..=length).map(|end| &window[..end]));
            on_words.push((
                counted(subwords.map(|subword| signed_unknowns[subword])),
                coefficient,
            ));
        }
        let mut objective = vec![Number::ZERO; words.len()];
        for (unknown, value) in combination(on_words, limits)? {
            objective[unknown] = value;
        }

        let legs = &by_length[length - 1];
        let mut joins = Vec::new();
        for x in legs {
            work.spend(legs.len() * length * length)?;
            for y in legs {
                let mut join = Form::new();
                if x[0] != y[0] {
                    let across = [&inverse_word(x)[..], y].concat();
                    for start in 0..x.len() {
                        for end in length..=start + length {
                            join.push(signed_unknowns[&across[start..end]]);
                        }
                    }
                }
                joins.push(join);
            }
        }
        Ok(Programme {
            words,
            objective,
            legs: legs.len(),
            branch: legs.len() / alphabet.rank(),
            joins,
        })
    }

    /// The value of a tripod, whose legs have different first letters.
    pub(super) fn tripod(&self, [x, y, z]: [usize; 3]) -> Form {
        let joins =
            [(x, y), (y, z), (z, x)].map(|(from, to)| &self.joins[from * self.legs + to][..]);
        let mut entries = joins.concat();
        entries.sort_unstable();
        let mut form = Form::new();
        for equal in entries.chunk_by(|left, right| left.0 == right.0) {
            let total: i64 = equal.iter().map(|(_, sign)| sign).sum();
            if total != 0 {
                form.push((equal[0].0, total));
            }
        }
        form
    }

    /// The function with these values of the unknowns.
    pub(super) fn function(
        &self,
        alphabet: &Alphabet,
        coefficients: &Sparse<Number>,
    ) -> Result<CountingFunction> {
        let mut terms = Vec::new();
        for (unknown, coefficient) in coefficients {
            let word = &self.words[*unknown];
            terms.push((word.clone(), coefficient.clone()));
            terms.push((inverse_word(word), -coefficient));
        }
        CountingFunction::new(alphabet, terms)
    }
}

/// The reduced words of each length up to `longest`, in lexicographic order.
fn reduced_words(alphabet: &Alphabet, longest: usize, limits: &Limits) -> Result<Vec<Vec<Word>>> {
    // This loop ends early, since the count at least triples with each letter.
    let (mut of_length, mut unknowns) = (alphabet.rank() as u128, 0);
    for _ in 1..longest {
        of_length *= alphabet.rank() as u128 - 1;
        unknowns += of_length / 2;
        require(limits, Limit::Unknowns, unknowns, WHAT)?;
    }
    let mut by_length = vec![vec![Word::new()]];
    for length in 0..longest {
        let mut longer = Vec::new();
        for word in &by_length[length] {
            for letter in alphabet.letters() {
                if word.last() != Some(&inverse(letter)) {
                    longer.push([&word[..], &[letter]].concat());
                }
            }
        }
        by_length.push(longer);
    }
    Ok(by_length)
}
