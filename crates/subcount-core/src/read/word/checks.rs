//! The words that are refused, or read with a note, once their letters are known.

use crate::read::letter::attaches;
use crate::read::likeness::{code_points, is_invisible};
use crate::read::note::Doubt;
use crate::read::token::is_blank;
use crate::read::{Fault, Reader};
use crate::text::brief;

/// Whether spaces cut `word` into pieces, of which some has several letters, as in `no on`. It is
/// false for a word with powers, indices or brackets, where spaces only help legibility.
pub(in crate::read) fn looks_like_several_words(word: &str) -> bool {
    let is_notation = |c: char| "^_\\(){}[]*·⋅⁰¹²³⁴⁵⁶⁷⁸⁹⁻".contains(c);
    let is_run = |piece: &str| {
        piece
            .chars()
            .filter(|&c| !attaches(c) && !is_blank(c))
            .count()
            > 1
    };
    let mut pieces = word.split_whitespace();
    pieces.clone().nth(1).is_some() && pieces.any(is_run) && !word.contains(is_notation)
}

/// Gives a note on the word of a term if it may be an n-gram of tokens.
pub(super) fn note_tokens(reader: &mut Reader, word: &str) {
    let lexicon = &reader.lexicon;
    let has_numbered_generators = || lexicon.group && word.contains(|c: char| c.is_ascii_digit());
    if lexicon.declared().is_none()
        && !lexicon.named
        && looks_like_several_words(word)
        && !has_numbered_generators()
    {
        reader.source_notes.add(Doubt::Tokens, || {
            format!(
                "each character of `{}` was read as a letter; if spaces separate the letters, add \
                 --tokens, and else declare the alphabet",
                brief(word.trim())
            )
        });
    }
}

/// Gives a note if tokens are separated by a character such as U+00A0 or U+200B. The program that
/// counted them may have taken it for a token, or for part of one.
pub(in crate::read) fn note_odd_space(reader: &mut Reader, word: &str) {
    if word.is_ascii() {
        return;
    }
    let inner = word.trim_matches(is_invisible);
    if let Some(space) = inner.chars().find(|&c| is_blank(c) && !c.is_ascii()) {
        reader.source_notes.add(Doubt::Space, || {
            format!(
                "{} was read as a space between tokens, since no letter's name can have it; replace \
                 it, or declare the alphabet",
                code_points(&space.to_string())
            )
        });
    }
}

/// Gives a note on a product such as `up*down` in a free group, if each character was read as a
/// letter. Sage and GAP write one generator between two stars.
pub(super) fn note_long_factor(reader: &mut Reader, word: &str) {
    let is_long = |factor: &&str| {
        let mut letters = factor.as_bytes().windows(2);
        !factor.contains('\\') && letters.any(|pair| pair.iter().all(u8::is_ascii_alphabetic))
    };
    if let Some(factor) = word.split('*').find(is_long) {
        reader.source_notes.add(Doubt::Tokens, || {
            format!(
                "each character of the factor `{}` was read as a generator; add --tokens if it is \
                 one generator, and else declare the alphabet",
                brief(factor.trim())
            )
        });
    }
}

/// Gives a note on a key with white space at an end, as the n-grams of a text with spaces have.
pub(in crate::read) fn note_padding(reader: &mut Reader, key: &str) {
    let is_padded = key.starts_with(char::is_whitespace) || key.ends_with(char::is_whitespace);
    if is_padded && reader.lexicon.declared().is_none() && !reader.lexicon.named {
        reader.source_notes.add(Doubt::Padding, || {
            format!(
                "white space is no letter, so it was left out of `{}`; replace it by a letter to \
                 count it, or declare the alphabet",
                brief(&key.escape_debug().to_string())
            )
        });
    }
}

/// Refuses the words that have two plausible readings where no alphabet is declared.
pub(super) fn reject_doubtful(
    reader: &Reader,
    start: &str,
    symbols: &[u32],
    empty_word: Option<&str>,
) -> Result<(), Fault> {
    let lexicon = &reader.lexicon;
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
    if lexicon.may_misread_letters() && symbols.len() == 1 && lexicon.find("å") == Some(symbols[0])
    {
        return Err(Fault::new(
            start,
            "this byte is å or ε, depending on the code page; say --encoding windows-1252 or \
             --encoding windows-1253",
        ));
    }
    Ok(())
}

/// Refuses a word of a term that is not reduced, in a free group.
pub(in crate::read) fn require_reduced(
    reader: &Reader,
    symbols: &[u32],
    at: &str,
) -> Result<(), Fault> {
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
