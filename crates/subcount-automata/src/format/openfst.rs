//! OpenFst's text format, whose weights are min-plus in 32-bit floats, and its symbol tables.
//!
//! What is written is the plainest form, which rustfst reads too: tabs, numeric labels, and no blank line.

use std::fmt::Write;

use foldhash::HashMap;
use num_bigint::BigInt;
use num_traits::{Pow, Signed};
use subcount_core::error::invalid;
use subcount_core::number::to_parts;
use subcount_core::read::{Fault, lines, number};
use subcount_core::{Alphabet, Limits, Number, Result, brief};

use super::Export;
use super::collect::{Collector, spontaneous};
use crate::automaton::{Automaton, Semiring};

const EPSILON: &str = "<eps>";

pub(super) fn write(automaton: &Automaton, limits: &Limits) -> Result<Export> {
    if automaton.alphabet.letter(EPSILON).is_some() {
        return Err(invalid("OpenFst keeps the name `<eps>` for the empty word"));
    }
    let single = with_one_start(automaton, limits)?;
    let start = single.initial[0].0;
    let mut text = String::new();
    // The start state is the one that the first line names.
    if single.leaving(start).is_empty() {
        let _ = writeln!(text, "{start}\t{}", single.final_weight(start).map_or("Infinity".to_owned(), decimal));
    } else {
        for step in single.leaving(start).iter().chain(single.transitions.iter().filter(|step| step.source != start)) {
            let label = step.letter.index() + 1;
            let _ = writeln!(text, "{}\t{}\t{label}\t{label}\t{}", step.source, step.target, decimal(&step.weight));
        }
        single.final_weights().for_each(|(state, weight)| _ = writeln!(text, "{state}\t{}", decimal(weight)));
    }
    let names = [EPSILON].into_iter().chain(automaton.alphabet.names());
    let symbols = names.enumerate().map(|(label, name)| format!("{name}\t{label}\n")).collect();
    let warning = single.weights().find(|weight| !is_float(weight)).map(|weight| {
        let advice = single.scaling_advice(limits).unwrap_or("its integers are exact only up to 2^24".to_owned());
        format!("OpenFst's 32-bit floats cannot hold the weight {} exactly; {advice}", brief(&weight.to_string()))
    });
    Ok(Export { text, symbols: Some(symbols), warnings: warning.into_iter().collect() })
}

/// The same values over min-plus, with one initial state whose weight is 0.
fn with_one_start(automaton: &Automaton, limits: &Limits) -> Result<Automaton> {
    let weight = |weight: &Number| if automaton.semiring == Semiring::Boolean { Number::ZERO } else { weight.clone() };
    let mut builder = Automaton::builder(Semiring::MinPlus, &automaton.alphabet);
    let (start, moved) = match &automaton.initial[..] {
        [(start, initial)] => (*start, weight(initial)),
        _ => (automaton.states(), Number::ZERO),
    };
    automaton.final_weights().for_each(|(state, last)| _ = builder.final_weight(state, weight(last) + &moved));
    for step in &automaton.transitions {
        builder.transition(step.source, step.letter, step.target, weight(&step.weight));
    }
    for (state, initial) in automaton.initial_weights().filter(|(state, _)| *state != start) {
        builder.finals.extend(automaton.final_weight(state).map(|last| (start, weight(initial) + weight(last))));
        for step in automaton.leaving(state) {
            builder.transition(start, step.letter, step.target, weight(initial) + weight(&step.weight));
        }
    }
    builder.initial_weight(start, Number::ZERO).build(limits)
}

/// Whether a 32-bit float holds this exactly: 24 binary digits, times a power of two within range.
fn is_float(weight: &Number) -> bool {
    let (top, bottom) = to_parts(weight);
    let digits = top.bits() - top.trailing_zeros().unwrap_or(0);
    bottom.magnitude().count_ones() == 1 && digits <= 24 && top.bits() <= 128 && bottom.bits() <= 127
}

/// The number in decimals: all of them if they end, and else some twenty significant ones.
fn decimal(weight: &Number) -> String {
    if weight.is_integer() {
        return weight.to_string();
    }
    let (top, bottom) = to_parts(weight);
    let scaled = |places: u64| top.abs() * Pow::pow(BigInt::from(10), places);
    let ends = (scaled(bottom.bits()) % &bottom).bits() == 0;
    let places = if ends { bottom.bits() } else { 20 + bottom.bits().saturating_sub(top.bits()) / 3 };
    let digits = (scaled(places) / &bottom).to_string();
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let sign = if weight.is_negative() { "-" } else { "" };
    format!("{sign}{whole}.{fraction}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> + Clone {
    lines(text).map(|line| line.split_whitespace().collect::<Vec<_>>()).filter(|fields| !fields.is_empty())
}

fn whole_number(field: &str, what: &str) -> Result<u64, Fault> {
    field.parse().map_err(|_| Fault::new(field, format!("expected the number of a {what}, not `{}`", brief(field))))
}

/// Each label with its name, by increasing label.
pub(super) fn symbols(text: &str) -> Result<Vec<(u64, &str)>, Fault> {
    let entry = |fields: Vec<_>| match fields[..] {
        [name, label] => Ok((whole_number(label, "label")?, name)),
        _ => Err(Fault::new(fields[0], "a line of a symbol table has a name and a number")),
    };
    let mut table: Vec<(u64, &str)> = rows(text).map(entry).collect::<Result<_, _>>()?;
    table.sort_by_key(|entry| entry.0);
    match table.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(pair) => Err(Fault::new(pair[1].1, "another symbol has the same number")),
        None => Ok(table),
    }
}

/// Whether the arcs have one label, as `fstcompile --acceptor` reads them. Four columns alone can be either.
fn is_acceptor(text: &str, notes: &mut Vec<String>) -> bool {
    let arcs = rows(text).filter(|fields| fields.len() > 2);
    if let Some(telling) = arcs.clone().find(|fields| fields.len() != 4) {
        return telling.len() == 3;
    }
    let acceptor = arcs.clone().any(|fields| fields[2] != fields[3]);
    if arcs.clone().next().is_some()
        && arcs.clone().all(|fields| fields[2..].iter().all(|field| field.parse::<u64>().is_ok()))
    {
        let reading = if acceptor { "a label and a weight" } else { "an input and an output label" };
        notes.push(format!(
            "each arc has four columns, and the last two were read as {reading}; five columns leave no doubt"
        ));
    }
    acceptor
}

pub(super) fn read(
    text: &str,
    table: Option<&[(u64, &str)]>,
    notes: &mut Vec<String>,
    limits: &Limits,
) -> Result<Automaton, Fault> {
    let names: HashMap<u64, &str> = table.unwrap_or_default().iter().copied().collect();
    let labels = rows(text).filter_map(|fields| fields.get(2).copied());
    // A digit can be a letter's name too, so labels are numbers only if all of them can be.
    let numeric = labels.clone().all(|label| label.parse::<u64>().is_ok())
        && !(labels.clone().any(|label| label.parse().is_ok_and(|label| label == 0 || !names.contains_key(&label)))
            && labels.clone().all(|label| names.values().any(|name| *name == label)));
    let letters = table.map(|table| Alphabet::new(table.iter().filter(|entry| entry.0 != 0).map(|entry| entry.1)));
    let declared = letters.transpose().map_err(|error| Fault::new(text, format!("in its symbol table, {error}")))?;
    if table.is_none() && numeric && labels.clone().next().is_some() {
        notes.push("there is no symbol table, so the letters are named by their numbers".to_owned());
    }
    let acceptor = is_acceptor(text, notes);
    let weight = |field: Option<&&str>| match field {
        None => Ok(Some(Number::ZERO)),
        Some(&("Infinity" | "inf" | "INF" | "+Infinity")) => Ok(None),
        Some(field) => number::parse(field, limits).map(Some),
    };

    let mut collector = Collector::new(Semiring::MinPlus, declared, limits);
    let mut finals: HashMap<usize, Option<Number>> = HashMap::default();
    for fields in rows(text) {
        let source = collector.state(&whole_number(fields[0], "state")?.to_string());
        collector.initial.extend(collector.initial.is_empty().then_some((source, Number::ZERO)));
        let (label, rest) = match (&fields[..], acceptor) {
            ([_] | [_, _], _) => {
                // As in OpenFst, a later final weight replaces an earlier one.
                finals.insert(source, weight(fields.get(1))?);
                continue;
            }
            ([_, _, label, rest @ ..], true) if rest.len() <= 1 => (*label, rest),
            ([_, _, label, output, rest @ ..], false) if rest.len() <= 1 && label == output => (*label, rest),
            ([_, _, _, output] | [_, _, _, output, _], false) => {
                return Err(Fault::new(
                    output,
                    "the output label differs from the input: this is a transducer; `fstproject` keeps one side",
                ));
            }
            _ => {
                return Err(Fault::new(
                    fields[0],
                    format!("this line has {} columns, which does not fit the other arcs", fields.len()),
                ));
            }
        };
        let target = collector.state(&whole_number(fields[1], "state")?.to_string());
        let name = match label.parse::<u64>() {
            Ok(0) if numeric => EPSILON,
            Ok(number) if numeric && table.is_some() => {
                names.get(&number).ok_or_else(|| Fault::new(label, "the symbol table has no such label"))?
            }
            _ => label,
        };
        if name == EPSILON || Some(&name) == names.get(&0) || (table.is_none() && ["<epsilon>", "@0@"].contains(&name))
        {
            return Err(spontaneous(label, "`fstrmepsilon`"));
        }
        if let Some(weight) = weight(rest.first())? {
            collector.transition((source, target), name, weight, label)?;
        }
    }
    collector.finals.extend(finals.into_iter().filter_map(|(state, weight)| Some((state, weight?))));
    collector.finish(text)
}
