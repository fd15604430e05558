//! Fixtures, seeded properties and small random cases.

mod binary;
pub(crate) mod free_group;
pub(crate) mod matrices;
pub(crate) mod reference;
pub(crate) mod shell;

use std::path::{Path, PathBuf};

use quickcheck::{Gen, QuickCheck, Testable};
use serde_json::Value;
use subcount::{Alphabet, CountingFunction, Domain, Letter, Limits, Number, Term, Word};
pub(crate) use subcount_core::Random;

pub(crate) fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

pub(crate) fn fixture(name: &str) -> Vec<Value> {
    serde_json::from_str(
        &std::fs::read_to_string(project(&format!("fixtures/{name}.json"))).unwrap(),
    )
    .unwrap()
}

pub(crate) fn text<'a>(case: &'a Value, key: &str) -> &'a str {
    case[key]
        .as_str()
        .unwrap_or_else(|| panic!("{case} has no {key}"))
}

pub(crate) fn limits() -> Limits {
    Limits::default()
}

pub(crate) fn holds(count: u64, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(40, 1))
        .tests(count)
        .quickcheck(property);
}

/// A stream of choices as an argument of a property. A seed has no smaller form, so it is not
/// shrunk.
#[derive(Clone, Debug)]
pub(crate) struct Seed([u8; 8]);

impl quickcheck::Arbitrary for Seed {
    fn arbitrary(source: &mut Gen) -> Seed {
        Seed(std::array::from_fn(|_| u8::arbitrary(source)))
    }
}

impl Seed {
    pub(crate) fn random(&self) -> Random {
        Random::new(u64::from_le_bytes(self.0), 0)
    }
}

pub(crate) fn for_seeds(count: u64, property: fn(Seed)) {
    holds(count, property);
}

pub(crate) fn function(alphabet: &Alphabet, expression: &str) -> CountingFunction {
    let source = subcount::Source::new("the test", expression);
    subcount::Input::new()
        .with_alphabet(alphabet)
        .read([source], [])
        .unwrap()
        .functions
        .remove(0)
}

pub(crate) fn combined(function: &CountingFunction) -> Vec<Term> {
    function.combined(&limits()).unwrap().terms().collect()
}

pub(crate) fn random_word(random: &mut Random, alphabet: &Alphabet, longest: usize) -> Word {
    (0..random.between(0, longest))
        .map(|_| Letter::new(random.below(alphabet.rank()) as u32))
        .collect()
}

pub(crate) fn random_number(random: &mut Random) -> Number {
    format!(
        "{}/{}",
        random.below(9) as i32 - 4,
        random.pick(&[1, 1, 1, 2, 3])
    )
    .parse()
    .unwrap()
}

/// A sum of relations with words of at most `longest` letters, and half of the time a few terms
/// more.
pub(crate) fn random_function(
    random: &mut Random,
    alphabet: &Alphabet,
    longest: usize,
) -> CountingFunction {
    let mut terms: Vec<Term> = Vec::new();
    for _ in 0..random.below(4) {
        let (word, value, left) = (
            random_word(random, alphabet, longest - 1),
            random_number(random),
            random.one_in(2),
        );
        let extend = |x| {
            if left {
                [&[x], &word[..]].concat()
            } else {
                [&word[..], &[x]].concat()
            }
        };
        terms.extend(alphabet.letters().map(|x| (extend(x), -&value)));
        terms.push((word, value));
    }
    for _ in 0..*random.pick(&[0, 0, 1, 4]) {
        terms.push((
            random_word(random, alphabet, longest),
            random_number(random),
        ));
    }
    CountingFunction::new(alphabet, terms).unwrap()
}

/// A domain that is given by its forbidden subwords, so that brute force needs no automaton.
pub(crate) struct Small {
    pub(crate) domain: Domain,
    pub(crate) forbidden: Vec<Word>,
    pub(crate) longest: usize,
}

impl Small {
    pub(crate) fn monoid(random: &mut Random) -> Small {
        let (letters, longest) =
            *random.pick(&[("a", 5), ("ab", 4), ("ab", 4), ("abc", 3), ("abcde", 2)]);
        Small {
            domain: Domain::monoid(&letters.parse().unwrap()),
            forbidden: Vec::new(),
            longest,
        }
    }

    pub(crate) fn any(random: &mut Random) -> Small {
        let plain = Small::monoid(random);
        match random.below(3) {
            0 => plain,
            1 => {
                let domain =
                    Domain::group(&random.pick(&["a", "ab", "ab"]).parse().unwrap(), &limits())
                        .unwrap();
                let pairs = domain
                    .alphabet()
                    .letters()
                    .map(|x| vec![x, Letter::new(x.index() as u32 ^ 1)]);
                Small {
                    forbidden: pairs.collect(),
                    domain,
                    longest: 3,
                }
            }
            _ => {
                let drawn =
                    (0..5).map(|_| random_word(random, plain.domain.alphabet(), plain.longest));
                let forbidden: Vec<Word> = drawn.filter(|word| word.len() > 1).collect();
                Small {
                    domain: plain.domain.forbidding(&forbidden, &limits()).unwrap(),
                    forbidden,
                    ..plain
                }
            }
        }
    }

    pub(crate) fn function(&self, random: &mut Random) -> CountingFunction {
        random_function(random, self.domain.alphabet(), self.longest)
    }
}
