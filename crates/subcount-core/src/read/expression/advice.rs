//! The error for text that is no part of an expression, with advice only where it is sure to fit.

use super::name::USE_EQUIV;
use crate::read::token::take_while;
use crate::read::{Fault, lines};
use crate::text::brief;

/// The fault at `here`, where a term was expected.
pub(super) fn unexpected(here: &str) -> Fault {
    let mut rest = here.strip_prefix('#').unwrap_or(here);
    let bare = take_while(&mut rest, |c| c.is_alphanumeric() || matches!(c, '_' | '^'));
    let is_applied = rest.starts_with(['(', '[']) || bare.ends_with('_');
    let is_name = |name: &&str| bare.starts_with(name) && !bare.contains('^');
    let is_notation = is_applied || ["rho", "phi", "ρ", "φ"].iter().any(is_name);
    let is_word = !bare.is_empty() && !bare.starts_with(['^', '_']) && !bare.ends_with('^');
    let (word, line) = (brief(bare), brief(lines(here).next().unwrap_or("")));
    let cause = if here.starts_with(['=', '≈', '∼', '≡', '~']) || here.starts_with("\\sim") {
        format!("a function is one expression, with at most a name and `=` before it; {USE_EQUIV}")
    } else if is_word && is_notation {
        format!(
            "`{line}` is no count that is known here; one is written [ab], ρ_{{ab}} or |w|_{{ab}}"
        )
    } else if is_word && here.starts_with('#') {
        format!("to count a word, write [{word}], not #{word}; a comment starts with # and a space")
    } else if is_word {
        format!("`{word}` is a bare word; to count it, write [{word}], as in 2[ab] - [ba]")
    } else {
        format!("`{line}` is unexpected here; expected a term such as 2[ab]")
    };
    Fault::new(here, cause)
}
