//! Tables: a word and a coefficient in each row.
//!
//! [`guess`] finds the separator and the columns from the first lines, and the rows are read here.

mod cells;
mod chosen;
mod dataframe;
mod decimal;
mod doubts;
mod guess;
mod heading;
mod layout;
mod records;
mod sample;
mod shape;
mod title;
mod total;
pub(super) mod wide;

use decimal::Decimals;
pub(super) use guess::layout;
pub(super) use layout::{Columns, Layout};
pub(super) use sample::has_whole_sample;
use total::Total;

use super::draft::Draft;
use super::letter::first_letter;
use super::note::Doubt;
use super::number::ROUNDED_DIGITS;
use super::token::is_blank;
use super::{Reader, word};
use crate::read::Fault;
use crate::text::brief;

pub(super) fn read(reader: &mut Reader, text: &str, layout: &Layout) -> Result<Draft, Fault> {
    let text = &text[..layout.end];
    let body = &text[layout.body..];
    if layout.rows(body).next().is_none() {
        return Err(Fault::new(body, "the table has a header but no rows"));
    }
    let mut total = Total::of_last_row(reader, body, layout)?;
    let (mut draft, mut symbols) = (reader.draft(), Vec::new());
    let mut decimals = Decimals::new(layout.dialect.separator);
    for line in layout.rows(body) {
        let (spelled, coefficient) =
            layout.fields(line, reader.declared().is_some() || reader.lexicon.named)?;
        if layout.has_ambiguous_spaces(line, spelled) {
            note_spaced_word(reader, spelled);
        }
        note_lost_text(reader, line, spelled);
        let value = decimals.read(coefficient, &reader.limits)?;
        if coefficient.len() > ROUNDED_DIGITS {
            reader.note_rounding(&decimal::with_point(coefficient));
        }
        reader.charge_term(&value, coefficient)?;
        read_word(reader, spelled, &mut symbols)?;
        draft.push(&symbols, &value, spelled)?;
        if let Some(total) = &mut total {
            total.add_row(spelled, &value);
        }
    }
    if let Some(total) = total {
        total.check(reader)?;
    }
    if decimals.needs_final_check(body) {
        decimals.finish(
            layout
                .rows(body)
                .filter_map(|line| Some(layout.fields(line, true).ok()?.1)),
        )?;
    }
    title::reject_row_as_header(reader, text, layout)?;
    title::check_title(reader, &text[..layout.header], layout)?;
    title::note_comment_like_row(reader, text, layout);
    Ok(draft)
}

/// Gives a note on a word with spaces in a table whose cells have only spaces between them.
fn note_spaced_word(reader: &mut Reader, word: &str) {
    let is_indexed = |piece: &str| first_letter(piece).is_some_and(|(name, _)| name.contains('_'));
    let is_plainly_one_word = reader.lexicon.named
        || word.split_whitespace().all(is_indexed)
        || (reader.declared().is_some() && !word::looks_like_several_words(word));
    if !is_plainly_one_word {
        reader.source_notes.add(Doubt::Tokens, || {
            format!(
                "`{}` was read as one word, though spaces also separate the cells; say --columns \
                 if it is several cells, or --tokens if its pieces are letters",
                brief(word)
            )
        });
    }
}

/// Gives a note if the ends of `word`, a cell of `line`, may have been read otherwise than the
/// table's writer meant them.
fn note_lost_text(reader: &mut Reader, line: &str, word: &str) {
    if let Some(quoted) = cells::between_quotes(line, word) {
        word::note_padding(reader, quoted);
    }
    if !reader.lexicon.takes_any_token() {
        return;
    }
    word::note_odd_space(reader, cells::with_padding(line, word));
    let inside = |open: char, close: char| word.strip_prefix(open)?.strip_suffix(close);
    // Between tabs, `" yes "` is an ordinary n-gram.
    let is_ngram = line.contains('\t') && word.starts_with("\" ") && word.ends_with(" \"");
    let enclosed = inside('[', ']').or_else(|| inside('"', '"').filter(|_| !is_ngram));
    let is_tuple = word.starts_with("('") && word.ends_with(')');
    if is_tuple
        || enclosed.is_some_and(|inside| inside.contains(' ') && !inside.contains([']', '"']))
    {
        reader.source_notes.add(Doubt::Enclosed, || {
            format!(
                "the marks round `{}` were read as tokens or as parts of them; leave them out, or \
                 declare the alphabet",
                brief(word)
            )
        });
    }
}

fn read_word(reader: &mut Reader, cell: &str, symbols: &mut Vec<u32>) -> Result<(), Fault> {
    let is_literal = reader.lexicon.takes_any_token();
    if !is_literal
        && !reader.lexicon.has('#')
        && let Some(bare) = cell.strip_prefix('#')
    {
        let cause = format!(
            "write the word as {0} or [{0}], not #{0}; a comment starts with # and a space",
            brief(bare)
        );
        return Err(Fault::new(cell, cause));
    }
    let bracketed = cell
        .strip_prefix('[')
        .and_then(|inside| inside.strip_suffix(']'));
    let is_commutator = reader.lexicon.group && is_one_commutator(cell);
    let is_name = reader.lexicon.named
        && cell
            .split(is_blank)
            .all(|name| reader.lexicon.find(name).is_some());
    let mut spelled = if is_literal || is_commutator || is_name || reader.lexicon.has('[') {
        cell
    } else {
        bracketed.unwrap_or(cell)
    };
    match cells::unescaped(spelled) {
        Some(copy) => word::scan_term_word(reader, &mut copy.as_str(), None, symbols, cell)
            .map_err(|fault| fault.moved_to(cell)),
        None => word::scan_term_word(reader, &mut spelled, None, symbols, cell),
    }
}

/// Whether a comma stands directly inside the first bracket, as in `[a,b]` but not in `[[a,b]]`.
fn is_one_commutator(cell: &str) -> bool {
    let mut depth = 0;
    for c in cell.chars() {
        match c {
            '[' => depth += 1,
            ']' => depth -= 1,
            ',' if depth == 1 => return true,
            _ => {}
        }
    }
    false
}
