//! The commands that give a report on an automaton.

use std::path::PathBuf;

use clap::Subcommand;
use subcount::report::Answer;
use subcount::request::Given;
use subcount::request::automaton::{self, Strategy};

use super::file::File;
use crate::context::Context;
use crate::error::Result;
use crate::flags::{Domain, Texts, one_of};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Decide whether its values are bounded in absolute value
    #[command(
        after_help = "Example:\n  subcount automaton bounded f.daut --certificate proof.json"
    )]
    Bounded {
        #[command(flatten)]
        file: File,
        /// The method [default: auto]
        #[arg(long, value_parser = one_of::<Strategy>())]
        method: Option<Strategy>,
        /// Write a proof of the verdict, which `automaton verify` checks
        #[arg(long, value_name = "OUT")]
        certificate: Option<PathBuf>,
        #[command(flatten)]
        domain: Domain,
    },
    /// Find its least and its greatest value, with words that have them
    #[command(after_help = "Example:\n  subcount automaton range f.daut --certificate proof.json")]
    Range {
        #[command(flatten)]
        file: File,
        /// Write a proof of each bound, which `automaton verify` checks
        #[arg(long, value_name = "OUT")]
        certificate: Option<PathBuf>,
        #[command(flatten)]
        domain: Domain,
    },
    /// Find how fast its values grow: the degree of a polynomial, or the rate of an exponential
    #[command(after_help = "Example:\n  subcount automaton growth f.daut --error 1e-9")]
    Growth {
        #[command(flatten)]
        file: File,
        /// The width of the interval for a rate, as a part of its upper end [default: 1e-6]
        #[arg(long, value_name = "E")]
        error: Option<String>,
        /// Write a proof of each bound, which `automaton verify` checks
        #[arg(long, value_name = "OUT")]
        certificate: Option<PathBuf>,
        #[command(flatten)]
        domain: Domain,
    },
    /// Check a certificate, without running any of the methods that find one
    #[command(after_help = "Example:\n  subcount automaton verify proof.json f.daut")]
    Verify {
        /// The file that `automaton bounded`, `range` or `growth` wrote
        certificate: PathBuf,
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        domain: Domain,
    },
    /// Find the counting function that it computes
    #[command(after_help = "Example:\n  subcount automaton recover f.daut")]
    Recover(File),
    /// Evaluate it on words
    #[command(after_help = "Example:\n  subcount automaton eval f.daut abab 'a^9 b'")]
    Eval {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        texts: Texts,
    },
    /// Give its size, its ambiguity and any registers
    #[command(after_help = "Example:\n  subcount automaton info f.daut")]
    Info(File),
    /// Decide whether two automata have exactly the same values
    #[command(after_help = "Example:\n  subcount automaton equiv f.daut g.json")]
    Equiv {
        #[command(flatten)]
        file: File,
        /// The other automaton
        #[arg(value_name = "B")]
        other: PathBuf,
        #[command(flatten)]
        domain: Domain,
    },
}

impl Command {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        match self {
            Command::Bounded {
                file,
                method,
                certificate,
                domain,
            } => {
                let request = automaton::Bounded {
                    automaton: file.given(),
                    att: file.att(),
                    domain: domain.restriction(),
                    method,
                    certify: certificate.is_some(),
                };
                context.certified(request, certificate.as_deref())
            }
            Command::Range {
                file,
                certificate,
                domain,
            } => {
                let request = automaton::Range {
                    automaton: file.given(),
                    att: file.att(),
                    domain: domain.restriction(),
                    certify: certificate.is_some(),
                };
                context.certified(request, certificate.as_deref())
            }
            Command::Growth {
                file,
                error,
                certificate,
                domain,
            } => {
                let request = automaton::Growth {
                    automaton: file.given(),
                    att: file.att(),
                    domain: domain.restriction(),
                    error,
                    certify: certificate.is_some(),
                };
                context.certified(request, certificate.as_deref())
            }
            Command::Verify {
                certificate,
                file,
                domain,
            } => context.report(automaton::Verify {
                certificate: Given::File(certificate),
                domain: domain.restriction(),
                automaton: file.given(),
                att: file.att(),
            }),
            Command::Recover(file) => context.report(automaton::Recover {
                automaton: file.given(),
                att: file.att(),
            }),
            Command::Eval { file, texts } => {
                let (words, text) = texts.options();
                context.report(automaton::Eval {
                    automaton: file.given(),
                    att: file.att(),
                    words,
                    text,
                })
            }
            Command::Info(file) => context.report(automaton::Info {
                automaton: file.given(),
                att: file.att(),
            }),
            Command::Equiv {
                file,
                other,
                domain,
            } => context.report(automaton::Equiv {
                automaton: file.given(),
                other: Given::File(other),
                domain: domain.restriction(),
                att: file.att(),
            }),
        }
    }
}
