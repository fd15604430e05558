//! The notes on an expression that may be written in another notation.

use foldhash::HashSet;
use subcount_core::read::{Fault, offset_in};
use subcount_core::{Alphabet, brief};

use super::letters::OPERATORS;
use super::tokens::{Placed, Token};

/// An expression whose letters have been read.
pub(super) struct Doubts<'a> {
    /// The text of which each token's place is a slice.
    pub(super) text: &'a str,
    pub(super) tokens: &'a [Placed<'a>],
    pub(super) alphabet: &'a Alphabet,
    pub(super) is_declared: bool,
}

fn is_digit(name: &str) -> bool {
    name.len() == 1 && name.starts_with(|c: char| c.is_ascii_digit())
}

impl Doubts<'_> {
    /// The notes, or a fault if a power has no one reading.
    pub(super) fn notes(&self) -> Result<Vec<String>, Fault> {
        self.reject_long_exponent()?;
        let mut notes = vec![self.decimal(), self.prime_as_quote(), self.class_as_count()];
        if self.is_declared {
            notes.push(self.operator_as_letter());
        } else {
            notes.extend([
                self.digit_as_weight(),
                self.letter_as_alphabet(),
                self.notation_as_letter(),
                self.open_class(),
            ]);
        }
        Ok(notes.into_iter().flatten().collect())
    }

    /// Each letter outside the classes, with its place.
    fn letters(&self) -> impl Iterator<Item = (&str, &str)> {
        self.tokens.iter().filter_map(|(token, at)| match token {
            Token::Letter(name) => Some((name.as_str(), *at)),
            _ => None,
        })
    }

    /// Whether the character before the place `at` passes `test`.
    fn follows(&self, at: &str, test: fn(char) -> bool) -> bool {
        self.text[..offset_in(self.text, at)].ends_with(test)
    }

    /// Where digits are letters, `a^12` may be a¹ and the letter 2.
    fn reject_long_exponent(&self) -> Result<(), Fault> {
        let is_long = |(token, at): &&Placed<'_>| {
            let has_two_digits = matches!(at.as_bytes(), [b'^', b'0'..=b'9', b'0'..=b'9', ..]);
            matches!(token, Token::Powers { .. }) && has_two_digits
        };
        match self.tokens.iter().find(is_long) {
            Some((_, at)) if self.alphabet.names().any(is_digit) => Err(Fault::new(
                at,
                "digits are letters here, so put this power in braces, or a space after it",
            )),
            _ => Ok(()),
        }
    }

    fn decimal(&self) -> Option<String> {
        let is_point = |(token, at): &Placed<'_>| {
            let starts_decimals = matches!(at.as_bytes(), [b'.', b'0'..=b'9', ..]);
            matches!(token, Token::Dot)
                && starts_decimals
                && self.follows(at, |c| c.is_ascii_digit())
        };
        self.tokens.iter().any(is_point).then(|| {
            "a point between digits was read as a concatenation; write <0.5> for a weight, or a space \
             between letters"
                .to_owned()
        })
    }

    /// Papers write the weight of `<2>a` as 2a or 2·a. The reader of words notes a lone 1.
    fn digit_as_weight(&self) -> Option<String> {
        let has_other_letters = self
            .letters()
            .any(|(name, _)| name.starts_with(char::is_alphabetic));
        let digit = self.tokens.windows(2).find_map(|pair| match pair {
            [(Token::Letter(name), _), (next, at)] if is_digit(name) => {
                let is_product = matches!(next, Token::Dot) && !at.starts_with('.');
                let is_lone_one =
                    name == "1" && matches!(next, Token::Plus | Token::Close | Token::End);
                (is_product || (has_other_letters && !is_lone_one)).then_some(name)
            }
            _ => None,
        })?;
        Some(format!(
            "`{digit}` was read as a letter; write <{digit}> for a weight, or declare the alphabet"
        ))
    }

    /// Papers write A\* or Σ\* for all words.
    fn letter_as_alphabet(&self) -> Option<String> {
        let mut capitals = self
            .alphabet
            .names()
            .filter(|name| name.starts_with(char::is_uppercase));
        let capital = capitals
            .next()
            .filter(|_| capitals.next().is_none() && self.alphabet.rank() > 1)?;
        let is_repeated = |pair: &[Placed<'_>]| matches!(pair, [(Token::Letter(name), _), (Token::Powers { .. }, _)] if name == capital);
        self.tokens.windows(2).any(is_repeated).then(|| {
            format!(
                "`{}` was read as one letter; write [^] for any letter, or declare the alphabet",
                brief(capital)
            )
        })
    }

    /// A fraction such as ½, the brace of LaTeX's `\{a\}`, or the rest of a command such as `\exp`.
    fn notation_as_letter(&self) -> Option<String> {
        let is_suspect = |&(name, at): &(&str, &str)| {
            let before = &self.text[..offset_in(self.text, at)];
            let ends_command = (before.ends_with("\\e") || before.ends_with("\\z"))
                && at.chars().take(2).filter(char::is_ascii_alphabetic).count() == 2;
            let is_fraction = name.starts_with(|c: char| c.is_numeric() && !c.is_ascii());
            ends_command || is_fraction || name == "{"
        };
        let (name, _) = self.letters().find(is_suspect)?;
        Some(format!(
            "`{}` was read as a letter; if it is one, declare the alphabet",
            brief(name)
        ))
    }

    fn prime_as_quote(&self) -> Option<String> {
        let is_prime = |&(name, at): &(&str, &str)| {
            at.starts_with('\'')
                && !name.starts_with('\'')
                && self.follows(at, char::is_alphanumeric)
        };
        let (name, _) = self.letters().find(is_prime)?;
        Some(format!(
            "two primes were read as the quotes round a letter `{}`; put a space before a quote, or \
             declare an alphabet such as a,a'",
            brief(name)
        ))
    }

    fn open_class(&self) -> Option<String> {
        let is_negated =
            |(token, _): &Placed<'_>| matches!(token, Token::Class(class) if class.is_negated);
        self.tokens.iter().any(is_negated).then(|| {
            format!(
                "a class with ^ was read over {}, the letters that appear; declare the alphabet to \
                 settle it",
                self.alphabet
            )
        })
    }

    /// A declared letter such as `+` that is never escaped was probably meant by the operator.
    fn operator_as_letter(&self) -> Option<String> {
        let is_slip = |operator: &char| {
            let name = operator.to_string();
            let is_spelled = |(token, _): &Placed<'_>| match token {
                Token::Letter(own) => *own == name,
                Token::Class(class) => class.names.contains(&name),
                _ => false,
            };
            let is_operator = |(token, at): &Placed<'_>| {
                !matches!(token, Token::Letter(_)) && at.starts_with(*operator)
            };
            self.alphabet.letter(&name).is_some()
                && self.tokens.iter().any(is_operator)
                && !self.tokens.iter().any(is_spelled)
        };
        let operator = OPERATORS.chars().find(is_slip)?;
        Some(format!(
            "`{operator}` was read as an operator; the letter is written \\{operator}"
        ))
    }

    /// In a counting function, `[ab]` counts a word. One shows by a letter twice in one class, or by a
    /// plain sum of classes that has a difference or a letter twice.
    fn class_as_count(&self) -> Option<String> {
        let mut in_any_class: HashSet<&String> = HashSet::default();
        let (mut has_repeat, mut is_plain_sum, mut is_odd_sum) = (false, true, false);
        for (index, (token, _)) in self.tokens.iter().enumerate() {
            match token {
                Token::Class(class) => {
                    let distinct: HashSet<&String> = class.names.iter().collect();
                    has_repeat |= distinct.len() < class.names.len();
                    is_plain_sum &= !matches!(self.tokens[index + 1].0, Token::Class(_));
                    is_odd_sum |= !distinct.is_disjoint(&in_any_class);
                    in_any_class.extend(distinct);
                }
                Token::Minus => is_odd_sum = true,
                Token::Plus | Token::Weight(_) | Token::End => {}
                _ => is_plain_sum = false,
            }
        }
        (has_repeat || (is_plain_sum && is_odd_sum && !in_any_class.is_empty())).then(|| {
            "square brackets were read as a choice of one letter; write (a + b) for that, or give a \
             counting function to `encode`"
                .to_owned()
        })
    }
}
