//! Vcsn's DOT: a `vcsn_context`, entries as labels, and nodes whose names start with `I` or `F` as
//! the outside.

mod graph;
mod token;

use graph::Graph;
use subcount_core::Limits;
use subcount_core::read::Fault;
use token::Token;

use super::Syntax;
use super::context::Context;
use super::entries::Arrows;
use crate::format::collect::{Collected, Collector};

pub(in crate::format) fn read(text: &str, limits: &Limits) -> Result<Collected, Fault> {
    let graph = Graph::parse(text, limits)?;
    let Some(declared) = &graph.context else {
        return Err(Fault::new(
            text,
            "this graph has no `vcsn_context`, so it is only a picture; Vcsn's DOT is what is read, \
             and --weighted writes that for a register automaton",
        ));
    };
    let context = declared.parse(Context::parse)?;
    let mut arrows = Arrows::new(context, declared.raw, Syntax::Dot, text, limits)?;
    for node in &graph.mentions {
        state(&mut arrows.collector, node, &['I', 'F'])?;
    }
    for edge in &graph.edges {
        let target = &graph.mentions[edge.target];
        let ends = (
            state(&mut arrows.collector, &graph.mentions[edge.source], &['I'])?,
            state(&mut arrows.collector, target, &['F'])?,
        );
        let is_transition = ends.0.is_some() && ends.1.is_some();
        let mut label = edge.label.map(|label| &graph.labels[label]);
        if edge.has_default_label {
            // A default that names letters cannot be meant for an initial or a final arrow.
            label = label.filter(|label| is_transition || label.text().ends_with('>'));
            if label.is_some_and(|label| !label.text().is_empty()) {
                arrows.collector.note(
                    "the label in `edge […]` was given to the arrows that have none, as Graphviz \
                     does; Vcsn ignores it, so write it on each arrow",
                );
            }
        }
        match label {
            Some(label) => label.parse(|text| arrows.add(ends, text, label.raw))?,
            None => arrows.add(ends, &target.raw[target.raw.len()..], target.raw)?,
        }
    }
    if arrows.collector.finals.is_empty() && text.contains("doublecircle") {
        arrows.collector.note(
            "no state is final, since a double circle is only a shape; an arrow to a node such as \
             F0 makes a state final",
        );
    }
    arrows.collector.finish()
}

/// The state of a node, or `None` if its name starts with one of `outside`.
fn state(
    collector: &mut Collector<'_>,
    node: &Token<'_>,
    outside: &[char],
) -> Result<Option<usize>, Fault> {
    match node.text() {
        name if name.starts_with(outside) => Ok(None),
        name if name.starts_with(['I', 'F']) => Err(Fault::new(
            node.raw,
            "arrows only leave a node named I…, and only enter one named F…",
        )),
        name => Ok(Some(collector.state(name))),
    }
}
