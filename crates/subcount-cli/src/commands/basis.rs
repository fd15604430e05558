use std::path::PathBuf;

use clap::Args;
use subcount::report::Answer;
use subcount::request::file_names::Content;
use subcount::request::{Ask, bases};
use subcount::{Files, Format};

use crate::context::Context;
use crate::error::{Result, refuse};
use crate::flags::{Letters, Tree};

const DRAWING: Content = Content::Named(Format::Dot);
const ALPHABET: &str = "The letters, as `abc` or `up,down`";

/// List a basis of the counting functions with words up to a length, from a de Bruijn graph
#[derive(Args)]
#[command(mut_arg("alphabet", |alphabet| alphabet.required(true).help(ALPHABET)))]
#[command(after_help = "\
Examples:
  subcount basis --alphabet ab --length 3
  subcount basis --alphabet ab --length 3 --to dot | dot -Tsvg > basis.svg")]
pub(crate) struct Basis {
    #[command(flatten)]
    letters: Letters,
    /// The length of the words
    #[arg(long, value_name = "L")]
    length: usize,
    #[command(flatten)]
    tree: Tree,
    /// Draw the graph instead
    #[arg(long, value_name = "FORMAT", value_parser = ["dot"])]
    to: Option<String>,
    /// Write the drawing to this file
    #[arg(short, long = "output", value_name = "OUT")]
    out: Option<PathBuf>,
}

impl Basis {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        if let Some(path) = &self.out {
            DRAWING.check_name(path)?;
            if self.to.is_none() && Format::of_path(path) != Some(Format::Dot) {
                return refuse("only the drawing goes to a file: add --to dot");
            }
            if let Some(remark) = DRAWING.remark_on_name(path) {
                context.console.inform(&remark);
            }
        }
        let request = bases::Basis {
            length: self.length,
            reading: self.letters.reading(),
            seed: self.tree.seed,
            tree: self.tree.choice()?,
        };
        let mut report = request.ask(context)?;
        if let Some(path) = self.out {
            context.save(&path, DRAWING, &report.basis.to_dot())?;
            if Files::is_standard_output(&path) {
                return Ok(Answer::Yes);
            }
            report.drawing = Some(path);
        } else if self.to.is_some() {
            context.console.print(&report.basis.to_dot())?;
            return Ok(Answer::Yes);
        }
        context.console.report(report)
    }
}
