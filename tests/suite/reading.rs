//! The readers of functions.

use subcount::{
    Alphabet, Automaton, CountingFunction, Error, Input, Letter, Number, Semiring, Source,
};

use crate::support::{
    Random, combined, fixture, for_seeds, function, limits, random_function, random_word, text,
};

fn read(bytes: impl Into<Vec<u8>>) -> subcount::Result<CountingFunction> {
    Ok(Input::new()
        .read([Source::decode("the file", bytes.into(), None)?], [])?
        .functions
        .remove(0))
}

#[test]
fn each_text_reads_as_its_function_or_fails_at_its_place() {
    for case in fixture("readings") {
        match read(text(&case, "text")) {
            Ok(f) => {
                assert_eq!(
                    *f.alphabet(),
                    text(&case, "alphabet").parse().unwrap(),
                    "{case}"
                );
                assert_eq!(
                    f.combined(&Default::default()).unwrap().to_string(),
                    case["function"],
                    "{case}"
                );
            }
            Err(error) => {
                let (Error::Syntax { place, .. }
                | Error::Limit {
                    place: Some(place), ..
                }) = &error
                else {
                    panic!("{case}: {error}")
                };
                assert!(
                    error.to_string().contains(text(&case, "error")),
                    "{case}: {error}"
                );
                assert!(
                    case["line"] == place.line() && case["column"] == place.column(),
                    "{case}: {error}"
                );
            }
        }
    }
}

#[test]
fn a_printed_function_reads_back() {
    const ALPHABETS: [&[&str]; 9] = [
        &["a", "b"],
        &["0", "1", "e"],
        &["up", "down", "u"],
        &["a_1", "a_12", "α"],
        &[
            "\"", "\\", "]", "[", "^", "_", "#", "(", "-", "ε", "{", "r", "2",
        ],
        &["x\"y", "a\\", "(", "^2", "]", "#"],
        &[
            "e", "\u{301}", "é", "₁", "²", "\u{200b}", "·", "\\", "]", "_",
        ],
        &["x", "\u{301}", "x\u{301}", "₁", "x_1"],
        &["क", "ि", "्"],
    ];
    for_seeds(600, |seed| {
        let random = &mut seed.random();
        let alphabet = Alphabet::new(random.pick(&ALPHABETS).iter().copied()).unwrap();
        let f = random_function(random, &alphabet, 4);
        assert!(
            function(&alphabet, &f.to_string()).terms().eq(f.terms()),
            "{f:?}"
        );
        let word = random_word(random, &alphabet, 9);
        assert_eq!(alphabet.word(&alphabet.spell(&word)).unwrap(), word);
    });
}

/// Asserts that a function and its domain have one letter between them, and that the domain has its
/// powers.
fn assert_one_letter(input: Input, letter: &str) {
    let problem = input
        .read([Source::new("the function", format!("[{letter}]"))], [])
        .unwrap();
    assert_eq!(problem.domain.alphabet().rank(), 1, "{letter}");
    assert!(problem.domain.contains(&[Letter::new(0); 3]), "{letter}");
}

#[test]
fn a_regular_expression_spells_a_letter_as_a_word_does() {
    let spellings: [&[&str]; 6] = [
        &["σ", "\\sigma"],
        &["a_12", "a_{12}", "a₁₂"],
        &["é", "e\u{301}"],
        &["x\u{301}"],
        &["a_i", "a_{i}"],
        &["0_1", "0₁"],
    ];
    for same in spellings {
        for (in_word, in_regex) in same
            .iter()
            .flat_map(|first| same.iter().map(move |second| (first, second)))
        {
            let input = Input::new().within_regex(&format!("{in_regex}*"));
            assert_one_letter(
                input.clone().with_alphabet(&in_word.parse().unwrap()),
                in_word,
            );
            assert_one_letter(input, in_word);
        }
    }
}

#[test]
fn notation_from_papers_is_not_taken_for_anchors_or_letters() {
    let read = |regex: &str| Input::new().within_regex(regex).read([], []);
    let powers = [
        "(a|b)^*", "a^+", "b(a^2)*", "a^{3}", "a^-1", "a²", "a^n|b*", "(ab)^k", "a^\\ast", "a^(2)",
        "a^ω",
    ];
    for regex in powers
        .into_iter()
        .chain(["(a|ε)b", "\\varepsilon|a", "a·b", "a ∪ b"])
    {
        assert!(
            read(regex)
                .unwrap_err()
                .to_string()
                .contains("powers are written a*"),
            "{regex}"
        );
    }
    assert!(
        read("$a*|b*$")
            .unwrap_err()
            .to_string()
            .contains("dollar signs")
    );
    for matches_nothing in ["a^", "(a^|b^)", "[a&&b]"] {
        assert!(
            read(matches_nothing).unwrap().domain.is_finite(),
            "{matches_nothing}"
        );
    }
    for regex in [
        "^0*$",
        "(?i)^0*",
        "^0*|^1*",
        "[^0]*1",
        "[α-ω]*",
        "(?P<my_name>a)*",
    ] {
        assert!(!read(regex).unwrap().domain.is_finite(), "{regex}");
    }
}

#[test]
fn a_function_takes_the_named_letters_of_its_domain() {
    for name in ["up", "10", "a₁", "e\u{301}", "a_1", "a"] {
        let mut builder = Automaton::builder(Semiring::Boolean, &Alphabet::new([name]).unwrap());
        builder
            .initial_weight(0, Number::ONE)
            .final_weight(0, Number::ONE);
        let automaton = builder
            .transition(0, Letter::new(0), 0, Number::ONE)
            .build(&limits())
            .unwrap();
        assert_one_letter(Input::new().within_automaton(&automaton), name);
    }
}

#[test]
fn the_tuned_table_reader_equals_the_plain_one_across_chunks() {
    const NUMBERS: [&str; 10] = [
        "1",
        "-27",
        "3/4",
        "-0.125",
        "9999999999999",
        "10000000000000",
        "1/1048576",
        "1e3",
        "+2",
        "0",
    ];
    let (random, alphabet): (_, Alphabet) = (&mut Random::new(1, 0), "019ACabxz".parse().unwrap());
    let row = |_| {
        let word = random_word(random, &alphabet, 140);
        (
            if word.is_empty() {
                "ε".to_owned()
            } else {
                alphabet.spell(&word)
            },
            *random.pick(&NUMBERS),
        )
    };
    let rows: Vec<(String, &str)> = (0..8_000).map(row).collect();
    let expression: String = rows
        .iter()
        .map(|(word, number)| format!(" + ({number})[{word}]"))
        .collect();
    let expected = combined(&function(&alphabet, &expression));
    for (separator, end) in [("\t", "\n"), (",", "\r\n"), (" ", "\r"), (";", "\n")] {
        let lines: Vec<String> = rows
            .iter()
            .map(|(word, number)| format!("{word}{separator}{number}"))
            .collect();
        let table = format!("word{separator}coefficient{end}{}", lines.join(end));
        assert!(table.len() > 2 << 18, "it should be more than two chunks");
        assert!(
            combined(&read(table.clone()).unwrap()) == expected,
            "{separator:?} {end:?}"
        );
        let message = read(format!("{table}{end}ab{separator}oops{end}ab{separator}1"))
            .unwrap_err()
            .to_string();
        assert!(message.contains("line 8002"), "{message}");
    }
}

#[test]
fn an_encoding_changes_nothing() {
    let table = "word,coefficient\néa,1\naé,-1/2\n";
    let expected = read(table).unwrap().to_string();
    for mark in ["", "\u{feff}"] {
        let units: Vec<u16> = format!("{mark}{table}").encode_utf16().collect();
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                read(
                    units
                        .iter()
                        .flat_map(|&unit| order(unit))
                        .collect::<Vec<u8>>()
                )
                .unwrap()
                .to_string(),
                expected
            );
        }
    }
    assert_eq!(
        read(table.chars().map(|c| c as u8).collect::<Vec<u8>>())
            .unwrap()
            .to_string(),
        expected
    );
    assert!(
        read(*b"\xef\xbb\xbfa\xff,1")
            .unwrap_err()
            .to_string()
            .contains("not valid UTF-8")
    );
}

#[test]
fn depth_is_refused_at_a_limit_and_never_overflows_the_stack() {
    let deep = 1_000_000;
    for text in [
        format!("{}[a]", "(".repeat(deep)),
        format!("[{}a]", "(".repeat(deep)),
    ] {
        assert!(matches!(read(text), Err(Error::Limit { .. })));
    }
    assert!(
        read(format!(
            "{{\"terms\": {}{}}}",
            "[".repeat(deep),
            "]".repeat(deep)
        ))
        .is_err()
    );
    assert_eq!(
        read(format!("{}[a]", "-".repeat(deep)))
            .unwrap()
            .to_string(),
        "[a]"
    );
}
