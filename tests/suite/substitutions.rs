//! Functions after a substitution, and counts without overlaps, against brute force.

use subcount::{
    Automaton, CountingFunction, Domain, Encoding, Error, Letter, Limit, Number, Problem, Question,
    RulingOutcome, Word,
};

use crate::operations::value;
use crate::support::free_group::{cyclically_reduced, elements, group, inverse, reduced};
use crate::support::shell::Shell;
use crate::support::{
    Random, Small, for_seeds, function, limits, random_function, random_number, random_word,
    reference,
};

fn substituted(
    domain: &Domain,
    f: &CountingFunction,
    images: &[(Letter, Word)],
) -> subcount::Result<CountingFunction> {
    Ok(Question::new(Problem::new(domain, [f.clone()]))
        .substitute(images)?
        .terms)
}

#[test]
fn a_function_after_a_morphism_agrees_on_cyclic_words() {
    for_seeds(200, |seed| {
        let random = &mut seed.random();
        let small = Small::monoid(random);
        let (f, alphabet) = (small.function(random), small.domain.alphabet());
        let images: Vec<(Letter, Word)> = alphabet
            .letters()
            .map(|letter| (letter, random_word(random, alphabet, 4)))
            .filter(|(_, image)| !image.is_empty())
            .collect();
        let image_of = |letter: &Letter| {
            let given = images.iter().find(|(own, _)| own == letter);
            given.map_or(vec![*letter], |(_, image)| image.clone())
        };
        let g = substituted(&small.domain, &f, &images).unwrap();
        for _ in 0..20 {
            let word = random_word(random, alphabet, 8);
            let image: Word = word.iter().flat_map(image_of).collect();
            assert_eq!(
                reference::cyclic_value(&g, &word),
                reference::cyclic_value(&f, &image),
                "{f:?} {images:?}"
            );
        }
    });
}

/// The images of the generators, after some random moves.
fn random_automorphism(random: &mut Random, rank: usize, moves: usize) -> Vec<Word> {
    let mut images: Vec<Word> = (0..rank as u32)
        .map(|index| vec![Letter::new(2 * index)])
        .collect();
    for _ in 0..moves {
        let (i, j) = (random.below(rank), random.below(rank));
        images.swap(i, j);
        images[i] = inverse(&images[i]);
        if i != j {
            let factor = if random.one_in(2) {
                images[j].clone()
            } else {
                inverse(&images[j])
            };
            let power = factor.repeat(if random.one_in(5) { 3 } else { 1 });
            images[i] = reduced(&[&images[i][..], &power].concat());
        }
    }
    images
}

fn as_rules(images: &[Word]) -> Vec<(Letter, Word)> {
    (0..)
        .step_by(2)
        .map(Letter::new)
        .zip(images.iter().cloned())
        .collect()
}

#[test]
fn a_function_after_an_automorphism_agrees_on_cyclic_words() {
    for_seeds(300, |seed| {
        let random = &mut seed.random();
        let generators = *random.pick(&["a", "ab", "ab", "abc"]);
        let domain = group(generators);
        let images = random_automorphism(random, generators.len(), 5);
        let terms: Vec<_> = (0..3)
            .map(|_| {
                (
                    random_word(random, domain.alphabet(), 4),
                    random_number(random),
                )
            })
            .collect();
        let f = CountingFunction::new(domain.alphabet(), terms).unwrap();
        let g = substituted(&domain, &f, &as_rules(&images)).unwrap();
        let image_of = |letter: &Letter| match (&images[letter.index() / 2], letter.index() % 2) {
            (image, 0) => image.clone(),
            (image, _) => inverse(image),
        };
        for _ in 0..30 {
            let word = cyclically_reduced(&random_word(random, domain.alphabet(), 10));
            let image = cyclically_reduced(&Vec::from_iter(word.iter().flat_map(image_of)));
            assert_eq!(
                reference::cyclic_value(&g, &word),
                reference::cyclic_value(&f, &image),
                "{f:?} {images:?}"
            );
        }
    });
}

#[test]
fn each_short_word_after_a_power_of_a_twist_agrees_on_cyclic_words() {
    let domain = group("ab");
    let word = |text: &str| domain.alphabet().word(text).unwrap();
    let letter_a = word("a")[0];
    let mut cycles = Vec::new();
    for (first, second) in ["aa", "aA", "AA"].map(|pair| pair.split_at(1)) {
        let powers = ["B^7", "B^3", "B", "", "b", "b^2", "b^4", "b^6"];
        for (inner, outer) in powers
            .iter()
            .flat_map(|x| powers.iter().map(move |y| (x, y)))
        {
            cycles.push(cyclically_reduced(&word(&format!(
                "{first} {inner} {second} {outer}"
            ))));
        }
    }
    for image in ["ab^2", "aB^4", "b^3a"].map(word) {
        let image_of = |letter: &Letter| match letter.index() {
            0 => image.clone(),
            1 => inverse(&image),
            _ => vec![*letter],
        };
        for counted in elements(&domain, 3) {
            let f = CountingFunction::new(domain.alphabet(), [(counted, Number::ONE)]).unwrap();
            let g = substituted(&domain, &f, &[(letter_a, image.clone())]).unwrap();
            for cycle in &cycles {
                let moved = cyclically_reduced(&Vec::from_iter(cycle.iter().flat_map(image_of)));
                assert_eq!(
                    reference::cyclic_value(&g, cycle),
                    reference::cyclic_value(&f, &moved),
                    "{f:?} {image:?}"
                );
            }
        }
    }
}

#[test]
fn each_automorphism_is_recognised_and_no_other_map() {
    for_seeds(500, |seed| {
        let random = &mut seed.random();
        let (domain, moves) = (group("abcd"), random.between(1, 18));
        let zero = function(domain.alphabet(), "0");
        let mut images = random_automorphism(random, 4, moves);
        assert!(
            substituted(&domain, &zero, &as_rules(&images)).is_ok(),
            "{images:?}"
        );
        // u ↦ u², u ↦ uvuV and u ↦ v have the determinants 2, 2 and 0, and u ↦ uvuVU has 1.
        let [u, v] = [images[0].clone(), images[1].clone()];
        let [big_u, big_v] = [inverse(&u), inverse(&v)];
        let spoiled = [
            vec![&u, &u],
            vec![&u, &v, &u, &big_v],
            vec![&v],
            vec![&u, &v, &u, &big_v, &big_u],
        ];
        images[0] = random
            .pick(&spoiled)
            .iter()
            .flat_map(|part| part.iter().copied())
            .collect();
        let said = substituted(&domain, &zero, &as_rules(&images))
            .unwrap_err()
            .to_string();
        assert!(said.contains("no automorphism"), "{images:?}: {said}");
    });
}

#[test]
fn an_automorphism_that_no_single_move_shortens_is_recognised() {
    let domain = group("abc");
    let images = ["ab", "Cb", "CAb"].map(|text| domain.alphabet().word(text).unwrap());
    let zero = function(domain.alphabet(), "0");
    assert!(substituted(&domain, &zero, &as_rules(&images)).is_ok());
}

#[test]
fn a_blow_up_meets_a_limit() {
    let monoid = Domain::monoid(&"ab".parse().unwrap());
    let collapse = [(Letter::new(1), vec![Letter::new(0)])];
    let refused = substituted(&monoid, &function(monoid.alphabet(), "[a^200]"), &collapse);
    assert!(matches!(
        refused,
        Err(Error::Limit {
            limit: Limit::Terms,
            ..
        })
    ));
    // The covers of a^200 lead nowhere here, so they must not be tried.
    let none = substituted(
        &monoid,
        &function(monoid.alphabet(), "[a^200 b]"),
        &collapse,
    )
    .unwrap();
    assert_eq!(none.terms().count(), 0);
    Shell::new().refuses(
        "subcount substitute 'phi[ab]' 'a=a b^1000' --group --limit letters=100000",
        "letters=100000",
    );
}

#[test]
fn the_command_reads_rules_as_people_write_them_and_its_text_reads_back() {
    let shell = Shell::new();
    let wanted = shell.expect(0, "subcount substitute 'phi[ab]' a=ab b=a --group");
    for rules in [
        "'a -> ab, b -> a'",
        "'b↦a; a↦a*b'",
        "A=BA b=a",
        "'a=ab[a,a], b=abB' A=BA",
    ] {
        assert_eq!(
            shell.expect(0, &format!("subcount substitute 'phi[ab]' {rules} --group")),
            wanted
        );
    }
    let there_and_back =
        "subcount substitute 'phi[ab]' a=ab b=a --group | subcount substitute - a=b b=Ba";
    shell.expect(0, &format!("{there_and_back} | subcount equiv - 'phi[ab]'"));
    for (arguments, cause) in [
        ("'[ab]' a=", "erases `a`"),
        ("'[ab]' a=b a=ab", "two different images"),
        ("'[ab]' ab=a", "one letter"),
        ("'[ab]' ab", "as in a=ab"),
        ("'[ab]' 'a=ab b=a'", "put a comma"),
        ("'[ab]' a=c --alphabet ab", "not in the alphabet"),
        ("'phi[ab]' a=bB --group", "to the identity"),
        ("'phi[ab]' a=b --group", "no automorphism"),
    ] {
        shell.refuses(&format!("subcount substitute {arguments}"), cause);
    }
    shell.refuses(
        "subcount convert '[ab]' --forbid aa | subcount substitute - a=b",
        "free monoid or a free group",
    );
}

/// The most copies of `word` in `text` that do not overlap, by trying each place.
fn most_copies(word: &[Letter], text: &[Letter]) -> usize {
    if word.is_empty() {
        return text.len() + 1;
    }
    let places = (0..text.len()).filter(|&start| text[start..].starts_with(word));
    places
        .map(|start| 1 + most_copies(word, &text[start + word.len()..]))
        .max()
        .unwrap_or(0)
}

#[test]
fn counts_without_overlaps_have_their_values_and_both_encodings_get_one_certified_verdict() {
    for_seeds(80, |seed| {
        let random = &mut seed.random();
        let alphabet = random.pick(&["a", "ab", "ab", "abc"]).parse().unwrap();
        let f = random_function(random, &alphabet, 3);
        let mut verdicts = Vec::new();
        for &encoding in Encoding::ALL {
            let automaton = Automaton::encode_disjoint(&f, encoding, &limits()).unwrap();
            for _ in 0..20 {
                let text = random_word(random, &alphabet, 10);
                let counts = f.terms().map(|(word, coefficient)| {
                    coefficient * Number::from(most_copies(&word, &text))
                });
                assert_eq!(
                    value(&automaton, &text),
                    Some(counts.fold(Number::ZERO, |sum, term| sum + term)),
                    "{f:?}"
                );
            }
            let ruling = automaton.ruling(&limits()).unwrap();
            automaton
                .certify(&ruling, &limits())
                .unwrap_or_else(|error| panic!("{f:?}: {error}"));
            verdicts.push(*ruling.outcome() == RulingOutcome::Bounded);
        }
        assert!(
            verdicts.iter().all(|&verdict| verdict == verdicts[0]),
            "{f:?}"
        );
    });
}

#[test]
fn calegaris_function_is_refused_as_a_count_and_made_by_the_flag() {
    let shell = Shell::new();
    shell.refuses("subcount check 'h_{aba}' --group", "encode --disjoint");
    let script = "subcount encode 'phi[aba]' --group --disjoint | subcount automaton eval - ababa abababa ABABABA";
    assert_eq!(
        shell.json(0, script)["values"],
        serde_json::json!(["1", "2", "-2"])
    );
    shell.expect(
        0,
        "subcount encode '[a] - 2[aa]' --disjoint | subcount automaton bounded -",
    );
    shell.refuses("subcount encode 'starts[a]' --disjoint", "with overlaps");
}
