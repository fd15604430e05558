//! Users' text stays text on a terminal and in a picture.

use crate::support::shell::Shell;

#[test]
fn no_control_character_is_passed_on() {
    let shell = Shell::new();
    let domain =
        r#"{"description": "x\u001b[35m\u009b\u202e", "next": [{"a": 0}], "accepting": [0]}"#;
    shell.write(
        "f.json",
        format!(r#"{{"alphabet": ["a"], "terms": [["a", 1]], "domain": {domain}}}"#),
    );
    shell.write(
        "a.daut",
        "$ -> s\x1b\ns\x1b -> $\ns\x1b -> s\x1b a\ns\x1b -> t a\nt -> s\x1b a\n",
    );
    shell.write("bad\x1b.txt", "[a\x07");
    let commands = [
        (1, "check f.json"),
        (1, "check f.json --json"),
        (2, "check 'bad\x1b.txt'"),
        (2, "check 'absent\x1b.txt'"),
        (2, "check '[a]' --method '\x1b]0;x'"),
        (2, "automaton info 'absent\u{9b}'"),
        (0, "encode '[a]' -o 'o\x1b.json'"),
        (0, "basis --alphabet ab --length 2 -o 'b\x1b.dot'"),
        (0, "automaton info a.daut"),
        (0, "automaton convert a.daut --to dot"),
        (1, "fuzz --solver 'echo \x1b' --out 'f\x1b' --alphabet a"),
    ];
    for (code, command) in commands {
        // Without this, the stream itself would drop the escapes on their way to a pipe.
        let done = shell.run(&format!("CLICOLOR_FORCE=1 subcount {command}"));
        let mut printed = format!("{}{}", done.output, done.errors);
        for own in ["0", "1", "4", "31", "32", "33", "36"] {
            printed = printed.replace(&format!("\x1b[{own}m"), "");
        }
        let is_active = |c: char| (c.is_control() && c != '\n') || c == '\u{202e}';
        assert!(
            done.code == code && !printed.contains(is_active),
            "{command:?}: {done:?}"
        );
    }
}
