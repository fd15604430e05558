//! The options whose value is one of a few names.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use subcount_automata::{Dialect, Encoding, Format, Semiring, Side};
use subcount_checker::Method;
use subcount_core::error::invalid;
use subcount_core::{Result, printable};

/// A type whose values have names, which are the same in every front end.
pub trait Choice: Copy + Send + Sync + 'static {
    /// What a message calls the option.
    const WHAT: &'static str;
    /// The values that a user may name.
    const ALL: &'static [Self];

    /// The name of this value.
    fn name(self) -> &'static str;

    /// A line of help on this value.
    fn help(self) -> Option<&'static str> {
        None
    }

    /// The value that is called `given`.
    fn named(given: &str) -> Result<Self> {
        named(Self::WHAT, given, Self::ALL, Self::name)
    }
}

/// The one of `all` that is called `given`. `what` is the name of the option.
pub(super) fn named<T: Copy, N: AsRef<str>>(
    what: &str,
    given: &str,
    all: &[T],
    name: impl Fn(T) -> N,
) -> Result<T> {
    let mut names = Vec::new();
    for &item in all {
        if name(item).as_ref() == given {
            return Ok(item);
        }
        names.push(name(item).as_ref().to_owned());
    }
    Err(invalid(format!(
        "{what} is one of {}, not `{:.60}`",
        names.join(", "),
        printable(given)
    )))
}

/// Reads a choice by its name, or null.
pub(super) fn optional<'de, D: Deserializer<'de>, T: Choice>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    let name = Option::<String>::deserialize(deserializer)?;
    let choice = name.map(|name| T::named(&name)).transpose();
    choice.map_err(D::Error::custom)
}

/// Reads a choice by its name.
pub(super) fn required<'de, D: Deserializer<'de>, T: Choice>(
    deserializer: D,
) -> Result<T, D::Error> {
    T::named(&String::deserialize(deserializer)?).map_err(D::Error::custom)
}

/// Makes choices of the library's enums, which have their own `ALL` and `name`.
macro_rules! library_choices {
    ($($type:ident: $what:literal,)*) => {$(
        impl Choice for $type {
            const WHAT: &'static str = $what;
            const ALL: &'static [$type] = $type::ALL;

            fn name(self) -> &'static str {
                $type::name(self)
            }
        }
    )*};
}

library_choices! {
    Dialect: "the dialect",
    Encoding: "the kind",
    Format: "the format",
    Method: "the method",
    Semiring: "the semiring",
    Side: "the side",
}

/// Defines an enum that only requests need, with the name and the help of each value.
macro_rules! choice {
    ($(#[$doc:meta])* $type:ident: $what:literal { $($value:ident = $name:literal: $help:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $type {
            $(#[doc = $help] $value,)*
        }

        impl $crate::request::choice::Choice for $type {
            const WHAT: &'static str = $what;
            const ALL: &'static [$type] = &[$($type::$value),*];

            fn name(self) -> &'static str {
                match self {
                    $($type::$value => $name,)*
                }
            }

            fn help(self) -> Option<&'static str> {
                match self {
                    $($type::$value => Some($help),)*
                }
            }
        }
    };
}

pub(super) use choice;
