//! Smaller cases whose answer is still known.
//!
//! A candidate drops parts, letters of words, letters of the alphabet, or digits. It counts only if
//! it is smaller, and if the verifier accepts a certificate of its answer. So no checker's word is
//! taken for it.

use std::collections::BTreeSet;

use subcount_core::number::{bits, from_integer, to_parts};
use subcount_core::{Alphabet, Domain, Letter, Limits, Number, Word};

use crate::case::{Case, Part, Shape, written_out};

/// Parts, and whether the alphabet has lost a letter.
type Sketch = (Vec<Part>, bool);

impl Case {
    /// What shrinking makes smaller. A test weighs as much as its terms, so writing it out is a
    /// step down.
    fn weight(&self) -> [u64; 5] {
        let rank = self.domain.alphabet().rank() as u64;
        let terms = |part: &Part| {
            if part.shape == Shape::Count {
                2
            } else {
                2 * rank + 3
            }
        };
        let digits = |part: &Part| {
            4 * bits(&part.coefficient)
                + 2 * u64::from(!part.coefficient.is_integer())
                + u64::from(part.coefficient.is_negative())
        };
        let letters = || self.parts.iter().flat_map(|part| &part.word);
        let sum = |measure: &dyn Fn(&Part) -> u64| self.parts.iter().map(measure).sum();
        [
            rank,
            sum(&terms),
            letters().count() as u64,
            sum(&digits),
            letters().map(|x| x.index() as u64).sum(),
        ]
    }

    /// Smaller cases, the boldest first. Their answers are proved, and may differ from this one's.
    pub(crate) fn smaller(&self, limits: &Limits) -> impl Iterator<Item = Case> + use<> {
        let (case, weight, limits) = (self.clone(), self.weight(), limits.clone());
        let mut seen = BTreeSet::new();
        let mut sketches = [
            self.fewer_parts(),
            self.fewer_letters(),
            self.shorter_words(),
            self.plainer(),
        ]
        .concat();
        // The same sketch may come about in several ways, and is tried once.
        sketches.retain(|sketch| seen.insert(sketch.clone()));
        sketches.into_iter().filter_map(move |(parts, dropped)| {
            let alphabet = case.domain.alphabet();
            let domain = if dropped {
                Domain::monoid(&Alphabet::new(alphabet.names().take(alphabet.rank() - 1)).ok()?)
            } else {
                case.domain.clone()
            };
            let function = written_out(&parts, &domain, &limits).ok()?;
            let smaller = Some(Case {
                parts,
                function,
                domain,
                ..case.clone()
            })
            .filter(|smaller| smaller.weight() < weight)?;
            Some(Case {
                bounded: smaller.proof(&limits).ok()?.witness().is_none(),
                ..smaller
            })
        })
    }

    fn fewer_parts(&self) -> Vec<Sketch> {
        stretches(self.parts.len())
            .map(|cut| (without(&self.parts, cut), false))
            .collect()
    }

    /// Takes each letter out of the alphabet: with the words that have it, or out of them, or for
    /// another letter.
    fn fewer_letters(&self) -> Vec<Sketch> {
        let mut sketches = Vec::new();
        if !self.free_alphabet || self.domain.alphabet().rank() == 1 {
            return sketches;
        }
        for gone in self.domain.alphabet().letters().rev() {
            let lowered = |x: Letter| Letter::new((x.index() - usize::from(x > gone)) as u32);
            for (keep_words, substitute) in
                [(false, None), (true, None), (true, Some(Letter::new(0)))]
            {
                let respell = |word: &Word| {
                    word.iter()
                        .filter_map(|&x| {
                            if x == gone {
                                substitute
                            } else {
                                Some(lowered(x))
                            }
                        })
                        .collect()
                };
                let kept = self
                    .parts
                    .iter()
                    .filter(|part| keep_words || !part.word.contains(&gone));
                sketches.push((
                    kept.map(|part| Part {
                        word: respell(&part.word),
                        ..part.clone()
                    })
                    .collect(),
                    true,
                ));
            }
        }
        sketches
    }

    fn shorter_words(&self) -> Vec<Sketch> {
        let longest = self
            .parts
            .iter()
            .map(|part| part.word.len())
            .max()
            .unwrap_or(0);
        let mut sketches: Vec<Sketch> = Vec::new();
        // Terms that cancel each other must lose the same letters, counted from one end or the
        // other.
        for cut in stretches(longest) {
            let from_end = |word: &Word| {
                word.len().saturating_sub(cut.end)..word.len().saturating_sub(cut.start)
            };
            sketches.push(self.with_words(|word| without(word, cut.clone())));
            sketches.push(self.with_words(|word| without(word, from_end(word))));
        }
        for part in &self.parts {
            let cuts = stretches(part.word.len());
            sketches.extend(cuts.map(|cut| {
                self.with_words(|word| {
                    if *word == part.word {
                        without(word, cut.clone())
                    } else {
                        word.clone()
                    }
                })
            }));
        }
        sketches
    }

    fn with_words(&self, change: impl Fn(&Word) -> Word) -> Sketch {
        (
            self.parts
                .iter()
                .map(|part| Part {
                    word: change(&part.word),
                    ..part.clone()
                })
                .collect(),
            false,
        )
    }

    /// Plainer coefficients, then the tests written out, then earlier letters.
    fn plainer(&self) -> Vec<Sketch> {
        let with_coefficients = |change: &dyn Fn(usize, &Number) -> Number| -> Sketch {
            let changed = |(index, part): (usize, &Part)| Part {
                coefficient: change(index, &part.coefficient),
                ..part.clone()
            };
            (self.parts.iter().enumerate().map(changed).collect(), false)
        };
        let sign = |value: &Number| {
            if value.is_negative() {
                -Number::ONE
            } else {
                Number::ONE
            }
        };
        let mut sketches = vec![with_coefficients(&|_, value| sign(value))];
        for (chosen, part) in self.parts.iter().enumerate() {
            let factor = Number::ONE
                .checked_div(&part.coefficient)
                .expect("no part has the coefficient 0");
            sketches.push(with_coefficients(&|_, value| value * &factor));
            let (top, bottom) = to_parts(&part.coefficient);
            let halved = [top.bits() / 2, 1].map(|shift| from_integer(&top >> shift));
            let plainer = [
                Number::ONE,
                sign(&part.coefficient),
                from_integer(top.clone()),
            ]
            .into_iter()
            .chain(halved);
            let smaller_bottom =
                from_integer(top).checked_div(&from_integer(&bottom >> (bottom.bits() / 2)));
            for value in plainer
                .chain(smaller_bottom)
                .filter(|value| !value.is_zero())
            {
                sketches.push(with_coefficients(&|index, old| {
                    if index == chosen {
                        value.clone()
                    } else {
                        old.clone()
                    }
                }));
            }
        }
        sketches.push((self.function.terms().map(Part::count).collect(), false));
        for part in self.parts.iter().filter(|part| part.word.len() <= 16) {
            for position in 0..part.word.len() {
                let lowered = [
                    &part.word[..position],
                    &[Letter::new(0)],
                    &part.word[position + 1..],
                ]
                .concat();
                sketches.push(self.with_words(|word| {
                    if *word == part.word {
                        lowered.clone()
                    } else {
                        word.clone()
                    }
                }));
            }
        }
        sketches
    }
}

/// The whole of `0..length`, then its halves, and so on down to single places.
fn stretches(length: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let widths = std::iter::successors((length > 0).then_some(length), |&width| {
        (width > 1).then(|| width.div_ceil(2))
    });
    widths.flat_map(move |width| {
        (0..length)
            .step_by(width)
            .map(move |start| start..start + width)
    })
}

fn without<T: Clone>(items: &[T], cut: std::ops::Range<usize>) -> Vec<T> {
    items
        .iter()
        .enumerate()
        .filter(|(index, _)| !cut.contains(index))
        .map(|(_, item)| item.clone())
        .collect()
}
