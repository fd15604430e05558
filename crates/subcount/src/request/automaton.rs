//! The requests about weighted automata.

use std::sync::Arc;

use serde::Deserialize;
use subcount_automata::language::numbers;
use subcount_automata::{Automaton, Export};
use subcount_core::Result;
use subcount_core::error::invalid;
use subcount_verify::automaton::AutomatonCertificate;

use super::choice::{self, choice};
use super::host::{Ask, Given, Held, Host, Proof};
use super::output::Output;
use super::reading::{Att, words_and_text, words_of};
use super::words::Spelling;
use crate::automaton_question::AutomatonQuestion;
use crate::report::{self, Answer, Answered};

fn question<'a>(automaton: &'a Automaton, host: &dyn Host) -> AutomatonQuestion<'a> {
    AutomatonQuestion::new(automaton).with_limits(host.limits())
}

/// Reads an automaton whose values are going to be kept without its file's number system.
fn to_rewrite(att: &Att, given: Given, host: &mut dyn Host) -> Result<Arc<Automaton>> {
    let automaton = att.automaton(given, host)?;
    let note = numbers::note_on_runs(&automaton, host.limits())?;
    host.note(note.as_slice())?;
    Ok(automaton)
}

choice! {
    /// How boundedness is decided.
    Strategy: "the method" {
        Auto = "auto": "The checker if it computes a counting function, and else the general method",
        General = "general": "The general method, which never calls the checker",
    }
}

/// A report on an automaton, with its certificate if that was asked for and there is a verdict.
#[derive(Debug)]
pub struct Certified<R> {
    /// The report.
    pub report: R,
    /// The certificate.
    pub certificate: Option<AutomatonCertificate>,
}

/// `automaton bounded`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bounded {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
    /// By default, `auto`.
    #[serde(default, deserialize_with = "choice::optional")]
    pub method: Option<Strategy>,
    /// Whether to make a certificate.
    #[serde(default)]
    pub certify: bool,
}

impl Ask for Bounded {
    type Reply = Certified<report::AutomatonBounded>;

    fn ask(self, host: &mut dyn Host) -> Result<Certified<report::AutomatonBounded>> {
        let automaton = self.att.automaton(self.automaton, host)?;
        let report = match self.method.unwrap_or(Strategy::Auto) {
            Strategy::Auto => question(&automaton, host).bounded()?,
            Strategy::General => question(&automaton, host).bounded_by_general_method()?,
        };
        let mut certificate = None;
        if self.certify && report.answer() == Answer::Unknown {
            host.inform("no certificate is written: the verdict is unknown");
        } else if self.certify {
            certificate = Some(automaton.certify(&report.ruling, host.limits())?);
        }
        Ok(Certified {
            report,
            certificate,
        })
    }
}

/// `automaton verify`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Verify {
    /// The certificate.
    pub certificate: Given,
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
}

impl Ask for Verify {
    type Reply = report::Verification;

    fn ask(self, host: &mut dyn Host) -> Result<report::Verification> {
        let proof = match self.certificate.value(host)? {
            Held::Certificate(proof) => proof,
            saved => {
                let source = saved.saved_source("the certificate", host)?;
                let certificate = AutomatonCertificate::read(&source, host.limits())?;
                Arc::new(Proof::Automaton(Box::new(certificate)))
            }
        };
        let Proof::Automaton(certificate) = &*proof else {
            return Err(invalid(
                "this certificate is about a counting function, not an automaton",
            ));
        };
        let automaton = self.att.automaton(self.automaton, host)?;
        question(&automaton, host).verify(certificate)
    }
}

/// `automaton recover`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recover {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
}

impl Ask for Recover {
    type Reply = report::Recovery;

    fn ask(self, host: &mut dyn Host) -> Result<report::Recovery> {
        let automaton = self.att.automaton(self.automaton, host)?;
        let report = question(&automaton, host).recover()?;
        host.note(&report.notes)?;
        Ok(report)
    }
}

/// `automaton eval`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Eval {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
    /// The words.
    #[serde(default)]
    pub words: Vec<Spelling>,
    /// One more long word, or records of FASTA.
    pub text: Option<Given>,
}

impl Ask for Eval {
    type Reply = report::AutomatonValues;

    fn ask(self, host: &mut dyn Host) -> Result<report::AutomatonValues> {
        let automaton = self.att.automaton(self.automaton, host)?;
        let words = words_and_text(self.words, self.text, host)?;
        let words = words_of(&automaton, &words, host)?;
        let report = question(&automaton, host).values(words)?;
        host.note(&report.notes)?;
        Ok(report)
    }
}

/// `automaton info`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Info {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
}

impl Ask for Info {
    type Reply = report::AutomatonInfo;

    fn ask(self, host: &mut dyn Host) -> Result<report::AutomatonInfo> {
        let automaton = self.att.automaton(self.automaton, host)?;
        question(&automaton, host).info()
    }
}

/// `automaton equiv`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Equiv {
    /// The automaton.
    pub automaton: Given,
    /// The other automaton.
    pub other: Given,
    /// How to read both.
    #[serde(default)]
    pub att: Att,
}

impl Ask for Equiv {
    type Reply = report::AutomatonEquiv;

    fn ask(self, host: &mut dyn Host) -> Result<report::AutomatonEquiv> {
        let automaton = self.att.automaton(self.automaton, host)?;
        let other = self.att.automaton(self.other, host)?;
        let report = question(&automaton, host).equiv(&other)?;
        host.note(&report.notes)?;
        Ok(report)
    }
}

/// `automaton minimize`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Minimize {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
}

impl Ask for Minimize {
    type Reply = Arc<Automaton>;

    fn ask(self, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        let automaton = to_rewrite(&self.att, self.automaton, host)?;
        automaton.minimized(host.limits()).map(Arc::new)
    }
}

/// Reads an automaton, to be written or to be held for later requests.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Read {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
}

impl Ask for Read {
    type Reply = Arc<Automaton>;

    fn ask(self, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        to_rewrite(&self.att, self.automaton, host)
    }
}

/// Writes an automaton in some format, for the front end to show or save.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Write {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
    /// How to write it.
    #[serde(default)]
    pub output: Output,
}

impl Ask for Write {
    type Reply = Export;

    fn ask(self, host: &mut dyn Host) -> Result<Export> {
        let automaton = self.att.automaton(self.automaton, host)?;
        self.output.export(&automaton, host)
    }
}
