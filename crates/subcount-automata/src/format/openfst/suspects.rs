//! Labels that are letters to OpenFst, though the file's writer probably meant something else. A
//! dialect does not settle these doubts: it says how to split a line, not what a name means.

use subcount_core::brief;

use super::rows::is_weight;
use super::symbols::why_no_letter;
use crate::format::collect::Collector;

/// What people write for the empty word. A symbol table shows whether it is that.
const EMPTY_WORDS: [&str; 3] = ["eps", "epsilon", "\\e"];
/// The failure transitions and wildcards of OpenFst's matchers, and of lttoolbox. They have ordinary
/// numbers in a symbol table.
const MATCHERS: [&str; 5] = ["<phi>", "<rho>", "<sigma>", "<any_char>", "<any_tag>"];

/// How the arcs name their letters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    /// By names, without a symbol table.
    Free,
    /// By names that a symbol table lists.
    Listed,
    /// By their numbers in a symbol table. subcount's own exports do so, whatever the names.
    Numbered,
}

/// Gives a note on the first suspect among the `names` of the letters on the arcs.
pub(super) fn note_suspects<'n>(
    names: impl IntoIterator<Item = &'n str>,
    naming: Naming,
    collector: &mut Collector<'_>,
) {
    for name in names {
        let is_among = |known: &[&str]| known.iter().any(|own| name.eq_ignore_ascii_case(own));
        let is_fraction = is_weight(name) && name.contains(['.', '/']);
        let is_reserved = naming != Naming::Numbered && why_no_letter(name).is_some();
        let doubt = if naming == Naming::Free && is_among(&EMPTY_WORDS) {
            "the empty word is `<eps>`"
        } else if is_among(&MATCHERS) || is_reserved {
            "wildcards, flags and failure transitions are not read"
        } else if naming == Naming::Free && is_fraction {
            "a weight stands after a label, so a list of weighted edges is no acceptor"
        } else {
            continue;
        };
        let cure = match naming {
            Naming::Numbered => "another name in the symbol table",
            _ => "`--labels names`",
        };
        return collector.note(&format!(
            "`{}` was read as a letter like any other; {cure} says so, and {doubt}",
            brief(name)
        ));
    }
}
