//! The JSON members that several reports share. A word is spelled only in an alphabet, so each of
//! these has one.

use serde::{Serialize, Serializer};
use subcount_automata::{Automaton, Pump};
use subcount_core::json::SavedDomain;
use subcount_core::{Alphabet, CountingFunction, Number, Witness};
use subcount_fuzz::Case;

/// A list whose items are made as they are written, since there may be millions.
pub(super) struct Listed<F>(pub(super) F);

impl<F, I> Serialize for Listed<F>
where
    F: Fn() -> I,
    I: Iterator<Item: Serialize>,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((self.0)())
    }
}

/// A list of `[word, coefficient]`.
pub(super) struct Terms<'a>(pub(super) &'a CountingFunction);

impl Serialize for Terms<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let alphabet = self.0.alphabet();
        serializer.collect_seq(
            self.0
                .terms()
                .map(|(word, coefficient)| (alphabet.spell(&word), coefficient)),
        )
    }
}

/// The words prefix·cycleⁿ·suffix.
#[derive(Serialize)]
pub(super) struct Pumped<'a> {
    prefix: String,
    cycle: String,
    suffix: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    slope: Option<&'a Number>,
}

impl<'a> Pumped<'a> {
    pub(super) fn of_witness(alphabet: &Alphabet, witness: &'a Witness) -> Pumped<'a> {
        let [prefix, cycle, suffix] =
            [&witness.prefix, &witness.cycle, &witness.suffix].map(|word| alphabet.spell(word));
        Pumped {
            prefix,
            cycle,
            suffix,
            slope: Some(&witness.slope),
        }
    }

    pub(super) fn of_pump(alphabet: &Alphabet, pump: &'a Pump) -> Pumped<'a> {
        let [prefix, cycle, suffix] =
            [&pump.prefix, &pump.cycle, &pump.suffix].map(|word| alphabet.spell(word));
        Pumped {
            prefix,
            cycle,
            suffix,
            slope: pump.slope.as_ref(),
        }
    }
}

/// A function that reads back with its domain, as a generated case is given to a solver.
#[derive(Serialize)]
pub(super) struct SavedFunction<'a> {
    alphabet: &'a Alphabet,
    terms: Terms<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    domain: Option<SavedDomain<'a>>,
}

impl<'a> SavedFunction<'a> {
    pub(super) fn of(case: &'a Case) -> SavedFunction<'a> {
        let domain = if case.domain().is_monoid() {
            None
        } else {
            Some(SavedDomain(case.domain()))
        };
        SavedFunction {
            alphabet: case.domain().alphabet(),
            terms: Terms(case.function()),
            domain,
        }
    }
}

/// An automaton with the members of its file, so that it reads back.
pub(super) fn saved_automaton(automaton: &Automaton) -> impl Serialize {
    #[derive(Serialize)]
    struct Members<'a, T> {
        format: &'static str,
        version: u64,
        semiring: &'static str,
        alphabet: &'a Alphabet,
        states: usize,
        initial: Vec<(usize, &'a Number)>,
        #[serde(rename = "final")]
        finals: Vec<(usize, &'a Number)>,
        transitions: T,
    }
    let alphabet = automaton.alphabet();
    let transitions = move || {
        let steps = automaton.transitions();
        steps.map(move |step| {
            (
                step.source,
                alphabet.name(step.letter),
                step.target,
                &step.weight,
            )
        })
    };
    Members {
        format: "subcount-automaton",
        version: 1,
        semiring: automaton.semiring().name(),
        alphabet,
        states: automaton.states(),
        initial: automaton.initial_weights().collect(),
        finals: automaton.final_weights().collect(),
        transitions: Listed(transitions),
    }
}
