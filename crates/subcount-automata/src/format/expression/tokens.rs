//! Cuts an expression into letters, weights and operators.

use subcount_core::read::{Numbers, Reader, first_letter, offset_in, unfenced};
use subcount_core::{Limits, Number, Result, Source, brief};

use super::letters::{Class, Speller};
use crate::format::infinity::take_zero;
use crate::model::semiring::Semiring;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Debug)]
pub(super) enum Token {
    Letter(String),
    Class(Class),
    /// `None` is the semiring's zero.
    Weight(Option<Number>),
    EmptyWord,
    Zero,
    Open,
    Close,
    Plus,
    Minus,
    Ampersand,
    Dot,
    /// The sum of the powers from `least` to `most`, or without end.
    Powers {
        least: usize,
        most: Option<usize>,
    },
    End,
}

/// A token, and the text from its place on.
pub(super) type Placed<'a> = (Token, &'a str);

const STAR: Token = Token::Powers {
    least: 0,
    most: None,
};
const ONCE_OR_MORE: Token = Token::Powers {
    least: 1,
    most: None,
};
const OPTIONAL: Token = Token::Powers {
    least: 0,
    most: Some(1),
};

/// The tokens that have fixed spellings. The first match is taken, so `\emptyset` is listed before
/// its prefix `\e`.
const SPELLINGS: &[(&[&str], Token)] = &[
    (&["(", "\\left("], Token::Open),
    (&[")", "\\right)"], Token::Close),
    (&["+"], Token::Plus),
    (&["-", "−", "–"], Token::Minus),
    (&["&"], Token::Ampersand),
    (&[".", "·", "⋅", "\\cdot"], Token::Dot),
    (&["*", "∗", "⋆", "^*", "^∗", "^⋆", "^{*}", "{*}"], STAR),
    (&["^\\ast", "^{\\ast}", "^\\star", "^{\\star}"], STAR),
    (&["^+", "^{+}", "{+}", "⁺"], ONCE_OR_MORE),
    (&["?", "{?}"], OPTIONAL),
    (&["\\z", "∅", "\\emptyset", "\\varnothing"], Token::Zero),
    (
        &["\\varepsilon", "\\epsilon", "\\eps", "\\e", "ε", "ϵ", "𝜀"],
        Token::EmptyWord,
    ),
];

struct Scanner<'a, 'r> {
    speller: Speller<'a, 'r>,
    numbers: Numbers<'a>,
    semiring: Semiring,
    rest: &'a str,
}

/// The tokens, of which the last is [`Token::End`], and the note on any weight that looks rounded.
/// `reader` is shown each letter.
pub(super) fn read<'a>(
    source: &'a Source,
    semiring: Semiring,
    reader: &mut Reader,
    limits: &'a Limits,
) -> Result<(Vec<Placed<'a>>, Vec<String>)> {
    let mut scanner = Scanner {
        speller: Speller::new(source, reader),
        numbers: Numbers::new(limits),
        semiring,
        rest: unfenced(source.text().trim_start_matches('\u{feff}')).trim(),
    };
    let mut tokens = Vec::new();
    while !scanner.rest.is_empty() {
        let at = scanner.rest;
        let names = scanner.speller.take(&mut scanner.rest)?;
        // A run may have no letter, as a zero-width space has none.
        if scanner.rest.len() == at.len() {
            tokens.push((scanner.take_operator()?, at));
        }
        tokens.extend(names.into_iter().map(|name| (Token::Letter(name), at)));
        scanner.speller.skip_spaces(&mut scanner.rest);
    }
    tokens.push((Token::End, scanner.rest));
    Ok((
        tokens,
        Vec::from_iter(scanner.numbers.note().map(str::to_owned)),
    ))
}

impl Scanner<'_, '_> {
    fn take_operator(&mut self) -> Result<Token> {
        let at = self.rest;
        for (spellings, token) in SPELLINGS {
            if let Some(after) = spellings.iter().find_map(|text| at.strip_prefix(text)) {
                self.rest = after;
                return Ok(token.clone());
            }
        }
        let first = at.chars().next().expect("some text is left");
        let cause = match first {
            '[' => return self.speller.take_class(&mut self.rest).map(Token::Class),
            '<' => return self.take_weight('>'),
            '⟨' => return self.take_weight('⟩'),
            '{' | '^' => return self.take_powers(),
            _ if SUPERSCRIPTS.contains(&first) => return self.take_powers(),
            'ⁿ' => "a power is a number, and the sum of all powers is E*".to_owned(),
            '⊗' | '⊙' => {
                "a concatenation is E F, and the product of the values is E & F".to_owned()
            }
            '|' | '∪' | '⊕' => "a sum is written with +, as in (a + b)*".to_owned(),
            '/' => "a weight stands in angle brackets, as in <1/2>a".to_owned(),
            '!' | '%' | ':' | '@' => {
                format!("Vcsn's operator `{first}` is not read; if it is a letter, write \\{first}")
            }
            '\\' if first_letter(at).is_none() => {
                let after = at[1..].trim_start_matches(char::is_alphabetic);
                let command = brief(&at[..offset_in(at, after)]);
                format!(
                    "`{command}` is no letter and no operator; the empty word is \\e, and zero is \\z"
                )
            }
            _ => format!("`{first}` has no place here"),
        };
        Err(self.speller.error(at, cause))
    }

    fn take_weight(&mut self, closer: char) -> Result<Token> {
        let at = self.rest;
        let Some((inside, after)) = at[at.ceil_char_boundary(1)..].split_once(closer) else {
            return Err(self
                .speller
                .error(at, format!("this weight is never closed by `{closer}`")));
        };
        self.rest = after;
        let mut text = inside.trim();
        let located = |fault| self.speller.located(fault);
        if take_zero(&mut text, self.semiring).map_err(located)? && text.is_empty() {
            return Ok(Token::Weight(None));
        }
        let weight = self.numbers.read(inside.trim()).map_err(located)?;
        if self.semiring == Semiring::Boolean && !weight.is_zero() && weight != Number::ONE {
            return Err(self.speller.error(inside, "a Boolean weight is 0 or 1"));
        }
        Ok(Token::Weight(Some(weight)))
    }

    /// Takes `{2}`, `{2,5}`, `{2,}`, `{,5}`, `^2`, `^{2}` or `²`.
    fn take_powers(&mut self) -> Result<Token> {
        let at = self.rest;
        let after_caret = at.strip_prefix('^').unwrap_or(at);
        let (counts, after) = if let Some(inside) = after_caret.strip_prefix('{') {
            let (counts, after) = inside.split_once('}').unwrap_or(("", inside));
            (counts.to_owned(), after)
        } else if at.starts_with('^') {
            let after = after_caret.trim_start_matches(|c: char| c.is_ascii_digit());
            (
                after_caret[..after_caret.len() - after.len()].to_owned(),
                after,
            )
        } else {
            let digit = |c: char| SUPERSCRIPTS.iter().position(|&known| known == c);
            let digits = at.chars().map_while(digit).map(|value| value.to_string());
            (digits.collect(), at.trim_start_matches(SUPERSCRIPTS))
        };
        self.rest = after;
        let (low, high) = counts.split_once(',').unwrap_or((&counts, &counts));
        let (low, high) = (low.trim(), high.trim());
        let are_digits = low
            .bytes()
            .chain(high.bytes())
            .all(|byte| byte.is_ascii_digit());
        if !are_digits || (low.is_empty() && high.is_empty()) {
            return Err(self.speller.error(
                at,
                "expected a whole power, as in a{2}, a{2,5}, a{2,} or a^2; braces have no other use \
                 here, and a set of letters is [ab]",
            ));
        }
        // A count that does not fit is past every limit, and is refused as such.
        let count =
            |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
        let (least, most) = (count(low).unwrap_or(0), count(high));
        if most.is_some_and(|most| most < least) {
            return Err(self
                .speller
                .error(at, "the least power comes first, as in a{2,5}"));
        }
        Ok(Token::Powers { least, most })
    }
}
