//! The operations on automata and their domains, against their definitions on all short words.

use subcount::{Alphabet, Ambiguity, Automaton, Error, Letter, Limit, Number, Semiring, Word};

use crate::automata::random_automaton;
use crate::support::shell::Shell;
use crate::support::{Random, Small, for_seeds, limits, random_number, reference};

/// The value of a word, or `None` where it has no run.
pub(crate) type Value = Option<Number>;

pub(crate) fn value(automaton: &Automaton, word: &[Letter]) -> Value {
    automaton.value(word, &limits()).unwrap()
}

/// The sum in the semiring.
pub(crate) fn total(semiring: Semiring, values: impl IntoIterator<Item = Value>) -> Value {
    let mut values = values.into_iter().flatten();
    match semiring {
        Semiring::MinPlus => values.min(),
        Semiring::MaxPlus => values.max(),
        Semiring::Boolean => Some(usize::from(values.any(|value| !value.is_zero())).into()),
        _ => Some(values.fold(Number::ZERO, |sum, value| sum + value)),
    }
}

/// The product in the semiring.
pub(crate) fn times(semiring: Semiring, left: Value, right: Value) -> Value {
    let (left, right) = left.zip(right)?;
    Some(if semiring.is_tropical() {
        left + right
    } else {
        left * right
    })
}

pub(crate) fn unit(semiring: Semiring) -> Value {
    Some(usize::from(!semiring.is_tropical()).into())
}

pub(crate) fn cauchy(
    semiring: Semiring,
    left: &dyn Fn(&[Letter]) -> Value,
    right: &dyn Fn(&[Letter]) -> Value,
    word: &[Letter],
) -> Value {
    let cut = |at| times(semiring, left(&word[..at]), right(&word[at..]));
    total(semiring, (0..=word.len()).map(cut))
}

/// The sum of the powers of the value on the empty word, unless it has none.
pub(crate) fn star_of_constant(semiring: Semiring, constant: Value) -> Option<Value> {
    match (semiring, constant) {
        (Semiring::SumProduct, Some(c)) => {
            (c.abs() < Number::ONE).then(|| Number::ONE.checked_div(&(Number::ONE - c)))
        }
        (Semiring::MinPlus, Some(c)) if c < Number::ZERO => None,
        (Semiring::MaxPlus, Some(c)) if c > Number::ZERO => None,
        _ => Some(unit(semiring)),
    }
}

/// By S\* = c\*·(1 + S′·S\*), where c is the value on the empty word and S′ is S without it.
pub(crate) fn star(
    semiring: Semiring,
    series: &dyn Fn(&[Letter]) -> Value,
    word: &[Letter],
) -> Value {
    let turns = star_of_constant(semiring, series(&[])).unwrap();
    if word.is_empty() {
        return turns;
    }
    let cut = |at| {
        times(
            semiring,
            series(&word[..at]),
            star(semiring, series, &word[at..]),
        )
    };
    times(semiring, turns, total(semiring, (1..=word.len()).map(cut)))
}

fn ab() -> Alphabet {
    "ab".parse().unwrap()
}

fn words() -> Vec<Word> {
    reference::words(&ab(), 4)
}

/// A deterministic automaton that may lack some transitions and final states.
fn random_deterministic(random: &mut Random, semiring: Semiring) -> Automaton {
    let (states, has_weights) = (random.between(1, 3), random.one_in(2));
    let mut builder = Automaton::builder(semiring, &ab());
    for state in 0..states {
        for letter in ab().letters() {
            let weight = if has_weights {
                random_number(random)
            } else {
                Number::ONE
            };
            if !random.one_in(6) {
                builder.transition(state, letter, random.below(states), weight);
            }
        }
        if !random.one_in(4) {
            builder.final_weight(state, random_number(random));
        }
    }
    builder
        .initial_weight(0, random_number(random))
        .build(&limits())
        .unwrap()
}

fn random_operand(random: &mut Random, semiring: Semiring) -> Automaton {
    if random.one_in(2) {
        return random_deterministic(random, semiring);
    }
    let alphabet = random.pick(&["ab", "ba"]).parse().unwrap();
    let drawn = random_automaton(random, semiring, &alphabet);
    drawn
        .restricted_to(&subcount::Domain::monoid(&ab()), &limits())
        .unwrap()
}

fn is_ambiguous(automaton: &Automaton) -> bool {
    automaton.ambiguity(&limits()).unwrap() != Ambiguity::Unambiguous
}

#[test]
fn each_operation_on_values_is_right_in_each_pair_of_semirings_or_has_a_reason_to_refuse() {
    type Operation = fn(&Automaton, &Automaton, &subcount::Limits) -> subcount::Result<Automaton>;
    type Meaning = fn(Value, Value) -> Value;
    const OPERATIONS: [(&str, Operation, Meaning); 5] = [
        ("plus", Automaton::plus, |x, y| Some(x? + y?)),
        ("minus", Automaton::minus, |x, y| Some(x? - y?)),
        ("times", Automaton::times, |x, y| Some(x? * y?)),
        ("minimum", Automaton::minimum, |x, y| {
            total(Semiring::MinPlus, [x, y])
        }),
        ("maximum", Automaton::maximum, |x, y| {
            total(Semiring::MaxPlus, [x, y])
        }),
    ];
    for_seeds(1500, |seed| {
        let random = &mut seed.random();
        let [a, b] = [(); 2].map(|()| {
            let semiring = *random.pick(Semiring::ALL);
            random_operand(random, semiring)
        });
        let is_hard = |own: &Automaton| own.semiring().is_tropical() && is_ambiguous(own);
        let misfits = |own: &Automaton, needed| {
            own.semiring() != needed && (is_hard(own) || own.semiring() == Semiring::SumProduct)
        };
        for (name, operation, meaning) in OPERATIONS {
            let may_refuse = match name {
                "plus" => a.semiring() != b.semiring() && (is_hard(&a) || is_hard(&b)),
                "minus" => is_hard(&b) || (is_hard(&a) && !b.semiring().is_tropical()),
                "times" => is_hard(&a) || is_hard(&b),
                "minimum" => misfits(&a, Semiring::MinPlus) || misfits(&b, Semiring::MinPlus),
                _ => misfits(&a, Semiring::MaxPlus) || misfits(&b, Semiring::MaxPlus),
            };
            let result = match operation(&a, &b, &limits()) {
                Err(Error::Invalid { .. }) if may_refuse => continue,
                result => result.unwrap(),
            };
            for word in words() {
                let wanted = total(
                    result.semiring(),
                    [meaning(value(&a, &word), value(&b, &word))],
                );
                assert_eq!(value(&result, &word), wanted, "{name} {word:?} {a:?} {b:?}");
            }
        }
    });
}

#[test]
fn scaling_and_reversing_are_right_in_each_semiring() {
    for_seeds(300, |seed| {
        let random = &mut seed.random();
        let (semiring, factor) = (*random.pick(Semiring::ALL), random_number(random));
        let a = random_operand(random, semiring);
        let (scaled, reversed) = (
            a.scaled(&factor, &limits()).unwrap(),
            a.reversed(&limits()).unwrap(),
        );
        for word in words() {
            let backwards: Word = word.iter().rev().copied().collect();
            assert_eq!(
                value(&scaled, &word),
                value(&a, &word).map(|own| own * &factor)
            );
            assert_eq!(value(&reversed, &word), value(&a, &backwards));
        }
    });
}

#[test]
fn concatenation_and_star_are_right_in_each_semiring() {
    for_seeds(400, |seed| {
        let random = &mut seed.random();
        let semiring = *random.pick(Semiring::ALL);
        let [a, b] = [(); 2].map(|()| random_operand(random, semiring));
        let [of_a, of_b] = [&a, &b].map(|own| move |word: &[Letter]| value(own, word));
        let (joined, starred) = (a.concatenated(&b, &limits()).unwrap(), a.star(&limits()));
        assert_eq!(
            starred.is_ok(),
            star_of_constant(semiring, of_a(&[])).is_some(),
            "{a:?}"
        );
        for word in words() {
            assert_eq!(
                value(&joined, &word),
                cauchy(semiring, &of_a, &of_b, &word),
                "{a:?} {b:?}"
            );
            if let Ok(starred) = &starred {
                assert_eq!(value(starred, &word), star(semiring, &of_a, &word), "{a:?}");
            }
        }
    });
}

#[test]
fn a_restricted_automaton_has_runs_only_on_its_domain() {
    for_seeds(200, |seed| {
        let random = &mut seed.random();
        let (domain, semiring) = (Small::any(random).domain, *random.pick(Semiring::ALL));
        let a = random_automaton(random, semiring, domain.alphabet());
        let restricted = a.restricted_to(&domain, &limits()).unwrap();
        for word in reference::words(domain.alphabet(), 3) {
            let kept = domain.contains(&word).then(|| value(&a, &word));
            assert_eq!(value(&restricted, &word), total(semiring, kept));
        }
    });
}

/// A cycle of `states` states on the letter a.
fn ring(states: usize) -> Automaton {
    let mut builder = Automaton::builder(Semiring::MinPlus, &ab());
    for state in 0..states {
        builder.transition(state, Letter::new(0), (state + 1) % states, Number::ONE);
    }
    builder
        .initial_weight(0, Number::ZERO)
        .final_weight(0, Number::ZERO)
        .build(&limits())
        .unwrap()
}

#[test]
fn a_product_builds_only_the_pairs_that_are_reached_and_is_under_the_limits() {
    let few = limits().with(Limit::States, 2_000);
    assert_eq!(ring(1_000).plus(&ring(500), &few).unwrap().states(), 1_000);
    let refused = ring(1_000).plus(&ring(999), &few);
    assert!(matches!(
        refused,
        Err(Error::Limit {
            limit: Limit::States,
            ..
        })
    ));
    // These are counted before they are built, and the count is exact at the limit.
    for (allowed, fits) in [(400 * 701, true), (400 * 701 - 1, false)] {
        let sum = ring(400).plus(&ring(701), &limits().with(Limit::States, allowed));
        assert_eq!(sum.is_ok(), fits);
    }
    let refused = ring(1_000).plus(&ring(999), &limits().with(Limit::Transitions, 5_000));
    assert!(matches!(
        refused,
        Err(Error::Limit {
            limit: Limit::Transitions,
            ..
        })
    ));
}

#[test]
fn the_commands_make_pipes_and_merge_alphabets_with_a_note() {
    let shell = Shell::new();
    shell.expect(
        0,
        "subcount encode '[ab]' -o ab.json; subcount encode '[ba]' --as cra -o ba.json",
    );
    shell.expect(
        0,
        "subcount automaton subtract ab.json ba.json | subcount automaton bounded -",
    );
    shell.expect(
        1,
        "subcount automaton add ab.json - < ba.json | subcount automaton bounded -",
    );
    for (command, wanted) in [
        ("multiply ab.json ba.json", "6"),
        ("scale ab.json -3/2", "-9/2"),
        ("reverse ab.json", "2"),
        ("min ba.json ba.json", "2"),
        ("max ba.json ba.json", "2"),
        ("concatenate ba.json ba.json", "1"),
        ("star ba.json", "0"),
    ] {
        let script = format!("subcount automaton {command} | subcount automaton eval - ababab");
        assert_eq!(shell.json(0, &script)["values"][0], wanted, "{command}");
    }
    shell.expect(0, "subcount encode '[c]' -o c.json");
    let report = shell.json(0, "subcount automaton add ab.json c.json -o sum.json");
    assert_eq!(report["alphabet"], serde_json::json!(["a", "b", "c"]));
    shell.refuses(
        "subcount automaton add ab.json c.json --strict",
        "no run on a letter that it lacks",
    );
    shell.refuses(
        "subcount automaton min ab.json ba.json",
        "deterministic encoding",
    );
    shell.refuses(
        "subcount automaton concatenate ab.json ba.json",
        "one semiring",
    );
    shell.refuses("subcount automaton scale ab.json 1/0", "division by zero");
    shell.refuses("subcount automaton add - - < ab.json", "named twice");
    shell.expect(
        0,
        "subcount automaton convert ba.json --forbid aa -o partial.json",
    );
    shell.refuses(
        "subcount automaton add ab.json partial.json --strict",
        "the value 0",
    );
    for loses_the_input in [
        "reverse ab.json",
        "add ab.json ba.json",
        "convert ab.json --forbid aa",
    ] {
        let before = shell.read("ab.json");
        shell.refuses(
            &format!("subcount automaton {loses_the_input} -o ab.json"),
            "input",
        );
        assert_eq!(shell.read("ab.json"), before);
    }
}

#[test]
fn a_certificate_is_about_the_restricted_automaton() {
    let shell = Shell::new();
    shell.expect(0, "subcount automaton build '(<2>a + <1/2>b)*' -o h.json");
    let report = shell.json(
        0,
        "subcount automaton bounded h.json --forbid aa --certificate p.json",
    );
    assert_eq!(report["language"]["description"], "the words without aa");
    shell.expect(0, "subcount automaton verify p.json h.json --forbid aa");
    shell.expect(
        0,
        "subcount automaton convert h.json --forbid aa | subcount automaton verify p.json -",
    );
    shell.expect(1, "subcount automaton verify p.json h.json");
    shell.expect(
        0,
        "subcount automaton build '[ab]*' | subcount automaton equiv h.json - --within '(ab|ba)*'",
    );
    shell.refuses(
        "subcount automaton bounded h.json --group --strict",
        "lacks `A`",
    );
    shell.refuses(
        "subcount automaton bounded h.json --forbid cc",
        "not in the alphabet",
    );

    shell.refuses(
        "subcount automaton build '0*1' | subcount automaton bounded - --group",
        "other case",
    );

    // Without the flag, aA makes it grow.
    shell.expect(0, "subcount automaton build '[aA]* aA [aA]*' -o g.json");
    shell.expect(1, "subcount automaton bounded g.json");
    assert_eq!(
        shell.json(0, "subcount automaton bounded g.json --group --strict")["domain"],
        "group"
    );
}

#[test]
fn openfsts_union_and_intersection_are_the_minimum_and_the_sum() {
    let (shell, random) = (Shell::new(), &mut Random::new(1, 0));
    if !shell.has("fstunion", "the comparison of operations with OpenFst") {
        return;
    }
    let mut with_runs = 0;
    for _ in 0..12 {
        let [a, b] = [(); 2].map(|()| {
            let parts = [(); 3].map(|()| random_automaton(random, Semiring::MinPlus, &ab()));
            let union = |left: Automaton, right| left.minimum(&right, &limits()).unwrap();
            parts.into_iter().reduce(union).unwrap()
        });
        for (name, automaton) in [("a.fst", &a), ("b.fst", &b)] {
            shell.write(
                name,
                automaton
                    .export(subcount::Format::Fst, &limits())
                    .unwrap()
                    .bytes(),
            );
        }
        for (script, ours) in [
            ("fstunion a.fst b.fst c.fst", a.minimum(&b, &limits())),
            (
                "fstarcsort a.fst | fstintersect - b.fst c.fst",
                a.plus(&b, &limits()),
            ),
        ] {
            shell.expect(0, script);
            let theirs = Automaton::open(shell.path("c.fst"), &limits())
                .unwrap()
                .automaton;
            let ours = ours.unwrap();
            for word in reference::words(&ab(), 5) {
                assert_eq!(value(&theirs, &word), value(&ours, &word), "{script}");
                with_runs += usize::from(value(&ours, &word).is_some());
            }
        }
    }
    assert!(with_runs > 100, "only {with_runs} words had a run");
}
