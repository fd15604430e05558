//! The report of `automaton bounded`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_automata::{Automaton, AutomatonWitness, Pump, Ruling, RulingOutcome, Semiring};
use subcount_core::word_family::SavedFamily;
use subcount_core::{Alphabet, Domain, Limit, Limits, Number, Word};

use super::scope::{growing_words, readable, scope};
use crate::report::answer::{Answer, Noted, Outcome};
use crate::report::members::Pumped;
use crate::report::setting::{DomainMembers, remark_on};
use crate::report::unknown::{LimitMember, advice};

/// Whether the absolute values of an automaton are bounded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomatonBounded {
    /// The automaton's alphabet.
    pub alphabet: Alphabet,
    /// The domain, if the question was restricted to one.
    pub domain: Option<Domain>,
    /// The answer, and how it was reached.
    pub ruling: Ruling,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
    semiring: Semiring,
    states: usize,
    /// The limits under which the ruling was made.
    limits: Limits,
}

impl AutomatonBounded {
    pub(crate) fn new(
        automaton: &Automaton,
        domain: Option<Domain>,
        ruling: Ruling,
        limits: &Limits,
    ) -> AutomatonBounded {
        AutomatonBounded {
            alphabet: automaton.alphabet().clone(),
            domain,
            ruling,
            notes: Vec::new(),
            semiring: automaton.semiring(),
            states: automaton.states(),
            limits: limits.clone(),
        }
    }

    fn witness(&self) -> Option<&AutomatonWitness> {
        match self.ruling.outcome() {
            RulingOutcome::Unbounded(witness) => Some(witness),
            _ => None,
        }
    }

    /// The words of the witness, and the slope if it has one.
    pub(in crate::report) fn growing_words(&self) -> Option<String> {
        growing_words(&self.alphabet, self.witness()?)
    }

    /// One word of the witness, if there is a witness. It is long enough for a picture of its runs
    /// to show the growth.
    pub fn example(&self) -> Option<Word> {
        /// A short cycle needs several turns for the occurrences that wrap round it.
        const MOST_LETTERS: usize = 24;
        let witness = self.witness()?;
        let Some(Pump {
            prefix,
            cycle,
            suffix,
            ..
        }) = witness.pump()
        else {
            // Deeply nested loops get fewer turns. With one turn, the word is no longer than the family.
            let (family, limits) = (witness.family()?, Limits::default());
            let short = limits.clone().with(Limit::Letters, 10_000);
            return family
                .word(3, &short)
                .or_else(|_| family.word(1, &limits))
                .ok();
        };
        let turns = self
            .states
            .min(MOST_LETTERS)
            .div_ceil(cycle.len().max(1))
            .max(2);
        Some([&prefix[..], &cycle.repeat(turns), suffix].concat())
    }
}

impl Outcome for AutomatonBounded {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn outcome(&self) -> Answer {
        match self.ruling.outcome() {
            RulingOutcome::Bounded => Answer::Yes,
            RulingOutcome::Unbounded(_) => Answer::No,
            _ => Answer::Unknown,
        }
    }
}

impl fmt::Display for AutomatonBounded {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Ruling {
            by_checker, reason, ..
        } = &self.ruling;
        let method = if *by_checker {
            "the checker"
        } else {
            "the general method"
        };
        let may_lack_values = self.semiring.is_tropical() && !by_checker;
        let scope = scope(&self.alphabet, self.domain.as_ref(), may_lack_values);
        write!(
            out,
            "{} {scope}, by {method}\n  {reason}",
            self.ruling.name()
        )?;
        if let Some(bound) = self.ruling.bound() {
            write!(out, "\n  no absolute value is above {}", readable(bound))?;
        }
        if let Some(remark) = self.domain.as_ref().and_then(remark_on) {
            write!(out, "\n  {remark}")?;
        }
        if let Some(words) = self.growing_words() {
            write!(out, "\n  the values are unbounded on the words {words}")?;
        }
        if let RulingOutcome::Unknown {
            limit: Some(limit), ..
        } = *self.ruling.outcome()
        {
            write!(out, "\n  {}", advice(limit, self.limits.get(limit)))?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Members<'a> {
    verdict: &'static str,
    alphabet: &'a Alphabet,
    #[serde(flatten)]
    domain: Option<DomainMembers>,
    method: &'static str,
    reason: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<&'a Number>,
    #[serde(flatten)]
    limit: Option<LimitMember>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Pumped<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<SavedFamily<'a>>,
}

impl Serialize for AutomatonBounded {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (ruling, alphabet) = (&self.ruling, &self.alphabet);
        let members = Members {
            verdict: ruling.name(),
            alphabet,
            domain: self.domain.as_ref().map(DomainMembers::of),
            method: if ruling.by_checker {
                "checker"
            } else {
                "general"
            },
            reason: &ruling.reason,
            bound: ruling.bound(),
            limit: match *ruling.outcome() {
                RulingOutcome::Unknown { limit, .. } => Some(LimitMember { limit }),
                _ => None,
            },
            witness: self
                .witness()
                .and_then(AutomatonWitness::pump)
                .map(|pump| Pumped::of_pump(alphabet, pump)),
            family: self
                .witness()
                .and_then(AutomatonWitness::family)
                .map(|family| SavedFamily::new(alphabet, family)),
        };
        let notes = &self.notes;
        Noted { members, notes }.serialize(serializer)
    }
}
