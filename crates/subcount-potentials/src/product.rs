//! The reachable product of a function's automaton and a domain's, with its strongly connected
//! components. Like the function's automaton, it reads digits.

use foldhash::HashMap;
use subcount_core::domain::{DEAD, State, dfa};
use subcount_core::limits::{Budget, require};
use subcount_core::{Domain, Letter, Limit, Limits, Result, Word};

use crate::components::{LARGE, components};
use crate::lists::Lists;
use crate::machine::Machine;
use crate::spelling::{Reached, Spelling};

pub(crate) const WHAT: &str = "the product of the function and the domain";

/// States are numbered breadth first from the start, which is 0. An empty domain has none.
pub(crate) struct Product {
    pub(crate) spelling: Spelling,
    next: Vec<u32>,
    /// The state of the domain, or [`DEAD`] within a letter.
    in_domain: Vec<State>,
    /// The component of each state. No transition leads to a component with a larger number.
    pub(crate) component: Vec<u32>,
    /// The states of each component, in increasing order.
    pub(crate) components: Lists,
}

/// For each state that a search has found, the state that led to it. A root is its own parent.
pub(crate) struct Parents(Vec<u32>);

impl Parents {
    /// No state has been found.
    pub(crate) fn new(states: usize) -> Parents {
        Parents(vec![DEAD; states])
    }

    #[inline]
    pub(crate) fn set(&mut self, state: u32, parent: u32) {
        self.0[state as usize] = parent;
    }

    /// The parent of a state that has been found, unless it is a root.
    #[inline]
    pub(crate) fn of(&self, state: u32) -> Option<u32> {
        Some(self.0[state as usize]).filter(|&parent| parent != state)
    }

    /// The states on the way from a root to `state`, without the root.
    pub(crate) fn path(&self, state: u32) -> Vec<u32> {
        let mut path: Vec<u32> =
            std::iter::successors(Some(state), |&state| self.of(state)).collect();
        path.pop();
        path.reverse();
        path
    }
}

impl Product {
    /// The product, and the state of the machine in each of its states.
    pub(crate) fn new(
        machine: Machine,
        domain: &Domain,
        limits: &Limits,
    ) -> Result<(Product, Vec<u32>)> {
        let (language, spelling) = (dfa(domain), machine.spelling);
        let mut in_domain = Vec::from_iter(language.start());
        let mut contexts = vec![0; in_domain.len()];
        // Most states of the machine meet one state of the domain only, and those need no hash
        // table.
        let mut first: Vec<(State, u32)> = vec![(DEAD, 0); machine.states()];
        let mut later: HashMap<(u32, State), u32> = HashMap::default();
        first[0] = (0, 0);
        let (mut next, mut done) = (Vec::new(), 0);
        while let Some(&context) = contexts.get(done) {
            require(limits, Limit::States, contexts.len(), WHAT)?;
            require(
                limits,
                Limit::Transitions,
                contexts.len().saturating_mul(spelling.base),
                WHAT,
            )?;
            let (place, state) = (machine.place(context), in_domain[done]);
            if place > 0 {
                in_domain[done] = DEAD;
            }
            for digit in 0..spelling.base {
                let state = match spelling.after(place, digit) {
                    Reached::Place(_) => Some(state),
                    Reached::Letter(index) if index < spelling.rank => {
                        language.step(state, Letter::new(index as u32))
                    }
                    Reached::Letter(_) => None,
                };
                let Some(state) = state else {
                    next.push(DEAD);
                    continue;
                };
                let (context, fresh) = (machine.step(context, digit), contexts.len() as u32);
                let number = match &mut first[context as usize] {
                    (known, number) if *known == state => *number,
                    unused @ (DEAD, _) => {
                        *unused = (state, fresh);
                        fresh
                    }
                    _ => *later.entry((context, state)).or_insert(fresh),
                };
                if number == fresh {
                    contexts.push(context);
                    in_domain.push(state);
                }
                next.push(number);
            }
            done += 1;
        }
        drop((machine, first, later));
        let mut product = Product {
            spelling,
            next,
            in_domain,
            component: Vec::new(),
            components: Lists::default(),
        };
        product.find_components(limits)?;
        Ok((product, contexts))
    }

    fn find_components(&mut self, limits: &Limits) -> Result<()> {
        let successors = Lists::of_each((0..self.states() as u32).map(|state| self.steps(state)));
        let (component, count) = components(
            successors,
            self.states() >= LARGE,
            &mut Budget::unlimited(limits, WHAT),
        )?;
        self.components = Lists::gather(count, || component.iter().copied().zip(0..));
        self.component = component;
        Ok(())
    }

    pub(crate) fn states(&self) -> usize {
        self.in_domain.len()
    }

    /// The state of the domain, if `state` is whole.
    #[inline]
    pub(crate) fn in_domain(&self, state: u32) -> Option<State> {
        Some(self.in_domain[state as usize]).filter(|&state| state != DEAD)
    }

    #[inline]
    fn row(&self, state: u32) -> &[u32] {
        &self.next[state as usize * self.spelling.base..][..self.spelling.base]
    }

    /// The states after each digit that can follow `state`.
    #[inline]
    pub(crate) fn steps(&self, state: u32) -> impl Iterator<Item = u32> + '_ {
        self.row(state)
            .iter()
            .copied()
            .filter(|&target| target != DEAD)
    }

    /// Those that are in its component.
    #[inline]
    pub(crate) fn inner_steps(&self, state: u32) -> impl Iterator<Item = u32> + '_ {
        let own = self.component[state as usize];
        self.steps(state)
            .filter(move |&target| self.component[target as usize] == own)
    }

    /// The transitions of a whole state on whole letters.
    pub(crate) fn letter_steps(&self, state: u32) -> impl Iterator<Item = (Letter, u32)> + '_ {
        (0..self.spelling.rank as u32)
            .map(Letter::new)
            .filter_map(move |letter| {
                let step = |state: u32, digit: usize| {
                    Some(self.row(state)[digit]).filter(|&target| target != DEAD)
                };
                Some((letter, self.spelling.digits(letter).try_fold(state, step)?))
            })
    }

    /// The first word that leads from `start` through the states of `path`. Both ends are whole.
    pub(crate) fn word(&self, start: u32, path: &[u32]) -> Word {
        let (mut digits, mut state) = (Vec::with_capacity(path.len()), start);
        for &next in path {
            let digit = self.row(state).iter().position(|&target| target == next);
            digits.push(digit.expect("a path follows transitions"));
            state = next;
        }
        self.spelling.word(&digits)
    }

    /// Searches breadth first from `roots`, within their components if `inner`. Gives the states in
    /// the order found.
    pub(crate) fn search(
        &self,
        roots: impl IntoIterator<Item = u32>,
        inner: bool,
    ) -> (Vec<u32>, Parents) {
        let mut order: Vec<u32> = roots.into_iter().collect();
        let mut parents = Parents::new(self.states());
        for &root in &order {
            parents.set(root, root);
        }
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            for target in self.steps(state) {
                let is_new = parents.0[target as usize] == DEAD;
                if is_new
                    && (!inner || self.component[target as usize] == self.component[state as usize])
                {
                    parents.set(target, state);
                    order.push(target);
                }
            }
            done += 1;
        }
        (order, parents)
    }

    /// The first whole state among the `states` of a component. Only one with no cycle can lack it.
    pub(crate) fn root(&self, states: &[u32]) -> u32 {
        let whole = states
            .iter()
            .find(|&&state| self.in_domain(state).is_some());
        *whole.unwrap_or(&states[0])
    }

    /// A breadth-first tree in each component, from its root.
    pub(crate) fn spanning_forest(&self) -> (Vec<u32>, Parents) {
        self.search(self.components.all().map(|states| self.root(states)), true)
    }
}
