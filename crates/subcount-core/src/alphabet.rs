//! Letters, words and alphabets.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use foldhash::HashMap;

use crate::error::{Result, invalid};
use crate::text::brief;

/// A letter, by its position in an [`Alphabet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(u32);

impl Letter {
    /// The letter at `index`, counted from 0. So the paper's a₁ is `Letter::new(0)`.
    #[inline]
    pub const fn new(index: u32) -> Letter {
        Letter(index)
    }

    /// The position in the alphabet, counted from 0.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A sequence of letters. [`Alphabet::spell`] turns it into text.
pub type Word = Vec<Letter>;

/// Orders words by length, and those of one length as a dictionary does.
pub fn shortlex<T: Ord>(left: &[T], right: &[T]) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.cmp(right))
}

/// The word after `word` in shortlex order.
pub fn next_word(mut word: Word, rank: usize) -> Word {
    let raised = word.iter().rposition(|letter| letter.index() + 1 < rank);
    word[raised.map_or(0, |position| position + 1)..].fill(Letter::new(0));
    match raised {
        Some(position) => word[position] = Letter::new(word[position].index() as u32 + 1),
        None => word.push(Letter::new(0)),
    }
    word
}

/// Refuses a name that could not be told from its neighbours in a word.
pub(crate) fn require_name(name: &str) -> Result<()> {
    if name.is_empty() || name.contains(|c: char| c.is_whitespace() || c.is_control()) {
        return Err(invalid(format!(
            "`{}` cannot name a letter: a name is not empty, and has no spaces or control \
             characters",
            brief(name)
        )));
    }
    Ok(())
}

/// An ordered, non-empty set of named letters. Cloning it is cheap.
///
/// ```
/// use subcount::Alphabet;
///
/// let alphabet: Alphabet = "up,down".parse()?;
/// let word = alphabet.word("up^2 down")?;
/// assert_eq!(alphabet.spell(&word), "up up down");
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone)]
pub struct Alphabet(Arc<Names>);

struct Names {
    in_order: Vec<String>,
    letters: HashMap<String, Letter>,
    spaced: bool,
}

impl Alphabet {
    /// The alphabet of `names`, in that order.
    ///
    /// # Errors
    /// If there is no name, or one is repeated, empty, or could not be told from its neighbours in
    /// a word.
    pub fn new<S: Into<String>>(names: impl IntoIterator<Item = S>) -> Result<Alphabet> {
        let in_order: Vec<String> = names.into_iter().map(Into::into).collect();
        let mut letters = HashMap::default();
        for (name, index) in in_order.iter().zip(0..) {
            require_name(name)?;
            if letters.insert(name.clone(), Letter(index)).is_some() {
                return Err(invalid(format!(
                    "the alphabet has the letter `{}` twice",
                    brief(name)
                )));
            }
        }
        if in_order.is_empty() {
            return Err(invalid("an alphabet needs at least one letter"));
        }
        let spaced = in_order.iter().any(|name| name.chars().nth(1).is_some());
        Ok(Alphabet(Arc::new(Names {
            in_order,
            letters,
            spaced,
        })))
    }

    /// The number of letters.
    #[inline]
    pub fn rank(&self) -> usize {
        self.0.in_order.len()
    }

    /// The letters, in order.
    pub fn letters(
        &self,
    ) -> impl DoubleEndedIterator<Item = Letter> + ExactSizeIterator + Clone + use<> {
        (0..self.rank() as u32).map(Letter)
    }

    /// The names of the letters, in order.
    pub fn names(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.0.in_order.iter().map(String::as_str)
    }

    /// The letter with this name.
    pub fn letter(&self, name: &str) -> Option<Letter> {
        self.0.letters.get(name).copied()
    }

    /// The name of a letter. One from a larger alphabet shows as `�`.
    pub fn name(&self, letter: Letter) -> &str {
        self.0
            .in_order
            .get(letter.index())
            .map_or("\u{fffd}", String::as_str)
    }

    /// A word as text. Its letters are separated by spaces if some name in the alphabet is longer
    /// than one character.
    pub fn spell(&self, word: &[Letter]) -> String {
        let mut text = String::with_capacity(word.len());
        for &letter in word {
            if self.0.spaced && !text.is_empty() {
                text.push(' ');
            }
            text.push_str(self.name(letter));
        }
        text
    }

    pub(crate) fn is_spaced(&self) -> bool {
        self.0.spaced
    }

    pub(crate) fn require_word(&self, word: &[Letter]) -> Result<()> {
        match word.iter().find(|letter| letter.index() >= self.rank()) {
            Some(letter) => Err(invalid(format!(
                "the alphabet {self} has no letter at index {}",
                letter.index()
            ))),
            None => Ok(()),
        }
    }
}

impl PartialEq for Alphabet {
    fn eq(&self, other: &Alphabet) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.in_order == other.0.in_order
    }
}

impl Eq for Alphabet {}

/// Shows as `{a, b}`, and leaves out the middle of a large alphabet.
impl fmt::Display for Alphabet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 30;
        let names: Vec<String> = self.names().take(SHOWN).map(brief).collect();
        if self.rank() <= SHOWN {
            return write!(out, "{{{}}}", names.join(", "));
        }
        let last = brief(&self.0.in_order[self.rank() - 1]);
        write!(
            out,
            "{{{}, …, {last}}} ({} letters)",
            names[..8].join(", "),
            self.rank()
        )
    }
}

impl fmt::Debug for Alphabet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.names()).finish()
    }
}
