//! The report of `basis`.

use std::fmt;
use std::path::PathBuf;

use serde::{Serialize, Serializer};
use subcount_core::printable;

use super::answer::Outcome;
use super::members::Listed;
use super::phrases;
use super::setting::Setting;

/// A basis from a de Bruijn graph, with its spanning tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Basis {
    /// The domain and the alphabet.
    pub setting: Setting,
    /// The basis.
    pub basis: subcount_basis::debruijn::Basis,
    /// The length of its words.
    pub length: usize,
    /// Where the caller has saved its drawing. The text then names that file instead of listing the
    /// words.
    pub drawing: Option<PathBuf>,
}

impl Outcome for Basis {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }
}

impl fmt::Display for Basis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (domain, alphabet) = (
            phrases::domain(&self.setting.domain),
            self.setting.alphabet(),
        );
        let heading = format!(
            "dimension {} at length {} {domain}",
            self.basis.dimension(),
            self.length
        );
        if let Some(path) = &self.drawing {
            return write!(out, "wrote {}: {heading}", printable(path.display()));
        }
        write!(out, "{heading}\nbasis:")?;
        for word in self.basis.words() {
            write!(out, "\n  {}", alphabet.spell(&word))?;
        }
        out.write_str("\ntree:")?;
        for edge in self.basis.tree() {
            write!(out, "\n  {}", alphabet.spell(&edge))?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Members<'a, Words, Edges> {
    dimension: usize,
    words: Words,
    tree: Edges,
    #[serde(flatten)]
    setting: &'a Setting,
}

impl Serialize for Basis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let alphabet = self.setting.alphabet();
        let members = Members {
            dimension: self.basis.dimension(),
            words: Listed(|| self.basis.words().map(|word| alphabet.spell(&word))),
            tree: Listed(|| self.basis.tree().map(|edge| alphabet.spell(&edge))),
            setting: &self.setting,
        };
        members.serialize(serializer)
    }
}
