//! The matrices in floating point. They only propose: which cycles are worth an exact test, and
//! which norms. No verdict rests on them.
#![allow(
    clippy::float_arithmetic,
    reason = "exact arithmetic confirms all that is proposed here"
)]

use nalgebra::DMatrix;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive};
use subcount_core::limits::Budget;
use subcount_core::number::{from_parts, to_parts};
use subcount_core::{Letter, Number, Result};

use crate::model::automaton::Automaton;

pub(super) type Matrix = DMatrix<f64>;

/// What the powers of a matrix seem to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trend {
    /// The powers tend to 0.
    Contracts,
    /// The powers tend to 0, but only after they were so large that rounding may be the cause.
    Collapses,
    /// The powers tend to infinity.
    Explodes,
    /// Neither is seen: the spectral radius is near 1.
    Unclear,
}

pub(super) struct Floats {
    pub(super) size: usize,
    pub(super) letters: Vec<Matrix>,
}

impl Floats {
    /// `None` if the matrices are empty or too large, or a weight is out of range.
    pub(super) fn new(automaton: &Automaton) -> Option<Floats> {
        const MOST_STATES: usize = 256;
        const MOST_ENTRIES: usize = 1 << 22;
        let (size, rank) = (automaton.states(), automaton.alphabet.rank());
        if !(1..=MOST_STATES).contains(&size) || size * size * rank > MOST_ENTRIES {
            return None;
        }
        let mut letters = vec![Matrix::zeros(size, size); rank];
        for step in &automaton.transitions {
            letters[step.letter.index()][(step.source, step.target)] =
                Some(to_float(&step.weight)).filter(|weight| weight.abs() < 1e100)?;
        }
        Some(Floats { size, letters })
    }

    /// Charges the budget for `products` products of matrices.
    pub(super) fn pay(&self, products: usize, budget: &mut Budget) -> Result<()> {
        budget.spend(products * self.price())
    }

    /// The steps for one product of matrices.
    pub(super) fn price(&self) -> usize {
        4 + self.size.pow(2) / 32 + self.size.pow(3) / 256
    }

    /// The trend of the powers of μ(`word`), by repeated squaring.
    pub(super) fn trend(&self, word: &[Letter], budget: &mut Budget) -> Result<Trend> {
        /// With more squarings, rounding errors could make a rotation seem to contract.
        const SQUARINGS: usize = 24;
        self.pay(word.len(), budget)?;
        let mut power = Matrix::identity(self.size, self.size);
        for letter in word {
            power *= &self.letters[letter.index()];
        }
        let mut falling = Trend::Contracts;
        for _ in 0..SQUARINGS {
            let norm = power.norm();
            if !(0.5..1e100).contains(&norm) {
                return Ok(if norm < 0.5 { falling } else { Trend::Explodes });
            }
            if norm > 1e5 {
                falling = Trend::Collapses;
            }
            self.pay(1, budget)?;
            power = &power * &power;
        }
        Ok(Trend::Unclear)
    }

    /// The letters x with |det μ(x)| near 1.
    pub(super) fn volume_preserving_letters(&self, budget: &mut Budget) -> Result<Vec<Letter>> {
        self.pay(2 * self.letters.len(), budget)?;
        let letters = (0..).map(Letter::new).zip(&self.letters);
        let preserves_volume = |matrix: &Matrix| (matrix.determinant().abs() - 1.0).abs() < 1e-4;
        Ok(letters
            .filter(|(_, matrix)| preserves_volume(matrix))
            .map(|(letter, _)| letter)
            .collect())
    }

    /// Whether I − μ(x)·μ(x)ᵀ seems positive semidefinite for every letter x.
    pub(super) fn seem_euclidean_non_expanding(&self, budget: &mut Budget) -> Result<bool> {
        self.pay(4 * self.letters.len(), budget)?;
        let ball = Matrix::identity(self.size, self.size) * (1.0 + 1e-9);
        Ok(self
            .letters
            .iter()
            .all(|matrix| (&ball - matrix * matrix.transpose()).cholesky().is_some()))
    }

    /// Starts from Q = I, and repeatedly replaces Q by Q + μ(x)·Q·μ(x)ᵀ, scaled to trace 1, for
    /// each x in `letters`. If those matrices are multiples of orthogonal ones in a common basis, Q
    /// tends to a form that each of them preserves up to a factor.
    pub(super) fn averaged(&self, letters: &[Letter], budget: &mut Budget) -> Result<Matrix> {
        let rounds = if self.size > 24 { 100 } else { 1_000 };
        let mut form = Matrix::identity(self.size, self.size);
        for _ in 0..rounds {
            for letter in letters {
                self.pay(3, budget)?;
                let matrix = &self.letters[letter.index()];
                form += matrix * &form * matrix.transpose();
                form /= form.trace();
            }
        }
        Ok(form)
    }

    /// A matrix L such that, for Q = L·Lᵀ, every Q − μ(x)·Q·μ(x)ᵀ seems positive definite. The
    /// search starts from Q = `form`.
    ///
    /// In the basis L, the form Q is the identity and a letter has the matrix M = L⁻¹·μ(x)·L. If
    /// M·Mᵀ has an eigenvalue above 1 − margin/16, L is stretched along each eigenvector whose
    /// eigenvalue is above 1 − margin. The margin shrinks in each round.
    pub(super) fn contracting_factor(
        &self,
        form: Matrix,
        budget: &mut Budget,
    ) -> Result<Option<Matrix>> {
        const ROUNDS: usize = 400;
        let Some(mut factor) = form.cholesky().map(|found| found.unpack()) else {
            return Ok(None);
        };
        let mut margin = 0.25;
        for _ in 0..ROUNDS {
            let mut all_shrink = true;
            for matrix in &self.letters {
                self.pay(32, budget)?;
                let Some(seen) = factor.clone().lu().solve(&(matrix * &factor)) else {
                    return Ok(None);
                };
                let image = &seen * seen.transpose();
                if !image.iter().all(|entry| entry.is_finite()) {
                    return Ok(None);
                }
                let Some(axes) = image.try_symmetric_eigen(f64::EPSILON, 100 * self.size) else {
                    return Ok(None);
                };
                if axes.eigenvalues.max() > 1.0 - margin / 16.0 {
                    let stretch = axes
                        .eigenvalues
                        .map(|square| (square / (1.0 - margin)).max(1.0).sqrt());
                    factor = factor * axes.eigenvectors * Matrix::from_diagonal(&stretch);
                    factor /= factor.amax();
                    all_shrink = false;
                }
            }
            if all_shrink {
                return Ok(Some(factor));
            }
            margin *= 0.97;
        }
        Ok(None)
    }

    pub(super) fn identity(&self) -> Matrix {
        Matrix::identity(self.size, self.size)
    }
}

/// The nearest float, which is infinite if `number` is too large.
pub(super) fn to_float(number: &Number) -> f64 {
    let (numerator, denominator) = to_parts(number);
    BigRational::new_raw(numerator, denominator)
        .to_f64()
        .unwrap_or(f64::INFINITY)
}

/// The exact value of a float, or 0 if it is not finite.
pub(super) fn to_number(float: f64) -> Number {
    let parts = BigRational::from_float(float).map(BigRational::into_raw);
    parts
        .and_then(|(numerator, denominator)| from_parts(numerator, denominator))
        .unwrap_or_default()
}

/// A sparse row as `size` floats.
pub(super) fn to_floats(row: &[(usize, Number)], size: usize) -> Vec<f64> {
    let mut floats = vec![0.0; size];
    for (position, value) in row {
        floats[*position] = to_float(value);
    }
    floats
}

/// The exact values of those floats that are not 0.
pub(super) fn to_numbers(floats: impl IntoIterator<Item = (usize, f64)>) -> Vec<(usize, Number)> {
    let numbers = floats
        .into_iter()
        .map(|(position, float)| (position, to_number(float)));
    numbers.filter(|entry| !entry.1.is_zero()).collect()
}

/// `matrix`, scaled so that its largest absolute entry is 2^`bits`, and rounded to integers.
/// Returns `None` if an entry is not finite.
pub(super) fn rounded(matrix: &Matrix, bits: i32) -> Option<Vec<Vec<BigInt>>> {
    integers(&(matrix * (2_f64.powi(bits) / matrix.amax())))
}

fn integers(matrix: &Matrix) -> Option<Vec<Vec<BigInt>>> {
    let row = |row: usize| {
        matrix
            .row(row)
            .iter()
            .map(|entry| BigInt::from_f64(entry.round()))
            .collect()
    };
    (0..matrix.nrows()).map(row).collect()
}

/// A lower triangle R of integers for which R·Rᵀ is near `matrix`, if that seems positive definite.
pub(super) fn cholesky(matrix: &[Vec<BigInt>]) -> Option<Vec<Vec<BigInt>>> {
    let entry = |row: usize, column: usize| matrix[row][column].to_f64().unwrap_or(f64::NAN);
    integers(
        &Matrix::from_fn(matrix.len(), matrix.len(), entry)
            .cholesky()?
            .unpack(),
    )
}
