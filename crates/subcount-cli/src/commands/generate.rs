use clap::Args;
use subcount::report::{Answer, Generated};

use crate::context::Context;
use crate::error::Result;
use crate::flags::Shape;

/// Print a function or an automaton with a known answer; a seed gives the same one in every release
#[derive(Args)]
#[command(after_help = "\
Examples:
  subcount generate --answer bounded --seed 7 --alphabet abc --length 3
  subcount generate --answer unbounded --automata min-plus --states 5")]
pub(crate) struct Generate {
    /// The answer to plant
    #[arg(long, value_parser = ["bounded", "unbounded"])]
    answer: String,
    /// The seed
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    shape: Shape,
}

impl Generate {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        if let Some(generator) = self.shape.automata(context)? {
            let case = if self.answer == "bounded" {
                generator.bounded(self.seed)?
            } else {
                generator.unbounded(self.seed)?
            };
            return context.console.report(Generated::new(case));
        }
        let generator = self.shape.generator(context)?;
        let case = if self.answer == "bounded" {
            generator.bounded(self.seed)?
        } else {
            generator.unbounded(self.seed)?
        };
        context.console.report(Generated::new(case))
    }
}
