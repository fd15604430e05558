//! Writes one output: a file of its own is replaced whole, and anything else is written through.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::identity::{is_standard_error, is_standard_output};

/// An output that lacks only its last step.
pub(super) enum Output<'a> {
    /// The whole content is in a file beside its place.
    Draft { file: NamedTempFile, place: PathBuf },
    /// A device, a pipe or a stream that someone else has opened, which keeps what it has.
    Through {
        stream: Box<dyn Write>,
        content: &'a [u8],
    },
}

impl<'a> Output<'a> {
    pub(super) fn prepare(path: &Path, content: &'a [u8]) -> io::Result<Output<'a>> {
        // Opened anew, these would have a position of their own, and what is printed later would
        // overwrite the content.
        if is_standard_output(path) {
            return Ok(Output::Through {
                stream: Box::new(io::stdout()),
                content,
            });
        }
        if is_standard_error(path) {
            return Ok(Output::Through {
                stream: Box::new(io::stderr()),
                content,
            });
        }
        let existing = match OpenOptions::new().append(true).open(path) {
            Ok(file) => Some(file),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        match (own_place(path)?, existing) {
            (Some(place), None) => draft(place, content, None),
            (Some(place), Some(file)) if file.metadata()?.is_file() => {
                draft(place, content, Some(&file))
            }
            (_, Some(file)) => Ok(Output::Through {
                stream: Box::new(file),
                content,
            }),
            (None, None) => Err(ErrorKind::NotFound.into()),
        }
    }

    pub(super) fn complete(self) -> io::Result<()> {
        match self {
            Output::Draft { file, place } => {
                file.persist(place).map(drop).map_err(|failed| failed.error)
            }
            Output::Through {
                mut stream,
                content,
            } => stream.write_all(content).and_then(|()| stream.flush()),
        }
    }
}

fn draft<'a>(place: PathBuf, content: &[u8], replaced: Option<&File>) -> io::Result<Output<'a>> {
    // Made this way, the draft has the permissions of any new file, and errors do not name it.
    let mut file = tempfile::Builder::new()
        .prefix(".subcount-")
        .make_in(folder_of(&place), |draft| File::create_new(draft))?;
    if let Some(replaced) = replaced {
        file.as_file()
            .set_permissions(replaced.metadata()?.permissions())?;
    }
    file.as_file_mut().write_all(content)?;
    file.as_file().sync_all()?;
    Ok(Output::Draft { file, place })
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The name at the end of any links from `path`, which need not exist yet. There is none if they
/// pass through the descriptor of an open stream, as `/dev/stdout` does: the file behind that
/// belongs to whoever opened it.
fn own_place(path: &Path) -> io::Result<Option<PathBuf>> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let mut place = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let folder = folder_of(&place).canonicalize()?;
        let holds_descriptors = folder == Path::new("/dev/fd")
            || (folder.starts_with("/proc") && folder.ends_with("fd"));
        if holds_descriptors {
            return Ok(None);
        }
        if !place.is_symlink() {
            return Ok(Some(place));
        }
        place = folder.join(fs::read_link(&place)?);
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Whether a second file beside `path` makes sense. Nobody wants `/dev/null.syms`.
pub(super) fn can_have_neighbour(path: &Path) -> bool {
    let is_device = path.starts_with("/dev") && path.exists() && !path.is_file();
    !is_device && !matches!(own_place(path), Ok(None))
}
