//! Finds the occurrences of a set of words in one pass, with the trie and failure links of Aho and
//! Corasick.
//!
//! The node after a text is its longest suffix that begins one of the words, and the node's weight
//! is the sum of the coefficients of the words that end there. Edges are kept in a hash table, so
//! the size is that of the words, whatever the rank.

use foldhash::HashMap;

use crate::alphabet::{Letter, Word};
use crate::error::Result;
use crate::function::Term;
use crate::limit::Limit;
use crate::limits::{Limits, require};
use crate::number::{Holding, Number, Sum};

/// A node of the trie. The root is 0.
pub type Node = u32;

/// The trie of a formal sum.
#[derive(Clone, Debug)]
pub struct Matcher {
    children: HashMap<(Node, Letter), Node>,
    /// For each node but the root, its parent and its last letter.
    parents: Vec<(Node, Letter)>,
    failures: Vec<Node>,
    weights: Vec<Number>,
    shallowest_first: Vec<Node>,
}

impl Matcher {
    /// Builds the trie of `terms`, in time linear in their size.
    pub fn new(terms: impl Iterator<Item = Term>, limits: &Limits) -> Result<Matcher> {
        let mut children: HashMap<(Node, Letter), Node> = HashMap::default();
        let (mut parents, mut depths) = (vec![(0, Letter::new(0))], vec![0_u32]);
        let mut ends: Vec<(Node, Number)> = Vec::new();
        for (word, coefficient) in terms {
            let mut node = 0;
            for letter in word {
                require(
                    limits,
                    Limit::States,
                    parents.len(),
                    "the trie of the function",
                )?;
                let parent = node;
                node = *children.entry((parent, letter)).or_insert_with(|| {
                    parents.push((parent, letter));
                    depths.push(depths[parent as usize] + 1);
                    (parents.len() - 1) as Node
                });
            }
            ends.push((node, coefficient));
        }
        let mut weights = vec![Number::ZERO; parents.len()];
        ends.sort_by_key(|(node, _)| *node);
        for equal in ends.chunk_by(|left, right| left.0 == right.0) {
            weights[equal[0].0 as usize] =
                Sum::of(equal.iter().map(|(_, coefficient)| coefficient), limits)?;
        }
        let mut shallowest_first: Vec<Node> = (0..parents.len() as Node).collect();
        shallowest_first.sort_by_key(|&node| depths[node as usize]);
        let mut matcher = Matcher {
            children,
            failures: vec![0; parents.len()],
            parents,
            weights,
            shallowest_first,
        };
        matcher.link(limits)?;
        Ok(matcher)
    }

    fn link(&mut self, limits: &Limits) -> Result<()> {
        let mut holding = Holding::new(limits, "the weights of the function's trie");
        for position in 1..self.nodes() {
            let node = self.shallowest_first[position] as usize;
            let (parent, letter) = self.parents[node];
            let failure = if parent == 0 {
                0
            } else {
                self.step(self.failures[parent as usize], letter)
            };
            self.failures[node] = failure;
            self.weights[node] = holding.kept(&self.weights[node] + self.weight(failure))?;
        }
        Ok(())
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.parents.len()
    }

    /// The node after one more letter. Along a text this takes constant time on average.
    #[inline]
    pub fn step(&self, mut node: Node, letter: Letter) -> Node {
        loop {
            match self.children.get(&(node, letter)) {
                Some(&child) => return child,
                None if node == 0 => return 0,
                None => node = self.failures[node as usize],
            }
        }
    }

    /// The sum of the coefficients of the words that end at `node`, the empty word among them.
    #[inline]
    pub fn weight(&self, node: Node) -> &Number {
        &self.weights[node as usize]
    }

    /// The word that leads from the root to `node`.
    pub fn word(&self, node: Node) -> Word {
        let upwards =
            std::iter::successors(Some(node), |&node| Some(self.parents[node as usize].0));
        let mut word: Word = upwards
            .take_while(|&node| node != 0)
            .map(|node| self.parents[node as usize].1)
            .collect();
        word.reverse();
        word
    }

    /// Every [`step`](Self::step) at once: the node after `node` and `letter` is at `node * rank +
    /// letter`.
    pub fn table(&self, rank: usize, limits: &Limits) -> Result<Vec<Node>> {
        require(
            limits,
            Limit::Transitions,
            self.nodes().saturating_mul(rank),
            "the automaton of the function",
        )?;
        let mut table: Vec<Node> = vec![0; self.nodes() * rank];
        for (node, &(parent, letter)) in (0..).zip(&self.parents).skip(1) {
            table[parent as usize * rank + letter.index()] = node;
        }
        for &node in &self.shallowest_first[1..] {
            let (row, fallback) = (
                node as usize * rank,
                self.failures[node as usize] as usize * rank,
            );
            for letter in 0..rank {
                if table[row + letter] == 0 {
                    table[row + letter] = table[fallback + letter];
                }
            }
        }
        Ok(table)
    }
}
