//! All that reaches the terminal: reports, notes and errors.

use std::cell::{Cell, RefCell};
use std::io::{ErrorKind, IsTerminal, Write};

use anstyle::AnsiColor;
use subcount::report::{Answer, Answered};
use subcount::request::{advice_on_limit, invalid};

use crate::colour;
use crate::error::{Error, Result, cannot, refuse};
use crate::spinner::Spinner;

/// The most lines, and the most characters, of a result that a terminal is shown.
const SHOWN_LINES: usize = 60;
const SHOWN_CHARACTERS: usize = 5_000;

pub(crate) struct Console {
    pub(crate) json: bool,
    pub(crate) spinner: Spinner,
    on_terminal: bool,
    /// Whether a note is an error.
    strict: bool,
    /// The notes that have been shown.
    noted: RefCell<Vec<String>>,
    pipe_is_closed: Cell<bool>,
}

impl Console {
    pub(crate) fn new(json: bool, strict: bool, spinner: Spinner) -> Console {
        Console {
            strict,
            noted: RefCell::default(),
            pipe_is_closed: Cell::new(false),
            json,
            spinner,
            on_terminal: std::io::stdout().is_terminal(),
        }
    }

    /// Prints the form of a report that the user asked for, with the notes so far.
    pub(crate) fn report(&self, report: impl Answered) -> Result<Answer> {
        let report = report.with_notes(&self.noted.borrow());
        let text = if self.json {
            report.to_json()
        } else {
            report.to_string()
        };
        self.print(&(text + "\n"))?;
        Ok(report.answer())
    }

    /// Prints a result. A terminal gets its start, with the verdicts in colour.
    pub(crate) fn print(&self, text: &str) -> Result<()> {
        if !self.on_terminal {
            return self.print_whole(text);
        }
        let (shown, left_out) = text.split_at(shown_length(text));
        let mut shown = colour::verdicts(shown);
        if !left_out.is_empty() {
            shown += &format!(
                "\n… {} more bytes; to get all of it, add `> FILE` or `| less`\n",
                left_out.len()
            );
        }
        self.print_whole(&shown)
    }

    pub(crate) fn print_whole(&self, text: &str) -> Result<()> {
        self.write(text.as_bytes())
    }

    /// Prints a file that is not text, which would garble a terminal.
    pub(crate) fn print_binary(&self, bytes: &[u8]) -> Result<()> {
        if self.on_terminal {
            return refuse("this format is binary; add `-o FILE`, or a pipe");
        }
        self.write(bytes)
    }

    fn write(&self, bytes: &[u8]) -> Result<()> {
        self.spinner.finish();
        // anstream drops the colours under NO_COLOR.
        let mut out: Box<dyn Write> = if self.on_terminal {
            Box::new(anstream::stdout())
        } else {
            Box::new(std::io::stdout())
        };
        match out.write_all(bytes).and_then(|()| out.flush()) {
            // A reader such as `head` has all that it wants.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                self.pipe_is_closed.set(true);
                Ok(())
            }
            written => written.map_err(cannot("write standard output")),
        }
    }

    /// Whether a write has found that nobody reads standard output any more.
    pub(crate) fn pipe_is_closed(&self) -> bool {
        self.pipe_is_closed.get()
    }

    /// Shows what a reader assumed, or fails on it under `--strict`.
    pub(crate) fn notes(&self, notes: &[String]) -> subcount::Result<()> {
        /// Only a batch has more, and its JSON holds them all.
        const MOST: usize = 50;
        if let (true, Some(note)) = (self.strict, notes.first()) {
            return Err(invalid(format!("--strict allows no note, but {note}")));
        }
        let mut noted = self.noted.borrow_mut();
        for note in notes {
            if noted.len() < MOST && !noted.contains(note) {
                self.aside("note", AnsiColor::Cyan, note);
                noted.push(note.clone());
            }
        }
        Ok(())
    }

    /// The notes so far.
    pub(crate) fn noted(&self) -> Vec<String> {
        self.noted.borrow().clone()
    }

    /// Says something about the output. It is no doubt about the input, so `--strict` allows it.
    pub(crate) fn inform(&self, message: &str) {
        self.aside("info", AnsiColor::Cyan, message);
    }

    pub(crate) fn warn(&self, warning: &str) {
        self.aside("warning", AnsiColor::Yellow, warning);
    }

    pub(crate) fn fail(&self, error: &Error) {
        self.spinner.finish();
        self.aside("error", AnsiColor::Red, &error.to_string());
        if let Error::Library(error) = error
            && let Some(advice) = advice_on_limit(error)
        {
            self.aside("help", AnsiColor::Cyan, &advice);
        }
    }

    fn aside(&self, label: &str, colour: AnsiColor, message: &str) {
        let style = colour.on_default().bold();
        // If standard error is closed, there is nowhere left to complain.
        let _ = self
            .spinner
            .paused(|| writeln!(anstream::stderr(), "{style}{label}:{style:#} {message}"));
    }
}

fn shown_length(text: &str) -> usize {
    let too_long = text
        .match_indices('\n')
        .nth(SHOWN_LINES)
        .map_or(text.len(), |(at, _)| at);
    let too_wide = text
        .char_indices()
        .nth(SHOWN_CHARACTERS)
        .map_or(text.len(), |(at, _)| at);
    let cut = too_long.min(too_wide);
    // Nothing is gained by hiding the last line break.
    if cut + 1 < text.len() {
        cut
    } else {
        text.len()
    }
}
