//! The library without the command: building functions and domains, and the reports.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use subcount::report::{Answer, Answered, Generated};
use subcount::{
    Alphabet, Automaton, AutomatonQuestion, BigInt, Checker, CountingFunction, Domain, Encoding,
    Fuzzer, Input, Limit, Number, Problem, Progress, Question, Source, Target, Threads, Tree, Word,
};

use crate::support::shell::Shell;
use crate::support::{Small, for_seeds, function, limits, random_number, random_word, reference};

#[test]
fn sums_multiples_and_equality_follow_the_values() {
    for_seeds(200, |seed| {
        let random = &mut seed.random();
        let small = Small::monoid(random);
        let (f, g, factor) = (
            small.function(random),
            small.function(random),
            random_number(random),
        );
        let words = reference::words(f.alphabet(), small.longest);
        for word in &words {
            let (x, y) = (reference::value(&f, word), reference::value(&g, word));
            assert_eq!(reference::value(&f.plus(&g).unwrap(), word), &x + &y);
            assert_eq!(reference::value(&f.scaled(&factor), word), &x * &factor);
            assert_eq!(reference::value(&f.negated(), word), -x);
        }
        let have_equal_values = words
            .iter()
            .all(|word| reference::value(&f, word) == reference::value(&g, word));
        assert_eq!(f == g, have_equal_values);
        let roundabout = g.plus(&f).unwrap().plus(&g.negated()).unwrap();
        assert_eq!(HashSet::from([f, roundabout]).len(), 1);
    });
}

#[test]
fn functions_meet_in_a_common_alphabet() {
    let (f, wider): (CountingFunction, Alphabet) =
        ("[ab] - 1e30[ba]".parse().unwrap(), "cba".parse().unwrap());
    let widened = f.over(&wider).unwrap();
    assert_eq!(widened, function(&wider, "[ab] - 1e30[ba]"));
    assert!(widened != f && f.plus(&widened).is_err() && widened.over(f.alphabet()).is_err());
    let swap: CountingFunction = "[ab] - [ba]".parse().unwrap();
    assert!(
        !subcount::check(&swap.over(&wider).unwrap())
            .unwrap()
            .is_bounded()
    );
}

#[test]
fn a_test_is_one_exactly_where_a_word_starts_or_ends_so() {
    for_seeds(200, |seed| {
        let random = &mut seed.random();
        let domain = Small::any(random).domain;
        let end = random_word(random, domain.alphabet(), 2);
        let (starts, ends) = (
            CountingFunction::starts(&domain, &end),
            CountingFunction::ends(&domain, &end),
        );
        if domain.is_group() && !domain.contains(&end) {
            assert!(starts.is_err() && ends.is_err());
            return;
        }
        let (starts, ends) = (starts.unwrap(), ends.unwrap());
        for word in reference::words(domain.alphabet(), 3)
            .iter()
            .filter(|word| domain.contains(word))
        {
            assert_eq!(
                reference::value(&starts, word),
                u32::from(word.starts_with(&end)).into()
            );
            assert_eq!(
                reference::value(&ends, word),
                u32::from(word.ends_with(&end)).into()
            );
        }
    });
}

#[test]
fn the_constructors_give_what_the_reader_does_in_a_group() {
    let read = |text: &str| {
        Input::new()
            .in_group()
            .read([Source::new("f", text)], [])
            .unwrap()
    };
    let group = read("[ab]").domain;
    let word = group.alphabet().word("abb").unwrap();
    assert_eq!(
        CountingFunction::brooks(&group, &word).unwrap(),
        read("phi[abb]").functions[0]
    );
    assert_eq!(
        CountingFunction::starts(&group, &word).unwrap(),
        read("starts[abb]").functions[0]
    );
    assert!(CountingFunction::brooks(&Domain::monoid(group.alphabet()), &word).is_err());
    assert!(CountingFunction::brooks(&group, &group.alphabet().word("aA").unwrap()).is_err());
}

#[test]
fn a_number_goes_to_its_parts_and_back_past_the_limit_of_text() {
    let huge = BigInt::from(10).pow(250_000);
    let number = Number::from_ratio(&huge * -6, 9).unwrap();
    assert_eq!(
        (number.numerator(), number.denominator()),
        (&huge * -2, BigInt::from(3))
    );
    assert_eq!(
        Number::from_ratio(4, -2),
        Some(Number::from(BigInt::from(-2)))
    );
    assert_eq!(Number::from_ratio(1, 0), None);
}

#[test]
fn a_domain_comes_from_an_expression_an_automaton_or_a_certificate() {
    let daut = Source::new(
        "the code",
        "context = lal_char(ba), b\n$ 0\n0 1 a\n1 0 b\n0 $",
    );
    let from_automaton = Automaton::read(&daut, None, &limits())
        .unwrap()
        .automaton
        .domain(&limits())
        .unwrap();
    let from_regex = Input::new().within_regex("(ab)*").domain().unwrap();
    let certificate = Checker::new(&from_regex)
        .certify(&"[a] - [b]".parse().unwrap())
        .unwrap();
    for domain in [&from_automaton, &from_regex, certificate.domain()] {
        let words = reference::words(domain.alphabet(), 4)
            .into_iter()
            .filter(|word| domain.contains(word));
        assert!(
            words
                .map(|word| domain.alphabet().spell(&word))
                .eq(["", "ab", "abab"])
        );
    }
}

/// Asserts that the command prints `report`, in both forms, and exits as its answer says.
fn assert_prints(shell: &Shell, command: &str, report: &impl Answered) {
    let code = match report.answer() {
        Answer::Yes => 0,
        Answer::No => 1,
        Answer::Unknown => 3,
    };
    assert_eq!(
        shell.expect(code, &format!("subcount {command}")),
        format!("{report}\n")
    );
    assert_eq!(
        shell.expect(code, &format!("subcount {command} --json")),
        report.to_json() + "\n"
    );
    assert_eq!(
        shell.json(code, &format!("subcount {command}")),
        serde_json::to_value(report).unwrap()
    );
}

#[test]
fn each_report_is_what_the_command_prints() {
    let shell = Shell::new();
    let ask = |input: Input, functions: &[&str]| {
        let sources = functions.iter().map(|text| Source::new("f", *text));
        Question::new(
            input
                .read(sources, [Source::new("the word", "ab")])
                .unwrap(),
        )
    };
    let swap = ask(Input::new(), &["[ab] - [ba]"]);
    assert_prints(&shell, "check '[ab] - [ba]'", &swap.check().unwrap());
    assert_prints(
        &shell,
        "eval '[ab] - [ba]' ab --cyclic",
        &swap.values(true).unwrap(),
    );
    assert_prints(
        &shell,
        "crosscheck '[ab] - [ba]'",
        &swap.crosscheck().unwrap(),
    );
    assert_prints(
        &shell,
        "normalize '[ab] - [ba]' --basis shorthand",
        &swap.shorthand_form().unwrap(),
    );
    assert_prints(
        &shell,
        "normalize '[ab] - [ba]' --basis tree",
        &swap.tree_form(None, &Tree::Standard).unwrap(),
    );
    assert_prints(
        &shell,
        "range '[a]' --forbid bb",
        &ask(Input::new().forbidding("bb"), &["[a]"])
            .range()
            .unwrap(),
    );

    let brooks = ask(Input::new().in_group(), &["phi[a]", "phi[ab]"]).with_cohomologous(true);
    let certified = brooks.certify().unwrap();
    let arguments = "'phi[a]' 'phi[ab]' --group --cohomologous";
    assert_prints(
        &shell,
        &format!("equiv {arguments} --certificate proof.json"),
        &certified,
    );
    let verified = brooks.verify(&certified.certificate.unwrap()).unwrap();
    assert_prints(&shell, &format!("verify proof.json {arguments}"), &verified);

    let brooks = ask(Input::new().in_group(), &["phi[ab]"]);
    assert_prints(&shell, "defect 'phi[ab]'", &brooks.defect().unwrap());
    let mut problem = brooks.problem().clone();
    problem.words = vec![problem.domain.alphabet().word("abAB").unwrap()];
    let chain = Question::new(problem);
    assert_prints(
        &shell,
        "bavard abAB --function 'phi[ab]'",
        &chain.bavard().unwrap(),
    );
    assert_prints(
        &shell,
        "bavard abAB --length 3",
        &chain.best_bavard(3).unwrap(),
    );

    let generated = Input::new()
        .forbidding("aa")
        .generator()
        .unwrap()
        .bounded(3)
        .unwrap();
    assert_prints(
        &shell,
        "generate --answer bounded --seed 3 --forbid aa",
        &Generated::new(generated),
    );

    shell.expect(0, "subcount encode '[ab] - [ba]' -o f.json");
    let automaton = swap.encode(Encoding::Ambiguous).unwrap();
    let question = AutomatonQuestion::new(&automaton);
    assert_prints(
        &shell,
        "automaton bounded f.json",
        &question.bounded().unwrap(),
    );
    assert_prints(&shell, "automaton info f.json", &question.info().unwrap());
    assert_prints(
        &shell,
        "automaton recover f.json",
        &question.recover().unwrap(),
    );
    assert_prints(
        &shell,
        "automaton equiv f.json f.json",
        &question.equiv(&automaton).unwrap(),
    );
    assert_prints(
        &shell,
        "automaton eval f.json ''",
        &question.values(vec![Word::new()]).unwrap(),
    );
}

#[test]
fn a_question_refuses_the_wrong_functions_and_keeps_the_limits_of_its_input() {
    let f: CountingFunction = "[ab]".parse().unwrap();
    let domain = Domain::monoid(f.alphabet());
    for count in [0, 3] {
        let question = Question::new(Problem::new(&domain, vec![f.clone(); count]));
        assert!(question.check().is_err() && question.range().is_err());
    }
    let elsewhere = Question::new(Problem::new(&Domain::monoid(&"abc".parse().unwrap()), [f]));
    assert!(elsewhere.check().is_err() && elsewhere.encode(Encoding::Ambiguous).is_err());

    let input = Input::new().with_limits(&limits().with(Limit::States, 2));
    let question = Question::new(input.read([Source::new("f", "[abab]")], []).unwrap());
    assert!(question.range().is_err() && question.with_limits(&limits()).range().is_ok());
}

#[test]
fn work_runs_on_the_threads_that_were_asked_for() {
    for count in [1, 3] {
        let (threads, seen) = (
            Threads::new(count).unwrap(),
            Arc::new(Mutex::new(HashSet::new())),
        );
        let recorded = seen.clone();
        let solver = Target::closure(move |_, _| {
            recorded.lock().unwrap().insert(std::thread::current().id());
            None
        });
        threads
            .run(|| {
                Fuzzer::new(solver)
                    .with_cases(200)
                    .run(&Progress::default())
            })
            .unwrap();
        let seen = seen.lock().unwrap();
        assert!(
            threads.count() == count
                && seen.len() <= count
                && !seen.contains(&std::thread::current().id())
        );
    }
}
