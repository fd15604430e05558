//! Reads Vcsn's contexts and entries.

use foldhash::HashSet;
use subcount_core::limits::require;
use subcount_core::read::{Fault, Numbers};
use subcount_core::{Alphabet, Limit, Limits, Number, brief};

use crate::format::collect::{Collector, spontaneous};
use crate::semiring::Semiring;

/// The most letters that a range such as `a-z` may name.
const WIDEST_RANGE: usize = 4096;

/// An automaton that is being read in some context.
pub(super) struct Context<'a> {
    pub(super) collector: Collector<'a>,
    integers: bool,
    numbers: Numbers<'a>,
}

fn eat(rest: &mut &str, prefix: &str) -> bool {
    let Some(after) = rest.trim_start().strip_prefix(prefix) else {
        return false;
    };
    *rest = after;
    true
}

/// Takes a character, which a backslash may escape.
fn scan_char(rest: &mut &str) -> Result<char, Fault> {
    let start = *rest;
    let escaped = rest.strip_prefix('\\');
    if escaped.is_some_and(|after| after.starts_with('e')) {
        return Err(spontaneous(start, "Vcsn's `proper`"));
    }
    let code = escaped.and_then(|after| after.strip_prefix('x')?.split_at_checked(2));
    let mut chars = escaped.unwrap_or(start).chars();
    let (found, after) = match code {
        Some((digits, after)) => (
            u8::from_str_radix(digits, 16)
                .ok()
                .filter(u8::is_ascii)
                .map(char::from),
            after,
        ),
        None => (
            chars
                .next()
                .filter(|c| escaped.is_none() || !c.is_ascii_alphanumeric()),
            chars.as_str(),
        ),
    };
    *rest = after;
    found.ok_or_else(|| Fault::new(start, "expected a letter"))
}

/// Takes one character, or a name in single quotes.
fn scan_letter(rest: &mut &str) -> Result<String, Fault> {
    if !eat(rest, "'") {
        return scan_char(rest).map(String::from);
    }
    let mut name = String::new();
    while !rest.starts_with('\'') {
        name.push(scan_char(rest)?);
    }
    *rest = &rest[1..];
    Ok(name)
}

/// Takes letters and ranges, up to and including `close`.
fn scan_class(rest: &mut &str, close: &str) -> Result<Vec<String>, Fault> {
    let (start, mut names) = (*rest, Vec::<String>::new());
    while !eat(rest, close) {
        if rest.is_empty() {
            return Err(Fault::new(
                start,
                format!("these letters are never closed by `{close}`"),
            ));
        }
        let low = names.last().and_then(|name| name.parse::<char>().ok());
        match (
            low,
            rest.strip_prefix('-')
                .filter(|after| !after.starts_with(close)),
        ) {
            (Some(low), Some(mut after)) => {
                let high = scan_char(&mut after)?;
                let room = WIDEST_RANGE.saturating_sub(names.len());
                if high < low || (low..=high).skip(1).count() > room {
                    return Err(Fault::new(
                        rest,
                        "this range runs backwards, or names too many letters",
                    ));
                }
                names.extend((low..=high).skip(1).map(String::from));
                *rest = after;
            }
            _ => names.push(scan_letter(rest)?),
        }
    }
    Ok(names)
}

impl<'a> Context<'a> {
    /// The context of a file that names none.
    pub(super) fn boolean(limits: &'a Limits) -> Context<'a> {
        Context {
            collector: Collector::new(Semiring::Boolean, None, limits),
            integers: true,
            numbers: Numbers::new(limits),
        }
    }

    /// Reads a context such as `lal_char(a-c), z` or `letterset<char_letters(ab)>, q`.
    pub(super) fn parse(text: &str, limits: &'a Limits) -> Result<Context<'a>, Fault> {
        let (kind, mut rest) = text.split_at(text.find(['(', ',']).unwrap_or(text.len()));
        let is_of_letters = ["lal", "lan", "letterset", "nullableset"]
            .iter()
            .any(|name| kind.trim_start().starts_with(name));
        if !is_of_letters
            || ["lat", "law", "wordset", "expression"]
                .iter()
                .any(|other| kind.contains(other))
        {
            return Err(Fault::new(
                text,
                "only a context of letters is read, such as `lal_char(ab), z`",
            ));
        }
        let (mut names, mut seen) = (Vec::new(), HashSet::default());
        while eat(&mut rest, "(") {
            // A range is short to write, so repeats must not pile up.
            for name in scan_class(&mut rest, ")")? {
                if seen.insert(name.clone()) {
                    names.push(name);
                }
            }
            require(limits, Limit::Letters, names.len(), "the alphabet")
                .map_err(|error| Fault::from_error(text, error))?;
            rest = rest.trim_start_matches('>');
        }
        let declared = (!names.is_empty())
            .then(|| Alphabet::new(names))
            .transpose();
        let weights = rest.trim_start_matches([',', '_', ' ', '\t']).trim_end();
        let (semiring, integers) = match weights {
            "b" => (Semiring::Boolean, true),
            "z" | "n" => (Semiring::SumProduct, true),
            "q" | "qmp" | "r" => (Semiring::SumProduct, false),
            "zmin" | "nmin" => (Semiring::MinPlus, true),
            "rmin" | "qmin" => (Semiring::MinPlus, false),
            "zmax" => (Semiring::MaxPlus, true),
            "qmax" => (Semiring::MaxPlus, false),
            _ => {
                let cause = format!(
                    "the weights `{}` are not read; these are: b, z, q, qmp, r, zmin, nmin, rmin",
                    brief(weights)
                );
                return Err(Fault::new(weights, cause));
            }
        };
        let declared = declared.map_err(|error| Fault::from_error(text, error))?;
        Ok(Context {
            collector: Collector::new(semiring, declared, limits),
            integers,
            numbers: Numbers::new(limits),
        })
    }

    /// Takes a weight in angle brackets, if one is there. `None` is min-plus's infinity.
    fn scan_weight(&mut self, rest: &mut &str) -> Result<Option<Number>, Fault> {
        let semiring = self.collector.semiring;
        if !eat(rest, "<") {
            return Ok(Some(semiring.unit()));
        }
        let (text, after) = rest
            .split_once('>')
            .ok_or_else(|| Fault::new(rest, "this weight is never closed by `>`"))?;
        *rest = after;
        if semiring == Semiring::MinPlus && text.trim() == "oo" {
            return Ok(None);
        }
        match self.numbers.read(text)? {
            weight
                if semiring == Semiring::Boolean && !weight.is_zero() && weight != Number::ONE =>
            {
                Err(Fault::new(
                    text,
                    "this automaton is Boolean; for weights, give it a context such as \
                     `lal_char(ab), z`",
                ))
            }
            weight if self.integers && !weight.is_integer() => {
                Err(Fault::new(text, "the weights of this context are integers"))
            }
            weight => Ok(Some(weight)),
        }
    }

    /// Adds an arrow with its label. An end that is `None` makes the other one initial or final.
    pub(super) fn arrow(
        &mut self,
        ends: (Option<usize>, Option<usize>),
        label: &str,
    ) -> Result<(), Fault> {
        let mut rest = label.trim();
        let (state, is_initial) = match ends {
            (Some(source), Some(target)) => return self.transitions((source, target), rest),
            (None, None) => return Err(Fault::new(label, "this arrow touches no state")),
            (None, Some(state)) => (state, true),
            (Some(state), None) => (state, false),
        };
        let weight = self.scan_weight(&mut rest)?;
        if !["", "\\e"].contains(&rest.trim()) {
            return Err(Fault::new(
                rest,
                "an initial or final arrow has only a weight, such as `<2>`",
            ));
        }
        let ends = if is_initial {
            &mut self.collector.initial
        } else {
            &mut self.collector.finals
        };
        if let Some(weight) = weight {
            ends.push((state, weight));
        }
        Ok(())
    }

    fn transitions(&mut self, ends: (usize, usize), mut rest: &str) -> Result<(), Fault> {
        loop {
            let weight = self.scan_weight(&mut rest)?;
            rest = rest.trim_start();
            let at = rest;
            let names = if eat(&mut rest, "[^") {
                let left_out: HashSet<String> = scan_class(&mut rest, "]")?.into_iter().collect();
                let all = self.collector.declared.as_ref().ok_or_else(|| {
                    Fault::new(at, "a negated class needs a context that lists its letters")
                })?;
                all.names()
                    .filter(|name| !left_out.contains(*name))
                    .map(str::to_owned)
                    .collect()
            } else if eat(&mut rest, "[") {
                scan_class(&mut rest, "]")?
            } else if rest.starts_with(',') {
                return Err(Fault::new(rest, "expected a letter"));
            } else {
                vec![scan_letter(&mut rest)?]
            };
            if let Some(weight) = weight {
                for name in &names {
                    self.collector.transition(ends, name, weight.clone(), at)?;
                }
            }
            if rest.trim().is_empty() {
                return Ok(());
            }
            if !eat(&mut rest, ",") && !eat(&mut rest, "+") {
                return Err(Fault::new(
                    rest,
                    "a transition reads one letter: expected a comma before the next, or quotes \
                     as in 'up'",
                ));
            }
        }
    }
}
