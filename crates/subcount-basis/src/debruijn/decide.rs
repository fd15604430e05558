//! Decides boundedness on any domain by its de Bruijn graph.
//!
//! A vertex is a state of the domain with the last L − 1 letters read, or fewer near the start. On
//! a free monoid the part with cycles is Γ_L. In each strongly connected part, a breadth-first tree
//! gives a basis, and the function is bounded exactly when all its coordinates there are zero. The
//! cost is exponential in L, and is estimated first.

use std::collections::VecDeque;

use foldhash::HashMap;
use petgraph::Direction::{self, Incoming, Outgoing};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use subcount_core::domain::{State, dfa};
use subcount_core::limits::require;
use subcount_core::number::{Holding, Sum};
use subcount_core::{
    CountingFunction, Domain, Letter, Limit, Limits, Number, Result, Verdict, Witness, Word,
    combine,
};

use super::numbering::Numbering;

/// A word as its length, and its letters as the digits of a number.
type Window = (usize, u128);

type Graph = DiGraph<(State, Window), (Letter, Number)>;

/// Decides whether `function` is bounded on `domain`.
pub fn decide(function: &CountingFunction, domain: &Domain, limits: &Limits) -> Result<Verdict> {
    let graph = build(function, domain, limits)?;
    let mut parts = kosaraju_scc(&graph);
    for part in &mut parts {
        part.sort_unstable();
    }
    parts.sort_unstable_by_key(|part| part[0]);
    let mut part_of = vec![0; graph.node_count()];
    for (index, part) in (0..).zip(&parts) {
        for vertex in part {
            part_of[vertex.index()] = index;
        }
    }
    let inside = |edge: EdgeIndex| {
        let edge = &graph.raw_edges()[edge.index()];
        part_of[edge.source().index()] == part_of[edge.target().index()]
    };

    let roots: Vec<NodeIndex> = parts.iter().map(|part| part[0]).collect();
    let outwards = Forest::grow(&graph, &roots, Outgoing, inside);
    let mut potentials = vec![Number::ZERO; graph.node_count()];
    let mut holding = Holding::new(limits, "the potentials of the de Bruijn graph");
    for edge in outwards
        .order
        .iter()
        .map(|edge| &graph.raw_edges()[edge.index()])
    {
        potentials[edge.target().index()] = &potentials[edge.source().index()] + &edge.weight.1;
        holding.keep(&potentials[edge.target().index()])?;
    }
    let has_coordinate = |edge: &petgraph::graph::EdgeReference<'_, _>| {
        inside(edge.id())
            && &potentials[edge.source().index()] + &graph[edge.id()].1
                != potentials[edge.target().index()]
    };
    let Some(edge) = graph.edge_references().find(has_coordinate) else {
        return Ok(Verdict::Bounded);
    };

    // Two closed walks differ by that coordinate: one reaches the edge's target through it, and one
    // along the tree.
    let root = roots[part_of[edge.source().index()]];
    let home = Forest::grow(&graph, &[root], Incoming, inside).path(&graph, edge.target());
    let weight = |walk: &[EdgeIndex]| Sum::of(walk.iter().map(|&edge| &graph[edge].1), limits);
    let mut walk = [
        outwards.path(&graph, edge.source()),
        vec![edge.id()],
        home.clone(),
    ]
    .concat();
    if weight(&walk)?.is_zero() {
        walk = [outwards.path(&graph, edge.target()), home].concat();
    }
    let spell = |walk: &[EdgeIndex]| -> Word { walk.iter().map(|&edge| graph[edge].0).collect() };
    let prefix =
        spell(&Forest::grow(&graph, &[NodeIndex::new(0)], Outgoing, |_| true).path(&graph, root));
    let suffix = dfa(domain).completion(graph[root].0);
    Ok(Verdict::Unbounded(
        Witness::new(spell(&walk), weight(&walk)?).between(prefix, suffix),
    ))
}

fn build(function: &CountingFunction, domain: &Domain, limits: &Limits) -> Result<Graph> {
    let what = "the de Bruijn graph";
    let (rank, length) = (domain.alphabet().rank(), function.longest_word().max(1));
    let words = Numbering {
        rank,
        group: domain.is_group(),
    };
    require(limits, Limit::States, words.count(length - 1), what)?;
    require(limits, Limit::Transitions, words.count(length), what)?;
    // With one way to go on, a window can be too long for its digits. Its length and last letter
    // then say it all.
    let base = if words.branching() == 1 {
        1
    } else {
        rank as u128
    };
    let last = |(size, digits): Window, kept: usize| match base {
        1 => (size.min(kept), if kept == 0 { 0 } else { digits }),
        _ => (size.min(kept), digits % base.pow(size.min(kept) as u32)),
    };
    let extend = |(size, digits): Window, letter: Letter| {
        (
            size + 1,
            letter.index() as u128 + if base == 1 { 0 } else { digits * base },
        )
    };

    let terms = combine(
        function
            .terms()
            .filter(|(word, _)| words.number(word).is_some())
            .collect(),
        limits,
    )?;
    let mut lengths: Vec<usize> = terms.iter().map(|(word, _)| word.len()).collect();
    lengths.dedup();
    let coefficients: HashMap<Window, Number> = terms
        .into_iter()
        .map(|(word, coefficient)| (word.into_iter().fold((0, 0), extend), coefficient))
        .collect();

    let mut graph = Graph::default();
    let mut vertices: HashMap<(State, Window), NodeIndex> = HashMap::default();
    if let Some(start) = dfa(domain).start() {
        let before_any_letter = (start, (0, 0));
        vertices.insert(before_any_letter, graph.add_node(before_any_letter));
    }
    let (mut done, mut holding) = (0, Holding::new(limits, what));
    while let Some(&(state, window)) = graph.node_weight(NodeIndex::new(done)) {
        require(limits, Limit::States, graph.node_count(), what)?;
        require(limits, Limit::Transitions, graph.edge_count() + rank, what)?;
        for (letter, next) in dfa(domain).steps(state) {
            let read = extend(window, letter);
            let ending = lengths
                .iter()
                .take_while(|&&size| size <= read.0)
                .filter_map(|&size| coefficients.get(&last(read, size)));
            let target = (next, last(read, length - 1));
            let target = *vertices
                .entry(target)
                .or_insert_with(|| graph.add_node(target));
            graph.add_edge(
                NodeIndex::new(done),
                target,
                (letter, holding.kept(Sum::of(ending, limits)?)?),
            );
        }
        done += 1;
    }
    Ok(graph)
}

/// Breadth-first trees that lead away from their roots, or towards them.
struct Forest {
    direction: Direction,
    /// The edge by which each vertex was found, and those edges in the order of the search.
    found_by: Vec<Option<EdgeIndex>>,
    order: Vec<EdgeIndex>,
}

impl Forest {
    fn grow(
        graph: &Graph,
        roots: &[NodeIndex],
        direction: Direction,
        allowed: impl Fn(EdgeIndex) -> bool,
    ) -> Forest {
        let mut forest = Forest {
            direction,
            found_by: vec![None; graph.node_count()],
            order: Vec::new(),
        };
        let mut seen = vec![false; graph.node_count()];
        for root in roots {
            seen[root.index()] = true;
        }
        let mut queue: VecDeque<NodeIndex> = roots.iter().copied().collect();
        while let Some(vertex) = queue.pop_front() {
            for edge in graph
                .edges_directed(vertex, direction)
                .filter(|edge| allowed(edge.id()))
            {
                let other = if direction == Outgoing {
                    edge.target()
                } else {
                    edge.source()
                };
                if !seen[other.index()] {
                    seen[other.index()] = true;
                    forest.found_by[other.index()] = Some(edge.id());
                    forest.order.push(edge.id());
                    queue.push_back(other);
                }
            }
        }
        forest
    }

    /// The edges between `vertex` and its root, in the order in which a walk takes them.
    fn path(&self, graph: &Graph, mut vertex: NodeIndex) -> Vec<EdgeIndex> {
        let mut path = Vec::new();
        while let Some((edge, (from, to))) =
            self.found_by[vertex.index()].and_then(|edge| Some((edge, graph.edge_endpoints(edge)?)))
        {
            path.push(edge);
            vertex = if self.direction == Outgoing { from } else { to };
        }
        if self.direction == Outgoing {
            path.reverse();
        }
        path
    }
}
