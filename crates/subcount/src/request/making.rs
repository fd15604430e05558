//! The requests that make an automaton: from a file, from an expression, or from other automata.

use std::sync::Arc;

use serde::Deserialize;
use subcount_automata::language::{may_lack_values, numbers};
use subcount_automata::{Automaton, ExpressionInput, Semiring};
use subcount_core::error::invalid;
use subcount_core::read::{Numbers, doubt_alphabet, locate};
use subcount_core::{Alphabet, Number, Result};

use super::choice::{self, choice};
use super::file_names::is_mistyped_automaton;
use super::host::{Ask, Given, Held, Host};
use super::reading::Att;
use super::restriction::Restriction;
use super::words::Spelling;
use crate::report::note_on_alphabets;

/// Notes if the values of `automaton` are going to be kept without its file's number system.
fn note_numeration(automaton: &Automaton, host: &mut dyn Host) -> Result<()> {
    let note = numbers::note_on_runs(automaton, host.limits())?;
    host.note(note.as_slice())
}

fn operand(att: &Att, given: Given, host: &mut dyn Host) -> Result<Arc<Automaton>> {
    let automaton = att.automaton(given, host)?;
    note_numeration(&automaton, host)?;
    Ok(automaton)
}

/// `automaton convert`. It reads an automaton, to be written or to be held for later requests.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Read {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
    /// The words on which it keeps its runs.
    #[serde(default)]
    pub domain: Restriction,
    /// Whether to drop any registers.
    #[serde(default)]
    pub weighted: bool,
}

impl Ask for Read {
    type Reply = Arc<Automaton>;

    fn ask(self, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        let mut automaton = self.att.automaton(self.automaton, host)?;
        if let Some(domain) = self.domain.domain(&[&automaton], &self.att, host)? {
            automaton = Arc::new(automaton.restricted_to(&domain, host.limits())?);
        }
        if self.weighted && automaton.registers().is_some() {
            automaton = Arc::new(automaton.weighted());
        }
        note_numeration(&automaton, host)?;
        Ok(automaton)
    }
}

/// `automaton build`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Build {
    /// The weighted expression, or a file that has it.
    pub expression: Given,
    /// By default, sum-product.
    #[serde(default, deserialize_with = "choice::optional")]
    pub semiring: Option<Semiring>,
    /// The letters. By default they are those that appear.
    pub alphabet: Option<Spelling>,
    /// Whether spaces separate the letters.
    #[serde(default)]
    pub tokens: bool,
}

/// Whether an expression is rather the name of a file. In `<1/2>a` and `a/2`, the slash is no folder.
fn may_name_file(text: &str) -> bool {
    let has_denominator = text
        .split('/')
        .skip(1)
        .any(|part| part.starts_with(char::is_numeric));
    is_mistyped_automaton(text) && !has_denominator && !text.contains('<')
}

impl Ask for Build {
    type Reply = Arc<Automaton>;

    fn ask(self, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        let source = match self.expression.value(host)? {
            Held::Text(text) if self.alphabet.is_none() && may_name_file(&text) => {
                return Err(invalid(format!(
                    "cannot read the expression: {}; an expression of this shape needs round brackets",
                    host.why_no_file(&text)
                )));
            }
            other => other.source("the expression", host)?,
        };
        let mut input = ExpressionInput::new(self.semiring.unwrap_or(Semiring::SumProduct));
        if self.tokens {
            input = input.with_tokens();
        }
        match self.alphabet {
            Some(Spelling::Text(letters)) => {
                let alphabet: Alphabet = letters.parse()?;
                host.note(doubt_alphabet(&letters, &alphabet).as_slice())?;
                input = input.with_alphabet(&alphabet);
            }
            Some(Spelling::Letters(names)) => input = input.with_alphabet(&Alphabet::new(names)?),
            None => {}
        }
        let import = input.read(&source, host.limits())?;
        host.note(&import.notes)?;
        Ok(Arc::new(import.automaton))
    }
}

choice! {
    /// An operation on two automata.
    Binary: "the operation" {
        Add = "add": "The sum of the values",
        Subtract = "subtract": "The difference of the values",
        Multiply = "multiply": "The product of the values",
        Min = "min": "The least of the values",
        Max = "max": "The greatest of the values",
        Concatenate = "concatenate": "The Cauchy product",
    }
}

/// `automaton add`, and the other commands on two automata.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Combine {
    /// The operation.
    #[serde(deserialize_with = "choice::required")]
    pub operation: Binary,
    /// The first automaton.
    pub automaton: Given,
    /// The second one.
    pub other: Given,
    /// How to read both.
    #[serde(default)]
    pub att: Att,
}

impl Ask for Combine {
    type Reply = Arc<Automaton>;

    fn ask(self, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        let left = operand(&self.att, self.automaton, host)?;
        let right = operand(&self.att, self.other, host)?;
        // Only a concatenation gives each automaton its own part of the word.
        if self.operation != Binary::Concatenate {
            host.note(note_on_alphabets([&left, &right]).as_slice())?;
        }
        let operation = match self.operation {
            Binary::Add => Automaton::plus,
            Binary::Subtract => Automaton::minus,
            Binary::Multiply => Automaton::times,
            Binary::Min => Automaton::minimum,
            Binary::Max => Automaton::maximum,
            Binary::Concatenate => Automaton::concatenated,
        };
        let result = operation(&left, &right, host.limits())?;
        let partial = [left, right]
            .into_iter()
            .find(|operand| may_lack_values(operand));
        if let Some(operand) = partial.filter(|_| !result.semiring().is_tropical()) {
            host.note(&[format!(
                "the result is sum-product, so it has the value 0 on any word on which the {} \
                 automaton has no run",
                operand.semiring()
            )])?;
        }
        Ok(Arc::new(result))
    }
}

choice! {
    /// An operation on one automaton.
    Unary: "the operation" {
        Minimize = "minimize": "A minimal automaton with the same values",
        Determinize = "determinize": "A deterministic automaton with the same values",
        Reverse = "reverse": "The values on the words read backwards",
        Star = "star": "The Kleene star",
    }
}

/// `automaton minimize`, `determinize`, `reverse` and `star`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Transform {
    /// The operation.
    #[serde(deserialize_with = "choice::required")]
    pub operation: Unary,
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
}

impl Ask for Transform {
    type Reply = Arc<Automaton>;

    fn ask(self, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        let automaton = operand(&self.att, self.automaton, host)?;
        let operation = match self.operation {
            Unary::Minimize => Automaton::minimized,
            Unary::Determinize => Automaton::determinized,
            Unary::Reverse => Automaton::reversed,
            Unary::Star => Automaton::star,
        };
        operation(&automaton, host.limits()).map(Arc::new)
    }
}

/// `automaton scale`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scale {
    /// The automaton.
    pub automaton: Given,
    /// How to read it.
    #[serde(default)]
    pub att: Att,
    /// The number, as text.
    pub factor: String,
    /// Whether to divide by it.
    #[serde(default)]
    pub divide: bool,
}

impl Ask for Scale {
    type Reply = Arc<Automaton>;

    fn ask(self, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        let limits = host.limits().clone();
        let mut numbers = Numbers::new(&limits);
        let read = numbers.read(&self.factor);
        let mut factor = read.map_err(|fault| locate("the factor", &self.factor, fault))?;
        host.note(numbers.note().map(str::to_owned).as_slice())?;
        if self.divide {
            factor = Number::ONE
                .checked_div(&factor)
                .ok_or_else(|| invalid("division by zero"))?;
        }
        operand(&self.att, self.automaton, host)?
            .scaled(&factor, &limits)
            .map(Arc::new)
    }
}
