//! Writes Vcsn's contexts and entries, and its daut.

use std::fmt::Write;

use subcount_core::{Limits, Number, brief, printable};

use super::Syntax;
use crate::format::overflow::{WARNED_LENGTH, fits_32_bits, is_safe};
use crate::model::automaton::{Automaton, Transition};
use crate::model::semiring::Semiring;

pub(in crate::format) fn daut(automaton: &Automaton) -> String {
    let mut text = format!("context = {}\n", context(automaton, Syntax::Daut));
    let mut line = |arrow: String| text.extend([arrow.trim_end(), "\n"]);
    for (state, value) in automaton.initial_weights() {
        line(format!(
            "$ -> {state} {}",
            weight(automaton.semiring, value)
        ));
    }
    let ends = |step: &Transition| (step.source, step.target);
    let mut steps: Vec<&Transition> = automaton.transitions.iter().collect();
    steps.sort_by_key(|step| ends(step));
    for parallel in steps.chunk_by(|left, right| ends(left) == ends(right)) {
        let (source, target) = ends(parallel[0]);
        let entries: Vec<String> = parallel
            .iter()
            .map(|step| entry(automaton, step, Syntax::Daut))
            .collect();
        line(format!("{source} -> {target} {}", entries.join(", ")));
    }
    for (state, value) in automaton.final_weights() {
        line(format!(
            "{state} -> $ {}",
            weight(automaton.semiring, value)
        ));
    }
    text
}

/// The context, with a type of weights that is wide enough if Vcsn has one.
pub(in crate::format) fn context(automaton: &Automaton, syntax: Syntax) -> String {
    /// `z` is written only if words of this length cannot overflow it. `qmp` is slower, but exact.
    const SAFE_LENGTH: u64 = 1_000_000;
    let integers = automaton.weights().all(Number::is_integer);
    let weights = match automaton.semiring {
        Semiring::Boolean => "b",
        Semiring::SumProduct if integers && is_safe(automaton, SAFE_LENGTH) => "z",
        Semiring::SumProduct => "qmp",
        Semiring::MinPlus if integers => "zmin",
        Semiring::MinPlus => "qmin",
        Semiring::MaxPlus if integers => "zmax",
        Semiring::MaxPlus => "qmax",
    };
    let mut speller = Speller::new(syntax, "()-");
    for name in automaton.alphabet.names() {
        speller.push_letter(name);
    }
    if automaton.alphabet.names().all(|name| name.len() == 1) {
        format!("lal_char({}), {weights}", speller.text)
    } else {
        format!("lal<string({})>, {weights}", speller.text)
    }
}

/// Why Vcsn would refuse the automaton, or get its values wrong.
pub(in crate::format) fn warning(automaton: &Automaton, limits: &Limits) -> Option<String> {
    if automaton.semiring == Semiring::MaxPlus {
        return Some(
            "Vcsn has no max-plus weights, so only subcount reads this context".to_owned(),
        );
    }
    if automaton.semiring != Semiring::MinPlus {
        return None;
    }
    let mut warning = "Vcsn's min-plus weights are integers of 32 bits, so ".to_owned();
    match automaton
        .weights()
        .find(|weight| !weight.is_integer() || !fits_32_bits(weight))
    {
        Some(unfit) => warning += &format!("it cannot hold {}", brief(&unfit.to_string())),
        None if is_safe(automaton, WARNED_LENGTH) => return None,
        None => warning += "it may overflow on a long word",
    }
    if let Some(advice) = automaton.scaling_advice(limits) {
        warning += &format!("; {advice}");
    }
    Some(warning)
}

/// A weight, which is left out if it is the unit.
pub(in crate::format) fn weight(semiring: Semiring, weight: &Number) -> String {
    if *weight == semiring.unit() {
        String::new()
    } else {
        format!("<{weight}>")
    }
}

/// The weight and the letter of a transition.
pub(in crate::format) fn entry(automaton: &Automaton, step: &Transition, syntax: Syntax) -> String {
    let mut speller = Speller::new(syntax, "");
    speller.push_letter(automaton.alphabet.name(step.letter));
    weight(automaton.semiring, &step.weight) + &speller.text
}

/// Writes letters, with a backslash before each character that has a meaning there.
struct Speller {
    text: String,
    syntax: Syntax,
    also_special: &'static str,
    /// Where the last backslash is.
    last_escape: usize,
}

impl Speller {
    fn new(syntax: Syntax, also_special: &'static str) -> Speller {
        Speller {
            text: String::new(),
            syntax,
            also_special,
            last_escape: 0,
        }
    }

    /// A name of several bytes is quoted.
    fn push_letter(&mut self, name: &str) {
        let quote = if name.len() == 1 { "" } else { "'" };
        self.text.push_str(quote);
        for c in name.chars() {
            self.push_char(c);
        }
        self.text.push_str(quote);
    }

    fn push_char(&mut self, c: char) {
        /// Graphviz refuses a string with too long a run between backslashes, and Vcsn refuses one
        /// that is split with `+`. Writing a character as `\xNN` now and then suits both.
        const LONGEST_RUN: usize = 8_000;
        // Only a code keeps a character such as U+202E from acting on the text round it.
        let is_active = !c.is_ascii() && printable(c).chars().ne([c]);
        let needs_code = is_active
            || match self.syntax {
                Syntax::Daut => c == '#',
                Syntax::Dot => self.text.len() - self.last_escape > LONGEST_RUN,
            };
        // With `;` escaped, no letters spell an entity such as `&lt;`, which Graphviz would decode.
        let is_special = r"\',<>[]|$/;".contains(c) || self.also_special.contains(c);
        if needs_code || is_special {
            self.last_escape = self.text.len();
        }
        if needs_code {
            for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                let _ = write!(self.text, "\\x{byte:02x}");
            }
        } else if is_special {
            self.text.extend(['\\', c]);
        } else {
            self.text.push(c);
        }
    }
}
