//! The wording that several reports share.

use subcount_core::word_family::{Mark, leading_word, marks};
use subcount_core::{Alphabet, Domain, Letter, Number, Witness, WordFamily, brief, json};

/// "1 state", "2 states".
pub(super) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Appends a summand to a `sum` such as `f2 - 1/2 f0`.
pub(super) fn push_summand(sum: &mut String, coefficient: &Number, name: &str) {
    sum.push_str(match (sum.is_empty(), coefficient.is_negative()) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    });
    if coefficient.abs() != Number::ONE {
        sum.push_str(&format!("{} ", coefficient.abs()));
    }
    sum.push_str(name);
}

pub(super) fn boundedness(bounded: bool) -> &'static str {
    if bounded { "bounded" } else { "unbounded" }
}

fn runs(word: &[Letter]) -> impl Iterator<Item = &[Letter]> {
    word.chunk_by(|left, right| left == right)
}

/// A word as it can be pasted back, with ε for the empty one and long runs as powers.
pub(super) fn word(alphabet: &Alphabet, word: &[Letter]) -> String {
    const LONG_RUN: usize = 10;
    if word.is_empty() {
        return "ε".to_owned();
    }
    if runs(word).all(|run| run.len() < LONG_RUN) {
        return alphabet.spell(word);
    }
    let has_long_names = alphabet.names().any(|name| name.chars().nth(1).is_some());
    let mut text = String::new();
    for run in runs(word) {
        if has_long_names && !text.is_empty() {
            text.push(' ');
        }
        if run.len() < LONG_RUN {
            text += &alphabet.spell(run);
        } else {
            text += &format!("{}^{{{}}}", alphabet.name(run[0]), run.len());
        }
    }
    text
}

/// The start of a word that may be a whole genome.
pub(super) fn word_start(alphabet: &Alphabet, whole: &[Letter]) -> String {
    const RUNS: usize = 100;
    let length = runs(whole).take(RUNS).map(<[_]>::len).sum();
    brief(&word(alphabet, &whole[..length]))
}

/// The words prefix·cycleⁿ·suffix.
pub(super) fn pumped(alphabet: &Alphabet, [prefix, cycle, suffix]: [&[Letter]; 3]) -> String {
    let around = |part: &[Letter]| {
        if part.is_empty() {
            String::new()
        } else {
            word(alphabet, part)
        }
    };
    format!(
        "{} ({})^n {}",
        around(prefix),
        word(alphabet, cycle),
        around(suffix)
    )
    .trim()
    .to_owned()
}

/// Nested loops, as in `(a^n b)^n`.
pub(super) fn family(alphabet: &Alphabet, family: &WordFamily) -> String {
    let (mut text, mut rest) = (String::new(), marks(family));
    let mut is_at_start = true;
    while !rest.is_empty() {
        let (piece, length) = match rest {
            [Mark::Open, Mark::Letter(letter), Mark::Close, ..] => {
                (format!("{}^n", alphabet.name(*letter)), 3)
            }
            [Mark::Open, ..] => ("(".to_owned(), 1),
            [Mark::Close, ..] => (")^n".to_owned(), 1),
            _ => {
                let letters = leading_word(rest);
                (word(alphabet, &letters), letters.len())
            }
        };
        if !is_at_start && rest[0] != Mark::Close {
            text.push(' ');
        }
        text += &piece;
        is_at_start = rest[length - 1] == Mark::Open;
        rest = &rest[length..];
    }
    text
}

/// What a witness shows about the function called `name`.
pub(super) fn growth(name: &str, alphabet: &Alphabet, witness: &Witness) -> String {
    let Witness {
        prefix,
        cycle,
        suffix,
        slope,
        ..
    } = witness;
    let verb = if slope.is_negative() {
        "falls"
    } else {
        "grows"
    };
    let mut text = format!(
        "{name} {verb} by {} with each repetition of {}",
        slope.abs(),
        word(alphabet, cycle)
    );
    if !prefix.is_empty() || !suffix.is_empty() {
        text += &format!(
            ", in the words {}",
            pumped(alphabet, [prefix, cycle, suffix])
        );
    }
    text
}

/// The lines that make a printed function read back on its domain.
pub(super) fn heading(domain: &Domain) -> String {
    let letters = declaration(domain.alphabet());
    if domain.is_monoid() {
        return letters;
    }
    format!("{letters}\n# domain: {}", json::domain(domain))
}

/// "over {a, b}", after the domain unless that is the free monoid.
pub(super) fn domain(domain: &Domain) -> String {
    if domain.is_monoid() {
        format!("over {}", domain.alphabet())
    } else {
        format!("on {domain}, over {}", domain.alphabet())
    }
}

/// Whether no letter could be taken for punctuation.
pub(super) fn has_plain_names(alphabet: &Alphabet) -> bool {
    let is_plain = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
    alphabet.names().all(is_plain)
}

/// A comment that declares the alphabet of the expression below it.
pub(super) fn declaration(alphabet: &Alphabet) -> String {
    let listed = alphabet.names().collect::<Vec<_>>().join(", ");
    let reads_back = has_plain_names(alphabet)
        && listed
            .parse::<Alphabet>()
            .is_ok_and(|read| read == *alphabet);
    format!(
        "# alphabet: {}",
        if reads_back {
            listed
        } else {
            json::alphabet(alphabet)
        }
    )
}
