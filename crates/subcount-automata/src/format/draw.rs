//! An automaton as a picture in DOT. Unless it has registers, Vcsn reads the picture as the
//! automaton.

use dot_writer::{Attributes, DotWriter};
use foldhash::HashSet;
use subcount_core::limits::{Budget, highest};
use subcount_core::{Letter, Limit, Limits, Number, Result, brief, dot_string};

use super::cra;
use super::export::Export;
use super::vcsn::{self, Syntax};
use crate::model::automaton::{Automaton, Labels, Notation, Transition};
use crate::model::registers::RegisterAutomaton;
use crate::model::semiring::Semiring;

const HIGHLIGHT: &str = "#d55e00";
/// More than a caption shows of the highlighted word.
const CAPTION_LETTERS: usize = 100;
const WHAT: &str = "the runs on the highlighted word";

/// How the edges are labelled.
#[derive(Clone, Copy)]
enum Lettering<'a> {
    /// With weights, and the quotes and escapes that Vcsn needs to read the letters.
    Vcsn,
    /// With weights, and each letter as its name.
    Plain,
    /// With each weight as an addition to the register x.
    OneRegister,
    /// With the updates of this automaton, whose states are the ones that are drawn.
    Registers(&'a RegisterAutomaton),
}

impl Lettering<'_> {
    fn has_registers(self) -> bool {
        matches!(self, Lettering::OneRegister | Lettering::Registers(_))
    }
}

/// The automaton in DOT that is only to be looked at, so each letter is just its name.
pub fn plain_dot(automaton: &Automaton, limits: &Limits) -> Result<String> {
    automaton.require_writable(limits)?;
    automaton.drawn(&[], Budget::unlimited(limits, WHAT), Lettering::Plain)
}

impl Automaton {
    /// The automaton in Graphviz's DOT. The transitions of the runs on `highlighted` are drawn bold
    /// and in colour.
    ///
    /// This is under no limit. For a word or an automaton from strangers, call
    /// [`picture`](Self::picture).
    pub fn to_dot(&self, highlighted: &[Letter]) -> String {
        let budget = Budget::unlimited(&Limits::default(), WHAT);
        self.drawn(highlighted, budget, Lettering::Vcsn)
            .expect("nothing can stop it")
    }

    /// As [`to_dot`](Self::to_dot), as an export that is under `limits`.
    ///
    /// # Errors
    /// If the weights or the runs on `highlighted` are past a limit.
    pub fn picture(&self, highlighted: &[Letter], limits: &Limits) -> Result<Export> {
        self.require_writable(limits)?;
        let budget = Budget::new(limits, Limit::Transitions, WHAT);
        let text = self.drawn(highlighted, budget, Lettering::Vcsn)?;
        // With registers it is only a picture, which Vcsn does not read.
        let warning = vcsn::warning(self, limits).filter(|_| self.registers().is_none());
        Ok(Export::new(text, warning))
    }

    /// The picture in the automaton's notation. `of_weights` is the lettering if that has weights.
    fn drawn(
        &self,
        highlighted: &[Letter],
        budget: Budget,
        of_weights: Lettering<'_>,
    ) -> Result<String> {
        let (shown, lettering) = match &self.notation {
            Notation::Weighted => (self, of_weights),
            Notation::OneRegister => (self, Lettering::OneRegister),
            Notation::Registers(source) => (&states_of(source)?, Lettering::Registers(source)),
        };
        let marked = shown.transitions_on_runs(highlighted, budget)?;
        Ok(shown.draw(highlighted, &marked, lettering))
    }

    fn draw(
        &self,
        highlighted: &[Letter],
        marked: &HashSet<TransitionKey>,
        lettering: Lettering<'_>,
    ) -> String {
        let labels = self.state_labels();
        let mut edges: Vec<(usize, usize, bool, &Transition)> = self
            .transitions
            .iter()
            .map(|step| (step.source, step.target, marked.contains(&key(step)), step))
            .collect();
        edges.sort_by_key(|edge| (edge.0, edge.1));
        DotWriter::write_string(|writer| {
            // Without this, dot-writer drops the spaces inside labels.
            writer.set_pretty_print(true);
            let mut graph = writer.digraph();
            if !lettering.has_registers() {
                graph.set(
                    "vcsn_context",
                    &dot_string(&vcsn::context(self, Syntax::Dot)),
                    false,
                );
            }
            graph
                .set("rankdir", "LR", false)
                .set("fontname", "Helvetica", false);
            if !marked.is_empty() {
                let start = &highlighted[..highlighted.len().min(CAPTION_LETTERS)];
                let caption = format!("bold: the runs on {}", brief(&self.alphabet.spell(start)));
                graph.set("label", &dot_string(&caption), false);
            }
            graph.node_attributes().set("shape", "circle", false).set(
                "fontname",
                "Helvetica",
                false,
            );
            graph
                .edge_attributes()
                .set("fontname", "Helvetica", false)
                .set("arrowhead", "vee", false);
            for (state, label) in labels.iter().enumerate() {
                let mut node = graph.node_named(state.to_string());
                node.set("label", &dot_string(label), false);
                if label.chars().nth(3).is_some() {
                    node.set("shape", "box", false)
                        .set("style", "rounded", false);
                }
            }
            for (marker, ends) in [("I", &self.initial), ("F", &self.finals)] {
                for (state, weight) in ends {
                    let label = self.end_label(marker, *state, weight, lettering);
                    let (point, state) = (format!("{marker}{state}"), state.to_string());
                    graph
                        .node_named(&point)
                        .set("shape", "point", false)
                        .set("width", "0", false);
                    let (from, to) = if marker == "I" {
                        (point, state)
                    } else {
                        (state, point)
                    };
                    graph
                        .edge(from, to)
                        .attributes()
                        .set("label", &dot_string(&label), false);
                }
            }
            // Graphviz would draw the labels of parallel edges over each other.
            for parallel in edges.chunk_by(|left, right| (left.0, left.1) == (right.0, right.1)) {
                let (source, target) = (parallel[0].0.to_string(), parallel[0].1.to_string());
                let is_marked = parallel.iter().any(|edge| edge.2);
                for label in self.edge_labels(parallel.iter().map(|edge| edge.3), lettering) {
                    let mut edge = graph.edge(&source, &target).attributes();
                    edge.set("label", &dot_string(&label), false);
                    if is_marked {
                        edge.set("color", HIGHLIGHT, true)
                            .set("fontcolor", HIGHLIGHT, true)
                            .set("penwidth", "2.5", false);
                    }
                }
            }
        })
    }

    /// One label for parallel transitions, or several if one would be too long for Graphviz.
    fn edge_labels<'a>(
        &self,
        steps: impl Iterator<Item = &'a Transition>,
        lettering: Lettering<'_>,
    ) -> Vec<String> {
        const LONGEST: usize = 2_000;
        let separator = if lettering.has_registers() {
            "\n"
        } else {
            ", "
        };
        let mut labels: Vec<String> = Vec::new();
        for step in steps {
            let entry = self.entry(step, lettering);
            match labels.last_mut() {
                Some(label) if label.len() + entry.len() < LONGEST => {
                    label.extend([separator, &entry]);
                }
                _ => labels.push(entry),
            }
        }
        labels
    }

    fn entry(&self, step: &Transition, lettering: Lettering<'_>) -> String {
        let letter = self.alphabet.name(step.letter);
        match lettering {
            Lettering::Vcsn => vcsn::entry(self, step, Syntax::Dot),
            Lettering::Plain => vcsn::weight(self.semiring, &step.weight) + letter,
            Lettering::OneRegister if step.weight.is_zero() => letter.to_owned(),
            Lettering::OneRegister => format!("{letter}: x := {}", register_plus(&step.weight)),
            Lettering::Registers(source) => {
                let leaving = source.leaving(step.source);
                let own = &leaving[leaving.partition_point(|other| other.letter < step.letter)];
                match &own.updates[..] {
                    [] => letter.to_owned(),
                    updates => format!("{letter}: {}", cra::assignments(source, updates)),
                }
            }
        }
    }

    /// The label of an initial arrow if `marker` is I, and else of a final one.
    fn end_label(
        &self,
        marker: &str,
        state: usize,
        weight: &Number,
        lettering: Lettering<'_>,
    ) -> String {
        match (lettering, marker) {
            (Lettering::Vcsn | Lettering::Plain, _) => vcsn::weight(self.semiring, weight),
            (Lettering::OneRegister, "I") => format!("x := {weight}"),
            (Lettering::OneRegister, _) => register_plus(weight),
            (Lettering::Registers(source), "I") => cra::initial_values(source, ":=").join("\n"),
            (Lettering::Registers(source), _) => {
                let output = source.outputs[state].as_ref();
                cra::formula(
                    source,
                    output.expect("only a state with an output is final"),
                )
            }
        }
    }

    fn state_labels(&self) -> Vec<String> {
        /// A longer word shows only its end, so that the labels stay linear in the states.
        const SHOWN: usize = 24;
        let mut labels: Vec<String> = (0..self.states())
            .map(|state| self.state_name(state).into_owned())
            .collect();
        let Labels::Words { done } = self.labels else {
            return labels;
        };
        let mut words: Vec<Option<Vec<Letter>>> = vec![None; self.states()];
        for entry in &self.initial {
            words[entry.0] = Some(Vec::new());
        }
        for state in self
            .search(self.initial.iter().map(|entry| entry.0), |_| true)
            .nodes
        {
            let word = words[state]
                .clone()
                .expect("the search finds a state after the one that leads to it");
            let end = &word[word.len().saturating_sub(SHOWN)..];
            labels[state] = match self.alphabet.spell(end) {
                spelled if spelled.is_empty() => "ε".to_owned(),
                spelled if end.len() < word.len() => format!("…{spelled}"),
                spelled => spelled,
            };
            for step in self.leaving(state) {
                words[step.target].get_or_insert_with(|| [end, &[step.letter]].concat());
            }
        }
        if let Some(state) = done {
            labels[state] = "✓".to_owned();
        }
        labels
    }

    /// The transitions that lie on an accepting run on `word`, by a forward and a backward pass.
    fn transitions_on_runs(
        &self,
        word: &[Letter],
        mut budget: Budget,
    ) -> Result<HashSet<TransitionKey>> {
        // Forwards: `reached` lists the transitions that can read each letter in turn, and `counts`
        // has their number for each position.
        let (mut reached, mut counts): (Vec<&Transition>, Vec<u32>) = (Vec::new(), Vec::new());
        let mut states: HashSet<usize> = self.initial_weights().map(|(state, _)| state).collect();
        for &letter in word {
            let before = reached.len();
            reached.extend(states.iter().flat_map(|&state| self.steps(state, letter)));
            let layer = &reached[before..];
            budget.spend(layer.len())?;
            states = layer.iter().map(|step| step.target).collect();
            counts.push(layer.len() as u32);
        }
        // Backwards: keep those from which the rest of the word leads to a final state.
        states.retain(|&state| self.final_weight(state).is_some());
        let mut marked = HashSet::default();
        for count in counts.into_iter().rev() {
            let mut sources = HashSet::default();
            for step in reached.drain(reached.len() - count as usize..) {
                if states.contains(&step.target) {
                    sources.insert(step.source);
                    marked.insert(key(step));
                }
            }
            states = sources;
        }
        Ok(marked)
    }
}

/// The states and the transitions of a cost-register automaton, without its registers.
fn states_of(source: &RegisterAutomaton) -> Result<Automaton> {
    let mut builder = Automaton::builder(Semiring::Boolean, &source.alphabet);
    builder
        .states(source.states.len())
        .initial_weight(source.start, Number::ONE);
    for step in &source.transitions {
        builder.transition(step.source, step.letter, step.target, Number::ONE);
    }
    for state in (0..source.states.len()).filter(|&state| source.outputs[state].is_some()) {
        builder.final_weight(state, Number::ONE);
    }
    // It is no larger than the weighted form, which is in memory.
    let mut automaton = builder.build(&highest())?;
    automaton.labels = Labels::Names(source.states.clone());
    Ok(automaton)
}

/// (source, letter, target), which identifies a transition.
type TransitionKey = (usize, Letter, usize);

fn key(step: &Transition) -> TransitionKey {
    (step.source, step.letter, step.target)
}

fn register_plus(weight: &Number) -> String {
    match weight {
        _ if weight.is_zero() => "x".to_owned(),
        _ => format!(
            "x {} {}",
            if weight.is_negative() { '−' } else { '+' },
            weight.abs()
        ),
    }
}
