//! The notes on an expression that may be written in another notation.

use foldhash::HashSet;
use subcount_core::read::Fault;
use subcount_core::{Alphabet, brief};

use super::letters::OPERATORS;
use super::tokens::{Placed, Token};

/// The notes, or a fault if a power has no one reading.
pub(super) fn of(
    tokens: &[Placed<'_>],
    alphabet: &Alphabet,
    is_declared: bool,
) -> Result<Vec<String>, Fault> {
    reject_long_exponent(tokens, alphabet)?;
    let on_alphabet = if is_declared {
        vec![operator_as_letter(tokens, alphabet)]
    } else {
        vec![
            digit_as_weight(alphabet),
            letter_as_alphabet(tokens, alphabet),
            open_class(tokens, alphabet),
        ]
    };
    Ok(on_alphabet
        .into_iter()
        .chain([class_as_count(tokens)])
        .flatten()
        .collect())
}

fn is_digit(name: &&str) -> bool {
    name.len() == 1 && name.starts_with(|c: char| c.is_ascii_digit())
}

/// Where digits are letters, `a^12` may be a¹ and the letter 2.
fn reject_long_exponent(tokens: &[Placed<'_>], alphabet: &Alphabet) -> Result<(), Fault> {
    let is_long = |(token, at): &&Placed<'_>| {
        let has_two_digits = matches!(at.as_bytes(), [b'^', b'0'..=b'9', b'0'..=b'9', ..]);
        matches!(token, Token::Powers { .. }) && has_two_digits
    };
    match tokens.iter().find(is_long) {
        Some((_, at)) if alphabet.names().any(|name| is_digit(&name)) => Err(Fault::new(
            at,
            "digits are letters here, so put this power in braces, or a space after it",
        )),
        _ => Ok(()),
    }
}

/// Papers write the weight of `<2>a` as 2a, and the empty word as 1.
fn digit_as_weight(alphabet: &Alphabet) -> Option<String> {
    let digit = alphabet.names().find(is_digit)?;
    let has_others = alphabet
        .names()
        .any(|name| name.starts_with(char::is_alphabetic));
    has_others.then(|| {
        format!(
            "`{digit}` was read as a letter; write <{digit}> for a weight, or declare the alphabet"
        )
    })
}

/// Papers write A\* or Σ\* for all words.
fn letter_as_alphabet(tokens: &[Placed<'_>], alphabet: &Alphabet) -> Option<String> {
    let mut capitals = alphabet
        .names()
        .filter(|name| name.starts_with(char::is_uppercase));
    let capital = capitals
        .next()
        .filter(|_| capitals.next().is_none() && alphabet.rank() > 1)?;
    let is_repeated = |pair: &[Placed<'_>]| matches!(pair, [(Token::Letter(name), _), (Token::Powers { .. }, _)] if name == capital);
    tokens.windows(2).any(is_repeated).then(|| {
        format!(
            "`{}` was read as one letter; write [^] for any letter, or declare the alphabet",
            brief(capital)
        )
    })
}

fn open_class(tokens: &[Placed<'_>], alphabet: &Alphabet) -> Option<String> {
    let is_negated =
        |(token, _): &Placed<'_>| matches!(token, Token::Class(class) if class.is_negated);
    tokens.iter().any(is_negated).then(|| {
        format!(
            "a class with ^ was read over {alphabet}, the letters that appear; declare the alphabet \
             to settle it"
        )
    })
}

/// A declared letter such as `+` that is never escaped was probably meant by the operator.
fn operator_as_letter(tokens: &[Placed<'_>], alphabet: &Alphabet) -> Option<String> {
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
        alphabet.letter(&name).is_some()
            && tokens.iter().any(is_operator)
            && !tokens.iter().any(is_spelled)
    };
    let operator = OPERATORS.chars().find(is_slip)?;
    Some(format!(
        "`{operator}` was read as an operator; the letter is written \\{operator}"
    ))
}

/// In a counting function, `[ab]` counts a word. Such a function has a letter twice in one pair of
/// brackets, or is nothing but a sum of them.
fn class_as_count(tokens: &[Placed<'_>]) -> Option<String> {
    let (mut classes, mut has_repeat, mut is_plain_sum) = (0, false, true);
    for (index, (token, _)) in tokens.iter().enumerate() {
        match token {
            Token::Class(class) => {
                let distinct: HashSet<&String> = class.names.iter().collect();
                has_repeat |= distinct.len() < class.names.len();
                is_plain_sum &= !matches!(tokens[index + 1].0, Token::Class(_));
                classes += 1;
            }
            Token::Plus | Token::Minus | Token::End => {}
            _ => is_plain_sum = false,
        }
    }
    (has_repeat || (is_plain_sum && classes > 1)).then(|| {
        "square brackets were read as a choice of one letter, so [ab] is a + b; `encode` makes the \
         automaton of a counting function"
            .to_owned()
    })
}
