//! Runs an outside program: no shell, a time-out that ends its children too, and a cap on its
//! output.

use std::ffi::OsString;
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use subcount_core::Result;
use subcount_core::error::{invalid, io};

/// How much of standard error is kept.
const ERRORS_KEPT: usize = 64 << 10;

/// The words of a command, in which `{}` stands for a file.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    words: Vec<String>,
    /// The command as it was given.
    pub(crate) command: String,
}

/// The end of what a program printed on one stream.
#[derive(Clone, Debug, Default)]
pub(crate) struct Printed {
    pub(crate) bytes: Vec<u8>,
    pub(crate) is_cut: bool,
}

#[derive(Debug)]
pub(crate) struct Run {
    /// `None` if it was ended: by the time-out, or because the run was stopped.
    pub(crate) status: Option<ExitStatus>,
    pub(crate) output: Printed,
    pub(crate) errors: Printed,
}

impl Program {
    /// Splits `command` into words as a shell would. Without a `{}`, the file is the last argument.
    pub(crate) fn parse(command: &str) -> Result<Program> {
        let words = shlex::split(command).filter(|words| !words.is_empty());
        let mut words = words
            .ok_or_else(|| invalid("the command is empty, or has a quote that is never closed"))?;
        if !words.iter().any(|word| word.contains("{}")) {
            words.push("{}".to_owned());
        }
        Ok(Program {
            words,
            command: command.to_owned(),
        })
    }

    /// Runs it on `file`, and keeps the last `kept` bytes of its output.
    pub(crate) fn run(
        &self,
        file: &Path,
        timeout: Duration,
        kept: usize,
        is_stopped: impl Fn() -> bool,
    ) -> Result<Run> {
        let filled = |word: &String| {
            word.split("{}")
                .map(OsString::from)
                .collect::<Vec<_>>()
                .join(file.as_os_str())
        };
        let mut command = Command::new(filled(&self.words[0]));
        command
            .args(self.words[1..].iter().map(filled))
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn().map_err(io("start", &self.words[0]))?;
        let (closed, all_closed) = mpsc::channel::<()>();
        let output = collect(child.stdout.take(), kept, closed.clone());
        let errors = collect(child.stderr.take(), ERRORS_KEPT, closed);

        let started = Instant::now();
        let ended = loop {
            match has_ended(&mut child) {
                Ok(false) if started.elapsed() < timeout && !is_stopped() => {
                    std::thread::sleep(
                        (started.elapsed() / 16)
                            .clamp(Duration::from_micros(100), Duration::from_millis(10)),
                    );
                }
                ended => break ended,
            }
        };
        let status = end_all(&mut child).and_then(|status| Ok(ended?.then_some(status)));
        // A child that left the process group may hold a pipe open for ever, so the wait for the
        // rest is short.
        let _ = all_closed.recv_timeout(Duration::from_secs(2));
        let taken = |shared: &Mutex<Printed>| {
            std::mem::take(&mut *shared.lock().unwrap_or_else(PoisonError::into_inner))
        };
        Ok(Run {
            status: status.map_err(io("wait for", &self.words[0]))?,
            output: taken(&output),
            errors: taken(&errors),
        })
    }
}

/// Leaves the child uncollected, so that its number cannot pass to another process before its group
/// is ended.
#[cfg(unix)]
fn has_ended(child: &mut Child) -> std::io::Result<bool> {
    use rustix::process::{Pid, WaitId, WaitIdOptions, waitid};
    let peek = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    Ok(waitid(WaitId::Pid(Pid::from_child(child)), peek)?.is_some())
}

#[cfg(not(unix))]
fn has_ended(child: &mut Child) -> std::io::Result<bool> {
    Ok(child.try_wait()?.is_some())
}

fn end_all(child: &mut Child) -> std::io::Result<ExitStatus> {
    // These fail only if nothing is left to end.
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(
        rustix::process::Pid::from_child(child),
        rustix::process::Signal::KILL,
    );
    let _ = child.kill();
    child.wait()
}

/// Reads a stream to its end on another thread, which then drops `closed`.
fn collect(
    stream: Option<impl Read + Send + 'static>,
    kept: usize,
    closed: mpsc::Sender<()>,
) -> Arc<Mutex<Printed>> {
    let printed = Arc::new(Mutex::new(Printed::default()));
    let (shared, Some(mut stream)) = (Arc::clone(&printed), stream) else {
        return printed;
    };
    std::thread::spawn(move || {
        let mut block = vec![0; 64 << 10];
        while let Ok(length @ 1..) = stream.read(&mut block) {
            let mut printed = shared.lock().unwrap_or_else(PoisonError::into_inner);
            printed.bytes.extend_from_slice(&block[..length]);
            if printed.bytes.len() > kept {
                let excess = printed.bytes.len() - kept / 2;
                printed.bytes.drain(..excess);
                printed.is_cut = true;
            }
        }
        drop(closed);
    });
    printed
}
