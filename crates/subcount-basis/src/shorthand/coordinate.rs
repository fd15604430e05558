//! A non-zero coordinate, and the witness that the least one gives.
//!
//! A basis function's longest word u is in B_r. The order here puts first a function such that no
//! proper subword of u has a coordinate in B_r. Only subwords of u occur in the cyclic word u·a^L,
//! so the value there is the coordinate.

use std::cmp::Reverse;

use subcount_core::storage::{Symbol, View};
use subcount_core::{Letter, Number, Result, Witness, Word};

use super::lemma::Key;

pub(super) const A: Letter = Letter::new(0);

/// A [`Key`] that owns its core: a shortest core comes first, and under it the largest k and m.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Family {
    Empty,
    Letters,
    Upsilon {
        k: Reverse<usize>,
    },
    Sigma {
        length: usize,
        core: Word,
        k: Reverse<usize>,
        m: Reverse<usize>,
    },
}

impl Family {
    pub(super) fn of<S: Symbol>(key: Key<'_, S>, view: &View<'_, S>) -> Family {
        match key {
            Key::Empty => Family::Empty,
            Key::Letters => Family::Letters,
            Key::Upsilon { k } => Family::Upsilon { k: Reverse(k) },
            Key::Sigma { core, k, m } => Family::sigma(view.spell(core), k, m),
        }
    }

    pub(super) fn sigma(core: Word, k: usize, m: usize) -> Family {
        Family::Sigma {
            length: core.len(),
            core,
            k: Reverse(k),
            m: Reverse(m),
        }
    }
}

#[derive(Debug)]
pub(super) struct Coordinate {
    pub(super) family: Family,
    pub(super) cell: (Letter, Letter),
    /// A value past the limit on digits is reported only if it is the least, so that no race
    /// decides the outcome.
    pub(super) value: Result<Number>,
}

/// The least coordinate seen so far.
#[derive(Default)]
pub(super) struct Least(pub(super) Option<Coordinate>);

impl Least {
    /// The longest core that could still come first.
    #[inline]
    pub(super) fn core_length(&self) -> usize {
        match self.0.as_ref().map(|least| &least.family) {
            None => usize::MAX,
            Some(Family::Sigma { length, .. }) => *length,
            Some(_) => 0,
        }
    }

    pub(super) fn offer(&mut self, other: Coordinate) {
        if self
            .0
            .as_ref()
            .is_none_or(|least| (&other.family, other.cell) < (&least.family, least.cell))
        {
            self.0 = Some(other);
        }
    }

    pub(super) fn merged(mut self, other: Least) -> Least {
        if let Some(other) = other.0 {
            self.offer(other);
        }
        self
    }
}

impl Coordinate {
    /// The witness, if this is the least coordinate of a function whose longest word has `longest`
    /// letters.
    pub(super) fn witness(self, longest: usize) -> Result<Witness> {
        let (x, y) = self.cell;
        let run = |length: usize| vec![A; length];
        let cycle = match self.family {
            Family::Empty => run(1),
            Family::Letters => [vec![x], run(longest)].concat(),
            Family::Upsilon { k } => [vec![x], run(k.0 - 2), vec![y], run(longest)].concat(),
            Family::Sigma { core, k, m, .. } => [
                vec![x],
                run(k.0 - 1),
                core,
                run(m.0 - 1),
                vec![y],
                run(longest),
            ]
            .concat(),
        };
        Ok(Witness::new(cycle, self.value?))
    }
}
