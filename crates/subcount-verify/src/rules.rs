//! The rules that a certificate must pass, each with the reason why it is enough.

use std::hash::Hash;

use foldhash::{HashMap, HashSet};
use subcount_core::domain::{Dfa, dfa, require_alphabet};
use subcount_core::group::inverse;
use subcount_core::limits::Budget;
use subcount_core::matcher::Matcher;
use subcount_core::number::long_bytes;
use subcount_core::{
    Alphabet, CountingFunction, Domain, Error, Letter, Limit, Limits, Number, Result, Term,
    Witness, Word, brief, combine, evaluator_for,
};

use crate::certificate::{Certificate, Node, Proof};
use crate::rejection::Rejection;

/// Why checking stopped: a broken rule, or a limit, which says nothing about the certificate.
pub(crate) enum Stop {
    Rejected(Rejection),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Failed(error)
    }
}

pub(crate) type Checked<T = ()> = Result<T, Stop>;

const FOLLOWING: &str = "following the certificate";

fn rule(holds: bool, rejection: impl FnOnce() -> Rejection) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(Stop::Rejected(rejection()))
    }
}

/// Checks that `certificate` proves its verdict for `function` on `domain`.
pub fn verify(
    certificate: &Certificate,
    function: &CountingFunction,
    domain: &Domain,
    limits: &Limits,
) -> Result<Result<(), Rejection>> {
    require_alphabet(domain, function.alphabet())?;
    outcome(check(certificate, function, domain, limits))
}

pub(crate) fn outcome(checked: Checked) -> Result<Result<(), Rejection>> {
    match checked {
        Ok(()) => Ok(Ok(())),
        Err(Stop::Rejected(rejection)) => Ok(Err(rejection)),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// The function and the domain that a certificate is checked against.
pub(crate) struct Claim<'a> {
    pub(crate) function: &'a CountingFunction,
    pub(crate) domain: &'a Domain,
    /// For each letter of the certificate, the letter with the same name in the domain's alphabet.
    pub(crate) letters: Vec<Letter>,
    pub(crate) limits: &'a Limits,
}

/// A transition between two nodes of a certificate, as a prefix w·x of a word of the domain takes it.
pub(crate) struct Step<'a> {
    pub(crate) from: usize,
    pub(crate) letter: &'a str,
    pub(crate) to: usize,
    /// f(w·x) − f(w).
    pub(crate) change: &'a Number,
    /// Whether w·x is in the domain.
    pub(crate) is_accepted: bool,
}

/// For each letter of `claimed`, the letter of `actual` with the same name. It rejects alphabets
/// whose names differ.
pub(crate) fn same_letters(claimed: &Alphabet, actual: &Alphabet) -> Checked<Vec<Letter>> {
    let letters: Vec<Letter> = claimed
        .names()
        .filter_map(|name| actual.letter(name))
        .collect();
    rule(
        letters.len() == claimed.rank() && letters.len() == actual.rank(),
        || Rejection::OtherAlphabet {
            claimed: claimed.to_string(),
            actual: actual.to_string(),
        },
    )?;
    Ok(letters)
}

pub(crate) fn check(
    certificate: &Certificate,
    function: &CountingFunction,
    domain: &Domain,
    limits: &Limits,
) -> Checked {
    let claim = Claim::new(&certificate.domain, function, domain, limits)?;
    match &certificate.proof {
        Proof::Witness(witness) => claim.witness(witness),
        Proof::Tests { starts, ends } => claim.tests(starts, ends),
        Proof::Potentials(nodes) => claim.potentials(nodes),
    }
}

impl<'a> Claim<'a> {
    /// Checks the rules `alphabet` and `domain`, where `claimed` is the certificate's domain.
    pub(crate) fn new(
        claimed: &Domain,
        function: &'a CountingFunction,
        domain: &'a Domain,
        limits: &'a Limits,
    ) -> Checked<Claim<'a>> {
        let claim = Claim {
            function,
            domain,
            letters: same_letters(claimed.alphabet(), domain.alphabet())?,
            limits,
        };
        claim.same_domain(claimed)?;
        Ok(claim)
    }

    /// A word of the certificate, in the domain's alphabet.
    pub(crate) fn word(&self, claimed: &[Letter]) -> Word {
        claimed
            .iter()
            .map(|letter| self.letters[letter.index()])
            .collect()
    }

    /// Each letter of the certificate, with the same letter in the domain's alphabet.
    fn letter_pairs(&self) -> impl Iterator<Item = (Letter, Letter)> + '_ {
        (0..).map(Letter::new).zip(self.letters.iter().copied())
    }

    /// Calls `visit` once on each state that is reachable from `start`. `visit` pushes the
    /// successors of the state onto its second argument.
    fn explore<T: Copy + Eq + Hash>(
        &self,
        start: T,
        mut visit: impl FnMut(T, &mut Vec<T>) -> Checked,
    ) -> Checked {
        let mut states = Budget::new(self.limits, Limit::States, FOLLOWING);
        let mut steps = Budget::new(self.limits, Limit::Steps, FOLLOWING);
        let (mut seen, mut stack, mut successors) =
            (HashSet::from_iter([start]), vec![start], Vec::new());
        states.spend(1)?;
        while let Some(state) = stack.pop() {
            steps.spend(self.letters.len())?;
            visit(state, &mut successors)?;
            for successor in successors.drain(..) {
                if seen.insert(successor) {
                    states.spend(1)?;
                    stack.push(successor);
                }
            }
        }
        Ok(())
    }

    /// The two domains are equal if no state of the product of their automata accepts in one and
    /// not in the other. The proofs below use only `self.domain`, so this rule checks the
    /// certificate's label, and soundness does not rest on it.
    fn same_domain(&self, claimed: &Domain) -> Checked {
        let (theirs, ours) = (dfa(claimed), dfa(self.domain));
        let accepts =
            |language: &Dfa, state: Option<u32>| state.is_some_and(|state| language.accepts(state));
        self.explore(
            (theirs.start(), ours.start()),
            |(left, right), successors| {
                successors.extend(self.letter_pairs().map(|(x, y)| {
                    (
                        left.and_then(|s| theirs.step(s, x)),
                        right.and_then(|s| ours.step(s, y)),
                    )
                }));
                rule(accepts(theirs, left) == accepts(ours, right), || {
                    Rejection::OtherDomain {
                        claimed: brief(&claimed.to_string()),
                    }
                })
            },
        )
    }

    /// Once cycleⁿ is longer than every word of f, each further copy of the cycle adds to f its
    /// value on the cyclic word. So f is unbounded if that value is not 0 and prefix·cycleⁿ·suffix
    /// is in the domain for every n.
    fn witness(&self, witness: &Witness) -> Checked {
        let words = [&witness.prefix, &witness.cycle, &witness.suffix].map(|word| self.word(word));
        rule(!witness.slope.is_zero(), || Rejection::ZeroSlope)?;
        let actual =
            evaluator_for(self.function, &[&words[1]], self.limits)?.cyclic_value(&words[1])?;
        rule(actual == witness.slope, || Rejection::WrongSlope {
            claimed: brief(&witness.slope.to_string()),
            actual: brief(&actual.to_string()),
        })?;
        self.in_domain(&words)
    }

    /// The domain's automaton is finite, so its state after prefix·cycleⁿ is eventually periodic in
    /// n. It is enough to check each such state once.
    pub(crate) fn in_domain(&self, [prefix, cycle, suffix]: &[Word; 3]) -> Checked {
        let language = dfa(self.domain);
        let mut steps = Budget::new(self.limits, Limit::Steps, "following the witness");
        let mut seen = HashSet::default();
        let mut state = language
            .start()
            .and_then(|start| language.run(start, prefix));
        while seen.insert(state) {
            steps.spend(cycle.len().saturating_add(suffix.len()))?;
            let end = state.and_then(|state| language.run(state, suffix));
            rule(end.is_some_and(|end| language.accepts(end)), || {
                Rejection::OutsideDomain {
                    repetitions: seen.len() - 1,
                }
            })?;
            state = state.and_then(|state| language.run(state, cycle));
        }
        Ok(())
    }

    /// `starts[u] = [u] − Σ [xu]` is 1 on the words that start with u and else 0, and `ends[u] =
    /// [u] − Σ [ux]` likewise. So a sum of them is bounded. In a free group a word that is not
    /// reduced never occurs, and does not count.
    fn tests(&self, starts: &[Term], ends: &[Term]) -> Checked {
        let alphabet = self.domain.alphabet();
        // A valid certificate expands to a few times the size of the function, so that much is
        // allowed beyond the limits.
        let own = self.function.size().saturating_mul(8);
        let budget =
            |limit| Budget::new(self.limits, limit, "writing out the tests").with_allowance(own);
        let [mut terms, mut letters, mut storage] =
            [Limit::Terms, Limit::Letters, Limit::Storage].map(budget);
        let rank = alphabet.rank() as u128;
        for (word, coefficient) in starts.iter().chain(ends) {
            terms.spend(rank + 1)?;
            letters.spend(rank * (word.len() as u128 + 1))?;
            storage.spend(rank * u128::from(long_bytes(coefficient)))?;
        }

        let mut difference: Vec<Term> = self.function.terms().collect();
        for (tests, at_start) in [(starts, true), (ends, false)] {
            for (word, coefficient) in tests {
                let word = self.word(word);
                let extended = |x: Letter| {
                    if at_start {
                        [&[x], &word[..]].concat()
                    } else {
                        [&word[..], &[x]].concat()
                    }
                };
                difference.extend(
                    alphabet
                        .letters()
                        .map(|x| (extended(x), coefficient.clone())),
                );
                difference.push((word, -coefficient));
            }
        }
        if self.domain.is_group() {
            difference.retain(|(word, _)| word.windows(2).all(|pair| pair[0] != inverse(pair[1])));
        }
        let difference = combine(difference, self.limits)?;
        rule(difference.is_empty(), || Rejection::WrongSum {
            word: brief(&alphabet.spell(&difference[0].0)),
            difference: brief(&difference[0].1.to_string()),
        })
    }

    /// Follow a word of the domain through the nodes. The level falls fewer times than there are
    /// nodes, and each fall changes f by a bounded amount. Between two falls, f changes by a
    /// difference of two potentials. So f is bounded.
    fn potentials(&self, nodes: &[Node]) -> Checked {
        self.follow(nodes, |step| {
            let (from, to, node) = (&nodes[step.from], &nodes[step.to], step.from as u64);
            rule(to.level <= from.level, || Rejection::RisingLevel {
                node,
                letter: brief(step.letter),
            })?;
            let follows = &from.potential + step.change == to.potential;
            rule(follows || to.level != from.level, || {
                Rejection::WrongPotential {
                    node,
                    letter: brief(step.letter),
                }
            })
        })
    }

    /// Follows every word of the domain through `nodes`, and calls `check` on each different step.
    pub(crate) fn follow(&self, nodes: &[Node], check: impl Fn(Step<'_>) -> Checked) -> Checked {
        let (language, alphabet) = (dfa(self.domain), self.domain.alphabet());
        let Some(start) = language.start() else {
            return Ok(());
        };
        rule(!nodes.is_empty(), || Rejection::NoStart)?;
        // The matcher is the Aho–Corasick automaton of the terms. Its state after w·x, called the
        // context below, has the weight f(w·x) − f(w).
        let matcher = Matcher::new(self.function.terms(), self.limits)?;
        let table = matcher.table(alphabet.rank(), self.limits)?;
        let mut arithmetic = Budget::new(self.limits, Limit::Steps, FOLLOWING);
        self.explore(
            (0_u64, start, 0_u32),
            |(node, state, context), successors| {
                let from = &nodes[node as usize];
                let next: HashMap<Letter, u64> = from
                    .next
                    .iter()
                    .map(|&(x, target)| (self.letters[x.index()], target))
                    .collect();
                for (x, state) in language.steps(state) {
                    let target = next.get(&x).copied().unwrap_or(u64::MAX);
                    rule(target < nodes.len() as u64, || Rejection::MissingStep {
                        node,
                        letter: brief(alphabet.name(x)),
                    })?;
                    let context = table[context as usize * alphabet.rank() + x.index()];
                    let change = matcher.weight(context);
                    arithmetic.spend(long_bytes(&from.potential) + long_bytes(change))?;
                    check(Step {
                        from: node as usize,
                        letter: alphabet.name(x),
                        to: target as usize,
                        change,
                        is_accepted: language.accepts(state),
                    })?;
                    successors.push((target, state, context));
                }
                Ok(())
            },
        )
    }
}
