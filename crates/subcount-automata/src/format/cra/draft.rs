//! Gathers a cost-register automaton from either format, and checks what both require.

use std::collections::BTreeMap;

use foldhash::HashMap;
use subcount_core::limits::require;
use subcount_core::read::Fault;
use subcount_core::{Alphabet, Letter, Limit, Limits, Number, brief};
use subcount_linear::Sparse;

use super::scan::take_name;
use crate::format::infinity::is_infinity;
use crate::model::automaton::Automaton;
use crate::model::registers::{Affine, RegisterAutomaton, RegisterTransition, Updates};
use crate::model::semiring::Semiring;

pub(super) fn semiring(name: &str, at: &str) -> Result<Semiring, Fault> {
    let known = [Semiring::SumProduct, Semiring::MinPlus, Semiring::MaxPlus];
    known
        .into_iter()
        .find(|semiring| semiring.name() == name)
        .ok_or_else(|| {
            Fault::new(
                at,
                "the semiring of a register automaton is sum-product, min-plus or max-plus",
            )
        })
}

/// The names of the registers.
#[derive(Default)]
pub(super) struct Registers {
    in_order: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Registers {
    pub(super) fn declare(&mut self, name: &str, at: &str) -> Result<(), Fault> {
        let is_name = take_name(&mut &*name) == Some(name);
        if !is_name || is_infinity(name) {
            let cause = format!(
                "`{}` cannot name a register, as x, y_2 or best can",
                brief(name)
            );
            return Err(Fault::new(at, cause));
        }
        if self
            .numbers
            .insert(name.to_owned(), self.in_order.len())
            .is_some()
        {
            return Err(Fault::new(
                at,
                format!("the register `{}` is listed twice", brief(name)),
            ));
        }
        self.in_order.push(name.to_owned());
        Ok(())
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    pub(super) fn number(&self, name: &str, at: &str) -> Result<usize, Fault> {
        self.numbers.get(name).copied().ok_or_else(|| {
            let cause = if self.in_order.is_empty() {
                "is no number; a line such as `registers: x = 0` lists the registers, each with a \
                 number as its first value"
            } else {
                "is not among the registers"
            };
            Fault::new(at, format!("`{}` {cause}", brief(name)))
        })
    }

    /// The position of the constant term in an affine form.
    pub(super) fn constant(&self) -> usize {
        self.in_order.len()
    }

    /// Puts updates in order. Each has its place, for the fault if its register is set twice.
    pub(super) fn updates(&self, mut given: Vec<(usize, Affine, &str)>) -> Result<Updates, Fault> {
        given.sort_by_key(|(register, ..)| *register);
        if let Some([_, (register, _, at)]) = given.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let name = brief(&self.in_order[*register]);
            let cause =
                format!("`{name}` is set twice; the updates of a transition happen at once");
            return Err(Fault::new(at, cause));
        }
        Ok(given
            .into_iter()
            .map(|(register, form, _)| (register, form))
            .collect())
    }
}

/// The transitions and the outputs so far.
pub(super) struct Draft<'a> {
    pub(super) semiring: Semiring,
    pub(super) alphabet: Alphabet,
    pub(super) states: Vec<String>,
    transitions: BTreeMap<(usize, Letter), (usize, Updates)>,
    outputs: Vec<Option<Affine>>,
    limits: &'a Limits,
}

impl<'a> Draft<'a> {
    pub(super) fn new(
        semiring: Semiring,
        alphabet: Alphabet,
        states: Vec<String>,
        limits: &'a Limits,
    ) -> Draft<'a> {
        Draft {
            semiring,
            alphabet,
            outputs: vec![None; states.len()],
            states,
            transitions: BTreeMap::new(),
            limits,
        }
    }

    pub(super) fn transition(
        &mut self,
        (source, target): (usize, usize),
        letter: Letter,
        updates: Updates,
        at: &str,
    ) -> Result<(), Fault> {
        if self
            .transitions
            .insert((source, letter), (target, updates))
            .is_some()
        {
            return Err(Fault::new(
                at,
                format!(
                    "this is a second transition on `{}` from one state, and a register automaton is \
                 deterministic",
                    brief(self.alphabet.name(letter))
                ),
            ));
        }
        require(
            self.limits,
            Limit::Transitions,
            self.transitions.len(),
            "the automaton",
        )
        .map_err(|error| Fault::from_error(at, error))
    }

    pub(super) fn output(&mut self, state: usize, form: Affine, at: &str) -> Result<(), Fault> {
        match self.outputs[state].replace(form) {
            Some(_) => Err(Fault::new(at, "this is a second output of one state")),
            None => Ok(()),
        }
    }

    pub(super) fn finish(
        self,
        registers: Registers,
        start: usize,
        initial: Sparse<Number>,
    ) -> subcount_core::Result<Automaton> {
        let mut transitions = Vec::with_capacity(self.transitions.len());
        for ((source, letter), (target, updates)) in self.transitions {
            transitions.push(RegisterTransition {
                source,
                letter,
                target,
                updates,
            });
        }
        let automaton = RegisterAutomaton {
            semiring: self.semiring,
            alphabet: self.alphabet,
            registers: registers.in_order.into(),
            states: self.states.into(),
            start,
            initial: self.semiring.merged(initial, self.limits)?,
            transitions,
            outputs: self.outputs,
        };
        automaton.into_weighted(self.limits)
    }
}

/// Refuses a name of a state that a report or a picture could not show.
pub(super) fn require_state_name(name: &str, at: &str) -> Result<(), Fault> {
    if name.is_empty() || name.contains(char::is_control) {
        return Err(Fault::new(
            at,
            "the name of a state is not empty, and has no control character",
        ));
    }
    Ok(())
}
