//! Makes an automaton of the content of a binary file.

use std::collections::BTreeSet;

use foldhash::HashMap;
use subcount_core::error::invalid;
use subcount_core::limits::require;
use subcount_core::read::Fault;
use subcount_core::{Error, Letter, Limit, Limits, Number, Result};

use super::bytes::Bytes;
use super::layout::{Arc, Fst};
use crate::format::collect::{Collected, Collector};
use crate::format::openfst::suspects::{Naming, note_suspects};
use crate::format::openfst::symbols::why_no_letter;
use crate::format::openfst::{SymbolTable, TRANSDUCER, float};
use crate::format::{AutomatonInput, Side};
use crate::model::semiring::Semiring;

/// There are no lines for a fault to point into.
const NO_TEXT: &str = "";

/// Reads the binary file called `name`. The symbol table `external` is used if it embeds none.
pub(in crate::format) fn read(
    name: &str,
    bytes: &[u8],
    external: Option<&SymbolTable>,
    input: &AutomatonInput,
    limits: &Limits,
) -> Result<Collected> {
    let fst = Fst::parse(&mut Bytes::new(name, bytes))?;
    require(limits, Limit::States, fst.finals.len(), "the automaton")?;
    collect(&fst, external, input.side, limits).map_err(|fault| match fault.into_error() {
        Error::Invalid { cause, .. } => invalid(format!("in {name}, {cause}")),
        other => other,
    })
}

fn collect(
    fst: &Fst,
    external: Option<&SymbolTable>,
    side: Option<Side>,
    limits: &Limits,
) -> Result<Collected, Fault> {
    if side.is_none()
        && let Some(arc) = fst.arcs.iter().find(|arc| !reads_what_it_writes(fst, arc))
    {
        return Err(at_state(arc.source, TRANSDUCER));
    }
    let (own, other) = match side {
        Some(Side::Output) => (&fst.output_symbols, &fst.input_symbols),
        _ => (&fst.input_symbols, &fst.output_symbols),
    };
    let has_equal_sides = fst.arcs.iter().all(|arc| arc.input == arc.output);
    let embedded = own.as_ref().or(other.as_ref().filter(|_| has_equal_sides));
    let mut collector = Collector::new(Semiring::MinPlus, NO_TEXT, limits);
    if embedded
        .zip(external)
        .is_some_and(|(embedded, external)| !embedded.letters().eq(external.letters()))
    {
        collector.note(
            "the symbol table inside was used, and the different one in another file was not",
        );
    }
    let table = embedded.or(external);
    if let Some(table) = table {
        table.declare_in(&mut collector, NO_TEXT)?;
    }

    for (state, &bits) in fst.finals.iter().enumerate() {
        collector.state(&state.to_string());
        if let Some(weight) = weight(bits, state)? {
            collector.finals.push((state, weight));
        }
    }
    if let Some(start) = fst.start {
        collector.initial.push((start, Number::ZERO));
    }
    let mut letters: HashMap<u32, Option<Letter>> = HashMap::default();
    letters.insert(0, None);
    for arc in &fst.arcs {
        let label = if side == Some(Side::Output) {
            arc.output
        } else {
            arc.input
        };
        let letter = match letters.get(&label) {
            Some(&known) => known,
            None => Some(collector.letter(&letter_name(label, table, arc.source)?, NO_TEXT)?),
        };
        letters.insert(label, letter);
        if let Some(weight) = weight(arc.weight, arc.source)? {
            collector.transition((arc.source, arc.target), letter, weight, collector.text)?;
        }
    }
    if let Some(table) = table {
        let used: BTreeSet<u32> = letters.into_keys().filter(|&label| label != 0).collect();
        let names = used
            .into_iter()
            .filter_map(|label| table.name(label.into()));
        note_suspects(names, Naming::Numbered, &mut collector);
    }
    collector.finish()
}

/// Whether the two labels of `arc` are the same letter. With two symbol tables their names are
/// compared, since the tables may number the letters differently.
fn reads_what_it_writes(fst: &Fst, arc: &Arc) -> bool {
    match (&fst.input_symbols, &fst.output_symbols) {
        (Some(inputs), Some(outputs)) if arc.input != 0 && arc.output != 0 => {
            inputs.name(arc.input.into()) == outputs.name(arc.output.into())
        }
        _ => arc.input == arc.output,
    }
}

fn letter_name(label: u32, table: Option<&SymbolTable>, state: usize) -> Result<String, Fault> {
    let Some(table) = table else {
        return Ok(label.to_string());
    };
    let Some(name) = table.name(label.into()) else {
        return Err(at_state(
            state,
            &format!("the symbol table has no label {label}"),
        ));
    };
    match why_no_letter(name).filter(|_| table.is_from_hfst()) {
        Some(cause) => Err(at_state(state, &cause)),
        None => Ok(name.to_owned()),
    }
}

/// The weight with these bits, or `None` for +∞, the semiring's zero.
fn weight(bits: u32, state: usize) -> Result<Option<Number>, Fault> {
    match float::from_bits(bits) {
        None if bits != float::INFINITY => Err(at_state(state, "a weight is −∞ or not a number")),
        weight => Ok(weight),
    }
}

fn at_state(state: usize, cause: &str) -> Fault {
    Fault::new(NO_TEXT, format!("at state {state}, {cause}"))
}
