//! The questions that can be asked about counting functions on one domain.

use subcount_basis::shorthand::{self, ShorthandForm};
use subcount_basis::{naive, peel};
use subcount_core::domain::require_alphabet;
use subcount_core::error::invalid;
use subcount_core::group::{reduced, split_homomorphism};
use subcount_core::{
    CountingFunction, Domain, Letter, Limits, Number, Result, Term, Verdict, Word, evaluator_for,
};
use subcount_linear::kernel;
use subcount_potentials::{Levelled, Range};
use subcount_verify::{Certificate, Node, Proof, Rejection, certificate};

use crate::method::{Method, decide};
use crate::short_witness::shortened;

/// Answers questions about counting functions on one [`Domain`].
///
/// Each call fails if a function's alphabet is not the domain's, or if the work would pass one of
/// the [`Limits`].
///
/// ```
/// use subcount::{Checker, CountingFunction, Domain};
///
/// let f: CountingFunction = "[ab] - [ba]".parse()?;
/// let checker = Checker::new(&Domain::monoid(f.alphabet()));
/// assert!(checker.check(&f)?.is_bounded());
/// assert_eq!(checker.verify(&checker.certify(&f)?, &f)?, Ok(()));
/// assert_eq!(checker.range(&f)?.max.map(|max| max.value), Some(1.into()));
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker {
    domain: Domain,
    method: Method,
    limits: Limits,
}

/// The linear structure of a family of functions, modulo bounded ones.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// The dimension of what the family spans.
    pub rank: usize,
    /// A basis of the bounded combinations, each as positions in the family with their
    /// coefficients. The last position in one has the coefficient 1, and is in no other.
    pub relations: Vec<Vec<(usize, Number)>>,
}

impl Checker {
    /// A checker with the default limits, and the fastest method for `domain`.
    pub fn new(domain: &Domain) -> Checker {
        Checker {
            domain: domain.clone(),
            method: Method::fastest_on(domain),
            limits: Limits::default(),
        }
    }

    /// Sets the method of [`check`](Self::check), which fails if that does not apply to the domain.
    #[must_use]
    pub fn with_method(self, method: Method) -> Checker {
        Checker { method, ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(self, limits: &Limits) -> Checker {
        Checker {
            limits: limits.clone(),
            ..self
        }
    }

    /// The domain.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The method of [`check`](Self::check).
    pub fn method(&self) -> Method {
        self.method
    }

    /// The limits.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Decides whether `function` is bounded. Two functions are equivalent if their
    /// [difference](CountingFunction::minus) is.
    pub fn check(&self, function: &CountingFunction) -> Result<Verdict> {
        Ok(
            match decide(self.method, function, &self.domain, &self.limits)? {
                Verdict::Bounded => Verdict::Bounded,
                Verdict::Unbounded(witness) => {
                    Verdict::Unbounded(shortened(witness, function, &self.domain, &self.limits))
                }
            },
        )
    }

    /// Decides as [`check`](Self::check) does, and gives the proof. That of boundedness can be far
    /// larger than the function.
    pub fn certify(&self, function: &CountingFunction) -> Result<Certificate> {
        let (domain, limits) = (&self.domain, &self.limits);
        let node = |state: Levelled| Node {
            level: state.level.into(),
            potential: state.potential,
            next: state
                .next
                .into_iter()
                .map(|(letter, target)| (letter, target.into()))
                .collect(),
        };
        let proof = match self.check(function)? {
            Verdict::Unbounded(witness) => Ok(Proof::Witness(witness)),
            Verdict::Bounded if peel::applies(domain) => peel::tests(function, domain, limits)?
                .map(|found| Proof::Tests {
                    starts: found.starts,
                    ends: found.ends,
                }),
            Verdict::Bounded => subcount_potentials::potentials(function, domain, limits)?
                .map(|states| Proof::Potentials(states.into_iter().map(node).collect())),
        };
        let disagreement =
            |_| invalid("two methods disagree on this function, which is a bug: please report it");
        Ok(certificate(domain, proof.map_err(disagreement)?))
    }

    /// Checks that `certificate` proves its verdict for `function`. The inner result names the rule
    /// that it breaks.
    pub fn verify(
        &self,
        certificate: &Certificate,
        function: &CountingFunction,
    ) -> Result<Result<(), Rejection>> {
        subcount_verify::verify(certificate, function, &self.domain, &self.limits)
    }

    /// The exact extremes of `function`, and its extreme growth rates.
    pub fn range(&self, function: &CountingFunction) -> Result<Range> {
        require_alphabet(&self.domain, function.alphabet())?;
        subcount_potentials::range(function, &self.domain, &self.limits)
    }

    /// The values on `words`, or on their cyclic words if `cyclic`. In a free group each word is
    /// reduced first, so the cyclic value is the homogenised one.
    pub fn values(
        &self,
        function: &CountingFunction,
        words: &[Word],
        cyclic: bool,
    ) -> Result<Vec<Number>> {
        require_alphabet(&self.domain, function.alphabet())?;
        let in_group: Option<Vec<Word>> = self
            .domain
            .is_group()
            .then(|| words.iter().map(|word| reduced(word, cyclic)).collect());
        let words: Vec<&[Letter]> = in_group
            .as_deref()
            .unwrap_or(words)
            .iter()
            .map(Vec::as_slice)
            .collect();
        let evaluator = evaluator_for(function, &words, &self.limits)?;
        words
            .iter()
            .map(|word| {
                if cyclic {
                    evaluator.cyclic_value(word)
                } else {
                    evaluator.value(word)
                }
            })
            .collect()
    }

    /// The rank of `family` modulo bounded functions, and its bounded combinations.
    pub fn span(&self, family: &[CountingFunction]) -> Result<Span> {
        for function in family {
            require_alphabet(&self.domain, function.alphabet())?;
        }
        let equations = if self.domain.is_monoid() {
            subcount_basis::span::equations(family, &self.limits)?
        } else {
            subcount_potentials::equations(family, &self.domain, &self.limits)?
        };
        let relations = kernel(equations, family.len(), &self.limits)?;
        Ok(Span {
            rank: family.len() - relations.len(),
            relations,
        })
    }

    /// The equivalent function in the paper's basis B_r: the words that neither start nor end with
    /// the first letter. The domain must be a free monoid.
    pub fn standard_form(&self, function: &CountingFunction) -> Result<CountingFunction> {
        self.require_monoid(function)?;
        CountingFunction::new(
            function.alphabet(),
            naive::normal_form(function, &self.limits)?,
        )
    }

    /// The coordinates in the paper's shorthand basis S_r. The domain must be a free monoid.
    pub fn shorthand_form(&self, function: &CountingFunction) -> Result<ShorthandForm> {
        self.require_monoid(function)?;
        shorthand::normal_form(function, &self.limits)
    }

    /// Splits a function on a free group into a homomorphism, by its non-zero values on the
    /// generators, and the rest. The function is trivial in bounded cohomology exactly when the
    /// rest is bounded.
    pub fn split_homomorphism(
        &self,
        function: &CountingFunction,
    ) -> Result<(Vec<Term>, CountingFunction)> {
        require_alphabet(&self.domain, function.alphabet())?;
        if self.domain.is_group() {
            split_homomorphism(function, &self.limits)
        } else {
            Err(invalid(format!(
                "bounded cohomology is of a free group, not of {}",
                self.domain
            )))
        }
    }

    fn require_monoid(&self, function: &CountingFunction) -> Result<()> {
        if self.domain.is_monoid() {
            require_alphabet(&self.domain, function.alphabet())
        } else {
            Err(invalid(format!(
                "this basis is for a free monoid, not for {}",
                self.domain
            )))
        }
    }
}
