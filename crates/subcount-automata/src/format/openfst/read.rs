//! Reads the text. A line is an arc or a final state, and the first line names the start.

use foldhash::HashMap;
use subcount_core::read::{Fault, Numbers};
use subcount_core::{Limits, Number};

use super::fields::{arcs, is_whole_number, rows, whole_number};
use super::labels::{Labels, SymbolTable};
use crate::automaton::Automaton;
use crate::format::collect::Collector;
use crate::semiring::Semiring;

/// What an arc has between its states and its weight.
#[derive(Clone, Copy)]
enum Columns {
    /// As `fstcompile --acceptor` reads them.
    OneLabel,
    InputAndOutput,
}

pub(in crate::format) fn read(
    text: &str,
    table: Option<&SymbolTable<'_>>,
    notes: &mut Vec<String>,
    limits: &Limits,
) -> Result<Automaton, Fault> {
    let declared = table.map(SymbolTable::alphabet).transpose();
    let declared =
        declared.map_err(|error| Fault::new(text, format!("in its symbol table, {error}")))?;
    let labels = Labels::of(text, table, notes);
    let columns = columns_of(text, notes);

    let mut collector = Collector::new(Semiring::MinPlus, declared, limits);
    let mut finals: HashMap<usize, Option<Number>> = HashMap::default();
    let numbers = &mut Numbers::new(limits);
    for fields in rows(text) {
        let source = state(fields[0], &mut collector)?;
        if collector.initial.is_empty() {
            collector.initial.push((source, Number::ZERO));
        }
        if fields.len() <= 2 {
            // As in OpenFst, a later final weight replaces an earlier one.
            finals.insert(source, weight(fields.get(1).copied(), numbers)?);
            continue;
        }
        let (label, written_weight) = label_and_weight(&fields, columns)?;
        let target = state(fields[1], &mut collector)?;
        let letter = labels.letter(label)?;
        if let Some(weight) = weight(written_weight, numbers)? {
            collector.transition((source, target), letter, weight, label)?;
        }
    }
    for (state, weight) in finals {
        if let Some(weight) = weight {
            collector.finals.push((state, weight));
        }
    }
    collector.finish(text)
}

/// An arc of three or five columns settles it. Four can be a label and a weight, or two labels.
fn columns_of(text: &str, notes: &mut Vec<String>) -> Columns {
    if let Some(telling) = arcs(text).find(|fields| fields.len() != 4) {
        return if telling.len() == 3 {
            Columns::OneLabel
        } else {
            Columns::InputAndOutput
        };
    }
    let (columns, reading) = if arcs(text).all(|fields| fields[2] == fields[3]) {
        (Columns::InputAndOutput, "an input and an output label")
    } else {
        (Columns::OneLabel, "a label and a weight")
    };
    let has_arcs = arcs(text).next().is_some();
    if has_arcs && arcs(text).all(|fields| is_whole_number(fields[2]) && is_whole_number(fields[3]))
    {
        notes.push(format!(
            "each arc has four columns, and the last two were read as {reading}; five columns \
             leave no doubt"
        ));
    }
    columns
}

fn label_and_weight<'a>(
    arc: &[&'a str],
    columns: Columns,
) -> Result<(&'a str, Option<&'a str>), Fault> {
    match (columns, &arc[2..]) {
        (Columns::OneLabel, &[label] | &[label, _]) => Ok((label, arc.get(3).copied())),
        (Columns::InputAndOutput, &[input, output] | &[input, output, _]) => {
            if input != output {
                let cause = "the output label differs from the input: this is a transducer; \
                     `fstproject` keeps one side";
                return Err(Fault::new(output, cause));
            }
            Ok((input, arc.get(4).copied()))
        }
        _ => Err(Fault::new(
            arc[0],
            format!(
                "this line has {} columns, which does not fit the other arcs",
                arc.len()
            ),
        )),
    }
}

/// `01` and `1` are one state.
fn state(field: &str, collector: &mut Collector<'_>) -> Result<usize, Fault> {
    Ok(collector.state(&whole_number(field, "state")?.to_string()))
}

/// A weight that is left out is 0. `None` is infinity, which stands for no run.
fn weight(field: Option<&str>, numbers: &mut Numbers<'_>) -> Result<Option<Number>, Fault> {
    match field {
        None => Ok(Some(Number::ZERO)),
        Some("Infinity" | "inf" | "INF" | "+Infinity") => Ok(None),
        Some(field) => numbers.read(field).map(Some),
    }
}
