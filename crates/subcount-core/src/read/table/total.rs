//! A last row such as `Total,12`, whose label would be read as a word, and add letters.

use super::layout::Layout;
use super::records::is_border;
use crate::number::{Number, Sum};
use crate::read::declaration::significant_lines;
use crate::read::note::Doubt;
use crate::read::{Fault, Reader};

const LABELS: &[&str] = &[
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "somme",
    "totale",
    "итого",
];

/// Such a row in a table of tokens. There `total` may be a word like any other, so its number is
/// compared with the rest.
pub(super) struct Total<'a> {
    label: &'a str,
    /// The sum of the other coefficients, less its own.
    excess: Sum,
}

impl<'a> Total<'a> {
    /// Looks at the last row, unless the alphabet is declared. Where each character is a letter, a
    /// total is refused at once.
    pub(super) fn of_last_row(
        reader: &Reader,
        body: &'a str,
        layout: &Layout,
    ) -> Result<Option<Total<'a>>, Fault> {
        if reader.declared().is_some() {
            return Ok(None);
        }
        let mut from_end = body.rsplit(['\n', '\r']).flat_map(significant_lines);
        let last = from_end.find(|line| !is_border(line));
        let Some((label, _)) = last.and_then(|line| layout.fields(line, true).ok()) else {
            return Ok(None);
        };
        if !LABELS.contains(&label.trim_matches([':', '*']).to_lowercase().as_str()) {
            return Ok(None);
        }
        if !reader.lexicon.named {
            return Err(refusal(label));
        }
        let excess = Sum::default();
        Ok(Some(Total { label, excess }))
    }

    pub(super) fn add_row(&mut self, word: &str, coefficient: &Number) {
        if std::ptr::eq(word, self.label) {
            self.excess.add(&-coefficient);
        } else {
            self.excess.add(coefficient);
        }
    }

    /// Refuses the row if it has the sum of the others, and else gives a note.
    pub(super) fn check(self, reader: &mut Reader) -> Result<(), Fault> {
        if self
            .excess
            .total(&reader.limits)
            .is_ok_and(|excess| excess.is_zero())
        {
            return Err(refusal(self.label));
        }
        reader.source_notes.add(Doubt::Total, || {
            format!(
                "the last row `{}` was read as a word; remove it if it is a total, and else move it \
                 up or declare the alphabet",
                self.label
            )
        });
        Ok(())
    }
}

fn refusal(label: &str) -> Fault {
    Fault::new(
        label,
        "this row looks like a total; remove it, or declare the alphabet if it is a word",
    )
}
