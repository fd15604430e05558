//! The families of cases, and the alphabets, words and numbers that each draws.

use subcount_core::{Letter, Number, Random, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    Zero,
    Relations,
    LongWitness,
    Runs,
    OneSided,
    EmptyWord,
    Telescoping,
    Periodic,
    EdgeNumbers,
    NearFractions,
    OneLetter,
    ManyLetters,
    Unmentioned,
}

use Family::*;

impl Family {
    pub(super) const ALL: [Family; 13] = [
        Zero,
        Relations,
        LongWitness,
        Runs,
        OneSided,
        EmptyWord,
        Telescoping,
        Periodic,
        EdgeNumbers,
        NearFractions,
        OneLetter,
        ManyLetters,
        Unmentioned,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Zero => "zero",
            Relations => "relations",
            LongWitness => "long-witness",
            Runs => "runs",
            OneSided => "one-sided",
            EmptyWord => "empty-word",
            Telescoping => "telescoping",
            Periodic => "periodic",
            EdgeNumbers => "edge-numbers",
            NearFractions => "near-fractions",
            OneLetter => "one-letter",
            ManyLetters => "many-letters",
            Unmentioned => "unmentioned-letters",
        }
    }

    pub(super) fn has_odd_numbers(self) -> bool {
        matches!(self, EdgeNumbers | NearFractions)
    }

    /// The number of letters, at most 40. `size` runs from 1 to 7.
    pub(super) fn rank(self, random: &mut Random, size: usize) -> usize {
        match self {
            OneLetter => 1,
            ManyLetters => random.between(4 + size, 5 + 5 * size),
            Unmentioned => random.between(3, 4),
            LongWitness | Runs | Periodic => *random.pick(&[2, 2, 2, 3]),
            _ => *random.pick(&[2, 2, 3, 3, 4]),
        }
    }

    pub(super) fn length(self, random: &mut Random, size: usize, rank: usize) -> usize {
        match self {
            LongWitness => random.between(3 + size, 4 + 2 * size),
            // Often a word passes the number of letters that fit a machine word.
            Runs | Periodic if size > 2 && random.one_in(2) => *random.pick(&[17, 33, 34, 65, 66]),
            Runs | Periodic | OneLetter => random.between(2 + size, 4 + 2 * size),
            _ if rank > 4 => random.between(1, 3),
            _ => random.between(2, 3 + size / 2),
        }
    }

    /// The coefficient of a defect, which is small beside the other coefficients.
    pub(super) fn defect_size(self, random: &mut Random) -> Number {
        let size = match self {
            NearFractions => reciprocal(&power(10, *random.pick(&[3, 8, 10, 17, 30]))),
            // These vanish when machine integers wrap.
            EdgeNumbers if random.one_in(2) => power(2, *random.pick(&[32, 64, 128])),
            _ => Number::ONE,
        };
        if random.one_in(2) { -size } else { size }
    }
}

fn power(base: u32, exponent: usize) -> Number {
    (0..exponent).fold(Number::ONE, |product, _| product * Number::from(base))
}

fn reciprocal(number: &Number) -> Number {
    Number::ONE
        .checked_div(number)
        .expect("only positive numbers are inverted here")
}

pub(super) fn coefficient(random: &mut Random, family: Family) -> Number {
    let size = match family {
        EdgeNumbers => {
            power(2, *random.pick(&[24, 31, 32, 43, 53, 63, 64, 127, 128]))
                + Number::from(random.below(3))
                - Number::ONE
        }
        NearFractions if random.one_in(2) => {
            reciprocal(&(power(10, *random.pick(&[4, 9, 18])) + Number::from(random.below(3))))
        }
        NearFractions => {
            Number::from(random.between(1, 9))
                * reciprocal(&Number::from(*random.pick(&[3, 7, 10])))
        }
        _ if random.one_in(8) => {
            Number::from(random.between(1, 5)) * reciprocal(&random.between(2, 3).into())
        }
        _ => random.between(1, 4).into(),
    };
    if random.one_in(2) { -size } else { size }
}

pub(super) fn word(random: &mut Random, family: Family, rank: usize, length: usize) -> Word {
    let used = if family == Unmentioned {
        rank.min(2)
    } else {
        rank
    };
    let mut letters: Word = (0..length)
        .map(|_| Letter::new(random.below(used) as u32))
        .collect();
    match family {
        Runs => {
            let run = Letter::new(if random.one_in(4) {
                random.below(rank) as u32
            } else {
                0
            });
            let core = random.between(0, length.min(3));
            let start = random.between(0, length - core);
            letters[..start].fill(run);
            letters[start + core..].fill(run);
        }
        Periodic => {
            let period = random.between(1, 3);
            for position in period..length {
                letters[position] = letters[position - period];
            }
        }
        _ => {}
    }
    letters
}
