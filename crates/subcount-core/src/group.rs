//! Free groups, whose alphabet has each generator followed by its inverse.

use foldhash::HashSet;

use crate::alphabet::{Alphabet, Letter, Word};
use crate::error::{Result, invalid};
use crate::function::{CountingFunction, Term, view};
use crate::limits::Limits;
use crate::number::Sum;
use crate::storage::{AnyView, Symbol, View};
use crate::text::brief;

/// How the inverse of a letter is written after it.
pub const INVERSE_POWERS: [&str; 4] = ["^-1", "^{-1}", "^(-1)", "⁻¹"];

/// The inverse of a letter in the alphabet of a free group.
#[inline]
pub fn inverse(letter: Letter) -> Letter {
    Letter::new(letter.index() as u32 ^ 1)
}

/// The inverse of a word in the alphabet of a free group.
pub fn inverse_word(word: &[Letter]) -> Word {
    word.iter().rev().map(|&letter| inverse(letter)).collect()
}

/// The reduced form of a word in the alphabet of a free group, which is also cyclically reduced if
/// `cyclic`.
pub fn reduced(word: &[Letter], cyclic: bool) -> Word {
    let mut stack = Word::with_capacity(word.len());
    for &letter in word {
        if stack.pop_if(|last| *last == inverse(letter)).is_none() {
            stack.push(letter);
        }
    }
    if !cyclic {
        return stack;
    }
    let opposite_pairs = stack.iter().zip(stack.iter().rev());
    let cancelling = opposite_pairs
        .take_while(|&(&first, &last)| first == inverse(last))
        .count();
    stack[cancelling..stack.len() - cancelling].to_vec()
}

/// The name of the inverse: the same with its first character in the other case.
pub fn inverse_name(name: &str) -> Result<String> {
    let swap = |name: &str| -> String {
        let mut rest = name.chars();
        let first: String = match rest.next() {
            Some(first) if first.is_lowercase() => first.to_uppercase().collect(),
            first => first.into_iter().flat_map(char::to_lowercase).collect(),
        };
        first + rest.as_str()
    };
    let other = swap(name);
    if other == name || swap(&other) != name {
        let is_digit = name.starts_with(|c: char| c.is_ascii_digit());
        let hint = if is_digit {
            "; for generators such as x0, add --tokens"
        } else {
            ""
        };
        return Err(invalid(format!(
            "`{}` cannot be a generator of a free group: it has no other case to name its \
             inverse{hint}",
            brief(name)
        )));
    }
    Ok(other)
}

/// The alphabet of the free group whose generators or inverses are `names`. Beside `up`, they may
/// list its inverse as `Up`, as `UP` or as `up^-1`.
pub(crate) fn with_inverses<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Result<Alphabet> {
    let listed: HashSet<&str> = names.clone().collect();
    let is_unpaired = |name: &str| {
        listed.contains(name) && inverse_name(name).is_ok_and(|other| !listed.contains(&*other))
    };
    let mut paired: Vec<String> = Vec::new();
    let mut seen: HashSet<String> = HashSet::default();
    for mut name in names {
        let base = INVERSE_POWERS
            .iter()
            .find_map(|power| name.strip_suffix(power));
        if let Some(base) = base.filter(|base| !base.is_empty() && is_unpaired(name)) {
            name = base;
        }
        let cases = [name.to_lowercase(), name.to_uppercase()];
        let are_a_pair =
            cases.iter().any(|case| case == name) && cases.iter().all(|case| is_unpaired(case));
        let pair = if are_a_pair {
            cases
        } else if name.starts_with(char::is_lowercase) {
            [name.to_owned(), inverse_name(name)?]
        } else {
            [inverse_name(name)?, name.to_owned()]
        };
        if seen.insert(pair[0].clone()) {
            paired.extend(pair);
        }
    }
    Alphabet::new(paired)
}

/// The only homomorphism that can be within bounded distance of `function`, by its non-zero values
/// on the generators, and `function` less that homomorphism. It sends a generator to the value on
/// that cyclic word.
pub fn split_homomorphism(
    function: &CountingFunction,
    limits: &Limits,
) -> Result<(Vec<Term>, CountingFunction)> {
    let (mut of_powers, of_empty) = match view(function) {
        AnyView::Narrow(view) => sum_powers(&view),
        AnyView::Wide(view) => sum_powers(&view),
    };
    let of_empty = of_empty.total(limits)?;
    let mut images: Vec<Term> = Vec::new();
    for generator in function.alphabet().letters().step_by(2) {
        let image = std::mem::take(&mut of_powers[generator.index()]).total(limits)? + &of_empty;
        if !image.is_zero() {
            images.push((vec![generator], image));
        }
    }
    let terms = images
        .iter()
        .flat_map(|(word, image)| [([word[0]], image.clone()), ([inverse(word[0])], -image)]);
    let rest = function.minus(&CountingFunction::new(function.alphabet(), terms)?)?;
    Ok((images, rest))
}

/// The coefficients of the powers of each letter, and those of the empty word. Nothing else occurs
/// in a cyclic letter.
fn sum_powers<S: Symbol>(view: &View<'_, S>) -> (Vec<Sum>, Sum) {
    let (mut of_powers, mut of_empty) = (Vec::new(), Sum::default());
    of_powers.resize_with(view.rank, Sum::default);
    for row in view.rows {
        match view.word(row) {
            [] => row.coefficient.add_to(&mut of_empty, view.large),
            [first, rest @ ..] if rest.iter().all(|symbol| symbol == first) => {
                row.coefficient
                    .add_to(&mut of_powers[view.letter(*first).index()], view.large);
            }
            _ => {}
        }
    }
    (of_powers, of_empty)
}
