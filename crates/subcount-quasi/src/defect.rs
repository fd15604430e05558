//! The defect of a quasimorphism and that of its homogenisation, each with a pair that attains it.
//!
//! The defect of an antisymmetric function is the largest value of a [tripod](crate::tripod). That
//! of its homogenisation is twice the largest value of a tripod with long legs. Each pair is
//! evaluated before it is returned, by code that knows nothing of tripods.

use subcount_checker::Checker;
use subcount_core::error::invalid;
use subcount_core::group::{inverse_word, reduced};
use subcount_core::{CountingFunction, Letter, Number, Result, Witness, Word};

use crate::legs::{Trie, first_after};
use crate::symmetry::{Antisymmetric, antisymmetric_part};
use crate::tripod::{Tripod, largest, require_few_terms};

/// A defect, with two elements of the group that attain it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attained {
    /// The supremum of |f(gh) − f(g) − f(h)|.
    pub value: Number,
    /// The first element, as a reduced word.
    pub g: Word,
    /// The second element, as a reduced word.
    pub h: Word,
}

/// The two numbers that are called the defect.
#[derive(Clone, Debug)]
pub struct Defects {
    /// That of the function itself, if it is exactly antisymmetric.
    pub plain: Option<Attained>,
    /// That of its homogenisation.
    pub homogeneous: Attained,
}

/// The defects of `function`. If it is no quasimorphism, the inner result is a witness that
/// f(g) + f(g⁻¹) is unbounded.
pub fn defects(checker: &Checker, function: &CountingFunction) -> Result<Result<Defects, Witness>> {
    let part = match antisymmetric_part(checker, function)? {
        Ok(part) => part,
        Err(witness) => return Ok(Err(witness)),
    };
    let homogeneous = defect(checker, function, &part, Kind::Homogeneous)?;
    let plain = if part.is_whole {
        Some(defect(checker, function, &part, Kind::Plain)?)
    } else {
        None
    };
    Ok(Ok(Defects { plain, homogeneous }))
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Plain,
    Homogeneous,
}

/// One defect of `function`, whose antisymmetric part is `part`.
pub(crate) fn defect(
    checker: &Checker,
    function: &CountingFunction,
    part: &Antisymmetric,
    kind: Kind,
) -> Result<Attained> {
    let (terms, limits) = (&part.terms, checker.limits());
    let letters = Vec::from_iter(function.alphabet().letters());
    require_few_terms(terms, letters.len(), limits)?;
    let trie = Trie::new(terms, &letters, limits)?;
    let legs = match kind {
        Kind::Plain => trie.short_legs(),
        Kind::Homogeneous => trie.long_legs(),
    };
    let Some(tripod) = largest(&legs, terms, limits)? else {
        return Ok(Attained::default());
    };
    let attained = match kind {
        Kind::Plain => plain_pair(tripod),
        Kind::Homogeneous => {
            let longest = terms.iter().map(|(word, _)| word.len()).max();
            homogeneous_pair(tripod, longest.expect("a tripod above 0 has a term"))
        }
    };

    let Attained { value, g, h } = &attained;
    let words = [[&g[..], h].concat(), g.clone(), h.clone()];
    let values = checker.values(function, &words, kind == Kind::Homogeneous)?;
    if &(&values[0] - &values[1]) - &values[2] != *value {
        return Err(invalid(
            "a pair does not attain the defect that was found, which is a bug: please report it",
        ));
    }
    Ok(attained)
}

fn plain_pair(tripod: Tripod) -> Attained {
    let [x, y, z] = tripod.legs;
    Attained {
        value: tripod.value,
        g: [&inverse_word(&x)[..], &z].concat(),
        h: [inverse_word(&z), y].concat(),
    }
}

/// Three paths between two copies of the tripod make three loops, which are g, h and gh. The terms
/// inside the paths cancel, and each copy adds its value.
fn homogeneous_pair(tripod: Tripod, longest_term: usize) -> Attained {
    let [x, y, z] = tripod.legs.map(|mut leg| {
        // Then no term spans a whole path.
        while 2 * leg.len() + 1 < longest_term {
            leg.push(first_after(&leg));
        }
        leg
    });
    let paths = [path(&x, &x), path(&y, &z), path(&z, &y)];
    let round = |out: &Word, back: &Word| reduced(&[&out[..], &inverse_word(back)].concat(), false);
    Attained {
        value: &tripod.value + &tripod.value,
        g: round(&paths[0], &paths[1]),
        h: round(&paths[1], &paths[2]),
    }
}

/// A reduced word that starts with `from`, and whose inverse starts with `to`.
fn path(from: &[Letter], to: &[Letter]) -> Word {
    let mut path = from.to_vec();
    if from.last() == to.last() {
        // A letter of another generator keeps them apart. There is one, as a tripod has three legs.
        let ends_in_first_generator = from.last().is_some_and(|last| last.index() < 2);
        path.push(Letter::new(if ends_in_first_generator { 2 } else { 0 }));
    }
    path.extend(inverse_word(to));
    path
}
