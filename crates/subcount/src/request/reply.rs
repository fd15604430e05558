//! The reply to any request, for a front end that does not know the request's type.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;
use subcount_automata::{Automaton, Export};

#[cfg(feature = "fuzz")]
use super::cases::ByKind;
use super::formula::Formula;
use super::host::{Certified, Proof};
use crate::report::{self, Answer, Outcome};

/// What a request gives.
#[derive(Debug)]
pub enum Reply {
    /// A report.
    Report(Report),
    /// A report and its certificate.
    Certified(Report, Proof),
    /// A function, to be held.
    Function(Formula),
    /// An automaton, to be held or written.
    Automaton(Arc<Automaton>),
    /// A file, to be saved.
    Export(Export),
}

macro_rules! reports {
    ($($(#[$feature:meta])? $variant:ident($type:ty),)*) => {
        /// Any report.
        #[derive(Debug, Serialize)]
        #[serde(untagged)]
        #[allow(missing_docs, reason = "each variant is the report that it holds")]
        pub enum Report {
            $($(#[$feature])? $variant(Box<$type>),)*
        }

        impl fmt::Display for Report {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $($(#[$feature])? Report::$variant(report) => report.fmt(out),)*
                }
            }
        }

        impl Outcome for Report {
            fn outcome(&self) -> Answer {
                match self {
                    $($(#[$feature])? Report::$variant(report) => report.outcome(),)*
                }
            }

            fn notes_mut(&mut self) -> &mut Vec<String> {
                match self {
                    $($(#[$feature])? Report::$variant(report) => report.notes_mut(),)*
                }
            }
        }

        $($(#[$feature])? impl From<$type> for Report {
            fn from(report: $type) -> Report {
                Report::$variant(Box::new(report))
            }
        })*
    };
}

reports! {
    Check(report::Check),
    Verification(report::Verification),
    Converted(report::Converted),
    Values(report::Values),
    Range(report::Range),
    Span(report::Span),
    NormalForm(report::NormalForm),
    Basis(report::Basis),
    Crosscheck(report::Crosscheck),
    Defect(report::Defect),
    Bavard(report::Bavard),
    AutomatonBounded(report::AutomatonBounded),
    AutomatonEquiv(report::AutomatonEquiv),
    AutomatonGrowth(report::AutomatonGrowth),
    AutomatonRange(report::AutomatonRange),
    AutomatonInfo(report::AutomatonInfo),
    AutomatonValues(report::AutomatonValues),
    Recovery(report::Recovery),
    Unknown(report::Unknown),
    #[cfg(feature = "fuzz")]
    GeneratedFunction(report::Generated),
    #[cfg(feature = "fuzz")]
    GeneratedAutomaton(report::Generated<crate::AutomatonCase>),
    #[cfg(feature = "fuzz")]
    FuzzedFunctions(report::Fuzz),
    #[cfg(feature = "fuzz")]
    FuzzedAutomata(report::Fuzz<crate::AutomatonCase>),
}

#[cfg(feature = "fuzz")]
impl<F: Into<Report>, A: Into<Report>> From<ByKind<F, A>> for Report {
    fn from(report: ByKind<F, A>) -> Report {
        match report {
            ByKind::Functions(report) => report.into(),
            ByKind::Automata(report) => report.into(),
        }
    }
}

/// The reply of some request.
pub(super) trait IntoReply {
    fn into_reply(self) -> Reply;
}

impl<R: Into<Report>> IntoReply for R {
    fn into_reply(self) -> Reply {
        let mut report = self.into();
        if let Report::Check(check) = &mut report
            && let Some(certificate) = check.certificate.take()
        {
            return Reply::Certified(report, Proof::Function(certificate));
        }
        Reply::Report(report)
    }
}

impl<R: Into<Report>> IntoReply for Certified<R> {
    fn into_reply(self) -> Reply {
        let report = self.report.into();
        match self.certificate {
            Some(certificate) => Reply::Certified(report, certificate),
            None => Reply::Report(report),
        }
    }
}

impl IntoReply for Formula {
    fn into_reply(self) -> Reply {
        Reply::Function(self)
    }
}

impl IntoReply for Arc<Automaton> {
    fn into_reply(self) -> Reply {
        Reply::Automaton(self)
    }
}

impl IntoReply for Export {
    fn into_reply(self) -> Reply {
        Reply::Export(self)
    }
}
