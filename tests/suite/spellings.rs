//! Input as people and their programs write it. Each case is read as meant, read with a note, or
//! refused.

use serde_json::Value;
use subcount::{Alphabet, Input, Limits, Problem, Source};

use crate::support::{Random, fixture, for_seeds, random_function, text};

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

/// The text before the terms, that of a term, that between two, and that after them. `W` is the
/// word, `V` the coefficient and `I` the term's number.
const FORMS: &[[&str; 4]] = &[
    ["", "V[W]", " + ", ""],
    ["f(g) = ", "(V)*C_{W}(g)", "\n + ", ""],
    [
        "$",
        "\\frac{V\\left|u\\right|_{\\mathtt{W}}}{1}",
        " + ",
        "$",
    ],
    ["", "W\tV", "\n", "\n"],
    ["", "W V", "\n", "\n"],
    ["Some counts of words\n", "W,V", "\n", "\n"],
    ["Table 1\n", "W;V", "\n", "\n"],
    ["0,1\n", "W,V", "\n", "\n"],
    [",0\n", "W,V", "\n", "\n"],
    [",0,1\n", "I,W,V", "\n", "\n"],
    ["  word  coef\n", "I  W  V", "\n", "\n"],
    ["", "W    V", "\n", "\ndtype: object\n"],
    ["\"word\" \"coef\"\n", "\"I\" \"W\" V", "\n", "\n"],
    ["weight,note,word\n", "V,\"two\nlines\",W", "\n", "\n"],
    ["| foo | bar |\n|---|--:|\n", "| `W` | V |", "\n", "\n"],
    ["", "      V W", "\n", "\n"],
    ["Counter({", "'W': V", ", ", "})"],
    ["[", "('W', V)", ",\n ", "]"],
    ["{", "\"W\": \"V\"", ", ", "}"],
];

fn saved(random: &mut Random, text: &str) -> Vec<u8> {
    let text = text.replace('\n', random.pick::<&str>(&["\n", "\r\n", "\n\n"]));
    match random.below(3) {
        0 => text.into_bytes(),
        1 => format!("\u{feff}{text}").into_bytes(),
        _ => format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
    }
}

#[test]
fn a_function_in_any_form_reads_back_or_gets_a_note() {
    for_seeds(3000, |seed| {
        let random = &mut seed.random();
        let letters = *random.pick(&["ab", "ACGT", "01", "αβ"]);
        let alphabet: Alphabet = letters.parse().unwrap();
        let function = random_function(random, &alphabet, 4);
        let [before, term, between, after] = *random.pick(FORMS);
        let mut terms = Vec::new();
        for (index, (word, value)) in function.terms().enumerate() {
            let word = if word.is_empty() {
                "ε".to_owned()
            } else {
                alphabet.spell(&word)
            };
            let numbered = term.replace('I', &index.to_string());
            terms.push(
                numbered
                    .replace('V', &value.to_string())
                    .replace('W', &word),
            );
        }
        if terms.is_empty() {
            return;
        }
        let text = format!("{before}{}{after}", terms.join(between));
        let source = Source::decode("f", saved(random, &text), None).unwrap();
        match Input::new().read([source], []) {
            Ok(problem) if problem.notes.is_empty() => {
                let read = &problem.functions[0];
                assert!(
                    read.alphabet()
                        .names()
                        .all(|name| name == "a" || letters.contains(name)),
                    "{text}"
                );
                let [found, meant] =
                    [read, &function].map(|f| f.combined(&Limits::default()).unwrap().to_string());
                assert_eq!(found, meant, "{text}");
            }
            Ok(_) => {}
            // Words of digits may not show which column is theirs.
            Err(error) => assert!(letters == "01" && term.contains(' '), "{text}\n{error}"),
        }
    });
}
