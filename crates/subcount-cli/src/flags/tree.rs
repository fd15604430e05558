//! The flags for a spanning tree.

use std::path::PathBuf;

use clap::Args;
use subcount::{Input, Tree};

use crate::context::Context;
use crate::error::{Result, refuse};

/// A spanning tree of a de Bruijn graph.
#[derive(Args)]
pub(crate) struct TreeChoice {
    /// The spanning tree: standard, bfs, random, or a file with an edge on each line [default:
    /// standard]
    #[arg(long, value_name = "T")]
    pub(crate) tree: Option<PathBuf>,
    /// The seed of a random tree
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

impl TreeChoice {
    /// `input` has the alphabet in which a file's edges are read.
    pub(crate) fn tree(&self, input: &Input, context: &mut Context) -> Result<Tree> {
        let Some(choice) = &self.tree else {
            return Ok(Tree::Standard);
        };
        Ok(match choice.to_str() {
            Some("standard") => Tree::Standard,
            Some("bfs") => Tree::BreadthFirst,
            Some("random") => Tree::Random(self.seed),
            Some(name) if name != "-" && !choice.exists() => {
                return refuse(format!(
                    "the tree `{name}` is not standard, bfs or random, and no file has that name"
                ));
            }
            _ => {
                let edges = input.read_words(&context.open(choice)?)?;
                Tree::Edges(context.noted(edges)?.words)
            }
        })
    }
}
