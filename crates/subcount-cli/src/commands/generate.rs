use clap::Args;
use subcount::{Generator, Result, Source};

use crate::console::{Answer, Console};
use crate::flags::Words;
use crate::phrases;

/// Print a function whose answer is planted; a seed gives the same one in every release
#[derive(Args)]
#[command(after_help = "Example:\n  subcount generate --answer bounded --seed 7 --alphabet abc --length 3")]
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

/// What the generated functions look like.
#[derive(Args)]
#[command(mut_arg("alphabet", |alphabet| alphabet.help("The letters, as `abc` or `up,down` [default: the generator chooses]")))]
pub(super) struct Shape {
    #[command(flatten)]
    words: Words,
    /// About how many terms [default: the generator chooses]
    #[arg(long, value_name = "N")]
    terms: Option<usize>,
    /// The most letters in a word [default: the generator chooses]
    #[arg(long, value_name = "L")]
    length: Option<usize>,
}

impl Shape {
    pub(super) fn generator(&self, console: &Console) -> Result<Generator> {
        let Words { letters, forbid, within } = &self.words;
        let mut generator = Generator::new().with_limits(&console.limits);
        if letters.alphabet.is_some() || letters.group || !forbid.is_empty() || within.is_some() {
            let input = self.words.input(console)?;
            let mut domain = input.read([], [])?.domain;
            // `--group` or `--forbid aa` alone would have one letter, which nobody means.
            if letters.alphabet.is_none()
                && within.is_none()
                && domain.alphabet().rank() < 2 << usize::from(letters.group)
            {
                domain = input.read([], [Source::new("the letters", "ab")])?.domain;
            }
            generator = generator.with_domain(&domain);
        }
        let generator = self.terms.into_iter().fold(generator, Generator::with_terms);
        Ok(self.length.into_iter().fold(generator, Generator::with_length))
    }
}

impl Generate {
    pub(crate) fn run(self, console: &Console) -> Result<Answer> {
        let generator = self.shape.generator(console)?;
        let case =
            if self.answer == "bounded" { generator.bounded(self.seed) } else { generator.unbounded(self.seed) }?;
        let remark = format!("{} on {}, from the family {}", case.answer(), case.domain(), case.family());
        let text = if console.json {
            case.to_json()
        } else {
            format!("{}{}", phrases::declaration(case.domain().alphabet(), &remark), case.function())
        };
        console.print(&(text + "\n")).map(|()| Answer::Yes)
    }
}
