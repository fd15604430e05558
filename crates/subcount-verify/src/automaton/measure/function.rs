//! The rules for the range of a counting function.

use subcount_core::{CountingFunction, Domain, Limits, Number, Word, evaluator_for};

use crate::automaton::checking::{other_semiring, rule};
use crate::automaton::claims::{Ascent, Ceiling, Rate, Side};
use crate::certificate::Node;
use crate::rules::{Checked, Claim};

/// The claim about a function that has the certificate's own alphabet and domain.
pub(super) fn claim<'a>(
    function: &'a CountingFunction,
    domain: &'a Domain,
    limits: &'a Limits,
) -> Claim<'a> {
    let letters = domain.alphabet().letters().collect();
    Claim {
        function,
        domain,
        letters,
        limits,
    }
}

pub(super) fn check(
    given: Claim<'_>,
    sides: &[Option<Side>; 2],
    rates: &[Option<Rate>; 2],
) -> Checked {
    let opposite = given.function.negated();
    let negated = Claim {
        function: &opposite,
        letters: given.letters.clone(),
        ..given
    };
    for (index, (claim, sign)) in [(&negated, -Number::ONE), (&given, Number::ONE)]
        .into_iter()
        .enumerate()
    {
        if let Some(Side::Unknown(word, value) | Side::Bounded { word, value, .. }) = &sides[index]
        {
            let word = given.word(word);
            rule!(
                "value",
                given.domain.contains(&word) && value_on(&given, &word)? == *value,
                "a word is not in the domain, or does not have the value that is claimed"
            );
        }
        match &sides[index] {
            Some(Side::Bounded {
                bound,
                proof: Ceiling::Potentials(_, nodes),
                ..
            }) => below(claim, nodes, &(bound * &sign))?,
            Some(Side::Unbounded(Ascent::Slope(_, words))) => slope(claim, words)?,
            Some(Side::Bounded { .. } | Side::Unbounded(_)) => return Err(other_semiring()),
            Some(Side::Unknown(..)) | None => {}
        }
        if let Some(Rate {
            value,
            words,
            nodes,
        }) = &rates[index]
        {
            let (rate, length) = (value * &sign, words[1].len());
            rule!(
                "rate-attained",
                length > 0 && gain(claim, words)? == &rate * &length.into(),
                "a cycle is empty, or does not have the rate that is claimed"
            );
            follow(claim, nodes, &rate, None)?;
        }
    }
    Ok(())
}

fn value_on(claim: &Claim<'_>, word: &Word) -> Checked<Number> {
    Ok(evaluator_for(claim.function, &[word], claim.limits)?.value(word)?)
}

/// What each cycle adds in prefix·cycleⁿ·suffix for large n. Those words must be in the domain.
fn gain(claim: &Claim<'_>, words: &[Word; 3]) -> Checked<Number> {
    let words = words.each_ref().map(|word| claim.word(word));
    claim.in_domain(&words)?;
    Ok(evaluator_for(claim.function, &[&words[1]], claim.limits)?.cyclic_value(&words[1])?)
}

pub(super) fn slope(claim: &Claim<'_>, words: &[Word; 3]) -> Checked {
    rule!(
        "slope-positive",
        !words[1].is_empty() && gain(claim, words)? > Number::ZERO,
        "the function does not move towards this side on the cycle"
    );
    Ok(())
}

/// By induction, the potential of a word's node is at least its value.
pub(super) fn below(claim: &Claim<'_>, nodes: &[Node], bound: &Number) -> Checked {
    follow(claim, nodes, &Number::ZERO, Some(bound))?;
    if claim.domain.is_empty() {
        return Ok(());
    }
    rule!(
        "potential-start",
        nodes[0].potential >= value_on(claim, &Word::new())?,
        "the value of the empty word passes the potential of node 0"
    );
    rule!(
        "potential-bound",
        !claim.domain.contains(&[]) || nodes[0].potential <= *bound,
        "the potential of node 0 passes the bound"
    );
    Ok(())
}

/// Checks that f(w) − `rate`·|w| rises by no more than the potential, which takes finitely many values.
fn follow(claim: &Claim<'_>, nodes: &[Node], rate: &Number, bound: Option<&Number>) -> Checked {
    claim.follow(nodes, |step| {
        let (before, after) = (&nodes[step.from].potential, &nodes[step.to].potential);
        rule!(
            "potential-step",
            before + step.change <= after + rate,
            "the function passes the potential along the transition from node {} on the letter {}",
            step.from,
            step.letter
        );
        rule!(
            "potential-bound",
            !step.is_accepted || bound.is_none_or(|bound| after <= bound),
            "the potential of node {} passes the bound",
            step.to
        );
        Ok(())
    })
}
