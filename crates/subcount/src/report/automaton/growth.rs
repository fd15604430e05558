//! The report of `automaton growth`.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Serialize, Serializer};
use subcount_automata::{Automaton, Digits, Growth, GrowthOutcome};
use subcount_core::word_family::SavedFamily;
use subcount_core::{Alphabet, Domain, Limits, Number};

use super::scope::{readable, scope};
use crate::report::answer::{Answer, Noted, Outcome};
use crate::report::members::Pumped;
use crate::report::phrases;
use crate::report::setting::DomainMembers;
use crate::report::unknown::{LimitMember, advice};

/// How fast the absolute values of an automaton grow with the length of the word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomatonGrowth {
    /// The automaton's alphabet.
    pub alphabet: Alphabet,
    /// The domain, if the question was restricted to one.
    pub domain: Option<Domain>,
    /// The answer.
    pub growth: Growth,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
    digits: Option<Digits>,
    /// The limits under which it was found.
    limits: Limits,
}

impl AutomatonGrowth {
    pub(crate) fn new(
        automaton: &Automaton,
        domain: Option<Domain>,
        growth: Growth,
        digits: Option<Digits>,
        limits: &Limits,
    ) -> AutomatonGrowth {
        AutomatonGrowth {
            alphabet: automaton.alphabet().clone(),
            domain,
            growth,
            notes: Vec::new(),
            digits,
            limits: limits.clone(),
        }
    }

    /// If the letters are the digits of a base and the growth is exponential: an interval for the α with
    /// which the values on the digits of n grow like n^α. Words with extra zeros count too.
    pub fn exponent(&self) -> Option<RangeInclusive<Number>> {
        let (GrowthOutcome::Exponential { rate, .. }, Some(digits)) =
            (&self.growth.outcome, self.digits)
        else {
            return None;
        };
        let ([lower, _], [_, upper]) = (digits.exponent(rate.start()), digits.exponent(rate.end()));
        Some(lower..=upper)
    }

    fn findings(&self) -> Vec<String> {
        const SUBJECT: &str = "the largest absolute value on at most n letters";
        let attained = |degree: u64, family| {
            format!(
                "the degree {degree} is attained on the words {}",
                phrases::family(&self.alphabet, family)
            )
        };
        match &self.growth.outcome {
            GrowthOutcome::Bounded { bound, .. } => Vec::from_iter(
                bound
                    .as_ref()
                    .map(|bound| format!("no absolute value is above {}", readable(bound))),
            ),
            GrowthOutcome::Polynomial { degree, family, .. } => {
                vec![
                    format!("{SUBJECT} grows like {}", to_the_power("n", degree)),
                    attained(*degree.start(), family),
                ]
            }
            GrowthOutcome::Exponential { rate, witness, .. } => {
                let words = phrases::pumped(
                    &self.alphabet,
                    [&witness.prefix, &witness.cycle, &witness.suffix],
                );
                let least = if rate.start() == rate.end() {
                    "that"
                } else {
                    "the lower"
                };
                vec![
                    format!(
                        "{SUBJECT} grows like r^n, up to slower factors, with {}",
                        between("r", rate)
                    ),
                    format!("the words {words} reach {least} rate"),
                ]
            }
            GrowthOutcome::Unknown {
                least_degree,
                greatest_degree,
                greatest_rate,
                ..
            } => {
                let upper = match greatest_degree {
                    Some(degree) => to_the_power("n", &(*degree..=*degree)),
                    None => format!(
                        "r^n, up to slower factors, with r <= {}",
                        readable(greatest_rate)
                    ),
                };
                let lower = least_degree
                    .as_ref()
                    .map_or("it may be bounded".to_owned(), |(degree, family)| {
                        attained(*degree, family)
                    });
                vec![format!("{SUBJECT} grows at most like {upper}"), lower]
            }
            _ => Vec::new(),
        }
    }

    /// The same growth in terms of the number that a word spells.
    fn in_numbers(&self) -> Option<String> {
        let digits = self.digits?;
        let order = match &self.growth.outcome {
            GrowthOutcome::Polynomial { degree, .. } if *degree == (1..=1) => "log N".to_owned(),
            GrowthOutcome::Polynomial { degree, .. } => to_the_power("(log N)", degree),
            _ => format!(
                "N^e, up to slower factors, with {}",
                between("e", &self.exponent()?)
            ),
        };
        let base = digits.base;
        Some(if digits.ignores_padding() {
            format!("on the numbers up to N, written in base {base}, it grows like {order}")
        } else {
            format!(
                "padding with zeros may change values, so on the numbers up to N, written in base {base}, it grows at most like {order}"
            )
        })
    }
}

fn to_the_power(base: &str, degree: &RangeInclusive<u64>) -> String {
    match (*degree.start(), *degree.end()) {
        (1, 1) => base.to_owned(),
        (least, most) if least == most => format!("{base}^{least}"),
        (least, most) => format!("{base}^d, with {least} <= d <= {most}"),
    }
}

fn between(name: &str, interval: &RangeInclusive<Number>) -> String {
    let [lower, upper] = [interval.start(), interval.end()].map(readable);
    if lower == upper {
        format!("{name} = {lower}")
    } else {
        format!("{lower} <= {name} <= {upper}")
    }
}

impl Outcome for AutomatonGrowth {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn outcome(&self) -> Answer {
        match self.growth.outcome {
            GrowthOutcome::Unknown { .. } => Answer::Unknown,
            _ => Answer::Yes,
        }
    }
}

impl fmt::Display for AutomatonGrowth {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let growth = if let GrowthOutcome::Bounded { .. } = self.growth.outcome {
            ""
        } else {
            " growth"
        };
        write!(
            out,
            "{}{growth} {}",
            self.growth.name(),
            scope(&self.alphabet, self.domain.as_ref(), false)
        )?;
        let higher = self
            .growth
            .limit
            .map(|limit| advice(limit, self.limits.get(limit)));
        for line in self
            .findings()
            .into_iter()
            .chain(self.in_numbers())
            .chain(higher)
        {
            write!(out, "\n  {line}")?;
        }
        Ok(())
    }
}

#[derive(Default, Serialize)]
struct Findings<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<&'a Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<Interval<u64, Option<u64>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<SavedFamily<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rate: Option<Interval<Number, Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Pumped<'a>>,
}

#[derive(Serialize)]
struct Members<'a> {
    growth: &'static str,
    #[serde(flatten)]
    findings: Findings<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    digits: Option<InNumbers>,
    alphabet: &'a Alphabet,
    #[serde(flatten)]
    domain: Option<DomainMembers>,
    #[serde(flatten)]
    limit: Option<LimitMember>,
}

#[derive(Serialize)]
struct Interval<L, U> {
    lower: L,
    upper: U,
}

impl From<RangeInclusive<Number>> for Interval<Number, Number> {
    fn from(interval: RangeInclusive<Number>) -> Interval<Number, Number> {
        let (lower, upper) = interval.into_inner();
        Interval { lower, upper }
    }
}

#[derive(Serialize)]
struct InNumbers {
    base: u32,
    ignores_padding: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    exponent: Option<Interval<Number, Number>>,
}

impl Serialize for AutomatonGrowth {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (alphabet, mut findings) = (&self.alphabet, Findings::default());
        match &self.growth.outcome {
            GrowthOutcome::Bounded { bound, .. } => findings.bound = bound.as_ref(),
            GrowthOutcome::Polynomial { degree, family, .. } => {
                findings.degree = Some(Interval {
                    lower: *degree.start(),
                    upper: Some(*degree.end()),
                });
                findings.family = Some(SavedFamily::new(alphabet, family));
            }
            GrowthOutcome::Exponential { rate, witness, .. } => {
                findings.rate = Some(rate.clone().into());
                findings.witness = Some(Pumped::of_pump(alphabet, witness));
            }
            GrowthOutcome::Unknown {
                least_degree,
                greatest_degree,
                greatest_rate,
                ..
            } => {
                let lower = least_degree.as_ref().map_or(0, |(degree, _)| *degree);
                findings.degree = Some(Interval {
                    lower,
                    upper: *greatest_degree,
                });
                findings.family = least_degree
                    .as_ref()
                    .map(|(_, family)| SavedFamily::new(alphabet, family));
                findings.rate = Some((Number::ONE..=greatest_rate.clone()).into());
            }
            _ => {}
        }
        let limit = self.growth.limit;
        let members = Members {
            growth: self.growth.name(),
            findings,
            digits: self.digits.map(|digits| InNumbers {
                base: digits.base,
                ignores_padding: digits.ignores_padding(),
                exponent: self.exponent().map(Interval::from),
            }),
            alphabet,
            domain: self.domain.as_ref().map(DomainMembers::of),
            limit: (limit.is_some() || self.outcome() == Answer::Unknown)
                .then_some(LimitMember { limit }),
        };
        let notes = &self.notes;
        Noted { members, notes }.serialize(serializer)
    }
}
