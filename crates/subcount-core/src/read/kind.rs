//! Tells which form the text of a function has, and hands it to that form's reader.

use super::header::{is_json, own_alphabet};
use super::table::{self, Layout};
use super::{
    Draft, Fault, Reader, Source, dictionary, expression, fasta, json_function, significant_lines,
};
use crate::alphabet::Alphabet;
use crate::error::{Result, invalid};

pub(super) enum Kind<'a> {
    Json,
    Dictionary(dictionary::Opened<'a>),
    Dump,
    /// The (word, coefficient) pairs of a table that has a line of words above a line of numbers.
    Wide(Vec<(&'a str, &'a str)>),
    Table(Layout),
    Expression,
}

/// Refuses a language model in the ARPA format. Its rows look like a table's, but a word's score is
/// that of its longest listed n-gram, and no sum over all of them.
pub fn reject_arpa(text: &str) -> Result<(), Fault> {
    /// Some toolkits write a licence or a remark above the header.
    const PREAMBLE: usize = 30;
    let mut top = significant_lines(text).take(PREAMBLE);
    match top.find(|line| line.trim() == "\\data\\") {
        None => Ok(()),
        Some(header) => Err(Fault::new(
            header,
            "this is a language model in the ARPA format, which is not read; `ngramread --ARPA` of \
             OpenGrm or Kaldi's `arpa2fst` makes an automaton of it",
        )),
    }
}

impl Reader {
    /// Reads a function, in whichever form the text has.
    pub fn function(&mut self, source: &Source) -> Result<Draft> {
        let kind = self.kind_of(source)?;
        self.read_as(kind, source)
    }

    /// Reads `part`, a slice of the source's text, as an expression.
    pub fn expression(&mut self, source: &Source, part: &str) -> Result<Draft> {
        let draft = self.parse_source(source, |reader| expression::read(reader, part))?;
        self.completed(draft, source)
    }

    pub(super) fn kind_of<'a>(&mut self, source: &'a Source) -> Result<Kind<'a>> {
        let text = source.text();
        if is_json(text) {
            return Ok(Kind::Json);
        }
        if significant_lines(text).next().is_none() {
            return Err(invalid(format!(
                "{} is empty; the zero function is written `0`",
                source.name()
            )));
        }
        reject_arpa(text).map_err(|fault| source.locate(fault))?;
        if let Some(opened) = dictionary::open(text) {
            return Ok(Kind::Dictionary(opened));
        }
        if fasta::is_dump(text) {
            return Ok(Kind::Dump);
        }
        let may_be_table =
            source.is_from_file || significant_lines(text).nth(1).is_some() || text.contains('\t');
        if !may_be_table {
            return Ok(Kind::Expression);
        }
        if let Some(pairs) = table::wide::pairs(self, text) {
            return Ok(Kind::Wide(pairs));
        }
        if let Some(layout) = self.parse_source(source, |reader| table::layout(reader, text))? {
            return Ok(Kind::Table(layout));
        }
        if fasta::is_fasta(text) {
            return Err(invalid(format!(
                "{} looks like FASTA, which is a text to evaluate on; give it to `eval --text`",
                source.name()
            )));
        }
        Ok(Kind::Expression)
    }

    pub(super) fn read_as(&mut self, kind: Kind<'_>, source: &Source) -> Result<Draft> {
        let text = source.text();
        let draft = self.parse_source(source, |reader| match kind {
            Kind::Json => json_function::read(reader, json_function::body(text)),
            Kind::Dictionary(opened) => dictionary::read(reader, opened),
            Kind::Dump => fasta::read_dump(reader, text),
            Kind::Wide(pairs) => reader.terms(pairs),
            Kind::Table(layout) => table::read(reader, text, &layout),
            Kind::Expression => expression::read(reader, text),
        })?;
        self.completed(draft, source)
    }

    /// Adds to `draft` what it takes from its source as a whole.
    fn completed(&mut self, mut draft: Draft, source: &Source) -> Result<Draft> {
        if !draft.sums.is_empty() {
            self.has_sums = true;
            let own = source
                .own_alphabet
                .get_or_init(|| own_alphabet(source.text()));
            for name in own.iter().flat_map(Alphabet::names).take(2) {
                draft.first_letters.push(self.lexicon.symbol(name)?);
            }
        }
        draft.notes = self.source_notes.take_for(source.name());
        Ok(draft)
    }

    fn terms(&mut self, pairs: Vec<(&str, &str)>) -> Result<Draft, Fault> {
        let (mut draft, mut symbols) = (self.draft(), Vec::new());
        for (word, coefficient) in pairs {
            self.push_term(&mut draft, &mut symbols, word, coefficient)?;
        }
        Ok(draft)
    }
}
