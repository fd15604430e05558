//! The options that say how to read the input of a request.

use std::sync::Arc;

use serde::Deserialize;
use subcount_automata::{Automaton, AutomatonInput, Dialect, Side};
use subcount_core::error::invalid;
use subcount_core::{Alphabet, Result, Source, Word};

use super::choice::{self, choice};
use super::file_names::is_mistyped_automaton;
use super::formula::{Operand, read_problem};
use super::host::{Given, Held, Host};
use super::words::{Spelling, WordList, sources};
use crate::input::Input;
use crate::problem::Problem;

/// How to read counting functions: their alphabet, their domain, and the layout of a table.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Reading {
    /// The letters. By default they are the declared ones, or else those that appear.
    pub alphabet: Option<Spelling>,
    /// Whether to work in the free group.
    pub group: bool,
    /// Whether spaces separate the letters.
    pub tokens: bool,
    /// The subwords that no word of the domain has.
    pub forbid: WordList,
    /// A language that holds the domain: the text of a regular expression, or an automaton.
    pub within: Option<Given>,
    /// How to read that automaton.
    pub att: Att,
    /// Whether the first row of a table is a header. By default that is guessed.
    pub header: Option<bool>,
    /// The columns of the words and of the coefficients.
    pub columns: Option<(String, String)>,
}

impl Reading {
    /// Whether an option narrows the words down from the free monoid.
    pub fn sets_domain(&self) -> bool {
        self.group || !self.forbid.is_empty() || self.within.is_some()
    }

    pub(super) fn input(self, host: &mut dyn Host) -> Result<Input> {
        let mut input = Input::new().with_limits(host.limits());
        for subword in self.forbid.forbidden()? {
            input = input.forbidding_source(subword);
        }
        match self.alphabet {
            Some(Spelling::Text(letters)) => input = input.with_letters(&letters)?,
            Some(Spelling::Letters(names)) => input = input.with_alphabet(&Alphabet::new(names)?),
            None => {}
        }
        if self.group {
            input = input.in_group();
        }
        if self.tokens {
            input = input.with_tokens();
        }
        if let Some(has_header) = self.header {
            input = input.with_header(has_header);
        }
        if let Some((word, coefficient)) = &self.columns {
            input = input.with_columns(word, coefficient);
        }
        let Some(within) = self.within else {
            return Ok(input);
        };
        match within.value(host)? {
            Held::Text(text) if is_mistyped_automaton(&text) => Err(invalid(format!(
                "cannot read the automaton: {}; a regular expression of this shape needs round \
                 brackets",
                host.why_no_file(&text)
            ))),
            Held::Text(regex) => Ok(input.within_regex(&regex)),
            other => Ok(input.within_automaton(&*self.att.read(other, host)?)),
        }
    }

    /// Reads `functions` as one problem without words.
    pub(super) fn problem(self, functions: Vec<Given>, host: &mut dyn Host) -> Result<Problem> {
        problem(&self.input(host)?, functions, &[], host)
    }
}

/// Reads `functions` and `words` as one problem, and shows its notes.
pub(super) fn problem(
    input: &Input,
    functions: Vec<Given>,
    words: &[Source],
    host: &mut dyn Host,
) -> Result<Problem> {
    let mut operands = Vec::new();
    for function in functions {
        operands.push(operand(function, input, host)?);
    }
    let problem = read_problem(input, operands, words)?;
    host.note(&problem.notes)?;
    Ok(problem)
}

pub(super) fn operand(function: Given, input: &Input, host: &mut dyn Host) -> Result<Operand> {
    Ok(match function.value(host)? {
        Held::Text(text) => Operand::Text(Source::new("the expression", text).into()),
        Held::File(path) => Operand::Text(host.open_function(&path, input)?),
        Held::Entries(entries) => Operand::Entries(entries),
        Held::Function(formula) => Operand::Formula(formula),
        _ => return Err(invalid("expected a counting function")),
    })
}

/// The sources of `words`, and after them that of the long word or the FASTA records in `text`.
pub(super) fn words_and_text(
    words: Vec<Spelling>,
    text: Option<Given>,
    host: &mut dyn Host,
) -> Result<Vec<Source>> {
    let mut words = sources(words)?;
    if let Some(text) = text {
        words.push(text.source("the text", host)?);
    }
    Ok(words)
}

/// Reads `words` in the letters of `automaton`.
pub(super) fn words_of(
    automaton: &Automaton,
    words: &[Source],
    host: &mut dyn Host,
) -> Result<Vec<Word>> {
    let input = Input::new()
        .with_alphabet(automaton.alphabet())
        .with_limits(host.limits());
    Ok(problem(&input, Vec::new(), words, host)?.words)
}

choice! {
    /// What the labels of an automaton stand for, if they are digits.
    Labels: "the kind of labels" {
        Names = "names": "Each is the name of a letter",
        Numbers = "numbers": "Each is the number of a letter, and 0 is the empty word",
    }
}

/// The choices that a file of OpenFst or HFST leaves open.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Att {
    /// The file of the symbol table. By default it is the one beside the automaton, if any.
    pub symbols: Option<Given>,
    /// Whose rules the text follows.
    #[serde(deserialize_with = "choice::optional")]
    pub dialect: Option<Dialect>,
    /// Whether an arc of four columns has a label and a weight.
    pub acceptor: bool,
    /// The side of a transducer to keep.
    #[serde(deserialize_with = "choice::optional")]
    pub project: Option<Side>,
    /// What labels that are digits stand for.
    #[serde(deserialize_with = "choice::optional")]
    pub labels: Option<Labels>,
}

impl Att {
    /// Reads an automaton with these choices, and shows its notes.
    pub(super) fn automaton(&self, given: Given, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        self.read(given.value(host)?, host)
    }

    fn read(&self, value: Held, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        const TABLE: &str = "the symbol table";
        let symbols = self.symbols.clone();
        let import = match value {
            Held::Automaton(automaton) => return Ok(automaton),
            Held::File(path) => {
                let symbols = symbols.map(|table| table.path(TABLE, host)).transpose()?;
                host.open_automaton(&path, symbols.as_deref(), &self.input())?
            }
            Held::Text(text) => {
                let symbols = symbols.map(|table| table.source(TABLE, host)).transpose()?;
                let source = Source::new("the automaton", text);
                self.input()
                    .read(&source, symbols.as_ref(), host.limits())?
            }
            _ => return Err(invalid("expected an automaton")),
        };
        host.note(&import.notes)?;
        Ok(Arc::new(import.automaton))
    }

    pub(super) fn input(&self) -> AutomatonInput {
        let mut input = AutomatonInput::new();
        if let Some(dialect) = self.dialect {
            input = input.with_dialect(dialect);
        }
        if self.acceptor {
            input = input.with_one_label();
        }
        if let Some(side) = self.project {
            input = input.with_projection(side);
        }
        if let Some(labels) = self.labels {
            input = input.with_named_labels(labels == Labels::Names);
        }
        input
    }
}
