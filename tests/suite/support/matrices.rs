//! Automata over ℚ from dense matrices, and changes of basis that hide their shape.

use subcount::{Alphabet, Automaton, Letter, Number, Semiring};

use super::{Random, limits};

pub(crate) type Matrix = Vec<Vec<Number>>;

pub(crate) fn number(text: &str) -> Number {
    text.parse().unwrap()
}

/// From rows such as `1 1/2; 0 1`.
pub(crate) fn matrix(text: &str) -> Matrix {
    text.split(';')
        .map(|row| row.split_whitespace().map(number).collect())
        .collect()
}

pub(crate) fn from_entries(size: usize, mut entry: impl FnMut(usize, usize) -> Number) -> Matrix {
    (0..size)
        .map(|i| (0..size).map(|j| entry(i, j)).collect())
        .collect()
}

pub(crate) fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let entry = |row: &[Number], j: usize| {
        row.iter()
            .zip(right)
            .fold(Number::ZERO, |sum, (x, other)| sum + x * &other[j])
    };
    left.iter()
        .map(|row| (0..right[0].len()).map(|j| entry(row, j)).collect())
        .collect()
}

/// Rows whose absolute entries add up to `total`.
pub(crate) fn rows_adding_to(
    size: usize,
    total: &str,
    is_signed: bool,
    random: &mut Random,
) -> Matrix {
    let mut row = |_| {
        let shares: Vec<usize> = (0..size).map(|_| random.between(1, 5)).collect();
        let unit = number(total)
            .checked_div(&shares.iter().sum::<usize>().into())
            .unwrap();
        let entry = |share: usize| {
            &unit
                * &Number::from(share)
                * Number::from(if is_signed && random.one_in(2) { -1 } else { 1 })
        };
        shares.into_iter().map(entry).collect()
    };
    (0..size).map(&mut row).collect()
}

/// The letters are a, b, c and so on.
pub(crate) fn automaton(initial: &[Number], matrices: &[Matrix], finals: &[Number]) -> Automaton {
    let alphabet: Alphabet = "abcdefgh"[..matrices.len()].parse().unwrap();
    let mut builder = Automaton::builder(Semiring::SumProduct, &alphabet);
    for state in 0..initial.len() {
        builder
            .initial_weight(state, initial[state].clone())
            .final_weight(state, finals[state].clone());
        for (letter, matrix) in (0..).map(Letter::new).zip(matrices) {
            for (target, weight) in matrix[state].iter().enumerate() {
                builder.transition(state, letter, target, weight.clone());
            }
        }
    }
    builder.build(&limits()).unwrap()
}

/// With ends that are unlikely to hide any part of the matrices.
pub(crate) fn generic(matrices: &[Matrix]) -> Automaton {
    let ends = |weight: fn(usize) -> usize| {
        Vec::from_iter((0..matrices[0].len()).map(|state| Number::from(weight(state))))
    };
    automaton(
        &ends(|state| 2 + 3 * state),
        matrices,
        &ends(|state| 1 + state * state),
    )
}

/// The same matrices after a few random shears of the basis.
pub(crate) fn in_another_basis(mut matrices: Vec<Matrix>, random: &mut Random) -> Vec<Matrix> {
    let size = matrices[0].len();
    for _ in 0..2 * size {
        let (from, to, factor) = (
            random.below(size),
            random.below(size),
            *random.pick(&[-2, -1, 1, 2]),
        );
        let shear = |factor: i32| {
            from_entries(size, |i, j| {
                if i == j {
                    1
                } else {
                    factor * i32::from((i, j) == (from, to))
                }
                .into()
            })
        };
        for matrix in &mut matrices {
            *matrix = product(&product(&shear(factor), matrix), &shear(-factor));
        }
    }
    matrices
}
