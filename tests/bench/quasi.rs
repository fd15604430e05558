//! Defects, and the best bounds on stable commutator length.

use crate::Result;
use crate::inputs::file;
use crate::measure::{costs, subcount};

/// From the manual of Walker's scallop.
const LONG_WORD: &str = "AbaaBAAABabAAbAAABBBBaaababbabaBaabbABBA";

pub(crate) fn run() -> Result<()> {
    let mut jobs = Vec::new();
    for terms in [100, 1_000] {
        let title = format!("`defect`, {terms} terms `phi[w]` of 10 letters");
        jobs.push((title, format!("defect {}", file("brooks", terms)?)));
    }
    for (name, chain) in [
        ("abAABB + ab", "abAABB ab"),
        ("a word of 40 letters", LONG_WORD),
    ] {
        for length in [4, 5] {
            let title = format!("`bavard --length {length}`, {name}");
            jobs.push((title, format!("bavard {chain} --length {length}")));
        }
    }
    println!("\n| At rank 2 | Time | Memory |\n|---|---|---|");
    for (title, arguments) in jobs {
        let [cost] = costs([subcount(&arguments, 0)])?;
        println!(
            "| {title} | {:.2} s | {:.0} MB |",
            cost.seconds, cost.megabytes
        );
    }
    Ok(())
}
