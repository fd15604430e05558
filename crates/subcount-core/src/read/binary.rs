//! Files that are not text, which are named without being quoted.

use super::gzip;
use crate::error::{Error, Result, invalid};

const SAVE_AS_CSV: &str = "save its sheet as CSV";
const EXPORT_CSV: &str = "write its table as CSV, as pandas' to_csv does";
const WRITE_CSV: &str = "write its table as CSV with R's write.csv";
const UNPACK: &str = "unpack it, and give the file inside";
const COPY_OUT: &str = "copy its text into a plain file, or its table into a CSV file";
const FAR: &str = "`farextract` takes its automata out";
const TYPE_OUT: &str = "only text is read, such as an expression, CSV or JSON";

/// (magic number, what the file is, how to convert it).
const KINDS: &[(&[u8], &str, &str)] = &[
    (
        b"PK\x03\x04",
        "a workbook or another zip archive",
        "save its sheet as CSV, or unpack it",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "a workbook or a document of an older Office",
        SAVE_AS_CSV,
    ),
    (b"%PDF-", "a PDF document", COPY_OUT),
    (b"{\\rtf1", "an RTF document", COPY_OUT),
    (b"\x89PNG", "a PNG picture", TYPE_OUT),
    (b"\xff\xd8\xff", "a JPEG picture", TYPE_OUT),
    (b"\x7fELF", "a program", TYPE_OUT),
    (b"PAR1\x15", "a Parquet file", EXPORT_CSV),
    (b"ARROW1\0", "an Arrow or Feather file", EXPORT_CSV),
    (b"\x93NUMPY", "an array of NumPy", EXPORT_CSV),
    (b"\x89HDF", "an HDF5 file", EXPORT_CSV),
    (b"SQLite format 3\0", "an SQLite database", EXPORT_CSV),
    (b"\x80\x02", "a Python pickle", EXPORT_CSV),
    (b"\x80\x03", "a Python pickle", EXPORT_CSV),
    (b"\x80\x04\x95", "a Python pickle", EXPORT_CSV),
    (b"\x80\x05\x95", "a Python pickle", EXPORT_CSV),
    (b"X\n\0\0\0", "a saved object of R", WRITE_CSV),
    (b"RDX2\nX\n", "a saved workspace of R", WRITE_CSV),
    (b"RDX3\nX\n", "a saved workspace of R", WRITE_CSV),
    (b"\xfd7zXZ\0", "compressed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (gzip::MAGIC, "compressed twice", UNPACK),
    (
        b"\xd6\xfd\xb2\x7e",
        "a binary automaton of OpenFst",
        "the `automaton` commands read it, and `automaton recover` gives its function",
    ),
    (
        b"\x74\xfb\xb2\x7e",
        "a binary symbol table of OpenFst",
        "write it as text, with a name and a number on each line",
    ),
    (b"\x5c\xf3\xb2\x7e", "an archive of OpenFst", FAR),
    (b"\x5c\x51\x56\x00", "an archive of OpenFst", FAR),
    (
        b"HFST\0",
        "a binary file of HFST",
        "`hfst-fst2txt` writes it as text",
    ),
    (
        b"LTTB\0",
        "a binary file of lttoolbox",
        "`lt-print` writes it as text",
    ),
];

/// As [`KINDS`], for magic numbers that are not at the start. The first item is the offset.
const LATER_MARKS: &[(usize, &[u8], &str, &str)] = &[
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
];

/// Refuses a file whose first bytes show a known binary format.
pub(super) fn reject_known(name: &str, bytes: &[u8]) -> Result<()> {
    let first_marks = KINDS
        .iter()
        .map(|&(mark, kind, cure)| (0, mark, kind, cure));
    for (offset, mark, kind, cure) in first_marks.chain(LATER_MARKS.iter().copied()) {
        if bytes.get(offset..).is_some_and(|at| at.starts_with(mark)) {
            return Err(not_text(name, kind, cure));
        }
    }
    Ok(())
}

/// Refuses decoded text whose start is full of control characters. A stray one is left to the
/// readers, which give its place.
pub(super) fn reject_unknown(name: &str, text: &str, is_unicode: bool) -> Result<()> {
    const SAMPLE: usize = 4096;
    let is_odd = |c: &char| c.is_ascii_control() && !c.is_whitespace() && *c != '\x1b';
    let odd = text.chars().take(SAMPLE).filter(is_odd).count();
    let tolerated = if is_unicode { 3 } else { 0 };
    if odd > tolerated {
        return Err(not_text(name, "a binary file", TYPE_OUT));
    }
    Ok(())
}

fn not_text(name: &str, kind: &str, cure: &str) -> Error {
    invalid(format!("{name} is {kind}, not a text file; {cure}"))
}
