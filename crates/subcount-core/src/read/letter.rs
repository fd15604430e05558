//! The name of one letter: a character with its accents and its index, or a LaTeX command.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::token::{eat, take_while};
use crate::read::Fault;
use crate::text::brief;

const COMMANDS: &[(&str, char)] = &[
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("varepsilon", 'ε'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("uparrow", '↑'),
    ("downarrow", '↓'),
    ("rbrack", ']'),
];

/// Takes a character with its accents, or a command such as `\alpha`, from text that is not empty.
pub(super) fn scan_base(rest: &mut &str) -> Result<String, Fault> {
    let start = *rest;
    if eat(rest, "\\") {
        let command = take_while(rest, |c| c.is_ascii_alphabetic());
        let known = COMMANDS
            .iter()
            .find(|(name, _)| *name == command)
            .map(|(_, letter)| letter.to_string());
        return match command {
            "" => Ok("\\".to_owned()),
            _ => known.ok_or_else(|| {
                Fault::new(start, format!("`\\{}` is not a letter", brief(command)))
            }),
        };
    }
    let mut chars = rest.chars();
    let base = chars
        .next()
        .ok_or_else(|| Fault::new(start, "expected a letter"))?;
    *rest = chars.as_str();
    // Some systems save é as e and an accent, and both must be one letter.
    Ok(match take_while(rest, is_combining_mark) {
        "" => base.to_string(),
        marks => std::iter::once(base).chain(marks.chars()).nfc().collect(),
    })
}

fn is_subscript(c: char) -> bool {
    ('₀'..='₉').contains(&c)
}

/// Takes digits such as `₁₂`, and returns them in ASCII.
pub(super) fn take_subscript_digits(rest: &mut &str) -> String {
    let lowered = take_while(rest, is_subscript).chars();
    lowered
        .filter_map(|c| char::from_digit(c as u32 - '₀' as u32, 10))
        .collect()
}

/// Whether a character is an accent or an index, which belongs to the letter before it.
pub(super) fn attaches(c: char) -> bool {
    is_combining_mark(c) || is_subscript(c)
}

/// Takes a letter. `a_1`, `a_{1}` and `a₁` all have the name `a_1`.
pub(super) fn scan_name(rest: &mut &str) -> Result<String, Fault> {
    let base = scan_base(rest)?;
    with_index(base, rest)
}

/// Takes `{a}_1`, as LaTeX has it after a font or a bar, and gives the name `a_1`.
pub(super) fn take_braced_letter(rest: &mut &str) -> Option<String> {
    let mut after = rest.strip_prefix('{')?;
    let base = scan_base(&mut after).ok()?;
    after = after
        .strip_prefix('}')
        .filter(|after| after.starts_with('_'))?;
    let name = with_index(base, &mut after).ok()?;
    *rest = after;
    Some(name)
}

/// Takes the index that follows `base`, if any, and gives the whole name.
fn with_index(base: String, rest: &mut &str) -> Result<String, Fault> {
    let start = *rest;
    if !eat(rest, "_") {
        let digits = take_subscript_digits(rest);
        return Ok(if digits.is_empty() {
            base
        } else {
            format!("{base}_{digits}")
        });
    }
    let index = if eat(rest, "{") {
        let index = take_while(rest, |c| c.is_alphanumeric() || c == ' ').trim();
        if eat(rest, "}") && !index.contains(' ') {
            index
        } else {
            ""
        }
    } else if rest.starts_with(|c: char| c.is_ascii_digit()) {
        take_while(rest, |c| c.is_ascii_digit())
    } else {
        let (index, after) = rest.split_at(
            rest.chars()
                .next()
                .filter(|c| c.is_alphabetic())
                .map_or(0, char::len_utf8),
        );
        *rest = after;
        index
    };
    match index {
        "" => Err(Fault::new(
            start,
            "expected an index after `_`, as in a_1 or a_{12}",
        )),
        _ => Ok(format!("{base}_{index}")),
    }
}

/// The name of the letter that `text` starts with, and the text that spells it.
pub fn first_letter(text: &str) -> Option<(String, &str)> {
    let mut rest = text;
    scan_name(&mut rest)
        .ok()
        .map(|name| (name, &text[..text.len() - rest.len()]))
}

/// Whether the scanner of words would not read `name` as one letter unless it is declared, as with
/// `up`.
pub fn needs_declaring(name: &str) -> bool {
    as_one_letter(name).as_deref() != Some(name)
}

/// The name of the letter that all of `text` spells, if it spells one.
pub(super) fn as_one_letter(text: &str) -> Option<String> {
    first_letter(text)
        .filter(|(_, spelling)| *spelling == text)
        .map(|(name, _)| name)
}
