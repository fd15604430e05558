//! Installs the Python package as a user would, and runs `package.py` on it.

use std::path::Path;
use std::process::Command;

use crate::{PROJECT, Result};

pub(crate) fn run() -> Result<()> {
    let environment = Path::new(env!("CARGO_TARGET_TMPDIR")).join("python");
    let python = environment.join("bin/python");
    succeed(
        Command::new("python3")
            .args(["-m", "venv"])
            .arg(&environment),
    )?;
    succeed(Command::new(&python).args(["-m", "pip", "install", "--quiet", PROJECT]))?;
    succeed(Command::new(&python).arg(Path::new(PROJECT).join("tests/bench/package.py")))
}

fn succeed(command: &mut Command) -> Result<()> {
    if command.status()?.success() {
        Ok(())
    } else {
        Err(format!("{command:?} failed").into())
    }
}
