//! Functions as Python prints them: a dict, a `Counter`, or a list of pairs.

use std::borrow::Cow;

use super::draft::Draft;
use super::note::{Doubt, Notes};
use super::token::{eat, eat_any, is_blank, take_while};
use super::{Fault, Reader, offset_in, significant_lines, word};
use crate::text::brief;

const CONTAINERS: &[&str] = &[
    "Counter",
    "OrderedDict",
    "defaultdict",
    "dict",
    "dict_items",
    "FreqDist",
];

/// A collection whose opening bracket has been read.
pub(super) struct Opened<'a> {
    rest: &'a str,
    /// Whether the entries are `(word, coefficient)`, and not `word: coefficient`.
    has_pairs: bool,
    /// Whether a call such as `Counter(` is open too.
    is_wrapped: bool,
}

/// Reads up to the first entry. Returns `None` if `text` is no such collection.
pub(super) fn open(text: &str) -> Option<Opened<'_>> {
    let mut rest = &text[offset_in(text, significant_lines(text).next()?)..];
    let mut after_name = rest;
    if !take_name(&mut after_name).is_empty() && take(&mut after_name, "=") {
        rest = after_name;
    }
    let container = take_name(&mut rest);
    let is_wrapped = !container.is_empty();
    if is_wrapped && !(CONTAINERS.contains(&container) && take(&mut rest, "(")) {
        return None;
    }
    if container == "defaultdict" {
        rest = rest.split_once(',')?.1;
    }
    let has_pairs = take(&mut rest, "[");
    if !has_pairs && !take(&mut rest, "{") {
        return None;
    }
    let mut first = rest;
    let opens_entry = !has_pairs || take(&mut first, "(") || take(&mut first, "[");
    let has_entry = opens_entry
        && take_key(&mut first, &mut Notes::default()).is_ok()
        && take(&mut first, if has_pairs { "," } else { ":" });
    (is_wrapped || has_entry).then_some(Opened {
        rest,
        has_pairs,
        is_wrapped,
    })
}

pub(super) fn read(reader: &mut Reader, opened: Opened<'_>) -> Result<Draft, Fault> {
    let Opened {
        mut rest,
        has_pairs,
        is_wrapped,
    } = opened;
    let (rest, closer) = (&mut rest, if has_pairs { "]" } else { "}" });
    let (mut draft, mut symbols) = (reader.draft(), Vec::new());
    while !take(rest, closer) {
        let pair_closer = if has_pairs && take(rest, "[") {
            "]"
        } else if has_pairs {
            expect(rest, "(")?;
            ")"
        } else {
            ""
        };
        let entry = rest.trim_start_matches(is_blank);
        let word = take_key(rest, &mut reader.source_notes)?;
        expect(rest, if has_pairs { "," } else { ":" })?;
        let coefficient = take_value(rest)?;
        word::note_padding(reader, &word);
        let pushed = reader.push_term(&mut draft, &mut symbols, &word, &coefficient);
        pushed.map_err(|fault| fault.moved_to(entry))?;
        expect(rest, pair_closer)?;
        if !take(rest, ",") {
            expect(rest, closer)?;
            break;
        }
    }
    if is_wrapped {
        expect(rest, ")")?;
    }
    match significant_lines(rest).next() {
        Some(line) => Err(Fault::new(
            line,
            "expected nothing after the closing bracket",
        )),
        None => Ok(draft),
    }
}

fn take(rest: &mut &str, token: &str) -> bool {
    take_while(rest, is_blank);
    eat(rest, token)
}

fn expect(rest: &mut &str, token: &str) -> Result<(), Fault> {
    if take(rest, token) {
        Ok(())
    } else {
        Err(Fault::new(rest, format!("expected `{token}`")))
    }
}

/// Takes a name such as `np.int64`, and returns what follows its last dot.
fn take_name<'a>(rest: &mut &'a str) -> &'a str {
    take_while(rest, is_blank);
    if !rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return "";
    }
    let name = take_while(rest, |c| {
        c.is_ascii_alphanumeric() || matches!(c, '_' | '.')
    });
    name.rsplit('.').next().unwrap_or(name)
}

/// Takes a string, or a tuple of letters, which becomes a word with spaces.
fn take_key<'a>(rest: &mut &'a str, notes: &mut Notes) -> Result<Cow<'a, str>, Fault> {
    if !take(rest, "(") {
        return take_string(rest);
    }
    let mut letters: Vec<Cow<'a, str>> = Vec::new();
    while !take(rest, ")") {
        letters.push(match take_while(rest, |c| c.is_ascii_digit()) {
            "" => take_string(rest)?,
            digits => digits.into(),
        });
        if !take(rest, ",") {
            expect(rest, ")")?;
            break;
        }
    }
    if let Some(letter) = letters
        .iter()
        .find(|letter| letter.contains(char::is_whitespace))
    {
        notes.add(Doubt::Padding, || {
            format!(
                "a letter's name has no white space, so in the letter '{}' of a tuple it only \
                 separates; replace it, as by an underscore",
                brief(letter)
            )
        });
    }
    Ok(letters.join(" ").into())
}

fn take_string<'a>(rest: &mut &'a str) -> Result<Cow<'a, str>, Fault> {
    take_while(rest, is_blank);
    let start = *rest;
    let is_wrapped = eat(rest, "np.str_(");
    eat_any(rest, &["b", "u"]);
    let quote = rest.chars().next().filter(|c| matches!(c, '\'' | '"'));
    let quote = quote.ok_or_else(|| Fault::new(start, "expected a word in quotes"))?;
    *rest = &rest[1..];
    let mut text = Cow::Borrowed(take_while(rest, |c| c != quote && c != '\\' && c != '\n'));
    while eat(rest, "\\") {
        let escaped = rest
            .chars()
            .next()
            .filter(|c| matches!(c, '\\' | '\'' | '"'));
        let escaped = escaped
            .ok_or_else(|| Fault::new(rest, "this escape is not read; save the dict as JSON"))?;
        *rest = &rest[1..];
        text.to_mut().push(escaped);
        text.to_mut()
            .push_str(take_while(rest, |c| c != quote && c != '\\' && c != '\n'));
    }
    if !eat(rest, quote.encode_utf8(&mut [0; 4])) {
        return Err(Fault::new(start, "this quote is not closed"));
    }
    if is_wrapped {
        expect(rest, ")")?;
    }
    Ok(text)
}

/// Takes a number, which may be in quotes or in a call such as `Fraction(1, 3)` or `np.int64(2)`.
fn take_value<'a>(rest: &mut &'a str) -> Result<Cow<'a, str>, Fault> {
    take_while(rest, is_blank);
    let start = *rest;
    let name = take_name(rest);
    if name.is_empty() {
        return take_number(rest);
    }
    let is_fraction = ["Fraction", "Rational", "mpq"].contains(&name);
    let is_plain = ["Decimal", "Integer", "int", "uint", "float", "mpz"]
        .iter()
        .any(|kind| name.starts_with(kind));
    if !(is_fraction || is_plain) || !take(rest, "(") {
        return Err(Fault::new(start, "expected a number"));
    }
    let mut value = take_number(rest)?;
    if is_fraction && take(rest, ",") {
        value = format!("{value}/{}", take_number(rest)?).into();
    }
    expect(rest, ")")?;
    Ok(value)
}

fn take_number<'a>(rest: &mut &'a str) -> Result<Cow<'a, str>, Fault> {
    take_while(rest, is_blank);
    if rest.starts_with(['\'', '"']) {
        return take_string(rest);
    }
    match take_while(rest, |c| c.is_ascii_digit() || "+-./eE".contains(c)) {
        "" => Err(Fault::new(rest, "expected a number")),
        number => Ok(number.into()),
    }
}
