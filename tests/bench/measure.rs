//! Times whole processes. The commands that are compared take turns, so that a drift of the machine
//! hits all of them.

use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Result;

/// Where the inputs are kept and the commands run. The release build is beside it.
pub(crate) const FOLDER: &str = env!("CARGO_TARGET_TMPDIR");
const ROUNDS: usize = 5;

/// The words of a command, and the exit code that it must have.
pub(crate) struct Job(pub(crate) String, pub(crate) i32);

/// The medians over the rounds.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
}

pub(crate) fn subcount(arguments: &str, code: i32) -> Job {
    Job(format!("../release/subcount {arguments}"), code)
}

pub(crate) fn sort(file: &str) -> Job {
    Job(format!("sort -S 2G {file}"), 0)
}

fn once(Job(line, code): &Job) -> Result<Cost> {
    let words: Vec<&str> = line.split(' ').collect();
    let mut command = Command::new(words[0]);
    command
        .args(&words[1..])
        .current_dir(FOLDER)
        .env("LC_ALL", "C")
        .stdout(Stdio::null());
    let started = Instant::now();
    let ended = command.spawn()?.wait4()?;
    if ended.status.code() != Some(*code) {
        return Err(format!("`{line}` ended with {}, not {code}", ended.status).into());
    }
    Ok(Cost {
        seconds: started.elapsed().as_secs_f64(),
        megabytes: ended.rusage.maxrss as f64 / 1e6,
    })
}

pub(crate) fn costs<const N: usize>(jobs: [Job; N]) -> Result<[Cost; N]> {
    let rounds: Vec<Vec<Cost>> = (0..ROUNDS)
        .map(|_| jobs.iter().map(once).collect())
        .collect::<Result<_>>()?;
    let median = |job: usize, figure: fn(&Cost) -> f64| {
        let mut figures: Vec<f64> = rounds.iter().map(|round| figure(&round[job])).collect();
        figures.sort_by(f64::total_cmp);
        figures[ROUNDS / 2]
    };
    Ok(std::array::from_fn(|job| Cost {
        seconds: median(job, |cost| cost.seconds),
        megabytes: median(job, |cost| cost.megabytes),
    }))
}
