//! The one type of weighted automaton, and how to build it.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use rayon::slice::ParallelSliceMut;
use subcount_core::error::invalid;
use subcount_core::limits::require;
use subcount_core::number::Sum;
use subcount_core::{Alphabet, Letter, Limit, Limits, Number, Result};
use subcount_linear::Sparse;

/// How the weights along a run, and the runs on a word, make a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Semiring {
    /// (ℚ, +, ×): the sum over the runs of the product of their weights.
    SumProduct,
    /// (ℚ, min, +): the least sum of weights along a run. A word without a run has no value.
    MinPlus,
    /// 1 on the words that have a run, and 0 on the others.
    Boolean,
}

impl Semiring {
    /// Every semiring.
    pub const ALL: &'static [Semiring] =
        &[Semiring::SumProduct, Semiring::MinPlus, Semiring::Boolean];

    /// The name in files and reports.
    pub fn name(self) -> &'static str {
        match self {
            Semiring::SumProduct => "sum-product",
            Semiring::MinPlus => "min-plus",
            Semiring::Boolean => "boolean",
        }
    }

    /// The weight that changes nothing along a run, which files may leave out.
    pub(crate) fn unit(self) -> Number {
        if self == Semiring::MinPlus {
            Number::ZERO
        } else {
            Number::ONE
        }
    }

    pub(crate) fn times(self, left: &Number, right: &Number) -> Number {
        if self == Semiring::MinPlus {
            left + right
        } else {
            left * right
        }
    }

    /// The weights of parallel runs as one, or `None` if together they are as good as no run.
    pub(crate) fn total<'a>(
        self,
        mut weights: impl Iterator<Item = &'a Number>,
        limits: &Limits,
    ) -> Result<Option<Number>> {
        Ok(match self {
            Semiring::SumProduct => Some(Sum::of(weights, limits)?).filter(|sum| !sum.is_zero()),
            Semiring::MinPlus => weights.min().cloned(),
            Semiring::Boolean => weights
                .any(|weight| !weight.is_zero())
                .then_some(Number::ONE),
        })
    }

    /// Leaves one weight for each state.
    pub(crate) fn merged(
        self,
        mut entries: Sparse<Number>,
        limits: &Limits,
    ) -> Result<Sparse<Number>> {
        entries.sort_by_key(|entry| entry.0);
        let mut merged = Vec::with_capacity(entries.len());
        for equal in entries.chunk_by(|left, right| left.0 == right.0) {
            if let Some(total) = self.total(equal.iter().map(|(_, weight)| weight), limits)? {
                merged.push((equal[0].0, total));
            }
        }
        Ok(merged)
    }
}

impl fmt::Display for Semiring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

/// A weighted step from one state to another on a letter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The state that it leaves.
    pub source: usize,
    /// The letter that it reads.
    pub letter: Letter,
    /// The state that it enters.
    pub target: usize,
    /// The weight.
    pub weight: Number,
}

/// What the states are called in reports and pictures.
#[derive(Clone, Debug, Default)]
pub(crate) enum Labels {
    #[default]
    Numbers,
    /// The names that a file gave them.
    Names(Arc<[String]>),
    /// The shortest word that leads to each, except to the state that an occurrence ends in.
    Words { done: Option<usize> },
}

/// A finite automaton with exact rational weights, and no transitions on the empty word.
///
/// ```
/// use subcount::{Automaton, CountingFunction, Encoding, Limits};
///
/// let (f, limits): (CountingFunction, _) = ("2[ab] - [ba]".parse()?, Limits::default());
/// let automaton = Automaton::encode(&f, Encoding::Ambiguous, &limits)?;
/// assert_eq!(automaton.value(&f.alphabet().word("abab")?, &limits)?, Some(3.into()));
/// assert!(automaton.boundedness(&limits)?.answer.pump().is_some());
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) semiring: Semiring,
    pub(crate) alphabet: Alphabet,
    pub(crate) initial: Sparse<Number>,
    pub(crate) finals: Sparse<Number>,
    /// Sorted by source, letter and target, with no two alike. Those of a state begin at its
    /// offset.
    pub(crate) transitions: Vec<Transition>,
    offsets: Vec<u32>,
    pub(crate) labels: Labels,
    /// Whether this deterministic min-plus automaton is shown as a cost-register automaton.
    pub(crate) has_register: bool,
}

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

    /// The semiring.
    pub fn semiring(&self) -> Semiring {
        self.semiring
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states, which are numbered from 0.
    pub fn states(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The name of a state in the file that it came from, or else its number.
    pub fn state_name(&self, state: usize) -> Cow<'_, str> {
        match &self.labels {
            Labels::Names(names) if state < names.len() => Cow::Borrowed(&names[state]),
            _ => Cow::Owned(state.to_string()),
        }
    }

    /// The initial states, with their weights.
    pub fn initial_weights(&self) -> impl ExactSizeIterator<Item = (usize, &Number)> {
        self.initial.iter().map(|(state, weight)| (*state, weight))
    }

    /// The final states, with their weights.
    pub fn final_weights(&self) -> impl ExactSizeIterator<Item = (usize, &Number)> {
        self.finals.iter().map(|(state, weight)| (*state, weight))
    }

    /// The transitions, by source, letter and target.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = &Transition> {
        self.transitions.iter()
    }

    /// Whether there is at most one initial state, and at most one transition from each state on
    /// each letter.
    pub fn is_deterministic(&self) -> bool {
        let is_choice = |pair: &[Transition]| {
            (pair[0].source, pair[0].letter) == (pair[1].source, pair[1].letter)
        };
        self.initial.len() <= 1 && !self.transitions.windows(2).any(is_choice)
    }

    #[inline]
    pub(crate) fn leaving(&self, state: usize) -> &[Transition] {
        &self.transitions[self.offsets[state] as usize..self.offsets[state + 1] as usize]
    }

    #[inline]
    pub(crate) fn steps(&self, state: usize, letter: Letter) -> &[Transition] {
        let leaving = self.leaving(state);
        let from = &leaving[leaving.partition_point(|step| step.letter < letter)..];
        &from[..from.partition_point(|step| step.letter == letter)]
    }

    #[inline]
    pub(crate) fn final_weight(&self, state: usize) -> Option<&Number> {
        self.finals
            .binary_search_by_key(&state, |entry| entry.0)
            .ok()
            .map(|index| &self.finals[index].1)
    }

    /// Every weight, the initial and final ones too.
    pub(crate) fn weights(&self) -> impl Iterator<Item = &Number> + Clone {
        let ends = self
            .initial
            .iter()
            .chain(&self.finals)
            .map(|(_, weight)| weight);
        ends.chain(self.transitions.iter().map(|step| &step.weight))
    }

    /// The same automaton with every arrow turned round.
    pub(crate) fn reversed(&self, limits: &Limits) -> Result<Automaton> {
        let mut builder = Automaton::builder(self.semiring, &self.alphabet);
        (builder.initial, builder.finals) = (self.finals.clone(), self.initial.clone());
        for step in &self.transitions {
            builder.transition(step.target, step.letter, step.source, step.weight.clone());
        }
        builder.states(self.states()).build(limits)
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
