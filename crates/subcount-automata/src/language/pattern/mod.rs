//! Regular expressions as domains.

mod compile;
mod doubts;
mod spelling;
mod survey;

use foldhash::HashSet;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Class, HirKind};
use spelling::{Spelled, WIDEST_RANGE, is_long, too_wide};
use subcount_core::error::invalid;
use subcount_core::read::{Options, Reader};
use subcount_core::{Alphabet, Domain, Limits, Result, brief};
use survey::{Named, Survey};

use crate::language::accepted::accepted_by;

/// What papers write in a regular expression, and the syntax here would take for letters.
const NOTATION: &str = "εϵ𝜀·⋅∗∪⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹";
const SYNTAX: &str =
    "here powers are written a*, a+ and a{2}, a union is a|b, and the empty word is ()";

/// A regular expression in the syntax of the `regex` crate, in which spaces only separate letters.
#[derive(Debug)]
pub struct Pattern {
    spelled: Spelled,
    ast: Ast,
    survey: Survey,
    /// What had to be assumed.
    pub notes: Vec<String>,
}

impl Pattern {
    /// Reads the expression, and shows its letters to `reader`, which has seen all the others.
    pub fn read(given: &str, reader: &mut Reader, options: &Options) -> Result<Pattern> {
        doubts::reject_substitution(given, reader)?;
        let spelled = Spelled::new(given, reader.declared(), options)?;
        let ast = parse(&spelled)?;
        let survey = Survey::of(&ast);
        let mut pattern = Pattern {
            spelled,
            ast,
            survey,
            notes: Vec::new(),
        };
        pattern.reject_powers()?;
        pattern.notes.extend(pattern.doubt_plus());
        pattern.notes.extend(pattern.doubt_lines());
        if reader.declared().is_none() {
            let known = reader.letters().map(str::to_owned).collect();
            pattern
                .notes
                .extend(pattern.doubt_letters(&known, options.group));
        }
        pattern.mention_letters(reader)?;
        Ok(pattern)
    }

    /// Refuses a `^` that is meant as a power, as in `(ab)^n`. As an anchor it would quietly change
    /// the language.
    fn reject_powers(&self) -> Result<()> {
        let is_exponent = |rest: &str| rest.starts_with(|c: char| !")|$".contains(c));
        let is_power = |at: &&usize| {
            self.spelled.text[**at..]
                .strip_prefix('^')
                .is_some_and(is_exponent)
        };
        match self.survey.later_parts.iter().find(is_power) {
            Some(&at) => Err(self.spelled.fault(at, invalid(SYNTAX))),
            None => Ok(()),
        }
    }

    /// A range names its letters only if the alphabet is not declared.
    fn mention_letters(&self, reader: &mut Reader) -> Result<()> {
        let is_inferring = reader.declared().is_none();
        for &Named { at, low, high, .. } in &self.survey.named {
            let located = |error| self.spelled.fault(at, error);
            if low != high && !is_inferring {
                continue;
            }
            if (low..=high).nth(WIDEST_RANGE).is_some() {
                return Err(located(too_wide()));
            }
            if is_inferring && low == high && NOTATION.contains(low) {
                let cause =
                    format!("`{low}` is a letter only if the alphabet declares it; {SYNTAX}");
                return Err(located(invalid(cause)));
            }
            for letter in low..=high {
                reader
                    .mention(&self.spelled.name(letter))
                    .map_err(located)?;
            }
        }
        Ok(())
    }

    /// The words of `domain` that the expression matches whole.
    pub fn restrict(&self, domain: &Domain, limits: &Limits) -> Result<Domain> {
        self.reject_blind_classes(domain.alphabet())?;
        let phrase = format!("that match {}", brief(&self.spelled.given));
        accepted_by(
            domain,
            &self.automaton(domain.alphabet(), limits)?,
            &phrase,
            limits,
        )
    }

    /// A class such as `\w` sees only the character that stands for a longer name. It is refused
    /// if it would treat the name's own first character otherwise.
    fn reject_blind_classes(&self, alphabet: &Alphabet) -> Result<()> {
        let long: Vec<&str> = alphabet.names().filter(|name| is_long(name)).collect();
        let refuse = |at: usize, what: &str, name: &str| {
            let cause = format!(
                "`{}` is about single characters, and `{}` is a letter with a longer name; write `.` \
                 for any letter, or list the letters",
                brief(what),
                brief(name)
            );
            Err(self.spelled.fault(at, invalid(cause)))
        };
        let Some(first) = long.first() else {
            return Ok(());
        };
        if let Some(at) = self.survey.ignores_case {
            return refuse(at, "(?i)", first);
        }
        let mut seen = HashSet::default();
        for span in &self.survey.classes {
            let text = &self.spelled.text[span.clone()];
            if !seen.insert(text) {
                continue;
            }
            let parsed = regex_syntax::parse(&format!("[{text}]")).map(|hir| hir.into_kind());
            let Ok(HirKind::Class(Class::Unicode(class))) = parsed else {
                continue;
            };
            let has = |c: char| {
                class
                    .iter()
                    .any(|range| (range.start()..=range.end()).contains(&c))
            };
            let is_misjudged =
                |name: &&&str| name.starts_with(has) != has(self.spelled.character(name));
            if let Some(name) = long.iter().find(is_misjudged) {
                return refuse(span.start, text, name);
            }
        }
        Ok(())
    }
}

fn parse(spelled: &Spelled) -> Result<Ast> {
    let is_in_dollars = spelled
        .text
        .strip_prefix('$')
        .is_some_and(|rest| rest.ends_with('$'));
    if is_in_dollars {
        let cause = "`$` is an anchor here; leave out the dollar signs of LaTeX";
        return Err(spelled.fault(0, invalid(cause)));
    }
    ast::parse::Parser::new()
        .parse(&spelled.text)
        .map_err(|error| {
            let cause = match error.kind() {
                ast::ErrorKind::NestLimitExceeded(depth) => {
                    format!("past a fixed limit: a regular expression nests at most {depth} deep")
                }
                kind => kind.to_string(),
            };
            spelled.fault(error.span().start.offset, invalid(cause))
        })
}
