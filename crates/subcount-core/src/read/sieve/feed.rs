//! The bytes of an input, a piece at a time.

use std::fmt::Debug;
use std::io::{BufReader, Cursor, Read};
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::error::{Result, io};
use crate::limits::{Budget, Limits};
use crate::read::gzip;

/// A regular file, as much of it as the sieve needs: unlike a pipe, it can be read again.
pub(in crate::read) trait Rereadable:
    Debug + Send + Sync + UnwindSafe + RefUnwindSafe
{
    /// All its bytes, from the start.
    fn read_again(&mut self) -> std::io::Result<Vec<u8>>;

    /// Its length, if the system supports [`read_at`](Self::read_at).
    fn length_for_read_at(&self) -> Option<u64>;

    /// Fills `buffer` from `offset` on. Several threads may call this at once.
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> std::io::Result<()>;
}

/// A file or a pipe that has not been read yet.
pub struct Feed<'a> {
    pub(super) name: String,
    reader: Box<dyn Read + Send + 'a>,
    /// The file, if it can be read a second time.
    pub(in crate::read) file: Option<Box<dyn Rereadable>>,
    /// The limit on the decompressed size, if the input is gzip.
    gzip_budget: Option<Budget>,
    /// The bytes that have been handed out.
    consumed: u64,
}

impl<'a> Feed<'a> {
    /// An input that can be read only once.
    pub fn new(name: &str, reader: impl Read + Send + 'a) -> Feed<'a> {
        Feed {
            name: name.to_owned(),
            reader: Box::new(reader),
            file: None,
            gzip_budget: None,
            consumed: 0,
        }
    }

    /// Puts a decoder in front of the input if it starts with gzip's magic number.
    pub(super) fn decompressed(mut self, limits: &Limits) -> Result<Feed<'a>> {
        const BUFFER: usize = 1 << 16;
        let mut mark = Vec::new();
        self.append_to(&mut mark, gzip::MAGIC.len())?;
        self.consumed = 0;
        let is_gzip = mark == gzip::MAGIC;
        let whole = Cursor::new(mark).chain(self.reader);
        if is_gzip {
            self.reader = Box::new(gzip::Members::new(BufReader::with_capacity(BUFFER, whole)));
            self.gzip_budget = Some(gzip::budget(limits));
        } else {
            self.reader = Box::new(whole);
        }
        Ok(self)
    }

    /// Fills `buffer`, and returns the number of bytes written. That is less than its length only
    /// at the end of the input.
    pub(super) fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            match self.reader.read(&mut buffer[filled..]) {
                Ok(0) => {
                    // A terminal would wait for a second end of input.
                    self.reader = Box::new(std::io::empty());
                    break;
                }
                Ok(length) => filled += length,
                Err(cause) if cause.kind() == std::io::ErrorKind::Interrupted => {}
                Err(cause) if self.gzip_budget.is_some() && cause.raw_os_error().is_none() => {
                    return Err(gzip::damaged(&self.name, &cause));
                }
                Err(cause) => return Err(io("read", &self.name)(cause)),
            }
        }
        if let Some(budget) = &mut self.gzip_budget {
            budget.spend(filled)?;
        }
        self.consumed += filled as u64;
        Ok(filled)
    }

    /// The file and the range of its unread bytes, if several threads can read them at once.
    pub(super) fn rest_of_file(&self) -> Option<(&dyn Rereadable, std::ops::Range<u64>)> {
        let file = self
            .file
            .as_deref()
            .filter(|_| self.gzip_budget.is_none())?;
        let rest = self.consumed..file.length_for_read_at()?;
        // Some special files say that they are empty.
        (!rest.is_empty()).then_some((file, rest))
    }

    /// Appends up to `length` more bytes to `bytes`. Returns false if the input had fewer.
    pub(super) fn append_to(&mut self, bytes: &mut Vec<u8>, length: usize) -> Result<bool> {
        let start = bytes.len();
        bytes.resize(start + length, 0);
        let filled = self.fill(&mut bytes[start..])?;
        bytes.truncate(start + filled);
        Ok(filled == length)
    }
}

impl Debug for Feed<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Feed").field(&self.name).finish()
    }
}
