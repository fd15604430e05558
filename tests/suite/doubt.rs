//! Notes: where they go, and what `--strict` makes of them.

use serde_json::{Value, json};

use crate::support::shell::Shell;

/// The command succeeds with a note that has `phrase`, and fails on it under `--strict`.
fn is_noted(shell: &Shell, arguments: &str, phrase: &str) {
    let done = shell.run(&format!("subcount {arguments} --json"));
    assert!(done.code < 2, "{arguments}: {done:?}");
    let report: Value = serde_json::from_str(&done.output).unwrap();
    let notes = report["notes"].as_array().unwrap();
    let has_phrase = |note: &&Value| note.as_str().unwrap().contains(phrase);
    assert_eq!(
        notes.iter().filter(has_phrase).count(),
        1,
        "{arguments}: {done:?}"
    );
    assert!(done.errors.contains(phrase), "{arguments}: {done:?}");
    shell.refuses(
        &format!("subcount {arguments} --strict"),
        "--strict allows no note",
    );
}

#[test]
fn every_report_on_a_function_has_its_notes() {
    let shell = Shell::new();
    shell.write("f", "0.3333333333333333[ab]");
    shell.run("subcount check f --certificate proof");
    let commands = [
        "check f",
        "equiv f 0",
        "eval f ab",
        "range f",
        "normalize f",
        "span f",
        "crosscheck f",
        "verify proof f",
        "check --batch f",
        "encode f -o out.json",
    ];
    for arguments in commands {
        is_noted(&shell, arguments, "looks rounded");
    }
    assert_eq!(
        shell.json(1, "subcount check '[a]' --strict")["notes"],
        json!([])
    );
}

#[test]
fn a_guessed_code_page_is_noted_by_every_reader() {
    let shell = Shell::new();
    shell.write("a.daut", b"$ -> 0\n0 -> 0 \xe9\n0 -> $\n");
    shell.write("word", b"\xe9\xe9");
    shell.expect(1, "subcount check '[é]' --certificate proof");
    let latin: Vec<u8> = shell.read("proof").chars().map(|c| c as u8).collect();
    shell.write("proof", latin);
    let commands = [
        "automaton bounded a.daut",
        "automaton info a.daut",
        "automaton recover a.daut",
        "automaton eval a.daut é",
        "automaton equiv a.daut a.daut",
        "automaton convert a.daut -o out.json",
        "check '[é]' --within a.daut",
        "generate --answer bounded --within a.daut",
        "eval '[é]' --text word",
        "verify proof '[é]'",
    ];
    for arguments in commands {
        is_noted(&shell, arguments, "Windows-1252");
        let named = shell.run(&format!("subcount {arguments} --strict --encoding latin1"));
        assert!(named.code < 2, "{named:?}");
    }
}

#[test]
fn strict_fails_before_anything_is_written() {
    let shell = Shell::new();
    shell.write("out.json", "old");
    shell.expect(
        2,
        "subcount encode '0.3333333333333333[a]' -o out.json --strict",
    );
    assert_eq!(shell.read("out.json"), "old");
}

#[test]
fn a_line_of_a_batch_has_only_its_own_notes() {
    let shell = Shell::new();
    shell.write("lines", "[a]\n0.1234567890123456[a]\n[b]\n");
    let output = shell.expect(1, "subcount check --batch lines --alphabet ab --json");
    let noted: Vec<bool> = output
        .lines()
        .map(|line| line.contains("rounded"))
        .collect();
    assert_eq!(noted, [false, true, false]);
}

#[test]
fn span_answers_in_the_users_names() {
    let shell = Shell::new();
    shell.write("named", "f1 = [a]\nf2 = [ab]\nf3(w) = [ba]\n");
    assert!(
        shell
            .expect(0, "subcount span named")
            .ends_with(":\n  f3 - f2\n")
    );
    shell.write("mixed", "[ab]\nf0 = [ba]\n");
    assert!(
        shell
            .expect(0, "subcount span mixed")
            .ends_with("  f0 - #1\n")
    );
    assert_eq!(
        shell.json(0, "subcount span mixed")["names"],
        json!([null, "f0"])
    );
}

#[test]
fn generated_text_carries_its_domain() {
    let shell = Shell::new();
    for (flags, domain) in [("--group", "group"), ("--forbid aa", "language")] {
        for seed in 0..8 {
            let generate = format!("subcount generate --answer bounded --seed {seed} {flags}");
            let report = shell.json(0, &format!("{generate} | subcount check - --strict"));
            assert_eq!(report["domain"], domain);
        }
    }
}

#[test]
fn tokens_with_brackets_read_back_from_a_report() {
    let shell = Shell::new();
    shell.write("t.tsv", "[CLS] no\t3\nno a]b\t2\n<s> ]\t1\n");
    shell.expect(0, "subcount normalize t.tsv --tokens --strict > normal");
    shell.expect(
        0,
        "subcount equiv t.tsv normal --tokens --strict --certificate proof",
    );
    shell.expect(0, "subcount verify proof t.tsv normal --tokens");
    let report = shell.json(0, "subcount eval t.tsv '[CLS] no a]b' --tokens");
    assert_eq!(report["values"], json!(["5"]));
}

#[test]
fn every_command_on_a_function_takes_the_flags_for_tables() {
    let shell = Shell::new();
    shell.write("t", "0,1,2\n1,x,01\n-1,y,10\n");
    let commands = [
        "check t --certificate p",
        "equiv t 0",
        "verify p t",
        "eval t 01",
        "range t",
        "normalize t",
        "crosscheck t",
        "encode t",
    ];
    for arguments in commands {
        shell.expect(
            0,
            &format!("subcount {arguments} --columns 3,1 --header --strict"),
        );
    }
}

#[test]
fn fasta_gives_a_value_for_each_record() {
    let shell = Shell::new();
    shell.write(
        "g.fa",
        ">one first\r\nACA\r\nCGA\r\n\r\n>empty\r\n>two\r\nCAC",
    );
    let report = shell.json(0, "subcount eval '[AC]' --text g.fa --strict");
    assert_eq!(report["values"], json!(["2", "0", "1"]));
    assert_eq!(report["names"], json!(["one", "empty", "two"]));
    shell.write("masked.fa", ">one\nACacAC\n");
    is_noted(&shell, "eval '[AC]' --text masked.fa", "masked");
    shell.refuses("subcount check g.fa", "eval --text");
}

#[test]
fn no_text_is_written_under_the_name_of_a_picture() {
    let shell = Shell::new();
    for arguments in [
        "encode '[ab]'",
        "encode '[ab]' --to dot",
        "basis --alphabet ab --length 2 --to dot",
    ] {
        shell.refuses(&format!("subcount {arguments} -o f.svg"), "dot -Tsvg");
    }
    assert!(!shell.path("f.svg").exists());
}

#[test]
fn a_line_break_separates_the_words_of_a_list() {
    let shell = Shell::new();
    shell.write("words", "aa,\r\n\r\nbb\r\n");
    shell.expect(
        0,
        r#"subcount check '[a] - [b]' --forbid "$(cat words)" --strict"#,
    );
    shell.write("two", "ab\nba\n");
    is_noted(
        &shell,
        r#"check '[a]' --within "$(cat two)""#,
        "put | between",
    );
    is_noted(&shell, r#"eval '[bb]' "$(cat two)""#, "lines were joined");
    shell.write("union", "(ab |\n ba\n)*\n");
    shell.expect(
        0,
        r#"subcount check '[a] - [b]' --within "$(cat union)" --strict"#,
    );
}

#[test]
fn tokens_do_not_hide_a_wrong_separator() {
    let shell = Shell::new();
    for (flag, phrase) in [
        ("--within '(up,down)*'", "a union is written"),
        ("--within 'up->down|down->up'", "a union is written"),
        ("--forbid 'up up;down down'", "put commas"),
    ] {
        is_noted(
            &shell,
            &format!("check '[up] - [down]' --tokens {flag}"),
            phrase,
        );
    }
}

#[test]
fn a_substitution_is_no_language() {
    let shell = Shell::new();
    for flags in [
        "--within '0->01,1->10'",
        "--within '0 -> 01 1 -> 10' --alphabet 01",
        "--within '0↦01; 1↦10' --tokens",
    ] {
        shell.refuses(
            &format!("subcount check '[0] - [1]' {flags}"),
            "substitution",
        );
    }
    shell.expect(0, "subcount check '[→] - [←]' --within '←→←' --strict");
}

#[test]
fn words_that_are_no_numbers_are_noted_where_they_matter() {
    let shell = Shell::new();
    let word = "0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n";
    shell.write("own", format!("msd_fib\n{word}"));
    shell.write("complete", format!("msd_fib\n{word}1 -> 1\n"));
    shell.write("digits", format!("{{0,1}}\n{word}1 -> 1\n"));
    shell.write("other", "msd_fib\n0 0\n0 -> 0\n");
    shell.write("pell", "lsd_pell\n0 1\n* -> 0\n");
    shell.write("custom", "msd_own\n0 0\n");
    for arguments in [
        "automaton equiv own complete",
        "automaton equiv digits own",
        "automaton equiv custom digits",
        "automaton eval own 101 0110",
        "automaton eval pell 20",
        "automaton recover own",
        "automaton convert complete -o out.json",
        "automaton minimize complete -o out.json",
        "check '[11]' --within complete",
        "check '[2]' --within pell",
    ] {
        is_noted(&shell, arguments, "for no number");
    }
    for (code, arguments) in [
        (1, "automaton equiv own other"),
        (0, "automaton equiv digits complete"),
        (0, "automaton eval complete 101"),
        (0, "automaton eval pell 02"),
        (0, "automaton bounded complete"),
        (0, "check '[11]' --within own"),
        (1, "check '[11]' --within digits"),
    ] {
        shell.expect(code, &format!("subcount {arguments} --strict"));
    }
}

#[test]
fn each_report_cautions_that_a_further_letter_may_change_it() {
    let shell = Shell::new();
    shell.write("f", "[ab] - [ba]\n");
    for arguments in ["check", "range", "span", "crosscheck", "check --batch"] {
        let cautions = |flags| {
            let text = shell.expect(0, &format!("subcount {arguments} f {flags}"));
            text.contains("further letter")
        };
        assert!(cautions("") && !cautions("--alphabet ab"), "{arguments}");
    }
}

#[test]
fn a_saved_domain_is_read_by_its_content() {
    let shell = Shell::new();
    let file = |key: &str, description: &str| {
        let domain =
            format!(r#"{{{description}"next": [{{"a": 1}}, {{"b": 0}}], "accepting": [0]}}"#);
        format!(r#"{{"alphabet": ["a", "b"], "{key}": {domain}, "terms": [["a", 1], ["b", -1]]}}"#)
    };
    shell.write("escaped", file(r"dom\u0061in", ""));
    shell.write("described", file("domain", r#""description": "(ab)*", "#));
    shell.expect(0, "subcount check escaped --strict");
    shell.expect(0, "subcount equiv escaped described --strict");
}
