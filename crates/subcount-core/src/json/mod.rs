//! JSON output, for the saved formats and the reports.

mod line;
mod values;

pub use line::line;
pub use values::SavedDomain;

use crate::alphabet::{Alphabet, Letter};
use crate::domain::Domain;
use crate::function::Term;
use crate::number::Number;
use crate::verdict::Witness;

/// `text` as a JSON string.
pub fn quote(text: &str) -> String {
    line(text)
}

/// JSON values as a list on one line.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    enclose("[", items, ", ", "]")
}

/// Keys and JSON values as an object on one line.
pub fn object<'a>(members: impl IntoIterator<Item = (&'a str, String)>) -> String {
    enclose(
        "{",
        members
            .into_iter()
            .map(|(key, value)| format!("{}: {value}", quote(key))),
        ", ",
        "}",
    )
}

/// Keys and JSON values as a file, with one member on each line.
pub fn document<'a>(members: impl IntoIterator<Item = (&'a str, String)>) -> String {
    enclose(
        "{\n  ",
        members
            .into_iter()
            .map(|(key, value)| format!("{}: {value}", quote(key))),
        ",\n  ",
        "\n}\n",
    )
}

/// The names of the letters as a list.
pub fn alphabet(alphabet: &Alphabet) -> String {
    list(alphabet.names().map(quote))
}

/// A word as a string.
pub fn word(alphabet: &Alphabet, word: &[Letter]) -> String {
    quote(&alphabet.spell(word))
}

/// An exact number as a string.
pub fn number(number: &Number) -> String {
    format!("\"{number}\"")
}

/// A list of `[word, coefficient]`.
pub fn terms(alphabet: &Alphabet, terms: impl IntoIterator<Item = Term>) -> String {
    list(
        terms
            .into_iter()
            .map(|(letters, value)| format!("[{}, {}]", word(alphabet, &letters), number(&value))),
    )
}

/// A witness as an object.
pub fn witness(alphabet: &Alphabet, witness: &Witness) -> String {
    let words = [
        ("prefix", &witness.prefix),
        ("cycle", &witness.cycle),
        ("suffix", &witness.suffix),
    ];
    object(
        words
            .into_iter()
            .map(|(key, letters)| (key, word(alphabet, letters)))
            .chain([("slope", number(&witness.slope))]),
    )
}

/// A [`SavedDomain`] on one line.
pub fn domain(domain: &Domain) -> String {
    line(&SavedDomain(domain))
}

fn enclose(
    open: &str,
    items: impl IntoIterator<Item = String>,
    separator: &str,
    close: &str,
) -> String {
    let mut text = String::from(open);
    for (index, item) in items.into_iter().enumerate() {
        text.extend([if index > 0 { separator } else { "" }, &item]);
    }
    text + close
}
