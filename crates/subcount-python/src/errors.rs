//! The library's errors as Python's exceptions.

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use subcount::host::invalid;
use subcount::{Error, Result, printable};

pub(crate) fn exception(py: Python<'_>, error: Error) -> PyErr {
    match instance(py, &error) {
        Ok(instance) => PyErr::from_value(instance),
        Err(failure) => failure,
    }
}

fn instance<'py>(py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    let mut message = error.to_string();
    let (class, place) = match error {
        Error::Io { path, source, .. } => {
            // With a number, Python picks the subclass, such as FileNotFoundError.
            let class = py.get_type::<PyOSError>();
            return match source.raw_os_error() {
                Some(number) => {
                    let cause = py.import("os")?.call_method1("strerror", (number,))?;
                    class.call1((number, cause, path.as_os_str()))
                }
                None => class.call1((message,)),
            };
        }
        Error::Syntax { place, .. } => ("Error", Some(place)),
        Error::Limit {
            limit,
            allowed,
            place,
            ..
        } => {
            if *allowed < limit.ceiling() {
                let higher = allowed.saturating_mul(10).clamp(10, limit.ceiling());
                message +=
                    &format!("\nto raise it, pass for example limits={{\"{limit}\": {higher}}}");
            }
            ("LimitError", place.as_ref())
        }
        Error::Unknown { .. } => ("UnknownError", None),
        _ => ("Error", None),
    };
    let (line, column) = place.map(|place| (place.line(), place.column())).unzip();
    py.import("subcount._errors")?
        .call_method1(class, (message, line, column))
}

/// The one of `all` that is called `given`. `what` is the name of the argument.
pub(crate) fn named<T: Copy, N: AsRef<str>>(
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
