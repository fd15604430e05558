//! Words, with spaces, brackets and powers: `a^3 b (a_1 b)^{12}`.

use super::Reader;
use super::letter::{attaches, scan_base, scan_name};
use super::token::{eat_any, eat_typesetting, exponent_value, is_blank, take_exponent};
use crate::limit::Limit;
use crate::limits::require;
use crate::read::Fault;

/// Reads a word into `symbols`, up to and with `closer`, or to the end of the text if there is
/// none.
pub(super) fn scan(
    reader: &mut Reader,
    rest: &mut &str,
    closer: Option<char>,
    symbols: &mut Vec<u32>,
) -> Result<(), Fault> {
    let start = *rest;
    symbols.clear();
    // Each open bracket: what closes it, and where its letters begin.
    let mut open: Vec<(char, usize)> = Vec::new();
    // Where the letter or bracket begins that a power would repeat.
    let mut factor: Option<usize> = None;
    let mut empty_word: Option<&str> = None;
    loop {
        if take_plain_letters(reader, rest, symbols) {
            factor = Some(symbols.len() - 1);
        }
        let here = *rest;
        let expected = open.last().map(|bracket| bracket.0).or(closer);
        let Some(next) = rest.chars().next() else {
            match expected {
                Some(missing) => {
                    return Err(Fault::new(
                        here,
                        format!("expected `{missing}` to close the word"),
                    ));
                }
                None => break,
            }
        };
        let after = &here[next.len_utf8()..];
        let is_letter = reader.lexicon.has(next)
            || (reader.lexicon.named && spaced_name(reader, here, closer).is_some());
        if Some(next) == expected {
            *rest = after;
            factor = open.pop().map(|bracket| bracket.1);
            if factor.is_none() {
                break;
            }
        } else if is_letter {
            factor = Some(symbols.len());
            empty_word = empty_word.or(take_letter(reader, rest, closer, symbols)?);
        } else if is_blank(next) || matches!(next, '·' | '⋅') {
            *rest = after;
        } else if eat_typesetting(rest) || (next == '\\' && eat_any(rest, &["\\cdot"])) {
            // These only set the letters apart.
        } else if let Some(bracket) = [('(', ')'), ('{', '}')].iter().find(|pair| pair.0 == next) {
            open.push((bracket.1, symbols.len()));
            require(&reader.limits, Limit::Nesting, open.len(), "these brackets")
                .map_err(|e| Fault::from_error(here, e))?;
            (*rest, factor) = (after, None);
        } else if matches!(next, ')' | '}' | ']' | '[') {
            let wanted =
                expected.map_or(String::new(), |missing| format!("; expected `{missing}`"));
            return Err(Fault::new(
                here,
                format!("`{next}` has no place in this word{wanted}"),
            ));
        } else if let Some((exponent, bare)) = take_exponent(rest) {
            let base = factor
                .take()
                .ok_or_else(|| Fault::new(here, "a power needs a letter or a bracket before it"))?;
            raise(reader, symbols, base, (&exponent, bare), here)?;
        } else {
            factor = Some(symbols.len());
            empty_word = empty_word.or(take_letter(reader, rest, closer, symbols)?);
        }
    }
    reject_doubtful(reader, start, symbols, empty_word)
}

/// Takes the run of ASCII letters that are known already, which is nearly all of most input.
#[inline]
fn take_plain_letters(reader: &Reader, rest: &mut &str, symbols: &mut Vec<u32>) -> bool {
    if reader.lexicon.named {
        return false;
    }
    let bytes = rest.as_bytes();
    let mut count = bytes
        .iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() && reader.lexicon.has(byte.into()))
        .count();
    // An index or an accent may belong to the last of them.
    if bytes
        .get(count)
        .is_some_and(|&next| next == b'_' || !next.is_ascii())
    {
        count = count.saturating_sub(1);
    }
    symbols.extend(bytes[..count].iter().map(|&byte| u32::from(byte)));
    *rest = &rest[count..];
    count > 0
}

/// Takes one letter. If it is ε and that is no letter here, gives its place instead.
fn take_letter<'a>(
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
    if matches!(name.as_str(), "ε" | "ϵ" | "𝜀") && reader.lexicon.find(&name).is_none() {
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
    // So is a declared accent or subscript, where words are spelled without the spaces that would
    // set it apart.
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

/// The text up to the next space, if that is the name of a letter. It may then hold brackets and
/// powers.
fn spaced_name<'a>(reader: &Reader, rest: &'a str, closer: Option<char>) -> Option<&'a str> {
    let longest = reader.lexicon.longest_name();
    let is_end =
        |&(at, c): &(usize, char)| at > longest || is_blank(c) || (c == ']' && closer == Some(']'));
    let name = &rest[..rest
        .char_indices()
        .find(is_end)
        .map_or(rest.len(), |(end, _)| end)];
    reader.lexicon.find(name).map(|_| name)
}

/// Takes a named letter: the text up to a space if that is a name, and else up to a bracket or a
/// power.
fn take_name(reader: &Reader, rest: &mut &str, closer: Option<char>) -> String {
    let ends_name = |c: char| is_blank(c) || "^(){}[]".contains(c);
    let end = rest
        .char_indices()
        .skip(1)
        .find(|&(_, c)| ends_name(c))
        .map_or(rest.len(), |(end, _)| end);
    let name = spaced_name(reader, rest, closer).unwrap_or(&rest[..end]);
    let mut after = *rest;
    if reader.lexicon.find(name).is_none()
        && let Ok(indexed) = scan_name(&mut after)
        && after.chars().next().is_none_or(ends_name)
    {
        *rest = after;
        return indexed;
    }
    *rest = &rest[name.len()..];
    name.to_owned()
}

/// Replaces the symbols from `base` on by their power.
fn raise(
    reader: &mut Reader,
    symbols: &mut Vec<u32>,
    base: usize,
    (text, bare): (&str, bool),
    at: &str,
) -> Result<(), Fault> {
    let (negative, times) = exponent_value(text).ok_or_else(|| {
        Fault::new(
            at,
            "expected a whole number as the exponent, as in a^3 or a^{12}",
        )
    })?;
    if bare && text.len() > 1 + usize::from(negative) {
        let fault = || {
            Fault::new(
                at,
                "digits are letters here, so an exponent of several digits needs braces, as in \
                 0^{12}",
            )
        };
        if reader.lexicon.has_digits() {
            return Err(fault());
        }
        reader.long_exponent.get_or_insert_with(fault);
    }
    let length = symbols.len() - base;
    // An inverse is charged too, since nested brackets can ask for it again and again.
    let cost = (length as u64).saturating_mul(times.saturating_sub(u64::from(!negative)));
    reader
        .growth
        .spend(cost)
        .map_err(|error| Fault::from_error(at, error))?;
    if negative {
        if !reader.lexicon.group {
            return Err(Fault::new(
                at,
                "a negative power has a meaning only in a free group (--group)",
            ));
        }
        invert(reader, &mut symbols[base..]);
    }
    let end = base.saturating_add(length.saturating_mul(times as usize));
    if end >> 28 != 0 {
        return Err(Fault::new(
            at,
            "past a fixed limit: a word has fewer than 2^28 letters",
        ));
    }
    while symbols.len() < end {
        let copied = (symbols.len() - base).min(end - symbols.len());
        symbols.extend_from_within(base..base + copied);
    }
    symbols.truncate(end);
    Ok(())
}

/// Turns a word of a free group into its inverse.
pub(super) fn invert(reader: &Reader, symbols: &mut [u32]) {
    symbols.reverse();
    for symbol in symbols {
        *symbol = reader
            .lexicon
            .inverse(*symbol)
            .expect("in a free group, each letter comes with its inverse");
    }
}

/// Refuses the words that have two plausible readings, unless a declared alphabet settles it.
fn reject_doubtful(
    reader: &Reader,
    start: &str,
    symbols: &[u32],
    empty_word: Option<&str>,
) -> Result<(), Fault> {
    let lexicon = &reader.lexicon;
    if lexicon.declared().is_some() {
        return Ok(());
    }
    if !symbols.is_empty()
        && let Some(at) = empty_word
    {
        return Err(Fault::new(
            at,
            "ε is the empty word and stands alone; to make it a letter, declare the alphabet",
        ));
    }
    let signs = ["+", "-", "−"].map(|sign| lexicon.find(sign));
    let is_latin =
        |&symbol: &u32| u8::try_from(symbol).is_ok_and(|byte| byte.is_ascii_alphabetic());
    if signs != [None; 3]
        && symbols.iter().any(|&s| signs.contains(&Some(s)))
        && symbols.iter().any(is_latin)
    {
        return Err(Fault::new(
            start,
            "this word has a sign in it; write a sum as [ab] - [ba], or declare the alphabet if \
             the sign is a letter",
        ));
    }
    if lexicon.is_guessing() && symbols.len() == 1 && lexicon.find("å") == Some(symbols[0]) {
        return Err(Fault::new(
            start,
            "this byte is å or ε, depending on the code page; say --encoding windows-1252 or \
             --encoding windows-1253",
        ));
    }
    Ok(())
}

/// Refuses a word of a term that is not reduced, in a free group.
pub(super) fn require_reduced(reader: &Reader, symbols: &[u32], at: &str) -> Result<(), Fault> {
    let lexicon = &reader.lexicon;
    if !lexicon.group {
        return Ok(());
    }
    match symbols
        .windows(2)
        .find(|pair| lexicon.inverse(pair[0]) == Some(pair[1]))
    {
        None => Ok(()),
        Some(pair) => {
            let names: String = pair
                .iter()
                .filter_map(|&symbol| lexicon.names()[symbol as usize].as_deref())
                .collect();
            Err(Fault::new(
                at,
                format!(
                    "this word is not reduced: it has `{names}`, so it occurs in no reduced word"
                ),
            ))
        }
    }
}
