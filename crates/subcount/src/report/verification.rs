//! The report of `verify`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_verify::Rejection;
use subcount_verify::automaton::MeasureCertificate;

use super::answer::{Answer, Outcome};
use super::setting::Setting;

/// Whether a certificate proves its verdict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// The domain and the alphabet.
    pub setting: Setting,
    /// The rule that the certificate breaks, unless it is valid.
    pub rejection: Option<Rejection>,
    /// What it claims: `bounded`, `unbounded`, `equivalent` or `inequivalent`. For a
    /// [`MeasureCertificate`] it is `range` or `growth`.
    pub claim: &'static str,
    /// Whether that is up to a homomorphism.
    pub cohomologous: bool,
    /// The numbers that a [`MeasureCertificate`] claims, as a phrase for people.
    pub numbers: Option<String>,
}

impl Verification {
    pub(crate) fn of_measure(
        setting: Setting,
        certificate: &MeasureCertificate,
        verified: Result<(), Rejection>,
    ) -> Verification {
        Verification {
            setting,
            rejection: verified.err(),
            claim: if certificate.measure() == "growth" {
                "growth"
            } else {
                "range"
            },
            cohomologous: false,
            numbers: Some(certificate.to_string()),
        }
    }
}

impl Outcome for Verification {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }

    fn outcome(&self) -> Answer {
        self.rejection.is_none().into()
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let up_to = if self.cohomologous {
            " up to a homomorphism"
        } else {
            ""
        };
        let claim = match &self.numbers {
            Some(numbers) => format!("this {} {}\n  {numbers}", self.claim, self.setting),
            None => format!("\"{}\"{up_to} {}", self.claim, self.setting),
        };
        match &self.rejection {
            None => write!(out, "valid: the certificate proves {claim}"),
            Some(why) => write!(
                out,
                "invalid: the certificate does not prove {claim}\n  {why}"
            ),
        }
    }
}

#[derive(Serialize)]
struct Members<'a> {
    valid: bool,
    #[serde(flatten)]
    finding: Finding,
    #[serde(skip_serializing_if = "Option::is_none")]
    numbers: Option<&'a String>,
    #[serde(flatten)]
    setting: &'a Setting,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Finding {
    Verdict(&'static str),
    Reason(String),
}

impl Serialize for Verification {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let finding = match &self.rejection {
            None => Finding::Verdict(self.claim),
            Some(why) => Finding::Reason(why.to_string()),
        };
        Members {
            valid: self.rejection.is_none(),
            finding,
            numbers: self.numbers.as_ref().filter(|_| self.rejection.is_none()),
            setting: &self.setting,
        }
        .serialize(serializer)
    }
}
