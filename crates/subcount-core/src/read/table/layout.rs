//! Decides whether a text is a table, and finds its separator, its header and its columns.

use super::cells::{BLANKS, split};
use super::decimal::is_numeric;
use crate::read::declaration::{is_insignificant, significant_lines};
use crate::read::expression::is_marked;
use crate::read::{Fault, lines, offset_in};

/// In the order in which they are tried: a comma may be a decimal mark in a table that has one of the others.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', BLANKS];

/// The most lines that a title and a header may take.
const PREAMBLE: usize = 30;

const WORD_HEADINGS: &[&str] = &[
    "word",
    "subword",
    "factor",
    "pattern",
    "motif",
    "term",
    "string",
    "sequence",
    "seq",
    "kmer",
    "mer",
    "ngram",
    "block",
    "w",
    "wort",
    "mot",
    "palabra",
    "parola",
    "слово",
];
const COEFFICIENT_HEADINGS: &[&str] = &[
    "coefficient",
    "coeff",
    "coef",
    "weight",
    "count",
    "value",
    "frequency",
    "freq",
    "multiplicity",
    "occurrence",
    "score",
    "number",
    "abundance",
    "alpha",
    "α",
    "c",
    "n",
    "koeffizient",
    "gewicht",
    "anzahl",
    "wert",
    "poid",
    "coeficiente",
    "coefficiente",
    "коэффициент",
];

#[derive(Debug)]
pub(in crate::read) struct Layout {
    pub(super) separator: char,
    pub(super) word: usize,
    pub(super) coefficient: usize,
    pub(super) columns: usize,
    /// Where the header begins, and where the rows begin. Both are 0 if there is no header.
    pub(super) header: usize,
    pub(super) body: usize,
}

/// The layout of `text`, or `None` if it is to be read as an expression.
pub(in crate::read) fn layout(text: &str) -> Result<Option<Layout>, Fault> {
    let mut header: Option<Layout> = None;
    let commented = |line: &str| line.trim_start().starts_with('#');
    for line in lines(text).filter(|line| commented(line) || !is_insignificant(line)).take(PREAMBLE) {
        // The last candidate wins, since a title such as "Word counts" looks like a header.
        if let Some(found) = as_header(line, commented(line)).filter(|_| header.is_none() || !commented(line)) {
            let start = offset_in(text, line);
            // A commented header counts only where no title could be mistaken for rows above it.
            if !commented(line) || significant_lines(&text[..start]).next().is_none() {
                header = Some(Layout { header: start, body: start + line.len(), ..found });
            }
        } else if header.as_ref().is_some_and(|header| header.fields(line, true).is_ok_and(|row| is_numeric(row.1))) {
            break;
        }
    }
    let mut first_lines = significant_lines(text).take(PREAMBLE);
    let Some(first) = first_lines.clone().next() else { return Ok(None) };
    if let Some(mut header) =
        header.filter(|header| !commented(&text[header.header..]) || as_row(first).is_some() || !is_marked(first))
    {
        // People align a header with spaces above rows that have tabs or commas.
        let row = significant_lines(&text[header.body..]).next();
        if let Some(row) = row.filter(|row| header.separator == BLANKS || !row.contains(header.separator)) {
            let fits =
                |&separator: &char| Layout { separator, ..header }.fields(row, true).is_ok_and(|row| is_numeric(row.1));
            header.separator = SEPARATORS.into_iter().find(fits).unwrap_or(header.separator);
        }
        return Ok(Some(header));
    }
    if let Some(hint) = first.trim().strip_prefix("sep=").filter(|hint| hint.len() == 1) {
        let body = offset_in(text, first) + first.len();
        return Ok(Some(Layout { body, ..Layout::two_columns(hint.chars().next().unwrap_or(','), 0) }));
    }
    if let Some(found) = as_row(first) {
        return Ok(Some(found));
    }
    if first_lines.clone().any(is_marked) {
        return Ok(None);
    }
    if first_lines.any(|line| as_row(line).is_some()) {
        let cause = "this line is not a word and a coefficient. A title needs a header such as `word,coefficient` below \
                     it, or `# ` before it; a coefficient comes first only under such a header";
        return Err(Fault::new(first, cause));
    }
    Ok(['\t', ';', ',']
        .into_iter()
        .find(|&separator| first.contains(separator))
        .map(|separator| Layout::two_columns(separator, 0)))
}

fn is_heading(cell: &str, headings: &[&str]) -> bool {
    // A unit or a remark may follow, as in "Weight (kJ)".
    let name = cell.split(['(', '[']).next().unwrap_or(cell);
    let name: String = name.chars().take(40).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    headings.contains(&name.as_str())
        || name.strip_suffix('s').is_some_and(|name| name.len() > 1 && headings.contains(&name))
}

fn as_header(line: &str, commented: bool) -> Option<Layout> {
    const LONGEST: usize = 2000;
    let line = Some(line.trim_start_matches([' ', '#'])).filter(|line| line.len() <= LONGEST)?;
    SEPARATORS.into_iter().find_map(|separator| {
        let cells = split(line, separator).ok().filter(|cells| !cells.iter().any(|cell| is_numeric(cell)))?;
        let filled: Vec<usize> = (0..cells.len()).filter(|&index| !cells[index].is_empty()).collect();
        let headed =
            |headings| filled.iter().copied().filter(|&index| is_heading(cells[index], headings)).collect::<Vec<_>>();
        // One known heading is enough if it could not be a mistyped row, and the other cell is no sentence.
        let partner = |known: usize| match filled[..] {
            [left, right] if !commented && separator != BLANKS && cells[known].chars().count() > 2 => {
                Some(left + right - known).filter(|&other| !cells[other].contains(' ') && !is_marked(cells[other]))
            }
            _ => None,
        };
        let (word, coefficient) = match (&headed(WORD_HEADINGS)[..], &headed(COEFFICIENT_HEADINGS)[..]) {
            (&[word], &[coefficient]) => (word, coefficient),
            (&[word], []) => (word, partner(word)?),
            ([], &[coefficient]) => (partner(coefficient)?, coefficient),
            _ => return None,
        };
        let is_sentence = (separator == BLANKS && cells.len() > 2 && commented) || cells[word].contains('[');
        let columns = filled.last()? + 1;
        (!is_sentence).then_some(Layout { word, coefficient, columns, ..Layout::two_columns(separator, 0) })
    })
}

/// The layout under which `line` is a word and a number.
fn as_row(line: &str) -> Option<Layout> {
    SEPARATORS.into_iter().find_map(|separator| {
        let layout =
            Layout::two_columns(separator, split(line, separator).ok()?.iter().position(|cell| !cell.is_empty())?);
        let (word, coefficient) =
            layout.fields(line, true).ok().filter(|_| separator == BLANKS || line.contains(separator))?;
        let bracketed =
            word.strip_prefix('[').and_then(|inside| inside.strip_suffix(']')).filter(|_| separator != BLANKS);
        // In `ab 0,5` the comma is a decimal mark.
        let is_cut_number = separator == ','
            && word
                .rsplit_once(' ')
                .is_some_and(|(letters, last)| is_numeric(last) && letters.contains(char::is_alphabetic));
        let is_word =
            !is_cut_number && (!is_marked(bracketed.unwrap_or(word)) || word.chars().all(char::is_alphanumeric));
        (is_word && is_numeric(coefficient)).then_some(layout)
    })
}

impl Layout {
    fn two_columns(separator: char, word: usize) -> Layout {
        Layout { separator, word, coefficient: word + 1, columns: word + 2, header: 0, body: 0 }
    }

    /// The word and the coefficient of a row. `declared` says that the alphabet will catch a number in the word.
    pub(super) fn fields<'a>(&self, line: &'a str, declared: bool) -> Result<(&'a str, &'a str), Fault> {
        // An editor may have turned the tab of one row into spaces.
        let separator = if self.separator == '\t' && !line.contains('\t') { BLANKS } else { self.separator };
        let mut cells = split(line, separator)?;
        if separator == '\t' && self.columns == 2 && cells.len() > 2 {
            // Tabs that only align the columns.
            cells.retain(|cell| !cell.is_empty());
        }
        if separator == BLANKS && self.columns == 2 && cells.len() > 2 {
            let spread = self.word..self.word + cells.len() - 1;
            if let Some(number) = cells[spread.clone()].iter().find(|cell| !declared && is_numeric(cell)) {
                return Err(Fault::new(
                    number,
                    "this row has more than one number; quote the word if digits and spaces are part of it",
                ));
            }
            let (first, last) = (cells[spread.start], cells[spread.end - 1]);
            cells.splice(spread, [&line[offset_in(line, first)..offset_in(line, last) + last.len()]]);
        }
        let is_unheaded = |index: usize| index >= self.columns || (self.body == 0 && index < self.word);
        if let Some((_, extra)) = cells.iter().enumerate().find(|&(index, cell)| is_unheaded(index) && !cell.is_empty())
        {
            return Err(Fault::new(
                extra,
                "this row has a cell too many; a header such as `word,coefficient,note` names the columns",
            ));
        }
        let cell = |index: usize, missing: &str| match cells.get(index) {
            Some(cell) if !cell.is_empty() => Ok(*cell),
            absent => Err(Fault::new(absent.unwrap_or(&&line[line.len()..]), missing)),
        };
        let word = cell(self.word, "this row has no word; the empty word is written ε")?;
        Ok((word, cell(self.coefficient, "this row has no coefficient")?))
    }
}
