//! Certificates for the absolute boundedness of weighted automata, for ranges and for growth, and
//! their rules.
//!
//! The rules have their own automaton, graph searches, matrices and tests on roots. They share only
//! core with the search that writes the certificates.

mod checking;
mod claims;
mod measure;
mod proof;
mod rational;
mod read;
mod tropical;
mod weighted;
mod write;

use checking::other_semiring;
pub use claims::{
    Ascent, Ceiling, Claims, MeasureCertificate, Norm, Order, Rate, Side, Table,
    measure_certificate,
};
pub use measure::{is_about_measure, verify_function_range, verify_measure};
pub use proof::{
    AutomatonCertificate, Block, CostEntry, Images, Lasso, Levelling, Link, Loop, Member, Patterns,
    Polytope, Proof, Rational, Reduction, Tropical, Vector, certificate,
};
pub use read::is_about_automaton;
use subcount_core::{Limits, Result};
pub use weighted::{Edge, Kind, Weighted};

use crate::rejection::Rejection;
use crate::rules::{Checked, outcome};

/// Checks that `certificate` proves its verdict for `automaton`.
pub fn verify(
    certificate: &AutomatonCertificate,
    automaton: Weighted,
    limits: &Limits,
) -> Result<Result<(), Rejection>> {
    outcome(check(certificate, automaton, limits))
}

fn check(certificate: &AutomatonCertificate, automaton: Weighted, limits: &Limits) -> Checked {
    let automaton = automaton.prepared(&certificate.alphabet)?;
    match (&certificate.proof, automaton.kind) {
        // A Boolean automaton takes only the values 0 and 1.
        (Proof::Boolean, Kind::Boolean) => Ok(()),
        (Proof::Rational(reductions, proof), Kind::SumProduct) => {
            let degrees = rational::check(automaton, reductions, proof, limits)?;
            if certificate.claims_bounded() {
                degrees.require_at_most(0)
            } else {
                degrees.require_at_least(1)
            }
        }
        (Proof::NegativeCycle(lasso), Kind::MinPlus | Kind::MaxPlus) => {
            tropical::negative_cycle(automaton, lasso, limits)
        }
        (Proof::Tropical(levelling, proof), Kind::MinPlus | Kind::MaxPlus) => {
            tropical::check(automaton, levelling, proof, limits)
        }
        _ => Err(other_semiring()),
    }
}
