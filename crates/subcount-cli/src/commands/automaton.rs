use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueEnum};
use subcount::report::Answer;
use subcount::{Automaton, AutomatonCertificate, AutomatonQuestion, Input};

use crate::context::Context;
use crate::error::{Result, refuse};
use crate::flags::{Att, Destination, Texts};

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
        /// The method
        #[arg(long, value_enum, default_value_t = Strategy::Auto)]
        method: Strategy,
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

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Strategy {
    /// The checker if it computes a counting function, and else the general method
    Auto,
    /// The general method, which never calls the checker
    General,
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

    fn read(&self, context: &mut Context) -> Result<Automaton> {
        self.read_alike(&self.path, context)
    }

    /// Reads the file `path` with the same flags.
    fn read_alike(&self, path: &Path, context: &mut Context) -> Result<Automaton> {
        context.automaton(path, self.symbols.as_deref(), &self.att.input())
    }
}

fn ask<'a>(automaton: &'a Automaton, context: &Context) -> AutomatonQuestion<'a> {
    AutomatonQuestion::new(automaton).with_limits(&context.limits)
}

impl Command {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        match self {
            Command::Bounded {
                file,
                method,
                certificate,
            } => {
                let automaton = file.read(context)?;
                let report = match method {
                    Strategy::Auto => ask(&automaton, context).bounded()?,
                    Strategy::General => ask(&automaton, context).bounded_by_general_method()?,
                };
                match certificate {
                    Some(_) if report.ruling.bounded.is_none() => {
                        context
                            .console
                            .inform("no certificate is written: the verdict is unknown");
                    }
                    Some(path) => {
                        let proof = automaton.certify(&report.ruling, &context.limits)?;
                        context.files.save(path, &proof.to_json())?;
                    }
                    None => {}
                }
                context.console.report(report)
            }
            Command::Verify { certificate, file } => {
                let proof = AutomatonCertificate::read(
                    &context.open_saved(&certificate)?,
                    &context.limits,
                )?;
                let automaton = file.read(context)?;
                context
                    .console
                    .report(ask(&automaton, context).verify(&proof)?)
            }
            Command::Recover(file) => {
                let automaton = file.read(context)?;
                context.console.report(ask(&automaton, context).recover()?)
            }
            Command::Eval { file, texts } => {
                let automaton = file.read(context)?;
                let input = Input::new()
                    .with_alphabet(automaton.alphabet())
                    .with_limits(&context.limits);
                let sources = texts.sources(context)?;
                let words = context.problem(&input, &[], sources)?.words;
                context
                    .console
                    .report(ask(&automaton, context).values(words)?)
            }
            Command::Info(file) => {
                let automaton = file.read(context)?;
                context.console.report(ask(&automaton, context).info()?)
            }
            Command::Equiv { file, other } => {
                let first = file.read(context)?;
                let second = file.read_alike(&other, context)?;
                let report = ask(&first, context).equiv(&second)?;
                context.console.notes(&report.notes)?;
                context.console.report(report)
            }
            Command::Minimize(Rewrite { file, destination }) => {
                let minimal = file.read(context)?.minimized(&context.limits)?;
                destination.write(&minimal, file.replaceable(), context)
            }
            Command::Convert(Rewrite { file, destination }) => {
                destination.reject_picture()?;
                if destination.format().is_none() {
                    return refuse("name the format with --to, or by the extension of -o");
                }
                destination.write(&file.read(context)?, file.replaceable(), context)
            }
        }
    }
}
