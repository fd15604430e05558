//! Runs shell commands in a scratch folder, with the `subcount` of this build on the path.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub(crate) struct Shell(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Done {
    pub(crate) code: i32,
    pub(crate) output: String,
    pub(crate) errors: String,
}

impl Shell {
    pub(crate) fn new() -> Shell {
        Shell(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn run(&self, script: &str) -> Done {
        let build = super::binary::folder().to_owned();
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let path =
            std::env::join_paths([build].into_iter().chain(std::env::split_paths(&inherited)))
                .unwrap();
        let mut command = Command::new("sh");
        command
            .args(["-c", script])
            .current_dir(self.0.path())
            .env("PATH", path)
            .stdin(Stdio::null());
        let done = command.env_remove("CLICOLOR_FORCE").output().unwrap();
        let [output, errors] =
            [done.stdout, done.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Done {
            code: done.status.code().unwrap_or(-1),
            output,
            errors,
        }
    }

    /// The output of a command that must end with `code`.
    pub(crate) fn expect(&self, code: i32, script: &str) -> String {
        let done = self.run(script);
        assert_eq!(done.code, code, "{script}: {done:?}");
        done.output
    }

    pub(crate) fn json(&self, code: i32, script: &str) -> Value {
        serde_json::from_str(&self.expect(code, &format!("{script} --json"))).unwrap()
    }

    pub(crate) fn refuses(&self, script: &str, cause: &str) {
        let done = self.run(script);
        assert!(
            done.code == 2 && done.errors.contains(cause) && done.errors.len() < 1_000,
            "{script}: {done:?}"
        );
    }

    /// Whether an outside tool is there. If not, this says what is skipped, or fails if the peers
    /// are required.
    pub(crate) fn has(&self, tool: &str, test: &str) -> bool {
        let found = self.run(&format!("command -v {tool}")).code == 0;
        assert!(
            found || std::env::var_os("SUBCOUNT_REQUIRE_PEERS").is_none(),
            "{tool} is not installed"
        );
        if !found {
            // The test harness hides what the printing macros write, but not this.
            std::io::stderr()
                .write_all(format!("skipped {test}: {tool} is not installed\n").as_bytes())
                .unwrap();
        }
        found
    }
}
