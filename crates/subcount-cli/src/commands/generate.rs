use clap::Args;
use subcount::report::{Answer, Generated};

use crate::context::Context;
use crate::error::Result;
use crate::flags::Shape;

/// Print a function whose answer is planted; a seed gives the same one in every release
#[derive(Args)]
#[command(
    after_help = "Example:\n  subcount generate --answer bounded --seed 7 --alphabet abc --length 3"
)]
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
        let generator = self.shape.generator(context)?;
        let case = if self.answer == "bounded" {
            generator.bounded(self.seed)?
        } else {
            generator.unbounded(self.seed)?
        };
        context.console.report(Generated::new(case))
    }
}
