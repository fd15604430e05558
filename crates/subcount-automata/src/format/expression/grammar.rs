//! Applies the operators of an expression, by Dijkstra's shunting yard.
//!
//! From the loosest to the tightest they are `+` and `-`, then `&`, then concatenation, and last
//! those after a factor: `*`, `?`, a power or a weight. A weight before a factor is a constant that
//! is concatenated with it, so `<2>a*` is `<2>(a*)`, as in Vcsn.

use subcount_core::limits::require;
use subcount_core::read::Fault;
use subcount_core::{Alphabet, Letter, Limit, Limits, Number};

use super::letters::Class;
use super::tokens::{Placed, Token};
use crate::construct::rational::Net;
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

/// What waits for the operand on its right. A later variant binds more tightly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Bracket,
    Sum,
    Product,
    Concatenation,
}

struct Parser<'a> {
    semiring: Semiring,
    alphabet: &'a Alphabet,
    limits: &'a Limits,
    net: Net<'a>,
    /// Each with its place.
    waiting: Vec<(Operator, &'a str)>,
    open_brackets: usize,
    /// Whether the last token ended a factor.
    has_factor: bool,
}

/// `tokens` ends in [`Token::End`], and `alphabet` has each of its letters.
pub(super) fn build(
    tokens: &[Placed<'_>],
    semiring: Semiring,
    alphabet: &Alphabet,
    limits: &Limits,
) -> Result<Automaton, Fault> {
    let mut parser = Parser {
        semiring,
        alphabet,
        limits,
        net: Net::new(semiring, alphabet, limits),
        waiting: Vec::new(),
        open_brackets: 0,
        has_factor: false,
    };
    for (token, at) in tokens {
        if parser.has_factor {
            parser.after_factor(token, at)?;
        } else {
            parser.start_factor(token, at)?;
        }
    }
    parser
        .net
        .pop_automaton()
        .map_err(|error| Fault::from_error(tokens[0].1, error))
}

impl<'a> Parser<'a> {
    fn start_factor(&mut self, token: &Token, at: &'a str) -> Result<(), Fault> {
        let located = |error| Fault::from_error(at, error);
        let pushed = match token {
            Token::Letter(name) => self.net.push_letters([self.letter(name)]),
            Token::Class(class) => self.net.push_letters(self.members(class)),
            Token::Weight(weight) => self.net.push_constant(weight.clone()),
            Token::EmptyWord => self.net.push_constant(Some(self.semiring.unit())),
            Token::Zero => self.net.push_constant(None),
            Token::Open => {
                self.waiting.push((Operator::Bracket, at));
                self.open_brackets += 1;
                return require(
                    self.limits,
                    Limit::Nesting,
                    self.open_brackets,
                    "these brackets",
                )
                .map_err(located);
            }
            Token::Minus if self.semiring == Semiring::SumProduct => {
                self.waiting.push((Operator::Concatenation, at));
                return self.net.push_constant(Some(-Number::ONE)).map_err(located);
            }
            Token::Minus => {
                let cause = format!("{} has no difference of expressions", self.semiring);
                return Err(Fault::new(at, cause));
            }
            _ => return Err(Fault::new(at, self.missing_factor())),
        };
        self.has_factor = true;
        pushed.map_err(located)
    }

    fn missing_factor(&self) -> &'static str {
        match self.waiting.last() {
            Some((Operator::Sum, _)) => {
                "expected an expression after `+`, which is always a sum here; once or more is E E*"
            }
            Some((Operator::Concatenation, dot)) if dot.starts_with('.') => {
                "expected an expression after `.`, which is a concatenation here; any letter is [^]"
            }
            _ => {
                r"expected a letter, a weight or a bracket; the empty word is \e, and any letter is [^]"
            }
        }
    }

    fn after_factor(&mut self, token: &Token, at: &'a str) -> Result<(), Fault> {
        let located = |error| Fault::from_error(at, error);
        match token {
            Token::Powers { least, most } => self.net.repeat(*least, *most).map_err(located),
            Token::Weight(weight) => self.net.scale(weight.clone()).map_err(located),
            Token::Plus => self.wait(Operator::Sum, at),
            Token::Ampersand => self.wait(Operator::Product, at),
            Token::Dot => self.wait(Operator::Concatenation, at),
            Token::Minus => {
                self.wait(Operator::Sum, at)?;
                self.start_factor(token, at)
            }
            Token::Close => {
                self.apply_down_to(Operator::Sum)?;
                self.waiting
                    .pop()
                    .ok_or_else(|| Fault::new(at, "this bracket closes nothing"))?;
                self.open_brackets -= 1;
                Ok(())
            }
            Token::End => {
                self.apply_down_to(Operator::Sum)?;
                match self.waiting.pop() {
                    Some((_, bracket)) => Err(Fault::new(bracket, "this bracket is never closed")),
                    None => Ok(()),
                }
            }
            _ => {
                self.wait(Operator::Concatenation, at)?;
                self.start_factor(token, at)
            }
        }
    }

    fn wait(&mut self, operator: Operator, at: &'a str) -> Result<(), Fault> {
        self.apply_down_to(operator)?;
        self.waiting.push((operator, at));
        self.has_factor = false;
        Ok(())
    }

    /// Applies the waiting operators that bind at least as tightly as `loosest`.
    fn apply_down_to(&mut self, loosest: Operator) -> Result<(), Fault> {
        while let Some((operator, at)) = self.waiting.pop_if(|(operator, _)| *operator >= loosest) {
            let applied = match operator {
                Operator::Sum => self.net.sum(),
                Operator::Product => self.net.multiply(),
                Operator::Concatenation => self.net.concatenate(),
                Operator::Bracket => unreachable!("a bracket is looser than each operator"),
            };
            applied.map_err(|error| Fault::from_error(at, error))?;
        }
        Ok(())
    }

    fn letter(&self, name: &str) -> Letter {
        self.alphabet
            .letter(name)
            .expect("the reader has seen each letter")
    }

    /// The letters of a class, each once.
    fn members(&self, class: &Class) -> Vec<Letter> {
        let mut listed: Vec<Letter> = class.names.iter().map(|name| self.letter(name)).collect();
        listed.sort_unstable();
        listed.dedup();
        if !class.is_negated && class.ranges.is_empty() {
            return listed;
        }
        let is_in_range = |c: char| {
            class
                .ranges
                .iter()
                .any(|&(low, high)| (low..=high).contains(&c))
        };
        let is_member = |letter: &Letter| {
            let is_listed = listed.binary_search(letter).is_ok()
                || self.alphabet.name(*letter).parse().is_ok_and(is_in_range);
            is_listed != class.is_negated
        };
        self.alphabet.letters().filter(is_member).collect()
    }
}
