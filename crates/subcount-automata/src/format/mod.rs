//! The file formats of automata. Reading tells them apart by their content.

mod awali;
mod collect;
mod draw;
mod export;
mod native;
mod openfst;
mod sage;
mod vcsn;

use std::fmt;
use std::path::Path;

pub use export::Export;
use subcount_core::error::invalid;
use subcount_core::read::{Fault, Json, lines, locate, open_source};
use subcount_core::{Limits, Result, Source};

use crate::automaton::Automaton;
use crate::encode::Encoding;
use crate::semiring::Semiring;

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
    /// OpenFst's text, with its symbol table.
    OpenFst,
    /// A script for Sage, which is only written.
    Sage,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Format] = &[
        Format::Json,
        Format::Dot,
        Format::Daut,
        Format::Awali,
        Format::OpenFst,
        Format::Sage,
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

    /// The format that the extension of `path` implies, if any.
    pub fn of_path(path: &Path) -> Option<Format> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        Format::ALL
            .iter()
            .copied()
            .find(|format| format.names().1.contains(&extension.as_str()))
    }

    /// Whether it can hold an automaton of this kind.
    pub fn holds(self, encoding: Encoding) -> bool {
        match self {
            Format::Json | Format::Dot => true,
            Format::Daut | Format::Awali => encoding != Encoding::CostRegister,
            Format::OpenFst => encoding == Encoding::Deterministic,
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
        let encoding = encoding
            .or(first_held)
            .expect("each format holds some encoding");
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
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

/// An automaton that was read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The automaton.
    pub automaton: Automaton,
    /// The format that the file was in.
    pub format: Format,
    /// What had to be assumed.
    pub notes: Vec<String>,
}

impl Automaton {
    /// Reads any [`Format`] but Sage's. `symbols` is the symbol table, if the file is OpenFst's and
    /// has one.
    ///
    /// # Errors
    /// If a line cannot be read, or the automaton is past a limit.
    pub fn read(source: &Source, symbols: Option<&Source>, limits: &Limits) -> Result<Import> {
        let text = source.text().trim_start_matches('\u{feff}');
        let mut notes = Vec::new();
        let format = detect(text).map_err(|fault| locate(source.name(), source.text(), fault))?;
        let automaton = match format {
            Format::Json => native::read(text, limits),
            Format::Awali => awali::read(text, limits),
            Format::Dot => vcsn::read_dot(text, limits),
            Format::Daut => vcsn::read_daut(text, limits),
            Format::OpenFst => {
                let table = symbols.map(|table| {
                    openfst::SymbolTable::parse(table.text())
                        .map_err(|fault| locate(table.name(), table.text(), fault))
                });
                openfst::read(text, table.transpose()?.as_ref(), &mut notes, limits)
            }
            Format::Sage => Err(Fault::new(
                text,
                "a script for Sage is only written, never read",
            )),
        };
        let automaton = automaton.map_err(|fault| locate(source.name(), source.text(), fault))?;
        if format == Format::Daut && automaton.alphabet.letter("ε").is_some() {
            notes.push(format!(
                "in {}, `ε` was read as a letter; Vcsn's empty word is \\e",
                source.name()
            ));
        }
        if !automaton.alphabet.names().all(str::is_ascii) {
            notes.extend(source.notes());
            notes.extend(symbols.iter().flat_map(|table| table.notes()));
        }
        Ok(Import {
            automaton,
            format,
            notes,
        })
    }

    /// Reads a file as [`read`](Self::read) does, with the symbol table `PATH.syms` if there is
    /// one.
    ///
    /// # Errors
    /// As for [`read`](Self::read), or if a file cannot be opened.
    pub fn open(path: impl AsRef<Path>, limits: &Limits) -> Result<Import> {
        let table = Some(Format::symbols_path(path.as_ref())).filter(|table| table.is_file());
        let symbols = table
            .map(|table| open_source(&table, None, limits))
            .transpose()?;
        Automaton::read(
            &open_source(path.as_ref(), None, limits)?,
            symbols.as_ref(),
            limits,
        )
    }

    /// Writes the automaton in `format`.
    ///
    /// # Errors
    /// If the format has no such semiring or no such letters.
    pub fn export(&self, format: Format, limits: &Limits) -> Result<Export> {
        self.require_writable(limits)?;
        let plain = |text: String| {
            Ok(Export {
                text,
                ..Export::default()
            })
        };
        match (format, self.semiring) {
            (Format::Json, _) => plain(native::write(self)),
            (Format::Dot, _) => self.picture(&[], limits),
            (Format::Daut, _) => Ok(Export {
                text: vcsn::write_daut(self),
                ..vcsn::warnings(self, limits)
            }),
            (Format::Awali, _) => awali::write(self, limits),
            (Format::OpenFst, Semiring::MinPlus | Semiring::Boolean) => {
                openfst::write(self, limits)
            }
            (Format::OpenFst, other) => Err(invalid(format!(
                "OpenFst's weights are min-plus, and this automaton's are {other}; it fits json, \
                 dot, daut, awali and sage"
            ))),
            (Format::Sage, _) => plain(sage::write(&*self.as_series(limits)?)),
        }
    }
}

impl Format {
    /// Where the symbol table of the OpenFst file `path` belongs.
    pub fn symbols_path(path: &Path) -> std::path::PathBuf {
        let mut name = path.as_os_str().to_owned();
        name.push(".syms");
        name.into()
    }
}

fn detect(text: &str) -> Result<Format, Fault> {
    if text.trim_start().starts_with('{') {
        let file = Json::parse(text)?.object()?;
        return Ok(if file.get("kind")?.or(file.get("context")?).is_some() {
            Format::Awali
        } else {
            Format::Json
        });
    }
    let mut content = lines(text)
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//"));
    let first = content
        .clone()
        .next()
        .ok_or_else(|| Fault::new(text, "the file holds no automaton"))?;
    let keyword = first
        .split(|c: char| !c.is_ascii_alphabetic())
        .next()
        .unwrap_or("")
        .to_lowercase();
    let is_daut = |line: &str| {
        line.starts_with("context")
            || line
                .split_whitespace()
                .take(3)
                .any(|field| field == "$" || field.contains("->"))
    };
    if first.starts_with("/*") || ["digraph", "strict", "graph"].contains(&keyword.as_str()) {
        Ok(Format::Dot)
    } else if first == sage::FIRST_LINE {
        Ok(Format::Sage)
    } else if content.any(is_daut) {
        Ok(Format::Daut)
    } else if first.starts_with(|c: char| c.is_ascii_digit()) {
        Ok(Format::OpenFst)
    } else {
        Err(Fault::new(
            first,
            "this is no automaton in JSON, daut, DOT or OpenFst's text; `encode` makes one from \
             a function",
        ))
    }
}
