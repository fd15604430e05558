//! Sifts one chunk: finds its runs of plain terms, and lifts out all but their ends.
//!
//! A chunk is cut at any byte, and nothing is known of those before it. The broken terms at its
//! edges are kept as text, where they join up again.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::cursor::{ByteSet, Cursor};
use super::grammar::{self, Form, Grammar, PlainTerm};
use crate::function::body::Stretch;
use crate::packed::{Block, Code};
use crate::read::gap::Gap;
use crate::read::usage::is_suspect_word;
use crate::storage::Row;

/// Where terms share a line, at least this many bytes are kept at each end of a run. An error
/// quotes 40 characters on each side of its place, so its excerpt never reaches a gap.
const MARGIN: usize = 128;
/// A chunk is packed if at most one word in this many is too long for that. The long words are then
/// left to the general reader.
const WORDS_PER_LONG_WORD: usize = 64;

/// The text that is kept of one chunk, and the terms that were lifted out of it.
#[derive(Default)]
pub(super) struct SiftedChunk {
    pub(super) kept: Vec<u8>,
    /// `at` is an offset in `kept`, and the lifted terms are numbered from 0 in each chunk.
    pub(super) gaps: Vec<Gap>,
    /// The letters of the plain terms.
    pub(super) letters: ByteSet,
    /// The lifted terms, if they can be packed.
    pub(super) block: Option<(Block, Code)>,
    /// The *skeleton* of each gap, if asked for: its text, with a zero byte in place of each word.
    /// With the lifted words, it restores an input that cannot be read again.
    pub(super) skeletons: Vec<Vec<u8>>,
}

/// Plain terms with nothing between them.
struct Run {
    /// The offset of its text in the chunk.
    start: usize,
    /// Indices into the sifter's `rows`.
    terms: Range<usize>,
}

/// The buffers that one thread reuses for all its chunks.
pub(super) struct Sifter<'a> {
    grammar: &'a Grammar,
    keeps_skeletons: bool,
    /// The plain terms. After [`sift`](Self::sift), those that were lifted.
    pub(super) rows: Vec<Row>,
    /// For each row, the offset in the chunk at which its text ends.
    ends: Vec<usize>,
    runs: Vec<Run>,
    letters: ByteSet,
}

impl<'a> Sifter<'a> {
    pub(super) fn new(grammar: &'a Grammar, keeps_skeletons: bool) -> Sifter<'a> {
        Sifter {
            grammar,
            keeps_skeletons,
            rows: Vec::new(),
            ends: Vec::new(),
            runs: Vec::new(),
            letters: ByteSet::default(),
        }
    }

    /// Sifts the chunk `bytes[..length]`, which must be followed by
    /// [`PADDING`](super::cursor::PADDING) zero bytes.
    pub(super) fn sift(&mut self, bytes: &[u8], length: usize) -> SiftedChunk {
        dispatch!(Level::new(), simd => self.find_runs(simd, bytes, length));
        let code = self.choose_code();
        let mut sifted = SiftedChunk {
            letters: self.letters,
            ..SiftedChunk::default()
        };
        let (mut copied, mut lifted) = (0, 0);
        for run in std::mem::take(&mut self.runs) {
            let Some(inner) = self.inner_terms(&run) else {
                continue;
            };
            let text = self.ends[inner.start - 1]..self.ends[inner.end - 1];
            sifted.kept.extend_from_slice(&bytes[copied..text.start]);
            copied = text.end;
            if self.keeps_skeletons {
                sifted
                    .skeletons
                    .push(skeleton(bytes, text.clone(), &self.rows[inner.clone()]));
            }
            let (lines, columns) = self.lines_and_columns(&bytes[text.clone()], inner.len());
            sifted.gaps.push(Gap {
                at: sifted.kept.len(),
                bytes_since_word: text.start - self.rows[inner.start - 1].span().start,
                lines,
                columns,
                stretch: Stretch {
                    is_packed: code.is_some(),
                    terms: lifted..lifted + inner.len(),
                },
            });
            self.rows.copy_within(inner.clone(), lifted);
            lifted += inner.len();
        }
        sifted.kept.extend_from_slice(&bytes[copied..length]);
        self.rows.truncate(lifted);
        sifted.block = code
            .filter(|_| lifted > 0)
            .map(|code| (code.pack(bytes, &self.rows), code));
        sifted
    }

    #[inline(always)]
    fn find_runs<S: Simd>(&mut self, simd: S, bytes: &[u8], length: usize) {
        let guessed = self.grammar;
        // Each form gets a loop of its own.
        macro_rules! scan {
            (|$cursor:ident, $letters:ident| $term:expr) => {
                self.scan(
                    simd,
                    bytes,
                    length,
                    #[inline(always)]
                    |$cursor: &mut Cursor<'_, S>, $letters: &ByteSet| $term,
                )
            };
        }
        match guessed.form {
            Form::Table(columns) if (columns.word, columns.count) == (0, 2) => {
                scan!(|cursor, letters| {
                    let start = cursor.at;
                    match grammar::two_cell_row(columns.separator, cursor, letters) {
                        Some(term) => Some(term),
                        None => {
                            cursor.at = start;
                            guessed.row(columns, cursor, letters)
                        }
                    }
                })
            }
            Form::Table(columns) => scan!(|cursor, letters| guessed.row(columns, cursor, letters)),
            Form::Expression => scan!(|cursor, letters| grammar::summand(cursor, letters)),
            Form::Pairs => scan!(|cursor, letters| grammar::pair(cursor, letters)),
            Form::Members => scan!(|cursor, letters| grammar::member(cursor, letters)),
            Form::Dump(length) => scan!(|cursor, letters| grammar::record(length, cursor, letters)),
        }
    }

    /// Finds the runs, where `term` parses one plain term over the given letters. Only letters and
    /// features that this chunk has already shown are allowed in a run. So the first term with a
    /// new one ends its run, and is kept.
    #[inline(always)]
    fn scan<S: Simd>(
        &mut self,
        simd: S,
        bytes: &[u8],
        length: usize,
        term: impl Fn(&mut Cursor<'_, S>, &ByteSet) -> Option<PlainTerm>,
    ) {
        let (chunk, group) = (&bytes[..length], self.grammar.group);
        let (mut rows, mut ends) = (
            std::mem::take(&mut self.rows),
            std::mem::take(&mut self.ends),
        );
        rows.clear();
        ends.clear();
        let (mut letters, mut features) = (ByteSet::default(), 0);
        let mut next = self.grammar.next_start(chunk, 0);
        while let Some(start) = next {
            let (first, mut at) = (rows.len(), start);
            loop {
                let mut cursor = Cursor::new(simd, bytes, at);
                let Some((word, coefficient)) = term(&mut cursor, &letters) else {
                    break;
                };
                if cursor.features & !features != 0 || (group && cancels(&bytes[word.clone()])) {
                    break;
                }
                let Some(row) = Row::new(word.start, word.len(), coefficient) else {
                    break;
                };
                at = cursor.at;
                rows.push(row);
                ends.push(at);
            }
            if rows.len() > first {
                self.runs.push(Run {
                    start,
                    terms: first..rows.len(),
                });
            }
            // The text that ended the run is kept. If it is a plain term with a new letter or
            // feature, those are allowed from here on.
            let mut cursor = Cursor::new(simd, bytes, at);
            next = match term(&mut cursor, &self.grammar.letters) {
                Some((word, _)) => {
                    // `eps` gets a note unless another word has its letters, so that word must be
                    // kept too.
                    if !is_suspect_word(&bytes[word.clone()]) {
                        letters.extend(bytes[word].iter().copied());
                    }
                    features |= cursor.features;
                    Some(cursor.at)
                }
                None => self.grammar.next_start(chunk, at),
            };
        }
        (self.rows, self.ends, self.letters) = (rows, ends, letters);
    }

    /// The code with which to pack this chunk, or `None` if it has more than four letters or too
    /// many long words. A few long words are cut out of their runs, and so are kept.
    fn choose_code(&mut self) -> Option<Code> {
        // The methods for a free group need their words spelled out.
        let code = Code::new(&self.letters.bytes().collect::<Vec<u8>>())
            .filter(|_| !self.grammar.group)?;
        for capacity in [code.capacity::<u64>(), code.capacity::<u128>()] {
            let too_long = self
                .rows
                .iter()
                .filter(|row| row.span().len() > capacity)
                .count();
            if too_long <= self.rows.len() / WORDS_PER_LONG_WORD {
                if too_long > 0 {
                    self.cut_runs_at_words_over(capacity);
                }
                return Some(code);
            }
        }
        None
    }

    fn cut_runs_at_words_over(&mut self, capacity: usize) {
        for mut run in std::mem::take(&mut self.runs) {
            for index in run.terms.clone() {
                if self.rows[index].span().len() > capacity {
                    self.runs.push(Run {
                        start: run.start,
                        terms: run.terms.start..index,
                    });
                    (run.start, run.terms.start) = (self.ends[index], index + 1);
                }
            }
            self.runs.push(run);
        }
    }

    /// The indices of the terms to lift: `run` without a margin of at least one term at each end.
    /// Returns `None` if that leaves nothing.
    fn inner_terms(&self, run: &Run) -> Option<Range<usize>> {
        let margin = if self.grammar.is_line_based() {
            1
        } else {
            MARGIN
        };
        let ends = &self.ends[run.terms.clone()];
        let last = *ends.last()?;
        let start = ends.partition_point(|&end| end < run.start + margin) + 1;
        let end = ends.partition_point(|&end| end + margin <= last);
        (start < end).then(|| run.terms.start + start..run.terms.start + end)
    }

    /// The number of line ends in `text`, which spells `terms` plain terms, and the number of bytes
    /// after the last line end.
    fn lines_and_columns(&self, text: &[u8], terms: usize) -> (usize, usize) {
        match self.grammar.form {
            Form::Table(_) => (terms, 0),
            Form::Dump(_) => (2 * terms, 0),
            _ => {
                let last_line = memchr::memrchr(b'\n', text).map_or(0, |end| end + 1);
                let lines = memchr::memchr_iter(b'\n', &text[..last_line]).count();
                (lines, text.len() - last_line)
            }
        }
    }
}

/// Whether a letter stands beside its inverse. The two cases of an ASCII letter differ in one bit.
#[inline(always)]
fn cancels(word: &[u8]) -> bool {
    word.iter()
        .zip(&word[1..])
        .fold(false, |found, (x, y)| found | (x ^ y == 0x20))
}

/// The `text` of `rows`, with a zero byte in place of each word.
fn skeleton(bytes: &[u8], text: Range<usize>, rows: &[Row]) -> Vec<u8> {
    let letters: usize = rows.iter().map(|row| row.span().len()).sum();
    let mut skeleton = Vec::with_capacity(text.len() - letters + rows.len());
    let mut copied = text.start;
    for row in rows {
        skeleton.extend_from_slice(&bytes[copied..row.span().start]);
        skeleton.push(0);
        copied = row.span().end;
    }
    skeleton.extend_from_slice(&bytes[copied..text.end]);
    skeleton
}
