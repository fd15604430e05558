//! The choice of how many threads the library works on.

use subcount_core::Result;
use subcount_core::error::invalid;

/// Threads for the calls that are made inside [`run`](Self::run). No answer depends on how many
/// there are.
///
/// Other calls share rayon's global pool, which has a thread for each core. That pool does not
/// survive a `fork`, so a child process should make `Threads` of its own.
///
/// ```
/// use subcount::{CountingFunction, Threads};
///
/// let f: CountingFunction = "[ab] - [ba]".parse()?;
/// let verdict = Threads::new(1)?.run(|| subcount::check(&f))?;
/// assert!(verdict.is_bounded());
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Debug)]
pub struct Threads(rayon::ThreadPool);

impl Threads {
    /// Starts `count` threads. 0 means as many as `RAYON_NUM_THREADS` says, or else one for each
    /// core.
    ///
    /// # Errors
    /// If the system has no room for them.
    pub fn new(count: usize) -> Result<Threads> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
        pool.map(Threads)
            .map_err(|error| invalid(format!("cannot start the threads: {error}")))
    }

    /// The number of threads.
    pub fn count(&self) -> usize {
        self.0.current_num_threads()
    }

    /// Runs `work` on these threads, and waits for it.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.0.install(work)
    }
}
