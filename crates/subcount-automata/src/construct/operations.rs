//! Operations on the values of automata.
//!
//! Each is a union, which adds in the semiring, or a product, which multiplies in it:
//!
//! | On the values | Union | Product |
//! |---|---|---|
//! | Sum-product | A + B | A · B |
//! | Min-plus | min(A, B) | A + B |
//! | Max-plus | max(A, B) | A + B |
//! | Boolean | max(A, B) | A · B, and min(A, B) |
//!
//! An operand of another semiring is [converted](super::stand_in) first.

use std::borrow::Cow;

use subcount_core::error::invalid;
use subcount_core::number::Holding;
use subcount_core::{Error, Limits, Number, Result};

use crate::construct::rational::Net;
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

/// Two automata over one alphabet.
struct Operands<'a> {
    both: [Cow<'a, Automaton>; 2],
    limits: &'a Limits,
}

/// The operand that cannot stand for an automaton of the semiring that an operation needs.
struct Misfit {
    /// "first" or "second".
    which: &'static str,
    semiring: Semiring,
}

/// In each operation on two automata, the alphabet is that of the first and then any other letters
/// of the second. An automaton has no run on a letter that it lacks.
impl Automaton {
    /// The automaton of the sum of the two values. It has a run only on the words on which both
    /// have a value.
    ///
    /// ```
    /// use subcount::{Automaton, Encoding, Limits, RulingOutcome};
    ///
    /// let limits = Limits::default();
    /// let ab = Automaton::encode(&"[ab]".parse()?, Encoding::Ambiguous, &limits)?;
    /// let ba = Automaton::encode(&"[ba]".parse()?, Encoding::Deterministic, &limits)?;
    /// let word = ab.alphabet().word("abab")?;
    /// assert_eq!(ab.plus(&ba, &limits)?.value(&word, &limits)?, Some(3.into()));
    ///
    /// let difference = ab.minus(&ba, &limits)?;
    /// assert_eq!(*difference.ruling(&limits)?.outcome(), RulingOutcome::Bounded);
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If their semirings differ and neither can stand for one of the other's, or the result is past
    /// a limit.
    pub fn plus(&self, other: &Automaton, limits: &Limits) -> Result<Automaton> {
        let operands = Operands::of(self, other, limits)?;
        // A tropical result comes first, since only that tells 0 from no value.
        for semiring in [self.semiring, other.semiring] {
            if semiring.is_tropical()
                && let Ok(converted) = operands.standing_in(semiring)?
            {
                return converted.product();
            }
        }
        let mut series = operands.standing_in(Semiring::SumProduct)?.map_err(|misfit| {
            invalid(format!(
                "the two automata are in different semirings, and the {} is ambiguous, so it cannot \
                 change its semiring",
                misfit.which
            ))
        })?;
        for (operand, other_series) in operands.both.iter().zip(series.both.iter_mut().rev()) {
            if !operand.is_plainly_total() {
                let has_value = operand.counting_runs(limits)?;
                *other_series = Cow::Owned(other_series.product(&has_value, limits)?);
            }
        }
        series.union()
    }

    /// The automaton of this value less that of `other`, on the words on which both have a value.
    /// The two differ by a bounded amount there exactly when it is bounded.
    ///
    /// # Errors
    /// If both are min-plus, or both max-plus, and `other` is ambiguous. Else as for
    /// [`plus`](Self::plus).
    pub fn minus(&self, other: &Automaton, limits: &Limits) -> Result<Automaton> {
        let negated = other.scaled(&-Number::ONE, limits)?;
        if !self.semiring.is_tropical() || self.semiring != other.semiring {
            return self.plus(&negated, limits);
        }
        match negated.standing_in(self.semiring, limits)? {
            Some(negated) => self.plus(&negated, limits),
            None => Err(invalid(format!(
                "the second automaton is ambiguous, so its negative need not be a {} automaton; if \
                 the first is unambiguous, subtract the other way round",
                self.semiring
            ))),
        }
    }

    /// The automaton of the product of the two values. It is Boolean if both are, and else
    /// sum-product.
    ///
    /// # Errors
    /// If one is an ambiguous min-plus or max-plus automaton, or the result is past a limit.
    pub fn times(&self, other: &Automaton, limits: &Limits) -> Result<Automaton> {
        let operands = Operands::of(self, other, limits)?;
        if operands.are_boolean() {
            return operands.product();
        }
        operands
            .converted("a product", Semiring::SumProduct)?
            .product()
    }

    /// The automaton of the least of the values that a word has in the two. It is Boolean if both
    /// are, and else min-plus.
    ///
    /// # Errors
    /// If one cannot stand for a min-plus automaton, or the result is past a limit.
    pub fn minimum(&self, other: &Automaton, limits: &Limits) -> Result<Automaton> {
        let operands = Operands::of(self, other, limits)?;
        if operands.are_boolean() {
            return operands.product();
        }
        operands.converted("a minimum", Semiring::MinPlus)?.union()
    }

    /// The automaton of the greatest of the values that a word has in the two. It is Boolean if both
    /// are, and else max-plus.
    ///
    /// # Errors
    /// If one cannot stand for a max-plus automaton, or the result is past a limit.
    pub fn maximum(&self, other: &Automaton, limits: &Limits) -> Result<Automaton> {
        let operands = Operands::of(self, other, limits)?;
        if operands.are_boolean() {
            return operands.union();
        }
        operands.converted("a maximum", Semiring::MaxPlus)?.union()
    }

    /// The automaton of `factor` times the value. A negative factor exchanges min-plus and max-plus,
    /// and a Boolean automaton becomes sum-product.
    ///
    /// # Errors
    /// If the result is past a limit.
    pub fn scaled(&self, factor: &Number, limits: &Limits) -> Result<Automaton> {
        let mut holding = Holding::new(limits, "the weights of the scaled automaton");
        if !self.semiring.is_tropical() {
            let mut series = self.as_series(limits)?.weighted();
            for (_, weight) in &mut series.initial {
                *weight = holding.kept(factor * &*weight)?;
            }
            series.initial.retain(|(_, weight)| !weight.is_zero());
            return Ok(series);
        }
        let mut scaled = self.weighted();
        if factor.is_negative() {
            scaled.semiring = match self.semiring {
                Semiring::MinPlus => Semiring::MaxPlus,
                _ => Semiring::MinPlus,
            };
        }
        for weight in scaled.weights_mut() {
            *weight = holding.kept(factor * &*weight)?;
        }
        Ok(scaled)
    }

    /// The Cauchy product. Its value on w is the sum of A(u)·B(v) over all ways to write w = uv,
    /// where the sum and the product are those of the semiring.
    ///
    /// # Errors
    /// If the semirings differ, or the result is past a limit.
    pub fn concatenated(&self, other: &Automaton, limits: &Limits) -> Result<Automaton> {
        if self.semiring != other.semiring {
            return Err(invalid(format!(
                "a concatenation needs one semiring, and these automata are {} and {}",
                self.semiring, other.semiring
            )));
        }
        let [left, right] = Operands::of(self, other, limits)?.both;
        let mut net = Net::new(self.semiring, &left.alphabet, limits);
        net.push_automaton(&left)?;
        net.push_automaton(&right)?;
        net.concatenate()?;
        net.pop_automaton()
    }

    /// The Kleene star: the sum in the semiring of all the powers under
    /// [concatenation](Self::concatenated).
    ///
    /// # Errors
    /// If the powers of the value on the empty word have no finite sum, or the result is past a
    /// limit.
    pub fn star(&self, limits: &Limits) -> Result<Automaton> {
        let mut net = Net::new(self.semiring, &self.alphabet, limits);
        net.push_automaton(self)?;
        net.repeat(0, None)?;
        net.pop_automaton()
    }
}

impl<'a> Operands<'a> {
    fn of(left: &'a Automaton, right: &'a Automaton, limits: &'a Limits) -> Result<Operands<'a>> {
        let alphabet = left.alphabet_with(right)?;
        let both = [
            left.viewed_over(&alphabet, limits)?,
            right.viewed_over(&alphabet, limits)?,
        ];
        Ok(Operands { both, limits })
    }

    fn are_boolean(&self) -> bool {
        self.both
            .iter()
            .all(|operand| operand.semiring == Semiring::Boolean)
    }

    fn standing_in(&self, semiring: Semiring) -> Result<Result<Operands<'_>, Misfit>> {
        let ([left, right], limits) = (&self.both, self.limits);
        let Some(first) = left.standing_in(semiring, limits)? else {
            return Ok(Err(Misfit {
                which: "first",
                semiring: left.semiring,
            }));
        };
        let Some(second) = right.standing_in(semiring, limits)? else {
            return Ok(Err(Misfit {
                which: "second",
                semiring: right.semiring,
            }));
        };
        Ok(Ok(Operands {
            both: [first, second],
            limits,
        }))
    }

    /// Both in `semiring`, which `result`, such as "a minimum", needs.
    fn converted(&self, result: &str, semiring: Semiring) -> Result<Operands<'_>> {
        self.standing_in(semiring)?
            .map_err(|misfit| misfit.error(result, semiring))
    }

    fn union(&self) -> Result<Automaton> {
        self.both[0].beside(&self.both[1]).build(self.limits)
    }

    fn product(&self) -> Result<Automaton> {
        self.both[0].product(&self.both[1], self.limits)
    }
}

impl Misfit {
    fn error(&self, result: &str, needed: Semiring) -> Error {
        let Misfit { which, semiring } = self;
        let obstacle = if semiring.is_tropical() {
            format!("an ambiguous {semiring} automaton")
        } else {
            "a sum-product automaton, which serves only if it is deterministic and each transition \
             weighs 1; for a counting function, take the deterministic encoding"
                .to_owned()
        };
        invalid(format!(
            "{result} needs {needed} automata, and the {which} is {obstacle}"
        ))
    }
}
