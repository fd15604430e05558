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
//! any order, so a first pass sorts them, and leaves their formulas to the second.

use std::borrow::Cow;

use subcount_core::read::{Fault, doubt_alphabet, first_letter, lines};
use subcount_core::{Alphabet, Error, Limits, Number, brief};
use subcount_linear::Sparse;

use super::draft::{self, Draft, Registers, require_state_name};
use super::formula::Formulas;
use super::scan::{Label, eat, eat_arrow, take_label, take_labels, take_name, without_comment};
use crate::format::collect::{Collected, Names};
use crate::format::letters::{is_epsilon, sorted_alphabet};
use crate::model::registers::{ONLY_STATE, Updates};
use crate::model::semiring::Semiring;

const KEYWORDS: [&str; 6] = [
    "semiring",
    "alphabet",
    "registers",
    "register",
    "start",
    "output",
];
const ASSIGNMENTS: [&str; 5] = [":=", "=", "≔", "←", "<-"];

/// The lines of a file, by their kind. Each heading is the text after its colon.
#[derive(Default)]
struct Lines<'a> {
    semiring: Option<&'a str>,
    alphabet: Option<&'a str>,
    registers: Option<&'a str>,
    start: Option<Label<'a>>,
    transitions: Vec<TransitionLine<'a>>,
    outputs: Vec<OutputLine<'a>>,
}

struct TransitionLine<'a> {
    /// The source and the target, unless the line is in the form for one state.
    ends: Option<[Label<'a>; 2]>,
    letters: Vec<Label<'a>>,
    updates: &'a str,
}

struct OutputLine<'a> {
    /// None in the form for one state.
    states: Vec<Label<'a>>,
    formula: &'a str,
}

/// The word before the colon of a line such as `start: p`, in lower case, and the text after it.
fn heading(line: &str) -> Option<(&'static str, &str)> {
    let mut rest = line;
    let word = take_name(&mut rest)?;
    let keyword = KEYWORDS
        .into_iter()
        .find(|keyword| keyword.eq_ignore_ascii_case(word))?;
    eat(&mut rest, &[":"]).then(|| (keyword, rest.trim_start()))
}

pub(super) fn is_keyword(name: &str) -> bool {
    KEYWORDS
        .iter()
        .any(|keyword| keyword.eq_ignore_ascii_case(name))
}

/// Whether `line` shows that its file is in this format. A function's file may have an alphabet too.
pub(in crate::format) fn is_heading(line: &str) -> bool {
    heading(line).is_some_and(|(keyword, rest)| {
        keyword != "alphabet" && !without_comment(rest).contains("->")
    })
}

pub(in crate::format) fn read(text: &str, limits: &Limits) -> Result<Collected, Fault> {
    let mut file = Lines::default();
    for line in lines(text)
        .map(without_comment)
        .filter(|line| !line.is_empty())
    {
        file.add(line)?;
    }
    let semiring = file
        .semiring
        .map(|name| draft::semiring(name, name))
        .transpose()?;
    let semiring = semiring.unwrap_or(Semiring::SumProduct);
    let mut notes = Vec::new();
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

impl<'a> Lines<'a> {
    fn add(&mut self, line: &'a str) -> Result<(), Fault> {
        let Some((keyword, mut rest)) = heading(line) else {
            return self.add_rule(line);
        };
        if !keyword.starts_with("register") && rest.contains(":=") {
            return Err(Fault::new(
                line,
                format!(
                    "a line `{keyword}:` has no updates; the first values follow `registers:`, and a \
                 letter of this name needs double quotes"
                ),
            ));
        }
        let is_repeated = match keyword {
            "semiring" => self.semiring.replace(rest).is_some(),
            "alphabet" => self.alphabet.replace(rest).is_some(),
            "output" => {
                self.outputs.push(OutputLine {
                    states: Vec::new(),
                    formula: rest,
                });
                false
            }
            "start" => {
                let state = take_label(&mut rest, "the first state")?;
                require_end(rest, "a register automaton starts in one state")?;
                self.start.replace(state).is_some()
            }
            _ => self.registers.replace(rest).is_some(),
        };
        if is_repeated {
            return Err(Fault::new(
                line,
                format!("this is a second line `{keyword}:`"),
            ));
        }
        Ok(())
    }

    /// Adds a transition, or the output of some named states.
    fn add_rule(&mut self, line: &'a str) -> Result<(), Fault> {
        const SHAPES: &str =
            "a line such as `p -> q a, b: x := x + 1`, `a: x := 0` or `output p: x`";
        let mut rest = line;
        let first = take_label(&mut rest, SHAPES)?;
        let mut ends = None;
        if eat_arrow(&mut rest) {
            ends = Some([first, take_label(&mut rest, "the state that it enters")?]);
        } else if !first.is_quoted
            && first.name.eq_ignore_ascii_case("output")
            && !rest.starts_with(',')
        {
            let states = take_labels(&mut rest, "a state or a colon")?;
            if !eat(&mut rest, &[":"]) {
                return Err(Fault::new(
                    rest,
                    "expected a colon, as in `output p: x` or `output: x`",
                ));
            }
            self.outputs.push(OutputLine {
                states,
                formula: rest,
            });
            return Ok(());
        } else {
            rest = line;
        }
        let letters = take_labels(&mut rest, "a letter")?;
        let has_colon = !rest.starts_with(":=") && eat(&mut rest, &[":"]);
        if !has_colon && (ends.is_none() || !rest.is_empty()) {
            return Err(Fault::new(rest, format!("expected {SHAPES}")));
        }
        self.transitions.push(TransitionLine {
            ends,
            letters,
            updates: rest,
        });
        Ok(())
    }

    fn settle_alphabet(&self, text: &str, notes: &mut Vec<String>) -> Result<Alphabet, Fault> {
        if let Some(listed) = self.alphabet {
            let alphabet: Alphabet = listed.parse().map_err(|error| match error {
                Error::Syntax { cause, .. } => Fault::new(listed, cause),
                other => Fault::from_error(listed, other),
            })?;
            notes.extend(doubt_alphabet(listed, &alphabet));
            return Ok(alphabet);
        }
        let mut names = Names::default();
        for label in self.transitions.iter().flat_map(|line| &line.letters) {
            require_plain_letter(label)?;
            names.number(&letter_name(label, None));
        }
        let is_word = |name: &&String| {
            name.chars().nth(1).is_some()
                && name.chars().all(|c| names.get(&c.to_string()).is_some())
        };
        if let Some(word) = names.in_order.iter().find(is_word) {
            notes.push(format!(
                "`{}` was read as one letter; put commas between letters, or add a line `alphabet:`",
                brief(word)
            ));
        }
        sorted_alphabet(names.in_order).map_err(|error| Fault::from_error(text, error))
    }

    /// The states: the one to start in, then those of the transitions, and then those of the outputs.
    fn settle_states(&self, notes: &mut Vec<String>) -> Result<Names, Fault> {
        let mut states = Names::default();
        let on_transitions = self
            .transitions
            .iter()
            .flat_map(|line| line.ends.iter().flatten());
        for label in self.start.iter().chain(on_transitions.clone()) {
            require_state_name(&label.name, label.at)?;
            states.number(&label.name);
        }
        let known = states.in_order.len();
        let with_output = self.outputs.iter().flat_map(|line| &line.states);
        for label in with_output.clone() {
            require_state_name(&label.name, label.at)?;
            states.number(&label.name);
        }
        if states.in_order.len() > 1 {
            self.require_named_states()?;
        }
        if let Some(name) = states.in_order.get(known.max(1)) {
            notes.push(format!(
                "the state `{}` has an output, but no transition leads to it",
                brief(name)
            ));
        }
        if self.outputs.is_empty() {
            notes.push("there is no line `output:`, so no word has a run".to_owned());
        } else if let Some(start) = &self.start
            && states.in_order.len() > 1
            && !on_transitions
                .chain(with_output)
                .any(|label| label.name == start.name)
        {
            notes.push(format!(
                "the state `{}` has no transition and no output, so no word has a run",
                brief(&start.name)
            ));
        }
        if states.in_order.is_empty() {
            states.number(ONLY_STATE);
        }
        Ok(states)
    }

    /// With several states, refuses the forms for one.
    fn require_named_states(&self) -> Result<(), Fault> {
        if let Some(line) = self.transitions.iter().find(|line| line.ends.is_none()) {
            let cause =
                "there are several states, so a transition names its own, as in `p -> q a: …`";
            return Err(Fault::new(line.letters[0].at, cause));
        }
        if let Some(line) = self.outputs.iter().find(|line| line.states.is_empty()) {
            let cause =
                "there are several states, so an output names its own, as in `output p, q: …`";
            return Err(Fault::new(line.formula, cause));
        }
        let sources = self
            .transitions
            .iter()
            .flat_map(|line| line.ends.iter().flatten());
        match sources
            .chain(self.outputs.iter().flat_map(|line| &line.states))
            .next()
        {
            Some(first) if self.start.is_none() => Err(Fault::new(
                first.at,
                format!(
                    "there are several states, so add a line such as `start: {}`",
                    brief(&first.name)
                ),
            )),
            _ => Ok(()),
        }
    }
}

/// The name of a letter. Without quotes, `a₁` and `a_{1}` are `a_1`, as in a word.
fn letter_name<'a>(label: &'a Label<'_>, alphabet: Option<&Alphabet>) -> Cow<'a, str> {
    let is_exact =
        label.is_quoted || alphabet.is_some_and(|known| known.letter(&label.name).is_some());
    match first_letter(&label.name) {
        Some((name, spelling)) if !is_exact && spelling == label.name => Cow::Owned(name),
        _ => Cow::Borrowed(&label.name),
    }
}

/// Where no alphabet is declared, refuses what may be a pattern or the empty word.
fn require_plain_letter(label: &Label<'_>) -> Result<(), Fault> {
    let name = letter_name(label, None);
    let unsigned = name.strip_prefix(['-', '+']).unwrap_or(&name);
    let is_plain = match name.parse::<char>() {
        Ok(single) => !"*._?$".contains(single) && !is_epsilon(&name),
        Err(_) => unsigned.chars().all(|c| c.is_alphanumeric() || c == '_'),
    };
    if is_plain || label.is_quoted {
        return Alphabet::new([&*name])
            .map(drop)
            .map_err(|error| Fault::from_error(label.at, error));
    }
    Err(Fault::new(
        label.at,
        format!(
            "a transition reads one of the letters that it lists, as in `a, b`; if `{}` is a letter, put \
         it in double quotes",
            brief(&label.name)
        ),
    ))
}

/// Reads `x = 0, y = inf`.
fn read_registers(
    list: &str,
    semiring: Semiring,
    limits: &Limits,
    notes: &mut Vec<String>,
) -> Result<(Registers, Sparse<Number>), Fault> {
    let (mut registers, mut initial) = (Registers::default(), Vec::new());
    // It knows no register, so each formula is a constant.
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

fn require_end(rest: &str, why: &str) -> Result<(), Fault> {
    match rest.trim_start() {
        "" => Ok(()),
        more => Err(Fault::new(
            more,
            format!("expected the end of the line: {why}"),
        )),
    }
}
