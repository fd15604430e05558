//! The list of an alphabet's letters, as a flag or a declaration has it.

use super::letter::{as_one_letter, needs_declaring, scan_name};
use super::likeness::{code_points, is_invisible};
use super::token::{is_blank, is_line_break};
use super::{Fault, Json};
use crate::alphabet::Alphabet;
use crate::text::brief;

fn is_separator(c: char) -> bool {
    c == ',' || is_blank(c)
}

/// Reads `abc`, `a_1a_2`, `up,down`, `{a, b}` or a JSON list.
pub(super) fn alphabet(text: &str) -> Result<Alphabet, Fault> {
    let text = text.trim_matches(is_blank);
    if text.starts_with("[\"") {
        return Json::parse(text)?.alphabet();
    }
    let braced = text
        .strip_prefix('{')
        .and_then(|inside| inside.strip_suffix('}'));
    let mut rest = braced.filter(|inside| !inside.is_empty()).unwrap_or(text);
    let mut names: Vec<String> = Vec::new();
    if rest.contains(is_separator) {
        for name in rest.split(is_separator).filter(|name| !name.is_empty()) {
            if name.len() > 1 && name.contains('[') != name.contains(']') {
                return Err(Fault::new(
                    name,
                    "list the letters without square brackets, as in a,b",
                ));
            }
            names.push(as_one_letter(name).unwrap_or_else(|| name.to_owned()));
        }
    } else if joins_letters(rest, &['-']).is_some() {
        return Err(Fault::new(
            text,
            "a range is not read: list every letter, with commas if `-` is one of them",
        ));
    } else {
        while !rest.is_empty() {
            names.push(scan_name(&mut rest)?);
        }
    }
    Alphabet::new(names).map_err(|error| Fault::from_error(text, error))
}

/// The first of `marks` that stands between two letters or digits.
fn joins_letters(text: &str, marks: &[char]) -> Option<char> {
    let chars: Vec<char> = text.chars().collect();
    let joins = |three: &&[char]| {
        marks.contains(&three[1]) && three[0].is_alphanumeric() && three[2].is_alphanumeric()
    };
    chars.windows(3).find(joins).map(|three| three[1])
}

/// A note if `text`, which was read as `alphabet`, has a letter that is probably punctuation or a
/// slip. A JSON list never gets one.
pub fn doubt_alphabet(text: &str, alphabet: &Alphabet) -> Option<String> {
    let text = text.trim_matches(is_blank);
    if text.starts_with("[\"") {
        return None;
    }
    let is_list_of_words = |line: &str| !line.contains(',') && line.trim().contains(is_blank);
    if text.contains(is_line_break)
        && let Some(line) = text
            .split(is_line_break)
            .find(|line| is_list_of_words(line))
    {
        return Some(format!(
            "the line `{}` of the alphabet was read as several letters; put commas between them, or \
             one on each line",
            brief(line.trim())
        ));
    }
    let mut names = alphabet.names();
    let suspect = if let Some(invisible) = names.clone().find(|name| name.starts_with(is_invisible))
    {
        code_points(invisible)
    } else if let Some(name) = name_in_broken_run(text, alphabet) {
        brief(name)
    } else if text.contains(is_separator) {
        let has_separator = |name: &str| name.len() > 1 && name.ends_with(';');
        let is_ellipsis = |name: &str| ["..", "...", "…", "\\dots", "\\ldots"].contains(&name);
        brief(names.find(|name| has_separator(name) || is_ellipsis(name))?)
    } else {
        suspect_in_run(text)?.to_string()
    };
    Some(format!(
        "the alphabet `{}` was read with `{suspect}` as a letter; list the letters as a,b, or as \
         a JSON list to keep that one",
        brief(text)
    ))
}

/// The first long name of an alphabet such as `abc def`, whose characters ascend. That is probably
/// one run of letters, which a space or a line break has cut.
fn name_in_broken_run<'a>(text: &str, alphabet: &'a Alphabet) -> Option<&'a str> {
    let characters = text.chars().filter(|&c| !is_blank(c));
    let ascends = !text.contains(',') && characters.is_sorted_by(|left, right| left < right);
    let mut names = alphabet.names().filter(|_| ascends);
    names.find(|name| needs_declaring(name))
}

/// The character that is probably no letter, in an alphabet written without commas or spaces: the
/// `;` of `a;b`, the `[` of `[ab]`, or a lone digit that may be meant as the number of letters.
fn suspect_in_run(text: &str) -> Option<char> {
    let first = text.chars().next()?;
    let is_wrapped = ["[]", "()", "<>"]
        .iter()
        .any(|pair| text.len() > 2 && text.starts_with(&pair[..1]) && text.ends_with(&pair[1..]));
    let wraps_letters = is_wrapped && text[1..text.len() - 1].chars().all(char::is_alphanumeric);
    let is_a_count = text.len() == 1 && matches!(first, '2'..='9');
    if wraps_letters || is_a_count {
        return Some(first);
    }
    joins_letters(
        text,
        &[';', '|', '/', ':', '.', '+', '&', '…', '–', '，', '、'],
    )
}
