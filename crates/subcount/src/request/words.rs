//! Words as the options of a request.

use serde::Deserialize;
use subcount_core::error::invalid;
use subcount_core::read::{is_line_break, source_of_letters};
use subcount_core::{Result, Source};

/// A word or an alphabet.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub enum Spelling {
    /// A text, which may use the notation of words.
    Text(String),
    /// The name of each letter, exactly.
    Letters(Vec<String>),
}

impl Spelling {
    /// The word, which an error calls `name`.
    pub(super) fn source(self, name: &str) -> Result<Source> {
        match self {
            Spelling::Text(text) => Ok(Source::new(name, text)),
            Spelling::Letters(letters) => source_of_letters(name, &letters),
        }
    }

    /// Whether `character` stands anywhere in it.
    pub(super) fn has(&self, character: char) -> bool {
        match self {
            Spelling::Text(text) => text.contains(character),
            Spelling::Letters(names) => names.iter().any(|name| name.contains(character)),
        }
    }

    fn is_blank(&self) -> bool {
        matches!(self, Spelling::Text(text) if text.trim().is_empty())
    }
}

pub(super) fn sources(words: Vec<Spelling>) -> Result<Vec<Source>> {
    let sources = words.into_iter().map(|word| word.source("the word"));
    sources.collect()
}

/// Several words.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum WordList {
    /// Texts that may each hold several, with the separator of their option between them.
    Joined(Vec<String>),
    /// One word in each entry.
    #[serde(untagged)]
    Each(Vec<Spelling>),
}

impl Default for WordList {
    fn default() -> WordList {
        WordList::Each(Vec::new())
    }
}

impl WordList {
    pub(super) fn is_empty(&self) -> bool {
        match self {
            WordList::Joined(texts) => texts.is_empty(),
            WordList::Each(words) => words.is_empty(),
        }
    }

    /// The forbidden subwords, which commas and line breaks separate.
    pub(super) fn forbidden(self) -> Result<Vec<Source>> {
        let words: Vec<Spelling> = match self {
            WordList::Each(words) => words,
            WordList::Joined(texts) => {
                let words = texts.iter().flat_map(|text| entries(text));
                words.map(|word| Spelling::Text(word.to_owned())).collect()
            }
        };
        if words.iter().any(Spelling::is_blank) {
            return Err(invalid(
                "--forbid has an empty entry; to forbid the empty word, and so every word, write ε",
            ));
        }
        let sources = words
            .into_iter()
            .map(|word| word.source("the forbidden word"));
        sources.collect()
    }
}

/// The entries of a list. A line of several may be blank, or end in a comma.
fn entries(list: &str) -> Vec<&str> {
    if !list.trim().contains(is_line_break) {
        return list.split(',').collect();
    }
    let lines = list.split(is_line_break).map(str::trim);
    let filled = lines.filter(|line| !line.is_empty());
    filled
        .flat_map(|line| line.strip_suffix(',').unwrap_or(line).split(','))
        .collect()
}
