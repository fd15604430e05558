//! Reads Awali's JSON, as Awali prints it and as its own reader takes it.

use subcount_core::read::{Fault, Json, Object};
use subcount_core::{Letter, Limits, Number};

use crate::format::collect::{Collected, Collector};
use crate::format::letters;
use crate::model::semiring::Semiring;

/// Runs `parser` on `text`, after replacing the point of each number such as `1.` by a space. Awali
/// prints its reals so, but JSON forbids it. A fault still points into `text`.
pub(in crate::format) fn with_strict_numbers<T>(
    text: &str,
    parser: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let bytes = text.as_bytes();
    let mut copy: Option<Vec<u8>> = None;
    let (mut is_in_string, mut at) = (false, 0);
    while let Some(&byte) = bytes.get(at) {
        let follows_digit = at > 0 && bytes[at - 1].is_ascii_digit();
        let goes_on = bytes.get(at + 1).is_some_and(u8::is_ascii_alphanumeric);
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => at += 1,
            b'.' if !is_in_string && follows_digit && !goes_on => {
                copy.get_or_insert_with(|| bytes.to_vec())[at] = b' ';
            }
            _ => {}
        }
        at += 1;
    }
    let Some(copy) = copy else {
        return parser(text);
    };
    let copy = String::from_utf8(copy).expect("only ASCII was replaced");
    parser(&copy).map_err(|fault| fault.moved_between(&copy, text))
}

pub(in crate::format) fn read(text: &str, limits: &Limits) -> Result<Collected, Fault> {
    with_strict_numbers(text, |json| read_json(json, limits))
}

fn read_json(text: &str, limits: &Limits) -> Result<Collected, Fault> {
    let file = Json::parse(text)?.object()?;
    if let Some(format) = file.get("format")? {
        expect(format.object()?.require("name")?, "fsm-json")?;
        expect(format.object()?.require("version")?, "1")?;
    }
    expect(file.require("kind")?, "Automaton")?;
    let mut reader = Reader::in_context(&file.require("context")?.object()?, text, limits)?;
    if let Some(data) = file.get("data")?.map(Json::object).transpose()? {
        for state in list_or_none(&data, "states")? {
            reader.state(&state.object()?)?;
        }
        for transition in list_or_none(&data, "transitions")? {
            reader.transition(transition)?;
        }
    }
    reader.collector.finish()
}

fn expect(value: Json<'_>, wanted: &str) -> Result<(), Fault> {
    if value.raw().trim_matches('"') == wanted {
        Ok(())
    } else {
        Err(value.fault(format!("only \"{wanted}\" is read here")))
    }
}

fn list_or_none<'a>(object: &Object<'a>, key: &str) -> Result<Vec<Json<'a>>, Fault> {
    object.get(key)?.map_or(Ok(Vec::new()), Json::list)
}

fn letter_name(value: Json<'_>) -> Result<String, Fault> {
    Ok(if value.raw().parse::<i64>().is_ok() {
        value.raw().to_owned()
    } else {
        value.string()?.into_owned()
    })
}

struct Reader<'a> {
    collector: Collector<'a>,
    /// The semiring as the file names it.
    semiring_name: Json<'a>,
    has_integers: bool,
    /// Whether a transition without a label reads the empty word.
    is_nullable: bool,
}

impl<'a> Reader<'a> {
    fn in_context(
        context: &Object<'a>,
        text: &'a str,
        limits: &'a Limits,
    ) -> Result<Reader<'a>, Fault> {
        let labels = context.require("labels")?.object()?;
        let kind = labels.require("labelKind")?;
        let has_letters = match &*kind.string()? {
            "Letters" => true,
            "No Label" => false,
            "Multi-tape" => {
                return Err(
                    kind.fault("this is a transducer; Awali's `domain` or `image` keeps one side")
                );
            }
            _ => return Err(kind.fault("only \"Letters\" is read here")),
        };
        let semiring_name = context.require("weights")?.object()?.require("semiring")?;
        let (semiring, has_integers) = match &*semiring_name.string()? {
            "B" => (Semiring::Boolean, true),
            "N" | "Z" => (Semiring::SumProduct, true),
            "Q" | "R" => (Semiring::SumProduct, false),
            "Z-min-plus" => (Semiring::MinPlus, true),
            "Z-max-plus" => (Semiring::MaxPlus, true),
            _ => {
                return Err(semiring_name.fault(
                    "the semirings that are read are B, N, Z, Q, R, Z-min-plus and Z-max-plus",
                ));
            }
        };
        let mut collector = Collector::new(semiring, text, limits);
        if has_letters {
            let listed = labels.require("alphabet")?;
            let names: Result<Vec<String>, Fault> =
                listed.list()?.into_iter().map(letter_name).collect();
            collector
                .declare(names?)
                .map_err(|error| Fault::from_error(listed.raw(), error))?;
        }
        let declared = collector.declared.as_ref();
        if let Some(note) =
            declared.and_then(|alphabet| letters::doubt_listed_epsilon(alphabet, "[]"))
        {
            collector.note(&note);
        }
        let allows_epsilon = labels
            .get("allowEpsilon")?
            .is_some_and(|flag| flag.raw() == "true");
        Ok(Reader {
            collector,
            semiring_name,
            has_integers,
            is_nullable: allows_epsilon || !has_letters,
        })
    }

    fn state(&mut self, entry: &Object<'a>) -> Result<(), Fault> {
        let id = entry.require("id")?;
        id.count()?;
        if self.collector.known_state(id.raw()).is_some() {
            return Err(id.fault("another state has this id"));
        }
        let state = self.collector.state(id.raw());
        if let Some(value) = entry.get("initial")?
            && let Some(weight) = self.weight(value)?
        {
            self.collector.initial.push((state, weight));
        }
        if let Some(value) = entry.get("final")?
            && let Some(weight) = self.weight(value)?
        {
            self.collector.finals.push((state, weight));
        }
        Ok(())
    }

    fn transition(&mut self, entry: Json<'a>) -> Result<(), Fault> {
        let step = entry.object()?;
        let state = |key: &str| {
            let id = step.require(key)?;
            let known = self.collector.known_state(id.raw());
            known.ok_or_else(|| id.fault("no state has this id"))
        };
        let ends = (state("source")?, state("destination")?);
        let letter = match step.get("label")? {
            Some(label) => self.letter(label)?,
            None if self.is_nullable => None,
            None => {
                return Err(entry.fault(
                    "this transition has no label; the empty word needs \"allowEpsilon\": true",
                ));
            }
        };
        let weight = match step.get("weight")? {
            Some(value) => self.weight(value)?,
            None => Some(self.collector.semiring.unit()),
        };
        match weight {
            Some(weight) => self.collector.transition(ends, letter, weight, entry.raw()),
            None => Ok(()),
        }
    }

    /// The letter of a label, or `None` for the empty word.
    fn letter(&mut self, label: Json<'_>) -> Result<Option<Letter>, Fault> {
        if label.raw().starts_with('[') && label.list()?.is_empty() {
            return Ok(None);
        }
        match letter_name(label)?.as_str() {
            "" | "\\e" => Ok(None),
            name => self.collector.letter(name, label.raw()).map(Some),
        }
    }

    /// A weight in any of Awali's notations, or `None` for a tropical infinity.
    fn weight(&mut self, value: Json<'_>) -> Result<Option<Number>, Fault> {
        let semiring = self.collector.semiring;
        let weight = match value.raw() {
            "\"oo\"" if semiring == Semiring::MinPlus => return Ok(None),
            "\"-oo\"" if semiring == Semiring::MaxPlus => return Ok(None),
            // Awali reads `true` as the number 1 and `false` as 0, even in a tropical semiring.
            "true" => Number::ONE,
            "false" => {
                if semiring.is_tropical() {
                    self.collector.note(
                        "`false` was read as the weight 0, as `true` is 1; for no run, leave the \
                         weight's member out",
                    );
                }
                Number::ZERO
            }
            raw if raw.starts_with('{') => {
                let parts = value.object()?;
                let top = parts.require("num")?;
                match parts.get("den")? {
                    Some(bottom) => self.fraction([top, bottom])?,
                    None if raw.contains(',') => {
                        return Err(value.fault("a fraction has only \"num\" and \"den\""));
                    }
                    None => top.number(&mut self.collector.numbers)?,
                }
            }
            raw if raw.starts_with('[') => {
                self.fraction(value.tuple("[numerator, denominator]")?)?
            }
            _ => value.number(&mut self.collector.numbers)?,
        };
        if self.has_integers && !weight.is_integer() {
            return Err(value.fault(format!("this is no weight in {}", self.semiring_name.raw())));
        }
        Ok(Some(weight))
    }

    fn fraction(&mut self, [top, bottom]: [Json<'_>; 2]) -> Result<Number, Fault> {
        let numbers = &mut self.collector.numbers;
        let quotient = top.number(numbers)?.checked_div(&bottom.number(numbers)?);
        quotient.ok_or_else(|| bottom.fault("division by zero"))
    }
}
