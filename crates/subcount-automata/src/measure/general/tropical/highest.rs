//! The greatest value of a min-plus automaton, from the vectors of least weights.
//!
//! A word leads to a set S of states, and to the least weight c(q) of a run to each. A weight is dropped
//! once no run through it can end below a *cap*. Without a negative cycle that leaves finitely many
//! vectors. A vector is not extended if another with the same S is nowhere lower. If a word has lost all
//! its accepting runs, its true value is computed, and the search starts again with a higher cap. So it
//! ends on every bounded automaton.

use foldhash::HashMap;
use subcount_core::limits::Budget;
use subcount_core::{Letter, Limits, Number, Result, Word};
use subcount_linear::Sparse;
use subcount_verify::automaton::{Ceiling, CostEntry};

use crate::measure::extremes::{Attained, Summit};
use crate::measure::vectors::keeping;
use crate::model::automaton::Automaton;
use crate::model::heaviest::{Heaviest, heaviest_runs};

/// Drops from a vector the weights that cannot end at or below a cap.
pub(super) struct Cap {
    /// For each state, the least weight of a run from it to the end.
    completions: Vec<Number>,
    height: Number,
}

impl Cap {
    /// With a negative cycle, a weight is just compared with `height`. That can only raise values.
    pub(super) fn new(useful: &Automaton, height: Number, limits: &Limits) -> Result<Cap> {
        let completions = match heaviest_runs(&useful.reversed(limits)?.negated(), limits)? {
            Heaviest::Runs(runs) => runs.potential().into_iter().map(|weight| -weight).collect(),
            Heaviest::PositiveCycle(_) => vec![Number::ZERO; useful.states()],
        };
        Ok(Cap {
            completions,
            height,
        })
    }

    pub(super) fn apply(&self, vector: &mut Sparse<Number>) {
        vector.retain(|(state, weight)| weight + &self.completions[*state] <= self.height);
    }
}

/// Improves `summit` until it is exact, or the budget is spent.
pub(super) fn search(
    useful: &Automaton,
    summit: &mut Summit,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<()> {
    let first = summit.best().expect("some word is accepted").value.clone();
    let unit = useful.weights().map(Number::abs).max().unwrap_or_default();
    let mut cap = Cap::new(useful, first.clone(), limits)?;
    loop {
        let mut table = Table {
            useful,
            cap: &cap,
            entries: Vec::new(),
            parents: Vec::new(),
            by_states: HashMap::default(),
            highest: None,
            limits,
        };
        let lost = table.close(budget);
        // The values of these words count even if the budget has run out.
        let highest = table.highest.as_ref().map(|(_, number)| *number);
        for number in highest
            .into_iter()
            .chain(lost.as_ref().ok().copied().flatten())
        {
            let word = table.word(number);
            let value = useful.value(&word, limits)?.expect("the word is accepted");
            summit.offer_word(Attained { word, value });
        }
        if let (None, Some((bound, _))) = (lost?, table.highest) {
            summit.offer_bound(bound, Ceiling::Costs(table.entries));
        }
        if summit.is_settled() {
            return Ok(());
        }
        let best = &summit.best().expect("some word is accepted").value;
        let mut height = &cap.height + &(&cap.height - &first);
        if let Summit::Bounded(_, bound, _) = &*summit {
            height = height.min(bound.clone());
        }
        height = height.max(best.clone());
        // Only with a negative cycle can a word be lost whose value is below the cap.
        cap.height = if height > cap.height {
            height
        } else {
            &cap.height + &(&(&cap.height - &first) + &unit)
        };
    }
}

struct Table<'a> {
    useful: &'a Automaton,
    cap: &'a Cap,
    entries: Vec<CostEntry>,
    parents: Vec<Option<(usize, Letter)>>,
    /// The entries for each set S that no later one dominates.
    by_states: HashMap<Vec<usize>, Vec<usize>>,
    /// The highest value of an entry, and its number.
    highest: Option<(Number, usize)>,
    limits: &'a Limits,
}

/// Whether `high` is at least `low` at each state, where a missing weight is infinite.
fn dominates(high: &Sparse<Number>, low: &Sparse<Number>) -> bool {
    let mut lows = low.iter();
    high.iter().all(|(state, weight)| {
        lows.find(|other| other.0 >= *state)
            .is_some_and(|other| other.0 == *state && other.1 <= *weight)
    })
}

impl Table<'_> {
    /// Extends every entry by every letter. Returns one whose word is accepted, but has lost all its runs.
    fn close(&mut self, budget: &mut Budget) -> Result<Option<usize>> {
        let useful = self.useful;
        self.add(
            useful.initial.iter().map(|entry| entry.0).collect(),
            useful.initial.clone(),
            None,
            budget,
        )?;
        let mut number = 0;
        while number < self.entries.len() {
            let states = self.entries[number]
                .states
                .clone()
                .expect("each entry has its set");
            if states
                .iter()
                .any(|&state| useful.final_weight(state).is_some())
            {
                let Some(value) = useful.output(&self.entries[number].costs, self.limits)? else {
                    return Ok(Some(number));
                };
                if self
                    .highest
                    .as_ref()
                    .is_none_or(|(known, _)| value > *known)
                {
                    self.highest = Some((value, number));
                }
            }
            for letter in useful.alphabet.letters() {
                let mut targets: Vec<usize> = states
                    .iter()
                    .flat_map(|&state| useful.steps(state, letter))
                    .map(|step| step.target)
                    .collect();
                budget.spend(states.len() + targets.len())?;
                targets.sort_unstable();
                targets.dedup();
                if !targets.is_empty() {
                    let costs =
                        useful.after(&self.entries[number].costs, letter, budget, self.limits)?;
                    let next = self.add(targets, costs, Some((number, letter)), budget)?;
                    self.entries[number].next.push((letter, next));
                }
            }
            number += 1;
        }
        Ok(None)
    }

    /// The number of an entry that dominates this one, which is added if there is none.
    fn add(
        &mut self,
        states: Vec<usize>,
        mut costs: Sparse<Number>,
        parent: Option<(usize, Letter)>,
        budget: &mut Budget,
    ) -> Result<usize> {
        self.cap.apply(&mut costs);
        let (entries, number) = (&self.entries, self.entries.len());
        let rivals = self.by_states.entry(states.clone()).or_default();
        budget.spend(4 + rivals.len())?;
        if let Some(&rival) = rivals
            .iter()
            .rfind(|&&rival| dominates(&entries[rival].costs, &costs))
        {
            return Ok(rival);
        }
        budget.spend(keeping(&costs) + 2 * states.len() as u64)?;
        rivals.retain(|&rival| !dominates(&costs, &entries[rival].costs));
        rivals.push(number);
        self.entries.push(CostEntry {
            states: Some(states),
            costs,
            next: Vec::new(),
        });
        self.parents.push(parent);
        Ok(number)
    }

    fn word(&self, number: usize) -> Word {
        let steps =
            std::iter::successors(self.parents[number], |&(parent, _)| self.parents[parent]);
        let mut word: Word = steps.map(|(_, letter)| letter).collect();
        word.reverse();
        word
    }
}
