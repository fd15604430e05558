//! The entry points of the sieve: [`sift_feed`] and [`sift_text`] make a [`Streamed`], and
//! [`read_all`] turns it into a draft.

use super::cursor::ByteSet;
use super::feed::{Feed, Rereadable};
use super::grammar::{Form, Grammar};
use super::guess::{Guess, guess_grammar, read_if_confirmed};
use super::pass::{Pass, SiftedInput};
use crate::error::{Result, io};
use crate::limits::Limits;
use crate::read::gap::{self, Gap};
use crate::read::lifted::Lifted;
use crate::read::source::{decode_unpacked, keeps_ascii};
use crate::read::{Draft, Reader, Source, decode_source};

/// A counting function that has been taken from its file, and waits to be read with the rest of a
/// question. It holds the terms of a large file, and little of the text.
///
/// `Files::stream` and `Input::stream` make one, and so does a [`Source`].
#[derive(Debug)]
pub struct Streamed {
    /// The text that is kept.
    source: Source,
    /// `None` if `source` is the whole text.
    output: Option<Box<SieveOutput>>,
}

/// What the sieve took out of a text, with what is needed to check its guess or to undo its work.
#[derive(Debug)]
struct SieveOutput {
    grammar: Grammar,
    lifted: Lifted,
    /// The letters that the sieve saw in plain terms.
    letters: ByteSet,
    original: Original,
}

/// How to get the whole text back if the guess turns out wrong.
#[derive(Debug)]
enum Original {
    /// It is in memory.
    Held(Source),
    /// It is a file that can be read again.
    File(Box<dyn Rereadable>, Decoding),
    /// It came from a pipe, and must be rebuilt from the lifted words and these: the kept bytes,
    /// their gaps, and the [skeleton](super::chunk::SiftedChunk::skeletons) of each gap.
    Pieces(Vec<u8>, Vec<Gap>, Vec<Vec<u8>>, Decoding),
}

#[derive(Clone, Debug)]
struct Decoding {
    name: String,
    encoding: Option<String>,
    limits: Limits,
}

impl Decoding {
    fn decode(&self, bytes: Vec<u8>) -> Result<Source> {
        decode_unpacked(&self.name, bytes, self.encoding.as_deref())
    }
}

/// The bytes in the *head*, from which the grammar is guessed, and in each chunk after it.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub(super) head: usize,
    pub(super) chunk: usize,
}

const SIZES: Sizes = Sizes {
    head: 1 << 16,
    chunk: 1 << 19,
};

impl Sizes {
    /// The size of a chunk, scaled by the factor by which `head` outgrew its usual size. That
    /// happens only if the lines are long. A few terms of every chunk go to the slow general
    /// reader, so a chunk must then be larger to hold enough terms.
    fn chunk_after(self, head: &[u8]) -> usize {
        const MOST_GROWTH: usize = 8;
        self.chunk * (head.len() / self.head).min(MOST_GROWTH)
    }
}

/// Makes a reader from what the given sources declare, such as their alphabet.
type MakeReader<'a> = &'a dyn Fn(&[&Source]) -> Result<Reader>;

impl From<Source> for Streamed {
    fn from(source: Source) -> Streamed {
        Streamed {
            source,
            output: None,
        }
    }
}

/// Reads `feed` to its end, and lifts out its plain terms. An input that is short, or has no form
/// that the sieve knows, is kept whole.
pub fn sift_feed(
    feed: Feed<'_>,
    encoding: Option<&str>,
    limits: &Limits,
    make_reader: MakeReader<'_>,
) -> Result<Streamed> {
    sift_feed_with_sizes(SIZES, feed, encoding, limits, make_reader)
}

pub(super) fn sift_feed_with_sizes(
    sizes: Sizes,
    feed: Feed<'_>,
    encoding: Option<&str>,
    limits: &Limits,
    make_reader: MakeReader<'_>,
) -> Result<Streamed> {
    let mut feed = feed.decompressed(limits)?;
    let decoding = Decoding {
        name: feed.name.clone(),
        encoding: encoding.map(str::to_owned),
        limits: limits.clone(),
    };
    let decode_head =
        |head: &[u8]| keeps_ascii(head, encoding).then(|| decoding.decode(head.to_vec()).ok())?;
    let (mut head, grammar) = read_head(sizes, &mut feed, decode_head, make_reader)?;
    let Some(grammar) = grammar else {
        while feed.append_to(&mut head, sizes.chunk)? {}
        return Ok(decoding.decode(head)?.into());
    };
    let pass = Pass {
        grammar: &grammar,
        chunk: sizes.chunk_after(&head),
        keeps_skeletons: feed.file.is_none(),
        limits,
    };
    let SiftedInput {
        kept,
        gaps,
        lifted,
        letters,
        skeletons,
    } = pass.run(head, &mut feed)?;
    if gaps.is_empty() {
        return Ok(decoding.decode(kept)?.into());
    }
    let source = decoding
        .decode(kept.clone())
        .map(|source| with_gaps(source, &kept, gaps.clone()));
    let original = match feed.file {
        Some(file) => Original::File(file, decoding),
        None => Original::Pieces(kept, gaps, skeletons, decoding),
    };
    let output = SieveOutput {
        grammar,
        lifted,
        letters,
        original,
    };
    match source {
        Ok(source) => output.with_kept_text(source),
        // The kept bytes do not decode. Decoding the whole text reports that at its true place.
        Err(_) => Ok(output.restore()?.into()),
    }
}

/// As [`sift_feed`], for a text in memory, since a large one is read faster so. A function that has
/// been sifted already is returned as it is.
pub fn sift_text(
    function: Streamed,
    limits: &Limits,
    make_reader: MakeReader<'_>,
) -> Result<Streamed> {
    sift_text_with_sizes(SIZES, function, limits, make_reader)
}

pub(super) fn sift_text_with_sizes(
    sizes: Sizes,
    function: Streamed,
    limits: &Limits,
    make_reader: MakeReader<'_>,
) -> Result<Streamed> {
    if function.output.is_some() || function.source.text().len() <= sizes.head {
        return Ok(function);
    }
    let source = function.source;
    let mut feed = Feed::new(source.name(), source.text().as_bytes());
    let like_source = |bytes: Vec<u8>| Some(source.with_text(String::from_utf8(bytes).ok()?));
    let (head, grammar) = read_head(
        sizes,
        &mut feed,
        |head| like_source(head.to_vec()),
        make_reader,
    )?;
    let Some(grammar) = grammar else {
        drop(feed);
        return Ok(source.into());
    };
    let pass = Pass {
        grammar: &grammar,
        chunk: sizes.chunk_after(&head),
        keeps_skeletons: false,
        limits,
    };
    let SiftedInput {
        kept,
        gaps,
        lifted,
        letters,
        ..
    } = pass.run(head, &mut { feed })?;
    let mut kept = like_source(kept).expect("only ASCII is lifted out");
    kept.gaps = gaps;
    let original = Original::Held(source);
    SieveOutput {
        grammar,
        lifted,
        letters,
        original,
    }
    .with_kept_text(kept)
}

/// Reads from `feed`, doubling the length, until a grammar can be guessed. Returns the bytes read
/// and the grammar, which is `None` if the input ends first or cannot be sifted.
fn read_head(
    sizes: Sizes,
    feed: &mut Feed<'_>,
    decode: impl Fn(&[u8]) -> Option<Source>,
    make_reader: MakeReader<'_>,
) -> Result<(Vec<u8>, Option<Grammar>)> {
    let (mut head, mut length) = (Vec::new(), sizes.head);
    while feed.append_to(&mut head, length)? {
        // The last character may be cut in two.
        let whole_characters = head
            .iter()
            .rposition(u8::is_ascii)
            .map_or(0, |last| last + 1);
        let Some(source) = decode(&head[..whole_characters]) else {
            break;
        };
        // The head of a JSON file is no valid JSON, so its declarations cannot be read yet.
        let Ok(mut reader) = make_reader(&[&source]).or_else(|_| make_reader(&[])) else {
            break;
        };
        match guess_grammar(&mut reader, &source) {
            Guess::Found(grammar) => return Ok((head, Some(grammar))),
            Guess::CannotBeSifted => break,
            Guess::NeedsMoreText => length = head.len(),
        }
    }
    Ok((head, None))
}

/// Attaches `gaps` to `source`, which was decoded from `bytes`. Their offsets in `bytes` become
/// offsets in the text, which differ after a byte-order mark or in a code page.
fn with_gaps(mut source: Source, bytes: &[u8], mut gaps: Vec<Gap>) -> Source {
    const MARK: &[u8] = "\u{feff}".as_bytes();
    if bytes.starts_with(MARK) {
        for gap in &mut gaps {
            gap.at -= MARK.len();
        }
    } else if !bytes.starts_with(source.text().as_bytes()) {
        gap::follow_decoding(&mut gaps, source.text());
    }
    source.gaps = gaps;
    source
}

impl SieveOutput {
    /// Pairs this output with the kept text `source`. If a gap may lie in a comment, where its
    /// terms would not count, or among the members of a σ sum, returns the whole text instead.
    fn with_kept_text(self, source: Source) -> Result<Streamed> {
        let may_lack_text = match self.grammar.form {
            Form::Expression => gap::may_lie_in_comment(source.text(), &source.gaps),
            Form::Members => source.text().contains("\"sigma\""),
            _ => false,
        };
        if may_lack_text {
            return Ok(self.restore()?.into());
        }
        let output = Some(Box::new(self));
        Ok(Streamed { source, output })
    }

    fn restore(self) -> Result<Source> {
        match self.original {
            Original::Held(source) => Ok(source),
            Original::File(
                mut file,
                Decoding {
                    name,
                    encoding,
                    limits,
                },
            ) => {
                drop(self.lifted);
                let bytes = file.read_again();
                decode_source(
                    &name,
                    bytes.map_err(io("read", &name))?,
                    encoding.as_deref(),
                    &limits,
                )
            }
            Original::Pieces(kept, gaps, skeletons, decoding) => {
                decoding.decode(self.lifted.restore(&kept, &gaps, &skeletons))
            }
        }
    }
}

impl Streamed {
    /// Reads the kept text, and records where the lifted terms belong among its terms. Returns
    /// `None` if a check of the sieve's guess fails, and the whole text must be read.
    fn draft(&mut self, reader: &mut Reader) -> Result<Option<Draft>> {
        let Some(output) = &mut self.output else {
            return reader.function(&self.source).map(Some);
        };
        let knows_letters = |reader: &Reader| {
            let mut seen = output.letters.bytes();
            seen.all(|byte| reader.lexicon.has(byte.into()))
        };
        // The first use of an undeclared letter may have been lifted out, if a comment had it first.
        if reader.declared().is_some() && !knows_letters(reader) {
            return Ok(None);
        }
        let Some((draft, addresses)) = read_if_confirmed(reader, &output.grammar, &self.source)?
        else {
            return Ok(None);
        };
        let gaps = &self.source.gaps;
        let has_letters = knows_letters(reader);
        let Some(counts) =
            gap::terms_before(self.source.text(), gaps, &addresses).filter(|_| has_letters)
        else {
            return Ok(None);
        };
        let stretches = gaps.iter().map(|gap| gap.stretch.clone());
        output.lifted.stretches = counts.into_iter().zip(stretches).collect();
        Ok(Some(draft))
    }

    #[cfg(test)]
    pub(super) fn kept(&self) -> &str {
        self.source.text()
    }
}

/// Reads `functions` with one reader. `make_reader` builds it from their declarations, along with a
/// header of the caller's. Returns that header, the reader, and a draft for each function.
pub fn read_all<T>(
    mut functions: Vec<Streamed>,
    make_reader: impl Fn(&[&Source]) -> Result<(T, Reader)>,
) -> Result<(T, Reader, Vec<Draft>)> {
    // A failed attempt restores one function's whole text, so each function fails at most once.
    'attempt: loop {
        let sources: Vec<&Source> = functions.iter().map(|function| &function.source).collect();
        let (header, mut reader) = make_reader(&sources)?;
        let mut drafts = Vec::new();
        for function in &mut functions {
            let Some(draft) = function.draft(&mut reader)? else {
                let output = function.output.take().expect("a whole text has a draft");
                function.source = output.restore()?;
                continue 'attempt;
            };
            drafts.push(draft);
        }
        for (draft, function) in drafts.iter_mut().zip(functions) {
            draft.lifted = function.output.map(|output| output.lifted);
        }
        return Ok((header, reader, drafts));
    }
}
