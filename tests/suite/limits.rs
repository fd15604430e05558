//! A short input cannot get round the limits. Each command runs with too little memory to do so.

use serde_json::json;
use subcount::{Case, Error, Input, Limit, Source};

use crate::support::shell::Shell;
use crate::support::{limits, project};

/// A quarter of a gigabyte, and few threads, whose stacks count too.
const CAPPED: &str = "ulimit -d 250000; export RAYON_NUM_THREADS=2; subcount";

fn refuses(shell: &Shell, arguments: &str, limit: &str) {
    shell.refuses(
        &format!("{CAPPED} {arguments}"),
        &format!("would pass the limit {limit}="),
    );
}

fn many_letters(count: u32) -> Vec<String> {
    (0..count)
        .map(|index| char::from_u32(0x4e00 + index).unwrap().to_string())
        .collect()
}

#[test]
fn a_certificate_is_under_the_limits() {
    let (shell, letters) = (Shell::new(), many_letters(1_000));
    shell.write(
        "f.json",
        json!({"alphabet": letters, "terms": []}).to_string(),
    );
    let write = |name: &str, coefficient: &str, count: usize| {
        let tests = vec![json!([letters[0], coefficient]); count];
        let proof = json!({"format": "subcount-certificate", "version": 1, "alphabet": letters,
            "verdict": "bounded", "starts": tests, "ends": []});
        shell.write(name, proof.to_string());
    };
    write("many.json", "1", 10_000);
    refuses(&shell, "verify many.json f.json --limit terms=10", "terms");
    refuses(&shell, "verify many.json f.json", "terms");
    write("exponents.json", "1e99999", 5_000);
    refuses(
        &shell,
        "verify exponents.json f.json --limit letters=1e7",
        "letters",
    );
    write("long.json", "1e99999", 30);
    refuses(&shell, "verify long.json f.json", "storage");
}

#[test]
fn exponents_are_charged_in_every_format_of_automata() {
    let shell = Shell::new();
    let native = json!({"format": "subcount-automaton", "version": 1, "semiring": "sum-product", "alphabet": ["a"],
        "states": 1, "initial": [], "final": [], "transitions": vec![json!([0, "a", 0, "1e99999"]); 9_000]});
    let step = json!({"source": 0, "destination": 0, "label": "a", "weight": "1e99999"});
    let awali = json!({"kind": "Automaton", "data": {"states": [{"id": 0}], "transitions": vec![step; 9_000]},
        "context": {"labels": {"labelKind": "Letters", "alphabet": ["a"]}, "weights": {"semiring": "Q"}}});
    let daut = format!(
        "context = lal_char(a), q\n{}",
        "0 -> 0 <1e99999>a\n".repeat(9_000)
    );
    for text in [
        native.to_string(),
        awali.to_string(),
        daut,
        "0 0 1 1 1e99999\n".repeat(9_000),
    ] {
        shell.write("a.txt", text);
        refuses(
            &shell,
            "automaton info a.txt --limit letters=1e7",
            "letters",
        );
    }
}

#[test]
fn a_label_or_a_range_cannot_be_multiplied_for_free() {
    let shell = Shell::new();
    let graph = |body: String| {
        let label = "<oo>a,".repeat(8_000);
        shell.write(
            "a.gv",
            format!(r#"digraph {{ vcsn_context="lal_char(a), zmin" edge [label="{label}" + "a"] {body} }}"#),
        );
    };
    graph("{".repeat(50_000) + &"}".repeat(50_000));
    refuses(&shell, "automaton info a.gv", "nesting");
    graph("0->".repeat(30_000) + "0");
    refuses(&shell, "automaton info a.gv", "letters");
    graph("{".repeat(999) + "0 -> 1" + &"}".repeat(999));
    assert_eq!(
        shell.json(0, "subcount automaton info a.gv")["transitions"],
        1
    );

    shell.write(
        "a.daut",
        format!("context = lal_char{}, b\n$ -> 0", "(一-巿)".repeat(2_000)),
    );
    assert!(
        shell
            .expect(0, &format!("{CAPPED} automaton info a.daut"))
            .contains("(4096 letters)")
    );
}

#[test]
fn a_highlighted_word_is_under_the_limits() {
    let shell = Shell::new();
    refuses(
        &shell,
        "encode '[ab]' --to dot --highlight '(ab)^{100000000}' --limit letters=1000",
        "letters",
    );
    refuses(
        &shell,
        "encode '[ab]' --to dot --highlight '(ab)^{1000}' --limit transitions=1000",
        "transitions",
    );
}

#[test]
fn long_numbers_and_many_states_are_limited_together() {
    let shell = Shell::new();
    let (long, wide) = ("'1e99999[a] + [a^100000]'", many_letters(1_000).concat());
    for arguments in [
        format!("check {long} --method automaton"),
        format!("range {long}"),
        "eval '1e99999[] + [a] + [a^100000]' 'a^100000'".to_owned(),
        "normalize '1e99999[a^100 b a^100]'".to_owned(),
        format!("normalize '1e99999[一丁一]' --basis shorthand --alphabet {wide}"),
        "normalize '1e99999[a]' --basis tree --length 16 --alphabet ab".to_owned(),
        format!("equiv 0 '1e99999 (starts[] + ends[])' --alphabet {wide}"),
        format!("encode '1e99999[]' --alphabet {wide}"),
    ] {
        refuses(
            &shell,
            &format!("{arguments} --limit storage=3e7"),
            "storage",
        );
    }
}

#[test]
fn the_product_for_ambiguity_is_refused_before_it_is_built() {
    let shell = Shell::new();
    shell.write(
        "starts.daut",
        (0..5_000)
            .map(|state| format!("$ -> {state}\n{state} -> $\n"))
            .collect::<String>(),
    );
    refuses(&shell, "automaton info starts.daut", "states");
    shell.write(
        "fan.daut",
        "$ -> s\n".to_owned()
            + &(0..5_000)
                .map(|q| format!("s -> {q} a\n{q} -> s b\n"))
                .collect::<String>()
            + "s -> $",
    );
    refuses(
        &shell,
        "automaton info fan.daut --limit states=10000",
        "states",
    );
}

#[test]
fn the_lines_of_a_family_share_the_limits() {
    let shell = Shell::new();
    shell.write("tests.txt", "starts[a]\n".repeat(100));
    refuses(
        &shell,
        "span tests.txt --alphabet abcdefgh --limit terms=100",
        "terms",
    );
    shell.write(
        "words.txt",
        (20..40)
            .map(|run| format!("[a b^{{{run}}} a]\n"))
            .collect::<String>(),
    );
    refuses(
        &shell,
        "span words.txt --alphabet abcdefghijklmnop --limit letters=20000",
        "letters",
    );
}

#[test]
fn a_batch_holds_few_lines_at_a_time() {
    let (shell, text) = (Shell::new(), "[a^5000000]\n".repeat(80));
    shell.write("lines.txt", &text);
    let printed = shell.expect(1, &format!("{CAPPED} check --batch lines.txt"));
    assert!(printed.lines().count() == 80 && printed.contains("\n80: unbounded"));
    let all_at_once = Input::new().with_limits(&limits().with(Limit::Storage, 20_000_000));
    let refused = all_at_once.read_batch(&Source::new("the lines", text));
    assert!(matches!(
        refused,
        Err(Error::Limit {
            limit: Limit::Storage,
            ..
        })
    ));
}

#[test]
fn a_long_batch_keeps_its_order_and_each_lines_alphabet() {
    let shell = Shell::new();
    let lines = ["[ab] - [ba]\n", "[ab] - [ba] + 0[c]\n", "[ab] - [ba]\n"]
        .concat()
        .repeat(900);
    shell.write("lines.txt", &lines);
    for (flags, pattern) in [
        ("--forbid aaa", [true, false, true]),
        ("--alphabet abc", [false; 3]),
    ] {
        let printed = shell.expect(1, &format!("subcount check --batch lines.txt {flags}"));
        assert!(
            printed
                .lines()
                .map(|line| line.contains(": bounded"))
                .eq(pattern.repeat(900)),
            "{flags}"
        );
    }
    shell.write("lines.txt", lines + "[a");
    let done = shell.run("subcount check --batch lines.txt");
    assert!(
        done.code == 2 && done.output.is_empty() && done.errors.contains("line 2701"),
        "{done:?}"
    );
}

#[test]
fn a_saved_case_and_a_planted_cycle_are_under_the_limits() {
    let saved = project("fixtures/formats/fuzz-cases/v1-language.json");
    assert!(matches!(
        Case::open(saved, &limits().with(Limit::States, 1)),
        Err(Error::Limit { .. })
    ));
    let arguments = "generate --answer unbounded --within '(a{997})*' --length 500 --terms 1 --limit \
         letters=10000";
    refuses(&Shell::new(), arguments, "letters");
}

#[test]
fn an_explanation_does_not_raise_the_limits() {
    let explained = |flags: &str| {
        Shell::new()
            .expect(0, &format!("subcount check '[ab] - [ba]' {flags}"))
            .contains("<=")
    };
    assert!(explained("") && !explained("--limit states=2"));
}

#[test]
fn a_ceiling_is_said_aloud_and_never_advised_past() {
    let shell = Shell::new();
    let done = shell.run("subcount check '[a^70 b]' --method debruijn --limit states=1e12");
    assert!(
        done.errors.contains("no higher than 4294967294")
            && done.errors.contains("cannot be raised"),
        "{done:?}"
    );
    shell.refuses(
        "subcount check '[a^70 b]' --method debruijn --limit states=1e9",
        "--limit states=4294967294\n",
    );
    assert!(
        shell
            .run("subcount check 0 --limit states=4294967294 --limit steps=1e19")
            .errors
            .is_empty()
    );
}
