//! Words that a domain allows, as close as may be to a wished word. A free monoid grants every
//! wish.

use std::collections::HashMap;

use subcount_core::domain::{Dfa, State, dfa};
use subcount_core::error::invalid;
use subcount_core::limits::require;
use subcount_core::{Domain, Letter, Limit, Limits, Random, Result, Word};

/// The wished letter if it leads to a state that is `allowed`, else any that does.
fn step(
    language: &Dfa,
    state: State,
    wish: Letter,
    allowed: impl Fn(State) -> bool,
    random: &mut Random,
) -> Option<(Letter, State)> {
    if let Some(target) = language.step(state, wish).filter(|&target| allowed(target)) {
        return Some((wish, target));
    }
    let choices: Vec<(Letter, State)> = language
        .steps(state)
        .filter(|&(_, target)| allowed(target))
        .collect();
    (!choices.is_empty()).then(|| *random.pick(&choices))
}

/// A word that occurs in the domain. Where the domain ends too early, the rest of the wish follows.
pub(super) fn factor(domain: &Domain, wish: &[Letter], random: &mut Random) -> Word {
    let language = dfa(domain);
    let mut state = language
        .start()
        .map(|_| random.below(language.states()) as State);
    let mut word = Word::with_capacity(wish.len());
    for &wished in wish {
        let taken = state.and_then(|state| step(language, state, wished, |_| true, random));
        state = taken.map(|(_, target)| target);
        word.push(taken.map_or(wished, |(letter, _)| letter));
    }
    word
}

/// A word that can be repeated within the domain, unless that is finite. `wish` is not empty.
pub(super) fn cycle(
    domain: &Domain,
    wish: &[Letter],
    random: &mut Random,
    limits: &Limits,
) -> Result<Word> {
    let language = dfa(domain);
    let endless = endless_states(language);
    let is_endless = |state: State| endless[state as usize];
    let Some(mut state) = language.start().filter(|&start| is_endless(start)) else {
        return Err(invalid(format!(
            "{domain} are finitely many, so no function is unbounded on them"
        )));
    };
    let (mut word, mut visits) = (Word::new(), HashMap::new());
    loop {
        if let Some(earlier) = visits.insert(state, word.len()) {
            return Ok(word.split_off(earlier));
        }
        require(
            limits,
            Limit::Letters,
            word.len() + wish.len(),
            "the planted cycle",
        )?;
        for &letter in wish {
            let taken = step(language, state, letter, is_endless, random);
            let (letter, target) = taken.expect("an endless state leads to another");
            word.push(letter);
            state = target;
        }
    }
}

/// Whether words of any length go on from each state, found by removing the states that lead
/// nowhere.
fn endless_states(language: &Dfa) -> Vec<bool> {
    let mut sources: Vec<Vec<State>> = vec![Vec::new(); language.states()];
    let mut exits = vec![0_usize; language.states()];
    for state in 0..language.states() as State {
        for (_, target) in language.steps(state) {
            sources[target as usize].push(state);
            exits[state as usize] += 1;
        }
    }
    let mut removed: Vec<usize> = (0..exits.len())
        .filter(|&state| exits[state] == 0)
        .collect();
    while let Some(state) = removed.pop() {
        for &source in &sources[state] {
            exits[source as usize] -= 1;
            if exits[source as usize] == 0 {
                removed.push(source as usize);
            }
        }
    }
    exits.into_iter().map(|count| count > 0).collect()
}
