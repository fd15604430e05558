//! The other commands, each at a size that users may bring and at a tenth of it.

use crate::Result;
use crate::inputs::file;
use crate::measure::{Job, costs, sort, subcount};

/// What a job is compared with on the large input.
type Yardstick<'a> = Option<(&'a str, &'a dyn Fn(&str) -> Job)>;

/// Prints the row of a job, in whose arguments `{}` stands for the input.
fn row(
    title: &str,
    (input, size): (&str, usize),
    (arguments, code): (&str, i32),
    yardstick: Yardstick,
) -> Result<()> {
    let (large, small) = (file(input, size)?, file(input, size / 10)?);
    let job = |input: &str| subcount(&arguments.replace("{}", input), code);
    let other = yardstick.map_or(subcount("--version", 0), |(_, job)| job(&large));
    let [ours, tenth, theirs] = costs([job(&large), job(&small), other])?;
    let compared = match yardstick {
        Some((name, _)) => format!("{:.1} × {name}", ours.seconds / theirs.seconds),
        None => String::new(),
    };
    let growth = ours.seconds / tenth.seconds;
    println!(
        "| {title} | {:.2} s | {:.0} MB | {growth:.1} | {compared} |",
        ours.seconds, ours.megabytes
    );
    Ok(())
}

pub(crate) fn run() -> Result<()> {
    println!(
        "\n| Job | Time | Memory | × the time for a tenth | Compared |\n|---|---|---|---|---|"
    );
    let (table, sorting) = (
        ("binary", 10_000_000),
        Some(("`sort`", &sort as &dyn Fn(&str) -> Job)),
    );
    row(
        "`check --certificate`, 10 MB of binary",
        table,
        ("check {} --certificate {}.json", 0),
        sorting,
    )?;
    row(
        "`verify` of that certificate",
        table,
        ("verify {}.json {}", 0),
        sorting,
    )?;

    let dna = file("dna", 10_000_000)?;
    let on_monoid = |_: &str| subcount(&format!("check {dna}"), 0);
    let yardstick: Yardstick = Some(("`check` of 10 MB of dna", &on_monoid));
    row(
        "`check --group`, 10 MB at rank 2",
        ("group", 10_000_000),
        ("check {} --group", 0),
        yardstick,
    )?;

    let large = file("binary", 100_000_000)?;
    let sort_large = |_: &str| sort(&large);
    for (title, input, job) in [
        (
            "`check --forbid aaaaa`, 10 MB of binary",
            table,
            ("check {} --forbid aaaaa", 0),
        ),
        (
            "`check --batch --within`, 1,000 lines, 2,048 states",
            ("short-lines", 1_000),
            ("check --batch {} --within (a|b)*a(a|b){10}", 1),
        ),
        (
            "`check --method automaton`, 100,000 pairs of 5,000 tokens",
            ("tokens", 100_000),
            ("check {} --tokens --method automaton", 1),
        ),
    ] {
        row(title, input, job, Some(("`sort` of 100 MB", &sort_large)))?;
    }

    for (kind, input, code) in [
        ("bounded", "bounded-terms", 0),
        ("unbounded", "random-terms", 1),
    ] {
        let by_automaton =
            |input: &str| subcount(&format!("check {input} --method automaton"), code);
        let yardstick: Yardstick = Some(("`check --method automaton`", &by_automaton));
        row(
            &format!("`range`, 100,000 terms, {kind}"),
            (input, 100_000),
            ("range {}", 0),
            yardstick,
        )?;
    }
    row(
        "`span`, 5,000 functions of 10 terms",
        ("sparse-family", 5_000),
        ("span {}", 0),
        None,
    )?;
    row(
        "`span`, 500 functions of 1,024 terms",
        ("dense-family", 500),
        ("span {}", 0),
        None,
    )?;

    let terms = ("bounded-terms", 100_000);
    row(
        "`encode`, 100,000 terms",
        terms,
        ("encode {} -o {}.json", 0),
        None,
    )?;
    row(
        "`automaton bounded` on that encoding",
        terms,
        ("automaton bounded {}.json", 0),
        None,
    )?;
    row(
        "`encode`, 500 terms, to 10,000 states",
        ("random-terms", 500),
        ("encode {} -o {}.json", 0),
        None,
    )?;
    row(
        "`automaton info` on that encoding",
        ("random-terms", 500),
        ("automaton info {}.json", 0),
        None,
    )?;

    println!(
        "\n| `basis` at rank 2, length | Time | Memory | Time for an edge | Memory for an edge \
         |\n|---|---|---|---|---|"
    );
    for length in 17..=20 {
        let [cost] = costs([subcount(
            &format!("basis --alphabet ab --length {length}"),
            0,
        )])?;
        let edges = f64::from(1 << length);
        let (time, memory) = (cost.seconds * 1e9 / edges, cost.megabytes * 1e6 / edges);
        println!(
            "| {length} | {:.2} s | {:.0} MB | {time:.0} ns | {memory:.0} bytes |",
            cost.seconds, cost.megabytes
        );
    }
    Ok(())
}
