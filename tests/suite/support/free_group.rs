//! Free groups by brute force, and random quasimorphisms.

use subcount::{CountingFunction, Domain, Input, Letter, Problem, Question, Source, Word};

use super::{Random, limits, random_number, random_word, reference};

pub(crate) fn group(generators: &str) -> Domain {
    Domain::group(&generators.parse().unwrap(), &limits()).unwrap()
}

pub(crate) fn function(group: &Domain, expression: &str) -> CountingFunction {
    let input = Input::new().in_group().with_alphabet(group.alphabet());
    let problem = input.read([Source::new("the test", expression)], []);
    problem.unwrap().functions.remove(0)
}

pub(crate) fn inverse(word: &[Letter]) -> Word {
    let inverted = word.iter().map(|x| Letter::new(x.index() as u32 ^ 1));
    inverted.rev().collect()
}

pub(crate) fn reduced(word: &[Letter]) -> Word {
    let mut word = word.to_vec();
    while let Some(at) = word.windows(2).position(|two| inverse(two) == two) {
        word.drain(at..at + 2);
    }
    word
}

pub(crate) fn cyclically_reduced(word: &[Letter]) -> Word {
    let mut word = reduced(word);
    while word.len() > 1 && inverse(&word[..1]) == word[word.len() - 1..] {
        word = word[1..word.len() - 1].to_vec();
    }
    word
}

pub(crate) fn elements(group: &Domain, longest: usize) -> Vec<Word> {
    let mut words = reference::words(group.alphabet(), longest);
    words.retain(|word| reduced(word) == *word);
    words
}

/// An antisymmetric function. Its words need not be reduced.
pub(crate) fn random_quasimorphism(
    random: &mut Random,
    group: &Domain,
    longest: usize,
) -> CountingFunction {
    let mut terms = Vec::new();
    for _ in 0..*random.pick(&[1, 3, 8, 60]) {
        let word = random_word(random, group.alphabet(), longest);
        let coefficient = random_number(random);
        terms.extend([(inverse(&word), -&coefficient), (word, coefficient)]);
    }
    CountingFunction::new(group.alphabet(), terms).unwrap()
}

pub(crate) fn question(group: &Domain, f: &CountingFunction, chain: &[Word]) -> Question {
    let mut problem = Problem::new(group, [f.clone()]);
    problem.words = chain.to_vec();
    Question::new(problem)
}
