//! Lets a signal end a long run in good order.

use subcount::Progress;

use crate::error::{Result, cannot};

/// Has Ctrl-C, SIGTERM and SIGHUP stop `progress`. A second signal does not wait for the run to end.
pub(crate) fn stop_on_interrupt(progress: Progress) -> Result<()> {
    let on_signal = move || {
        if progress.is_stopped() {
            std::process::exit(130);
        }
        progress.stop();
    };
    ctrlc::set_handler(on_signal).map_err(cannot("watch for Ctrl-C"))
}
