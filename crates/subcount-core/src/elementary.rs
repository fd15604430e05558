//! The functions that have a name of their own: the tests `starts[u]` and `ends[u]`, and Brooks
//! quasimorphisms.

use crate::alphabet::{Letter, Word};
use crate::domain::Domain;
use crate::error::{Result, invalid};
use crate::function::CountingFunction;
use crate::group::{inverse_word, reduced};
use crate::number::Number;
use crate::text::brief;

impl CountingFunction {
    /// The test that is 1 on the words of `domain` that start with `word`, and 0 on its other
    /// words.
    ///
    /// ```
    /// use subcount::{Alphabet, CountingFunction, Domain};
    ///
    /// let alphabet: Alphabet = "ab".parse()?;
    /// let test = CountingFunction::starts(&Domain::monoid(&alphabet), &alphabet.word("b")?)?;
    /// assert_eq!(test.to_string(), "[b] - [ab] - [bb]");
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a letter is outside the alphabet, or the domain is a free group and the word is not
    /// reduced.
    pub fn starts(domain: &Domain, word: &[Letter]) -> Result<CountingFunction> {
        less_extensions(domain, word, |x| [&[x], word].concat())
    }

    /// The test that is 1 on the words of `domain` that end with `word`, and 0 on its other words.
    ///
    /// # Errors
    /// As for [`starts`](Self::starts).
    pub fn ends(domain: &Domain, word: &[Letter]) -> Result<CountingFunction> {
        less_extensions(domain, word, |x| [word, &[x]].concat())
    }

    /// The Brooks quasimorphism `phi[word]` on a free group: the count of `word` less that of its
    /// inverse.
    ///
    /// ```
    /// use subcount::{CountingFunction, Domain, Limits};
    ///
    /// let group = Domain::group(&"ab".parse()?, &Limits::default())?;
    /// let phi = CountingFunction::brooks(&group, &group.alphabet().word("ab")?)?;
    /// assert_eq!(phi.to_string(), "[ab] - [BA]");
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `group` is no free group, or `word` is not one of its reduced words.
    pub fn brooks(group: &Domain, word: &[Letter]) -> Result<CountingFunction> {
        if !group.is_group() {
            return Err(invalid(format!(
                "a Brooks quasimorphism lives on a free group, not on {group}"
            )));
        }
        require_term(group, word)?;
        let inverted = inverse_word(word);
        CountingFunction::new(
            group.alphabet(),
            [(word, Number::ONE), (&inverted, -Number::ONE)],
        )
    }
}

/// The count of `word`, less that of each word that `extend` makes of it with one more letter.
fn less_extensions(
    domain: &Domain,
    word: &[Letter],
    extend: impl Fn(Letter) -> Word,
) -> Result<CountingFunction> {
    require_term(domain, word)?;
    let longer = domain
        .alphabet()
        .letters()
        .map(extend)
        .filter(|longer| can_occur(domain, longer));
    let subtracted = longer.map(|longer| (longer, -Number::ONE));
    CountingFunction::new(
        domain.alphabet(),
        [(word.to_vec(), Number::ONE)].into_iter().chain(subtracted),
    )
}

fn can_occur(domain: &Domain, word: &[Letter]) -> bool {
    !domain.is_group() || reduced(word, false) == word
}

fn require_term(domain: &Domain, word: &[Letter]) -> Result<()> {
    domain.alphabet().require_word(word)?;
    if !can_occur(domain, word) {
        let spelled = brief(&domain.alphabet().spell(word));
        return Err(invalid(format!(
            "the word {spelled} is not reduced, so it occurs in no reduced word"
        )));
    }
    Ok(())
}
