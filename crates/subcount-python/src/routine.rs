//! A Python callable as the target of the fuzzer.

use pyo3::prelude::*;
use subcount::Target;
use subcount::request::cases::{Subject, TargetReply, hosted_target};

use crate::automaton::Automaton;
use crate::function::Function;
use crate::job::Caller;

#[derive(IntoPyObject)]
enum Case {
    Function(Function),
    Automaton(Automaton),
}

/// What the routine gives: a verdict, an automaton, or the story of a crash.
#[derive(FromPyObject)]
enum Returned<'py> {
    Said(Option<bool>),
    Reduced(Bound<'py, Automaton>),
    Crashed(String),
}

/// The target that hands each case to the routine that `caller` keeps.
pub(crate) fn target(caller: Caller) -> Target {
    hosted_target(move |subject| {
        let case = match subject {
            Subject::Function(case) => {
                Case::Function(Function::found(case.function(), case.domain(), &[])?)
            }
            Subject::Automaton(case) => {
                Case::Automaton(Automaton::found(case.automaton().clone(), &[]))
            }
        };
        caller.run(move |routine| {
            Ok(match routine.call1((case,))?.extract()? {
                Returned::Said(answer) => TargetReply::Said(answer),
                Returned::Reduced(automaton) => {
                    let Automaton { automaton, notes } = automaton.get();
                    TargetReply::Reduced(automaton.clone(), notes.clone())
                }
                Returned::Crashed(story) => TargetReply::Crashed(story),
            })
        })
    })
}
