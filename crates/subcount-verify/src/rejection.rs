//! The ways in which a certificate can be wrong: one for each rule.

/// The rule that a certificate breaks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum Rejection {
    #[error("the certificate is for the alphabet {claimed}, not {actual}")]
    #[non_exhaustive]
    OtherAlphabet { claimed: String, actual: String },
    #[error("the certificate is for another domain: {claimed}")]
    #[non_exhaustive]
    OtherDomain { claimed: String },
    #[error("the witness has slope 0, so it shows no growth")]
    ZeroSlope,
    #[error(
        "the witness claims the slope {claimed}, but the function has the value {actual} on the \
         cyclic word"
    )]
    #[non_exhaustive]
    WrongSlope { claimed: String, actual: String },
    #[error("the witness leaves the domain when its cycle is repeated {repetitions} times")]
    #[non_exhaustive]
    OutsideDomain { repetitions: usize },
    #[error(
        "the tests do not add up to the function: the coefficients of [{word}] differ by \
         {difference}"
    )]
    #[non_exhaustive]
    WrongSum { word: String, difference: String },
    #[error("the automaton of potentials has no initial node")]
    NoStart,
    #[error("node {node} has no successor on the letter {letter}, which the domain allows there")]
    #[non_exhaustive]
    MissingStep { node: u64, letter: String },
    #[error("the level rises along the transition from node {node} on the letter {letter}")]
    #[non_exhaustive]
    RisingLevel { node: u64, letter: String },
    #[error(
        "along the transition from node {node} on the letter {letter}, the potential and the \
         function change by different amounts"
    )]
    #[non_exhaustive]
    WrongPotential { node: u64, letter: String },
    /// A rule for the certificates of automata and of measures, by the name that the manual gives it.
    #[error("the certificate breaks the rule `{rule}`: {cause}")]
    #[non_exhaustive]
    AutomatonRule { rule: &'static str, cause: String },
}
