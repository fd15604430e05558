//! The ways in which a certificate can be wrong: one for each rule.

/// The rule that a certificate breaks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum Rejection {
    #[error("it is for the alphabet {claimed}, not {actual}")]
    #[non_exhaustive]
    OtherAlphabet { claimed: String, actual: String },
    #[error("it is for another domain: {claimed}")]
    #[non_exhaustive]
    OtherDomain { claimed: String },
    #[error("the witness has the slope 0, which proves nothing")]
    ZeroSlope,
    #[error(
        "the witness claims the slope {claimed}, but the function has the value {actual} on its \
         cycle"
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
    #[error("its potentials have no first node")]
    NoStart,
    #[error("its node {node} has no successor on the letter {letter}, which the domain allows")]
    #[non_exhaustive]
    MissingStep { node: u64, letter: String },
    #[error("the level rises from its node {node} on the letter {letter}")]
    #[non_exhaustive]
    RisingLevel { node: u64, letter: String },
    #[error(
        "the potential does not follow the function from its node {node} on the letter {letter}"
    )]
    #[non_exhaustive]
    WrongPotential { node: u64, letter: String },
    /// A rule for the certificates of automata, by the name that the manual gives it.
    #[error("it breaks the rule `{rule}`: {cause}")]
    #[non_exhaustive]
    AutomatonRule { rule: &'static str, cause: String },
}
