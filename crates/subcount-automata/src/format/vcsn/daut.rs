//! Reads daut: a context, then an arrow on each line, as in `0 -> 1 <2>a, b`. `$` stands for the
//! outside, and a line may be a lone state.

use std::borrow::Cow;

use subcount_core::Limits;
use subcount_core::read::{Fault, lines};

use super::Syntax;
use super::context::Context;
use super::entries::Arrows;
use super::scan::eat;
use crate::format::collect::Collected;

/// Whether `line` can only be daut, and not OpenFst's text. Only the first two fields count, since
/// in OpenFst `$` or `->` may be a label.
pub(in crate::format) fn is_daut_line(line: &str) -> bool {
    let shows_daut = |field: &str| field.starts_with('$') || field.contains("->");
    context_of(line).is_some() || line.split_whitespace().take(2).any(shows_daut)
}

pub(in crate::format) fn read(text: &str, limits: &Limits) -> Result<Collected, Fault> {
    let mut statements = lines(text)
        .map(str::trim_ascii)
        .filter(|line| !is_blank(line))
        .peekable();
    let declared = statements.peek().and_then(|line| context_of(line));
    let context = match declared {
        Some(value) => {
            statements.next();
            parse_context(value)?
        }
        None => Context::BOOLEAN,
    };
    let mut arrows = Arrows::new(
        context,
        declared.unwrap_or(text),
        Syntax::Daut,
        text,
        limits,
    )?;
    for line in statements {
        if context_of(line).is_some() {
            return Err(Fault::new(
                line,
                "the context is given once, before the first arrow",
            ));
        }
        let mut rest = line;
        let source = scan_state(&mut rest)?.map(|name| arrows.collector.state(&name));
        if is_blank(rest) {
            continue;
        }
        eat(&mut rest, "->");
        let target = scan_state(&mut rest)?.map(|name| arrows.collector.state(&name));
        arrows.add((source, target), rest, line)?;
    }
    if declared.is_none() && arrows.collector.initial.is_empty() {
        arrows.collector.note(
            "the file was read as daut, but no state is initial, so no word has a run; a line \
             `$ -> 0` makes one",
        );
    }
    arrows.collector.finish()
}

fn is_blank(text: &str) -> bool {
    text.is_empty() || text.starts_with('#') || text.starts_with("//")
}

/// What follows `context =` or `ctx =`.
fn context_of(line: &str) -> Option<&str> {
    let mut rest = line.strip_prefix("vcsn_").unwrap_or(line);
    let is_declaration =
        (eat(&mut rest, "context") || eat(&mut rest, "ctx")) && eat(&mut rest, "=");
    is_declaration.then(|| rest.trim_ascii())
}

fn parse_context(value: &str) -> Result<Context, Fault> {
    let Some((inside, _)) = value
        .strip_prefix('"')
        .and_then(|open| open.rsplit_once('"'))
    else {
        return Context::parse(value);
    };
    Context::parse(&inside.replace(r"\\", r"\")).map_err(|fault| fault.moved_to(inside))
}

/// Takes the name of a state. Returns `None` for `$`, the free end of an initial or final arrow.
fn scan_state<'a>(rest: &mut &'a str) -> Result<Option<Cow<'a, str>>, Fault> {
    let start = rest.trim_ascii_start();
    let quoted = start.strip_prefix('"');
    let (name, after) = match quoted {
        Some(inside) => {
            let end = find_unescaped(inside, |rest| rest.starts_with('"'));
            let end = end.ok_or_else(|| Fault::new(start, "this name is never closed by `\"`"))?;
            (&inside[..end], &inside[end + 1..])
        }
        None => start.split_at(find_unescaped(start, ends_name).unwrap_or(start.len())),
    };
    *rest = after.trim_ascii_start();
    match name {
        "" => Err(Fault::new(
            start,
            "expected a state: a line is `source -> target letters`",
        )),
        "$" | "$pre" | "$post" if quoted.is_none() => Ok(None),
        _ => Ok(Some(without_escapes(name))),
    }
}

/// Whether a name without quotes stops before `rest`.
fn ends_name(rest: &str) -> bool {
    // `1[a-c]` is a state and a class, but `q[1] a` is a state and a letter.
    let is_last_class = rest.strip_prefix('[').is_some_and(|inside| {
        let end = inside.find([']', '[']);
        end.is_some_and(|end| &inside[end..] == "]")
    });
    is_blank(rest)
        || rest.starts_with(|c: char| c.is_whitespace() || c == '<')
        || rest.starts_with("->")
        || is_last_class
}

/// The first offset i that is not part of a backslash escape and has `wanted(&text[i..])`.
fn find_unescaped(text: &str, wanted: impl Fn(&str) -> bool) -> Option<usize> {
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if wanted(&text[at..]) {
            return Some(at);
        }
    }
    None
}

fn without_escapes(name: &str) -> Cow<'_, str> {
    if !name.contains('\\') {
        return Cow::Borrowed(name);
    }
    let (mut plain, mut chars) = (String::new(), name.chars());
    while let Some(c) = chars.next() {
        plain.push(if c == '\\' {
            chars.next().unwrap_or(c)
        } else {
            c
        });
    }
    Cow::Owned(plain)
}
