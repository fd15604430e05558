//! Other tools' text files, case by case from `fixtures/exchange`.

use serde_json::Value;
use subcount::{Automaton, Encoding, Format, Letter, Number, Semiring, Source};

use crate::support::shell::Shell;
use crate::support::{fixture, limits, project, text};

/// A case has the `values` of its file, with a `note` or without any, or else an `error`.
fn check(case: &Value) {
    let shell = Shell::new();
    shell.write("file", text(case, "text"));
    if let Some(symbols) = case["symbols"].as_str() {
        shell.write("file.syms", symbols);
    }
    let flags = case["flags"].as_str().unwrap_or_default();
    let info = shell.run(&format!("subcount automaton info file --json {flags}"));
    let context = format!("{}: {}", case["what"], info.errors);
    if let Some(cause) = case["error"].as_str() {
        assert!(info.code == 2 && info.errors.contains(cause), "{context}");
        if let Some(line) = case["line"].as_u64() {
            assert!(info.errors.contains(&format!("line {line},")), "{context}");
        }
        return;
    }
    assert_eq!(info.code, 0, "{context}");
    let report: Value = serde_json::from_str(&info.output).unwrap();
    let notes = report["notes"].as_array().unwrap();
    match case["note"].as_str() {
        Some(part) => assert!(notes.len() == 1 && info.errors.contains(part), "{context}"),
        None => assert!(notes.is_empty(), "{context}"),
    }
    for member in ["alphabet", "states"] {
        assert!(
            case[member].is_null() || case[member] == report[member],
            "{context}{report}"
        );
    }
    for (word, value) in case["values"].as_object().unwrap() {
        let found = shell.json(
            0,
            &format!("subcount automaton eval file {flags} --json -- '{word}' #"),
        );
        assert_eq!(&found["values"][0], value, "{context} on {word}");
    }
}

#[test]
fn the_dialects_of_the_att_text() {
    fixture("exchange/att").iter().for_each(check);
}

#[test]
fn vcsn_and_dot() {
    fixture("exchange/vcsn").iter().for_each(check);
}

#[test]
fn awali_and_our_own_json() {
    fixture("exchange/json").iter().for_each(check);
}

#[test]
fn walnut() {
    fixture("exchange/walnut").iter().for_each(check);
}

#[test]
fn the_count_in_the_manual_is_what_it_says() {
    let count = Automaton::open(project("docs/examples/window.mpl"), &limits())
        .unwrap()
        .automaton;
    for n in 0..200_u32 {
        let ones: u32 = (n..n + 3).map(|i| i.count_ones() % 2).sum();
        let digits = count.alphabet().word(&format!("{n:b}")).unwrap();
        assert_eq!(
            count.value(&digits, &limits()).unwrap(),
            Some(i64::from(ones).into())
        );
    }
}

#[test]
fn the_flags_apply_to_a_domain_too() {
    let shell = Shell::new();
    shell.write("code.att", "0 1 x a\n1 0 x b\n0\n");
    shell.refuses("subcount check '[a] - [b]' --within code.att", "--project");
    shell.expect(
        0,
        "subcount check '[a] - [b]' --within code.att --project output",
    );
}

#[test]
fn a_projection_never_replaces_its_transducer() {
    let shell = Shell::new();
    shell.write("t.att", "0 1 x a\n1\n");
    shell.refuses(
        "subcount automaton convert t.att --project input -o t.att",
        "would be lost",
    );
}

#[test]
fn a_back_off_model_only_doubles() {
    const WORDS: usize = 1_000;
    let mut model = String::new();
    for word in 1..=WORDS {
        model += &format!("0 {word} w{word} w{word} 7\n{word} 0 <eps> <eps> 1.5\n{word}\n");
        model += &format!("{word} {0} w{0} w{0} 2\n", word % WORDS + 1);
    }
    let read = Automaton::read(&Source::new("the model", model), None, &limits());
    let automaton = read.unwrap().automaton;
    assert_eq!(automaton.transitions().len(), 4 * WORDS);
    let word = automaton.alphabet().word("w1 w2 w9").unwrap();
    assert_eq!(
        automaton.value(&word, &limits()).unwrap(),
        "35/2".parse().ok()
    );
}

fn encoded(function: &str, encoding: Encoding) -> Automaton {
    Automaton::encode(&function.parse().unwrap(), encoding, &limits()).unwrap()
}

fn one_loop(semiring: Semiring, weight: i64) -> Automaton {
    Automaton::builder(semiring, &"a".parse().unwrap())
        .initial_weight(0, Number::ONE)
        .transition(0, Letter::new(0), 0, weight.into())
        .final_weight(0, Number::ONE)
        .build(&limits())
        .unwrap()
}

#[test]
fn an_evaluation_that_could_overflow_gets_exact_weights_or_a_warning() {
    let ambiguous = |function| encoded(function, Encoding::Ambiguous);
    for (automaton, weights, awali_warns) in [
        (ambiguous("2[ab] - [ba]"), ", z", false),
        (one_loop(Semiring::SumProduct, -1), ", z", false),
        (ambiguous("5000[a]"), ", qmp", false),
        (ambiguous("1/2[a] + 1/3[b]"), ", qmp", false),
        (ambiguous("1000000000[a]"), ", qmp", true),
        (
            ambiguous("1/97[a] + 1/89[b] + 1/83[ab] + 1/79[ba] + 1/73[aa]"),
            ", qmp",
            true,
        ),
        (one_loop(Semiring::SumProduct, 2), ", qmp", true),
    ] {
        let daut = automaton.export(Format::Daut, &limits()).unwrap();
        assert!(
            daut.text.lines().next().unwrap().ends_with(weights),
            "{}",
            daut.text
        );
        assert!(daut.warnings.is_empty());
        let awali = automaton.export(Format::Awali, &limits()).unwrap();
        assert_eq!(!awali.warnings.is_empty(), awali_warns, "{}", daut.text);
    }
}

#[test]
fn each_format_of_vcsn_gives_the_same_warning() {
    for (automaton, warning) in [
        (
            encoded("1/2[a]", Encoding::Deterministic),
            Some("cannot hold 1/2"),
        ),
        (
            one_loop(Semiring::MinPlus, 1_000_000_000),
            Some("may overflow"),
        ),
        (one_loop(Semiring::MaxPlus, 1), Some("no max-plus")),
        (one_loop(Semiring::MinPlus, 1_000), None),
    ] {
        let warnings = |format| automaton.export(format, &limits()).unwrap().warnings;
        let in_daut = warnings(Format::Daut);
        assert_eq!(in_daut.len(), usize::from(warning.is_some()));
        assert!(warning.is_none_or(|part| in_daut[0].contains(part)));
        assert_eq!(warnings(Format::Dot), in_daut);
        assert_eq!(
            automaton
                .picture(&[Letter::new(0)], &limits())
                .unwrap()
                .warnings,
            in_daut
        );
    }
}

#[test]
fn exports_have_only_what_vcsn_reads() {
    let shell = Shell::new();
    shell.write(
        "odd.json",
        r##"{"alphabet": ["R&D", "#", "&amp;"], "terms": [["R&D #", "1"]]}"##,
    );
    let picture = shell.expect(0, "subcount encode odd.json --to dot");
    assert!(
        picture.contains("'R&D'") && !picture.contains("&amp;"),
        "{picture}"
    );
    assert!(
        !shell
            .expect(0, "subcount encode odd.json --to daut")
            .contains('#')
    );

    let letters: Vec<String> = (0..2_500).map(|number| format!("letter{number}")).collect();
    let wide = serde_json::json!({"alphabet": letters, "terms": [["letter0", "1"]]});
    shell.write("wide.json", wide.to_string());
    shell.expect(
        0,
        "subcount encode wide.json -o wide.gv; subcount encode wide.json -o wide.daut",
    );
    let picture = shell.read("wide.gv");
    assert!(!picture.contains("\" + \"") && !picture.contains("\\\n"));
    shell.expect(0, "subcount automaton equiv wide.gv wide.daut --strict");
    if shell.has("nop", "the comparison with Graphviz") {
        shell.expect(
            0,
            "nop wide.gv > again.gv && subcount automaton equiv again.gv wide.daut --strict",
        );
    }
}

#[test]
fn a_short_graph_cannot_ask_for_endless_arrows() {
    let nodes: String = (0..20_000).map(|node| format!("{node} ")).collect();
    let graph =
        format!("digraph {{ vcsn_context=\"lal, b\" {{{nodes}}} -> {{{nodes}}} [label=a] }}");
    let refused = Automaton::read(&Source::new("the graph", graph), None, &limits());
    assert!(matches!(refused, Err(subcount::Error::Limit { .. })));
}

#[test]
fn every_export_keeps_letters_that_act_on_text() {
    let letters = [
        "\u{202e}",
        "\u{2066}",
        "a\u{202a}",
        "\u{feff}",
        "\u{ad}",
        "\u{fffd}",
    ];
    let alphabet = subcount::Alphabet::new(letters).unwrap();
    let terms = alphabet
        .letters()
        .zip(1..)
        .map(|(letter, value)| ([letter], Number::from(value)));
    let function = subcount::CountingFunction::new(&alphabet, terms).unwrap();
    let automaton = Automaton::encode(&function, Encoding::Deterministic, &limits()).unwrap();
    for format in [Format::Json, Format::Dot, Format::Daut, Format::OpenFst] {
        let export = automaton.export(format, &limits()).unwrap();
        let symbols = export.symbols.map(|table| Source::new("the table", table));
        let source = Source::new("the export", export.text);
        let read = Automaton::read(&source, symbols.as_ref(), &limits())
            .unwrap()
            .automaton;
        assert_eq!(read.alphabet(), &alphabet, "{format}");
        assert!(
            read.difference(&automaton, &limits()).unwrap().is_none(),
            "{format}"
        );
    }
    let picture = Automaton::encode(&function, Encoding::CostRegister, &limits())
        .unwrap()
        .to_dot(&[]);
    assert!(
        picture.contains("<U+202E>") && picture.contains("<U+2066>"),
        "{picture}"
    );
}
