//! `generate` and `fuzz` with `--automata`.

use std::collections::BTreeSet;

use subcount::{
    Ambiguity, AmbiguityBound, Automaton, AutomatonGenerator, AutomatonQuestion, FailureKind,
    Fuzzer, Progress, Semiring, Target,
};

use crate::support::shell::Shell;
use crate::support::{fixture, limits, text};

fn first_failure(
    generator: &AutomatonGenerator,
    solver: fn(&Automaton) -> Option<bool>,
) -> Automaton {
    let fuzzer = Fuzzer::new(Target::automaton_closure(solver));
    let failure = fuzzer
        .run_automata(generator, &Progress::default())
        .unwrap()
        .failures
        .remove(0);
    assert_eq!(failure.kind, FailureKind::Wrong);
    failure.case.automaton().clone()
}

#[test]
fn a_solver_that_knows_only_single_loops_is_caught() {
    let generator = AutomatonGenerator::new(Semiring::MinPlus).with_states(7);
    let shrunk = first_failure(&generator, |automaton| {
        Some(automaton.ruling(&limits()).unwrap().pump.is_none())
    });
    assert!(
        shrunk.states() <= 4 && shrunk.transitions().len() <= 9,
        "{shrunk:?}"
    );
}

#[test]
fn a_solver_that_misses_hidden_potentials_is_caught() {
    let generator = AutomatonGenerator::new(Semiring::MinPlus).with_states(30);
    let shrunk = first_failure(&generator, |automaton| {
        automaton
            .transitions()
            .any(|step| step.weight.is_negative())
            .then_some(false)
    });
    assert_eq!(
        shrunk
            .transitions()
            .map(|step| step.weight.to_string())
            .collect::<Vec<_>>(),
        ["-1"]
    );
}

#[test]
fn a_rational_failure_shrinks_to_plain_weights() {
    let shrunk = first_failure(&AutomatonGenerator::new(Semiring::SumProduct), |_| {
        Some(true)
    });
    assert!(
        shrunk.states() <= 2 && shrunk.transitions().len() <= 3,
        "{shrunk:?}"
    );
}

#[test]
fn every_family_is_drawn_within_the_size_and_has_its_answer() {
    for semiring in [Semiring::MinPlus, Semiring::MaxPlus, Semiring::SumProduct] {
        let mut families = BTreeSet::new();
        for seed in 0..120 {
            let (states, letters) = (
                [1, 2, 4, 7][seed as usize % 4],
                ["a", "ab", "xyz"][seed as usize % 3],
            );
            let generator = AutomatonGenerator::new(semiring)
                .with_states(states)
                .with_alphabet(&letters.parse().unwrap());
            for (case, bounded) in [
                (generator.bounded(seed).unwrap(), true),
                (generator.unbounded(seed).unwrap(), false),
            ] {
                assert!(case.automaton().states() <= states && case.is_bounded() == bounded);
                assert_eq!(
                    case.automaton().ruling(&limits()).unwrap().bounded,
                    Some(bounded),
                    "{case:?}"
                );
                families.insert(case.family());
            }
        }
        assert_eq!(families.len(), 7, "{families:?}");
    }
}

#[test]
fn a_seed_gives_the_automaton_that_it_always_gave() {
    let shell = Shell::new();
    for case in [fixture("generated-automata"), fixture("generated-classes")].concat() {
        let command = format!("subcount generate {}", text(&case, "flags"));
        assert_eq!(shell.json(0, &command), case["automaton"]);
        assert_eq!(
            serde_json::from_str::<serde_json::Value>(&shell.expect(0, &command)).unwrap(),
            case["automaton"]
        );
    }
}

#[test]
fn a_failure_is_saved_with_its_proof_and_replays() {
    let shell = Shell::new();
    let report = shell.json(
        1,
        "subcount fuzz --automata min-plus --solver 'echo bounded' --out found",
    );
    let failure = &report["failures"][0];
    assert!(failure.get("function").is_none());
    assert_eq!(
        failure["automaton"]["transitions"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
    let saved = text(failure, "path");
    shell.expect(
        0,
        &format!(
            "subcount automaton verify {} {saved}",
            saved.replace("case.json", "certificate.json")
        ),
    );
    shell.expect(1, text(failure, "replay"));
    shell.expect(
        0,
        &format!("subcount fuzz --replay {saved} --solver 'echo unbounded'"),
    );
    shell.write(
        "false.json",
        shell
            .read(saved)
            .replace("\"expected\": \"unbounded\"", "\"expected\": \"bounded\""),
    );
    shell.refuses("subcount fuzz --replay false.json", "that is false");
}

#[test]
fn the_command_fuzzes_itself_solvers_and_reductions() {
    let shell = Shell::new();
    shell.write("solver", "subcount automaton bounded \"$1\" | head -1\n");
    for target in [
        "",
        "--reduction 'cat {}'",
        "--solver 'sh solver {}' --to daut",
    ] {
        let report = shell.json(
            0,
            &format!("subcount fuzz --automata min-plus --cases 30 {target}"),
        );
        assert_eq!(report["unknown"], 0);
    }
    shell.refuses(
        "subcount fuzz --automata sum-product --solver true --to openfst",
        "weights are min-plus",
    );
    shell.refuses(
        "subcount generate --answer bounded --automata min-plus --states 0",
        "at least one state",
    );
    shell.refuses(
        "subcount generate --answer bounded --automata min-plus --states 99999999999",
        "limit",
    );
    shell.refuses(
        "subcount generate --answer bounded --automata min-plus --group",
        "--group",
    );
}

#[test]
fn a_failing_automaton_is_listed_for_a_person() {
    let shown = Shell::new().expect(
        1,
        "subcount fuzz --automata min-plus --solver 'echo bounded'",
    );
    let listing = "\n  this min-plus automaton with 1 state is unbounded over {a, b}:\n    initial 0, \
                   weight 0\n    0 -> 0 on a, weight 1\n    final 0, weight 0\n";
    assert!(shown.contains(listing), "{shown}");
    let shown = Shell::new().expect(1, "subcount fuzz --automata sum-product --solver false");
    let listing = ":\n    no initial state\n    no transition\n    no final state\n";
    assert!(shown.contains(listing), "{shown}");
}

#[test]
fn a_failure_shrinks_within_the_copyless_automata() {
    let generator = AutomatonGenerator::copyless().with_states(12);
    // This solver sees only cycles that grow.
    let shrunk = first_failure(&generator, |automaton| {
        assert_eq!(automaton.is_copyless(), Some(true));
        assert!(
            automaton
                .transitions()
                .all(|step| !step.weight.is_negative())
        );
        Some(
            AutomatonQuestion::new(automaton)
                .growth()
                .unwrap()
                .growth
                .name()
                != "exponential",
        )
    });
    assert!(
        shrunk.states() <= 6 && shrunk.registers() <= Some(2),
        "{shrunk:?}"
    );
}

#[test]
fn no_case_and_no_shrunk_case_passes_the_ambiguity_that_is_asked_for() {
    fn says_bounded<const MAY_FORK: bool>(automaton: &Automaton) -> Option<bool> {
        match automaton.ambiguity(&limits()).unwrap() {
            Ambiguity::Exponential { .. } => panic!("it is exponentially ambiguous"),
            Ambiguity::Polynomial { .. } if !MAY_FORK => panic!("it is polynomially ambiguous"),
            Ambiguity::Unambiguous => None,
            _ => Some(true),
        }
    }
    let semirings = [Semiring::MinPlus, Semiring::MaxPlus, Semiring::SumProduct];
    for generator in semirings
        .map(AutomatonGenerator::new)
        .into_iter()
        .chain([AutomatonGenerator::copyless()])
    {
        for (most, solver) in [
            (
                AmbiguityBound::Finite,
                says_bounded::<false> as fn(&Automaton) -> Option<bool>,
            ),
            (AmbiguityBound::Polynomial, says_bounded::<true>),
        ] {
            let generator = generator.clone().with_ambiguity(most);
            first_failure(&generator, solver);
            for (states, seed) in [1, 2, 6, 40].into_iter().zip(0..) {
                let generator = generator.clone().with_states(states);
                for case in [
                    generator.bounded(seed).unwrap(),
                    generator.unbounded(seed).unwrap(),
                ] {
                    solver(case.automaton());
                    assert_eq!(
                        case.automaton().ruling(&limits()).unwrap().bounded,
                        Some(case.is_bounded())
                    );
                }
            }
        }
    }
}
