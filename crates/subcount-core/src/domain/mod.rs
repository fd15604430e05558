//! The set of words on which a question is asked. Every domain is a regular language, held as a
//! trim DFA.

mod dfa;

use std::fmt;
use std::sync::Arc;

pub use dfa::{DEAD, Dfa, State};

use crate::alphabet::{Alphabet, Letter, Word};
use crate::error::{Result, invalid};
use crate::group::{inverse, with_inverses};
use crate::limit::Limit;
use crate::limits::{Limits, require};
use crate::matcher::Matcher;
use crate::number::Number;
use crate::text::{brief, printable};

#[derive(Clone, Debug)]
enum Kind {
    Monoid,
    Group,
    /// Any other language, with a phrase such as "the words without aa".
    Language(String),
}

/// The words on which a question is asked: all words, the reduced words of a free group, or any
/// regular language.
///
/// ```
/// use subcount::{Alphabet, Domain, Limits};
///
/// let alphabet: Alphabet = "ab".parse()?;
/// let domain = Domain::monoid(&alphabet).forbidding(&[alphabet.word("aa")?], &Limits::default())?;
/// assert!(domain.contains(&alphabet.word("abab")?));
/// assert!(!domain.contains(&alphabet.word("baab")?));
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Domain {
    alphabet: Alphabet,
    kind: Kind,
    dfa: Arc<Dfa>,
}

impl Domain {
    /// The free monoid: all words.
    pub fn monoid(alphabet: &Alphabet) -> Domain {
        let dfa = Dfa {
            rank: alphabet.rank(),
            next: vec![0; alphabet.rank()],
            accepting: vec![true],
        };
        Domain {
            alphabet: alphabet.clone(),
            kind: Kind::Monoid,
            dfa: Arc::new(dfa),
        }
    }

    /// The free group: the reduced words. Its alphabet is the generators and their inverses, in the
    /// order `aAbB`, whether `generators` lists the inverses or not.
    ///
    /// # Errors
    /// If a letter has no other case to name its inverse, or the rank is past the limit on
    /// transitions.
    pub fn group(generators: &Alphabet, limits: &Limits) -> Result<Domain> {
        let alphabet = with_inverses(generators.names())?;
        let rank = alphabet.rank();
        require(
            limits,
            Limit::Transitions,
            rank.saturating_mul(rank + 1),
            "the automaton of the reduced words",
        )?;
        // The state after a letter is that letter's index plus one.
        let mut next: Vec<State> = (1..=rank as State)
            .cycle()
            .take(rank * (rank + 1))
            .collect();
        for last in alphabet.letters() {
            next[(last.index() + 1) * rank + inverse(last).index()] = DEAD;
        }
        Ok(Domain {
            alphabet,
            kind: Kind::Group,
            dfa: Arc::new(Dfa {
                rank,
                next,
                accepting: vec![true; rank + 1],
            }),
        })
    }

    /// The words of this domain that have none of `subwords`.
    ///
    /// # Errors
    /// If a letter is outside the alphabet, or the automaton is past a limit.
    pub fn forbidding(&self, subwords: &[Word], limits: &Limits) -> Result<Domain> {
        for word in subwords {
            self.alphabet.require_word(word)?;
        }
        let matcher = Matcher::new(
            subwords.iter().map(|word| (word.clone(), Number::ONE)),
            limits,
        )?;
        let allowed: Vec<bool> = (0..matcher.nodes() as State)
            .map(|node| matcher.weight(node).is_zero())
            .collect();
        let mut next = matcher.table(self.alphabet.rank(), limits)?;
        for target in &mut next {
            if !allowed[*target as usize] {
                *target = DEAD;
            }
        }
        let spell = |word: &Word| {
            if word.is_empty() {
                "ε".to_owned()
            } else {
                self.alphabet.spell(word)
            }
        };
        let names: Vec<String> = subwords.iter().map(spell).collect();
        let phrase = format!("without {}", brief(&names.join(", ")));
        restricted(
            self,
            &Dfa::trimmed(self.alphabet.rank(), next, allowed),
            &phrase,
            limits,
        )
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Whether this was made by [`monoid`](Self::monoid) and not restricted.
    pub fn is_monoid(&self) -> bool {
        matches!(self.kind, Kind::Monoid)
    }

    /// Whether this was made by [`group`](Self::group) and not restricted.
    pub fn is_group(&self) -> bool {
        matches!(self.kind, Kind::Group)
    }

    /// Whether it has no word at all.
    pub fn is_empty(&self) -> bool {
        self.dfa.start().is_none()
    }

    /// Whether it has finitely many words, so that every function is bounded on it.
    pub fn is_finite(&self) -> bool {
        self.dfa.is_acyclic()
    }

    /// Whether it has `word`.
    pub fn contains(&self, word: &[Letter]) -> bool {
        if self.alphabet.require_word(word).is_err() {
            return false;
        }
        let end = self.dfa.start().and_then(|start| self.dfa.run(start, word));
        end.is_some_and(|end| self.dfa.accepts(end))
    }
}

/// Shows as a phrase, such as "the words without aa".
impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Monoid => out.write_str("the free monoid"),
            Kind::Group => out.write_str("the free group"),
            Kind::Language(phrase) => out.write_str(&printable(phrase)),
        }
    }
}

/// The automaton of a domain.
pub fn dfa(domain: &Domain) -> &Dfa {
    &domain.dfa
}

/// Whether two domains have the same letters in the same order and the same automaton, however they
/// are described. Free monoids, and free groups, are alike over any letters.
pub fn is_alike(left: &Domain, right: &Domain) -> bool {
    match (&left.kind, &right.kind) {
        (Kind::Monoid, Kind::Monoid) | (Kind::Group, Kind::Group) => true,
        (Kind::Language(_), Kind::Language(_)) => {
            left.alphabet == right.alphabet && left.dfa == right.dfa
        }
        _ => false,
    }
}

/// The phrase that describes a domain other than a free monoid or a free group.
pub(crate) fn description(domain: &Domain) -> Option<&str> {
    match &domain.kind {
        Kind::Language(phrase) => Some(phrase),
        Kind::Monoid | Kind::Group => None,
    }
}

pub(crate) fn from_dfa(alphabet: &Alphabet, dfa: Dfa, phrase: &str) -> Domain {
    Domain {
        alphabet: alphabet.clone(),
        kind: Kind::Language(phrase.to_owned()),
        dfa: Arc::new(dfa),
    }
}

/// The words of `domain` that `other` accepts. `phrase` completes "the words …".
pub fn restricted(domain: &Domain, other: &Dfa, phrase: &str, limits: &Limits) -> Result<Domain> {
    let (own, rank) = (&*domain.dfa, domain.alphabet.rank());
    let mut pairs: Vec<(State, State)> = Vec::from_iter(own.start().zip(other.start()));
    let mut numbers: foldhash::HashMap<(State, State), State> =
        pairs.iter().map(|&pair| (pair, 0)).collect();
    let mut next = Vec::new();
    while let Some(&(left, right)) = pairs.get(next.len() / rank) {
        require(
            limits,
            Limit::States,
            pairs.len(),
            "the automaton of the domain",
        )?;
        require(
            limits,
            Limit::Transitions,
            pairs.len().saturating_mul(rank),
            "the automaton of the domain",
        )?;
        for letter in domain.alphabet.letters() {
            let Some(pair) = own.step(left, letter).zip(other.step(right, letter)) else {
                next.push(DEAD);
                continue;
            };
            let fresh = pairs.len() as State;
            let number = *numbers.entry(pair).or_insert(fresh);
            if number == fresh {
                pairs.push(pair);
            }
            next.push(number);
        }
    }
    let accepting = pairs
        .iter()
        .map(|&(left, right)| own.accepts(left) && other.accepts(right))
        .collect();
    let phrase = match &domain.kind {
        Kind::Monoid => format!("the words {phrase}"),
        Kind::Group => format!("the reduced words {phrase}"),
        Kind::Language(earlier) => format!("{earlier} and {phrase}"),
    };
    Ok(from_dfa(
        &domain.alphabet,
        Dfa::trimmed(rank, next, accepting),
        &phrase,
    ))
}

/// Refuses a function or a word list whose alphabet is not the domain's.
pub fn require_alphabet(domain: &Domain, alphabet: &Alphabet) -> Result<()> {
    if domain.alphabet == *alphabet {
        Ok(())
    } else {
        Err(invalid(format!(
            "the function is over {alphabet}, but the domain is over {}",
            domain.alphabet
        )))
    }
}

/// Refuses a word with a letter outside the domain's alphabet.
pub fn require_letters(domain: &Domain, word: &[Letter]) -> Result<()> {
    domain.alphabet.require_word(word)
}
