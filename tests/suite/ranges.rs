//! The ranges of automata against brute force, and the certificates of all ranges.

use subcount::report::AutomatonRange;
use subcount::{
    Alphabet, Automaton, AutomatonGenerator, AutomatonQuestion, Domain, Extremum, Input, Limit,
    MeasureCertificate, Number, Semiring, Source,
};

use crate::automata::random_automaton;
use crate::oracle::read;
use crate::support::matrices::{automaton, number, rows_adding_to};
use crate::support::shell::Shell;
use crate::support::{for_seeds, limits, project, reference};

fn domain(pattern: &str) -> Domain {
    Input::new()
        .with_alphabet(&"ab".parse().unwrap())
        .within_regex(pattern)
        .domain()
        .unwrap()
}

/// The range. Its words have their values, no short word passes a bound or misses the list of values, and
/// its certificate has been through its file and the verifier.
fn checked(automaton: &Automaton, domain: Option<&Domain>) -> AutomatonRange {
    let mut question =
        AutomatonQuestion::new(automaton).with_limits(&limits().with(Limit::Search, 4_000_000));
    if let Some(domain) = domain {
        question = question.with_domain(domain).unwrap();
    }
    let report = question.range().unwrap();
    let value = |word: &Vec<_>| {
        automaton
            .value(word, &limits())
            .unwrap()
            .filter(|_| domain.is_none_or(|domain| domain.contains(word)))
    };
    let values: Vec<Number> = reference::words(automaton.alphabet(), 6)
        .iter()
        .filter_map(value)
        .collect();
    for (side, sign) in [
        (&report.extremes.min, -Number::ONE),
        (&report.extremes.max, Number::ONE),
    ] {
        if let Extremum::Bounded {
            word,
            value: claimed,
            ..
        }
        | Extremum::Unknown {
            word,
            value: claimed,
            ..
        } = side
        {
            assert_eq!(
                value(word).as_ref(),
                Some(claimed),
                "{report}: {automaton:?}"
            );
        }
        match side {
            Extremum::Bounded { bound, .. } => assert!(
                values.iter().all(|value| value * &sign <= bound * &sign),
                "{report}: {automaton:?}"
            ),
            Extremum::Empty => assert!(values.is_empty(), "{automaton:?}"),
            _ => {}
        }
    }
    if let Some(listed) = &report.extremes.values {
        assert!(
            listed.is_sorted() && values.iter().all(|value| listed.contains(value)),
            "{report}: {automaton:?}"
        );
    }
    let written = question
        .certify_range(&report)
        .unwrap_or_else(|error| panic!("{error}: {automaton:?}"))
        .to_json();
    let certificate =
        MeasureCertificate::read(&Source::new("the proof", written), &limits()).unwrap();
    assert_eq!(
        question.verify_measure(&certificate).unwrap().rejection,
        None
    );
    report
}

fn is_exact(side: &Extremum) -> bool {
    matches!(side, Extremum::Bounded { value, bound, .. } if value == bound)
}

#[test]
fn every_range_agrees_with_brute_force_in_each_semiring_and_on_domains() {
    for_seeds(300, |seed| {
        let alphabet: Alphabet = "ab".parse().unwrap();
        let random = &mut seed.random();
        let semiring = *random.pick(Semiring::ALL);
        let pattern = *random.pick(&["", "", "(ab|b)*", "a+b+", "aab|ba"]);
        checked(
            &random_automaton(random, semiring, &alphabet),
            (!pattern.is_empty()).then(|| domain(pattern)).as_ref(),
        );
    });
}

#[test]
fn a_tropical_automaton_has_an_exact_range_just_when_it_is_bounded() {
    for_seeds(150, |seed| {
        let random = &mut seed.random();
        let generator =
            AutomatonGenerator::new(*random.pick(&[Semiring::MinPlus, Semiring::MaxPlus]));
        let number = random.below(1 << 30) as u64;
        let case = if random.one_in(3) {
            generator.unbounded(number)
        } else {
            generator.bounded(number)
        }
        .unwrap();
        let extremes = checked(case.automaton(), None).extremes;
        let sides = [&extremes.min, &extremes.max];
        let has_no_bound = sides
            .iter()
            .any(|side| matches!(side, Extremum::Unbounded(_)));
        assert_eq!(has_no_bound, !case.is_bounded(), "{case:?}");
        assert!(
            has_no_bound
                || sides
                    .iter()
                    .all(|side| is_exact(side) || **side == Extremum::Empty),
            "{case:?}"
        );
    });
}

#[test]
fn contracting_matrices_attain_their_extremes() {
    for_seeds(20, |seed| {
        let random = &mut seed.random();
        let matrices = [(); 2].map(|()| rows_adding_to(3, "9/10", true, random));
        let automaton = automaton(
            &[1, 2, -1].map(Number::from),
            &matrices,
            &[1, -1, 3].map(Number::from),
        );
        for within in [None, Some(domain("(ab|b)*a"))] {
            let extremes = checked(&automaton, within.as_ref()).extremes;
            assert!(
                is_exact(&extremes.min) && is_exact(&extremes.max),
                "{extremes:?}"
            );
        }
    });
}

#[test]
fn each_side_is_settled_on_its_own() {
    let sides = |registers: &str| {
        let report = checked(&read(registers), None);
        [report.extremes.min, report.extremes.max].map(|side| match side {
            Extremum::Bounded { value, bound, .. } if value == bound => value.to_string(),
            Extremum::Bounded { bound, .. } => format!("towards {bound}"),
            Extremum::Unbounded(_) => "none".to_owned(),
            other => panic!("{other:?}"),
        })
    };
    assert_eq!(
        sides("registers: x = 0\na: x := x/2 + 1\noutput: x"),
        ["0", "towards 2"]
    );
    assert_eq!(
        sides("registers: x = 5\na: x := 2*x\nb: x := x + 1\noutput: x"),
        ["5", "none"]
    );
    assert_eq!(
        sides("registers: x = 5\na: x := 2*x\nb: x := x + 1\noutput: -x"),
        ["none", "-5"]
    );
    assert_eq!(
        sides("registers: x = 1\na: x := -2*x\noutput: x"),
        ["none", "none"]
    );
    assert_eq!(
        sides("registers: x = 1\na: x := x/2\noutput: x"),
        ["towards 0", "1"]
    );
    assert_eq!(
        sides("registers: x = 0\na: x := x + 1\nb: x := x - 1\noutput: x"),
        ["none", "none"]
    );
    assert_eq!(
        sides("semiring: min-plus\nregisters: x = 0\na: x := x + 1\nb: x := x - 1\noutput: x"),
        ["none", "none"]
    );
    assert_eq!(
        sides(
            "semiring: min-plus\nregisters: x = 0\na: x := min(x + 1, 7)\nb: x := x - 1\noutput: x"
        ),
        ["none", "7"]
    );
}

#[test]
fn the_words_outside_a_domain_are_left_out() {
    let doubling = read("registers: x = 1\nalphabet: ab\na: x := 2*x\noutput: x");
    let extremes = checked(&doubling, Some(&domain("a|aaa"))).extremes;
    assert_eq!(extremes.values, Some(vec![number("2"), number("8")]));
    assert!(
        matches!(checked(&doubling, Some(&domain("aa+"))).extremes.min, Extremum::Bounded { bound, .. } if bound == 4.into())
    );
}

#[test]
fn a_bound_that_comes_with_a_verdict_holds() {
    let alphabet: Alphabet = "ab".parse().unwrap();
    let mut with_bounds = 0;
    for (seed, semiring) in (0..300).zip(
        [Semiring::MinPlus, Semiring::MaxPlus, Semiring::SumProduct]
            .into_iter()
            .cycle(),
    ) {
        let automaton = AutomatonGenerator::new(semiring)
            .bounded(seed)
            .unwrap()
            .automaton()
            .clone();
        if let Some(bound) = automaton.ruling(&limits()).unwrap().bound() {
            let value = |word: &Vec<_>| automaton.value(word, &limits()).unwrap();
            assert!(
                reference::words(&alphabet, 5)
                    .iter()
                    .filter_map(value)
                    .all(|value| value.abs() <= *bound),
                "{automaton:?}"
            );
            with_bounds += 1;
        }
    }
    assert!(with_bounds > 200, "{with_bounds}");
}

#[test]
fn the_range_of_a_function_is_certified_on_each_kind_of_domain() {
    let shell = Shell::new();
    for (function, numbers) in [
        (
            "'[ab] - [ba]'",
            "minimum -1; maximum 1; least growth 0 for each letter; greatest growth 0 for each letter",
        ),
        (
            "'[a] - [ab] + 1/3[]'",
            "minimum 1/3; no upper bound; least growth 1/3 for each letter; greatest growth 4/3 for each letter",
        ),
        (
            "'phi[ab]' --group",
            "no lower bound; no upper bound; least growth -1/2 for each letter; greatest growth 1/2 for each letter",
        ),
        (
            "'[a] - [b]' --within 'c(ab)*aac'",
            "minimum 2; maximum 2; least growth 0 for each letter; greatest growth 0 for each letter",
        ),
        ("'[a]' --within 'a|aab'", "minimum 1; maximum 2"),
    ] {
        shell.expect(
            0,
            &format!("subcount range {function} --certificate proof.json"),
        );
        assert_eq!(
            shell.json(0, &format!("subcount verify proof.json {function}"))["numbers"],
            numbers
        );
    }
    shell.expect(1, "subcount verify proof.json '2[a]' --within 'a|aab'");
    shell.expect(1, "subcount verify proof.json '[a]' --alphabet ab");
    shell.refuses(
        "subcount encode '[a]' | subcount automaton verify proof.json -",
        "about a counting function",
    );
}

#[test]
fn each_saved_measure_still_verifies() {
    let (shell, folder) = (
        Shell::new(),
        project("fixtures/formats/measure-certificates"),
    );
    let mut count = 0;
    for path in folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let command = match path.extension().unwrap().to_str().unwrap() {
            "daut" => "automaton verify",
            "txt" => "verify",
            _ => continue,
        };
        shell.expect(
            0,
            &format!(
                "subcount {command} '{}' '{}'",
                path.with_extension("json").display(),
                path.display()
            ),
        );
        count += 1;
    }
    assert!(count >= 12);
}

#[test]
fn long_witnesses_and_many_subsets_are_no_obstacle() {
    let shell = Shell::new();
    let range = |arguments: &str| {
        shell.json(0, &format!("subcount automaton build {arguments} | subcount automaton range - --certificate proof.json"))
    };
    assert_eq!(
        range("'[ab]* a [ab]{20}' --semiring boolean")["values"],
        serde_json::json!(["0", "1"])
    );
    assert_eq!(
        range("'[ab]* + [ab]* a [ab]{20}' --semiring boolean")["values"],
        serde_json::json!(["1"])
    );
    assert_eq!(
        range("'(<1>a + b)* + <30000>(a + b)*' --semiring min-plus")["max"]["value"],
        "30000"
    );
    assert_eq!(
        range("'(<1>a + b)* + (a + <1>b)* + <100>(a + b)*' --semiring min-plus")["max"]["value"],
        "100"
    );
}
