//! `check` on tables of 100 MB, beside `sort`.

use std::path::Path;

use crate::Result;
use crate::inputs::{file, table_of};
use crate::measure::{FOLDER, costs, sort, subcount};

const MEGABYTES: usize = 100;

pub(crate) fn run() -> Result<()> {
    println!(
        "\n| Workload | Time | × `sort` | × the time for 10 MB | Memory, × the file \
         |\n|---|---|---|---|---|"
    );
    for (workload, code) in [
        ("binary", 0),
        ("near-miss", 1),
        ("dna", 0),
        ("wide", 1),
        ("rational", 0),
        ("runs", 0),
        ("one-weight", 0),
        ("expression", 0),
        ("json", 0),
        ("columns", 0),
    ] {
        let (large, small) = (
            file(workload, MEGABYTES * 1_000_000)?,
            file(workload, MEGABYTES * 100_000)?,
        );
        let check = |table: &str| subcount(&format!("check {table}"), code);
        let as_table = file(table_of(workload), MEGABYTES * 1_000_000)?;
        let [ours, sorting, tenth] = costs([check(&large), sort(&as_table), check(&small)])?;
        let (ratio, growth) = (ours.seconds / sorting.seconds, ours.seconds / tenth.seconds);
        let memory = ours.megabytes * 1e6 / Path::new(FOLDER).join(&large).metadata()?.len() as f64;
        println!(
            "| {workload} | {:.2} s | {ratio:.2} | {growth:.1} | {memory:.1} |",
            ours.seconds
        );
    }
    Ok(())
}
