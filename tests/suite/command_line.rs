//! The command line's promises: JSON fields, exit codes, limits, and the safety of files.

use serde_json::{Value, json};

use crate::support::shell::Shell;

/// Whether `found` has every member of `expected`. A report may grow, but never lose or change one.
fn includes(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Object(_), Value::Object(members)) => members
            .iter()
            .all(|(key, value)| found.get(key).is_some_and(|own| includes(own, value))),
        (Value::Array(own), Value::Array(items)) => {
            own.len() == items.len() && own.iter().zip(items).all(|(own, item)| includes(own, item))
        }
        _ => found == expected,
    }
}

#[test]
fn each_report_has_its_fields_and_its_exit_code() {
    let shell = Shell::new();
    shell.write("family.txt", "[ab]\n[a]\n[ba]\n");
    shell.write("text.txt", "ab\r\nab\n");
    shell.write(
        "turn.daut",
        "context = lal_char(a), q\n$ 0\n0 0 <3/5>a\n0 1 <4/5>a\n1 0 <-4/5>a\n1 1 <3/5>a\n0 $\n",
    );
    shell.write("hard.daut", crate::oracle::UNKNOWN);
    let witness = json!({"prefix": "", "cycle": "abc", "suffix": "", "slope": "1"});
    let sigma = json!({"left": "b", "k": 1, "core": "b", "m": 1, "right": "b", "coefficient": "1"});
    for (command, code, expected) in [
        (
            "check '-[ba] + [ab]' --certificate c.json",
            0,
            json!({"verdict": "bounded", "alphabet": ["a", "b"], "inferred": true, "domain": "monoid"}),
        ),
        (
            "check '[ab] - [ba]' --alphabet abc --method naive",
            1,
            json!({"verdict": "unbounded", "method": "naive", "witness": witness}),
        ),
        (
            "check '[a]' --within 'a|aa'",
            0,
            json!({"domain": "language", "language": {"empty": false, "finite": true}}),
        ),
        (
            "verify c.json '[ab]' '[ba]'",
            0,
            json!({"valid": true, "verdict": "equivalent"}),
        ),
        ("verify c.json '[ab]'", 1, json!({"valid": false})),
        (
            "equiv '[ab]' '[ba]' --alphabet abc",
            1,
            json!({"verdict": "inequivalent", "witness": witness}),
        ),
        (
            "equiv 'phi[a]' 0 --group --cohomologous",
            0,
            json!({"verdict": "equivalent", "homomorphism": [["a", "1"]]}),
        ),
        (
            "eval '1/3[ba] + []' '' 'a^2' --text text.txt",
            0,
            json!({"values": ["1", "3", "16/3"]}),
        ),
        (
            "eval '[up down]' 'down up' --cyclic --alphabet up,down",
            0,
            json!({"values": ["1"]}),
        ),
        (
            "normalize '[ab]'",
            0,
            json!({"terms": [["b", "1"], ["bb", "-1"]]}),
        ),
        (
            "normalize '[bbb]' --basis shorthand --alphabet ab",
            0,
            json!({"terms": [], "sigma": [sigma]}),
        ),
        (
            "normalize '[ab]' --basis tree --length 2",
            0,
            json!({"terms": [["ba", "1"]]}),
        ),
        (
            "range '[a] - [ab]'",
            0,
            json!({"min": {"value": "0", "word": ""}, "max": null, "max_rate": {"value": "1", "cycle": "a"}}),
        ),
        (
            "basis --alphabet ab --length 2",
            0,
            json!({"dimension": 3, "words": ["aa", "ba", "bb"], "tree": ["ab"]}),
        ),
        (
            "span family.txt",
            0,
            json!({"rank": 2, "relations": [[[0, "-1"], [2, "1"]]]}),
        ),
        (
            "crosscheck '[a]'",
            0,
            json!({"agree": true, "verdict": "unbounded", "certificate": "valid"}),
        ),
        (
            "encode '[ab]' -o f.daut",
            0,
            json!({"path": "f.daut", "states": 3}),
        ),
        ("automaton eval f.daut abab", 0, json!({"values": ["2"]})),
        (
            "automaton info f.daut",
            0,
            json!({"states": 3, "transitions": 6, "deterministic": false, "ambiguity": "polynomial", "degree": 1}),
        ),
        (
            "automaton equiv f.daut turn.daut",
            1,
            json!({"verdict": "inequivalent", "word": ""}),
        ),
        (
            "automaton recover f.daut",
            0,
            json!({"terms": [["ab", "1"]]}),
        ),
        ("automaton recover turn.daut", 1, json!({"terms": null})),
        (
            "automaton bounded f.daut",
            1,
            json!({"verdict": "unbounded", "method": "checker", "witness": {"cycle": "ab"}}),
        ),
        (
            "automaton bounded hard.daut --limit search=1e5",
            3,
            json!({"verdict": "unknown", "method": "general"}),
        ),
        (
            "fuzz --cases 30",
            0,
            json!({"cases": 30, "unknown": 0, "failures": []}),
        ),
    ] {
        let found = shell.json(code, &format!("subcount {command}"));
        assert!(includes(&found, &expected), "{command}: {found}");
    }
    let batch = shell.expect(
        1,
        "printf '[a]\\n\\n[ab]-[ba]\\n' | subcount check --batch - --json",
    );
    let verdicts = batch
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap()["verdict"].clone());
    assert!(verdicts.eq(["unbounded", "bounded"]));
}

#[test]
fn bad_usage_and_limits_are_refused_with_their_cause() {
    let shell = Shell::new();
    shell.write("empty.txt", "");
    for (command, cause) in [
        ("check weights.tsv", "there is no file"),
        ("check empty.txt", "is empty"),
        ("check .", "cannot read"),
        ("check '[abc]' --alphabet ab", "not in the alphabet"),
        ("check '[a]' --group --method naive", "does not apply"),
        ("check '[a^40 b]' --method debruijn", "--limit states="),
        ("check '[a^9000 b a^9000]' --method naive", "--limit terms="),
        ("check '[a^9]' --limit letters=5", "--limit letters=50"),
        ("check '[a]' --within '(a'", "column 1"),
        ("verify empty.txt '[a]'", "not valid JSON"),
        ("encode '[a]' --as cra --to daut", "these pairs work"),
        (
            "generate --answer unbounded --within 'a|b'",
            "finitely many",
        ),
    ] {
        shell.refuses(&format!("subcount {command}"), cause);
    }
}

#[test]
fn a_failed_run_leaves_the_old_output_whole() {
    let shell = Shell::new();
    shell.write("out.json", "[a]");
    shell.refuses("subcount check '[a' --certificate out.json", "expected");
    shell.refuses(
        "subcount encode '[aaa]' --limit states=1 -o out.json",
        "limit",
    );
    shell.refuses("subcount encode out.json -o out.json", "would be lost");
    shell.refuses("subcount encode '[a]' -o absent/out.json", "cannot write");
    // A cap on the size of files stands in for a full disk.
    shell.refuses(
        "trap '' XFSZ; ulimit -f 1; subcount encode '[a^900]' -o out.json",
        "cannot write",
    );
    shell.refuses(
        "mkdir out.json.syms; subcount encode '[a]' --to openfst -o out.json",
        "cannot write",
    );
    assert_eq!(
        (shell.read("out.json"), shell.expect(0, "ls -A")),
        ("[a]".into(), "out.json\nout.json.syms\n".into())
    );
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_pipe_gets_no_colour() {
    let done =
        Shell::new().run("subcount basis --alphabet ab --length 16 | head -n 1; subcount check 0");
    assert!(
        done.errors.is_empty()
            && done.output.starts_with("dimension 32769")
            && !done.output.contains('\x1b')
    );
}

#[test]
#[cfg(unix)]
fn a_batch_ends_when_its_reader_leaves() {
    let shell = Shell::new();
    // A batch that went on would fail at its last line. One that stops cannot say that all are bounded.
    for (line, code) in [("[ab] - [ba]\n", "3\n"), ("[a]\n", "1\n")] {
        shell.write("lines", line.repeat(100_000) + "[a");
        let done = shell.run("(subcount check --batch lines; echo $? > code) | head -n 1");
        assert!(
            done.output.starts_with("1: ") && done.errors.is_empty(),
            "{done:?}"
        );
        assert_eq!(shell.read("code"), code);
    }
}

#[test]
fn a_reader_that_stays_gets_every_line_and_a_file_gets_none_of_a_bad_batch() {
    let (shell, lines) = (Shell::new(), "[ab] - [ba]\n".repeat(20_000));
    shell.write("lines", &lines);
    let printed = shell.expect(0, "subcount check --batch lines");
    let numbers = printed
        .lines()
        .map(|line| line.split_once(": bounded").unwrap().0);
    assert!(numbers.eq((1..=20_000).map(|number| number.to_string())));
    shell.write("lines", lines + "[a");
    shell.refuses("subcount check --batch lines > out", "line 20001");
    assert_eq!(shell.read("out"), "");
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_an_error_and_no_abort() {
    Shell::new().refuses(
        "ulimit -d 200000; RAYON_NUM_THREADS=2 subcount check '[a^150000000]'",
        "out of memory",
    );
}

#[test]
fn crosscheck_runs_peeling_and_needs_two_answers() {
    let shell = Shell::new();
    let report = shell.json(0, "subcount crosscheck '[ab] - [ba]'");
    assert!(
        report["methods"][4]["name"] == "peeling" && report["methods"][4]["verdict"] == "bounded"
    );
    let alone = shell.json(
        3,
        "subcount crosscheck '[(ab)^20]' --forbid aa --limit states=100 --limit letters=200",
    );
    assert!(alone["agree"] == false && alone["answered"] == 1, "{alone}");
}
