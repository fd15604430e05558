//! Exact rational numbers.
//!
//! A value that fits two machine words is always held in them, so equal numbers have equal
//! representations. Larger values are stored as num-rational's ratios, but never compared, hashed
//! or added by that crate: its comparison recurses on the continued fraction, and its addition
//! takes a full gcd.

pub mod decimal;
mod gcd;
mod holding;
mod sum;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::sync::Arc;

pub use gcd::gcd;
pub use holding::{Holding, long_bytes};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
pub use sum::Sum;

use crate::error::Result;
use crate::limit::Limit;
use crate::limits::{Limits, require};

/// An exact rational number of any size.
///
/// ```
/// use subcount::Number;
///
/// let third: Number = "1/3".parse()?;
/// let tenth: Number = "1e-1".parse()?;
/// assert_eq!((third - tenth).to_string(), "7/30");
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone)]
pub struct Number(Repr);

/// In lowest terms, with a positive denominator. A small numerator is never `i64::MIN`, so it can
/// be negated.
#[derive(Clone)]
enum Repr {
    Small(i64, NonZeroI64),
    Big(Arc<BigRational>),
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Number {
    /// The number 0.
    pub const ZERO: Number = Number(Repr::Small(0, UNIT));
    /// The number 1.
    pub const ONE: Number = Number(Repr::Small(1, UNIT));

    /// The fraction of two integers of any size, or `None` if the denominator is 0.
    ///
    /// ```
    /// use subcount::{BigInt, Number};
    ///
    /// let huge = BigInt::from(10).pow(40);
    /// let number = Number::from_ratio(&huge * 2, BigInt::from(-6)).expect("6 is not 0");
    /// assert_eq!((number.numerator(), number.denominator()), (-huge, BigInt::from(3)));
    /// ```
    pub fn from_ratio(
        numerator: impl Into<BigInt>,
        denominator: impl Into<BigInt>,
    ) -> Option<Number> {
        from_parts(numerator.into(), denominator.into())
    }

    /// The numerator in lowest terms, which has the sign.
    pub fn numerator(&self) -> BigInt {
        to_parts(self).0
    }

    /// The denominator in lowest terms, which is positive.
    pub fn denominator(&self) -> BigInt {
        to_parts(self).1
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// Whether this is less than 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(numerator, _) => *numerator < 0,
            Repr::Big(ratio) => ratio.is_negative(),
        }
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => *denominator == UNIT,
            Repr::Big(ratio) => ratio.is_integer(),
        }
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Number {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// The quotient, or `None` if `divisor` is 0.
    pub fn checked_div(&self, divisor: &Number) -> Option<Number> {
        let inverse = match &divisor.0 {
            Repr::Small(numerator, denominator) => Number(Repr::Small(
                denominator.get() * numerator.signum(),
                NonZeroI64::new(numerator.abs())?,
            )),
            Repr::Big(ratio) => Number(Repr::Big(Arc::new(ratio.recip()))),
        };
        Some(self * &inverse)
    }
}

fn small(numerator: i64, denominator: i64) -> Option<Number> {
    (numerator != i64::MIN).then_some(Number(Repr::Small(
        numerator,
        NonZeroI64::new(denominator)?,
    )))
}

fn from_reduced(numerator: BigInt, denominator: BigInt) -> Number {
    let fitting = numerator
        .to_i64()
        .zip(denominator.to_i64())
        .and_then(|(top, bottom)| small(top, bottom));
    fitting.unwrap_or_else(|| {
        Number(Repr::Big(Arc::new(BigRational::new_raw(
            numerator,
            denominator,
        ))))
    })
}

fn from_reduced_words(numerator: i128, denominator: i128) -> Number {
    let fitting = numerator
        .to_i64()
        .zip(denominator.to_i64())
        .and_then(|(top, bottom)| small(top, bottom));
    fitting.unwrap_or_else(|| from_reduced(numerator.into(), denominator.into()))
}

/// The fraction of two machine integers. The denominator must be positive.
#[inline]
pub fn from_words(numerator: i128, denominator: i128) -> Number {
    debug_assert!(denominator > 0);
    match (numerator.to_i64(), denominator.to_i64()) {
        (Some(top), Some(1)) => Number::from(top),
        (Some(top), Some(bottom)) => {
            let common = top.gcd(&bottom);
            from_reduced_words((top / common).into(), (bottom / common).into())
        }
        _ => {
            let common = numerator.gcd(&denominator);
            from_reduced_words(numerator / common, denominator / common)
        }
    }
}

/// The numerator and the denominator, if both are machine integers.
#[inline]
pub fn to_words(number: &Number) -> Option<(i64, i64)> {
    match &number.0 {
        Repr::Small(numerator, denominator) => Some((*numerator, denominator.get())),
        Repr::Big(_) => None,
    }
}

/// An integer of any size.
pub fn from_integer(integer: BigInt) -> Number {
    from_reduced(integer, 1.into())
}

/// The fraction of two integers, or `None` if the denominator is 0.
pub fn from_parts(numerator: BigInt, denominator: BigInt) -> Option<Number> {
    if denominator.is_zero() {
        return None;
    }
    let common = gcd(&numerator, &denominator) * denominator.signum();
    Some(from_reduced(numerator / &common, denominator / &common))
}

/// The numerator and the positive denominator, in lowest terms.
pub fn to_parts(number: &Number) -> (BigInt, BigInt) {
    match &number.0 {
        Repr::Small(numerator, denominator) => ((*numerator).into(), denominator.get().into()),
        Repr::Big(ratio) => (ratio.numer().clone(), ratio.denom().clone()),
    }
}

/// The length in bits of the numerator or the denominator, whichever is longer.
#[inline]
pub fn bits(number: &Number) -> u64 {
    match &number.0 {
        Repr::Small(top, bottom) => {
            (64 - (top.unsigned_abs() | bottom.get().unsigned_abs()).leading_zeros()).into()
        }
        Repr::Big(ratio) => ratio.numer().bits().max(ratio.denom().bits()),
    }
}

/// Refuses a computed number that has outgrown [`Limit::Digits`].
#[inline]
pub fn require_digits(number: &Number, limits: &Limits) -> Result<()> {
    match number.0 {
        Repr::Small(..) => Ok(()),
        // 0.301 is just under log₁₀ 2, so a number that was accepted as text is accepted here too.
        Repr::Big(_) => require(
            limits,
            Limit::Digits,
            bits(number) * 301 / 1000,
            "a computed number",
        ),
    }
}

/// The least positive integer whose product with each of `numbers` is an integer.
pub fn common_denominator<'a>(
    numbers: impl IntoIterator<Item = &'a Number>,
    limits: &Limits,
) -> Result<Number> {
    let mut multiple = Number::ONE;
    for number in numbers.into_iter().filter(|number| !number.is_integer()) {
        let product = number * &multiple;
        if !product.is_integer() {
            multiple *= &from_integer(to_parts(&product).1);
            require_digits(&multiple, limits)?;
        }
    }
    Ok(multiple)
}

/// Knuth's addition, whose gcds are taken of the denominators' common part only.
fn add_big(left: &Number, right: &Number) -> Number {
    let ((a, b), (c, d)) = (to_parts(left), to_parts(right));
    if b.is_one() && d.is_one() {
        return from_reduced(a + c, b);
    }
    let shared = gcd(&b, &d);
    let left_rest = b / &shared;
    let numerator = a * (&d / &shared) + c * &left_rest;
    let common = gcd(&numerator, &shared);
    from_reduced(numerator / &common, left_rest * (d / common))
}

fn multiply_big(left: &Number, right: &Number) -> Number {
    let ((a, b), (c, d)) = (to_parts(left), to_parts(right));
    if b.is_one() && d.is_one() {
        return from_reduced(a * c, b);
    }
    let (first, second) = (gcd(&a, &d), gcd(&c, &b));
    from_reduced((a / &first) * (c / &second), (b / second) * (d / first))
}

#[inline]
fn widened(left: &Number, right: &Number) -> Option<[i128; 4]> {
    let ((a, b), (c, d)) = (to_words(left)?, to_words(right)?);
    Some([a, b, c, d].map(i128::from))
}

impl Add for &Number {
    type Output = Number;

    #[inline]
    fn add(self, other: &Number) -> Number {
        match (widened(self, other), &self.0, &other.0) {
            (Some([a, b, c, d]), ..) if b == d => from_words(a + c, b),
            (Some([a, b, c, d]), ..) => from_words(a * d + c * b, b * d),
            (_, Repr::Small(0, _), _) => other.clone(),
            (_, _, Repr::Small(0, _)) => self.clone(),
            _ => add_big(self, other),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    #[inline]
    fn sub(self, other: &Number) -> Number {
        self + &-other
    }
}

impl Mul for &Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: &Number) -> Number {
        match widened(self, other) {
            Some([a, b, c, d]) => from_words(a * c, b * d),
            None if *other == Number::ONE => self.clone(),
            None if *self == Number::ONE => other.clone(),
            None => multiply_big(self, other),
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        Number(match &self.0 {
            Repr::Small(numerator, denominator) => Repr::Small(-numerator, *denominator),
            Repr::Big(ratio) => Repr::Big(Arc::new(-&**ratio)),
        })
    }
}

impl Neg for Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        -&self
    }
}

macro_rules! owned_operators {
    ($($operator:ident $method:ident $assign:ident $assign_method:ident),*) => {$(
        impl $operator for Number {
            type Output = Number;

            #[inline]
            fn $method(self, other: Number) -> Number {
                (&self).$method(&other)
            }
        }

        impl $operator<&Number> for Number {
            type Output = Number;

            #[inline]
            fn $method(self, other: &Number) -> Number {
                (&self).$method(other)
            }
        }

        impl $assign<&Number> for Number {
            #[inline]
            fn $assign_method(&mut self, other: &Number) {
                *self = (&*self).$method(other);
            }
        }
    )*};
}
owned_operators!(Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(value: $integer) -> Number {
                value.to_i64().and_then(|value| small(value, 1)).unwrap_or_else(|| from_integer(value.into()))
            }
        }
    )*};
}
from_integers!(i32, i64, i128, u32, u64, usize);

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Number {
        from_integer(integer)
    }
}

impl Default for Number {
    fn default() -> Number {
        Number::ZERO
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Number) -> bool {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => a == c && b == d,
            (Repr::Big(left), Repr::Big(right)) => {
                left.numer() == right.numer() && left.denom() == right.denom()
            }
            _ => false,
        }
    }
}

impl Eq for Number {}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        if let Some([a, b, c, d]) = widened(self, other) {
            return (a * d).cmp(&(c * b));
        }
        let ((a, b), (c, d)) = (to_parts(self), to_parts(other));
        if b == d {
            a.cmp(&c)
        } else {
            (a * d).cmp(&(c * b))
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Small(numerator, denominator) => (numerator, denominator).hash(state),
            Repr::Big(ratio) => (ratio.numer(), ratio.denom()).hash(state),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(numerator, UNIT) => numerator.fmt(out),
            Repr::Small(numerator, denominator) => out.pad(&format!("{numerator}/{denominator}")),
            Repr::Big(ratio) => ratio.fmt(out),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
