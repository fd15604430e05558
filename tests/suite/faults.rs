//! Small solvers with one planted fault each. The fuzzer must catch every one, and shrink what it
//! finds.

use subcount::{
    Alphabet, Checker, CountingFunction, Domain, Evaluator, FailureKind, Fuzzer, Letter, Number,
    Progress, Report, Target, Term, Word,
};
use subcount_core::number::{from_integer, to_parts};

use crate::support::{combined, limits, reference};

type Solver = fn(&CountingFunction) -> bool;

const A: Letter = Letter::new(0);

fn is_bounded(alphabet: &Alphabet, terms: impl IntoIterator<Item = Term>) -> bool {
    subcount::check(&CountingFunction::new(alphabet, terms).unwrap())
        .unwrap()
        .is_bounded()
}

fn with_coefficients(f: &CountingFunction, spoil: impl Fn(Number) -> Number) -> bool {
    is_bounded(
        f.alphabet(),
        f.terms().map(|(word, value)| (word, spoil(value))),
    )
}

fn wrapped(value: Number, bits: u32) -> Number {
    let (top, bottom) = to_parts(&value);
    from_integer(top % (num_bigint::BigInt::from(1) << bits))
        .checked_div(&from_integer(bottom))
        .unwrap()
}

fn rounded(value: Number) -> Number {
    let [top, bottom] =
        <[_; 2]>::from(to_parts(&value)).map(|part| part.to_string().parse::<f64>().unwrap());
    format!("{:e}", std::ops::Div::div(top, bottom))
        .parse()
        .unwrap()
}

/// Cases 7 and 8 of the paper's last lemma, with their single sums over the letters other than
/// `skipped`.
fn by_cases_7_and_8(f: &CountingFunction, skipped: Letter) -> bool {
    let ends = |run: usize, skipped: Letter| {
        let letters = f.alphabet().letters().filter(move |&x| x != skipped);
        letters.flat_map(move |x| (0..run).map(move |i| [vec![x], vec![A; i]].concat()))
    };
    let mirrored = |end: Word| end.into_iter().rev().collect::<Word>();
    let mut terms: Vec<Term> = Vec::new();
    for (word, value) in f.terms() {
        let others: Vec<usize> = (0..word.len()).filter(|&at| word[at] != A).collect();
        let [k, .., last] = others[..] else {
            terms.push((word, value));
            continue;
        };
        let (core, m) = (&word[k..=last], word.len() - last - 1);
        terms.push((core.to_vec(), value.clone()));
        terms.extend(ends(k, skipped).map(|left| ([&left, core].concat(), -&value)));
        terms.extend(ends(m, skipped).map(|right| ([core, &mirrored(right)].concat(), -&value)));
        for left in ends(k, A) {
            terms.extend(
                ends(m, A).map(|right| ([&left, core, &mirrored(right)].concat(), value.clone())),
            );
        }
    }
    is_bounded(f.alphabet(), terms)
}

fn on_mentioned_letters_only(f: &CountingFunction) -> bool {
    let mut used: Word = f.terms().flat_map(|(word, _)| word).chain([A]).collect();
    used.sort();
    used.dedup();
    let renamed = |word: Word| {
        word.iter()
            .map(|x| Letter::new(used.binary_search(x).unwrap() as u32))
            .collect()
    };
    let alphabet = Alphabet::new(used.iter().map(|&x| f.alphabet().name(x))).unwrap();
    is_bounded(
        &alphabet,
        f.terms().map(|(word, value)| (renamed(word), value)),
    )
}

fn on_short_cycles_only(f: &CountingFunction) -> bool {
    let evaluator = Evaluator::new(f, &limits()).unwrap();
    let is_flat = |cycle: &Word| evaluator.cyclic_value(cycle).unwrap().is_zero();
    f.alphabet().rank() > 4 && is_bounded(f.alphabet(), f.terms())
        || f.alphabet().rank() <= 4 && reference::words(f.alphabet(), 5).iter().all(is_flat)
}

/// Takes `[ab]` and `[ba]` for the same word, as a solver that compares only the letter counts
/// would.
fn on_sorted_words(f: &CountingFunction) -> bool {
    let sorted = f.terms().map(|(mut word, value)| {
        word.sort();
        (word, value)
    });
    combined(&CountingFunction::new(f.alphabet(), sorted).unwrap()).is_empty()
        || is_bounded(f.alphabet(), f.terms())
}

fn with_a_tolerance(f: &CountingFunction) -> bool {
    subcount::check(f)
        .unwrap()
        .witness()
        .is_none_or(|witness| witness.slope.abs() < "1e-9".parse().unwrap())
}

const FAULTS: [(&str, Solver); 14] = [
    ("the misprinted Cases 7 and 8", |f| {
        by_cases_7_and_8(f, Letter::new(1))
    }),
    ("cycles of up to five letters only", on_short_cycles_only),
    (
        "letters that no term mentions are forgotten",
        on_mentioned_letters_only,
    ),
    ("the order of letters is ignored", on_sorted_words),
    ("a small slope passes for zero", with_a_tolerance),
    ("floating-point coefficients", |f| {
        with_coefficients(f, rounded)
    }),
    ("32-bit integers wrap", |f| {
        with_coefficients(f, |value| wrapped(value, 32))
    }),
    ("64-bit integers wrap", |f| {
        with_coefficients(f, |value| wrapped(value, 64))
    }),
    ("denominators are dropped", |f| {
        with_coefficients(f, |value| from_integer(to_parts(&value).0))
    }),
    ("the empty word is dropped", |f| {
        is_bounded(f.alphabet(), f.terms().filter(|term| !term.0.is_empty()))
    }),
    ("words are cut at 32 letters", |f| {
        is_bounded(
            f.alphabet(),
            f.terms()
                .map(|(word, value)| (word[..word.len().min(32)].to_vec(), value)),
        )
    }),
    ("only the upper side is looked at", |f| {
        Checker::new(&Domain::monoid(f.alphabet()))
            .range(f)
            .unwrap()
            .max
            .is_some()
    }),
    ("the zero function is unbounded", |f| {
        f.size() > 0 && is_bounded(f.alphabet(), f.terms())
    }),
    ("on one letter everything is bounded", |f| {
        f.alphabet().rank() == 1 || is_bounded(f.alphabet(), f.terms())
    }),
];

fn fuzz(solver: Solver, seed: u64) -> Report {
    let fuzzer = Fuzzer::new(Target::closure(move |f, _| Some(solver(f))));
    fuzzer
        .with_seed(seed)
        .with_cases(300)
        .run(&Progress::default())
        .unwrap()
}

#[test]
fn each_fault_is_caught_within_300_cases_on_20_seeds_and_shrunk() {
    let mut missed = Vec::new();
    for ((name, solver), seed) in FAULTS
        .into_iter()
        .flat_map(|fault| (0..20).map(move |seed| (fault, seed)))
    {
        match fuzz(solver, seed).failures.pop() {
            Some(failure) if failure.case.function().terms().count() <= 8 => {
                let (f, bounded) = (failure.case.function(), failure.case.is_bounded());
                assert_eq!(failure.kind, FailureKind::Wrong, "{name}");
                assert!(
                    solver(f) != bounded && is_bounded(f.alphabet(), f.terms()) == bounded,
                    "{name}: {f:?}"
                );
            }
            other => missed.push(format!(
                "{name}, seed {seed}: {:?}",
                other.map(|failure| failure.case)
            )),
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn the_corrected_cases_7_and_8_pass() {
    let report = fuzz(|f| by_cases_7_and_8(f, A), 0);
    assert_eq!((report.cases, report.failed), (300, 0));
}
