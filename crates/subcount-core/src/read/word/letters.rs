//! Takes the letters of a word, one at a time or in runs.

use super::checks;
use crate::read::letter::{attaches, scan_base, scan_name};
use crate::read::note::Doubt;
use crate::read::token::{eat, eat_any, is_blank, take_while};
use crate::read::usage::EPSILON;
use crate::read::{Fault, Reader};
use crate::text::{BRACKET_IN_NAME, brief};

/// Takes a whole word in which any text between spaces is a letter.
pub(super) fn take_tokens(
    reader: &mut Reader,
    rest: &mut &str,
    closer: Option<char>,
    symbols: &mut Vec<u32>,
) -> Result<(), Fault> {
    let word = take_while(rest, |c| Some(c) != closer);
    if let Some(closer) = closer
        && !eat(rest, closer.encode_utf8(&mut [0; 4]))
    {
        return Err(Fault::new(
            rest,
            format!("expected `{closer}` to close the word"),
        ));
    }
    if EPSILON.contains(&word.trim_matches(is_blank)) {
        return Ok(());
    }
    checks::note_odd_space(reader, word);
    for token in word.split(is_blank).filter(|token| !token.is_empty()) {
        let is_exponent = |text: &str| text.trim_matches(['{', '}']).parse::<i64>().is_ok();
        if token
            .rsplit_once('^')
            .is_some_and(|(_, end)| is_exponent(end))
        {
            reader.source_notes.add(Doubt::Tokens, || {
                format!(
                    "`{}` was read as one token, not as a power; a declared alphabet settles it",
                    brief(token)
                )
            });
        }
        let symbol = reader.lexicon.symbol(&token.replace(BRACKET_IN_NAME, "]"));
        symbols.push(symbol.map_err(|error| Fault::from_error(token, error))?);
    }
    reader.usage.observe(&reader.lexicon, symbols);
    Ok(())
}

/// Takes the run of ASCII letters that are known already, which is nearly all of most input.
#[inline]
pub(super) fn take_plain_letters(reader: &Reader, rest: &mut &str, symbols: &mut Vec<u32>) -> bool {
    if reader.lexicon.named {
        return false;
    }
    let bytes = rest.as_bytes();
    let mut count = bytes
        .iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() && reader.lexicon.has(byte.into()))
        .count();
    // An index or an accent may belong to the last of them.
    let is_index = |next: u8| next == b'_' || (next.is_ascii_digit() && reader.lexicon.group);
    if bytes
        .get(count)
        .is_some_and(|&next| is_index(next) || !next.is_ascii())
    {
        count = count.saturating_sub(1);
    }
    symbols.extend(bytes[..count].iter().map(|&byte| u32::from(byte)));
    *rest = &rest[count..];
    count > 0
}

/// Among named letters, takes a run such as `aab` of those that have one character, if the lexicon
/// allows that.
pub(super) fn take_run(
    reader: &Reader,
    rest: &mut &str,
    closer: Option<char>,
    symbols: &mut Vec<u32>,
) -> bool {
    let lexicon = &reader.lexicon;
    if !lexicon.named || !lexicon.allows_runs || spaced_name(reader, rest, closer).is_some() {
        return false;
    }
    let mut after = *rest;
    let run = take_while(&mut after, |c| c.is_alphanumeric() && lexicon.has(c));
    if run.is_empty() || after.starts_with(|c| !ends_name(reader, c)) {
        return false;
    }
    symbols.extend(
        run.chars()
            .filter_map(|c| lexicon.find(c.encode_utf8(&mut [0; 4]))),
    );
    *rest = after;
    true
}

/// Whether `c` ends the name of a letter that is not known as a whole: it is a space, a bracket, a
/// power, or an operator of a group.
fn ends_name(reader: &Reader, c: char) -> bool {
    let is_group_operator = reader.lexicon.group && "*·⋅,⁻⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c);
    is_blank(c) || "^(){}[]".contains(c) || is_group_operator
}

/// Takes one letter into `symbols`, and returns `None`. For an ε that is not a letter of the
/// alphabet, it adds nothing and returns the ε's place.
pub(super) fn take_letter<'a>(
    reader: &mut Reader,
    rest: &mut &'a str,
    closer: Option<char>,
    symbols: &mut Vec<u32>,
) -> Result<Option<&'a str>, Fault> {
    let start = *rest;
    let name = if reader.lexicon.named {
        take_name(reader, rest, closer)
    } else {
        take_character(reader, rest)?
    };
    if EPSILON.contains(&name.as_str()) && reader.lexicon.find(&name).is_none() {
        return Ok(Some(start));
    }
    symbols.push(
        reader
            .lexicon
            .symbol_in_word(&name)
            .map_err(|error| Fault::from_error(start, error))?,
    );
    Ok(None)
}

fn take_character(reader: &Reader, rest: &mut &str) -> Result<String, Fault> {
    // A declared backslash or underscore is a letter, and starts no command or index.
    if reader.lexicon.has('\\') && !rest.starts_with("\\rbrack ") && eat_any(rest, &["\\"]) {
        return Ok("\\".to_owned());
    }
    // A declared accent or subscript is likewise a letter of its own, unless the alphabet's words
    // are spelled with spaces.
    let (first, mut after) = rest.split_at(rest.ceil_char_boundary(1));
    if after.starts_with(|next| attaches(next) && reader.lexicon.has(next))
        && reader
            .lexicon
            .declared()
            .is_some_and(|alphabet| !alphabet.is_spaced())
    {
        *rest = after;
        return Ok(first.to_owned());
    }
    after = *rest;
    match scan_name(&mut after) {
        Ok(name) if !reader.lexicon.has('_') || reader.lexicon.find(&name).is_some() => {
            *rest = after;
            Ok(name)
        }
        Err(fault) if !reader.lexicon.has('_') => Err(fault),
        _ => scan_base(rest),
    }
}

/// The text up to the next space, if that is the name of a known letter. Such a name may contain
/// brackets and `^`, which are then not operators.
pub(super) fn spaced_name<'a>(
    reader: &Reader,
    rest: &'a str,
    closer: Option<char>,
) -> Option<&'a str> {
    let longest = reader.lexicon.longest_name()?;
    let is_end =
        |&(at, c): &(usize, char)| at > longest || is_blank(c) || (c == ']' && closer == Some(']'));
    let name = &rest[..rest
        .char_indices()
        .find(is_end)
        .map_or(rest.len(), |(end, _)| end)];
    let lexicon = &reader.lexicon;
    let found = lexicon
        .find(name)
        .or_else(|| lexicon.find(&name.replace(BRACKET_IN_NAME, "]")));
    found.map(|_| name)
}

/// Takes a named letter: the text up to a space if that is a name, and else up to what
/// [ends one](ends_name).
fn take_name(reader: &Reader, rest: &mut &str, closer: Option<char>) -> String {
    let ends_name = |c: char| ends_name(reader, c);
    let end = rest
        .char_indices()
        .skip(1)
        .find(|&(_, c)| ends_name(c))
        .map_or(rest.len(), |(end, _)| end);
    let spaced = spaced_name(reader, rest, closer);
    let name = spaced.unwrap_or(&rest[..end]);
    let mut after = *rest;
    if spaced.is_none()
        && reader.lexicon.find(name).is_none()
        && let Ok(indexed) = scan_name(&mut after)
        && after.chars().next().is_none_or(ends_name)
    {
        *rest = after;
        return indexed;
    }
    *rest = &rest[name.len()..];
    match reader.lexicon.find(name) {
        None if spaced.is_some() => name.replace(BRACKET_IN_NAME, "]"),
        _ => name.to_owned(),
    }
}
