//! A case on which a target fails, and the folder that it is saved in.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock, RwLockWriteGuard};

use subcount_automata::{Automaton, Ruling};
use subcount_core::error::io;
use subcount_core::{CountingFunction, Limits, Result, json};

use crate::case::Case;
use crate::saved::CASE_FILE;
use crate::trial::Trial;

/// Each save holds this for reading while its scratch folder exists, so saves never block each other.
static SAVING: RwLock<()> = RwLock::new(());

/// Waits for the failures that are being saved, and lets no other save start. While the result is
/// held, the process can exit without leaving a partial folder.
pub fn pause_saving() -> RwLockWriteGuard<'static, ()> {
    SAVING.write().unwrap_or_else(PoisonError::into_inner)
}

/// The ways in which a target can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FailureKind {
    /// It gave the wrong answer.
    Wrong,
    /// It ended without an answer.
    Crash,
    /// It did not end in time.
    Timeout,
}

/// Shows as `wrong`, `crash` or `timeout`.
impl fmt::Display for FailureKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            FailureKind::Wrong => "wrong",
            FailureKind::Crash => "crash",
            FailureKind::Timeout => "timeout",
        })
    }
}

/// Something that was made of a target's reply, or how the target failed and a phrase that says so.
pub(crate) type Judged<T> = Result<T, (FailureKind, String)>;

/// The automaton that a reduction gave, and what is known of it.
#[derive(Clone, Debug)]
pub(crate) struct Reduced {
    pub(crate) automaton: Arc<Automaton>,
    pub(crate) ruling: Ruling,
    /// The counting function that it computes, if the ruling rests on one.
    pub(crate) function: Option<CountingFunction>,
}

/// What a target got and what it gave back.
#[derive(Clone, Debug, Default)]
pub(crate) struct Evidence {
    pub(crate) detail: String,
    pub(crate) inputs: Vec<(String, Vec<u8>)>,
    pub(crate) output: Vec<u8>,
    pub(crate) errors: Vec<u8>,
    /// The part of `errors` that a report shows.
    pub(crate) shown_errors: String,
    pub(crate) reduced: Option<Reduced>,
    /// What had to be assumed in reading a reduction's automaton.
    pub(crate) notes: Vec<String>,
}

/// A [`Case`] or an [`AutomatonCase`](crate::AutomatonCase) on which a target fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure<C = Case> {
    /// How it fails.
    pub kind: FailureKind,
    /// The shrunk case.
    pub case: C,
    /// The seed of the run.
    pub seed: u64,
    /// The number of the case that this was shrunk from, counted from 0.
    pub index: u64,
    /// The saved case, if the run has a folder.
    pub path: Option<PathBuf>,
    pub(crate) evidence: Box<Evidence>,
}

impl<C> Failure<C> {
    /// What the target did, as a phrase for people.
    pub fn detail(&self) -> &str {
        &self.evidence.detail
    }

    /// The first and last lines that an outside program wrote to standard error, if it wrote any.
    /// They are short and have no control characters, so a terminal can show them.
    pub fn stderr(&self) -> Option<&str> {
        Some(self.evidence.shown_errors.as_str()).filter(|text| !text.is_empty())
    }

    /// The automaton that a wrong reduction gave.
    pub fn returned(&self) -> Option<&Automaton> {
        Some(&self.evidence.reduced.as_ref()?.automaton)
    }

    /// The ruling on the [`returned`](Self::returned) automaton, with the witness if that is unbounded.
    pub fn ruling(&self) -> Option<&Ruling> {
        Some(&self.evidence.reduced.as_ref()?.ruling)
    }

    /// The counting function that the [`returned`](Self::returned) automaton computes, if the ruling
    /// found one.
    pub fn computes(&self) -> Option<&CountingFunction> {
        self.evidence.reduced.as_ref()?.function.as_ref()
    }

    /// Forgets the files that the target got and printed, which only saving needs.
    pub(crate) fn drop_files(&mut self) {
        self.evidence.inputs = Vec::new();
        self.evidence.output = Vec::new();
        self.evidence.errors = Vec::new();
    }

    /// Saves the failure in a new folder under `folder`, which appears whole or not at all.
    pub(crate) fn save(&mut self, folder: &Path, limits: &Limits) -> Result<()>
    where
        C: Trial,
    {
        let subject = self.case.subject();
        let story = [
            ("expected", json::quote(subject.answer())),
            ("kind", json::quote(&self.kind.to_string())),
            ("detail", json::quote(self.detail())),
            ("seed", self.seed.to_string()),
            ("case", self.index.to_string()),
            ("family", json::quote(subject.family())),
        ];
        let described = json::document(self.case.saved_members().into_iter().chain(story));
        // The failure is worth keeping even where its proof is past a limit, or is what failed.
        let certificate = self.case.certificate(limits);
        let mut files: Vec<(&str, &[u8])> = vec![(CASE_FILE, described.as_bytes())];
        files.extend(
            certificate
                .iter()
                .map(|text| ("certificate.json", text.as_bytes())),
        );
        files.extend(
            self.evidence
                .inputs
                .iter()
                .map(|(name, content)| (name.as_str(), content.as_slice())),
        );
        if !self.evidence.inputs.is_empty() {
            files.extend([
                ("stdout.txt", &self.evidence.output[..]),
                ("stderr.txt", &self.evidence.errors[..]),
            ]);
        }

        // An earlier failure is never overwritten. The same one again keeps its place.
        let name = format!("seed-{}-case-{}", self.seed, self.index);
        let is_same = |place: &Path| {
            files.iter().all(|(name, content)| {
                name.starts_with("std")
                    || std::fs::read(place.join(name)).is_ok_and(|saved| saved == *content)
            })
        };
        let (mut place, mut attempt) = (folder.join(&name), 1);
        while place.symlink_metadata().is_ok() && !is_same(&place) {
            attempt += 1;
            place = folder.join(format!("{name}-{attempt}"));
        }
        if !place.exists() {
            let _saving = SAVING.read().unwrap_or_else(PoisonError::into_inner);
            std::fs::create_dir_all(folder).map_err(io("create", folder))?;
            let scratch = tempfile::tempdir_in(folder).map_err(io("write to", folder))?;
            let draft = scratch.path().join(&name);
            std::fs::create_dir(&draft).map_err(io("write to", folder))?;
            for (name, content) in &files {
                std::fs::write(draft.join(name), content).map_err(io("write", place.join(name)))?;
            }
            std::fs::rename(draft, &place).map_err(io("create", &place))?;
        }
        self.path = Some(place.join(CASE_FILE));
        Ok(())
    }
}

/// What had to be assumed in reading the automaton that the reduction of `failure` gave.
pub fn notes_on_returned<C>(failure: &Failure<C>) -> &[String] {
    &failure.evidence.notes
}
