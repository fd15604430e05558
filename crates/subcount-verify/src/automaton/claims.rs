//! What the certificate of a range or of growth holds.

use std::fmt;

use subcount_core::number::decimal::plainest;
use subcount_core::{Alphabet, Domain, Number, Word};

use super::proof::{CostEntry, Lasso, Polytope, Proof, Rational, Reduction, Vector};
use crate::certificate::Node;

/// A proof of the range of a counting function, or of the range or the growth of an automaton.
///
/// It does not hold its subject: that is given again when it is verified. It shows as the numbers
/// that it claims.
#[derive(Clone, Debug)]
pub struct MeasureCertificate {
    pub(super) domain: Domain,
    pub(super) claims: Claims,
}

/// What is measured. Each pair has the lower side first.
#[derive(Clone, Debug)]
pub enum Claims {
    /// The extreme values of a counting function, and its extreme rates of growth.
    FunctionRange([Option<Side>; 2], [Option<Rate>; 2]),
    /// The extreme values of an automaton.
    Range([Option<Side>; 2]),
    /// Bounds on the growth of an automaton over ℚ.
    Growth([Option<Order>; 2]),
}

/// The claim about one side of a range. The proof for the minimum is about the negated subject.
#[derive(Clone, Debug)]
pub enum Side {
    /// The word has this value.
    Unknown(Word, Number),
    /// Also, no word passes the bound.
    Bounded {
        /// A word of the domain.
        word: Word,
        /// Its value.
        value: Number,
        /// The bound, with the sign that it has for the given subject.
        bound: Number,
        /// Why no word passes it.
        proof: Ceiling,
    },
    /// There is no bound on this side.
    Unbounded(Ascent),
}

/// A proof of an upper bound.
#[derive(Clone, Debug)]
pub enum Ceiling {
    /// The potential of a word's node is at least the value of the counting function. The levels of
    /// the nodes are not used. The reductions are for an automaton that computes the function.
    Potentials(Vec<Reduction>, Vec<Node>),
    /// This potential of each state is at least the weight of every run to it.
    Runs(Vec<Number>),
    /// Every accepted word of a min-plus automaton has a run that is light enough.
    Costs(Vec<CostEntry>),
    /// The values are 0 and 1.
    Boolean,
    /// An inductive invariant for an automaton over ℚ.
    Table(Box<Table>),
}

/// Vectors from which no word leads to a value above the bound.
#[derive(Clone, Debug)]
pub struct Table {
    /// The reductions to the automaton that it is about.
    pub reductions: Vec<Reduction>,
    /// The combination of entries for λ.
    pub start: Vector,
    /// The vectors, with a combination for each image. The two differ by a *rest*.
    pub entries: Polytope,
    /// What bounds the values from a rest.
    pub norm: Option<Norm>,
}

/// A function N with |r·μ(w)·γ| ≤ N(r) for every vector r and word w.
#[derive(Clone, Debug)]
pub enum Norm {
    /// An invariant polytope of the reversal, whose vertex 0 is ±γ.
    Polytope(Polytope),
    /// A dominating polytope of the reversal, whose vertex 0 is at least |γ|.
    Dominating(Polytope),
    /// The lower triangle of a form Q that no letter expands, and a c for which c·Q − γ·γᵀ is
    /// positive semidefinite.
    Ellipsoid(Vec<Vec<Number>>, Number),
}

/// A proof that there is no upper bound.
#[derive(Clone, Debug)]
pub enum Ascent {
    /// The counting function gains with each cycle in prefix·cycleⁿ·suffix.
    Slope(Vec<Reduction>, [Word; 3]),
    /// In a min-plus automaton, each cycle makes every useful state dearer.
    Rising(Lasso),
    /// A proof of *unbounded* that shows the direction too.
    Unbounded(Proof),
}

/// The greatest growth of a counting function for each letter.
#[derive(Clone, Debug)]
pub struct Rate {
    /// The rate, with the sign that it has for the given function.
    pub value: Number,
    /// The prefix, the cycle and the suffix of words that attain it.
    pub words: [Word; 3],
    /// Potentials for the function less the rate for each letter.
    pub nodes: Vec<Node>,
}

/// A bound on the degree with which an automaton grows once its matrices are divided by a rate.
#[derive(Clone, Debug)]
pub struct Order {
    /// The rate.
    pub rate: Number,
    /// The degree.
    pub degree: u64,
    /// The reductions of the divided automaton.
    pub reductions: Vec<Reduction>,
    /// The proof for what they leave.
    pub proof: Rational,
}

/// A certificate that is yet to be verified.
pub fn measure_certificate(domain: &Domain, claims: Claims) -> MeasureCertificate {
    MeasureCertificate {
        domain: domain.clone(),
        claims,
    }
}

impl MeasureCertificate {
    /// The alphabet that the certificate is for.
    pub fn alphabet(&self) -> &Alphabet {
        self.domain.alphabet()
    }

    /// The domain that the certificate is for.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// What it is about: `function-range`, or the `range` or the `growth` of an automaton.
    pub fn measure(&self) -> &'static str {
        match self.claims {
            Claims::FunctionRange(..) => "function-range",
            Claims::Range(_) => "range",
            Claims::Growth(_) => "growth",
        }
    }
}

/// Shows the claims on one line, as in `minimum -1; no upper bound`.
impl fmt::Display for MeasureCertificate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut phrases = Vec::new();
        if let Claims::FunctionRange(sides, _) | Claims::Range(sides) = &self.claims {
            phrases.extend(sides[0].iter().map(|side| side.phrase(true)));
            phrases.extend(sides[1].iter().map(|side| side.phrase(false)));
        }
        if let Claims::FunctionRange(_, rates) = &self.claims {
            for (rate, name) in rates.iter().zip(["least", "greatest"]) {
                let phrase = |rate: &Rate| {
                    format!("{name} growth {} for each letter", plainest(&rate.value))
                };
                phrases.extend(rate.iter().map(phrase));
            }
        }
        if let Claims::Growth(orders) = &self.claims {
            for (order, relation) in orders.iter().zip(["at least", "at most"]) {
                phrases.extend(order.iter().map(|order| order.phrase(relation)));
            }
        }
        if phrases.is_empty() {
            return out.write_str("it claims no number");
        }
        out.write_str(&phrases.join("; "))
    }
}

impl Side {
    fn phrase(&self, is_minimum: bool) -> String {
        let [name, limit, relation, side] = if is_minimum {
            ["minimum", "infimum", "at most", "lower"]
        } else {
            ["maximum", "supremum", "at least", "upper"]
        };
        match self {
            Side::Unknown(_, value) => format!("some value is {relation} {}", plainest(value)),
            Side::Bounded { value, bound, .. } if value == bound => {
                format!("{name} {}", plainest(value))
            }
            Side::Bounded { value, bound, .. } => {
                let [low, high] = [value.min(bound), value.max(bound)].map(plainest);
                format!("{limit} between {low} and {high}")
            }
            Side::Unbounded(_) => format!("no {side} bound"),
        }
    }
}

impl Order {
    fn phrase(&self, relation: &str) -> String {
        if self.rate == Number::ONE {
            format!("degree {relation} {}", self.degree)
        } else {
            format!("rate {relation} {}", plainest(&self.rate))
        }
    }
}
