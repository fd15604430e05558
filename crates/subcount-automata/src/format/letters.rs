//! The names that other tools give to letters, where they cannot be taken as they stand.

use std::borrow::Cow;

use subcount_core::Alphabet;

/// The note on a name that [`escaped_name`] changed.
pub(super) const RENAMED: &str = "a letter's name can have no white space, so a space was read as \
     `@_SPACE_@`, as HFST writes it, and any other such character as its code, as in `<U+000A>`";

/// `raw`, with its white space and control characters escaped, since a letter's name has none.
pub(super) fn escaped_name(raw: &str) -> Cow<'_, str> {
    let is_banned = |c: char| c.is_whitespace() || c.is_control();
    if !raw.contains(is_banned) {
        return Cow::Borrowed(raw);
    }
    let mut name = String::new();
    for c in raw.chars() {
        match c {
            ' ' => name.push_str("@_SPACE_@"),
            '\t' => name.push_str("@_TAB_@"),
            _ if is_banned(c) => name += &format!("<U+{:04X}>", u32::from(c)),
            _ => name.push(c),
        }
    }
    Cow::Owned(name)
}

/// Whether `name` is ε, in either of its shapes.
pub(super) fn is_epsilon(name: &str) -> bool {
    matches!(name, "ε" | "ϵ")
}

/// Whether the alphabet has δ or ζ, the neighbours of ε. An ε is then probably a letter too.
pub(super) fn is_greek(alphabet: &Alphabet) -> bool {
    ["δ", "ζ"]
        .iter()
        .any(|name| alphabet.letter(name).is_some())
}

/// The note for an alphabet that lists ε, unless that is clearly a letter. `spelling` is the
/// format's empty word.
pub(super) fn doubt_listed_epsilon(alphabet: &Alphabet, spelling: &str) -> Option<String> {
    let name = alphabet.names().find(|name| is_epsilon(name))?;
    (!is_greek(alphabet)).then(|| {
        format!(
            "`{name}` is in the alphabet, so it was read as a letter; the empty word is {spelling}"
        )
    })
}

pub(super) fn is_number(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit())
}

/// The alphabet of a file that declares none: its `names`, with numbers in their order. Without any
/// name it is {a}.
pub(super) fn sorted_alphabet(mut names: Vec<String>) -> subcount_core::Result<Alphabet> {
    names.sort_by_cached_key(|name| (is_number(name).then_some(name.len()), name.clone()));
    if names.is_empty() {
        names.push("a".to_owned());
    }
    Alphabet::new(names)
}
