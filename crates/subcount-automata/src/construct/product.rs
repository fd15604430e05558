//! The Hadamard product: both automata read the word in step, so their values multiply in the
//! semiring.
//!
//! Only the pairs of states that some word reaches are built. A first search finds them without any
//! weights, so that a product past a limit is refused before it fills the memory.

use foldhash::HashMap;
use subcount_core::limits::Budget;
use subcount_core::number::Holding;
use subcount_core::{Limit, Limits, Result};

use crate::model::automaton::{Automaton, Transition};

const WHAT: &str = "the product of the automata";

/// The pairs that are reached, in the order in which they are found.
struct Pairs<'a> {
    factors: [&'a Automaton; 2],
    /// The limit on states keeps each number below 2³².
    in_order: Vec<[u32; 2]>,
    numbers: HashMap<[u32; 2], u32>,
    states: Budget,
    transitions: Budget,
}

impl Automaton {
    /// The product with an automaton of the same semiring and alphabet. Its states count towards
    /// `state_limit`.
    pub(crate) fn product(
        &self,
        other: &Automaton,
        state_limit: Limit,
        limits: &Limits,
    ) -> Result<Automaton> {
        let pairs = Pairs::reached([self, other], state_limit, limits)?;
        let mut holding = Holding::new(limits, WHAT);
        let mut times = |left, right| holding.kept(self.semiring.times(left, right));
        let mut builder = Automaton::builder(self.semiring, &self.alphabet);
        builder
            .transitions
            .reserve_exact(pairs.transitions.spent() as usize);
        for (p, left) in self.initial_weights() {
            for (q, right) in other.initial_weights() {
                builder.initial_weight(pairs.number(p, q), times(left, right)?);
            }
        }
        for (source, &[p, q]) in pairs.in_order.iter().enumerate() {
            let ends = (
                self.final_weight(p as usize),
                other.final_weight(q as usize),
            );
            if let (Some(left), Some(right)) = ends {
                builder.final_weight(source, times(left, right)?);
            }
            for (left, right) in joint_steps(pairs.factors, [p, q]) {
                let target = pairs.number(left.target, right.target);
                builder.transition(
                    source,
                    left.letter,
                    target,
                    times(&left.weight, &right.weight)?,
                );
            }
        }
        drop(pairs);
        builder.build(limits)
    }
}

impl<'a> Pairs<'a> {
    fn reached(
        factors: [&'a Automaton; 2],
        state_limit: Limit,
        limits: &Limits,
    ) -> Result<Pairs<'a>> {
        let mut pairs = Pairs {
            factors,
            in_order: Vec::new(),
            numbers: HashMap::default(),
            states: Budget::new(limits, state_limit, WHAT),
            transitions: Budget::new(limits, Limit::Transitions, WHAT),
        };
        let [left_starts, right_starts] = factors.map(|factor| &factor.initial);
        // On a copy, since each of these pairs is charged when it is added.
        let starts = left_starts.len().saturating_mul(right_starts.len());
        pairs.states.clone().spend(starts)?;
        for (p, _) in left_starts {
            for (q, _) in right_starts {
                pairs.add(*p, *q)?;
            }
        }
        let mut expanded = 0;
        while let Some(&pair) = pairs.in_order.get(expanded) {
            expanded += 1;
            for (left, right) in joint_steps(factors, pair) {
                pairs.add(left.target, right.target)?;
            }
        }
        Ok(pairs)
    }

    /// A new pair is charged for its transitions at once, long before the search follows them.
    fn add(&mut self, p: usize, q: usize) -> Result<()> {
        let (pair, fresh) = ([p as u32, q as u32], self.in_order.len() as u32);
        if *self.numbers.entry(pair).or_insert(fresh) != fresh {
            return Ok(());
        }
        self.in_order.push(pair);
        self.states.spend(1)?;
        for (left, right) in on_common_letters(self.factors, pair) {
            self.transitions
                .spend(left.len().saturating_mul(right.len()))?;
        }
        Ok(())
    }

    fn number(&self, p: usize, q: usize) -> usize {
        self.numbers[&[p as u32, q as u32]] as usize
    }
}

/// For each letter that both states read, the transitions of the one and those of the other. The
/// state with fewer transitions leads, and the other's are looked up.
fn on_common_letters(
    [left, right]: [&Automaton; 2],
    [p, q]: [u32; 2],
) -> impl Iterator<Item = (&[Transition], &[Transition])> {
    let (p, q) = (p as usize, q as usize);
    let fewer = std::cmp::min_by_key(left.leaving(p), right.leaving(q), |steps| steps.len());
    fewer
        .chunk_by(|step, next| step.letter == next.letter)
        .map(move |alike| {
            (
                left.steps(p, alike[0].letter),
                right.steps(q, alike[0].letter),
            )
        })
}

/// Each pair of transitions on one letter.
fn joint_steps(
    factors: [&Automaton; 2],
    pair: [u32; 2],
) -> impl Iterator<Item = (&Transition, &Transition)> {
    on_common_letters(factors, pair).flat_map(|(lefts, rights)| {
        let with_each_right = move |left| rights.iter().map(move |right| (left, right));
        lefts.iter().flat_map(with_each_right)
    })
}
