//! What the sources declare before they are read in full: their alphabet and their domain.

use super::listing::doubt_alphabet;
use super::note::{Doubt, Notes};
use super::{Fault, Json, Origin, Source, declaration, json_function, saved_domain};
use crate::alphabet::Alphabet;
use crate::domain::{Domain, is_alike};
use crate::error::{Result, invalid};
use crate::limits::Limits;
use crate::text::brief;

/// The alphabet that the caller gives, or else the one that the sources declare, with where it came
/// from.
pub fn declared_alphabet(
    given: Option<&Alphabet>,
    sources: &[&Source],
    notes: &mut Notes,
) -> Result<Option<(Alphabet, Origin)>> {
    if let Some(alphabet) = given {
        return Ok(Some((alphabet.clone(), Origin::Given)));
    }
    let mut found: Option<Alphabet> = None;
    for source in sources {
        let text = source.text();
        for (alphabet, at) in declarations(text).map_err(|fault| source.locate(fault))? {
            let first = found.get_or_insert_with(|| alphabet.clone());
            if first.rank() != alphabet.rank()
                || alphabet.names().any(|name| first.letter(name).is_none())
            {
                let cause = format!(
                    "this declares the alphabet {alphabet}, but {first} was declared before"
                );
                return Err(source.locate(Fault::new(at, cause)));
            }
            let is_json_list = is_json(text) && at.starts_with('[');
            if !is_json_list && let Some(note) = doubt_alphabet(at.trim_matches('"'), &alphabet) {
                notes.add_for(source.name(), Doubt::Declaration, note);
            }
        }
    }
    if found.is_none() {
        let cure = "a line `alphabet: abc` declares the letters";
        note_suspect_comments(sources, names_letters, Doubt::Declaration, cure, notes);
    }
    Ok(found.map(|alphabet| (alphabet, Origin::Declared)))
}

/// The first alphabet that `text` declares, whatever the caller or another source says.
pub(super) fn own_alphabet(text: &str) -> Option<Alphabet> {
    let (alphabet, _) = declarations(text).ok()?.into_iter().next()?;
    Some(alphabet)
}

fn declarations(text: &str) -> Result<Vec<(Alphabet, &str)>, Fault> {
    if is_json(text) {
        json_function::declarations(text)
    } else {
        declaration::in_text(text)
    }
}

/// Which options of the caller narrow the domain.
#[derive(Clone, Copy, Debug)]
pub struct DomainOptions {
    /// `--group`.
    pub group: bool,
    /// `--forbid`.
    pub forbid: bool,
    /// `--within`.
    pub within: bool,
}

impl DomainOptions {
    /// Whether any is given.
    pub fn has_any(self) -> bool {
        self.group || self.forbid || self.within
    }
}

/// The domain that the sources declare, as a generated or saved case does, unless `options` give
/// another. They must not declare two.
pub fn declared_domain(
    options: DomainOptions,
    sources: &[&Source],
    limits: &Limits,
    notes: &mut Notes,
) -> Result<Option<Domain>> {
    let mut found: Option<Domain> = None;
    for source in sources.iter().filter(|_| !options.has_any()) {
        let declared = domains(source, limits).map_err(|fault| source.locate(fault))?;
        for other in declared {
            let first = found.get_or_insert_with(|| other.clone());
            if !is_alike(first, &other) {
                return Err(invalid(format!(
                    "{} declares another domain than the function before it",
                    source.name()
                )));
            }
        }
    }
    if found.is_none() {
        let cure = "only --group, --forbid and --within narrow the words of the question";
        let is_unheeded = |comment: &str| names_other_domain(comment, options);
        note_suspect_comments(sources, is_unheeded, Doubt::Domain, cure, notes);
    }
    Ok(found)
}

fn domains(source: &Source, limits: &Limits) -> Result<Vec<Domain>, Fault> {
    let text = source.text();
    if is_json(text) {
        // This saves parsing a large file once more. A key may be spelled with escapes.
        if !text.contains("\"domain\"") && !text.contains("\\u00") {
            return Ok(Vec::new());
        }
        return Ok(Vec::from_iter(json_function::domain(text, limits)?));
    }
    let values = source
        .comments()
        .filter_map(|comment| Some(comment.strip_prefix("domain:")?.trim()));
    let mut saved = values
        .filter(|value| *value == "\"group\"" || value.starts_with("{\""))
        .peekable();
    if saved.peek().is_none() {
        return Ok(Vec::new());
    }
    let Some((alphabet, _)) = declaration::in_text(text)?.pop() else {
        return Ok(Vec::new());
    };
    let read = |value| saved_domain(&alphabet, Some(Json::parse(value)?), limits);
    saved.map(read).collect()
}

/// Notes the first comment of each source that `is_suspect`: one that looks like a declaration, but
/// has no effect. `cure` tells the user what to write instead.
fn note_suspect_comments(
    sources: &[&Source],
    is_suspect: impl Fn(&str) -> bool,
    doubt: Doubt,
    cure: &str,
    notes: &mut Notes,
) {
    for source in sources.iter().filter(|source| !is_json(source.text())) {
        if let Some(comment) = source.comments().find(|comment| is_suspect(comment)) {
            let note = format!("`# {}` is only a comment; {cure}", brief(comment));
            notes.add_for(source.name(), doubt, note);
        }
    }
}

/// What follows the first of `keywords` that `comment` starts with, in any case.
fn after_keyword<'a>(comment: &'a str, keywords: &[&str]) -> Option<&'a str> {
    keywords.iter().find_map(|keyword| {
        let (start, after) = comment.split_at_checked(keyword.len())?;
        let is_whole = !after.starts_with(char::is_alphanumeric);
        (is_whole && start.eq_ignore_ascii_case(keyword)).then_some(after.trim_start())
    })
}

fn names_letters(comment: &str) -> bool {
    const NAMES: &[&str] = &[
        "letters",
        "generators",
        "symbols",
        "Σ",
        "sigma",
        "\\Sigma",
        "over",
        "A",
    ];
    let lists = |after: &str| after.starts_with(['=', ':', '{']);
    after_keyword(comment, &["alphabet", "the alphabet"]).is_some()
        || after_keyword(comment, NAMES).is_some_and(lists)
}

/// Whether `comment` restricts the words in a way for which `options` have no counterpart.
fn names_other_domain(comment: &str, options: DomainOptions) -> bool {
    let restricts = |after: &str| after.starts_with(['=', ':']) && !after.contains("monoid");
    let names = |keywords: &[&str]| after_keyword(comment, keywords).is_some_and(restricts);
    // The text of `generate` in 1.0.0 named its domain in this way alone.
    let is_generated =
        after_keyword(comment, &["bounded on", "unbounded on"]).is_some_and(|after| {
            after.contains(", from the family ") && !after.starts_with("the free monoid")
        });
    (names(&["forbid", "forbidden"]) && !options.forbid)
        || (names(&["within"]) && !options.within)
        || (names(&["language"]) && !options.forbid && !options.within)
        || ((names(&["domain"]) || is_generated) && !options.has_any())
}

pub(super) fn is_json(text: &str) -> bool {
    let inside = json_function::body(text).strip_prefix('{');
    inside.is_some_and(|inside| {
        // Brackets and commands start an expression, and Python prints a dict with these.
        const OTHERS: &[&str] = &["\\", "[", "(", "'", "b'", "u'", "np."];
        !OTHERS
            .iter()
            .any(|start| inside.trim_start().starts_with(start))
    })
}
