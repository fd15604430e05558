//! The notes on a regular expression that a paper would read otherwise.

use foldhash::HashSet;
use subcount_core::read::{Fault, Reader, is_line_break, locate};
use subcount_core::{Result, brief};

use super::Pattern;
use super::survey::Named;

/// Refuses a substitution such as `0->01,1->10`. It has no union and no star, so as a regular
/// expression it would be a single word, with its arrows as further letters.
pub(super) fn reject_substitution(given: &str, reader: &Reader) -> Result<()> {
    const ARROWS: [&str; 7] = ["->", "→", "↦", "⟶", "\\mapsto", "\\to ", "="];
    if given.replace("|->", "").contains(['|', '*', '+', '?']) {
        return Ok(());
    }
    let is_letter = |arrow: &str| {
        let head = arrow.trim_start_matches('-');
        reader.letters().any(|name| name.contains(head))
    };
    let mut arrows = ARROWS.into_iter().filter(|arrow| !is_letter(arrow));
    let Some(at) = arrows.find_map(|arrow| given.find(arrow)) else {
        return Ok(());
    };
    let cause = "this is a substitution, and no language; the factors of its fixed point are seldom \
                 regular, but --forbid takes some words that it lacks, and `substitute` applies it \
                 before a function";
    let fault = Fault::new(&given[at..], cause);
    Err(locate("the regular expression", given, fault))
}

impl Pattern {
    /// The note on lines that may be meant as alternatives, as they are to grep.
    pub(super) fn doubt_lines(&self) -> Option<String> {
        let lines = self.spelled.given.split(is_line_break).map(str::trim);
        let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
        let are_joined =
            |pair: &[&str]| !pair[0].ends_with(['|', '(']) && !pair[1].starts_with(['|', ')']);
        lines.windows(2).any(are_joined).then(|| {
            "the lines of the regular expression were read one after another; put | between them \
             for a union, or leave out the line breaks"
                .to_owned()
        })
    }

    /// The note on a `+` that stands where textbooks write a union.
    pub(super) fn doubt_plus(&self) -> Option<String> {
        let is_like_union = |&(at, ends_in_plus): &(usize, bool)| {
            let (before, after) = self.spelled.given_around(at);
            let is_spaced = before.ends_with(char::is_whitespace);
            let clings_to_left = after[1..].starts_with(char::is_whitespace);
            is_spaced || !(self.survey.has_union || ends_in_plus || clings_to_left)
        };
        self.survey.inner_pluses.iter().any(is_like_union).then(|| {
            "in the regular expression, `+` was read as \"once or more\"; write a|b for a union, or \
             a{1,}b to keep this"
                .to_owned()
        })
    }

    /// The note on a letter that nothing but the expression has, given the `known` ones.
    pub(super) fn doubt_letters(&self, known: &HashSet<String>, in_group: bool) -> Option<String> {
        let is_new = |named: &&Named| {
            named.low == named.high
                && !named.is_escaped
                && !known.contains(&self.spelled.name(named.low))
        };
        let new: Vec<&Named> = self.survey.named.iter().filter(is_new).collect();
        let given = &self.spelled.given;
        let is_like_file = given
            .chars()
            .all(|c| c.is_alphanumeric() || "._-".contains(c));
        if is_like_file && new.len() > 2 && !known.is_empty() {
            return Some(format!(
                "`{}` was read as a regular expression, since it names no file; put it in round \
                 brackets if it is one",
                brief(given)
            ));
        }
        let starts = |test: fn(char) -> bool| known.iter().any(|name| name.starts_with(test));
        let (has_capitals, has_plain_letters) =
            (starts(char::is_uppercase), starts(char::is_alphanumeric));
        new.into_iter().find_map(|named| {
            let name = self.spelled.name(named.low);
            // In a token, only a mark between two names is suspect, as in `up,down`.
            let is_list_mark = |c: &char| ",;:→=".contains(*c);
            let inner_mark = name.replace("->", "→").chars().skip(1).find(is_list_mark);
            let letter: char = name.parse().ok().or(inner_mark)?;
            let (before, after) = self.spelled.text.split_at(named.at);
            let is_starred = after[named.low.len_utf8()..].starts_with(['*', '+']);
            let is_odd_capital = letter.is_uppercase()
                && !in_group
                && !known.is_empty()
                && (is_starred || !has_capitals);
            let cure = if letter == 'Σ' || is_odd_capital {
                "any letter is written `.`, and a union `|`"
            } else if "λΛ∅".contains(letter) {
                "the empty word is written ()"
            } else if letter.is_ascii_digit() && before.ends_with(char::is_alphabetic) {
                "an index is written a_1, and a power a{2}"
            } else if !letter.is_alphanumeric() && letter != '-' && has_plain_letters {
                "a union is written a|b or [ab]"
            } else {
                return None;
            };
            Some(format!(
                "`{}` was read as a letter that only the regular expression has; {cure}, and a \
                 declared alphabet settles it",
                brief(&name)
            ))
        })
    }
}
