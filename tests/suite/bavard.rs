//! Lower bounds on stable commutator length.

use serde_json::{Value, json};
use subcount::{Number, Word};

use crate::support::free_group::{group, inverse, question, random_quasimorphism};
use crate::support::shell::Shell;
use crate::support::{fixture, for_seeds, random_word, text};

fn number(report: &Value, key: &str) -> Number {
    text(report, key).parse().unwrap()
}

#[test]
fn published_values_are_reproduced() {
    let shell = Shell::new();
    for case in fixture("commutator-lengths") {
        let chain = text(&case, "chain");
        let longest = if chain.contains('c') { 3 } else { 4 };
        let mut shorter = Number::ZERO;
        for length in 1..=longest {
            let report = shell.json(0, &format!("subcount bavard {chain} --length {length}"));
            let bound = number(&report, "lower_bound");
            assert!(
                shorter <= bound && bound <= number(&case, "scl"),
                "{report}"
            );
            assert_eq!(report["optimal"], true, "{case}");
            if let Some(best) = case["best"].get(length.to_string()) {
                assert_eq!(report["lower_bound"], *best, "{case}");
            }
            shorter = bound;
        }
        assert!(shorter >= "1/2".parse().unwrap(), "{case}");
    }
}

#[test]
fn no_function_passes_the_best_bound() {
    for_seeds(60, |seed| {
        let random = &mut seed.random();
        let (generators, length) = *random.pick(&[("a", 3), ("ab", 2), ("ab", 3), ("abc", 2)]);
        let group = group(generators);
        let mut chain: Vec<Word> = Vec::new();
        for _ in 0..random.between(1, 3) {
            chain.push(random_word(random, group.alphabet(), 12));
        }
        let mut balance = inverse(&chain.concat());
        random.shuffle(&mut balance);
        chain.push(balance);

        let f = random_quasimorphism(random, &group, length);
        let best = question(&group, &f, &chain).best_bavard(length).unwrap();
        assert_eq!(best.optimal, Some(true), "{chain:?}");
        let found = best.terms.unwrap();
        assert!(found.longest_word() <= length);
        let bound_of = |f| question(&group, &f, &chain).bavard().unwrap().lower_bound;
        assert_eq!(bound_of(found.clone()), best.lower_bound);
        let nearby = found.scaled(&50.into()).plus(&f).unwrap();
        assert!(bound_of(nearby) <= best.lower_bound && bound_of(f) <= best.lower_bound);
    });
}

#[test]
fn the_best_function_can_be_pasted_back() {
    let shell = Shell::new();
    let search = "subcount bavard abAABB ab --length 4";
    shell.expect(0, &format!("{search} | grep 'f = ' > f.txt"));
    shell.expect(0, &format!("{search} --json > f.json"));
    for function in ["f.txt", "f.json", "\"$(cat f.txt)\""] {
        let report = shell.json(
            0,
            &format!("subcount bavard abAABB ab --function {function}"),
        );
        assert_eq!(report["lower_bound"], "2/3");
    }
}

#[test]
fn a_chain_may_be_typed_as_in_papers() {
    let shell = Shell::new();
    for (chain, bound) in [
        ("abAB", "1/4"),
        ("baBA", "1/4"),
        ("'[a,b]'", "1/4"),
        ("'a*b*a^-1*b^-1'", "1/4"),
        ("'ab\\bar{a}\\bar{b}'", "1/4"),
        ("'b [a,b]^3 B'", "3/4"),
        ("ab + A + B", "1/4"),
        ("'ab+A + B'", "1/4"),
        ("abAB baBA", "0"),
        ("aA", "0"),
    ] {
        let report = shell.json(0, &format!("subcount bavard {chain} --function 'phi[ab]'"));
        assert_eq!(report["lower_bound"], bound, "{chain}");
    }
    for chain in [
        "'a^+2'",
        "+",
        "'0.5(ab - 1'",
        "abAB 2",
        "abAB -",
        "--stritc abAB",
        "aba-1b-1",
        "'1e-3 abAB'",
        "'2(ab - a - b)'",
    ] {
        let done = shell.run(&format!("subcount bavard {chain} --length 2"));
        assert_eq!(done.code, 2, "{chain}: {}", done.output);
    }
}

#[test]
fn each_way_to_have_no_bound_is_told_apart() {
    let shell = Shell::new();
    for flag in ["--length 30", "--function 'phi[ab]'"] {
        let report = shell.json(0, &format!("subcount bavard aab {flag}"));
        assert_eq!(
            [&report["infinite"], &report["lower_bound"]],
            [&json!(true), &json!(null)]
        );
    }
    let report = shell.json(0, "subcount bavard abAB --function 'phi[a]'");
    assert_eq!(
        [&report["infinite"], &report["lower_bound"]],
        [&json!(false), &json!("0")]
    );
    let report = shell.json(1, "subcount bavard abAB --function '[ab]'");
    assert!(report["witness"].is_object() && report["lower_bound"].is_null());

    for length in ["7", "18446744073709551615"] {
        let command = format!("subcount bavard abAB --length {length}");
        shell.refuses(&command, "limit unknowns=1000");
    }
    shell.refuses("subcount bavard abAB", "--function");
    shell.refuses(
        "subcount bavard abAB --length 2 --function 0",
        "either --function or --length",
    );
}

#[test]
fn a_chain_has_coefficients_and_any_spelling_of_its_words() {
    let shell = Shell::new();
    shell.write("lines", "ab\nA\nB\n");
    for (chain, bound) in [
        ("2abAB", "1"),
        ("2 abAB", "1"),
        ("'a*b*a^-1\n *b^-1'", "1/2"),
        ("'(1/2)abAB'", "1/4"),
        ("'f1*f2*\n  f1^-1*f\\\n2^-1'", "1/2"),
        ("'-1/3*[a,b]'", "1/6"),
        ("'abAB - 1/2 abAB + 1'", "1/4"),
        ("'ab - a - b'", "1/2"),
        ("ab - a - b", "1/2"),
        ("-a-b+ab", "1/2"),
        ("\"$(cat lines)\"", "1/2"),
        ("'x0*x1*x0^-1*x1^-1'", "1/2"),
        ("'x0*x1-x0-x1' --alphabet x0,x1", "1/2"),
        ("'x0*x1 - x0 - x1' --tokens", "1/2"),
        ("'[x-a,x-b]' 'x-a X-a' --alphabet x-a,x-b", "1/2"),
        ("'100000000000000000000000abAB'", "50000000000000000000000"),
    ] {
        let line = format!("subcount bavard {chain} --length 2 --strict");
        let report = shell.json(0, &line);
        assert_eq!(report["lower_bound"], bound, "{chain}");
        assert_eq!(report["optimal"], true, "{chain}");
    }
    let given = shell.expect(0, "subcount bavard '3ab - 3a - 3b' --function 'phi[ab]'");
    assert!(given.contains("scl(3 ab - 3 a - 3 b) >= 3/4"), "{given}");
    let report = shell.json(0, "subcount bavard '2ab - a - b' --length 2");
    assert_eq!(report["infinite"], true);
}
