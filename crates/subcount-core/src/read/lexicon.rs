//! The letters seen so far, and the symbol that stands for each.
//!
//! An ASCII character is its own symbol, so that a table's text can be stored as it stands. Other
//! letters are numbered from 128.

use foldhash::HashMap;

use super::declaration::Origin;
use super::letter::{attaches, needs_declaring};
use super::options::Options;
use crate::alphabet::Alphabet;
use crate::error::{Result, invalid};
use crate::group::inverse_name;
use crate::text::{BRACKET_IN_NAME, brief};

const ASCII: usize = 128;

/// In a word these are far more often a slip or a pattern than a letter, so they count only when
/// declared.
const NEVER_INFERRED: &str = "?,;:.*|/\\=#$\"'_^[](){}…⋯\u{fffd}";

#[derive(Debug)]
pub(super) struct Lexicon {
    declared: Option<Alphabet>,
    pub(super) group: bool,
    /// Whether spaces separate the letters of a word. They do with `--tokens`, and if some declared
    /// letter has a name such as `up`.
    pub(super) named: bool,
    /// Whether letters of one character may be run together even so, as in `aab` over `a,b,<unk>`.
    /// They may if they spell no longer name.
    pub(super) allows_runs: bool,
    longest_name: Option<usize>,
    /// The name of each symbol that is in use.
    names: Vec<Option<String>>,
    /// The symbol of each letter that is not one ASCII character.
    other_symbols: HashMap<String, u32>,
    inverses: HashMap<u32, u32>,
    /// Whether the encoding of the current source was guessed.
    is_encoding_guessed: bool,
    /// Whether a letter outside ASCII has been read under that guess.
    has_guessed_letter: bool,
}

impl Lexicon {
    /// In a free group, `declared` has each generator before its inverse.
    pub(super) fn new(
        declared: Option<Alphabet>,
        origin: Origin,
        options: &Options,
    ) -> Result<Lexicon> {
        let mut lexicon = Lexicon {
            declared: None,
            group: options.group,
            named: options.tokens
                || declared
                    .iter()
                    .flat_map(Alphabet::names)
                    .any(needs_declaring),
            allows_runs: false,
            longest_name: declared
                .iter()
                .flat_map(Alphabet::names)
                .map(|name| name.len() + name.matches(']').count() * BRACKET_IN_NAME.len())
                .max(),
            names: vec![None; ASCII],
            other_symbols: HashMap::default(),
            inverses: HashMap::default(),
            is_encoding_guessed: false,
            has_guessed_letter: false,
        };
        let names = declared.iter().flat_map(Alphabet::names);
        let symbols: Vec<u32> = names.map(|name| lexicon.insert(name)).collect();
        if options.group {
            for &[generator, inverse] in symbols.as_chunks().0 {
                lexicon
                    .inverses
                    .extend([(generator, inverse), (inverse, generator)]);
            }
        }
        let is_run =
            |name: &str| name.chars().nth(1).is_some() && name.chars().all(|c| lexicon.has(c));
        // What subcount writes declares its alphabet, and runs such letters together.
        let has_given_tokens = options.tokens && origin == Origin::Given;
        let spells_no_name = |alphabet: &Alphabet| !alphabet.names().any(is_run);
        Ok(Lexicon {
            allows_runs: !has_given_tokens && declared.as_ref().is_some_and(spells_no_name),
            declared,
            ..lexicon
        })
    }

    pub(super) fn declared(&self) -> Option<&Alphabet> {
        self.declared.as_ref()
    }

    /// Whether any text between spaces becomes a letter. In a free group it does not, since words
    /// there need products and powers.
    pub(super) fn takes_any_token(&self) -> bool {
        self.named && self.declared.is_none() && !self.group
    }

    /// The length in bytes of the longest spelling of a declared name, if there is one.
    pub(super) fn longest_name(&self) -> Option<usize> {
        self.longest_name
    }

    pub(super) fn begin_source(&mut self, guessed_encoding: bool) {
        (self.is_encoding_guessed, self.has_guessed_letter) = (guessed_encoding, false);
    }

    pub(super) fn has_guessed_a_letter(&self) -> bool {
        self.has_guessed_letter
    }

    /// Whether the encoding was guessed, and no declared alphabet would catch a wrong guess.
    pub(super) fn may_misread_letters(&self) -> bool {
        self.is_encoding_guessed && self.declared.is_none()
    }

    /// Whether this character is a letter already.
    #[inline]
    pub(super) fn has(&self, c: char) -> bool {
        if c.is_ascii() {
            self.names[c as usize].is_some()
        } else {
            self.find(c.encode_utf8(&mut [0; 4])).is_some()
        }
    }

    pub(super) fn has_digits(&self) -> bool {
        ('0'..='9').any(|digit| self.has(digit))
    }

    pub(super) fn find(&self, name: &str) -> Option<u32> {
        match name.as_bytes() {
            &[byte] => self.names[usize::from(byte)]
                .is_some()
                .then_some(byte.into()),
            _ => self.other_symbols.get(name).copied(),
        }
    }

    /// The symbol of the letter `name`. A new letter is added, or is an error if the alphabet is
    /// declared.
    pub(super) fn symbol(&mut self, name: &str) -> Result<u32> {
        self.has_guessed_letter |= self.is_encoding_guessed && !name.is_ascii();
        if let Some(symbol) = self.find(name) {
            return Ok(symbol);
        }
        if let Some(control) = name.chars().find(|c| c.is_control()) {
            return Err(invalid(format!(
                "the control character U+{:04X} is not a letter; is this a text file?",
                control as u32
            )));
        }
        match &self.declared {
            Some(alphabet) => {
                let hint = match (self.has_guessed_letter, self.named) {
                    (true, _) => "; the file is not Unicode, so name its code page with --encoding",
                    (_, true) => "; its letters are separated by spaces in a word",
                    _ => "",
                };
                Err(invalid(format!(
                    "the letter `{}` is not in the alphabet {alphabet}{hint}",
                    brief(name)
                )))
            }
            None => self.add_letter(name),
        }
    }

    /// As [`symbol`](Self::symbol), for a letter that stands in a word, where punctuation or a lone
    /// accent is suspect.
    pub(super) fn symbol_in_word(&mut self, name: &str) -> Result<u32> {
        let is_suspect = |c: char| NEVER_INFERRED.contains(c) || attaches(c);
        if self.declared.is_none() && self.find(name).is_none() && name.starts_with(is_suspect) {
            let hint = if name == "?" {
                " (a spreadsheet writes it for an ε that its encoding lacks)"
            } else {
                ""
            };
            return Err(invalid(format!(
                "`{}` is a letter only if the alphabet declares it{hint}",
                brief(name)
            )));
        }
        self.symbol(name)
    }

    fn add_letter(&mut self, name: &str) -> Result<u32> {
        let other = self.group.then(|| inverse_name(name)).transpose()?;
        let symbol = self.insert(name);
        if let Some(other) = other {
            let other = self.insert(&other);
            self.inverses.extend([(symbol, other), (other, symbol)]);
        }
        Ok(symbol)
    }

    fn insert(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| {
            if let &[byte] = name.as_bytes() {
                self.names[usize::from(byte)] = Some(name.to_owned());
                return byte.into();
            }
            self.other_symbols
                .insert(name.to_owned(), self.names.len() as u32);
            self.names.push(Some(name.to_owned()));
            self.names.len() as u32 - 1
        })
    }

    /// The inverse of a symbol, in a free group.
    pub(super) fn inverse(&self, symbol: u32) -> Option<u32> {
        self.inverses.get(&symbol).copied()
    }

    /// The name of a symbol that is in use.
    pub(super) fn name(&self, symbol: u32) -> &str {
        self.names[symbol as usize].as_deref().unwrap_or("")
    }

    /// The name of each symbol, or `None` for one that is not in use.
    pub(super) fn names(&self) -> &[Option<String>] {
        &self.names
    }
}
