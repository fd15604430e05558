//! What the certificate of an automaton holds. The rules say why each form is a proof.

use subcount_core::{Alphabet, Letter, Number, Word, WordFamily};

use crate::certificate::Certificate;

/// The entries of a vector that are not 0, by increasing position.
pub type Vector = Vec<(usize, Number)>;

/// A proof that the absolute values of a weighted automaton are bounded, or that they are not.
///
/// It does not hold the automaton: that is given again when it is verified.
#[derive(Clone, Debug)]
pub struct AutomatonCertificate {
    pub(super) alphabet: Alphabet,
    pub(super) proof: Proof,
}

/// The forms of proof. A max-plus automaton is taken with its weights negated.
#[derive(Clone, Debug)]
pub enum Proof {
    /// The automaton is Boolean.
    Boolean,
    /// The cycle of this run has a negative weight.
    NegativeCycle(Lasso),
    /// The levelling shows that no cycle is negative, and makes each transition free or costly. The
    /// second part is a proof about those costs.
    Tropical(Levelling, Tropical),
    /// A proof over ℚ, about the automaton that the reductions leave.
    Rational(Vec<Reduction>, Rational),
}

/// An accepting run with a cycle in it.
#[derive(Clone, Debug)]
pub struct Lasso {
    /// The prefix x, the word u that the cycle reads, and the suffix y.
    pub words: [Word; 3],
    /// The state before each letter of x·u·y, and then the last state.
    pub run: Vec<usize>,
}

/// Levels and a potential π. A transition is *costly* if it keeps its level and weight + π(source)
/// − π(target) > 0. Every other transition is *free*.
#[derive(Clone, Debug)]
pub struct Levelling {
    /// The level of each state. No transition raises it.
    pub levels: Vec<u64>,
    /// π for each state. A transition that keeps its level has weight + π(source) − π(target) ≥ 0.
    pub potential: Vec<Number>,
}

/// A proof that, for some K, every accepted word has an accepting run with at most K costly
/// transitions (bounded), or that there is no such K (unbounded).
#[derive(Clone, Debug)]
pub enum Tropical {
    /// Unbounded: the lasso has a cycle, and every cycle has a costly transition.
    NoFreeCycle(Lasso),
    /// Unbounded: no accepting run on x·uⁿ·y reads copies of u along a cycle of free transitions.
    Loop(Lasso),
    /// Unbounded: these words are accepted, and their cost tends to infinity.
    Family(WordFamily),
    /// Bounded: every transition is free.
    AllFree,
    /// Bounded: these entries are an inductive invariant that bounds the cost of every accepted
    /// word.
    Costs(Vec<CostEntry>),
    /// Bounded: every element of the stabilisation monoid contains one of these members, and no
    /// member is a witness of unboundedness.
    Antichain(Vec<Member>),
}

/// An entry of [`Tropical::Costs`].
#[derive(Clone, Debug)]
pub struct CostEntry {
    /// The states that the entry *answers for*: it may stand for a word that has a run to one of
    /// them. `None` means all states.
    pub states: Option<Vec<usize>>,
    /// Pairs (q, k), by increasing q: the word has a run from an initial state to q with at most k
    /// costly transitions. In the proof of a range, k bounds the weight of that run.
    pub costs: Vector,
    /// Pairs (x, i), by increasing x: entry i may stand for the word followed by the letter x.
    pub next: Vec<(Letter, usize)>,
}

/// A member of [`Tropical::Antichain`]: a lower bound on the relations of some families of words.
#[derive(Clone, Debug)]
pub struct Member {
    /// The words have a run from the first of these states to the second.
    pub ends: (usize, usize),
    /// Pairs of states between which the words have a run of free transitions only.
    pub free: Vec<(usize, usize)>,
    /// Pairs of states between which the words have a run of bounded cost.
    pub cheap: Vec<(usize, usize)>,
}

/// A step from one automaton over ℚ to another. After `Fade`, the old one is bounded if the
/// products of the new matrices are. After any other, it is bounded exactly when the new one is.
#[derive(Clone, Debug)]
pub enum Reduction {
    /// Swaps λ and γ, and transposes every matrix.
    Reverse,
    /// Restricts the automaton to an invariant subspace that holds λ. This is its basis, in reduced
    /// echelon form.
    Restrict(Vec<Vector>),
    /// Restricts the matrices to an invariant subspace W, and discards λ and γ. The first part is a
    /// basis of W. The second is the lower triangle of a quadratic form on the quotient by W, which
    /// every letter strictly contracts.
    Fade(Vec<Vector>, Vec<Vec<Number>>),
    /// Removes the transitions of these letters, whose matrices are the identity.
    Drop(Vec<Letter>),
}

/// A proof about an automaton over ℚ. Polynomials have their constant first.
#[derive(Clone, Debug)]
pub enum Rational {
    /// Each letter maps this polytope into itself.
    Polytope(Polytope),
    /// With the absolute values of the weights, each letter maps each vertex below a combination of
    /// the vertices.
    Dominating(Polytope),
    /// No letter expands the quadratic form with this lower triangle.
    Ellipsoid(Vec<Vec<Number>>),
    /// All transitions read one letter x, and the values on xⁿ satisfy the recurrence with the
    /// polynomial `inside`·`circle`.
    OneLetter {
        /// A factor whose roots lie strictly inside the unit circle.
        inside: Vec<Number>,
        /// A factor whose roots lie on the unit circle, and are simple.
        circle: Vec<Number>,
    },
    /// The values on prefix·cycleⁿ·suffix are unbounded.
    Growth {
        /// The prefix, the cycle and the suffix.
        words: [Word; 3],
        /// The minimal polynomial p of the sequence of values.
        recurrence: Vec<Number>,
        /// A common factor of p and its derivative, with a root of modulus at least 1. If it is
        /// `None`, p has a root of modulus greater than 1.
        repeated: Option<Vec<Number>>,
    },
    /// The automaton computes a counting function, and this is that function's certificate.
    Counting(Certificate),
    /// The ambiguity is polynomial, no cycle grows, and the ranks bound the degree.
    Patterns(Patterns),
    /// The matrices are block triangular, and each diagonal block has bounded products.
    Blocks(Vec<Block>),
    /// No weight is negative, and each link gives the values a factor n. The word is the suffix.
    Chain(Vec<Link>, Word),
    /// Each loop gives the values a power of n. The word is the suffix.
    Loops(Vec<Loop>, Word),
}

/// The members of [`Rational::Patterns`], each with an entry for every state.
#[derive(Clone, Debug)]
pub struct Patterns {
    /// No transition raises the level.
    pub levels: Vec<u64>,
    /// A transition from p to q that keeps its level has scale(p)·|weight| ≤ scale(q), and is *free*
    /// if the two are equal.
    pub scale: Vec<Number>,
    /// No transition lowers the rank, and each pattern raises it.
    pub ranks: Vec<u64>,
}

/// A diagonal block: the quotient by an invariant subspace, within which the later blocks lie.
#[derive(Clone, Debug)]
pub struct Block {
    /// The basis of that subspace, in reduced echelon form.
    pub basis: Vec<Vector>,
    /// The products of n matrices of the block are O(rateⁿ).
    pub rate: Number,
    /// The reductions of the block, once it is divided by the rate.
    pub reductions: Vec<Reduction>,
    /// A polytope, a dominating polytope or an ellipsoid for what they leave.
    pub proof: Rational,
}

/// A word that loops at two states, and leads from the first to the second.
#[derive(Clone, Debug)]
pub struct Link {
    /// The word from the previous link, or from an initial state, to `from`.
    pub before: Word,
    /// The word that is repeated.
    pub cycle: Word,
    /// The first state.
    pub from: usize,
    /// The second state. If it is the first, the link is just a cycle.
    pub to: usize,
}

/// A step from a vector v to v·μ(`before`)·`factor`(M)·`circle`(M)^`power`, where M is μ(`cycle`).
#[derive(Clone, Debug)]
pub struct Loop {
    /// The word before the repetitions.
    pub before: Word,
    /// The word that is repeated.
    pub cycle: Word,
    /// Any polynomial. It serves to remove the components that decay.
    pub factor: Vec<Number>,
    /// A polynomial with simple roots on the unit circle, which maps the new vector to 0.
    pub circle: Vec<Number>,
    /// The power of n that the loop gives.
    pub power: u64,
}

/// The convex hull of some vectors and their negatives.
#[derive(Clone, Debug, Default)]
pub struct Polytope {
    /// The vectors.
    pub vertices: Vec<Vector>,
    /// For each vertex v, pairs (x, c) by increasing letter x, with v·μ(x) = Σ cᵢ·`vertices[i]`. A
    /// letter that is not listed maps v to 0.
    pub images: Vec<Images>,
}

/// A vector's combination for each letter, by increasing letter.
pub type Images = Vec<(Letter, Vector)>;

/// A certificate that is yet to be verified.
pub fn certificate(alphabet: &Alphabet, proof: Proof) -> AutomatonCertificate {
    AutomatonCertificate {
        alphabet: alphabet.clone(),
        proof,
    }
}

impl AutomatonCertificate {
    /// The alphabet that the certificate is for.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Whether it claims that the automaton is bounded, and not that it is unbounded.
    pub fn claims_bounded(&self) -> bool {
        match &self.proof {
            Proof::NegativeCycle(_)
            | Proof::Tropical(
                _,
                Tropical::NoFreeCycle(_) | Tropical::Loop(_) | Tropical::Family(_),
            )
            | Proof::Rational(
                _,
                Rational::Growth { .. } | Rational::Chain(..) | Rational::Loops(..),
            ) => false,
            Proof::Rational(_, Rational::Counting(inner)) => inner.witness().is_none(),
            Proof::Boolean
            | Proof::Tropical(_, Tropical::AllFree | Tropical::Costs(_) | Tropical::Antichain(_))
            | Proof::Rational(
                _,
                Rational::Polytope(_)
                | Rational::Dominating(_)
                | Rational::Ellipsoid(_)
                | Rational::OneLetter { .. }
                | Rational::Patterns(_)
                | Rational::Blocks(_),
            ) => true,
        }
    }

    pub(super) fn verdict(&self) -> &'static str {
        if self.claims_bounded() {
            "bounded"
        } else {
            "unbounded"
        }
    }
}
