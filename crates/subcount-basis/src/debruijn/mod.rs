//! De Bruijn graphs, and the bases that their spanning trees give.
//!
//! Γ_L has the words of length L − 1 as vertices, and those of length L as edges from their prefix
//! to their suffix. Extending each word of f to length L makes f a weight on the edges, and f is
//! bounded exactly when that weight is a difference of potentials. A spanning tree fixes the only
//! candidate. So the edges outside the tree are a basis, and an edge's coordinate is its weight
//! less the difference of that potential. All of it is linear in the edges.

mod basis;
mod decide;
mod draw;
mod numbering;
mod tree;

pub use basis::Basis;
pub use decide::decide;
pub use tree::Tree;
