//! A domain inside a saved file: `"monoid"`, `"group"`, or a deterministic automaton that starts in
//! its first state.

use super::fault::Fault;
use super::json::Json;
use crate::alphabet::Alphabet;
use crate::domain::{DEAD, Dfa, Domain, State, from_dfa};
use crate::limit::Limit;
use crate::limits::{Limits, require};

/// Reads what [`json::domain`](crate::json::domain) wrote. No value means the free monoid. A free
/// group has the letters of `alphabet` in its own order.
pub fn saved_domain(
    alphabet: &Alphabet,
    value: Option<Json<'_>>,
    limits: &Limits,
) -> Result<Domain, Fault> {
    let Some(value) = value else {
        return Ok(Domain::monoid(alphabet));
    };
    match value.string().as_deref() {
        Ok("monoid") => Ok(Domain::monoid(alphabet)),
        Ok("group") => free_group(alphabet, value, limits),
        Ok(_) => Err(value.fault("a domain is \"monoid\", \"group\" or an automaton")),
        Err(_) => language(alphabet, value, limits),
    }
}

fn free_group(alphabet: &Alphabet, value: Json<'_>, limits: &Limits) -> Result<Domain, Fault> {
    let group =
        Domain::group(alphabet, limits).map_err(|error| Fault::from_error(value.raw(), error))?;
    let paired = group.alphabet();
    let has_same_names = paired.rank() == alphabet.rank()
        && paired.names().all(|name| alphabet.letter(name).is_some());
    if !has_same_names {
        return Err(value.fault(format!(
            "the alphabet of a free group lists each generator and its inverse, as in {paired}"
        )));
    }
    Ok(group)
}

fn language(alphabet: &Alphabet, value: Json<'_>, limits: &Limits) -> Result<Domain, Fault> {
    let (language, rank) = (value.object()?, alphabet.rank());
    let rows = language.require("next")?.list()?;
    let size = rows.len().saturating_mul(rank);
    require(
        limits,
        Limit::Transitions,
        size,
        "the automaton of the domain",
    )
    .map_err(|error| Fault::from_error(value.raw(), error))?;
    let state = |number: u64, at: Json<'_>| {
        if number < rows.len() as u64 {
            Ok(number as State)
        } else {
            Err(at.fault(format!("the domain has no state {number}")))
        }
    };
    let (mut next, mut accepting) = (vec![DEAD; size], vec![false; rows.len()]);
    for (source, &row) in rows.iter().enumerate() {
        for (letter, target) in row.steps(alphabet)? {
            next[source * rank + letter.index()] = state(target, row)?;
        }
    }
    for item in language.require("accepting")?.list()? {
        accepting[state(item.count()?, item)? as usize] = true;
    }
    let description = match language.get("description")? {
        Some(description) => description.string()?,
        None => "the words that the given automaton accepts".into(),
    };
    Ok(from_dfa(
        alphabet,
        Dfa::trimmed(rank, next, accepting),
        &description,
    ))
}
