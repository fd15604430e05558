//! The automaton as the rules see it.

use subcount_core::{Alphabet, Letter, Number};

use super::proof::Vector;
use crate::rules::{Checked, same_letters};

/// The semiring of a [`Weighted`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are the semirings of the same names")]
pub enum Kind {
    SumProduct,
    MinPlus,
    MaxPlus,
    Boolean,
}

/// A transition.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Edge {
    pub source: usize,
    pub letter: Letter,
    pub target: usize,
    pub weight: Number,
}

/// A weighted automaton as plain lists. No two edges have the same source, letter and target, and
/// the initial and final weights come by increasing state.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Weighted {
    pub kind: Kind,
    pub alphabet: Alphabet,
    pub states: usize,
    pub initial: Vector,
    pub finals: Vector,
    pub edges: Vec<Edge>,
}

impl Weighted {
    /// The trimmed automaton, with its letters numbered as in the certificate's `alphabet`.
    pub(super) fn prepared(mut self, alphabet: &Alphabet) -> Checked<Weighted> {
        let named = same_letters(alphabet, &self.alphabet)?;
        let mut renamed = named.clone();
        for (claimed, actual) in alphabet.letters().zip(named) {
            renamed[actual.index()] = claimed;
        }
        for edge in &mut self.edges {
            edge.letter = renamed[edge.letter.index()];
        }
        self.alphabet = alphabet.clone();
        self.trim();
        Ok(self)
    }

    /// Swaps λ and γ, and transposes every matrix.
    pub(super) fn reverse(&mut self) {
        std::mem::swap(&mut self.initial, &mut self.finals);
        for edge in &mut self.edges {
            std::mem::swap(&mut edge.source, &mut edge.target);
        }
        self.sort();
    }

    /// The transitions from `state`. The edges must be sorted.
    pub(super) fn leaving(&self, state: usize) -> &[Edge] {
        equal_range(&self.edges, state, |edge| edge.source)
    }

    /// Drops whatever lies on no accepting run, which changes no value. It also sorts the edges.
    fn trim(&mut self) {
        let arrows = || self.edges.iter().map(|edge| (edge.source, edge.target));
        let reached = reachable(self.states, positions(&self.initial), arrows().collect());
        let backwards = arrows().map(|(from, to)| (to, from)).collect();
        let ending = reachable(self.states, positions(&self.finals), backwards);
        self.initial.retain(|(state, _)| ending[*state]);
        self.finals.retain(|(state, _)| reached[*state]);
        self.edges
            .retain(|edge| reached[edge.source] && ending[edge.target]);
        self.sort();
    }

    fn sort(&mut self) {
        self.edges
            .sort_by_key(|edge| (edge.source, edge.letter, edge.target));
    }

    /// The transitions from `state` on `letter`. The edges must be sorted.
    pub(super) fn on(&self, state: usize, letter: Letter) -> &[Edge] {
        equal_range(&self.edges, (state, letter), |edge| {
            (edge.source, edge.letter)
        })
    }

    pub(super) fn is_initial(&self, state: usize) -> bool {
        entry(&self.initial, state).is_some()
    }

    pub(super) fn is_final(&self, state: usize) -> bool {
        entry(&self.finals, state).is_some()
    }
}

pub(super) fn positions<T>(sparse: &[(usize, T)]) -> impl Iterator<Item = usize> {
    sparse.iter().map(|(position, _)| *position)
}

/// The value at `position` in a list that is sorted by position.
pub(super) fn entry<T>(sparse: &[(usize, T)], position: usize) -> Option<&T> {
    let found = sparse.binary_search_by_key(&position, |(position, _)| *position);
    found.ok().map(|index| &sparse[index].1)
}

/// The items with this key in a list that is sorted by it.
pub(super) fn equal_range<T, K: Ord>(sorted: &[T], wanted: K, key: impl Fn(&T) -> K) -> &[T] {
    let from = &sorted[sorted.partition_point(|item| key(item) < wanted)..];
    &from[..from.iter().take_while(|item| key(item) == wanted).count()]
}

/// For each vertex, whether the arrows lead to it from one of `starts`.
pub(super) fn reachable(
    vertices: usize,
    starts: impl Iterator<Item = usize>,
    mut arrows: Vec<(usize, usize)>,
) -> Vec<bool> {
    arrows.sort_unstable();
    let mut is_reached = vec![false; vertices];
    let mut stack: Vec<usize> = starts.collect();
    while let Some(vertex) = stack.pop() {
        if !is_reached[vertex] {
            is_reached[vertex] = true;
            let leaving = equal_range(&arrows, vertex, |arrow| arrow.0);
            stack.extend(leaving.iter().map(|arrow| arrow.1));
        }
    }
    is_reached
}

/// Whether the graph has a cycle, by Kahn's algorithm: it does exactly when arrows remain after
/// repeatedly removing the vertices that no arrow enters.
pub(super) fn has_cycle(vertices: usize, mut arrows: Vec<(usize, usize)>) -> bool {
    arrows.sort_unstable();
    let mut entering = vec![0_usize; vertices];
    for &(_, target) in &arrows {
        entering[target] += 1;
    }
    let mut sources: Vec<usize> = (0..vertices)
        .filter(|&vertex| entering[vertex] == 0)
        .collect();
    while let Some(source) = sources.pop() {
        for &(_, target) in equal_range(&arrows, source, |arrow| arrow.0) {
            entering[target] -= 1;
            if entering[target] == 0 {
                sources.push(target);
            }
        }
    }
    entering.iter().any(|&count| count > 0)
}
