//! The members of a report's JSON as Python's values, with a `Fraction` for each exact number.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde_content::{Data, Number, Value};
use subcount::BigInt;

use crate::values::fraction_of;

/// The name under which the library serialises an exact number, to tell it from a word of digits.
const EXACT: &str = "Number";

/// The deepest list in a report is a family of words, which has at most 64 loops.
pub(crate) fn to_python<'py>(py: Python<'py>, value: Value<'_>) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Unit | Value::Option(None) => Ok(py.None().into_bound(py)),
        Value::Option(Some(inner)) => to_python(py, *inner),
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Number(Number::U32(count)) => count.into_bound_py_any(py),
        Value::Number(Number::U64(count)) => count.into_bound_py_any(py),
        Value::String(text) => text.into_bound_py_any(py),
        Value::Seq(items) | Value::Tuple(items) => {
            let list = PyList::empty(py);
            for item in items {
                py.check_signals()?;
                list.append(to_python(py, item)?)?;
            }
            Ok(list.into_any())
        }
        Value::Map(members) => object(py, members),
        Value::Struct(named) => match named.data {
            Data::NewType {
                value: Value::String(text),
            } if named.name == EXACT => exact(py, &text),
            Data::Struct { fields } => {
                let members = fields.into_iter();
                object(py, members.map(|(key, value)| (Value::String(key), value)))
            }
            _ => Err(unexpected()),
        },
        _ => Err(unexpected()),
    }
}

fn object<'py, 'a>(
    py: Python<'py>,
    members: impl IntoIterator<Item = (Value<'a>, Value<'a>)>,
) -> PyResult<Bound<'py, PyAny>> {
    let object = PyDict::new(py);
    for (key, value) in members {
        object.set_item(to_python(py, key)?, to_python(py, value)?)?;
    }
    Ok(object.into_any())
}

/// Python would refuse a text of more than 4,300 digits.
fn exact<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let integer = |digits: &str| digits.parse::<BigInt>().map_err(|_| unexpected());
    fraction_of(py, integer(numerator)?, integer(denominator)?)
}

fn unexpected() -> PyErr {
    PyRuntimeError::new_err("a report has a member of an unexpected kind; please report this")
}
