//! Awali's `fsm-json`, for automata on letters over B, N, Z, Q, R and Z-min-plus.

use subcount_core::error::invalid;
use subcount_core::number::to_parts;
use subcount_core::read::{Fault, Json, Numbers};
use subcount_core::{Alphabet, Limits, Number, Result, brief, json};

use super::collect::{Collector, spontaneous};
use super::export::{Export, fits_32_bits};
use crate::automaton::Automaton;
use crate::semiring::Semiring;

pub(super) fn write(automaton: &Automaton, limits: &Limits) -> Result<Export> {
    let alphabet = &automaton.alphabet;
    let is_integer = |name: &str| {
        name.parse::<i32>()
            .is_ok_and(|number| number.to_string() == name)
    };
    let (letter_type, letters): (&str, Vec<String>) =
        match alphabet.names().find(|name| name.len() > 1) {
            None => ("Char", alphabet.names().map(json::quote).collect()),
            Some(_) if alphabet.names().all(is_integer) => {
                ("Integer", alphabet.names().map(str::to_owned).collect())
            }
            Some(name) => {
                return Err(invalid(format!(
                    "Awali's letters are ASCII characters or integers, and `{}` is neither",
                    brief(name)
                )));
            }
        };
    let semiring = match (
        automaton.semiring,
        automaton.weights().all(Number::is_integer),
    ) {
        (Semiring::Boolean, _) => "B",
        (Semiring::SumProduct, true) => "Z",
        (Semiring::SumProduct, false) => "Q",
        (Semiring::MinPlus, true) => "Z-min-plus",
        (Semiring::MaxPlus, true) => "Z-max-plus",
        (tropical @ (Semiring::MinPlus | Semiring::MaxPlus), false) => {
            let advice = automaton
                .scaling_advice(limits)
                .expect("some weight is no integer");
            return Err(invalid(format!(
                "Awali's {tropical} weights are integers; {advice}"
            )));
        }
    };
    let weight = |weight: &Number| match to_parts(weight) {
        _ if weight.is_integer() => weight.to_string(),
        (top, bottom) => json::object([("num", top.to_string()), ("den", bottom.to_string())]),
    };
    let mut states: Vec<Vec<(&str, String)>> = (0..automaton.states())
        .map(|id| vec![("id", id.to_string())])
        .collect();
    for (state, value) in automaton.initial_weights() {
        states[state].push(("initial", weight(value)));
    }
    for (state, value) in automaton.final_weights() {
        states[state].push(("final", weight(value)));
    }
    let transitions = automaton.transitions.iter().map(|step| {
        let ends = [
            ("source", step.source.to_string()),
            ("destination", step.target.to_string()),
        ];
        let weighted =
            (automaton.semiring != Semiring::Boolean).then(|| ("weight", weight(&step.weight)));
        json::object(
            ends.into_iter()
                .chain([("label", letters[step.letter.index()].clone())])
                .chain(weighted),
        )
    });
    let labels = [
        ("labelKind", json::quote("Letters")),
        ("letterType", json::quote(letter_type)),
        ("alphabet", json::list(letters.clone())),
    ];
    let text = json::document([
        (
            "format",
            json::object([
                ("name", json::quote("fsm-json")),
                ("version", json::quote("1")),
            ]),
        ),
        ("kind", json::quote("Automaton")),
        (
            "context",
            json::object([
                ("labels", json::object(labels)),
                (
                    "weights",
                    json::object([("semiring", json::quote(semiring))]),
                ),
            ]),
        ),
        (
            "data",
            json::object([
                ("states", json::list(states.into_iter().map(json::object))),
                ("transitions", json::list(transitions)),
            ]),
        ),
    ]);
    let overflowing = automaton.weights().find(|weight| !fits_32_bits(weight));
    let warning = overflowing.map(|weight| {
        format!(
            "Awali's weights have 32 bits, so it will overflow on {}",
            brief(&weight.to_string())
        )
    });
    Ok(Export {
        text,
        symbols: None,
        warnings: warning.into_iter().collect(),
    })
}

pub(super) fn read(text: &str, limits: &Limits) -> Result<Automaton, Fault> {
    let file = Json::parse(text)?.object()?;
    let expect = |value: Json<'_>, wanted: &str| {
        if value.raw().trim_matches('"') == wanted {
            Ok(())
        } else {
            Err(value.fault(format!("only \"{wanted}\" is read here")))
        }
    };
    if let Some(format) = file.get("format")? {
        expect(format.object()?.require("name")?, "fsm-json")?;
        expect(format.object()?.require("version")?, "1")?;
    }
    expect(file.require("kind")?, "Automaton")?;
    let context = file.require("context")?.object()?;
    let labels = context.require("labels")?.object()?;
    expect(labels.require("labelKind")?, "Letters")?;
    let named = context.require("weights")?.object()?.require("semiring")?;
    let (semiring, integers) = match &*named.string()? {
        "B" => (Semiring::Boolean, true),
        "N" | "Z" => (Semiring::SumProduct, true),
        "Q" | "R" => (Semiring::SumProduct, false),
        "Z-min-plus" => (Semiring::MinPlus, true),
        "Z-max-plus" => (Semiring::MaxPlus, true),
        _ => {
            return Err(named.fault("the semirings that are read are B, N, Z, Q, R and Z-min-plus"));
        }
    };
    let listed = labels.require("alphabet")?;
    let names: Vec<String> = listed
        .list()?
        .into_iter()
        .map(letter_name)
        .collect::<Result<_, _>>()?;
    let alphabet = Alphabet::new(names).map_err(|error| Fault::from_error(listed.raw(), error))?;
    let numbers = &mut Numbers::new(limits);
    let mut weight = |value: Json<'_>| match read_weight(value, semiring, numbers)? {
        Some(weight) if integers && !weight.is_integer() => {
            Err(value.fault(format!("this is no weight in {}", named.raw())))
        }
        weight => Ok(weight),
    };

    let mut collector = Collector::new(semiring, Some(alphabet), limits);
    let Some(data) = file.get("data")?.map(Json::object).transpose()? else {
        return collector.finish(text);
    };
    for entry in data.require("states")?.list()? {
        let (entry, id) = (entry.object()?, entry.object()?.require("id")?);
        id.count()?;
        if collector.known_state(id.raw()).is_some() {
            return Err(id.fault("another state has this id"));
        }
        let state = collector.state(id.raw());
        for (key, ends) in [
            ("initial", &mut collector.initial),
            ("final", &mut collector.finals),
        ] {
            if let Some(value) = entry.get(key)?
                && let Some(weight) = weight(value)?
            {
                ends.push((state, weight));
            }
        }
    }
    for entry in data.require("transitions")?.list()? {
        let step = entry.object()?;
        let state = |key: &str| {
            let id = step.require(key)?;
            collector
                .known_state(id.raw())
                .ok_or_else(|| id.fault("no state has this id"))
        };
        let ends = (state("source")?, state("destination")?);
        let label = step
            .get("label")?
            .ok_or_else(|| spontaneous(entry.raw(), "Awali's `proper`"))?;
        if let Some(weight) = step
            .get("weight")?
            .map_or(Ok(Some(semiring.unit())), &mut weight)?
        {
            collector.transition(ends, &letter_name(label)?, weight, label.raw())?;
        }
    }
    collector.finish(text)
}

fn letter_name(value: Json<'_>) -> Result<String, Fault> {
    Ok(if value.raw().parse::<i64>().is_ok() {
        value.raw().to_owned()
    } else {
        value.string()?.into_owned()
    })
}

/// A weight in any of Awali's notations, or `None` for one that stands for no run.
fn read_weight(
    value: Json<'_>,
    semiring: Semiring,
    numbers: &mut Numbers<'_>,
) -> Result<Option<Number>, Fault> {
    let [top, bottom] = match value.raw() {
        "true" => return Ok(Some(semiring.unit())),
        "false" => return Ok(None),
        "\"oo\"" if semiring == Semiring::MinPlus => return Ok(None),
        raw if raw.starts_with('{') => [
            value.object()?.require("num")?,
            value.object()?.require("den")?,
        ],
        raw if raw.starts_with('[') => value.tuple("[numerator, denominator]")?,
        _ => return value.number(numbers).map(Some),
    };
    top.number(numbers)?
        .checked_div(&bottom.number(numbers)?)
        .map(Some)
        .ok_or_else(|| bottom.fault("division by zero"))
}
