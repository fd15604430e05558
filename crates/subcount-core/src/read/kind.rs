//! Tells which form the text of a function has, and hands it to that form's reader.

use super::header::is_json;
use super::sieve::{Form, Grammar};
use super::table::{self, Layout};
use super::token::is_blank;
use super::{
    Draft, Fault, Reader, Source, dictionary, expression, fasta, json_function, significant_lines,
};
use crate::error::{Result, invalid};

enum Kind<'a> {
    Json,
    Dictionary(dictionary::Opened<'a>),
    Dump,
    /// The words and coefficients of a table on its side.
    Sideways(Vec<(&'a str, &'a str)>),
    Table(Layout),
    Expression,
}

impl Reader {
    /// Reads a function, in whichever form the text has.
    pub fn function(&mut self, source: &Source) -> Result<Draft> {
        let kind = self.kind_of(source)?;
        self.read_as(kind, source)
    }

    /// Reads a function, unless its plain terms are not those of `grammar`. Gives the address of
    /// the text of each term too.
    pub(super) fn function_in(
        &mut self,
        grammar: &Grammar,
        source: &Source,
    ) -> Result<Option<(Draft, Vec<usize>)>> {
        let kind = self.kind_of(source)?;
        if self.grammar_of(&kind, source.text()).as_ref() != Some(grammar) {
            return Ok(None);
        }
        self.keeps_places = true;
        let draft = self.read_as(kind, source);
        self.keeps_places = false;
        let mut draft = draft?;
        let places = draft.places.take().unwrap_or_default();
        Ok(Some((draft, places)))
    }

    /// The grammar, if any, of a text that starts with `head`. It is `None` if more must be seen.
    pub(super) fn guess_grammar(&mut self, head: &Source) -> Option<Option<Grammar>> {
        let text = head.text();
        significant_lines(text).next()?;
        match self.kind_of(head) {
            Ok(Kind::Table(_) | Kind::Dump) if !table::has_whole_sample(text) => None,
            Ok(kind) => Some(self.grammar_of(&kind, text)),
            Err(_) => Some(None),
        }
    }

    fn grammar_of(&self, kind: &Kind<'_>, text: &str) -> Option<Grammar> {
        let form = match kind {
            Kind::Json if json_function::seems_to_have_pairs(text) => Form::Pairs,
            Kind::Json => Form::Members,
            Kind::Dump => Form::Dump(fasta::length_in_dump(text)?),
            Kind::Table(layout) => Form::Table(layout.plain_columns()),
            Kind::Expression => Form::Expression,
            Kind::Dictionary(_) | Kind::Sideways(_) => return None,
        };
        Grammar::new(form, self)
    }

    fn kind_of<'a>(&mut self, source: &'a Source) -> Result<Kind<'a>> {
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
        if let Some(opened) = dictionary::open(text) {
            return Ok(Kind::Dictionary(opened));
        }
        if fasta::is_dump(text) {
            return Ok(Kind::Dump);
        }
        let may_be_table =
            source.saved || significant_lines(text).nth(1).is_some() || text.contains('\t');
        if !may_be_table {
            return Ok(Kind::Expression);
        }
        if let Some(pairs) = table::wide::pairs(self, text) {
            return Ok(Kind::Sideways(pairs));
        }
        if let Some(layout) = self.within(source, |reader| table::layout(reader, text))? {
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

    fn read_as(&mut self, kind: Kind<'_>, source: &Source) -> Result<Draft> {
        let text = source.text();
        let mut draft = self.within(source, |reader| match kind {
            Kind::Json => json_function::read(reader, text.trim_start_matches(is_blank)),
            Kind::Dictionary(opened) => dictionary::read(reader, opened),
            Kind::Dump => fasta::read_dump(reader, text),
            Kind::Sideways(pairs) => reader.terms(pairs),
            Kind::Table(layout) => table::read(reader, text, &layout),
            Kind::Expression => expression::read(reader, text),
        })?;
        draft.notes = self.doubts.take_for(source.name());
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
