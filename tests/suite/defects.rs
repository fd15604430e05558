//! Defects of quasimorphisms, and classes in bounded cohomology.

use std::collections::HashMap;

use serde_json::json;
use subcount::{Attained, CountingFunction, Domain, Error, Letter, Limit, Number, Word};

use crate::support::free_group::{
    cyclically_reduced, elements, function, group, inverse, question, random_quasimorphism, reduced,
};
use crate::support::shell::Shell;
use crate::support::{for_seeds, limits, random_number, random_word, reference};

fn value(f: &CountingFunction, word: &[Letter]) -> Number {
    reference::value(f, &reduced(word))
}

fn homogenised(f: &CountingFunction, word: &[Letter]) -> Number {
    reference::cyclic_value(f, &cyclically_reduced(word))
}

/// Both defects, once their pairs are seen to attain them.
fn defects(group: &Domain, f: &CountingFunction) -> (Option<Number>, Number) {
    let report = question(group, f, &[]).defect().unwrap();
    let checked = |attained: Attained, at: fn(&CountingFunction, &[Letter]) -> Number| {
        let (g, h) = (&attained.g[..], &attained.h[..]);
        assert!(group.contains(g) && group.contains(h), "{f:?}");
        let gap = at(f, &[g, h].concat()) - at(f, g) - at(f, h);
        assert_eq!(gap, attained.value, "{f:?}");
        gap
    };
    (
        report.defect.map(|attained| checked(attained, value)),
        checked(report.homogeneous_defect.unwrap(), homogenised),
    )
}

fn largest_gap(words: &[Word], at: impl Fn(&[Letter]) -> Number) -> Number {
    let values: Vec<Number> = words.iter().map(|word| at(word)).collect();
    let mut largest = Number::ZERO;
    for (g, at_g) in words.iter().zip(&values) {
        for (h, at_h) in words.iter().zip(&values) {
            largest = largest.max((at(&[&g[..], h].concat()) - at_g - at_h).abs());
        }
    }
    largest
}

#[test]
fn no_short_pair_passes_a_defect() {
    for_seeds(40, |seed| {
        let random = &mut seed.random();
        // Elements of twice a leg's length attain the defect. The last are too short to.
        let (generators, longest, reach) =
            *random.pick(&[("a", 5, 8), ("ab", 2, 3), ("abc", 2, 2), ("ab", 3, 3)]);
        let group = group(generators);
        let f = random_quasimorphism(random, &group, longest);
        let f = f.combined(&limits()).unwrap();
        let words = elements(&group, reach);
        let (defect, homogeneous) = defects(&group, &f);
        let (defect, found) = (defect.unwrap(), largest_gap(&words, |word| value(&f, word)));
        assert!(found <= defect, "{f:?}");
        assert!(found == defect || reach < 2 * (longest - 1), "{f:?}");
        assert!(largest_gap(&words, |word| homogenised(&f, word)) <= homogeneous);
        assert!(homogeneous <= &defect + &defect, "{f:?}");
    });
}

#[test]
fn the_trie_finds_what_all_tripods_do() {
    fn largest_tripod(f: &CountingFunction, legs: &[Word]) -> Number {
        let mut joins = HashMap::new();
        for (i, x) in legs.iter().enumerate() {
            for (j, y) in legs.iter().enumerate() {
                if x.is_empty() || x.first() != y.first() {
                    let across = value(f, &[inverse(x), y.clone()].concat());
                    joins.insert((i, j), across + value(f, x) - value(f, y));
                }
            }
        }
        let mut largest = Number::ZERO;
        for (&(x, y), first) in joins.iter().filter(|((x, y), _)| x <= y) {
            for z in y..legs.len() {
                if let (Some(second), Some(third)) = (joins.get(&(y, z)), joins.get(&(z, x))) {
                    largest = largest.max((first + second + third).abs());
                }
            }
        }
        largest
    }
    for_seeds(80, |seed| {
        let random = &mut seed.random();
        let (generators, longest) = *random.pick(&[("ab", 3), ("ab", 4), ("abc", 3), ("abcd", 2)]);
        let group = group(generators);
        let f = random_quasimorphism(random, &group, longest);
        let (defect, homogeneous) = defects(&group, &f);
        let mut legs = elements(&group, longest - 1);
        assert_eq!(defect, Some(largest_tripod(&f, &legs)), "{f:?}");
        legs.retain(|leg| leg.len() == longest - 1);
        let long = largest_tripod(&f, &legs);
        assert_eq!(homogeneous, &long + &long, "{f:?}");
    });
}

#[test]
fn only_the_class_decides_the_homogeneous_defect() {
    for_seeds(150, |seed| {
        let random = &mut seed.random();
        let generators = *random.pick(&["a", "ab", "ab", "abc"]);
        let group = group(generators);
        let alphabet = group.alphabet();
        let f = random_quasimorphism(random, &group, 6);
        let mut moved = f.plus(&random_quasimorphism(random, &group, 1)).unwrap();
        for _ in 0..random.between(1, 6) {
            let word = alphabet.spell(&reduced(&random_word(random, alphabet, 7)));
            let test = format!("{}[{word}]", random.pick(&["starts", "ends"]));
            let test = function(&group, &test).scaled(&random_number(random));
            moved = moved.plus(&test).unwrap();
        }
        assert_eq!(defects(&group, &moved).1, defects(&group, &f).1, "{f:?}");
    });
}

#[test]
fn defects_scale_past_machine_integers() {
    for_seeds(40, |seed| {
        let (random, group) = (&mut seed.random(), group("ab"));
        let f = random_quasimorphism(random, &group, 5);
        let factors = ["1e15", "1e16", "1e17", "-9e18", "1e40", "1e-30"];
        let factor: Number = random.pick(&factors).parse().unwrap();
        let (defect, homogeneous) = defects(&group, &f);
        let expected = (
            defect.map(|defect| defect * factor.abs()),
            homogeneous * factor.abs(),
        );
        assert_eq!(defects(&group, &f.scaled(&factor)), expected, "{f:?}");
    });
}

#[test]
fn what_is_no_quasimorphism_has_a_witness() {
    for_seeds(60, |seed| {
        let random = &mut seed.random();
        let generators = *random.pick(&["a", "ab", "abc"]);
        let group = group(generators);
        let stray = reduced(&random_word(random, group.alphabet(), 4));
        let stray = CountingFunction::new(group.alphabet(), [(stray, Number::ONE)]).unwrap();
        let f = random_quasimorphism(random, &group, 4)
            .plus(&stray)
            .unwrap();
        let report = question(&group, &f, &[]).defect().unwrap();
        assert!(report.defect.is_none() && report.homogeneous_defect.is_none());
        let witness = report.witness.unwrap();
        let both_ways = homogenised(&f, &witness.cycle) + homogenised(&f, &inverse(&witness.cycle));
        assert!(both_ways == witness.slope && !both_ways.is_zero(), "{f:?}");
    });
}

#[test]
fn antisymmetry_is_of_values_and_not_of_spelling() {
    let group = group("ab");
    for (expression, is_exact) in [
        ("phi[ab] + [] - [a] - [A] - [b] - [B]", false),
        ("phi[ab] + starts[b] - ends[B]", true),
        ("phi[ab] + starts[b]", false),
    ] {
        let (defect, homogeneous) = defects(&group, &function(&group, expression));
        assert_eq!((defect.is_some(), homogeneous), (is_exact, 2.into()));
    }
}

#[test]
fn long_words_and_high_ranks_are_searched_by_their_terms() {
    let wide = group("abcdefghijklmnopqrstuvwxyz");
    let f = function(&wide, "phi[a b^300 z] + phi[(qrs)^40]");
    assert!(defects(&wide, &f).1 >= 2.into());

    let few_steps = limits().with(Limit::Steps, 100_000);
    let refusal = question(&wide, &f, &[]).with_limits(&few_steps).defect();
    assert!(matches!(refusal, Err(Error::Limit { .. })), "{refusal:?}");
    Shell::new().refuses("subcount defect 'phi[a^1000000 b]'", "limit letters");
}

#[test]
fn the_command_says_which_defect_is_which() {
    let shell = Shell::new();
    let report = shell.json(0, "subcount defect 'phi[ab] + 5 starts[ab]' --group");
    assert_eq!(report["defect"], json!(null));
    assert_eq!(report["homogeneous_defect"]["value"], "2");

    let text = shell.expect(0, "subcount defect 'phi[aa]'");
    assert!(text.contains("defect of f itself: 1,") && text.contains("one generator"));
    let text = shell.expect(0, "subcount defect 'phi[aa]' --alphabet ab");
    assert!(text.contains("defect of its homogenisation: 2,"), "{text}");
    assert_eq!(shell.json(0, "subcount defect 0")["defect"]["value"], "0");
    assert_eq!(
        shell.json(1, "subcount defect '[a]'")["witness"]["slope"],
        "1"
    );

    let f: CountingFunction = "[ab]".parse().unwrap();
    let on_monoid = question(&Domain::monoid(f.alphabet()), &f, &[]).defect();
    assert!(on_monoid.unwrap_err().to_string().contains("free group"));
}

#[test]
fn a_span_in_cohomology_loses_the_homomorphisms() {
    let (shell, group) = (Shell::new(), group("ab"));
    let (words, mut lines) = (&elements(&group, 3)[1..], Vec::new());
    for word in words {
        lines.push(format!("phi[{}]", group.alphabet().spell(word)));
    }
    shell.write("f.txt", lines.join("\n"));
    let plain = shell.json(0, "subcount span f.txt --group");
    let classes = shell.json(0, "subcount span f.txt --group --cohomologous");
    assert_eq!(classes["rank"], plain["rank"].as_u64().unwrap() - 2);
    for relation in classes["relations"].as_array().unwrap() {
        let mut sum = function(&group, "0");
        for entry in relation.as_array().unwrap() {
            let word = &words[entry[0].as_u64().unwrap() as usize];
            let member = CountingFunction::brooks(&group, word).unwrap();
            let coefficient = entry[1].as_str().unwrap().parse().unwrap();
            sum = sum.plus(&member.scaled(&coefficient)).unwrap();
        }
        assert!(defects(&group, &sum).1.is_zero(), "{relation}");
    }
    shell.refuses("echo '[ab]' | subcount span - --cohomologous", "free group");
}

#[test]
fn a_group_has_a_default_basis() {
    let shell = Shell::new();
    let command = "subcount normalize 'phi[ab] + [a]' --group";
    let by_default = shell.json(0, command);
    assert_eq!(
        by_default,
        shell.json(0, &format!("{command} --basis tree"))
    );
    shell.expect(0, &format!("{command} --length 3 --json > f.json"));
    shell.expect(0, "subcount equiv f.json 'phi[ab] + [a]' --group");
    let read_back = shell.json(1, &format!("{command} | subcount check -"));
    assert_eq!(read_back["domain"], "group");
    shell.refuses(&format!("{command} --basis standard"), "--basis tree");
}
