//! Two runs on one word, which are one path in the product of the automaton with itself.

use subcount_core::limits::{Budget, require};
use subcount_core::{Limit, Limits, Result, Word};

use crate::model::automaton::{Automaton, Transition};
use crate::model::graph::{Components, Search};

const WHAT: &str = "the product of the automaton with itself";

/// The product of a pruned automaton with itself. It is explored, and never built whole.
pub(crate) struct Pairs<'a> {
    pub(super) automaton: &'a Automaton,
    pub(crate) components: Components,
    /// The transitions that the loops of a fork may take.
    loops: &'a Automaton,
    /// For each component, whether they make a cycle in it.
    pub(super) has_loop: Vec<bool>,
    /// Transitions of products that may still be looked at.
    work: Budget,
    limits: &'a Limits,
}

/// Which transitions a run may take.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Anywhere,
    /// The left run stays in its component.
    LeftStays,
    OwnComponent,
    /// Both stay in their components, and take only the transitions for loops.
    Loops,
}

/// Where two runs on one word are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Runs {
    left: usize,
    right: usize,
    have_parted: bool,
}

impl<'a> Pairs<'a> {
    pub(crate) fn new(automaton: &'a Automaton, limits: &'a Limits) -> Pairs<'a> {
        let work = Budget::new(limits, Limit::Transitions, WHAT);
        let components = automaton.components();
        Pairs {
            automaton,
            loops: automaton,
            has_loop: components.has_cycle.clone(),
            components,
            work,
            limits,
        }
    }

    /// Lets the loops of a fork take only the transitions of `loops`, which has the same states.
    pub(crate) fn with_loops(mut self, loops: &'a Automaton) -> Pairs<'a> {
        let own = loops.components();
        self.has_loop.fill(false);
        for state in (0..loops.states()).filter(|&state| own.has_cycle[own.of[state]]) {
            self.has_loop[self.components.of[state]] = true;
        }
        Pairs { loops, ..self }
    }

    /// The pairs of transitions on one letter from `p` and from `q`.
    pub(super) fn steps(
        &self,
        p: usize,
        q: usize,
        scope: Scope,
    ) -> impl Iterator<Item = (&'a Transition, &'a Transition)> + '_ {
        let automaton = if scope == Scope::Loops {
            self.loops
        } else {
            self.automaton
        };
        let component = &self.components.of;
        let stays = move |step: &Transition| component[step.source] == component[step.target];
        let may_right_leave = matches!(scope, Scope::Anywhere | Scope::LeftStays);
        let with_right = move |left: &'a Transition| {
            automaton
                .steps(q, left.letter)
                .iter()
                .filter(move |right| may_right_leave || stays(right))
                .map(move |right| (left, right))
        };
        automaton
            .leaving(p)
            .iter()
            .filter(move |left| scope == Scope::Anywhere || stays(left))
            .flat_map(with_right)
    }

    /// Pays for looking at some transitions.
    pub(super) fn spend(&mut self, transitions: usize) -> Result<()> {
        self.work.spend(transitions)
    }

    /// Refuses a product that has too many states.
    pub(super) fn require_states(&self, states: usize) -> Result<()> {
        require(self.limits, Limit::States, states, WHAT)
    }

    /// Refuses to go on with one state of a product, whose transitions alone may be past the
    /// limits.
    pub(super) fn require_room(&self, transitions: usize, states: usize) -> Result<()> {
        require(self.limits, Limit::Transitions, transitions, WHAT)?;
        self.require_states(states)
    }

    /// A state with two different cycles on one word, and that word.
    pub(crate) fn double_cycle(&mut self) -> Result<Option<(usize, Word)>> {
        for component in 0..self.components.members.len() {
            if !self.components.has_cycle[component] {
                continue;
            }
            // Two runs that part and meet again anywhere in the component can go on together to its
            // root.
            let root = self.components.members[component][0];
            let together = Runs {
                left: root,
                right: root,
                have_parted: false,
            };
            let search = Search::new([together]);
            if let Some((met, word)) =
                self.parted_runs(search, Scope::OwnComponent, |runs| runs.left == runs.right)?
            {
                let home = self
                    .automaton
                    .word_between([met.left], |state| state == root);
                return Ok(Some((root, [word, home].concat())));
            }
        }
        Ok(None)
    }

    /// A shortest word that has two accepting runs.
    pub(super) fn word_with_two_runs(&mut self) -> Result<Option<Word>> {
        let automaton = self.automaton;
        let starts = || automaton.initial_weights().map(|(state, _)| state);
        self.spend(starts().len().saturating_pow(2))?;
        self.require_states(starts().len().saturating_pow(2))?;
        let pairs = starts().flat_map(|left| {
            starts().map(move |right| Runs {
                left,
                right,
                have_parted: left != right,
            })
        });
        let is_final = |state: usize| automaton.final_weight(state).is_some();
        let both_accept = |runs: Runs| is_final(runs.left) && is_final(runs.right);
        let found = self.parted_runs(Search::new(pairs), Scope::Anywhere, both_accept)?;
        Ok(found.map(|(_, word)| word))
    }

    /// The first two different runs that `search` finds at a place that is `wanted`, with their
    /// word.
    fn parted_runs(
        &mut self,
        mut search: Search<Runs>,
        scope: Scope,
        wanted: impl Fn(Runs) -> bool,
    ) -> Result<Option<(Runs, Word)>> {
        if let Some(&runs) = search
            .nodes
            .iter()
            .find(|runs| runs.have_parted && wanted(**runs))
        {
            return Ok(Some((runs, Word::new())));
        }
        while let Some((number, runs)) = search.next() {
            let mut looked_at = 0;
            for (left, right) in self.steps(runs.left, runs.right, scope) {
                let have_parted = runs.have_parted || left.target != right.target;
                let next = Runs {
                    left: left.target,
                    right: right.target,
                    have_parted,
                };
                let found = search.offer(number, left.letter, next);
                // In a dense automaton, very many pairs wait in front of this one.
                if have_parted && wanted(next) {
                    return Ok(Some((next, search.word(found))));
                }
                looked_at += 1;
                self.require_room(looked_at, search.nodes.len())?;
            }
            self.spend(looked_at + 1)?;
        }
        Ok(None)
    }
}
