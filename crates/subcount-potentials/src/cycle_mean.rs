//! The largest cycle mean of a strongly connected component, by Howard's policy iteration in exact
//! arithmetic.
//!
//! A policy picks one transition from each state. Its best cycle gives a mean λ, and each state
//! gets as its bias the sum of (weight − λ) along its way to that cycle. Then each state switches
//! to a transition that raises its bias. Any cycle that this makes has a mean above λ, and
//! otherwise the biases rise, so no policy comes twice. When no state can improve, weight − λ ≤
//! bias(source) − bias(target) on every transition, which proves that no cycle is better.
//!
//! A round is linear. No polynomial bound on the rounds is known, so they are charged to the limit
//! on steps.

use subcount_core::limits::Budget;
use subcount_core::number::{Holding, Sum};
use subcount_core::{Letter, Limits, Number, Result, Word};

use crate::product::Product;

/// A step of a round is a cache miss, and costs about as much as this many steps of an elimination.
const STEP_COST: usize = 8;
pub(crate) const WHAT: &str = "the search for the best cycle";

/// The best cycle of a component, and the biases that prove it so.
pub(crate) struct Optimum {
    pub(crate) cycle: Word,
    pub(crate) total: Number,
    /// For each state of the component, in its order: the bias times the length of the cycle, which
    /// keeps integers whole.
    pub(crate) scaled_biases: Vec<Number>,
}

/// Lists of numbers, one for each state, in one array.
struct Lists {
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    #[inline]
    fn of(&self, state: usize) -> &[u32] {
        &self.items[self.starts[state]..self.starts[state + 1]]
    }

    fn reversed(&self) -> Lists {
        let states = self.starts.len() - 1;
        let mut starts = vec![0; states + 1];
        for &target in &self.items {
            starts[target as usize] += 1;
        }
        for state in 0..states {
            starts[state + 1] += starts[state];
        }
        let mut items = vec![0; self.items.len()];
        for source in 0..states {
            for &target in self.of(source) {
                starts[target as usize] -= 1;
                items[starts[target as usize]] = source as u32;
            }
        }
        Lists { starts, items }
    }
}

struct Iteration<'a> {
    successors: Lists,
    predecessors: Lists,
    weights: Vec<&'a Number>,
    policy: Vec<u32>,
    /// The states of the best cycle, each followed by its choice, and the sum of their weights.
    cycle: Vec<u32>,
    total: Number,
    /// For each state, the scaled gain of entering it, and that gain plus its scaled bias.
    gains: Vec<Number>,
    worths: Vec<Number>,
    limits: &'a Limits,
}

/// The best cycle among `states`, a component, unless it has no cycle. `position` is each state's
/// index in its component.
pub(crate) fn best_cycle(
    product: &Product,
    weights: &[Number],
    (states, position): (&[u32], &[u32]),
    steps: &mut Budget,
    limits: &Limits,
) -> Result<Option<Optimum>> {
    if product.inner_steps(states[0]).next().is_none() {
        return Ok(None);
    }
    let mut successors = Lists {
        starts: vec![0],
        items: Vec::new(),
    };
    for &state in states {
        successors.items.extend(
            product
                .inner_steps(state)
                .map(|(_, target)| position[target as usize]),
        );
        successors.starts.push(successors.items.len());
    }
    let weights: Vec<&Number> = states
        .iter()
        .map(|&state| &weights[state as usize])
        .collect();
    let greedy = |state: usize| {
        let heaviest = successors
            .of(state)
            .iter()
            .rev()
            .max_by_key(|&&target| weights[target as usize]);
        *heaviest.expect("in a component with a cycle, each state has a successor")
    };
    let policy = (0..states.len()).map(greedy).collect();
    let (cycle, total, gains, worths) = Default::default();
    let mut iteration = Iteration {
        predecessors: successors.reversed(),
        successors,
        weights,
        policy,
        cycle,
        total,
        gains,
        worths,
        limits,
    };
    loop {
        steps.spend(iteration.successors.items.len().saturating_mul(STEP_COST))?;
        iteration.take_best_cycle()?;
        iteration.evaluate()?;
        if !iteration.improve()? {
            break;
        }
    }
    let letter = |&state: &u32| -> Letter {
        let chosen = states[iteration.policy[state as usize] as usize];
        let step = product
            .inner_steps(states[state as usize])
            .find(|&(_, target)| target == chosen);
        step.expect("the policy follows transitions").0
    };
    let cycle = iteration.cycle.iter().map(letter).collect();
    let scaled_biases = iteration
        .worths
        .iter()
        .zip(&iteration.gains)
        .map(|(worth, gain)| worth - gain)
        .collect();
    Ok(Some(Optimum {
        cycle,
        total: iteration.total,
        scaled_biases,
    }))
}

impl Iteration<'_> {
    /// Looks through the cycles of the policy for one with a larger mean, or with the same mean and
    /// fewer states.
    fn take_best_cycle(&mut self) -> Result<()> {
        const UNSEEN: u32 = u32::MAX;
        let mut seen_from = vec![UNSEEN; self.policy.len()];
        let mut changed = false;
        for start in 0..self.policy.len() as u32 {
            let mut state = start;
            while seen_from[state as usize] == UNSEEN {
                seen_from[state as usize] = start;
                state = self.policy[state as usize];
            }
            if seen_from[state as usize] != start {
                continue;
            }
            let onwards = std::iter::successors(Some(state), |&at| {
                Some(self.policy[at as usize]).filter(|&next| next != state)
            });
            let cycle: Vec<u32> = onwards.collect();
            let total = Sum::of(
                cycle.iter().map(|&state| self.weights[state as usize]),
                self.limits,
            )?;
            let (new, old) = (
                &total * &self.cycle.len().into(),
                &self.total * &cycle.len().into(),
            );
            if self.cycle.is_empty() || (new, self.cycle.len()) > (old, cycle.len()) {
                (self.cycle, self.total, changed) = (cycle, total, true);
            }
        }
        if changed {
            let length = Number::from(self.cycle.len());
            let mut holding = Holding::new(self.limits, WHAT);
            let gains = self
                .weights
                .iter()
                .map(|&weight| holding.kept(weight * &length - &self.total));
            self.gains = gains.collect::<Result<_>>()?;
        }
        Ok(())
    }

    /// Computes the worths backwards from the best cycle, and turns towards it the states that lead
    /// elsewhere.
    fn evaluate(&mut self) -> Result<()> {
        let root = self.cycle[0];
        let mut reached = vec![false; self.policy.len()];
        self.worths.resize(self.policy.len(), Number::ZERO);
        (reached[root as usize], self.worths[root as usize]) =
            (true, self.gains[root as usize].clone());
        let (mut order, mut holding) = (vec![root], Holding::new(self.limits, WHAT));
        for turn in [false, true] {
            let mut done = 0;
            while done < order.len() && order.len() < self.policy.len() {
                let state = order[done];
                for &source in self.predecessors.of(state as usize) {
                    let leads_here = turn || self.policy[source as usize] == state;
                    if leads_here && !reached[source as usize] {
                        reached[source as usize] = true;
                        self.policy[source as usize] = state;
                        self.worths[source as usize] =
                            &self.gains[source as usize] + &self.worths[state as usize];
                        holding.keep(&self.worths[source as usize])?;
                        order.push(source);
                    }
                }
                done += 1;
            }
        }
        Ok(())
    }

    /// One sweep, from the deepest states up, so that a gain at the end of a long word reaches its
    /// start at once.
    fn improve(&mut self) -> Result<bool> {
        let (mut improved, mut holding) = (false, Holding::new(self.limits, WHAT));
        for state in (0..self.policy.len()).rev() {
            let targets = self
                .successors
                .of(state)
                .iter()
                .copied()
                .chain([self.policy[state]]);
            let best = targets
                .max_by_key(|&target| &self.worths[target as usize])
                .unwrap_or(self.policy[state]);
            let worth = &self.gains[state] + &self.worths[best as usize];
            if worth > self.worths[state] {
                holding.keep(&worth)?;
                (self.policy[state], self.worths[state], improved) = (best, worth, true);
            }
        }
        Ok(improved)
    }
}
