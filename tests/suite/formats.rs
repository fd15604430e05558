//! Saved files keep opening, and every format that is read gives back what was written.
//!
//! The files in `fixtures/formats` never change: a new version of a format adds files beside them.

use std::fs;
use std::path::PathBuf;

use subcount::{
    Alphabet, Automaton, AutomatonInput, Case, Encoding, Format, Input, Semiring, Source,
};

use crate::automata::{random_automaton, values};
use crate::support::shell::Shell;
use crate::support::{combined, for_seeds, function, limits, project};

fn saved(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(project("fixtures/formats").join(folder)).unwrap();
    let paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    paths
}

fn read(text: &str) -> subcount::Result<Automaton> {
    Ok(Automaton::read(
        &Source::decode("the file", text.into(), None)?,
        None,
        &limits(),
    )?
    .automaton)
}

#[test]
fn saved_functions_open() {
    let expected = function(
        &"abc".parse().unwrap(),
        "2[ab] - 1/4[ba] + 1/2[aab] - 1/2[]",
    );
    for path in saved("functions") {
        let f = Input::new()
            .read([Source::open(&path, None).unwrap()], [])
            .unwrap()
            .functions
            .remove(0);
        assert_eq!(
            (f.alphabet(), combined(&f)),
            (expected.alphabet(), combined(&expected)),
            "{path:?}"
        );
    }
}

#[test]
fn saved_certificates_verify() {
    for (name, question, verdict) in [
        ("v1-tests", "'[ab] - [ba]'", "bounded"),
        ("v1-witness", "'[ab] - [ba]' --alphabet abc", "unbounded"),
        ("v1-group", "'[a] - [aa] - [ab] - [aB]' --group", "bounded"),
        ("v1-potentials", "'[c]' --forbid ba,ca,bc,cc", "bounded"),
    ] {
        let shell = Shell::new();
        shell.write(
            "proof.json",
            fs::read(project(&format!(
                "fixtures/formats/certificates/{name}.json"
            )))
            .unwrap(),
        );
        assert_eq!(
            shell.json(0, &format!("subcount verify proof.json {question}"))["verdict"],
            verdict
        );
    }
}

#[test]
fn saved_automata_open() {
    let f = function(&"ab".parse().unwrap(), "2[ab] - [ba] + 3[]");
    let counting = Automaton::encode(&f, Encoding::Ambiguous, &limits()).unwrap();
    let without_aa = read("$ 0\n0 0 b\n0 1 a\n1 0 b\n0 $\n1 $").unwrap();
    for path in saved("automata")
        .into_iter()
        .filter(|path| path.extension().is_some_and(|end| end != "syms"))
    {
        let automaton = Automaton::open(&path, &limits()).unwrap().automaton;
        let expected = if automaton.semiring() == Semiring::Boolean {
            &without_aa
        } else {
            &counting
        };
        assert_eq!(values(&automaton, 5), values(expected, 5), "{path:?}");
    }
}

#[test]
fn saved_register_automata_open() {
    for path in saved("registers") {
        let automaton = Automaton::open(&path, &limits()).unwrap().automaton;
        let wanted = match automaton.semiring() {
            Semiring::MinPlus => ["0", "2", "0", "1"],
            Semiring::MaxPlus => ["-1/2", "3/2", "1/2", "3/2"],
            _ => ["3", "4", "4", "7/2"],
        };
        for (word, wanted) in ["", "aa", "ba", "aaba"].into_iter().zip(wanted) {
            let value = automaton.value(&automaton.alphabet().word(word).unwrap(), &limits());
            assert_eq!(
                value.unwrap(),
                Some(wanted.parse().unwrap()),
                "{path:?} {word}"
            );
        }
        assert_eq!(automaton.registers(), Some(2), "{path:?}");
    }
}

/// Each `NAME.json` is a function. The files beside it are what 1.0.0 encoded it as.
#[test]
fn saved_exports_with_awkward_letters_open() {
    let is_export = |path: &PathBuf| {
        path.extension()
            .is_some_and(|end| end != "json" && end != "syms")
    };
    for path in saved("awkward-letters").into_iter().filter(is_export) {
        let source = Source::open(path.with_extension("json"), None).unwrap();
        let f = Input::new().read([source], []).unwrap().functions.remove(0);
        let expected = Automaton::encode(&f, Encoding::Ambiguous, &limits()).unwrap();
        let automaton = Automaton::open(&path, &limits()).unwrap().automaton;
        assert_eq!(automaton.alphabet(), f.alphabet(), "{path:?}");
        assert_eq!(values(&automaton, 3), values(&expected, 3), "{path:?}");
    }
}

#[test]
fn saved_fuzz_cases_open_with_their_domain_and_answer() {
    for path in saved("fuzz-cases") {
        let file: serde_json::Value =
            serde_json::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
        let case = Case::open(&path, &limits()).unwrap();
        let opened: serde_json::Value = serde_json::from_str(&case.to_json()).unwrap();
        assert!(
            ["alphabet", "terms", "domain"]
                .iter()
                .all(|key| opened[key] == file[key]),
            "{path:?}"
        );
        assert_eq!(case.answer(), file["expected"]);
    }
}

#[test]
fn a_file_from_a_later_release_says_so() {
    let shell = Shell::new();
    for (path, command) in [
        ("certificates/v1-tests.json", "verify later.json 0"),
        ("automata/v1-sum-product.json", "automaton info later.json"),
        ("automata/v1-cra.json", "automaton info later.json"),
        ("fuzz-cases/v1-monoid.json", "fuzz --replay later.json"),
        ("fuzz-cases/v1-monoid.json", "check later.json"),
    ] {
        let text = fs::read_to_string(project("fixtures/formats").join(path)).unwrap();
        let later = if path.contains("cra") { 3 } else { 2 };
        shell.write(
            "later.json",
            text.replace("\"version\": 1", &format!("\"version\": {later}")),
        );
        shell.refuses(&format!("subcount {command}"), "upgrade subcount");
    }
}

#[test]
fn a_seed_generates_the_function_that_it_always_has() {
    for case in crate::support::fixture("generated") {
        let flags = crate::support::text(&case, "flags");
        assert_eq!(
            Shell::new().json(0, &format!("subcount generate {flags}")),
            case["function"],
            "{flags}"
        );
    }
}

#[test]
fn each_format_reads_back_what_it_wrote_also_from_windows() {
    const ALPHABETS: [&[&str]; 10] = [
        &["2", "1", "01"],
        &["#", ";", "+", "^"],
        &["eps", "@0@", "ε", "\\e"],
        &["@_IDENTITY_SYMBOL_@", "-1", "--", "⟨"],
        &["a", "b"],
        &["1", "0"],
        &["\"", "\\", ",", "<"],
        &["$", "'", "-", "&"],
        &["up", "é", "a\"//\\", "&amp;"],
        &["e", "\u{301}", "₁", "\u{200b}"],
    ];
    for_seeds(400, |seed| {
        let random = &mut seed.random();
        let alphabet = Alphabet::new(random.pick(&ALPHABETS).iter().copied()).unwrap();
        let semiring = *random.pick(Semiring::ALL);
        let automaton = random_automaton(random, semiring, &alphabet);
        if semiring == Semiring::MinPlus {
            let bytes = automaton
                .export(Format::Fst, &limits())
                .unwrap()
                .bytes()
                .to_vec();
            let import = AutomatonInput::new().decode("the file", bytes, None, None, &limits());
            let again = import.unwrap().automaton;
            assert_eq!(
                (again.alphabet(), values(&again, 3)),
                (&alphabet, values(&automaton, 3))
            );
        }
        for format in [
            Format::Json,
            Format::Dot,
            Format::Daut,
            Format::Awali,
            Format::OpenFst,
        ] {
            let long_names = alphabet.names().any(|name| name.len() > 1);
            if (format == Format::OpenFst && semiring != Semiring::MinPlus)
                || (format == Format::Awali && long_names)
            {
                continue;
            }
            let export = automaton.export(format, &limits()).unwrap();
            let windows = |text: &String| {
                let units = format!("\u{feff}{}", text.replace('\n', "\r\n"))
                    .encode_utf16()
                    .collect::<Vec<_>>();
                Source::decode(
                    "the file",
                    units.into_iter().flat_map(u16::to_le_bytes).collect(),
                    None,
                )
                .unwrap()
            };
            let import = Automaton::read(
                &windows(&export.text),
                export.symbols.as_ref().map(windows).as_ref(),
                &limits(),
            );
            let import = import.unwrap_or_else(|error| panic!("{error}\n{}", export.text));
            assert!(
                format == Format::Json || import.notes.is_empty(),
                "{:?}",
                import.notes
            );
            assert_eq!(
                (import.format, import.automaton.alphabet()),
                (format, &alphabet)
            );
            assert_eq!(
                values(&import.automaton, 3),
                values(&automaton, 3),
                "{}",
                export.text
            );
        }
    });
}

#[test]
fn a_line_that_cannot_be_read_is_named() {
    let huge = r#"{"format": "subcount-automaton", "version": 1, "semiring": "sum-product", "alphabet": ["a"],
        "states": 1000000000000, "initial": [], "final": [], "transitions": []}"#;
    for (text, cause) in [
        ("context = lal_char(ab), z\n0 -> 1 c", "not in the alphabet"),
        ("context = lal_char(ab), z\n0 -> 1 <1/2>a", "integers"),
        ("0 1 1 1 0\n1 2 1 2 0", "transducer"),
        ("0 1 1 1 0\n1 x", "not a number"),
        (
            "digraph { vcsn_context = \"lal_char(a), z\"\n0 -> }",
            "expected a name",
        ),
        (huge, "limit"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(
            message.contains(cause) && message.contains("line 2"),
            "{message}"
        );
    }
}

#[test]
fn a_weight_that_the_other_tool_would_spoil_is_warned_of_or_widened() {
    let export = |text: &str, encoding, format| {
        Automaton::encode(&text.parse().unwrap(), encoding, &limits())
            .unwrap()
            .export(format, &limits())
            .unwrap()
    };
    assert!(
        export(
            "1/4[a] + 16777216[b]",
            Encoding::Deterministic,
            Format::OpenFst
        )
        .warnings
        .is_empty()
    );
    assert!(
        export("1/3[a] + 1/2[b]", Encoding::Deterministic, Format::OpenFst).warnings[0]
            .contains("by 6")
    );
    assert!(
        export("16777217[a]", Encoding::Deterministic, Format::OpenFst).warnings[0]
            .contains("2^24")
    );
    assert!(
        export("2147483648[a]", Encoding::Ambiguous, Format::Awali).warnings[0].contains("32 bits")
    );
    assert!(
        export("2147483648[a]", Encoding::Ambiguous, Format::Daut)
            .text
            .contains("qmp")
    );
}
