//! What a caller settles, so that the readers need not guess it.

/// How to read functions and words.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether the letters generate a free group.
    pub group: bool,
    /// Whether spaces separate the letters, so that any token is one.
    pub tokens: bool,
}
