//! Reads counting functions and words, in every form that users write them.
//!
//! The alphabet may be known only when all the input has been seen, so reading has two stages. A
//! [`Reader`] turns each text into a draft, and then becomes a [`Binder`], which knows the alphabet
//! and completes the drafts.
//!
//! The readers use the types of this crate, and no other module of it calls a reader. The methods
//! of those types that parse text, `str::parse` and `Alphabet::word`, are defined here, in
//! `from_str`.

mod binary;
mod declaration;
mod dictionary;
mod domain;
mod draft;
mod entries;
mod expression;
mod family;
mod fasta;
mod fault;
#[cfg(feature = "files")]
mod file;
mod from_str;
mod gap;
mod gzip;
mod header;
mod json;
mod json_function;
mod kind;
mod letter;
mod lexicon;
mod lifted;
mod likeness;
mod listing;
mod note;
mod number;
mod options;
mod parts;
mod reader;
mod sieve;
mod sigma;
mod source;
mod table;
mod term;
mod token;
mod usage;
mod whole_word;
mod word;

pub use declaration::{Origin, significant_lines, unfenced};
pub use domain::saved_domain;
pub use draft::{Binder, Draft, DraftWord};
pub use entries::{Coefficient, Entries, is_token, source_of_letters};
pub use family::saved_family;
pub use fault::{Fault, locate};
#[cfg(feature = "files")]
pub use file::{file_bytes, open_source};
pub use gzip::unpacked;
pub use header::{DomainOptions, declared_alphabet, declared_domain};
pub use json::{Json, Object};
pub use kind::reject_arpa;
pub use letter::{first_letter, needs_declaring};
pub use listing::doubt_alphabet;
pub use note::Notes;
pub use number::{Numbers, looks_rounded};
pub use options::Options;
pub use parts::Parts;
pub use reader::Reader;
pub use sieve::{Feed, Streamed, read_all, sift_feed, sift_text};
pub use source::{Source, decode_source};
pub use token::{BARS, is_line_break, lines, offset_in};
pub use whole_word::WordReader;
