//! `automaton bounded`, `verify` and `equiv` on automata that are no counting functions.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use subcount_core::Random;

use crate::measure::{FOLDER, costs, subcount};
use crate::{PROJECT, Result, automata};

pub(crate) fn save(name: &str, text: &str) -> Result<()> {
    std::fs::create_dir_all(FOLDER)?;
    Ok(std::fs::write(Path::new(FOLDER).join(name), text)?)
}

/// Each automaton is run once, since here it is their spread that matters.
fn reach() -> Result<()> {
    const CASES: usize = 100;
    println!(
        "\n| States | Bounded | Unbounded | Unknown | Median | 9 in 10 | Slowest |\n|---|---|---|---|---|---|---|"
    );
    for states in [10, 20, 30, 40, 60] {
        let (mut seconds, mut exits) = (Vec::new(), [0; 4]);
        for seed in 0..CASES {
            save(
                "random.daut",
                &automata::random_min_plus(states, &mut Random::new(seed as u64, 0)),
            )?;
            let started = Instant::now();
            let status = Command::new(Path::new(PROJECT).join("target/release/subcount"))
                .args(["automaton", "bounded", "random.daut"])
                .current_dir(FOLDER)
                .stdout(Stdio::null())
                .status()?;
            seconds.push(started.elapsed().as_secs_f64());
            match status.code() {
                Some(code @ (0 | 1 | 3)) => exits[code as usize] += 1,
                _ => return Err(format!("the seed {seed} fails at {states} states").into()),
            }
        }
        seconds.sort_by(f64::total_cmp);
        let [median, most, slowest] =
            [CASES / 2, CASES * 9 / 10, CASES - 1].map(|rank| seconds[rank]);
        println!(
            "| {states} | {} | {} | {} | {median:.3} s | {most:.2} s | {slowest:.2} s |",
            exits[0], exits[1], exits[3]
        );
    }
    Ok(())
}

pub(crate) fn run() -> Result<()> {
    reach()?;
    let random = &mut Random::new(1, 0);
    println!(
        "\n| Automaton | `bounded` | Memory | With `--certificate` | `verify` |\n|---|---|---|---|---|"
    );
    for (title, text, code) in [
        (
            "Min-plus, 20,000 states, a free run for each word",
            automata::plain_min_plus(20_000, 0, 1, random),
            0,
        ),
        (
            "Min-plus, 20,000 states, no free cycle",
            automata::plain_min_plus(20_000, 1, 1, random),
            1,
        ),
        (
            "Min-plus, 20,000 states, a negative cycle",
            automata::plain_min_plus(20_000, 0, -1, random),
            1,
        ),
        (
            "Dense over ℚ, 60 states, contracting, with signs",
            automata::dense_signed(60, 50, random),
            0,
        ),
        (
            "Dense over ℚ, 60 states, expanding, with signs",
            automata::dense_signed(60, 150, random),
            1,
        ),
        (
            "Dense over ℚ, 60 states, rows that add up to 1.001",
            automata::dense_expanding(60, random),
            1,
        ),
    ] {
        save("large.daut", &text)?;
        let [plain, certified, verified] = costs([
            subcount("automaton bounded large.daut", code),
            subcount(
                "automaton bounded large.daut --certificate large.json",
                code,
            ),
            subcount("automaton verify large.json large.daut", 0),
        ])?;
        println!(
            "| {title} | {:.2} s | {:.0} MB | {:.2} s | {:.2} s |",
            plain.seconds, plain.megabytes, certified.seconds, verified.seconds
        );
    }
    println!("\n| A renamed copy of 5,000 states | `equiv` |\n|---|---|");
    for (title, weights) in [("Min-plus", "zmin"), ("Over ℚ", "q")] {
        let [first, second] = automata::renamed(5_000, weights, random);
        save("first.daut", &first)?;
        save("second.daut", &second)?;
        let [cost] = costs([subcount("automaton equiv first.daut second.daut", 0)])?;
        println!("| {title} | {:.2} s |", cost.seconds);
    }
    Ok(())
}
