//! Copyless register automata, rates of growth to a millionth, and exact ranges.

use subcount_core::Random;

use crate::measure::{costs, subcount};
use crate::oracle::save;
use crate::{Result, automata};

pub(crate) fn run() -> Result<()> {
    let random = || Random::new(1, 0);
    let mut rows = Vec::new();
    for (states, registers) in [(50, 10), (500, 10), (50, 100)] {
        let title = format!("Copyless, {states} states and {registers} registers");
        rows.push((
            title,
            "bounded",
            automata::copyless(states, registers, &mut random()),
        ));
    }
    for (states, least) in [(20, 0), (5, -9), (10, -9), (20, -9)] {
        let title = format!("{states} states, entries from {least} to 9");
        rows.push((
            title,
            "growth",
            automata::dense_integers(states, least, &mut random()),
        ));
    }
    for states in [10, 20] {
        let title = format!("{states} states, contracting, with signs");
        rows.push((
            title,
            "range",
            automata::dense_signed(states, 60, &mut random()),
        ));
    }
    rows.push((
        "Min-plus, 20 states, bounded".to_owned(),
        "range",
        automata::random_min_plus(20, &mut random()),
    ));
    println!(
        "\n| Automaton | Command | Time | With `--certificate` | `verify` |\n|---|---|---|---|---|"
    );
    for (title, command, text) in rows {
        save("measured.txt", &text)?;
        let [plain, certified, verified] = costs([
            subcount(&format!("automaton {command} measured.txt"), 0),
            subcount(
                &format!("automaton {command} measured.txt --certificate measured.json"),
                0,
            ),
            subcount("automaton verify measured.json measured.txt", 0),
        ])?;
        println!(
            "| {title} | `{command}` | {:.2} s | {:.2} s | {:.2} s |",
            plain.seconds, certified.seconds, verified.seconds
        );
    }
    Ok(())
}
