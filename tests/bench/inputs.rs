//! The seeded inputs. Each is written once and kept.

use std::ops::RangeInclusive;
use std::path::Path;
use std::process::Command;

use subcount_core::Random;

use crate::Result;
use crate::measure::FOLDER;

pub(crate) const WRITE: &str = "--write-input";
const WIDE: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// The name of the file with this input. Another process writes it, since a child's peak memory
/// counts its parent's.
pub(crate) fn file(name: &str, size: usize) -> Result<String> {
    let file = format!("{name}-{size}.txt");
    if !Path::new(FOLDER).join(&file).exists() {
        let status = Command::new(std::env::current_exe()?)
            .args([WRITE, name, &size.to_string()])
            .status()?;
        status
            .success()
            .then_some(())
            .ok_or("an input could not be written")?;
    }
    Ok(file)
}

/// The workload of two columns that has the same terms as this one.
pub(crate) fn table_of(workload: &str) -> &str {
    match workload {
        "expression" | "json" | "columns" => "binary",
        table => table,
    }
}

/// `size` is in bytes for a table of the main benchmark, and else in terms, functions or letters.
pub(crate) fn write(name: &str, size: usize) -> Result<()> {
    let random = &mut Random::new(1, 0);
    let mut lines: Vec<String> = match name {
        "bounded-terms" => (0..size / 3).flat_map(|_| rows("binary", random)).collect(),
        "random-terms" => (0..size)
            .map(|_| format!("{}\t{}\n", word(random, "ab", 20..=40), signed(random)))
            .collect(),
        "sparse-family" => (0..size)
            .map(|_| sum(random, 10, |random, _| word(random, "ab", 20..=40)))
            .collect(),
        "dense-family" => (0..size)
            .map(|_| sum(random, 1 << 10, |_, index| format!("{index:010b}")))
            .collect(),
        "short-lines" => (0..size)
            .map(|_| sum(random, 2, |random, _| word(random, "ab", 2..=4)))
            .collect(),
        "tokens" => (0..size)
            .map(|_| format!("{} {}\t1\n", token(random), token(random)))
            .collect(),
        "brooks" => (0..size)
            .map(|_| format!("{}phi[{}]\n", signed(random), reduced_word(random, 10..=10)))
            .collect(),
        "long-runs" => relation(
            random,
            "ab",
            &format!("{0}bb{0}", "a".repeat(size / 6)),
            "1",
        ),
        _ => {
            let (mut lines, mut bytes) = (Vec::new(), 0);
            while bytes < size {
                for row in rows(table_of(name), random) {
                    bytes += row.len();
                    lines.push(row);
                }
            }
            if name == "near-miss" {
                lines.push(word(random, "ab", 30..=30) + "\t1\n");
            }
            lines
        }
    };
    random.shuffle(&mut lines);
    let draft = Path::new(FOLDER).join("draft");
    std::fs::write(&draft, in_form(name, &lines))?;
    Ok(std::fs::rename(
        &draft,
        draft.with_file_name(format!("{name}-{size}.txt")),
    )?)
}

fn in_form(workload: &str, rows: &[String]) -> String {
    let terms = rows
        .iter()
        .filter_map(|row| row.trim_end().split_once('\t'));
    match workload {
        "expression" => {
            let sign = |value: &str| if value.starts_with('-') { "" } else { "+" };
            terms
                .map(|(word, value)| format!("{}{value}[{word}]\n", sign(value)))
                .collect()
        }
        "json" => {
            let pairs: Vec<String> = terms
                .map(|(word, value)| format!("[\"{word}\", \"{value}\"]"))
                .collect();
            format!("{{\"terms\": [{}]}}", pairs.join(", "))
        }
        "columns" => {
            let rows = terms
                .enumerate()
                .map(|(id, (word, value))| format!("{id},{word},{value}\r\n"));
            "id,word,coefficient\r\n".to_owned() + &rows.collect::<String>()
        }
        _ => rows.concat(),
    }
}

fn token(random: &mut Random) -> String {
    format!("t{}", random.below(5_000))
}

/// One relation of a workload, or one term of the workload that is unbounded throughout.
fn rows(workload: &str, random: &mut Random) -> Vec<String> {
    let mut coefficient = random.between(1, 999).to_string();
    let (letters, u) = match workload {
        "dna" => ("ACGT", word(random, "ACGT", 15..=30)),
        "one-weight" => {
            let mut letters = *b"aaaaaaaaaaaaaaabbbbbbbbbbbbbbb";
            random.shuffle(&mut letters);
            ("ab", letters.into_iter().map(char::from).collect())
        }
        "group" => ("aAbB", reduced_word(random, 15..=30)),
        "runs" => (
            "ab",
            [
                ("a", 200..=2000),
                ("b", 1..=1),
                ("ab", 0..=20),
                ("b", 1..=1),
                ("a", 200..=2000),
            ]
            .map(|(letters, lengths)| word(random, letters, lengths))
            .concat(),
        ),
        "wide" => {
            let end = word(random, WIDE, 1..=1);
            return vec![format!(
                "{end}{}{end}\t{coefficient}\n",
                word(random, WIDE, 20..=30)
            )];
        }
        _ => ("ab", word(random, "ab", 20..=40)),
    };
    if workload == "rational" {
        coefficient += &format!("/{}", random.between(1, 999));
    }
    let mut rows = relation(random, letters, &u, &coefficient);
    rows.retain(|row| {
        workload != "group"
            || ["aA", "Aa", "bB", "Bb"]
                .iter()
                .all(|pair| !row.contains(pair))
    });
    rows
}

/// The paper's l_u or r_u.
fn relation(random: &mut Random, letters: &str, u: &str, coefficient: &str) -> Vec<String> {
    let on_left = random.one_in(2);
    let extended = letters.chars().map(|x| {
        if on_left {
            format!("{x}{u}")
        } else {
            format!("{u}{x}")
        }
    });
    extended
        .map(|word| format!("{word}\t-{coefficient}\n"))
        .chain([format!("{u}\t{coefficient}\n")])
        .collect()
}

fn word(random: &mut Random, letters: &str, lengths: RangeInclusive<usize>) -> String {
    let length = random.between(*lengths.start(), *lengths.end());
    (0..length)
        .map(|_| char::from(*random.pick(letters.as_bytes())))
        .collect()
}

fn reduced_word(random: &mut Random, lengths: RangeInclusive<usize>) -> String {
    let length = random.between(*lengths.start(), *lengths.end());
    let first = random.below(4);
    let indices =
        std::iter::successors(Some(first), |last| Some((last ^ 1) ^ random.between(1, 3)));
    indices
        .take(length)
        .map(|index| char::from(b"aAbB"[index]))
        .collect()
}

fn signed(random: &mut Random) -> String {
    format!("{}{}", random.pick(&["+", "-"]), random.between(1, 9))
}

fn sum(random: &mut Random, terms: usize, word: impl Fn(&mut Random, usize) -> String) -> String {
    (0..terms)
        .map(|index| format!("{}[{}]", signed(random), word(random, index)))
        .collect::<String>()
        + "\n"
}
