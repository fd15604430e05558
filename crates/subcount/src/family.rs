//! Functions that were read over one alphabet, before they become one problem or several.

use std::mem;

use subcount_core::read::{Binder, Draft, Notes};
use subcount_core::{CountingFunction, Result};

use crate::problem::Problem;

pub(crate) struct Family {
    /// All but the functions.
    pub(crate) common: Problem,
    pub(crate) members: Vec<Member>,
}

/// A function, with what is known of it alone.
pub(crate) struct Member {
    function: CountingFunction,
    name: Option<String>,
    has_tests: bool,
    notes: Notes,
}

impl Member {
    pub(crate) fn bind(mut draft: Draft, binder: &mut Binder) -> Result<Member> {
        Ok(Member {
            name: draft.name.take(),
            has_tests: draft.has_tests(),
            notes: mem::take(&mut draft.notes),
            function: binder.function(draft)?,
        })
    }
}

impl Family {
    /// One problem with all the functions.
    pub(crate) fn together(self) -> Problem {
        with_members(self.common, self.members)
    }

    /// A problem for each function.
    pub(crate) fn apart(self) -> impl Iterator<Item = Problem> {
        let alone = move |member| with_members(self.common.clone(), [member]);
        self.members.into_iter().map(alone)
    }
}

fn with_members(mut problem: Problem, members: impl IntoIterator<Item = Member>) -> Problem {
    let mut notes = Notes::default();
    for member in members {
        problem.functions.push(member.function);
        problem.names.push(member.name);
        problem.has_tests |= member.has_tests;
        notes.merge(member.notes);
    }
    problem.notes.splice(..0, notes.sentences());
    problem
}
