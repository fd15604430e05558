//! The kinds of limit, with their names and defaults.

use std::fmt;

/// One of the [`Limits`](crate::Limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Decimal digits in a numerator or a denominator.
    Digits,
    /// Depth of nested brackets.
    Nesting,
    /// Letters that one step writes out, from powers, normal forms, bases or certificates.
    Letters,
    /// Terms that one step writes out.
    Terms,
    /// States of an automaton, or vertices of a graph.
    States,
    /// Transitions of an automaton, edges of a graph, or entries of a matrix.
    Transitions,
    /// Elementary steps of a search or an elimination.
    Steps,
    /// States of the deterministic automaton that a regular expression or a nondeterministic
    /// automaton becomes, and vectors that the range of an automaton lists.
    Subsets,
    /// Steps of the general method for weighted automata, and of the searches for a range, a growth
    /// or a word that tells two automata apart. They answer *unknown* past it.
    Search,
    /// Bytes that one step holds or writes in numbers too long for a machine word, or holds in the
    /// lines of a batch.
    Storage,
    /// Bytes that a gzip file expands to.
    Unpacked,
    /// Unknowns of the linear programme for the best bound on stable commutator length.
    Unknowns,
}

impl Limit {
    /// Every limit.
    pub const ALL: &'static [Limit] = &[
        Limit::Digits,
        Limit::Nesting,
        Limit::Letters,
        Limit::Terms,
        Limit::States,
        Limit::Transitions,
        Limit::Steps,
        Limit::Subsets,
        Limit::Search,
        Limit::Storage,
        Limit::Unpacked,
        Limit::Unknowns,
    ];

    pub(crate) fn name_and_default(self) -> (&'static str, u64) {
        match self {
            Limit::Digits => ("digits", 200_000),
            Limit::Nesting => ("nesting", 1_000),
            Limit::Letters => ("letters", 200_000_000),
            Limit::Terms => ("terms", 10_000_000),
            Limit::States => ("states", 20_000_000),
            Limit::Transitions => ("transitions", 100_000_000),
            Limit::Steps => ("steps", 20_000_000_000),
            Limit::Subsets => ("subsets", 300_000),
            Limit::Search => ("search", 100_000_000),
            Limit::Storage => ("storage", 1_000_000_000),
            Limit::Unpacked => ("unpacked", 1_000_000_000),
            Limit::Unknowns => ("unknowns", 1_000),
        }
    }

    /// The highest that it can be set. Most limits count things whose indices have 32 bits.
    pub fn ceiling(self) -> u64 {
        match self {
            Limit::Steps | Limit::Letters | Limit::Search | Limit::Storage | Limit::Unpacked => {
                u64::MAX
            }
            _ => u64::from(u32::MAX - 1),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name_and_default().0)
    }
}
