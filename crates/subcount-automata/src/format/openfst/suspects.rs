//! Labels that are letters to OpenFst, though the file's writer probably meant something else. Only
//! `--labels` settles these doubts: a dialect says how to split a line, not what a name means.

use subcount_core::brief;

use super::rows::is_weight;
use super::symbols::why_no_letter;
use crate::format::collect::Collector;

/// What people write for the empty word. A symbol table shows whether it is that.
const EMPTY_WORDS: [&str; 3] = ["eps", "epsilon", "\\e"];
/// The failure transitions and wildcards of OpenFst's matchers, and of lttoolbox. They have ordinary
/// numbers in a symbol table.
const MATCHERS: [&str; 5] = ["<phi>", "<rho>", "<sigma>", "<any_char>", "<any_tag>"];

/// Gives a note on the first suspect among the `names` of the letters on the arcs.
pub(super) fn note_suspects<'n>(
    names: impl IntoIterator<Item = &'n str>,
    has_table: bool,
    collector: &mut Collector<'_>,
) {
    for name in names {
        let is_among = |known: &[&str]| known.iter().any(|own| name.eq_ignore_ascii_case(own));
        let is_fraction = is_weight(name) && name.contains(['.', '/']);
        let doubt = if !has_table && is_among(&EMPTY_WORDS) {
            "the empty word is `<eps>`"
        } else if is_among(&MATCHERS) || (!has_table && why_no_letter(name).is_some()) {
            "wildcards, flags and failure transitions are not read"
        } else if !has_table && is_fraction {
            "a weight stands after a label, so a list of weighted edges is no acceptor"
        } else {
            continue;
        };
        return collector.note(&format!(
            "`{}` was read as a letter like any other; `--labels names` says so, and {doubt}",
            brief(name)
        ));
    }
}
