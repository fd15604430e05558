//! The Hadamard product: both automata read the word in step, so their values multiply in the
//! semiring.
//!
//! Only the pairs of states that some word reaches are built. Once those are many, a quick count
//! without any weights refuses a product past a limit, before it fills the memory.

use std::collections::VecDeque;

use foldhash::HashMap;
use subcount_core::limits::Budget;
use subcount_core::number::Holding;
use subcount_core::{Limit, Limits, Result};

use crate::model::automaton::{Automaton, Transition};

/// The pairs and the transitions that are built before they are counted.
const UNCOUNTED: u64 = 500_000;
/// The most bits with which the count marks its pairs. That is 256 MiB.
const MOST_MARKS: u64 = 1 << 31;

/// A state of each factor. The limit on states keeps their numbers below 2³².
type Pair = [u32; 2];

/// What is left of the limits on a product.
#[derive(Clone)]
struct Room<'a> {
    factors: [&'a Automaton; 2],
    states: Budget,
    transitions: Budget,
}

/// The pairs so far, in the order in which they were found.
struct Pairs<'a> {
    in_order: Vec<Pair>,
    numbers: HashMap<Pair, u32>,
    room: Room<'a>,
    /// The whole room, until the count has been made.
    uncounted: Option<Room<'a>>,
}

impl Automaton {
    /// The product with an automaton of the same semiring and alphabet.
    pub(crate) fn product(&self, other: &Automaton, limits: &Limits) -> Result<Automaton> {
        self.product_under(other, Limit::States, "the product of the automata", limits)
    }

    /// The same, where the states count towards `state_limit`, and an error calls the product
    /// `what`. The pairs are numbered breadth first.
    pub(crate) fn product_under(
        &self,
        other: &Automaton,
        state_limit: Limit,
        what: &'static str,
        limits: &Limits,
    ) -> Result<Automaton> {
        let room = Room {
            factors: [self, other],
            states: Budget::new(limits, state_limit, what),
            transitions: Budget::new(limits, Limit::Transitions, what),
        };
        let mut pairs = Pairs {
            in_order: Vec::new(),
            numbers: HashMap::default(),
            uncounted: Some(room.clone()),
            room,
        };
        let mut holding = Holding::new(limits, what);
        let mut times = |left, right| holding.kept(self.semiring.times(left, right));
        let mut builder = Automaton::builder(self.semiring, &self.alphabet);
        for (p, left) in self.initial_weights() {
            for (q, right) in other.initial_weights() {
                builder.initial_weight(pairs.number([p as u32, q as u32])?, times(left, right)?);
            }
        }
        let mut source = 0;
        while let Some(&[p, q]) = pairs.in_order.get(source) {
            let ends = (
                self.final_weight(p as usize),
                other.final_weight(q as usize),
            );
            if let (Some(left), Some(right)) = ends {
                builder.final_weight(source, times(left, right)?);
            }
            for (left, right) in joint_steps([self, other], [p, q]) {
                let target = pairs.number([left.target as u32, right.target as u32])?;
                builder.transition(
                    source,
                    left.letter,
                    target,
                    times(&left.weight, &right.weight)?,
                );
            }
            source += 1;
        }
        drop(pairs);
        builder.build(limits)
    }
}

impl Pairs<'_> {
    /// The number of a pair, which is added if it is new.
    fn number(&mut self, pair: Pair) -> Result<usize> {
        let fresh = self.in_order.len() as u32;
        let number = *self.numbers.entry(pair).or_insert(fresh);
        if number == fresh {
            self.in_order.push(pair);
            self.room.take(pair)?;
            let are_many = self.room.states.spent() + self.room.transitions.spent() > UNCOUNTED;
            if let Some(whole) = self.uncounted.take_if(|_| are_many) {
                whole.count_all()?;
            }
        }
        Ok(number as usize)
    }
}

impl Room<'_> {
    /// Charges a new pair, and at once its transitions, long before a search follows them.
    fn take(&mut self, pair: Pair) -> Result<()> {
        for (left, right) in on_common_letters(self.factors, pair) {
            self.transitions
                .spend(left.len().saturating_mul(right.len()))?;
        }
        self.states.spend(1)
    }

    /// Charges the pairs that are reached, with one bit to mark each. For large factors several
    /// pairs share a bit. That can only make the count too low, so a refusal is always right.
    fn count_all(mut self) -> Result<()> {
        let factors @ [left, right] = self.factors;
        let width = right.states() as u64;
        let bits = (left.states() as u64 * width)
            .min(MOST_MARKS)
            .next_power_of_two();
        let mut marks = vec![0_u64; bits.div_ceil(64) as usize];
        let mut visit = |p: usize, q: usize, queue: &mut VecDeque<Pair>| {
            let bit = (p as u64 * width + q as u64) & (bits - 1);
            let (word, mask) = (&mut marks[(bit / 64) as usize], 1 << (bit % 64));
            if *word & mask != 0 {
                return Ok(());
            }
            *word |= mask;
            queue.push_back([p as u32, q as u32]);
            self.take([p as u32, q as u32])
        };
        let mut queue = VecDeque::new();
        for (p, _) in &left.initial {
            for (q, _) in &right.initial {
                visit(*p, *q, &mut queue)?;
            }
        }
        while let Some(pair) = queue.pop_front() {
            for (left, right) in joint_steps(factors, pair) {
                visit(left.target, right.target, &mut queue)?;
            }
        }
        Ok(())
    }
}

/// For each letter that both states read, the transitions of the one and those of the other. The
/// state with fewer transitions leads, and the other's are looked up.
fn on_common_letters(
    [left, right]: [&Automaton; 2],
    [p, q]: Pair,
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
    pair: Pair,
) -> impl Iterator<Item = (&Transition, &Transition)> {
    on_common_letters(factors, pair).flat_map(|(lefts, rights)| {
        let with_each_right = move |left| rights.iter().map(move |right| (left, right));
        lefts.iter().flat_map(with_each_right)
    })
}
