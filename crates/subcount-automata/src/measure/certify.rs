//! Certificates for the rulings on an automaton, and the way to the verifier.

use subcount_checker::Checker;
use subcount_core::error::{invalid, unknown_at_limit};
use subcount_core::{CountingFunction, Domain, Limits, Result};
use subcount_verify::Rejection;
use subcount_verify::automaton::{
    AutomatonCertificate, Edge, Kind, Proof, Rational, Reduction, Weighted, certificate, verify,
};

use crate::measure::decision::{Grounds, Ruling, RulingOutcome};
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

impl Automaton {
    /// A certificate for a ruling on this automaton. The verifier has accepted it.
    ///
    /// # Errors
    /// [`Error::Unknown`](subcount_core::Error::Unknown) if the ruling is *unknown*. It fails too if
    /// the ruling does not hold for this automaton, or if the proof is past a limit.
    pub fn certify(&self, ruling: &Ruling, limits: &Limits) -> Result<AutomatonCertificate> {
        let proof = self.proof_of(ruling, limits)?;
        let certificate = certificate(&self.alphabet, proof);
        let (name, is_bounded) = (ruling.name(), *ruling.outcome() == RulingOutcome::Bounded);
        match self.verify(&certificate, limits)? {
            Ok(()) if is_bounded == certificate.claims_bounded() => Ok(certificate),
            Ok(()) => Err(invalid(format!(
                "the ruling \"{name}\" is false of this automaton"
            ))),
            Err(rejection) => Err(invalid(format!(
                "the proof of the ruling \"{name}\" fails for this automaton: {rejection}"
            ))),
        }
    }

    /// Checks that `certificate` proves its verdict for this automaton. That runs none of the
    /// methods that find a verdict.
    ///
    /// # Errors
    /// If the work is past a limit, which says nothing about the certificate.
    pub fn verify(
        &self,
        certificate: &AutomatonCertificate,
        limits: &Limits,
    ) -> Result<Result<(), Rejection>> {
        verify(certificate, self.for_verifier(), limits)
    }

    pub(super) fn for_verifier(&self) -> Weighted {
        let edges = self.transitions.iter().map(|step| Edge {
            source: step.source,
            letter: step.letter,
            target: step.target,
            weight: step.weight.clone(),
        });
        Weighted {
            kind: match self.semiring {
                Semiring::SumProduct => Kind::SumProduct,
                Semiring::MinPlus => Kind::MinPlus,
                Semiring::MaxPlus => Kind::MaxPlus,
                Semiring::Boolean => Kind::Boolean,
            },
            alphabet: self.alphabet.clone(),
            states: self.states(),
            initial: self.initial.clone(),
            finals: self.finals.clone(),
            edges: edges.collect(),
        }
    }

    pub(super) fn proof_of(&self, ruling: &Ruling, limits: &Limits) -> Result<Proof> {
        match &*ruling.grounds {
            Grounds::Proof(proof) => Ok(proof.clone()),
            Grounds::Function(function) if self.semiring == Semiring::SumProduct => {
                self.counting_proof(function, limits)
            }
            // The automaton is unambiguous or Boolean, so the general method is quick. Its rulings
            // never rest on a function, so this recurses only once.
            Grounds::Function(_) => self.proof_of(&self.general_ruling(limits)?, limits),
            Grounds::GaveUp { limit, allowed } => {
                Err(unknown_at_limit(&ruling.reason, *limit, *allowed))
            }
        }
    }

    fn counting_proof(&self, function: &CountingFunction, limits: &Limits) -> Result<Proof> {
        let checker = Checker::new(&Domain::monoid(&self.alphabet)).with_limits(limits);
        let inner = Rational::Counting(checker.certify(function)?);
        Ok(Proof::Rational(self.reductions_for_terms(limits)?, inner))
    }

    /// The verifier can read the terms off a minimal automaton, and off the shape that `encode`
    /// writes, which may be far too large to minimise.
    pub(super) fn reductions_for_terms(&self, limits: &Limits) -> Result<Vec<Reduction>> {
        let useful = self.pruned(limits)?;
        if useful.loops_only_at_its_ends() {
            return Ok(Vec::new());
        }
        Ok(useful.reduced(limits)?.1)
    }

    /// Whether this is a tree between two states that each letter leaves as they are.
    fn loops_only_at_its_ends(&self) -> bool {
        let has_unit_loops = |state: usize| {
            let loops = self
                .leaving(state)
                .iter()
                .filter(|step| step.target == state);
            loops
                .filter(|step| step.weight == self.semiring.unit())
                .count()
                == self.alphabet.rank()
        };
        let [(root, _)] = self.initial[..] else {
            return false;
        };
        let is_sink = |state: usize| {
            self.leaving(state).len() == self.alphabet.rank() && has_unit_loops(state)
        };
        let mut entering = vec![0_usize; self.states()];
        for step in &self.transitions {
            entering[step.target] += 1;
        }
        let is_in_tree = |state: usize| entering[state] <= 1 || is_sink(state);
        has_unit_loops(root)
            && entering[root] == self.alphabet.rank()
            && (0..self.states()).all(|state| state == root || is_in_tree(state))
    }
}
