//! A domain inside a saved file: `"monoid"`, `"group"`, or a deterministic automaton that starts in
//! its first state.

use super::fault::Fault;
use super::json::Json;
use crate::alphabet::Alphabet;
use crate::domain::{DEAD, Dfa, Domain, State, from_dfa};
use crate::limit::Limit;
use crate::limits::{Limits, require};

/// Reads what [`json::domain`](crate::json::domain) wrote. No value means the free monoid.
pub fn saved_domain(
    alphabet: &Alphabet,
    value: Option<Json<'_>>,
    limits: &Limits,
) -> Result<Domain, Fault> {
    let Some(value) = value.filter(|value| value.raw() != "\"monoid\"") else {
        return Ok(Domain::monoid(alphabet));
    };
    if value.raw() == "\"group\"" {
        let group = Domain::group(alphabet, limits)
            .map_err(|error| Fault::from_error(value.raw(), error))?;
        if group.alphabet() != alphabet {
            return Err(value.fault("in a free group, each generator is followed by its inverse"));
        }
        return Ok(group);
    }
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
    Ok(from_dfa(
        alphabet,
        Dfa::trimmed(rank, next, accepting),
        &language.require("description")?.string()?,
    ))
}
