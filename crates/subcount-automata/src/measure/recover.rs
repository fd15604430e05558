//! Recognises a counting function by the series that an automaton computes.
//!
//! If s = A*·P·A*, then P = (1 − A)·s·(1 − A). So s is a counting function exactly when that series
//! has finitely many words, and they are its terms. An automaton for P has two more states than one
//! for s. In the shape that `encode` writes, its looping states drop out, and what is left is the
//! trie. Any other shape is minimised first.

use subcount_core::limits::{Budget, exceeded};
use subcount_core::number::Holding;
use subcount_core::{
    CountingFunction, Error, Letter, Limit, Limits, Number, Random, Result, Term, Word, combine,
};
use subcount_linear::{Field, Sparse};

use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

const WHAT: &str = "writing out the terms of the automaton";

/// What is looked at after a word.
#[derive(Clone, Copy)]
enum Reading {
    Vector,
    Value,
}

impl Automaton {
    /// The counting function with the same value on every word, if there is one.
    ///
    /// # Errors
    /// [`Error::Unknown`] if this is an ambiguous min-plus or max-plus automaton, or a limit. A
    /// small automaton can stand for exponentially many terms.
    pub fn recover(&self, limits: &Limits) -> Result<Option<CountingFunction>> {
        let terms = match self.aho_corasick_terms(limits)? {
            Some(terms) => Some(terms),
            None => self.any_terms(limits)?,
        };
        terms
            .map(|terms| CountingFunction::new(&self.alphabet, combine(terms, limits)?))
            .transpose()
    }

    fn any_terms(&self, limits: &Limits) -> Result<Option<Vec<Term>>> {
        let series = self.as_series(limits)?;
        if self.semiring.is_tropical() {
            let undefined =
                Automaton::one(&self.alphabet, limits)?.minus(&self.defined(limits)?, limits)?;
            if undefined.support_word(limits)?.is_some() {
                return Ok(None);
            }
        }
        let coefficients = series.coefficients(limits)?.pruned(limits)?;
        // A trie is walked in a few steps for each state and letter, and a walk that goes round a
        // cycle is cut short.
        let size =
            (coefficients.transitions.len() + coefficients.states() * self.alphabet.rank()) as u64;
        let quick = limits
            .clone()
            .with(Limit::Steps, limits.get(Limit::Steps).min(8 * size));
        match coefficients.support(&quick) {
            Ok(Some(terms)) => return Ok(Some(terms)),
            Ok(None) | Err(Error::Limit { .. }) => {}
            Err(error) => return Err(error),
        }
        // This test is quadratic, and often spares the cubic minimisation.
        const MOST_WORK: usize = 1 << 29;
        let work = coefficients
            .states()
            .saturating_mul(coefficients.transitions.len());
        if work <= MOST_WORK && coefficients.has_long_word(Reading::Value, limits)? {
            return Ok(None);
        }
        let minimal = coefficients.minimized(limits)?;
        if minimal.has_long_word(Reading::Vector, limits)? {
            return Ok(None);
        }
        minimal.require_few_terms(limits)?;
        minimal.support(limits)
    }

    /// The series P. On x·v·y it is (λμ(x) − λ)·μ(v)·(μ(y)γ − γ), on x it is s(x) − 2s(ε), and on ε
    /// it is s(ε).
    fn coefficients(&self, limits: &Limits) -> Result<Automaton> {
        let mut steps = Budget::new(limits, Limit::Steps, WHAT);
        let mut written = Budget::new(limits, Limit::Transitions, WHAT);
        written
            .spend((self.initial.len() + self.finals.len()).saturating_mul(self.alphabet.rank()))?;
        let mut holding = Holding::new(limits, WHAT);
        let (start, end) = (self.states(), self.states() + 1);
        let of_empty = self.series_output(&self.initial, limits)?;
        let mut builder = Automaton::builder(Semiring::SumProduct, &self.alphabet);
        builder.transitions = self.transitions.clone();
        for step in &self.transitions {
            if let Some(weight) = self.final_weight(step.target) {
                builder.transition(
                    step.source,
                    step.letter,
                    end,
                    holding.kept(&step.weight * weight)?,
                );
            }
        }
        for x in self.alphabet.letters() {
            let first = self.after(&self.initial, x, &mut steps, limits)?;
            let of_letter = self.series_output(&first, limits)?;
            builder.transition(
                start,
                x,
                end,
                holding.kept(of_letter - &of_empty - &of_empty)?,
            );
            for (state, weight) in first {
                builder.transition(start, x, state, holding.kept(weight)?);
            }
            for (state, weight) in self.initial_weights() {
                builder.transition(start, x, state, holding.kept(-weight)?);
            }
            for (state, weight) in self.final_weights() {
                builder.transition(state, x, end, holding.kept(-weight)?);
            }
        }
        builder
            .initial_weight(start, Number::ONE)
            .final_weight(start, of_empty)
            .final_weight(end, Number::ONE);
        builder.build(limits)
    }

    /// The words with a value other than 0, or `None` if some word with as many letters as there
    /// are states has a vector other than 0. A minimal automaton then has infinitely many such
    /// words.
    fn support(&self, limits: &Limits) -> Result<Option<Vec<Term>>> {
        let [mut steps, mut letters, mut count] = [Limit::Steps, Limit::Letters, Limit::Terms]
            .map(|limit| Budget::new(limits, limit, WHAT));
        let (mut terms, mut word, mut holding) =
            (Vec::new(), Word::new(), Holding::new(limits, WHAT));
        let mut stack: Vec<(usize, Option<Letter>, Sparse<Number>)> =
            vec![(0, None, self.initial.clone())];
        while let Some((depth, last, vector)) = stack.pop() {
            word.truncate(depth);
            word.extend(last);
            if word.len() >= self.states() && !vector.is_empty() {
                return Ok(None);
            }
            if let Some(value) = self
                .output(&vector, limits)?
                .filter(|value| !value.is_zero())
            {
                count.spend(1)?;
                letters.spend(word.len())?;
                terms.push((word.clone(), holding.kept(value)?));
            }
            stack.extend(
                self.successors(&vector, &mut steps, limits)?
                    .into_iter()
                    .map(|(x, next)| (word.len(), Some(x), next)),
            );
        }
        Ok(Some(terms))
    }

    /// The vectors other than 0 that follow `vector`.
    fn successors(
        &self,
        vector: &[(usize, Number)],
        steps: &mut Budget,
        limits: &Limits,
    ) -> Result<Vec<(Letter, Sparse<Number>)>> {
        let mut letters: Vec<Letter> = vector
            .iter()
            .flat_map(|entry| self.leaving(entry.0))
            .map(|step| step.letter)
            .collect();
        letters.sort_unstable();
        letters.dedup();
        let mut successors = Vec::with_capacity(letters.len());
        for letter in letters {
            successors.push((letter, self.after(vector, letter, steps, limits)?));
        }
        successors.retain(|(_, next)| !next.is_empty());
        Ok(successors)
    }

    /// Whether a combination of the words with as many letters as there are states is seen to have
    /// a vector or a value other than 0. With a value, the series has infinitely many words. With a
    /// vector it has, if the automaton is minimal. A yes is certain. After a no,
    /// [`support`](Self::support) settles it.
    fn has_long_word(&self, reading: Reading, limits: &Limits) -> Result<bool> {
        let residues = |field: Field| {
            let weights: Option<Vec<u64>> = self
                .transitions
                .iter()
                .map(|step| field.residue(&step.weight))
                .collect();
            Some((field, weights?, field.vector(&self.initial)?))
        };
        // A wrong no can end in a refusal for too many terms. So the prime and the combination
        // depend on the weights, which could cancel any fixed ones.
        let exact: Vec<&Number> = self.transitions.iter().map(|step| &step.weight).collect();
        let Some((field, weights, start)) =
            Field::chosen_by((exact, &self.initial)).find_map(residues)
        else {
            return Ok(false);
        };
        let mut random = Random::new(field.prime(), 0);
        let mut steps = Budget::new(limits, Limit::Steps, WHAT);
        let mut vector = vec![0; self.states()];
        for (state, weight) in start {
            vector[state] = weight;
        }
        for _ in 0..self.states() {
            steps.spend(self.states() + weights.len())?;
            let mix: Vec<u64> = self
                .alphabet
                .letters()
                .map(|_| random.below(1 << 30) as u64 + 1)
                .collect();
            let mut next = vec![0; self.states()];
            for (step, &weight) in self
                .transitions
                .iter()
                .zip(&weights)
                .filter(|(step, _)| vector[step.source] != 0)
            {
                let product = field.multiply(
                    field.multiply(vector[step.source], weight),
                    mix[step.letter.index()],
                );
                next[step.target] = field.add(next[step.target], product);
            }
            vector = next;
            if vector.iter().all(|&weight| weight == 0) {
                break;
            }
        }
        Ok(match reading {
            Reading::Vector => vector.iter().any(|&weight| weight != 0),
            Reading::Value => {
                let finals = field.vector(&self.finals).unwrap_or_default();
                let products = finals
                    .iter()
                    .map(|&(state, weight)| field.multiply(vector[state], weight));
                products.fold(0, |sum, product| field.add(sum, product)) != 0
            }
        })
    }

    /// Refuses a minimal automaton at once if it has far too many terms. A random walk down the
    /// tree of prefixes that had n ways to go ends in a leaf with the chance 1/n. So within the
    /// limit, each walk has at most an even chance of counting twice the limit, and all of them
    /// less than one in 2³².
    fn require_few_terms(&self, limits: &Limits) -> Result<()> {
        let (mut steps, mut random) = (Budget::new(limits, Limit::Steps, WHAT), Random::new(0, 1));
        for _ in 0..32 {
            let (mut vector, mut ways) = (self.initial.clone(), 1_u64);
            for _ in 0..self.states() {
                let mut successors = self.successors(&vector, &mut steps, limits)?;
                if successors.is_empty() {
                    break;
                }
                ways = ways.saturating_mul(successors.len() as u64);
                vector = successors.swap_remove(random.below(successors.len())).1;
            }
            if ways / 2 <= limits.get(Limit::Terms) {
                return Ok(());
            }
        }
        Err(exceeded(limits, Limit::Terms, WHAT))
    }

    /// The terms, in linear time, if this is the Aho–Corasick automaton of its own breadth-first
    /// tree: each transition outside the tree is that of the state's longest suffix, and a weight
    /// depends only on the state that is entered.
    fn aho_corasick_terms(&self, limits: &Limits) -> Result<Option<Vec<Term>>> {
        let (states, rank) = (self.states(), self.alphabet.rank());
        let complete =
            self.transitions.len() == states.saturating_mul(rank) && self.finals.len() == states;
        let ([(root, initial)], true) =
            (&self.initial[..], complete && self.semiring.is_tropical())
        else {
            return Ok(None);
        };
        if !self.is_deterministic() || self.finals.iter().any(|entry| entry.1 != self.finals[0].1) {
            return Ok(None);
        }
        let of_empty = initial + &self.finals[0].1;
        let mut weights: Vec<Option<&Number>> = vec![None; states];
        let (mut suffixes, mut parents) = (vec![*root; states], vec![None; states]);
        let mut order = vec![*root];
        weights[*root] = Some(&of_empty);
        let (mut terms, mut letters) = (
            vec![(Word::new(), of_empty.clone())],
            Budget::new(limits, Limit::Letters, WHAT),
        );
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            for step in self.leaving(state) {
                let fallback = if state == *root {
                    *root
                } else {
                    self.leaving(suffixes[state])[step.letter.index()].target
                };
                match weights[step.target] {
                    Some(weight) if step.target == fallback && *weight == step.weight => continue,
                    Some(_) => return Ok(None),
                    None => order.push(step.target),
                }
                (weights[step.target], suffixes[step.target]) = (Some(&step.weight), fallback);
                parents[step.target] = Some((state, step.letter));
                if let Some(inherited) =
                    weights[fallback].filter(|inherited| **inherited != step.weight)
                {
                    let upwards =
                        std::iter::successors(parents[step.target], |&(parent, _)| parents[parent]);
                    let mut word: Word = upwards.map(|(_, letter)| letter).collect();
                    word.reverse();
                    letters.spend(word.len())?;
                    terms.push((word, &step.weight - inherited));
                }
            }
            done += 1;
        }
        Ok(Some(terms))
    }
}
