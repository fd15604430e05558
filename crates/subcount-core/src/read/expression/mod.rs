//! Expressions, as people type them and as they paste them from LaTeX.
//!
//! ```text
//! sum     = product (sign product)*
//! product = sign* factor ("*"? factor | "/" factor)*      with at most one function
//! factor  = number | "\frac{" sum "}{" sum "}" | "(" sum ")" | counted word | σ sum | "|w|"
//! ```
//! Brackets are kept on an explicit stack. Terms are written as soon as they are met, so a bracket
//! is a range of them.

mod advice;
mod brackets;
mod count;
mod name;
mod scalar;
mod sigma;
mod variable;

use brackets::{Role, Stack, starts_bracket};
pub(super) use sigma::has_sum as has_sigma_sum;
use variable::Variables;

use super::Reader;
use super::declaration::{starts_comment, starts_declaration, starts_fence};
use super::draft::Draft;
use super::token::{MINUS, eat, eat_any, eat_typesetting, is_blank, take_while};
use crate::number::{self, Number};
use crate::read::{Fault, offset_in};

/// Whether a line has notation that only an expression has.
pub(super) fn has_expression_syntax(line: &str) -> bool {
    [
        "[", "ρ_", "ρ(", "\\rho", "\\varrho", "rho(", "rho_", "|w|", "φ_", "ϕ_", "φ(", "phi",
        "l_{", "r_{",
    ]
    .iter()
    .any(|mark| line.contains(mark))
}

/// Whether a line has notation such as `C_{ab}` or `|w|_a`. That suggests an expression, but less
/// surely than [`has_expression_syntax`]: in a table, `C_1` is a letter and `|` a separator.
pub(super) fn has_indexed_count(line: &str) -> bool {
    let marks = [
        "C_", "N_", "H_", "c_", "h_", "#_", "|_", "\\lvert", "\\vert", "\\frac",
    ];
    marks.iter().any(|mark| line.contains(mark))
}

/// The numbers of terms, tests and σ sums in the draft at some point. All that are added
/// later lie after these indices, so a bracket can be scaled when it closes.
#[derive(Clone, Copy)]
struct TermCount {
    terms: usize,
    tests: usize,
    sums: usize,
}

/// A product that is being read.
struct Product<'a> {
    start: &'a str,
    /// The numbers that have not been applied to a function yet.
    scalar: Number,
    /// Where the terms of its function begin, once it has one.
    function: Option<TermCount>,
    has_factor: bool,
    /// The `*` or `/` before a bracket that is still open.
    pending: Option<Operator>,
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Times,
    Over,
}

/// A sum that is being read: the whole expression, or an open bracket.
struct Frame<'a> {
    start: &'a str,
    closer: &'static str,
    role: Role,
    terms_before: TermCount,
    /// The sum of the products that have no function.
    constant: Number,
    /// The first such product that is not 0, for the error if the sum also has a function.
    constant_at: Option<&'a str>,
    has_function: bool,
    product: Product<'a>,
}

struct Parser<'r, 'a> {
    reader: &'r mut Reader,
    rest: &'a str,
    draft: Draft,
    symbols: Vec<u32>,
    variables: Variables,
}

pub(super) fn read(reader: &mut Reader, text: &str) -> Result<Draft, Fault> {
    let mut parser = Parser {
        draft: reader.draft(),
        reader,
        rest: text,
        symbols: Vec::new(),
        variables: Variables::default(),
    };
    let left_side = parser.take_name()?;
    parser.sum()?;
    parser.note_variable();
    if let Some(suspect) = left_side {
        parser.check_left_side(&suspect)?;
    }
    Ok(parser.draft)
}

fn two_numbers(at: &str) -> Fault {
    Fault::new(
        at,
        "two numbers follow each other; expected +, - or * between them",
    )
}

fn lone_number(at: &str) -> Fault {
    Fault::new(
        at,
        "a number needs a word to count, as in 2[ab]; only 0 stands alone",
    )
}

/// A function can be followed by `* 2` or `/ 2`, but by nothing else without a sign.
fn reject_after_function(product: &Product<'_>, before: &str, here: &str) -> Result<(), Fault> {
    if product.function.is_none() {
        return Ok(());
    }
    let place = if before[..offset_in(before, here)].contains(['\n', '\r']) {
        "these lines"
    } else {
        "these terms"
    };
    Err(Fault::new(
        here,
        format!(
            "expected + or - between {place}; for one function on each line, use `check --batch`"
        ),
    ))
}

impl<'a> Parser<'_, 'a> {
    /// Reads all that is left.
    fn sum(&mut self) -> Result<(), Fault> {
        let mut stack = Stack {
            top: self.frame(""),
            outer: Vec::new(),
        };
        loop {
            let before = self.rest;
            self.skip_blanks();
            let here = self.rest;
            let frame = &mut stack.top;
            if here.is_empty()
                || (here.starts_with(['.', ',', ';']) && self.only_punctuation_is_left())
            {
                if !stack.outer.is_empty() {
                    return Err(Fault::new(here, format!("expected `{}`", frame.closer)));
                }
                self.end_product(frame, before)?;
                return frame.constant_at.map_or(Ok(()), |at| Err(lone_number(at)));
            } else if let Some(negative) = self.take_sign() {
                if frame.product.has_factor {
                    self.end_product(frame, here)?;
                }
                if negative {
                    frame.product.scalar = -&frame.product.scalar;
                }
            } else if !self.open(&mut stack, before)? && !self.close(&mut stack)? {
                self.factor(&mut stack.top.product, before)?;
            }
        }
    }

    fn term_count(&self) -> TermCount {
        TermCount {
            terms: self.draft.store.rows.len(),
            tests: self.draft.tests.len(),
            sums: self.draft.sums.len(),
        }
    }

    fn product(&self) -> Product<'a> {
        Product {
            start: self.rest,
            scalar: Number::ONE,
            function: None,
            has_factor: false,
            pending: None,
        }
    }

    fn frame(&self, closer: &'static str) -> Frame<'a> {
        let (constant, terms_before, product) = (Number::ZERO, self.term_count(), self.product());
        Frame {
            start: self.rest,
            closer,
            role: Role::Bracket,
            terms_before,
            constant,
            constant_at: None,
            has_function: false,
            product,
        }
    }

    fn skip_blanks(&mut self) {
        loop {
            let skipped = take_while(&mut self.rest, |c| is_blank(c) || matches!(c, '$' | '&'));
            // A tilde is a space in LaTeX, but between spaces it says that two sides are equivalent.
            let is_relation = skipped.ends_with(' ') && self.rest.starts_with("~ ");
            let is_at_fence = starts_fence(self.rest);
            if !is_relation && !is_at_fence && eat(&mut self.rest, "~") {
                continue;
            }
            if is_at_fence || starts_comment(self.rest) || starts_declaration(self.rest) {
                take_while(&mut self.rest, |c| !matches!(c, '\n' | '\r'));
            } else if !self.rest.starts_with('\\')
                || !(eat_typesetting(&mut self.rest)
                    || eat_any(&mut self.rest, &["\\\\", "\\(", "\\)", "\\[", "\\]"]))
            {
                return;
            }
        }
    }

    /// Whether all that is left is the mark that ended a formula in a sentence.
    fn only_punctuation_is_left(&mut self) -> bool {
        let here = self.rest;
        self.rest = &here[1..];
        self.skip_blanks();
        let is_last = self.rest.is_empty();
        self.rest = here;
        is_last
    }

    /// Takes a sign, and says whether it is a minus.
    fn take_sign(&mut self) -> Option<bool> {
        if eat(&mut self.rest, "+") {
            Some(false)
        } else {
            eat_any(&mut self.rest, MINUS).then_some(true)
        }
    }

    fn end_product(&mut self, frame: &mut Frame<'a>, here: &str) -> Result<(), Fault> {
        let product = std::mem::replace(&mut frame.product, self.product());
        if !product.has_factor {
            return Err(Fault::new(here, "expected a term such as 2[ab]"));
        }
        match product.function {
            Some(first) => {
                frame.has_function = true;
                self.rescale(first, &product.scalar, product.start)
            }
            None => {
                frame.constant += &product.scalar;
                if !product.scalar.is_zero() {
                    frame.constant_at.get_or_insert(product.start);
                }
                self.require_digits(&frame.constant, product.start)
            }
        }
    }

    fn rescale(&mut self, first: TermCount, factor: &Number, at: &str) -> Result<(), Fault> {
        if *factor == Number::ONE {
            return Ok(());
        }
        let Reader { limits, growth, .. } = &mut *self.reader;
        let mut scale = |value: &Number| {
            let scaled = value * factor;
            number::require_digits(&scaled, limits)?;
            growth.spend(1 + number::bits(&scaled) / 3)?;
            Ok(scaled)
        };
        let located = |error| Fault::from_error(at, error);
        for (_, _, coefficient) in &mut self.draft.tests[first.tests..] {
            *coefficient = scale(coefficient).map_err(located)?;
        }
        for sum in &mut self.draft.sums[first.sums..] {
            sum.coefficient = scale(&sum.coefficient).map_err(located)?;
        }
        self.draft.rescale(first.terms, scale).map_err(located)
    }

    fn require_digits(&self, value: &Number, at: &str) -> Result<(), Fault> {
        number::require_digits(value, &self.reader.limits)
            .map_err(|error| Fault::from_error(at, error))
    }

    fn apply(
        &self,
        product: &mut Product<'a>,
        operator: Operator,
        value: Number,
        at: &str,
    ) -> Result<(), Fault> {
        product.scalar = match operator {
            Operator::Times => &product.scalar * &value,
            Operator::Over => product
                .scalar
                .checked_div(&value)
                .ok_or_else(|| Fault::new(at, "division by zero"))?,
        };
        product.has_factor = true;
        self.require_digits(&product.scalar, product.start)
    }

    /// Reads what follows in a product, other than a bracket.
    fn factor(&mut self, product: &mut Product<'a>, before: &'a str) -> Result<(), Fault> {
        let here = self.rest;
        if !product.has_factor {
            product.start = here;
        }
        if let Some(counter) = self.take_counter()? {
            reject_after_function(product, before, here)?;
            let first = self.term_count();
            let coefficient = std::mem::replace(&mut product.scalar, Number::ONE);
            self.reader.charge_term(
                &coefficient,
                &product.start[..offset_in(product.start, here)],
            )?;
            self.counted_word(counter, coefficient, here)?;
            (product.function, product.has_factor) = (Some(first), true);
            return Ok(());
        }
        if product.has_factor && eat(&mut self.rest, "/") {
            return self.operand(product, Operator::Over);
        }
        if product.has_factor
            && eat_any(
                &mut self.rest,
                &["*", "·", "⋅", "×", "∗", "\\cdot", "\\times"],
            )
        {
            return self.operand(product, Operator::Times);
        }
        let value = self.number()?.ok_or_else(|| advice::unexpected(here))?;
        reject_after_function(product, before, here)?;
        if product.has_factor {
            return Err(two_numbers(here));
        }
        self.apply(product, Operator::Times, value, here)
    }

    /// Reads the number after an operator, unless a bracket or a count is there.
    fn operand(&mut self, product: &mut Product<'a>, operator: Operator) -> Result<(), Fault> {
        self.skip_blanks();
        let here = self.rest;
        if self.take_sign() == Some(true) {
            product.scalar = -&product.scalar;
        }
        self.skip_blanks();
        if starts_bracket(self.rest) {
            product.pending = Some(operator);
            return Ok(());
        }
        let needs_number = operator == Operator::Over || product.function.is_some();
        match self.number()? {
            Some(value) => self.apply(product, operator, value, here),
            None if needs_number || self.rest.is_empty() => {
                Err(Fault::new(here, "expected a number"))
            }
            None if self
                .rest
                .starts_with([')', '}', '*', '/', '+', '-', '−', '–']) =>
            {
                Err(Fault::new(self.rest, "expected a term such as [ab]"))
            }
            None => Ok(()),
        }
    }
}
