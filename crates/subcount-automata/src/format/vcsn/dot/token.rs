//! The tokens of DOT.

use std::borrow::Cow;

use subcount_core::read::Fault;

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    /// The text as it stands.
    pub(super) raw: &'a str,
    /// Its value without quotes and escapes, if it is a name, a number or a string.
    name: Option<Cow<'a, str>>,
}

impl Token<'_> {
    pub(super) fn is_name(&self) -> bool {
        self.name.is_some()
    }

    pub(super) fn is(&self, keyword: &str) -> bool {
        self.raw.eq_ignore_ascii_case(keyword)
    }

    pub(super) fn text(&self) -> &str {
        self.name.as_deref().unwrap_or(self.raw)
    }

    /// Runs `parser` on the token's [`text`](Self::text). A fault still points into the file.
    pub(super) fn parse<T>(
        &self,
        parser: impl FnOnce(&str) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        match &self.name {
            Some(Cow::Owned(text)) => parser(text).map_err(|fault| fault.moved_to(self.raw)),
            _ => parser(self.text()),
        }
    }
}

/// The text that is left.
pub(super) struct Scanner<'a>(pub(super) &'a str);

impl<'a> Scanner<'a> {
    pub(super) fn skip_blanks(&mut self) -> Result<(), Fault> {
        loop {
            self.0 = self.0.trim_ascii_start();
            let end = match self.0.as_bytes() {
                [b'/', b'*', ..] => match self.0[2..].find("*/") {
                    Some(length) => length + 4,
                    None => return Err(Fault::new(self.0, "this comment is never closed")),
                },
                [b'/', b'/', ..] | [b'#', ..] => self.0.find(['\n', '\r']).unwrap_or(self.0.len()),
                _ => return Ok(()),
            };
            self.0 = &self.0[end..];
        }
    }

    pub(super) fn eat(&mut self, symbol: &str) -> Result<bool, Fault> {
        self.skip_blanks()?;
        let Some(rest) = self.0.strip_prefix(symbol) else {
            return Ok(false);
        };
        self.0 = rest;
        Ok(true)
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>, Fault> {
        self.skip_blanks()?;
        let start = self.0;
        let name = match start.chars().next() {
            None => return Err(Fault::new(start, "the graph ends too early")),
            Some('"') => Some(self.joined_strings()?),
            Some('<') => Some(Cow::Borrowed(self.html()?)),
            Some(first) => self.plain(first).map(Cow::Borrowed),
        };
        Ok(Token {
            raw: &start[..start.len() - self.0.len()],
            name,
        })
    }

    pub(super) fn name(&mut self) -> Result<Token<'a>, Fault> {
        let token = self.next()?;
        if token.is_name() {
            Ok(token)
        } else {
            Err(expected_name(&token))
        }
    }

    /// Takes a name or a number, or else the one character `first`.
    fn plain(&mut self, first: char) -> Option<&'a str> {
        let is_plain = |c: char| {
            c.is_alphanumeric() || "_.".contains(c) || !(c.is_ascii() || c.is_whitespace())
        };
        let start = self.0;
        let sign = usize::from(first == '-' && start[1..].starts_with(is_plain));
        let length = start.len() - start[sign..].trim_start_matches(is_plain).len();
        self.0 = &start[length.max(first.len_utf8())..];
        (length > 0).then_some(&start[..length])
    }

    /// Takes a string in angle brackets, which nest.
    fn html(&mut self) -> Result<&'a str, Fault> {
        let (start, mut depth) = (self.0, 0_usize);
        for (at, bracket) in start.match_indices(['<', '>']) {
            depth = if bracket == "<" { depth + 1 } else { depth - 1 };
            if depth == 0 {
                self.0 = &start[at + 1..];
                return Ok(&start[1..at]);
            }
        }
        Err(Fault::new(start, "this string is never closed by `>`"))
    }

    fn joined_strings(&mut self) -> Result<Cow<'a, str>, Fault> {
        let mut text = self.quoted()?;
        while self.eat("+")? {
            self.skip_blanks()?;
            text.to_mut().push_str(&self.quoted()?);
        }
        Ok(text)
    }

    fn quoted(&mut self) -> Result<Cow<'a, str>, Fault> {
        let Some(inside) = self.0.strip_prefix('"') else {
            return Err(Fault::new(self.0, "expected a string in quotes"));
        };
        let mut text = String::new();
        let mut chars = inside.char_indices();
        while let Some((at, c)) = chars.next() {
            match (c, chars.clone().next().map(|next| next.1)) {
                ('"', _) => {
                    self.0 = &inside[at + 1..];
                    // subcount 1.0.0 wrote each `&` so.
                    let text = text.replace("&amp;", "&");
                    let is_verbatim = text == inside[..at];
                    return Ok(if is_verbatim {
                        Cow::Borrowed(&inside[..at])
                    } else {
                        Cow::Owned(text)
                    });
                }
                ('\\', Some('"' | '\\')) => text.extend(chars.next().map(|next| next.1)),
                // Graphviz breaks a long string with a backslash at the end of the line.
                ('\\', Some('\r' | '\n')) | ('\r' | '\n', _) => {}
                _ => text.push(c),
            }
        }
        Err(Fault::new(self.0, "this string is never closed"))
    }

    /// Takes any lists such as `[name = value]`, and gives the last value of each of `wanted`.
    pub(super) fn attributes<const N: usize>(
        &mut self,
        wanted: [&str; N],
    ) -> Result<[Option<Token<'a>>; N], Fault> {
        let mut found = [const { None }; N];
        while self.eat("[")? {
            while !self.eat("]")? {
                let name = self.name()?;
                if self.eat("=")? {
                    let value = self.name()?;
                    if let Some(index) = wanted.iter().position(|own| *own == name.text()) {
                        found[index] = Some(value);
                    }
                }
                if !self.eat(",")? {
                    self.eat(";")?;
                }
            }
        }
        Ok(found)
    }
}

pub(super) fn expected_name(token: &Token<'_>) -> Fault {
    Fault::new(token.raw, "expected a name, a number or a string in quotes")
}
