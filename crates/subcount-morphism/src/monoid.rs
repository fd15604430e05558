//! The count of a word u after a morphism φ that erases no letter.
//!
//! An occurrence of u in φ(w) starts at some offset in the image of one letter x of w. It then runs
//! through the images of the next letters y₁, …, yₖ, and ends inside the last. So `[u]` becomes the
//! sum of `[x y₁ … yₖ]` over all those *covers* of u. If φ sends a to ab and keeps b, then `[bb]`
//! becomes `[ab] + [bb]`.
//!
//! A word may have exponentially many covers, so they are counted before any is written.

use subcount_core::limits::Budget;
use subcount_core::number::long_bytes;
use subcount_core::{Letter, Limit, Limits, Result, Term, Word, combine};

const WHAT: &str = "the function after the substitution";

struct Morphism<'a> {
    images: &'a [Word],
    /// For each letter y, the letters whose image starts with y.
    starting_with: Vec<Vec<Letter>>,
    /// For each letter y, each letter x and offset at which the image of x has y.
    places_of: Vec<Vec<(Letter, usize)>>,
    steps: Budget,
}

/// A letter of a cover, and the position in u that its image reaches. That is at most the length of
/// u.
type Step = (Letter, usize);

/// The covers of one word u, as the paths to its end in a graph on its positions. Each step lies on
/// such a path.
struct Covers {
    /// The steps from each position. Those from 0 may start inside an image, so a letter may be
    /// there many times.
    onwards: Vec<Vec<Step>>,
    count: u64,
    /// The letters of all the covers together.
    letters: u64,
}

/// No word of `terms` or of `images` is empty.
pub(crate) fn after_morphism(
    terms: &[Term],
    images: &[Word],
    limits: &Limits,
) -> Result<Vec<Term>> {
    let mut morphism = Morphism::new(images, limits);
    let [mut count, mut letters, mut storage] = [Limit::Terms, Limit::Letters, Limit::Storage]
        .map(|limit| Budget::new(limits, limit, WHAT));
    for (word, coefficient) in terms {
        let covers = morphism.covers(word)?;
        count.spend(covers.count)?;
        letters.spend(covers.letters)?;
        storage.spend(covers.count.saturating_mul(long_bytes(coefficient)))?;
    }
    let mut result = Vec::new();
    for (word, coefficient) in terms {
        morphism
            .covers(word)?
            .for_each(|cover| result.push((cover.to_vec(), coefficient.clone())));
    }
    combine(result, limits)
}

impl<'a> Morphism<'a> {
    fn new(images: &'a [Word], limits: &Limits) -> Morphism<'a> {
        let mut morphism = Morphism {
            images,
            starting_with: vec![Vec::new(); images.len()],
            places_of: vec![Vec::new(); images.len()],
            steps: Budget::new(limits, Limit::Steps, WHAT),
        };
        for (letter, image) in (0..).map(Letter::new).zip(images) {
            morphism.starting_with[image[0].index()].push(letter);
            for (offset, inner) in image.iter().enumerate() {
                morphism.places_of[inner.index()].push((letter, offset));
            }
        }
        morphism
    }

    fn covers(&mut self, word: &[Letter]) -> Result<Covers> {
        // For each position, the number of paths from there to the end, and their steps in all.
        let mut sizes: Vec<(u64, u64)> = vec![(0, 0); word.len() + 1];
        sizes[word.len()] = (1, 0);
        let mut onwards: Vec<Vec<Step>> = vec![Vec::new(); word.len()];
        for position in (0..word.len()).rev() {
            let next = word[position].index();
            let at_starts = self.starting_with[next].iter().map(|&letter| (letter, 0));
            let places = match position {
                0 => self.places_of[next].clone(),
                _ => at_starts.collect(),
            };
            for (letter, offset) in places {
                let (image, rest) = (&self.images[letter.index()][offset..], &word[position..]);
                let common = image.iter().zip(rest).take_while(|(x, y)| x == y).count();
                self.steps.spend(16 + 4 * common)?;
                let (paths, steps) = sizes[position + common];
                if common == image.len().min(rest.len()) && paths > 0 {
                    onwards[position].push((letter, position + common));
                    let (own_paths, own_steps) = &mut sizes[position];
                    *own_paths = own_paths.saturating_add(paths);
                    *own_steps = own_steps.saturating_add(steps).saturating_add(paths);
                }
            }
        }
        let (count, letters) = sizes[0];
        Ok(Covers {
            onwards,
            count,
            letters,
        })
    }
}

impl Covers {
    /// Calls `take` with each cover, by a depth-first search.
    fn for_each(&self, mut take: impl FnMut(&[Letter])) {
        let mut cover = Word::new();
        let mut untried = vec![self.onwards[0].iter()];
        while let Some(steps) = untried.last_mut() {
            let Some(&(letter, position)) = steps.next() else {
                untried.pop();
                cover.pop();
                continue;
            };
            cover.push(letter);
            match self.onwards.get(position) {
                Some(steps) => untried.push(steps.iter()),
                None => {
                    take(&cover);
                    cover.pop();
                }
            }
        }
    }
}
