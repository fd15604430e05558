//! Spanning trees of a de Bruijn graph, with the directions of the edges ignored.

use std::collections::VecDeque;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;
use subcount_core::error::invalid;
use subcount_core::{Alphabet, Letter, Random, Result, Word, brief};

use super::numbering::Numbering;

/// A vertex or an edge has the index that [`Numbering`] gives its word.
pub(super) type Graph = DiGraph<(), ()>;

/// Which spanning tree of the de Bruijn graph to take.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tree {
    /// The edges that start with the first letter a, without the loop. In a free group, where no
    /// edge starts with aA, those that start with bA join them.
    #[default]
    Standard,
    /// The tree of a breadth-first search from the first vertex.
    BreadthFirst,
    /// The tree that Kruskal's algorithm finds when this seed shuffles the edges.
    Random(u64),
    /// These edges.
    Edges(Vec<Word>),
}

/// Whether each edge is in the tree. The free group of rank 1 has a graph in two parts, and gets a
/// tree in each.
pub(super) fn mark(
    graph: &Graph,
    words: Numbering,
    length: usize,
    tree: &Tree,
    alphabet: &Alphabet,
) -> Result<Vec<bool>> {
    let mut in_tree = vec![false; graph.edge_count()];
    let mut parts = UnionFind::<NodeIndex>::new(graph.node_count());
    let mut join = |edge: usize| {
        graph
            .edge_endpoints(EdgeIndex::new(edge))
            .is_some_and(|(from, to)| parts.union(from, to))
    };
    match tree {
        Tree::Standard => {
            let start = |word: &[u32]| {
                words.number(
                    &word
                        .iter()
                        .map(|&index| Letter::new(index))
                        .collect::<Word>(),
                )
            };
            let with_a = 0..graph.edge_count() / words.rank;
            let block = graph.edge_count() / words.count(2);
            let with_b_then_inverse = start(&[2, 1])
                .filter(|_| words.group)
                .map_or(0..0, |head| head * block..(head + 1) * block);
            for edge in with_a.chain(with_b_then_inverse) {
                in_tree[edge] = join(edge);
            }
        }
        Tree::BreadthFirst => search(
            graph,
            |_| true,
            |edge, _, _| {
                in_tree[edge] = true;
                Ok(())
            },
        )?,
        Tree::Random(seed) => {
            let mut edges: Vec<u32> = (0..graph.edge_count() as u32).collect();
            Random::new(*seed, 0).shuffle(&mut edges);
            for edge in edges {
                in_tree[edge as usize] = join(edge as usize);
            }
        }
        Tree::Edges(edges) => {
            let refuse = |word: &[Letter], reason: &str| {
                let shown = if word.is_empty() {
                    "ε".to_owned()
                } else {
                    brief(&alphabet.spell(word))
                };
                Err(invalid(format!(
                    "this is no spanning tree: the edge {shown} {reason}"
                )))
            };
            for word in edges {
                if word.len() != length {
                    return refuse(word, &format!("has length {}, not {length}", word.len()));
                }
                match words.number(word) {
                    None => return refuse(word, "is not a word of the domain"),
                    Some(edge) if in_tree[edge] => return refuse(word, "is listed twice"),
                    Some(edge) if !join(edge) => return refuse(word, "closes a cycle"),
                    Some(edge) => in_tree[edge] = true,
                }
            }
            for edge in 0..graph.edge_count() {
                if join(edge) {
                    return refuse(
                        &words.word(edge, length),
                        "joins two vertices that the listed edges leave apart",
                    );
                }
            }
        }
    }
    Ok(in_tree)
}

/// Searches breadth first along the `allowed` edges in both directions. Calls `reach` with each
/// edge that finds a new vertex, the vertex that it was found from, and the new one.
pub(super) fn search(
    graph: &Graph,
    allowed: impl Fn(usize) -> bool,
    mut reach: impl FnMut(usize, NodeIndex, NodeIndex) -> Result<()>,
) -> Result<()> {
    let mut seen = vec![false; graph.node_count()];
    let mut queue = VecDeque::new();
    for root in graph.node_indices() {
        if seen[root.index()] {
            continue;
        }
        seen[root.index()] = true;
        queue.push_back(root);
        while let Some(vertex) = queue.pop_front() {
            let forwards = graph
                .edges_directed(vertex, Outgoing)
                .map(|edge| (edge.id().index(), edge.target()));
            let backwards = graph
                .edges_directed(vertex, Incoming)
                .map(|edge| (edge.id().index(), edge.source()));
            let mut edges: Vec<(usize, NodeIndex)> = forwards
                .chain(backwards)
                .filter(|&(edge, _)| allowed(edge))
                .collect();
            // The tree must not depend on the order in which petgraph lists edges.
            edges.sort_unstable();
            for (edge, other) in edges {
                if !seen[other.index()] {
                    seen[other.index()] = true;
                    reach(edge, vertex, other)?;
                    queue.push_back(other);
                }
            }
        }
    }
    Ok(())
}
