//! The options that restrict automata to a domain.

use serde::Deserialize;
use subcount_automata::Automaton;
use subcount_core::error::invalid;
use subcount_core::group::{INVERSE_POWERS, inverse, inverse_name};
use subcount_core::{Domain, Result, brief};

use super::host::{Given, Host};
use super::reading::{Att, Reading, problem};
use super::words::{Spelling, WordList};

/// The words on which an automaton keeps its runs. By default that is all words.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Restriction {
    /// Whether to keep only the reduced words of the free group.
    pub group: bool,
    /// The subwords that no word of the domain has.
    pub forbid: WordList,
    /// A language that holds the domain: the text of a regular expression, or an automaton.
    pub within: Option<Given>,
}

impl Restriction {
    /// The domain over the letters of `automata`, unless no option is set. `att` is how they were
    /// read.
    pub(super) fn domain(
        self,
        automata: &[&Automaton],
        att: &Att,
        host: &mut dyn Host,
    ) -> Result<Option<Domain>> {
        let is_among = |some: &[&Automaton], name: &str| {
            some.iter()
                .any(|automaton| automaton.alphabet().letter(name).is_some())
        };
        let mut names = Vec::new();
        for (index, automaton) in automata.iter().enumerate() {
            let new = automaton
                .alphabet()
                .names()
                .filter(|name| !is_among(&automata[..index], name));
            names.extend(new.map(str::to_owned));
        }
        let is_in_group = self.group;
        let is_unpaired = |name: &&String| {
            inverse_name(name).is_err() || INVERSE_POWERS.iter().any(|power| name.ends_with(power))
        };
        if is_in_group && let Some(name) = names.iter().find(is_unpaired) {
            return Err(invalid(format!(
                "--group needs letters whose inverses have the other case, as a and A do, and the \
                 automaton has `{}`; --forbid takes the pairs that cancel",
                brief(name)
            )));
        }
        let reading = Reading {
            alphabet: Some(Spelling::Letters(names)),
            group: self.group,
            forbid: self.forbid,
            within: self.within,
            // The symbol table is that of the automaton in question.
            att: Att {
                symbols: None,
                ..att.clone()
            },
            ..Reading::default()
        };
        if !reading.sets_domain() {
            return Ok(None);
        }
        let domain = problem(&reading.input(host)?, Vec::new(), &[], host)?.domain;
        let alphabet = domain.alphabet();
        let mut added = alphabet
            .letters()
            .filter(|&letter| !is_among(automata, alphabet.name(letter)));
        if is_in_group && let Some(letter) = added.next() {
            let [lacking, own] =
                [letter, inverse(letter)].map(|letter| brief(alphabet.name(letter)));
            host.note(&[format!(
                "the automaton lacks `{lacking}`, the inverse of `{own}`, so it has no run on a word \
                 with that letter"
            )])?;
        }
        Ok(Some(domain))
    }
}
