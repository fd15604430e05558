//! The report of `span`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_core::Number;

use super::answer::Outcome;
use super::phrases;
use super::setting::Setting;

/// The linear structure of a family of functions, modulo bounded ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Span {
    /// The domain and the alphabet.
    pub setting: Setting,
    /// The rank and the bounded combinations.
    pub span: subcount_checker::Span,
}

impl Outcome for Span {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }
}

impl fmt::Display for Span {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rank, relations) = (self.span.rank, &self.span.relations);
        let functions = phrases::count((rank + relations.len()) as u64, "function");
        writeln!(out, "rank {rank} of {functions} {}", self.setting)?;
        if relations.is_empty() {
            return out.write_str("no combination of them is bounded");
        }
        out.write_str("a basis of the bounded combinations, where f0 is the first function:")?;
        for relation in relations {
            write!(out, "\n  {}", combination(relation))?;
        }
        Ok(())
    }
}

/// Shows as `f2 - 1/2 f0`, with the member that no other relation has first.
fn combination(relation: &[(usize, Number)]) -> String {
    let mut text = String::new();
    for (position, coefficient) in relation.iter().rev() {
        if coefficient.is_negative() {
            text += " - ";
        } else if !text.is_empty() {
            text += " + ";
        }
        if coefficient.abs() != Number::ONE {
            text += &format!("{} ", coefficient.abs());
        }
        text += &format!("f{position}");
    }
    text
}

#[derive(Serialize)]
struct Members<'a> {
    rank: usize,
    relations: &'a [Vec<(usize, Number)>],
    #[serde(flatten)]
    setting: &'a Setting,
}

impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Members {
            rank: self.span.rank,
            relations: &self.span.relations,
            setting: &self.setting,
        }
        .serialize(serializer)
    }
}
