//! What a question is about.

use subcount_core::read::Origin;
use subcount_core::{CountingFunction, Domain, Limits, Word};

/// The functions, the words and the domain of a [`Question`](crate::Question).
/// [`Input`](crate::Input) reads one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The functions, in order.
    pub functions: Vec<CountingFunction>,
    /// The `f` of `f = [a]`, for each function that was read.
    pub names: Vec<Option<String>>,
    /// The words, in order.
    pub words: Vec<Word>,
    /// The name of its FASTA record, for each word that was read.
    pub word_names: Vec<Option<String>>,
    /// The domain, which has the alphabet.
    pub domain: Domain,
    /// Where the alphabet came from.
    pub origin: Origin,
    /// Whether a function has `starts` or `ends`, whose terms depend on the alphabet.
    pub has_tests: bool,
    /// What had to be assumed.
    pub notes: Vec<String>,
    /// Those that it was read under.
    pub(crate) limits: Limits,
}

impl Problem {
    /// A problem of functions that are already built, with no words.
    pub fn new(domain: &Domain, functions: impl IntoIterator<Item = CountingFunction>) -> Problem {
        Problem {
            functions: Vec::from_iter(functions),
            names: Vec::new(),
            words: Vec::new(),
            word_names: Vec::new(),
            domain: domain.clone(),
            origin: Origin::Given,
            has_tests: false,
            notes: Vec::new(),
            limits: Limits::default(),
        }
    }
}
