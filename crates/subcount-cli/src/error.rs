//! Why a command gave no answer.

use subcount::printable;

/// The result of a step of a command.
pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Library(#[from] subcount::Error),
    /// Arguments that do not fit together, or a stream or a signal that cannot be used.
    #[error("{0}")]
    Command(String),
}

/// Fails for a cause that the library knows nothing of.
pub(crate) fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Command(printable(&cause.into())))
}

/// A failure of the system, in the shape that `map_err` takes. `action` completes "cannot …".
pub(crate) fn cannot<E: std::fmt::Display>(action: impl Into<String>) -> impl FnOnce(E) -> Error {
    move |cause| Error::Command(printable(&format!("cannot {}: {cause}", action.into())))
}
