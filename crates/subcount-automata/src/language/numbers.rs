//! Notes on answers that rest on words which stand for no number.
//!
//! Under Walnut's `msd_fib` a word with 11 stands for none, so Walnut never looks at the output
//! there. Here every word counts, so two automata may differ though they are the same sequence.

use std::collections::BTreeSet;

use subcount_core::{Alphabet, Letter, Limits, Result, brief};

use crate::model::automaton::Automaton;

/// The note on a value of `automaton` on `word`, if that is sure to stand for no number.
pub fn note_on_value(
    automaton: &Automaton,
    alphabet: &Alphabet,
    word: &[Letter],
) -> Option<String> {
    let numeration = automaton.numeration.as_ref()?;
    let digits: String = word.iter().map(|&letter| alphabet.name(letter)).collect();
    let marked = format!("^{digits}$");
    let is_no_number = numeration
        .forbidden?
        .iter()
        .any(|factor| marked.contains(factor));
    is_no_number.then(|| numeration.note(&format!("the word {} stands", brief(&digits))))
}

/// The note on a `word` that tells `automaton` from another, unless it is sure to be a number.
pub fn note_on_difference(
    automaton: &Automaton,
    alphabet: &Alphabet,
    word: &[Letter],
) -> Option<String> {
    let numeration = automaton.numeration.as_ref()?;
    match numeration.forbidden {
        Some(_) => note_on_value(automaton, alphabet, word),
        None => Some(numeration.note("the word on which they differ may stand")),
    }
}

/// The note on an answer about all words, if `automaton` has a run on one that is no number.
pub fn note_on_runs(automaton: &Automaton, limits: &Limits) -> Result<Option<String>> {
    let Some(numeration) = automaton
        .numeration
        .as_ref()
        .filter(|numeration| !numeration.is_complete())
    else {
        return Ok(None);
    };
    let Some(forbidden) = numeration.forbidden else {
        return Ok(Some(numeration.note("some words may stand")));
    };
    let useful = automaton.pruned(limits)?;
    let has_any = forbidden.iter().any(|factor| has_path(&useful, factor));
    Ok(has_any.then(|| numeration.note("the automaton has runs on words that stand")))
}

/// The note on the answer that `automaton` computes no counting function. It may still compute one
/// on the words that are numbers.
pub fn note_on_no_function(automaton: &Automaton) -> Option<String> {
    let numeration = automaton
        .numeration
        .as_ref()
        .filter(|numeration| !numeration.is_complete())?;
    Some(numeration.note("the answer may rest on words that stand"))
}

/// Whether some path of `automaton` spells `factor`.
fn has_path(automaton: &Automaton, factor: &str) -> bool {
    let mut states: BTreeSet<usize> = (0..automaton.states()).collect();
    for mark in factor.chars() {
        states = match mark {
            '^' => automaton
                .initial_weights()
                .map(|(state, _)| state)
                .collect(),
            '$' => states
                .into_iter()
                .filter(|&state| automaton.final_weight(state).is_some())
                .collect(),
            digit => {
                let letter = automaton.alphabet.letter(&digit.to_string());
                let letter = letter.expect("a known system has all its digits");
                let steps = states
                    .iter()
                    .flat_map(|&state| automaton.steps(state, letter));
                steps.map(|step| step.target).collect()
            }
        };
    }
    !states.is_empty()
}
