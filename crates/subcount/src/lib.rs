//! Decides whether a *counting function*, a weighted sum of subword counts such as `[ab] - [ba]`,
//! is bounded, and proves its answer. On a free monoid this takes linear time, by the algorithm of
//! Kiyashko and Talambutsa.
//!
//! ```
//! use subcount::{CountingFunction, Verdict};
//!
//! let f: CountingFunction = "[ab] - [ba]".parse()?;
//! assert_eq!(subcount::check(&f)?, Verdict::Bounded);
//!
//! // The alphabet changes the answer.
//! let f: CountingFunction = "alphabet: abc \n [ab] - [ba]".parse()?;
//! let Verdict::Unbounded(witness) = subcount::check(&f)? else { panic!("it grows on (abc)ⁿ") };
//! assert_eq!(f.alphabet().spell(&witness.cycle), "abc");
//! # Ok::<(), subcount::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read files, several functions at once, or a domain | [`Input`] |
//! | ask what the command asks, and get its [reports](report) | [`Question`] and [`AutomatonQuestion`] |
//! | decide, certify, verify, or find ranges, normal forms and spans | [`Checker`] |
//! | find the defect of a quasimorphism, or bound stable commutator length | [`Question::defect`] and [`Question::bavard`] |
//! | open and save files so that none is lost | [`Files`] |
//! | evaluate | [`Evaluator`] |
//! | take a basis from a de Bruijn graph | [`Basis`] |
//! | work with weighted automata and their file formats | [`Automaton`] and [`AutomatonInput`] |
//! | find the range or the growth of an automaton, with a proof | [`AutomatonQuestion::range`] and [`AutomatonQuestion::growth`] |
//! | build an automaton from a weighted expression | [`ExpressionInput`] |
//! | compare the independent methods | [`Crosscheck`] |
//! | test a solver or a reduction | [`Fuzzer`], or [`Case`] with the feature `quickcheck` |
//! | watch or stop a long call, or set its threads | [`Progress`] and [`Threads`] |
//!
//! All arithmetic is exact. Bad input and work past the [`Limits`] give an [`Error`], and nothing
//! here prints.
//!
//! # Features
//!
//! | Feature | Default | What it adds |
//! |---|---|---|
//! | `files` | yes | [`Files`], and each `open` that takes a path |
//! | `threads` | yes | Work on all cores, and [`Threads`] |
//! | `fuzz` | yes | The generators and the [`Fuzzer`], which starts processes and reads the clock |
//! | `quickcheck` | no | [`Case`] as an `Arbitrary` |
//!
//! Without the default features every question has the same answer, and is worked out on the calling
//! thread. [`Progress::with_hook`] watches and stops it there.

mod automaton_question;
mod batch;
mod family;
#[cfg(feature = "files")]
mod files;
mod input;
mod problem;
mod question;
pub mod report;
#[doc(hidden)]
pub mod request;
mod stream;
#[cfg(feature = "threads")]
mod threads;

pub use automaton_question::AutomatonQuestion;
#[cfg(feature = "files")]
pub use files::Files;
pub use input::Input;
pub use problem::Problem;
pub use question::Question;
pub use subcount_automata::{
    Ambiguity, Automaton, AutomatonInput, AutomatonWitness, Boundedness,
    Builder as AutomatonBuilder, Decision, Dialect, Difference, Encoding, Export, ExpressionInput,
    Extremes, Extremum, Fork, Format, Growth, GrowthOutcome, Import, Pump, Ruling, RulingOutcome,
    Semiring, Side, Transition,
};
pub use subcount_basis::debruijn::{Basis, Tree};
pub use subcount_basis::shorthand::{ShorthandForm, Sigma};
pub use subcount_checker::{Checker, Method, Span};
pub use subcount_core::error::Place;
pub use subcount_core::read::{Origin, Streamed};
pub use subcount_core::{
    Alphabet, BigInt, CountingFunction, Domain, Error, Evaluator, Letter, Limit, Limits, Number,
    Progress, Result, Source, Term, Verdict, Witness, Word, WordFamily,
};
pub use subcount_crosscheck::{Crosscheck, Opinion};
#[cfg(feature = "fuzz")]
pub use subcount_fuzz::{
    AmbiguityBound, AutomatonCase, AutomatonGenerator, Case, Failure, FailureKind, Fuzzer,
    Generator, Report, Target,
};
pub use subcount_potentials::{Extreme, Range, Rate};
pub use subcount_quasi::Attained;
pub use subcount_verify::automaton::{AutomatonCertificate, MeasureCertificate};
pub use subcount_verify::{Certificate, Rejection};
#[cfg(feature = "threads")]
pub use threads::Threads;

/// `text` with `�` for each control character, so that a user's text can be shown on one line of a
/// terminal. The errors and reports of this crate have been through it.
///
/// ```
/// assert_eq!(subcount::printable("red\x1b[31m"), "red�[31m");
/// ```
pub fn printable(text: &str) -> String {
    subcount_core::printable(text)
}

/// Decides whether `function` is bounded on all the words over its alphabet. [`Checker`] has the
/// options.
///
/// # Errors
/// If a sum of coefficients is past the default limit on digits.
pub fn check(function: &CountingFunction) -> Result<Verdict> {
    Checker::new(&Domain::monoid(function.alphabet())).check(function)
}
