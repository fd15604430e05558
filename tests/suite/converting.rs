//! `convert` writes a function so that it reads back with its alphabet and its domain.

use std::fs;

use crate::support::project;
use crate::support::shell::Shell;

/// Each saved sample, with the question that it was written for.
const SAMPLES: [(&str, &str); 4] = [
    ("v1-monoid", "'2[ab] - [ba]/4 + starts[b]' --alphabet cab"),
    ("v1-group", "'phi[ab] + [a^-2]' --group"),
    ("v1-language", "'[a] - [b]' --within '(ab|ba)*'"),
    ("v1-names", "'[up down] - [down up] + []' --tokens"),
];

#[test]
fn the_saved_samples_mean_what_they_were_written_for() {
    let shell = Shell::new();
    for (name, question) in SAMPLES {
        let saved = project(&format!("fixtures/formats/converted/{name}.json"));
        let saved = fs::read_to_string(saved).unwrap();
        shell.write("f.json", &saved);
        for source in [question, "f.json"] {
            assert_eq!(
                shell.expect(0, &format!("subcount convert {source}")),
                saved
            );
        }
        shell.run(&format!(
            "subcount check {question} --certificate proof.json"
        ));
        shell.expect(0, "subcount verify proof.json f.json --strict");
    }
}

#[test]
fn equal_words_are_added_up() {
    let file = Shell::new().json(0, "subcount convert '[ba] + [a] + [ba] - [a] + [b]'");
    assert_eq!(file["terms"], serde_json::json!([["b", "1"], ["ba", "2"]]));
}

#[test]
fn a_file_gets_a_report_and_never_replaces_the_input() {
    let shell = Shell::new();
    shell.write("f.tsv", "ab\t1\nba\t-1\n");
    assert_eq!(
        shell.expect(0, "subcount convert f.tsv -o f.json"),
        "wrote f.json: 2 terms over {a, b} (the letters that appear)\n"
    );
    let report = shell.json(0, "subcount convert f.tsv -o f.json");
    assert_eq!(report["path"], "f.json");
    assert_eq!(
        shell.expect(0, "subcount convert f.tsv -o -"),
        shell.read("f.json")
    );
    shell.refuses("subcount convert f.tsv -o f.tsv", "input");
    shell.refuses("subcount convert '[ab' -o f.json", "expected `]`");
    assert!(shell.read("f.json").contains("\"ab\""));
}

#[test]
fn an_automaton_is_converted_to_json_unless_a_format_is_named_or_implied() {
    let shell = Shell::new();
    let json = shell.expect(0, "subcount encode '[ab]'");
    let daut = shell.expect(0, "subcount encode '[ab]' --to daut");
    shell.write("a", &daut);
    assert_eq!(shell.expect(0, "subcount automaton convert a"), json);
    for (name, expected) in [("b", &json), ("b.txt", &json), ("b.daut", &daut)] {
        shell.expect(0, &format!("subcount automaton convert a -o {name}"));
        assert_eq!(&shell.read(name), expected, "{name}");
    }
}
