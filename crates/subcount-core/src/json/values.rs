//! How serde sees the core types.

use serde::{Serialize, Serializer};

use crate::alphabet::Alphabet;
use crate::domain::{Domain, State, description, dfa};
use crate::number::Number;

/// Serialises as a string such as `"-1/3"`, so that no reader rounds it.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // The name lets a serialiser that has exact numbers of its own tell this from a word.
        serializer.serialize_newtype_struct("Number", &format_args!("{self}"))
    }
}

/// Serialises as the list of its letters' names.
impl Serialize for Alphabet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.names())
    }
}

/// A domain as files hold it: `"monoid"`, `"group"`, or a deterministic automaton that starts in
/// its first state.
#[derive(Debug)]
pub struct SavedDomain<'a>(pub &'a Domain);

#[derive(Serialize)]
struct Language<'a> {
    description: &'a str,
    next: Vec<Steps<'a>>,
    accepting: Vec<State>,
}

/// The transitions from one state, as a map from letters to states.
struct Steps<'a> {
    domain: &'a Domain,
    state: State,
}

impl Serialize for SavedDomain<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let domain = self.0;
        let Some(description) = description(domain) else {
            return serializer.serialize_str(if domain.is_group() { "group" } else { "monoid" });
        };
        let states = 0..dfa(domain).states() as State;
        let next = states
            .clone()
            .map(|state| Steps { domain, state })
            .collect();
        let accepting = states.filter(|&state| dfa(domain).accepts(state)).collect();
        Language {
            description,
            next,
            accepting,
        }
        .serialize(serializer)
    }
}

impl Serialize for Steps<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (alphabet, steps) = (self.domain.alphabet(), dfa(self.domain).steps(self.state));
        serializer.collect_map(steps.map(|(letter, target)| (alphabet.name(letter), target)))
    }
}
