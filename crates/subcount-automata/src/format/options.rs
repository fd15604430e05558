//! The choices that a file of OpenFst or HFST leaves to the user.

/// Whose rules a text in the AT&T format follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// OpenFst and Kaldi: the first line names the start, spaces and tabs separate, and the label
    /// 0 is the empty word.
    OpenFst,
    /// HFST, foma and pyfoma: state 0 is the start, tabs separate, and `0` is a letter.
    Hfst,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &'static [Dialect] = &[Dialect::OpenFst, Dialect::Hfst];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Dialect::OpenFst => "openfst",
            Dialect::Hfst => "hfst",
        }
    }
}

/// One side of a transducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// What it reads.
    Input,
    /// What it writes.
    Output,
}

impl Side {
    /// Both sides.
    pub const ALL: &'static [Side] = &[Side::Input, Side::Output];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Side::Input => "input",
            Side::Output => "output",
        }
    }
}

/// Reads automata, with the choices that a file of OpenFst or HFST leaves open. The other formats
/// ignore them.
///
/// ```
/// use subcount::{AutomatonInput, Limits, Side, Source};
///
/// let transducer = Source::new("the file", "0 1 a x 2\n1\n");
/// let import = AutomatonInput::new()
///     .with_projection(Side::Output)
///     .read(&transducer, None, &Limits::default())?;
/// assert_eq!(import.automaton.alphabet().to_string(), "{x}");
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct AutomatonInput {
    pub(super) dialect: Option<Dialect>,
    pub(super) is_acceptor: bool,
    pub(super) side: Option<Side>,
    pub(super) has_named_labels: Option<bool>,
}

impl AutomatonInput {
    /// Goes by what each file shows, with a note where that leaves a doubt.
    pub fn new() -> AutomatonInput {
        AutomatonInput::default()
    }

    /// Sets the dialect of the text.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> AutomatonInput {
        AutomatonInput {
            dialect: Some(dialect),
            ..self
        }
    }

    /// Reads an arc of four columns as its states, one label and a weight.
    #[must_use]
    pub fn with_one_label(self) -> AutomatonInput {
        AutomatonInput {
            is_acceptor: true,
            ..self
        }
    }

    /// Keeps one side of a transducer.
    #[must_use]
    pub fn with_projection(self, side: Side) -> AutomatonInput {
        AutomatonInput {
            side: Some(side),
            ..self
        }
    }

    /// Says whether labels that are digits are the names of letters, or else their numbers.
    #[must_use]
    pub fn with_named_labels(self, are_names: bool) -> AutomatonInput {
        AutomatonInput {
            has_named_labels: Some(are_names),
            ..self
        }
    }
}

/// The flags of the command that make the same choices as `input`.
pub fn flags_of(input: &AutomatonInput) -> Vec<&'static str> {
    let labels = |are_names| if are_names { "names" } else { "numbers" };
    let mut flags = Vec::new();
    for (flag, value) in [
        ("--dialect", input.dialect.map(Dialect::name)),
        ("--project", input.side.map(Side::name)),
        ("--labels", input.has_named_labels.map(labels)),
    ] {
        if let Some(value) = value {
            flags.extend([flag, value]);
        }
    }
    if input.is_acceptor {
        flags.push("--acceptor");
    }
    flags
}
