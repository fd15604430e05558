//! Boundedness of a min-plus automaton on the words that it accepts, in linear time where it is
//! unambiguous.
//!
//! If every cycle has the weight 0, every run is bounded. A negative cycle drags the minimum down
//! with it. A positive one lifts it if there is no other run.

use subcount_core::number::Holding;
use subcount_core::{Limits, Number, Result, Word};

use super::Found;
use crate::ambiguity::Ambiguity;
use crate::automaton::{Automaton, Transition};
use crate::decision::{Boundedness, Pump};
use crate::semiring::Semiring;

/// `useful` is min-plus. If the user's semiring, `shown`, is max-plus, its weights are negated.
pub(super) fn decide(useful: &Automaton, shown: Semiring, limits: &Limits) -> Result<Found> {
    let Some((root, cycle, weight)) = weighty_cycle(useful, limits)? else {
        return Ok((
            Boundedness::Bounded,
            "each of its cycles has the weight 0".to_owned(),
        ));
    };
    let unambiguous = useful.ambiguity(limits)? == Ambiguity::Unambiguous;
    if !unambiguous && !weight.is_negative() {
        let reason = format!(
            "it is an ambiguous {shown} automaton with a costly cycle, which another run may avoid"
        );
        return Ok((Boundedness::Unknown, reason));
    }
    let weight = if shown == Semiring::MaxPlus {
        -weight
    } else {
        weight
    };
    let reason = format!("it has a cycle of the weight {weight}");
    let prefix = useful.word_between(useful.initial.iter().map(|entry| entry.0), |state| {
        state == root
    });
    let suffix = useful.word_between([root], |state| useful.final_weight(state).is_some());
    Ok((
        Boundedness::Unbounded(Pump {
            prefix,
            cycle,
            suffix,
            slope: unambiguous.then_some(weight),
        }),
        reason,
    ))
}

/// A state with a cycle whose weight is not 0, and that cycle's word and weight.
fn weighty_cycle(useful: &Automaton, limits: &Limits) -> Result<Option<(usize, Word, Number)>> {
    let components = useful.components();
    let inside = |step: &Transition| components.of[step.source] == components.of[step.target];
    let roots = || components.members.iter().map(|members| members[0]);
    let outwards = Tree::grow(useful, roots(), inside, limits)?;
    let disagrees = |step: &&Transition| {
        &outwards.weights[step.source] + &step.weight != outwards.weights[step.target]
    };
    let Some(step) = useful
        .transitions
        .iter()
        .filter(|step| inside(step))
        .find(disagrees)
    else {
        return Ok(None);
    };

    // Two cycles through the root differ in weight: one takes this transition, and one the tree.
    let reversed = useful.reversed(limits)?;
    let inwards = Tree::grow(&reversed, roots(), inside, limits)?;
    let through: (Word, Number) = (
        [outwards.word(step.source), vec![step.letter]].concat(),
        &outwards.weights[step.source] + &step.weight,
    );
    let cycles = [
        (
            outwards.word(step.target),
            outwards.weights[step.target].clone(),
        ),
        through,
    ]
    .map(|(mut word, weight)| {
        word.extend(inwards.word(step.target).into_iter().rev());
        (
            components.members[components.of[step.source]][0],
            word,
            weight + &inwards.weights[step.target],
        )
    });
    Ok(cycles
        .into_iter()
        .filter(|cycle| !cycle.2.is_zero())
        .min_by_key(|cycle| !cycle.2.is_negative()))
}

/// Breadth-first trees, with the weight from the root to each state.
struct Tree<'a> {
    weights: Vec<Number>,
    arrivals: Vec<Option<&'a Transition>>,
}

impl<'a> Tree<'a> {
    fn grow(
        automaton: &'a Automaton,
        roots: impl Iterator<Item = usize>,
        allowed: impl Fn(&Transition) -> bool,
        limits: &Limits,
    ) -> Result<Tree<'a>> {
        let mut tree = Tree {
            weights: vec![Number::ZERO; automaton.states()],
            arrivals: vec![None; automaton.states()],
        };
        let mut queue: std::collections::VecDeque<usize> = roots.collect();
        let mut seen = vec![false; automaton.states()];
        for &root in &queue {
            seen[root] = true;
        }
        let mut holding = Holding::new(limits, "the weights of the paths");
        while let Some(state) = queue.pop_front() {
            for step in automaton.leaving(state).iter().filter(|step| allowed(step)) {
                if !seen[step.target] {
                    seen[step.target] = true;
                    (tree.weights[step.target], tree.arrivals[step.target]) =
                        (&tree.weights[state] + &step.weight, Some(step));
                    holding.keep(&tree.weights[step.target])?;
                    queue.push_back(step.target);
                }
            }
        }
        Ok(tree)
    }

    fn word(&self, state: usize) -> Word {
        let steps = std::iter::successors(self.arrivals[state], |step| self.arrivals[step.source]);
        steps
            .map(|step| step.letter)
            .collect::<Word>()
            .into_iter()
            .rev()
            .collect()
    }
}
