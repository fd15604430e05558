//! The requests about counting functions.

use std::sync::Arc;

use serde::Deserialize;
use subcount_automata::{Automaton, Encoding, Format};
use subcount_checker::Method;
use subcount_core::error::invalid;
use subcount_core::read::Origin;
use subcount_core::{Result, Source};

use super::chain::Chain;
use super::choice;
use super::formula::{Formula, read_formulas};
use super::host::{Ask, Certified, Given, Held, Host, Proof};
use super::reading::{Reading, operand, problem, words_and_text};
use super::words::{Spelling, WordList};
use crate::input::Input;
use crate::question::Question;
use crate::report;

/// `check` and `equiv`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Check {
    /// One function, or the two whose difference is meant.
    pub functions: Vec<Given>,
    /// How to read them.
    #[serde(default)]
    pub reading: Reading,
    /// By default, the fastest for the domain.
    #[serde(default, deserialize_with = "choice::optional")]
    pub method: Option<Method>,
    /// Whether to allow a homomorphism of the free group.
    #[serde(default)]
    pub cohomologous: bool,
    /// Whether the report is to have a certificate.
    #[serde(default)]
    pub certify: bool,
}

impl Ask for Check {
    type Reply = report::Check;

    fn ask(self, host: &mut dyn Host) -> Result<report::Check> {
        let problem = self.reading.problem(self.functions, host)?;
        let mut question = Question::new(problem).with_cohomologous(self.cohomologous);
        if let Some(method) = self.method {
            question = question.with_method(method);
        }
        if self.certify {
            question.certify()
        } else {
            question.check()
        }
    }
}

/// `check --batch`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CheckLines {
    /// A text or a file with an expression on each line.
    pub lines: Given,
    /// How to read them.
    #[serde(default)]
    pub reading: Reading,
    /// By default, the fastest for the domain.
    #[serde(default, deserialize_with = "choice::optional")]
    pub method: Option<Method>,
}

impl Ask for CheckLines {
    type Reply = Batch;

    fn ask(self, host: &mut dyn Host) -> Result<Batch> {
        Ok(Batch {
            input: self.reading.input(host)?,
            source: self.lines.source("the lines", host)?,
            method: self.method,
        })
    }
}

/// Lines that are checked only as their reports are taken, since there may be millions.
#[derive(Debug)]
pub struct Batch {
    input: Input,
    source: Source,
    method: Option<Method>,
}

impl Batch {
    /// The report on each line, whose notes the host has not seen.
    pub fn reports(&self) -> Result<impl Iterator<Item = Result<report::Check>> + '_> {
        self.input.check_lines(&self.source, self.method)
    }
}

/// `verify`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Verify {
    /// The certificate.
    pub certificate: Given,
    /// One function, or the two whose difference is meant.
    pub functions: Vec<Given>,
    /// How to read them.
    #[serde(default)]
    pub reading: Reading,
    /// Whether to allow a homomorphism of the free group.
    #[serde(default)]
    pub cohomologous: bool,
}

impl Ask for Verify {
    type Reply = report::Verification;

    fn ask(self, host: &mut dyn Host) -> Result<report::Verification> {
        let proof = match self.certificate.value(host)? {
            Held::Certificate(proof) => proof,
            saved => {
                let source = saved.saved_source("the certificate", host)?;
                Arc::new(Proof::read_for_function(&source, host.limits())?)
            }
        };
        let question = Question::new(self.reading.problem(self.functions, host)?)
            .with_cohomologous(self.cohomologous);
        match &*proof {
            Proof::Function(certificate) => question.verify(certificate),
            Proof::Measure(certificate) => question.verify_measure(certificate),
            Proof::Automaton(_) => Err(invalid(
                "this certificate is about an automaton, not a counting function",
            )),
        }
    }
}

/// Reads a function, to be held for later requests.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Read {
    /// The function.
    pub function: Given,
    /// How to read it.
    #[serde(default)]
    pub reading: Reading,
}

impl Ask for Read {
    type Reply = Formula;

    fn ask(self, host: &mut dyn Host) -> Result<Formula> {
        let input = self.reading.input(host)?;
        let operand = operand(self.function, &input, host)?;
        let (mut formulas, notes) = read_formulas(&input, vec![operand])?;
        host.note(&notes)?;
        Ok(formulas.remove(0))
    }
}

/// `convert`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Convert {
    /// The function.
    pub function: Given,
    /// How to read it.
    #[serde(default)]
    pub reading: Reading,
}

impl Ask for Convert {
    type Reply = report::Converted;

    fn ask(self, host: &mut dyn Host) -> Result<report::Converted> {
        let problem = self.reading.problem(vec![self.function], host)?;
        Question::new(problem).convert()
    }
}

/// `eval`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Eval {
    /// The function.
    pub function: Given,
    /// How to read it.
    #[serde(default)]
    pub reading: Reading,
    /// The words.
    #[serde(default)]
    pub words: Vec<Spelling>,
    /// One more long word, or records of FASTA.
    pub text: Option<Given>,
    /// Whether to read each as a cyclic word.
    #[serde(default)]
    pub cyclic: bool,
}

impl Ask for Eval {
    type Reply = report::Values;

    fn ask(self, host: &mut dyn Host) -> Result<report::Values> {
        let input = self.reading.input(host)?;
        let words = words_and_text(self.words, self.text, host)?;
        Question::new(problem(&input, vec![self.function], &words, host)?).values(self.cyclic)
    }
}

/// `range`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Range {
    /// The function.
    pub function: Given,
    /// How to read it.
    #[serde(default)]
    pub reading: Reading,
    /// Whether to make a certificate.
    #[serde(default)]
    pub certify: bool,
}

impl Ask for Range {
    type Reply = Certified<report::Range>;

    fn ask(self, host: &mut dyn Host) -> Result<Certified<report::Range>> {
        let question = Question::new(self.reading.problem(vec![self.function], host)?);
        let report = question.range()?;
        let certificate = self
            .certify
            .then(|| question.certify_range(&report))
            .transpose()?
            .map(Proof::from);
        Ok(Certified {
            report,
            certificate,
        })
    }
}

/// `crosscheck`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Crosscheck {
    /// The function.
    pub function: Given,
    /// How to read it.
    #[serde(default)]
    pub reading: Reading,
}

impl Ask for Crosscheck {
    type Reply = report::Crosscheck;

    fn ask(self, host: &mut dyn Host) -> Result<report::Crosscheck> {
        let problem = self.reading.problem(vec![self.function], host)?;
        Question::new(problem).crosscheck()
    }
}

/// Several functions.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Family {
    /// A text or a file with an expression on each line.
    Lines(Given),
    /// One function in each entry.
    Each(Vec<Given>),
}

/// `span`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Span {
    /// The functions.
    pub family: Family,
    /// How to read them.
    #[serde(default)]
    pub reading: Reading,
    /// Whether to allow a homomorphism of the free group.
    #[serde(default)]
    pub cohomologous: bool,
}

impl Ask for Span {
    type Reply = report::Span;

    fn ask(self, host: &mut dyn Host) -> Result<report::Span> {
        let problem = match self.family {
            Family::Each(functions) => self.reading.problem(functions, host)?,
            Family::Lines(lines) => {
                let input = self.reading.input(host)?;
                let problem = input.read_family(&lines.source("the family", host)?)?;
                host.note(&problem.notes)?;
                problem
            }
        };
        Question::new(problem)
            .with_cohomologous(self.cohomologous)
            .span()
    }
}

/// `defect`, which is always in the free group.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Defect {
    /// The function.
    pub function: Given,
    /// How to read it.
    #[serde(default)]
    pub reading: Reading,
}

impl Ask for Defect {
    type Reply = report::Defect;

    fn ask(self, host: &mut dyn Host) -> Result<report::Defect> {
        let input = self.reading.input(host)?.in_group();
        Question::new(problem(&input, vec![self.function], &[], host)?).defect()
    }
}

/// `bavard`, which is always in the free group.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bavard {
    /// The summands of the chain: words, each with any sign and coefficient.
    pub chain: WordList,
    /// The quasimorphism that gives the bound.
    pub function: Option<Given>,
    /// Or else the longest word of the best one.
    pub length: Option<usize>,
    /// How to read them.
    #[serde(default)]
    pub reading: Reading,
}

impl Ask for Bavard {
    type Reply = report::Bavard;

    fn ask(self, host: &mut dyn Host) -> Result<report::Bavard> {
        if self.function.is_some() == self.length.is_some() {
            return Err(invalid("give either --function or --length"));
        }
        let lists_hyphen = self
            .reading
            .alphabet
            .as_ref()
            .is_some_and(|letters| letters.has('-'));
        let chain = Chain::read(
            self.chain,
            self.reading.tokens || lists_hyphen,
            host.limits(),
        )?;
        host.note(&chain.notes)?;
        let input = self.reading.input(host)?.in_group();
        let problem = problem(&input, Vec::from_iter(self.function), &chain.words, host)?;
        let question = Question::new(problem).with_coefficients(chain.coefficients);
        match self.length {
            Some(length) => question.best_bavard(length),
            None => question.bavard(),
        }
    }
}

/// `encode`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Encode {
    /// The function.
    pub function: Given,
    /// How to read it.
    #[serde(default)]
    pub reading: Reading,
    /// By default, the first that the format can hold.
    #[serde(default, deserialize_with = "choice::optional")]
    pub kind: Option<Encoding>,
    /// The format in which it is going to be written.
    #[serde(default, deserialize_with = "choice::optional")]
    pub to: Option<Format>,
    /// Whether each term counts the most copies of its word that do not overlap.
    #[serde(default)]
    pub disjoint: bool,
}

impl Ask for Encode {
    type Reply = Arc<Automaton>;

    fn ask(self, host: &mut dyn Host) -> Result<Arc<Automaton>> {
        let (_, encoding) = Format::pair(self.to, self.kind)?;
        let problem = self.reading.problem(vec![self.function], host)?;
        // An automaton's file does not say where its alphabet came from, as a report does.
        if problem.origin == Origin::Assumed {
            host.inform("no letter appears, so the alphabet is {a}");
        }
        let question = Question::new(problem);
        if self.disjoint {
            question.encode_disjoint(encoding).map(Arc::new)
        } else {
            question.encode(encoding).map(Arc::new)
        }
    }
}
