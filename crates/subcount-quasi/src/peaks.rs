//! A row of numbers, with addition to a range and the maximum of a tail, each in logarithmic time.
//!
//! The row is held as its *steps*: entry i is the sum of the steps from i to the end, so 5, 7, 2 has
//! the steps −2, 5, 2. Adding to a range changes two steps. They are the leaves of a binary tree,
//! in which each vertex knows the sum of its leaves and the largest sum of a tail of them.

use std::ops::{AddAssign, Range, SubAssign};

use subcount_core::Number;

/// An exact number in which all the sums of one search fit.
pub(crate) trait Weight:
    Clone
    + Default
    + Ord
    + Send
    + Sync
    + Into<Number>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum += other;
        sum
    }

    fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        difference -= other;
        difference
    }

    fn negated(&self) -> Self {
        Self::default().minus(self)
    }
}

impl Weight for i64 {}
impl Weight for Number {}

#[derive(Clone, Default)]
struct Stretch<W> {
    sum: W,
    best_tail: W,
}

impl<W: Weight> Stretch<W> {
    fn of_step(step: W) -> Stretch<W> {
        Stretch {
            sum: step.clone(),
            best_tail: step,
        }
    }

    fn followed_by(&self, right: &Stretch<W>) -> Stretch<W> {
        let reaching_left = self.best_tail.plus(&right.sum);
        Stretch {
            sum: self.sum.plus(&right.sum),
            best_tail: reaching_left.max(right.best_tail.clone()),
        }
    }
}

pub(crate) struct Peaks<W> {
    /// The root is at 1, and the children of v are at 2v and 2v + 1.
    tree: Vec<Stretch<W>>,
    /// The leaf of the first step. The spare leaves are before it, where no tail reaches.
    first: usize,
}

impl<W: Weight> Peaks<W> {
    pub(crate) fn new(row: &[W]) -> Peaks<W> {
        let leaves = row.len().next_power_of_two();
        let mut tree = vec![Stretch::default(); 2 * leaves];
        let first = tree.len() - row.len();
        let zero = W::default();
        for (position, entry) in row.iter().enumerate() {
            let next = row.get(position + 1).unwrap_or(&zero);
            tree[first + position] = Stretch::of_step(entry.minus(next));
        }
        for vertex in (1..leaves).rev() {
            tree[vertex] = tree[2 * vertex].followed_by(&tree[2 * vertex + 1]);
        }
        Peaks { tree, first }
    }

    /// Adds `amount` to the entries in `range`, which is not empty.
    pub(crate) fn add(&mut self, range: &Range<usize>, amount: &W) {
        self.add_to_step(range.end - 1, amount);
        if range.start > 0 {
            self.add_to_step(range.start - 1, &amount.negated());
        }
    }

    fn add_to_step(&mut self, position: usize, amount: &W) {
        let mut vertex = self.first + position;
        self.tree[vertex] = Stretch::of_step(self.tree[vertex].sum.plus(amount));
        while vertex > 1 {
            vertex /= 2;
            self.tree[vertex] = self.tree[2 * vertex].followed_by(&self.tree[2 * vertex + 1]);
        }
    }

    /// The largest entry from `start` on.
    pub(crate) fn largest_from(&self, start: usize) -> W {
        let mut vertex = self.first + start;
        let mut tail = self.tree[vertex].clone();
        while vertex > 1 {
            let is_left_child = vertex.is_multiple_of(2);
            if is_left_child {
                tail = tail.followed_by(&self.tree[vertex + 1]);
            }
            vertex /= 2;
        }
        tail.best_tail
    }
}
