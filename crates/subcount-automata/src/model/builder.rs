//! Puts an automaton together from its parts.

use subcount_core::error::invalid;
use subcount_core::limits::require;
use subcount_core::parallel::prelude::*;
use subcount_core::{Alphabet, Letter, Limit, Limits, Number, Result};
use subcount_linear::Sparse;

use crate::model::automaton::{Automaton, Labels, Notation, Transition};
use crate::model::empty::{self, Divergence, Empty, Parts};
use crate::model::semiring::Semiring;

impl Automaton {
    /// An automaton to which states and transitions are yet to be added.
    pub fn builder(semiring: Semiring, alphabet: &Alphabet) -> Builder {
        Builder {
            semiring,
            alphabet: alphabet.clone(),
            states: 0,
            initial: vec![],
            finals: vec![],
            transitions: vec![],
            empty: vec![],
        }
    }
}

/// Collects the parts of an [`Automaton`]. Weights that are given twice are added in the semiring.
///
/// ```
/// use subcount::{Alphabet, Automaton, Letter, Limits, Number, Semiring};
///
/// let alphabet: Alphabet = "a".parse()?;
/// let powers_of_two = Automaton::builder(Semiring::SumProduct, &alphabet)
///     .initial_weight(0, Number::ONE)
///     .transition(0, Letter::new(0), 0, 2.into())
///     .final_weight(0, Number::ONE)
///     .build(&Limits::default())?;
/// let word = alphabet.word("a^10")?;
/// assert_eq!(powers_of_two.value(&word, &Limits::default())?, Some(1024.into()));
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    pub(crate) semiring: Semiring,
    alphabet: Alphabet,
    pub(crate) states: usize,
    pub(crate) empty: Vec<Empty>,
    pub(crate) initial: Sparse<Number>,
    pub(crate) finals: Sparse<Number>,
    pub(crate) transitions: Vec<Transition>,
}

impl Builder {
    /// Makes sure of at least `count` states. Any state that is mentioned exists in any case.
    pub fn states(&mut self, count: usize) -> &mut Builder {
        self.states = self.states.max(count);
        self
    }

    /// Makes a state initial.
    pub fn initial_weight(&mut self, state: usize, weight: Number) -> &mut Builder {
        self.initial.push((state, weight));
        self.states(state.saturating_add(1))
    }

    /// Makes a state final.
    pub fn final_weight(&mut self, state: usize, weight: Number) -> &mut Builder {
        self.finals.push((state, weight));
        self.states(state.saturating_add(1))
    }

    /// Adds a transition.
    pub fn transition(
        &mut self,
        source: usize,
        letter: Letter,
        target: usize,
        weight: Number,
    ) -> &mut Builder {
        self.transitions.push(Transition {
            source,
            letter,
            target,
            weight,
        });
        self.states(source.max(target).saturating_add(1))
    }

    /// Adds a transition on the empty word. [`build`](Self::build) folds it into the other weights,
    /// and keeps the states.
    ///
    /// ```
    /// use subcount::{Automaton, Limits, Number, Semiring};
    ///
    /// // 1 + 1/2 + 1/4 + …
    /// let geometric = Automaton::builder(Semiring::SumProduct, &"a".parse()?)
    ///     .initial_weight(0, Number::ONE)
    ///     .empty_transition(0, 0, "1/2".parse()?)
    ///     .final_weight(0, Number::ONE)
    ///     .build(&Limits::default())?;
    /// assert_eq!(geometric.value(&[], &Limits::default())?, Some(2.into()));
    /// # Ok::<(), subcount::Error>(())
    /// ```
    pub fn empty_transition(
        &mut self,
        source: usize,
        target: usize,
        weight: Number,
    ) -> &mut Builder {
        self.empty.push(Empty {
            source,
            target,
            weight,
        });
        self.states(source.max(target).saturating_add(1))
    }

    /// The automaton. This empties the builder.
    ///
    /// # Errors
    /// If a letter is outside the alphabet, a cycle on the empty word has no finite sum, or the
    /// automaton is past a limit.
    pub fn build(&mut self, limits: &Limits) -> Result<Automaton> {
        self.build_or_diverge(limits)?
            .map_err(|divergence| invalid(divergence.cause(|state| state.to_string())))
    }

    /// As [`build`](Self::build), for a reader that knows the names and the place of a cycle.
    pub(crate) fn build_or_diverge(
        &mut self,
        limits: &Limits,
    ) -> Result<Result<Automaton, Divergence>> {
        let fresh = Automaton::builder(self.semiring, &self.alphabet);
        let mut parts = std::mem::replace(self, fresh);
        let transitions = parts.transitions.len() + parts.empty.len();
        require(limits, Limit::States, parts.states, "the automaton")?;
        require(limits, Limit::Transitions, transitions, "the automaton")?;
        if !parts.empty.is_empty() {
            let with_empty = Parts {
                semiring: parts.semiring,
                states: parts.states,
                empty: std::mem::take(&mut parts.empty),
                initial: &mut parts.initial,
                finals: &parts.finals,
                transitions: &mut parts.transitions,
            };
            if let Err(divergence) = empty::remove(with_empty, limits)? {
                return Ok(Err(divergence));
            }
        }
        parts.assembled(limits).map(Ok)
    }

    fn assembled(self, limits: &Limits) -> Result<Automaton> {
        let Builder {
            semiring,
            alphabet,
            states,
            initial,
            finals,
            transitions: mut given,
            ..
        } = self;
        if let Some(step) = given
            .iter()
            .find(|step| step.letter.index() >= alphabet.rank())
        {
            return Err(invalid(format!(
                "the alphabet {alphabet} has no letter at index {}",
                step.letter.index()
            )));
        }
        let key = |step: &Transition| (step.source, step.letter, step.target);
        given.par_sort_unstable_by_key(key);
        let mut transitions = Vec::with_capacity(given.len());
        let mut offsets = vec![0; states + 1];
        for parallel in given.chunk_by(|left, right| key(left) == key(right)) {
            if let Some(weight) =
                semiring.total(parallel.iter().map(|step| &step.weight), limits)?
            {
                offsets[parallel[0].source + 1] += 1;
                transitions.push(Transition {
                    weight,
                    ..parallel[0]
                });
            }
        }
        for state in 0..states {
            offsets[state + 1] += offsets[state];
        }
        let (initial, finals) = (
            semiring.merged(initial, limits)?,
            semiring.merged(finals, limits)?,
        );
        Ok(Automaton {
            semiring,
            alphabet,
            initial,
            finals,
            transitions,
            offsets,
            labels: Labels::Numbers,
            notation: Notation::Weighted,
            numeration: None,
        })
    }
}
