//! A flag whose value is one of the library's names.

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Parses the name of one of `all`.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(all.iter().map(|&item| name(item)));
    names.try_map(move |given| {
        all.iter()
            .copied()
            .find(|&item| name(item) == given)
            .ok_or("unknown name")
    })
}
