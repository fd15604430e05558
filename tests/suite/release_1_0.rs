//! A program written against 1.0.0. It is never changed, so that a break shows.

use subcount::{
    Alphabet, Automaton, Boundedness, Certificate, Checker, CountingFunction, Crosscheck, Domain,
    Encoding, Error, Format, Fuzzer, Input, Limit, Limits, Method, Number, Source, Target, Verdict,
};

#[test]
fn functions_are_read_checked_and_proved() -> subcount::Result<()> {
    let alphabet: Alphabet = "abc".parse()?;
    let problem = Input::new()
        .with_alphabet(&alphabet)
        .read([Source::new("f", "[ab] - [ba]")], [])?;
    let (f, checker) = (
        &problem.functions[0],
        Checker::new(&problem.domain).with_method(Method::Naive),
    );
    match checker.check(f)? {
        Verdict::Bounded => panic!("it grows on (abc)ⁿ"),
        Verdict::Unbounded(witness) => assert_eq!(witness.slope.abs(), Number::ONE),
    }
    let saved = Source::new("proof", checker.certify(f)?.to_json());
    assert_eq!(
        checker.verify(&Certificate::read(&saved, &Limits::default())?, f)?,
        Ok(())
    );
    assert_eq!(
        Crosscheck::run(f, &problem.domain, &Limits::default())?.bounded(),
        Some(false)
    );
    Ok(())
}

#[test]
fn automata_are_written_read_and_decided() -> subcount::Result<()> {
    let (f, limits): (CountingFunction, _) = ("[ab]".parse()?, Limits::default());
    let text = Automaton::encode(&f, Encoding::Ambiguous, &limits)?
        .export(Format::Daut, &limits)?
        .text;
    let automaton = Automaton::read(&Source::new("a", text), None, &limits)?.automaton;
    match automaton.boundedness(&limits)?.answer {
        Boundedness::Bounded | Boundedness::Unknown => panic!("it grows on (ab)ⁿ"),
        Boundedness::Unbounded(pump) => assert!(!pump.cycle.is_empty()),
    }
    let refused = Automaton::encode(&f, Encoding::Ambiguous, &limits.with(Limit::States, 1));
    assert!(matches!(
        refused,
        Err(Error::Limit {
            limit: Limit::States,
            allowed: 1,
            ..
        })
    ));
    Ok(())
}

#[test]
fn a_closure_is_fuzzed() -> subcount::Result<()> {
    let solver = |f: &CountingFunction, domain: &Domain| {
        Some(Checker::new(domain).check(f).ok()?.is_bounded())
    };
    let report = Fuzzer::new(Target::closure(solver))
        .with_cases(20)
        .run(&subcount::Progress::default())?;
    assert!(report.cases == 20 && report.failures.is_empty());
    Ok(())
}
