//! The tuned reader of plain rows: ASCII letters, a separator, and a short integer, decimal or
//! fraction.
//!
//! The text is cut into chunks at line ends. Each line has a slot in one array, which a plain row
//! fills with the place of its word, so nothing is copied or allocated for a term. A line that is
//! not plain is only noted.

use std::ops::Range;

use rayon::prelude::*;
use wide::u8x16;

use super::layout::Layout;
use crate::error::Result;
use crate::limit::Limit;
use crate::limits::{Limits, advance};
use crate::read::lexicon::Lexicon;
use crate::read::number::ROUNDED_DIGITS;
use crate::read::usage::is_name_of_nothing;
use crate::storage::{Coefficient, Row};

const CHUNK: usize = 1 << 18;
/// Digits that always fit a [`Coefficient`]'s arithmetic here.
const DIGITS: usize = 13;

#[derive(Default)]
pub(super) struct Scanned {
    pub(super) rows: Vec<Row>,
    /// The stretches of text that hold the lines that are not plain, in order.
    pub(super) others: Vec<Range<usize>>,
    /// A bit for each ASCII character that is a letter in a plain row.
    letters: u128,
}

impl Scanned {
    pub(super) fn letters(&self) -> impl Iterator<Item = char> + use<> {
        let letters = self.letters;
        (0..128_u8)
            .filter(move |byte| letters >> byte & 1 == 1)
            .map(char::from)
    }
}

pub(super) fn plain_rows(
    text: &str,
    layout: &Layout,
    lexicon: &Lexicon,
    limits: &Limits,
) -> Result<Scanned> {
    let bytes = text.as_bytes();
    let everything = layout.body..bytes.len();
    if layout.columns != 2 || lexicon.named || limits.get(Limit::Digits) < 2 * DIGITS as u64 {
        return Ok(Scanned {
            others: vec![everything],
            ..Scanned::default()
        });
    }
    let body = &bytes[everything];
    let line_end = match memchr::memchr2(b'\n', b'\r', body) {
        Some(at) if body[at] == b'\r' && body.get(at + 1) != Some(&b'\n') => b'\r',
        _ => b'\n',
    };
    let allowed = |byte: u8| match lexicon.declared() {
        Some(_) => {
            lexicon.has(byte.into())
                && (byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-'))
        }
        None => byte.is_ascii_alphabetic() || (byte.is_ascii_digit() && !lexicon.group),
    };
    let grammar = Grammar {
        separator: layout.dialect.separator as u8,
        word_first: layout.word == 0,
        line_end,
        group: lexicon.group,
        allowed: std::array::from_fn(|byte| byte < 128 && allowed(byte as u8)),
    };

    let mut chunks: Vec<Range<usize>> = Vec::new();
    let mut start = layout.body;
    while start < bytes.len() {
        let cut = bytes.len().min(start + CHUNK);
        let end = memchr::memchr(line_end, &bytes[cut..]).map_or(bytes.len(), |at| cut + at + 1);
        chunks.push(start..end);
        start = end;
    }
    let counts: Vec<usize> = chunks
        .par_iter()
        .map(|chunk| memchr::memchr_iter(line_end, &bytes[chunk.clone()]).count())
        .collect();
    let mut rows: Vec<Row> = rayon::iter::repeat_n(Row::default(), counts.iter().sum()).collect();
    let mut free = &mut rows[..];
    let mut slots: Vec<&mut [Row]> = Vec::with_capacity(counts.len());
    for count in counts {
        slots.push(
            free.split_off_mut(..count)
                .expect("there is a row for each line end"),
        );
    }
    let scan_chunk = |(chunk, slots): (Range<usize>, &mut [Row])| {
        advance(limits, slots.len(), "reading the table")?;
        Ok(grammar.scan(bytes, chunk, slots))
    };
    let results: Vec<_> = chunks
        .into_par_iter()
        .zip(slots)
        .map(scan_chunk)
        .collect::<Result<_>>()?;
    let letters = results.iter().fold(0, |all, (letters, _)| all | letters);
    // A quoted cell may have a line break where two chunks meet.
    let mut others: Vec<Range<usize>> = Vec::new();
    for span in results.into_iter().flat_map(|(_, others)| others) {
        match others.last_mut() {
            Some(last) if last.end == span.start => last.end = span.end,
            _ => others.push(span),
        }
    }
    Ok(Scanned {
        rows,
        letters,
        others,
    })
}

struct Grammar {
    separator: u8,
    word_first: bool,
    line_end: u8,
    group: bool,
    allowed: [bool; 256],
}

/// The letters that a chunk has shown so far, and up to four ranges of them for the vector
/// instructions.
#[derive(Default)]
struct Known {
    letters: u128,
    /// The first letter of each range and its length, in every lane.
    ranges: [(u8x16, u8x16); 4],
}

impl Known {
    #[cold]
    fn learn(&mut self, letters: u128) {
        self.letters |= letters;
        let mut left = self.letters;
        for range in &mut self.ranges {
            let first = left.trailing_zeros().min(127);
            let length = (left >> first).trailing_ones();
            *range = (u8x16::splat(first as u8), u8x16::splat(length as u8));
            left &= !(((1 << length) - 1) << first);
        }
    }

    /// How many of 64 bytes, from the first on, lie in the ranges.
    #[inline(always)]
    fn run_in(&self, block: &[u8; 64]) -> usize {
        let mut outside = 0_u64;
        for (index, lanes) in block.as_chunks::<16>().0.iter().enumerate() {
            let lanes = u8x16::from(*lanes);
            let inside = |(first, length): (u8x16, u8x16)| length.saturating_sub(lanes - first);
            let any = self
                .ranges
                .into_iter()
                .fold(u8x16::splat(0), |any, range| any | inside(range));
            outside |= u64::from(any.simd_eq(u8x16::splat(0)).to_bitmask()) << (16 * index);
        }
        outside.trailing_zeros() as usize
    }
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.at += usize::from(found);
        found
    }

    /// Takes a byte that is rarely there, with a branch, so that the next load need not wait for
    /// this one.
    #[inline(always)]
    fn eat_rare(&mut self, byte: u8) -> bool {
        #[cold]
        fn rarely() {}
        if self.peek() != byte {
            return false;
        }
        rarely();
        self.at += 1;
        true
    }

    /// Takes between one and [`DIGITS`] digits, and gives their value and their number.
    #[inline(always)]
    fn digits(&mut self) -> Option<(i64, usize)> {
        let (start, mut value) = (self.at, 0_i64);
        while self.peek().is_ascii_digit() {
            if self.at - start == DIGITS {
                return None;
            }
            value = value * 10 + i64::from(self.peek() - b'0');
            self.at += 1;
        }
        (self.at > start).then_some((value, self.at - start))
    }

    #[inline(always)]
    fn coefficient(&mut self) -> Option<Coefficient> {
        let quoted = self.eat_rare(b'"');
        let sign = if self.eat(b'-') { -1 } else { 1 };
        let (whole, whole_digits) = self.digits()?;
        let (numerator, denominator) = if self.eat_rare(b'/') {
            (whole, self.digits()?.0)
        } else if self.eat_rare(b'.') {
            let (fraction, places) = self.digits()?;
            // The general reader gives the note.
            if whole_digits + places >= ROUNDED_DIGITS {
                return None;
            }
            let unit = 10_i64.pow(places as u32);
            (whole.checked_mul(unit)?.checked_add(fraction)?, unit)
        } else {
            (whole, 1)
        };
        if quoted && !self.eat(b'"') {
            return None;
        }
        Coefficient::fraction(sign * numerator, denominator)
    }
}

impl Grammar {
    /// Fills a slot for each plain line of a chunk. Gives the letters of those, and where the other
    /// lines are.
    fn scan(
        &self,
        bytes: &[u8],
        chunk: Range<usize>,
        slots: &mut [Row],
    ) -> (u128, Vec<Range<usize>>) {
        let mut known = Known::default();
        let mut others: Vec<Range<usize>> = Vec::new();
        let mut start = chunk.start;
        for slot in slots {
            let mut cursor = Cursor { bytes, at: start };
            if let Some((row, fresh)) = self.row(&mut cursor, &known) {
                let has_new_letter = fresh & !known.letters != 0;
                // The general reader gives the note on a word such as `eps`.
                if !(has_new_letter && is_name_of_nothing(&bytes[row.span()])) {
                    (*slot, start) = (row, cursor.at);
                    if has_new_letter {
                        known.learn(fresh);
                    }
                    continue;
                }
            }
            let end = memchr::memchr(self.line_end, &bytes[start..])
                .map_or(bytes.len(), |at| start + at + 1);
            match others.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => others.push(start..end),
            }
            start = end;
        }
        // The last line of a file may have no end.
        if start < chunk.end {
            others.push(start..chunk.end);
        }
        (known.letters, others)
    }

    /// Takes a plain line with its end. Gives its row, and those of its letters that the vector
    /// test did not cover.
    #[inline(always)]
    fn row(&self, cursor: &mut Cursor<'_>, known: &Known) -> Option<(Row, u128)> {
        let mut fresh = 0;
        let (word, coefficient);
        if self.word_first {
            word = self.word(cursor, known, &mut fresh)?;
            self.separator(cursor)?;
            coefficient = cursor.coefficient()?;
        } else {
            coefficient = cursor.coefficient()?;
            self.separator(cursor)?;
            word = self.word(cursor, known, &mut fresh)?;
        }
        if cursor.peek() != self.line_end
            && !(cursor.eat_rare(b'\r') && cursor.peek() == self.line_end)
        {
            return None;
        }
        cursor.at += 1;
        Some((Row::new(word.start, word.len(), coefficient)?, fresh))
    }

    #[inline(always)]
    fn separator(&self, cursor: &mut Cursor<'_>) -> Option<()> {
        if cursor.peek() != self.separator {
            return None;
        }
        cursor.at += 1;
        while cursor.eat_rare(b' ') {}
        Some(())
    }

    #[inline(always)]
    fn word(
        &self,
        cursor: &mut Cursor<'_>,
        known: &Known,
        fresh: &mut u128,
    ) -> Option<Range<usize>> {
        let quoted = cursor.eat_rare(b'"');
        let start = cursor.at;
        while let Some(block) = cursor.bytes[cursor.at..].first_chunk() {
            let run = known.run_in(block);
            cursor.at += run;
            if run < block.len() {
                break;
            }
        }
        while self.allowed[usize::from(cursor.peek())] {
            *fresh |= 1 << cursor.peek();
            cursor.at += 1;
        }
        let word = start..cursor.at;
        // The two cases of an ASCII letter differ in one bit.
        let cancels = |word: &[u8]| {
            word.iter()
                .zip(&word[1..])
                .fold(false, |found, (x, y)| found | (x ^ y == 0x20))
        };
        let is_odd = word.is_empty() || (self.group && cancels(&cursor.bytes[word.clone()]));
        (!is_odd && (!quoted || cursor.eat(b'"'))).then_some(word)
    }
}
