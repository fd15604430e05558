//! The hidden files in which outputs are written before they take their places.
//!
//! They are created, moved and removed under one lock. So another thread can abandon them at any
//! moment: no draft is left, and the outputs of one save are either all old or all new.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

use subcount_core::Result;
use tempfile::TempPath;

/// The drafts of one job. Its clones share them.
#[derive(Clone, Debug, Default)]
pub(super) struct Drafts(Arc<Mutex<State>>);

#[derive(Debug, Default)]
struct State {
    /// Dropping one of these removes its file.
    files: Vec<TempPath>,
    is_abandoned: bool,
}

/// One draft, which is removed if this is dropped before it has been moved to its place.
pub(super) struct Draft {
    owner: Drafts,
    path: PathBuf,
    place: PathBuf,
}

impl State {
    fn take(&mut self, draft: &Draft) -> Option<TempPath> {
        let at = self.files.iter().position(|file| **file == *draft.path)?;
        Some(self.files.swap_remove(at))
    }
}

impl Drafts {
    /// Creates a draft in `folder` for the output `place`, and opens it.
    pub(super) fn create(&self, folder: &Path, place: &Path) -> io::Result<(File, Draft)> {
        let mut state = self.lock();
        if state.is_abandoned {
            return Err(io::ErrorKind::Interrupted.into());
        }
        // Made this way, the draft has the permissions of any new file, and errors do not name it.
        let (file, path) = tempfile::Builder::new()
            .prefix(".subcount-")
            .make_in(folder, |draft| File::create_new(draft))?
            .into_parts();
        let draft = Draft {
            owner: self.clone(),
            path: path.to_path_buf(),
            place: place.to_owned(),
        };
        state.files.push(path);
        Ok((file, draft))
    }

    /// Moves each draft to its place. Its name is the one that an error gives.
    pub(super) fn complete(&self, drafts: &[(&Path, Draft)]) -> Result<()> {
        let mut state = self.lock();
        for (name, draft) in drafts {
            let moved = match state.take(draft) {
                Some(file) => file.persist(&draft.place).map_err(|failed| failed.error),
                None => Err(io::ErrorKind::Interrupted.into()),
            };
            moved.map_err(subcount_core::error::io("write", name))?;
        }
        Ok(())
    }

    /// Removes the drafts, and refuses any new one.
    pub(super) fn abandon(&self) {
        // A thread that stalls with the lock, on a dead disk or without memory, must not hold up
        // Ctrl-C for more than a second.
        for _ in 0..1_000 {
            let mut state = match self.0.try_lock() {
                Ok(state) => state,
                Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
                Err(TryLockError::WouldBlock) => {
                    std::thread::sleep(Duration::from_millis(1));
                    continue;
                }
            };
            state.is_abandoned = true;
            state.files.clear();
            return;
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut state = self.owner.lock();
        drop(state.take(self));
    }
}

#[cfg(test)]
mod tests {
    use super::Drafts;

    #[test]
    fn nothing_is_written_once_the_drafts_are_abandoned() {
        let (folder, drafts) = (tempfile::tempdir().unwrap(), Drafts::default());
        let (folder, place) = (folder.path(), folder.path().join("f"));
        let (_, draft) = drafts.create(folder, &place).unwrap();
        assert_eq!(folder.read_dir().unwrap().count(), 1);
        drafts.clone().abandon();
        assert_eq!(folder.read_dir().unwrap().count(), 0);
        assert!(drafts.complete(&[(&place, draft)]).is_err());
        assert!(drafts.create(folder, &place).is_err());
        assert_eq!(folder.read_dir().unwrap().count(), 0);
    }
}
