//! The report of `automaton equiv`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_automata::{Automaton, Difference, Semiring};
use subcount_core::{Alphabet, Domain, Number};

use super::values::shown;
use crate::report::answer::{Answer, Noted, Outcome};
use crate::report::phrases;
use crate::report::setting::DomainMembers;

/// Whether two automata have exactly the same values.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomatonEquiv {
    /// The first automaton's alphabet.
    pub alphabet: Alphabet,
    /// The domain, if the question was restricted to one.
    pub domain: Option<Domain>,
    /// A word on which they differ, unless they are equal.
    pub difference: Option<Difference>,
    /// What had to be assumed.
    pub notes: Vec<String>,
    semirings: [Semiring; 2],
}

impl AutomatonEquiv {
    pub(crate) fn new(
        automata: [&Automaton; 2],
        domain: Option<Domain>,
        difference: Option<Difference>,
    ) -> AutomatonEquiv {
        AutomatonEquiv {
            alphabet: automata[0].alphabet().clone(),
            domain,
            difference,
            notes: Vec::from_iter(note_on_alphabets(automata)),
            semirings: automata.map(Automaton::semiring),
        }
    }
}

/// The note on two automata whose values are compared or combined, if their letters differ.
pub(crate) fn note_on_alphabets(automata: [&Automaton; 2]) -> Option<String> {
    let [first, second] = automata.map(Automaton::alphabet);
    let have_same_letters =
        first.rank() == second.rank() && second.names().all(|name| first.letter(name).is_some());
    (!have_same_letters).then(|| {
        format!(
            "the alphabets {first} and {second} differ; an automaton has no run on a letter that it \
             lacks"
        )
    })
}

impl Outcome for AutomatonEquiv {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn outcome(&self) -> Answer {
        self.difference.is_none().into()
    }
}

impl fmt::Display for AutomatonEquiv {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scope = self.domain.as_ref().map(|domain| format!("on {domain}, "));
        let Some(Difference {
            alphabet,
            word,
            values,
            ..
        }) = &self.difference
        else {
            let scope = scope.as_deref().unwrap_or("on every word ");
            return write!(out, "equal {scope}over {}", self.alphabet);
        };
        let word = phrases::word(alphabet, word);
        let [first, second] = [0, 1].map(|side| shown(&values[side], self.semirings[side]));
        write!(
            out,
            "not equal {}over {alphabet}\n  on {word}, the first gives {first} and the second \
             {second}",
            scope.unwrap_or_default()
        )
    }
}

#[derive(Serialize)]
struct Members<'a> {
    #[serde(flatten)]
    finding: Finding<'a>,
    #[serde(flatten)]
    domain: Option<DomainMembers>,
}

#[derive(Serialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
enum Finding<'a> {
    Equivalent {
        alphabet: &'a Alphabet,
    },
    Inequivalent {
        alphabet: &'a Alphabet,
        word: String,
        values: &'a [Option<Number>],
    },
}

impl Serialize for AutomatonEquiv {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let finding = match &self.difference {
            None => Finding::Equivalent {
                alphabet: &self.alphabet,
            },
            Some(Difference {
                alphabet,
                word,
                values,
                ..
            }) => Finding::Inequivalent {
                alphabet,
                word: alphabet.spell(word),
                values,
            },
        };
        let domain = self.domain.as_ref().map(DomainMembers::of);
        let (members, notes) = (Members { finding, domain }, &self.notes);
        Noted { members, notes }.serialize(serializer)
    }
}
