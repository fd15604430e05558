//! The one type of weighted automaton.

use std::borrow::Cow;
use std::sync::Arc;

use subcount_core::{Alphabet, Letter, Limits, Number, Result};
use subcount_linear::Sparse;

use crate::model::numeration::Numeration;
use crate::model::registers::RegisterAutomaton;
use crate::model::semiring::Semiring;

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
    /// A state of a cost-register automaton, and one of its registers or else its constant.
    Registers(Arc<RegisterAutomaton>),
}

/// How files and pictures show an automaton.
#[derive(Clone, Debug, Default)]
pub(crate) enum Notation {
    #[default]
    Weighted,
    /// It is deterministic and min-plus, and one register adds up its weights. This is version 1 of
    /// `subcount-cra`.
    OneRegister,
    /// As the cost-register automaton whose weighted form it is.
    Registers(Arc<RegisterAutomaton>),
}

/// A finite automaton with exact rational weights. It has no transitions on the empty word: the
/// readers and the builder remove them.
///
/// A cost-register automaton is held as the weighted automaton with a state for each pair of a
/// state and a register, and for each state one more for the constants. It keeps its
/// [`registers`](Self::registers) in the formats that have them.
///
/// ```
/// use subcount::{Automaton, CountingFunction, Encoding, Limits};
///
/// let (f, limits): (CountingFunction, _) = ("2[ab] - [ba]".parse()?, Limits::default());
/// let automaton = Automaton::encode(&f, Encoding::Ambiguous, &limits)?;
/// assert_eq!(automaton.value(&f.alphabet().word("abab")?, &limits)?, Some(3.into()));
/// assert!(automaton.ruling(&limits)?.pump.is_some());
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
    pub(crate) offsets: Vec<u32>,
    pub(crate) labels: Labels,
    pub(crate) notation: Notation,
    /// The number system that its file named.
    pub(crate) numeration: Option<Arc<Numeration>>,
}

impl Automaton {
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
            Labels::Registers(source) if state < self.states() => {
                let width = source.constant() + 1;
                let register = source.registers.get(state % width);
                let register = register.map_or("(constant)", String::as_str);
                match &source.states[..] {
                    [_] => Cow::Borrowed(register),
                    names => Cow::Owned(format!("{}.{register}", names[state / width])),
                }
            }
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

    /// The number of its registers, if it is a cost-register automaton.
    pub fn registers(&self) -> Option<usize> {
        match &self.notation {
            Notation::Weighted => None,
            Notation::OneRegister => Some(1),
            Notation::Registers(source) => Some(source.registers.len()),
        }
    }

    /// Whether no transition uses a register twice, if it is a cost-register automaton.
    pub fn is_copyless(&self) -> Option<bool> {
        match &self.notation {
            Notation::Weighted => None,
            Notation::OneRegister => Some(true),
            Notation::Registers(source) => Some(source.is_copyless()),
        }
    }

    /// The same states and transitions, which every format then writes without registers.
    #[must_use]
    pub fn weighted(&self) -> Automaton {
        Automaton {
            notation: Notation::Weighted,
            ..self.clone()
        }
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

    /// The same weights, to be changed.
    pub(crate) fn weights_mut(&mut self) -> impl Iterator<Item = &mut Number> {
        let ends = self.initial.iter_mut().chain(&mut self.finals);
        let steps = self.transitions.iter_mut().map(|step| &mut step.weight);
        ends.map(|(_, weight)| weight).chain(steps)
    }

    /// The min-plus automaton whose values are the negatives of this max-plus one's.
    pub(crate) fn negated(mut self) -> Automaton {
        (self.semiring, self.notation) = (Semiring::MinPlus, Notation::Weighted);
        for weight in self.weights_mut() {
            *weight = -&*weight;
        }
        self
    }

    /// The same states with each weight of a transition replaced, or left out for `None`. No new
    /// weight may be the semiring's zero.
    pub(crate) fn reweighted(
        &self,
        mut weight: impl FnMut(&Transition) -> Option<Number>,
    ) -> Automaton {
        let (mut transitions, mut offsets) = (Vec::new(), vec![0]);
        for state in 0..self.states() {
            for step in self.leaving(state) {
                transitions.extend(weight(step).map(|weight| Transition { weight, ..*step }));
            }
            offsets.push(transitions.len() as u32);
        }
        Automaton {
            semiring: self.semiring,
            alphabet: self.alphabet.clone(),
            initial: self.initial.clone(),
            finals: self.finals.clone(),
            transitions,
            offsets,
            labels: Labels::Numbers,
            notation: Notation::Weighted,
            numeration: None,
        }
    }

    /// The automaton with every arrow turned round. Its value on a word is this one's on the word
    /// read backwards.
    ///
    /// # Errors
    /// If this automaton is past a limit.
    pub fn reversed(&self, limits: &Limits) -> Result<Automaton> {
        let mut builder = Automaton::builder(self.semiring, &self.alphabet);
        (builder.initial, builder.finals) = (self.finals.clone(), self.initial.clone());
        for step in &self.transitions {
            builder.transition(step.target, step.letter, step.source, step.weight.clone());
        }
        builder.states(self.states()).build(limits)
    }
}
