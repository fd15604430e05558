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
    /// No cycle is negative, and what is left is a question of free and costly transitions.
    Tropical(Levelling, Tropical),
    /// A proof over ℚ, about the automaton that the reductions leave.
    Rational(Vec<Reduction>, Rational),
}

/// An accepting run with a cycle in it.
#[derive(Clone, Debug)]
pub struct Lasso {
    /// The words before the cycle, on it, and after it.
    pub words: [Word; 3],
    /// The state before each of their letters, and the last state.
    pub run: Vec<usize>,
}

/// What makes each transition either free or costly.
#[derive(Clone, Debug)]
pub struct Levelling {
    /// For each state. It never rises along a transition.
    pub levels: Vec<u64>,
    /// For each state. Within a level, it rises by at most the weight of a transition.
    pub potential: Vec<Number>,
}

/// Whether every accepted word has a run with a bounded number of costly transitions.
#[derive(Clone, Debug)]
pub enum Tropical {
    /// No: each cycle has a costly transition, and there is a cycle.
    NoFreeCycle(Lasso),
    /// No: the runs on this loop cannot go round for free.
    Loop(Lasso),
    /// No: not on these words.
    Family(WordFamily),
    /// Yes: every transition is free.
    AllFree,
    /// Yes: these entries follow each word, and keep track of cheap runs on it.
    Costs(Vec<CostEntry>),
    /// Yes: these members are closed under products and repetition, and none is a witness.
    Antichain(Vec<Member>),
}

/// An entry of [`Tropical::Costs`].
#[derive(Clone, Debug)]
pub struct CostEntry {
    /// The states whose runs it answers for, in increasing order. `None` stands for all.
    pub states: Option<Vec<usize>>,
    /// States in increasing order, each with a number of costly transitions that gets a run there.
    pub costs: Vec<(usize, u64)>,
    /// The entries that take over after each letter, by increasing letter.
    pub next: Vec<(Letter, usize)>,
}

/// A member of [`Tropical::Antichain`], which stands for families of words.
#[derive(Clone, Debug)]
pub struct Member {
    /// The words have a run from the first of these states to the second.
    pub ends: (usize, usize),
    /// The pairs of states between which they have a free run.
    pub free: Vec<(usize, usize)>,
    /// The pairs between which they have a run of bounded cost.
    pub cheap: Vec<(usize, usize)>,
}

/// A step from one automaton over ℚ to another, which is bounded only if the first is.
#[derive(Clone, Debug)]
pub enum Reduction {
    /// Turns every arrow round.
    Reverse,
    /// Passes to this basis, in reduced echelon form, of a space that holds every vector λ·μ(w).
    Restrict(Vec<Vector>),
    /// Passes to this basis of an invariant space, outside which each letter shrinks the ellipsoid
    /// with this lower triangle. Any vector of that space may then be the initial one.
    Fade(Vec<Vector>, Vec<Vec<Number>>),
}

/// A proof about an automaton over ℚ. Polynomials have their constant first.
#[derive(Clone, Debug)]
pub enum Rational {
    /// Each letter maps this polytope into itself.
    Polytope(Polytope),
    /// No letter expands the quadratic form with this lower triangle.
    Ellipsoid(Vec<Vec<Number>>),
    /// There is one letter, and the values satisfy the recurrence of the product of these two.
    OneLetter {
        /// Its roots lie inside the unit circle.
        inside: Vec<Number>,
        /// Its roots lie on the unit circle, and are simple.
        circle: Vec<Number>,
    },
    /// The values on prefix·cycleⁿ·suffix are unbounded.
    Growth {
        /// The prefix, the cycle and the suffix.
        words: [Word; 3],
        /// Their least recurrence.
        recurrence: Vec<Number>,
        /// A factor of it whose roots are repeated. Without it, a root lies outside the circle.
        repeated: Option<Vec<Number>>,
    },
    /// The automaton computes a counting function, and this is that function's certificate.
    Counting(Certificate),
}

/// The convex hull of some vectors and their negatives.
#[derive(Clone, Debug)]
pub struct Polytope {
    /// The vectors.
    pub vertices: Vec<Vector>,
    /// For each, its images that are not 0, by increasing letter, as combinations of the vertices.
    pub images: Vec<Vec<(Letter, Vector)>>,
}

/// A certificate that is yet to be verified.
pub fn certificate(alphabet: &Alphabet, proof: Proof) -> AutomatonCertificate {
    AutomatonCertificate {
        alphabet: alphabet.clone(),
        proof,
    }
}

impl AutomatonCertificate {
    /// The alphabet that it is for.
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
            | Proof::Rational(_, Rational::Growth { .. }) => false,
            Proof::Rational(_, Rational::Counting(inner)) => inner.witness().is_none(),
            Proof::Boolean
            | Proof::Tropical(_, Tropical::AllFree | Tropical::Costs(_) | Tropical::Antichain(_))
            | Proof::Rational(
                _,
                Rational::Polytope(_) | Rational::Ellipsoid(_) | Rational::OneLetter { .. },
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
