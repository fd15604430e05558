//! Looks for the word u whose powers grow fastest for each letter. If it is found, the spectral radius
//! of μ(u) to the power 1/|u| is the joint spectral radius.
//!
//! This is a beam search: of the products of each length, only those with the largest norms are
//! extended. It runs in floating point, and only proposes the word.
#![allow(
    clippy::float_arithmetic,
    reason = "exact arithmetic confirms all that is proposed here"
)]

use subcount_core::limits::Budget;
use subcount_core::{Letter, Result, Word};

use super::floats::{Floats, Matrix};
use crate::measure::general::attempts::Attempts;
use crate::model::automaton::Automaton;

/// The best word that was found.
pub(super) struct Fastest {
    pub(super) cycle: Word,
    /// What its powers seem to gain for each letter.
    pub(super) rate: f64,
    /// A row in the span of the leading eigenvectors of its matrix, of length 1 or 0.
    pub(super) leading: Vec<f64>,
}

/// A nonzero matrix as e^`logarithm` times one of norm 1.
#[derive(Clone)]
struct Scaled {
    matrix: Matrix,
    logarithm: f64,
}

impl Scaled {
    fn new(matrix: Matrix, logarithm: f64) -> Option<Scaled> {
        let norm = matrix.norm();
        norm.is_normal().then(|| Scaled {
            matrix: matrix / norm,
            logarithm: logarithm + norm.ln(),
        })
    }
}

impl Fastest {
    /// Returns `None` if floats do not apply.
    pub(super) fn of(automaton: &Automaton, attempts: &Attempts<'_>) -> Result<Option<Fastest>> {
        let Some(floats) = Floats::new(automaton) else {
            return Ok(None);
        };
        let mut best = Fastest {
            cycle: vec![Letter::new(0)],
            rate: 0.0,
            leading: vec![0.0; floats.size],
        };
        let steps = attempts.sixteenth();
        attempts.run(steps, |budget| {
            best.improve(&floats, steps, budget).map(Some)
        })?;
        Ok(Some(best))
    }

    /// Whether the powers seem to tend to 0, by more than rounding could explain.
    pub(super) fn contracts(&self) -> bool {
        self.rate < 1.0 - 1e-12
    }

    /// Whether the powers seem to grow exponentially. A repeated eigenvalue is moved far by rounding,
    /// so this wants a wide gap.
    pub(super) fn plainly_expands(&self) -> bool {
        self.rate > 1.001
    }

    fn improve(&mut self, floats: &Floats, steps: u64, budget: &mut Budget) -> Result<()> {
        const LONGEST: usize = 48;
        const WIDEST: u64 = 128;
        /// About how many products it takes to see that a word is not the best.
        const PRODUCTS: usize = 12;
        let price = LONGEST * PRODUCTS * floats.letters.len() * floats.price();
        let width = (steps / price as u64).clamp(2, WIDEST) as usize;
        let mut beam = vec![(
            Word::new(),
            Scaled {
                matrix: floats.identity(),
                logarithm: 0.0,
            },
        )];
        for _ in 0..LONGEST {
            let mut longer = Vec::new();
            for (word, product) in &beam {
                for (letter, matrix) in (0..).map(Letter::new).zip(&floats.letters) {
                    floats.pay(1, budget)?;
                    if let Some(product) = Scaled::new(&product.matrix * matrix, product.logarithm)
                    {
                        let word = [&word[..], &[letter]].concat();
                        if is_primitive(&word) {
                            self.offer(&word, product.clone(), floats, budget)?;
                        }
                        longer.push((word, product));
                    }
                }
            }
            longer.sort_by(|left, right| right.1.logarithm.total_cmp(&left.1.logarithm));
            longer.dedup_by(|left, right| left.1.matrix == right.1.matrix);
            longer.truncate(width);
            beam = longer;
        }
        Ok(())
    }

    /// Squares `power` again and again. By Gelfand's formula, the roots of the norms fall towards the
    /// spectral radius, so most words drop out early.
    fn offer(
        &mut self,
        word: &Word,
        mut power: Scaled,
        floats: &Floats,
        budget: &mut Budget,
    ) -> Result<()> {
        const SQUARINGS: usize = 52;
        /// A longer word must be better by more than rounding.
        const TIE: f64 = 1e-13;
        let mut length = word.len() as f64;
        for _ in 0..SQUARINGS {
            floats.pay(1, budget)?;
            length *= 2.0;
            match Scaled::new(&power.matrix * &power.matrix, 2.0 * power.logarithm) {
                Some(square) if square.logarithm / length > self.rate.ln() + TIE => power = square,
                _ => return Ok(()),
            }
        }
        let longest = power
            .matrix
            .row_iter()
            .max_by(|left, right| left.norm().total_cmp(&right.norm()));
        let row = longest.expect("there is a state");
        *self = Fastest {
            cycle: word.clone(),
            rate: (power.logarithm / length).exp(),
            leading: row.iter().map(|entry| entry / row.norm()).collect(),
        };
        Ok(())
    }
}

/// Whether `word` is no power of a shorter word, which would have the same rate.
fn is_primitive(word: &[Letter]) -> bool {
    let mut periods = (1..word.len()).filter(|period| word.len().is_multiple_of(*period));
    periods.all(|period| word[period..] != word[..word.len() - period])
}
