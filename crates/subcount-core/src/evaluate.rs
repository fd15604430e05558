//! The value of a counting function on plain and on cyclic words, in time linear in the function
//! plus the text.

use foldhash::HashSet;

use crate::alphabet::{Alphabet, Letter};
use crate::error::Result;
use crate::function::{CountingFunction, Term, view};
use crate::limits::{Budget, Limits};
use crate::matcher::{Matcher, Node};
use crate::number::{Holding, Number, Sum};
use crate::storage::{AnyView, Symbol, View};

/// A counting function that is prepared for evaluation on many words.
///
/// ```
/// use subcount::{CountingFunction, Evaluator, Limits};
///
/// let f: CountingFunction = "[aa] + 10[ba]".parse()?;
/// let evaluator = Evaluator::new(&f, &Limits::default())?;
/// let word = f.alphabet().word("aaab")?;
/// assert_eq!(evaluator.value(&word)?, 2.into());
/// assert_eq!(evaluator.cyclic_value(&word)?, 12.into());
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Evaluator {
    alphabet: Alphabet,
    matcher: Matcher,
    longest: usize,
    limits: Limits,
}

impl Evaluator {
    /// Prepares `function`.
    ///
    /// # Errors
    /// If its trie is past the limit on states.
    pub fn new(function: &CountingFunction, limits: &Limits) -> Result<Evaluator> {
        let matcher = Matcher::new(function.terms(), limits)?;
        let (alphabet, longest) = (function.alphabet().clone(), function.longest_word());
        Ok(Evaluator {
            alphabet,
            matcher,
            longest,
            limits: limits.clone(),
        })
    }

    /// The value on `word`. The empty word occurs in it once more than it has letters.
    ///
    /// # Errors
    /// If a letter is outside the alphabet, or the value is past the limit on digits.
    pub fn value(&self, word: &[Letter]) -> Result<Number> {
        Ok(self.weight_from(0, word)? + self.matcher.weight(0))
    }

    /// The value on the cyclic word `word`, round which a longer word wraps as often as it needs.
    /// The empty cyclic word has the value 0.
    ///
    /// # Errors
    /// As for [`value`](Self::value).
    pub fn cyclic_value(&self, word: &[Letter]) -> Result<Number> {
        // After this many whole turns, the node no longer depends on where the text began.
        let turns = self.longest.div_ceil(word.len().max(1));
        let run_up = word.iter().cycle().take(turns * word.len());
        self.weight_from(
            run_up.fold(0, |node, &letter| self.matcher.step(node, letter)),
            word,
        )
    }

    fn weight_from(&self, mut node: Node, word: &[Letter]) -> Result<Number> {
        self.alphabet.require_word(word)?;
        let (mut sum, mut pace) = (
            Sum::default(),
            Budget::unlimited(&self.limits, "evaluating the function"),
        );
        if word.len() < self.matcher.nodes() {
            for &letter in word {
                pace.spend(1)?;
                node = self.matcher.step(node, letter);
                sum.add(self.matcher.weight(node));
            }
            return sum.total(&self.limits);
        }
        // On a long text, counting first keeps a huge coefficient from being added once for each
        // letter.
        let mut visits = vec![0_u64; self.matcher.nodes()];
        for &letter in word {
            pace.spend(1)?;
            node = self.matcher.step(node, letter);
            visits[node as usize] += 1;
        }
        let mut holding = Holding::new(&self.limits, "the parts of the value");
        for (node, count) in (0..).zip(visits) {
            sum.add(&holding.kept(Number::from(count) * self.matcher.weight(node))?);
        }
        sum.total(&self.limits)
    }
}

/// An evaluator that is right on `words` and on their cyclic words only. It leaves out most terms
/// that cannot occur there, so a few short words do not pay for the trie of a huge function.
pub fn evaluator_for(
    function: &CountingFunction,
    words: &[&[Letter]],
    limits: &Limits,
) -> Result<Evaluator> {
    const SIEVED_TEXT: usize = 1 << 20;
    if words.iter().map(|word| word.len()).sum::<usize>() > SIEVED_TEXT {
        return Evaluator::new(function, limits);
    }
    let candidates = match view(function) {
        AnyView::Narrow(view) => candidates(&view, words),
        AnyView::Wide(view) => candidates(&view, words),
    };
    Evaluator::new(
        &CountingFunction::new(function.alphabet(), candidates)?,
        limits,
    )
}

/// The terms that are short, or begin with a window of one of the cyclic words.
fn candidates<S: Symbol>(view: &View<'_, S>, words: &[&[Letter]]) -> Vec<Term> {
    const WINDOW: usize = 16;
    let unrolled = |word: &&[Letter]| {
        word.iter()
            .cycle()
            .take(word.len() + WINDOW)
            .copied()
            .collect()
    };
    let unrolled: Vec<Vec<Letter>> = words.iter().map(unrolled).collect();
    let windows: HashSet<&[Letter]> = unrolled
        .iter()
        .flat_map(|text| text.windows(WINDOW))
        .collect();
    let may_occur = |word: &[S]| {
        word.first_chunk::<WINDOW>()
            .is_none_or(|start| windows.contains(&start.map(|s| view.letter(s))[..]))
    };
    let kept = view.rows.iter().filter(|row| may_occur(view.word(row)));
    kept.map(|row| {
        (
            view.spell(view.word(row)),
            row.coefficient.value(view.large),
        )
    })
    .collect()
}
