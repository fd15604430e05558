//! Shows on a terminal that a long command is still at work.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use subcount::Progress;

/// A spinner on standard error, which appears after a second.
pub(crate) struct Spinner {
    bar: ProgressBar,
}

impl Spinner {
    /// Starts it, if standard error is a terminal.
    pub(crate) fn start(progress: &Progress) -> Spinner {
        let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})")
            .expect("the template is well formed");
        let bar = ProgressBar::hidden().with_style(style);
        if std::io::stderr().is_terminal() {
            let (shared, progress) = (bar.clone(), progress.clone());
            // Without a thread there is no spinner, which is no reason to stop.
            let _ = std::thread::Builder::new().spawn(move || spin(&shared, &progress));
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

fn describe(progress: &Progress) -> String {
    match (progress.cases(), progress.stage()) {
        (0, None) => "working".to_owned(),
        (0, Some(stage)) => format!("working: {stage}"),
        (1, _) => "1 case".to_owned(),
        (cases, _) => format!("{cases} cases"),
    }
}

fn spin(bar: &ProgressBar, progress: &Progress) {
    std::thread::sleep(Duration::from_secs(1));
    bar.set_draw_target(ProgressDrawTarget::stderr());
    while !bar.is_finished() {
        bar.set_message(describe(progress));
        bar.tick();
        std::thread::sleep(Duration::from_millis(100));
    }
}
