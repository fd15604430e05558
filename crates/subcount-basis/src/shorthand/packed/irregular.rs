//! The terms that `emit` does not take: those whose word is too long to pack, or has fewer than two
//! letters other than a. They go through `lemma` itself.

use foldhash::HashMap;
use subcount_core::Packed;
use subcount_core::packed::{Bits, Code, Shape, WEIGHTS};
use subcount_core::storage::{Coefficient, Row, View};

use super::key::{fits, for_each_key};
use super::share::Share;
use crate::shorthand::coordinate::A;
use crate::shorthand::lemma::for_each_entry;

#[derive(Default)]
pub(super) struct Irregular {
    symbols: Vec<u8>,
    rows: Vec<Row>,
}

impl Irregular {
    pub(super) fn push(&mut self, word: &[u8], coefficient: Coefficient) {
        let row = Row::new(self.symbols.len(), word.len(), coefficient);
        self.rows.push(row.expect("it is a row of the function"));
        self.symbols.extend_from_slice(word);
    }

    /// Takes the words of `blocks` whose weight is below 2. There are few such words, so equal ones
    /// are added up first.
    pub(super) fn push_light<K: Bits, const WIDTH: usize>(
        &mut self,
        blocks: &[Packed],
        code: &Code,
    ) {
        let mut totals: HashMap<K, Coefficient> = HashMap::default();
        let mut push = |marked: K, value: Coefficient| {
            let mut word = Vec::new();
            code.spell(marked.widened(), &mut word);
            self.push(&word, value);
        };
        for packed in blocks {
            for weight in [0, 1] {
                let any = Shape {
                    weight,
                    starts_with_a: false,
                    ends_in_a: false,
                };
                packed
                    .block
                    .zip(packed.block.positions(any), 0.., |_, marked: K, value| {
                        // The mark after the word counts as a letter.
                        if marked.weight::<WIDTH>() == weight + 1 {
                            let value = if packed.is_negated {
                                value.negated()
                            } else {
                                value
                            };
                            let total = totals.entry(marked).or_default();
                            match total.checked_add(value) {
                                Some(sum) => *total = sum,
                                None => push(marked, value),
                            }
                        }
                    });
            }
        }
        for (marked, total) in totals {
            push(marked, total);
        }
    }

    /// These terms, over the letters and the large numbers of `whole`.
    pub(super) fn view<'a>(&'a self, whole: &View<'a, u8>) -> View<'a, u8> {
        View {
            symbols: &self.symbols,
            rows: &self.rows,
            ..*whole
        }
    }
}

/// The entries of `view` whose keys can be packed, by their weights.
pub(super) fn shares<K: Bits, const WIDTH: usize>(view: &View<'_, u8>) -> Vec<Vec<Share<K>>> {
    let (mut shares, a) = (vec![Vec::new(); WEIGHTS], view.symbol(A));
    for row in view.rows {
        for_each_entry(view.word(row), a, |entry| {
            if fits::<K, WIDTH>(&entry.key) {
                // The multiple of a σ or a υ is 1 or −1.
                let value = if entry.multiple < 0 {
                    row.coefficient.negated()
                } else {
                    row.coefficient
                };
                for_each_key::<K, WIDTH>(&entry, view, |key| {
                    shares[key.weight::<WIDTH>() % WEIGHTS].push(Share { key, value });
                });
            }
        });
    }
    shares
}
