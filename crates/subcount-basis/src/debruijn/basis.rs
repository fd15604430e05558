//! The basis that a spanning tree of Γ_L gives, and coordinates in it.

use petgraph::graph::NodeIndex;
use subcount_core::domain::require_alphabet;
use subcount_core::error::invalid;
use subcount_core::limits::{Budget, require};
use subcount_core::number::{Holding, require_digits};
use subcount_core::{CountingFunction, Domain, Limit, Limits, Number, Result, Term, Word, combine};

use super::numbering::Numbering;
use super::tree::{self, Graph, Tree};

/// A basis, modulo bounded functions, of the counting functions whose words have at most a given
/// length.
///
/// It consists of the edges of the de Bruijn graph that are outside a spanning tree.
///
/// ```
/// use subcount::{Basis, CountingFunction, Domain, Limits, Tree};
///
/// let f: CountingFunction = "[ab]".parse()?;
/// let basis = Basis::new(&Domain::monoid(f.alphabet()), 2, &Tree::Standard, &Limits::default())?;
/// assert_eq!(basis.dimension(), 3);
/// assert_eq!(basis.coordinates(&f)?.to_string(), "[ba]");
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Basis {
    pub(super) domain: Domain,
    pub(super) words: Numbering,
    pub(super) length: usize,
    pub(super) graph: Graph,
    pub(super) in_tree: Vec<bool>,
    limits: Limits,
}

impl Basis {
    /// Builds the de Bruijn graph of the words of `length` letters, and takes `tree` out of it.
    ///
    /// # Errors
    /// If the domain is not a free monoid or a free group, the length is 0, the graph is past a
    /// limit, or the edges that `tree` lists are no spanning tree.
    pub fn new(domain: &Domain, length: usize, tree: &Tree, limits: &Limits) -> Result<Basis> {
        if !domain.is_monoid() && !domain.is_group() {
            return Err(invalid(format!(
                "de Bruijn bases are for a free monoid or a free group, not for {domain}"
            )));
        }
        if length == 0 {
            return Err(invalid("the length of a basis is at least 1"));
        }
        let words = Numbering {
            rank: domain.alphabet().rank(),
            group: domain.is_group(),
        };
        let (vertices, edges) = (words.count(length - 1), words.count(length));
        require(limits, Limit::States, vertices, "the de Bruijn graph")?;
        require(limits, Limit::Transitions, edges, "the de Bruijn graph")?;
        require(
            limits,
            Limit::Letters,
            edges as u128 * length as u128,
            "the words of the de Bruijn graph",
        )?;
        let mut graph = Graph::with_capacity(vertices, edges);
        for _ in 0..vertices {
            graph.add_node(());
        }
        let mut pace = Budget::unlimited(limits, "the de Bruijn graph");
        for edge in 0..edges {
            pace.spend(1)?;
            graph.add_edge(
                NodeIndex::new(words.prefix(edge, length)),
                NodeIndex::new(words.suffix(edge, length)),
                (),
            );
        }
        let in_tree = tree::mark(&graph, words, length, tree, domain.alphabet())?;
        Ok(Basis {
            domain: domain.clone(),
            words,
            length,
            graph,
            in_tree,
            limits: limits.clone(),
        })
    }

    /// The number of words in the basis.
    pub fn dimension(&self) -> usize {
        self.edges(false).count()
    }

    /// The words of the basis, in dictionary order.
    pub fn words(&self) -> impl Iterator<Item = Word> + '_ {
        self.edges(false)
            .map(|edge| self.words.word(edge, self.length))
    }

    /// The edges of the tree, in dictionary order.
    pub fn tree(&self) -> impl Iterator<Item = Word> + '_ {
        self.edges(true)
            .map(|edge| self.words.word(edge, self.length))
    }

    fn edges(&self, in_tree: bool) -> impl Iterator<Item = usize> + '_ {
        (0..self.in_tree.len()).filter(move |&edge| self.in_tree[edge] == in_tree)
    }

    /// The one combination of the basis that is equivalent to `function`.
    ///
    /// # Errors
    /// If the function has another alphabet, or a word that is longer than those of the basis.
    pub fn coordinates(&self, function: &CountingFunction) -> Result<CountingFunction> {
        require_alphabet(&self.domain, function.alphabet())?;
        let weights = self.weights(combine(function.terms().collect(), &self.limits)?)?;
        let mut potentials = vec![Number::ZERO; self.graph.node_count()];
        let mut holding = Holding::new(&self.limits, "the potentials of the de Bruijn graph");
        let step_along = |edge: usize, from: NodeIndex, to: NodeIndex| {
            let (known, weight) = (&potentials[from.index()], &weights[edge]);
            let forwards = self.words.prefix(edge, self.length) == from.index();
            potentials[to.index()] = if forwards {
                known + weight
            } else {
                known - weight
            };
            holding.keep(&potentials[to.index()])
        };
        tree::search(&self.graph, |edge| self.in_tree[edge], step_along)?;
        let (mut terms, mut holding) = (Vec::new(), Holding::new(&self.limits, "the coordinates"));
        for edge in self.edges(false) {
            let (from, to) = (
                self.words.prefix(edge, self.length),
                self.words.suffix(edge, self.length),
            );
            let coordinate = holding.kept(&weights[edge] + &potentials[from] - &potentials[to])?;
            if !coordinate.is_zero() {
                terms.push((edge, coordinate));
            }
        }
        let spelled = terms
            .into_iter()
            .map(|(edge, coordinate)| (self.words.word(edge, self.length), coordinate));
        CountingFunction::new(function.alphabet(), spelled)
    }

    /// Extends the terms, which come shorter first, to the right by one letter at a time.
    fn weights(&self, terms: Vec<Term>) -> Result<Vec<Number>> {
        if let Some((word, _)) = terms.last().filter(|(word, _)| word.len() > self.length) {
            let cause = format!(
                "the function has a word of length {}, but the basis has length {}",
                word.len(),
                self.length
            );
            return Err(invalid(cause));
        }
        let mut terms = terms.into_iter().peekable();
        let mut weights = vec![Number::ZERO];
        for length in 0..=self.length {
            if length > 0 {
                weights = (0..self.words.count(length))
                    .map(|word| weights[self.words.prefix(word, length)].clone())
                    .collect();
            }
            while let Some((word, coefficient)) = terms.next_if(|(word, _)| word.len() == length) {
                if let Some(number) = self.words.number(&word) {
                    weights[number] += &coefficient;
                    require_digits(&weights[number], &self.limits)?;
                }
            }
        }
        Ok(weights)
    }
}
