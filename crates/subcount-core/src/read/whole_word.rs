//! Words that are an input of their own, and no part of a term: a text to evaluate on, a forbidden
//! word, or a word in a saved file.

use super::note::Doubt;
use super::token::is_line_break;
use super::{Binder, DraftWord, Fault, Reader, Source, fasta, lines, word};
use crate::alphabet::{Alphabet, Word};
use crate::error::Result;
use crate::limits::Limits;
use crate::text::brief;

impl Reader {
    /// Reads `part`, a slice of the source's text, as a word. Spaces and line breaks only separate
    /// its letters.
    pub fn word(&mut self, source: &Source, part: &str) -> Result<DraftWord> {
        let word = self.parse_source(source, |reader| {
            if source.lists_letters {
                let mut symbols = Vec::new();
                reader.listed_letters(part, &mut symbols)?;
                return Ok(DraftWord {
                    symbols,
                    name: None,
                });
            }
            let may_be_fasta = source.is_from_file && !reader.lexicon.has('>');
            if may_be_fasta && let Some(header) = lines(part).find(|line| line.starts_with('>')) {
                return Err(Fault::new(
                    header,
                    "this looks like the header of a FASTA record, but the text before it is in \
                     no record",
                ));
            }
            if !source.is_from_file && may_list_words(part) {
                reader.source_notes.add(Doubt::List, || {
                    "the lines were joined into one word; give each word on its own, or leave out \
                     the line breaks"
                        .to_owned()
                });
            }
            reader.whole_word(part)
        })?;
        self.notes.merge(self.source_notes.take_for(source.name()));
        Ok(word)
    }

    /// Reads `part` as [`word`](Self::word) does, or as a word for each record if it is a file of
    /// FASTA.
    pub fn words(&mut self, source: &Source, part: &str) -> Result<Vec<DraftWord>> {
        if !source.is_from_file || self.lexicon.has('>') || !fasta::is_fasta(part) {
            return Ok(vec![self.word(source, part)?]);
        }
        let capitals: Vec<char> = ('A'..='Z')
            .filter(|&c| self.lexicon.has(c) && !self.lexicon.has(c.to_ascii_lowercase()))
            .collect();
        let mut words = Vec::new();
        for record in fasta::records(part) {
            let name = record.title.split_whitespace().next().map(str::to_owned);
            words.push(DraftWord {
                name,
                ..self.word(source, record.sequence)?
            });
        }
        if let Some(capital) = capitals
            .into_iter()
            .find(|c| self.lexicon.has(c.to_ascii_lowercase()))
        {
            let note = format!(
                "`{}` was read as another letter than `{capital}`; turn masked bases into capitals \
                 to count them, or declare the alphabet",
                capital.to_ascii_lowercase()
            );
            self.notes.add_for(source.name(), Doubt::Records, note);
        }
        Ok(words)
    }

    /// Reads `part` as [`word`](Self::word) does, and gives the name of each letter.
    pub fn letter_names(&mut self, source: &Source, part: &str) -> Result<Vec<String>> {
        let symbols = self.word(source, part)?.symbols.into_iter();
        Ok(symbols
            .map(|symbol| self.lexicon.name(symbol).to_owned())
            .collect())
    }

    /// Reads a word that the domain must not have.
    pub fn forbidden_word(&mut self, source: &Source) -> Result<DraftWord> {
        let has_names = self.lexicon.named || source.lists_letters;
        if !has_names
            && !may_list_words(source.text())
            && word::looks_like_several_words(source.text())
        {
            self.notes.add(Doubt::List, || {
                format!(
                    "`{}` was forbidden as one word; put commas between several words, or leave \
                     out the spaces",
                    brief(source.text())
                )
            });
        }
        let is_two_tokens = |token: &&str| {
            token.len() > 1 && token.contains([';', '|']) && self.lexicon.find(token).is_none()
        };
        if self.lexicon.takes_any_token()
            && !source.lists_letters
            && let Some(token) = source.text().split_whitespace().find(is_two_tokens)
        {
            self.notes.add(Doubt::List, || {
                format!(
                    "`{}` was read as one token; put commas between forbidden words, or declare the \
                     alphabet",
                    brief(token)
                )
            });
        }
        self.word(source, source.text())
    }

    fn whole_word(&mut self, mut text: &str) -> Result<DraftWord, Fault> {
        let mut symbols = Vec::new();
        word::scan(self, &mut text, None, &mut symbols)?;
        Ok(DraftWord {
            symbols,
            name: None,
        })
    }
}

/// Whether `text` has several lines that could each be a word. A product may be broken beside a `*`,
/// or after GAP's backslash.
fn may_list_words(text: &str) -> bool {
    let lines = text
        .split(is_line_break)
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let mut pairs = lines.clone().zip(lines.skip(1));
    pairs.any(|(line, next)| !line.ends_with(['*', '\\']) && !next.starts_with('*'))
}

/// A reader for the words that a saved file spells out in `alphabet`.
#[derive(Debug)]
pub struct WordReader {
    reader: Reader,
    binder: Binder,
}

impl WordReader {
    /// Prepares for many words.
    pub fn new(alphabet: &Alphabet, limits: &Limits) -> Result<WordReader> {
        Ok(WordReader {
            reader: Reader::over(alphabet, limits)?,
            binder: Reader::over(alphabet, limits)?.finish()?,
        })
    }

    /// Reads one word.
    pub fn read(&mut self, text: &str) -> Result<Word, Fault> {
        Ok(self.binder.word(self.reader.whole_word(text)?))
    }
}
