//! The rulings on automata that are no counting functions, and their certificates.

use serde_json::json;
use subcount::{
    Automaton, AutomatonCertificate, AutomatonGenerator, AutomatonWitness, Boundedness, Encoding,
    Error, Letter, Limit, Number, Ruling, RulingOutcome, Semiring, Source,
};

use crate::support::shell::Shell;
use crate::support::{Random, Small, for_seeds, limits, project};

/// The least of the number of b's and the length of any block of a's.
pub(crate) const NESTED: &str = "context = lal_char(ab), zmin\n$ 0\n$ 1\n$ 3\n0 0 a, b\n0 1 b\n\
    1 1 <1>a\n1 2 b\n2 2 a, b\n3 3 a, <1>b\n1 $\n2 $\n3 $\n";

/// Rewards that a rotation keeps alive. No known norm or cycle settles it.
pub(crate) const UNKNOWN: &str = "context = lal_char(ab), q\n$ 0\n0 0 <3/5>a, b\n0 1 <4/5>a\n\
    1 0 <-4/5>a\n1 1 <3/5>a, <1/2>b\n1 2 <1/3>b\n2 2 a, b\n0 $\n2 $\n";

pub(crate) fn read(text: &str) -> Automaton {
    Automaton::read(&Source::new("the test", text), None, &limits())
        .unwrap()
        .automaton
}

/// The ruling, whose certificate has been through its file and the verifier.
pub(crate) fn proved(automaton: &Automaton) -> Ruling {
    let ruling = automaton.ruling(&limits()).unwrap();
    let written = automaton
        .certify(&ruling, &limits())
        .unwrap_or_else(|error| panic!("{error}: {automaton:?}"));
    let certificate =
        AutomatonCertificate::read(&Source::new("the proof", written.to_json()), &limits())
            .unwrap();
    assert_eq!(automaton.verify(&certificate, &limits()).unwrap(), Ok(()));
    assert_eq!(ruling.bounded, Some(certificate.claims_bounded()));
    let is_tropical = automaton.semiring().is_tropical();
    let copies = match ruling.outcome().clone() {
        RulingOutcome::Bounded => (Some(true), None, None),
        RulingOutcome::Unbounded(witness) => match witness {
            AutomatonWitness::Pump(pump) if !is_tropical => (Some(false), Some(pump), None),
            AutomatonWitness::Family(family) if is_tropical => (Some(false), None, Some(family)),
            AutomatonWitness::Both { pump, family, .. } if is_tropical => {
                (Some(false), Some(pump), Some(family))
            }
            other => panic!("{other:?}: {automaton:?}"),
        },
        other => panic!("{other:?}: {automaton:?}"),
    };
    assert_eq!(
        copies,
        (ruling.bounded, ruling.pump.clone(), ruling.family.clone())
    );
    ruling
}

fn drawn(random: &mut Random, semiring: Semiring, states: usize) -> (Automaton, bool) {
    let (generator, seed) = (
        AutomatonGenerator::new(semiring).with_states(states),
        random.below(1 << 30) as u64,
    );
    let case = if random.one_in(2) {
        generator.bounded(seed)
    } else {
        generator.unbounded(seed)
    }
    .unwrap();
    (case.automaton().clone(), case.is_bounded())
}

/// With its states and letters renamed, perhaps reversed, and shifted by a potential.
fn disguised(automaton: &Automaton, random: &mut Random) -> Automaton {
    let mut names = Vec::from_iter(0..automaton.states());
    random.shuffle(&mut names);
    let potential: Vec<Number> = names
        .iter()
        .map(|_| format!("{}/3", random.below(20)).parse().unwrap())
        .collect();
    let (is_reversed, is_swapped) = (random.one_in(2), random.one_in(2));
    let mut builder = Automaton::builder(automaton.semiring(), automaton.alphabet());
    let (mut initial, mut finals): (Vec<_>, Vec<_>) = (
        automaton.initial_weights().collect(),
        automaton.final_weights().collect(),
    );
    if is_reversed {
        std::mem::swap(&mut initial, &mut finals);
    }
    for (state, weight) in initial {
        builder.initial_weight(names[state], weight.clone());
    }
    for (state, weight) in finals {
        builder.final_weight(names[state], weight.clone());
    }
    for step in automaton.transitions() {
        let (from, to) = if is_reversed {
            (step.target, step.source)
        } else {
            (step.source, step.target)
        };
        let letter = Letter::new(step.letter.index() as u32 ^ u32::from(is_swapped));
        builder.transition(
            names[from],
            letter,
            names[to],
            &(&step.weight + &potential[from]) - &potential[to],
        );
    }
    builder.build(&limits()).unwrap()
}

#[test]
fn every_small_tropical_automaton_is_decided_in_any_disguise() {
    for_seeds(400, |seed| {
        let random = &mut seed.random();
        let semiring = *random.pick(&[Semiring::MinPlus, Semiring::MaxPlus]);
        let (automaton, bounded) = drawn(random, semiring, 6);
        assert_eq!(proved(&automaton).bounded, Some(bounded), "{automaton:?}");
        assert_eq!(
            proved(&disguised(&automaton, random)).bounded,
            Some(bounded),
            "{automaton:?}"
        );
    });
}

#[test]
fn the_values_on_a_family_grow_and_a_slope_is_exact() {
    for_seeds(200, |seed| {
        let generator = AutomatonGenerator::new(Semiring::MinPlus).with_states(5);
        let case = generator
            .unbounded(seed.random().below(1 << 30) as u64)
            .unwrap();
        let ruling = case.automaton().ruling(&limits()).unwrap();
        let family = ruling.family.unwrap();
        let value = |n| {
            case.automaton()
                .value(&family.word(n, &limits()).unwrap(), &limits())
                .unwrap()
                .unwrap()
        };
        let values: Vec<Number> = [0, 1, 2, 3, 20, 21, 80].map(value).into();
        assert!(
            (&values[6] - &values[4]).abs() >= Number::from(10),
            "{case:?}"
        );
        if let Some(slope) = ruling.pump.and_then(|pump| pump.slope) {
            assert_eq!(&values[5] - &values[4], slope, "{case:?}");
        }
    });
}

#[test]
fn a_nested_witness_is_printed_and_drawn_and_is_no_pump() {
    let automaton = read(NESTED);
    let ruling = proved(&automaton);
    assert_eq!(
        (ruling.bounded, ruling.pump, ruling.family.unwrap().depth()),
        (Some(false), None, 2)
    );
    #[allow(deprecated, reason = "it keeps its released answer")]
    let decision = automaton.boundedness(&limits()).unwrap();
    assert_eq!(decision.answer, Boundedness::Unknown);

    let shell = Shell::new();
    shell.write("a.daut", NESTED);
    let report = shell.json(1, "subcount automaton bounded a.daut");
    assert_eq!(report["family"], json!([[["a"], "b"], ["a"]]));
    assert!(report.get("witness").is_none());
    assert!(
        shell
            .expect(1, "subcount automaton bounded a.daut")
            .ends_with("words (a^n b)^n a^n\n")
    );
    assert!(
        shell
            .expect(0, "subcount automaton convert a.daut --to dot --witness")
            .contains("the runs on aaabaaabaaabaaa")
    );
}

#[test]
fn plain_reasons_settle_large_automata_without_a_search() {
    const STATES: usize = 3_000;
    let no_search = limits().with(Limit::Search, 0);
    // The weight of each run round a ring and across it, of two more, and of one loop.
    for (first, second, lone, bounded) in [
        (0, 2, 0, true),
        (0, 0, 1, true),
        (1, 2, 1, false),
        (0, 2, -1, false),
    ] {
        let random = &mut Random::new(1, 0);
        let mut builder = Automaton::builder(Semiring::MinPlus, &"ab".parse().unwrap());
        let (a, b) = (Letter::new(0), Letter::new(1));
        for state in 0..STATES {
            builder.transition(state, a, (state + 1) % STATES, first.into());
            builder.transition(state, b, random.below(STATES), first.into());
            builder.transition(state, a, random.below(STATES), second.into());
            builder.transition(state, b, random.below(STATES), second.into());
            builder.final_weight(state, Number::ZERO);
        }
        let automaton = builder
            .transition(7, b, 7, lone.into())
            .initial_weight(0, Number::ZERO)
            .build(&limits())
            .unwrap();
        let ruling = automaton.ruling(&no_search).unwrap();
        assert_eq!(ruling.bounded, Some(bounded));
        automaton.certify(&ruling, &limits()).unwrap();
    }
}

#[test]
fn a_tropical_automaton_is_unknown_only_past_a_limit() {
    let (automaton, tight) = (read(NESTED), limits().with(Limit::Search, 10));
    let ruling = automaton.ruling(&tight).unwrap();
    assert!(ruling.bounded.is_none() && ruling.reason.contains("search=10"));
    assert!(matches!(
        ruling.outcome(),
        RulingOutcome::Unknown {
            limit: Some(Limit::Search),
            ..
        }
    ));
    assert!(matches!(
        automaton.certify(&ruling, &limits()),
        Err(Error::Unknown {
            limit: Some(Limit::Search),
            allowed: 10,
            ..
        })
    ));
}

#[test]
fn planted_rational_automata_are_decided() {
    for_seeds(200, |seed| {
        let (automaton, bounded) = drawn(&mut seed.random(), Semiring::SumProduct, 5);
        assert_eq!(proved(&automaton).bounded, Some(bounded), "{automaton:?}");
    });
}

#[test]
fn every_automaton_on_one_letter_is_decided() {
    // Companion matrices side by side, with whether their roots are inside the circle or on it.
    const FACTORS: [(&[&str], i32); 8] = [
        (&["1/2"], -1),
        (&["-0.999999999999", "0"], -1),
        (&["1"], 0),
        (&["-1", "-1"], 0),
        (&["-1", "6/5"], 0),
        (&["-1", "1/2", "1/3", "1/2"], 0),
        (&["1.000000000001"], 1),
        (&["-1", "1", "1", "1"], 1),
    ];
    for_seeds(100, |seed| {
        let random = &mut seed.random();
        let chosen: Vec<usize> = (0..3).map(|_| random.below(FACTORS.len())).collect();
        let (mut builder, a) = (
            Automaton::builder(Semiring::SumProduct, &"a".parse().unwrap()),
            Letter::new(0),
        );
        // Each feeds the next, so that the recurrence is the product.
        let mut first = 0;
        for &index in &chosen {
            let last = first + FACTORS[index].0.len() - 1;
            for (state, weight) in (first..).zip(FACTORS[index].0) {
                builder.transition(state, a, state + 1, Number::ONE);
                builder.transition(last, a, state, weight.parse().unwrap());
            }
            first = last + 1;
        }
        let automaton = builder
            .initial_weight(0, Number::ONE)
            .final_weight(first, Number::ONE)
            .build(&limits())
            .unwrap();
        let is_tame = |index: &usize| {
            let is_simple = chosen.iter().filter(|other| *other == index).count() == 1;
            FACTORS[*index].1 < 0 || (FACTORS[*index].1 == 0 && is_simple)
        };
        assert_eq!(
            proved(&automaton).bounded,
            Some(chosen.iter().all(is_tame)),
            "{chosen:?}"
        );
    });
}

#[test]
fn a_polytope_serves_where_no_ellipsoid_does() {
    // The pair of Ando and Shih, scaled so that its products contract and no ellipsoid is kept.
    let automaton = read(
        "context = lal_char(ab), q\n$ 0\n0 0 <4/5>a\n1 0 <4/5>a\n0 1 <4/5>b\n1 1 <-4/5>b\n0 $\n",
    );
    assert_eq!(proved(&automaton).bounded, Some(true));
}

#[test]
fn a_counting_function_has_a_certificate_in_every_shape() {
    for_seeds(60, |seed| {
        let random = &mut seed.random();
        let function = Small::monoid(random).function(random);
        let bounded = subcount::check(&function).unwrap().is_bounded();
        for &encoding in Encoding::ALL {
            let automaton = Automaton::encode(&function, encoding, &limits()).unwrap();
            for shape in [automaton.minimized(&limits()).unwrap(), automaton] {
                let ruling = proved(&shape);
                assert_eq!((ruling.bounded, ruling.by_checker), (Some(bounded), true));
                assert_eq!(
                    ruling.family.is_some(),
                    !bounded && shape.semiring().is_tropical()
                );
            }
        }
    });
}

#[test]
fn no_certificate_holds_for_an_automaton_of_the_other_verdict() {
    for_seeds(300, |seed| {
        let random = &mut seed.random();
        let semiring = *random.pick(&[Semiring::MinPlus, Semiring::SumProduct]);
        let (automaton, bounded) = drawn(random, semiring, 4);
        let ruling = automaton.ruling(&limits()).unwrap();
        let certificate = automaton.certify(&ruling, &limits()).unwrap();
        for changed in 0..automaton.transitions().len().min(6) {
            let mut builder = Automaton::builder(semiring, automaton.alphabet());
            for (state, weight) in automaton.initial_weights() {
                builder.initial_weight(state, weight.clone());
            }
            for (state, weight) in automaton.final_weights() {
                builder.final_weight(state, weight.clone());
            }
            for (index, step) in automaton.transitions().enumerate() {
                let change = if index == changed {
                    *random.pick(&[-1, 1])
                } else {
                    0
                };
                builder.transition(
                    step.source,
                    step.letter,
                    step.target,
                    &step.weight + &change.into(),
                );
            }
            let other = builder.states(automaton.states()).build(&limits()).unwrap();
            if other.verify(&certificate, &limits()).unwrap().is_ok() {
                assert_ne!(
                    other.ruling(&limits()).unwrap().bounded,
                    Some(!bounded),
                    "{other:?}"
                );
            }
        }
    });
}

#[test]
fn the_command_writes_and_checks_certificates() {
    let shell = Shell::new();
    shell.write("a.daut", NESTED);
    shell.write("b.daut", NESTED.replace("<1>b", "b"));
    shell.write("c.daut", UNKNOWN);
    shell.expect(
        1,
        "subcount automaton bounded a.daut --certificate proof.json",
    );
    let report = shell.json(0, "subcount automaton verify proof.json a.daut");
    assert_eq!(
        (&report["valid"], &report["verdict"]),
        (&json!(true), &json!("unbounded"))
    );
    assert!(
        shell
            .expect(1, "subcount automaton verify proof.json b.daut")
            .contains("`family-costly`")
    );

    let before = shell.read("proof.json");
    shell.expect(
        3,
        "subcount automaton bounded c.daut --limit search=1e4 --certificate proof.json",
    );
    assert_eq!(shell.read("proof.json"), before);
    shell.refuses(
        "subcount automaton bounded a.daut --certificate a.daut",
        "is an input",
    );
    shell.refuses("subcount verify proof.json '[a]'", "automaton verify");
    shell.expect(1, "subcount check '[a]' --certificate other.json");
    shell.refuses(
        "subcount automaton verify other.json a.daut",
        "`subcount verify`",
    );
}

#[test]
fn the_command_proves_a_bound_by_the_stabilisation_monoid() {
    // An accepting run waits in state 0, and reads the last 13 letters along a path on which
    // step i costs 1 on the letter i mod 3. So the values are at most 13. The costs record so much
    // of the last letters that their table is exponential, while the monoid only sees whether a
    // cost is 0. The transition back to state 0 puts the whole path on a cycle.
    const LAST: usize = 13;
    let mut text = format!(
        "context = lal_char(abc), zmin\n$ 0\n0 0 [abc]\n0 1 <1>[abc]\n{LAST} 0 a\n{LAST} $\n"
    );
    for state in 1..LAST {
        for (index, letter) in "abc".chars().enumerate() {
            let cost = u8::from(index == state % 3);
            text += &format!("{state} {} <{cost}>{letter}\n", state + 1);
        }
    }
    let shell = Shell::new();
    shell.write("a.daut", &text);
    let report = shell.expect(
        0,
        "subcount automaton bounded a.daut --certificate proof.json",
    );
    assert!(report.contains("stabilisation monoid"), "{report}");
    let proof: serde_json::Value = serde_json::from_str(&shell.read("proof.json")).unwrap();
    assert_eq!(proof["proof"], "antichain");
    let report = shell.json(0, "subcount automaton verify proof.json a.daut");
    assert_eq!(
        (&report["valid"], &report["verdict"]),
        (&json!(true), &json!("bounded"))
    );

    // If waiting costs, the automaton is unbounded, and the same proof must fail.
    shell.write("b.daut", text.replace("0 0 [abc]", "0 0 <1>[abc]"));
    let report = shell.expect(1, "subcount automaton verify proof.json b.daut");
    assert!(report.contains("`antichain-letters`"), "{report}");
}

#[test]
fn a_saved_certificate_of_each_kind_still_holds() {
    let folder = project("fixtures/formats/automaton-certificates");
    let mut kinds = 0;
    for path in folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path
            .extension()
            .is_some_and(|extension| extension == "json")
        {
            let proof = Source::new("the proof", std::fs::read_to_string(&path).unwrap());
            let certificate = AutomatonCertificate::read(&proof, &limits()).unwrap();
            let automaton = read(&std::fs::read_to_string(path.with_extension("daut")).unwrap());
            assert_eq!(
                automaton.verify(&certificate, &limits()).unwrap(),
                Ok(()),
                "{path:?}"
            );
            kinds += 1;
        }
    }
    assert!(kinds >= 13);
}
