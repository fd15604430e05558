//! Notes on an inferred alphabet: records how the words use their letters, to find the letters that
//! are probably slips.

use super::lexicon::Lexicon;
use super::note::{Doubt, Notes};
use crate::text::brief;

/// The spellings of the empty word.
pub(super) const EPSILON: [&str; 3] = ["ε", "ϵ", "𝜀"];

/// What people and programs write for the empty word or a missing one, other than ε.
const EMPTY_WORD_ALIASES: &[&str] = &[
    "λ", "Λ", "∅", "ɛ", "1", "eps", "<eps>", "epsilon", "lambda", "empty", "NA", "NaN", "nan",
    "None", "null",
];
/// The labels of rows that sum a table up. `All` is that of pandas. The later ones are common words
/// too, so they are no suspects among tokens.
const SUMMARIES: [&str; 8] = [
    "Total", "TOTAL", "Subtotal", "total", "All", "Sum", "Mean", "Average",
];
const SUMMARIES_AMONG_TOKENS: usize = 3;
const LONGEST_NAME: usize = 8;

/// Whether `word` is one of the [`EMPTY_WORD_ALIASES`] or the [`SUMMARIES`]. It is suspect if no
/// ordinary word has its letters.
pub(super) fn is_suspect_word(word: &[u8]) -> bool {
    let mut names = EMPTY_WORD_ALIASES.iter().chain(&SUMMARIES);
    names.any(|name| name.as_bytes() == word)
}

#[derive(Debug, Default)]
pub(super) struct Usage {
    /// For each symbol, whether it occurs in a word that is not [suspect](is_suspect_word).
    is_used: Vec<bool>,
    /// The suspect words that were read while some letter of theirs was still unused.
    suspects: Vec<Vec<u32>>,
    /// Whether some word starts with a digit. If none does, `a1` may be meant as a_1 or a^1.
    has_leading_digit: bool,
    /// Whether a generator such as `x1` stood in a product with `*`, where it is surely a name.
    pub(super) has_numbered_factors: bool,
}

impl Usage {
    #[inline]
    pub(super) fn observe(&mut self, lexicon: &Lexicon, word: &[u32]) {
        let is_digit = |symbol: &u32| (u32::from(b'0')..=u32::from(b'9')).contains(symbol);
        self.has_leading_digit |= word.first().is_some_and(is_digit);
        if word.iter().all(|&symbol| self.is_used(symbol)) {
            return;
        }
        let spelled = || -> String { word.iter().map(|&symbol| lexicon.name(symbol)).collect() };
        let longest = if lexicon.named { 1 } else { LONGEST_NAME };
        if word.len() > longest || !is_suspect_word(spelled().as_bytes()) {
            word.iter().for_each(|&symbol| self.mark(symbol));
        } else if !self.suspects.iter().any(|known| known == word) {
            self.suspects.push(word.to_vec());
        }
    }

    fn is_used(&self, symbol: u32) -> bool {
        self.is_used.get(symbol as usize) == Some(&true)
    }

    fn mark(&mut self, symbol: u32) {
        let index = symbol as usize;
        self.is_used
            .resize(self.is_used.len().max(index + 1), false);
        self.is_used[index] = true;
    }

    /// Adds a note for each kind of letter that looks like a slip.
    pub(super) fn note_suspect_letters(&self, lexicon: &Lexicon, notes: &mut Notes) {
        let symbols = (0..self.is_used.len() as u32).filter(|&symbol| self.is_used(symbol));
        let used: Vec<&str> = symbols.map(|symbol| lexicon.name(symbol)).collect();
        let starting = |test: fn(char) -> bool| used.iter().find(|name| name.starts_with(test));
        let (alphabetic, digit) = (
            starting(char::is_alphabetic),
            starting(|c| c.is_ascii_digit()),
        );
        if lexicon.named {
            note_suspect_tokens(&used, lexicon.group, notes);
        } else {
            self.note_suspect_characters(&used, lexicon, notes);
        }
        for word in &self.suspects {
            let name: String = word.iter().map(|&symbol| lexicon.name(symbol)).collect();
            let is_plain_digit = name == "1" && (digit.is_some() || alphabetic.is_none());
            if is_plain_digit || word.iter().all(|&symbol| self.is_used(symbol)) {
                continue;
            }
            let (doubt, cure) = match SUMMARIES.iter().position(|label| *label == name) {
                None => (Doubt::EmptyWord, "write ε for the empty word"),
                Some(SUMMARIES_AMONG_TOKENS..) if lexicon.named => continue,
                Some(_) => (Doubt::Total, "remove it if it sums the table up"),
            };
            notes.add(doubt, || {
                format!(
                    "`{name}` was read as a word with letters that no other has; {cure}, or declare \
                     the alphabet"
                )
            });
        }
    }

    /// The notes that `--tokens` settles, on characters that may be parts of longer names.
    fn note_suspect_characters(&self, used: &[&str], lexicon: &Lexicon, notes: &mut Notes) {
        let starting = |test: fn(char) -> bool| used.iter().find(|name| name.starts_with(test));
        let (alphabetic, digit) = (
            starting(char::is_alphabetic),
            starting(|c| c.is_ascii_digit()),
        );
        if let (Some(letter), Some(digit), false) = (alphabetic, digit, self.has_leading_digit) {
            notes.add(Doubt::Digits, || {
                format!(
                    "digits only follow letters here, and `{digit}` was read as a letter of its \
                     own; write {letter}_{digit} for an index or {letter}^{digit} for a power, or \
                     declare the alphabet"
                )
            });
        }
        let is_numbered =
            |name: &&&str| name.ends_with(|c: char| c.is_ascii_digit()) && !name.contains('_');
        if lexicon.group
            && !self.has_numbered_factors
            && let Some(name) = used.iter().find(is_numbered)
        {
            notes.add(Doubt::Digits, || {
                format!(
                    "`{}` was read as one generator; write a^2 for a power, or add --tokens",
                    brief(name)
                )
            });
        }
        let has_twin = |name: &&&str| {
            let (base, digits) = name.split_at(name.ceil_char_boundary(1));
            is_numbered(name) && lexicon.find(&format!("{base}_{digits}")).is_some()
        };
        if let Some(name) = used.iter().find(has_twin) {
            notes.add(Doubt::LookAlike, || {
                format!(
                    "`{}` with and without `_` before its number was read as two generators; use \
                     one spelling, or declare the alphabet",
                    brief(name)
                )
            });
        }
        // Signs are the usual letters of spins and of walks, beside 0.
        let symbol = starting(|c| !c.is_alphanumeric() && !"+-−".contains(c));
        if let (Some(symbol), Some(_)) = (symbol, alphabetic.or(digit)) {
            notes.add(Doubt::Symbol, || {
                format!(
                    "`{}` was read as a letter; if it is one, declare the alphabet, or add \
                     --tokens if it is part of one",
                    brief(symbol)
                )
            });
        }
    }
}

/// The notes on tokens that would be refused as characters: an ε inside a word, and an operator
/// inside a generator.
fn note_suspect_tokens(used: &[&str], group: bool, notes: &mut Notes) {
    if let Some(epsilon) = used.iter().find(|name| EPSILON.contains(name)) {
        notes.add(Doubt::EmptyWord, || {
            format!(
                "`{epsilon}` beside other tokens was read as a letter, though alone it is the empty \
                 word; leave it out, or declare the alphabet"
            )
        });
    }
    if group && let Some(name) = used.iter().find(|name| name.contains(['+', '-', '−', '/'])) {
        notes.add(Doubt::Symbol, || {
            format!(
                "`{}` was read as one generator; put spaces round a sign, write ^-1 for a quotient, \
                 or declare the alphabet",
                brief(name)
            )
        });
    }
}
