//! The `subcount` command of this build.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The folder that has the command.
///
/// Cargo builds the command only along with the tests of its own package, so a run of this suite
/// alone could find an old one. Asking for one of those tests costs nothing when it is fresh.
pub(crate) fn folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        let folder = std::env::current_exe()
            .unwrap()
            .ancestors()
            .nth(2)
            .unwrap()
            .to_owned();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "test",
            "--quiet",
            "--workspace",
            "--test",
            "help",
            "--no-run",
            "--target-dir",
        ]);
        cargo
            .arg(folder.parent().unwrap())
            .current_dir(super::project(""));
        if !cfg!(debug_assertions) {
            cargo.arg("--release");
        }
        // Build scripts watch these, and would run again.
        for (name, _) in std::env::vars().filter(|(name, _)| {
            name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")
        }) {
            cargo.env_remove(name);
        }
        let built = cargo.output().unwrap();
        assert!(
            built.status.success(),
            "{}",
            String::from_utf8_lossy(&built.stderr)
        );
        folder
    });
    &FOLDER
}
