//! What a request needs of the front end that makes it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use subcount_automata::{Automaton, AutomatonInput, Import};
use subcount_core::error::invalid;
use subcount_core::read::{Entries, Streamed};
use subcount_core::{Limits, Progress, Result, Source};
use subcount_verify::Certificate;
use subcount_verify::automaton::{
    AutomatonCertificate, MeasureCertificate, is_about_automaton, is_about_measure,
};

use super::formula::Formula;
use crate::input::Input;

/// A request.
pub trait Ask {
    /// The report or the value that it gives.
    type Reply;

    /// Reads the input through `host`, and does the work.
    fn ask(self, host: &mut dyn Host) -> Result<Self::Reply>;
}

/// A front end, as a request sees it. The host keeps the notes, and adds them to the report.
pub trait Host {
    /// The limits, which [`progress`](Self::progress) watches.
    fn limits(&self) -> &Limits;

    /// What watches and stops the work.
    fn progress(&self) -> &Progress;

    /// Shows what a reader had to assume. An error ends the request, as under `--strict`.
    fn note(&mut self, notes: &[String]) -> Result<()>;

    /// Shows what an output loses.
    fn warn(&mut self, warning: &str) -> Result<()>;

    /// Shows a remark for a person, such as that no certificate is written. A program can tell the
    /// same from the reply, so its host ignores the remark.
    fn inform(&mut self, _message: &str) {}

    /// The text of a file.
    fn open(&mut self, path: &Path) -> Result<Source>;

    /// The function in a file, which `input` is going to read.
    fn open_function(&mut self, path: &Path, input: &Input) -> Result<Streamed>;

    /// The automaton in a file, with the symbol table that is named or that lies beside it.
    fn open_automaton(
        &mut self,
        path: &Path,
        symbols: Option<&Path>,
        input: &AutomatonInput,
    ) -> Result<Import>;

    /// Why `text`, which looks like the name of a file, was not taken for one.
    fn why_no_file(&self, text: &str) -> String;

    /// Hands over the value that [`Given::Held`] stands for.
    fn take(&mut self, number: usize) -> Result<Held> {
        Err(invalid(format!("no value has the number {number}")))
    }
}

/// An argument of a request: `"text"`, `{"file": "path"}` or `{"held": 0}`.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Given {
    /// A file that the host opens.
    File(PathBuf),
    /// A value that has no JSON, by its number with the host.
    Held(usize),
    /// What the user typed.
    #[serde(untagged)]
    Text(String),
}

/// The value of an argument.
pub enum Held {
    /// What the user typed.
    Text(String),
    /// A file that the host opens.
    File(PathBuf),
    /// Words with their coefficients.
    Entries(Entries),
    /// A function that an earlier request made.
    Function(Formula),
    /// An automaton that an earlier request made.
    Automaton(Arc<Automaton>),
    /// A certificate that an earlier request made.
    Certificate(Arc<Proof>),
    /// A solver or a reduction in this process.
    #[cfg(feature = "fuzz")]
    Target(subcount_fuzz::Target),
}

impl Given {
    pub(super) fn value(self, host: &mut dyn Host) -> Result<Held> {
        match self {
            Given::Text(text) => Ok(Held::Text(text)),
            Given::File(path) => Ok(Held::File(path)),
            Given::Held(number) => host.take(number),
        }
    }

    /// The text, or that of the file. `name` is what an error calls the text.
    pub(super) fn source(self, name: &str, host: &mut dyn Host) -> Result<Source> {
        self.value(host)?.source(name, host)
    }

    /// The path of a file. `name` says which.
    pub(super) fn path(self, name: &str, host: &mut dyn Host) -> Result<PathBuf> {
        match self.value(host)? {
            Held::File(path) => Ok(path),
            _ => Err(invalid(format!("{name} must be a file"))),
        }
    }
}

impl Held {
    pub(super) fn source(self, name: &str, host: &mut dyn Host) -> Result<Source> {
        match self {
            Held::Text(text) => Ok(Source::new(name, text)),
            Held::File(path) => host.open(&path),
            _ => Err(invalid(format!("{name} must be a text or a file"))),
        }
    }

    /// The same for a file that subcount saved, whose reader gives no notes of its own.
    pub(super) fn saved_source(self, name: &str, host: &mut dyn Host) -> Result<Source> {
        let source = self.source(name, host)?;
        host.note(&source.notes())?;
        Ok(source)
    }
}

/// A certificate of any kind.
#[derive(Debug)]
pub enum Proof {
    /// One about a counting function.
    Function(Certificate),
    /// One about an automaton.
    Automaton(Box<AutomatonCertificate>),
    /// One of a range or of growth.
    Measure(Box<MeasureCertificate>),
}

impl Proof {
    /// Reads one of the kind that `source` says.
    pub fn read(source: &Source, limits: &Limits) -> Result<Proof> {
        if is_about_automaton(source) {
            Proof::read_for_automaton(source, limits)
        } else {
            Proof::read_for_function(source, limits)
        }
    }

    /// Reads the proof of a verdict on a function, or of a measure.
    pub(super) fn read_for_function(source: &Source, limits: &Limits) -> Result<Proof> {
        Proof::or_measure(
            Certificate::read(source, limits).map(Proof::Function),
            source,
            limits,
        )
    }

    /// Reads the proof of a verdict on an automaton, or of a measure.
    pub(super) fn read_for_automaton(source: &Source, limits: &Limits) -> Result<Proof> {
        Proof::or_measure(
            AutomatonCertificate::read(source, limits).map(Proof::from),
            source,
            limits,
        )
    }

    /// The format is looked at again only after a failure, since a certificate may be very large.
    fn or_measure(read: Result<Proof>, source: &Source, limits: &Limits) -> Result<Proof> {
        match read {
            Err(_) if is_about_measure(source) => {
                MeasureCertificate::read(source, limits).map(Proof::from)
            }
            read => read,
        }
    }

    /// The text of its file.
    pub fn to_json(&self) -> String {
        match self {
            Proof::Function(certificate) => certificate.to_json(),
            Proof::Automaton(certificate) => certificate.to_json(),
            Proof::Measure(certificate) => certificate.to_json(),
        }
    }

    /// What it is the proof of: `bounded`, `unbounded`, `range` or `growth`.
    pub fn claim(&self) -> &'static str {
        let is_bounded = match self {
            Proof::Function(certificate) => certificate.witness().is_none(),
            Proof::Automaton(certificate) => certificate.claims_bounded(),
            Proof::Measure(certificate) if certificate.measure() == "growth" => return "growth",
            Proof::Measure(_) => return "range",
        };
        if is_bounded { "bounded" } else { "unbounded" }
    }

    /// Whether its subject is an automaton, and not a function.
    pub fn is_about_automaton(&self) -> bool {
        match self {
            Proof::Function(_) => false,
            Proof::Automaton(_) => true,
            Proof::Measure(certificate) => certificate.measure() != "function-range",
        }
    }
}

impl From<AutomatonCertificate> for Proof {
    fn from(certificate: AutomatonCertificate) -> Proof {
        Proof::Automaton(Box::new(certificate))
    }
}

impl From<MeasureCertificate> for Proof {
    fn from(certificate: MeasureCertificate) -> Proof {
        Proof::Measure(Box::new(certificate))
    }
}

/// A report, with its certificate if that was asked for and there is something to prove.
#[derive(Debug)]
pub struct Certified<R> {
    /// The report.
    pub report: R,
    /// The certificate.
    pub certificate: Option<Proof>,
}
