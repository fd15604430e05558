//! Prints the reports of a batch, and notices when nobody reads them any more.
//!
//! The lines are held back at first, so that a batch of an ordinary size prints nothing if one of its
//! lines fails. A pipe gets them much sooner than a file, since its reader may want only the first few.

use std::time::{Duration, Instant};

use subcount::Progress;

use crate::console::Console;
use crate::error::Result;

/// The bytes that are held back from a file or a terminal.
const HELD_BYTES: usize = 64 << 20;
/// A pipe gets its first lines after this many bytes, or this much processor time. Unlike the time
/// on the clock, that hardly depends on what else the machine is doing.
const HELD_PIPE_BYTES: usize = 1 << 20;
const HELD_PIPE_WORK: Duration = Duration::from_secs(1);
/// From then on it gets them after this many bytes, or this pause.
const BLOCK_BYTES: usize = 64 << 10;
const PAUSE: Duration = Duration::from_millis(100);

enum Pace {
    /// Standard output is no pipe.
    Held,
    /// It is a pipe that has got nothing yet.
    HeldFromPipe,
    /// It is a pipe that last got lines at this time.
    Flowing(Instant),
}

pub(crate) struct Lines<'a> {
    console: &'a Console,
    progress: &'a Progress,
    pending: String,
    pace: Pace,
}

impl<'a> Lines<'a> {
    /// If the reader leaves after its first lines, this stops `progress`.
    pub(crate) fn new(console: &'a Console, progress: &'a Progress) -> Lines<'a> {
        let pace = if system::prints_to_pipe() {
            Pace::HeldFromPipe
        } else {
            Pace::Held
        };
        Lines {
            console,
            progress,
            pending: String::new(),
            pace,
        }
    }

    pub(crate) fn push(&mut self, line: &str) -> Result<()> {
        self.pending.extend([line, "\n"]);
        let bytes = self.pending.len();
        match self.pace {
            Pace::Held if bytes > HELD_BYTES => self.flush()?,
            Pace::HeldFromPipe if bytes > HELD_PIPE_BYTES || system::work() > HELD_PIPE_WORK => {
                system::stop_when_unread(self.progress.clone());
                self.flow()?;
            }
            Pace::Flowing(last) if bytes > BLOCK_BYTES || last.elapsed() > PAUSE => self.flow()?,
            _ => {}
        }
        Ok(())
    }

    fn flow(&mut self) -> Result<()> {
        self.pace = Pace::Flowing(Instant::now());
        self.flush()
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        self.console.print(&self.pending)?;
        self.pending.clear();
        Ok(())
    }

    pub(crate) fn reader_has_left(&self) -> bool {
        self.console.pipe_is_closed() || self.progress.is_stopped()
    }
}

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::io::retry_on_intr;
    use rustix::time::{ClockId, clock_gettime};
    use subcount::Progress;

    /// Some shells make their pipes of sockets.
    pub(super) fn prints_to_pipe() -> bool {
        let output = std::io::stdout().as_fd().try_clone_to_owned();
        let metadata = output.and_then(|output| File::from(output).metadata());
        metadata.is_ok_and(|file| file.file_type().is_fifo() || file.file_type().is_socket())
    }

    /// The processor time of all the threads so far.
    pub(super) fn work() -> Duration {
        Duration::try_from(clock_gettime(ClockId::ProcessCPUTime)).unwrap_or_default()
    }

    /// Stops `progress` when the pipe closes, without waiting for the next write to fail.
    pub(super) fn stop_when_unread(progress: Progress) {
        let watch = move || {
            let output = std::io::stdout();
            // With no event asked for, only an error or a hang-up ends the wait.
            let mut pipe = [PollFd::new(&output, PollFlags::empty())];
            let is_closed = retry_on_intr(|| poll(&mut pipe, None)).is_ok()
                && pipe[0]
                    .revents()
                    .intersects(PollFlags::ERR | PollFlags::HUP);
            if is_closed {
                progress.stop();
            }
        };
        // Without a thread, the next write finds out.
        let _ = std::thread::Builder::new().spawn(watch);
    }
}

/// Elsewhere a pipe is treated as a file, and only a write finds out that it is closed.
#[cfg(not(unix))]
mod system {
    pub(super) fn prints_to_pipe() -> bool {
        false
    }

    pub(super) fn work() -> std::time::Duration {
        std::time::Duration::ZERO
    }

    pub(super) fn stop_when_unread(_: subcount::Progress) {}
}
