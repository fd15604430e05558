//! The reachable product of a function's automaton and a domain's, with its strongly connected
//! components.

use foldhash::HashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use subcount_core::domain::{DEAD, State, dfa};
use subcount_core::limits::require;
use subcount_core::number::{Holding, Sum};
use subcount_core::{CountingFunction, Domain, Letter, Limit, Limits, Number, Result, Word};

use crate::machine::Machine;

/// States are numbered breadth first from the start, which is 0. An empty domain has none.
pub(crate) struct Product {
    rank: usize,
    next: Vec<u32>,
    /// The state of the machine and that of the domain.
    pub(crate) pairs: Vec<(u32, State)>,
    /// The component of each state. No transition leads to a component with a larger number.
    pub(crate) component: Vec<u32>,
    /// The states of each component, in increasing order.
    pub(crate) components: Vec<Vec<u32>>,
}

/// For each state that a search has found, other than a root, the state and the letter that led to
/// it.
pub(crate) struct Parents(pub(crate) Vec<Option<(u32, Letter)>>);

impl Parents {
    /// The word that leads from a root to `state`.
    pub(crate) fn word(&self, state: u32) -> Word {
        let upwards = std::iter::successors(self.0[state as usize], |&(parent, _)| {
            self.0[parent as usize]
        });
        let mut word: Word = upwards.map(|(_, letter)| letter).collect();
        word.reverse();
        word
    }
}

impl Product {
    pub(crate) fn new(machine: &Machine, domain: &Domain, limits: &Limits) -> Result<Product> {
        let (language, rank) = (dfa(domain), domain.alphabet().rank());
        let mut pairs: Vec<(u32, State)> = language
            .start()
            .map(|start| (0, start))
            .into_iter()
            .collect();
        // Most states of the machine meet one state of the domain only, and those need no hash
        // table.
        let mut first: Vec<(State, u32)> = vec![(DEAD, 0); machine.states()];
        let mut later: HashMap<(u32, State), u32> = HashMap::default();
        first[0] = (0, 0);
        let mut next: Vec<u32> = Vec::new();
        while let Some(&(context, state)) = pairs.get(next.len() / rank) {
            require(
                limits,
                Limit::States,
                pairs.len(),
                "the product of the function and the domain",
            )?;
            require(
                limits,
                Limit::Transitions,
                pairs.len().saturating_mul(rank),
                "the product of the function and the domain",
            )?;
            for letter in domain.alphabet().letters() {
                let Some(state) = language.step(state, letter) else {
                    next.push(DEAD);
                    continue;
                };
                let (context, fresh) = (machine.step(context, letter), pairs.len() as u32);
                let number = match &mut first[context as usize] {
                    (known, number) if *known == state => *number,
                    unused @ (DEAD, _) => {
                        *unused = (state, fresh);
                        fresh
                    }
                    _ => *later.entry((context, state)).or_insert(fresh),
                };
                if number == fresh {
                    pairs.push((context, state));
                }
                next.push(number);
            }
        }
        let mut product = Product {
            rank,
            next,
            component: vec![0; pairs.len()],
            pairs,
            components: Vec::new(),
        };
        product.find_components();
        Ok(product)
    }

    fn find_components(&mut self) {
        let mut graph = DiGraph::<(), ()>::with_capacity(self.states(), self.next.len());
        for _ in &self.pairs {
            graph.add_node(());
        }
        for state in 0..self.states() as u32 {
            for (_, target) in self.steps(state) {
                graph.add_edge(state.into(), target.into(), ());
            }
        }
        let index = |state: NodeIndex| state.index() as u32;
        self.components = kosaraju_scc(&graph)
            .into_iter()
            .map(|states| states.into_iter().map(index).collect())
            .collect();
        for (number, states) in (0..).zip(&mut self.components) {
            states.sort_unstable();
            for &state in states.iter() {
                self.component[state as usize] = number;
            }
        }
    }

    pub(crate) fn states(&self) -> usize {
        self.pairs.len()
    }

    #[inline]
    pub(crate) fn steps(&self, state: u32) -> impl Iterator<Item = (Letter, u32)> + '_ {
        let row = &self.next[state as usize * self.rank..][..self.rank];
        (0..)
            .map(Letter::new)
            .zip(row.iter().copied())
            .filter(|&(_, target)| target != DEAD)
    }

    /// The transitions from `state` that stay in its component.
    #[inline]
    pub(crate) fn inner_steps(&self, state: u32) -> impl Iterator<Item = (Letter, u32)> + '_ {
        let own = self.component[state as usize];
        self.steps(state)
            .filter(move |&(_, target)| self.component[target as usize] == own)
    }

    /// The states after each letter of a word that can be read from `state`.
    pub(crate) fn walk<'a>(
        &'a self,
        state: u32,
        word: &'a [Letter],
    ) -> impl Iterator<Item = u32> + 'a {
        word.iter().scan(state, |state, letter| {
            *state = self.next[*state as usize * self.rank + letter.index()];
            Some(*state)
        })
    }

    /// Searches breadth first from `roots`, within their components if `inner`. Gives the states in
    /// the order found.
    pub(crate) fn search(
        &self,
        roots: impl IntoIterator<Item = u32>,
        inner: bool,
    ) -> (Vec<u32>, Parents) {
        let mut order: Vec<u32> = roots.into_iter().collect();
        let (mut parents, mut seen) = (vec![None; self.states()], vec![false; self.states()]);
        for &root in &order {
            seen[root as usize] = true;
        }
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            let stays = |&(_, target): &(Letter, u32)| {
                !inner || self.component[target as usize] == self.component[state as usize]
            };
            for (letter, target) in self.steps(state).filter(stays) {
                if !seen[target as usize] {
                    seen[target as usize] = true;
                    parents[target as usize] = Some((state, letter));
                    order.push(target);
                }
            }
            done += 1;
        }
        (order, Parents(parents))
    }

    /// A breadth-first tree in each component, from its first state.
    pub(crate) fn spanning_forest(&self) -> (Vec<u32>, Parents) {
        self.search(self.components.iter().map(|states| states[0]), true)
    }
}

/// The product for one function, with the weight of entering each state: the sum of the
/// coefficients of the words that end there. The start's weight is also the value on the empty
/// word.
pub(crate) fn weighted(
    function: &CountingFunction,
    domain: &Domain,
    limits: &Limits,
) -> Result<(Product, Vec<Number>)> {
    let mut machine = Machine::new(domain.alphabet().rank());
    let mut ends: Vec<(usize, Number)> = Vec::new();
    for (word, coefficient) in function.terms() {
        ends.push((machine.insert(&word, limits)?, coefficient));
    }
    ends.sort_by_key(|&(state, _)| state);
    let mut weights = vec![Number::ZERO; machine.states()];
    for equal in ends.chunk_by(|left, right| left.0 == right.0) {
        weights[equal[0].0] = Sum::of(equal.iter().map(|(_, coefficient)| coefficient), limits)?;
    }
    let mut holding = Holding::new(limits, "the weights of the function's automaton");
    machine.complete(|state, suffix| {
        weights[state] = holding.kept(&weights[state] + &weights[suffix])?;
        Ok(())
    })?;
    let product = Product::new(&machine, domain, limits)?;
    let weights = product
        .pairs
        .iter()
        .map(|&(context, _)| weights[context as usize].clone())
        .collect();
    Ok((product, weights))
}
