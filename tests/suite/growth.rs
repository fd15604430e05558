//! The degree and the rate of growth, against the values on words.

use serde_json::json;
use subcount::{
    AmbiguityBound, Automaton, AutomatonGenerator, AutomatonQuestion, GrowthOutcome, Limit,
    MeasureCertificate, Number, Semiring, Source, WordFamily,
};

use crate::oracle::{UNKNOWN, read};
use crate::support::matrices::{
    automaton, from_entries, generic, in_another_basis, matrix, number,
};
use crate::support::shell::Shell;
use crate::support::{for_seeds, limits};

/// The growth, whose certificate has been through its file and the verifier.
fn proved(automaton: &Automaton) -> GrowthOutcome {
    let question = AutomatonQuestion::new(automaton);
    let report = question.growth().unwrap();
    let written = question.certify_growth(&report).unwrap().to_json();
    let certificate =
        MeasureCertificate::read(&Source::new("the proof", written), &limits()).unwrap();
    assert_eq!(
        question.verify_measure(&certificate).unwrap().rejection,
        None
    );
    report.growth.outcome
}

fn degree(automaton: &Automaton) -> (u64, Option<WordFamily>) {
    match proved(automaton) {
        GrowthOutcome::Bounded { .. } => (0, None),
        GrowthOutcome::Polynomial { degree, family, .. } if degree.start() == degree.end() => {
            (*degree.end(), Some(family))
        }
        other => panic!("{other:?}: {automaton:?}"),
    }
}

/// The largest absolute value on `family` for a few n from `start` on.
fn on_family(automaton: &Automaton, family: &WordFamily, start: usize) -> Number {
    let value = |n| {
        automaton
            .value(&family.word(n, &limits()).unwrap(), &limits())
            .unwrap()
            .unwrap()
            .abs()
    };
    (start..start + 2).map(value).max().unwrap()
}

/// The largest values that a beam search finds on words of up to 50 and 100 letters. It keeps the words
/// whose weight at some state is the highest.
fn searched(automaton: &Automaton) -> [Number; 2] {
    let mut beam = vec![vec![Number::ZERO; automaton.states()]];
    for (state, weight) in automaton.initial_weights() {
        beam[0][state] = weight.clone();
    }
    let mut largest = [Number::ZERO, Number::ZERO];
    for length in 0..=100 {
        let mut longer = Vec::new();
        for vector in &beam {
            let value = automaton
                .final_weights()
                .fold(Number::ZERO, |sum, (state, weight)| {
                    sum + weight * &vector[state]
                });
            for known in &mut largest[usize::from(length > 50)..] {
                *known = value.clone().max(known.clone());
            }
            let mut images = vec![vec![Number::ZERO; vector.len()]; automaton.alphabet().rank()];
            for step in automaton.transitions() {
                images[step.letter.index()][step.target] += &(&vector[step.source] * &step.weight);
            }
            longer.extend(images);
        }
        beam = (0..automaton.states())
            .map(|state| {
                longer
                    .iter()
                    .max_by_key(|vector| &vector[state])
                    .unwrap()
                    .clone()
            })
            .collect();
        beam.dedup();
    }
    largest
}

#[test]
fn without_negative_weights_the_family_attains_the_degree_and_no_search_passes_it() {
    let generator =
        AutomatonGenerator::new(Semiring::SumProduct).with_ambiguity(AmbiguityBound::Polynomial);
    let mut degrees = std::collections::BTreeSet::new();
    for seed in 0..200 {
        let case = if seed % 4 == 0 {
            generator.bounded(seed)
        } else {
            generator.unbounded(seed)
        }
        .unwrap();
        let automaton = case.automaton();
        if case.family() != "layers"
            || matches!(proved(automaton), GrowthOutcome::Exponential { .. })
        {
            continue;
        }
        let (degree, family) = degree(automaton);
        degrees.insert(degree);
        // Twice the length gives about 2^degree times the value.
        let power = Number::from(1_u64 << degree);
        if let Some(family) = family {
            let [short, long] = [100, 200].map(|n| on_family(automaton, &family, n));
            assert!(
                &short * &power * number("0.7") < long && long < &short * &power * number("1.4"),
                "{case:?}"
            );
        }
        let [short, long] = searched(automaton);
        assert!(long <= short * power * number("1.9"), "{case:?}");
    }
    assert!(degrees.is_superset(&[0, 1, 2].into()), "{degrees:?}");
}

#[test]
fn with_signs_the_degree_is_found_in_any_basis() {
    for_seeds(1, |seed| {
        for (rows, expected) in [
            (vec!["-1 1 0; 0 -1 1; 0 0 -1"], 2),
            // A rotation of infinite order, twice.
            (
                vec!["3/5 4/5 1 0; -4/5 3/5 0 1; 0 0 3/5 4/5; 0 0 -4/5 3/5"],
                1,
            ),
            // The a's before the b's: neither letter alone gives the square.
            (vec!["1 1 0; 0 1 0; 0 0 1", "1 0 0; 0 1 -1; 0 0 1"], 2),
            (vec!["1 1 0; 0 -1 0; 0 0 1", "1 0 0; 0 1 1; 0 0 1"], 1),
            // The block in the middle decays.
            (vec!["1 1 0; 0 1/2 1; 0 0 1", "1 -1 0; 0 -1/3 2; 0 0 1"], 1),
        ] {
            let automaton = generic(&in_another_basis(
                rows.iter().map(|rows| matrix(rows)).collect(),
                &mut seed.random(),
            ));
            let (found, family) = degree(&automaton);
            assert_eq!(found, expected, "{rows:?}");
            let [short, long] =
                [60, 480].map(|n| on_family(&automaton, family.as_ref().unwrap(), n));
            assert!(
                long > short * Number::from(8_u64.pow(expected as u32) / 4),
                "{rows:?}"
            );
        }
    });
}

#[test]
fn a_rational_rate_is_exact_and_another_is_as_close_as_is_asked() {
    let ends = [Number::ONE, Number::ZERO];
    for (rows, rate) in [
        (["2 1; 0 2", "1 0; 0 1"], "2"),
        (["0 -9/4; 1 0", "1 0; 0 1"], "3/2"),
        (["1 1; 1 1", "1 -1; 1 1"], "2"),
    ] {
        let found = proved(&generic(&rows.map(matrix)));
        assert!(
            matches!(&found, GrowthOutcome::Exponential { rate: found, .. } if *found == (number(rate)..=number(rate))),
            "{found:?}"
        );
    }
    let fibonacci = automaton(&ends, &[matrix("1 1; 1 0")], &ends);
    let report = AutomatonQuestion::new(&fibonacci)
        .growth_within(&number("1e-40"))
        .unwrap();
    let GrowthOutcome::Exponential { rate, .. } = &report.growth.outcome else {
        panic!("{report}")
    };
    let excess = |x: &Number| x * x - x - Number::ONE;
    assert!(excess(rate.start()).is_negative() && !excess(rate.end()).is_negative());
    assert!(rate.end() - rate.start() < number("2e-40"));

    let barely = generic(&[from_entries(1, |_, _| number("1.000000000000000000001"))]);
    assert!(
        matches!(proved(&barely), GrowthOutcome::Exponential { rate, .. } if *rate.start() > Number::ONE)
    );
}

#[test]
fn the_loops_of_a_family_do_not_cancel_each_other() {
    let limits = limits();
    let count = |text: &str| {
        Automaton::encode(
            &format!("alphabet: ab\n{text}").parse().unwrap(),
            subcount::Encoding::Ambiguous,
            &limits,
        )
        .unwrap()
    };
    let cubic = count("[a] - [b]")
        .times(&count("[a]"), &limits)
        .unwrap()
        .times(&count("[b]"), &limits)
        .unwrap();
    let (found, family) = degree(&cubic);
    assert_eq!(found, 3);
    assert!(on_family(&cubic, &family.unwrap(), 100) >= Number::from(1_000_000));
}

#[test]
fn weights_beyond_the_range_of_floats_have_their_rate() {
    let found = proved(&generic(&[matrix("1e400 1; 0 0"), matrix("1 0; -1 0")]));
    assert!(
        matches!(&found, GrowthOutcome::Exponential { rate, .. } if rate.contains(&number("1e400")) && *rate.start() > number("0.99e400"))
    );
}

#[test]
fn an_unknown_growth_has_what_was_proved() {
    let automaton = read(UNKNOWN);
    let question =
        AutomatonQuestion::new(&automaton).with_limits(&limits().with(Limit::Search, 3_000_000));
    let report = question.growth().unwrap();
    assert!(
        matches!(report.growth.outcome, GrowthOutcome::Unknown { .. }),
        "{report}"
    );
    assert_eq!(report.growth.limit, Some(Limit::Search));
    assert!(
        question
            .certify_growth(&report)
            .unwrap()
            .to_string()
            .contains("at most")
    );
}

#[test]
fn digits_give_the_growth_in_the_number() {
    let shell = Shell::new();
    let growth = |expression: &str| {
        shell.json(
            0,
            &format!("subcount automaton build '{expression}' | subcount automaton growth -"),
        )
    };
    let digits = |ignores_padding: bool| json!({"base": 2, "ignores_padding": ignores_padding});
    assert_eq!(growth("[01]*1[01]*")["digits"], digits(true));
    assert_eq!(growth("[01]*0[01]*")["digits"], digits(false));
    assert_eq!(
        growth("[01]*1(<8>0 + <8>1)*")["digits"]["exponent"],
        json!({"lower": "3", "upper": "3"})
    );
    assert!(growth("[12]*1[12]*").get("digits").is_none());

    shell.write(
        "a.daut",
        "context = lal_char(a), zmin\n$ 0\n0 0 <1>a\n0 $\n",
    );
    shell.refuses("subcount automaton growth a.daut", "sum-product");
    shell.write("b.daut", "context = lal_char(a), q\n$ 0\n0 0 <2>a\n0 $\n");
    for error in ["0", "1", "1e-101", "tiny"] {
        shell.refuses(
            &format!("subcount automaton growth b.daut --error {error}"),
            "error",
        );
    }
}
