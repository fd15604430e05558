//! Settles the letters and the states of a register automaton's text, with a note on a likely slip.

use std::borrow::Cow;

use foldhash::HashSet;
use subcount_core::read::{Fault, doubt_alphabet, first_letter};
use subcount_core::{Alphabet, Error, brief};

use super::draft::require_state_name;
use super::lines::Lines;
use super::scan::Label;
use crate::format::collect::Names;
use crate::format::letters::{is_epsilon, sorted_alphabet};
use crate::model::registers::ONLY_STATE;

/// What people write for a heading or for all letters. Each is a letter only if it is declared.
const NO_LETTERS: [&str; 12] = [
    "init",
    "initial",
    "initially",
    "final",
    "input",
    "else",
    "otherwise",
    "default",
    "any",
    "Σ",
    "eps",
    "epsilon",
];

impl Lines<'_> {
    pub(super) fn settle_alphabet(
        &self,
        text: &str,
        notes: &mut Vec<String>,
    ) -> Result<Alphabet, Fault> {
        if let Some(listed) = self.alphabet {
            let alphabet: Alphabet = listed.parse().map_err(|error| match error {
                Error::Syntax { cause, .. } => Fault::new(listed, cause),
                other => Fault::from_error(listed, other),
            })?;
            notes.extend(doubt_alphabet(listed, &alphabet));
            return Ok(alphabet);
        }
        let mut names = Names::default();
        for label in self.transitions.iter().flat_map(|line| &line.letters) {
            require_plain_letter(label)?;
            names.number(&letter_name(label, None));
        }
        let is_word = |name: &&String| {
            let chars: Vec<char> = name.chars().collect();
            let known = chars
                .iter()
                .filter(|c| names.get(&c.to_string()).is_some())
                .count();
            let is_run = chars
                .windows(2)
                .all(|pair| u32::from(pair[0]) + 1 == u32::from(pair[1]));
            chars.len() > 1 && (is_run || known == chars.len() || (known, chars.len()) == (1, 2))
        };
        if let Some(word) = names.in_order.iter().find(is_word) {
            notes.push(format!(
                "`{}` was read as one letter; put commas between letters, or add a line `alphabet:`",
                brief(word)
            ));
        }
        sorted_alphabet(names.in_order).map_err(|error| Fault::from_error(text, error))
    }

    /// The states: the one to start in, then those of the transitions, and then those of the outputs.
    pub(super) fn settle_states(&self, notes: &mut Vec<String>) -> Result<Names, Fault> {
        let mut states = Names::default();
        let on_transitions = self
            .transitions
            .iter()
            .flat_map(|line| line.ends.iter().flatten());
        for label in self.start.iter().chain(on_transitions) {
            require_state_name(&label.name, label.at)?;
            states.number(&label.name);
        }
        let with_output = self.outputs.iter().flat_map(|line| &line.states);
        for label in with_output {
            require_state_name(&label.name, label.at)?;
            states.number(&label.name);
        }
        if states.in_order.len() > 1 {
            self.require_named_states()?;
        }
        if self.outputs.is_empty() {
            notes.push("there is no line `output:`, so no word has a run".to_owned());
        } else if states.in_order.len() > 1 {
            notes.extend(self.doubt_states(&states.in_order));
        }
        if states.in_order.is_empty() {
            states.number(ONLY_STATE);
        }
        Ok(states)
    }

    /// The note on the first state whose name may be mistyped: it is only ever entered, only left, or
    /// only given an output.
    fn doubt_states(&self, states: &[String]) -> Option<String> {
        let ends = self
            .transitions
            .iter()
            .filter_map(|line| line.ends.as_ref());
        let left: HashSet<&str> = ends.clone().map(|[source, _]| &*source.name).collect();
        let targets = ends.map(|[_, target]| target).chain(&self.start);
        let entered: HashSet<&str> = targets.map(|label| &*label.name).collect();
        let with_output = self.outputs.iter().flat_map(|line| &line.states);
        let with_output: HashSet<&str> = with_output.map(|label| &*label.name).collect();
        states.iter().find_map(|name| {
            let uses = [&entered, &left, &with_output].map(|set| set.contains(name.as_str()));
            let finding = match uses {
                [true, false, false] => {
                    "has no transition and no output, so no run goes through it"
                }
                [false, true, false] | [false, false, true] => {
                    "is not the start, and no transition leads to it"
                }
                _ => return None,
            };
            Some(format!("the state `{}` {finding}", brief(name)))
        })
    }

    /// With several states, refuses the forms for one.
    fn require_named_states(&self) -> Result<(), Fault> {
        if let Some(line) = self.transitions.iter().find(|line| line.ends.is_none()) {
            let cause =
                "there are several states, so a transition names its own, as in `p -> q a: …`";
            return Err(Fault::new(line.letters[0].at, cause));
        }
        if let Some(line) = self.outputs.iter().find(|line| line.states.is_empty()) {
            let cause =
                "there are several states, so an output names its own, as in `output p, q: …`";
            return Err(Fault::new(line.formula, cause));
        }
        let sources = self
            .transitions
            .iter()
            .flat_map(|line| line.ends.iter().flatten());
        match sources
            .chain(self.outputs.iter().flat_map(|line| &line.states))
            .next()
        {
            Some(first) if self.start.is_none() => Err(Fault::new(
                first.at,
                format!(
                    "there are several states, so add a line such as `start: {}`",
                    brief(&first.name)
                ),
            )),
            _ => Ok(()),
        }
    }
}

/// The name of a letter. Without quotes, `a₁` and `a_{1}` are `a_1`, as in a word.
pub(super) fn letter_name<'a>(label: &'a Label<'_>, alphabet: Option<&Alphabet>) -> Cow<'a, str> {
    let is_exact =
        label.is_quoted || alphabet.is_some_and(|known| known.letter(&label.name).is_some());
    match first_letter(&label.name) {
        Some((name, spelling)) if !is_exact && spelling == label.name => Cow::Owned(name),
        _ => Cow::Borrowed(&label.name),
    }
}

/// Where no alphabet is declared, refuses what may be a pattern or the empty word.
fn require_plain_letter(label: &Label<'_>) -> Result<(), Fault> {
    let name = letter_name(label, None);
    let unsigned = name.strip_prefix(['-', '+']).unwrap_or(&name);
    let is_plain = match name.parse::<char>() {
        Ok(single) => !"*._?$".contains(single) && !is_epsilon(&name),
        Err(_) => unsigned.chars().all(|c| c.is_alphanumeric() || c == '_'),
    };
    if (is_plain && !NO_LETTERS.contains(&&*name)) || label.is_quoted {
        return Alphabet::new([&*name])
            .map(drop)
            .map_err(|error| Fault::from_error(label.at, error));
    }
    Err(Fault::new(
        label.at,
        format!(
            "a transition reads one of the letters that it lists, as in `a, b`; if `{}` is a letter, put \
         it in double quotes",
            brief(&label.name)
        ),
    ))
}
