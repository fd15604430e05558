//! Vcsn's DOT: a `vcsn_context`, entries as labels, and nodes whose names start with `I` or `F` as
//! the outside.
//!
//! The DOT parsers on crates.io recurse on nested braces and keep no places, so this one reads the
//! statements flat.

use std::borrow::Cow;
use std::rc::Rc;

use subcount_core::limits::{Budget, require};
use subcount_core::read::Fault;
use subcount_core::{Limit, Limits};

use super::notation::Context;
use crate::automaton::Automaton;

#[derive(Clone, Debug)]
struct Token<'a> {
    /// The text as it stands, and its meaning if it is a name or a string.
    raw: &'a str,
    name: Option<Cow<'a, str>>,
}

impl Token<'_> {
    /// Runs a parser on the meaning, and keeps the place of its fault inside the file.
    fn parse<T>(&self, parser: impl FnOnce(&str) -> Result<T, Fault>) -> Result<T, Fault> {
        match &self.name {
            Some(Cow::Owned(text)) => parser(text).map_err(|fault| fault.moved_to(self.raw)),
            name => parser(name.as_deref().unwrap_or(self.raw)),
        }
    }

    fn is(&self, keyword: &str) -> bool {
        self.raw.eq_ignore_ascii_case(keyword)
    }
}

struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    fn skip_blanks(&mut self) -> Result<(), Fault> {
        loop {
            self.0 = self.0.trim_start();
            let end = match self.0.as_bytes() {
                [b'/', b'*', ..] => {
                    self.0[2..]
                        .find("*/")
                        .ok_or_else(|| Fault::new(self.0, "this comment is never closed"))?
                        + 4
                }
                [b'/', b'/', ..] | [b'#', ..] => self.0.find(['\n', '\r']).unwrap_or(self.0.len()),
                _ => return Ok(()),
            };
            self.0 = &self.0[end..];
        }
    }

    fn eat(&mut self, symbol: &str) -> Result<bool, Fault> {
        self.skip_blanks()?;
        let Some(rest) = self.0.strip_prefix(symbol) else {
            return Ok(false);
        };
        self.0 = rest;
        Ok(true)
    }

    fn next(&mut self) -> Result<Token<'a>, Fault> {
        self.skip_blanks()?;
        let start = self.0;
        let first = start
            .chars()
            .next()
            .ok_or_else(|| Fault::new(start, "the graph ends too early"))?;
        let is_plain = |c: char| c.is_alphanumeric() || "_.".contains(c) || !c.is_ascii();
        let name = if first == '"' {
            let mut text = self.quoted()?;
            while self.eat("+")? && self.skip_blanks().is_ok() {
                text.to_mut().push_str(&self.quoted()?);
            }
            Some(text)
        } else {
            let sign = usize::from(first == '-' && start[1..].starts_with(is_plain));
            let length = start[sign..]
                .find(|c| !is_plain(c))
                .map_or(start.len(), |end| end + sign);
            self.0 = &start[length.max(first.len_utf8())..];
            (length > 0).then_some(Cow::Borrowed(&start[..length]))
        };
        Ok(Token {
            raw: &start[..start.len() - self.0.len()],
            name,
        })
    }

    fn name(&mut self) -> Result<Token<'a>, Fault> {
        let token = self.next()?;
        if token.name.is_some() {
            Ok(token)
        } else {
            Err(Fault::new(
                token.raw,
                "expected a name, a number or a string in quotes",
            ))
        }
    }

    fn quoted(&mut self) -> Result<Cow<'a, str>, Fault> {
        let inside = self
            .0
            .strip_prefix('"')
            .ok_or_else(|| Fault::new(self.0, "expected a string in quotes"))?;
        let mut text = String::new();
        let mut chars = inside.char_indices();
        while let Some((at, c)) = chars.next() {
            match (c, chars.clone().next().map(|next| next.1)) {
                ('"', _) => {
                    self.0 = &inside[at + 1..];
                    let text = text.replace("&amp;", "&");
                    return Ok(if text == inside[..at] {
                        Cow::Borrowed(&inside[..at])
                    } else {
                        Cow::Owned(text)
                    });
                }
                ('\\', Some('"' | '\\')) => text.extend(chars.next().map(|next| next.1)),
                // Graphviz breaks a long string with a backslash at the end of the line.
                ('\\', Some('\r' | '\n')) | ('\r' | '\n', _) => {}
                _ => text.push(c),
            }
        }
        Err(Fault::new(self.0, "this string is never closed"))
    }

    /// Takes any lists such as `[key = value]`, and gives the last value of `key`.
    fn attribute(&mut self, key: &str) -> Result<Option<Token<'a>>, Fault> {
        let mut found = None;
        while self.eat("[")? {
            while !self.eat("]")? {
                let name = self.name()?;
                let value = if self.eat("=")? {
                    Some(self.name()?)
                } else {
                    None
                };
                if value.is_some() && name.name.as_deref() == Some(key) {
                    found = value;
                }
                if !self.eat(",")? {
                    self.eat(";")?;
                }
            }
        }
        Ok(found)
    }
}

/// An arrow's label, which many arrows and braces may share.
type Label<'a> = Option<Rc<Token<'a>>>;

/// The two ends of an arrow, and its label.
type Arrow<'a> = (Token<'a>, Token<'a>, Label<'a>);

#[derive(Default)]
struct Graph<'a> {
    context: Option<Token<'a>>,
    nodes: Vec<Token<'a>>,
    arrows: Vec<Arrow<'a>>,
}

fn scan_graph<'a>(text: &'a str, limits: &Limits) -> Result<Graph<'a>, Fault> {
    let mut scanner = Scanner(text);
    let keyword = scanner.next()?;
    if !keyword.is("digraph") {
        return Err(Fault::new(keyword.raw, "expected `digraph`"));
    }
    if !scanner.eat("{")?
        && scanner
            .name()
            .and_then(|_| scanner.eat("{"))
            .is_ok_and(|opened| !opened)
    {
        return Err(Fault::new(scanner.0, "expected `{`"));
    }
    let mut graph = Graph::default();
    // The label that `edge [label = …]` gives the arrows, for each open brace.
    let mut defaults: Vec<Label<'_>> = vec![None];
    // A shared label is read again for each arrow.
    let mut repeated =
        Budget::new(limits, Limit::Letters, "repeating this label").with_allowance(text.len());
    while let Some(default) = defaults.last_mut() {
        let token = scanner.next()?;
        match token.raw {
            "{" => {
                let inherited = default.clone();
                defaults.push(inherited);
                require(limits, Limit::Nesting, defaults.len(), "these braces")
                    .map_err(|error| Fault::from_error(token.raw, error))?;
            }
            "}" => drop(defaults.pop()),
            ";" | "," => {}
            _ if token.name.is_none() => {
                return Err(Fault::new(
                    token.raw,
                    "expected a node, or an arrow between two nodes",
                ));
            }
            _ if token.is("subgraph") => {
                scanner.skip_blanks()?;
                if !scanner.0.starts_with('{') {
                    scanner.name()?;
                }
            }
            _ if token.is("graph") => {
                graph.context = scanner.attribute("vcsn_context")?.or(graph.context)
            }
            _ if token.is("node") => drop(scanner.attribute("label")?),
            _ if token.is("edge") => {
                *default = scanner.attribute("label")?.map(Rc::new).or(default.take())
            }
            _ if scanner.eat("=")? => {
                let value = scanner.name()?;
                if token.name.as_deref() == Some("vcsn_context") {
                    graph.context = Some(value);
                }
            }
            _ => {
                let mut path = vec![token];
                while scanner.eat("->")? {
                    path.push(scanner.name()?);
                }
                if path.len() > 1 && scanner.eat(",")? {
                    return Err(Fault::new(scanner.0, "an arrow has one target"));
                }
                let label = scanner.attribute("label")?.map(Rc::new).or(default.clone());
                if let Some(label) = &label {
                    let letters = label.raw.len().saturating_mul(path.len() - 1);
                    repeated
                        .spend(letters)
                        .map_err(|error| Fault::from_error(label.raw, error))?;
                }
                graph.arrows.extend(
                    path.windows(2)
                        .map(|pair| (pair[0].clone(), pair[1].clone(), label.clone())),
                );
                if path.len() == 1 {
                    graph.nodes.append(&mut path);
                }
            }
        }
    }
    scanner.skip_blanks()?;
    if scanner.0.is_empty() {
        Ok(graph)
    } else {
        Err(Fault::new(scanner.0, "there is more text after the graph"))
    }
}

pub(in crate::format) fn read(text: &str, limits: &Limits) -> Result<Automaton, Fault> {
    let graph = scan_graph(text, limits)?;
    let missing = || {
        Fault::new(
            text,
            "this graph has no `vcsn_context`, so it is only a picture; Vcsn's DOT is what is read",
        )
    };
    let mut context = graph
        .context
        .ok_or_else(missing)?
        .parse(|text| Context::parse(text, limits))?;
    let state = |context: &mut Context<'_>, node: &Token<'_>, outside: &[char]| match node
        .name
        .as_deref()
        .unwrap_or("")
    {
        name if name.starts_with(outside) => Ok(None),
        name if name.starts_with(['I', 'F']) => Err(Fault::new(
            node.raw,
            "arrows only leave a node named I…, and only enter one named F…",
        )),
        name => Ok(Some(context.collector.state(name))),
    };
    for node in &graph.nodes {
        state(&mut context, node, &['I', 'F'])?;
    }
    for (source, target, label) in &graph.arrows {
        let ends = (
            state(&mut context, source, &['I'])?,
            state(&mut context, target, &['F'])?,
        );
        match label {
            Some(label) => label.parse(|text| context.arrow(ends, text))?,
            None => context.arrow(ends, &target.raw[target.raw.len()..])?,
        }
    }
    context.collector.finish(text)
}
