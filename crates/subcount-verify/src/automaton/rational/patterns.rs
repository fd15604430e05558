//! The rules for an automaton whose ambiguity is polynomial.
//!
//! Once the states are scaled, no transition within a level weighs more than 1 in absolute value. A
//! *pattern* is p ≠ q and a word with free runs from p to p and from q to q, and any run from p to q.
//! If each pattern raises the rank, then |μ(w)(p, q)| is O(|w|^(rank q − rank p)). The manual's page on
//! mathematics proves that from Simon's factorisation forests.

use std::hash::Hash;

use foldhash::HashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use subcount_core::limits::require;
use subcount_core::{Limit, Number};

use super::work::Work;
use crate::automaton::checking::{CHECKING, rule};
use crate::automaton::proof::Patterns;
use crate::automaton::weighted::{Edge, Weighted};
use crate::rules::Checked;

/// Returns the greatest rank.
pub(super) fn check(
    automaton: &Weighted,
    patterns: &Patterns,
    work: &mut Work<'_>,
) -> Checked<u64> {
    let Patterns {
        levels,
        scale,
        ranks,
    } = patterns;
    let states = automaton.states;
    rule!(
        "states",
        [levels.len(), scale.len(), ranks.len()] == [states; 3],
        "the automaton has {states} states, and each needs a level, a scale and a rank"
    );
    rule!(
        "scale",
        scale.iter().all(|entry| *entry > Number::ZERO),
        "some scale is not positive"
    );
    let [mut in_level, mut in_rank, mut free] = [(); 3].map(|()| Vec::new());
    for edge in &automaton.edges {
        let (p, q) = (edge.source, edge.target);
        rule!(
            "levels",
            levels[q] <= levels[p],
            "the level rises from state {p} to state {q}"
        );
        rule!(
            "ranks",
            ranks[q] >= ranks[p],
            "the rank falls from state {p} to state {q}"
        );
        if ranks[p] == ranks[q] {
            in_rank.push(edge.clone());
        }
        if levels[p] == levels[q] {
            let scaled = work.times(&scale[p], &edge.weight.abs())?;
            rule!(
                "scale",
                scaled <= scale[q],
                "a transition from state {p} to state {q} weighs more than 1 after scaling"
            );
            in_level.push(edge.clone());
            if scaled == scale[q] && ranks[p] == ranks[q] {
                free.push(edge.clone());
            }
        }
    }
    let part = |edges: Vec<Edge>| Weighted {
        edges,
        alphabet: automaton.alphabet.clone(),
        initial: Vec::new(),
        finals: Vec::new(),
        ..*automaton
    };
    one_run(&part(in_level), work)?;
    no_pattern(&part(free), &part(in_rank), work)?;
    Ok(ranks.iter().copied().max().unwrap_or(0))
}

/// Two runs from one state never meet again once they have parted.
fn one_run(automaton: &Weighted, work: &mut Work<'_>) -> Checked {
    let mut pairs = Explored::from((0..automaton.states).map(|state| (state, state)));
    while let Some((p, q)) = pairs.next(work)? {
        for pair in together(automaton, automaton, (p, q), work)? {
            rule!(
                "one-run",
                p == q || pair.0 != pair.1,
                "some word has two runs within one level that end in state {}",
                pair.0
            );
            pairs.add(pair);
        }
    }
    Ok(())
}

/// All runs of a pattern between two states of one rank keep that rank, so `free` and `any` have only
/// such transitions.
fn no_pattern(free: &Weighted, any: &Weighted, work: &mut Work<'_>) -> Checked {
    // The word of a pattern leads from (p, p) to (p, q).
    let mut pairs = Explored::from((0..any.states).map(|state| (state, state)));
    while let Some(pair) = pairs.next(work)? {
        for next in together(free, any, pair, work)? {
            pairs.add(next);
        }
    }
    let mut graph = DiGraph::<(), ()>::new();
    for _ in &pairs.found {
        graph.add_node(());
    }
    for (number, &pair) in pairs.found.iter().enumerate() {
        for next in together(free, free, pair, work)? {
            require(
                work.limits,
                Limit::Transitions,
                graph.edge_count(),
                CHECKING,
            )?;
            graph.add_edge(
                NodeIndex::new(number),
                NodeIndex::new(pairs.numbers[&next]),
                (),
            );
        }
    }
    // The two loops of a pattern are a cycle in this graph. Every pair on a cycle with that one has a
    // pattern too, and if one of them is (r, r), then `one-run` is broken.
    let components = kosaraju_scc(&graph);
    let mut component_of = vec![0; pairs.found.len()];
    for (number, members) in components.iter().enumerate() {
        for member in members {
            component_of[member.index()] = number;
        }
    }
    for (number, members) in components.iter().enumerate() {
        let (p, q) = pairs.found[members[0].index()];
        let mut triples = Explored::from((p != q).then_some((p, p, q)));
        while let Some((left, middle, right)) = triples.next(work)? {
            rule!(
                "no-pattern",
                (left, middle, right) != (p, q, q),
                "the states {p} and {q} have a pattern, and the same rank"
            );
            for first in free.leaving(left) {
                for last in free.on(right, first.letter) {
                    let crossings = any.on(middle, first.letter);
                    work.pay(1 + crossings.len())?;
                    if component_of[pairs.numbers[&(first.target, last.target)]] != number {
                        continue;
                    }
                    for crossing in crossings {
                        triples.add((first.target, crossing.target, last.target));
                    }
                }
            }
        }
    }
    Ok(())
}

/// The pairs that one letter leads to from (p, q), by a transition of `left` and one of `right`.
fn together(
    left: &Weighted,
    right: &Weighted,
    (p, q): (usize, usize),
    work: &mut Work<'_>,
) -> Checked<Vec<(usize, usize)>> {
    let mut pairs = Vec::new();
    for first in left.leaving(p) {
        let seconds = right.on(q, first.letter);
        work.pay(1 + seconds.len())?;
        require(
            work.limits,
            Limit::Transitions,
            pairs.len() + seconds.len(),
            CHECKING,
        )?;
        pairs.extend(seconds.iter().map(|second| (first.target, second.target)));
    }
    Ok(pairs)
}

/// The vertices that a breadth-first search has found.
struct Explored<T> {
    found: Vec<T>,
    numbers: HashMap<T, usize>,
    visited: usize,
}

impl<T: Copy + Eq + Hash> Explored<T> {
    fn from(starts: impl IntoIterator<Item = T>) -> Explored<T> {
        let mut explored = Explored {
            found: Vec::new(),
            numbers: HashMap::default(),
            visited: 0,
        };
        for start in starts {
            explored.add(start);
        }
        explored
    }

    fn add(&mut self, vertex: T) {
        if *self.numbers.entry(vertex).or_insert(self.found.len()) == self.found.len() {
            self.found.push(vertex);
        }
    }

    fn next(&mut self, work: &Work<'_>) -> Checked<Option<T>> {
        require(work.limits, Limit::States, self.found.len(), CHECKING)?;
        self.visited += 1;
        Ok(self.found.get(self.visited - 1).copied())
    }
}
