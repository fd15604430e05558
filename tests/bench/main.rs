//! The benchmark behind `docs/performance.md`: `cargo bench -p subcount-bench -- [check] [jobs]
//! [oracle] [measuring] [quasi] [python] [plot]`.
#![allow(
    clippy::float_arithmetic,
    clippy::print_stdout,
    reason = "it measures and reports, and decides no verdict"
)]

mod automata;
mod check;
mod inputs;
mod jobs;
mod measure;
mod measuring;
mod oracle;
mod plot;
mod python;
mod quasi;

use std::process::Command;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    if let [flag, name, size] = &arguments[..]
        && flag == inputs::WRITE
    {
        return inputs::write(name, size.parse()?);
    }
    let parts = [
        ("check", check::run as fn() -> Result<()>),
        ("jobs", jobs::run),
        ("oracle", oracle::run),
        ("measuring", measuring::run),
        ("quasi", quasi::run),
        ("python", python::run),
        ("plot", plot::run),
    ];
    if let Some(unknown) = arguments
        .iter()
        .find(|argument| parts.iter().all(|(name, _)| name != argument))
    {
        return Err(format!(
            "the parts are check, jobs, oracle, measuring, quasi, python and plot, not {unknown}"
        )
        .into());
    }
    if !Command::new(env!("CARGO"))
        .args(["build", "--release"])
        .current_dir(PROJECT)
        .status()?
        .success()
    {
        return Err("the command does not build".into());
    }
    let chosen = parts
        .into_iter()
        .filter(|(name, _)| arguments.is_empty() || arguments.iter().any(|part| part == name));
    chosen.map(|(_, run)| run).try_for_each(|run| run())
}
