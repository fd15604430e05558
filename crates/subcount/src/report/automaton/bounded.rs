//! The report of `automaton bounded`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_automata::{Automaton, Boundedness, Decision, Pump, Semiring};
use subcount_core::{Alphabet, Word};

use crate::report::answer::{Answer, Noted, Outcome};
use crate::report::members::Pumped;
use crate::report::phrases;

/// Whether the absolute values of an automaton are bounded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomatonBounded {
    /// The automaton's alphabet.
    pub alphabet: Alphabet,
    /// The answer, and how it was reached.
    pub decision: Decision,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
    semiring: Semiring,
    states: usize,
}

impl AutomatonBounded {
    pub(crate) fn new(automaton: &Automaton, decision: Decision) -> AutomatonBounded {
        let alphabet = automaton.alphabet().clone();
        AutomatonBounded {
            alphabet,
            decision,
            notes: Vec::new(),
            semiring: automaton.semiring(),
            states: automaton.states(),
        }
    }

    /// One word of the witness, if there is a witness. It is long enough for a picture of its runs
    /// to show the growth.
    pub fn example(&self) -> Option<Word> {
        /// A short cycle needs several turns for the occurrences that wrap round it.
        const MOST_LETTERS: usize = 24;
        let Pump {
            prefix,
            cycle,
            suffix,
            ..
        } = self.decision.answer.pump()?;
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
        match self.decision.answer {
            Boundedness::Bounded => Answer::Yes,
            Boundedness::Unbounded(_) => Answer::No,
            Boundedness::Unknown => Answer::Unknown,
        }
    }
}

impl fmt::Display for AutomatonBounded {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Decision {
            answer,
            by_checker,
            reason,
            ..
        } = &self.decision;
        let method = if *by_checker {
            "the checker"
        } else {
            "the general method"
        };
        let may_lack_values = self.semiring.is_tropical() && !by_checker;
        let scope = if may_lack_values {
            " on the words that it accepts,"
        } else {
            ""
        };
        write!(
            out,
            "{}{scope} over {}, by {method}\n  {reason}",
            answer.name(),
            self.alphabet
        )?;
        if let Some(Pump {
            prefix,
            cycle,
            suffix,
            slope,
            ..
        }) = answer.pump()
        {
            let words = phrases::pumped(&self.alphabet, [prefix, cycle, suffix]);
            write!(out, "\n  the values are unbounded on the words {words}")?;
            if let Some(slope) = slope {
                write!(out, ", with the slope {slope}")?;
            }
        }
        if *answer == Boundedness::Unknown && reason.contains("limit") {
            out.write_str("\n  --limit NAME=VALUE raises a limit")?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Members<'a> {
    verdict: &'static str,
    alphabet: &'a Alphabet,
    method: &'static str,
    reason: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Pumped<'a>>,
}

impl Serialize for AutomatonBounded {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Decision {
            answer,
            by_checker,
            reason,
            ..
        } = &self.decision;
        let members = Members {
            verdict: answer.name(),
            alphabet: &self.alphabet,
            method: if *by_checker { "checker" } else { "general" },
            reason,
            witness: answer
                .pump()
                .map(|pump| Pumped::of_pump(&self.alphabet, pump)),
        };
        let notes = &self.notes;
        Noted { members, notes }.serialize(serializer)
    }
}
