//! The report of `automaton info`.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Serialize, Serializer};
use subcount_automata::{Ambiguity, Automaton, Fork, Semiring};
use subcount_core::{Alphabet, brief};

use crate::report::answer::Outcome;
use crate::report::phrases;

/// The size and the ambiguity of an automaton. For a cost-register automaton, they are those of its
/// weighted form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomatonInfo {
    /// Its semiring.
    pub semiring: Semiring,
    /// Its alphabet.
    pub alphabet: Alphabet,
    /// The number of its states.
    pub states: usize,
    /// The number of its transitions.
    pub transitions: usize,
    /// Whether it is deterministic.
    pub deterministic: bool,
    /// Its class, with the states and words that show it.
    pub ambiguity: Ambiguity,
    /// The number of its registers, if it is a cost-register automaton.
    pub registers: Option<usize>,
    /// If so, whether no transition uses a register twice.
    pub copyless: Option<bool>,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
    /// What its file calls the states that `ambiguity` mentions.
    state_names: BTreeMap<usize, String>,
}

impl AutomatonInfo {
    pub(crate) fn new(automaton: &Automaton, ambiguity: Ambiguity) -> AutomatonInfo {
        let mentioned: Vec<usize> = match &ambiguity {
            Ambiguity::Polynomial { chain, .. } => {
                chain.iter().flat_map(|fork| [fork.from, fork.to]).collect()
            }
            Ambiguity::Exponential { state, .. } => vec![*state],
            _ => Vec::new(),
        };
        AutomatonInfo {
            semiring: automaton.semiring(),
            alphabet: automaton.alphabet().clone(),
            states: automaton.states(),
            transitions: automaton.transitions().len(),
            deterministic: automaton.is_deterministic(),
            ambiguity,
            registers: automaton.registers(),
            copyless: automaton.is_copyless(),
            notes: Vec::new(),
            state_names: mentioned
                .into_iter()
                .map(|state| (state, brief(&automaton.state_name(state))))
                .collect(),
        }
    }

    fn name(&self, state: usize) -> String {
        self.state_names
            .get(&state)
            .cloned()
            .unwrap_or_else(|| state.to_string())
    }

    fn write_ambiguity(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |word| phrases::word(&self.alphabet, word);
        match &self.ambiguity {
            Ambiguity::Finite { word, .. } => write!(
                out,
                "finite\n    the word {} has more than one run",
                spell(word)
            ),
            Ambiguity::Polynomial { chain, .. } => {
                write!(out, "polynomial, of degree {}", chain.len())?;
                for fork in chain {
                    let (word, from, to) =
                        (spell(&fork.word), self.name(fork.from), self.name(fork.to));
                    write!(
                        out,
                        "\n    the word {word} leads from state {from} to itself, "
                    )?;
                    write!(out, "from {from} to {to}, and from {to} to itself")?;
                }
                Ok(())
            }
            Ambiguity::Exponential { state, word, .. } => {
                write!(
                    out,
                    "exponential\n    state {} has two cycles on the word {}",
                    self.name(*state),
                    spell(word)
                )
            }
            _ => out.write_str("unambiguous"),
        }
    }
}

impl Outcome for AutomatonInfo {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }
}

impl fmt::Display for AutomatonInfo {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (semiring, alphabet) = (self.semiring, &self.alphabet);
        match self.registers {
            None => write!(out, "a {semiring} automaton over {alphabet}\n  ")?,
            Some(registers) => {
                let registers = phrases::count(registers as u64, "register");
                let negation = if self.copyless == Some(true) {
                    ""
                } else {
                    "not "
                };
                writeln!(out, "a {semiring} cost-register automaton over {alphabet}")?;
                write!(
                    out,
                    "  {registers}, {negation}copyless\n  as a weighted automaton: "
                )?;
            }
        }
        let states = phrases::count(self.states as u64, "state");
        let transitions = phrases::count(self.transitions as u64, "transition");
        let negation = if self.deterministic { "" } else { "not " };
        write!(
            out,
            "{states}, {transitions}, {negation}deterministic\n  ambiguity: "
        )?;
        self.write_ambiguity(out)
    }
}

#[derive(Serialize)]
struct Members<'a> {
    semiring: &'static str,
    alphabet: &'a Alphabet,
    states: usize,
    transitions: usize,
    deterministic: bool,
    #[serde(flatten)]
    class: Class,
    #[serde(skip_serializing_if = "Option::is_none")]
    registers: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    copyless: Option<bool>,
    notes: &'a [String],
}

#[derive(Serialize)]
#[serde(tag = "ambiguity", rename_all = "lowercase")]
enum Class {
    Unambiguous,
    Finite {
        word: String,
    },
    Polynomial {
        degree: usize,
        chain: Vec<ForkMembers>,
    },
    Exponential {
        state: usize,
        word: String,
    },
}

#[derive(Serialize)]
struct ForkMembers {
    from: usize,
    to: usize,
    word: String,
}

impl Serialize for AutomatonInfo {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let alphabet = &self.alphabet;
        let fork = |fork: &Fork| ForkMembers {
            from: fork.from,
            to: fork.to,
            word: alphabet.spell(&fork.word),
        };
        let class = match &self.ambiguity {
            Ambiguity::Finite { word, .. } => Class::Finite {
                word: alphabet.spell(word),
            },
            Ambiguity::Polynomial { chain, .. } => Class::Polynomial {
                degree: chain.len(),
                chain: chain.iter().map(fork).collect(),
            },
            Ambiguity::Exponential { state, word, .. } => Class::Exponential {
                state: *state,
                word: alphabet.spell(word),
            },
            _ => Class::Unambiguous,
        };
        let AutomatonInfo {
            semiring,
            states,
            transitions,
            deterministic,
            ..
        } = *self;
        Members {
            semiring: semiring.name(),
            alphabet,
            states,
            transitions,
            deterministic,
            class,
            registers: self.registers,
            copyless: self.copyless,
            notes: &self.notes,
        }
        .serialize(serializer)
    }
}
