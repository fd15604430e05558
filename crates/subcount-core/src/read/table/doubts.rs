//! First rows that fit two readings: one may be a header, the columns may be swapped, and a word
//! may hold a further column or a space that counts.

use super::cells::{BLANKS, is_quoted, with_padding};
use super::decimal::is_numeric;
use super::layout::Layout;
use super::sample::Sample;
use super::shape::{labels, word_first};
use super::title::is_capitalised;
use super::{dataframe, heading};
use crate::read::note::Doubt;
use crate::read::token::is_blank;
use crate::read::{Reader, word};
use crate::text::brief;

/// Whether the line at `index` is a header such as pandas' `0,1` or a title such as "Table 2",
/// although it parses as a row of `layout`.
pub(super) fn is_header_or_title(
    reader: &Reader,
    sample: &Sample<'_>,
    index: usize,
    layout: &Layout,
) -> bool {
    let (line, below) = (sample.lines[index], &sample.lines[index + 1..]);
    let Some(next) = below.first() else {
        return false;
    };
    let own_layout = layout.has_coefficient(next).then_some(*layout);
    let next_layout = word_first(next, sample.literal).or(own_layout);
    let words = words(below, &own_layout.or(next_layout).unwrap_or(*layout));
    if dataframe::is_column_numbering(line, layout.dialect) {
        let may_be_word = match reader.declared() {
            Some(_) => reader.lexicon.has('0'),
            None => {
                sample.literal
                    || words
                        .iter()
                        .any(|word| word.contains(|c: char| c.is_ascii_digit()))
            }
        };
        let labels = labels(below, &layout.after_labels(), layout.word);
        let lacks_label = labels.is_some_and(|labels| {
            (labels.precede_letters && !reader.lexicon.named)
                || (labels.count_up && below.len() > 1)
        });
        let is_narrower = lacks_label || next_layout.is_none();
        let is_settled = reader.options.header == Some(true) && index == 0;
        return !may_be_word
            || is_narrower
            || is_settled
            || dataframe::is_underlined(sample, index);
    }
    let Ok((word, _)) = layout.fields(line, true) else {
        return false;
    };
    let is_cut_otherwise =
        next_layout.is_some_and(|next| next.dialect.separator != layout.dialect.separator);
    let is_named = heading::is_known(word)
        || (is_capitalised(word) && !words.iter().any(|word| is_capitalised(word)));
    let is_phrase = is_cut_otherwise && word.len() > 2 && layout.dialect.separator == BLANKS;
    let looks_apart = is_phrase || (is_named && !reader.lexicon.named);
    looks_apart && foreign_letters(reader, word, &words) >= 2
}

fn words<'a>(rows: &[&'a str], layout: &Layout) -> Vec<&'a str> {
    rows.iter()
        .filter_map(|row| Some(layout.fields(row, true).ok()?.0))
        .collect()
}

/// The number of distinct alphabetic characters of `word` that are unknown, counted up to 2. Known
/// are those of the declared alphabet, or without one those of the words `others`.
fn foreign_letters(reader: &Reader, word: &str, others: &[&str]) -> usize {
    let is_known = |c: char| match reader.declared() {
        Some(alphabet) => alphabet.names().any(|name| name.contains(c)),
        None => others
            .iter()
            .any(|other| other.contains(c) || other.contains(c.to_ascii_lowercase())),
    };
    let mut foreign = word
        .chars()
        .take(100)
        .filter(|&c| c.is_alphabetic() && !is_known(c));
    foreign
        .next()
        .map_or(0, |first| 1 + usize::from(foreign.any(|c| c != first)))
}

/// Gives a note if the first of `rows` may be the numbers that pandas gives to columns, or the
/// names that R prints above a vector.
pub(super) fn note_header_like_row(reader: &mut Reader, rows: &[&str], layout: &Layout) {
    if reader.lexicon.named && reader.declared().is_none() {
        note_title_among_tokens(reader, rows, layout);
    }
    let is_like_vector = matches!(rows, [names, values]
        if names.len() == values.len() && names.ends_with(' ') && values.ends_with(' '));
    if is_like_vector || (rows.len() > 1 && dataframe::is_column_numbering(rows[0], layout.dialect))
    {
        reader.source_notes.add(Doubt::FirstRow, || {
            format!(
                "the first line `{}` was read as a row, though pandas or R may write it as a header; say \
                 --header or --no-header",
                brief(&rows[0].replace('\t', " "))
            )
        });
    }
}

/// Gives a note if the first of `rows` would be taken for a header or a title, were each character
/// a letter. As tokens, `kmer` and `Table` may be words.
fn note_title_among_tokens(reader: &mut Reader, rows: &[&str], layout: &Layout) {
    let [first, others @ ..] = &words(rows, layout)[..] else {
        return;
    };
    let is_title = layout.dialect.separator == BLANKS
        && is_capitalised(first)
        && !others.iter().any(|other| is_capitalised(other));
    let looks_apart = heading::is_known(first) || is_title;
    let recurs = |token: &str| {
        others
            .iter()
            .any(|other| other.split(' ').any(|own| own == token))
    };
    if looks_apart && !others.is_empty() && !first.split(' ').take(100).any(recurs) {
        reader.source_notes.add(Doubt::FirstRow, || {
            format!(
                "the first line `{}` was read as a row, though it may be a header or a title; say \
                 --header or --no-header",
                brief(&rows[0].replace('\t', " "))
            )
        });
    }
}

/// Gives the notes that any layout may need, from its first `rows`.
pub(super) fn note_sample(reader: &mut Reader, rows: &[&str], layout: &Layout) {
    let mut padded_words = Vec::new();
    for row in rows {
        match layout.fields(row, true) {
            Ok((word, _)) if !is_quoted(row, word) => padded_words.push(with_padding(row, word)),
            _ => {}
        }
    }
    if layout.dialect.separator != BLANKS {
        note_spaces_in_ngrams(reader, &padded_words, layout.dialect.separator == '\t');
    } else if reader.lexicon.named
        && reader.declared().is_none()
        && reader.options.columns.is_none()
    {
        note_numbers_among_tokens(reader, &padded_words);
    }
}

/// Gives a note if the padded `words` are probably n-grams of a text with spaces. Spaces that align
/// stand on the same sides of every cell, and a table that `has_tabs` needs none to make its words
/// equally long.
fn note_spaces_in_ngrams(reader: &mut Reader, words: &[&str], has_tabs: bool) {
    let padded = |sides| {
        words
            .iter()
            .find(move |word| (word.starts_with(' '), word.ends_with(' ')) == sides)
    };
    let (before, after) = (padded((true, false)), padded((false, true)));
    let have_one_length = words
        .iter()
        .all(|word| word.chars().count() == words[0].chars().count());
    let has_bare_word = padded((false, false)).is_some();
    let are_ngrams = before.and(after).is_some() || (has_tabs && have_one_length && has_bare_word);
    if are_ngrams && let Some(word) = before.or(after) {
        word::note_padding(reader, word);
    }
}

/// Gives a note if all the words have a number at the same end, and a token that is none. With only
/// spaces between the cells, that may be a further column.
fn note_numbers_among_tokens(reader: &mut Reader, words: &[&str]) {
    let is_number = |token: Option<&str>| token.is_some_and(is_numeric);
    let starts_with_number = |word: &&str| is_number(word.split_whitespace().next());
    let ends_with_number = |word: &&str| is_number(word.split_whitespace().next_back());
    let is_mixed = |word: &&&str| !word.split_whitespace().all(is_numeric);
    let has_column = words.iter().all(starts_with_number) || words.iter().all(ends_with_number);
    if has_column && let Some(word) = words.iter().find(is_mixed) {
        reader.source_notes.add(Doubt::Columns, || {
            format!(
                "`{}` was read as one word, though its number may be another column; put tabs \
                 between the cells, or say --columns",
                brief(word.trim())
            )
        });
    }
}

/// Gives a note if both columns are numbers, and the second looks more like the words.
pub(super) fn note_swapped_columns(reader: &mut Reader, rows: &[&str], layout: &Layout) {
    let pairs = rows.iter().filter_map(|row| layout.fields(row, true).ok());
    let (words, numbers): (Vec<&str>, Vec<&str>) = pairs.unzip();
    let is_letter =
        |c: char| c.is_ascii_digit() && (reader.declared().is_none() || reader.lexicon.has(c));
    let is_padded = |cell: &&str| cell.len() > 1 && cell.starts_with('0') && !cell.contains('.');
    let may_be_swapped = numbers.iter().all(|number| number.chars().all(is_letter))
        && words.iter().all(|word| is_numeric(word))
        && !words.iter().any(is_padded);
    if words.is_empty() || !may_be_swapped {
        return;
    }
    let is_binary = |cell: &&str| cell.bytes().all(|byte| matches!(byte, b'0' | b'1'));
    let is_aligned =
        layout.dialect.separator == BLANKS && rows.iter().any(|row| row.starts_with(is_blank));
    let only_numbers_are_binary = numbers.iter().all(is_binary)
        && numbers.iter().any(|cell| cell.len() > 1)
        && !words.iter().all(is_binary);
    let repeats =
        |cells: &[&str]| (1..cells.len()).any(|index| cells[..index].contains(&cells[index]));
    let only_words_repeat =
        repeats(&words) && !repeats(&numbers) && numbers.iter().all(|cell| cell.len() > 1);
    let has_signs = words.iter().any(|word| word.starts_with('-'));
    if numbers.iter().any(is_padded)
        || is_aligned
        || only_numbers_are_binary
        || only_words_repeat
        || has_signs
    {
        reader.source_notes.add(Doubt::Columns, || {
            format!(
                "`{}` was read as a word and `{}` as its coefficient, though `uniq -c` and others \
                 put the count first; say --columns 1,2 or --columns 2,1",
                brief(words[0]),
                brief(numbers[0])
            )
        });
    }
}
