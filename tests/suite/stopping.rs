//! Every long call reports its progress, and a stop is never taken for an answer.

use subcount::{
    Automaton, Basis, Checker, CountingFunction, Crosscheck, Domain, Encoding, Error, Evaluator,
    Format, Fuzzer, Generator, Input, Limit, Limits, Method, Progress, Question, Result, Source,
    Target, Tree,
};

use crate::support::limits;

type Call = Box<dyn Fn(&Limits) -> Result<()>>;

fn call<T>(
    name: impl Into<String>,
    work: impl Fn(&Limits) -> Result<T> + 'static,
) -> (String, Call) {
    (name.into(), Box::new(move |limits| work(limits).map(drop)))
}

fn function() -> CountingFunction {
    "[abb] - [bba]".parse().unwrap()
}

fn checker(limits: &Limits) -> Checker {
    Checker::new(&Domain::monoid(function().alphabet())).with_limits(limits)
}

fn automaton(encoding: Encoding) -> Automaton {
    Automaton::encode(&function(), encoding, &limits()).unwrap()
}

fn in_group(limits: &Limits) -> Question {
    let (function, word) = (Source::new("f", "phi[ab]"), Source::new("w", "abAB"));
    let problem = Input::new().in_group().read([function], [word]).unwrap();
    Question::new(problem).with_limits(limits)
}

fn calls() -> Vec<(String, Call)> {
    let word = || function().alphabet().word("abba").unwrap();
    let mut calls = vec![
        call("certify", |limits| checker(limits).certify(&function())),
        call("verify", |watched| {
            checker(watched).verify(&checker(&limits()).certify(&function())?, &function())
        }),
        call("range", |limits| checker(limits).range(&function())),
        call("span", |limits| {
            checker(limits).span(&[function(), function()])
        }),
        call("defect", |limits| in_group(limits).defect()),
        call("bavard", |limits| in_group(limits).bavard()),
        call("best bound", |limits| in_group(limits).best_bavard(3)),
        call("standard form", |limits| {
            checker(limits).standard_form(&function())
        }),
        call("shorthand form", |limits| {
            checker(limits).shorthand_form(&function())
        }),
        call("combine", |limits| function().combined(limits)),
        call("evaluate", move |limits| {
            Evaluator::new(&function(), limits)?.value(&word())
        }),
        call("basis", |limits| {
            Basis::new(checker(limits).domain(), 3, &Tree::Standard, limits)
        }),
        call("crosscheck", |limits| {
            Crosscheck::run(&function(), checker(limits).domain(), limits)
        }),
        call("generate", |limits| {
            Generator::new().with_limits(limits).bounded(1)
        }),
        call("regex", |limits| {
            Input::new()
                .with_limits(limits)
                .within_regex("(ab)*")
                .domain()
        }),
        call("encode", |limits| {
            Automaton::encode(&function(), Encoding::Deterministic, limits)
        }),
        call("value", move |limits| {
            automaton(Encoding::Ambiguous).value(&word(), limits)
        }),
        call("ambiguity", |limits| {
            automaton(Encoding::Ambiguous).ambiguity(limits)
        }),
        call("general", |limits| {
            automaton(Encoding::Ambiguous).general_ruling(limits)
        }),
    ];
    for &method in Method::ALL {
        calls.push(call(method.name(), move |limits| {
            checker(limits).with_method(method).check(&function())
        }));
    }
    for kind in [Encoding::Ambiguous, Encoding::Deterministic] {
        calls.push(call(format!("minimize {kind}"), move |limits| {
            automaton(kind).minimized(limits)
        }));
        calls.push(call(format!("bounded {kind}"), move |limits| {
            automaton(kind).ruling(limits)
        }));
        calls.push(call(format!("recover {kind}"), move |limits| {
            automaton(kind).recover(limits)
        }));
        calls.push(call(format!("equiv {kind}"), move |limits| {
            automaton(kind).difference(&automaton(kind), limits)
        }));
    }
    for text in [
        "[ab]",
        "ab\t1\nba\t2\n",
        "word,coefficient,note\nab,1,x\n",
        r#"{"ab": 1}"#,
    ] {
        calls.push(call(text, move |limits| {
            Input::new()
                .with_limits(limits)
                .read([Source::new("f", text)], [])
        }));
    }
    for format in [
        Format::Json,
        Format::Dot,
        Format::Daut,
        Format::Awali,
        Format::OpenFst,
    ] {
        let text = automaton(Encoding::Deterministic)
            .export(format, &limits())
            .unwrap()
            .text;
        calls.push(call(format.name(), move |limits| {
            Automaton::read(&Source::new("a", &text), None, limits)
        }));
    }
    calls
}

#[test]
fn each_call_reports_its_progress_and_obeys_a_stop() {
    for (name, call) in calls() {
        let progress = Progress::default();
        let watched = limits().with_progress(&progress);
        assert!(
            call(&watched).is_ok() && progress.stage().is_some(),
            "{name}"
        );
        progress.stop();
        assert!(matches!(call(&watched), Err(Error::Stopped)), "{name}");
    }
}

#[test]
fn a_long_evaluation_is_stopped_from_another_thread() {
    let rotation = "context = lal_char(ab), q\n$ 0\n0 $\n0 0 <3/5>a, <2>b\n0 1 <4/5>a\n1 0 <-4/5>a\n1 \
         1 <3/5>a";
    let automaton = Automaton::read(&Source::new("a", rotation), None, &limits())
        .unwrap()
        .automaton;
    let progress = Progress::default();
    let endless = limits()
        .with(Limit::Steps, u64::MAX)
        .with_progress(&progress);
    let word = automaton.alphabet().word("a^{1000000}").unwrap();
    std::thread::scope(|scope| {
        let evaluation = scope.spawn(|| automaton.value(&word, &endless));
        while progress.steps() < 10_000 && !evaluation.is_finished() {
            std::thread::yield_now();
        }
        assert!(progress.stage().is_some());
        progress.stop();
        assert!(matches!(evaluation.join().unwrap(), Err(Error::Stopped)));
    });
}

#[test]
fn a_stop_inside_a_case_is_no_failure_of_the_methods() {
    for _ in 0..10 {
        let progress = Progress::default();
        let report = std::thread::scope(|scope| {
            let run = scope.spawn(|| {
                Fuzzer::new(Target::default())
                    .with_cases(u64::MAX)
                    .run(&progress)
            });
            while progress.steps() < 20_000 && !run.is_finished() {
                std::thread::yield_now();
            }
            progress.stop();
            run.join().unwrap().unwrap()
        });
        assert_eq!((report.failed, report.unknown), (0, 0));
    }
}

#[test]
fn the_limits_of_a_generator_stop_its_fuzzer_too() {
    let progress = Progress::default();
    let generator = Generator::new().with_limits(&limits().with_progress(&progress));
    let solver = Target::closure(move |_, _| {
        progress.stop();
        None
    });
    let run = Fuzzer::new(solver)
        .with_generator(generator)
        .with_cases(u64::MAX)
        .run(&Progress::default());
    assert!(matches!(run, Err(Error::Stopped)));
}

#[test]
fn a_batch_checks_few_lines_before_its_first_report() {
    let progress = Progress::default();
    let input = Input::new().with_limits(&limits().with_progress(&progress));
    let source = Source::new("the lines", "[ab] - [ba]\n".repeat(1_000));
    let mut reports = input.check_lines(&source, Some(Method::Automaton)).unwrap();
    reports.next().unwrap().unwrap();
    progress.stop();
    assert_eq!(reports.filter(Result::is_ok).count(), 15);
}
