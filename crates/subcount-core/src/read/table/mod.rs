//! Tables: a word and a coefficient in each row.
//!
//! [`guess`] finds the separator and the columns from the first lines. [`scan`] then reads the
//! plain rows on all cores and in place, and leaves every other line to the general reader here,
//! which alone reports errors.

mod cells;
mod decimal;
mod guess;
mod heading;
mod layout;
mod scan;

use decimal::Decimals;
pub(super) use guess::layout;
use layout::Layout;

use super::declaration::significant_lines;
use super::draft::Draft;
use super::note::Doubt;
use super::number::ROUNDED_DIGITS;
use super::token::is_blank;
use super::{Reader, word};
use crate::read::Fault;
use crate::storage::Row;
use crate::text::brief;

/// Reads a table. Gives the rows that point into `text`, and a draft with the others.
pub(super) fn read(
    reader: &mut Reader,
    text: &str,
    layout: &Layout,
) -> Result<(Vec<Row>, Draft), Fault> {
    let body = &text[layout.body..];
    if significant_lines(body).next().is_none() {
        return Err(Fault::new(body, "the table has a header but no rows"));
    }
    reject_total(reader, body, layout)?;
    let scanned = scan::plain_rows(text, layout, &reader.lexicon, &reader.limits)
        .map_err(|error| Fault::from_error(body, error))?;
    let letters: Vec<char> = scanned.letters().collect();
    let words = scanned.rows.iter().map(|row| &text.as_bytes()[row.span()]);
    reader
        .usage
        .observe_plain(&letters, words.filter_map(|word| word.first().copied()));
    for letter in letters {
        reader
            .mention(letter.encode_utf8(&mut [0; 4]))
            .map_err(|error| Fault::from_error(body, error))?;
    }
    let (mut draft, mut symbols) = (Draft::default(), Vec::new());
    let mut decimals = Decimals::new(layout.separator);
    for line in scanned
        .others
        .iter()
        .flat_map(|span| significant_lines(&text[span.clone()]))
    {
        let (spelled, coefficient) = layout.fields(line, reader.declared().is_some())?;
        let value = decimals.read(coefficient, &reader.limits)?;
        if coefficient.len() > ROUNDED_DIGITS {
            reader.doubt_rounding(&decimal::with_point(coefficient));
        }
        reader.charge_term(&value, coefficient)?;
        read_word(reader, spelled, &mut symbols)?;
        draft.push(&symbols, &value, spelled)?;
    }
    if decimals.may_doubt(body) {
        decimals.finish(
            significant_lines(body).filter_map(|line| Some(layout.fields(line, true).ok()?.1)),
        )?;
    }
    check_title(reader, &text[..layout.header], layout)?;
    Ok((scanned.rows, draft))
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
        Some(copy) => word::scan_counted(reader, &mut copy.as_str(), None, symbols, cell)
            .map_err(|fault| fault.moved_to(cell)),
        None => word::scan_counted(reader, &mut spelled, None, symbols, cell),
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

/// A spreadsheet's last row may be its total, whose label would pass for a word in letters of its
/// own.
fn reject_total(reader: &Reader, body: &str, layout: &Layout) -> Result<(), Fault> {
    const LABELS: &[&str] = &[
        "total",
        "totals",
        "grand total",
        "sum",
        "summe",
        "gesamt",
        "somme",
        "totale",
        "итого",
    ];
    if reader.declared().is_some() {
        return Ok(());
    }
    let last = body.rsplit(['\n', '\r']).flat_map(significant_lines).next();
    match last.and_then(|line| layout.fields(line, true).ok()) {
        Some((label, _)) if LABELS.contains(&label.to_lowercase().as_str()) => Err(Fault::new(
            label,
            "this row looks like a total; remove it, or declare the alphabet if it is a word",
        )),
        _ => Ok(()),
    }
}

/// A title such as "Table 2" has the shape of a row. It is a stray row if its word is in the
/// table's letters.
fn check_title(reader: &mut Reader, title: &str, layout: &Layout) -> Result<(), Fault> {
    for line in significant_lines(title) {
        let Some((spelled, _)) = layout
            .fields(line, true)
            .ok()
            .filter(|(_, value)| decimal::is_numeric(value))
        else {
            continue;
        };
        let is_known = |c: char| is_blank(c) || c == 'ε' || reader.lexicon.has(c);
        if spelled.chars().all(is_known)
            || spelled
                .split(is_blank)
                .all(|name| reader.lexicon.find(name).is_some())
        {
            return Err(Fault::new(
                line,
                "this row stands above the header; move it below, or start it with `# ` if it \
                 is a title",
            ));
        }
        reader.doubts.add(Doubt::FirstRow, || {
            format!(
                "the line `{}` above the header was taken as a title",
                brief(line)
            )
        });
    }
    Ok(())
}
