//! Hands each case to the second verifier, whose tests set `SUBCOUNT_FORGERIES` to a folder.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use subcount_core::json;

/// `rule` is the one that is broken, by its name in the manual, or `valid`.
pub(crate) fn keep(certificate: &str, subject: &str, rule: &str) {
    let Some(folder) = std::env::var_os("SUBCOUNT_FORGERIES") else {
        return;
    };
    let case = [
        ("certificate", certificate),
        ("subject", subject),
        ("rule", rule),
    ];
    let mut name = DefaultHasher::new();
    case.hash(&mut name);
    let path = PathBuf::from(folder).join(format!("{:x}.json", name.finish()));
    let members = case.map(|(key, text)| (key, json::quote(text)));
    std::fs::write(path, json::document(members)).unwrap();
}
