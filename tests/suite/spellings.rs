//! Input as people and their programs write it. Each case is read as meant, read with a note, or
//! refused.

use serde_json::Value;
use subcount::{Input, Limits, Problem, Source};

use crate::support::{fixture, text};

fn read(case: &Value) -> subcount::Result<Problem> {
    let mut input = Input::new();
    if case["group"] == true {
        input = input.in_group();
    }
    if case["tokens"] == true {
        input = input.with_tokens();
    }
    if let Some(letters) = case["letters"].as_str() {
        input = input.with_letters(letters)?;
    }
    if let Some(has_header) = case["header"].as_bool() {
        input = input.with_header(has_header);
    }
    if let Some((word, coefficient)) = case["columns"]
        .as_str()
        .and_then(|both| both.split_once(','))
    {
        input = input.with_columns(word, coefficient);
    }
    if let Some(word) = case["forbid"].as_str() {
        input = input.forbidding(word);
    }
    input.read([Source::decode("f", text(case, "text").into(), None)?], [])
}

fn fits(case: &Value) -> Result<(), String> {
    let problem = match (read(case), case["error"].as_str()) {
        (Err(error), Some(cause)) if error.to_string().contains(cause) => return Ok(()),
        (Err(error), _) => return Err(error.to_string()),
        (Ok(problem), _) => problem,
    };
    let function = problem.functions[0].combined(&Limits::default()).unwrap();
    let has_its_notes = match case["note"].as_str() {
        Some(phrase) => problem.notes.iter().any(|note| note.contains(phrase)),
        None => problem.notes.is_empty(),
    };
    let names: Vec<&str> = function.alphabet().names().collect();
    let has_its_alphabet = case["alphabet"].is_null() || case["alphabet"] == names.join(",");
    if case["function"] == function.to_string() && has_its_notes && has_its_alphabet {
        return Ok(());
    }
    Err(format!("{function} over {names:?}, {:?}", problem.notes))
}

fn all_fit(name: &str) {
    let describe = |case: &Value| fits(case).err().map(|found| format!("{case}\n    {found}"));
    let failures: Vec<String> = fixture(name).iter().filter_map(describe).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn expressions_and_letters() {
    all_fit("spellings/expressions");
}

#[test]
fn tables_and_what_programs_print() {
    all_fit("spellings/tables");
}
