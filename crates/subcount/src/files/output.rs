//! Writes one output: a file of its own is replaced whole, and anything else is written through.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::drafts::{Draft, Drafts};
use super::identity::{is_standard_error, is_standard_output};

/// An output that lacks only its last step.
pub(super) enum Output<'a> {
    /// The whole content is in a file beside its place.
    Draft(Draft),
    /// A device, a pipe or a stream that someone else has opened, which keeps what it has.
    Through {
        stream: Box<dyn Write>,
        content: &'a [u8],
    },
}

impl<'a> Output<'a> {
    pub(super) fn prepare(
        path: &Path,
        content: &'a [u8],
        drafts: &Drafts,
    ) -> io::Result<Output<'a>> {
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
            (Some(place), None) => draft(&place, content, None, drafts),
            (Some(place), Some(file)) if file.metadata()?.is_file() => {
                draft(&place, content, Some(&file), drafts)
            }
            (_, Some(file)) => Ok(Output::Through {
                stream: Box::new(file),
                content,
            }),
            (None, None) => Err(ErrorKind::NotFound.into()),
        }
    }
}

fn draft<'a>(
    place: &Path,
    content: &[u8],
    replaced: Option<&File>,
    drafts: &Drafts,
) -> io::Result<Output<'a>> {
    let (mut file, draft) = drafts.create(folder_of(place), place)?;
    if let Some(replaced) = replaced {
        file.set_permissions(replaced.metadata()?.permissions())?;
    }
    file.write_all(content)?;
    file.sync_all()?;
    Ok(Output::Draft(draft))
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
