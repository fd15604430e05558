//! Keeps a lack of memory from ending the interpreter.
//!
//! Rust aborts when an allocation fails, and an allocator must not unwind. So a thread of a job that
//! gets no memory says so and sleeps for ever, and the caller raises `MemoryError`. What that thread
//! holds is never given back. This works on Linux, where the allocator is the command's.

use std::cell::OnceCell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

/// Enough for raising an exception, and for a user to save their work.
const RESERVE_BYTES: usize = 16 << 20;

static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static IS_COMMAND: AtomicBool = AtomicBool::new(false);

thread_local! {
    static STARVED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: subcount_cli::Allocator = subcount_cli::Allocator { on_failure };

#[cfg(target_os = "linux")]
fn on_failure() {
    if IS_COMMAND.load(Relaxed) {
        subcount_cli::out_of_memory();
    }
    let _ = STARVED.try_with(|starved| {
        let Some(starved) = starved.get() else {
            return;
        };
        starved.store(true, Relaxed);
        loop {
            std::thread::sleep(std::time::Duration::from_secs(86_400));
        }
    });
}

/// From now on, a lack of memory ends the process with the command's message.
pub(crate) fn fail_as_the_command() {
    IS_COMMAND.store(true, Relaxed);
}

/// Has this thread set `starved` and sleep if it ever gets no memory.
pub(crate) fn report_to(starved: Arc<AtomicBool>) {
    STARVED.with(|own| {
        own.get_or_init(|| starved);
    });
}

/// Sets aside some address space, if there is any. It is never touched.
pub(crate) fn fill_reserve() {
    let mut reserve = RESERVE.lock().unwrap_or_else(PoisonError::into_inner);
    let _ = reserve.try_reserve_exact(RESERVE_BYTES);
}

pub(crate) fn free_reserve() {
    *RESERVE.lock().unwrap_or_else(PoisonError::into_inner) = Vec::new();
}
