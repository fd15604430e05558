//! Counts without overlaps: the most copies of a word w that fit side by side.
//!
//! Taking each copy that ends first is optimal. So the matcher of w counts them, if it starts afresh
//! after each match. Only a word with a *border*, a proper prefix that is also a suffix, can overlap
//! itself. The other terms are counted as usual, and share one trie.

use subcount_core::limits::Budget;
use subcount_core::matcher::Matcher;
use subcount_core::{
    Alphabet, CountingFunction, Letter, Limit, Limits, Number, Result, Term, combine,
};

use crate::construct::encode::Encoding;
use crate::model::automaton::{Automaton, Labels};
use crate::model::semiring::Semiring;

const WHAT: &str = "the automaton of the counts without overlaps";

impl Automaton {
    /// As [`encode`](Self::encode), where each term counts the most copies of its word that do not
    /// overlap each other. Copies of different words may overlap.
    ///
    /// The ambiguous encoding has a state for each letter of the function. The others are a product
    /// with a factor for each word that can overlap itself, so they may be exponentially larger.
    ///
    /// ```
    /// use subcount::{Automaton, Encoding, Limits};
    ///
    /// let limits = Limits::default();
    /// let pairs = Automaton::encode_disjoint(&"[aa]".parse()?, Encoding::Ambiguous, &limits)?;
    /// assert_eq!(pairs.value(&pairs.alphabet().word("a^5")?, &limits)?, Some(2.into()));
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is past a limit.
    pub fn encode_disjoint(
        function: &CountingFunction,
        encoding: Encoding,
        limits: &Limits,
    ) -> Result<Automaton> {
        let alphabet = function.alphabet();
        let terms = combine(function.terms().collect(), limits)?;
        let (bordered, plain): (Vec<Term>, Vec<Term>) =
            terms.into_iter().partition(|(word, _)| has_border(word));
        let plain = Automaton::encode(&CountingFunction::new(alphabet, plain)?, encoding, limits)?;
        if bordered.is_empty() {
            return Ok(plain);
        }
        let mut states = Budget::new(limits, Limit::States, WHAT);
        let mut transitions = Budget::new(limits, Limit::Transitions, WHAT);
        for (word, _) in &bordered {
            states.spend(word.len())?;
            transitions.spend(word.len().saturating_mul(alphabet.rank()))?;
        }
        let counters = bordered
            .into_iter()
            .map(|term| counter(alphabet, term, limits));
        let counters = counters.collect::<Result<Vec<_>>>()?;
        if encoding == Encoding::Ambiguous {
            return side_by_side(&plain, &counters, limits);
        }
        let product = plain.product(&in_step(counters, limits)?, limits)?;
        Ok(product.shown_as(encoding))
    }
}

/// Whether a proper prefix of `word` is also its suffix, by Knuth, Morris and Pratt.
fn has_border(word: &[Letter]) -> bool {
    // The length of the longest border of each prefix, by its last position.
    let mut borders = vec![0; word.len()];
    for end in 1..word.len() {
        let mut length = borders[end - 1];
        while length > 0 && word[length] != word[end] {
            length = borders[length - 1];
        }
        borders[end] = length + usize::from(word[length] == word[end]);
    }
    borders.last().is_some_and(|&length| length > 0)
}

/// The deterministic min-plus automaton of one term. Its state is the length of the match so far.
fn counter(alphabet: &Alphabet, (word, coefficient): Term, limits: &Limits) -> Result<Automaton> {
    let length = word.len();
    let matcher = Matcher::new([(word, Number::ONE)].into_iter(), limits)?;
    let table = matcher.table(alphabet.rank(), limits)?;
    let mut builder = Automaton::builder(Semiring::MinPlus, alphabet);
    for (state, row) in table.chunks(alphabet.rank()).take(length).enumerate() {
        for (letter, &target) in alphabet.letters().zip(row) {
            if target as usize == length {
                builder.transition(state, letter, 0, coefficient.clone());
            } else {
                builder.transition(state, letter, target as usize, Number::ZERO);
            }
        }
        builder.final_weight(state, Number::ZERO);
    }
    builder.initial_weight(0, Number::ZERO).build(limits)
}

/// The ambiguous encoding `plain`, with the counters beside it. Each match of a counter starts a run
/// that ends in the looping final state of `plain`.
fn side_by_side(plain: &Automaton, counters: &[Automaton], limits: &Limits) -> Result<Automaton> {
    let Labels::Words { done: Some(done) } = plain.labels else {
        unreachable!("the ambiguous encoding names its last state");
    };
    let mut builder = Automaton::builder(Semiring::SumProduct, &plain.alphabet);
    (builder.initial, builder.finals) = (plain.initial.clone(), plain.finals.clone());
    builder.transitions = plain.transitions.clone();
    let mut first = plain.states();
    for counter in counters {
        builder.initial_weight(first, Number::ONE);
        for step in &counter.transitions {
            let source = first + step.source;
            builder.transition(source, step.letter, first + step.target, Number::ONE);
            if !step.weight.is_zero() {
                builder.transition(source, step.letter, done, step.weight.clone());
            }
        }
        first += counter.states();
    }
    let (_, trim) = builder.build(limits)?.pruned(limits)?.compacted(limits)?;
    Ok(trim)
}

/// The product of the counters, taken in pairs so that most factors are small.
fn in_step(mut counters: Vec<Automaton>, limits: &Limits) -> Result<Automaton> {
    let mut half = counters.len() / 2;
    while half > 0 {
        let partners = counters.split_off(counters.len() - half);
        for (counter, partner) in counters.iter_mut().zip(partners) {
            *counter = counter.product_under(&partner, Limit::Subsets, WHAT, limits)?;
        }
        half = counters.len() / 2;
    }
    Ok(counters.pop().expect("there is a word with a border"))
}
