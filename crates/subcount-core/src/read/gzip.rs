//! Unpacks gzip, which may have several members, and zero bytes as padding after each.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

use crate::error::{Error, Result, invalid};
use crate::limit::Limit;
use crate::limits::{Budget, Limits};
use crate::text::printable;

/// The first bytes of each member.
pub(super) const MAGIC: &[u8] = b"\x1f\x8b";

/// Reads the content of all the members. flate2's `MultiGzDecoder` would refuse the padding, which
/// tape archivers and block devices add.
pub(super) struct Members<R> {
    /// `None` after the last one.
    current: Option<GzDecoder<R>>,
}

impl<R: BufRead> Members<R> {
    pub(super) fn new(packed: R) -> Members<R> {
        Members {
            current: Some(GzDecoder::new(packed)),
        }
    }
}

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.current {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let has_next = skip_padding(member.get_mut())?;
            let finished = self.current.take().filter(|_| has_next);
            self.current = finished.map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Skips zero bytes, and returns whether any other byte follows.
fn skip_padding(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let ahead = packed.fill_buf()?;
        match ahead.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!ahead.is_empty()),
            zeros => packed.consume(zeros),
        }
    }
}

/// Decompresses `bytes` if they are gzip. Other bytes are returned as they are.
pub fn unpacked(name: &str, bytes: Vec<u8>, limits: &Limits) -> Result<Vec<u8>> {
    const BLOCK: u64 = 1 << 20;
    if !bytes.starts_with(MAGIC) {
        return Ok(bytes);
    }
    let mut allowance = budget(limits);
    let mut decoder = Members::new(&bytes[..]);
    let mut content = Vec::new();
    loop {
        let read = decoder.by_ref().take(BLOCK).read_to_end(&mut content);
        match read {
            Ok(0) => return Ok(content),
            Ok(length) => allowance.spend(length)?,
            Err(cause) => return Err(damaged(name, &cause)),
        }
    }
}

/// The limit on the decompressed size of a gzip file.
pub(super) fn budget(limits: &Limits) -> Budget {
    Budget::new(limits, Limit::Unpacked, "unpacking the gzip file")
}

pub(super) fn damaged(name: &str, cause: &io::Error) -> Error {
    invalid(format!(
        "{} is a gzip file that is cut short or damaged: {cause}",
        printable(name)
    ))
}
