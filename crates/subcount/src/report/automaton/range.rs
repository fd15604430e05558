//! The report of `automaton range`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_automata::{Automaton, Extremes, Extremum, Semiring};
use subcount_core::word_family::SavedFamily;
use subcount_core::{Alphabet, Domain, Limits, Number};

use super::scope::{growing_words, readable, scope};
use crate::report::answer::{Answer, Noted, Outcome};
use crate::report::members::Pumped;
use crate::report::phrases;
use crate::report::setting::DomainMembers;
use crate::report::unknown::{LimitMember, advice};

/// How large and how small the values of an automaton get.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomatonRange {
    /// The automaton's alphabet.
    pub alphabet: Alphabet,
    /// The domain, if the question was restricted to one.
    pub domain: Option<Domain>,
    /// The two sides.
    pub extremes: Extremes,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
    semiring: Semiring,
    /// The limits under which they were found.
    limits: Limits,
}

impl AutomatonRange {
    pub(crate) fn new(
        automaton: &Automaton,
        domain: Option<Domain>,
        extremes: Extremes,
        limits: &Limits,
    ) -> AutomatonRange {
        AutomatonRange {
            alphabet: automaton.alphabet().clone(),
            domain,
            extremes,
            notes: Vec::new(),
            semiring: automaton.semiring(),
            limits: limits.clone(),
        }
    }

    /// The line for one side. `names` has its extreme, its limit and its bound.
    fn line(&self, side: &Extremum, [extreme, limit, bound_name]: [&str; 3]) -> String {
        let on = |word: &[_], value: &Number| {
            format!(
                "{}, on {}",
                readable(value),
                phrases::word(&self.alphabet, word)
            )
        };
        match side {
            Extremum::Bounded {
                word, value, bound, ..
            } if value == bound => format!("{extreme} {}", on(word, value)),
            Extremum::Bounded {
                word, value, bound, ..
            } => {
                format!(
                    "{limit} not settled: {} is a proved {bound_name}, and the nearest value found is {}",
                    readable(bound),
                    on(word, value)
                )
            }
            Extremum::Unknown { word, value, .. } => {
                format!(
                    "{limit} unknown: no number was proved to be its {bound_name}, and the farthest value found is {}",
                    on(word, value)
                )
            }
            Extremum::Unbounded(witness) => {
                let words = growing_words(&self.alphabet, witness).unwrap_or_default();
                format!("no {extreme}: there is no {bound_name} on the words {words}")
            }
            _ => format!("no {extreme}: no word has a value"),
        }
    }
}

impl Outcome for AutomatonRange {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn outcome(&self) -> Answer {
        let is_unknown = |side: &Extremum| matches!(side, Extremum::Unknown { .. });
        if is_unknown(&self.extremes.min) || is_unknown(&self.extremes.max) {
            Answer::Unknown
        } else {
            Answer::Yes
        }
    }
}

impl fmt::Display for AutomatonRange {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_LISTED: usize = 40;
        let Extremes {
            min,
            max,
            values,
            limit,
            ..
        } = &self.extremes;
        write!(
            out,
            "range {}",
            scope(
                &self.alphabet,
                self.domain.as_ref(),
                self.semiring.is_tropical()
            )
        )?;
        write!(
            out,
            "\n  {}",
            self.line(min, ["minimum", "infimum", "lower bound"])
        )?;
        write!(
            out,
            "\n  {}",
            self.line(max, ["maximum", "supremum", "upper bound"])
        )?;
        if let Some(values) = values.as_ref().filter(|values| !values.is_empty()) {
            let mut listed: Vec<String> = values.iter().take(MOST_LISTED).map(readable).collect();
            listed.extend((values.len() > MOST_LISTED).then(|| "…".to_owned()));
            write!(
                out,
                "\n  {}: {}",
                phrases::count(values.len() as u64, "value"),
                listed.join(", ")
            )?;
        }
        let Some(limit) = *limit else {
            return Ok(());
        };
        let allowed = self.limits.get(limit);
        if self.outcome() == Answer::Unknown {
            return write!(out, "\n  {}", advice(limit, allowed));
        }
        write!(
            out,
            "\n  --limit {limit}={allowed} was in force; a higher value may close the gap, if some word attains the extreme"
        )
    }
}

#[derive(Serialize)]
struct Members<'a> {
    min: Option<Side<'a>>,
    max: Option<Side<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<&'a Vec<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    below: Option<Escape<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    above: Option<Escape<'a>>,
    alphabet: &'a Alphabet,
    #[serde(flatten)]
    domain: Option<DomainMembers>,
    #[serde(flatten)]
    limit: Option<LimitMember>,
}

#[derive(Serialize)]
struct Side<'a> {
    value: &'a Number,
    word: String,
    bound: Option<&'a Number>,
}

/// The words on which one side has no bound.
#[derive(Serialize)]
struct Escape<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Pumped<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<SavedFamily<'a>>,
}

fn side<'a>(alphabet: &Alphabet, extremum: &'a Extremum) -> Option<Side<'a>> {
    let (word, value, bound) = match extremum {
        Extremum::Bounded {
            word, value, bound, ..
        } => (word, value, Some(bound)),
        Extremum::Unknown { word, value, .. } => (word, value, None),
        _ => return None,
    };
    Some(Side {
        value,
        word: alphabet.spell(word),
        bound,
    })
}

fn escape<'a>(alphabet: &'a Alphabet, extremum: &'a Extremum) -> Option<Escape<'a>> {
    let Extremum::Unbounded(witness) = extremum else {
        return None;
    };
    Some(Escape {
        witness: witness.pump().map(|pump| Pumped::of_pump(alphabet, pump)),
        family: witness
            .family()
            .map(|family| SavedFamily::new(alphabet, family)),
    })
}

impl Serialize for AutomatonRange {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (
            alphabet,
            Extremes {
                min,
                max,
                values,
                limit,
                ..
            },
        ) = (&self.alphabet, &self.extremes);
        let is_open = limit.is_some() || self.outcome() == Answer::Unknown;
        let members = Members {
            min: side(alphabet, min),
            max: side(alphabet, max),
            values: values.as_ref(),
            below: escape(alphabet, min),
            above: escape(alphabet, max),
            alphabet,
            domain: self.domain.as_ref().map(DomainMembers::of),
            limit: is_open.then_some(LimitMember { limit: *limit }),
        };
        let notes = &self.notes;
        Noted { members, notes }.serialize(serializer)
    }
}
