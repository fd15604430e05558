//! No command loses a file: not an input, not a log, and not a link.

use crate::support::shell::Shell;

const CODE: &str = "$ -> 0\n0 -> 1 p\n1 -> 0 n\n0 -> $\n";

#[test]
fn no_output_replaces_an_input_under_any_name() {
    let shell = Shell::new();
    shell.write("code.daut", CODE);
    shell.write("f.txt", "[p] - [n]");
    shell.write("tree.gv", "ab");
    shell.expect(
        0,
        "subcount encode f.txt -o f.att && ln -s code.daut soft && ln code.daut hard && cp \
         f.att.syms g.att.syms",
    );
    let before = shell.expect(0, "cksum *; ls -A");
    for command in [
        "check f.txt --within code.daut --certificate code.daut",
        "check f.txt --within soft --certificate ./code.daut",
        "check f.txt --within code.daut --certificate soft",
        "check f.txt --within code.daut --certificate hard",
        "equiv 0 f.txt --certificate f.txt",
        "check - --certificate f.txt < f.txt",
        "encode f.txt --within code.daut -o code.daut",
        "encode f.txt --within f.att -o f.att.syms",
        "basis --alphabet ab --length 2 --tree tree.gv -o tree.gv",
        "automaton convert f.att --to json -o f.att.syms",
        "automaton convert f.att --symbols g.att.syms -o g.att",
        "automaton convert code.daut --to sage -o code.daut",
    ] {
        shell.refuses(&format!("subcount {command}"), "would be lost");
        assert_eq!(shell.expect(0, "cksum *; ls -A"), before, "{command}");
    }
}

#[test]
fn an_automaton_is_rewritten_in_place_only_if_nothing_is_lost() {
    let shell = Shell::new();
    for name in ["f.daut", "f.att"] {
        shell.expect(
            0,
            &format!("subcount encode '[aab] + [bab]' --as deterministic -o {name}"),
        );
        let before = shell.json(0, &format!("subcount automaton info {name}"))["states"].as_u64();
        let after =
            shell.json(0, &format!("subcount automaton minimize {name} -o {name}"))["states"]
                .as_u64();
        assert!(after < before);
        assert_eq!(
            shell.json(0, &format!("subcount automaton eval {name} aabab"))["values"][0],
            "2"
        );
    }
    shell.expect(
        0,
        "subcount encode '1/3[a]' --as deterministic -o third.json",
    );
    shell.refuses(
        "subcount automaton convert third.json --to openfst -o third.json",
        "would be lost",
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_stream_keeps_what_it_has() {
    let shell = Shell::new();
    let automaton = shell.expect(0, "subcount encode '[ab]' --to daut");
    for redirection in [
        "/dev/stdout >> log",
        "/dev/stderr 2>> log",
        "/dev/fd/3 3>> log",
        "link >> log",
        "log >> log",
    ] {
        shell.write("log", "first\n");
        shell.expect(
            0,
            &format!("ln -sf /dev/stdout link; subcount encode '[ab]' --to daut -o {redirection}"),
        );
        assert_eq!(
            shell.read("log"),
            format!("first\n{automaton}"),
            "{redirection}"
        );
    }
    shell.expect(0, "subcount check 0 --certificate /dev/stdout > both");
    let both = shell.read("both");
    assert!(
        both.starts_with("{\n  \"format\"") && both.contains("}\nbounded over"),
        "{both}"
    );
    shell.expect(
        0,
        "mkfifo pipe; cat pipe > piped & subcount encode '[ab]' --to daut -o pipe; wait; \
         test -p pipe",
    );
    assert_eq!(shell.read("piped"), automaton);
    shell.expect(
        0,
        "ln -s /dev/fd/3 three; subcount encode '[ab]' --to openfst -o three 3> text; \
             test ! -e three.syms",
    );
}

#[test]
fn a_link_is_followed_even_if_it_dangles() {
    let shell = Shell::new();
    shell.expect(
        0,
        "mkdir -p links real; ln -s ../real/proof.json links/last; ln -s links/last first",
    );
    for (function, code, verdict) in [("0", 0, "\"bounded\""), ("[a]", 1, "\"unbounded\"")] {
        shell.expect(
            code,
            &format!("subcount check '{function}' --certificate first"),
        );
        shell.expect(0, "test -L first && test -L links/last");
        assert!(shell.read("real/proof.json").contains(verdict));
    }
    shell.refuses(
        "ln -s loop loop; subcount check 0 --certificate loop",
        "cannot write",
    );
}

#[test]
fn a_man_page_is_replaced_only_by_a_whole_one() {
    let shell = Shell::new();
    shell.expect(
        0,
        "subcount man --out pages; test -s pages/subcount-automaton-info.1",
    );
    let page = shell.read("pages/subcount.1");
    shell.refuses(
        "trap '' XFSZ; ulimit -f 1; subcount man --out pages",
        "cannot write",
    );
    assert_eq!(shell.read("pages/subcount.1"), page);
}

/// Commands that write JSON, unless the name that follows implies another format.
const WRITERS: [&str; 7] = [
    "encode 0 --alphabet a -o",
    "automaton convert a -o",
    "automaton minimize a -o",
    "convert 0 -o",
    "check 0 --certificate",
    "equiv 0 0 --certificate",
    "automaton bounded a --certificate",
];

fn with_automaton() -> Shell {
    let shell = Shell::new();
    shell.write("a", CODE);
    shell
}

#[test]
fn no_output_has_a_name_that_promises_another_format() {
    let shell = with_automaton();
    shell.write("old.tex", "kept");
    for writer in WRITERS {
        for name in [
            "f.tex",
            "old.tex",
            "f.HTML",
            "f.csv",
            "f.json.gz",
            "f.lean",
            "f.mpl",
            "f.png",
        ] {
            let extension = name.rsplit('.').next().unwrap().to_lowercase();
            let cause = format!("the extension .{extension} promises");
            shell.refuses(&format!("subcount {writer} {name}"), &cause);
        }
    }
    for writer in &WRITERS[3..] {
        for name in ["f.gv", "f.daut", "f.att", "f.py"] {
            shell.refuses(
                &format!("subcount {writer} {name}"),
                "use the extension .json",
            );
        }
    }
    assert_eq!(shell.expect(0, "ls -A; cat old.tex"), "a\nold.tex\nkept");
    // The name is refused before the input is read.
    shell.refuses("subcount check '[a' --certificate f.tex", "promises TeX");
}

#[test]
fn a_name_that_promises_nothing_gets_json() {
    let shell = with_automaton();
    for writer in WRITERS {
        for name in [
            "f",
            ".tex",
            "f.txt",
            "f.out",
            "f.tmp",
            "f.cert",
            "f.proof",
            "f.tex.bak",
        ] {
            shell.expect(0, &format!("rm -f {name}; subcount {writer} {name}"));
            assert!(
                shell.read(name).starts_with("{\n  \"format\""),
                "{writer} {name}"
            );
        }
    }
}

#[test]
fn a_named_format_overrules_the_extension_with_a_remark() {
    let shell = Shell::new();
    shell.refuses("subcount encode '[a]' -o f.tex", "add --to json");
    for (command, name, has_remark) in [
        ("encode '[a]' --to json", "f.tex", true),
        ("encode '[a]' --to daut", "f.json", true),
        ("basis --alphabet ab --length 2 --to dot", "f.json", true),
        ("encode '[a]' --to awali", "f.json", false),
        ("encode '[a]' --to dot", "f.dot", false),
        ("encode '[a]' --to daut", "f.txt", false),
    ] {
        let done = shell.run(&format!("subcount {command} -o {name}"));
        assert_eq!(
            shell.read(name),
            shell.expect(0, &format!("subcount {command}"))
        );
        assert_eq!(
            (done.code, done.errors.contains("as --to says")),
            (0, has_remark),
            "{command}"
        );
    }
}

/// Starts to write `f.att` and `f.att.syms`, and sends `signal` while the second is only a draft. The
/// command cannot get further, since the first is a pipe that has no reader yet.
#[cfg(unix)]
fn signalled_in_mid_write(shell: &Shell, setup: &str, signal: &str) -> std::process::Child {
    shell.expect(0, "mkfifo f.att; printf old > f.att.syms");
    let program = shell.expect(0, "command -v subcount");
    let script = format!("{setup} exec \"$0\" encode '[ab]' -o f.att > /dev/null");
    let mut child = std::process::Command::new("sh")
        .args(["-c", &script, program.trim_end()])
        .current_dir(shell.path(""))
        .spawn()
        .unwrap();
    while shell.path("").read_dir().unwrap().count() == 2 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    shell.expect(0, &format!("kill -{signal} {}", child.id()));
    child
}

#[test]
#[cfg(unix)]
fn a_signal_in_mid_write_leaves_only_the_old_files() {
    use std::os::unix::process::ExitStatusExt;

    for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        let shell = Shell::new();
        // Tests that run in the background or under `nohup` inherit an ignored signal.
        if shell.run(&format!("kill -{name} $$")).code == 0 {
            continue;
        }
        let status = signalled_in_mid_write(&shell, "", name).wait().unwrap();
        assert_eq!(status.signal(), Some(number));
        assert_eq!(
            shell.expect(0, "ls -A; cat f.att.syms"),
            "f.att\nf.att.syms\nold"
        );
    }
}

#[test]
#[cfg(unix)]
fn an_ignored_signal_does_not_end_a_write() {
    let shell = Shell::new();
    let mut child = signalled_in_mid_write(&shell, "trap '' HUP;", "HUP");
    // Opened for writing too, the pipe does not block if the command has died.
    let mut options = std::fs::File::options();
    let _reader = options
        .read(true)
        .write(true)
        .open(shell.path("f.att"))
        .unwrap();
    assert!(child.wait().unwrap().success());
    assert!(shell.read("f.att.syms").starts_with("<eps>"));
}

#[test]
fn every_writer_removes_its_draft_before_a_signal_ends_it() {
    let shell = with_automaton();
    shell.expect(0, "mkdir out; printf old > out/f");
    let others = [
        "basis --alphabet ab --length 2 --to dot -o out/f",
        "man --out out",
    ];
    let writers = WRITERS.map(|writer| format!("{writer} out/f"));
    for command in writers.into_iter().chain(others.map(String::from)) {
        // The first byte of the draft brings SIGXFSZ.
        let done = shell.run(&format!(
            "ulimit -c 0; ulimit -f 0; exec subcount {command}"
        ));
        assert_eq!((done.code, done.errors.as_str()), (-1, ""), "{command}");
        assert_eq!(
            shell.expect(0, "ls -A out; cat out/f"),
            "f\nold",
            "{command}"
        );
    }
}
