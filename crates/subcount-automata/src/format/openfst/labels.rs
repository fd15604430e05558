//! What the labels of the arcs in a text stand for.
//!
//! `fstprint` writes a label as its number, or as its name if it is given the symbol table. A name
//! may be digits too. With the table `<eps> 0`, `0 1`, `1 2`, the labels 1 and 2 can only be
//! numbers. The labels 0 and 1 can be either, and are taken for names, since as a number 0 is the
//! empty word. The label 1 alone is taken for a number. Where both readings fit, a note says so.

use std::borrow::Cow;
use std::collections::BTreeSet;

use subcount_core::read::Fault;

use super::rows::{is_whole_number, whole_number};
use super::suspects::{Naming, note_suspects};
use super::symbols::{SymbolTable, is_empty_word, why_no_letter};
use crate::format::collect::Collector;
use crate::format::{AutomatonInput, Dialect, letters};

/// How the labels of one file are read.
pub(super) struct Labels<'a> {
    table: Option<&'a SymbolTable>,
    /// Whether a label is the number of a symbol, and not its name.
    are_numbers: bool,
    /// Whether `0` is the empty word even though the labels are names.
    is_zero_empty: bool,
    /// Whether HFST's wildcards and flags keep their meaning.
    has_reserved_names: bool,
}

impl<'a> Labels<'a> {
    /// `used` are the labels of the file, and `dialect` is the one that the user named or the file
    /// shows.
    pub(super) fn of(
        used: &BTreeSet<&'a str>,
        table: Option<&'a SymbolTable>,
        input: &AutomatonInput,
        dialect: Option<Dialect>,
        collector: &mut Collector<'_>,
    ) -> Labels<'a> {
        let look_like_numbers = used.iter().all(|label| is_whole_number(label));
        let are_numbers = match (input.has_named_labels, table) {
            (Some(are_names), _) => !are_names,
            (None, _) if !look_like_numbers => false,
            (None, Some(table)) => are_numbers_in(table, used, input, collector),
            (None, None) => dialect != Some(Dialect::Hfst),
        };
        let has_other_empty_word = used.iter().any(|label| is_empty_word(label));
        let may_zero_be_empty = input.has_named_labels.is_none() && !has_other_empty_word;
        let is_told = input.dialect.is_some() || input.has_named_labels.is_some();
        if table.is_none() && !is_told {
            if are_numbers && !used.is_empty() {
                collector.note(
                    "there is no symbol table, so the letters are named by their numbers, and 0 is \
                     the empty word; `--dialect openfst` says so, and with `hfst` 0 is a letter",
                );
            } else if used.contains("0") && may_zero_be_empty && dialect != Some(Dialect::Hfst) {
                collector.note(
                    "the label `0` was read as a letter; `--dialect hfst` says so, and with \
                     `openfst` it is the empty word",
                );
            }
        }
        if input.has_named_labels != Some(true) {
            let naming = match table {
                None => Naming::Free,
                Some(_) if are_numbers => Naming::Numbered,
                Some(_) => Naming::Listed,
            };
            let name_of = |label: &&'a str| match table.filter(|_| are_numbers) {
                Some(table) => table.name(label.parse().ok().filter(|&number| number != 0)?),
                None => table
                    .is_none_or(|table| table.number(label) != Some(0))
                    .then_some(*label),
            };
            note_suspects(used.iter().filter_map(name_of), naming, collector);
        }
        let is_told_openfst = input.dialect == Some(Dialect::OpenFst);
        Labels {
            table,
            are_numbers,
            is_zero_empty: is_told_openfst && may_zero_be_empty,
            has_reserved_names: table.is_some_and(SymbolTable::is_from_hfst)
                || (!are_numbers && !is_told_openfst),
        }
    }

    /// The name of the letter that a label stands for, or `None` for the empty word.
    pub(super) fn name<'l>(&self, label: &'l str) -> Result<Option<Cow<'l, str>>, Fault>
    where
        'a: 'l,
    {
        let number = if self.are_numbers {
            Some(whole_number(label, "label")?)
        } else {
            self.table.and_then(|table| table.number(label))
        };
        let is_spelled_empty = is_empty_word(label)
            || letters::is_epsilon(label)
            || (label == "0" && self.is_zero_empty);
        let name = match (number, self.table) {
            (Some(0), _) => return Ok(None),
            (None, _) if is_spelled_empty => return Ok(None),
            (None, _) => Cow::Borrowed(label),
            (Some(number), None) => Cow::Owned(number.to_string()),
            (Some(number), Some(table)) => match table.name(number) {
                Some(name) => Cow::Borrowed(name),
                None => return Err(Fault::new(label, "the symbol table has no such label")),
            },
        };
        match why_no_letter(&name).filter(|_| self.has_reserved_names) {
            Some(cause) => Err(Fault::new(label, cause)),
            None => Ok(Some(name)),
        }
    }
}

/// Whether labels that are all digits are the numbers in `table`, and not its names.
fn are_numbers_in(
    table: &SymbolTable,
    used: &BTreeSet<&str>,
    input: &AutomatonInput,
    collector: &mut Collector<'_>,
) -> bool {
    let numbers = || used.iter().filter_map(|label| label.parse::<u64>().ok());
    let fit_as_names = used.iter().all(|label| table.number(label).is_some());
    let fit_as_numbers = numbers().all(|number| number == 0 || table.name(number).is_some());
    let read_alike = used
        .iter()
        .all(|label| table.number(label) == label.parse().ok());
    if !fit_as_names || read_alike {
        return true;
    }
    if !fit_as_numbers || input.dialect == Some(Dialect::Hfst) {
        return false;
    }
    let are_numbers = numbers().all(|number| number != 0);
    let reading = if are_numbers { "numbers" } else { "names" };
    collector.note(&format!(
        "the labels fit both the names and the numbers of the symbol table, and were read as \
         {reading}; `--labels names` or `--labels numbers` settles it"
    ));
    are_numbers
}
