//! The certificate for the range of a counting function.
//!
//! Its nodes are the states of the deterministic encoding on the domain. The weight of the heaviest run
//! to each state is a potential for the maximum. Once the greatest rate is taken off each transition, no
//! cycle is positive, so the same search gives a potential for that rate.

use subcount_checker::Range;
use subcount_core::domain::dfa;
use subcount_core::error::invalid;
use subcount_core::{CountingFunction, Domain, Limits, Number, Result, Word};
use subcount_verify::Node;
use subcount_verify::automaton::{
    Ascent, Ceiling, Claims, MeasureCertificate, Rate, Reduction, Side, measure_certificate,
    verify_function_range,
};

use crate::construct::encode::Encoding;
use crate::model::automaton::Automaton;
use crate::model::graph::Search;
use crate::model::heaviest::{Heaviest, heaviest_runs};

/// A certificate that `function` has this `range` on `domain`. The verifier has accepted it.
pub fn certify_function_range(
    function: &CountingFunction,
    domain: &Domain,
    range: &Range,
    limits: &Limits,
) -> Result<MeasureCertificate> {
    let counted = Counted::new(function, domain, limits)?;
    let mut rates = [None, None];
    for (index, rate) in [&range.min_rate, &range.max_rate].into_iter().enumerate() {
        if let Some(rate) = rate {
            rates[index] = Some(Rate {
                value: rate.value.clone(),
                words: counted.around(&rate.cycle)?,
                nodes: counted.nodes(index, &rate.value)?,
            });
        }
    }
    let certificate = measure_certificate(
        domain,
        Claims::FunctionRange(counted.sides(range, &[])?, rates),
    );
    match verify_function_range(&certificate, function, domain, limits)? {
        Ok(()) => Ok(certificate),
        Err(rejection) => Err(invalid(format!("{NOT_ITS_RANGE}: {rejection}"))),
    }
}

const NOT_ITS_RANGE: &str = "this is not the range of this function";

/// A counting function on a domain, as a deterministic min-plus automaton whose initial state is 0.
pub(super) struct Counted<'a> {
    automaton: Automaton,
    domain: &'a Domain,
    limits: &'a Limits,
}

impl<'a> Counted<'a> {
    pub(super) fn new(
        function: &CountingFunction,
        domain: &'a Domain,
        limits: &'a Limits,
    ) -> Result<Counted<'a>> {
        let automaton = Automaton::encode(function, Encoding::Deterministic, limits)?
            .restricted_to(domain, limits)?;
        Ok(Counted {
            automaton,
            domain,
            limits,
        })
    }

    /// The claims about the minimum and the maximum.
    pub(super) fn sides(
        &self,
        range: &Range,
        reductions: &[Reduction],
    ) -> Result<[Option<Side>; 2]> {
        let mut sides = [None, None];
        for (index, side) in [(&range.min, &range.min_rate), (&range.max, &range.max_rate)]
            .into_iter()
            .enumerate()
        {
            sides[index] = match side {
                (Some(extreme), _) => Some(Side::Bounded {
                    word: extreme.word.clone(),
                    value: extreme.value.clone(),
                    bound: extreme.value.clone(),
                    proof: Ceiling::Potentials(
                        reductions.to_vec(),
                        self.nodes(index, &Number::ZERO)?,
                    ),
                }),
                (None, Some(rate)) => Some(Side::Unbounded(Ascent::Slope(
                    reductions.to_vec(),
                    self.around(&rate.cycle)?,
                ))),
                (None, None) => None,
            };
        }
        Ok(sides)
    }

    /// Potentials for the function less `rate` for each letter. For the `side` 0, that is negated.
    fn nodes(&self, side: usize, rate: &Number) -> Result<Vec<Node>> {
        let mut shifted = self.automaton.reweighted(|step| Some(&step.weight - rate));
        if side == 0 {
            shifted = shifted.negated();
        }
        let Heaviest::Runs(runs) = heaviest_runs(&shifted, self.limits)? else {
            return Err(invalid(NOT_ITS_RANGE));
        };
        let node = |(state, potential): (usize, Number)| Node {
            level: 0,
            potential,
            next: shifted
                .leaving(state)
                .iter()
                .map(|step| (step.letter, step.target as u64))
                .collect(),
        };
        Ok(runs.potential().into_iter().enumerate().map(node).collect())
    }

    /// A prefix, `cycle` and a suffix, such that the domain has the words with any number of cycles.
    fn around(&self, cycle: &Word) -> Result<[Word; 3]> {
        let language = dfa(self.domain);
        let mut search = Search::new(language.start());
        while let Some((number, state)) = search.next() {
            if language.run(state, cycle) == Some(state) {
                return Ok([
                    search.word(number),
                    cycle.clone(),
                    language.completion(state),
                ]);
            }
            for (letter, next) in language.steps(state) {
                search.offer(number, letter, next);
            }
        }
        Err(invalid(NOT_ITS_RANGE))
    }
}
