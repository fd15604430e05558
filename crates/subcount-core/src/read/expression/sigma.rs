//! The notation of the paper's [σ sums](crate::read::sigma), such as `σ_2^3(bab, b, c)`.

use super::Parser;
use crate::number::Number;
use crate::read::letter::take_subscript_digits;
use crate::read::sigma::{NOT_ON_GROUPS, Run, Sigma};
use crate::read::token::{
    eat, eat_any, eat_typesetting, exponent_value, is_blank, take_exponent, take_while,
};
use crate::read::{Fault, offset_in, word};
use crate::text::brief;

/// The k and the m of `σ_k^m`. One of them may be absent.
pub(super) type Bounds = [Option<u64>; 2];

/// Takes `σ_k^m(`, if that comes next.
pub(super) fn take_head(rest: &mut &str) -> Option<Bounds> {
    let mut after = *rest;
    if !eat_any(&mut after, &["σ", "𝜎", "\\sigma", "sigma"]) {
        return None;
    }
    let early_k = take_subscript(&mut after);
    let m = match take_exponent(&mut after) {
        Some((text, _)) => Some(natural(&text)?),
        None => None,
    };
    let k = early_k.or_else(|| take_subscript(&mut after));
    skip_spacing(&mut after);
    if k.or(m).is_none() || !eat(&mut after, "(") {
        return None;
    }
    *rest = after;
    Some([k, m])
}

/// Whether the first σ in `line` opens a sum, and no separator of a table's cells comes before it.
pub(in crate::read) fn has_sum(line: &str) -> bool {
    let starts = ["σ", "𝜎", "sigma"]
        .iter()
        .filter_map(|name| line.find(name));
    starts.min().is_some_and(|start| {
        let (before, mut sum) = line.split_at(start);
        take_head(&mut sum).is_some() && !before.contains(['\t', ',', ';'])
    })
}

fn natural(text: &str) -> Option<u64> {
    exponent_value(text).and_then(|(is_negative, value)| (!is_negative).then_some(value))
}

/// Takes `_12`, `_{12}` or `₁₂`.
fn take_subscript(rest: &mut &str) -> Option<u64> {
    let mut after = *rest;
    let digits: String = if eat(&mut after, "_{") {
        let (inside, beyond) = after.split_once('}')?;
        after = beyond;
        inside.trim().to_owned()
    } else if eat(&mut after, "_") {
        take_while(&mut after, |c| c.is_ascii_digit()).to_owned()
    } else {
        take_subscript_digits(&mut after)
    };
    let value = natural(&digits)?;
    *rest = after;
    Some(value)
}

fn skip_spacing(rest: &mut &str) {
    take_while(rest, is_blank);
    while eat_typesetting(rest) {
        take_while(rest, is_blank);
    }
}

/// Takes the text up to the next comma or closing bracket that is in no bracket of its own.
fn take_bare_argument<'a>(rest: &mut &'a str) -> &'a str {
    let mut depth = 0_usize;
    let mut end = rest.len();
    for (at, c) in rest.char_indices() {
        let is_thin_space = c == ',' && rest[..at].ends_with('\\');
        match c {
            '(' | '{' => depth += 1,
            ')' | '}' if depth > 0 => depth -= 1,
            ')' | ',' if depth == 0 && !is_thin_space => {
                end = at;
                break;
            }
            _ => {}
        }
    }
    let (argument, after) = rest.split_at(end);
    *rest = after;
    argument.trim_end_matches("\\right")
}

impl Parser<'_, '_> {
    /// Takes the arguments of the sum that starts at `at`, and adds it to the draft.
    pub(super) fn sigma_sum(
        &mut self,
        [k, m]: Bounds,
        coefficient: Number,
        at: &str,
    ) -> Result<(), Fault> {
        if self.reader.lexicon.group {
            return Err(Fault::new(at, NOT_ON_GROUPS));
        }
        let core = self.take_argument()?;
        let mut sides = [k, m].map(|bound| bound.map(|bound| Run { bound, outer: None }));
        let has_outer_letters = self.rest.starts_with(',');
        for run in sides.iter_mut().flatten().filter(|_| has_outer_letters) {
            let here = self.rest;
            if !eat(&mut self.rest, ",") {
                return Err(wrong_arguments(here));
            }
            let [letter] = self.take_argument()?[..] else {
                return Err(wrong_arguments(here));
            };
            run.outer = Some(letter);
        }
        if !eat(&mut self.rest, ")") {
            return Err(wrong_arguments(self.rest));
        }
        let [left, right] = sides;
        self.draft.sums.push(Sigma {
            left,
            core,
            right,
            coefficient,
            spelled: brief(&at[..offset_in(at, self.rest)]),
        });
        Ok(())
    }

    /// Takes a word. It stands in square brackets if its letters could be taken for punctuation.
    fn take_argument(&mut self) -> Result<Vec<u32>, Fault> {
        let mut symbols = Vec::new();
        skip_spacing(&mut self.rest);
        if eat(&mut self.rest, "[") {
            word::scan(self.reader, &mut self.rest, Some(']'), &mut symbols)?;
            skip_spacing(&mut self.rest);
        } else {
            let mut bare = take_bare_argument(&mut self.rest);
            word::scan(self.reader, &mut bare, None, &mut symbols)?;
        }
        Ok(symbols)
    }
}

fn wrong_arguments(at: &str) -> Fault {
    Fault::new(
        at,
        "a σ sum has a word, and may have one outer letter for each index, as in σ_2^3(bab, b, c)",
    )
}
