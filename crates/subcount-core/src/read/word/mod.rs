//! Words, with spaces, brackets and powers: `a^3 b (a_1 b)^{12}`. In a free group they may also be
//! written as Sage and GAP print them: `x0*x1^-1`.

mod checks;
mod letters;
mod power;

pub(super) use checks::{looks_like_several_words, note_odd_space, note_padding, require_reduced};
use letters::{spaced_name, take_letter, take_plain_letters, take_run};
pub(super) use power::invert;

use super::letter::{needs_declaring, take_braced_letter};
use super::token::{BARS, eat, eat_any, eat_font, eat_typesetting, is_blank, take_exponent};
use super::{Fault, Reader, offset_in};
use crate::limit::Limit;
use crate::limits::require;

/// A bracket that is still open.
struct Bracket {
    closer: char,
    /// The index in `symbols` of its first letter.
    start: usize,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    /// The argument of `\bar`.
    Inverse,
    /// `[u, v]`. Once the comma is read, it holds the index in `symbols` at which v starts.
    Commutator(Option<usize>),
}

struct Scanner<'r, 'a> {
    reader: &'r mut Reader,
    /// The text from the start of the word on.
    whole: &'a str,
    /// Whether a `*` has stood between two factors.
    has_product: bool,
    rest: &'a str,
    closer: Option<char>,
    symbols: &'r mut Vec<u32>,
    open: Vec<Bracket>,
    /// The index in `symbols` at which the last letter or closed bracket starts: the base of a
    /// power that may follow.
    factor: Option<usize>,
    /// The place of an ε that is no letter.
    empty_word: Option<&'a str>,
}

/// Reads a word into `symbols`. It ends after `closer`, or with the text if `closer` is `None`.
pub(super) fn scan(
    reader: &mut Reader,
    rest: &mut &str,
    closer: Option<char>,
    symbols: &mut Vec<u32>,
) -> Result<(), Fault> {
    let start = *rest;
    symbols.clear();
    if reader.lexicon.takes_any_token() {
        return letters::take_tokens(reader, rest, closer, symbols);
    }
    if reader.lexicon.group && take_identity(rest, closer) {
        return Ok(());
    }
    let mut scanner = Scanner {
        reader,
        whole: start,
        has_product: false,
        rest: start,
        closer,
        symbols,
        open: Vec::new(),
        factor: None,
        empty_word: None,
    };
    while scanner.step()? {}
    *rest = scanner.rest;
    let (empty_word, has_product) = (scanner.empty_word, scanner.has_product);
    if reader.lexicon.declared().is_none() {
        if has_product && !reader.lexicon.named {
            let is_numbered = |&symbol: &u32| needs_declaring(reader.lexicon.name(symbol));
            reader.usage.has_numbered_factors |= symbols.iter().any(is_numbered);
            checks::note_long_factor(reader, &start[..offset_in(start, rest)]);
        }
        checks::reject_doubtful(reader, start, symbols, empty_word)?;
        reader.usage.observe(&reader.lexicon, symbols);
    }
    Ok(())
}

/// Takes a whole word that is the identity of a group, as Sage or GAP prints it.
fn take_identity(rest: &mut &str, closer: Option<char>) -> bool {
    let mut after = rest.trim_start();
    if !eat_any(&mut after, &["1", "<identity ...>", "<identity>"]) {
        return false;
    }
    let mut beyond = after.trim_start().chars();
    if beyond.next() != closer {
        return false;
    }
    *rest = beyond.as_str();
    true
}

/// As [`scan`], with the checks that only the word of a term needs: it may get a note on tokens,
/// and in a free group it must be reduced. `term` is where that error points.
#[inline]
pub(super) fn scan_term_word(
    reader: &mut Reader,
    rest: &mut &str,
    closer: Option<char>,
    symbols: &mut Vec<u32>,
    term: &str,
) -> Result<(), Fault> {
    let start = *rest;
    scan(reader, rest, closer, symbols)?;
    let spelled = &start[..offset_in(start, rest) - usize::from(closer.is_some())];
    if spelled.len() > symbols.len() && !symbols.is_empty() {
        checks::note_tokens(reader, spelled);
    }
    require_reduced(reader, symbols, term)
}

impl<'a> Scanner<'_, 'a> {
    /// Reads what comes next, and says whether the word goes on.
    #[inline]
    fn step(&mut self) -> Result<bool, Fault> {
        if take_plain_letters(self.reader, &mut self.rest, self.symbols)
            || take_run(self.reader, &mut self.rest, self.closer, self.symbols)
        {
            self.factor = Some(self.symbols.len() - 1);
        }
        let here = self.rest;
        let expected = self.expected();
        let Some(next) = here.chars().next() else {
            return match expected {
                Some(missing) => Err(Fault::new(
                    here,
                    format!("expected `{missing}` to close the word"),
                )),
                None => Ok(false),
            };
        };
        let lexicon = &self.reader.lexicon;
        let is_letter = || {
            lexicon.has(next)
                || (lexicon.named && spaced_name(self.reader, here, self.closer).is_some())
        };
        if Some(next) == expected {
            self.rest = &here[1..];
            let Some(bracket) = self.open.pop() else {
                return Ok(false);
            };
            self.close(&bracket, here)?;
        } else if is_letter() || !(self.skip_gap(next) || self.take_operator(next)?) {
            self.letter()?;
        }
        Ok(true)
    }

    fn expected(&self) -> Option<char> {
        self.open
            .last()
            .map(|bracket| bracket.closer)
            .or(self.closer)
    }

    fn letter(&mut self) -> Result<(), Fault> {
        self.factor = Some(self.symbols.len());
        if let Some(name) = self.numbered_generator() {
            let symbol = self.reader.lexicon.symbol(name);
            self.symbols
                .push(symbol.map_err(|error| Fault::from_error(name, error))?);
            self.rest = &self.rest[name.len()..];
            return Ok(());
        }
        let empty_word = take_letter(self.reader, &mut self.rest, self.closer, self.symbols)?;
        self.empty_word = self.empty_word.or(empty_word);
        Ok(())
    }

    /// The generator such as `x0` that comes next, if it is a factor of its own. No digit is a
    /// letter of a free group, so the digits belong to its name.
    fn numbered_generator(&self) -> Option<&'a str> {
        let lexicon = &self.reader.lexicon;
        if !lexicon.group || lexicon.named || lexicon.declared().is_some() {
            return None;
        }
        let digits = self.rest.strip_prefix(char::is_alphabetic)?;
        let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        let before = &self.whole[..offset_in(self.whole, self.rest)];
        let stands_apart =
            !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphabetic);
        (after.len() < digits.len() && stands_apart)
            .then(|| &self.rest[..offset_in(self.rest, after)])
    }

    /// Skips what only sets letters apart, or chooses their font.
    fn skip_gap(&mut self, next: char) -> bool {
        let after = &self.rest[next.len_utf8()..];
        let starts_factor = |c: char| c.is_alphabetic() || "(\\[".contains(c);
        // GAP, Sage and Magma write the product of a group so. Elsewhere a star is a pattern.
        let is_product = next == '*'
            && self.reader.lexicon.group
            && !self.symbols.is_empty()
            && after.trim_start().starts_with(starts_factor);
        // GAP ends a line with a backslash where it breaks a word.
        let is_continuation =
            next == '\\' && self.reader.lexicon.group && after.starts_with(['\n', '\r']);
        if is_blank(next) || matches!(next, '·' | '⋅') || is_product || is_continuation {
            self.has_product |= is_product;
            self.rest = after;
            return true;
        }
        next == '\\'
            && (eat_typesetting(&mut self.rest)
                || eat_font(&mut self.rest)
                || eat(&mut self.rest, "\\cdot"))
    }

    /// Takes a bracket, a bar, a power or the comma of a commutator, if one is next.
    fn take_operator(&mut self, next: char) -> Result<bool, Fault> {
        let here = self.rest;
        let in_group = self.reader.lexicon.group;
        if self.take_braced_letter()? {
        } else if eat_any(&mut self.rest, BARS) {
            self.take_barred(here)?;
        } else if next == '(' {
            self.begin(')', Kind::Plain)?;
        } else if next == '{' {
            self.begin('}', Kind::Plain)?;
        } else if next == '[' && in_group {
            self.begin(']', Kind::Commutator(None))?;
        } else if next == ',' && in_group {
            self.take_comma()?;
        } else if matches!(next, ')' | '}' | ']' | '[') {
            let wanted = self
                .expected()
                .map_or(String::new(), |missing| format!("; expected `{missing}`"));
            return Err(Fault::new(
                here,
                format!("`{next}` has no place in this word{wanted}"),
            ));
        } else if let Some((exponent, bare)) = take_exponent(&mut self.rest) {
            let base = self.factor.take();
            let base = base
                .ok_or_else(|| Fault::new(here, "a power needs a letter or a bracket before it"))?;
            power::raise(self.reader, self.symbols, base, (&exponent, bare), here)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Takes a letter whose index stands outside its braces, as in `\bar{a}_1`.
    fn take_braced_letter(&mut self) -> Result<bool, Fault> {
        let here = self.rest;
        if self.reader.lexicon.has('_') {
            return Ok(false);
        }
        let Some(name) = take_braced_letter(&mut self.rest) else {
            return Ok(false);
        };
        let symbol = self.reader.lexicon.symbol_in_word(&name);
        self.factor = Some(self.symbols.len());
        self.symbols
            .push(symbol.map_err(|error| Fault::from_error(here, error))?);
        Ok(true)
    }

    /// Takes what follows `\bar`, which is at `bar`.
    fn take_barred(&mut self, bar: &str) -> Result<(), Fault> {
        if !self.reader.lexicon.group {
            return Err(Fault::new(
                bar,
                "a bar is an inverse, which only a free group has (--group)",
            ));
        }
        self.rest = self.rest.trim_start();
        let start = self.symbols.len();
        if !self.take_braced_letter()? {
            if self.rest.starts_with('{') {
                return self.begin('}', Kind::Inverse);
            }
            self.letter()?;
        }
        invert(self.reader, &mut self.symbols[start..]);
        Ok(())
    }

    fn take_comma(&mut self) -> Result<(), Fault> {
        match self.open.last_mut() {
            Some(bracket) if bracket.kind == Kind::Commutator(None) => {
                bracket.kind = Kind::Commutator(Some(self.symbols.len()));
                (self.rest, self.factor) = (&self.rest[1..], None);
                Ok(())
            }
            _ => Err(Fault::new(
                self.rest,
                "a comma belongs between the two words of a commutator, which has brackets of its \
                 own, as in phi[[a,b]]",
            )),
        }
    }

    /// Opens the bracket that is next.
    fn begin(&mut self, closer: char, kind: Kind) -> Result<(), Fault> {
        let start = self.symbols.len();
        self.open.push(Bracket {
            closer,
            start,
            kind,
        });
        require(
            &self.reader.limits,
            Limit::Nesting,
            self.open.len(),
            "these brackets",
        )
        .map_err(|error| Fault::from_error(self.rest, error))?;
        (self.rest, self.factor) = (&self.rest[1..], None);
        Ok(())
    }

    fn close(&mut self, bracket: &Bracket, at: &str) -> Result<(), Fault> {
        let start = bracket.start;
        self.factor = Some(start);
        match bracket.kind {
            Kind::Plain => Ok(()),
            Kind::Inverse => power::raise(self.reader, self.symbols, start, ("-1", false), at),
            Kind::Commutator(Some(middle)) if start < middle && middle < self.symbols.len() => {
                power::commute(self.reader, self.symbols, start, middle, at)
            }
            Kind::Commutator(_) => Err(Fault::new(
                at,
                "square brackets in a word are a commutator of two words, as in [a,b]",
            )),
        }
    }
}
