//! What a caller settles, so that the readers need not guess it.

/// How to read functions and words.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether the letters generate a free group.
    pub group: bool,
    /// Whether spaces separate the letters, so that any token is one.
    pub tokens: bool,
    /// Whether a table's first row is a header.
    pub header: Option<bool>,
    /// The columns of a table's words and coefficients, each by its name or its number from 1.
    pub columns: Option<[String; 2]>,
}
