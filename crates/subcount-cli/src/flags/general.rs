//! The flags of every command.

use clap::Args;
use subcount::request::{limit_named, limits_of};
use subcount::{Files, Limit, Number, Progress};

use crate::console::Console;
use crate::context::Context;
use crate::spinner::Spinner;

#[derive(Args)]
#[command(next_help_heading = "General options")]
pub(crate) struct General {
    /// Report in JSON
    #[arg(long, global = true)]
    json: bool,
    /// Refuse any input that would be read with a note
    #[arg(long, global = true)]
    strict: bool,
    /// Set a limit: digits, nesting, letters, terms, states, transitions, steps, subsets, search,
    /// storage, unpacked or unknowns
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = limit)]
    limit: Vec<(Limit, u64)>,
    /// The encoding of files that are not Unicode, such as windows-1251
    #[arg(long, global = true, value_name = "LABEL")]
    encoding: Option<String>,
}

impl General {
    pub(crate) fn context(self) -> Context {
        let progress = Progress::default();
        let console = Console::new(self.json, self.strict, Spinner::start(&progress));
        let (limits, warnings) = limits_of(&self.limit);
        for warning in &warnings {
            console.warn(warning);
        }
        let limits = limits.with_progress(&progress);
        let mut files = Files::new().with_limits(&limits);
        if let Some(label) = &self.encoding {
            files = files.with_encoding(label);
        }
        Context::new(console, limits, progress, files)
    }
}

fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, value) = text
        .split_once('=')
        .ok_or("expected NAME=VALUE, as in states=1e8")?;
    let limit = limit_named(name).map_err(|error| error.to_string())?;
    let value = value
        .parse::<Number>()
        .ok()
        .and_then(|value| value.to_string().parse().ok());
    Ok((
        limit,
        value.ok_or("expected a whole number below 2^64, such as 5000 or 1e9")?,
    ))
}
