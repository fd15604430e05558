//! The automaton method where its product changes its form: on large alphabets, and where weights
//! stop fitting machine integers.

use subcount::{
    Alphabet, Checker, CountingFunction, Domain, Letter, Limit, Method, Number, Range, Term, Word,
};

use crate::support::{Random, for_seeds, limits};

fn alphabet(rank: usize) -> Alphabet {
    Alphabet::new((0..rank).map(|index| format!("x_{index}"))).unwrap()
}

fn word(letters: &[usize], length: usize, random: &mut Random) -> Word {
    (0..length)
        .map(|_| Letter::new(*random.pick(letters) as u32))
        .collect()
}

/// The four values of a range, once its words are found to attain them.
fn values(checker: &Checker, f: &CountingFunction) -> [Option<Number>; 4] {
    let Range {
        min,
        max,
        min_rate,
        max_rate,
        ..
    } = checker.range(f).unwrap();
    for extreme in min.iter().chain(&max) {
        assert!(checker.domain().contains(&extreme.word));
        assert_eq!(
            checker
                .values(f, std::slice::from_ref(&extreme.word), false)
                .unwrap()[0],
            extreme.value
        );
    }
    for rate in min_rate.iter().chain(&max_rate) {
        let total = &rate.value * &Number::from(rate.cycle.len());
        assert_eq!(
            checker
                .values(f, std::slice::from_ref(&rate.cycle), true)
                .unwrap()[0],
            total
        );
    }
    [
        min.map(|min| min.value),
        max.map(|max| max.value),
        min_rate.map(|rate| rate.value),
        max_rate.map(|rate| rate.value),
    ]
}

#[test]
fn letters_that_no_term_names_are_all_alike() {
    for_seeds(60, |seed| {
        let random = &mut seed.random();
        let rank = *random.pick(&[64, 65, 81, 256, 257]);
        let used = [0, rank / 2, rank - 1];
        let mut terms: Vec<Term> = Vec::new();
        for _ in 0..random.between(1, 5) {
            let length = random.below(4);
            terms.push((
                word(&used, length, random),
                (*random.pick(&[-2, -1, -1, 1])).into(),
            ));
        }
        let forbidden = [word(&used, 2, random), word(&used, 3, random)];
        // One further letter stands for all the others.
        let small = |word: &Word| -> Word {
            let position = |letter: &Letter| {
                used.iter()
                    .position(|&index| index == letter.index())
                    .unwrap()
            };
            word.iter()
                .map(|letter| Letter::new(position(letter) as u32))
                .collect()
        };
        let [large, small] =
            [(rank, &Word::clone as &dyn Fn(&Word) -> Word), (4, &small)].map(|(rank, rename)| {
                let alphabet = alphabet(rank);
                let domain = Domain::monoid(&alphabet)
                    .forbidding(&forbidden.each_ref().map(rename), &limits())
                    .unwrap();
                let f = CountingFunction::new(
                    &alphabet,
                    terms
                        .iter()
                        .map(|(word, value)| (rename(word), value.clone())),
                )
                .unwrap();
                let checker = Checker::new(&domain);
                let certificate = checker.certify(&f).unwrap();
                assert_eq!(checker.verify(&certificate, &f).unwrap(), Ok(()));
                (
                    certificate.witness().is_none(),
                    values(&checker, &f),
                    checker.span(&[f]).unwrap().rank,
                )
            });
        assert_eq!(large, small);
    });
}

#[test]
fn five_thousand_letters_stay_far_within_the_limits() {
    let (random, alphabet) = (&mut Random::new(1, 0), alphabet(5_000));
    let all = Vec::from_iter(0..5_000);
    let u = word(&all, 3, random);
    let mut terms: Vec<Term> = alphabet
        .letters()
        .map(|x| ([&[x], &u[..]].concat(), -Number::ONE))
        .collect();
    terms.push((u, Number::ONE));
    // A table with a column for each letter would have 10⁸ entries.
    let limits = limits().with(Limit::Transitions, 1_000_000);
    let checker = Checker::new(&Domain::monoid(&alphabet))
        .with_method(Method::Automaton)
        .with_limits(&limits);
    let f = CountingFunction::new(&alphabet, terms.clone()).unwrap();
    assert!(checker.check(&f).unwrap().is_bounded());
    assert_eq!(
        values(&checker, &f),
        [0, 1, 0, 0].map(|value| Some(value.into()))
    );
    let g = CountingFunction::new(&alphabet, terms.split_off(1)).unwrap();
    assert!(!checker.check(&g).unwrap().is_bounded());
}

#[test]
fn a_range_scales_with_its_function_across_the_sizes_of_integers() {
    let (random, alphabet) = (&mut Random::new(2, 0), alphabet(2));
    let checker = Checker::new(&Domain::monoid(&alphabet));
    for signs in [[-1, 1], [-1, -2]] {
        let terms: Vec<Term> = (1..12)
            .map(|length| (word(&[0, 1], length, random), (*random.pick(&signs)).into()))
            .collect();
        let f = CountingFunction::new(&alphabet, terms).unwrap();
        let expected = values(&checker, &f);
        for power in 0..70 {
            for factor in [
                Number::from(1_i128 << power),
                Number::from_ratio(3, (1_i128 << power) + 1).unwrap(),
            ] {
                let scaled = expected
                    .clone()
                    .map(|value| value.map(|value| &value * &factor));
                assert_eq!(values(&checker, &f.scaled(&factor)), scaled, "{factor}");
            }
        }
    }
}
