//! Walnut's word automata. A word's value is the output of the state that it reaches, or 0 if a
//! transition is missing.
//!
//! ```text
//! msd_2       the number system, also as a bare 2, or a set of digits such as {0, 1}
//! 0 0         a state and its output; the first state is initial
//! 0 -> 0      a digit, or * for each, and where it leads
//! ```

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use subcount_core::read::{Fault, lines};
use subcount_core::{Limits, Number, brief};

use crate::format::blanks::fields;
use crate::format::collect::{Collected, Collector};
use crate::model::numeration::Numeration;
use crate::model::semiring::Semiring;

const LARGEST_BASE: i64 = 65_536;

/// Whether a file with these lines is a word automaton.
pub(in crate::format) fn is_word_automaton<'a>(
    mut lines: impl Iterator<Item = &'a str> + Clone,
) -> bool {
    let header = lines.next().unwrap_or("");
    if let Some(inside) = header.strip_prefix('{') {
        return inside
            .trim_start()
            .starts_with(|c: char| c.is_ascii_digit() || "+-".contains(c));
    }
    if let Some(system) = header.strip_prefix("msd").or(header.strip_prefix("lsd")) {
        return !system.contains(['>', '$', '=']);
    }
    // A bare header such as `2` could be a state of daut or of the AT&T text, so the rest decides.
    let is_integer = |field: &str| field.parse::<i64>().is_ok();
    let is_state = |line: &str| fields(line).count() == 2 && fields(line).all(is_integer);
    let is_transition = |line: &str| {
        line.split_once("->").is_some_and(|(digits, targets)| {
            fields(digits).all(|digit| digit == "*" || is_integer(digit))
                && fields(targets).all(is_integer)
        })
    };
    header
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "_ ".contains(c))
        && lines.clone().next().is_some_and(is_state)
        && lines
            .clone()
            .all(|line| is_state(line) || is_transition(line))
        && (lines.any(is_transition) || header.starts_with(char::is_alphabetic))
}

struct State<'a> {
    output: Number,
    steps: Vec<Step<'a>>,
}

struct Step<'a> {
    /// `None` is `*`.
    digit: Option<i64>,
    targets: &'a str,
    line: &'a str,
}

pub(in crate::format) fn read(text: &str, limits: &Limits) -> Result<Collected, Fault> {
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with('#');
    let mut content = lines(text).map(str::trim).filter(is_content);
    let header = content.next().unwrap_or(text);
    let declared = declared_digits(header)?;
    let mut collector = Collector::new(Semiring::SumProduct, text, limits);
    let states = read_states(content, &mut collector)?;
    let digits = declared.unwrap_or_else(|| digits_in_use(&states, &mut collector));
    collector
        .declare(digits.iter().map(i64::to_string))
        .map_err(|error| Fault::from_error(text, error))?;

    for (source, state) in states.iter().enumerate() {
        let targets = Targets::of(state, &collector)?;
        // The digits that the lines name come too, so that one outside the system is refused.
        let starred = digits.iter().filter(|_| !targets.of_each.is_empty());
        let read: BTreeSet<i64> = starred.chain(targets.of_digit.keys()).copied().collect();
        for digit in read {
            let united = targets.on(digit);
            let (first, others) = united.split_first().expect("each line has a target");
            let letter = collector.letter(&digit.to_string(), first.line)?;
            if let Some(second) = others.first() {
                require_acceptor(&states, &mut collector, second.line)?;
            }
            if others
                .iter()
                .any(|other| !std::ptr::eq(other.line, first.line))
            {
                collector.note(
                    "a state has several lines for one digit, and they were united, as in Walnut from \
                     7.1; earlier ones kept only the last, so put the targets on one line",
                );
            }
            for target in &united {
                let ends = (source, target.state);
                collector.transition(ends, Some(letter), Number::ONE, target.line)?;
            }
        }
        collector.finals.push((source, state.output.clone()));
    }
    if !states.is_empty() {
        collector.initial.push((0, Number::ONE));
    }
    let mut collected = collector.finish()?;
    collected.automaton.numeration = Some(Arc::new(Numeration::of(header, system_of(header))));
    Ok(collected)
}

/// The `fib` of `msd_fib`, of `lsd_fib` and of a bare `fib`.
fn system_of(header: &str) -> &str {
    let system = header.strip_prefix("msd").or(header.strip_prefix("lsd"));
    system.unwrap_or(header).trim_start_matches('_')
}

/// The digits of the header, unless it names a system that another file defines, such as `msd_fib`.
fn declared_digits(header: &str) -> Result<Option<BTreeSet<i64>>, Fault> {
    let end = if header.starts_with('{') {
        header.find('}').map(|close| close + 1)
    } else {
        header.find([' ', '\t', '{'])
    };
    let (track, others) = header.split_at(end.unwrap_or(header.len()));
    if !others.is_empty() {
        return Err(Fault::new(
            others.trim_start(),
            "this word automaton of Walnut has several tracks, and only one is read; Walnut's \
             matrices for Maple are read with any number",
        ));
    }
    if let Some(inside) = track.strip_prefix('{') {
        let inside = inside.strip_suffix('}');
        let inside =
            inside.ok_or_else(|| Fault::new(track, "these digits are never closed by `}`"))?;
        return inside
            .split(',')
            .map(digit)
            .collect::<Result<_, _>>()
            .map(Some);
    }
    let system = system_of(track);
    let base = match system.strip_prefix("neg_").unwrap_or(system) {
        "" | "fib" | "trib" => 2,
        "pell" => 3,
        base if base.bytes().all(|byte| byte.is_ascii_digit()) => base.parse().unwrap_or(i64::MAX),
        _ => return Ok(None),
    };
    if !(2..=LARGEST_BASE).contains(&base) {
        return Err(Fault::new(
            system,
            format!("a base is between 2 and {LARGEST_BASE}"),
        ));
    }
    Ok(Some((0..base).collect()))
}

/// The digits of a number system that is not known here: those on the transitions, and 0 and 1,
/// which every system of Walnut has.
fn digits_in_use(states: &[State<'_>], collector: &mut Collector<'_>) -> BTreeSet<i64> {
    let mut digits = BTreeSet::from([0, 1]);
    for step in states.iter().flat_map(|state| &state.steps) {
        match step.digit {
            Some(digit) => drop(digits.insert(digit)),
            None => collector.note(
                "the digits of this number system are not known here, so `*` was read as 0, 1 and \
                 any others that appear; a first line such as {0,1,2} lists them",
            ),
        }
    }
    digits
}

/// Declares the states in the order of the file.
fn read_states<'a>(
    content: impl Iterator<Item = &'a str>,
    collector: &mut Collector<'_>,
) -> Result<Vec<State<'a>>, Fault> {
    let mut states: Vec<State<'a>> = Vec::new();
    for line in content {
        if let Some((input, targets)) = line.split_once("->") {
            let Some(state) = states.last_mut() else {
                return Err(Fault::new(
                    line,
                    "expected a state and its output before its transitions",
                ));
            };
            if targets.trim().is_empty() {
                return Err(Fault::new(targets, "expected the number of a state"));
            }
            let digit = (input.trim() != "*").then(|| digit(input)).transpose()?;
            state.steps.push(Step {
                digit,
                targets,
                line,
            });
            continue;
        }
        let Some((written, output)) = line.split_once([' ', '\t']) else {
            return Err(Fault::new(
                line,
                "expected a state and its output; a state without one belongs to a transducer, \
                 which is not read",
            ));
        };
        let name = state_name(written)?;
        if collector.state(&name) < states.len() {
            return Err(Fault::new(written, "this state is declared twice"));
        }
        states.push(State {
            output: collector.numbers.read(output)?,
            steps: Vec::new(),
        });
    }
    Ok(states)
}

#[derive(Clone, Copy)]
struct Target<'a> {
    state: usize,
    line: &'a str,
}

/// Where the lines of one state lead.
#[derive(Default)]
struct Targets<'a> {
    /// Those of the lines with `*`, each once.
    of_each: Vec<Target<'a>>,
    of_digit: BTreeMap<i64, Vec<Target<'a>>>,
}

impl<'a> Targets<'a> {
    fn of(state: &State<'a>, collector: &Collector<'_>) -> Result<Targets<'a>, Fault> {
        let mut targets = Targets::default();
        for step in &state.steps {
            let list = match step.digit {
                Some(digit) => targets.of_digit.entry(digit).or_default(),
                None => &mut targets.of_each,
            };
            for written in step.targets.split_whitespace() {
                let known = collector.known_state(&state_name(written)?);
                let state =
                    known.ok_or_else(|| Fault::new(written, "this state is never declared"))?;
                let line = step.line;
                list.push(Target { state, line });
            }
        }
        targets.of_each = distinct(targets.of_each);
        Ok(targets)
    }

    /// The union of all the lines for `digit`.
    fn on(&self, digit: i64) -> Vec<Target<'a>> {
        let own = self.of_digit.get(&digit).map_or(&[][..], Vec::as_slice);
        distinct([own, &self.of_each].concat())
    }
}

fn distinct(mut targets: Vec<Target<'_>>) -> Vec<Target<'_>> {
    targets.sort_by_key(|target| target.state);
    targets.dedup_by_key(|target| target.state);
    targets
}

/// Makes the automaton Boolean, since in Walnut a nondeterministic one only accepts or rejects. It
/// is a fault if some output is neither 0 nor 1.
fn require_acceptor(
    states: &[State<'_>],
    collector: &mut Collector<'_>,
    at: &str,
) -> Result<(), Fault> {
    let is_boolean = |state: &State<'_>| state.output.is_zero() || state.output == Number::ONE;
    if collector.semiring != Semiring::Boolean && !states.iter().all(is_boolean) {
        return Err(Fault::new(
            at,
            "a digit may have several targets, on one line or on several, only if each output is 0 \
             or 1",
        ));
    }
    collector.semiring = Semiring::Boolean;
    Ok(())
}

fn digit(text: &str) -> Result<i64, Fault> {
    let text = text.trim();
    text.parse()
        .map_err(|_| Fault::new(text, format!("expected one digit, not `{}`", brief(text))))
}

/// `01` and `1` are one state.
fn state_name(text: &str) -> Result<String, Fault> {
    match text.parse::<u64>() {
        Ok(number) => Ok(number.to_string()),
        Err(_) => Err(Fault::new(
            text,
            format!("expected the number of a state, not `{}`", brief(text)),
        )),
    }
}
