//! The request `substitute`, with the notation of its rules.

use serde::Deserialize;
use subcount_core::error::invalid;
use subcount_core::read::{Fault, is_line_break, locate};
use subcount_core::{Result, Source, brief};

use super::host::{Ask, Given, Host};
use super::reading::{Reading, problem};
use super::words::Spelling;
use crate::question::Question;
use crate::report;

/// The first arrow that matches is taken, so `=>` is listed before its prefix `=`.
const ARROWS: [&str; 8] = ["|->", "->", "=>", ":=", "=", "→", "↦", "\\mapsto"];

/// `substitute`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Substitute {
    /// The function.
    pub function: Given,
    /// The images of the letters that change.
    pub rules: Vec<Rule>,
    /// How to read the function and the rules.
    #[serde(default)]
    pub reading: Reading,
}

/// The image of a letter.
#[derive(Debug, Deserialize)]
#[serde(untagged)]
pub enum Rule {
    /// A text such as `a=ab`. Commas, semicolons or line breaks may separate several.
    Text(String),
    /// The letter, and its image.
    Pair(Spelling, Spelling),
}

impl Ask for Substitute {
    type Reply = report::NormalForm;

    fn ask(self, host: &mut dyn Host) -> Result<report::NormalForm> {
        let mut sides = Vec::new();
        for rule in self.rules {
            for (letter, image) in rule.pairs()? {
                sides.push(letter.source("the letter of a rule")?);
                sides.push(image.source("the image of a rule")?);
            }
        }
        let input = self.reading.input(host)?;
        let problem = problem(&input, vec![self.function], &sides, host)?;
        let mut images = Vec::new();
        for ([word, image], [source, _]) in problem
            .words
            .as_chunks()
            .0
            .iter()
            .zip(sides.as_chunks::<2>().0)
        {
            let [letter] = word[..] else {
                return Err(not_one_letter(source));
            };
            images.push((letter, image.clone()));
        }
        Question::new(problem).substitute(&images)
    }
}

fn not_one_letter(source: &Source) -> subcount_core::Error {
    invalid(format!(
        "a rule gives the image of one letter, and `{}` is not one; a letter with a longer name \
         needs --alphabet or --tokens",
        brief(source.text())
    ))
}

impl Rule {
    /// Each letter with its image.
    pub fn pairs(self) -> Result<Vec<(Spelling, Spelling)>> {
        let text = match self {
            Rule::Pair(letter, image) => return Ok(vec![(letter, image)]),
            Rule::Text(text) => text,
        };
        let spelled = |side: &str| Spelling::Text(side.trim().to_owned());
        let pairs = split_rules(&text).map_err(|fault| locate("the substitution", &text, fault))?;
        Ok(pairs
            .into_iter()
            .map(|(letter, image)| (spelled(letter), spelled(image)))
            .collect())
    }
}

/// The two sides of each rule. A commutator has a comma too, so a rule ends only at the last
/// separator before the next arrow.
fn split_rules(text: &str) -> Result<Vec<(&str, &str)>, Fault> {
    let is_separator = |c: char| matches!(c, ',' | ';') || is_line_break(c);
    let is_padding = |c: char| is_separator(c) || c.is_whitespace();
    let (mut letter, mut rest) = split_at_arrow(text)
        .ok_or_else(|| Fault::new(text, "expected a letter and its image, as in a=ab"))?;
    let mut rules = Vec::new();
    while let Some((between, after)) = split_at_arrow(rest) {
        let (image, next) = between.rsplit_once(is_separator).ok_or_else(|| {
            Fault::new(
                &rest[between.len()..],
                "put a comma between two rules, as in a=ab, b=a",
            )
        })?;
        rules.push((letter, image.trim_end_matches(is_padding)));
        (letter, rest) = (next, after);
    }
    rules.push((letter, rest.trim_end_matches(is_padding)));
    Ok(rules)
}

fn split_at_arrow(text: &str) -> Option<(&str, &str)> {
    text.char_indices().find_map(|(offset, _)| {
        let after = ARROWS
            .iter()
            .find_map(|arrow| text[offset..].strip_prefix(arrow))?;
        Some((&text[..offset], after))
    })
}
