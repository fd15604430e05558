//! The rational operations: sum, concatenation and star.
//!
//! A series is held as its *constant*, the value on the empty word, and a graph for its other
//! values. The graph has an *entry* that no edge enters and an *exit* that no edge leaves, and each
//! path between them reads a letter. So each operation adds only a few edges on the empty word:
//!
//! ```text
//! E + F   entry(E) → entry(F)   exit(E) → exit(F)
//! E F     exit(E) → entry(F)    entry(E) –c(E)→ entry(F)   exit(E) –c(F)→ exit(F)
//! E*      exit(E) –s→ entry(E)  a new entry –s→ entry(E)   exit(E) –s→ a new exit
//! ```
//!
//! Here c is the constant, and s = c(E)\*. These edges form no cycle, so the star depends on c(E)
//! alone, even where weights inside E cancel. Removing them at the end leaves at most one state for
//! each letter of an expression, and one to start in. That is Glushkov's position automaton, with
//! the positions merged that have the same future.

use subcount_core::error::invalid;
use subcount_core::limits::{Budget, capped, require};
use subcount_core::number::Holding;
use subcount_core::{Alphabet, Error, Letter, Limit, Limits, Number, Result, brief};

use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

const WHAT: &str = "the automaton of the expression";

/// A stack of series. An operation replaces its operands at the top by its result.
pub(crate) struct Net<'a> {
    semiring: Semiring,
    alphabet: &'a Alphabet,
    limits: &'a Limits,
    stack: Vec<Series>,
    nodes: usize,
    edges: Vec<Edge>,
    /// Counts every edge that was ever added, and so bounds the time too.
    added: Budget,
    holding: Holding<'a>,
}

/// A series has the nodes and the edges from its first ones up to those of the next series.
#[derive(Clone)]
struct Series {
    first_node: usize,
    first_edge: usize,
    entry: usize,
    exit: usize,
    /// `None` is the semiring's zero.
    constant: Option<Number>,
}

#[derive(Clone)]
struct Edge {
    source: usize,
    /// `None` is the empty word.
    letter: Option<Letter>,
    target: usize,
    weight: Number,
}

impl<'a> Net<'a> {
    pub(crate) fn new(semiring: Semiring, alphabet: &'a Alphabet, limits: &'a Limits) -> Net<'a> {
        Net {
            semiring,
            alphabet,
            limits,
            stack: Vec::new(),
            nodes: 0,
            edges: Vec::new(),
            added: Budget::new(limits, Limit::Transitions, WHAT),
            holding: Holding::new(limits, WHAT),
        }
    }

    /// Pushes `constant` times the empty word, or the zero series for `None`.
    pub(crate) fn push_constant(&mut self, constant: Option<Number>) -> Result<()> {
        self.push(0, constant).map(drop)
    }

    /// Pushes the sum of `letters`.
    pub(crate) fn push_letters(&mut self, letters: impl IntoIterator<Item = Letter>) -> Result<()> {
        let Series { entry, exit, .. } = self.push(0, None)?;
        for letter in letters {
            self.add_edge(entry, Some(letter), exit, self.semiring.unit())?;
        }
        Ok(())
    }

    /// Pushes the series of an automaton of this semiring and alphabet.
    pub(crate) fn push_automaton(&mut self, automaton: &Automaton) -> Result<()> {
        let constant = automaton.output(&automaton.initial, self.limits)?;
        let Series { entry, exit, .. } = self.push(automaton.states(), constant)?;
        let node = |state: usize| entry + 1 + state;
        // The entry gets copies of the first transitions, so that each path from it reads a letter.
        for (state, initial) in automaton.initial_weights() {
            for step in automaton.leaving(state) {
                let weight = self.times(initial, &step.weight)?;
                self.add_edge(entry, Some(step.letter), node(step.target), weight)?;
            }
        }
        for step in automaton.transitions() {
            let (source, target) = (node(step.source), node(step.target));
            self.add_edge(source, Some(step.letter), target, step.weight.clone())?;
        }
        for (state, weight) in automaton.final_weights() {
            self.add_edge(node(state), None, exit, weight.clone())?;
        }
        Ok(())
    }

    pub(crate) fn sum(&mut self) -> Result<()> {
        let (right, left) = (self.pop(), self.pop());
        self.add_edge(left.entry, None, right.entry, self.semiring.unit())?;
        self.add_edge(left.exit, None, right.exit, self.semiring.unit())?;
        let constants = left.constant.iter().chain(&right.constant);
        self.stack.push(Series {
            exit: right.exit,
            constant: self.semiring.total(constants, self.limits)?,
            ..left
        });
        Ok(())
    }

    pub(crate) fn concatenate(&mut self) -> Result<()> {
        let (right, left) = (self.pop(), self.pop());
        self.add_edge(left.exit, None, right.entry, self.semiring.unit())?;
        if let Some(constant) = &left.constant {
            self.add_edge(left.entry, None, right.entry, constant.clone())?;
        }
        if let Some(constant) = &right.constant {
            self.add_edge(left.exit, None, right.exit, constant.clone())?;
        }
        let constant = match (&left.constant, &right.constant) {
            (Some(first), Some(second)) => Some(self.times(first, second)?),
            _ => None,
        };
        self.stack.push(Series {
            exit: right.exit,
            constant,
            ..left
        });
        Ok(())
    }

    /// Multiplies the series at the top by `weight`, where `None` is the semiring's zero.
    pub(crate) fn scale(&mut self, weight: Option<Number>) -> Result<()> {
        let (inner, entry) = (self.pop(), self.add_nodes(1)?);
        let mut constant = None;
        if let Some(weight) = self.semiring.total(weight.iter(), self.limits)? {
            constant = inner
                .constant
                .as_ref()
                .map(|own| self.times(own, &weight))
                .transpose()?;
            self.add_edge(entry, None, inner.entry, weight)?;
        }
        self.stack.push(Series {
            entry,
            constant,
            ..inner
        });
        Ok(())
    }

    /// The Hadamard product. It has no graph of this kind, so it goes through automata.
    pub(crate) fn multiply(&mut self) -> Result<()> {
        let (right, left) = (self.pop_automaton()?, self.pop_automaton()?);
        self.push_automaton(&left.product(&right, self.limits)?)
    }

    /// The sum of the powers from `least` to `most`, or without end for `None`.
    pub(crate) fn repeat(&mut self, least: usize, most: Option<usize>) -> Result<()> {
        let copies = most.unwrap_or(least.saturating_add(1));
        if copies == 0 {
            let dropped = self.pop();
            self.take_edges(&dropped);
            return self.push_constant(Some(self.semiring.unit()));
        }
        self.copy_top(copies - 1)?;
        // From the last copy to the first: E{1,3} is E(1 + E(1 + E)), and E{2,} is E E E*.
        for index in (0..copies).rev() {
            if index + 1 < copies {
                self.concatenate()?;
            }
            match most {
                _ if index < least => {}
                Some(_) => self.add_empty_word()?,
                None => self.star()?,
            }
        }
        Ok(())
    }

    fn add_empty_word(&mut self) -> Result<()> {
        let (mut top, unit) = (self.pop(), self.semiring.unit());
        top.constant = self
            .semiring
            .total(top.constant.iter().chain([&unit]), self.limits)?;
        self.stack.push(top);
        Ok(())
    }

    fn star(&mut self) -> Result<()> {
        let inner = self.pop();
        let turns = sum_of_powers(self.semiring, inner.constant.as_ref())?;
        let turns = self.holding.kept(turns)?;
        let entry = self.add_nodes(2)?;
        let exit = entry + 1;
        for (source, target) in [
            (entry, inner.entry),
            (inner.exit, inner.entry),
            (inner.exit, exit),
        ] {
            self.add_edge(source, None, target, turns.clone())?;
        }
        self.stack.push(Series {
            entry,
            exit,
            constant: Some(turns),
            ..inner
        });
        Ok(())
    }

    fn copy_top(&mut self, copies: usize) -> Result<()> {
        let top = self.stack.last().expect("a power has a base").clone();
        let (nodes, edges) = (
            self.nodes - top.first_node,
            top.first_edge..self.edges.len(),
        );
        self.added.spend(copies.saturating_mul(edges.len()))?;
        self.add_nodes(copies.saturating_mul(nodes))?;
        for shift in (1..=copies).map(|copy| copy * nodes) {
            let first_edge = self.edges.len();
            self.edges.extend_from_within(edges.clone());
            for edge in &mut self.edges[first_edge..] {
                (edge.source, edge.target) = (edge.source + shift, edge.target + shift);
            }
            self.stack.push(Series {
                first_node: top.first_node + shift,
                first_edge,
                entry: top.entry + shift,
                exit: top.exit + shift,
                constant: top.constant.clone(),
            });
        }
        Ok(())
    }

    /// Takes the series at the top, as a trim automaton with at most one initial state.
    pub(crate) fn pop_automaton(&mut self) -> Result<Automaton> {
        let (top, limits) = (self.pop(), self.limits);
        let nodes = self.nodes - top.first_node;
        let edges = self.take_edges(&top);
        let [entry, exit] = [top.entry, top.exit].map(|node| node - top.first_node);
        // The builder keeps the states that a letter leaves. Those that a letter enters give a
        // deterministic automaton for a deterministic expression, so it gets the reversed graph.
        let mut reversed = Automaton::builder(self.semiring, self.alphabet);
        for edge in self.without_corridors(nodes, edges, entry)? {
            match edge.letter {
                Some(letter) => reversed.transition(edge.target, letter, edge.source, edge.weight),
                None => reversed.empty_transition(edge.target, edge.source, edge.weight),
            };
        }
        reversed.initial_weight(exit, self.semiring.unit());
        reversed.final_weight(entry, self.semiring.unit());
        if let Some(constant) = top.constant {
            reversed.initial_weight(entry, constant);
        }
        let (_, trim) = reversed.build(limits)?.pruned(limits)?.compacted(limits)?;
        merged_if_cheap(trim.reversed(limits)?, limits)
    }

    /// Leads edges past each node whose only edge reads nothing and goes to a later node. The words
    /// of (u + v + …)\* then end in one state, where a state for each would give a transition for
    /// each pair of them.
    fn without_corridors(
        &mut self,
        nodes: usize,
        mut edges: Vec<Edge>,
        entry: usize,
    ) -> Result<Vec<Edge>> {
        let mut leaving = vec![0_usize; nodes];
        for edge in &edges {
            leaving[edge.source] += 1;
        }
        let is_corridor = |edge: &mut Edge| {
            let is_only_way_on = leaving[edge.source] == 1 && edge.source != entry;
            is_only_way_on && edge.letter.is_none() && edge.source < edge.target
        };
        let mut corridors: Vec<Edge> = edges.extract_if(.., is_corridor).collect();
        corridors.sort_unstable_by_key(|edge| edge.source);
        // For each corridor, the node at its far end and the weight of the way there.
        let mut beyond: Vec<Option<(usize, Number)>> = vec![None; nodes];
        for mut corridor in corridors.into_iter().rev() {
            self.lead_on(&mut corridor, &beyond)?;
            beyond[corridor.source] = Some((corridor.target, corridor.weight));
        }
        for edge in &mut edges {
            self.lead_on(edge, &beyond)?;
        }
        Ok(edges)
    }

    fn lead_on(&mut self, edge: &mut Edge, beyond: &[Option<(usize, Number)>]) -> Result<()> {
        if let Some((end, weight)) = &beyond[edge.target] {
            (edge.target, edge.weight) = (*end, self.times(&edge.weight, weight)?);
        }
        Ok(())
    }

    /// Pushes a series with no edges yet, and `inner` nodes between its entry and its exit.
    fn push(&mut self, inner: usize, constant: Option<Number>) -> Result<Series> {
        let entry = self.add_nodes(inner + 2)?;
        let series = Series {
            first_node: entry,
            first_edge: self.edges.len(),
            entry,
            exit: entry + inner + 1,
            constant: self.semiring.total(constant.iter(), self.limits)?,
        };
        self.stack.push(series.clone());
        Ok(series)
    }

    fn pop(&mut self) -> Series {
        self.stack.pop().expect("each operation has its operands")
    }

    /// Removes the graph of the series that was at the top, and gives its edges with the nodes
    /// numbered from 0.
    fn take_edges(&mut self, top: &Series) -> Vec<Edge> {
        self.nodes = top.first_node;
        let mut edges = self.edges.split_off(top.first_edge);
        for edge in &mut edges {
            edge.source -= top.first_node;
            edge.target -= top.first_node;
        }
        edges
    }

    /// Returns the first of the new nodes.
    fn add_nodes(&mut self, count: usize) -> Result<usize> {
        let first = self.nodes;
        require(
            self.limits,
            Limit::States,
            first.saturating_add(count),
            WHAT,
        )?;
        self.nodes += count;
        Ok(first)
    }

    fn add_edge(
        &mut self,
        source: usize,
        letter: Option<Letter>,
        target: usize,
        weight: Number,
    ) -> Result<()> {
        self.added.spend(1)?;
        self.edges.push(Edge {
            source,
            letter,
            target,
            weight,
        });
        Ok(())
    }

    fn times(&mut self, left: &Number, right: &Number) -> Result<Number> {
        self.holding.kept(self.semiring.times(left, right))
    }
}

/// 1 + c + c² + … in the semiring, where `None` is its zero.
fn sum_of_powers(semiring: Semiring, constant: Option<&Number>) -> Result<Number> {
    let Some(c) = constant else {
        return Ok(semiring.unit());
    };
    let needed = match semiring {
        Semiring::SumProduct if c.abs() < Number::ONE => {
            return Ok(Number::ONE
                .checked_div(&(&Number::ONE - c))
                .expect("c is not 1"));
        }
        Semiring::SumProduct => "lie strictly between -1 and 1",
        Semiring::MinPlus if c.is_negative() => "not be negative",
        Semiring::MaxPlus if *c > Number::ZERO => "not be positive",
        _ => return Ok(semiring.unit()),
    };
    Err(invalid(format!(
        "this star has no finite sum: the value of its operand on the empty word is {}, and must \
         {needed}",
        brief(&c.to_string())
    )))
}

/// Merges the bisimilar states. That only makes the automaton neater, so it is given up if it takes
/// more than a few passes.
fn merged_if_cheap(automaton: Automaton, limits: &Limits) -> Result<Automaton> {
    const STEPS_FOR_EACH_ITEM: u64 = 512;
    const FREE_STEPS: u64 = 10_000_000;
    let size = (automaton.states() + automaton.transitions.len()) as u64;
    let modest = capped(
        limits,
        Limit::Steps,
        FREE_STEPS + STEPS_FOR_EACH_ITEM * size,
    );
    match automaton.quotient(&modest) {
        Err(Error::Limit { .. }) => Ok(automaton),
        merged => merged,
    }
}
