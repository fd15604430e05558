//! The complete Aho–Corasick automaton of a set of words. A state is a prefix of one of them.

use subcount_core::limits::require;
use subcount_core::{Letter, Limit, Limits, Result};

pub(crate) struct Machine {
    rank: usize,
    /// The state after each state and letter. Until [`complete`](Self::complete), 0 stands for no
    /// child.
    next: Vec<u32>,
}

impl Machine {
    pub(crate) fn new(rank: usize) -> Machine {
        Machine {
            rank,
            next: vec![0; rank],
        }
    }

    pub(crate) fn states(&self) -> usize {
        self.next.len() / self.rank
    }

    /// Adds a word to the trie, and gives its state.
    pub(crate) fn insert(&mut self, word: &[Letter], limits: &Limits) -> Result<usize> {
        let mut state = 0;
        for letter in word {
            let slot = state * self.rank + letter.index();
            if self.next[slot] == 0 {
                require(
                    limits,
                    Limit::States,
                    self.states() + 1,
                    "the automaton of the function",
                )?;
                require(
                    limits,
                    Limit::Transitions,
                    self.next.len() + self.rank,
                    "the automaton of the function",
                )?;
                self.next[slot] = self.states() as u32;
                self.next.resize(self.next.len() + self.rank, 0);
            }
            state = self.next[slot] as usize;
        }
        Ok(state)
    }

    /// Fills in the missing transitions. Calls `inherit` on each state but the root, shortest
    /// first, with the state that is its longest proper suffix.
    pub(crate) fn complete(
        &mut self,
        mut inherit: impl FnMut(usize, usize) -> Result<()>,
    ) -> Result<()> {
        let children = self.next[..self.rank].iter().filter(|&&child| child != 0);
        let mut queue: std::collections::VecDeque<(u32, u32)> =
            children.map(|&child| (child, 0)).collect();
        while let Some((state, suffix)) = queue.pop_front() {
            inherit(state as usize, suffix as usize)?;
            for letter in 0..self.rank {
                let fallback = self.next[suffix as usize * self.rank + letter];
                match &mut self.next[state as usize * self.rank + letter] {
                    missing @ 0 => *missing = fallback,
                    child => queue.push_back((*child, fallback)),
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn step(&self, state: u32, letter: Letter) -> u32 {
        self.next[state as usize * self.rank + letter.index()]
    }
}
