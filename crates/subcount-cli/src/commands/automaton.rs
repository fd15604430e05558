use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use subcount::report::Answer;
use subcount::request::automaton::{self, Strategy};
use subcount::request::file_names::Content;
use subcount::request::{self, Ask, Given};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{Att, Destination, Texts, one_of};
use crate::paths;

/// Work with a weighted automaton in JSON, or from OpenFst, HFST, Vcsn, Awali or Walnut
#[derive(Subcommand)]
#[command(after_help = "Example:\n  subcount encode '[ab] - [ba]' | subcount automaton bounded -")]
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
    },
    /// Check a certificate, without running any of the methods that find one
    #[command(after_help = "Example:\n  subcount automaton verify proof.json f.daut")]
    Verify {
        /// The file that `automaton bounded` wrote
        certificate: PathBuf,
        #[command(flatten)]
        file: File,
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
    /// Give its size and its ambiguity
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
    },
    /// Write a minimal automaton with the same values; one that is not sum-product becomes
    /// deterministic, and may grow
    #[command(after_help = "Example:\n  subcount automaton minimize f.daut -o small.daut")]
    Minimize(Rewrite),
    /// Write it in another format
    #[command(after_help = "Example:\n  subcount automaton convert f.daut --to dot --witness")]
    Convert(Rewrite),
}

#[derive(Args)]
pub(crate) struct File {
    /// The automaton's file, or - for standard input
    #[arg(value_name = "A")]
    path: PathBuf,
    /// OpenFst's symbol table [default: A.syms, if that exists]
    #[arg(long, value_name = "FILE")]
    symbols: Option<PathBuf>,
    #[command(flatten)]
    att: Att,
}

#[derive(Args)]
pub(crate) struct Rewrite {
    #[command(flatten)]
    file: File,
    #[command(flatten)]
    destination: Destination,
}

impl File {
    /// The file, unless the automaton that is read lacks part of it.
    fn replaceable(&self) -> Option<&Path> {
        (!self.att.drops_a_side()).then_some(&self.path)
    }

    fn given(&self) -> Given {
        Given::File(self.path.clone())
    }

    fn att(&self) -> request::Att {
        request::Att {
            symbols: self.symbols.clone().map(Given::File),
            ..self.att.options()
        }
    }
}

impl Command {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        match self {
            Command::Bounded {
                file,
                method,
                certificate,
            } => {
                paths::check_new_output(certificate.as_deref(), Content::Certificate)?;
                let request = automaton::Bounded {
                    automaton: file.given(),
                    att: file.att(),
                    method,
                    certify: certificate.is_some(),
                };
                let reply = request.ask(context)?;
                if let (Some(path), Some(proof)) = (certificate, reply.certificate) {
                    context.save(&path, Content::Certificate, &proof.to_json())?;
                }
                context.console.report(reply.report)
            }
            Command::Verify { certificate, file } => context.report(automaton::Verify {
                certificate: Given::File(certificate),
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
            Command::Equiv { file, other } => context.report(automaton::Equiv {
                automaton: file.given(),
                other: Given::File(other),
                att: file.att(),
            }),
            Command::Minimize(Rewrite { file, destination }) => {
                destination.format()?;
                let request = automaton::Minimize {
                    automaton: file.given(),
                    att: file.att(),
                };
                destination.write(&*request.ask(context)?, file.replaceable(), context)
            }
            Command::Convert(Rewrite { file, destination }) => {
                destination.format()?;
                let request = automaton::Read {
                    automaton: file.given(),
                    att: file.att(),
                };
                destination.write(&*request.ask(context)?, file.replaceable(), context)
            }
        }
    }
}
