//! Hands a case to an outside program, and reads a solver's answer.

use std::path::MAIN_SEPARATOR;
use std::time::Duration;

use subcount_automata::{Automaton, Encoding, Export, Format};
use subcount_core::error::{invalid, io};
use subcount_core::number::common_denominator;
use subcount_core::read::lines;
use subcount_core::{CountingFunction, Limits, Number, Result, brief};

use crate::answer;
use crate::excerpt::excerpt;
use crate::failure::{Evidence, FailureKind, Judged};
use crate::process::{Program, Run};
use crate::trial::Subject;

/// How much of a solver's output is kept.
pub(crate) const ANSWER_KEPT: usize = 1 << 20;

/// The names and contents of the files that a program gets. The first is the one that it is given.
pub(crate) fn files(
    case: Subject<'_>,
    form: Option<(Format, Encoding)>,
    limits: &Limits,
) -> Result<Vec<(String, Vec<u8>)>> {
    let case = match case {
        Subject::Function(case) => case,
        Subject::Automaton(case) => {
            let format = form.map_or(Format::Json, |(format, _)| format);
            let export = case.automaton().export(format, limits)?;
            if !export.is_exact() {
                return Err(invalid(format!(
                    "{format} would round the weights of these automata; choose another format"
                )));
            }
            return Ok(exported(&export, format));
        }
    };
    let Some((format, encoding)) = form else {
        return Ok(vec![(
            "input.json".to_owned(),
            (case.to_json() + "\n").into_bytes(),
        )]);
    };
    // These formats have no fractions in min-plus, and a rounded file would be another case. A
    // multiple is not.
    let terms: Vec<_> = case.function.terms().collect();
    let factor = match (encoding, format) {
        (Encoding::Ambiguous, _) | (_, Format::Json) => Number::ONE,
        _ => common_denominator(terms.iter().map(|term| &term.1), limits)?,
    };
    let function = CountingFunction::new(
        case.domain.alphabet(),
        terms
            .into_iter()
            .map(|(word, value)| (word, value * &factor)),
    )?;
    let export = Automaton::encode(&function, encoding, limits)?
        .restricted_to(&case.domain, limits)?
        .export(format, limits)?;
    Ok(exported(&export, format))
}

fn exported(export: &Export, format: Format) -> Vec<(String, Vec<u8>)> {
    let name = format!("input.{}", format.extension());
    let mut files = vec![(name.clone(), export.bytes().to_vec())];
    if let Some(table) = &export.symbols
        && !export.is_binary()
    {
        files.push((name + ".syms", table.as_bytes().to_vec()));
    }
    files
}

/// Runs `program` on the inputs in `evidence`, and adds what it printed.
pub(crate) fn run(
    program: &Program,
    evidence: &mut Evidence,
    timeout: Duration,
    kept: usize,
    is_stopped: impl Fn() -> bool,
) -> Result<Judged<Run>> {
    let folder = tempfile::Builder::new()
        .prefix("subcount-")
        .tempdir()
        .map_err(io("write to", std::env::temp_dir()))?;
    for (name, content) in &evidence.inputs {
        std::fs::write(folder.path().join(name), content)
            .map_err(io("write", folder.path().join(name)))?;
    }
    let run = program.run(
        &folder.path().join(&evidence.inputs[0].0),
        timeout,
        kept,
        is_stopped,
    )?;
    (evidence.output, evidence.errors) = (run.output.bytes.clone(), run.errors.bytes.clone());
    // The scratch folder has a random name, which would make the report differ from run to run.
    let scratch = format!("{}{MAIN_SEPARATOR}", folder.path().display());
    let errors = String::from_utf8_lossy(&run.errors.bytes).replace(&scratch, "");
    let gap = if run.errors.is_cut { "…" } else { "" };
    evidence.shown_errors = excerpt(&format!("{gap}{errors}"));
    Ok(if run.status.is_some() {
        Ok(run)
    } else {
        Err((
            FailureKind::Timeout,
            format!("it did not end within {timeout:?}"),
        ))
    })
}

pub(crate) fn crash(run: &Run, what: &str) -> (FailureKind, String) {
    let detail = match run.status {
        Some(status) => format!("{what} ({status})"),
        None => what.to_owned(),
    };
    (FailureKind::Crash, detail)
}

pub(crate) fn last_line(run: &Run) -> Judged<Option<bool>> {
    let output = String::from_utf8_lossy(&run.output.bytes);
    let last = lines(&output)
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .last();
    match last.map(|line| (line, answer::read(line))) {
        Some((_, Some(answer))) => Ok(answer),
        Some((line, None)) => Err(crash(
            run,
            &format!("its last line, `{}`, is no answer", brief(line)),
        )),
        None => Err(crash(run, "it printed no answer")),
    }
}
