//! Branch and bound for the greatest value, breadth first over the vectors λ·μ(w).
//!
//! Let B be the best value so far. A vector y is not extended if no word can lead from it above B:
//! - its [`Gauge`] N(y) is at most B;
//! - it is a known vector, or no transition is negative and it lies below one;
//! - y = Σ cᵢ·uᵢ + r for known vectors uᵢ and cᵢ ≥ 0, with N(r) ≤ (1 − Σ cᵢ)·B. Floats propose the cᵢ.
//!
//! If the products contract and B > 0, the first test ends every branch. With non-negative integer
//! weights, the second ends the search for the least value, by Dickson's lemma. If the budget runs out,
//! the largest gauge of a vector that is left is still a bound.

use std::rc::Rc;

use foldhash::HashMap;
use subcount_core::domain::{State, dfa};
use subcount_core::limits::Budget;
use subcount_core::number::bits;
use subcount_core::{Domain, Letter, Limits, Number, Result};
use subcount_verify::automaton::{Ceiling, Images, Polytope, Table};

use super::gauge::Gauge;
use crate::measure::extremes::{Attained, Summit};
use crate::measure::general::attempts::Attempts;
use crate::measure::general::series::algebra::{Row, dot, entry, length, rest, size};
use crate::measure::general::series::floats::{to_float, to_floats, to_numbers};
use crate::measure::general::series::hull::{Hull, Price};
use crate::measure::general::series::view::{View, has_negative_steps};
use crate::measure::rounding::{ceiling, decimal_between, over, power, shortened};
use crate::measure::vectors::{Reached, keeping, near_linear};
use crate::model::evaluate::cost;
use crate::model::graph::Search;
use crate::model::semiring::Semiring;

/// The cost in a hull up to which rounding errors leave a combination valid.
const WELL_INSIDE: f64 = 0.999_999_999;

/// How a search is to prove a bound.
pub(super) enum Plan<'a> {
    /// By known vectors alone, within so many steps.
    Plain { steps: u64 },
    /// By the signs of the weights alone, which give the bound 0 or none.
    Signs,
    /// By a gauge too. If the products contract, the search can end with the exact value, and gets so
    /// many steps `to_the_end`.
    Gauged {
        gauge: &'a Gauge,
        to_the_end: Option<u64>,
    },
    /// By rounding each vector away from 0, to a grid whose width at each state is in proportion to its
    /// scale. Free transitions keep that grid, so a bounded automaton often has finitely many such vectors.
    Rounded { scale: &'a [Number] },
}

/// Improves `summit`, the greatest value of `view` on `domain`.
pub(super) fn search(
    view: &View,
    domain: &Domain,
    plan: &Plan<'_>,
    summit: &mut Summit,
    attempts: &Attempts<'_>,
) -> Result<()> {
    let short = near_linear(&view.automaton).max(attempts.sixteenth() / 8);
    let run = |summit: &mut Summit, floor: Option<Number>, steps: u64| {
        Tree::new(view, domain, plan, floor, summit, attempts.limits).run(steps, attempts)
    };
    match plan {
        Plan::Plain { steps } => run(summit, None, *steps),
        Plan::Signs => run(summit, Some(Number::ZERO), 0),
        Plan::Rounded { .. } => run(summit, None, attempts.sixteenth()),
        Plan::Gauged {
            gauge,
            to_the_end: Some(steps),
        } => {
            // While no value is positive, no branch would end. A small floor under B ends them all.
            let whole = gauge.of(&view.automaton.initial, &mut attempts.budget(u64::MAX))?;
            let is_positive =
                |summit: &Summit| summit.best().is_some_and(|best| best.value > Number::ZERO);
            if !is_positive(summit) && !whole.is_zero() {
                let floor =
                    decimal_between(&(&whole * &power(10, -10)), &(&whole * &power(10, -9)));
                run(summit, Some(floor), attempts.sixteenth().min(*steps))?;
            }
            if is_positive(summit) && !summit.is_settled() {
                run(summit, None, *steps)?;
            }
            Ok(())
        }
        Plan::Gauged { .. } => run(summit, None, short),
    }
}

/// The known vectors for one state of the domain.
struct Known {
    numbers: Vec<usize>,
    hull: Hull,
}

struct Tree<'a> {
    view: &'a View,
    domain: &'a Domain,
    plan: &'a Plan<'a>,
    summit: &'a mut Summit,
    /// The best value so far.
    best: Number,
    /// If it was found here, the last step to it. The empty word has none.
    record: Option<Option<(usize, Letter)>>,
    /// The least value for B.
    floor: Option<Number>,
    /// The highest B that a test has used, or that a rounded vector needs.
    needed: Option<Number>,
    /// Whether an entry of a rest cannot raise any value, if the signs of the weights tell that.
    is_harmless: Option<fn(&Number) -> bool>,
    vectors: Search<Reached>,
    images: Vec<Images>,
    known: HashMap<State, Known>,
    /// N(eₚ) for each state p, if hulls are used.
    axes: Vec<f64>,
    limits: &'a Limits,
}

impl<'a> Tree<'a> {
    fn new(
        view: &'a View,
        domain: &'a Domain,
        plan: &'a Plan<'a>,
        floor: Option<Number>,
        summit: &'a mut Summit,
        limits: &'a Limits,
    ) -> Tree<'a> {
        let automaton = &view.automaton;
        let negative_finals = automaton
            .finals
            .iter()
            .filter(|entry| entry.1.is_negative())
            .count();
        let is_harmless: Option<fn(&Number) -> bool> = match negative_finals {
            _ if has_negative_steps(automaton) => None,
            0 => Some(Number::is_negative),
            all if all == automaton.finals.len() => Some(|entry| !entry.is_negative()),
            _ => None,
        };
        Tree {
            view,
            domain,
            plan,
            best: summit.best().expect("the side is open").value.clone(),
            record: None,
            summit,
            needed: None,
            floor,
            is_harmless,
            vectors: Search::new([]),
            images: Vec::new(),
            known: HashMap::default(),
            axes: Vec::new(),
            limits,
        }
    }

    fn gauge(&self) -> Option<&'a Gauge> {
        match self.plan {
            Plan::Gauged { gauge, .. } => Some(gauge),
            _ => None,
        }
    }

    fn run(mut self, steps: u64, attempts: &Attempts<'_>) -> Result<()> {
        const MOST_STATES_FOR_HULLS: usize = 32;
        let (automaton, free) = (&self.view.automaton, &mut attempts.budget(u64::MAX));
        if let Some(gauge) = self
            .gauge()
            .filter(|_| automaton.states() <= MOST_STATES_FOR_HULLS)
        {
            for state in 0..automaton.states() {
                self.axes
                    .push(to_float(&gauge.of(&vec![(state, Number::ONE)], free)?));
            }
        }
        let first = dfa(self.domain).start().expect("the domain is not empty");
        let start = self.place(automaton.initial.clone(), first, None, free)?;
        attempts.run(steps, |budget| self.extend(budget).map(Some))?;
        if let Some(parent) = self.record {
            let word =
                parent.map(|(number, letter)| [self.vectors.word(number), vec![letter]].concat());
            self.summit.offer_word(Attained {
                word: word.unwrap_or_default(),
                value: self.best.clone(),
            });
        }
        let Some(left) = self.left_over(free)? else {
            return Ok(());
        };
        let bound = [self.needed.take(), left]
            .into_iter()
            .flatten()
            .fold(self.best.clone(), Number::max);
        self.images.resize(self.vectors.nodes.len(), Images::new());
        let vertices = self
            .vectors
            .nodes
            .iter()
            .map(|(vector, _)| vector.to_vec())
            .collect();
        let table = Table {
            reductions: self.view.steps.clone(),
            start,
            norm: self.gauge().map(|gauge| gauge.norm.clone()),
            entries: Polytope {
                vertices,
                images: self.images,
            },
        };
        self.summit
            .offer_bound(bound, Ceiling::Table(Box::new(table)));
        Ok(())
    }

    /// Maps each vector by each letter. Unless the products contract, it stops at long fractions: they
    /// are a sign of a limit that no word attains.
    fn extend(&mut self, budget: &mut Budget) -> Result<()> {
        let automaton = &self.view.automaton;
        let most_bits = match self.plan {
            Plan::Gauged {
                to_the_end: Some(_),
                ..
            }
            | Plan::Rounded { .. } => u64::MAX,
            _ => 24 + 4 * automaton.weights().map(bits).max().unwrap_or(0),
        };
        while let Some((number, (vector, state))) = self.vectors.next() {
            if vector.iter().any(|entry| bits(&entry.1) > most_bits) {
                break;
            }
            let mut images = Images::new();
            for (letter, next) in dfa(self.domain).steps(state) {
                let image = automaton.after(&vector, letter, budget, self.limits)?;
                images.push((
                    letter,
                    self.place(image, next, Some((number, letter)), budget)?,
                ));
            }
            self.images.push(images);
        }
        Ok(())
    }

    /// The B under which the vectors that were not mapped need no combinations: `Some(None)` if there are
    /// no such vectors, and `None` if no B will do.
    fn left_over(&self, budget: &mut Budget) -> Result<Option<Option<Number>>> {
        let mut highest = None;
        for (vector, state) in &self.vectors.nodes[self.images.len()..] {
            for (letter, _) in dfa(self.domain).steps(*state) {
                let image = self
                    .view
                    .automaton
                    .after(vector, letter, budget, self.limits)?;
                let Some(needed) = self.gauge_of(image, budget)? else {
                    return Ok(None);
                };
                highest = highest.max(Some(needed));
            }
        }
        Ok(Some(highest.map(shortened)))
    }

    /// N(`rest`), once its harmless entries are 0.
    fn gauge_of(&self, mut rest: Row, budget: &mut Budget) -> Result<Option<Number>> {
        if let Some(is_harmless) = self.is_harmless {
            rest.retain(|(_, entry)| !is_harmless(entry));
        }
        if rest.is_empty() {
            return Ok(Some(Number::ZERO));
        }
        self.gauge()
            .map(|gauge| gauge.of(&rest, budget))
            .transpose()
    }

    /// The combination for `vector`, which is the image of `parent`. It may become a known vector.
    fn place(
        &mut self,
        mut vector: Row,
        state: State,
        parent: Option<(usize, Letter)>,
        budget: &mut Budget,
    ) -> Result<Row> {
        if let (Plan::Rounded { scale }, Some(is_harmless)) = (self.plan, self.is_harmless) {
            round(
                &mut vector,
                scale,
                is_harmless,
                &self.view.automaton.initial,
            );
        }
        budget.spend(2 * size(&vector))?;
        if dfa(self.domain).accepts(state) {
            self.offer(dot(&vector, &self.view.automaton.finals), parent);
        }
        let height = self.floor.iter().fold(&self.best, Ord::max).clone();
        let node = (Rc::new(vector), state);
        if let Some(number) = self.vectors.number(&node) {
            return Ok(vec![(number, Number::ONE)]);
        }
        let vector = &*node.0;
        if let Some(combination) = self.within(vector, state, &height, budget)? {
            self.needed = self.needed.take().max(Some(height));
            return Ok(combination);
        }
        // This pays for the gauges of its images too, in case it is left over.
        let before = budget.spent();
        self.gauge_of(vector.clone(), budget)?;
        budget.spend(
            keeping(vector)
                + (budget.spent() - before) * self.view.automaton.alphabet.rank() as u64,
        )?;
        let (number, states) = (self.vectors.nodes.len(), self.view.automaton.states());
        let hull_size = if self.axes.is_empty() { 1 } else { states };
        let known = self.known.entry(state).or_insert_with(|| Known {
            numbers: Vec::new(),
            hull: Hull::new(hull_size, false),
        });
        known.numbers.push(number);
        if !self.axes.is_empty() {
            known.hull.push(&to_floats(vector, states));
        }
        Ok(vec![(self.vectors.add(node, parent), Number::ONE)])
    }

    fn offer(&mut self, mut value: Number, parent: Option<(usize, Letter)>) {
        // The vector of a Boolean automaton may have several final states.
        if self.view.automaton.semiring == Semiring::Boolean {
            value = value.clamp(-Number::ONE, Number::ONE);
        }
        if let Plan::Rounded { .. } = self.plan {
            self.needed = self.needed.take().max(Some(value));
        } else if value > self.best {
            (self.best, self.record) = (value, Some(parent));
        }
    }

    /// A combination of known vectors which shows that no word leads from `vector` above `height`.
    fn within(
        &self,
        vector: &Row,
        state: State,
        height: &Number,
        budget: &mut Budget,
    ) -> Result<Option<Row>> {
        if self
            .gauge_of(vector.clone(), budget)?
            .is_some_and(|gauge| gauge <= *height)
        {
            return Ok(Some(Row::new()));
        }
        let Some(known) = self.known.get(&state) else {
            return Ok(None);
        };
        let vector_at = |number: usize| &*self.vectors.nodes[number].0;
        if let Some(is_harmless) = self.is_harmless {
            // Comparing two long fractions takes two products.
            let longest = vector.iter().map(|entry| cost(&entry.1)).max().unwrap_or(0);
            budget.spend(known.numbers.len() as u64 * (2 + longest / 16))?;
            if let Some(&number) = known
                .numbers
                .iter()
                .rfind(|&&number| is_below(vector, vector_at(number), is_harmless))
            {
                return Ok(Some(vec![(number, Number::ONE)]));
            }
        }
        if self.axes.is_empty() || *height <= Number::ZERO {
            return Ok(None);
        }
        let Some(near) = known.hull.cover(
            &to_floats(vector, self.axes.len()),
            &self.prices(height),
            WELL_INSIDE,
            budget,
        )?
        else {
            return Ok(None);
        };
        let combination = to_numbers(
            near.into_iter()
                .map(|(point, coefficient)| (known.numbers[point], coefficient)),
        );
        let room = &(&Number::ONE - &length(&combination)) * height;
        let gauge = self.gauge_of(rest(vector, &combination, vector_at, budget)?, budget)?;
        Ok(gauge
            .is_some_and(|gauge| gauge <= room)
            .then_some(combination))
    }

    /// N(r) is at most Σ |rₚ|·N(eₚ), so these prices keep the test of a hull on the safe side.
    #[allow(
        clippy::float_arithmetic,
        reason = "`within` confirms each combination"
    )]
    fn prices(&self, height: &Number) -> Vec<Price> {
        let height = to_float(height);
        let [up, down] = [Number::ONE, -Number::ONE].map(|unit| match self.is_harmless {
            Some(is_harmless) if is_harmless(&unit) => 0.0,
            _ => 1.0 / height,
        });
        self.axes
            .iter()
            .map(|axis| Price {
                up: up * axis,
                down: down * axis,
            })
            .collect()
    }
}

/// Whether every entry of `vector` − `other` is 0 or harmless.
fn is_below(vector: &Row, other: &Row, is_harmless: fn(&Number) -> bool) -> bool {
    let is_fine = |(state, own): &(usize, Number)| match entry(other, *state) {
        Some(theirs) => own == theirs || (own < theirs) == is_harmless(&-Number::ONE),
        None => is_harmless(own),
    };
    vector.iter().all(is_fine)
        && other
            .iter()
            .all(|(state, theirs)| entry(vector, *state).is_some() || !is_harmless(theirs))
}

/// Rounds each entry that is not harmless away from 0, and drops the others.
fn round(vector: &mut Row, scale: &[Number], is_harmless: fn(&Number) -> bool, initial: &Row) {
    const PARTS: u32 = 64;
    vector.retain(|(_, entry)| !is_harmless(entry));
    let unit = initial.first().map_or(Number::ONE, |(state, weight)| {
        over(&weight.abs(), &scale[*state])
    });
    for (state, entry) in vector {
        let width = over(&(&unit * &scale[*state]), &PARTS.into());
        let rounded = &ceiling(&over(&entry.abs(), &width)) * &width;
        *entry = if entry.is_negative() {
            -rounded
        } else {
            rounded
        };
    }
}
