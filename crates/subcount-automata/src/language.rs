//! Regular languages as domains, from a regular expression or an automaton.

use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::ast::{self, Ast, ClassSetItem};
use regex_syntax::hir::translate::Translator;
use subcount_core::domain::{DEAD, Dfa, State, restricted};
use subcount_core::error::invalid;
use subcount_core::limits::{exceeded, require};
use subcount_core::read::{Fault, first_letter, locate};
use subcount_core::{Alphabet, Domain, Error, Limit, Limits, Number, Result, brief};

use crate::automaton::{Automaton, Semiring};
use crate::graph::Search;

const WHAT: &str = "the automaton of the regular expression";

impl Automaton {
    /// The words over its alphabet on which it has a run, whatever its weights.
    ///
    /// # Errors
    /// If making it deterministic is past a limit.
    pub fn domain(&self, limits: &Limits) -> Result<Domain> {
        accepted_by(&Domain::monoid(&self.alphabet), self, ACCEPTED, limits)
    }
}

/// Completes "the words …" for the language of an automaton.
pub const ACCEPTED: &str = "that the automaton accepts";

/// The words of `domain` on which `automaton` has a run, whatever its weights. `phrase` completes
/// "the words …".
pub fn accepted_by(
    domain: &Domain,
    automaton: &Automaton,
    phrase: &str,
    limits: &Limits,
) -> Result<Domain> {
    // The minimal automaton depends only on the language, and so do the witnesses and generated
    // cases that follow.
    let minimal = automaton
        .over(domain.alphabet(), limits)?
        .determinized(limits)?
        .quotient(limits)?;
    let rank = domain.alphabet().rank();
    require(
        limits,
        Limit::Transitions,
        minimal.states().saturating_mul(rank),
        "the automaton of the domain",
    )?;
    let mut next = vec![DEAD; minimal.states() * rank];
    for step in &minimal.transitions {
        next[step.source * rank + step.letter.index()] = step.target as State;
    }
    let accepting = (0..minimal.states())
        .map(|state| minimal.final_weight(state).is_some())
        .collect();
    restricted(domain, &Dfa::trimmed(rank, next, accepting), phrase, limits)
}

/// A regular expression in the syntax of the `regex` crate, in which spaces only separate letters.
#[derive(Debug)]
pub struct Pattern {
    given: String,
    /// The text with one private-use character for each letter whose name is longer, and those
    /// names.
    text: String,
    long_names: Vec<String>,
    /// For each byte of `text`, where in the given text it came from.
    origins: Vec<usize>,
}

/// What papers write in a regular expression, and the syntax here would take for letters.
const NOTATION: &str = "εϵ𝜀·⋅∗∪⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹";
const SYNTAX: &str =
    "here powers are written a*, a+ and a{2}, a union is a|b, and the empty word is ()";
const STAND_INS: u32 = 0xf0000;

/// The letter such as `a₁` or `\sigma` that `text` starts with, as a word would read it, and its
/// length there.
fn compound_letter(text: &str, declared: Option<&Alphabet>) -> Option<(String, usize)> {
    let (name, spelling) = first_letter(text)
        .filter(|(name, _)| !name.starts_with(regex_syntax::is_meta_character))?;
    let second = spelling.chars().nth(1)?.to_string();
    let is_meant = |alphabet: &Alphabet| {
        let accent_is_a_letter =
            name.chars().count() == 1 && !second.is_ascii() && alphabet.letter(&second).is_some();
        alphabet.letter(&name).is_some() && !accent_is_a_letter
    };
    (!text.starts_with(char::is_whitespace) && declared.is_none_or(is_meant))
        .then_some((name, spelling.len()))
}

impl Pattern {
    /// Finds the letters that take several characters: the long names of `declared`, and those such
    /// as `a_1` or `a₁`.
    pub fn new(given: &str, declared: Option<&Alphabet>) -> Pattern {
        let long: Vec<&str> = declared
            .iter()
            .flat_map(|a| a.names())
            .filter(|name| name.chars().nth(1).is_some())
            .collect();
        let mut pattern = Pattern {
            given: given.to_owned(),
            text: String::new(),
            long_names: vec![],
            origins: vec![],
        };
        let mut rest = given;
        while let Some(first) = rest.chars().next() {
            let named = long
                .iter()
                .filter(|&name| rest.starts_with(name))
                .map(|&name| (name.to_owned(), name.len()));
            let taken = match named
                .chain(compound_letter(rest, declared))
                .max_by_key(|(_, length)| *length)
            {
                Some((name, length)) if name.chars().count() == 1 => {
                    pattern.text.push_str(&name);
                    length
                }
                Some((name, length)) => {
                    if !pattern.long_names.contains(&name) {
                        pattern.long_names.push(name.clone());
                    }
                    pattern.text.extend(pattern.stand_in(&name));
                    length
                }
                None => {
                    // An escape, a count of repetitions and a group's name are copied whole, since
                    // they hold no letter.
                    let length = match first {
                        '\\' => rest.chars().take(2).map(char::len_utf8).sum(),
                        '{' => rest.find('}').unwrap_or(1),
                        '(' if rest.starts_with("(?P<") || rest.starts_with("(?<") => {
                            rest.find('>').unwrap_or(1)
                        }
                        _ => first.len_utf8(),
                    };
                    pattern
                        .text
                        .extend(rest[..length].chars().filter(|c| !c.is_whitespace()));
                    length
                }
            };
            pattern
                .origins
                .resize(pattern.text.len(), given.len() - rest.len());
            rest = &rest[taken..];
        }
        pattern
    }

    fn stand_in(&self, name: &str) -> Option<char> {
        char::from_u32(STAND_INS + self.long_names.iter().position(|long| long == name)? as u32)
    }

    fn fault(&self, offset: usize, error: Error) -> Error {
        let at = &self.given[self
            .origins
            .get(offset)
            .copied()
            .unwrap_or(self.given.len())..];
        locate(
            "the regular expression",
            &self.given,
            Fault::from_error(at, error),
        )
    }

    fn parse(&self) -> Result<Ast> {
        ast::parse::Parser::new()
            .parse(&self.text)
            .map_err(|error| {
                let cause = match error.kind() {
                    ast::ErrorKind::NestLimitExceeded(depth) => {
                        format!(
                            "past a fixed limit: a regular expression nests at most {depth} deep"
                        )
                    }
                    kind => kind.to_string(),
                };
                self.fault(error.span().start.offset, invalid(cause))
            })
    }

    /// Calls `mention` on each letter that the expression names. A range names its letters only if
    /// `inferring`.
    pub fn name_letters(
        &self,
        inferring: bool,
        mut mention: impl FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        const WIDEST_RANGE: usize = 4096;
        if self
            .text
            .strip_prefix('$')
            .is_some_and(|rest| rest.ends_with('$'))
        {
            return Err(self.fault(
                0,
                invalid("`$` is an anchor here; leave out the dollar signs of LaTeX"),
            ));
        }
        let named = ast::visit(
            &self.parse()?,
            Named {
                text: &self.text,
                found: Vec::new(),
            },
        );
        let named = named.map_err(|offset| self.fault(offset, invalid(SYNTAX)))?;
        for (offset, low, high) in named
            .into_iter()
            .filter(|(_, low, high)| inferring || low == high)
        {
            if (low..=high).nth(WIDEST_RANGE).is_some() {
                return Err(self.fault(
                    offset,
                    invalid("this range names too many letters; declare the alphabet"),
                ));
            }
            if inferring && low == high && NOTATION.contains(low) {
                let cause =
                    format!("`{low}` is a letter only if the alphabet declares it; {SYNTAX}");
                return Err(self.fault(offset, invalid(cause)));
            }
            for letter in low..=high {
                let long = (letter as u32)
                    .checked_sub(STAND_INS)
                    .and_then(|index| self.long_names.get(index as usize));
                mention(long.unwrap_or(&letter.to_string()))
                    .map_err(|error| self.fault(offset, error))?;
            }
        }
        Ok(())
    }

    /// The words of `domain` that the expression matches whole.
    pub fn restrict(&self, domain: &Domain, limits: &Limits) -> Result<Domain> {
        let phrase = format!("that match {}", brief(&self.given));
        accepted_by(
            domain,
            &self.automaton(domain.alphabet(), limits)?,
            &phrase,
            limits,
        )
    }

    fn automaton(&self, alphabet: &Alphabet, limits: &Limits) -> Result<Automaton> {
        /// The memory that is allowed for each state.
        const BYTES: usize = 512;
        let too_large = || exceeded(limits, Limit::Subsets, WHAT);
        let hir = Translator::new().translate(&self.text, &self.parse()?);
        let hir = hir.map_err(|error| {
            self.fault(error.span().start.offset, invalid(error.kind().to_string()))
        })?;
        let room = (limits.get(Limit::Subsets) as usize).saturating_mul(BYTES);
        let plain = thompson::Config::new()
            .which_captures(thompson::WhichCaptures::None)
            .nfa_size_limit(Some(room / 8));
        let nfa = thompson::Compiler::new()
            .configure(plain)
            .build_from_hir(&hir)
            .map_err(|_| too_large())?;
        if nfa.look_set_any().contains_word() {
            return Err(invalid(
                "a word boundary such as `\\b` has no meaning in a word of letters",
            ));
        }
        // The lazy automaton builds only the states that the letters reach. It must never forget
        // and renumber them.
        let whole = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(room)
            .minimum_cache_clear_count(Some(0));
        let lazy = DFA::builder()
            .configure(whole)
            .build_from_nfa(nfa)
            .map_err(|_| too_large())?;
        let cache = &mut lazy.create_cache();
        let start = lazy
            .start_state(cache, &start::Config::new().anchored(Anchored::Yes))
            .map_err(|_| too_large())?;

        // A long name that the expression lacks is still one letter to `.` and to a negated class.
        let unnamed = char::from_u32(STAND_INS + self.long_names.len() as u32).unwrap_or(char::MAX);
        let spell = |name: &str| match name.chars().nth(1) {
            None => name.to_owned(),
            Some(_) => self.stand_in(name).unwrap_or(unnamed).to_string(),
        };
        let spelled: Vec<String> = alphabet.names().map(spell).collect();
        let mut builder = Automaton::builder(Semiring::Boolean, alphabet);
        let mut states = Search::new([start]);
        while let Some((number, state)) = states.next() {
            require(limits, Limit::Subsets, states.nodes.len(), WHAT)?;
            require(
                limits,
                Limit::Transitions,
                states.nodes.len().saturating_mul(alphabet.rank()),
                WHAT,
            )?;
            if lazy
                .next_eoi_state(cache, state)
                .map_err(|_| too_large())?
                .is_match()
            {
                builder.final_weight(number, Number::ONE);
            }
            for (letter, text) in alphabet.letters().zip(&spelled) {
                let next = text
                    .bytes()
                    .try_fold(state, |state, byte| lazy.next_state(cache, state, byte));
                if let Some(next) =
                    Some(next.map_err(|_| too_large())?).filter(|next| !next.is_dead())
                {
                    builder.transition(
                        number,
                        letter,
                        states.offer(number, letter, next),
                        Number::ONE,
                    );
                }
            }
        }
        builder.initial_weight(0, Number::ONE).build(limits)
    }
}

/// Collects the characters and ranges that an expression spells out, with their offsets. It stops
/// at the offset of a `^` that is meant as a power, as in `(ab)^n`: as an anchor it would quietly
/// change the language.
struct Named<'a> {
    text: &'a str,
    found: Vec<(usize, char, char)>,
}

impl ast::Visitor for Named<'_> {
    type Output = Vec<(usize, char, char)>;
    type Err = usize;

    fn finish(self) -> Result<Self::Output, Self::Err> {
        Ok(self.found)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::Literal(literal) => {
                self.found
                    .push((literal.span.start.offset, literal.c, literal.c))
            }
            Ast::Concat(concat) => {
                let is_exponent = |rest: &str| rest.starts_with(|c: char| !")|$".contains(c));
                let later = concat
                    .asts
                    .iter()
                    .filter(|part| !matches!(part, Ast::Flags(_)))
                    .skip(1);
                let mut offsets = later.map(|part| part.span().start.offset);
                offsets
                    .find(|&at| self.text[at..].strip_prefix('^').is_some_and(is_exponent))
                    .map_or(Ok(()), Err)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        match item {
            ClassSetItem::Literal(literal) => {
                self.found
                    .push((literal.span.start.offset, literal.c, literal.c))
            }
            ClassSetItem::Range(range) => {
                self.found
                    .push((range.span.start.offset, range.start.c, range.end.c))
            }
            _ => {}
        }
        Ok(())
    }
}
