//! The paper's σ sums, in which the shorthand normal form is written.
//!
//! With a for the first letter of the alphabet, and i < k and j < m,
//!
//! ```text
//! σ_k^m(v, x, y) = Σ [x aⁱ v aʲ y]      σ_k(v, x) = Σ [x aⁱ v]      σ^m(v, y) = Σ [v aʲ y]
//! ```
//!
//! Where x and y are left out, they are the second letter. A sum is written out once the alphabet
//! is settled, so it costs k·m terms of up to k + m + |v| letters.

use std::iter::repeat_n;

use crate::error::{Error, Result, invalid};
use crate::number::Number;
use crate::storage::Store;

pub(super) const NOT_ON_GROUPS: &str = "a σ sum lives on a free monoid, not on a group";

/// A multiple of one σ sum. Its letters are a reader's symbols.
#[derive(Debug)]
pub(super) struct Sigma {
    pub(super) left: Option<Run>,
    /// The word v.
    pub(super) core: Vec<u32>,
    pub(super) right: Option<Run>,
    pub(super) coefficient: Number,
    /// Its text, for an error.
    pub(super) spelled: String,
}

/// One side of a sum: a run of a's, and the outer letter beyond it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// k or m. The run has each length below it.
    pub(super) bound: u64,
    pub(super) outer: Option<u32>,
}

impl Sigma {
    /// The number of its terms, and that of their letters.
    pub(super) fn size(&self) -> (u128, u128) {
        let [k, m] = self.bounds().map(u128::from);
        let average_length = self.core.len() as u128 + (k + m) / 2 + 1;
        (k * m, (k * m).saturating_mul(average_length))
    }

    /// k and m. A side that is absent has one run, which is empty.
    fn bounds(&self) -> [u64; 2] {
        [self.left, self.right].map(|side| side.map_or(1, |run| run.bound))
    }

    /// Adds its terms to `store`. `letters` are the symbols of the alphabet in order, of which only
    /// the first two matter.
    pub(super) fn write_out(&self, letters: &[u32], store: &mut Store) -> Result<()> {
        let &[a, b, ..] = letters else {
            return Err(self.outside_definition());
        };
        let [x, y] = [self.left, self.right].map(|side| side.map(|run| run.outer.unwrap_or(b)));
        let ends = [x, self.core.first().copied(), self.core.last().copied(), y];
        if self.core.is_empty() || ends.contains(&Some(a)) {
            return Err(self.outside_definition());
        }
        let [k, m] = self.bounds();
        if m == 0 {
            return Ok(());
        }
        for i in 0..k as usize {
            for j in 0..m as usize {
                let start = x.into_iter().chain(repeat_n(a, i));
                let end = repeat_n(a, j).chain(y);
                let word = start.chain(self.core.iter().copied()).chain(end);
                store.push(word, &self.coefficient)?;
            }
        }
        Ok(())
    }

    fn outside_definition(&self) -> Error {
        invalid(format!(
            "`{}` sums over runs of the alphabet's first letter, so its arguments must start and end \
             with other letters; declare the alphabet with that letter first",
            self.spelled
        ))
    }
}
