//! Version 2 of `subcount-cra`. An affine form is an object with the weight of each register that it
//! uses, and its constant term under the key "1".

use subcount_core::read::{Fault, Json, Numbers, Object};
use subcount_core::{Limits, Number, brief, json};

use super::draft::{self, Draft, Registers, require_state_name};
use crate::format::collect::{Collected, Names};
use crate::format::infinity::zero;
use crate::model::registers::{Affine, RegisterAutomaton};
use crate::model::semiring::Semiring;

const CONSTANT: &str = "1";

/// The keys and values of the file, after its format and its version.
pub(in crate::format) fn members(automaton: &RegisterAutomaton) -> Vec<(&'static str, String)> {
    let RegisterAutomaton {
        registers,
        states,
        alphabet,
        ..
    } = automaton;
    let form = |terms: &[(usize, Number)]| {
        let name = |used: usize| registers.get(used).map_or(CONSTANT, String::as_str);
        json::object(
            terms
                .iter()
                .map(|(used, weight)| (name(*used), json::number(weight))),
        )
    };
    let transitions = automaton.transitions.iter().map(|step| {
        let updates = step.updates.iter();
        json::list([
            json::quote(&states[step.source]),
            json::quote(alphabet.name(step.letter)),
            json::quote(&states[step.target]),
            json::object(updates.map(|(register, terms)| (&*registers[*register], form(terms)))),
        ])
    });
    let outputs = states.iter().zip(&automaton.outputs);
    let outputs = outputs.filter_map(|(state, output)| Some((&**state, form(output.as_ref()?))));
    let names = |names: &[String]| json::list(names.iter().map(|name| json::quote(name)));
    Vec::from([
        ("semiring", json::quote(automaton.semiring.name())),
        ("alphabet", json::alphabet(alphabet)),
        ("registers", names(registers)),
        ("initial", form(&automaton.initial)),
        ("states", names(states)),
        ("start", json::quote(&states[automaton.start])),
        ("transitions", json::list(transitions)),
        ("outputs", json::object(outputs)),
    ])
}

/// Reads the affine forms of one file.
struct Forms<'a> {
    semiring: Semiring,
    registers: Registers,
    numbers: Numbers<'a>,
    limits: &'a Limits,
}

pub(in crate::format) fn read(
    file: &Object<'_>,
    text: &str,
    limits: &Limits,
) -> Result<Collected, Fault> {
    let named = file.require("semiring")?;
    let semiring = draft::semiring(&named.string()?, named.raw())?;
    let mut registers = Registers::default();
    for name in file.require("registers")?.list()? {
        registers.declare(&name.string()?, name.raw())?;
    }
    let states = read_states(file.require("states")?)?;
    let state = |value: Json<'_>| {
        let name = value.string()?;
        states
            .get(&name)
            .ok_or_else(|| value.fault(format!("`{}` is not among the states", brief(&name))))
    };
    let alphabet = file.require("alphabet")?.alphabet()?;
    let mut draft = Draft::new(semiring, alphabet, states.in_order.clone(), limits);
    let mut forms = Forms {
        semiring,
        registers,
        numbers: Numbers::new(limits),
        limits,
    };

    let initial = forms.read(file.require("initial")?, None)?;
    let constant = Some(forms.registers.constant());
    for entry in file.require("transitions")?.list()? {
        let [source, letter, target, listed] = entry.tuple("[source, letter, target, updates]")?;
        let mut updates = Vec::new();
        for (name, form) in listed.object()?.members {
            let register = forms.registers.number(&name.string()?, name.raw())?;
            updates.push((register, forms.read(form, constant)?, name.raw()));
        }
        let (ends, letter) = (
            (state(source)?, state(target)?),
            letter.letter(&draft.alphabet)?,
        );
        draft.transition(ends, letter, forms.registers.updates(updates)?, entry.raw())?;
    }
    for (name, form) in file.require("outputs")?.object()?.members {
        draft.output(state(name)?, forms.read(form, constant)?, name.raw())?;
    }
    let automaton = draft.finish(forms.registers, state(file.require("start")?)?, initial);
    Ok(Collected {
        automaton: automaton.map_err(|error| Fault::from_error(text, error))?,
        notes: Vec::from_iter(forms.numbers.note().map(str::to_owned)),
    })
}

fn read_states(list: Json<'_>) -> Result<Names, Fault> {
    let mut states = Names::default();
    for (position, value) in list.list()?.into_iter().enumerate() {
        let name = value.string()?;
        require_state_name(&name, value.raw())?;
        if states.number(&name) != position {
            return Err(value.fault(format!("the state `{}` is listed twice", brief(&name))));
        }
    }
    Ok(states)
}

impl Forms<'_> {
    /// `constant` is the position of the constant term, if the object may have one.
    fn read(&mut self, object: Json<'_>, constant: Option<usize>) -> Result<Affine, Fault> {
        let mut terms = Vec::new();
        for (key, weight) in object.object()?.members {
            let used = match (key.string()?, constant) {
                (name, Some(position)) if name == CONSTANT => position,
                (name, _) => self.registers.number(&name, key.raw())?,
            };
            let is_zero = weight
                .string()
                .is_ok_and(|text| text == zero(self.semiring));
            let weight = (!is_zero).then(|| weight.number(&mut self.numbers));
            terms.push((used, weight.transpose()?, key));
        }
        terms.sort_by_key(|(used, ..)| *used);
        if let Some([_, (.., key)]) = terms.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(key.fault(format!("the key {} is repeated", brief(key.raw()))));
        }
        let terms = terms
            .into_iter()
            .filter_map(|(used, weight, _)| Some((used, weight?)));
        self.semiring
            .merged(terms.collect(), self.limits)
            .map_err(|error| Fault::from_error(object.raw(), error))
    }
}
