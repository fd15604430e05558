//! An automaton as a graph: its useful states, its components, and shortest words between states.

use std::hash::Hash;

use foldhash::HashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed};
use subcount_core::{Letter, Limits, Result, Word};

use crate::model::automaton::{Automaton, Transition};

/// The strongly connected components of a graph, numbered so that no edge leads to a smaller
/// number.
pub(crate) struct Components {
    pub(crate) of: Vec<usize>,
    /// The vertices of each, in increasing order.
    pub(crate) members: Vec<Vec<usize>>,
    pub(crate) has_cycle: Vec<bool>,
}

fn graph(vertices: usize, edges: impl Iterator<Item = (usize, usize)>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::with_capacity(vertices, edges.size_hint().0);
    for _ in 0..vertices {
        graph.add_node(());
    }
    for (from, to) in edges {
        graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
    }
    graph
}

impl Components {
    pub(crate) fn new(
        vertices: usize,
        edges: impl Iterator<Item = (usize, usize)> + Clone,
    ) -> Components {
        let found = kosaraju_scc(&graph(vertices, edges.clone()));
        let mut members: Vec<Vec<usize>> = found
            .into_iter()
            .rev()
            .map(|part| part.into_iter().map(NodeIndex::index).collect())
            .collect();
        let mut of = vec![0; vertices];
        for (number, part) in members.iter_mut().enumerate() {
            part.sort_unstable();
            for &vertex in part.iter() {
                of[vertex] = number;
            }
        }
        let mut has_cycle = vec![false; members.len()];
        for (from, _) in edges.filter(|&(from, to)| of[from] == of[to]) {
            has_cycle[of[from]] = true;
        }
        Components {
            of,
            members,
            has_cycle,
        }
    }
}

/// A breadth-first search of a graph that is never built. Its nodes are numbered in the order in
/// which they are found.
pub(crate) struct Search<T> {
    pub(crate) nodes: Vec<T>,
    numbers: HashMap<T, usize>,
    parents: Vec<Option<(usize, Letter)>>,
    expanded: usize,
}

impl<T: Clone + Eq + Hash> Search<T> {
    pub(crate) fn new(starts: impl IntoIterator<Item = T>) -> Search<T> {
        let mut search = Search {
            nodes: Vec::new(),
            numbers: HashMap::default(),
            parents: Vec::new(),
            expanded: 0,
        };
        for start in starts {
            search.add(start, None);
        }
        search
    }

    /// Adds a node, as a start if it has no parent, and gives its number.
    pub(crate) fn add(&mut self, node: T, parent: Option<(usize, Letter)>) -> usize {
        *self.numbers.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.parents.push(parent);
            self.nodes.len() - 1
        })
    }

    /// The next node whose successors are to be offered, with its number.
    pub(crate) fn next(&mut self) -> Option<(usize, T)> {
        let node = self.nodes.get(self.expanded)?.clone();
        self.expanded += 1;
        Some((self.expanded - 1, node))
    }

    /// Offers a successor of the node numbered `from`, and gives its number.
    pub(crate) fn offer(&mut self, from: usize, letter: Letter, node: T) -> usize {
        self.add(node, Some((from, letter)))
    }

    /// The number of `node`, if it has been found.
    pub(crate) fn number(&self, node: &T) -> Option<usize> {
        self.numbers.get(node).copied()
    }

    /// The nodes on a shortest way from a start to the node with this number.
    pub(crate) fn path(&self, number: usize) -> Vec<T> {
        let upwards = std::iter::successors(Some(number), |&node| Some(self.parents[node]?.0));
        let mut path: Vec<T> = upwards.map(|node| self.nodes[node].clone()).collect();
        path.reverse();
        path
    }

    /// A shortest word from a start to the node with this number.
    pub(crate) fn word(&self, number: usize) -> Word {
        let steps =
            std::iter::successors(self.parents[number], |&(parent, _)| self.parents[parent]);
        let mut word: Word = steps.map(|(_, letter)| letter).collect();
        word.reverse();
        word
    }
}

impl Automaton {
    fn edges(&self) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.transitions
            .iter()
            .map(|step| (step.source, step.target))
    }

    pub(crate) fn components(&self) -> Components {
        Components::new(self.states(), self.edges())
    }

    /// The same states, without the weights that lie on no run from an initial state to a final
    /// one.
    pub(crate) fn pruned(&self, limits: &Limits) -> Result<Automaton> {
        let graph = graph(self.states(), self.edges());
        let (mut forwards, mut backwards) = (Dfs::empty(&graph), Dfs::empty(Reversed(&graph)));
        forwards
            .stack
            .extend(self.initial.iter().map(|entry| NodeIndex::new(entry.0)));
        backwards
            .stack
            .extend(self.finals.iter().map(|entry| NodeIndex::new(entry.0)));
        while forwards.next(&graph).is_some() {}
        while backwards.next(Reversed(&graph)).is_some() {}
        let useful = |state: usize| forwards.discovered[state] && backwards.discovered[state];

        let mut builder = Automaton::builder(self.semiring, &self.alphabet);
        builder
            .initial
            .extend(self.initial.iter().filter(|entry| useful(entry.0)).cloned());
        builder
            .finals
            .extend(self.finals.iter().filter(|entry| useful(entry.0)).cloned());
        let kept = self
            .transitions
            .iter()
            .filter(|step| useful(step.source) && useful(step.target));
        builder.transitions.extend(kept.cloned());
        builder.states(self.states()).build(limits)
    }

    /// The states that have a weight or a transition, and the automaton in which they are numbered
    /// from 0.
    pub(crate) fn compacted(&self, limits: &Limits) -> Result<(Vec<usize>, Automaton)> {
        let ends = self.initial.iter().chain(&self.finals).map(|entry| entry.0);
        let mut is_used = vec![false; self.states()];
        for state in ends.chain(self.edges().flat_map(<[usize; 2]>::from)) {
            is_used[state] = true;
        }
        let used: Vec<usize> = (0..self.states()).filter(|&state| is_used[state]).collect();
        let mut numbers = vec![0; self.states()];
        for (number, &state) in used.iter().enumerate() {
            numbers[state] = number;
        }
        let mut builder = Automaton::builder(self.semiring, &self.alphabet);
        for (state, weight) in self.initial_weights() {
            builder.initial_weight(numbers[state], weight.clone());
        }
        for (state, weight) in self.final_weights() {
            builder.final_weight(numbers[state], weight.clone());
        }
        for step in &self.transitions {
            builder.transition(
                numbers[step.source],
                step.letter,
                numbers[step.target],
                step.weight.clone(),
            );
        }
        Ok((used, builder.build(limits)?))
    }

    /// Every state that the `allowed` transitions reach from `starts`.
    pub(crate) fn search(
        &self,
        starts: impl IntoIterator<Item = usize>,
        allowed: impl Fn(&Transition) -> bool,
    ) -> Search<usize> {
        let mut search = Search::new(starts);
        while let Some((number, state)) = search.next() {
            for step in self.leaving(state).iter().filter(|step| allowed(step)) {
                search.offer(number, step.letter, step.target);
            }
        }
        search
    }

    /// A shortest word from one of `starts` to a state that is `wanted`, which the caller knows to
    /// exist.
    pub(crate) fn word_between(
        &self,
        starts: impl IntoIterator<Item = usize>,
        wanted: impl Fn(usize) -> bool,
    ) -> Word {
        self.run_between(starts, wanted).0
    }

    /// The word of the cycle that visits `states` in order. Between two of them it takes the
    /// transition of the least weight.
    pub(crate) fn lightest_word_round(&self, states: &[usize]) -> Word {
        let letter = |(&source, &target): (&usize, &usize)| {
            let parallel = self
                .leaving(source)
                .iter()
                .filter(|step| step.target == target);
            parallel
                .min_by_key(|step| &step.weight)
                .expect("the cycle has this step")
                .letter
        };
        states
            .iter()
            .zip(states.iter().cycle().skip(1))
            .map(letter)
            .collect()
    }

    /// That word, with the states of its run.
    pub(crate) fn run_between(
        &self,
        starts: impl IntoIterator<Item = usize>,
        wanted: impl Fn(usize) -> bool,
    ) -> (Word, Vec<usize>) {
        let mut search = Search::new(starts);
        loop {
            let (number, state) = search.next().expect("a wanted state can be reached");
            if wanted(state) {
                return (search.word(number), search.path(number));
            }
            for step in self.leaving(state) {
                search.offer(number, step.letter, step.target);
            }
        }
    }
}
