//! The file formats of automata. Reading tells them apart by their content.

mod awali;
mod blanks;
mod collect;
mod cra;
mod detect;
mod draw;
mod export;
mod expression;
mod foreign;
mod infinity;
mod input;
mod letters;
mod native;
mod openfst;
mod options;
mod output;
mod overflow;
mod sage;
mod vcsn;
mod walnut;

use std::fmt;
use std::path::{Path, PathBuf};

pub use draw::plain_dot;
pub use export::Export;
pub use expression::ExpressionInput;
pub use input::Import;
pub use native::json_members;
pub use options::{AutomatonInput, Dialect, Side, flags_of};
use subcount_core::error::invalid;
use subcount_core::{Error, Result};

use crate::construct::encode::Encoding;

/// A file format for automata.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// subcount's own JSON.
    #[default]
    Json,
    /// Graphviz's DOT, in the dialect that Vcsn reads.
    Dot,
    /// Vcsn's daut.
    Daut,
    /// Awali's JSON.
    Awali,
    /// OpenFst's text, with its symbol table. Reading takes HFST's and foma's too.
    OpenFst,
    /// A script for Sage, which is only written.
    Sage,
    /// OpenFst's binary file, with its symbol table inside.
    Fst,
    /// A word automaton of Walnut. Any automaton on digits with finitely many values can be written so.
    Walnut,
    /// The matrices that Walnut writes for Maple, which are only read.
    Maple,
    /// The text of a cost-register automaton. Any other automaton gets registers when it is written.
    Cra,
    /// A weighted expression, which only [`ExpressionInput`]
    /// reads.
    Expression,
}

impl Format {
    /// Every format that can be written.
    pub const ALL: &'static [Format] = &[
        Format::Json,
        Format::Dot,
        Format::Daut,
        Format::Awali,
        Format::OpenFst,
        Format::Sage,
        Format::Fst,
        Format::Cra,
        Format::Walnut,
    ];

    /// The name on the command line, then the extensions of its files, with the usual one first.
    fn names(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Format::Json => ("json", &["json"]),
            Format::Dot => ("dot", &["gv", "dot"]),
            Format::Daut => ("daut", &["daut"]),
            Format::Awali => ("awali", &["json", "awali"]),
            Format::OpenFst => ("openfst", &["att", "fst"]),
            Format::Sage => ("sage", &["py", "sage"]),
            Format::Fst => ("fst", &["fst"]),
            Format::Walnut => ("walnut", &["txt"]),
            Format::Maple => ("maple", &["mpl"]),
            Format::Cra => ("cra", &["cra"]),
            Format::Expression => ("expression", &["txt"]),
        }
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The usual extension of its files.
    pub fn extension(self) -> &'static str {
        self.names().1[0]
    }

    /// The format that the extension of `path` implies, if any. `.fst` means OpenFst's text, and `.txt`
    /// implies none.
    pub fn of_path(path: &Path) -> Option<Format> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        Format::ALL
            .iter()
            .copied()
            .filter(|&format| format != Format::Walnut)
            .find(|format| format.names().1.contains(&extension.as_str()))
    }

    /// Where the symbol table of the OpenFst file `path` belongs.
    pub fn symbols_path(path: &Path) -> PathBuf {
        let mut name = path.as_os_str().to_owned();
        name.push(".syms");
        name.into()
    }

    /// Whether an automaton of this kind can be written in it.
    pub fn holds(self, encoding: Encoding) -> bool {
        match self {
            Format::Json | Format::Dot | Format::Cra => true,
            Format::Daut | Format::Awali => encoding != Encoding::CostRegister,
            Format::OpenFst | Format::Fst => encoding == Encoding::Deterministic,
            Format::Walnut | Format::Maple | Format::Expression => false,
            Format::Sage => encoding == Encoding::Ambiguous,
        }
    }

    /// The format and the encoding for what a user asked, where either may be left out.
    ///
    /// # Errors
    /// If the pair makes no sense. The message names those that do.
    pub fn pair(format: Option<Format>, encoding: Option<Encoding>) -> Result<(Format, Encoding)> {
        let format = format.unwrap_or(Format::Json);
        let first_held = Encoding::ALL
            .iter()
            .copied()
            .find(|&held| format.holds(held));
        let own = (format == Format::Cra).then_some(Encoding::CostRegister);
        let Some(encoding) = encoding.or(own).or(first_held) else {
            if format == Format::Walnut {
                return Err(invalid(
                    "walnut holds only automata with finitely many values; encode the function in \
                     another format, and then convert that automaton",
                ));
            }
            return Err(format.read_only_error());
        };
        if format.holds(encoding) {
            return Ok((format, encoding));
        }
        let mut cause = format!("{format} cannot hold the {encoding} encoding; these pairs work:");
        for &encoding in Encoding::ALL {
            let formats: Vec<&str> = Format::ALL
                .iter()
                .filter(|f| f.holds(encoding))
                .map(|f| f.name())
                .collect();
            cause += &format!("\n  {encoding}: {}", formats.join(", "));
        }
        Err(invalid(cause))
    }

    /// The error for an attempt to write a format that has only a reader.
    fn read_only_error(self) -> Error {
        invalid(format!("the format {self} is only read, never written"))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
