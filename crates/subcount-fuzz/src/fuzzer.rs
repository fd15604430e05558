//! The settings of a run of the fuzzer.

use std::path::PathBuf;
use std::time::Duration;

use crate::generate::Generator;
use crate::target::Target;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// Tests a [`Target`] on cases with a known answer, and shrinks each failure.
///
/// ```
/// use subcount::{Fuzzer, Progress, Target};
///
/// // A solver that takes only the zero function for bounded.
/// let solver = Target::closure(|f, _| Some(f.terms().next().is_none()));
/// let report = Fuzzer::new(solver).with_seed(1).run(&Progress::default())?;
/// assert!(report.failures[0].case.is_bounded());
/// assert_eq!(report.failures[0].case.function().terms().count(), 2);
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fuzzer {
    pub(crate) target: Target,
    pub(crate) generator: Generator,
    pub(crate) seed: u64,
    pub(crate) cases: Option<u64>,
    pub(crate) time: Option<Duration>,
    pub(crate) timeout: Duration,
    pub(crate) keep_going: bool,
    pub(crate) folder: Option<PathBuf>,
}

/// What it takes to run a [`Fuzzer`]'s cases again.
#[derive(Clone, Debug)]
pub struct Setup {
    /// The seed.
    pub seed: u64,
    /// The arguments of `subcount fuzz` for the target and the time-out, unless only the library has
    /// that target.
    pub arguments: Option<Vec<String>>,
}

impl Setup {
    /// That of `fuzzer`.
    pub fn of(fuzzer: &Fuzzer) -> Setup {
        let mut arguments = fuzzer.target.arguments();
        if let Some(arguments) = &mut arguments
            && fuzzer.timeout != DEFAULT_TIMEOUT
        {
            arguments.extend([
                "--timeout".to_owned(),
                fuzzer.timeout.as_secs_f64().to_string(),
            ]);
        }
        Setup {
            seed: fuzzer.seed,
            arguments,
        }
    }
}

impl Fuzzer {
    /// A run of 1,000 cases with the seed 0 and a time-out of 10 seconds, which stops at its first
    /// failure.
    pub fn new(target: Target) -> Fuzzer {
        let (generator, timeout) = (Generator::new(), DEFAULT_TIMEOUT);
        Fuzzer {
            target,
            generator,
            seed: 0,
            cases: None,
            time: None,
            timeout,
            keep_going: false,
            folder: None,
        }
    }

    /// Sets the generator, and with it the domain and the limits.
    #[must_use]
    pub fn with_generator(self, generator: Generator) -> Fuzzer {
        Fuzzer { generator, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Fuzzer {
        Fuzzer { seed, ..self }
    }

    /// Sets the most cases.
    #[must_use]
    pub fn with_cases(self, cases: u64) -> Fuzzer {
        Fuzzer {
            cases: Some(cases),
            ..self
        }
    }

    /// Starts no case after this long. Unless their number is set too, there is then no end to the
    /// cases.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Fuzzer {
        Fuzzer {
            time: Some(time),
            ..self
        }
    }

    /// Sets how long an outside program may take on one case.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Fuzzer {
        Fuzzer { timeout, ..self }
    }

    /// Sets whether the run goes on after a failure.
    #[must_use]
    pub fn with_keep_going(self, keep_going: bool) -> Fuzzer {
        Fuzzer { keep_going, ..self }
    }

    /// Saves each failure under `folder` as soon as it is shrunk.
    #[must_use]
    pub fn with_folder(self, folder: impl Into<PathBuf>) -> Fuzzer {
        Fuzzer {
            folder: Some(folder.into()),
            ..self
        }
    }
}
