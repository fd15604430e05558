//! From registers to weights, and back.
//!
//! With k registers, the weighted automaton has the state q·(k + 1) + r for the register r in the
//! state q, and r = k for the constant. After a word that leads to q, the total weight of the runs
//! to that state is the value of the register. So `y := x/2 + 1` on p –a→ q gives
//! (p, x) –a, 1/2→ (q, y) and (p, k) –a, 1→ (q, y).

use std::sync::Arc;

use subcount_core::limits::{Budget, require};
use subcount_core::{Limit, Limits, Number, Result};

use crate::model::automaton::{Automaton, Labels, Notation};
use crate::model::registers::{Affine, ONLY_STATE, RegisterAutomaton, RegisterTransition};
use crate::model::semiring::Semiring;

impl RegisterAutomaton {
    /// The weighted automaton, which keeps this one for its notation.
    pub(crate) fn into_weighted(self, limits: &Limits) -> Result<Automaton> {
        self.require_room(limits)?;
        let width = self.constant() + 1;
        let pair = |state: usize, register: usize| state * width + register;
        let unit = self.semiring.unit();
        let mut builder = Automaton::builder(self.semiring, &self.alphabet);
        builder.initial_weight(pair(self.start, self.constant()), unit.clone());
        for (register, value) in &self.initial {
            builder.initial_weight(pair(self.start, *register), value.clone());
        }
        for step in &self.transitions {
            let mut updates = step.updates.iter().peekable();
            for register in 0..width {
                let kept = [(register, unit.clone())];
                let update = updates.next_if(|(changed, _)| *changed == register);
                let target = pair(step.target, register);
                for (used, weight) in update.map_or(&kept[..], |(_, form)| form) {
                    builder.transition(
                        pair(step.source, *used),
                        step.letter,
                        target,
                        weight.clone(),
                    );
                }
            }
        }
        for (state, output) in self.outputs.iter().enumerate() {
            for (used, weight) in output.iter().flatten() {
                builder.final_weight(pair(state, *used), weight.clone());
            }
        }
        let mut automaton = builder.states(self.states.len() * width).build(limits)?;
        let source = Arc::new(self);
        automaton.labels = Labels::Registers(source.clone());
        automaton.notation = Notation::Registers(source);
        Ok(automaton)
    }

    fn require_room(&self, limits: &Limits) -> Result<()> {
        const WHAT: &str = "the weighted form of the register automaton";
        let width = self.constant() + 1;
        require(
            limits,
            Limit::States,
            self.states.len().saturating_mul(width),
            WHAT,
        )?;
        let mut transitions = Budget::new(limits, Limit::Transitions, WHAT);
        for step in &self.transitions {
            let further_terms = step
                .updates
                .iter()
                .map(|(_, form)| form.len().saturating_sub(1));
            transitions.spend(width + further_terms.sum::<usize>())?;
        }
        Ok(())
    }
}

/// The automaton with so many `registers` whose weighted form is `form`, for a fuzzer that edits that form.
/// Weights that fit no such automaton are left out. Returns `None` if no constant is initial.
pub fn from_weighted_form(
    form: &Automaton,
    registers: usize,
    limits: &Limits,
) -> Result<Option<Automaton>> {
    let (width, unit) = (registers + 1, form.semiring.unit());
    let is_constant = |state: usize| state % width == registers;
    let Some(start) = form
        .initial
        .iter()
        .find(|entry| is_constant(entry.0))
        .map(|entry| entry.0 / width)
    else {
        return Ok(None);
    };
    let at = |weights: &[(usize, Number)], state: usize| -> Affine {
        let from = &weights[weights.partition_point(|entry| entry.0 / width < state)..];
        from.iter()
            .take_while(|entry| entry.0 / width == state)
            .map(|(pair, weight)| (pair % width, weight.clone()))
            .collect()
    };
    let mut transitions: Vec<RegisterTransition> = Vec::new();
    for control in form
        .transitions()
        .filter(|step| is_constant(step.source) && is_constant(step.target))
    {
        let (source, target) = (control.source / width, control.target / width);
        let mut forms = vec![Affine::new(); registers];
        for used in 0..width {
            for step in form.steps(source * width + used, control.letter) {
                if step.target / width == target && !is_constant(step.target) {
                    forms[step.target % width].push((used, step.weight.clone()));
                }
            }
        }
        let is_change =
            |(register, form): &(usize, Affine)| form[..] != [(*register, unit.clone())];
        let updates = forms.into_iter().enumerate().filter(is_change).collect();
        transitions.push(RegisterTransition {
            source,
            letter: control.letter,
            target,
            updates,
        });
    }
    transitions.dedup_by_key(|step| (step.source, step.letter));
    let states = form.states() / width;
    let mut initial = at(&form.initial, start);
    initial.retain(|entry| entry.0 != registers);
    let automaton = RegisterAutomaton {
        semiring: form.semiring,
        alphabet: form.alphabet.clone(),
        registers: (0..registers)
            .map(|register| format!("x{register}"))
            .collect(),
        states: (0..states).map(|state| format!("q{state}")).collect(),
        start,
        initial,
        transitions,
        outputs: (0..states)
            .map(|state| Some(at(&form.finals, state)))
            .collect(),
    };
    automaton.into_weighted(limits).map(Some)
}

impl Automaton {
    /// A cost-register automaton with the same values: its own, if it has one. A deterministic
    /// automaton needs one register. Any other becomes one state, with a register for each of its
    /// states.
    pub(crate) fn with_registers(&self, limits: &Limits) -> Result<Arc<RegisterAutomaton>> {
        if let Notation::Registers(source) = &self.notation {
            return Ok(source.clone());
        }
        let converted = if self.semiring == Semiring::Boolean {
            self.as_series(limits)?.with_own_registers(limits)?
        } else {
            self.with_own_registers(limits)?
        };
        Ok(Arc::new(converted))
    }

    fn with_own_registers(&self, limits: &Limits) -> Result<RegisterAutomaton> {
        if self.initial.len() == 1 && self.is_deterministic() {
            Ok(self.with_one_register())
        } else {
            self.with_one_state(limits)
        }
    }

    fn with_one_register(&self) -> RegisterAutomaton {
        let mut transitions = Vec::new();
        for step in &self.transitions {
            let is_kept = step.weight == self.semiring.unit();
            let update = (!is_kept).then(|| (0, vec![(0, step.weight.clone())]));
            transitions.push(RegisterTransition {
                source: step.source,
                letter: step.letter,
                target: step.target,
                updates: update.into_iter().collect(),
            });
        }
        let output = |state: usize| Some(vec![(0, self.final_weight(state)?.clone())]);
        let (start, first_value) = self.initial[0].clone();
        RegisterAutomaton {
            semiring: self.semiring,
            alphabet: self.alphabet.clone(),
            registers: Arc::new(["x".to_owned()]),
            states: (0..self.states())
                .map(|state| format!("q{state}"))
                .collect(),
            start,
            initial: vec![(0, first_value)],
            transitions,
            outputs: (0..self.states()).map(output).collect(),
        }
    }

    fn with_one_state(&self, limits: &Limits) -> Result<RegisterAutomaton> {
        let rank = self.alphabet.rank();
        let all_updates = self.states().saturating_mul(rank);
        require(
            limits,
            Limit::Transitions,
            all_updates,
            "the updates of the registers",
        )?;
        let mut columns: Vec<Vec<Affine>> = vec![vec![Vec::new(); self.states()]; rank];
        for step in &self.transitions {
            columns[step.letter.index()][step.target].push((step.source, step.weight.clone()));
        }
        let is_change =
            |(register, form): &(usize, Affine)| form[..] != [(*register, self.semiring.unit())];
        let mut transitions = Vec::new();
        for (letter, forms) in self.alphabet.letters().zip(columns) {
            transitions.push(RegisterTransition {
                source: 0,
                letter,
                target: 0,
                updates: forms.into_iter().enumerate().filter(is_change).collect(),
            });
        }
        Ok(RegisterAutomaton {
            semiring: self.semiring,
            alphabet: self.alphabet.clone(),
            registers: (0..self.states())
                .map(|state| format!("x{state}"))
                .collect(),
            states: Arc::new([ONLY_STATE.to_owned()]),
            start: 0,
            initial: self.initial.clone(),
            transitions,
            outputs: vec![Some(self.finals.clone())],
        })
    }
}
