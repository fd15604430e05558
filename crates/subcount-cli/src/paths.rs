//! What an argument names on this machine.

use std::ffi::OsString;
use std::path::Path;

use subcount::Files;
use subcount::request::Given;
use subcount::request::file_names::{Content, looks_like_path};

use crate::error::{Result, refuse};

/// A function: a file if one has that name, standard input for `-`, and else an expression.
pub(crate) fn function(argument: OsString) -> Result<Given> {
    let text = match argument.to_str() {
        Some(text) if text != "-" && !is_readable(text) => text,
        _ => return Ok(Given::File(argument.into())),
    };
    reject_flag(text)?;
    if Path::new(text).is_dir() && text != "0" {
        return Ok(Given::File(argument.into()));
    }
    if looks_like_path(text) {
        let absence = absence(text);
        return refuse(format!(
            "{absence}, and that is no expression such as [ab] - [ba]"
        ));
    }
    Ok(Given::Text(text.to_owned()))
}

/// A weighted expression, standard input for `-`, or a file whose name has an extension or a folder.
/// A plain name such as `ab` is an expression, whatever files there are.
pub(crate) fn weighted_expression(argument: String) -> Result<Given> {
    reject_flag(&argument)?;
    if argument == "-" || (argument.contains(['.', '/']) && is_readable(&argument)) {
        return Ok(Given::File(argument.into()));
    }
    Ok(Given::Text(argument))
}

/// An expression may start with a minus sign, so clap hands over a mistyped flag as one.
fn reject_flag(text: &str) -> Result<()> {
    let is_of_flag = |c: char| c.is_ascii_lowercase() || matches!(c, '-' | '=');
    if text.starts_with("--") && text.chars().all(is_of_flag) {
        return refuse(format!("there is no option `{text:.60}` here; see --help"));
    }
    Ok(())
}

/// A file if one has that name, and else a text.
pub(crate) fn file_or_text(argument: String) -> Given {
    if is_readable(&argument) {
        Given::File(argument.into())
    } else {
        Given::Text(argument)
    }
}

/// Whether `text` names something to read. A folder does not, since `.` and `..` are expressions.
fn is_readable(text: &str) -> bool {
    let path = Path::new(text);
    path.exists() && !path.is_dir()
}

/// Whether an output goes to standard output, where a report would end up inside its text.
pub(crate) fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-") || Files::is_standard_output(path)
}

/// Refuses a misleading name for a new output before any costly work. A file that exists may turn out
/// to be an input, so its name is checked when it is saved.
pub(crate) fn check_new_output(path: Option<&Path>, content: Content) -> Result<()> {
    match path {
        Some(path) if !path.exists() => Ok(content.check_name(path)?),
        _ => Ok(()),
    }
}

/// Why `text`, which [`is_readable`] denied, cannot be read.
pub(crate) fn absence(text: &str) -> String {
    let shown = text.escape_debug().to_string();
    if Path::new(text).is_dir() {
        format!("`{shown:.1000}` is a directory, not a file")
    } else {
        format!("there is no file `{shown:.1000}`")
    }
}
