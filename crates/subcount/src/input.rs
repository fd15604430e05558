//! Reads the functions, words and domain of one question together, since all of them bear on its
//! alphabet.

use subcount_automata::Automaton;
use subcount_automata::language::{ACCEPTED, Pattern, accepted_by, numbers};
use subcount_core::error::invalid;
use subcount_core::read::{
    Binder, DomainOptions, Draft, DraftWord, Notes, Options, Origin, Reader, Streamed,
    declared_alphabet, declared_domain, doubt_alphabet, needs_declaring, significant_lines,
};
use subcount_core::{Alphabet, Domain, Limits, Result, Source};

use crate::family::{Family, Member};
use crate::problem::Problem;

/// How to read a question.
///
/// The alphabet is the one that is set here, else the one that the input declares, else the letters
/// that appear in the functions, the words and the domain, sorted.
///
/// ```
/// use subcount::{Checker, Input, Source};
///
/// let problem = Input::new().within_regex("(ab|ba)*").read([Source::new("f", "[a] - [b]")], [])?;
/// assert!(Checker::new(&problem.domain).check(&problem.functions[0])?.is_bounded());
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Input {
    pub(crate) alphabet: Option<Alphabet>,
    /// The note on how the alphabet was written.
    alphabet_note: Option<String>,
    options: Options,
    forbidden: Vec<Source>,
    regex: Option<String>,
    automaton: Option<Automaton>,
    limits: Limits,
}

/// What the sources say before they are read in full.
pub(crate) struct Header {
    pub(crate) alphabet: Option<(Alphabet, Origin)>,
    pub(crate) domain: Option<Domain>,
    notes: Vec<String>,
}

/// The texts that narrow the domain, once they are read and before the alphabet is settled.
struct Restrictions {
    forbidden: Vec<DraftWord>,
    pattern: Option<Pattern>,
}

impl Input {
    /// Reads on a free monoid, within the default limits.
    pub fn new() -> Input {
        Input::default()
    }

    /// Sets the alphabet. A letter outside it is an error.
    #[must_use]
    pub fn with_alphabet(self, alphabet: &Alphabet) -> Input {
        Input {
            alphabet: Some(alphabet.clone()),
            alphabet_note: None,
            ..self
        }
    }

    /// Sets the alphabet as a user wrote it, such as `abc` or `up,down`. A problem gets a note if
    /// that looks like a slip, as `a;b` does.
    ///
    /// # Errors
    /// If it is no alphabet.
    pub fn with_letters(self, letters: &str) -> Result<Input> {
        let alphabet: Alphabet = letters.parse()?;
        Ok(Input {
            alphabet_note: doubt_alphabet(letters, &alphabet),
            alphabet: Some(alphabet),
            ..self
        })
    }

    /// Lets spaces separate the letters, as in a table of word n-grams. Unless an alphabet is set or
    /// declared, any token is a letter.
    #[must_use]
    pub fn with_tokens(mut self) -> Input {
        self.options.tokens = true;
        self
    }

    /// Says whether a table's first row is a header, which is otherwise guessed.
    #[must_use]
    pub fn with_header(mut self, has_header: bool) -> Input {
        self.options.header = Some(has_header);
        self
    }

    /// Says which columns of a table hold the words and the coefficients, each by its name in the
    /// header or by its number from 1.
    #[must_use]
    pub fn with_columns(mut self, word: &str, coefficient: &str) -> Input {
        self.options.columns = Some([word.to_owned(), coefficient.to_owned()]);
        self
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(self, limits: &Limits) -> Input {
        Input {
            limits: limits.clone(),
            ..self
        }
    }

    /// Reads on the free group, where `A` or `a^-1` is the inverse of `a`, and `phi[w]` is a Brooks
    /// quasimorphism.
    #[must_use]
    pub fn in_group(mut self) -> Input {
        self.options.group = true;
        self
    }

    /// Keeps only the words without `subword`. Each call adds one.
    #[must_use]
    pub fn forbidding(self, subword: &str) -> Input {
        self.forbidding_source(Source::new("the forbidden word", subword))
    }

    pub(crate) fn forbidding_source(mut self, subword: Source) -> Input {
        self.forbidden.push(subword);
        self
    }

    /// Keeps only the words that `regex`, in the syntax of the `regex` crate, matches whole.
    #[must_use]
    pub fn within_regex(self, regex: &str) -> Input {
        Input {
            regex: Some(regex.to_owned()),
            ..self
        }
    }

    /// Keeps only the words on which `automaton` has a run, whatever its weights. If its letters
    /// have names such as `up`, it declares the alphabet, unless something else does.
    #[must_use]
    pub fn within_automaton(self, automaton: &Automaton) -> Input {
        Input {
            automaton: Some(automaton.clone()),
            ..self
        }
    }

    /// Reads each of `functions` as an expression, a table or JSON, and each of `words` as one
    /// word. A file of FASTA gives a word for each record.
    ///
    /// # Errors
    /// If a text cannot be read, or is past a limit. The error has its place.
    pub fn read(
        &self,
        functions: impl IntoIterator<Item = Source>,
        words: impl IntoIterator<Item = Source>,
    ) -> Result<Problem> {
        self.read_streamed(functions.into_iter().map(Streamed::from), words)
    }

    /// Reads an expression from each line of `source`, all over one alphabet.
    ///
    /// # Errors
    /// As for [`read`](Self::read), or if there is no such line.
    pub fn read_family(&self, source: &Source) -> Result<Problem> {
        let lines = expression_lines(source)?;
        let header = self.header(&[source])?;
        let mut reader = self.reader(&header)?;
        let drafts = lines
            .iter()
            .map(|line| reader.expression(source, line))
            .collect::<Result<_>>()?;
        self.assemble(&header, reader, drafts, &[], &[])
            .map(Family::together)
    }

    /// Reads a word from each line of `source`, as a file of a spanning tree's edges has them.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_words(&self, source: &Source) -> Result<Problem> {
        let words: Vec<(&Source, &str)> = significant_lines(source.text())
            .map(|line| (source, line))
            .collect();
        let header = self.header(&[])?;
        self.assemble(&header, self.reader(&header)?, Vec::new(), &words, &[])
            .map(Family::together)
    }

    /// The domain that is set here, without any function. Unless the alphabet is set too, it is the
    /// letters that the domain names.
    ///
    /// ```
    /// use subcount::Input;
    ///
    /// let domain = Input::new().within_regex("(ab|ba)*").domain()?;
    /// assert!(domain.contains(&domain.alphabet().word("abba")?));
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn domain(&self) -> Result<Domain> {
        Ok(self.read([], [])?.domain)
    }

    /// A generator of functions on the domain that is set here. If none is, it chooses the alphabet
    /// too.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    #[cfg(feature = "fuzz")]
    pub fn generator(&self) -> Result<crate::Generator> {
        let generator = crate::Generator::new().with_limits(&self.limits);
        if self.alphabet.is_none() && !self.domain_options().has_any() {
            return Ok(generator);
        }
        let mut domain = self.domain()?;
        // A free group or the words without aa would be left with one letter, which nobody means.
        let has_chosen_letters =
            self.alphabet.is_some() || self.regex.is_some() || self.automaton.is_some();
        let generators = domain.alphabet().rank() / if self.options.group { 2 } else { 1 };
        if !has_chosen_letters && generators < 2 {
            domain = self.read([], [Source::new("the letters", "a b")])?.domain;
        }
        Ok(generator.with_domain(&domain))
    }

    fn domain_options(&self) -> DomainOptions {
        DomainOptions {
            group: self.options.group,
            forbid: !self.forbidden.is_empty(),
            within: self.regex.is_some() || self.automaton.is_some(),
        }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    pub(crate) fn header(&self, sources: &[&Source]) -> Result<Header> {
        let mut notes = Notes::default();
        let alphabet = declared_alphabet(self.alphabet.as_ref(), sources, &mut notes)?;
        let domain = declared_domain(self.domain_options(), sources, &self.limits, &mut notes)?;
        let notes = self
            .alphabet_note
            .iter()
            .cloned()
            .chain(notes.sentences())
            .collect();
        Ok(Header {
            alphabet,
            domain,
            notes,
        })
    }

    fn options(&self, header: &Header) -> Options {
        Options {
            group: self.is_in_group(header),
            ..self.options.clone()
        }
    }

    /// The letters of the domain's automaton, if they have names such as `up`. They serve as a
    /// declared alphabet: else `[up]` would count u and p, which the automaton never reads.
    pub(crate) fn named_letters(&self) -> Option<&Alphabet> {
        let own = self.automaton.as_ref()?.alphabet();
        own.names().any(needs_declaring).then_some(own)
    }

    pub(crate) fn reader(&self, header: &Header) -> Result<Reader> {
        let named = self
            .named_letters()
            .map(|own| (own.clone(), Origin::Declared));
        Reader::new(
            header.alphabet.as_ref().or(named.as_ref()),
            &self.options(header),
            &self.limits,
        )
    }

    /// Completes a problem whose functions `reader` has read. A domain that this input has made
    /// before is `known`, and serves again if its alphabet fits.
    pub(crate) fn assemble(
        &self,
        header: &Header,
        reader: Reader,
        drafts: Vec<Draft>,
        words: &[(&Source, &str)],
        known: &[Domain],
    ) -> Result<Family> {
        let (common, mut binder) = self.settle(header, reader, words, known)?;
        let mut members = Vec::with_capacity(drafts.len());
        for draft in drafts {
            members.push(Member::bind(draft, &mut binder)?);
        }
        Ok(Family { common, members })
    }

    /// All of that problem but its functions, and what completes those.
    pub(crate) fn settle(
        &self,
        header: &Header,
        mut reader: Reader,
        words: &[(&Source, &str)],
        known: &[Domain],
    ) -> Result<(Problem, Binder)> {
        let mut draft_words = Vec::new();
        for (source, text) in words {
            draft_words.extend(reader.words(source, text)?);
        }
        let restrictions = self.read_restrictions(&mut reader, &self.options(header))?;
        let binder = reader.finish()?;
        let mut notes = header.notes.clone();
        notes.extend(binder.notes().sentences());
        notes.extend(
            restrictions
                .pattern
                .iter()
                .flat_map(|pattern| pattern.notes.clone()),
        );
        if let Some(automaton) = &self.automaton {
            notes.extend(numbers::note_on_runs(automaton, &self.limits)?);
        }
        let domain = match known
            .iter()
            .find(|known| known.alphabet() == binder.alphabet())
        {
            Some(known) => known.clone(),
            None => self.build_domain(header, restrictions, &binder)?,
        };
        let common = Problem {
            word_names: draft_words
                .iter_mut()
                .map(|word| word.name.take())
                .collect(),
            words: draft_words
                .into_iter()
                .map(|word| binder.word(word))
                .collect(),
            origin: binder.origin(),
            notes,
            limits: self.limits.clone(),
            ..Problem::new(&domain, [])
        };
        Ok((common, binder))
    }

    fn is_in_group(&self, header: &Header) -> bool {
        self.options.group || header.domain.as_ref().is_some_and(Domain::is_group)
    }

    /// Shows `reader` the letters of the domain, since they belong to the alphabet too.
    fn read_restrictions(&self, reader: &mut Reader, options: &Options) -> Result<Restrictions> {
        let forbidden = self
            .forbidden
            .iter()
            .map(|source| reader.forbidden_word(source))
            .collect::<Result<_>>()?;
        let is_inferring = reader.declared().is_none();
        let pattern = self
            .regex
            .as_ref()
            .map(|regex| Pattern::read(regex, reader, options))
            .transpose()?;
        if let Some(automaton) = &self.automaton {
            let mut is_read = vec![false; automaton.alphabet().rank()];
            for step in automaton.transitions() {
                is_read[step.letter.index()] = true;
            }
            for (name, is_read) in automaton.alphabet().names().zip(is_read) {
                // Beside a declared alphabet, a letter that the automaton lists and never reads
                // does no harm.
                if is_read || is_inferring {
                    reader.mention(name)?;
                }
            }
        }
        Ok(Restrictions { forbidden, pattern })
    }

    fn build_domain(
        &self,
        header: &Header,
        restrictions: Restrictions,
        binder: &Binder,
    ) -> Result<Domain> {
        let (alphabet, limits) = (binder.alphabet(), &self.limits);
        let mut domain = match &header.domain {
            _ if self.is_in_group(header) => Domain::group(alphabet, limits)?,
            Some(declared) if declared.alphabet() == alphabet => declared.clone(),
            Some(declared) => {
                let own = declared.alphabet();
                return Err(invalid(format!(
                    "the function has a domain over {own}, not {alphabet}"
                )));
            }
            None => Domain::monoid(alphabet),
        };
        if !restrictions.forbidden.is_empty() {
            let subwords: Vec<_> = restrictions
                .forbidden
                .into_iter()
                .map(|word| binder.word(word))
                .collect();
            domain = domain.forbidding(&subwords, limits)?;
        }
        if let Some(pattern) = &restrictions.pattern {
            domain = pattern.restrict(&domain, limits)?;
        }
        if let Some(automaton) = &self.automaton {
            domain = accepted_by(&domain, automaton, ACCEPTED, limits)?;
        }
        Ok(domain)
    }
}

pub(crate) fn expression_lines(source: &Source) -> Result<Vec<&str>> {
    let lines: Vec<&str> = significant_lines(source.text()).collect();
    if lines.is_empty() {
        Err(invalid(format!(
            "{} is empty; it should have an expression on each line",
            source.name()
        )))
    } else {
        Ok(lines)
    }
}
