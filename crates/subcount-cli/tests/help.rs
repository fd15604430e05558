//! The command's own documentation.

use std::process::Command;

fn output(arguments: &[&str]) -> String {
    let done = Command::new(env!("CARGO_BIN_EXE_subcount"))
        .args(arguments)
        .output()
        .unwrap();
    assert!(done.status.success(), "{arguments:?}");
    String::from_utf8(done.stdout).unwrap()
}

#[test]
fn the_help_of_every_command_has_an_example() {
    let (mut commands, mut seen) = (vec![String::new()], 0);
    while let Some(command) = commands.pop() {
        let help = output(
            &command
                .split_whitespace()
                .chain(["--help"])
                .collect::<Vec<_>>(),
        );
        let examples = help
            .split_once("\nExample")
            .map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("subcount{command}")), "{help}");
        let listed = help
            .split("Commands:\n")
            .skip(1)
            .flat_map(|list| list.lines().take_while(|line| !line.is_empty()));
        let names = listed
            .filter_map(|line| line[2..].split(' ').next())
            .filter(|name| !["", "help"].contains(name));
        commands.extend(names.map(|name| format!("{command} {name}")));
        seen += 1;
    }
    assert!(seen > 20);
}

#[test]
fn completions_and_the_man_page_name_the_commands() {
    for arguments in [
        &["completions", "bash"][..],
        &["completions", "zsh"],
        &["completions", "fish"],
        &["man"],
    ] {
        assert!(output(arguments).contains("crosscheck"), "{arguments:?}");
    }
}
