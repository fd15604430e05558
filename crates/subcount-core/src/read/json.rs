//! JSON values that keep their place in the text and their numbers exact.
//!
//! A [`Json`] is a slice of the text that serde_json has checked. It is opened one level at a time,
//! so deep nesting in a file causes no recursion.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::fault::Fault;
use super::number::Numbers;
use crate::alphabet::{Alphabet, Letter};
use crate::number::Number;
use crate::text::brief;

/// One value in a document.
#[derive(Clone, Copy, Debug)]
pub struct Json<'a>(&'a str);

/// The members of an object, in order and with any repeats.
#[derive(Clone, Debug)]
pub struct Object<'a> {
    whole: Json<'a>,
    /// Each key with its value.
    pub members: Vec<(Json<'a>, Json<'a>)>,
}

impl<'a> Json<'a> {
    /// Checks the syntax of a whole document.
    pub fn parse(text: &'a str) -> Result<Json<'a>, Fault> {
        serde_json::from_str::<&RawValue>(text)
            .map(|value| Json(value.get()))
            .map_err(|error| {
                let line: usize = text
                    .split_inclusive('\n')
                    .take(error.line().saturating_sub(1))
                    .map(str::len)
                    .sum();
                let near = if error.is_eof() {
                    text.trim_end().len()
                } else {
                    line + error.column().saturating_sub(1)
                };
                let offset = (0..=near)
                    .rev()
                    .find(|&offset| text.is_char_boundary(offset))
                    .unwrap_or(0);
                let message = error.to_string();
                let cause = if error.is_eof() {
                    "the text ends too early"
                } else {
                    message.split(" at line").next().unwrap_or("")
                };
                Fault::new(&text[offset..], format!("this is not valid JSON: {cause}"))
            })
    }

    /// The value's text, as it stands in the document.
    pub fn raw(self) -> &'a str {
        self.0
    }

    /// A fault at this value.
    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault::new(self.0, cause)
    }

    fn expected(self, what: &str) -> Fault {
        self.fault(format!(
            "expected {what}, not `{}`",
            brief(self.0.lines().next().unwrap_or(""))
        ))
    }

    /// The value as an object.
    pub fn object(self) -> Result<Object<'a>, Fault> {
        let members = serde_json::Deserializer::from_str(self.0).deserialize_map(Members);
        Ok(Object {
            whole: self,
            members: members.map_err(|_| self.expected("an object"))?,
        })
    }

    /// The value as a list.
    pub fn list(self) -> Result<Vec<Json<'a>>, Fault> {
        let items: Vec<&RawValue> =
            serde_json::from_str(self.0).map_err(|_| self.expected("a list"))?;
        Ok(items.into_iter().map(|item| Json(item.get())).collect())
    }

    /// The value as a list of exactly `N` items. `shape` describes them for the error, as in
    /// `[word, coefficient]`.
    pub fn tuple<const N: usize>(self, shape: &str) -> Result<[Json<'a>; N], Fault> {
        self.list()
            .ok()
            .and_then(|items| items.try_into().ok())
            .ok_or_else(|| self.expected(shape))
    }

    /// The value as a string.
    pub fn string(self) -> Result<Cow<'a, str>, Fault> {
        match self
            .0
            .strip_prefix('"')
            .and_then(|text| text.strip_suffix('"'))
        {
            Some(plain) if !plain.contains('\\') => Ok(Cow::Borrowed(plain)),
            _ => serde_json::from_str(self.0)
                .map(Cow::Owned)
                .map_err(|_| self.expected("a string")),
        }
    }

    /// Runs a parser on the value as a string, and keeps the place of its fault inside the
    /// document.
    pub fn parse_string<T>(
        self,
        parser: impl FnOnce(&str) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        match self.string()? {
            Cow::Borrowed(text) => parser(text),
            Cow::Owned(text) => parser(&text).map_err(|fault| fault.moved_to(self.0)),
        }
    }

    /// The value as an exact number, written as a JSON number or as a string.
    pub fn number(self, numbers: &mut Numbers<'_>) -> Result<Number, Fault> {
        self.parse_number(|text| numbers.read(text))
    }

    /// Runs a parser on the text of a JSON number or of a string.
    pub(super) fn parse_number(
        self,
        parser: impl FnOnce(&str) -> Result<Number, Fault>,
    ) -> Result<Number, Fault> {
        if self.0.starts_with('"') {
            self.parse_string(parser)
        } else {
            parser(self.0)
        }
    }

    /// The value as a count or an index. One too large for `u64` reads as `u64::MAX`, which is past
    /// every limit.
    pub fn count(self) -> Result<u64, Fault> {
        let whole = self.0.bytes().all(|byte| byte.is_ascii_digit());
        whole
            .then(|| self.0.parse().unwrap_or(u64::MAX))
            .ok_or_else(|| self.expected("a whole number"))
    }

    /// As [`count`](Self::count), for a value that no limit bounds. One too large is a fault.
    pub fn exact_count(self) -> Result<u64, Fault> {
        self.count()?;
        self.0
            .parse()
            .map_err(|_| self.expected("a whole number below 2^64"))
    }

    /// The value as the name of a letter of `alphabet`.
    pub fn letter(self, alphabet: &Alphabet) -> Result<Letter, Fault> {
        alphabet
            .letter(&self.string()?)
            .ok_or_else(|| self.expected(&format!("a letter of {alphabet}")))
    }

    /// The value as an object that gives a state for some of the letters.
    pub fn steps(self, alphabet: &Alphabet) -> Result<Vec<(Letter, u64)>, Fault> {
        let steps = self
            .object()?
            .members
            .into_iter()
            .map(|(name, state)| Ok((name.letter(alphabet)?, state.exact_count()?)));
        let mut steps: Vec<(Letter, u64)> = steps.collect::<Result<_, Fault>>()?;
        steps.sort_unstable();
        if steps.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            Err(self.fault("a letter is repeated here"))
        } else {
            Ok(steps)
        }
    }

    /// The value as a list of the names of letters.
    pub fn alphabet(self) -> Result<Alphabet, Fault> {
        let names: Result<Vec<Cow<'_, str>>, Fault> =
            self.list()?.into_iter().map(Json::string).collect();
        Alphabet::new(names?).map_err(|error| Fault::from_error(self.0, error))
    }
}

impl<'a> Object<'a> {
    /// The value under `key`, unless it is absent or null. A repeated key is a fault.
    pub fn get(&self, key: &str) -> Result<Option<Json<'a>>, Fault> {
        let mut found = self
            .members
            .iter()
            .filter(|(name, _)| name.string().is_ok_and(|name| name == key));
        match (found.next(), found.next()) {
            (_, Some((again, _))) => Err(again.fault(format!("the key \"{key}\" is repeated"))),
            (first, None) => Ok(first
                .map(|&(_, value)| value)
                .filter(|value| value.0 != "null")),
        }
    }

    /// The value under `key`, which must be there.
    pub fn require(&self, key: &str) -> Result<Json<'a>, Fault> {
        self.get(key)?
            .ok_or_else(|| self.whole.fault(format!("this object has no \"{key}\"")))
    }

    /// Checks the `"format"` of one of our files, and that this release knows its `"version"`.
    pub fn require_format(&self, format: &str, latest: u64) -> Result<(), Fault> {
        let named = self.require("format")?;
        if !named.string().is_ok_and(|name| name == format) {
            return Err(named.expected(&format!("the format \"{format}\"")));
        }
        let version = self.require("version")?;
        match version.count()? {
            0 => Err(version.fault("versions start at 1")),
            later if later > latest => Err(version.fault(format!(
                "this file has version {later} of {format}, and this release reads up to \
                 version {latest}: upgrade subcount"
            ))),
            _ => Ok(()),
        }
    }
}

struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Vec<(Json<'a>, Json<'a>)>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            members.push((Json(key.get()), Json(value.get())));
        }
        Ok(members)
    }
}
