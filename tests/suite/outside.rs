//! The fuzzer's handling of outside programs.

use serde_json::{Value, json};
use subcount::{Fuzzer, Progress, Target};

use crate::support::shell::Shell;
use crate::support::text;

fn fuzz(shell: &Shell, script: &str, flags: &str, code: i32) -> Value {
    shell.write("tool.sh", script);
    shell.json(code, &format!("subcount fuzz {flags}"))
}

const SOLVER: &str = "--solver 'sh tool.sh {}'";

#[test]
fn a_sound_solver_passes_in_each_format_whatever_its_exit_code() {
    for format in ["json", "dot", "daut", "awali", "openfst"] {
        let script = "echo thinking; subcount automaton bounded \"$1\" | head -n 1; exit 9";
        let report = fuzz(
            &Shell::new(),
            script,
            &format!("{SOLVER} --to {format} --cases 16"),
            0,
        );
        assert!(
            report["cases"] == 16 && report["unknown"] == 0,
            "{format}: {report}"
        );
    }
}

#[test]
fn a_crash_and_a_wrong_answer_differ_and_unknown_is_no_failure() {
    let shell = Shell::new();
    for (script, kind) in [
        ("echo bounded", "wrong"),
        ("kill -9 $$", "crash"),
        ("echo bounded; echo oops", "crash"),
    ] {
        assert_eq!(fuzz(&shell, script, SOLVER, 1)["failures"][0]["kind"], kind);
    }
    assert_eq!(
        fuzz(&shell, "echo unknown", &format!("{SOLVER} --cases 9"), 3)["unknown"],
        9
    );
    shell.refuses("subcount fuzz --solver './absent {}'", "cannot start");
}

#[test]
fn a_failure_is_saved_whole_and_replays_by_the_printed_command() {
    let shell = Shell::new();
    let failure = &fuzz(
        &shell,
        "echo note >&2; echo unbounded",
        &format!("{SOLVER} --out 'my failures'"),
        1,
    )["failures"][0];
    let folder = text(failure, "path").trim_end_matches("case.json");
    assert_eq!(
        [
            shell.read(&format!("{folder}stdout.txt")),
            shell.read(&format!("{folder}stderr.txt"))
        ],
        ["unbounded\n", "note\n"]
    );
    shell.expect(
        0,
        &format!(
            "cd '{folder}' && subcount verify certificate.json case.json && subcount \
             automaton info input.json"
        ),
    );
    shell.expect(1, text(failure, "replay"));
    shell.write("tool.sh", "echo bounded");
    shell.expect(0, text(failure, "replay"));
}

#[test]
fn a_reduction_is_judged_by_its_automaton() {
    let (shell, flags) = (Shell::new(), "--reduction 'sh tool.sh {}' --cases 20");
    fuzz(&shell, "subcount encode \"$1\" --to daut", flags, 0);
    for (script, kind) in [("subcount encode 0", "wrong"), ("echo nonsense", "crash")] {
        assert_eq!(fuzz(&shell, script, flags, 1)["failures"][0]["kind"], kind);
    }
}

#[test]
fn no_shell_runs_the_command() {
    let shell = Shell::new();
    shell.expect(
        3,
        "subcount fuzz --cases 2 --solver 'echo unknown ; touch made $(touch made) > made'",
    );
    assert!(!shell.path("made").exists());
}

#[test]
fn a_time_out_ends_the_children_and_caps_the_output() {
    let shell = Shell::new();
    let script = "sleep 600 & echo $! >> children; yes";
    let failure = &fuzz(
        &shell,
        script,
        &format!("{SOLVER} --timeout 0.5 --cases 1 --alphabet a"),
        1,
    )["failures"][0];
    assert_eq!(failure["kind"], "timeout");
    assert!(
        shell
            .read(&text(failure, "path").replace("case.json", "stdout.txt"))
            .len()
            <= 1 << 20
    );
    for child in shell.read("children").lines() {
        // A child that has ended may linger as a zombie, whose state is Z.
        let state = std::fs::read_to_string(format!("/proc/{child}/stat")).unwrap_or_default();
        assert!(state.is_empty() || state.contains(") Z"), "{state}");
    }
}

#[test]
fn an_interrupt_keeps_what_was_found() {
    let shell = Shell::new();
    let script = "[ -d subcount-failures ] && mkdir once && kill -INT $PPID; echo bounded";
    let report = fuzz(
        &shell,
        script,
        &format!("{SOLVER} --keep-going --cases 100000"),
        1,
    );
    assert!(
        report["interrupted"] == true && shell.path(text(&report["failures"][0], "path")).exists(),
        "{report}"
    );
}

#[test]
fn the_report_does_not_depend_on_the_threads() {
    let shell = Shell::new();
    shell.write(
        "tool.sh",
        "grep -q bab \"$1\" && echo bounded || echo unknown",
    );
    let run = |threads: u32| {
        shell.expect(
            1,
            &format!(
                "RAYON_NUM_THREADS={threads} subcount fuzz {SOLVER} --as function --seed 4 --json"
            ),
        )
    };
    assert_eq!(run(1), run(5));
}

#[test]
fn an_error_message_is_no_answer() {
    let shell = Shell::new();
    fuzz(
        &shell,
        "echo 'unknown option: x'; exit 2",
        &format!("{SOLVER} --cases 5"),
        3,
    );
    let report = fuzz(&shell, "echo 'Boundedness check failed'", SOLVER, 1);
    assert_eq!(report["failures"][0]["kind"], "crash");
}

#[test]
fn a_signal_is_no_success_and_nohup_holds() {
    let shell = Shell::new();
    let script = "subcount check \"$1\" | head -n 1; if [ -d seen ]; then mkdir once && kill -HUP \
         $PPID; fi; mkdir seen";
    let flags = format!("{SOLVER} --as function --cases");
    assert_eq!(
        fuzz(&shell, script, &format!("{flags} 100000"), 3)["interrupted"],
        true
    );
    let report = shell.json(0, &format!("rmdir once; nohup subcount fuzz {flags} 30"));
    assert!(
        report["cases"] == 30 && shell.path("once").exists(),
        "{report}"
    );
}

const REDUCTION: &str = "--reduction 'sh tool.sh {}'";

#[test]
fn a_wrong_reduction_shows_the_ruling_on_its_automaton_for_the_shrunk_case() {
    let shell = Shell::new();
    let script = "sed 's/\"-/\"/g' \"$1\" | subcount encode -";
    let failure = &fuzz(&shell, script, REDUCTION, 1)["failures"][0];
    assert_eq!(
        failure["function"]["terms"],
        json!([["", "1"], ["a", "-1"]])
    );
    assert_eq!(
        failure["computes"],
        json!({"alphabet": ["a"], "terms": [["", "1"], ["a", "1"]]})
    );
    let printed = text(failure, "path").replace("case.json", "stdout.txt");
    assert_eq!(
        failure["ruling"],
        shell.json(1, &format!("subcount automaton bounded {printed}"))
    );
    let replay = text(failure, "replay");
    let again = &shell.json(1, replay)["failures"][0];
    assert_eq!(
        (&again["ruling"], &again["computes"]),
        (&failure["ruling"], &failure["computes"])
    );
    let evidence = "\n  its automaton computes [] + [a] over {a}\n  its values are unbounded on the \
                    words (a)^n, with the slope 2\n";
    assert!(shell.expect(1, replay).contains(evidence));
}

#[test]
fn an_automaton_that_is_no_function_is_listed() {
    let shell = Shell::new();
    let script = "printf 'context = lal_char(a), q\\n$ -> p\\np -> p <2>a\\np -> $ <1/3>\\n'";
    let failure = &fuzz(&shell, script, REDUCTION, 1)["failures"][0];
    assert_eq!(
        (&failure["computes"], &failure["ruling"]["method"]),
        (&Value::Null, &json!("general"))
    );
    let shown = shell.expect(1, text(failure, "replay"));
    let listing = "it gave this sum-product automaton with 1 state over {a}:\n    initial p, weight \
                   1\n    p -> p on a, weight 2\n    final p, weight 1/3\n";
    assert!(
        shown.contains(listing) && shown.contains("unbounded on the words (a"),
        "{shown}"
    );
}

#[test]
fn a_crash_shows_its_standard_error_for_the_shrunk_case() {
    let shell = Shell::new();
    let script = "echo \"cannot do $1\" >&2; cat \"$1\" >&2; exit 1";
    for flags in [&format!("{SOLVER} --as function"), REDUCTION] {
        let failure = &fuzz(&shell, script, flags, 1)["failures"][0];
        let input = shell.read(&text(failure, "path").replace("case.json", "input.json"));
        assert_eq!(
            text(failure, "stderr"),
            format!("cannot do input.json\n{}", input.trim_end())
        );
        let shown = format!("\n  its standard error:\n    cannot do input.json\n    {input}");
        assert!(shell.expect(1, text(failure, "replay")).contains(&shown));
    }
    assert_eq!(
        fuzz(&shell, "exit 1", SOLVER, 1)["failures"][0]["stderr"],
        Value::Null
    );
}

#[test]
fn a_flood_on_standard_error_is_short_and_harmless() {
    let shell = Shell::new();
    shell.write(
        "tool.sh",
        "exec >&2; yes | head -n 99999; printf '\\033[2J\\377%09999d cause' 0",
    );
    let shown = shell.expect(1, &format!("subcount fuzz {SOLVER} --alphabet a"));
    assert!(
        shown.len() < 1_000 && shown.contains("�[2J�000") && shown.contains("0 cause\n"),
        "{shown}"
    );
}

#[test]
fn the_output_of_a_reduction_is_read_with_the_att_flags() {
    let shell = Shell::new();
    shell.write("my table", "<eps> 0\nx 1\n");
    shell.write("digits", "<eps> 0\n2 1\n1 2\n");
    for (arc, flags, terms) in [
        ("0 0 a 3", "--acceptor", json!([["a", "3"]])),
        ("0 0 a b 3", "--project output", json!([["b", "3"]])),
        ("0 0 0 0 3", "--dialect hfst", json!([["0", "3"]])),
        ("0 0 1 1 3", "--symbols 'my table'", json!([["x", "3"]])),
        (
            "0 0 1 1 3\n0 0 2 2 0",
            "--symbols digits --labels names",
            json!([["1", "3"]]),
        ),
        (
            "0 0 1 1 3\n0 0 2 2 0",
            "--symbols digits --labels numbers",
            json!([["2", "3"]]),
        ),
    ] {
        shell.write("printed", format!("{arc}\n0\n").replace(' ', "\t"));
        let report = fuzz(
            &shell,
            "cat printed",
            &format!("{REDUCTION} {flags} --strict"),
            1,
        );
        let again = shell.json(
            1,
            &format!("{} --strict", text(&report["failures"][0], "replay")),
        );
        for report in [report, again] {
            assert_eq!(report["failures"][0]["computes"]["terms"], terms, "{flags}");
        }
    }
    shell.write("bad", "x y z\n");
    shell.refuses(&format!("subcount fuzz {REDUCTION} --symbols bad"), "bad");
    shell.refuses("subcount fuzz --symbols digits", "goes with --reduction");
}

#[test]
fn the_notes_on_a_reduction_are_kept_once_and_strict_refuses_them() {
    let shell = Shell::new();
    shell.write(
        "tool.sh",
        "echo >> runs; subcount encode \"$1\" --to openfst",
    );
    let command = format!("subcount fuzz {REDUCTION} --alphabet ab");
    let done = shell.run(&format!("{command} --cases 12 --json"));
    let report: Value = serde_json::from_str(&done.output).unwrap();
    let note = "in the reduction's output, there is no symbol table";
    assert_eq!((done.code, done.errors.matches(note).count()), (0, 1));
    assert_eq!(report["notes"].to_string().matches(note).count(), 1);
    shell.refuses(&format!("RAYON_NUM_THREADS=2 {command} --strict"), note);
    // It has not run all its thousand cases first.
    assert!(shell.read("runs").len() <= 12 + 8);

    let failure = &fuzz(&shell, "printf '0 0 a 3\\n0\\n'", REDUCTION, 1)["failures"][0];
    assert!(
        failure["ruling"]["notes"]
            .to_string()
            .contains("four columns")
    );
    shell.refuses(
        &format!("{} --strict", text(failure, "replay")),
        "four columns",
    );
}

#[test]
fn a_failure_in_the_library_has_its_evidence() {
    let run = |target| Fuzzer::new(target).run(&Progress::default()).unwrap();
    let script = r#"sh -c 'echo hello >&2; printf "0 0 a 3\n0\n"'"#;
    let found = run(Target::reduction(script).unwrap());
    let failure = &found.failures[0];
    assert_eq!(failure.stderr(), Some("hello"));
    assert_eq!(failure.returned().unwrap().states(), 1);
    assert_eq!(failure.computes().unwrap().to_string(), "3[a]");
    assert_eq!(
        failure.ruling().unwrap().pump.as_ref().unwrap().slope,
        Some(3.into())
    );
    assert!(found.notes.len() == 1 && found.notes[0].contains("four columns"));
    let acceptor = subcount::AutomatonInput::new().with_one_label();
    let settled = run(Target::reduction_read_by(script, &acceptor, None).unwrap());
    assert!(settled.notes.is_empty() && settled.failures.len() == 1);

    let found = run(Target::closure(|f, _| panic!("cannot do {f}")));
    let failure = &found.failures[0];
    assert_eq!(
        failure.detail(),
        format!("it panicked: cannot do {}", failure.case.function())
    );
}
