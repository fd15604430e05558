//! The Hadamard product: both automata read the word in step, so their values multiply in the
//! semiring.
//!
//! Only the pairs of states that some word reaches are built. Once those are many, a quick count
//! without any weights refuses a product past a limit, before it fills the memory.

use std::collections::VecDeque;

use foldhash::HashMap;
use subcount_core::limits::Budget;
use subcount_core::number::Holding;
use subcount_core::{Letter, Limit, Limits, Result};

use crate::model::automaton::Automaton;

/// The pairs and the transitions that are built before they are counted.
const UNCOUNTED: u64 = 500_000;
/// The most bits with which the count marks its pairs. That is 256 MiB.
const MOST_MARKS: u64 = 1 << 31;

/// A state of each factor. The limit on states keeps their numbers below 2³².
type Pair = [u32; 2];

/// What is left of the limits on a product.
#[derive(Clone)]
struct Room {
    states: Budget,
    transitions: Budget,
}

/// The pairs so far, in the order in which they were found.
struct Pairs<'a> {
    factors: [&'a Automaton; 2],
    in_order: Vec<Pair>,
    numbers: HashMap<Pair, u32>,
    room: Room,
    /// A copy of the unspent limits, which the one call of [`count`] takes.
    uncounted: Option<Room>,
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
            states: Budget::new(limits, state_limit, what),
            transitions: Budget::new(limits, Limit::Transitions, what),
        };
        let mut pairs = Pairs {
            factors: [self, other],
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
                builder.initial_weight(pairs.number(p, q)?, times(left, right)?);
            }
        }
        let mut source = 0;
        while let Some(pair) = pairs.in_order.get(source) {
            let [p, q] = pair.map(|state| state as usize);
            if let Some((left, right)) = self.final_weight(p).zip(other.final_weight(q)) {
                builder.final_weight(source, times(left, right)?);
            }
            for_joint_steps(
                self.leaving(p),
                other.leaving(q),
                |step| step.letter,
                |left, right| {
                    pairs.room.transitions.spend(1)?;
                    let target = pairs.number(left.target, right.target)?;
                    builder.transition(
                        source,
                        left.letter,
                        target,
                        times(&left.weight, &right.weight)?,
                    );
                    Ok(())
                },
            )?;
            source += 1;
        }
        drop(pairs);
        builder.build(limits)
    }
}

impl Pairs<'_> {
    /// The number of a pair, which is added if it is new.
    fn number(&mut self, p: usize, q: usize) -> Result<usize> {
        let are_many = self.room.states.spent() + self.room.transitions.spent() > UNCOUNTED;
        if let Some(whole) = self.uncounted.take_if(|_| are_many) {
            count(self.factors, whole)?;
        }
        let (pair, fresh) = ([p as u32, q as u32], self.in_order.len() as u32);
        let number = *self.numbers.entry(pair).or_insert(fresh);
        if number == fresh {
            self.in_order.push(pair);
            self.room.states.spend(1)?;
        }
        Ok(number as usize)
    }
}

/// Charges `room` for the pairs that are reached, with one bit to mark each. For large factors
/// several pairs share a bit. That can only make the count too low, so a refusal is always right.
fn count(factors @ [left, right]: [&Automaton; 2], mut room: Room) -> Result<()> {
    let width = right.states() as u64;
    let bits = (left.states() as u64 * width)
        .min(MOST_MARKS)
        .next_power_of_two();
    let mut marks = vec![0_u64; bits.div_ceil(64) as usize];
    let mut visit = |[p, q]: Pair, queue: &mut VecDeque<Pair>| {
        let bit = (u64::from(p) * width + u64::from(q)) & (bits - 1);
        let (word, mask) = (&mut marks[(bit / 64) as usize], 1 << (bit % 64));
        if *word & mask != 0 {
            return Ok(());
        }
        *word |= mask;
        queue.push_back([p, q]);
        room.states.spend(1)
    };
    let mut queue = VecDeque::new();
    for (p, _) in &left.initial {
        for (q, _) in &right.initial {
            visit([*p as u32, *q as u32], &mut queue)?;
        }
    }
    // Without their weights, the transitions fit a cache.
    let steps: [Vec<(Letter, u32)>; 2] = factors.map(|factor| {
        factor
            .transitions()
            .map(|step| (step.letter, step.target as u32))
            .collect()
    });
    let leaving = |side: usize, state: u32| {
        let offsets = &factors[side].offsets[state as usize..];
        &steps[side][offsets[0] as usize..offsets[1] as usize]
    };
    // The marks are far apart in memory. In a loop of their own, many are fetched at once.
    const BATCH: usize = 256;
    let mut targets: Vec<Pair> = Vec::new();
    while let Some([p, q]) = queue.pop_front() {
        for_joint_steps(
            leaving(0, p),
            leaving(1, q),
            |step| step.0,
            |left, right| {
                targets.push([left.1, right.1]);
                room.transitions.spend(1)
            },
        )?;
        if targets.len() >= BATCH || queue.is_empty() {
            targets
                .drain(..)
                .try_for_each(|pair| visit(pair, &mut queue))?;
        }
    }
    Ok(())
}

/// Calls `take` with each two transitions that have the same letter. Both lists are sorted by it.
#[inline]
fn for_joint_steps<'a, Step>(
    mut lefts: &'a [Step],
    mut rights: &'a [Step],
    letter: impl Fn(&Step) -> Letter,
    mut take: impl FnMut(&'a Step, &'a Step) -> Result<()>,
) -> Result<()> {
    while let (Some(left), Some(right)) = (lefts.first(), rights.first()) {
        let (own, other) = (letter(left), letter(right));
        if own < other {
            lefts = &lefts[lefts.partition_point(|step| letter(step) < other)..];
        } else if other < own {
            rights = &rights[rights.partition_point(|step| letter(step) < own)..];
        } else {
            for right in rights.iter().take_while(|step| letter(step) == own) {
                take(left, right)?;
            }
            lefts = &lefts[1..];
        }
    }
    Ok(())
}
