//! Cuts a chain such as `2abAB - 1/2 [a,b]` into its words and their coefficients.
//!
//! No generator of a free group starts with a digit or a sign, so those can only be a coefficient.

use subcount_core::error::invalid;
use subcount_core::read::{Fault, Numbers, is_line_break, locate};
use subcount_core::{Limits, Number, Result, Source, brief};

use super::words::{Spelling, WordList};

const MINUS: [char; 3] = ['-', '−', '–'];
const MINUS_ALONE: &str = "in the chain, a minus needs a word after it, as in ab - a - b";

/// A formal sum of words that have not been read yet.
pub(super) struct Chain {
    pub(super) words: Vec<Source>,
    pub(super) coefficients: Vec<Number>,
    /// The note on a coefficient that looks rounded.
    pub(super) notes: Vec<String>,
}

impl Chain {
    /// Each entry of `list` may be a word, several summands, or a sign or a coefficient for the next
    /// one. If the generators' names `may_have_hyphens`, a hyphen inside a name is no minus.
    pub(super) fn read(list: WordList, may_have_hyphens: bool, limits: &Limits) -> Result<Chain> {
        let entries = match list {
            WordList::Joined(texts) => texts.into_iter().map(Spelling::Text).collect(),
            WordList::Each(entries) => entries,
        };
        let mut reader = Reader {
            words: Vec::new(),
            coefficients: Vec::new(),
            numbers: Numbers::new(limits),
            is_negative: false,
            factor: None,
        };
        for entry in entries {
            match entry {
                Spelling::Text(text) if !text.trim().is_empty() => {
                    // GAP breaks a long line with a backslash.
                    let joined = text.replace("\\\r\n", "").replace("\\\n", "");
                    reject_lost_exponent(&joined, may_have_hyphens)?;
                    for summand in summands(&joined, may_have_hyphens) {
                        reader.take(summand)?;
                    }
                }
                word => reader.push(word)?,
            }
        }
        reader.end_lone_number()?;
        if reader.is_negative {
            return Err(invalid(MINUS_ALONE));
        }
        if reader.words.is_empty() {
            return Err(invalid("the chain has no word"));
        }
        Ok(Chain {
            notes: Vec::from_iter(reader.numbers.note().map(str::to_owned)),
            words: reader.words,
            coefficients: reader.coefficients,
        })
    }
}

/// Refuses `aba-1b-1` and `1e-3 ab`, whose minus is more likely part of an exponent than a sign
/// between two summands.
fn reject_lost_exponent(text: &str, may_have_hyphens: bool) -> Result<()> {
    let is_digit = |c: char| c.is_ascii_digit();
    for (at, sign) in text.match_indices(|c| c == '+' || MINUS.contains(&c)) {
        let (before, after) = (&text[..at], &text[at + sign.len()..]);
        let follows_mantissa = before
            .strip_suffix(['e', 'E'])
            .is_some_and(|rest| rest.ends_with(is_digit));
        let precedes_one = after
            .strip_prefix('1')
            .is_some_and(|rest| !rest.starts_with(is_in_number));
        let is_inverse = sign != "+" && precedes_one && before.ends_with(char::is_alphanumeric);
        if (is_inverse && !may_have_hyphens) || (follows_mantissa && after.starts_with(is_digit)) {
            let cause = "this may be an exponent; write an inverse as a^-1 and a coefficient as a \
                         fraction, or put spaces round the sign";
            return Err(locate("the chain", text, Fault::new(sign, cause)));
        }
    }
    Ok(())
}

fn is_in_number(c: char) -> bool {
    c.is_ascii_digit() || "./".contains(c)
}

/// Cuts `text` before each sign and each line break that ends a summand.
fn summands(text: &str, may_have_hyphens: bool) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    let mut last_mark = ' ';
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_in_name =
            may_have_hyphens && c == '-' && text[..at].ends_with(char::is_alphanumeric);
        let is_sign = c == '+' || (MINUS.contains(&c) && !is_in_name);
        let needs_operand = matches!(last_mark, '^' | '*' | '·');
        let ends_line = is_line_break(c)
            && !text[at + c.len_utf8()..]
                .trim_start_matches(' ')
                .starts_with('*');
        if depth == 0 && !needs_operand && (is_sign || ends_line) {
            pieces.push(&text[start..at]);
            start = at;
        }
        if !c.is_whitespace() {
            last_mark = c;
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// The number such as `2`, `0.5` or `(1/2)` that `text` starts with, if any, and what follows it.
fn split_number(text: &str) -> (&str, &str) {
    let bracketed = text
        .strip_prefix('(')
        .and_then(|inside| inside.split_once(')'));
    match bracketed {
        Some((number, after)) if number.contains('/') && number.chars().all(is_in_number) => {
            (number, after)
        }
        _ => text.split_at(text.find(|c| !is_in_number(c)).unwrap_or(text.len())),
    }
}

struct Reader<'a> {
    words: Vec<Source>,
    coefficients: Vec<Number>,
    numbers: Numbers<'a>,
    /// The sign and the number that wait for the next word.
    is_negative: bool,
    factor: Option<Number>,
}

impl Reader<'_> {
    /// Takes a sign, a number and a word, of which any may be absent.
    fn take(&mut self, summand: &str) -> Result<()> {
        let mut rest = summand.trim();
        if let Some(after) = rest.strip_prefix(|c| c == '+' || MINUS.contains(&c)) {
            self.end_lone_number()?;
            if self.is_negative {
                return Err(invalid(MINUS_ALONE));
            }
            self.is_negative = !rest.starts_with('+');
            rest = after.trim_start();
        }
        let (number, after_number) = split_number(rest);
        if !number.is_empty() {
            self.end_lone_number()?;
            let factor = self.numbers.read(number);
            self.factor = Some(factor.map_err(|fault| locate("the chain", summand, fault))?);
            rest = after_number.trim_start();
            rest = rest.strip_prefix(['*', '·']).unwrap_or(rest).trim_start();
        }
        if rest.is_empty() {
            return Ok(());
        }
        if let Some(at) = rest.find(" + ").or(rest.find(" - ")) {
            let cause = "brackets hold one word; give each word of a sum its own coefficient";
            return Err(locate(
                "the chain",
                summand,
                Fault::new(&rest[at + 1..], cause),
            ));
        }
        self.push(Spelling::Text(rest.to_owned()))
    }

    fn push(&mut self, word: Spelling) -> Result<()> {
        let factor = self.factor.take().unwrap_or(Number::ONE);
        let is_negative = std::mem::take(&mut self.is_negative);
        self.coefficients
            .push(if is_negative { -factor } else { factor });
        self.words.push(word.source("the word")?);
        Ok(())
    }

    /// Deals with a number that no word follows. Only 1 can be a word: the identity.
    fn end_lone_number(&mut self) -> Result<()> {
        match &self.factor {
            None => Ok(()),
            Some(one) if *one == Number::ONE => self.push(Spelling::Text(String::new())),
            Some(other) => Err(invalid(format!(
                "in the chain, the coefficient {} needs a word, as in 2abAB",
                brief(&other.to_string())
            ))),
        }
    }
}
