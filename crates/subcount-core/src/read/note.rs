//! Notes, which say what a reader assumed and how the user can settle it.

use std::mem;

/// What a note is about. A source gets one note of each kind, for its first case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    Encoding,
    Rounded,
    FirstRow,
    Title,
    Columns,
    Comment,
    Records,
    Tokens,
    Padding,
    Space,
    Enclosed,
    Total,
    List,
    Digits,
    EmptyWord,
    Symbol,
    Invisible,
    LookAlike,
    Inverse,
    Declaration,
    Domain,
    LeftSide,
    Variable,
}

/// Notes in the order in which they arose, without repeats.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    all: Vec<Note>,
}

#[derive(Clone, Debug)]
struct Note {
    doubt: Doubt,
    /// The name of the source that it is about, unless it is about all of them.
    source: Option<String>,
    text: String,
}

impl Notes {
    /// Adds a note, unless there is one of this kind already. `text` is called only if it is added.
    pub(super) fn add(&mut self, doubt: Doubt, text: impl FnOnce() -> String) {
        if !self.has(doubt, None) {
            self.all.push(Note {
                doubt,
                source: None,
                text: text(),
            });
        }
    }

    /// Adds a note on the source called `name`, unless it has one of that kind.
    pub(super) fn add_for(&mut self, name: &str, doubt: Doubt, text: String) {
        let source = Some(name.to_owned());
        self.merge(Notes {
            all: vec![Note {
                doubt,
                source,
                text,
            }],
        });
    }

    fn has(&self, doubt: Doubt, source: Option<&str>) -> bool {
        let is_alike = |note: &Note| note.doubt == doubt && note.source.as_deref() == source;
        self.all.iter().any(is_alike)
    }

    /// Removes all the notes and returns them, each marked as being about the source called `name`.
    pub(super) fn take_for(&mut self, name: &str) -> Notes {
        for note in &mut self.all {
            note.source = Some(name.to_owned());
        }
        mem::take(self)
    }

    /// Adds those of `other` that are of a new kind or about another source.
    pub fn merge(&mut self, other: Notes) {
        for note in other.all {
            if !self.has(note.doubt, note.source.as_deref()) {
                self.all.push(note);
            }
        }
    }

    /// Each note as a sentence.
    pub fn sentences(&self) -> impl Iterator<Item = String> {
        self.all.iter().map(|note| match &note.source {
            Some(name) => format!("in {name}, {}", note.text),
            None => note.text.clone(),
        })
    }
}
