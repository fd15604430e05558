//! Shortest distances in a graph whose weights may be negative, or else a negative cycle.
//!
//! This is Bellman and Ford's method with Tarjan's subtree disassembly. The best paths so far form
//! a tree. When a vertex gets nearer, the distances below it are out of date, so those vertices
//! leave the tree and are not scanned until they get nearer too. If the vertex that brought it
//! nearer is among them, the tree has closed a negative cycle. The worst case is vertices × edges,
//! and a few passes are usual.

use std::collections::VecDeque;

use subcount_core::limits::Budget;
use subcount_core::number::{long_bytes, require_digits};
use subcount_core::{Limit, Limits, Number, Result};

use crate::model::evaluate::cost;
use crate::model::semiring::Semiring;

/// What the search finds.
pub(crate) enum Shortest {
    /// For each vertex, the least weight of a path that ends there. The path may be empty.
    Distances(Vec<Number>),
    /// The vertices of a negative cycle, in order, each once.
    NegativeCycle(Vec<usize>),
}

/// `leaving` gives the target and the weight of each edge from a vertex.
pub(crate) fn from_anywhere<'a, Edges: Iterator<Item = (usize, &'a Number)>>(
    vertices: usize,
    leaving: impl Fn(usize) -> Edges,
    limits: &Limits,
    what: &'static str,
) -> Result<Shortest> {
    least_products(Semiring::MinPlus, vertices, leaving, limits, what)
}

/// The same search, where a path weighs the product of its edges in `semiring`. With the usual product
/// the weights must be positive, and a cycle counts as negative if it weighs less than 1.
pub(crate) fn least_products<'a, Edges: Iterator<Item = (usize, &'a Number)>>(
    semiring: Semiring,
    vertices: usize,
    leaving: impl Fn(usize) -> Edges,
    limits: &Limits,
    what: &'static str,
) -> Result<Shortest> {
    /// An edge costs about this many steps of an elimination.
    const EDGE: u64 = 16;
    let mut steps = Budget::new(limits, Limit::Steps, what);
    let mut storage = Budget::new(limits, Limit::Storage, what);
    let mut distances = vec![semiring.unit(); vertices];
    let mut tree = Tree::flat(vertices);
    let mut queue: VecDeque<usize> = (0..vertices).collect();
    let mut is_queued = vec![true; vertices];
    while let Some(source) = queue.pop_front() {
        is_queued[source] = false;
        if !tree.has(source) {
            continue;
        }
        for (target, weight) in leaving(source) {
            let through = semiring.times(&distances[source], weight);
            steps.spend(EDGE * cost(&through))?;
            if through >= distances[target] {
                continue;
            }
            if target == source || tree.cut_finds(target, source) {
                return Ok(Shortest::NegativeCycle(tree.path(target, source)));
            }
            require_digits(&through, limits)?;
            storage.spend(long_bytes(&through).saturating_sub(long_bytes(&distances[target])))?;
            distances[target] = through;
            tree.attach(target, source);
            if !is_queued[target] {
                is_queued[target] = true;
                queue.push_back(target);
            }
        }
    }
    Ok(Shortest::Distances(distances))
}

/// A tree whose vertices are linked in a ring in preorder, so that the descendants of a vertex are
/// the deeper ones that follow it. The root is one more vertex after the last.
struct Tree {
    parent: Vec<usize>,
    /// `None` for a vertex that has left the tree.
    depth: Vec<Option<u32>>,
    next: Vec<usize>,
    previous: Vec<usize>,
}

impl Tree {
    fn flat(vertices: usize) -> Tree {
        let (root, ring) = (vertices, vertices + 1);
        let mut depth = vec![Some(1); ring];
        depth[root] = Some(0);
        Tree {
            parent: vec![root; ring],
            depth,
            next: (0..ring).map(|vertex| (vertex + 1) % ring).collect(),
            previous: (0..ring).map(|vertex| (vertex + root) % ring).collect(),
        }
    }

    fn has(&self, vertex: usize) -> bool {
        self.depth[vertex].is_some()
    }

    fn link(&mut self, first: usize, second: usize) {
        self.next[first] = second;
        self.previous[second] = first;
    }

    /// Takes `top` and its descendants out, and tells whether `sought` is one of those.
    fn cut_finds(&mut self, top: usize, sought: usize) -> bool {
        let Some(level) = self.depth[top].take() else {
            return false;
        };
        let mut vertex = self.next[top];
        while self.depth[vertex] > Some(level) {
            if vertex == sought {
                return true;
            }
            self.depth[vertex] = None;
            vertex = self.next[vertex];
        }
        self.link(self.previous[top], vertex);
        false
    }

    fn attach(&mut self, vertex: usize, parent: usize) {
        self.parent[vertex] = parent;
        self.depth[vertex] = self.depth[parent].map(|depth| depth + 1);
        self.link(vertex, self.next[parent]);
        self.link(parent, vertex);
    }

    /// The vertices from `top` down to its descendant `bottom`.
    fn path(&self, top: usize, bottom: usize) -> Vec<usize> {
        let mut path = vec![bottom];
        let mut vertex = bottom;
        while vertex != top {
            vertex = self.parent[vertex];
            path.push(vertex);
        }
        path.reverse();
        path
    }
}
