//! An automaton on the words of a domain: its product with the domain's deterministic automaton.
//!
//! The pairs are numbered breadth first. Certificates refer to those numbers, so the order must
//! stay.

use subcount_core::domain::{State, dfa};
use subcount_core::error::invalid;
use subcount_core::limits::require;
use subcount_core::{Domain, Letter, Limit, Limits, Result};

use crate::model::automaton::{Automaton, Notation};
use crate::model::graph::Search;
use crate::model::registers::{RegisterAutomaton, RegisterTransition};

const WHAT: &str = "the automaton on the domain";

impl Automaton {
    /// The automaton with the same runs on the words of `domain`, and none on other words. It has
    /// the domain's alphabet, whose letters are matched by name, and keeps any registers.
    ///
    /// ```
    /// use subcount::{Automaton, Encoding, Input, Limits};
    ///
    /// let limits = Limits::default();
    /// let count = Automaton::encode(&"[a] + [b]".parse()?, Encoding::Deterministic, &limits)?;
    /// let domain = Input::new().with_alphabet(count.alphabet()).forbidding("aa").domain()?;
    /// let restricted = count.restricted_to(&domain, &limits)?;
    /// assert_eq!(restricted.value(&domain.alphabet().word("aba")?, &limits)?, Some(3.into()));
    /// assert_eq!(restricted.value(&domain.alphabet().word("aab")?, &limits)?, None);
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the domain lacks one of its letters, or the product is past a limit.
    pub fn restricted_to(&self, domain: &Domain, limits: &Limits) -> Result<Automaton> {
        let alphabet = domain.alphabet();
        let letters = self.alphabet.names().map(|name| alphabet.letter(name));
        let Some(letters) = letters.collect::<Option<Vec<Letter>>>() else {
            return Err(invalid(format!(
                "the automaton is over {}, but the domain is over {alphabet}",
                self.alphabet
            )));
        };
        if domain.is_monoid() && self.alphabet == *alphabet {
            return Ok(self.clone());
        }
        let mut product = match &self.notation {
            Notation::Registers(source) if !domain.is_empty() => {
                registers_on(source, domain, &letters, limits)?.into_weighted(limits)?
            }
            _ => weights_on(self, domain, limits)?,
        };
        if let Notation::OneRegister = self.notation {
            product.notation = Notation::OneRegister;
        }
        product.numeration = self.numeration.clone();
        Ok(product)
    }
}

fn weights_on(automaton: &Automaton, domain: &Domain, limits: &Limits) -> Result<Automaton> {
    let (language, unit) = (dfa(domain), automaton.semiring.unit());
    let mut accepting = Automaton::builder(automaton.semiring, domain.alphabet());
    if let Some(start) = language.start() {
        accepting.initial_weight(start as usize, unit.clone());
    }
    for state in 0..language.states() {
        if language.accepts(state as State) {
            accepting.final_weight(state, unit.clone());
        }
        for (letter, target) in language.steps(state as State) {
            accepting.transition(state, letter, target as usize, unit.clone());
        }
    }
    let renamed = automaton.viewed_over(domain.alphabet(), limits)?;
    renamed.product_under(&accepting.build(limits)?, Limit::States, WHAT, limits)
}

/// The product with a domain that is not empty. `letters` has the domain's letter for each of the
/// automaton's. The pair of p and the domain's state 2 is called `p_2`.
fn registers_on(
    source: &RegisterAutomaton,
    domain: &Domain,
    letters: &[Letter],
    limits: &Limits,
) -> Result<RegisterAutomaton> {
    let language = dfa(domain);
    let width = source.constant() + 1;
    let (mut names, mut transitions, mut outputs) = (Vec::new(), Vec::new(), Vec::new());
    let mut pairs = Search::new(language.start().map(|start| (source.start, start)));
    while let Some((number, (state, place))) = pairs.next() {
        require(
            limits,
            Limit::States,
            pairs.nodes.len().saturating_mul(width),
            WHAT,
        )?;
        require(
            limits,
            Limit::Transitions,
            transitions.len().saturating_mul(width),
            WHAT,
        )?;
        names.push(format!("{}_{place}", source.states[state]));
        let output = source.outputs[state].as_ref();
        outputs.push(output.filter(|_| language.accepts(place)).cloned());
        for step in source.leaving(state) {
            let letter = letters[step.letter.index()];
            if let Some(next) = language.step(place, letter) {
                transitions.push(RegisterTransition {
                    source: number,
                    letter,
                    target: pairs.offer(number, letter, (step.target, next)),
                    updates: step.updates.clone(),
                });
            }
        }
    }
    transitions.sort_by_key(|step| (step.source, step.letter));
    Ok(RegisterAutomaton {
        semiring: source.semiring,
        alphabet: domain.alphabet().clone(),
        registers: source.registers.clone(),
        states: names.into(),
        start: 0,
        initial: source.initial.clone(),
        transitions,
        outputs,
    })
}
