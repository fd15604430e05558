//! Dependencies point one way.

use std::fs;

use crate::support::project;

fn inner_dependencies(name: &str) -> Vec<String> {
    let manifest = fs::read_to_string(project(&format!("crates/{name}/Cargo.toml"))).unwrap();
    let used = manifest.split("[dev-dependencies]").next().unwrap().lines();
    used.filter(|line| line.starts_with("subcount"))
        .map(|line| line.split(['.', ' ']).next().unwrap().into())
        .collect()
}

#[test]
fn the_command_uses_only_the_front_door() {
    assert_eq!(inner_dependencies("subcount-cli"), ["subcount"]);
}

#[test]
fn the_python_package_uses_only_the_front_door_and_the_command() {
    assert_eq!(
        inner_dependencies("subcount-python"),
        ["subcount", "subcount-cli"]
    );
}

#[test]
fn the_verifier_uses_only_core() {
    assert_eq!(inner_dependencies("subcount-verify"), ["subcount-core"]);
}
