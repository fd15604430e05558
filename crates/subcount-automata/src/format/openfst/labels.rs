//! What the labels of the arcs stand for.
//!
//! `fstprint` writes a label as its number, or as its name if it is given the symbol table. A name
//! may be digits too. With the table `<eps> 0`, `0 1`, `1 2`, the labels 1 and 2 are numbers, but
//! the labels 0 and 1 are names: as a number, 0 would be the empty word. So labels are numbers if
//! they all look so, unless only the reading as names fits the table.

use std::collections::BTreeMap;

use foldhash::HashSet;
use subcount_core::Alphabet;
use subcount_core::read::Fault;

use super::fields::{arcs, is_whole_number, rows, whole_number};
use crate::format::collect::spontaneous;

/// The usual name of the label 0, which is the empty word.
pub(super) const EPSILON: &str = "<eps>";

/// The name of each label.
pub(in crate::format) struct SymbolTable<'a> {
    names: BTreeMap<u64, &'a str>,
}

impl<'a> SymbolTable<'a> {
    pub(in crate::format) fn parse(text: &'a str) -> Result<SymbolTable<'a>, Fault> {
        let mut names = BTreeMap::new();
        for fields in rows(text) {
            let [name, label] = fields[..] else {
                return Err(Fault::new(
                    fields[0],
                    "a line of a symbol table has a name and a number",
                ));
            };
            let earlier = names.insert(whole_number(label, "label")?, name);
            if earlier.is_some() {
                return Err(Fault::new(name, "another symbol has the same number"));
            }
        }
        Ok(SymbolTable { names })
    }

    /// The letters, by increasing label.
    pub(super) fn alphabet(&self) -> subcount_core::Result<Alphabet> {
        Alphabet::new(self.names.range(1..).map(|(_, name)| *name))
    }

    fn has_letter_numbered(&self, label: &str) -> bool {
        label
            .parse()
            .is_ok_and(|number: u64| number != 0 && self.names.contains_key(&number))
    }
}

/// How the labels of one file are read.
pub(super) struct Labels<'a> {
    table: Option<&'a SymbolTable<'a>>,
    are_numbers: bool,
}

impl<'a> Labels<'a> {
    pub(super) fn of(
        text: &str,
        table: Option<&'a SymbolTable<'a>>,
        notes: &mut Vec<String>,
    ) -> Labels<'a> {
        let labels: HashSet<&str> = arcs(text).map(|fields| fields[2]).collect();
        let look_like_numbers = labels.iter().all(|label| is_whole_number(label));
        let Some(symbols) = table else {
            if look_like_numbers && !labels.is_empty() {
                notes.push(
                    "there is no symbol table, so the letters are named by their numbers"
                        .to_owned(),
                );
            }
            return Labels {
                table,
                are_numbers: look_like_numbers,
            };
        };
        let names: HashSet<&str> = symbols.names.values().copied().collect();
        let fit_as_numbers = labels
            .iter()
            .all(|label| symbols.has_letter_numbered(label));
        let fit_as_names = labels.iter().all(|label| names.contains(label));
        let only_names_fit = fit_as_names && !fit_as_numbers;
        Labels {
            table,
            are_numbers: look_like_numbers && !only_names_fit,
        }
    }

    /// The name of the letter that a label of the file stands for.
    pub(super) fn letter(&self, label: &'a str) -> Result<&'a str, Fault> {
        let name = if self.are_numbers {
            self.name_of_number(label)?
        } else {
            label
        };
        if self.is_empty_word(name) {
            return Err(spontaneous(label, "`fstrmepsilon`"));
        }
        Ok(name)
    }

    fn name_of_number(&self, label: &'a str) -> Result<&'a str, Fault> {
        match (whole_number(label, "label")?, self.table) {
            (0, _) => Ok(EPSILON),
            (_, None) => Ok(label),
            (number, Some(table)) => table
                .names
                .get(&number)
                .copied()
                .ok_or_else(|| Fault::new(label, "the symbol table has no such label")),
        }
    }

    fn is_empty_word(&self, name: &str) -> bool {
        match self.table {
            Some(table) => name == EPSILON || table.names.get(&0) == Some(&name),
            None => [EPSILON, "<epsilon>", "@0@"].contains(&name),
        }
    }
}
