//! The fuzzer's handling of outside programs.

use serde_json::Value;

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
