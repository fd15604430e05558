//! The questions about weighted automata, and the request that writes one.

use std::sync::Arc;

use serde::Deserialize;
use subcount_automata::{Automaton, Export};
use subcount_core::error::invalid;
use subcount_core::read::{Numbers, locate};
use subcount_core::{Domain, Result};

use super::choice::{self, choice};
use super::host::{Ask, Certified, Given, Held, Host, Proof};
use super::output::Output;
use super::reading::{Att, words_and_text, words_of};
use super::restriction::Restriction;
use super::words::Spelling;
use crate::automaton_question::AutomatonQuestion;
use crate::report::{self, Answer, Answered};

fn question<'a>(automaton: &'a Automaton, host: &dyn Host) -> AutomatonQuestion<'a> {
    AutomatonQuestion::new(automaton).with_limits(host.limits())
}

fn question_on<'a>(
    automaton: &'a Automaton,
    domain: Option<Domain>,
    host: &dyn Host,
) -> Result<AutomatonQuestion<'a>> {
    let question = question(automaton, host);
    match domain {
        Some(domain) => question.with_domain(&domain),
        None => Ok(question),
    }
}

choice! {
    /// How boundedness is decided.
    Strategy: "the method" {
        Auto = "auto": "The checker if it computes a counting function, and else the general method",
        General = "general": "The general method, which never calls the checker",
    }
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
    /// The words that are asked about.
    #[serde(default)]
    pub domain: Restriction,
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
        let domain = self.domain.domain(&[&automaton], &self.att, host)?;
        let question = question_on(&automaton, domain, host)?;
        let report = match self.method.unwrap_or(Strategy::Auto) {
            Strategy::Auto => question.bounded()?,
            Strategy::General => question.bounded_by_general_method()?,
        };
        let mut certificate = None;
        if self.certify && report.answer() == Answer::Unknown {
            host.inform("no certificate is written: the verdict is unknown");
        } else if self.certify {
            certificate = Some(
                question
                    .automaton()
                    .certify(&report.ruling, host.limits())?
                    .into(),
            );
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
    /// The words that are asked about.
    #[serde(default)]
    pub domain: Restriction,
}

impl Ask for Verify {
    type Reply = report::Verification;

    fn ask(self, host: &mut dyn Host) -> Result<report::Verification> {
        let proof = match self.certificate.value(host)? {
            Held::Certificate(proof) => proof,
            saved => {
                let source = saved.saved_source("the certificate", host)?;
                Arc::new(Proof::read_for_automaton(&source, host.limits())?)
            }
        };
        let automaton = self.att.automaton(self.automaton, host)?;
        let domain = self.domain.domain(&[&automaton], &self.att, host)?;
        let question = question_on(&automaton, domain, host)?;
        match &*proof {
            Proof::Automaton(certificate) => question.verify(certificate),
            Proof::Measure(certificate) => question.verify_measure(certificate),
            Proof::Function(_) => Err(invalid(
                "this certificate is about a counting function, not an automaton",
            )),
        }
    }
}

/// `automaton range`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Range {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
    /// The words that are asked about.
    #[serde(default)]
    pub domain: Restriction,
    /// Whether to make a certificate.
    #[serde(default)]
    pub certify: bool,
}

impl Ask for Range {
    type Reply = Certified<report::AutomatonRange>;

    fn ask(self, host: &mut dyn Host) -> Result<Self::Reply> {
        let automaton = self.att.automaton(self.automaton, host)?;
        let domain = self.domain.domain(&[&automaton], &self.att, host)?;
        let question = question_on(&automaton, domain, host)?;
        let report = question.range()?;
        host.note(&report.notes)?;
        let certificate = self
            .certify
            .then(|| question.certify_range(&report))
            .transpose()?
            .map(Proof::from);
        Ok(Certified {
            report,
            certificate,
        })
    }
}

/// `automaton growth`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Growth {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
    /// The words that are asked about.
    #[serde(default)]
    pub domain: Restriction,
    /// The width of the interval for a rate, as a part of its upper end. It is a number as text.
    pub error: Option<String>,
    /// Whether to make a certificate.
    #[serde(default)]
    pub certify: bool,
}

impl Ask for Growth {
    type Reply = Certified<report::AutomatonGrowth>;

    fn ask(self, host: &mut dyn Host) -> Result<Self::Reply> {
        let read = |text: &str| {
            Numbers::new(host.limits())
                .read(text)
                .map_err(|fault| locate("the error", text, fault))
        };
        let error = self.error.as_deref().map(read).transpose()?;
        let automaton = self.att.automaton(self.automaton, host)?;
        let domain = self.domain.domain(&[&automaton], &self.att, host)?;
        let question = question_on(&automaton, domain, host)?;
        let report = match &error {
            Some(error) => question.growth_within(error)?,
            None => question.growth()?,
        };
        host.note(&report.notes)?;
        let certificate = self
            .certify
            .then(|| question.certify_growth(&report))
            .transpose()?
            .map(Proof::from);
        Ok(Certified {
            report,
            certificate,
        })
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
    /// The words that are asked about.
    #[serde(default)]
    pub domain: Restriction,
}

impl Ask for Equiv {
    type Reply = report::AutomatonEquiv;

    fn ask(self, host: &mut dyn Host) -> Result<report::AutomatonEquiv> {
        let automaton = self.att.automaton(self.automaton, host)?;
        let other = self.att.automaton(self.other, host)?;
        let domain = self.domain.domain(&[&automaton, &other], &self.att, host)?;
        if domain.is_some() {
            // On the domain they have one alphabet, so the report would not tell.
            host.note(report::note_on_alphabets([&automaton, &other]).as_slice())?;
        }
        let report = question_on(&automaton, domain, host)?.equiv(&other)?;
        host.note(&report.notes)?;
        Ok(report)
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
