//! What a command works with. It is the host of the command's request.

use std::io::IsTerminal;
use std::path::Path;

use subcount::report::{Answer, Answered};
use subcount::request::file_names::Content;
use subcount::request::{Ask, Certified, Host, invalid};
use subcount::{AutomatonInput, Files, Import, Input, Limits, Progress, Source, Streamed};

use crate::console::Console;
use crate::error::Result;
use crate::paths;
use crate::saving::SaveGuard;

pub(crate) struct Context {
    pub(crate) console: Console,
    pub(crate) limits: Limits,
    pub(crate) progress: Progress,
    files: Files,
    guard: SaveGuard,
    has_read_input: bool,
}

impl Context {
    pub(crate) fn new(
        console: Console,
        limits: Limits,
        progress: Progress,
        files: Files,
    ) -> Context {
        Context {
            console,
            limits,
            progress,
            files,
            guard: SaveGuard::default(),
            has_read_input: false,
        }
    }

    /// Asks `request`, and prints its report.
    pub(crate) fn report(&mut self, request: impl Ask<Reply: Answered>) -> Result<Answer> {
        let report = request.ask(self)?;
        self.console.report(report)
    }

    /// Asks `request`, saves its certificate at `path`, and prints its report.
    pub(crate) fn certified<R: Answered>(
        &mut self,
        request: impl Ask<Reply = Certified<R>>,
        path: Option<&Path>,
    ) -> Result<Answer> {
        paths::check_new_output(path, Content::Certificate)?;
        let Certified {
            report,
            certificate,
        } = request.ask(self)?;
        if let (Some(path), Some(proof)) = (path, certificate) {
            self.save(path, Content::Certificate, &proof.to_json())?;
        }
        self.console.report(report)
    }

    /// Saves `text` under a name that fits its `content`.
    pub(crate) fn save(&self, path: &Path, content: Content, text: &str) -> Result<()> {
        self.saving(|files| content.save(files, path, text))
    }

    /// Runs `save`, so that a signal leaves no partial file. Every output goes through here.
    pub(crate) fn saving(&self, save: impl FnOnce(&Files) -> subcount::Result<()>) -> Result<()> {
        self.guard.run(&self.files, save)
    }

    fn reading<T>(
        &mut self,
        path: &Path,
        read: impl FnOnce(&mut Files) -> subcount::Result<T>,
    ) -> subcount::Result<T> {
        // Someone who is typing the input is not waiting.
        if path == Path::new("-") && std::io::stdin().is_terminal() {
            return self.console.spinner.paused(|| read(&mut self.files));
        }
        if path == Path::new("-") && std::mem::replace(&mut self.has_read_input, true) {
            return Err(invalid(
                "standard input is named twice, and can be read only once",
            ));
        }
        read(&mut self.files)
    }
}

impl Host for Context {
    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn progress(&self) -> &Progress {
        &self.progress
    }

    fn note(&mut self, notes: &[String]) -> subcount::Result<()> {
        self.console.notes(notes)
    }

    fn warn(&mut self, warning: &str) -> subcount::Result<()> {
        self.console.warn(warning);
        Ok(())
    }

    fn inform(&mut self, message: &str) {
        self.console.inform(message);
    }

    fn open(&mut self, path: &Path) -> subcount::Result<Source> {
        self.reading(path, |files| files.open(path))
    }

    fn open_function(&mut self, path: &Path, input: &Input) -> subcount::Result<Streamed> {
        self.reading(path, |files| files.stream(path, input))
    }

    fn open_automaton(
        &mut self,
        path: &Path,
        symbols: Option<&Path>,
        input: &AutomatonInput,
    ) -> subcount::Result<Import> {
        self.reading(path, |files| files.open_automaton_as(path, symbols, input))
    }

    fn why_no_file(&self, text: &str) -> String {
        paths::absence(text)
    }
}
