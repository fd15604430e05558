//! `automaton determinize`, and word automata for Walnut.

use subcount::{Alphabet, AutomatonGenerator, Error, Limit, Semiring};

use crate::automata::{random_automaton, values};
use crate::support::shell::Shell;
use crate::support::{for_seeds, limits};

#[test]
fn the_result_has_one_run_and_the_same_values() {
    for_seeds(400, |seed| {
        let (alphabet, small): (Alphabet, _) =
            ("ab".parse().unwrap(), limits().with(Limit::Subsets, 2_000));
        let random = &mut seed.random();
        let semiring = *random.pick(Semiring::ALL);
        let automaton = if semiring.is_tropical() && random.one_in(2) {
            AutomatonGenerator::new(semiring)
                .bounded(random.below(1 << 30) as u64)
                .unwrap()
                .automaton()
                .clone()
        } else {
            random_automaton(random, semiring, &alphabet)
        };
        match automaton.determinized(&small) {
            Ok(found) => {
                assert!(found.is_deterministic() && found.semiring() == semiring);
                assert_eq!(values(&found, 6), values(&automaton, 6), "{automaton:?}");
            }
            // The weights over ℚ are integers, so a bounded automaton has finitely many values.
            Err(Error::Invalid { .. }) => assert_eq!(
                automaton.ruling(&limits()).unwrap().bounded,
                Some(false),
                "{automaton:?}"
            ),
            Err(error) => panic!("{error}: {automaton:?}"),
        }
    });
}

#[test]
fn a_refusal_gives_its_reason() {
    let shell = Shell::new();
    for (arguments, cause) in [
        ("'[ab]*a[ab]*'", "unbounded on words that repeat `a`"),
        ("'(<1/2>a)*a*'", "the powers of `a`"),
        (
            "'(<1>a + b)* + (a + <1>b)*' --semiring min-plus",
            "Mohri's construction did not end",
        ),
    ] {
        shell.refuses(&format!("subcount automaton build {arguments} | subcount automaton determinize - --limit subsets=500"), cause);
    }
}

#[test]
fn a_word_automaton_reads_back_and_keeps_its_number_system() {
    let shell = Shell::new();
    shell.write(
        "T.txt",
        "lsd_2\n0 0\n0 -> 0\n1 -> 1\n1 -3\n0 -> 1\n1 -> 2\n2 0\n0 -> 2\n1 -> 1\n",
    );
    let written = shell.run("subcount automaton determinize T.txt --to walnut");
    assert_eq!(
        written.output,
        "lsd_2\n\n0 0\n0 -> 0\n1 -> 1\n\n1 -3\n0 -> 1\n1 -> 0\n"
    );
    assert_eq!(written.errors, "");

    for (arguments, header, warning) in [
        ("'0*1[01]*'", "msd_2", "`msd_2` was assumed"),
        ("'1[012]*'", "lsd_3", "`lsd_3` was assumed"),
        ("'10 + <7>0'", "{0, 1}", ""),
        (
            "'(0 + 1)* + <1>(0 + 1)*' --semiring min-plus",
            "msd_2",
            "was assumed",
        ),
    ] {
        shell.expect(
            0,
            &format!("subcount automaton build {arguments} -o a.json"),
        );
        let done = shell.run("subcount automaton convert a.json --to walnut -o W.txt");
        assert!(done.code == 0 && done.errors.contains(warning), "{done:?}");
        assert_eq!(shell.read("W.txt").lines().next(), Some(header));
        shell.expect(0, "subcount automaton equiv a.json W.txt");
    }
    assert!(
        shell
            .run("subcount automaton build '<2>10' --semiring min-plus --to walnut")
            .errors
            .contains("without a run got 0")
    );
    for (expression, cause) in [
        ("ab", "`a` is none"),
        ("<1/2>0 + <1/3>1", "by 6"),
        ("<3000000000>0", "32 bits"),
        ("0*0*", "infinitely many"),
    ] {
        shell.refuses(
            &format!("subcount automaton build '{expression}' --to walnut"),
            cause,
        );
    }
    // A text file is not taken for Walnut's unless that is asked for.
    shell.expect(0, "subcount automaton convert T.txt -o copy.txt");
    assert!(shell.read("copy.txt").starts_with('{'));
}
