//! Flags whose effect no verdict shows.

use serde_json::json;

use crate::support::project;
use crate::support::shell::Shell;

#[test]
fn a_named_encoding_decides_the_letters() {
    let shell = Shell::new();
    shell.write("f.txt", b"[\xe0\xe1] - [\xe1\xe0]");
    assert_eq!(
        shell.json(0, "subcount check f.txt --encoding windows-1251")["alphabet"],
        json!(["а", "б"])
    );
    assert_eq!(
        shell.json(0, "subcount check f.txt")["alphabet"],
        json!(["à", "á"])
    );
    shell.refuses("subcount check f.txt --encoding utf-8", "not valid UTF-8");
}

#[test]
fn the_tree_in_a_file_decides_the_basis() {
    let shell = Shell::new();
    for (edge, words) in [("ab", ["aa", "ba", "bb"]), ("ba", ["aa", "ab", "bb"])] {
        shell.write("tree.txt", edge);
        let basis = shell.json(0, "subcount basis --alphabet ab --length 2 --tree tree.txt");
        assert!(
            basis["tree"] == json!([edge]) && basis["words"] == json!(words),
            "{basis}"
        );
    }
    let normal = shell.json(0, "subcount normalize '[ba]' --basis tree --tree tree.txt");
    assert_eq!(normal["terms"], json!([["ab", "1"]]));
    shell.write("tree.txt", "aa");
    shell.refuses(
        "subcount basis --alphabet ab --length 2 --tree tree.txt",
        "tree",
    );
}

#[test]
fn exactly_the_edges_of_accepting_runs_are_bold() {
    let shell = Shell::new();
    shell.write(
        "a.daut",
        "$ -> 0\n0 -> 1 a\n0 -> 2 a\n1 -> 3 b\n2 -> 3 a\n3 -> $\n",
    );
    let picture = shell.expect(
        0,
        "subcount automaton convert a.daut --to dot --highlight ab",
    );
    let bold = picture
        .split(';')
        .filter(|statement| statement.contains("penwidth"));
    let edges: Vec<&str> = bold
        .map(|statement| statement.split('[').next().unwrap().trim())
        .collect();
    assert_eq!(edges, ["0 -> 1", "1 -> 3"]);
}

#[test]
fn the_script_for_sage_has_the_values_and_keeps_letters_as_text() {
    let shell = Shell::new();
    if !shell.has("python3", "the script for Sage") {
        return;
    }
    let automaton = json!({
        "format": "subcount-automaton", "version": 1, "semiring": "sum-product", "alphabet": ["\"", "x'+y"],
        "states": 2, "initial": [[0, "1/2"]], "final": [[1, "3"]],
        "transitions": [[0, "\"", 1, "-2/3"], [1, "x'+y", 1, "5"]],
    });
    shell.write("a.json", automaton.to_string());
    shell.write(
        "words.json",
        json!([[], ["\""], ["\"", "x'+y"]]).to_string(),
    );
    shell.expect(0, "subcount automaton convert a.json -o a.py");
    let runner = project("tests/sage/without_sage.py");
    assert_eq!(
        shell.expect(
            0,
            &format!("python3 '{}' a.py words.json", runner.display())
        ),
        "0\n-1\n-5\n"
    );
}
