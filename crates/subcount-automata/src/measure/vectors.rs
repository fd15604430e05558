//! Lists the vectors of weights that words lead to, if they are finitely many.

use std::rc::Rc;

use subcount_core::domain::{State, dfa};
use subcount_core::limits::{Budget, require};
use subcount_core::{Domain, Letter, Limit, Limits, Number, Result};
use subcount_linear::Sparse;

use crate::model::automaton::Automaton;
use crate::model::evaluate::cost;
use crate::model::graph::Search;

/// A vector, and the state of the domain after the same word.
pub(crate) type Reached = (Rc<Sparse<Number>>, State);

/// A deterministic automaton whose states are vectors, numbered breadth first.
pub(crate) struct Vectors {
    pub(crate) search: Search<Reached>,
    /// The weight that was taken out of λ.
    start: Number,
    /// For each vector: a letter, the next vector, and the weight that was taken out of that.
    pub(crate) steps: Vec<Vec<(Letter, usize, Number)>>,
}

/// The steps to charge for keeping `vector`, so that a budget bounds the memory too.
pub(crate) fn keeping(vector: &Sparse<Number>) -> u64 {
    32 + 4 * vector.iter().map(|entry| cost(&entry.1)).sum::<u64>()
}

/// The steps that a search may take if it is to be near-linear in the size of `automaton`.
pub(crate) fn near_linear(automaton: &Automaton) -> u64 {
    (1 << 18) + 64 * (automaton.transitions.len() + automaton.states()) as u64
}

impl Vectors {
    /// Follows the prefixes of the words of `domain`. `simplify` may change each new vector, and
    /// returns the weight that it took out. The search ends only when it has them all, or at a limit.
    pub(crate) fn new(
        automaton: &Automaton,
        domain: &Domain,
        simplify: impl Fn(&mut Sparse<Number>) -> Number,
        budget: &mut Budget,
        limits: &Limits,
    ) -> Result<Vectors> {
        let (language, mut first) = (dfa(domain), automaton.initial.clone());
        let start = simplify(&mut first);
        let mut search = Search::new(language.start().map(|state| (Rc::new(first), state)));
        let mut steps = Vec::new();
        while let Some((number, (vector, state))) = search.next() {
            let added = search.nodes.len().saturating_sub(automaton.states());
            require(
                limits,
                Limit::Subsets,
                added,
                "listing the vectors of weights",
            )?;
            budget.spend(keeping(&vector))?;
            let mut own = Vec::new();
            for (letter, next) in language.steps(state) {
                let mut image = automaton.after(&vector, letter, budget, limits)?;
                let weight = simplify(&mut image);
                budget.spend(4 + 2 * image.len())?;
                own.push((
                    letter,
                    search.offer(number, letter, (Rc::new(image), next)),
                    weight,
                ));
            }
            steps.push(own);
        }
        Ok(Vectors {
            search,
            start,
            steps,
        })
    }

    /// The vectors as they are.
    pub(crate) fn exact(
        automaton: &Automaton,
        domain: &Domain,
        budget: &mut Budget,
        limits: &Limits,
    ) -> Result<Vectors> {
        Vectors::new(
            automaton,
            domain,
            |_| automaton.semiring.unit(),
            budget,
            limits,
        )
    }

    /// The value of each vector that a word of `domain` leads to, with the number of that vector.
    pub(crate) fn values(
        &self,
        automaton: &Automaton,
        domain: &Domain,
        limits: &Limits,
    ) -> Result<Vec<(Number, usize)>> {
        let mut values = Vec::new();
        for (number, (vector, state)) in self.search.nodes.iter().enumerate() {
            if dfa(domain).accepts(*state) {
                values.extend(
                    automaton
                        .output(vector, limits)?
                        .map(|value| (value, number)),
                );
            }
        }
        values.sort();
        values.dedup_by(|later, first| later.0 == first.0);
        Ok(values)
    }

    /// The deterministic automaton, without its useless states.
    pub(crate) fn automaton(&self, source: &Automaton, limits: &Limits) -> Result<Automaton> {
        let mut builder = Automaton::builder(source.semiring, &source.alphabet);
        builder.initial_weight(0, self.start.clone());
        for (number, (vector, _)) in self.search.nodes.iter().enumerate() {
            if let Some(value) = source.output(vector, limits)? {
                builder.final_weight(number, value);
            }
            for (letter, target, weight) in &self.steps[number] {
                builder.transition(number, *letter, *target, weight.clone());
            }
        }
        Ok(builder.build(limits)?.pruned(limits)?.compacted(limits)?.1)
    }
}
