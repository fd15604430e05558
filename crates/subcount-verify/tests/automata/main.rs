//! Certificates of automata: an honest one of each kind, and for each rule a forgery that only it
//! rejects.

mod degrees;
#[path = "../kept/mod.rs"]
mod kept;
mod measures;
mod rational;
mod tropical;

use subcount_core::{Alphabet, BigInt, Error, Letter, Limit, Limits, Number, Source, json};
use subcount_verify::Rejection;
use subcount_verify::automaton::{AutomatonCertificate, Edge, Kind, Weighted, verify};

/// The rule that rejects it, or `VALID`; the automaton; the verdict; and the proof with its members.
type Case = (&'static str, &'static str, &'static str, &'static str);

const VALID: &str = "valid";

/// From `semiring | initial states | final states | transitions`, as in `min | 0 | 1:5 | 0a1:-2`. A
/// state has one digit, and its weight is 1 unless it is given.
fn automaton(text: &str) -> Weighted {
    let parts: Vec<&str> = text.split('|').map(str::trim).collect();
    let digit = |item: &str, at: usize| usize::from(item.as_bytes()[at] - b'0');
    let weight = |item: &str| {
        item.split_once(':')
            .map_or(Number::ONE, |(_, weight)| weight.parse().unwrap())
    };
    let [initial, finals] = [1, 2].map(|part| {
        Vec::from_iter(
            parts[part]
                .split_whitespace()
                .map(|item| (digit(item, 0), weight(item))),
        )
    });
    let edge = |item: &str| Edge {
        source: digit(item, 0),
        letter: Letter::new(u32::from(item.as_bytes()[1] - b'a')),
        target: digit(item, 2),
        weight: weight(item),
    };
    let edges: Vec<Edge> = parts[3].split_whitespace().map(edge).collect();
    let named = edges.iter().flat_map(|edge| [edge.source, edge.target]);
    let states = named
        .chain(initial.iter().chain(&finals).map(|entry| entry.0))
        .max()
        .unwrap()
        + 1;
    let kind = match parts[0] {
        "min" => Kind::MinPlus,
        "max" => Kind::MaxPlus,
        "sum" => Kind::SumProduct,
        _ => Kind::Boolean,
    };
    Weighted {
        kind,
        alphabet: "ab".parse().unwrap(),
        states,
        initial,
        finals,
        edges,
    }
}

fn file(automaton: &Weighted) -> String {
    let semiring = match automaton.kind {
        Kind::MinPlus => "min-plus",
        Kind::MaxPlus => "max-plus",
        Kind::SumProduct => "sum-product",
        Kind::Boolean => "boolean",
    };
    let vector = |weights: &[(usize, Number)]| {
        let pair = |(state, weight): &(usize, Number)| format!("[{state}, \"{weight}\"]");
        json::list(weights.iter().map(pair))
    };
    let transition = |edge: &Edge| {
        let letter = automaton.alphabet.name(edge.letter);
        let (source, target, weight) = (edge.source, edge.target, &edge.weight);
        format!("[{source}, \"{letter}\", {target}, \"{weight}\"]")
    };
    json::object([
        ("format", json::quote("subcount-automaton")),
        ("version", "1".to_owned()),
        ("semiring", json::quote(semiring)),
        ("alphabet", json::alphabet(&automaton.alphabet)),
        ("states", automaton.states.to_string()),
        ("initial", vector(&automaton.initial)),
        ("final", vector(&automaton.finals)),
        (
            "transitions",
            json::list(automaton.edges.iter().map(transition)),
        ),
    ])
}

/// Strings are in single quotes, `<x,u,y>` is a witness, and `ONE_STATE` is the ellipsoid of one state.
fn expanded(members: &str) -> String {
    let mut members = members.replace(
        "ONE_STATE",
        "'reductions': [], 'proof': 'ellipsoid', 'ellipsoid': [[1]]",
    );
    while let Some((start, end)) = members.find('<').zip(members.find('>')) {
        let words: Vec<&str> = members[start + 1..end].split(',').collect();
        let witness = format!(
            "'witness': {{'prefix': '{}', 'cycle': '{}', 'suffix': '{}'}}",
            words[0], words[1], words[2]
        );
        members.replace_range(start..=end, &witness);
    }
    members.replace('\'', "\"")
}

fn read(verdict: &str, proof: &str) -> Result<AutomatonCertificate, Error> {
    let text = format!(
        "{{'format': 'subcount-automaton-certificate', 'version': 1, 'alphabet': ['a', 'b'], \
         'verdict': '{verdict}', 'proof': {proof}}}"
    );
    AutomatonCertificate::read(
        &Source::new("the proof", expanded(&text)),
        &Limits::default(),
    )
}

fn cases() -> impl Iterator<Item = &'static Case> {
    const OTHERS: &[Case] = &[
        (VALID, "boolean | 0 | 0 | 0a0", "bounded", "'boolean'"),
        ("semiring", "min | 0 | 0 | 0a0:1", "bounded", "'boolean'"),
        (
            "semiring",
            "sum | 0 | 0 | 0a0:-1",
            "unbounded",
            "'negative-cycle', <,a,>, 'run': [0, 0]",
        ),
        (
            "semiring",
            "min | 0 | 0 | 0a0:1",
            "bounded",
            "'ellipsoid', 'reductions': [], 'ellipsoid': [[1]]",
        ),
    ];
    OTHERS
        .iter()
        .chain(tropical::CASES)
        .chain(rational::CASES)
        .chain(degrees::CASES)
}

#[test]
fn each_certificate_meets_the_rule_that_it_should() {
    let limits = Limits::default().with(Limit::Steps, 100_000_000);
    let mut wrong = Vec::new();
    for &(expected, text, verdict, proof) in cases() {
        let certificate = read(verdict, proof).unwrap_or_else(|error| panic!("{proof}: {error}"));
        let again =
            AutomatonCertificate::read(&Source::new("the copy", certificate.to_json()), &limits)
                .unwrap();
        assert_eq!(format!("{again:?}"), format!("{certificate:?}"));
        let found = match verify(&certificate, automaton(text), &limits).unwrap() {
            Ok(()) => VALID,
            Err(Rejection::AutomatonRule { rule, .. }) => rule,
            Err(Rejection::WrongSum { .. }) => "sum",
            Err(other) => panic!("{proof}: {other}"),
        };
        kept::keep(&certificate.to_json(), &file(&automaton(text)), expected);
        if found != expected {
            wrong.push(format!("{found}, not {expected}: {text}; {proof}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_rank_is_exact_when_the_weights_are_multiples_of_likely_moduli() {
    let outcome = |text: &str, recurrence: &str| {
        let proof = format!("'growth', 'reductions': [], <,a,>, 'recurrence': {recurrence}");
        let certificate = read("unbounded", &proof).unwrap();
        match verify(&certificate, automaton(text), &Limits::default()).unwrap() {
            Ok(()) => VALID,
            Err(Rejection::AutomatonRule { rule, .. }) => rule,
            Err(other) => panic!("{other}"),
        }
    };
    for bits in [31, 32, 61, 62, 63, 64] {
        let weight: BigInt = (1..=100).map(|less| (1_u128 << bits) - less).product();
        for initial in [format!("0:{weight} 1"), format!("0:1/{weight} 1")] {
            let distinct = format!("sum | {initial} | 0 1 | 0a0:2 1a1:3");
            assert_eq!(outcome(&distinct, "[6, -5, 1]"), VALID);
            let equal = format!("sum | {initial} | 0 1 | 0a0:2 1a1:2");
            assert_eq!(outcome(&equal, "[-2, 1]"), VALID);
            assert_eq!(outcome(&equal, "[6, -5, 1]"), "recurrence-least");
        }
        // The two roots are congruent modulo each factor of the weight.
        let root = &weight + 2;
        let congruent = format!("sum | 0 1 | 0 1 | 0a0:2 1a1:{root}");
        let recurrence = format!("[{}, -{}, 1]", &root * 2, &root + 2);
        assert_eq!(outcome(&congruent, &recurrence), VALID);
    }
}

#[test]
fn each_rule_has_a_forgery() {
    let mut folders = vec![std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/automaton")];
    let mut rules = 0;
    while let Some(folder) = folders.pop() {
        for path in folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if path.is_dir() {
                folders.push(path);
                continue;
            }
            let source = std::fs::read_to_string(path)
                .unwrap()
                .replace("broken(", "rule!(");
            for rest in source.split("rule!(").skip(1) {
                if let Some(rest) = rest.trim_start().strip_prefix('"') {
                    let name = rest.split('"').next().unwrap();
                    let mut forged = cases()
                        .map(|case| case.0)
                        .chain(measures::CASES.iter().map(|case| case.0));
                    assert!(forged.any(|rule| rule == name), "{name} has no forgery");
                    rules += 1;
                }
            }
        }
    }
    assert!(rules > 40);
}

#[test]
fn letters_are_matched_by_their_names() {
    let certificate = read("unbounded", "'negative-cycle', <,a,>, 'run': [0, 0]").unwrap();
    let over = |letters: &str, text: &str| {
        let alphabet: Alphabet = letters.parse().unwrap();
        verify(
            &certificate,
            Weighted {
                alphabet,
                ..automaton(text)
            },
            &Limits::default(),
        )
        .unwrap()
    };
    assert_eq!(over("ba", "min | 0 | 0 | 0a0:0 0b0:-1"), Ok(()));
    assert!(over("ba", "min | 0 | 0 | 0a0:-1 0b0:0").is_err());
    assert!(matches!(
        over("ac", "min | 0 | 0 | 0a0:-1"),
        Err(Rejection::OtherAlphabet { .. })
    ));
}

#[test]
fn a_malformed_certificate_is_refused_with_its_cause() {
    let deep = format!(
        "'family', 'levels': [0], 'potential': [0], 'family': {}{}",
        "[".repeat(66),
        "]".repeat(66)
    );
    for (verdict, proof, cause) in [
        ("unbounded", "'boolean'", "one of the verdict \"bounded\""),
        ("bounded", "'magic'", "no such proof"),
        ("bounded", "'all-free'", "no \"levels\""),
        (
            "bounded",
            "'ellipsoid', 'ellipsoid': [], 'reductions': [{'step': 'guess'}]",
            "a step is",
        ),
        (
            "bounded",
            "'polytope', 'reductions': [], 'vertices': [[[[0, 1], [0, 2]], []]]",
            "begin alike",
        ),
        ("unbounded", "'negative-cycle', <,c,>, 'run': []", "`c`"),
        ("unbounded", &deep, "at most 64 nested loops"),
        (
            "bounded",
            "'all-free', 'levels': [18446744073709551616], 'potential': [0]",
            "below 2^64",
        ),
        (
            "bounded",
            "'costs', 'levels': [0], 'potential': [0], 'entries': [[null, [[0, 18446744073709551616]], []]]",
            "below 2^64",
        ),
        (
            "unbounded",
            "'negative-cycle', <,a,>, 'run': [0, 18446744073709551616]",
            "below 2^64",
        ),
    ] {
        let error = read(verdict, proof).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_honest_certificate_past_a_limit_is_not_called_invalid() {
    let mut stopped = 0;
    for &(_, text, verdict, proof) in cases().filter(|case| case.0 == VALID) {
        for limit in [Limit::Steps, Limit::Storage, Limit::Transitions] {
            match verify(
                &read(verdict, proof).unwrap(),
                automaton(text),
                &Limits::default().with(limit, 1),
            ) {
                Err(Error::Limit { .. }) => stopped += 1,
                found => assert_eq!(found.unwrap(), Ok(())),
            }
        }
    }
    assert!(stopped > 40, "{stopped}");
}
