//! Runs each `console` example in the README and the manual, and compares what it prints.
//!
//! The examples have pipes, so a shell runs them. Each must end with 0, or with the N of a comment
//! `# exit N`.

use std::fs;

use crate::support::project;
use crate::support::shell::Shell;

/// Each command in the `console` blocks of a page, with its output.
fn examples(page: &str) -> Vec<(&str, &str)> {
    let blocks = page
        .split("```console")
        .skip(1)
        .map(|rest| rest.split("\n```").next().unwrap());
    blocks
        .flat_map(|block| block.split("\n$ ").skip(1))
        .map(|run| run.split_once('\n').unwrap_or((run, "")))
        .collect()
}

#[test]
fn every_example_prints_what_the_manual_says() {
    let in_folder = |folder: &str| {
        fs::read_dir(project(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let pages = in_folder("docs")
        .chain([project("README.md")])
        .filter(|path| path.extension().is_some_and(|end| end == "md"));
    let mut run = 0;
    for path in pages {
        let (page, shell) = (fs::read_to_string(&path).unwrap(), Shell::new());
        for file in in_folder("docs/examples") {
            fs::copy(&file, shell.path("").join(file.file_name().unwrap())).unwrap();
        }
        for (command, expected) in examples(&page) {
            let needs = [("| dot ", "dot"), ("fstcompile", "fstcompile")];
            if needs.iter().all(|(sign, tool)| {
                !command.contains(sign) || shell.has(tool, &format!("`{command}`"))
            }) {
                shell.write(".example", command);
                let done = shell.run("bash -e -o pipefail .example 2>&1");
                let code = command
                    .split_once("# exit ")
                    .map_or(0, |(_, code)| code.parse().unwrap());
                assert_eq!(
                    (done.output.trim_end(), done.code),
                    (expected, code),
                    "{path:?}: {command}"
                );
                run += 1;
            }
        }
    }
    assert!(run >= 30, "only {run} examples were found");
}
