//! A counting function f after a substitution φ. Up to a bounded function, w ↦ f(φ(w)) is a
//! counting function again if φ is a morphism of a free monoid that erases no letter, or an
//! automorphism of a free group. The two agree on every cyclic word.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

mod group;
mod monoid;
mod nielsen;

use subcount_core::domain::{require_alphabet, require_letters};
use subcount_core::error::invalid;
use subcount_core::group::{inverse, inverse_word, reduced};
use subcount_core::{CountingFunction, Domain, Letter, Limits, Result, Term, Word, brief, combine};

/// `function` after the substitution that has these `images`, and keeps each other letter.
pub fn substitute(
    function: &CountingFunction,
    domain: &Domain,
    images: &[(Letter, Word)],
    limits: &Limits,
) -> Result<CountingFunction> {
    require_alphabet(domain, function.alphabet())?;
    if !domain.is_monoid() && !domain.is_group() {
        return Err(invalid(format!(
            "a substitution acts on a free monoid or a free group, not on {domain}"
        )));
    }
    let images = image_of_each_letter(domain, images)?;
    let terms = without_empty_word(function, limits)?;
    let terms = if domain.is_group() {
        group::after_automorphism(terms, images, limits)?
    } else {
        monoid::after_morphism(&terms, &images, limits)?
    };
    CountingFunction::new(domain.alphabet(), terms)
}

fn image_of_each_letter(domain: &Domain, given: &[(Letter, Word)]) -> Result<Vec<Word>> {
    let alphabet = domain.alphabet();
    let mut images: Vec<Option<Word>> = vec![None; alphabet.rank()];
    let mut set = |letter: Letter, image: Word| {
        let name = brief(alphabet.name(letter));
        if image.is_empty() && domain.is_group() {
            return Err(invalid(format!(
                "this is no automorphism of the free group: it sends `{name}` to the identity"
            )));
        }
        if image.is_empty() {
            return Err(invalid(format!(
                "the substitution erases `{name}`, so the result need not be a counting function"
            )));
        }
        if *images[letter.index()].get_or_insert_with(|| image.clone()) != image {
            return Err(invalid(format!(
                "the substitution gives `{name}` two different images"
            )));
        }
        Ok(())
    };
    for (letter, image) in given {
        require_letters(domain, &[*letter])?;
        require_letters(domain, image)?;
        if domain.is_group() {
            let image = reduced(image, false);
            set(*letter, image.clone())?;
            set(inverse(*letter), inverse_word(&image))?;
        } else {
            set(*letter, image.clone())?;
        }
    }
    let with_defaults = alphabet.letters().zip(images);
    Ok(with_defaults
        .map(|(letter, image)| image.unwrap_or(vec![letter]))
        .collect())
}

/// The terms of `function`, with the sum of the letters for `[ε]`. Those differ by 1.
fn without_empty_word(function: &CountingFunction, limits: &Limits) -> Result<Vec<Term>> {
    let mut terms = combine(function.terms().collect(), limits)?;
    if let Some(position) = terms.iter().position(|(word, _)| word.is_empty()) {
        let (_, coefficient) = terms.swap_remove(position);
        let letters = function.alphabet().letters();
        terms.extend(letters.map(|letter| (vec![letter], coefficient.clone())));
    }
    Ok(terms)
}
