//! The letters of an expression. A run of them is spelled as a word is.

use subcount_core::read::{Fault, Reader, first_letter, locate, offset_in};
use subcount_core::{Error, Result, Source, brief};

/// The characters that are always operators. As a letter, each needs a backslash or quotes.
pub(super) const OPERATORS: &str = "+*?&()[]<>{}\\";
/// The characters that are letters if the alphabet declares them, and else operators or slips.
const MARKS: &str = "-−–.·⋅∗⋆⟨⟩^'⁺⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ∅εϵ𝜀|∪⊕⊗⊙/!%:@";
/// The most letters that a range names, unless the alphabet is declared.
const WIDEST_RANGE: usize = 4096;

/// The letters between square brackets.
#[derive(Clone, Debug)]
pub(super) struct Class {
    pub(super) is_negated: bool,
    pub(super) names: Vec<String>,
    /// The first and the last character of each range.
    pub(super) ranges: Vec<(char, char)>,
}

pub(super) struct Speller<'a, 'r> {
    source: &'a Source,
    reader: &'r mut Reader,
    /// The declared names of several characters that have an operator or a mark, such as `-1`. The
    /// longest is first.
    marked_names: Vec<String>,
}

impl<'a, 'r> Speller<'a, 'r> {
    pub(super) fn new(source: &'a Source, reader: &'r mut Reader) -> Speller<'a, 'r> {
        let names = reader
            .declared()
            .into_iter()
            .flat_map(|alphabet| alphabet.names());
        let is_marked = |name: &&str| {
            name.chars().nth(1).is_some()
                && name.contains(|c| OPERATORS.contains(c) || MARKS.contains(c))
        };
        let mut marked_names: Vec<String> = names.filter(is_marked).map(str::to_owned).collect();
        marked_names.sort_by_key(|name| std::cmp::Reverse(name.len()));
        Speller {
            source,
            reader,
            marked_names,
        }
    }

    pub(super) fn error(&self, at: &str, cause: impl Into<String>) -> Error {
        self.located(Fault::new(at, cause))
    }

    pub(super) fn located(&self, fault: Fault) -> Error {
        locate(self.source.name(), self.source.text(), fault)
    }

    fn is_declared(&self, name: &str) -> bool {
        self.reader
            .declared()
            .is_some_and(|alphabet| alphabet.letter(name).is_some())
    }

    /// Skips white space, and LaTeX's spaces such as `\,` unless they escape a declared letter.
    pub(super) fn skip_spaces(&self, rest: &mut &'a str) {
        let is_space =
            |after: &&str| after.starts_with([',', ';', ' ']) && !self.is_declared(&after[..1]);
        *rest = rest.trim_start();
        while let Some(after) = rest.strip_prefix('\\').filter(is_space) {
            *rest = after[1..].trim_start();
        }
    }

    /// Takes a run of letters, or nothing if an operator comes next.
    pub(super) fn take(&mut self, rest: &mut &'a str) -> Result<Vec<String>> {
        let start = *rest;
        if let Some((name, length)) = self.named_exactly(start)? {
            let mentioned = self.reader.mention(&name);
            mentioned.map_err(|error| self.located(Fault::from_error(start, error)))?;
            *rest = &start[length..];
            return Ok(vec![name]);
        }
        while let Some(length) = self.next_in_run(rest)
            && self.marked_name(rest).is_none()
        {
            *rest = &rest[length..];
        }
        match &start[..offset_in(start, rest)] {
            "" => Ok(Vec::new()),
            run => self.reader.letter_names(self.source, run),
        }
    }

    /// The letter at the start of `text` if it is quoted, escaped, or a marked name. With it comes
    /// the length of its spelling.
    fn named_exactly(&self, text: &str) -> Result<Option<(String, usize)>> {
        if let Some(name) = self.marked_name(text) {
            return Ok(Some((name.clone(), name.len())));
        }
        if let Some(after) = text.strip_prefix('\\') {
            let escaped = after.chars().next().filter(char::is_ascii_punctuation);
            return Ok(escaped.map(|c| (c.to_string(), 2)));
        }
        let Some(inside) = text.strip_prefix('\'').filter(|_| !self.is_declared("'")) else {
            return Ok(None);
        };
        match inside.split_once('\'') {
            Some((name, _)) if !name.is_empty() && !name.contains(char::is_whitespace) => {
                Ok(Some((name.to_owned(), name.len() + 2)))
            }
            _ => Err(self.error(
                text,
                "expected the name of one letter between quotes, as in 'up'",
            )),
        }
    }

    fn marked_name(&self, text: &str) -> Option<&String> {
        self.marked_names.iter().find(|name| {
            let goes_on = |after: &str| {
                name.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)
            };
            text.strip_prefix(name.as_str())
                .is_some_and(|after| !goes_on(after))
        })
    }

    /// The length of what `text` starts with, if that belongs to a run of letters.
    fn next_in_run(&self, text: &str) -> Option<usize> {
        let first = text.chars().next()?;
        let is_letter_here = |name: &str| !MARKS.contains(name) || self.is_declared(name);
        if first == '\\' {
            let (name, spelling) = first_letter(text)?;
            return (name != "\\" && is_letter_here(&name)).then_some(spelling.len());
        }
        if text.starts_with("_{") && !self.is_declared("_") {
            return Some(text.find('}').map_or(text.len(), |end| end + 1));
        }
        let is_plain = !first.is_whitespace() && !OPERATORS.contains(first);
        (is_plain && is_letter_here(&text[..first.len_utf8()])).then_some(first.len_utf8())
    }

    /// Takes a class, from its `[` to its `]`.
    pub(super) fn take_class(&mut self, rest: &mut &'a str) -> Result<Class> {
        let bracket = *rest;
        let negated = bracket[1..].strip_prefix('^');
        *rest = negated.unwrap_or(&bracket[1..]);
        let mut class = Class {
            is_negated: negated.is_some(),
            names: Vec::new(),
            ranges: Vec::new(),
        };
        loop {
            *rest = rest.trim_start();
            let here = *rest;
            let names = self.take(rest)?;
            match here.chars().next() {
                _ if !names.is_empty() => class.names.extend(names),
                Some(']') => break,
                Some('-') => self.take_range(rest, &mut class)?,
                Some(other) => {
                    return Err(self.error(here, format!(
                        "a class only lists letters, as in [ab], [a-c] or [^a], and `{other}` is none"
                    )));
                }
                None => return Err(self.error(bracket, "this class is never closed by `]`")),
            }
        }
        *rest = &rest[1..];
        if !class.is_negated && class.names.is_empty() && class.ranges.is_empty() {
            return Err(self.error(
                bracket,
                r"this class is empty; the empty word is \e, and zero is \z",
            ));
        }
        Ok(class)
    }

    /// Takes a `-` and the run after it. The range starts at the last name of `class`.
    fn take_range(&mut self, rest: &mut &'a str, class: &mut Class) -> Result<()> {
        let dash = *rest;
        *rest = dash[1..].trim_start();
        let mut after = self.take(rest)?.into_iter();
        let ends = [class.names.pop(), after.next()].map(|name| name?.parse::<char>().ok());
        let [Some(low), Some(high)] = ends else {
            return Err(self.error(dash, "a range has one character at each end, as in [a-c]"));
        };
        if low > high {
            return Err(self.error(
                dash,
                format!(
                    "the range {}-{} goes backwards",
                    brief(&low.to_string()),
                    brief(&high.to_string())
                ),
            ));
        }
        if self.reader.declared().is_none() {
            if (low..=high).nth(WIDEST_RANGE).is_some() {
                return Err(self.error(
                    dash,
                    "this range names too many letters; declare the alphabet",
                ));
            }
            for letter in low..=high {
                let mentioned = self.reader.mention(&letter.to_string());
                mentioned.map_err(|error| self.located(Fault::from_error(dash, error)))?;
            }
        }
        class.ranges.push((low, high));
        class.names.extend(after);
        Ok(())
    }
}
