//! The report of `automaton bounded`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_automata::{Automaton, Pump, Ruling, Semiring};
use subcount_core::word_family::SavedFamily;
use subcount_core::{Alphabet, Limit, Limits, Word};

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
    pub ruling: Ruling,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
    semiring: Semiring,
    states: usize,
}

impl AutomatonBounded {
    pub(crate) fn new(automaton: &Automaton, ruling: Ruling) -> AutomatonBounded {
        AutomatonBounded {
            alphabet: automaton.alphabet().clone(),
            ruling,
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
        let Some(Pump {
            prefix,
            cycle,
            suffix,
            ..
        }) = &self.ruling.pump
        else {
            // Deeply nested loops get fewer turns. With one turn, the word is no longer than the family.
            let (family, limits) = (self.ruling.family.as_ref()?, Limits::default());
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
        self.ruling.bounded.map_or(Answer::Unknown, Answer::from)
    }
}

impl fmt::Display for AutomatonBounded {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Ruling {
            bounded,
            pump,
            family,
            by_checker,
            reason,
            ..
        } = &self.ruling;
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
            self.ruling.name(),
            self.alphabet
        )?;
        let words = match (pump, family) {
            (Some(pump), _) => Some(phrases::pumped(
                &self.alphabet,
                [&pump.prefix, &pump.cycle, &pump.suffix],
            )),
            (None, Some(family)) => Some(phrases::family(&self.alphabet, family)),
            (None, None) => None,
        };
        if let Some(words) = words {
            write!(out, "\n  the values are unbounded on the words {words}")?;
        }
        if let Some(slope) = pump.as_ref().and_then(|pump| pump.slope.as_ref()) {
            write!(out, ", with the slope {slope}")?;
        }
        if bounded.is_none() {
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
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<SavedFamily<'a>>,
}

impl Serialize for AutomatonBounded {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (ruling, alphabet) = (&self.ruling, &self.alphabet);
        let members = Members {
            verdict: ruling.name(),
            alphabet,
            method: if ruling.by_checker {
                "checker"
            } else {
                "general"
            },
            reason: &ruling.reason,
            witness: ruling
                .pump
                .as_ref()
                .map(|pump| Pumped::of_pump(alphabet, pump)),
            family: ruling
                .family
                .as_ref()
                .map(|family| SavedFamily::new(alphabet, family)),
        };
        let notes = &self.notes;
        Noted { members, notes }.serialize(serializer)
    }
}
