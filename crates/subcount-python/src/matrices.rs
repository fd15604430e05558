//! An automaton as the entries of its vectors and matrices. `_matrices.py` and
//! `_transitions.py` lay those out.

use pyo3::prelude::*;
use subcount::request::{Choice, Coefficient, Numbers, require_matrices};
use subcount::{Alphabet, Letter, Semiring};

use crate::automaton::Automaton;
use crate::job;
use crate::limits::GivenLimits;
use crate::values::{coefficient, fraction};

/// Each state with its weight.
type Vector<'py> = Vec<(usize, Bound<'py, PyAny>)>;

/// The source, the letter's position or `None` for the empty word, the target and the weight of each
/// transition.
type Transitions<'py> = Vec<(usize, Option<u32>, usize, Bound<'py, PyAny>)>;

/// The initial weights, the transitions and the final weights.
type Entries<'py> = (Vector<'py>, Transitions<'py>, Vector<'py>);

enum Place {
    Initial(usize),
    Transition(usize, Option<Letter>, usize),
    Final(usize),
}

#[pyfunction]
pub(crate) fn from_entries(
    py: Python<'_>,
    semiring: String,
    letters: Vec<String>,
    states: usize,
    entries: Entries<'_>,
    limits: GivenLimits,
) -> PyResult<Automaton> {
    let (initial, transitions, finals) = entries;
    let mut weights: Vec<(Place, Coefficient)> = Vec::new();
    for (state, weight) in initial {
        weights.push((Place::Initial(state), coefficient(&weight)?));
    }
    for (source, letter, target, weight) in transitions {
        let place = Place::Transition(source, letter.map(Letter::new), target);
        weights.push((place, coefficient(&weight)?));
    }
    for (state, weight) in finals {
        weights.push((Place::Final(state), coefficient(&weight)?));
    }
    job::run(py, limits.0, move |job| {
        let semiring = Semiring::named(&semiring)?;
        let mut builder = subcount::Automaton::builder(semiring, &Alphabet::new(letters)?);
        builder.states(states);
        let limits = job.limits.clone();
        let mut numbers = Numbers::new(&limits);
        for (place, weight) in weights {
            let weight = weight.read(&mut numbers, "the weight")?;
            match place {
                Place::Initial(state) => builder.initial_weight(state, weight),
                Place::Transition(source, Some(letter), target) => {
                    builder.transition(source, letter, target, weight)
                }
                Place::Transition(source, None, target) => {
                    builder.empty_transition(source, target, weight)
                }
                Place::Final(state) => builder.final_weight(state, weight),
            };
        }
        job.note(numbers.note().map(str::to_owned).as_slice())?;
        Ok(Automaton::found(builder.build(&limits)?, &job.notes))
    })
}

#[pyfunction]
pub(crate) fn to_entries<'py>(
    py: Python<'py>,
    automaton: &Automaton,
    limits: GivenLimits,
) -> PyResult<Entries<'py>> {
    automaton.run(py, limits.0, |automaton, job| {
        require_matrices(automaton, &job.limits)
    })?;
    let automaton = &automaton.automaton;
    let (mut initial, mut transitions, mut finals) = Entries::default();
    for (state, weight) in automaton.initial_weights() {
        initial.push((state, fraction(py, weight)?));
    }
    for step in automaton.transitions() {
        let (letter, weight) = (step.letter.index() as u32, fraction(py, &step.weight)?);
        transitions.push((step.source, Some(letter), step.target, weight));
    }
    for (state, weight) in automaton.final_weights() {
        finals.push((state, fraction(py, weight)?));
    }
    Ok((initial, transitions, finals))
}
