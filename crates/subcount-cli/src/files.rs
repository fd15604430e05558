//! Finds what an argument names, and writes files so that a failed run leaves the old ones whole.

use std::ffi::OsStr;
use std::fs::OpenOptions;
use std::io::{IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use subcount::{Automaton, Format, Result, Source};
use subcount_core::brief;
use subcount_core::error::{invalid, io};
use tempfile::NamedTempFile;

use crate::console::Console;

/// A file, or standard input for `-`.
pub(crate) fn open(path: &Path, console: &Console) -> Result<Source> {
    if path != Path::new("-") {
        return Source::open(path, console.encoding.as_deref());
    }
    let mut bytes = Vec::new();
    if std::io::stdin().is_terminal() {
        console.progress.set_message("");
    }
    std::io::stdin().read_to_end(&mut bytes).map_err(io("read", "standard input"))?;
    console.progress.set_message("working");
    Source::decode("standard input", bytes, console.encoding.as_deref())
}

/// Whether text that names no file was surely meant to: it ends in an extension, or starts as a path does.
pub(crate) fn looks_like_path(text: &str) -> bool {
    let has_extension = text.rsplit_once('.').is_some_and(|(stem, end)| {
        stem.ends_with(char::is_alphanumeric)
            && (2..=5).contains(&end.len())
            && end.bytes().all(|byte| byte.is_ascii_alphabetic())
    });
    !text.contains(['[', '(', '{', '|', '*', 'ρ'])
        && (has_extension || ["/", "./", "../", "~"].iter().any(|start| text.starts_with(start)))
}

/// A function: a file if one has that name, standard input for `-`, and else an expression.
pub(crate) fn function(argument: &OsStr, console: &Console) -> Result<Source> {
    match argument.to_str().filter(|&text| text != "-" && !Path::new(text).exists()) {
        None => open(argument.as_ref(), console),
        Some(flag)
            if flag.starts_with("--")
                && flag[2..].bytes().all(|byte| byte.is_ascii_lowercase() || b"-=".contains(&byte)) =>
        {
            Err(invalid(format!("there is no option `{}` here; see --help", brief(flag))))
        }
        Some(path) if looks_like_path(path) => Err(invalid(format!(
            "there is no file `{}`, and that is no expression such as [ab] - [ba]",
            path.escape_debug().take(1000).collect::<String>()
        ))),
        Some(expression) => Ok(Source::new("the expression", expression)),
    }
}

/// An automaton, with the symbol table that is named or that lies beside it.
pub(crate) fn automaton(path: &Path, symbols: Option<&Path>, console: &Console) -> Result<Automaton> {
    let beside = Some(Format::symbols_path(path)).filter(|table| table.is_file());
    let table = symbols.or(beside.as_deref()).map(|table| open(table, console)).transpose()?;
    let import = Automaton::read(&open(path, console)?, table.as_ref(), &console.limits)?;
    console.notes(&import.notes);
    Ok(import.automaton)
}

/// Refuses to write over a function that is being read.
pub(crate) fn require_distinct(output: &Path, input: &OsStr) -> Result<()> {
    if output
        .canonicalize()
        .is_ok_and(|output| output.is_file() && Path::new(input).canonicalize().is_ok_and(|input| input == output))
    {
        Err(invalid(format!("{} is the input, and would be lost; name another output", output.display())))
    } else {
        Ok(())
    }
}

/// Writes each file in full beside its place, and only then moves them all there.
pub(crate) fn save(files: &[(PathBuf, &str)]) -> Result<()> {
    let mut staged = Vec::new();
    for (path, content) in files {
        staged.push((path, stage(path, content).map_err(io("write", path))?));
    }
    for (path, (draft, place)) in staged.into_iter().filter_map(|(path, staged)| Some((path, staged?))) {
        draft.persist(place).map_err(|failed| io("write", path)(failed.error))?;
    }
    Ok(())
}

fn stage(path: &Path, content: &str) -> std::io::Result<Option<(NamedTempFile, PathBuf)>> {
    let existing = match OpenOptions::new().append(true).open(path) {
        // A device or a pipe cannot be replaced, and has nothing to lose.
        Ok(mut file) if !file.metadata()?.is_file() => return file.write_all(content.as_bytes()).map(|()| None),
        Ok(file) => Some(file.metadata()?.permissions()),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let place = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = place.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made this way, the draft has the permissions of any new file, and errors do not name it.
    let mut draft =
        tempfile::Builder::new().prefix(".subcount-").make_in(folder, |draft| std::fs::File::create_new(draft))?;
    existing.into_iter().try_for_each(|permissions| draft.as_file().set_permissions(permissions))?;
    draft.as_file_mut().write_all(content.as_bytes())?;
    draft.as_file().sync_all()?;
    Ok(Some((draft, place)))
}
