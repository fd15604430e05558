//! Reads an automaton in whichever format its file has.

use subcount_core::read::{Fault, decode_source, locate, unfenced, unpacked};
use subcount_core::{Error, Limits, Result, Source, printable};

use super::blanks::{REPLACED, is_other_space};
use super::collect::Collected;
use super::detect::detect;
use super::{AutomatonInput, Format, awali, cra, native, openfst, vcsn, walnut};
use crate::model::automaton::Automaton;

/// An automaton that was read from a file or an expression.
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

impl AutomatonInput {
    /// Reads a text in any [`Format`] but Sage's and an expression. `symbols` is the symbol table, if the file is
    /// OpenFst's and has one.
    ///
    /// # Errors
    /// If a line cannot be read, a cycle on the empty word has no finite sum, or the automaton is
    /// past a limit.
    pub fn read(
        &self,
        source: &Source,
        symbols: Option<&Source>,
        limits: &Limits,
    ) -> Result<Import> {
        let mut import = match self.read_text(source.name(), source.text(), symbols, limits) {
            // Text that is copied from a web page or a PDF has such spaces between its fields.
            Err(error @ Error::Syntax { .. }) if source.text().contains(is_other_space) => {
                let text = source.text().replace(is_other_space, " ");
                let read = self.read_text(source.name(), &text, symbols, limits);
                let mut import = read.map_err(|_| error)?;
                import
                    .notes
                    .push(format!("in {}, {REPLACED}", source.name()));
                import
            }
            read => read?,
        };
        if !import.automaton.alphabet.names().all(str::is_ascii) {
            import.notes.extend(source.notes());
            import
                .notes
                .extend(symbols.iter().flat_map(|table| table.notes()));
        }
        Ok(import)
    }

    fn read_text(
        &self,
        name: &str,
        whole: &str,
        symbols: Option<&Source>,
        limits: &Limits,
    ) -> Result<Import> {
        let located = |fault| locate(name, whole, fault);
        let text = unfenced(whole.trim_start_matches('\u{feff}'));
        let format = detect(text).map_err(located)?;
        let collected = match format {
            Format::Json => native::read(text, limits),
            Format::Awali => awali::read(text, limits),
            Format::Dot => vcsn::read_dot(text, limits),
            Format::Daut => vcsn::read_daut(text, limits),
            Format::OpenFst | Format::Fst => {
                let table = symbols.map(openfst::SymbolTable::read).transpose()?;
                openfst::read_text(text, table.as_ref(), self, limits)
            }
            Format::Walnut => walnut::read_words(text, limits),
            Format::Maple => walnut::read_maple(text, limits),
            Format::Cra => cra::read_text(text, limits),
            Format::Sage => Err(Fault::new(
                text,
                "a script for Sage is only written, never read",
            )),
            Format::Expression => unreachable!("no text is taken for an expression"),
        };
        Ok(Import::new(name, format, collected.map_err(located)?))
    }

    /// Reads the bytes of a file: OpenFst's binary, or a text that [`Source::decode`] would take.
    ///
    /// # Errors
    /// As for [`read`](Self::read), or if the bytes are neither.
    pub fn decode(
        &self,
        name: &str,
        bytes: Vec<u8>,
        encoding: Option<&str>,
        symbols: Option<&Source>,
        limits: &Limits,
    ) -> Result<Import> {
        let name = printable(name);
        let bytes = unpacked(&name, bytes, limits)?;
        if !openfst::is_binary(&bytes) {
            return self.read(
                &decode_source(&name, bytes, encoding, limits)?,
                symbols,
                limits,
            );
        }
        let table = symbols.map(openfst::SymbolTable::read).transpose()?;
        let collected = openfst::read_binary(&name, &bytes, table.as_ref(), self, limits)?;
        Ok(Import::new(&name, Format::Fst, collected))
    }
}

impl Import {
    fn new(name: &str, format: Format, Collected { automaton, notes }: Collected) -> Import {
        Import {
            automaton,
            format,
            notes: notes
                .iter()
                .map(|note| format!("in {name}, {note}"))
                .collect(),
        }
    }
}

impl Automaton {
    /// Reads a text as [`AutomatonInput::read`] does, with no choices made.
    ///
    /// # Errors
    /// If a line cannot be read, or the automaton is past a limit.
    pub fn read(source: &Source, symbols: Option<&Source>, limits: &Limits) -> Result<Import> {
        AutomatonInput::new().read(source, symbols, limits)
    }

    /// Reads a file, text or binary, with the symbol table `PATH.syms` if there is one.
    ///
    /// # Errors
    /// As for [`read`](Self::read), or if a file cannot be opened.
    #[cfg(feature = "files")]
    pub fn open(path: impl AsRef<std::path::Path>, limits: &Limits) -> Result<Import> {
        use subcount_core::read::{file_bytes, open_source};

        let path = path.as_ref();
        let table = Some(Format::symbols_path(path)).filter(|table| table.is_file());
        let symbols = table
            .map(|table| open_source(&table, None, limits))
            .transpose()?;
        let name = path.display().to_string();
        AutomatonInput::new().decode(&name, file_bytes(path)?, None, symbols.as_ref(), limits)
    }
}
