//! Reads the text of a cost-register automaton:
//!
//! ```text
//! semiring: sum-product
//! registers: x = 0, y = 0
//! start: p
//! p -> q a, b: x := y, y := x/2 + 1
//! q -> p a
//! output p: x + y
//! ```
//!
//! With one state, a transition is `a: x := …` and the output is `output: …`. The lines may come in
//! any order, so [`Lines`] first sorts them, and leaves their formulas to this second pass.

use subcount_core::read::Fault;
use subcount_core::{Limits, Number, brief};
use subcount_linear::Sparse;

use super::draft::{self, Draft, Registers};
use super::formula::Formulas;
use super::lines::Lines;
use super::names::letter_name;
use super::scan::{Label, eat, require_end, take_name};
use crate::format::collect::Collected;
use crate::model::registers::Updates;
use crate::model::semiring::Semiring;

const ASSIGNMENTS: [&str; 5] = [":=", "=", "≔", "←", "<-"];

pub(in crate::format) fn read(text: &str, limits: &Limits) -> Result<Collected, Fault> {
    let mut notes = Vec::new();
    let file = Lines::of(text, &mut notes)?;
    let semiring = file
        .semiring
        .map(|name| draft::semiring(name, name))
        .transpose()?;
    let semiring = semiring.unwrap_or(Semiring::SumProduct);
    let (registers, initial) =
        read_registers(file.registers.unwrap_or(""), semiring, limits, &mut notes)?;
    let alphabet = file.settle_alphabet(text, &mut notes)?;
    let states = file.settle_states(&mut notes)?;

    let mut draft = Draft::new(semiring, alphabet, states.in_order.clone(), limits);
    let mut formulas = Formulas::new(semiring, registers, limits);
    let state = |label: &Label<'_>| states.get(&label.name).expect("each state was numbered");
    for line in &file.transitions {
        let updates = read_updates(line.updates, &mut formulas)?;
        let ends = line
            .ends
            .as_ref()
            .map_or((0, 0), |[source, target]| (state(source), state(target)));
        for label in &line.letters {
            let name = letter_name(label, Some(&draft.alphabet));
            let letter = draft.alphabet.letter(&name).ok_or_else(|| {
                let cause = format!(
                    "the letter `{}` is not in the alphabet {}",
                    brief(&name),
                    draft.alphabet
                );
                Fault::new(label.at, cause)
            })?;
            draft.transition(ends, letter, updates.clone(), label.at)?;
        }
    }
    for line in &file.outputs {
        let mut rest = line.formula;
        let form = formulas.take(&mut rest)?;
        require_end(rest, "a state has one output")?;
        if line.states.is_empty() {
            draft.output(0, form.clone(), line.formula)?;
        }
        for label in &line.states {
            draft.output(state(label), form.clone(), label.at)?;
        }
    }
    notes.extend(formulas.numbers.note().map(str::to_owned));
    let automaton = draft.finish(formulas.registers, 0, initial);
    Ok(Collected {
        automaton: automaton.map_err(|error| Fault::from_error(text, error))?,
        notes,
    })
}

/// Reads `x = 0, y = inf`.
fn read_registers(
    list: &str,
    semiring: Semiring,
    limits: &Limits,
    notes: &mut Vec<String>,
) -> Result<(Registers, Sparse<Number>), Fault> {
    let (mut registers, mut initial) = (Registers::default(), Vec::new());
    // This reader of formulas is given no registers, so it accepts only constants.
    let mut constants = Formulas::new(semiring, Registers::default(), limits);
    read_assignments(
        list,
        "a register with its first value, as in `x = 0`",
        |name, rest| {
            let register = registers.constant();
            registers.declare(name, name)?;
            initial.extend(
                constants
                    .take(rest)?
                    .into_iter()
                    .map(|(_, value)| (register, value)),
            );
            Ok(())
        },
    )?;
    notes.extend(constants.numbers.note().map(str::to_owned));
    Ok((registers, initial))
}

/// Reads `x := y, y := x + 1`.
fn read_updates<'a>(list: &'a str, formulas: &mut Formulas<'a>) -> Result<Updates, Fault> {
    let mut updates = Vec::new();
    read_assignments(list, "an update, as in `x := x + 1`", |name, rest| {
        updates.push((
            formulas.registers.number(name, name)?,
            formulas.take(rest)?,
            name,
        ));
        Ok(())
    })?;
    formulas.registers.updates(updates)
}

/// Calls `take_value` with each name, and the text after its `:=`. `what` completes "expected …".
fn read_assignments<'a>(
    list: &'a str,
    what: &str,
    mut take_value: impl FnMut(&'a str, &mut &'a str) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut rest = list.trim_start();
    let mut has_more = !rest.is_empty();
    while has_more {
        let name = take_name(&mut rest).filter(|_| eat(&mut rest, &ASSIGNMENTS));
        take_value(
            name.ok_or_else(|| Fault::new(rest, format!("expected {what}")))?,
            &mut rest,
        )?;
        has_more = eat(&mut rest, &[","]);
    }
    Ok(())
}
