//! The report of `convert`.

use std::fmt;
use std::path::PathBuf;

use serde::{Serialize, Serializer};
use subcount_core::{CountingFunction, Domain, json, printable};

use super::answer::Outcome;
use super::phrases;
use super::setting::Setting;

const FORMAT: &str = "subcount-function";
const VERSION: u64 = 1;

/// A function with each word once, as a file of JSON holds it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Converted {
    /// The domain and the alphabet.
    pub setting: Setting,
    /// The function.
    pub function: CountingFunction,
    /// Where the caller has saved [its file](Self::file).
    pub path: Option<PathBuf>,
}

impl Converted {
    /// The text of the file, in the format `subcount-function`.
    pub fn file(&self) -> String {
        function_file(&self.function, &self.setting.domain)
    }
}

pub(crate) fn function_file(function: &CountingFunction, domain: &Domain) -> String {
    let alphabet = domain.alphabet();
    let mut members = vec![
        ("format", json::quote(FORMAT)),
        ("version", VERSION.to_string()),
        ("alphabet", json::alphabet(alphabet)),
    ];
    if !domain.is_monoid() {
        members.push(("domain", json::domain(domain)));
    }
    members.push(("terms", json::terms(alphabet, function.terms())));
    json::document(members)
}

impl Outcome for Converted {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }
}

impl fmt::Display for Converted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(out, "wrote {}: ", printable(path.display()))?;
        }
        let terms = phrases::count(self.function.terms().count() as u64, "term");
        write!(out, "{terms} {}", self.setting.phrase(""))
    }
}

#[derive(Serialize)]
struct Members<'a> {
    path: Option<std::borrow::Cow<'a, str>>,
    #[serde(flatten)]
    setting: &'a Setting,
}

impl Serialize for Converted {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let members = Members {
            path: self.path.as_ref().map(|path| path.to_string_lossy()),
            setting: &self.setting,
        };
        members.serialize(serializer)
    }
}
