//! Reads an affine form, such as `(x + y)/2 - 3` or `min(x + 1, y, 4)`, by Dijkstra's shunting yard.
//!
//! The arithmetic is the ordinary one in every semiring, and each step must leave a form that the
//! semiring has. So in min-plus, `min` joins the terms of two forms, and `+` shifts one by a constant.

use subcount_core::limits::{Budget, require};
use subcount_core::number::Holding;
use subcount_core::read::{Fault, Numbers, offset_in};
use subcount_core::{Limit, Limits, Number};

use super::draft::Registers;
use super::scan::{eat, take_name};
use crate::format::infinity::take_zero;
use crate::model::registers::Affine;
use crate::model::semiring::Semiring;

const WHAT: &str = "the updates of the registers";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Bracket,
    /// The bracket after `min` or `max`.
    Call,
    /// A comma inside such a bracket.
    Choice,
    Sum,
    Difference,
    Product,
    Quotient,
    Negation,
}

impl Operator {
    fn tightness(self) -> u8 {
        match self {
            Operator::Bracket | Operator::Call => 0,
            Operator::Choice => 1,
            Operator::Sum | Operator::Difference => 2,
            Operator::Product | Operator::Quotient => 3,
            Operator::Negation => 4,
        }
    }
}

/// Reads the formulas of one file.
pub(super) struct Formulas<'a> {
    semiring: Semiring,
    pub(super) registers: Registers,
    pub(super) numbers: Numbers<'a>,
    limits: &'a Limits,
    holding: Holding<'a>,
    steps: Budget,
    /// The forms so far. A register may stand several times in one.
    operands: Vec<Affine>,
    /// The operators that wait for their right operand, each with its place.
    waiting: Vec<(Operator, &'a str)>,
    open_brackets: usize,
}

impl<'a> Formulas<'a> {
    pub(super) fn new(
        semiring: Semiring,
        registers: Registers,
        limits: &'a Limits,
    ) -> Formulas<'a> {
        Formulas {
            semiring,
            registers,
            numbers: Numbers::new(limits),
            limits,
            holding: Holding::new(limits, WHAT),
            steps: Budget::new(limits, Limit::Steps, WHAT),
            operands: Vec::new(),
            waiting: Vec::new(),
            open_brackets: 0,
        }
    }

    /// Takes a formula, up to a comma outside all brackets or the end of `rest`.
    pub(super) fn take(&mut self, rest: &mut &'a str) -> Result<Affine, Fault> {
        let start = *rest;
        loop {
            while !self.take_operand(rest)? {}
            if !self.take_operator(rest)? {
                break;
            }
        }
        let form = self.pop();
        self.semiring
            .merged(form, self.limits)
            .map_err(|error| Fault::from_error(start, error))
    }

    /// Takes a number or a register, and returns true. Or else takes a sign or a bracket before one.
    fn take_operand(&mut self, rest: &mut &'a str) -> Result<bool, Fault> {
        let at = rest.trim_start();
        *rest = at;
        let operand = if take_zero(rest, self.semiring)? {
            Vec::new()
        } else if let Some(number) = self.take_number(rest) {
            vec![(self.registers.constant(), self.numbers.read(number)?)]
        } else if let Some(name) = take_name(rest) {
            if (!self.registers.has(name) || is_extremum(name)) && eat(rest, &["(", "{"]) {
                self.require_extremum(name)?;
                return self.open(Operator::Call, at).map(|()| false);
            }
            vec![(self.registers.number(name, name)?, self.semiring.unit())]
        } else {
            if eat(rest, &["("]) {
                self.open(Operator::Bracket, at)?;
            } else if eat(rest, &["-", "−"]) {
                self.waiting.push((Operator::Negation, at));
            } else if !eat(rest, &["+"]) {
                return Err(Fault::new(at, "expected a number or a register"));
            }
            return Ok(false);
        };
        self.operands.push(operand);
        Ok(true)
    }

    /// Takes a decimal. In `2e1` the `e1` is an exponent, unless it is a register.
    fn take_number(&self, rest: &mut &'a str) -> Option<&'a str> {
        let start = *rest;
        let mut after = start.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        if after.len() == start.len() {
            return None;
        }
        let is_register = take_name(&mut &*after).is_some_and(|name| self.registers.has(name));
        if !is_register && let Some(signed) = after.strip_prefix(['e', 'E']) {
            let digits = signed.strip_prefix(['-', '+']).unwrap_or(signed);
            after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        }
        *rest = after;
        Some(&start[..offset_in(start, after)])
    }

    fn require_extremum(&self, name: &str) -> Result<(), Fault> {
        match (name, self.semiring) {
            ("min", Semiring::MinPlus) | ("max", Semiring::MaxPlus) => Ok(()),
            ("min" | "max", semiring) => Err(Fault::new(
                name,
                format!("`{name}` is not affine in {semiring}; it needs `semiring: {name}-plus`"),
            )),
            _ => Err(self.not_affine(name)),
        }
    }

    fn open(&mut self, bracket: Operator, at: &'a str) -> Result<(), Fault> {
        self.waiting.push((bracket, at));
        self.open_brackets += 1;
        require(
            self.limits,
            Limit::Nesting,
            self.open_brackets,
            "these brackets",
        )
        .map_err(|error| Fault::from_error(at, error))
    }

    /// Takes any closing brackets and then an operator. Returns false at the end of the formula.
    fn take_operator(&mut self, rest: &mut &'a str) -> Result<bool, Fault> {
        while let Some(after) = rest.trim_start().strip_prefix([')', '}']) {
            self.apply_down_to(Operator::Choice)?;
            let closed = self.waiting.pop();
            closed.ok_or_else(|| Fault::new(rest.trim_start(), "this bracket closes nothing"))?;
            self.open_brackets -= 1;
            *rest = after;
        }
        let at = rest.trim_start();
        let operator = match at.chars().next() {
            None | Some(',') => return self.take_comma(rest),
            Some('^') => {
                let cause = "no power is read: that of a register is not affine, and that of a number \
                             can be written out";
                return Err(Fault::new(at, cause));
            }
            Some(';') => {
                return Err(Fault::new(
                    at,
                    "the updates happen at once, so commas separate them",
                ));
            }
            _ if eat(rest, &["+"]) => Operator::Sum,
            _ if eat(rest, &["-", "−"]) => Operator::Difference,
            _ if eat(rest, &["*", "·", "⋅", "×"]) => Operator::Product,
            _ if eat(rest, &["/"]) => Operator::Quotient,
            // As in 2x or 2(x + y).
            Some(next) if next.is_alphabetic() || matches!(next, '(' | '_') => Operator::Product,
            Some(_) => {
                return Err(Fault::new(
                    at,
                    "expected an operator, or a comma before the next update",
                ));
            }
        };
        self.apply_down_to(operator)?;
        self.waiting.push((operator, at));
        Ok(true)
    }

    /// At a comma or the end of the text. Takes the comma only if it is one of `min` or `max`.
    fn take_comma(&mut self, rest: &mut &'a str) -> Result<bool, Fault> {
        self.apply_down_to(Operator::Choice)?;
        match self.waiting.last().copied() {
            None => Ok(false),
            Some((Operator::Call, at)) if eat(rest, &[","]) => {
                self.waiting.push((Operator::Choice, at));
                Ok(true)
            }
            Some((_, bracket)) => Err(Fault::new(bracket, "this bracket is never closed")),
        }
    }

    /// Applies the waiting operators that bind at least as tightly as `loosest`.
    fn apply_down_to(&mut self, loosest: Operator) -> Result<(), Fault> {
        let is_due =
            |(operator, _): &mut (Operator, &str)| operator.tightness() >= loosest.tightness();
        while let Some((operator, at)) = self.waiting.pop_if(is_due) {
            let right = self.pop();
            let result = match operator {
                Operator::Negation => self.multiplied(right, &-Number::ONE, at)?,
                _ => {
                    let left = self.pop();
                    self.apply(operator, left, right, at)?
                }
            };
            self.operands.push(result);
        }
        Ok(())
    }

    fn apply(
        &mut self,
        operator: Operator,
        left: Affine,
        right: Affine,
        at: &str,
    ) -> Result<Affine, Fault> {
        match operator {
            Operator::Choice => Ok(joined(left, right)),
            Operator::Sum => self.added(left, right, at),
            Operator::Difference => {
                let negated = self.multiplied(right, &-Number::ONE, at)?;
                self.added(left, negated, at)
            }
            Operator::Product => match (self.number(&left, at)?, self.number(&right, at)?) {
                (Some(factor), _) => self.multiplied(right, &factor, at),
                (_, Some(factor)) => self.multiplied(left, &factor, at),
                _ => Err(self.not_affine(at)),
            },
            _ => {
                let divisor = self
                    .number(&right, at)?
                    .ok_or_else(|| self.not_affine(at))?;
                let factor = Number::ONE.checked_div(&divisor);
                self.multiplied(
                    left,
                    &factor.ok_or_else(|| Fault::new(at, "division by zero"))?,
                    at,
                )
            }
        }
    }

    fn added(&mut self, left: Affine, right: Affine, at: &str) -> Result<Affine, Fault> {
        if !self.semiring.is_tropical() {
            return Ok(joined(left, right));
        }
        match (self.number(&left, at)?, self.number(&right, at)?) {
            (Some(shift), _) => self.mapped(right, |weight| weight + &shift, at),
            (_, Some(shift)) => self.mapped(left, |weight| weight + &shift, at),
            // An empty form is the infinity, which takes in any summand.
            _ if left.is_empty() || right.is_empty() => Ok(Vec::new()),
            _ => Err(self.not_affine(at)),
        }
    }

    fn multiplied(&mut self, form: Affine, factor: &Number, at: &str) -> Result<Affine, Fault> {
        if !self.semiring.is_tropical() {
            return self.mapped(form, |weight| weight * factor, at);
        }
        match self.number(&form, at)? {
            Some(number) => self.mapped(
                vec![(self.registers.constant(), number)],
                |own| own * factor,
                at,
            ),
            None if *factor == Number::ONE => Ok(form),
            None => Err(self.not_affine(at)),
        }
    }

    fn mapped(
        &mut self,
        mut form: Affine,
        map: impl Fn(&Number) -> Number,
        at: &str,
    ) -> Result<Affine, Fault> {
        /// A weight costs about this many steps of an elimination.
        const WEIGHT: usize = 16;
        let located = |error| Fault::from_error(at, error);
        self.steps.spend(WEIGHT * form.len()).map_err(located)?;
        for (_, weight) in &mut form {
            *weight = self.holding.kept(map(weight)).map_err(located)?;
        }
        Ok(form)
    }

    /// The value of `form`, if it has no register and is finite.
    fn number(&self, form: &Affine, at: &str) -> Result<Option<Number>, Fault> {
        if form
            .iter()
            .any(|(used, _)| *used != self.registers.constant())
        {
            return Ok(None);
        }
        let total = self
            .semiring
            .total(form.iter().map(|(_, weight)| weight), self.limits);
        let total = total.map_err(|error| Fault::from_error(at, error))?;
        Ok(total.or((!self.semiring.is_tropical()).then_some(Number::ZERO)))
    }

    fn pop(&mut self) -> Affine {
        self.operands.pop().expect("each operator has its operands")
    }

    fn not_affine(&self, at: &str) -> Fault {
        let shape = match self.semiring {
            Semiring::MinPlus => {
                "the least of registers, each plus a number, as in min(x + 1, y, 4)"
            }
            Semiring::MaxPlus => {
                "the greatest of registers, each plus a number, as in max(x + 1, y, 4)"
            }
            _ => "a sum of registers, each times a number, as in 1/2*x + y - 3",
        };
        Fault::new(
            at,
            format!(
                "this is not affine: in {}, a formula is {shape}",
                self.semiring
            ),
        )
    }
}

fn is_extremum(name: &str) -> bool {
    matches!(name, "min" | "max")
}

/// The terms of both forms. The shorter one moves, so that a long sum takes near-linear time.
fn joined(mut left: Affine, mut right: Affine) -> Affine {
    if left.len() < right.len() {
        std::mem::swap(&mut left, &mut right);
    }
    left.append(&mut right);
    left
}
