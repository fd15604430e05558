//! What the sources declare before they are read in full: their alphabet and their domain.

use super::token::is_blank;
use super::{Fault, Origin, Source, declaration, json_function, locate};
use crate::alphabet::Alphabet;
use crate::domain::Domain;
use crate::error::{Result, invalid};
use crate::json;
use crate::limits::Limits;

/// The alphabet that the caller gives, or else the one that the sources declare, with where it came
/// from.
pub fn declared_alphabet(
    given: Option<&Alphabet>,
    sources: &[&Source],
) -> Result<Option<(Alphabet, Origin)>> {
    if let Some(alphabet) = given {
        return Ok(Some((alphabet.clone(), Origin::Given)));
    }
    let mut found: Option<Alphabet> = None;
    for source in sources {
        let text = source.text();
        let declared = if is_json(text) {
            json_function::declarations(text)
        } else {
            declaration::in_text(text)
        };
        for (alphabet, at) in declared.map_err(|fault| locate(source.name(), text, fault))? {
            let first = found.get_or_insert_with(|| alphabet.clone());
            if first.rank() != alphabet.rank()
                || alphabet.names().any(|name| first.letter(name).is_none())
            {
                let cause = format!(
                    "this declares the alphabet {alphabet}, but {first} was declared before"
                );
                return Err(locate(source.name(), text, Fault::new(at, cause)));
            }
        }
    }
    Ok(found.map(|alphabet| (alphabet, Origin::Declared)))
}

/// The domain that the sources declare, as a generated or saved case does. They must not declare
/// two.
pub fn declared_domain(sources: &[&Source], limits: &Limits) -> Result<Option<Domain>> {
    let mut found: Option<Domain> = None;
    for source in sources
        .iter()
        .filter(|source| is_json(source.text()) && source.text().contains("\"domain\""))
    {
        let declared = json_function::domain(source.text(), limits)
            .map_err(|fault| locate(source.name(), source.text(), fault))?;
        if let (Some(first), Some(other)) = (&found, &declared)
            && json::domain(first) != json::domain(other)
        {
            return Err(invalid(format!(
                "{} declares another domain than the function before it",
                source.name()
            )));
        }
        found = found.or(declared);
    }
    Ok(found)
}

pub(super) fn is_json(text: &str) -> bool {
    let inside = text.trim_start_matches(is_blank).strip_prefix('{');
    inside.is_some_and(|inside| !inside.trim_start().starts_with(['\\', '[', '(']))
}
