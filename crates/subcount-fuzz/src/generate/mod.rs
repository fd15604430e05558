//! Functions whose answer is planted by construction. No checker is asked.
//!
//! A sum of `starts` and `ends` tests is bounded on every domain. To make it unbounded, a defect is
//! added whose value is not 0 on one cycle that the domain can repeat.
//!
//! **A seed gives the same function in every release.** So nothing here may change the draws or
//! their order. A new family belongs behind a new option.

mod family;
mod walk;

use family::{Family, coefficient, word};
use subcount_core::limits::{Budget, require};
use subcount_core::{
    Alphabet, CountingFunction, Domain, Evaluator, Letter, Limit, Limits, Number, Random, Result,
    Term, Word,
};

use crate::case::{Case, Part, Shape, written_out};

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMN";

/// Makes counting functions with a known answer, aimed at the ways in which solvers go wrong.
///
/// ```
/// use subcount::{Domain, Generator};
///
/// let generator = Generator::new().with_domain(&Domain::monoid(&"abc".parse()?)).with_length(3);
/// let case = generator.unbounded(7)?;
/// assert!(!case.is_bounded() && case.function().longest_word() <= 3);
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Generator {
    domain: Option<Domain>,
    terms: Option<usize>,
    length: Option<usize>,
    pub(crate) limits: Limits,
}

/// The choices that one function is drawn under.
struct Plan<'a> {
    family: Family,
    domain: &'a Domain,
    terms: usize,
    length: usize,
}

impl Generator {
    /// A generator that chooses the alphabet and the size itself.
    pub fn new() -> Generator {
        Generator::default()
    }

    /// Fixes the alphabet and the domain.
    #[must_use]
    pub fn with_domain(self, domain: &Domain) -> Generator {
        Generator {
            domain: Some(domain.clone()),
            ..self
        }
    }

    /// Sets about how many terms a function has.
    #[must_use]
    pub fn with_terms(self, terms: usize) -> Generator {
        Generator {
            terms: Some(terms),
            ..self
        }
    }

    /// Sets the most letters in a word.
    #[must_use]
    pub fn with_length(self, length: usize) -> Generator {
        Generator {
            length: Some(length),
            ..self
        }
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(self, limits: &Limits) -> Generator {
        Generator {
            limits: limits.clone(),
            ..self
        }
    }

    /// The bounded function that `seed` gives, in this and every later release.
    ///
    /// # Errors
    /// If the size is past a limit.
    pub fn bounded(&self, seed: u64) -> Result<Case> {
        self.seeded(seed, true)
    }

    /// The unbounded function that `seed` gives, in this and every later release.
    ///
    /// # Errors
    /// If the domain is finite, or the size is past a limit.
    pub fn unbounded(&self, seed: u64) -> Result<Case> {
        self.seeded(seed, false)
    }

    fn seeded(&self, seed: u64, bounded: bool) -> Result<Case> {
        let random = &mut Random::new(seed, 0);
        // The zero function is too dull for a function that is asked for on its own.
        let family = *random.pick(&Family::ALL[1..]);
        self.case(random, family, bounded, 5)
    }

    /// Case number `index` of a fuzzing run. The first are small, and each family comes within
    /// thirty.
    pub(crate) fn numbered(&self, seed: u64, index: u64) -> Result<Case> {
        let (round, place) = (
            index / (2 * Family::ALL.len() as u64),
            (index / 2) as usize % Family::ALL.len(),
        );
        let random = &mut Random::new(seed, index.saturating_add(1));
        let size = if round < 6 {
            round as usize + 1
        } else {
            random.between(1, 7)
        };
        let bounded =
            index.is_multiple_of(2) || self.domain.as_ref().is_some_and(Domain::is_finite);
        self.case(random, Family::ALL[place], bounded, size)
    }

    fn case(
        &self,
        random: &mut Random,
        family: Family,
        bounded: bool,
        size: usize,
    ) -> Result<Case> {
        let domain = match &self.domain {
            Some(domain) => domain.clone(),
            None => Domain::monoid(&Alphabet::new(
                LETTERS.chars().take(family.rank(random, size)),
            )?),
        };
        let rank = domain.alphabet().rank();
        let length = self
            .length
            .unwrap_or_else(|| family.length(random, size, rank));
        let terms = self
            .terms
            .unwrap_or_else(|| (rank + 1) * random.between(1, size + 1));
        require(&self.limits, Limit::Terms, terms, "the generated function")?;
        require(
            &self.limits,
            Limit::Letters,
            (terms as u128 + rank as u128 + 8) * length as u128,
            "the generated function",
        )?;
        let plan = Plan {
            family,
            domain: &domain,
            terms,
            length,
        };
        let mut parts = plan.tests(random, &self.limits)?;
        if !bounded && family == Family::Unmentioned && domain.is_monoid() && rank > 2 && length > 1
        {
            parts = plan
                .on_two_letters(&parts, &self.limits)?
                .into_iter()
                .map(Part::count)
                .collect();
        } else if !bounded {
            parts.extend(
                plan.defect(random, &self.limits)?
                    .into_iter()
                    .map(Part::count),
            );
        }
        let function = written_out(&parts, &domain, &self.limits)?;
        Ok(Case {
            parts,
            function,
            domain,
            bounded,
            family: family.name(),
            free_alphabet: self.domain.is_none(),
        })
    }
}

impl Plan<'_> {
    fn rank(&self) -> usize {
        self.domain.alphabet().rank()
    }

    /// The bounded part.
    fn tests(&self, random: &mut Random, limits: &Limits) -> Result<Vec<Part>> {
        if self.length == 0 || self.family == Family::Zero {
            return Ok(Vec::new());
        }
        let longest = self.length - 1;
        let wanted = (self.terms / (self.rank() + 1)).max(1);
        let mut parts: Vec<Part> = Vec::new();
        let mut pace = Budget::unlimited(limits, "the generated function");
        while parts.len() < wanted {
            pace.spend(self.length)?;
            let length = match (self.family, random.below(3)) {
                (Family::EmptyWord, 0 | 1) => random.below(2).min(longest),
                (_, 0) => random.between(0, longest),
                _ => random.between(longest.saturating_sub(1), longest),
            };
            let wish = word(random, self.family, self.rank(), length);
            let (text, coefficient) = (
                walk::factor(self.domain, &wish, random),
                coefficient(random, self.family),
            );
            let shape = *random.pick(&[Shape::Starts, Shape::Ends]);
            let opposite = if shape == Shape::Starts {
                Shape::Ends
            } else {
                Shape::Starts
            };
            match (self.family, random.below(2)) {
                // The tests of a word's rotations cancel each other's terms, so that only the whole
                // sum is bounded.
                (Family::Telescoping, _) => {
                    for turn in 0..text.len().clamp(1, (wanted - parts.len()).div_ceil(2)) {
                        let rotated = [&text[turn..], &text[..turn]].concat();
                        parts.push(Part {
                            shape,
                            word: rotated.clone(),
                            coefficient: coefficient.clone(),
                        });
                        parts.push(Part {
                            shape: opposite,
                            word: rotated,
                            coefficient: -&coefficient,
                        });
                    }
                }
                (Family::EdgeNumbers | Family::NearFractions, 0)
                | (Family::Relations | Family::Unmentioned, 0) => {
                    let other = if self.family.has_odd_numbers() {
                        family::coefficient(random, self.family)
                    } else {
                        -&coefficient
                    };
                    parts.push(Part {
                        shape: opposite,
                        word: text.clone(),
                        coefficient: other,
                    });
                    parts.push(Part {
                        shape,
                        word: text,
                        coefficient,
                    });
                }
                _ => parts.push(Part {
                    shape,
                    word: text,
                    coefficient,
                }),
            }
        }
        Ok(parts)
    }

    /// The terms of `tests` on the first two letters, which would be bounded if there were no
    /// other. With a third letter z and a shortest word u of theirs, the value on the cyclic word
    /// zu is the coefficient of u.
    fn on_two_letters(&self, tests: &[Part], limits: &Limits) -> Result<Vec<Term>> {
        let mut terms: Vec<Term> = written_out(tests, self.domain, limits)?.terms().collect();
        terms.retain(|(word, _)| word.iter().all(|letter| letter.index() < 2));
        if terms.is_empty() {
            let swap = [[0, 1], [1, 0]].map(|pair| pair.map(Letter::new).to_vec());
            terms.extend(swap.into_iter().zip([Number::ONE, -Number::ONE]));
        }
        Ok(terms)
    }

    /// Terms whose sum is not 0 on a cycle of the domain.
    fn defect(&self, random: &mut Random, limits: &Limits) -> Result<Vec<Term>> {
        let length = match self.family {
            Family::EmptyWord => 0,
            Family::LongWitness | Family::Runs => self.length,
            _ => random.between(self.length.min(1), self.length),
        };
        let mut wish = word(random, self.family, self.rank(), length);
        wish.extend(word(
            random,
            Family::Relations,
            self.rank(),
            self.length + 1,
        ));
        let cycle = walk::cycle(self.domain, &wish, random, limits)?;
        let occurring: Word = cycle.iter().copied().cycle().take(length).collect();
        let size = self.family.defect_size(random);
        let other: Option<Word> = match self.family {
            // A word and its mirror image occur equally often in every short cycle.
            Family::LongWitness if random.one_in(2) => {
                Some(occurring.iter().rev().copied().collect())
            }
            Family::Periodic | Family::Telescoping if length > 0 => {
                Some([&occurring[1..], &occurring[..1]].concat())
            }
            // Each occurrence of wx begins with one of w.
            Family::OneSided if length < self.length => Some(
                [
                    &occurring[..],
                    &[Letter::new(random.below(self.rank()) as u32)],
                ]
                .concat(),
            ),
            Family::OneSided if length > 0 => Some(occurring[1..].to_vec()),
            _ => None,
        };
        let mut terms = vec![(occurring, size.clone())];
        terms.extend(other.map(|other| (other, -size)));
        let both = CountingFunction::new(self.domain.alphabet(), terms.iter().cloned())?;
        if Evaluator::new(&both, limits)?
            .cyclic_value(&cycle)?
            .is_zero()
        {
            // The first word alone occurs in the cycle.
            terms.truncate(1);
        }
        Ok(terms)
    }
}
