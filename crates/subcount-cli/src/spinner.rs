//! Shows on a terminal that a long command is still at work.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A spinner on standard error, which appears after a second.
pub(crate) struct Spinner {
    bar: ProgressBar,
}

impl Spinner {
    /// Starts it, if standard error is a terminal. `describe` says what is going on.
    pub(crate) fn start(describe: impl Fn() -> String + Send + 'static) -> Spinner {
        let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})").expect("the template is well formed");
        let bar = ProgressBar::hidden().with_style(style);
        if std::io::stderr().is_terminal() {
            let shared = bar.clone();
            // Without a thread there is no spinner, which is no reason to stop.
            let _ = std::thread::Builder::new().spawn(move || spin(&shared, describe));
        }
        Spinner { bar }
    }

    /// Runs `action` with the spinner out of the way: to print, or to let someone type.
    pub(crate) fn paused<T>(&self, action: impl FnOnce() -> T) -> T {
        self.bar.suspend(action)
    }

    pub(crate) fn finish(&self) {
        self.bar.finish_and_clear();
    }
}

fn spin(bar: &ProgressBar, describe: impl Fn() -> String) {
    std::thread::sleep(Duration::from_secs(1));
    bar.set_draw_target(ProgressDrawTarget::stderr());
    while !bar.is_finished() {
        bar.set_message(describe());
        bar.tick();
        std::thread::sleep(Duration::from_millis(100));
    }
}
