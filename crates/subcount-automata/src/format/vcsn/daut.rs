//! daut: a context, then an arrow on each line, as in `0 -> 1 <2>a, b`. `$` stands for the outside.

use subcount_core::Limits;
use subcount_core::read::{Fault, lines};

use super::notation::Context;
use crate::automaton::{Automaton, Transition};

pub(in crate::format) fn write(automaton: &Automaton) -> String {
    let mut text = format!("context = {}\n", super::context(automaton));
    let mut line = |arrow: String| text.extend([arrow.trim_end(), "\n"]);
    let weight = |weight| super::weight(automaton.semiring, weight);
    for (state, value) in automaton.initial_weights() {
        line(format!("$ -> {state} {}", weight(value)));
    }
    let mut steps: Vec<&Transition> = automaton.transitions.iter().collect();
    steps.sort_by_key(|step| (step.source, step.target));
    for parallel in
        steps.chunk_by(|left, right| (left.source, left.target) == (right.source, right.target))
    {
        line(format!(
            "{} -> {} {}",
            parallel[0].source,
            parallel[0].target,
            super::entries(automaton, parallel.iter().copied())
        ));
    }
    for (state, value) in automaton.final_weights() {
        line(format!("{state} -> $ {}", weight(value)));
    }
    text
}

pub(in crate::format) fn read(text: &str, limits: &Limits) -> Result<Automaton, Fault> {
    let mut context: Option<Context<'_>> = None;
    for line in lines(text)
        .map(without_comment)
        .filter(|line| !line.is_empty())
    {
        if line.starts_with('#') {
            return Err(Fault::new(line, "a comment in daut starts with `//`"));
        }
        let declaration = line
            .strip_prefix("vcsn_")
            .unwrap_or(line)
            .strip_prefix("context");
        if let Some(value) = declaration
            .and_then(|after| after.trim_start().strip_prefix('='))
            .map(str::trim)
        {
            if context.is_some() {
                return Err(Fault::new(
                    line,
                    "the context is given once, before the first arrow",
                ));
            }
            let bare = value
                .strip_prefix('"')
                .and_then(|inside| inside.strip_suffix('"'));
            context = Some(Context::parse(bare.unwrap_or(value), limits)?);
            continue;
        }
        let context = context.get_or_insert_with(|| Context::boolean(limits));
        let mut rest = line;
        let source = scan_state(&mut rest)?.map(|name| context.collector.state(name));
        rest = rest.strip_prefix("->").unwrap_or(rest).trim_start();
        let target = scan_state(&mut rest)?.map(|name| context.collector.state(name));
        context.arrow((source, target), rest)?;
    }
    context
        .unwrap_or_else(|| Context::boolean(limits))
        .collector
        .finish(text)
}

fn without_comment(line: &str) -> &str {
    // A state's name in quotes may hold `//`, but a lone quote is a letter.
    let is_comment = |&(at, _): &(usize, &str)| {
        line[..at].matches('"').count().is_multiple_of(2) || !line[at..].contains('"')
    };
    line[..line
        .match_indices("//")
        .take(8)
        .find(is_comment)
        .map_or(line.len(), |(at, _)| at)]
        .trim()
}

/// Takes the name of a state, or `None` for `$`.
fn scan_state<'a>(rest: &mut &'a str) -> Result<Option<&'a str>, Fault> {
    let start = *rest;
    let (name, after) = match start.strip_prefix('"') {
        Some(quoted) => {
            let close = quoted
                .match_indices('"')
                .find(|(at, _)| !quoted[..*at].ends_with('\\'));
            let (end, _) =
                close.ok_or_else(|| Fault::new(start, "this name is never closed by `\"`"))?;
            (&quoted[..end], &quoted[end + 1..])
        }
        None => {
            let word = start.split(char::is_whitespace).next().unwrap_or(start);
            start.split_at(word.find("->").unwrap_or(word.len()))
        }
    };
    *rest = after.trim_start();
    match name {
        "" => Err(Fault::new(
            start,
            "expected a state: a line is `source -> target letters`",
        )),
        "$" if start.starts_with('$') => Ok(None),
        _ => Ok(Some(name)),
    }
}
