//! Names the files of other tools that are not read. Some would pass for daut or the AT&T text, and
//! give a wrong automaton.

use super::blanks::fields;

/// A format shows within this many lines.
const PREAMBLE: usize = 30;

/// The lines of a file, without their outer white space.
pub(super) struct Outline<'a, Lines> {
    pub(super) text: &'a str,
    /// The first line that is not blank.
    pub(super) top: &'a str,
    /// The lines that are neither blank nor comments.
    pub(super) statements: Lines,
}

impl<'a, Lines: Iterator<Item = &'a str> + Clone> Outline<'a, Lines> {
    /// If the file has such a format, says which, and how to convert it.
    pub(super) fn advice(&self) -> Option<&'static str> {
        let Outline { text, top, .. } = *self;
        let first = self.statements.clone().next().unwrap_or("");
        let starts = |marks: &[&str]| marks.iter().any(|mark| first.starts_with(mark));
        Some(if top.starts_with("#!") && text.contains("fstcompile") {
            "this is Vcsn's efsm, a shell script, and subcount runs none; in Vcsn, save the \
             automaton as daut, or run the script to get OpenFst's binary file"
        } else if top.starts_with('{') && has_key_for_list(text, "\"Automaton\"") {
            "this is Awali's old JSON, version 0; in Awali 2, read it with the format FSM_JSON_V0 \
             and save it again"
        } else if starts(&["@NFA", "@DFA", "@AFA"]) {
            "this is an automaton of Mata or FAdo; to make it daut, write each transition `p a q` \
             as `p -> q a`, an initial state as `$ -> p`, and a final one as `q -> $`"
        } else if top.starts_with("##foma-net") {
            "this is a saved net of foma, whose `write att` gives a text that is read"
        } else if ["true", "false"].contains(&text.trim()) {
            "this is Walnut's answer on a closed formula, which has no alphabet"
        } else if self.has_matrices_of_walnut() {
            "these are Walnut's matrices for Sage, MATLAB or Mathematica; give the .mpl file that \
             Walnut writes beside this one"
        } else if starts(&["Ops"])
            && self
                .statements
                .clone()
                .any(|line| line.starts_with("Transitions"))
        {
            "this is a tree automaton in the Timbuk format; if each symbol has one argument, write \
             it as daut: `a(p) -> q` as `p -> q a`, `x -> q` as `$ -> q`, and a final state as \
             `q -> $`"
        } else if self.is_buchi() {
            "this is a Büchi automaton in the .ba format; to read it on finite words, write it as \
             daut: `a,p->q` as `p -> q a`, the initial state as `$ -> p`, and a final one as `q -> $`"
        } else if starts(&["HOA:"]) {
            "this is an automaton on infinite words in the HOA format, and only finite words are \
             read"
        } else if self.is_markov_model() || ["dtmc", "ctmc", "mdp"].contains(&first) {
            "this is a Markov model of PRISM or Storm, as in a .tra file, whose transitions have no \
             letters; give each a letter, and write it as daut with the weights `q`"
        } else if self.statements.clone().all(is_rule_of_substitution) && !first.is_empty() {
            "this is a substitution or a graph without labels, and no automaton; in daut a \
             transition is `p -> q a`"
        } else {
            return None;
        })
    }

    /// Whether it defines `v` and a matrix such as `M_n_0` with a plain `=`.
    fn has_matrices_of_walnut(&self) -> bool {
        let mut top = self.statements.clone().take(PREAMBLE);
        let is_matrix = |line: &str| line.starts_with("M_") && line.contains(" = ");
        top.any(|line| line.starts_with("v = ")) && self.statements.clone().any(is_matrix)
    }

    /// Whether its first arrow is a transition such as `a,[0]->[1]`.
    fn is_buchi(&self) -> bool {
        let mut top = self.statements.clone().take(PREAMBLE);
        // Daut has a context or a `$` by then, DOT has a brace, and JSON has quotes.
        let first = top.find(|line| line.contains(['>', '=', '$', '{', '"']));
        let Some((before, target)) = first.and_then(|line| line.split_once("->")) else {
            return false;
        };
        let Some((label, source)) = before.split_once(',') else {
            return false;
        };
        let is_state = |name: &str| name.trim().starts_with('[') || fields(name).count() == 1;
        let is_plain = !label.contains(['"', '{']) && !target.contains('$');
        is_plain && fields(label).count() == 1 && is_state(source) && is_state(target)
    }

    /// Whether the first line counts the states and then the transitions that follow. As OpenFst's
    /// text, such a file would start in a state that no other line leaves.
    fn is_markov_model(&self) -> bool {
        let mut lines = self.statements.clone();
        let counts: Option<Vec<usize>> = fields(lines.next().unwrap_or(""))
            .map(|field| field.parse().ok())
            .collect();
        let Some(&[states, transitions] | &[states, _, transitions]) = counts.as_deref() else {
            return false;
        };
        let is_transition = |line: &str| {
            let source = fields(line)
                .next()
                .and_then(|field| field.parse::<usize>().ok());
            source.is_some_and(|source| source < states) && fields(line).count() >= 3
        };
        transitions > 0 && lines.clone().all(is_transition) && lines.count() == transitions
    }
}

/// Whether a line is such as `0 -> 01`, which as daut would be a transition without a letter.
fn is_rule_of_substitution(line: &str) -> bool {
    let is_word = |side: &str| !side.is_empty() && side.chars().all(char::is_alphanumeric);
    line.split_once("->")
        .is_some_and(|(letter, image)| is_word(letter.trim()) && is_word(image.trim_ascii()))
}

fn has_key_for_list(text: &str, key: &str) -> bool {
    text.match_indices(key).any(|(at, _)| {
        let value = text[at + key.len()..].trim_start().strip_prefix(':');
        value.is_some_and(|value| value.trim_start().starts_with('['))
    })
}
