//! The report of `span`.

use std::collections::HashMap;
use std::fmt;

use serde::{Serialize, Serializer};
use subcount_core::{Number, brief};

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
    /// The name of each function, if it has one.
    pub names: Vec<Option<String>>,
    /// Whether homomorphisms count as 0 too, so that this is about classes in bounded cohomology.
    pub cohomologous: bool,
}

impl Span {
    /// What the text calls each function, and the remark that explains it. A made-up name must not
    /// be taken for one of the user's.
    fn labels(&self) -> (Vec<String>, &'static str) {
        if self.names.iter().all(Option::is_none) {
            let labels = (0..self.names.len()).map(|position| format!("f{position}"));
            return (labels.collect(), ", where f0 is the first function");
        }
        let mut uses: HashMap<&str, usize> = HashMap::new();
        for name in self.names.iter().flatten() {
            *uses.entry(name).or_default() += 1;
        }
        let (mut labels, mut remark) = (Vec::new(), "");
        for (position, name) in self.names.iter().enumerate() {
            match name.as_deref().filter(|name| uses[name] == 1) {
                Some(name) => labels.push(brief(name)),
                None => {
                    labels.push(format!("#{}", position + 1));
                    remark = ", where #1 is the first function";
                }
            }
        }
        (labels, remark)
    }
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
        let (space, trivial, trivial_ones) = if self.cohomologous {
            (
                " in bounded cohomology,",
                "cohomologous to 0",
                "combinations that are cohomologous to 0",
            )
        } else {
            ("", "bounded", "bounded combinations")
        };
        // A further letter can only undo a relation.
        let setting = self.setting.with_caution(!relations.is_empty());
        writeln!(out, "rank {rank} of {functions}{space} {setting}")?;
        if relations.is_empty() {
            return write!(out, "no combination of them is {trivial}");
        }
        let (labels, remark) = self.labels();
        write!(out, "a basis of the {trivial_ones}{remark}:")?;
        for relation in relations {
            write!(out, "\n  {}", combination(relation, &labels))?;
        }
        Ok(())
    }
}

/// Shows as `f2 - 1/2 f0`, with the member that no other relation has first.
fn combination(relation: &[(usize, Number)], labels: &[String]) -> String {
    let mut text = String::new();
    for (position, coefficient) in relation.iter().rev() {
        let label = labels.get(*position).map_or("?", String::as_str);
        phrases::push_summand(&mut text, coefficient, label);
    }
    text
}

#[derive(Serialize)]
struct Members<'a> {
    rank: usize,
    relations: &'a [Vec<(usize, Number)>],
    names: &'a [Option<String>],
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    cohomologous: bool,
    #[serde(flatten)]
    setting: &'a Setting,
}

impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Members {
            rank: self.span.rank,
            relations: &self.span.relations,
            names: &self.names,
            cohomologous: self.cohomologous,
            setting: &self.setting,
        }
        .serialize(serializer)
    }
}
