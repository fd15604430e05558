//! Finds a fork between two components.
//!
//! The two loops of a fork from p to q are one cycle through (p, q) in the product of the
//! components. If one pair has a fork, so has each pair on a cycle with it, so one pair is tried
//! from each component of that product. The third run, which crosses over, makes it a search from
//! (p, p, q) to (p, q, q).

use subcount_core::{Result, Word};

use super::pairs::{Pairs, Scope};
use crate::model::graph::{Components, Search};

/// Two states that each loop on a word, which also leads from the first to the second.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fork {
    /// The first state.
    pub from: usize,
    /// The second state.
    pub to: usize,
    /// The word.
    pub word: Word,
}

/// A fork from the component `first` to the later one `last`, which has a loop.
pub(super) fn between(pairs: &mut Pairs<'_>, first: usize, last: usize) -> Result<Option<Fork>> {
    if first == last || !pairs.has_loop[first] {
        return Ok(None);
    }
    let mut candidates = Search::new(on_one_word(pairs, first, last)?);
    let mut edges = Vec::new();
    while let Some((number, (p, q))) = candidates.next() {
        let before = edges.len();
        for (left, right) in pairs.steps(p, q, Scope::Loops) {
            edges.push((
                number,
                candidates.offer(number, left.letter, (left.target, right.target)),
            ));
            pairs.require_room(edges.len(), candidates.nodes.len())?;
        }
        pairs.spend(edges.len() - before + 1)?;
    }
    let product = Components::new(candidates.nodes.len(), edges.into_iter());
    for part in (0..product.members.len()).filter(|&part| product.has_cycle[part]) {
        let (from, to) = candidates.nodes[product.members[part][0]];
        let is_in_part = |left: usize, right: usize| {
            candidates
                .number(&(left, right))
                .is_some_and(|pair| product.of[pair] == part)
        };
        if let Some(word) = crossing_word(pairs, from, to, is_in_part)? {
            return Ok(Some(Fork { from, to, word }));
        }
    }
    Ok(None)
}

/// The pairs of a state of `first` and a state of `last` that one word reaches from some state of
/// `first`. The two states of a fork are such a pair. In the weighted form of a register automaton they
/// are few, since both belong to one control state.
fn on_one_word(pairs: &mut Pairs<'_>, first: usize, last: usize) -> Result<Vec<(usize, usize)>> {
    let root = pairs.components.members[first][0];
    let mut search = Search::new([(root, root)]);
    while let Some((number, (p, q))) = search.next() {
        let mut looked_at = 0;
        for (left, right) in pairs.steps(p, q, Scope::LeftStays) {
            looked_at += 1;
            if pairs.components.of[right.target] <= last {
                search.offer(number, left.letter, (left.target, right.target));
            }
            pairs.require_room(looked_at, search.nodes.len())?;
        }
        pairs.spend(looked_at + 1)?;
    }
    search
        .nodes
        .retain(|&(_, q)| pairs.components.of[q] == last);
    Ok(search.nodes)
}

/// A word that loops at `from` and at `to`, and leads from one to the other. The two loops stay
/// where `may_loop` holds.
fn crossing_word(
    pairs: &mut Pairs<'_>,
    from: usize,
    to: usize,
    may_loop: impl Fn(usize, usize) -> bool,
) -> Result<Option<Word>> {
    let mut search = Search::new([(from, from, to)]);
    while let Some((number, (p, crossing, q))) = search.next() {
        if (p, crossing, q) == (from, to, to) {
            return Ok(Some(search.word(number)));
        }
        let mut looked_at = 0;
        for (left, right) in pairs.steps(p, q, Scope::Loops) {
            if !may_loop(left.target, right.target) {
                continue;
            }
            for step in pairs.automaton.steps(crossing, left.letter) {
                looked_at += 1;
                let has_overshot = pairs.components.of[step.target] > pairs.components.of[to];
                if !has_overshot {
                    search.offer(
                        number,
                        left.letter,
                        (left.target, step.target, right.target),
                    );
                }
                pairs.require_room(looked_at, search.nodes.len())?;
            }
        }
        pairs.spend(looked_at + 1)?;
    }
    Ok(None)
}
