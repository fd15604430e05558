//! Functions as JSON: `{"alphabet": [...], "terms": [[word, coefficient], ...]}`, or just `{word:
//! coefficient}`.

use super::draft::Draft;
use super::sigma::{NOT_ON_GROUPS, Run, Sigma};
use super::token::is_blank;
use super::{Reader, listing, number, saved_domain, unfenced, word};
use crate::alphabet::Alphabet;
use crate::domain::Domain;
use crate::limits::Limits;
use crate::number::Number;
use crate::read::{Fault, Json, Object};
use crate::text::brief;

/// The JSON in the text of a file.
pub(super) fn body(text: &str) -> &str {
    unfenced(text).trim_start_matches(is_blank)
}

/// The value of `"terms"`, or `None` if the object maps words to coefficients directly. In that
/// form no value is a list or an object, and `terms` may be one of the words.
fn listed_terms<'a>(object: &Object<'a>) -> Result<Option<Json<'a>>, Fault> {
    if !object
        .members
        .iter()
        .any(|(_, value)| value.raw().starts_with(['[', '{']))
    {
        return Ok(None);
    }
    object.get("terms")
}

/// The member `key` of an object that has a list of `"terms"`. Returns `None` for an object that
/// maps words to coefficients, where `key` would be a word.
fn beside_terms<'a>(object: &Object<'a>, key: &str) -> Result<Option<Json<'a>>, Fault> {
    if listed_terms(object)?.is_some() {
        object.get(key)
    } else {
        Ok(None)
    }
}

/// Whether the start of `text` has more lists than keys, so that its terms are likely to be pairs.
pub(super) fn seems_to_have_pairs(text: &str) -> bool {
    const SAMPLE: usize = 1 << 15;
    let start = &text.as_bytes()[..text.len().min(SAMPLE)];
    let count = |mark: u8| memchr::memchr_iter(mark, start).count();
    count(b'[') > count(b':')
}

pub(super) fn declarations(text: &str) -> Result<Vec<(Alphabet, &str)>, Fault> {
    let object = Json::parse(body(text))?.object()?;
    let Some(value) = beside_terms(&object, "alphabet")? else {
        return Ok(Vec::new());
    };
    let alphabet = if value.raw().starts_with('"') {
        value.parse_string(listing::alphabet)
    } else {
        value.alphabet()
    };
    Ok(vec![(alphabet?, value.raw())])
}

pub(super) fn domain(text: &str, limits: &Limits) -> Result<Option<Domain>, Fault> {
    let object = Json::parse(body(text))?.object()?;
    let Some(value) = beside_terms(&object, "domain")? else {
        return Ok(None);
    };
    let (alphabet, _) = declarations(text)?
        .pop()
        .ok_or_else(|| value.fault("a domain needs an \"alphabet\" beside it"))?;
    Ok(Some(saved_domain(&alphabet, Some(value), limits)?).filter(|domain| !domain.is_monoid()))
}

pub(super) fn read(reader: &mut Reader, text: &str) -> Result<Draft, Fault> {
    let object = Json::parse(text)?.object()?;
    let listed = listed_terms(&object)?;
    let foreign = object
        .get("format")
        .ok()
        .flatten()
        .filter(|format| format.raw().starts_with("\"subcount-"));
    if let (Some(format), None) = (foreign, listed) {
        return Err(format.fault(format!(
            "this is a {} file, not a counting function",
            format.raw().trim_matches('"')
        )));
    }
    let sums = beside_terms(&object, "sigma")?.filter(|sums| sums.raw().starts_with('['));
    let terms = match listed {
        None => object.members,
        Some(terms) => {
            reject_unread_members(&object)?;
            if terms.raw().starts_with('{') {
                terms.object()?.members
            } else {
                let pairs = terms
                    .list()?
                    .into_iter()
                    .map(|term| term.tuple("[word, coefficient]").map(Into::into));
                pairs.collect::<Result<_, _>>()?
            }
        }
    };
    let (mut draft, mut symbols) = (reader.draft(), Vec::new());
    for (spelled, coefficient) in terms {
        read_word(reader, spelled, &mut symbols)?;
        let value = read_coefficient(reader, coefficient)?;
        draft.push(&symbols, &value, spelled.raw())?;
    }
    for sum in sums.map_or(Ok(Vec::new()), Json::list)? {
        draft.sums.push(read_sum(reader, sum)?);
    }
    Ok(draft)
}

fn read_word(reader: &mut Reader, spelled: Json<'_>, symbols: &mut Vec<u32>) -> Result<(), Fault> {
    let had_long_exponent = reader.long_exponent.is_some();
    spelled.parse_string(|mut text| {
        let term = text;
        word::note_padding(reader, term);
        word::scan_term_word(reader, &mut text, None, symbols, term)
    })?;
    if !had_long_exponent {
        reader.long_exponent = reader
            .long_exponent
            .take()
            .map(|fault| fault.moved_to(spelled.raw()));
    }
    Ok(())
}

fn read_coefficient(reader: &mut Reader, coefficient: Json<'_>) -> Result<Number, Fault> {
    let value = coefficient.parse_number(|text| number::parse(text, &reader.limits))?;
    reader.note_rounding(coefficient.raw().trim_matches('"'));
    reader.charge_term(&value, coefficient.raw())?;
    Ok(value)
}

/// Reads a member of `"sigma"`, as `normalize` writes it.
fn read_sum(reader: &mut Reader, sum: Json<'_>) -> Result<Sigma, Fault> {
    if reader.lexicon.group {
        return Err(sum.fault(NOT_ON_GROUPS));
    }
    let members = sum.object()?;
    let mut run = |outer: &str, bound: &str| {
        let outer = members.require(outer)?;
        let symbol = reader.lexicon.symbol(&outer.string()?);
        Ok(Some(Run {
            bound: members.require(bound)?.count()?,
            outer: Some(symbol.map_err(|error| Fault::from_error(outer.raw(), error))?),
        }))
    };
    let (left, right) = (run("left", "k")?, run("right", "m")?);
    let mut core = Vec::new();
    read_word(reader, members.require("core")?, &mut core)?;
    Ok(Sigma {
        left,
        core,
        right,
        coefficient: read_coefficient(reader, members.require("coefficient")?)?,
        spelled: brief(sum.raw()),
    })
}

/// Refuses the members that would change the function if they were ignored. Other unknown members
/// are allowed, so that a report can be read as a function.
fn reject_unread_members(object: &Object<'_>) -> Result<(), Fault> {
    if let Some(version) = object
        .get("version")?
        .filter(|version| version.count().is_ok_and(|number| number > 1))
    {
        return Err(version.fault(
            "this function was saved in a later format than this release reads: upgrade subcount",
        ));
    }
    for (key, _) in &object.members {
        let name = key.string()?;
        if name != "alphabet" && (name.to_lowercase().starts_with("alpha") || name == "letters") {
            return Err(key.fault("the letters are declared under the key \"alphabet\""));
        }
    }
    Ok(())
}
