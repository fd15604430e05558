//! Trim deterministic automata without weights.

use std::collections::VecDeque;

use crate::alphabet::{Letter, Word};

/// A state of a [`Dfa`]. The start is 0.
pub type State = u32;

/// Stands for a missing transition in the table of a [`Dfa`].
pub const DEAD: State = State::MAX;

/// A deterministic automaton in which each state lies on an accepted word. The empty language has
/// no state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    pub(super) rank: usize,
    pub(super) next: Vec<State>,
    pub(super) accepting: Vec<bool>,
}

impl Dfa {
    /// The useful part of the automaton whose transition from `state` on `letter` is `next[state *
    /// rank + letter]`.
    pub fn trimmed(rank: usize, next: Vec<State>, accepting: Vec<bool>) -> Dfa {
        let whole = Dfa {
            rank,
            next,
            accepting,
        };
        let live = whole.first_steps_to_acceptance();
        let is_live = |state: State| whole.accepts(state) || live[state as usize].is_some();
        let mut numbers = vec![DEAD; whole.states()];
        let mut order: Vec<State> = Vec::new();
        if whole.start().is_some_and(is_live) {
            numbers[0] = 0;
            order.push(0);
        }
        let mut next = Vec::new();
        while let Some(&state) = order.get(next.len() / rank) {
            next.resize(next.len() + rank, DEAD);
            let row = next.len() - rank;
            for (letter, target) in whole.steps(state).filter(|&(_, target)| is_live(target)) {
                if numbers[target as usize] == DEAD {
                    numbers[target as usize] = order.len() as State;
                    order.push(target);
                }
                next[row + letter.index()] = numbers[target as usize];
            }
        }
        Dfa {
            rank,
            next,
            accepting: order.iter().map(|&state| whole.accepts(state)).collect(),
        }
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.accepting.len()
    }

    /// The start state, unless the language is empty.
    pub fn start(&self) -> Option<State> {
        (self.states() > 0).then_some(0)
    }

    /// Whether a word that ends in `state` is in the language.
    #[inline]
    pub fn accepts(&self, state: State) -> bool {
        self.accepting[state as usize]
    }

    /// The state after one more letter, if some word of the language goes on that way.
    #[inline]
    pub fn step(&self, state: State, letter: Letter) -> Option<State> {
        Some(self.next[state as usize * self.rank + letter.index()])
            .filter(|&target| target != DEAD)
    }

    /// The transitions from `state`.
    pub fn steps(&self, state: State) -> impl Iterator<Item = (Letter, State)> + '_ {
        (0..self.rank as u32)
            .map(Letter::new)
            .filter_map(move |letter| Some((letter, self.step(state, letter)?)))
    }

    /// The state after a word.
    pub fn run(&self, state: State, word: &[Letter]) -> Option<State> {
        word.iter()
            .try_fold(state, |state, &letter| self.step(state, letter))
    }

    /// A shortest word that leads from `state` to acceptance.
    pub fn completion(&self, state: State) -> Word {
        let steps = self.first_steps_to_acceptance();
        std::iter::successors(steps[state as usize], |&(_, target)| steps[target as usize])
            .map(|step| step.0)
            .collect()
    }

    /// For each state that does not accept but can come to, the first transition of a shortest way.
    fn first_steps_to_acceptance(&self) -> Vec<Option<(Letter, State)>> {
        let mut arrivals: Vec<Vec<(State, Letter)>> = vec![Vec::new(); self.states()];
        for state in (0..self.states() as State).filter(|&state| !self.accepts(state)) {
            for (letter, target) in self.steps(state) {
                arrivals[target as usize].push((state, letter));
            }
        }
        let mut steps = vec![None; self.states()];
        let mut queue: VecDeque<State> = (0..self.states() as State)
            .filter(|&state| self.accepts(state))
            .collect();
        while let Some(target) = queue.pop_front() {
            for &(state, letter) in &arrivals[target as usize] {
                if steps[state as usize].is_none() {
                    steps[state as usize] = Some((letter, target));
                    queue.push_back(state);
                }
            }
        }
        steps
    }

    /// Whether there is no cycle, found by removing states that nothing leads to.
    pub(super) fn is_acyclic(&self) -> bool {
        let mut arrivals = vec![0_usize; self.states()];
        for &target in self.next.iter().filter(|&&target| target != DEAD) {
            arrivals[target as usize] += 1;
        }
        // Every other state is reached from the start, so only that can be a source at first.
        let mut sources: Vec<State> = if arrivals.first() == Some(&0) {
            vec![0]
        } else {
            Vec::new()
        };
        while let Some(state) = sources.pop() {
            for (_, target) in self.steps(state) {
                arrivals[target as usize] -= 1;
                if arrivals[target as usize] == 0 {
                    sources.push(target);
                }
            }
        }
        arrivals.iter().all(|&count| count == 0)
    }
}
