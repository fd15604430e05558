//! Writes files so that a failed run leaves the old ones whole.

use std::ffi::OsStr;
use std::fs::OpenOptions;
use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Result, cannot, refuse};

/// Refuses to write over a function that is being read.
pub(crate) fn require_distinct(output: &Path, input: &OsStr) -> Result<()> {
    if output
        .canonicalize()
        .is_ok_and(|output| output.is_file() && Path::new(input).canonicalize().is_ok_and(|input| input == output))
    {
        refuse(format!("{} is the input, and would be lost; name another output", output.display()))
    } else {
        Ok(())
    }
}

/// Writes each file in full beside its place, and only then moves them all there.
pub(crate) fn save(files: &[(PathBuf, &str)]) -> Result<()> {
    let mut staged = Vec::new();
    for (path, content) in files {
        staged.push((path, stage(path, content).map_err(cannot(format!("write {}", path.display())))?));
    }
    for (path, (draft, place)) in staged.into_iter().filter_map(|(path, staged)| Some((path, staged?))) {
        draft.persist(place).map_err(|failed| cannot(format!("write {}", path.display()))(failed.error))?;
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
