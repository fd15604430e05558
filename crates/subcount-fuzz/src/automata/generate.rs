//! Automata whose answer is planted by construction, or is proved by a certificate.
//!
//! **A seed gives the same automaton in every release.** So nothing here or in the families may
//! change the draws or their order. A random automaton is drawn only from a class that is decidable,
//! and only small, so that a better oracle makes no difference.

use subcount_automata::Semiring;
use subcount_core::error::invalid;
use subcount_core::limits::require;
use subcount_core::{Alphabet, Limit, Limits, Random, Result};

use super::class::{AmbiguityBound, Class};
use super::family::Family;
use super::{AutomatonCase, copyless, layered, rational, tropical};

/// Makes weighted automata with a known answer, aimed at the ways in which solvers go wrong.
///
/// ```
/// use subcount::{AutomatonGenerator, Fuzzer, Progress, Semiring, Target};
///
/// // A solver that takes any weight but 0 for a sign of growth.
/// let solver = Target::automaton_closure(|a| Some(a.transitions().all(|t| t.weight.is_zero())));
/// let generator = AutomatonGenerator::new(Semiring::MinPlus).with_states(5);
/// let report = Fuzzer::new(solver).run_automata(&generator, &Progress::default())?;
/// assert!(report.failures[0].case.is_bounded());
/// assert_eq!(report.failures[0].case.automaton().transitions().len(), 1);
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AutomatonGenerator {
    semiring: Semiring,
    alphabet: Alphabet,
    states: usize,
    class: Class,
    pub(crate) limits: Limits,
}

impl AutomatonGenerator {
    /// A generator of automata over {a, b} with at most 6 states.
    pub fn new(semiring: Semiring) -> AutomatonGenerator {
        let alphabet = Alphabet::new(["a", "b"]).expect("these are two letters");
        AutomatonGenerator {
            semiring,
            alphabet,
            states: 6,
            class: Class::default(),
            limits: Limits::default(),
        }
    }

    /// The same for copyless cost-register automata over (ℚ, +, ×) with non-negative coefficients. The
    /// states that count are those of the control, and each automaton has up to 10 registers.
    pub fn copyless() -> AutomatonGenerator {
        let mut generator = AutomatonGenerator::new(Semiring::SumProduct);
        generator.class.is_copyless = true;
        generator
    }

    /// Makes only automata with at most this ambiguity. A failure is shrunk within that class.
    #[must_use]
    pub fn with_ambiguity(mut self, most: AmbiguityBound) -> AutomatonGenerator {
        self.class.ambiguity = Some(most);
        self
    }

    /// Sets the alphabet.
    #[must_use]
    pub fn with_alphabet(self, alphabet: &Alphabet) -> AutomatonGenerator {
        AutomatonGenerator {
            alphabet: alphabet.clone(),
            ..self
        }
    }

    /// Sets the most states.
    #[must_use]
    pub fn with_states(self, states: usize) -> AutomatonGenerator {
        AutomatonGenerator { states, ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(self, limits: &Limits) -> AutomatonGenerator {
        AutomatonGenerator {
            limits: limits.clone(),
            ..self
        }
    }

    /// The bounded automaton that `seed` gives, in this and every later release.
    ///
    /// # Errors
    /// If the semiring is Boolean, or the number of states is 0 or past a limit.
    pub fn bounded(&self, seed: u64) -> Result<AutomatonCase> {
        self.draw(Some(true), &mut Random::new(seed, 0))
    }

    /// The unbounded automaton that `seed` gives, in this and every later release.
    ///
    /// # Errors
    /// As for [`bounded`](Self::bounded).
    pub fn unbounded(&self, seed: u64) -> Result<AutomatonCase> {
        self.draw(Some(false), &mut Random::new(seed, 0))
    }

    /// One of the cases of a run.
    pub(crate) fn numbered(&self, seed: u64, index: u64) -> Result<AutomatonCase> {
        self.draw(None, &mut Random::new(seed, index.wrapping_add(1)))
    }

    fn draw(&self, wanted: Option<bool>, random: &mut Random) -> Result<AutomatonCase> {
        /// No family has more transitions for a state and a letter, once it is past a few states.
        const BRANCHING: u128 = 6;
        let (most, rank) = (self.states, self.alphabet.rank());
        let (families, with_little_ambiguity) = match self.semiring {
            _ if self.class.is_copyless => (copyless::FAMILIES, &[][..]),
            Semiring::MinPlus | Semiring::MaxPlus => (tropical::FAMILIES, layered::TROPICAL),
            Semiring::SumProduct => (rational::FAMILIES, layered::RATIONAL),
            other => return Err(invalid(format!("every {other} automaton is bounded"))),
        };
        if most == 0 {
            return Err(invalid("an automaton needs at least one state"));
        }
        require(&self.limits, Limit::States, most, "the automaton")?;
        require(
            &self.limits,
            Limit::Transitions,
            most as u128 * rank as u128 * BRANCHING,
            "the automaton",
        )?;
        let suits = |family: &&Family| {
            let may_be_wanted =
                family.bounded.is_none() || wanted.is_none() || family.bounded == wanted;
            may_be_wanted && *family.states.start() <= most && family.letters <= rank
        };
        let added = with_little_ambiguity
            .iter()
            .filter(|_| self.class.ambiguity.is_some());
        let families: Vec<&Family> = families.iter().chain(added).filter(suits).collect();
        loop {
            let family = *random.pick(&families);
            let largest = most.min(*family.states.end());
            let states = random.between(largest.div_ceil(2).max(*family.states.start()), largest);
            let mut draft = (family.draw)(states, rank, random);
            if !self.class.is_copyless {
                draft.shuffle(rank, random);
            }
            if self.semiring.is_tropical() {
                tropical::hide(&mut draft, random);
            }
            if self.semiring == Semiring::MaxPlus {
                for weight in draft.weights() {
                    *weight = -&*weight;
                }
            }
            let automaton = draft.build(self.semiring, &self.alphabet, &self.limits)?;
            if !self.class.has(&automaton) {
                continue;
            }
            let case = match family.bounded {
                Some(bounded) => Some(AutomatonCase {
                    automaton,
                    bounded,
                    family: family.name,
                    class: self.class,
                }),
                // The user's limits must not change what a seed gives.
                None => AutomatonCase::certified(
                    automaton,
                    family.name,
                    self.class,
                    &Limits::default(),
                )?,
            };
            if let Some(case) =
                case.filter(|case| wanted.is_none_or(|wanted| wanted == case.bounded))
            {
                return Ok(case);
            }
        }
    }
}
