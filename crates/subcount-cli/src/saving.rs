//! Removes the partial outputs when a signal ends the command.
//!
//! The handlers are installed at the first save, so a command that writes no file has none.

use std::cell::OnceCell;

use subcount::Files;

use crate::error::{Result, cannot};

/// Watches for signals from the first save on.
#[derive(Default)]
pub(crate) struct SaveGuard(OnceCell<system::Watch>);

impl SaveGuard {
    /// Runs `save` on `files`. A signal meanwhile abandons it, and then ends the process as it would
    /// have without a handler.
    pub(crate) fn run(
        &self,
        files: &Files,
        save: impl FnOnce(&Files) -> subcount::Result<()>,
    ) -> Result<()> {
        let watch = match self.0.get() {
            Some(watch) => watch,
            None => {
                let watch =
                    system::Watch::start(files.clone()).map_err(cannot("watch for signals"))?;
                self.0.get_or_init(|| watch)
            }
        };
        let saved = save(files);
        // Otherwise this thread could report the abandoned save, and exit before the watching one.
        watch.end_if_signalled();
        Ok(saved?)
    }
}

#[cfg(unix)]
mod system {
    use std::ffi::c_int;
    use std::sync::Arc;
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::SeqCst;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
    use signal_hook::iterator::Signals;
    use subcount::Files;

    /// The signals by which a user, a terminal or a resource limit ends a process.
    const FATAL: [c_int; 6] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ];

    pub(super) struct Watch {
        /// The number of the signal that has arrived, or 0.
        received: Arc<AtomicUsize>,
    }

    impl Watch {
        pub(super) fn start(files: Files) -> std::io::Result<Watch> {
            let received = Arc::new(AtomicUsize::new(0));
            let watched = Vec::from_iter(
                FATAL
                    .into_iter()
                    .filter(|&signal| has_default_action(signal)),
            );
            for &signal in &watched {
                signal_hook::flag::register_usize(signal, Arc::clone(&received), signal as usize)?;
            }
            let mut signals = Signals::new(watched)?;
            std::thread::Builder::new().spawn(move || {
                if let Some(signal) = signals.forever().next() {
                    files.abandon_saves();
                    end_by(signal);
                }
            })?;
            Ok(Watch { received })
        }

        pub(super) fn end_if_signalled(&self) {
            match self.received.load(SeqCst) {
                0 => {}
                signal => end_by(signal as c_int),
            }
        }
    }

    fn end_by(signal: c_int) {
        // This fails only for a signal that the crate does not know.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }

    /// False for a signal that is ignored, as SIGHUP is under `nohup`.
    #[allow(unsafe_code)]
    fn has_default_action(signal: c_int) -> bool {
        // SAFETY: zero bytes are a valid `sigaction`. With no new action, the call only writes the
        // current one into `action`.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
                && action.sa_sigaction == libc::SIG_DFL
        }
    }
}

#[cfg(not(unix))]
mod system {
    use std::sync::atomic::AtomicBool;
    use std::sync::atomic::Ordering::SeqCst;

    use subcount::Files;

    /// Windows gives this exit code to a process that Ctrl-C has ended.
    const STATUS_CONTROL_C_EXIT: i32 = 0xC000_013A_u32.cast_signed();

    static RECEIVED: AtomicBool = AtomicBool::new(false);

    pub(super) struct Watch;

    impl Watch {
        pub(super) fn start(files: Files) -> Result<Watch, ctrlc::Error> {
            ctrlc::set_handler(move || {
                RECEIVED.store(true, SeqCst);
                files.abandon_saves();
                std::process::exit(STATUS_CONTROL_C_EXIT);
            })?;
            Ok(Watch)
        }

        pub(super) fn end_if_signalled(&self) {
            if RECEIVED.load(SeqCst) {
                std::process::exit(STATUS_CONTROL_C_EXIT);
            }
        }
    }
}
