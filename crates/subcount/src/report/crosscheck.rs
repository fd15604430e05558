//! The report of `crosscheck`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_core::{Alphabet, Verdict, Witness};
use subcount_crosscheck::Opinion;

use super::answer::{Answer, Outcome};
use super::members::Pumped;
use super::phrases;
use super::setting::Setting;
use super::unknown::LimitMember;

/// Whether the independent methods agree on a function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Crosscheck {
    /// The domain and the alphabet.
    pub setting: Setting,
    /// What each method and the certificate say.
    pub crosscheck: subcount_crosscheck::Crosscheck,
}

impl Crosscheck {
    /// Whether one method alone answered, so that there was nothing to compare.
    fn is_unconfirmed(&self) -> bool {
        self.crosscheck.bounded().is_some() && self.crosscheck.answered() < 2
    }

    fn certificate(&self) -> &'static str {
        match (
            &self.crosscheck.certificate_fault,
            self.crosscheck.certified,
        ) {
            (Some(_), _) => "invalid",
            (None, Some(_)) => "valid",
            (None, None) => "skipped",
        }
    }
}

fn verdict_of(opinion: &Opinion) -> &'static str {
    opinion.verdict.as_ref().map_or("skipped", |verdict| {
        phrases::boundedness(verdict.is_bounded())
    })
}

fn witness_of(opinion: &Opinion) -> Option<&Witness> {
    opinion.verdict.as_ref().and_then(Verdict::witness)
}

impl Outcome for Crosscheck {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }

    fn outcome(&self) -> Answer {
        if self.is_unconfirmed() {
            Answer::Unknown
        } else {
            self.crosscheck.bounded().is_some().into()
        }
    }
}

impl fmt::Display for Crosscheck {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_bounded = self.crosscheck.bounded() == Some(true);
        let setting = self.setting.with_caution(is_bounded);
        match self.crosscheck.bounded().map(phrases::boundedness) {
            Some(verdict) if self.is_unconfirmed() => write!(
                out,
                "only one method answered, so none were compared: {verdict} {setting}"
            )?,
            Some(verdict) => write!(out, "the methods agree: {verdict} {setting}")?,
            None => write!(
                out,
                "the methods disagree {setting}; this is a bug in subcount, so please report it"
            )?,
        }
        for opinion in &self.crosscheck.opinions {
            write!(out, "\n  {:12} {}", opinion.name, verdict_of(opinion))?;
            if let Some(witness) = witness_of(opinion) {
                write!(
                    out,
                    ": {}",
                    phrases::growth("f", self.setting.alphabet(), witness)
                )?;
            }
            if let Some(remark) = &opinion.remark {
                write!(out, ": {remark}")?;
            }
        }
        write!(out, "\n  {:12} {}", "certificate", self.certificate())?;
        match &self.crosscheck.certificate_fault {
            Some(fault) => write!(out, ": {fault}"),
            None => Ok(()),
        }
    }
}

#[derive(Serialize)]
struct Members<'a> {
    agree: bool,
    answered: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<&'static str>,
    #[serde(flatten)]
    setting: &'a Setting,
    methods: Vec<MethodMembers<'a>>,
    certificate: &'static str,
    #[serde(flatten)]
    limit: Option<LimitMember>,
}

#[derive(Serialize)]
struct MethodMembers<'a> {
    name: &'static str,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Pumped<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
}

impl<'a> MethodMembers<'a> {
    fn of(alphabet: &Alphabet, opinion: &'a Opinion) -> MethodMembers<'a> {
        MethodMembers {
            name: opinion.name,
            verdict: verdict_of(opinion),
            witness: witness_of(opinion).map(|witness| Pumped::of_witness(alphabet, witness)),
            reason: opinion.remark.as_deref(),
        }
    }
}

impl Serialize for Crosscheck {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let opinions = self.crosscheck.opinions.iter();
        let members = Members {
            agree: self.outcome() == Answer::Yes,
            answered: self.crosscheck.answered(),
            verdict: self.crosscheck.bounded().map(phrases::boundedness),
            setting: &self.setting,
            methods: opinions
                .map(|opinion| MethodMembers::of(self.setting.alphabet(), opinion))
                .collect(),
            certificate: self.certificate(),
            limit: LimitMember::of_many_runs(self.outcome()),
        };
        members.serialize(serializer)
    }
}
