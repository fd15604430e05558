//! An automaton together with the reductions that lead to it from the given one.

use subcount_core::{Letter, Limits, Number, Result};
use subcount_verify::automaton::{Proof, Rational, Reduction};

use super::bound;
use crate::measure::decision::{Grounds, Ruling, RulingOutcome};
use crate::measure::rounding::over;
use crate::model::automaton::Automaton;

/// An automaton whose boundedness implies that of the given one. The converse holds too, unless one
/// of the steps is a [`Reduction::Fade`].
#[derive(Clone)]
pub(super) struct View {
    pub(super) automaton: Automaton,
    /// The reductions from the given automaton, for the certificate.
    pub(super) steps: Vec<Reduction>,
}

impl View {
    /// The automaton itself.
    pub(super) fn of(automaton: &Automaton) -> View {
        View {
            automaton: automaton.clone(),
            steps: Vec::new(),
        }
    }

    pub(super) fn minimal(useful: &Automaton, limits: &Limits) -> Result<View> {
        let (automaton, steps) = useful.reduced(limits)?;
        Ok(View { automaton, steps })
    }

    /// The reversal, and then this view.
    pub(super) fn both_ways(self, limits: &Limits) -> Result<[View; 2]> {
        Ok([self.reversed(limits)?, self])
    }

    /// The same view of the given automaton with its matrices divided by `rate`.
    pub(super) fn divided(&self, rate: &Number) -> View {
        let automaton = self
            .automaton
            .reweighted(|step| Some(over(&step.weight, rate)));
        View {
            automaton,
            steps: self.steps.clone(),
        }
    }

    /// The view without the letters whose matrix is the identity, if there are any.
    pub(super) fn without_idle_letters(&self) -> Option<View> {
        let automaton = &self.automaton;
        let is_idle = |&letter: &Letter| {
            (0..automaton.states()).all(|state| {
                matches!(automaton.steps(state, letter), [step] if step.target == state && step.weight == Number::ONE)
            })
        };
        let idle: Vec<Letter> = automaton.alphabet.letters().filter(is_idle).collect();
        if idle.is_empty() {
            return None;
        }
        let automaton = automaton.reweighted(|step| {
            idle.binary_search(&step.letter)
                .is_err()
                .then(|| step.weight.clone())
        });
        let steps = [&self.steps[..], &[Reduction::Drop(idle)]].concat();
        Some(View { automaton, steps })
    }

    pub(super) fn reversed(&self, limits: &Limits) -> Result<View> {
        let mut steps = self.steps.clone();
        steps.push(Reduction::Reverse);
        Ok(View {
            automaton: self.automaton.reversed(limits)?,
            steps,
        })
    }

    /// What a reason calls this automaton or its reversal, if no part has been split off.
    pub(super) fn name(&self) -> &'static str {
        let is_restriction = |step: &Reduction| matches!(step, Reduction::Restrict(_));
        if self.steps.iter().any(is_restriction) {
            "a minimal equivalent automaton"
        } else {
            "the trimmed automaton"
        }
    }

    /// Whether the matrices are the transposes of those of the automaton that has this
    /// [`name`](Self::name).
    pub(super) fn is_transposed(&self) -> bool {
        let is_reversal = |step: &&Reduction| matches!(step, Reduction::Reverse);
        self.steps.iter().filter(is_reversal).count() % 2 == 1
    }

    /// The ruling on the given automaton that follows from `proof`, which is about this one.
    pub(super) fn ruling(
        &self,
        outcome: RulingOutcome,
        reason: impl Into<String>,
        proof: Rational,
    ) -> Ruling {
        let has_step = |is_kind: fn(&Reduction) -> bool| self.steps.iter().any(is_kind);
        let mut reason = reason.into();
        if outcome == RulingOutcome::Bounded && has_step(|step| matches!(step, Reduction::Drop(_)))
        {
            reason += "; letters that change nothing are left out";
        }
        let has_same_values = !has_step(|step| matches!(step, Reduction::Fade(..)));
        let bound = has_same_values
            .then(|| bound::of(&self.automaton, &proof))
            .flatten();
        let proof = Proof::Rational(self.steps.clone(), proof);
        let mut ruling = Ruling::new(outcome, reason, Grounds::Proof(proof));
        ruling.bound = bound;
        ruling
    }
}

/// The first ruling that `find` gives. It tries `views` from last to first: the minimal automaton
/// before the given one, and each before its reversal.
pub(super) fn first_ruling(
    views: &[View],
    mut find: impl FnMut(&View) -> Result<Option<Ruling>>,
) -> Result<Option<Ruling>> {
    for view in views.iter().rev() {
        if let Some(ruling) = find(view)? {
            return Ok(Some(ruling));
        }
    }
    Ok(None)
}

/// Whether some transition has a weight that is not an integer.
pub(super) fn has_fractions(automaton: &Automaton) -> bool {
    automaton
        .transitions
        .iter()
        .any(|step| !step.weight.is_integer())
}

/// Whether some transition has a negative weight.
pub(super) fn has_negative_steps(automaton: &Automaton) -> bool {
    automaton
        .transitions
        .iter()
        .any(|step| step.weight.is_negative())
}

/// The letter of all transitions, if there are transitions and they read the same one.
pub(super) fn only_letter(automaton: &Automaton) -> Option<Letter> {
    let letter = automaton.transitions.first()?.letter;
    automaton
        .transitions
        .iter()
        .all(|step| step.letter == letter)
        .then_some(letter)
}
