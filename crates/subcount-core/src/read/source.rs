//! Users' text, decoded in one place for every reader.

use std::ops::Range;
use std::sync::OnceLock;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::fault::{Fault, locate, locate_among};
use super::gap::Gap;
use super::{binary, declaration, gzip, offset_in};
use crate::alphabet::Alphabet;
use crate::error::{Error, Result, invalid};
use crate::limits::Limits;
use crate::text::{brief, printable};

/// Text to be read, with the name that error messages give it.
///
/// ```
/// use subcount::Source;
///
/// let source = Source::decode("weights.txt", b"\xff\xfea\0b\0".to_vec(), None)?;
/// assert_eq!(source.text(), "ab");
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Whether it came from a file, where it may be a table, and not from a string in a program or
    /// a command.
    pub(crate) is_from_file: bool,
    /// Whether it was not Unicode and no encoding was named.
    pub(crate) guessed_encoding: bool,
    /// Whether it is a word that a program gave letter by letter, and so has no notation.
    pub(super) lists_letters: bool,
    /// Where its comments are. Several readers ask, and the search passes over all the text.
    comments: OnceLock<Vec<Range<usize>>>,
    /// The alphabet that it declares, once a σ sum has needed it. Each line of a batch may ask.
    pub(super) own_alphabet: OnceLock<Option<Alphabet>>,
    /// Where the sieve has lifted terms out. A source that a caller sees has none.
    pub(super) gaps: Vec<Gap>,
}

impl Source {
    /// Text that is already a string.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source {
            name: printable(name.into()),
            text: text.into(),
            is_from_file: false,
            guessed_encoding: false,
            lists_letters: false,
            comments: OnceLock::new(),
            own_alphabet: OnceLock::new(),
            gaps: Vec::new(),
        }
    }

    /// A source with another text, and the name and the provenance of this one.
    pub(super) fn with_text(&self, text: String) -> Source {
        Source {
            is_from_file: self.is_from_file,
            guessed_encoding: self.guessed_encoding,
            ..Source::new(&self.name, text)
        }
    }

    /// Turns a fault in a slice of the text into an error with its line and column.
    pub(super) fn locate(&self, fault: Fault) -> Error {
        locate_among(&self.gaps, &self.name, &self.text, fault)
    }

    /// Decodes the bytes of a file. A byte-order mark decides, then `encoding` (a label such as
    /// `windows-1251`), and then the first that fits of UTF-16, UTF-8 and Windows-1252. gzip is
    /// unpacked first, within the default limit.
    ///
    /// # Errors
    /// If the label is unknown, the file is binary, or its bytes are malformed in the encoding that
    /// is marked or named.
    pub fn decode(
        name: impl Into<String>,
        bytes: Vec<u8>,
        encoding: Option<&str>,
    ) -> Result<Source> {
        decode_source(&name.into(), bytes, encoding, &Limits::default())
    }

    fn of_text_file(name: String, mut bytes: Vec<u8>, encoding: Option<&str>) -> Result<Source> {
        let unknown = |label: &str| {
            invalid(format!(
                "`{}` is not an encoding such as utf-8 or latin1",
                brief(label)
            ))
        };
        let named = encoding.map(|label| {
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or(unknown(label))
        });
        let named = named.transpose()?;
        let mut guessed_encoding = false;
        let mut text = if let Some(text) = decode_utf32(&name, &bytes) {
            text?
        } else if let Some((marked, length)) = Encoding::for_bom(&bytes) {
            bytes.drain(..length);
            decode_as(&name, bytes, marked)?
        } else if let Some(encoding) = named.or_else(|| unmarked_utf16(&bytes)) {
            decode_as(&name, bytes, encoding)?
        } else {
            String::from_utf8(bytes).or_else(|error| {
                guessed_encoding = true;
                decode_as(&name, error.into_bytes(), WINDOWS_1252)
            })?
        };
        // DOS tools end a file with Ctrl-Z.
        text.truncate(text.trim_end_matches('\x1a').len());
        binary::reject_unknown(&name, &text, !guessed_encoding)?;
        Ok(Source {
            is_from_file: true,
            guessed_encoding,
            ..Source::new(name, text)
        })
    }

    /// The name that error messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text of each comment that fills a line.
    pub(super) fn comments(&self) -> impl Iterator<Item = &str> {
        let span = |comment: &str| {
            let start = offset_in(&self.text, comment);
            start..start + comment.len()
        };
        let spans = self
            .comments
            .get_or_init(|| declaration::comments(&self.text).map(span).collect());
        spans.iter().map(|span| &self.text[span.clone()])
    }

    /// What was assumed in decoding it. A `Problem` or an `Import` has this note already if one of
    /// its letters depends on it.
    pub fn notes(&self) -> Vec<String> {
        let note = || format!("in {}, {GUESSED_ENCODING}", self.name);
        self.guessed_encoding.then(note).into_iter().collect()
    }
}

pub(super) const GUESSED_ENCODING: &str = "the bytes are not Unicode, so the letters were read as \
     Windows-1252; --encoding names the code page";

/// As [`Source::decode`], within `limits`.
pub fn decode_source(
    name: &str,
    bytes: Vec<u8>,
    encoding: Option<&str>,
    limits: &Limits,
) -> Result<Source> {
    decode_unpacked(name, gzip::unpacked(name, bytes, limits)?, encoding)
}

/// As [`decode_source`], for bytes that are already decompressed.
pub(super) fn decode_unpacked(
    name: &str,
    bytes: Vec<u8>,
    encoding: Option<&str>,
) -> Result<Source> {
    let name = printable(name);
    binary::reject_known(&name, &bytes)?;
    Source::of_text_file(name, bytes, encoding)
}

/// Whether, in a file that starts with `head`, a byte below 128 always stands for its ASCII
/// character. The sieve relies on that.
pub(super) fn keeps_ascii(head: &[u8], encoding: Option<&str>) -> bool {
    let named = encoding.and_then(|label| Encoding::for_label(label.as_bytes()));
    let marked = Encoding::for_bom(head).map(|(marked, _)| marked);
    // UTF-16 without a mark, and UTF-32, have zero bytes.
    !head.contains(&0)
        && marked
            .or(named)
            .is_none_or(|known| known == UTF_8 || known.is_single_byte())
}

/// Detects UTF-16 without a byte-order mark. Its ASCII characters have a zero byte, always on the
/// same side, and other text has none.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let mostly = |side: usize| {
        bytes.len().is_multiple_of(2) && zeros(side) > units.len() / 4 + 4 * zeros(1 - side)
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| mostly(side))
        .map(|(_, encoding)| encoding)
}

fn decode_utf32(name: &str, bytes: &[u8]) -> Option<Result<String>> {
    let (units, rest) = bytes.as_chunks::<4>();
    let orders: [fn([u8; 4]) -> u32; 2] = [u32::from_le_bytes, u32::from_be_bytes];
    let order = orders
        .into_iter()
        .find(|order| units.first().is_some_and(|&mark| order(mark) == 0xfeff))?;
    let text: String = units[1..]
        .iter()
        .map_while(|&unit| char::from_u32(order(unit)))
        .collect();
    let whole = rest.is_empty() && text.chars().count() + 1 == units.len();
    Some(if whole {
        Ok(text)
    } else {
        Err(malformed(name, &text, "UTF-32"))
    })
}

fn decode_as(name: &str, mut bytes: Vec<u8>, encoding: &'static Encoding) -> Result<String> {
    if encoding == UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => return Ok(text),
            // The decoder below finds the place.
            Err(error) => bytes = error.into_bytes(),
        }
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(
        decoder
            .max_utf8_buffer_length_without_replacement(bytes.len())
            .unwrap_or(0),
    );
    match decoder
        .decode_to_string_without_replacement(&bytes, &mut text, true)
        .0
    {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(malformed(name, &text, encoding.name())),
    }
}

fn malformed(name: &str, decoded: &str, encoding: &str) -> Error {
    locate(
        name,
        decoded,
        Fault::new(
            &decoded[decoded.len()..],
            format!("the bytes here are not valid {encoding}"),
        ),
    )
}
