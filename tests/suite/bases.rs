//! De Bruijn bases and spans.

use subcount::{
    Alphabet, Basis, Checker, CountingFunction, Domain, Error, Letter, Number, Tree, Word,
};

use crate::support::{Small, for_seeds, limits, random_function, reference};

fn counts(alphabet: &Alphabet, words: impl Iterator<Item = Word>) -> Vec<CountingFunction> {
    words
        .map(|word| CountingFunction::new(alphabet, [(word, Number::ONE)]).unwrap())
        .collect()
}

#[test]
fn every_tree_gives_independent_words_and_equivalent_coordinates() {
    for_seeds(200, |seed| {
        let random = &mut seed.random();
        let small = Some(Small::any(random))
            .filter(|small| small.domain.is_group())
            .unwrap_or(Small::monoid(random));
        let (domain, length) = (&small.domain, random.between(1, small.longest));
        let trees = [
            Tree::Standard,
            Tree::BreadthFirst,
            Tree::Random(random.below(1 << 30) as u64),
        ];
        let basis = Basis::new(domain, length, &trees[random.below(5).min(2)], &limits()).unwrap();
        let (alphabet, rank) = (domain.alphabet(), domain.alphabet().rank());
        assert!(
            domain.is_group() || basis.dimension() == (rank - 1) * rank.pow(length as u32 - 1) + 1
        );
        assert_eq!(
            Checker::new(domain)
                .span(&counts(alphabet, basis.words()))
                .unwrap()
                .rank,
            basis.dimension()
        );

        let f = random_function(random, alphabet, length);
        let coordinates = basis.coordinates(&f).unwrap();
        assert!(
            coordinates
                .terms()
                .all(|(word, _)| basis.words().any(|known| known == word))
        );
        assert!(
            reference::is_bounded(&f.minus(&coordinates).unwrap(), &small),
            "{f:?} and {coordinates:?}"
        );
        let listed = Basis::new(
            domain,
            length,
            &Tree::Edges(basis.tree().collect()),
            &limits(),
        )
        .unwrap();
        assert!(listed.words().eq(basis.words()));
    });
}

#[test]
fn edges_that_are_no_spanning_tree_are_refused_with_the_reason() {
    let alphabet: Alphabet = "ab".parse().unwrap();
    for (edges, reason) in [
        ("aab aba baa", "closes a cycle"),
        ("aab aab", "twice"),
        ("aab aba", "leave apart"),
        ("ab", "length 2"),
    ] {
        let tree = Tree::Edges(
            edges
                .split(' ')
                .map(|edge| alphabet.word(edge).unwrap())
                .collect(),
        );
        let message = Basis::new(&Domain::monoid(&alphabet), 3, &tree, &limits())
            .unwrap_err()
            .to_string();
        assert!(message.contains(reason), "{message}");
    }
    assert!(matches!(
        Basis::new(&Domain::monoid(&alphabet), 99, &Tree::Standard, &limits()),
        Err(Error::Limit { .. })
    ));
}

#[test]
fn free_groups_have_the_known_dimensions() {
    for (generators, length) in [("ab", 2), ("ab", 3), ("ab", 4), ("abc", 2), ("abc", 3)] {
        let (domain, n) = (
            Domain::group(&generators.parse().unwrap(), &limits()).unwrap(),
            generators.len(),
        );
        let half = n * (2 * n - 2) * (2 * n - 1).pow(length as u32 - 2);
        assert_eq!(
            Basis::new(&domain, length, &Tree::Standard, &limits())
                .unwrap()
                .dimension(),
            2 * half + 1
        );
        let reduced = || {
            reference::words(domain.alphabet(), length)
                .into_iter()
                .filter(|word| domain.contains(word))
        };
        let checker = Checker::new(&domain);
        assert_eq!(
            checker
                .span(&counts(domain.alphabet(), reduced()))
                .unwrap()
                .rank,
            2 * half + 1
        );
        let brooks = |word: Word| {
            let inverse = word
                .iter()
                .rev()
                .map(|x| Letter::new(x.index() as u32 ^ 1))
                .collect();
            CountingFunction::new(
                domain.alphabet(),
                [(word, Number::ONE), (inverse, -Number::ONE)],
            )
            .unwrap()
        };
        assert_eq!(
            checker
                .span(&reduced().map(brooks).collect::<Vec<_>>())
                .unwrap()
                .rank,
            half + 1
        );
    }
}

/// The rank of a matrix, by elimination over the rationals.
fn rank_of(mut rows: Vec<Vec<Number>>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) else {
            continue;
        };
        for other in &mut rows {
            let factor = other[pivot].checked_div(&row[pivot]).unwrap();
            other
                .iter_mut()
                .zip(&row)
                .for_each(|(entry, own)| *entry -= &(own * &factor));
        }
        rank += 1;
    }
    rank
}

#[test]
fn a_span_has_the_rank_of_the_values_on_cyclic_words() {
    for_seeds(120, |seed| {
        let random = &mut seed.random();
        let small = Small::any(random);
        let (domain, alphabet) = (&small.domain, small.domain.alphabet());
        // The first prime of the elimination is 2^62 - 57, and a multiple of it must not pass for
        // zero.
        let scales = [
            "1",
            "1",
            "4611686018427387847",
            "1/4611686018427387847",
            "1e40",
        ];
        let mut member = || {
            let scale: Number = random.pick(&scales).parse().unwrap();
            CountingFunction::new(
                alphabet,
                small
                    .function(random)
                    .terms()
                    .map(|(word, value)| (word, value * &scale)),
            )
        };
        let mut family: Vec<CountingFunction> = (0..6).map(|_| member().unwrap()).collect();
        family.push(family[0].minus(&family[3]).unwrap());
        let span = Checker::new(domain).span(&family).unwrap();
        for relation in &span.relations {
            let scaled = relation
                .iter()
                .flat_map(|(at, scale)| family[*at].terms().map(move |(w, c)| (w, c * scale)));
            assert!(reference::is_bounded(
                &CountingFunction::new(alphabet, scaled).unwrap(),
                &small
            ));
        }
        let lasts: Vec<usize> = span
            .relations
            .iter()
            .map(|relation| relation[relation.len() - 1].0)
            .collect();
        assert!(
            lasts.is_sorted_by(|left, right| left < right)
                && span.rank + lasts.len() == family.len()
        );
        // Each cycle of the domain is a lower bound's column. On a free monoid these cycles are
        // enough.
        let padded = |word: &Word| [vec![Letter::new(0); small.longest], word.clone()].concat();
        let words = reference::words(alphabet, small.longest);
        let cycles: Vec<Word> = words
            .iter()
            .flat_map(|word| [word.clone(), padded(word)])
            .collect();
        let inside = || {
            cycles
                .iter()
                .filter(|cycle| domain.contains(&cycle.repeat(small.longest + 1)))
        };
        let seen = rank_of(
            family
                .iter()
                .map(|f| inside().map(|w| reference::cyclic_value(f, w)).collect())
                .collect(),
        );
        assert!(
            seen == span.rank || (seen < span.rank && !domain.is_monoid()),
            "{family:?}"
        );
    });
}
