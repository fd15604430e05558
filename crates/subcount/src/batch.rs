//! A file with a question of its own on each line. A short line may stand for a large function or a
//! large domain, so the lines are read and answered a group at a time.

use subcount_checker::Method;
use subcount_core::domain::dfa;
use subcount_core::limits::Budget;
use subcount_core::parallel::prelude::*;

use subcount_core::{Domain, Limit, Result, Source, footprint};

use crate::input::{Header, Input, expression_lines};
use crate::problem::Problem;
use crate::question::Question;
use crate::report;

/// A group ends at this many lines, or once it holds this many bytes.
const GROUP_LINES: usize = 1024;
const GROUP_BYTES: usize = 1 << 20;
/// The first round checks this many lines at once, and each later one twice as many, up to a group.
/// So the first reports come early even if each line is slow.
const FIRST_ROUND: usize = 16;
/// The domains of earlier lines are forgotten at this many, or once they hold this many bytes.
const KEPT_DOMAINS: usize = 256;
const KEPT_BYTES: usize = 64 << 20;

impl Input {
    /// Reads an expression from each line of `source` as a question of its own. Unless the alphabet
    /// is set or declared, each has the letters of its own line.
    ///
    /// # Errors
    /// As for [`read_family`](Self::read_family), or if the lines together are past
    /// [`Limit::Storage`]. [`check_lines`](Self::check_lines) holds only a few at a time.
    pub fn read_batch(&self, source: &Source) -> Result<Vec<Problem>> {
        /// What a byte of text can become in memory without any power or exponent.
        const PLAIN_GROWTH: usize = 16;
        let storage = Budget::new(self.limits(), Limit::Storage, "holding every line");
        let mut storage = storage.with_allowance(source.text().len().saturating_mul(PLAIN_GROWTH));
        let mut problems = Vec::new();
        for group in Groups::new(self, source)? {
            let group = group?;
            storage.spend(group.bytes)?;
            problems.extend(group.problems);
        }
        Ok(problems)
    }

    /// Checks each line that [`read_batch`](Self::read_batch) would read, by `method` or else the
    /// fastest. The reports come in the order of the lines.
    ///
    /// ```
    /// use subcount::{Input, Source};
    ///
    /// let (input, source) = (Input::new(), Source::new("the lines", "[ab] - [ba]\n[a]"));
    /// let mut reports = input.check_lines(&source, None)?;
    /// assert!(reports.next().expect("a first line")?.verdict.is_bounded());
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such line, or what the source declares cannot be read. A line that cannot be
    /// read gives an error in place of its report and of some before it, and nothing follows that.
    pub fn check_lines<'a>(
        &'a self,
        source: &'a Source,
        method: Option<Method>,
    ) -> Result<impl Iterator<Item = Result<report::Check>> + 'a> {
        let mut size = FIRST_ROUND;
        let rounds = Groups::new(self, source)?.flat_map(move |group| match group {
            Ok(group) => Vec::from_iter(rounds(group.problems, &mut size).into_iter().map(Ok)),
            Err(error) => vec![Err(error)],
        });
        Ok(rounds.flat_map(move |round| match round {
            Ok(problems) => problems
                .into_par_iter()
                .map(|problem| check(problem, method))
                .collect(),
            Err(error) => vec![Err(error)],
        }))
    }
}

/// Splits `problems` into rounds. The first has `size` of them, which doubles after each round.
fn rounds(mut problems: Vec<Problem>, size: &mut usize) -> Vec<Vec<Problem>> {
    let mut rounds = Vec::new();
    while !problems.is_empty() {
        let rest = problems.split_off(problems.len().min(*size));
        rounds.push(std::mem::replace(&mut problems, rest));
        *size = GROUP_LINES.min(2 * *size);
    }
    rounds
}

fn check(problem: Problem, method: Option<Method>) -> Result<report::Check> {
    match method {
        Some(method) => Question::new(problem).with_method(method).check(),
        None => Question::new(problem).check(),
    }
}

struct Group {
    problems: Vec<Problem>,
    /// About how much memory they take.
    bytes: usize,
}

struct Groups<'a> {
    input: &'a Input,
    source: &'a Source,
    header: Header,
    lines: std::vec::IntoIter<&'a str>,
    /// Those of earlier lines, the latest last. One serves again for a line with its alphabet.
    domains: Vec<Domain>,
}

impl<'a> Groups<'a> {
    fn new(input: &'a Input, source: &'a Source) -> Result<Groups<'a>> {
        let header = input.header(&[source])?;
        Ok(Groups {
            input,
            source,
            header,
            lines: expression_lines(source)?.into_iter(),
            domains: Vec::new(),
        })
    }

    fn read_group(&mut self) -> Result<Group> {
        // Over one alphabet the lines can share a reader, which is costly to set up for many
        // letters.
        let together = if self.header.alphabet.is_some() || self.input.named_letters().is_some() {
            GROUP_LINES
        } else {
            1
        };
        let mut group = Group {
            problems: Vec::new(),
            bytes: 0,
        };
        while self.lines.len() > 0
            && group.problems.len() < GROUP_LINES
            && group.bytes < GROUP_BYTES
        {
            let lines = self.lines.by_ref().take(together);
            let mut reader = self.input.reader(&self.header)?;
            let drafts = lines
                .map(|line| reader.expression(self.source, line))
                .collect::<Result<_>>()?;
            let family = self
                .input
                .assemble(&self.header, reader, drafts, &[], &self.domains)?;
            group.bytes += self.remember(&family.common.domain);
            for problem in family.apart() {
                group.bytes += footprint(&problem.functions[0]);
                group.problems.push(problem);
            }
        }
        Ok(group)
    }

    /// Keeps `domain` for later lines, and gives its bytes if it is new.
    fn remember(&mut self, domain: &Domain) -> usize {
        if self
            .domains
            .iter()
            .any(|known| known.alphabet() == domain.alphabet())
        {
            return 0;
        }
        let bytes =
            |domain: &Domain| dfa(domain).states() * domain.alphabet().rank() * size_of::<u32>();
        let held: usize = self.domains.iter().map(bytes).sum();
        if self.domains.len() == KEPT_DOMAINS || held > KEPT_BYTES {
            self.domains.clear();
        }
        self.domains.push(domain.clone());
        bytes(domain)
    }
}

impl Iterator for Groups<'_> {
    type Item = Result<Group>;

    fn next(&mut self) -> Option<Result<Group>> {
        if self.lines.len() == 0 {
            return None;
        }
        let group = self.read_group();
        if group.is_err() {
            self.lines = Vec::new().into_iter();
        }
        Some(group)
    }
}
