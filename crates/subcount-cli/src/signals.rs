//! Lets a signal end a long run in good order.

use subcount::Progress;
use subcount::request::cases::pause_saving;

use crate::error::{Result, cannot};

/// Has Ctrl-C, SIGTERM and SIGHUP stop `progress`. A second signal does not wait for the run to
/// end, but only for a failure that is being saved.
pub(crate) fn stop_on_interrupt(progress: Progress) -> Result<()> {
    let on_signal = move || {
        if progress.is_stopped() {
            let _paused = pause_saving();
            std::process::exit(130);
        }
        progress.stop();
    };
    keeping_hangup_ignored(|| ctrlc::set_handler(on_signal)).map_err(cannot("watch for Ctrl-C"))
}

/// `nohup` starts a program with SIGHUP ignored, and `install` would undo that.
#[cfg(unix)]
#[allow(unsafe_code)]
fn keeping_hangup_ignored<T>(install: impl FnOnce() -> T) -> T {
    // SAFETY: ignoring a signal runs no code, and the only handler that is ever set comes from
    // `install`.
    let ignore_hangup = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let was_ignored = ignore_hangup() == libc::SIG_IGN;
    let installed = install();
    if was_ignored {
        ignore_hangup();
    }
    installed
}

#[cfg(not(unix))]
fn keeping_hangup_ignored<T>(install: impl FnOnce() -> T) -> T {
    install()
}
