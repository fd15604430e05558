//! Writes an automorphism of a free group as Nielsen moves, or shows that a map is none.
//!
//! This is Nielsen's method. While it makes an image smaller, the image of a letter a is replaced by
//! that of ab. Words are ordered by their length, and then by their two halves, since length alone
//! can get stuck, as on ab, Cb and CAb.
//!
//! When no move is left, no image cancels more than half of a neighbour in a product. Nor do both
//! neighbours of y = pq⁻¹ cancel a half, as in xp⁻¹·pq⁻¹·qz: putting the lesser of p and q in place of
//! the other would be a move. So each factor of a reduced product keeps a letter, and the images
//! generate the group only if they are its letters.

use subcount_core::error::invalid;
use subcount_core::group::{inverse, inverse_word};
use subcount_core::limits::Budget;
use subcount_core::{Letter, Limit, Limits, Result, Word};

const WHAT: &str = "writing the automorphism as Nielsen moves";

/// The automorphism a ↦ abᵏ, which keeps each other generator. Either letter may be an inverse.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) a: Letter,
    pub(crate) b: Letter,
    /// At least 1.
    pub(crate) k: isize,
}

/// φ = π∘τ₁∘…∘τₙ.
pub(crate) struct Factors {
    /// The image of each letter under π.
    pub(crate) permutation: Vec<Letter>,
    /// τ₁ to τₙ.
    pub(crate) moves: Vec<Move>,
}

/// `images` has a reduced word for each letter, inverses included, and none is empty.
pub(crate) fn factorise(mut images: Vec<Word>, limits: &Limits) -> Result<Factors> {
    let mut letters = Budget::new(limits, Limit::Letters, WHAT);
    let mut moves = Vec::new();
    while let Some((Move { a, b, mut k }, mut image)) = smaller_image(&images, &mut letters)? {
        // A high power of one move is much cheaper to apply than its factors.
        let right = &images[b.index()];
        while let cancelled = cancellation(&image, right)
            && 2 * cancelled > right.len()
        {
            image.truncate(image.len() - cancelled);
            image.extend(&right[cancelled..]);
            letters.spend(right.len())?;
            k += 1;
        }
        if image.is_empty() {
            return Err(invalid(
                "this is no automorphism of the free group: it sends some word to the identity",
            ));
        }
        images[inverse(a).index()] = inverse_word(&image);
        images[a.index()] = image;
        // The images are now those of φ∘(a ↦ abᵏ), so φ ends in the inverse of that move.
        moves.push(Move {
            a,
            b: inverse(b),
            k,
        });
    }
    if images.iter().any(|image| image.len() > 1) {
        return Err(invalid(
            "this is no automorphism of the free group: the images generate a proper subgroup",
        ));
    }
    moves.reverse();
    Ok(Factors {
        permutation: images.concat(),
        moves,
    })
}

/// A move that makes an image smaller, with the new image of its a. Of those that shorten one, it
/// is a move that cancels most.
fn smaller_image(images: &[Word], letters: &mut Budget) -> Result<Option<(Move, Word)>> {
    let all = (0..images.len() as u32).map(Letter::new);
    let mut starting_with: Vec<Vec<Letter>> = vec![Vec::new(); images.len()];
    for letter in all.clone() {
        starting_with[images[letter.index()][0].index()].push(letter);
    }
    letters.spend(images.len())?;
    let mut best: Option<(Move, Word)> = None;
    let mut best_saving = 0;
    for a in all {
        let left = &images[a.index()];
        let cancelling = inverse(left[left.len() - 1]);
        for &b in starting_with[cancelling.index()]
            .iter()
            .filter(|&&b| b != a && b != inverse(a))
        {
            let right = &images[b.index()];
            let cancelled = cancellation(left, right);
            letters.spend(cancelled)?;
            let Some(saving) = (2 * cancelled).checked_sub(right.len()) else {
                continue;
            };
            if best.is_some() && saving <= best_saving {
                continue;
            }
            letters.spend(left.len())?;
            let product = [&left[..left.len() - cancelled], &right[cancelled..]].concat();
            if saving > 0 || halves(&product) < halves(left) {
                (best, best_saving) = (Some((Move { a, b, k: 1 }, product)), saving);
            }
        }
    }
    Ok(best)
}

/// How many letters of each word cancel in their product.
fn cancellation(left: &[Letter], right: &[Letter]) -> usize {
    let opposite = left.iter().rev().zip(right);
    opposite.take_while(|&(&x, &y)| x == inverse(y)).count()
}

/// The first half of `word` and that of its inverse, the lesser one first.
fn halves(word: &[Letter]) -> [Word; 2] {
    let half = word.len().div_ceil(2);
    let mut both = [
        word[..half].to_vec(),
        inverse_word(&word[word.len() - half..]),
    ];
    both.sort();
    both
}
