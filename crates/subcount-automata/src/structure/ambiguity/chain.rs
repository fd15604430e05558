//! The longest chain of forks, each of which can be reached from the one before.
//!
//! The components are taken in an order in which no transition leads back. Each inherits the
//! longest chain of those before it, and makes it one longer if a fork enters it from a component
//! that has such a chain. For example, with three looping states in a row, 0 has no fork, 1 has the
//! fork (0, 1), and 2 adds (1, 2): the degree is 2.

use std::collections::VecDeque;

use subcount_core::Result;

use super::fork::{self, Fork};
use super::pairs::Pairs;

/// A chain, by its last link in a list that all chains share. A longer one is greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Chain {
    length: usize,
    last_link: Option<usize>,
}

impl Chain {
    const EMPTY: Chain = Chain {
        length: 0,
        last_link: None,
    };
}

struct Link {
    fork: Fork,
    previous: Option<usize>,
}

/// What is known of each component.
struct Table {
    /// The components with a transition into it.
    predecessors: Vec<Vec<usize>>,
    /// The longest chain that ends in it or before it.
    chains: Vec<Chain>,
    /// The last component whose search has looked at it.
    searched_for: Vec<Option<usize>>,
}

/// The result of the search.
pub(crate) struct Chains {
    /// A longest chain.
    pub(crate) longest: Vec<Fork>,
    /// For each component, the length of the longest chain that ends in it or before it.
    pub(crate) lengths: Vec<usize>,
}

/// No state may have two cycles on one word.
pub(crate) fn chains(pairs: &mut Pairs<'_>) -> Result<Chains> {
    let mut table = Table::new(pairs);
    let mut links: Vec<Link> = Vec::new();
    for component in 0..table.chains.len() {
        let before = table.predecessors[component]
            .iter()
            .map(|&earlier| table.chains[earlier]);
        table.chains[component] = before.max().unwrap_or(Chain::EMPTY);
        if let Some((fork, extended)) = table.fork_that_extends(component, pairs)? {
            links.push(Link {
                fork,
                previous: extended.last_link,
            });
            table.chains[component] = Chain {
                length: extended.length + 1,
                last_link: Some(links.len() - 1),
            };
        }
    }
    let mut forks = Vec::new();
    let mut link = table.chains.iter().max().and_then(|chain| chain.last_link);
    while let Some(index) = link {
        forks.push(links[index].fork.clone());
        link = links[index].previous;
    }
    forks.reverse();
    let lengths = table.chains.iter().map(|chain| chain.length).collect();
    Ok(Chains {
        longest: forks,
        lengths,
    })
}

impl Table {
    fn new(pairs: &Pairs<'_>) -> Table {
        let count = pairs.components.members.len();
        let mut predecessors = vec![Vec::new(); count];
        for step in pairs.automaton.transitions() {
            let (from, to) = (
                pairs.components.of[step.source],
                pairs.components.of[step.target],
            );
            if from != to {
                predecessors[to].push(from);
            }
        }
        Table {
            predecessors,
            chains: vec![Chain::EMPTY; count],
            searched_for: vec![None; count],
        }
    }

    /// A fork into `last` that makes its chain longer, and the chain that it extends. Near
    /// components are tried first.
    fn fork_that_extends(
        &mut self,
        last: usize,
        pairs: &mut Pairs<'_>,
    ) -> Result<Option<(Fork, Chain)>> {
        if !pairs.has_loop[last] {
            return Ok(None);
        }
        let mut queue = VecDeque::from([last]);
        while let Some(first) = queue.pop_front() {
            if let Some(fork) = fork::between(pairs, first, last)? {
                return Ok(Some((fork, self.chains[first])));
            }
            pairs.spend(self.predecessors[first].len())?;
            for &earlier in &self.predecessors[first] {
                let has_as_long_a_chain = self.chains[earlier].length == self.chains[last].length;
                if has_as_long_a_chain && self.searched_for[earlier] != Some(last) {
                    self.searched_for[earlier] = Some(last);
                    queue.push_back(earlier);
                }
            }
        }
        Ok(None)
    }
}
