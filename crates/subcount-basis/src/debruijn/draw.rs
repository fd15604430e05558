//! A de Bruijn graph as DOT.

use dot_writer::{Attributes, DotWriter};
use subcount_core::dot_string;

use super::Basis;

impl Basis {
    /// The graph in Graphviz's DOT. The basis is drawn solid and the tree dashed, so that they
    /// differ without colour.
    pub fn to_dot(&self) -> String {
        let spell = |number: usize, length: usize| match length {
            0 => "ε".to_owned(),
            _ => self
                .domain
                .alphabet()
                .spell(&self.words.word(number, length)),
        };
        let caption = format!(
            "solid: the basis, of dimension {}\ndashed: the spanning tree",
            self.dimension()
        );
        DotWriter::write_string(|writer| {
            // Without this, dot-writer drops the spaces inside labels.
            writer.set_pretty_print(true);
            let mut graph = writer.digraph();
            graph
                .set("rankdir", "LR", false)
                .set("label", &dot_string(&caption), false)
                .set("fontname", "Helvetica", true);
            graph
                .node_attributes()
                .set("shape", "box", false)
                .set("style", "rounded", false)
                .set("fontname", "Helvetica", true);
            graph
                .edge_attributes()
                .set("fontname", "Helvetica-Bold", true)
                .set("penwidth", "1.6", false);
            for vertex in 0..self.graph.node_count() {
                graph.node_named(vertex.to_string()).set(
                    "label",
                    &dot_string(&spell(vertex, self.length - 1)),
                    false,
                );
            }
            // Only at length 1 are there parallel edges, whose labels Graphviz would draw over each
            // other.
            let merged = if self.length == 1 { self.words.rank } else { 1 };
            for (index, edge) in self.graph.raw_edges().iter().enumerate().step_by(merged) {
                let label: Vec<String> = (index..index + merged)
                    .map(|edge| spell(edge, self.length))
                    .collect();
                let mut line = graph
                    .edge(
                        edge.source().index().to_string(),
                        edge.target().index().to_string(),
                    )
                    .attributes();
                line.set("label", &dot_string(&label.join(", ")), false);
                if self.in_tree[index] {
                    line.set("style", "dashed", false)
                        .set("penwidth", "1", false)
                        .set("fontname", "Helvetica-Oblique", true);
                    line.set("color", "gray40", false)
                        .set("fontcolor", "gray40", false);
                }
            }
        })
    }
}
