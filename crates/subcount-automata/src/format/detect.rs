//! Tells the text formats apart.

use subcount_core::read::{Fault, Json, lines, reject_arpa};

use super::foreign::Outline;
use super::{Format, awali, cra, sage, vcsn, walnut};

pub(super) fn detect(text: &str) -> Result<Format, Fault> {
    let content = lines(text).map(str::trim).filter(|line| !line.is_empty());
    let Some(top) = content.clone().next() else {
        return Err(Fault::new(text, "the file holds no automaton"));
    };
    if top == sage::FIRST_LINE {
        return Ok(Format::Sage);
    }
    let mut statements = content.filter(|line| !line.starts_with("//") && !line.starts_with('#'));
    reject_arpa(text)?;
    let outline = Outline {
        text,
        top,
        statements: statements.clone(),
    };
    if let Some(cause) = outline.advice() {
        return Err(Fault::new(top, cause));
    }
    let Some(first) = statements.clone().next() else {
        return Err(Fault::new(text, "the file holds no automaton"));
    };
    if walnut::is_word_automaton(statements.clone()) {
        Ok(Format::Walnut)
    } else if top.starts_with('{') {
        json_format(text)
    } else if walnut::starts_maple(first) {
        Ok(Format::Maple)
    } else if starts_graph(first) {
        Ok(Format::Dot)
    } else if statements.clone().any(cra::is_heading) {
        Ok(Format::Cra)
    } else if statements.any(vcsn::is_daut_line) {
        Ok(Format::Daut)
    } else if first.starts_with(|c: char| c.is_ascii_digit()) || first == "--" {
        Ok(Format::OpenFst)
    } else {
        Err(Fault::new(
            first,
            "this is no automaton in JSON, daut, DOT, OpenFst's text or Walnut's, and has no line \
             `registers:`; `encode` makes one from a function, and `automaton build` from an \
             expression",
        ))
    }
}

fn starts_graph(line: &str) -> bool {
    let keyword = line.split(|c: char| !c.is_ascii_alphanumeric()).next();
    let is_keyword = |known: &&str| keyword.is_some_and(|word| word.eq_ignore_ascii_case(known));
    line.starts_with("/*") || ["digraph", "strict", "graph"].iter().any(is_keyword)
}

fn json_format(text: &str) -> Result<Format, Fault> {
    awali::with_strict_numbers(text, |json| {
        let file = Json::parse(json)?.object()?;
        // Our files may have more members, and a saved failure has a "kind" of its own.
        let is_ours = file
            .get("format")?
            .is_some_and(|named| named.raw().starts_with("\"subcount-"));
        let is_from_awali = !is_ours && file.get("kind")?.or(file.get("context")?).is_some();
        Ok(if is_from_awali {
            Format::Awali
        } else {
            Format::Json
        })
    })
}
