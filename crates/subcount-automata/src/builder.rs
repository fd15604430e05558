//! Puts an automaton together from its parts.

use rayon::slice::ParallelSliceMut;
use subcount_core::error::invalid;
use subcount_core::limits::require;
use subcount_core::{Alphabet, Letter, Limit, Limits, Number, Result};
use subcount_linear::Sparse;

use crate::automaton::{Automaton, Labels, Transition};
use crate::semiring::Semiring;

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
    semiring: Semiring,
    alphabet: Alphabet,
    states: usize,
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

    /// The automaton. This empties the builder.
    ///
    /// # Errors
    /// If a letter is outside the alphabet, or the automaton is past a limit.
    pub fn build(&mut self, limits: &Limits) -> Result<Automaton> {
        let empty = Automaton::builder(self.semiring, &self.alphabet);
        let Builder {
            semiring,
            alphabet,
            states,
            initial,
            finals,
            transitions: mut given,
        } = std::mem::replace(self, empty);
        require(limits, Limit::States, states, "the automaton")?;
        require(limits, Limit::Transitions, given.len(), "the automaton")?;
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
        let (labels, has_register) = (Labels::Numbers, false);
        Ok(Automaton {
            semiring,
            alphabet,
            initial,
            finals,
            transitions,
            offsets,
            labels,
            has_register,
        })
    }
}
