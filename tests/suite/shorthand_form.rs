//! The shorthand normal form, which reads back as a function.

use subcount::report::Answered;
use subcount::{Alphabet, CountingFunction, Domain, Input, Problem, Question, Source};

use crate::support::shell::Shell;
use crate::support::{for_seeds, limits, random_number, random_word};

#[test]
fn the_shorthand_form_reads_back_as_text_and_as_json() {
    for_seeds(400, |seed| {
        let random = &mut seed.random();
        let letters: &[&str] = random.pick::<&[&str]>(&[
            &["b", "a"],
            &["0", "1", "2"],
            &["a", "w", "c"],
            &["up", "a,b", "x]"],
            &["^", ",", ")", "["],
        ]);
        let alphabet = Alphabet::new(letters.iter().copied()).unwrap();
        let term = |_| (random_word(random, &alphabet, 8), random_number(random));
        let terms = Vec::from_iter((0..2).map(term));
        let f = CountingFunction::new(&alphabet, terms).unwrap();
        let domain = Domain::monoid(&alphabet);
        let form = Question::new(Problem::new(&domain, [f.clone()]))
            .shorthand_form()
            .unwrap();
        for text in [form.to_string(), form.to_json()] {
            let file = Source::decode("the form", text.clone().into(), None).unwrap();
            let mut problem = Input::new().read([file], []).expect(&text);
            assert!(problem.notes.is_empty(), "{text}: {:?}", problem.notes);
            problem.functions.push(f.clone());
            let check = Question::new(problem).check().unwrap();
            assert!(check.verdict.is_bounded(), "{text}");
        }
    });
}

#[test]
fn a_large_shorthand_form_in_json_keeps_its_sums() {
    let sum = r#"{"left": "1", "k": 2, "core": "1", "m": 1, "right": "1", "coefficient": "1"}"#;
    let sums = [sum; 3_000].join(", ");
    let text = format!(r#"{{"alphabet": ["0", "1"], "terms": [], "sigma": [{sums}]}}"#);
    let problem = Input::new()
        .read([Source::new("the form", text)], [])
        .unwrap();
    let function = problem.functions[0].combined(&limits()).unwrap();
    assert_eq!(function.to_string(), "3000[111] + 3000[1011]");
}

#[test]
fn it_is_one_function_to_every_command() {
    let shell = Shell::new();
    let function = "'[a a b a a] - 2[a b c a]' --tokens";
    shell.expect(
        0,
        &format!("subcount normalize {function} --basis shorthand > form"),
    );
    shell.expect(0, &format!("subcount equiv form {function} --strict"));
    assert_eq!(shell.json(0, "subcount span form --strict")["rank"], 1);
    assert_eq!(
        shell
            .expect(1, "subcount check --batch form")
            .lines()
            .count(),
        1
    );
}
