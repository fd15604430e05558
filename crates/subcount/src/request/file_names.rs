//! What the text of a name says: whether it is a file or an expression, and which format the name of
//! an output promises.

use std::path::Path;

use subcount_automata::Format;
use subcount_core::error::invalid;
use subcount_core::{Result, brief};

/// The extensions of users' files, beside those of the formats of automata.
const EXTENSIONS: &[&str] = &[
    "txt", "csv", "tsv", "tab", "dat", "md", "tex", "gz", "fa", "fasta", "xlsx", "xls", "ods",
    "xml", "fsa", "aut", "mpl",
];
const PICTURES: &[&str] = &[
    "svg", "png", "pdf", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "eps", "ps", "svgz",
    "avif", "heic", "ico", "emf", "wmf", "fig",
];
/// The other formats that subcount does not write, with their extensions. An extension that is not
/// listed here, nor for a picture or a [`Format`], promises nothing.
const UNWRITTEN: &[(&str, &[&str])] = &[
    ("TeX", &["tex", "latex", "ltx", "tikz", "pgf"]),
    ("a web page", &["html", "htm", "xhtml"]),
    (
        "a document",
        &[
            "md", "markdown", "rst", "typ", "rtf", "doc", "docx", "odt", "ppt", "pptx",
        ],
    ),
    ("a notebook", &["ipynb", "nb"]),
    (
        "a table",
        &[
            "csv", "tsv", "tab", "xls", "xlsx", "ods", "parquet", "feather",
        ],
    ),
    (
        "a compressed file",
        &["gz", "tgz", "bz2", "xz", "zst", "lz4", "zip", "7z", "rar"],
    ),
    ("an archive", &["tar", "far"]),
    ("XML", &["xml", "graphml", "gexf", "jff"]),
    ("YAML", &["yaml", "yml"]),
    ("TOML", &["toml"]),
    ("an object of JSON on each line", &["jsonl", "ndjson"]),
    (
        "binary data",
        &[
            "npy", "npz", "mat", "pkl", "pickle", "sobj", "rds", "h5", "hdf5", "sqlite",
        ],
    ),
    ("FASTA", &["fa", "fasta"]),
    ("input for a prover", &["lean", "thy", "agda", "smt2"]),
    (
        "a script for an algebra system",
        &["mpl", "wl", "m", "gap", "magma", "jl"],
    ),
    (
        "another tool's automaton",
        &[
            "hfst", "foma", "efsm", "mata", "ba", "hoa", "tmb", "gml", "tra",
        ],
    ),
];

fn has_extension_among(path: &Path, extensions: &[&str]) -> bool {
    let own = path.extension().and_then(|own| own.to_str());
    own.is_some_and(|own| extensions.contains(&own.to_lowercase().as_str()))
}

fn has_known_extension(text: &str) -> bool {
    has_extension_among(text.as_ref(), EXTENSIONS) || Format::of_path(text.as_ref()).is_some()
}

/// Whether text that names no file was surely meant to, and is no function: it ends in an
/// extension, or starts as a path does.
pub fn looks_like_path(text: &str) -> bool {
    let has_extension = text.rsplit_once('.').is_some_and(|(stem, end)| {
        let is_extension =
            (2..=5).contains(&end.len()) && end.bytes().all(|byte| byte.is_ascii_alphabetic());
        is_extension && stem.ends_with(char::is_alphanumeric)
    });
    let starts_as_path = ["/", "./", "../", "~"]
        .iter()
        .any(|start| text.starts_with(start));
    let has_notation = text.contains(['[', '(', '{', '|', '*', 'ρ']);
    let has_comment = text.contains("# ");
    (has_known_extension(text) && !has_comment)
        || ((has_extension || starts_as_path) && !has_notation)
}

/// The same for a regular expression. `ab.ba` is one, but a mistyped `code.daut` must not pass for
/// one.
pub(super) fn is_mistyped_automaton(text: &str) -> bool {
    let is_plain = !text.contains(['[', '(', '{', '|', '*', '+', '?']);
    let has_new_extension = text.rsplit_once('.').is_some_and(|(stem, end)| {
        let is_extension =
            (3..=6).contains(&end.len()) && end.bytes().all(|byte| byte.is_ascii_lowercase());
        let has_new_letter = end.chars().any(|c| !stem.contains(c));
        let has_repeat = end.char_indices().any(|(at, c)| end[..at].contains(c));
        is_extension && !stem.is_empty() && has_new_letter && !has_repeat
    });
    let has_folder = text.contains('/') && text.contains(char::is_alphabetic);
    is_plain && (has_known_extension(text) || has_new_extension || has_folder)
}

/// What is about to be written to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// An automaton, in the format that the name implies, or else as JSON.
    Automaton,
    /// An automaton or a graph, in a format that the user has named.
    Named(Format),
    /// A function, which is always JSON.
    Function,
    /// A certificate, which is always JSON.
    Certificate,
}

impl Content {
    /// The format that the extension of `path` promises, if this content is not in it.
    fn broken_promise(self, path: &Path) -> Option<String> {
        if has_extension_among(path, PICTURES) {
            return Some("a picture".to_owned());
        }
        for (promise, extensions) in UNWRITTEN {
            if has_extension_among(path, extensions) {
                return Some((*promise).to_owned());
            }
        }
        let implied = Format::of_path(path)?;
        let written = match self {
            Content::Automaton => implied,
            Content::Named(format) => format,
            Content::Function | Content::Certificate => Format::Json,
        };
        // Two formats share `.json`, and two share `.fst`.
        let is_kept = written == implied || has_extension_among(path, &[written.extension()]);
        (!is_kept).then(|| format!("the format {implied}"))
    }

    /// Refuses a name whose extension promises another format. If the user has named the format,
    /// only the name of a picture is refused.
    pub fn check_name(self, path: &Path) -> Result<()> {
        let Some(promise) = self.broken_promise(path) else {
            return Ok(());
        };
        let extension = extension_of(path);
        let way_forward = match self {
            Content::Automaton | Content::Named(_) if has_extension_among(path, PICTURES) => {
                format!(
                    "subcount writes DOT, and Graphviz makes the picture: write a file such as \
                     a.gv, and run `dot -T{extension} -O a.gv`"
                )
            }
            Content::Named(_) => return Ok(()),
            Content::Automaton => "subcount does not write that; use an extension such as .json \
                                   or .gv, or add --to json to keep this name"
                .to_owned(),
            Content::Function => {
                "a function is written as JSON; use the extension .json".to_owned()
            }
            Content::Certificate => {
                "a certificate is written as JSON; use the extension .json".to_owned()
            }
        };
        Err(invalid(format!(
            "the extension .{extension} promises {promise}, but {way_forward}"
        )))
    }

    /// What to tell a user whose named format has overruled the extension.
    pub fn remark_on_name(self, path: &Path) -> Option<String> {
        let Content::Named(format) = self else {
            return None;
        };
        Some(format!(
            "the format is {format}, as --to says, though the extension .{} promises {}",
            extension_of(path),
            self.broken_promise(path)?
        ))
    }

    /// Saves `text`, which is this content, if [`check_name`](Self::check_name) allows it.
    #[cfg(feature = "files")]
    pub fn save(self, files: &crate::files::Files, path: &Path, text: &str) -> Result<()> {
        // That an input would be lost is the graver fault, so it is the one to report.
        files.reject_input(path)?;
        self.check_name(path)?;
        files.save(path, text)
    }
}

fn extension_of(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    brief(&extension.to_lowercase())
}
