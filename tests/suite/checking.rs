//! Verdicts, certificates, values and ranges against brute force, on monoids, groups and forbidden
//! subwords.

use subcount::{
    Case, Certificate, Checker, CountingFunction, Crosscheck, Domain, Fuzzer, Generator, Input,
    Letter, Method, Number, Progress, Source, Target, Word,
};

use crate::support::reference::{self, assert_witness};
use crate::support::{Small, for_seeds, function, holds, limits, random_word};

#[test]
fn every_method_agrees_with_brute_force() {
    for_seeds(600, |seed| {
        let random = &mut seed.random();
        let small = Small::any(random);
        let (f, domain) = (small.function(random), &small.domain);
        let bounded = reference::is_bounded(&f, &small);
        for &method in Method::ALL {
            match Checker::new(domain).with_method(method).check(&f) {
                Ok(verdict) => {
                    assert_eq!(
                        verdict.is_bounded(),
                        bounded,
                        "{method} on {f:?} on {domain}"
                    );
                    verdict
                        .witness()
                        .into_iter()
                        .for_each(|witness| assert_witness(&f, domain, witness));
                }
                Err(error) => assert!(
                    !method.applies_to(domain) && error.to_string().contains("does not apply")
                ),
            }
        }
        assert_eq!(
            Crosscheck::run(&f, domain, &limits()).unwrap().bounded(),
            Some(bounded),
            "{f:?} on {domain}"
        );
    });
}

#[test]
fn a_certificate_verifies_and_never_for_a_function_of_the_other_verdict() {
    for_seeds(400, |seed| {
        let random = &mut seed.random();
        let small = Small::any(random);
        let (f, checker) = (small.function(random), Checker::new(&small.domain));
        let saved = Source::new("the certificate", checker.certify(&f).unwrap().to_json());
        let certificate = Certificate::read(&saved, &limits()).unwrap();
        assert_eq!(checker.verify(&certificate, &f).unwrap(), Ok(()), "{f:?}");
        let near = f.minus(&small.function(random)).unwrap();
        for other in [near, small.function(random)] {
            let same = reference::is_bounded(&other, &small) == certificate.witness().is_none();
            assert!(
                same || checker.verify(&certificate, &other).unwrap().is_err(),
                "{f:?} and {other:?}"
            );
        }
    });
}

#[test]
fn three_tests_on_long_runs_get_a_certificate_of_three() {
    let f = function(
        &"ab".parse().unwrap(),
        "starts[a^800] + starts[b^800] + ends[a]",
    );
    let certificate = Checker::new(&Domain::monoid(f.alphabet()))
        .certify(&f)
        .unwrap();
    assert_eq!(
        certificate
            .tests()
            .map(|(starts, ends)| starts.len() + ends.len()),
        Some(3)
    );
}

#[test]
fn renaming_letters_and_reversing_words_change_no_verdict() {
    fn property(case: Case, turn: u8) {
        let f = case.function();
        let rename = |x: &Letter| {
            Letter::new(((x.index() + usize::from(turn)) % f.alphabet().rank()) as u32)
        };
        let changes: [&dyn Fn(Word) -> Word; 2] =
            [&|word| word.iter().map(rename).collect(), &|word| {
                word.into_iter().rev().collect()
            }];
        for change in changes {
            let changed = CountingFunction::new(
                f.alphabet(),
                f.terms().map(|(word, value)| (change(word), value)),
            );
            assert_eq!(
                subcount::check(&changed.unwrap()).unwrap().is_bounded(),
                case.is_bounded()
            );
        }
    }
    holds(500, property as fn(Case, u8));
}

#[test]
fn values_match_plain_counting() {
    for_seeds(300, |seed| {
        let random = &mut seed.random();
        let alphabet = "ab".parse().unwrap();
        let words: Vec<Word> = [0, 2, 5, 300]
            .map(|longest| random_word(random, &alphabet, longest))
            .into();
        // Long terms that do occur, some of them wrapped round a cyclic word.
        let piece = |(word, length): (&Word, usize)| {
            (
                word.repeat(40).into_iter().skip(1).take(length).collect(),
                1.into(),
            )
        };
        let f =
            CountingFunction::new::<Word>(&alphabet, words.iter().zip([0, 30, 17, 16]).map(piece))
                .unwrap();
        let f = f
            .minus(&crate::support::random_function(random, &alphabet, 5))
            .unwrap();
        for (cyclic, count) in [
            (false, reference::value as fn(&_, &_) -> _),
            (true, reference::cyclic_value),
        ] {
            let expected: Vec<Number> = words.iter().map(|word| count(&f, word)).collect();
            assert_eq!(
                Checker::new(&Domain::monoid(&alphabet))
                    .values(&f, &words, cyclic)
                    .unwrap(),
                expected
            );
        }
    });
}

#[test]
fn ranges_and_rates_match_brute_force() {
    for_seeds(500, |seed| {
        let random = &mut seed.random();
        let small = Small::any(random);
        let f = small
            .function(random)
            .minus(&small.function(random))
            .unwrap();
        let range = Checker::new(&small.domain).range(&f).unwrap();
        for (found, expected) in [range.min, range.max]
            .into_iter()
            .zip(reference::range(&f, &small))
        {
            assert_eq!(
                found.as_ref().map(|extreme| extreme.value.clone()),
                expected,
                "{f:?} on {}",
                small.domain
            );
            assert!(
                found.is_none_or(|at| small.domain.contains(&at.word)
                    && reference::value(&f, &at.word) == at.value)
            );
        }
        for (side, rate) in [range.min_rate, range.max_rate].into_iter().enumerate() {
            assert_eq!(rate.is_none(), small.domain.is_finite());
            let Some(rate) = rate else { continue };
            assert!(small.domain.contains(&rate.cycle.repeat(5)));
            assert_eq!(
                reference::cyclic_value(&f, &rate.cycle),
                &rate.value * &rate.cycle.len().into()
            );
            // No cycle does better if f, less that rate for each letter, has an extreme on that
            // side.
            let drift = CountingFunction::new(f.alphabet(), [(Word::new(), rate.value)]).unwrap();
            assert!(
                reference::range(&f.minus(&drift).unwrap(), &small)[side].is_some(),
                "{f:?}"
            );
        }
    });
}

#[test]
fn a_free_group_reduces_words_and_splits_off_a_homomorphism() {
    let sources = |texts: &[&str]| {
        texts
            .iter()
            .map(|text| Source::new("the test", *text))
            .collect::<Vec<_>>()
    };
    let functions = sources(&["phi[ab]", "2phi[aa] + 2phi[ab] + 2phi[a b^-1]"]);
    let problem = Input::new()
        .in_group()
        .read(functions, sources(&["a a A b", "b ab ab B"]))
        .unwrap();
    let (checker, [f, g]) = (Checker::new(&problem.domain), &problem.functions[..]) else {
        panic!("two functions")
    };
    assert_eq!(
        checker.values(f, &problem.words, false).unwrap(),
        [1.into(), 1.into()]
    );
    assert_eq!(
        checker.values(f, &problem.words, true).unwrap(),
        [1.into(), 2.into()]
    );
    let (images, rest) = checker.split_homomorphism(g).unwrap();
    assert_eq!(images, [(vec![Letter::new(0)], 2.into())]);
    assert!(checker.check(&rest).unwrap().is_bounded() && !checker.check(g).unwrap().is_bounded());
    assert!(
        Input::new()
            .in_group()
            .read(sources(&["[aAb]"]), [])
            .unwrap_err()
            .to_string()
            .contains("not reduced")
    );
}

#[test]
fn a_regular_expression_gives_its_language_or_is_refused_at_a_limit() {
    let alphabet = "ab".parse().unwrap();
    let within = |regex: &str| {
        Input::new()
            .with_alphabet(&alphabet)
            .within_regex(regex)
            .read([], [])
    };
    for (regex, accepted) in [
        ("a|ab", "a ab"),
        ("(ab)*", " ab"),
        ("[^a].?", "b ba bb"),
        ("a{2,}", "aa aaa"),
        ("$a", ""),
    ] {
        let domain = within(regex).unwrap().domain;
        let found = reference::words(&alphabet, 3)
            .into_iter()
            .filter(|word| domain.contains(word));
        assert_eq!(
            found
                .map(|word| alphabet.spell(&word))
                .collect::<Vec<_>>()
                .join(" "),
            accepted
        );
    }
    assert!(matches!(
        within(".*a.{40}"),
        Err(subcount::Error::Limit { .. })
    ));
}

#[test]
fn the_fuzzer_finds_no_disagreement_on_any_kind_of_domain() {
    let inputs = [
        Input::new().in_group(),
        Input::new().forbidding("aa"),
        Input::new().within_regex("a*(bc|cb)*a?"),
    ];
    let domains = inputs.map(|input| {
        input
            .read([], [Source::new("the letters", "ab")])
            .unwrap()
            .domain
    });
    let on_domains = domains
        .iter()
        .map(|domain| (Generator::new().with_domain(domain), 200));
    for (generator, cases) in on_domains.chain([(Generator::new(), 1_000)]) {
        let fuzzer = Fuzzer::new(Target::default())
            .with_generator(generator)
            .with_seed(1)
            .with_cases(cases);
        let report = fuzzer.run(&Progress::default()).unwrap();
        assert_eq!(
            (report.cases, report.unknown, report.failed),
            (cases, 0, 0),
            "{report:?}"
        );
    }
}
