//! The report of `check` and `equiv`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_checker::{Checker, Method};
use subcount_core::{Limits, Number, Term, Verdict};
use subcount_verify::Certificate;

use super::answer::{Answer, Outcome};
use super::explanation::{FurtherLetter, explain_bound};
use super::members::Pumped;
use super::phrases;
use super::setting::{MAY_CHANGE, Setting};
use super::subject::Subject;
use crate::problem::Problem;

/// Whether a function is bounded, or two are equivalent.
///
/// The text explains the bound of a small function. That is found only when the text is asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The domain and the alphabet.
    pub setting: Setting,
    /// The verdict on the function or on the difference of the two, less any
    /// [homomorphism](Self::homomorphism).
    pub verdict: Verdict,
    /// The method that gave it.
    pub method: Method,
    /// Its proof, if that was asked for.
    pub certificate: Option<Certificate>,
    subject: Subject,
    has_tests: bool,
    limits: Limits,
}

impl Check {
    pub(crate) fn new(
        problem: &Problem,
        checker: &Checker,
        subject: Subject,
        verdict: Verdict,
        certificate: Option<Certificate>,
    ) -> Check {
        Check {
            setting: Setting::of(problem),
            verdict,
            method: checker.method(),
            certificate,
            subject,
            has_tests: problem.has_tests,
            limits: checker.limits().clone(),
        }
    }

    /// If a homomorphism was allowed, the only one that could serve, by its non-zero values on the
    /// generators.
    pub fn homomorphism(&self) -> Option<&[Term]> {
        self.subject.homomorphism.as_deref()
    }

    /// The answer on one line, without the explanation of a bound.
    pub fn summary(&self) -> String {
        let caution = if self.verdict.is_bounded() {
            MAY_CHANGE
        } else {
            ""
        };
        let mut line = format!("{} {}", self.headline(), self.setting.phrase(caution));
        if let Some(remark) = self.setting.remark() {
            line += &format!("; {remark}");
        }
        if let Some(growth) = self.growth() {
            line += &format!("; {growth}");
        }
        line
    }

    fn headline(&self) -> &'static str {
        match (self.homomorphism(), self.verdict.is_bounded()) {
            (None, bounded) => self.subject.verdict_name(bounded),
            (Some(_), true) => "cohomologous",
            (Some(_), false) => "not cohomologous",
        }
    }

    fn growth(&self) -> Option<String> {
        Some(phrases::growth(
            self.subject.name(),
            self.setting.alphabet(),
            self.verdict.witness()?,
        ))
    }

    /// What a reader who left the alphabet to be inferred should know.
    fn caution(&self) -> String {
        if !self.verdict.is_bounded() {
            return String::new();
        }
        let name = if self.subject.name() == "f" {
            "it"
        } else {
            self.subject.name()
        };
        match FurtherLetter::of(
            &self.subject.function,
            &self.setting.domain,
            self.has_tests,
            &self.limits,
        ) {
            FurtherLetter::ChangesNothing => String::new(),
            FurtherLetter::MakesUnbounded => {
                format!("; with any further letter {name} is unbounded")
            }
            FurtherLetter::MayChangeAnswer => MAY_CHANGE.to_owned(),
        }
    }

    fn describe_homomorphism(&self, images: &[Term]) -> String {
        let role = if self.verdict.is_bounded() {
            "the homomorphism h"
        } else {
            "the only homomorphism that could serve, h,"
        };
        if images.is_empty() {
            return format!("{role} is 0");
        }
        let alphabet = self.setting.alphabet();
        let sent: Vec<String> = images
            .iter()
            .map(|(word, image)| format!("{} to {image}", alphabet.spell(word)))
            .collect();
        let generators = alphabet.rank() / 2;
        let others = if images.len() < generators {
            ", and each other generator to 0"
        } else {
            ""
        };
        format!("{role} sends {}{others}", sent.join(", "))
    }
}

impl Outcome for Check {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }

    fn outcome(&self) -> Answer {
        self.verdict.is_bounded().into()
    }
}

impl fmt::Display for Check {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{} {}",
            self.headline(),
            self.setting.phrase(&self.caution())
        )?;
        if let Some(remark) = self.setting.remark() {
            write!(out, "\n  {remark}")?;
        }
        if let Some(images) = self.homomorphism() {
            write!(out, "\n  {}", self.describe_homomorphism(images))?;
        }
        let evidence = match self.verdict {
            Verdict::Bounded => explain_bound(&self.subject, &self.setting.domain, &self.limits),
            Verdict::Unbounded(_) => self.growth(),
        };
        match evidence {
            Some(evidence) => write!(out, "\n  {evidence}"),
            None => Ok(()),
        }
    }
}

#[derive(Serialize)]
struct Members<'a> {
    verdict: &'static str,
    #[serde(flatten)]
    setting: &'a Setting,
    method: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    homomorphism: Option<Vec<(String, &'a Number)>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Pumped<'a>>,
}

impl Serialize for Check {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let alphabet = self.setting.alphabet();
        let members = Members {
            verdict: self.subject.verdict_name(self.verdict.is_bounded()),
            setting: &self.setting,
            method: self.method.name(),
            homomorphism: self.homomorphism().map(|images| {
                images
                    .iter()
                    .map(|(word, image)| (alphabet.spell(word), image))
                    .collect()
            }),
            witness: self
                .verdict
                .witness()
                .map(|witness| Pumped::of_witness(alphabet, witness)),
        };
        members.serialize(serializer)
    }
}
