//! A counting function as a weighted automaton, in time linear in what is written.
//!
//! As a series, f = A*·P·A* with P = Σ αᵢwᵢ. So a looping start, the trie of P and a looping end
//! have one run for each occurrence. The Aho–Corasick automaton instead adds up the occurrences
//! along its only run.

use std::fmt;

use foldhash::HashMap;
use subcount_core::limits::require;
use subcount_core::matcher::Matcher;
use subcount_core::{CountingFunction, Letter, Limit, Limits, Number, Result, combine};

use crate::model::automaton::{Automaton, Labels, Notation};
use crate::model::semiring::Semiring;

/// The kinds of automaton that compute a counting function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// A linearly ambiguous automaton over (ℚ, +, ×).
    #[default]
    Ambiguous,
    /// A deterministic automaton over (ℚ, min, +).
    Deterministic,
    /// A copyless cost-register automaton with one register. It is the deterministic automaton in
    /// another notation.
    CostRegister,
}

impl Encoding {
    /// Every encoding.
    pub const ALL: &'static [Encoding] = &[
        Encoding::Ambiguous,
        Encoding::Deterministic,
        Encoding::CostRegister,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Encoding::Ambiguous => "ambiguous",
            Encoding::Deterministic => "deterministic",
            Encoding::CostRegister => "cra",
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl Automaton {
    /// An automaton that equals `function` on every word. It has at most two states more than the
    /// function has letters.
    ///
    /// # Errors
    /// If it is past a limit.
    pub fn encode(
        function: &CountingFunction,
        encoding: Encoding,
        limits: &Limits,
    ) -> Result<Automaton> {
        match encoding {
            Encoding::Ambiguous => ambiguous(function, limits),
            _ => Ok(deterministic(function, limits)?.shown_as(encoding)),
        }
    }

    /// This deterministic min-plus automaton, with a register if `encoding` has one.
    pub(super) fn shown_as(mut self, encoding: Encoding) -> Automaton {
        if encoding == Encoding::CostRegister {
            self.notation = Notation::OneRegister;
        }
        self
    }
}

fn ambiguous(function: &CountingFunction, limits: &Limits) -> Result<Automaton> {
    let alphabet = function.alphabet();
    let mut builder = Automaton::builder(Semiring::SumProduct, alphabet);
    let mut children: HashMap<(usize, Letter), usize> = HashMap::default();
    let mut last_letters: Vec<(usize, Letter, Number)> = Vec::new();
    for (word, coefficient) in combine(function.terms().collect(), limits)? {
        let Some((&last, before)) = word.split_last() else {
            // The empty word occurs before each letter, and once more at the end.
            last_letters.extend(
                alphabet
                    .letters()
                    .map(|letter| (0, letter, coefficient.clone())),
            );
            builder.final_weight(0, coefficient);
            continue;
        };
        let mut state = 0;
        for &letter in before {
            let fresh = children.len() + 1;
            require(limits, Limit::States, fresh, "the trie of the function")?;
            let child = *children.entry((state, letter)).or_insert(fresh);
            if child == fresh {
                builder.transition(state, letter, child, Number::ONE);
            }
            state = child;
        }
        last_letters.push((state, last, coefficient));
    }
    let done = children.len() + 1;
    for (state, letter, coefficient) in last_letters {
        builder.transition(state, letter, done, coefficient);
    }
    for letter in alphabet.letters() {
        builder
            .transition(0, letter, 0, Number::ONE)
            .transition(done, letter, done, Number::ONE);
    }
    let mut automaton = builder
        .initial_weight(0, Number::ONE)
        .final_weight(done, Number::ONE)
        .build(limits)?;
    automaton.labels = Labels::Words { done: Some(done) };
    Ok(automaton)
}

fn deterministic(function: &CountingFunction, limits: &Limits) -> Result<Automaton> {
    let alphabet = function.alphabet();
    let matcher = Matcher::new(
        combine(function.terms().collect(), limits)?.into_iter(),
        limits,
    )?;
    let mut builder = Automaton::builder(Semiring::MinPlus, alphabet);
    for (state, row) in matcher
        .table(alphabet.rank(), limits)?
        .chunks(alphabet.rank())
        .enumerate()
    {
        for (letter, &target) in alphabet.letters().zip(row) {
            builder.transition(
                state,
                letter,
                target as usize,
                matcher.weight(target).clone(),
            );
        }
        builder.final_weight(state, Number::ZERO);
    }
    let mut automaton = builder
        .initial_weight(0, matcher.weight(0).clone())
        .build(limits)?;
    automaton.labels = Labels::Words { done: None };
    Ok(automaton)
}
