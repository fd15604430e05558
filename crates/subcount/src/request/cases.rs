//! The requests about generated cases, whose answer is known.

use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;
use subcount_automata::{Encoding, Format, Semiring};
use subcount_core::Result;
use subcount_core::error::invalid;
use subcount_fuzz::{
    AmbiguityBound, AutomatonCase, AutomatonGenerator, Case, Fuzzer, Generator, Report, Runner,
    Target,
};
pub use subcount_fuzz::{Reply as TargetReply, Subject, hosted_target, pause_saving};

use super::choice::{self, choice};
use super::host::{Ask, Given, Held, Host};
use super::reading::{Reading, problem};
use crate::report;

choice! {
    /// The answer to plant.
    Planted: "the answer" {
        Bounded = "bounded": "Some constant bounds the absolute values",
        Unbounded = "unbounded": "None does",
    }
}

choice! {
    /// A class of automata to generate.
    AutomatonClass: "the class of automata" {
        MinPlus = "min-plus": "The value is the least weight of a run",
        MaxPlus = "max-plus": "The value is the greatest weight of a run",
        SumProduct = "sum-product": "The value is the sum over the runs of the product of their weights",
        Copyless = "cra": "Copyless cost-register automata with non-negative coefficients",
    }
}

choice! {
    /// The most ambiguity of generated automata.
    MostAmbiguity: "the ambiguity" {
        Finite = "finite": "The number of runs on a word is bounded",
        Polynomial = "polynomial": "It is at most a polynomial in the length",
    }
}

choice! {
    /// What a solver gets in place of a generated function.
    Handed: "the kind" {
        Ambiguous = "ambiguous": "Its linearly ambiguous automaton",
        Deterministic = "deterministic": "Its deterministic min-plus automaton",
        CostRegister = "cra": "Its cost-register automaton",
        Function = "function": "The function itself",
    }
}

/// What goes for generated functions, and what goes for generated automata.
#[derive(Debug)]
pub enum ByKind<F, A> {
    /// The cases are functions.
    Functions(F),
    /// The cases are automata.
    Automata(A),
}

/// What the generated cases look like. The generator chooses whatever is left out.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Shape {
    /// The alphabet and the domain.
    pub reading: Reading,
    /// About how many terms a function has.
    pub terms: Option<usize>,
    /// The most letters in a word of a function.
    pub length: Option<usize>,
    /// Makes automata of this class, and not functions.
    #[serde(deserialize_with = "choice::optional")]
    pub automata: Option<AutomatonClass>,
    /// The most states of an automaton.
    pub states: Option<usize>,
    /// The most ambiguity of an automaton.
    #[serde(deserialize_with = "choice::optional")]
    pub ambiguity: Option<MostAmbiguity>,
}

impl Shape {
    fn generator(self, host: &mut dyn Host) -> Result<ByKind<Generator, AutomatonGenerator>> {
        let shapes_functions =
            self.terms.is_some() || self.length.is_some() || self.reading.sets_domain();
        if self.automata.is_some() && shapes_functions {
            return Err(invalid(
                "--terms, --length, --group, --forbid and --within are for functions, not for \
                 --automata",
            ));
        }
        if self.automata.is_none() && self.states.is_some() {
            return Err(invalid("--states goes with --automata"));
        }
        if self.automata.is_none() && self.ambiguity.is_some() {
            return Err(invalid("--ambiguity goes with --automata"));
        }
        let names_letters = self.reading.alphabet.is_some();
        let input = self.reading.input(host)?;
        // This shows the notes on the domain, for which a generator has no place.
        let domain = problem(&input, Vec::new(), &[], host)?.domain;
        let Some(class) = self.automata else {
            let mut generator = input.generator()?;
            if let Some(terms) = self.terms {
                generator = generator.with_terms(terms);
            }
            if let Some(length) = self.length {
                generator = generator.with_length(length);
            }
            return Ok(ByKind::Functions(generator));
        };
        let mut generator = match class {
            AutomatonClass::MinPlus => AutomatonGenerator::new(Semiring::MinPlus),
            AutomatonClass::MaxPlus => AutomatonGenerator::new(Semiring::MaxPlus),
            AutomatonClass::SumProduct => AutomatonGenerator::new(Semiring::SumProduct),
            AutomatonClass::Copyless => AutomatonGenerator::copyless(),
        }
        .with_limits(host.limits());
        if let Some(most) = self.ambiguity {
            generator = generator.with_ambiguity(match most {
                MostAmbiguity::Finite => AmbiguityBound::Finite,
                MostAmbiguity::Polynomial => AmbiguityBound::Polynomial,
            });
        }
        if names_letters {
            generator = generator.with_alphabet(domain.alphabet());
        }
        if let Some(states) = self.states {
            generator = generator.with_states(states);
        }
        Ok(ByKind::Automata(generator))
    }
}

/// `generate`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Generate {
    /// The answer to plant, which must be given.
    #[serde(default, deserialize_with = "choice::optional")]
    pub answer: Option<Planted>,
    /// The seed.
    #[serde(default)]
    pub seed: u64,
    /// What the case looks like.
    #[serde(default)]
    pub shape: Shape,
}

impl Ask for Generate {
    type Reply = ByKind<report::Generated, report::Generated<AutomatonCase>>;

    fn ask(self, host: &mut dyn Host) -> Result<Self::Reply> {
        let answer = self
            .answer
            .ok_or_else(|| invalid("--answer is bounded or unbounded"))?;
        Ok(match self.shape.generator(host)? {
            ByKind::Functions(generator) => {
                ByKind::Functions(report::Generated::new(match answer {
                    Planted::Bounded => generator.bounded(self.seed)?,
                    Planted::Unbounded => generator.unbounded(self.seed)?,
                }))
            }
            ByKind::Automata(generator) => ByKind::Automata(report::Generated::new(match answer {
                Planted::Bounded => generator.bounded(self.seed)?,
                Planted::Unbounded => generator.unbounded(self.seed)?,
            })),
        })
    }
}

/// `fuzz`. Without a solver or a reduction, it tests subcount's own methods.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Fuzz {
    /// The solver to test: a command line, or a target that the host holds.
    pub solver: Option<Given>,
    /// Or else the reduction.
    pub reduction: Option<Given>,
    /// The symbol table for the output of a reduction's command. The other choices for reading that
    /// are the [`Att`](super::Att) of `shape`, since one set of flags serves for `--within` too.
    pub symbols: Option<Given>,
    /// What a solver's command gets. By default, the first automaton that the format can hold.
    #[serde(deserialize_with = "choice::optional")]
    pub kind: Option<Handed>,
    /// The format in which it gets that. By default, JSON.
    #[serde(deserialize_with = "choice::optional")]
    pub to: Option<Format>,
    /// The seed.
    pub seed: u64,
    /// The most cases.
    pub cases: Option<u64>,
    /// The seconds after which no case is started.
    pub time: Option<f64>,
    /// The seconds that a command may take on one case.
    pub timeout: Option<f64>,
    /// Whether to go on after a failure.
    pub keep_going: bool,
    /// The folder in which failures are saved. Without one, none is.
    pub out: Option<Given>,
    /// A saved case, its folder or its text, to run in place of generated ones.
    pub replay: Option<Given>,
    /// What the cases look like.
    pub shape: Shape,
}

impl Ask for Fuzz {
    type Reply = ByKind<report::Fuzz, report::Fuzz<AutomatonCase>>;

    fn ask(mut self, host: &mut dyn Host) -> Result<Self::Reply> {
        self.reject_conflicts()?;
        let is_command = matches!(self.reduction, Some(Given::Text(_)));
        let fuzzer = self.fuzzer(host)?;
        let generator = self.shape.generator(host)?;
        let saved = self
            .replay
            .map(|saved| SavedCase::open(saved, host))
            .transpose()?;
        let progress = &host.progress().clone();
        // The host has shown the notes on an automaton that a routine of its own has read.
        let on_note = &mut |note: &str| {
            if is_command {
                host.note(&[note.to_owned()])
            } else {
                Ok(())
            }
        };
        let mut runner = Runner { progress, on_note };
        let found = match (saved, generator) {
            (Some(saved), _) => saved.replay(&fuzzer, &mut runner)?,
            (None, ByKind::Functions(generator)) => {
                ByKind::Functions(runner.run(&fuzzer.clone().with_generator(generator))?)
            }
            (None, ByKind::Automata(generator)) => {
                ByKind::Automata(runner.run_automata(&fuzzer, &generator)?)
            }
        };
        Ok(match found {
            ByKind::Functions(found) => {
                ByKind::Functions(report::Fuzz::new(&fuzzer, found, progress))
            }
            ByKind::Automata(found) => {
                ByKind::Automata(report::Fuzz::new(&fuzzer, found, progress))
            }
        })
    }
}

impl Fuzz {
    fn reject_conflicts(&self) -> Result<()> {
        let conflict = if self.solver.is_some() && self.reduction.is_some() {
            "give --solver or --reduction, not both"
        } else if self.solver.is_none() && (self.kind.is_some() || self.to.is_some()) {
            "--as and --to go with --solver"
        } else if self.reduction.is_none() && self.symbols.is_some() {
            "--symbols goes with --reduction"
        } else if self.kind.is_some() && self.shape.automata.is_some() {
            "--as is for functions, not for --automata"
        } else if self.replay.is_some() && (self.cases.is_some() || self.time.is_some()) {
            "--replay runs one case, so it takes neither --cases nor --time"
        } else {
            return Ok(());
        };
        Err(invalid(conflict))
    }

    /// The fuzzer takes its limits from its generator of functions, so it has one in any case.
    fn fuzzer(&mut self, host: &mut dyn Host) -> Result<Fuzzer> {
        let mut fuzzer = Fuzzer::new(self.target(host)?)
            .with_generator(Generator::new().with_limits(host.limits()))
            .with_seed(self.seed)
            .with_keep_going(self.keep_going);
        if let Some(cases) = self.cases {
            fuzzer = fuzzer.with_cases(cases);
        }
        if let Some(seconds) = self.time {
            fuzzer = fuzzer.with_time(duration("--time", seconds)?);
        }
        if let Some(seconds) = self.timeout {
            fuzzer = fuzzer.with_timeout(duration("--timeout", seconds)?);
        }
        if let Some(folder) = self.out.take() {
            fuzzer = fuzzer.with_folder(folder.path("the folder of failures", host)?);
        }
        Ok(fuzzer)
    }

    fn target(&mut self, host: &mut dyn Host) -> Result<Target> {
        let is_reduction = self.reduction.is_some();
        let Some(tested) = self.reduction.take().or(self.solver.take()) else {
            return Ok(Target::default());
        };
        let command = match tested.value(host)? {
            Held::Target(target) => return Ok(target),
            Held::Text(command) if is_reduction => {
                let path = self
                    .symbols
                    .take()
                    .map(|table| table.path("the symbol table", host));
                let symbols = path.map(|path| host.open(&path?)).transpose()?;
                let input = self.shape.reading.att.input();
                return Target::reduction_read_by(&command, &input, symbols.as_ref());
            }
            Held::Text(command) => command,
            _ => return Err(invalid("expected a command line")),
        };
        let encoding = match self.kind {
            None => None,
            Some(Handed::Ambiguous) => Some(Encoding::Ambiguous),
            Some(Handed::Deterministic) => Some(Encoding::Deterministic),
            Some(Handed::CostRegister) => Some(Encoding::CostRegister),
            Some(Handed::Function) if self.to.is_some_and(|format| format != Format::Json) => {
                return Err(invalid(
                    "a function is given only as json; the other formats hold automata",
                ));
            }
            Some(Handed::Function) => return Target::function_solver(&command),
        };
        let (format, encoding) = Format::pair(self.to, encoding)?;
        Target::automaton_solver(&command, encoding, format)
    }
}

fn duration(option: &str, seconds: f64) -> Result<Duration> {
    /// Over 30 years, which stands for no end.
    const LONGEST: f64 = 1e9;
    let duration = Duration::try_from_secs_f64(seconds.clamp(0.0, LONGEST)).ok();
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| {
            invalid(format!(
                "{option} is a positive number of seconds, such as 10 or 0.3"
            ))
        })
}

/// The case of a saved failure, whose text tells whether it is a function or an automaton.
struct SavedCase {
    case: ByKind<Case, AutomatonCase>,
    /// The file or the folder that the user named, if the case came from one.
    path: Option<PathBuf>,
}

impl SavedCase {
    fn open(saved: Given, host: &mut dyn Host) -> Result<SavedCase> {
        let (saved, path) = match saved.value(host)? {
            Held::File(path) if path.is_dir() => (Held::File(path.join("case.json")), Some(path)),
            Held::File(path) => (Held::File(path.clone()), Some(path)),
            text => (text, None),
        };
        let source = saved.saved_source("the saved case", host)?;
        let case = if AutomatonCase::is_saved_in(&source) {
            ByKind::Automata(AutomatonCase::read(&source, host.limits())?)
        } else {
            ByKind::Functions(Case::read(&source, host.limits())?)
        };
        Ok(SavedCase { case, path })
    }

    fn replay(
        &self,
        fuzzer: &Fuzzer,
        runner: &mut Runner<'_>,
    ) -> Result<ByKind<Report, Report<AutomatonCase>>> {
        Ok(match &self.case {
            ByKind::Functions(case) => {
                ByKind::Functions(self.located(runner.replay(fuzzer, case)?))
            }
            ByKind::Automata(case) => {
                ByKind::Automata(self.located(runner.replay_automaton(fuzzer, case)?))
            }
        })
    }

    fn located<C>(&self, mut found: Report<C>) -> Report<C> {
        for failure in &mut found.failures {
            failure.path.clone_from(&self.path);
        }
        found
    }
}
