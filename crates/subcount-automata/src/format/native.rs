//! Our own JSON: `subcount-automaton`, and `subcount-cra` for a cost-register automaton.
//!
//! In version 1 of the second, the one register starts as the weight of the initial state, a transition adds its
//! weight to it, and the output is the register plus the final weight. So the two formats differ
//! only in their name and one member. Version 2, with any registers, is in [`cra`].

use subcount_core::limits::require;
use subcount_core::read::{Fault, Json, Numbers};
use subcount_core::{Alphabet, Letter, Limit, Limits, Number, json};

use super::collect::Collected;
use super::{cra, letters};
use crate::model::automaton::{Automaton, Notation};
use crate::model::semiring::Semiring;

const AUTOMATON: &str = "subcount-automaton";
const REGISTER: &str = "subcount-cra";
const VERSION: u64 = 1;
/// The version of [`REGISTER`] that has named registers.
const REGISTERS_VERSION: u64 = 2;

pub(super) fn write(automaton: &Automaton) -> String {
    json::document(json_members(automaton))
}

/// The keys and values of the automaton's file. Its reader passes over any others.
pub fn json_members(automaton: &Automaton) -> Vec<(&'static str, String)> {
    if let Notation::Registers(source) = &automaton.notation {
        let mut members = vec![
            ("format", json::quote(REGISTER)),
            ("version", REGISTERS_VERSION.to_string()),
        ];
        members.extend(cra::json_members(source));
        return members;
    }
    let ends = |weights: &[(usize, Number)]| {
        json::list(
            weights
                .iter()
                .map(|(state, weight)| format!("[{state}, \"{weight}\"]")),
        )
    };
    let letters: Vec<String> = automaton.alphabet.names().map(json::quote).collect();
    let transitions = automaton.transitions.iter().map(|step| {
        format!(
            "[{}, {}, {}, \"{}\"]",
            step.source,
            letters[step.letter.index()],
            step.target,
            step.weight
        )
    });
    let (format, kind) = if let Notation::OneRegister = automaton.notation {
        (REGISTER, ("registers", "1".to_owned()))
    } else {
        (
            AUTOMATON,
            ("semiring", json::quote(automaton.semiring.name())),
        )
    };
    Vec::from([
        ("format", json::quote(format)),
        ("version", VERSION.to_string()),
        kind,
        ("alphabet", json::alphabet(&automaton.alphabet)),
        ("states", automaton.states().to_string()),
        ("initial", ends(&automaton.initial)),
        ("final", ends(&automaton.finals)),
        ("transitions", json::list(transitions)),
    ])
}

pub(super) fn read(text: &str, limits: &Limits) -> Result<Collected, Fault> {
    let file = Json::parse(text)?.object()?;
    if file.get("transitions")?.is_none() && file.get("terms")?.is_some() {
        return Err(Fault::new(
            text,
            "this is a counting function, not an automaton; `encode` makes one from it",
        ));
    }
    let has_register = file
        .require("format")?
        .string()
        .is_ok_and(|name| name == REGISTER);
    let semiring = if has_register {
        file.require_format(REGISTER, REGISTERS_VERSION)?;
        if file.require("version")?.count()? == REGISTERS_VERSION {
            return cra::read_json(&file, text, limits);
        }
        let registers = file.require("registers")?;
        if registers.count()? != 1 {
            return Err(registers.fault("version 1 has one register, and version 2 any number"));
        }
        Semiring::MinPlus
    } else {
        file.require_format(AUTOMATON, VERSION)?;
        let named = file.require("semiring")?;
        let known = Semiring::ALL
            .iter()
            .find(|semiring| named.string().is_ok_and(|name| name == semiring.name()));
        *known.ok_or_else(|| {
            named
                .fault("the semiring is \"sum-product\", \"min-plus\", \"max-plus\" or \"boolean\"")
        })?
    };
    let (alphabet, declared) = (
        file.require("alphabet")?.alphabet()?,
        file.require("states")?,
    );
    let states = declared.count()?;
    require(limits, Limit::States, states, "the automaton")
        .map_err(|error| Fault::from_error(declared.raw(), error))?;
    let state = |value: Json<'_>| match value.count()? {
        state if state < states => Ok(state as usize),
        _ => Err(value.fault(format!(
            "there is no such state: the automaton has {states}, numbered from 0"
        ))),
    };
    let numbers = &mut Numbers::new(limits);
    let mut ends = |key: &str| -> Result<Vec<(usize, Number)>, Fault> {
        let end = |entry: Json<'_>| {
            let [number, weight] = entry.tuple("[state, weight]")?;
            Ok((state(number)?, weight.number(numbers)?))
        };
        file.require(key)?.list()?.into_iter().map(end).collect()
    };
    let mut builder = Automaton::builder(semiring, &alphabet);
    (builder.initial, builder.finals) = (ends("initial")?, ends("final")?);
    let mut empty_places = Vec::new();
    for entry in file.require("transitions")?.list()? {
        let [source, letter, target, weight] = entry.tuple("[source, letter, target, weight]")?;
        let (source, target) = (state(source)?, state(target)?);
        match read_letter(letter, &alphabet)? {
            Some(letter) => builder.transition(source, letter, target, weight.number(numbers)?),
            None => {
                empty_places.push(((source, target), entry));
                builder.empty_transition(source, target, weight.number(numbers)?)
            }
        };
    }
    let built = builder.states(states as usize).build_or_diverge(limits);
    let mut automaton = built
        .map_err(|error| Fault::from_error(text, error))?
        .map_err(|divergence| {
            let cause = divergence.cause(|state| state.to_string());
            divergence.place_among(&empty_places).fault(cause)
        })?;
    if has_register && !automaton.is_deterministic() {
        return Err(Fault::new(
            text,
            "a cost-register automaton must be deterministic",
        ));
    }
    if has_register {
        automaton.notation = Notation::OneRegister;
    }
    let mut notes = Vec::from_iter(numbers.note().map(str::to_owned));
    notes.extend(letters::doubt_listed_epsilon(&alphabet, "\"\""));
    Ok(Collected { automaton, notes })
}

/// The letter of a transition, or `None` for `""`, the empty word.
fn read_letter(value: Json<'_>, alphabet: &Alphabet) -> Result<Option<Letter>, Fault> {
    let name = value.string()?;
    if name.is_empty() {
        return Ok(None);
    }
    if letters::is_epsilon(&name) && alphabet.letter(&name).is_none() {
        return Err(value.fault(format!(
            "`{name}` is not in the alphabet; the empty word is \"\""
        )));
    }
    value.letter(alphabet).map(Some)
}
