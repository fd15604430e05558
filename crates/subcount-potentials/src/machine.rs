//! The complete Aho–Corasick automaton of a set of words, which reads the digits of their
//! [`Spelling`]. A whole state is a prefix of one of the words.

use subcount_core::limits::require;
use subcount_core::{Letter, Limit, Limits, Result};

use crate::spelling::{Reached, Spelling};

const WHAT: &str = "the automaton of the function";

pub(crate) struct Machine {
    pub(crate) spelling: Spelling,
    /// The state after each state and digit. Until [`complete`](Self::complete), 0 stands for no
    /// child.
    next: Vec<u32>,
    /// The place of each state, unless all are whole.
    places: Vec<u32>,
}

impl Machine {
    /// The automaton of no words: the root, with a state for each place of its tree.
    pub(crate) fn new(rank: usize) -> Machine {
        let spelling = Spelling::new(rank);
        let mut next = Vec::new();
        for place in 0..spelling.places {
            next.extend(
                (0..spelling.base).map(|digit| match spelling.after(place, digit) {
                    Reached::Place(child) => child as u32,
                    Reached::Letter(_) => 0,
                }),
            );
        }
        let places = if spelling.length == 1 {
            Vec::new()
        } else {
            (0..spelling.places as u32).collect()
        };
        Machine {
            spelling,
            next,
            places,
        }
    }

    pub(crate) fn states(&self) -> usize {
        self.next.len() / self.spelling.base
    }

    #[inline]
    pub(crate) fn place(&self, state: u32) -> usize {
        self.places
            .get(state as usize)
            .map_or(0, |&place| place as usize)
    }

    /// Adds a word to the trie, and gives its state.
    pub(crate) fn insert(
        &mut self,
        word: impl IntoIterator<Item = Letter>,
        limits: &Limits,
    ) -> Result<usize> {
        let (spelling, mut state) = (self.spelling, 0);
        for letter in word {
            for digit in spelling.digits(letter) {
                let slot = state as usize * spelling.base + digit;
                if self.next[slot] == 0 {
                    self.next[slot] =
                        self.add_state(spelling.after(self.place(state), digit), limits)?;
                }
                state = self.next[slot];
            }
        }
        Ok(state as usize)
    }

    fn add_state(&mut self, reached: Reached, limits: &Limits) -> Result<u32> {
        let (state, transitions) = (self.states(), self.next.len() + self.spelling.base);
        require(limits, Limit::States, state + 1, WHAT)?;
        require(limits, Limit::Transitions, transitions, WHAT)?;
        self.next.resize(transitions, 0);
        if !self.places.is_empty() {
            self.places.push(match reached {
                Reached::Place(place) => place as u32,
                Reached::Letter(_) => 0,
            });
        }
        Ok(state as u32)
    }

    /// Fills in the missing transitions, and numbers the states anew from the shortest up, so that
    /// later searches read memory in order. Given the `own` weight of each state, it gives their
    /// full weights: `add` joins one with that of the state's longest proper suffix.
    pub(crate) fn complete<W>(
        &mut self,
        own: &[W],
        mut add: impl FnMut(&W, &W) -> Result<W>,
    ) -> Result<Vec<W>>
    where
        W: Clone,
    {
        let Spelling {
            base,
            places: root_tree,
            ..
        } = self.spelling;
        let (mut next, mut weights) = (
            Vec::with_capacity(self.next.len()),
            Vec::with_capacity(own.len()),
        );
        // The old number of each state, and its suffix. The root's tree keeps its numbers.
        let mut states: Vec<(u32, u32)> = Vec::with_capacity(self.states());
        states.extend((0..root_tree as u32).map(|state| (state, 0)));
        for slot in 0..root_tree * base {
            next.push(self.next[slot]);
            if self.next[slot] as usize >= root_tree {
                next[slot] = states.len() as u32;
                states.push((self.next[slot], 0));
            }
        }
        while next.len() < self.next.len() {
            // Copied in a loop of their own, the rows of a level are fetched side by side.
            let level = next.len() / base..states.len();
            for &(old, _) in &states[level.clone()] {
                next.extend(self.next[old as usize * base..][..base].iter().copied());
            }
            for state in level {
                let suffix = states[state].1 as usize;
                for digit in 0..base {
                    let (child, fallback) =
                        (next[state * base + digit], next[suffix * base + digit]);
                    next[state * base + digit] = if child == 0 {
                        fallback
                    } else {
                        states.len() as u32
                    };
                    if child != 0 {
                        states.push((child, fallback));
                    }
                }
            }
        }
        weights.extend(states.iter().map(|&(old, _)| own[old as usize].clone()));
        for (state, &(_, suffix)) in states.iter().enumerate().skip(root_tree) {
            weights[state] = add(&weights[state], &weights[suffix as usize])?;
        }
        if !self.places.is_empty() {
            self.places = states
                .iter()
                .map(|&(old, _)| self.places[old as usize])
                .collect();
        }
        self.next = next;
        Ok(weights)
    }

    #[inline]
    pub(crate) fn step(&self, state: u32, digit: usize) -> u32 {
        self.next[state as usize * self.spelling.base + digit]
    }
}
