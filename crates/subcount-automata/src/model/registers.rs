//! Cost-register automata with affine updates.
//!
//! Such an automaton is deterministic, and holds a number in each of k registers. A transition
//! replaces them all at once, each by an affine form in their old values. Over (min, +), that is the
//! least of some registers, each plus a number, and perhaps of a constant.

use std::sync::Arc;

use subcount_core::{Alphabet, Letter, Number};
use subcount_linear::Sparse;

use crate::model::semiring::Semiring;

/// The weight of each register in an affine form. Position k has the constant term, as if one more
/// register always held the semiring's unit.
pub(crate) type Affine = Sparse<Number>;

/// The registers that a transition changes, in order, each with its new value.
pub(crate) type Updates = Arc<[(usize, Affine)]>;

#[derive(Clone, Debug)]
pub(crate) struct RegisterTransition {
    pub(crate) source: usize,
    pub(crate) letter: Letter,
    pub(crate) target: usize,
    pub(crate) updates: Updates,
}

#[derive(Debug)]
pub(crate) struct RegisterAutomaton {
    pub(crate) semiring: Semiring,
    pub(crate) alphabet: Alphabet,
    pub(crate) registers: Arc<[String]>,
    pub(crate) states: Arc<[String]>,
    pub(crate) start: usize,
    /// The first values of the registers, without those that are the semiring's zero.
    pub(crate) initial: Sparse<Number>,
    /// Sorted by source and letter, with no such pair twice.
    pub(crate) transitions: Vec<RegisterTransition>,
    /// The output of each state, if it has one.
    pub(crate) outputs: Vec<Option<Affine>>,
}

/// The name of the only state, where nobody has named it.
pub(crate) const ONLY_STATE: &str = "q";

impl RegisterAutomaton {
    /// The position of the constant term in an [`Affine`].
    pub(crate) fn constant(&self) -> usize {
        self.registers.len()
    }

    pub(crate) fn leaving(&self, state: usize) -> &[RegisterTransition] {
        let from =
            &self.transitions[self.transitions.partition_point(|step| step.source < state)..];
        &from[..from.partition_point(|step| step.source == state)]
    }

    /// Whether no transition uses a register twice. A register that keeps its value is used once by
    /// that.
    pub(crate) fn is_copyless(&self) -> bool {
        self.transitions.iter().all(|step| {
            let mut uses = vec![1_usize; self.registers.len()];
            for (register, _) in step.updates.iter() {
                uses[*register] = 0;
            }
            for (used, _) in step.updates.iter().flat_map(|(_, form)| form) {
                if *used != self.constant() {
                    uses[*used] += 1;
                }
            }
            uses.iter().all(|&count| count <= 1)
        })
    }
}
