//! Reads the automaton that a reduction gives, and rules on it.

use std::sync::Arc;

use subcount_automata::{Automaton, AutomatonInput, flags_of};
use subcount_core::limits::capped;
use subcount_core::{Error, Limit, Limits, Result, Source};

use crate::failure::{Evidence, FailureKind, Judged, Reduced};
use crate::outside::crash;
use crate::process::Run;

/// The largest automaton that a reduction may print.
pub(crate) const AUTOMATON_KEPT: usize = 64 << 20;

/// How the output of a reduction is read.
pub(crate) struct OutputReader {
    /// The choices that the AT&T text leaves open.
    input: AutomatonInput,
    /// Its symbol table.
    symbols: Option<Source>,
}

impl OutputReader {
    /// Fails if the symbol table cannot be read, which would otherwise pass for a crash of the
    /// reduction.
    pub(crate) fn new(input: &AutomatonInput, symbols: Option<&Source>) -> Result<OutputReader> {
        let one_state = Source::new("the automaton", "0\n");
        AutomatonInput::new().read(&one_state, symbols, &Limits::default())?;
        Ok(OutputReader {
            input: input.clone(),
            symbols: symbols.cloned(),
        })
    }

    /// The arguments of `subcount fuzz` that read an output alike.
    pub(crate) fn arguments(&self) -> Vec<&str> {
        let mut arguments = Vec::new();
        if let Some(table) = &self.symbols {
            arguments.extend(["--symbols", table.name()]);
        }
        arguments.extend(flags_of(&self.input));
        arguments
    }

    /// Whether the automaton that `run` printed is bounded. It goes into `evidence`, with its notes.
    pub(crate) fn answer(
        &self,
        run: Run,
        expected: bool,
        evidence: &mut Evidence,
        limits: &Limits,
    ) -> Result<Judged<Option<bool>>> {
        if run.output.is_cut {
            let what = format!(
                "it printed more than the limit of {} MiB",
                AUTOMATON_KEPT >> 20
            );
            return Ok(Err(crash(&run, &what)));
        }
        if !run.status.is_some_and(|status| status.success()) {
            return Ok(Err(crash(&run, "it failed")));
        }
        let (name, symbols) = ("the reduction's output", self.symbols.as_ref());
        let cause = match self
            .input
            .decode(name, run.output.bytes, None, symbols, limits)
        {
            Ok(import) => {
                evidence.notes = import.notes;
                return rule_on(Arc::new(import.automaton), expected, evidence, limits).map(Ok);
            }
            Err(Error::Limit { .. } | Error::Unknown { .. }) => return Ok(Ok(None)),
            Err(Error::Stopped) => return Err(Error::Stopped),
            Err(Error::Syntax { cause, place, .. }) => format!("in line {}, {cause}", place.line()),
            Err(error) => error.to_string(),
        };
        let cause = cause.lines().next().unwrap_or_default();
        Ok(Err((
            FailureKind::Crash,
            format!("it printed no automaton: {cause}"),
        )))
    }
}

/// Whether `automaton` is bounded, within a share of the search. If that is not the `expected`
/// answer, the automaton and the ruling go into `evidence`.
pub(crate) fn rule_on(
    automaton: Arc<Automaton>,
    expected: bool,
    evidence: &mut Evidence,
    limits: &Limits,
) -> Result<Option<bool>> {
    let share = capped(limits, Limit::Search, limits.get(Limit::Search) / 20);
    let ruling = match automaton.ruling(&share) {
        // A reduction has not failed if its automaton is too hard for the oracle.
        Err(Error::Limit { .. } | Error::Unknown { .. }) => return Ok(None),
        ruling => ruling?,
    };
    let bounded = ruling.bounded;
    if bounded == Some(!expected) {
        let function = if ruling.by_checker {
            automaton.recover(&share)?
        } else {
            None
        };
        evidence.reduced = Some(Reduced {
            automaton,
            ruling,
            function,
        });
    }
    Ok(bounded)
}
