//! The number type against num-rational, on both sides of its fast path.

use num_bigint::BigInt;
use num_rational::BigRational;
use subcount::{Limits, Number};
use subcount_core::number::Sum;

use crate::support::{Random, for_seeds};

fn near_an_edge(random: &mut Random) -> BigInt {
    let power = BigInt::from(*random.pick(&[2, 2, 3, 6]))
        .pow(*random.pick(&[0, 1, 31, 32, 62, 63, 64, 127, 128, 300]));
    (power + random.below(3) - 1) * random.between(1, 3)
}

fn pair(random: &mut Random) -> (Number, BigRational) {
    let top = near_an_edge(random) * *random.pick(&[1, -1]);
    let bottom = if random.one_in(2) {
        1.into()
    } else {
        near_an_edge(random).max(1.into())
    };
    (
        format!("{top}/{bottom}").parse().unwrap(),
        BigRational::new(top, bottom),
    )
}

#[test]
fn arithmetic_matches_num_rational() {
    for_seeds(3_000, |seed| {
        let random = &mut seed.random();
        let ((x, p), (y, q), (z, r)) = (pair(random), pair(random), pair(random));
        let sum = Sum::of([&x, &y, &z], &Limits::default()).unwrap();
        let mut results = vec![
            (&x + &y, &p + &q),
            (&x - &y, &p - &q),
            (&x * &y, &p * &q),
            (-&x, -&p),
            (sum, &p + &q + r),
        ];
        results.extend(x.checked_div(&y).map(|quotient| (quotient, &p / &q)));
        for (ours, theirs) in results {
            assert_eq!(ours.to_string(), theirs.to_string());
            assert_eq!(
                ours,
                theirs.to_string().parse().unwrap(),
                "one value must have one form"
            );
        }
        assert_eq!(x.cmp(&y), p.cmp(&q));
        assert_eq!(&x + &y - &y, x);
    });
}

#[test]
fn ratios_of_fibonacci_numbers_compare_on_a_small_stack() {
    let compare = || {
        let (a, b) = (0..30_000).fold((Number::ONE, Number::ONE), |(a, b), _| (b.clone(), a + b));
        let (first, second) = (
            b.checked_div(&a).unwrap(),
            (&a + &b).checked_div(&b).unwrap(),
        );
        assert!(first < second && first != second);
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(compare)
        .unwrap()
        .join()
        .unwrap();
}
