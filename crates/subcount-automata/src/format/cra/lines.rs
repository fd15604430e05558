//! The first pass over a register automaton's text, which sorts its lines by their kind.

use subcount_core::brief;
use subcount_core::read::{Fault, lines, offset_in};

use super::scan::{
    Label, eat, eat_arrow, require_end, take_label, take_labels, take_name, without_comment,
};

const KEYWORDS: [&str; 6] = [
    "semiring",
    "alphabet",
    "registers",
    "register",
    "start",
    "output",
];

/// The lines of a file, by their kind. Each heading is the text after its colon.
#[derive(Default)]
pub(super) struct Lines<'a> {
    pub(super) semiring: Option<&'a str>,
    pub(super) alphabet: Option<&'a str>,
    pub(super) registers: Option<&'a str>,
    pub(super) start: Option<Label<'a>>,
    pub(super) transitions: Vec<TransitionLine<'a>>,
    pub(super) outputs: Vec<OutputLine<'a>>,
}

pub(super) struct TransitionLine<'a> {
    /// The source and the target, unless the line is in the form for one state.
    pub(super) ends: Option<[Label<'a>; 2]>,
    pub(super) letters: Vec<Label<'a>>,
    pub(super) updates: &'a str,
}

pub(super) struct OutputLine<'a> {
    /// The states that the line names. It is empty for `output: …`, the form for one state.
    pub(super) states: Vec<Label<'a>>,
    pub(super) formula: &'a str,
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

impl<'a> Lines<'a> {
    pub(super) fn of(text: &'a str, notes: &mut Vec<String>) -> Result<Lines<'a>, Fault> {
        let (mut file, mut has_letter_hash) = (Lines::default(), false);
        for whole in lines(text) {
            let line = without_comment(whole);
            let comment = whole[offset_in(whole, line) + line.len()..].trim_start();
            let starts_update = comment.strip_prefix('#').is_some_and(|after| {
                after.trim_start().starts_with([':', ',']) && after.contains(":=")
            });
            has_letter_hash |= starts_update || (line.ends_with(',') && !comment.is_empty());
            if !line.is_empty() {
                file.add(line)?;
            }
        }
        if has_letter_hash {
            notes.push(
                "`#` was read as the start of a comment; that letter is written \"#\"".to_owned(),
            );
        }
        Ok(file)
    }

    fn add(&mut self, line: &'a str) -> Result<(), Fault> {
        let Some((keyword, mut rest)) = heading(line) else {
            return self.add_rule(line);
        };
        let is_update = rest.contains(":=") && !rest.starts_with(['"', '[']);
        if is_update && !keyword.starts_with("register") {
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
        let is_unknown_heading =
            ends.is_none() && !rest.trim().is_empty() && !rest.contains(['=', '≔', '←', '<']);
        if is_unknown_heading
            && let [word] = &letters[..]
            && word.name.chars().count() > 2
        {
            return Err(Fault::new(
                word.at,
                format!(
                    "`{}` is no heading; those are semiring, alphabet, registers, start and output",
                    brief(&word.name)
                ),
            ));
        }
        self.transitions.push(TransitionLine {
            ends,
            letters,
            updates: rest,
        });
        Ok(())
    }
}
