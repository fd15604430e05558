//! Smaller automata whose answer is still known.
//!
//! A candidate has fewer states, fewer transitions or plainer weights. It counts only if it is in the
//! class of the case, and the verifier accepts a certificate of its answer. A cost-register automaton is
//! edited in its weighted form, where a state of the control is a block of states.

use std::ops::Range;

use subcount_automata::{Automaton, json_members};
use subcount_core::number::{bits, from_integer, to_parts};
use subcount_core::{Limits, Number};

use super::AutomatonCase;
use super::draft::Draft;

/// Edits are listed first and made one at a time, so that a large case is not copied for each.
#[derive(Clone)]
enum Edit {
    DropStates(Range<usize>),
    /// The second state takes over all that the first has.
    Merge(usize, usize),
    DropRegister(usize),
    DropSteps(Range<usize>),
    DropInitial(usize),
    DropFinal(usize),
    /// Sets the weight at a position of [`Draft::weights`].
    Weigh(usize, Number),
}

pub(crate) fn smaller(
    case: &AutomatonCase,
    limits: &Limits,
) -> impl Iterator<Item = AutomatonCase> + use<> {
    let (case, limits) = (case.clone(), limits.clone());
    let (semiring, mut draft) = (case.automaton.semiring(), Draft::of(&case.automaton));
    draft.registers = case
        .automaton
        .registers()
        .filter(|_| case.class.is_copyless);
    let unit = Number::from(i32::from(!semiring.is_tropical()));
    edits(&mut draft, &unit)
        .into_iter()
        .filter_map(move |edit| {
            let automaton = edited(draft.clone(), edit)
                .build(semiring, case.automaton.alphabet(), &limits)
                .ok()
                .filter(|automaton| case.class.has(automaton) && is_smaller(automaton, &case))?;
            AutomatonCase::certified(automaton, case.family, case.class, &limits)
                .ok()
                .flatten()
        })
}

/// An edit of the weighted form may be lost on the way back to registers, such as that of a constant's own
/// weight.
fn is_smaller(candidate: &Automaton, case: &AutomatonCase) -> bool {
    !case.class.is_copyless || json_members(candidate) != json_members(&case.automaton)
}

/// Halves, then quarters, and so on down to single items.
fn pieces(count: usize) -> impl Iterator<Item = Range<usize>> {
    let lengths = std::iter::successors(Some(count.div_ceil(2).max(1)), |&length| {
        (length > 1).then_some(length / 2)
    });
    lengths.flat_map(move |length| {
        (0..count)
            .step_by(length)
            .map(move |start| start..count.min(start + length))
    })
}

fn edits(draft: &mut Draft, unit: &Number) -> Vec<Edit> {
    let mut edits = Vec::new();
    let width = draft.width();
    if draft.states > width {
        let block =
            |states: Range<usize>| Edit::DropStates(states.start * width..states.end * width);
        edits.extend(pieces(draft.states / width).map(block));
    }
    if width > 2 {
        edits.extend((0..width - 1).map(Edit::DropRegister));
    }
    edits.extend(pieces(draft.steps.len()).map(Edit::DropSteps));
    for step in draft
        .steps
        .iter()
        .filter(|step| step.source % width == width - 1)
    {
        if step.source != step.target && step.target % width == width - 1 {
            edits.push(Edit::Merge(step.target / width, step.source / width));
        }
    }
    edits.extend((0..draft.initial.len()).map(Edit::DropInitial));
    edits.extend((0..draft.finals.len()).map(Edit::DropFinal));
    let size = |weight: &Number| {
        (
            weight != unit,
            !weight.is_integer(),
            bits(weight),
            weight.is_negative(),
        )
    };
    for (position, weight) in draft.weights().enumerate() {
        let (numerator, denominator) = to_parts(weight);
        let [whole, half] = [1, 2].map(|parts| from_integer(&numerator / (&denominator * parts)));
        let one_half = Number::from_ratio(1, 2).expect("2 is not 0");
        for plainer in [
            unit.clone(),
            Number::ONE,
            -Number::ONE,
            half,
            whole,
            weight.abs(),
            one_half,
        ] {
            if size(&plainer) < size(weight) {
                edits.push(Edit::Weigh(position, plainer));
            }
        }
    }
    edits
}

fn edited(mut draft: Draft, edit: Edit) -> Draft {
    match edit {
        Edit::DropStates(states) => drop_states(&mut draft, states),
        Edit::Merge(dropped, kept) => {
            let width = draft.width();
            if draft.registers.is_some() {
                // The control is deterministic, so the state that stays keeps only its own updates.
                draft.steps.retain(|step| step.source / width != dropped);
                draft.finals.retain(|(state, _)| state / width != dropped);
            }
            draft.rename_states(|state| {
                if state / width == dropped {
                    kept * width + state % width
                } else {
                    state
                }
            });
            drop_states(&mut draft, dropped * width..(dropped + 1) * width);
        }
        Edit::DropRegister(register) => {
            let width = draft.width();
            for state in (register..draft.states).step_by(width).rev() {
                drop_states(&mut draft, state..state + 1);
            }
            draft.registers = Some(width - 2);
        }
        Edit::DropSteps(steps) => drop(draft.steps.drain(steps)),
        Edit::DropInitial(position) => drop(draft.initial.remove(position)),
        Edit::DropFinal(position) => drop(draft.finals.remove(position)),
        Edit::Weigh(position, weight) => {
            *draft.weights().nth(position).expect("it was listed") = weight
        }
    }
    draft
}

fn drop_states(draft: &mut Draft, states: Range<usize>) {
    draft.initial.retain(|(state, _)| !states.contains(state));
    draft.finals.retain(|(state, _)| !states.contains(state));
    draft
        .steps
        .retain(|step| !states.contains(&step.source) && !states.contains(&step.target));
    draft.rename_states(|state| {
        if state < states.start {
            state
        } else {
            state - states.len()
        }
    });
    draft.states -= states.len();
}
