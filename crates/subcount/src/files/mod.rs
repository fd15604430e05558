//! Reads and writes the files of one job so that none is lost.

mod drafts;
mod identity;
mod output;

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use drafts::Drafts;
use identity::Identity;
use output::Output;
use subcount_automata::{AutomatonInput, Export, Format, Import};
use subcount_core::error::{invalid, io};
use subcount_core::read::{Feed, Streamed, decode_source, file_bytes};
use subcount_core::{Limits, Result, Source};

use crate::input::Input;

const STANDARD_INPUT: &str = "standard input";

/// The files of one job. It remembers those that it has opened, and refuses to write over them.
///
/// An output is replaced only when the new one is whole, and a link to it stays a link. A device, a
/// pipe or an open stream such as `/dev/stdout` is written to where it stands.
///
/// ```
/// use subcount::Files;
///
/// let folder = tempfile::tempdir()?;
/// let (mut files, path) = (Files::new(), folder.path().join("f.txt"));
/// files.save(&path, "[ab] - [ba]")?;
/// assert_eq!(files.open(&path)?.text(), "[ab] - [ba]");
/// assert!(files.save(&path, "[a]").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Files {
    encoding: Option<String>,
    limits: Limits,
    inputs: Vec<Identity>,
    drafts: Drafts,
}

impl Files {
    /// No file has been opened yet.
    pub fn new() -> Files {
        Files::default()
    }

    /// Sets the encoding of the files that are not Unicode, by a label such as `windows-1251`.
    #[must_use]
    pub fn with_encoding(self, label: &str) -> Files {
        Files {
            encoding: Some(label.to_owned()),
            ..self
        }
    }

    /// Sets the limits under which files are unpacked and automata are read.
    #[must_use]
    pub fn with_limits(self, limits: &Limits) -> Files {
        Files {
            limits: limits.clone(),
            ..self
        }
    }

    /// Opens a file as [`Source::open`] does, or standard input for `-`.
    ///
    /// # Errors
    /// If it cannot be read or decoded.
    pub fn open(&mut self, path: impl AsRef<Path>) -> Result<Source> {
        let (name, bytes) = self.name_and_bytes(path.as_ref())?;
        decode_source(&name, bytes, self.encoding.as_deref(), &self.limits)
    }

    /// Opens a function as [`open`](Self::open) does, but keeps its terms and little of its text.
    /// `input` is what is going to [read](Input::read_streamed) it.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn stream(&mut self, path: impl AsRef<Path>, input: &Input) -> Result<Streamed> {
        let feed = if self.takes_as_file(path.as_ref()) {
            Feed::open(path.as_ref())?
        } else {
            Feed::new(STANDARD_INPUT, std::io::stdin())
        };
        input.sift(feed, self.encoding.as_deref(), &self.limits)
    }

    /// Remembers `path` as an input, and says whether it names a file and not standard input.
    fn takes_as_file(&mut self, path: &Path) -> bool {
        let is_file = path != Path::new("-");
        self.inputs.extend(if is_file {
            Identity::of_regular_file(path)
        } else {
            Identity::behind_standard_input()
        });
        is_file
    }

    fn name_and_bytes(&mut self, path: &Path) -> Result<(String, Vec<u8>)> {
        if self.takes_as_file(path) {
            return Ok((path.display().to_string(), file_bytes(path)?));
        }
        let mut bytes = Vec::new();
        std::io::stdin()
            .read_to_end(&mut bytes)
            .map_err(io("read", STANDARD_INPUT))?;
        Ok((STANDARD_INPUT.to_owned(), bytes))
    }

    /// Opens an automaton, with the symbol table `symbols`, or else `PATH.syms` if there is one.
    ///
    /// # Errors
    /// As for [`open`](Self::open) and [`AutomatonInput::decode`].
    pub fn open_automaton(
        &mut self,
        path: impl AsRef<Path>,
        symbols: Option<&Path>,
    ) -> Result<Import> {
        self.open_automaton_as(path, symbols, &AutomatonInput::new())
    }

    /// The same, with the choices of `input`.
    ///
    /// # Errors
    /// As for [`open_automaton`](Self::open_automaton).
    pub fn open_automaton_as(
        &mut self,
        path: impl AsRef<Path>,
        symbols: Option<&Path>,
        input: &AutomatonInput,
    ) -> Result<Import> {
        let beside = Format::symbols_path(path.as_ref());
        let table = match symbols {
            Some(named) => Some(self.open(named)?),
            None if beside.is_file() => Some(self.open(beside)?),
            None => None,
        };
        let (name, bytes) = self.name_and_bytes(path.as_ref())?;
        input.decode(
            &name,
            bytes,
            self.encoding.as_deref(),
            table.as_ref(),
            &self.limits,
        )
    }

    /// Writes `text` to `path`.
    ///
    /// # Errors
    /// If that is one of the files that were opened, or cannot be written. It is then as it was.
    pub fn save(&self, path: impl AsRef<Path>, text: &str) -> Result<()> {
        save_all(
            &[(path.as_ref().to_owned(), text.as_bytes())],
            &self.inputs,
            &self.drafts,
        )
    }

    /// Writes an automaton to `path`, and the symbol table of OpenFst's text to `PATH.syms`.
    ///
    /// If it has the same values as the one that was opened from `original`, it may replace that
    /// file and its table, provided that it reads back and no weight was rounded.
    ///
    /// # Errors
    /// As for [`save`](Self::save).
    pub fn save_export(
        &self,
        path: impl AsRef<Path>,
        export: &Export,
        original: Option<&Path>,
    ) -> Result<()> {
        let (path, table) = (path.as_ref(), Format::symbols_path(path.as_ref()));
        let mut inputs = self.inputs.clone();
        if let Some(own) = original.and_then(Identity::of_regular_file)
            && Identity::of_regular_file(path).as_ref() == Some(&own)
            && self.reads_back(export)
        {
            let own_table = Identity::of_regular_file(&table);
            inputs.retain(|input| *input != own && Some(input) != own_table.as_ref());
        }
        let mut outputs = Vec::new();
        if let Some(symbols) = &export.symbols
            && !export.is_binary()
            && output::can_have_neighbour(path)
        {
            outputs.push((table, symbols.as_bytes()));
        }
        outputs.push((path.to_owned(), export.bytes()));
        save_all(&outputs, &inputs, &self.drafts)
    }

    /// Whether `path` is where this process's standard output goes, as `/dev/stdout` is.
    pub fn is_standard_output(path: impl AsRef<Path>) -> bool {
        identity::is_standard_output(path.as_ref())
    }

    /// Removes the partial files of the saves that this or a clone has under way. Those saves fail,
    /// and so does any later one that would replace a file. A front end calls this on a signal.
    #[doc(hidden)]
    pub fn abandon_saves(&self) {
        self.drafts.abandon();
    }

    /// Fails if `path` is one of the files that were opened.
    pub(crate) fn reject_input(&self, path: &Path) -> Result<()> {
        reject_among(&self.inputs, path)
    }

    fn reads_back(&self, export: &Export) -> bool {
        let table = export
            .symbols
            .as_ref()
            .map(|table| Source::new("the table", table));
        let bytes = export.bytes().to_vec();
        let again =
            AutomatonInput::new().decode("the export", bytes, None, table.as_ref(), &self.limits);
        export.is_exact() && again.is_ok()
    }
}

fn reject_among(inputs: &[Identity], path: &Path) -> Result<()> {
    if Identity::of_regular_file(path).is_some_and(|output| inputs.contains(&output)) {
        let name = subcount_core::printable(path.display());
        return Err(invalid(format!(
            "{name} is an input, and would be lost; name another output"
        )));
    }
    Ok(())
}

/// Makes every output ready before it completes any, so that a failure leaves the old files a
/// matching set.
fn save_all(outputs: &[(PathBuf, &[u8])], inputs: &[Identity], drafts: &Drafts) -> Result<()> {
    for (path, _) in outputs {
        reject_among(inputs, path)?;
    }
    let (mut streams, mut ready) = (Vec::new(), Vec::new());
    for (path, content) in outputs {
        match Output::prepare(path, content, drafts).map_err(io("write", path))? {
            Output::Draft(draft) => ready.push((path.as_path(), draft)),
            Output::Through { stream, content } => streams.push((path, stream, content)),
        }
    }
    // Writing to a stream can still fail, where moving a draft hardly can.
    for (path, mut stream, content) in streams {
        let written = stream.write_all(content).and_then(|()| stream.flush());
        written.map_err(io("write", path))?;
    }
    drafts.complete(&ready)
}
