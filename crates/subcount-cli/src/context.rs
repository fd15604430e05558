//! What a command works with, and how it finds what an argument names.

use std::ffi::{OsStr, OsString};
use std::io::IsTerminal;
use std::path::Path;

use subcount::{
    Automaton, AutomatonInput, Files, Input, Limits, Problem, Progress, Source, Streamed,
};

use crate::console::Console;
use crate::error::{Result, refuse};
use crate::paths;

pub(crate) struct Context {
    pub(crate) console: Console,
    pub(crate) limits: Limits,
    pub(crate) progress: Progress,
    pub(crate) files: Files,
}

impl Context {
    /// A file, or standard input for `-`.
    pub(crate) fn open(&mut self, path: &Path) -> Result<Source> {
        self.reading(path, |files| files.open(path))
    }

    /// A file that subcount saved, such as a certificate, whose reader gives no notes of its own.
    pub(crate) fn open_saved(&mut self, path: &Path) -> Result<Source> {
        let source = self.open(path)?;
        self.console.notes(&source.notes())?;
        Ok(source)
    }

    /// An automaton, with the symbol table that is named or that lies beside it.
    pub(crate) fn automaton(
        &mut self,
        path: &Path,
        symbols: Option<&Path>,
        input: &AutomatonInput,
    ) -> Result<Automaton> {
        let import = self.reading(path, |files| files.open_automaton_as(path, symbols, input))?;
        self.console.notes(&import.notes)?;
        Ok(import.automaton)
    }

    fn reading<T>(
        &mut self,
        path: &Path,
        read: impl FnOnce(&mut Files) -> subcount::Result<T>,
    ) -> Result<T> {
        // Someone who is typing the input is not waiting.
        if path == Path::new("-") && std::io::stdin().is_terminal() {
            return Ok(self.console.spinner.paused(|| read(&mut self.files))?);
        }
        Ok(read(&mut self.files)?)
    }

    /// Reads the functions that `arguments` name, and `words`.
    pub(crate) fn problem(
        &mut self,
        input: &Input,
        arguments: &[OsString],
        words: Vec<Source>,
    ) -> Result<Problem> {
        let mut functions = Vec::new();
        for argument in arguments {
            functions.push(self.function(argument, input)?);
        }
        self.noted(input.read_streamed(functions, words)?)
    }

    /// Shows the notes of a problem that has just been read.
    pub(crate) fn noted(&self, problem: Problem) -> Result<Problem> {
        self.console.notes(&problem.notes)?;
        Ok(problem)
    }

    /// A function: a file if one has that name, standard input for `-`, and else an expression.
    fn function(&mut self, argument: &OsStr, input: &Input) -> Result<Streamed> {
        let path = Path::new(argument);
        let text = match argument.to_str() {
            Some(text) if text != "-" && !paths::is_readable(text) => text,
            _ => return self.reading(path, |files| files.stream(path, input)),
        };
        if looks_like_flag(text) {
            return refuse(format!("there is no option `{text:.60}` here; see --help"));
        }
        if Path::new(text).is_dir() && text != "0" {
            return Ok(self.open(path)?.into());
        }
        if paths::looks_like_path(text) {
            let absence = paths::absence(text);
            return refuse(format!(
                "{absence}, and that is no expression such as [ab] - [ba]"
            ));
        }
        Ok(Source::new("the expression", text).into())
    }
}

/// An expression may start with a minus sign, so clap hands over a mistyped flag as one.
fn looks_like_flag(text: &str) -> bool {
    text.starts_with("--")
        && text
            .chars()
            .all(|c| c.is_ascii_lowercase() || matches!(c, '-' | '='))
}
