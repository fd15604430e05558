use std::path::PathBuf;

use clap::Args;
use subcount::report::Answer;
use subcount::{Files, Format, Problem, Question};

use crate::context::Context;
use crate::error::{Result, refuse};
use crate::flags::{Letters, TreeChoice};
use crate::paths;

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
    tree: TreeChoice,
    /// Draw the graph instead
    #[arg(long, value_name = "FORMAT", value_parser = ["dot"])]
    to: Option<String>,
    /// Write the drawing to this file
    #[arg(short, long = "output", value_name = "OUT")]
    out: Option<PathBuf>,
}

impl Basis {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let input = self.letters.input(context)?;
        let domain = context.problem(&input, &[], Vec::new())?.domain;
        let question = Question::new(Problem::new(&domain, [])).with_limits(&context.limits);
        let mut report = question.basis(self.length, &self.tree.tree(&input, context)?)?;
        if let Some(path) = self.out {
            paths::reject_picture(&path)?;
            if self.to.is_none() && Format::of_path(&path) != Some(Format::Dot) {
                return refuse("only the drawing goes to a file: add --to dot");
            }
            context.files.save(&path, &report.basis.to_dot())?;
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
