//! Gathers an automaton from a file that names its states and letters.

use std::borrow::Cow;

use foldhash::HashMap;
use subcount_core::limits::require;
use subcount_core::read::{Fault, Numbers, offset_in};
use subcount_core::{Alphabet, Letter, Limit, Limits, Number, brief};

use super::letters::{self, is_number};
use crate::model::automaton::{Automaton, Labels, Transition};
use crate::model::empty::Empty;
use crate::model::semiring::Semiring;

/// The automaton that a reader found, with notes on what it assumed.
pub(super) struct Collected {
    pub(super) automaton: Automaton,
    /// What it assumed.
    pub(super) notes: Vec<String>,
}

/// Numbers names from 0 in the order of their first use. So a state called 4000000000 takes no more
/// memory than one called 1.
#[derive(Default)]
pub(super) struct Names {
    pub(super) in_order: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Names {
    pub(super) fn get(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub(super) fn number(&mut self, name: &str) -> usize {
        self.get(name).unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.in_order.len());
            self.in_order.push(name.to_owned());
            self.in_order.len() - 1
        })
    }
}

/// An automaton that is being read. Its states and letters have provisional numbers until
/// [`finish`](Self::finish) sorts them.
pub(super) struct Collector<'a> {
    pub(super) semiring: Semiring,
    pub(super) declared: Option<Alphabet>,
    pub(super) initial: Vec<(usize, Number)>,
    pub(super) finals: Vec<(usize, Number)>,
    pub(super) numbers: Numbers<'a>,
    /// Whether a bare ε was taken for the empty word.
    pub(super) has_dropped_epsilon: bool,
    /// The whole file. Each `at` below is a slice of it.
    pub(super) text: &'a str,
    limits: &'a Limits,
    states: Names,
    letters: Names,
    transitions: Vec<Transition>,
    /// The ε-transitions, each with its offset in the text.
    empty: Vec<(Empty, usize)>,
    notes: Vec<String>,
}

impl<'a> Collector<'a> {
    /// Unless an alphabet is [declared](Self::declare), it is the letters that appear, sorted.
    pub(super) fn new(semiring: Semiring, text: &'a str, limits: &'a Limits) -> Collector<'a> {
        Collector {
            semiring,
            declared: None,
            initial: vec![],
            finals: vec![],
            numbers: Numbers::new(limits),
            has_dropped_epsilon: false,
            text,
            limits,
            states: Names::default(),
            letters: Names::default(),
            transitions: vec![],
            empty: vec![],
            notes: vec![],
        }
    }

    /// Fixes the alphabet, unless there are no `names`.
    pub(super) fn declare<Name: AsRef<str>>(
        &mut self,
        names: impl IntoIterator<Item = Name>,
    ) -> subcount_core::Result<()> {
        let mut listed = Vec::new();
        for name in names {
            listed.push(self.escaped(name.as_ref()).into_owned());
        }
        if !listed.is_empty() {
            self.declared = Some(Alphabet::new(listed)?);
        }
        Ok(())
    }

    /// Adds a note, unless it is there already. The search is linear, since a reader has few notes.
    pub(super) fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.to_owned());
        }
    }

    /// The provisional number of the state called `name`, which is created if it is new.
    pub(super) fn state(&mut self, name: &str) -> usize {
        self.states.number(name)
    }

    pub(super) fn known_state(&self, name: &str) -> Option<usize> {
        self.states.get(name)
    }

    /// Whether a letter of this name is declared, or has appeared.
    pub(super) fn has_letter(&self, name: &str) -> bool {
        match &self.declared {
            Some(alphabet) => alphabet.letter(name).is_some(),
            None => self.letters.numbers.contains_key(name),
        }
    }

    /// [`letters::escaped_name`], with a note if that changes the name.
    fn escaped<'r>(&mut self, raw: &'r str) -> Cow<'r, str> {
        let name = letters::escaped_name(raw);
        if name != raw {
            self.note(letters::RENAMED);
        }
        name
    }

    /// The letter called `raw`, which joins the alphabet even if no transition is added for it.
    pub(super) fn letter(&mut self, raw: &str, at: &str) -> Result<Letter, Fault> {
        if raw.is_empty() {
            return Err(Fault::new(at, "a letter's name cannot be empty"));
        }
        let name = self.escaped(raw);
        let Some(alphabet) = &self.declared else {
            return Ok(Letter::new(self.letters.number(&name) as u32));
        };
        alphabet.letter(&name).ok_or_else(|| {
            let shown = brief(&name);
            Fault::new(
                at,
                format!("the letter `{shown}` is not in the alphabet {alphabet}"),
            )
        })
    }

    /// Adds a transition on a [`letter`](Self::letter), or on the empty word for `None`.
    pub(super) fn transition(
        &mut self,
        (source, target): (usize, usize),
        letter: Option<Letter>,
        weight: Number,
        at: &str,
    ) -> Result<(), Fault> {
        let count = self.transitions.len() + self.empty.len() + 1;
        require(self.limits, Limit::Transitions, count, "the automaton")
            .map_err(|error| Fault::from_error(at, error))?;
        match letter {
            Some(letter) => self.transitions.push(Transition {
                source,
                letter,
                target,
                weight,
            }),
            None => {
                let step = Empty {
                    source,
                    target,
                    weight,
                };
                self.empty.push((step, offset_in(self.text, at)));
            }
        }
        Ok(())
    }

    /// The final alphabet, and a table from each provisional letter's index to its letter in it.
    fn alphabet(&self) -> subcount_core::Result<(Alphabet, Vec<Letter>)> {
        if let Some(declared) = &self.declared {
            return Ok((declared.clone(), declared.letters().collect()));
        }
        let alphabet = letters::sorted_alphabet(self.letters.in_order.clone())?;
        let place = |name: &String| alphabet.letter(name).expect("each name was sorted into it");
        let letters = self.letters.in_order.iter().map(place).collect();
        Ok((alphabet, letters))
    }

    /// Builds the automaton, and removes its ε-transitions. The states are sorted by their names if
    /// these are all numbers, and otherwise keep the order of their first use.
    pub(super) fn finish(mut self) -> Result<Collected, Fault> {
        let located = |error| Fault::from_error(self.text, error);
        let (alphabet, letters) = self.alphabet().map_err(located)?;
        let mut names = self.states.in_order;
        if names.iter().all(|name| is_number(name)) {
            names.sort_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
        }
        let mut states = vec![0; names.len()];
        for (state, name) in names.iter().enumerate() {
            states[self.states.numbers[name]] = state;
        }

        let mut builder = Automaton::builder(self.semiring, &alphabet);
        for (state, weight) in self.initial {
            builder.initial_weight(states[state], weight);
        }
        for (state, weight) in self.finals {
            builder.final_weight(states[state], weight);
        }
        for step in self.transitions {
            let letter = letters[step.letter.index()];
            builder.transition(
                states[step.source],
                letter,
                states[step.target],
                step.weight,
            );
        }
        let mut offsets = Vec::new();
        for (step, offset) in self.empty {
            let ends = (states[step.source], states[step.target]);
            builder.empty_transition(ends.0, ends.1, step.weight);
            offsets.push((ends, offset));
        }
        let built = builder.states(names.len()).build_or_diverge(self.limits);
        let mut automaton = built.map_err(located)?.map_err(|divergence| {
            let at = &self.text[*divergence.place_among(&offsets)..];
            Fault::new(at, divergence.cause(|state| names[state].clone()))
        })?;
        automaton.labels = Labels::Names(names.into());

        if self.has_dropped_epsilon && letters::is_greek(&alphabet) {
            self.notes.push(
                "`ε` was read as the empty word; a context or a symbol table can make it a letter"
                    .to_owned(),
            );
        }
        self.notes.extend(self.numbers.note().map(str::to_owned));
        Ok(Collected {
            automaton,
            notes: self.notes,
        })
    }
}
