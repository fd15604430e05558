//! Symbol tables, and the names that are no letters.

use std::collections::BTreeMap;

use foldhash::HashMap;
use subcount_core::read::{Fault, locate};
use subcount_core::{Source, brief};

use super::rows::whole_number;
use crate::format::blanks::{fields, filled_lines, trimmed};
use crate::format::collect::Collector;

/// The usual name of the label 0, which is the empty word.
pub(super) const EPSILON: &str = "<eps>";
/// What we call a letter that a symbol table lists with an empty name.
const NAMELESS: &str = "<empty>";
const HFST_EPSILONS: [&str; 2] = ["@0@", "@_EPSILON_SYMBOL_@"];

/// Whether some tool spells the empty word so.
pub(super) fn is_empty_word(name: &str) -> bool {
    let is_bracketed = [EPSILON, "<epsilon>"]
        .iter()
        .any(|known| name.eq_ignore_ascii_case(known));
    name.is_empty() || is_bracketed || HFST_EPSILONS.contains(&name)
}

/// Whether only HFST and foma have such a label.
pub(super) fn shows_hfst(name: &str) -> bool {
    let is_reserved = name.starts_with("@_") && name.ends_with("_@");
    is_reserved || name == "@0@" || is_flag(name)
}

/// A flag diacritic such as `@U.N.SG@` reads nothing, and tests or sets a variable.
pub(super) fn is_flag(name: &str) -> bool {
    match name.as_bytes() {
        [b'@', operation, b'.', _, .., b'@'] => b"PNRDCUE".contains(operation),
        _ => false,
    }
}

/// Why a label of HFST or foma cannot be read, if it is a wildcard or a flag.
pub(super) fn why_no_letter(name: &str) -> Option<String> {
    let wildcards = [
        "@_IDENTITY_SYMBOL_@",
        "@_UNKNOWN_SYMBOL_@",
        "@_DEFAULT_SYMBOL_@",
    ];
    if wildcards.contains(&name) {
        return Some(format!(
            "`{name}` is a wildcard for letters that the file does not name; intersect the \
             automaton with the words over your alphabet first"
        ));
    }
    is_flag(name).then(|| {
        format!(
            "`{}` is a flag diacritic; `hfst-eliminate-flags`, or `eliminate flags` in foma, \
             removes those",
            brief(name)
        )
    })
}

/// The names of the labels and their numbers. A number may have several names, and the first is
/// then the name of its letter. As in OpenFst, a name that is listed twice keeps its first number.
#[derive(Default)]
pub(in crate::format) struct SymbolTable {
    names: BTreeMap<u64, String>,
    numbers: HashMap<String, u64>,
}

impl SymbolTable {
    pub(in crate::format) fn read(source: &Source) -> subcount_core::Result<SymbolTable> {
        SymbolTable::parse(source.text().trim_start_matches('\u{feff}'))
            .map_err(|fault| locate(source.name(), source.text(), fault))
    }

    fn parse(text: &str) -> Result<SymbolTable, Fault> {
        let mut table = SymbolTable::default();
        for line in filled_lines(text) {
            let mut words: Vec<&str> = fields(line).collect();
            // OpenFst would refuse a line of one field, so a no-break space in it can only separate.
            if words.len() == 1 && !line.contains('\t') {
                words = line.split_whitespace().collect();
            }
            let (name, label) = match (&words[..], line.split_once('\t')) {
                (&[name, label], _) => (name, label),
                (_, Some((name, label))) => (name, trimmed(label)),
                _ => {
                    return Err(Fault::new(
                        line,
                        "a line of a symbol table has a name and a number",
                    ));
                }
            };
            table.add(name, whole_number(label, "label")?);
        }
        Ok(table)
    }

    pub(super) fn add(&mut self, name: &str, number: u64) {
        if self.numbers.contains_key(name) {
            return;
        }
        self.numbers.insert(name.to_owned(), number);
        let letter = if name.is_empty() { NAMELESS } else { name };
        self.names
            .entry(number)
            .or_insert_with(|| letter.to_owned());
    }

    pub(super) fn name(&self, number: u64) -> Option<&str> {
        self.names.get(&number).map(String::as_str)
    }

    pub(super) fn number(&self, name: &str) -> Option<u64> {
        self.numbers.get(name).copied()
    }

    /// Whether label 0 has one of HFST's names. Such a table also lists wildcards and flags, which
    /// are no letters.
    pub(super) fn is_from_hfst(&self) -> bool {
        HFST_EPSILONS
            .iter()
            .any(|name| self.number(name) == Some(0))
    }

    /// The letters, by increasing label.
    pub(super) fn letters(&self) -> impl Iterator<Item = &str> {
        let is_from_hfst = self.is_from_hfst();
        let names = self.names.range(1..).map(|(_, name)| name.as_str());
        names.filter(move |name| !is_from_hfst || why_no_letter(name).is_none())
    }

    /// Makes its letters the alphabet.
    pub(super) fn declare_in(&self, collector: &mut Collector<'_>, at: &str) -> Result<(), Fault> {
        if let Some(number @ 1..) = self.number(EPSILON) {
            collector.note(&format!(
                "the symbol table gives `{EPSILON}` the number {number}, so it was read as a \
                 letter; only the number 0 is the empty word"
            ));
        }
        if let Some(number @ 1..) = self.number("") {
            collector.note(&format!(
                "the symbol table gives the label {number} an empty name, so it is the letter \
                 `{NAMELESS}` here; only the number 0 is the empty word"
            ));
        }
        let declared = collector.declare(self.letters());
        declared.map_err(|error| Fault::new(at, format!("in its symbol table, {error}")))
    }
}
