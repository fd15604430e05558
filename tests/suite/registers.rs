//! Cost-register automata, against running their registers.

use subcount::{Automaton, Error, Format, Import, Letter, Limit, Number, Semiring, Source};

use crate::automata::{random_automaton, values};
use crate::operations::{Value, times, total, value};
use crate::support::shell::Shell;
use crate::support::{Random, for_seeds, limits, project, random_number, reference};

/// Each register or `None` for the constant, with its weight.
type Form = Vec<(Option<usize>, Number)>;

struct Step {
    target: usize,
    /// `None` for a register that keeps its value.
    updates: Vec<Option<Form>>,
}

/// An automaton over {a, b} that starts in state 0.
struct Machine {
    semiring: Semiring,
    initial: Vec<Form>,
    steps: Vec<[Option<Step>; 2]>,
    outputs: Vec<Option<Form>>,
}

fn random_form(random: &mut Random, registers: usize) -> Form {
    let mut form = Form::new();
    for used in (0..registers).map(Some).chain([None]) {
        let weight = random_number(random);
        if random.one_in(2) && !weight.is_zero() {
            form.push((used, weight));
        }
    }
    form
}

impl Machine {
    fn random(random: &mut Random) -> Machine {
        let semiring = *random.pick(&[Semiring::SumProduct, Semiring::MinPlus, Semiring::MaxPlus]);
        let (states, registers) = (random.between(1, 3), random.between(0, 3));
        let perhaps_form =
            |random: &mut Random| (!random.one_in(3)).then(|| random_form(random, registers));
        let step = |random: &mut Random| {
            let updates = (0..registers).map(|_| perhaps_form(random)).collect();
            (!random.one_in(8)).then(|| Step {
                target: random.below(states),
                updates,
            })
        };
        Machine {
            semiring,
            initial: (0..registers).map(|_| random_form(random, 0)).collect(),
            steps: (0..states).map(|_| [step(random), step(random)]).collect(),
            outputs: (0..states).map(|_| perhaps_form(random)).collect(),
        }
    }

    fn spelled(&self, form: &Form) -> String {
        let term = |(used, weight): &(Option<usize>, Number)| match used {
            None => weight.to_string(),
            Some(register) if self.semiring.is_tropical() => format!("{weight} + x{register}"),
            Some(register) => format!("{weight}*x{register}"),
        };
        let mut terms: Vec<String> = form.iter().map(term).collect();
        let (zero, extremum) = match self.semiring {
            Semiring::MinPlus => ("inf", "min"),
            Semiring::MaxPlus => ("-inf", "max"),
            _ => ("0", ""),
        };
        terms.push(zero.to_owned());
        format!(
            "{extremum}({})",
            terms.join(if extremum.is_empty() { " + " } else { ", " })
        )
    }

    fn text(&self) -> String {
        let assignments = |forms: Vec<Option<&Form>>, sign: &str| {
            let named = forms.into_iter().enumerate();
            let each = named.filter_map(|(register, form)| {
                Some(format!("x{register} {sign} {}", self.spelled(form?)))
            });
            Vec::from_iter(each).join(", ")
        };
        let first_values = assignments(self.initial.iter().map(Some).collect(), "=");
        let mut text = format!(
            "semiring: {}\nalphabet: ab\nregisters: {first_values}\nstart: q0\n",
            self.semiring
        );
        for (state, steps) in self.steps.iter().enumerate() {
            for (letter, step) in ["a", "b"].iter().zip(steps) {
                if let Some(Step { target, updates }) = step {
                    let updates = assignments(updates.iter().map(Option::as_ref).collect(), ":=");
                    text += &format!("q{state} -> q{target} {letter}: {updates}\n");
                }
            }
            if let Some(form) = &self.outputs[state] {
                text += &format!("output q{state}: {}\n", self.spelled(form));
            }
        }
        text
    }

    fn run(&self, word: &[Letter]) -> Value {
        let evaluate = |form: &Form, registers: &[Value]| {
            let term = |(used, weight): &(Option<usize>, Number)| match used {
                None => Some(weight.clone()),
                Some(register) => times(
                    self.semiring,
                    registers[*register].clone(),
                    Some(weight.clone()),
                ),
            };
            total(self.semiring, form.iter().map(term))
        };
        let mut registers: Vec<Value> = self
            .initial
            .iter()
            .map(|form| evaluate(form, &[]))
            .collect();
        let mut state = 0;
        for letter in word {
            let step = self.steps[state][letter.index()].as_ref()?;
            let updated = |(form, old): (&Option<Form>, &Value)| match form {
                Some(form) => evaluate(form, &registers),
                None => old.clone(),
            };
            (state, registers) = (
                step.target,
                step.updates.iter().zip(&registers).map(updated).collect(),
            );
        }
        evaluate(self.outputs[state].as_ref()?, &registers)
    }

    fn is_copyless(&self) -> bool {
        self.steps.iter().flatten().flatten().all(|step| {
            (0..self.initial.len()).all(|register| {
                let terms = step.updates.iter().flatten().flatten();
                let uses = terms.filter(|(used, _)| *used == Some(register)).count();
                uses + usize::from(step.updates[register].is_none()) <= 1
            })
        })
    }
}

fn import(text: &str) -> subcount::Result<Import> {
    Automaton::read(&Source::new("the file", text), None, &limits())
}

fn read(text: &str) -> Automaton {
    import(text)
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
        .automaton
}

fn written(automaton: &Automaton, format: Format) -> String {
    automaton.export(format, &limits()).unwrap().text
}

#[test]
fn a_register_automaton_has_the_values_of_its_registers_in_each_format_and_on_a_domain() {
    for_seeds(400, |seed| {
        let machine = Machine::random(&mut seed.random());
        let text = machine.text();
        let given = read(&text);
        let domain = subcount::Input::new()
            .with_alphabet(given.alphabet())
            .forbidding("aa")
            .domain()
            .unwrap();
        let restricted = read(&written(
            &given.restricted_to(&domain, &limits()).unwrap(),
            Format::Json,
        ));
        let copies = [Format::Json, Format::Cra].map(|format| read(&written(&given, format)));
        let weighted = read(&written(&given.weighted(), Format::Json));
        for word in reference::words(given.alphabet(), 4) {
            let wanted = total(machine.semiring, [machine.run(&word)]);
            for automaton in [&given, &copies[0], &copies[1], &weighted] {
                assert_eq!(value(automaton, &word), wanted, "{text}");
            }
            let kept = total(machine.semiring, domain.contains(&word).then_some(wanted));
            assert_eq!(value(&restricted, &word), kept, "{text}");
        }
        for automaton in [&given, &copies[0], &copies[1]] {
            assert_eq!(automaton.registers(), Some(machine.initial.len()));
            assert_eq!(
                automaton.is_copyless(),
                Some(machine.is_copyless()),
                "{text}"
            );
        }
        assert_eq!(
            (weighted.registers(), restricted.registers()),
            (None, given.registers())
        );
        assert_eq!(
            written(&copies[0], Format::Json),
            written(&given, Format::Json)
        );
    });
}

#[test]
fn any_weighted_automaton_can_be_written_with_registers() {
    for_seeds(300, |seed| {
        let random = &mut seed.random();
        let letters = *random.pick(&[
            "ab",
            "up,start",
            r##"["#", "\"", ":=", "a,b", "->", "a₁"]"##,
            r#"["up"]"#,
        ]);
        let semiring = *random.pick(Semiring::ALL);
        let automaton = random_automaton(random, semiring, &letters.parse().unwrap());
        let again = read(&written(&automaton, Format::Cra));
        assert_eq!(
            (again.alphabet(), values(&again, 3)),
            (automaton.alphabet(), values(&automaton, 3))
        );
    });
}

#[test]
fn a_formula_has_the_ordinary_arithmetic() {
    for (semiring, formula, wanted) in [
        ("sum-product", "1/2*x + y - 3", Some("5")),
        ("sum-product", "-(x - y)/4 + 2x - 3(y - 1)", Some("-1/4")),
        ("sum-product", "x - y - 1 - -1 + 1/2y", Some("7/2")),
        ("sum-product", "0.5e1 x + 2e", Some("34")),
        ("sum-product", "min + x/2/3", Some("8")),
        ("min-plus", "min(x + 1, y, 9) - 1/2", Some("9/2")),
        ("min-plus", "2*3 + min(min, min(e - 1, inf))", Some("7")),
        ("min-plus", "x + inf", None),
        ("min-plus", "min{x, y}", Some("5")),
        ("max-plus", "max(x - 2, -inf, −1 + y)", Some("4")),
    ] {
        let text = format!(
            "semiring: {semiring}\nregisters: x = 6, y = 5, e = 2, min = 7\noutput: {formula}"
        );
        assert_eq!(
            value(&read(&text), &[]),
            wanted.map(|number| number.parse().unwrap()),
            "{formula}"
        );
    }
}

#[test]
fn an_error_has_its_line_and_its_cause() {
    for (lines, cause) in [
        ("a: x := x*y", "not affine"),
        ("a: x := 1/x", "not affine"),
        ("a: x := x^2", "not affine"),
        ("a: x := abs(x)", "not affine"),
        ("a: x := min(x, y)", "semiring: min-plus"),
        ("semiring: min-plus\na: x := x + y", "not affine"),
        ("semiring: min-plus\na: x := 2*x", "not affine"),
        ("semiring: min-plus\na: x := 1 - x", "not affine"),
        ("semiring: max-plus\na: x := inf", "-inf"),
        ("a: x := inf", "no infinity"),
        ("a: x := x/(1 - 1)", "division by zero"),
        ("a: x := (x + 1, y := 2", "never closed"),
        ("a: x := 1; y := x", "at once"),
        ("a: x := 1, x := 2", "set twice"),
        ("a: z := 1", "not among the registers"),
        ("a: x := 1,", "expected an update"),
        ("a: x += 1", "expected an update"),
        ("x := 1", "expected a line"),
        ("initial: x := 5", "double quotes"),
        ("ouput: x", "no heading"),
        ("a:\nb, a: x := 0", "deterministic"),
        ("[ab]: x := 0", "double quotes"),
        ("ε: x := 0", "double quotes"),
        ("alphabet: ab\nc:", "not in the alphabet"),
        ("output: x\noutput: y", "second output"),
        ("output: x, y", "one output"),
        ("p -> q a", "start: p"),
        ("start: p\np -> q a\nb: x := 0", "several states"),
        ("start: p\np -> q a\noutput: x", "several states"),
        ("start: p\np -> q a b", "expected a line"),
        ("start: x := 0", "first values"),
        ("semiring: boolean", "max-plus"),
        ("registers: z = 0", "second line"),
    ] {
        let text = format!("registers: x = 0, y = 1\n{lines}");
        let Err(Error::Syntax {
            cause: said, place, ..
        }) = import(&text)
        else {
            panic!("{lines} is no syntax error");
        };
        assert!(
            said.contains(cause) && place.line() == text.lines().count(),
            "{lines}: {said}\n{place}"
        );
    }
    for (list, cause) in [
        ("x", "first value"),
        ("x = 0, x = 1", "twice"),
        ("inf = 0", "cannot name"),
        ("x = 0, y = x", "first value"),
    ] {
        let said = import(&format!("registers: {list}"))
            .unwrap_err()
            .to_string();
        assert!(said.contains(cause), "{list}: {said}");
    }
}

#[test]
fn a_likely_slip_gets_a_note() {
    for (lines, note) in [
        ("a:\nb:\nab: x := 1\noutput: x", "one letter"),
        ("a:\nab: x := 1\noutput: x", "one letter"),
        ("a:\n#: x := 1\noutput: x", "comment"),
        (
            "start: p\np -> q a\nq -> P a\noutput p, q: x",
            "`P` has no transition",
        ),
        (
            "start: p\np -> q a\nQ -> p a\noutput p, q: x",
            "`Q` is not the start",
        ),
        ("a: x := 1", "no line `output:`"),
        ("start: p\np -> p a\noutput P: x", "no transition leads"),
        (
            "start: s\np -> q a\noutput q: x",
            "no transition and no output",
        ),
        ("a: x := 0.333333333333333333x\noutput: x", "rounded"),
    ] {
        let notes = import(&format!("registers: x = 0\n{lines}")).unwrap().notes;
        assert!(
            notes.len() == 1 && notes[0].contains(note),
            "{lines}: {notes:?}"
        );
    }
}

#[test]
fn a_faulty_file_of_json_is_refused_at_its_place() {
    let whole =
        std::fs::read_to_string(project("fixtures/formats/registers/v2-sum-product.json")).unwrap();
    for (right, wrong, cause) in [
        (r#""start": "p""#, r#""start": "r""#, "not among the states"),
        (r#"["p", "q"]"#, r#"["p", "p"]"#, "twice"),
        (
            r#""initial": {"#,
            r#""initial": {"1": "2", "#,
            "not among the registers",
        ),
        (r#"{"y": "1"}"#, r#"{"y": "1", "y": "1"}"#, "repeated"),
        (r#"["p", "b""#, r#"["p", "a""#, "deterministic"),
        (r#"["x", "y"]"#, r#"["x", "1"]"#, "cannot name"),
    ] {
        let said = import(&whole.replacen(right, wrong, 1)).unwrap_err();
        assert!(
            matches!(&said, Error::Syntax { cause: own, .. } if own.contains(cause)),
            "{wrong}: {said}"
        );
    }
}

#[test]
fn many_registers_meet_a_limit_and_deep_brackets_need_no_stack() {
    let registers: Vec<String> = (0..5_000).map(|number| format!("x{number} = 0")).collect();
    let chain: String = (0..5_000)
        .map(|state| format!("{state} -> {} a\n", state + 1))
        .collect();
    let refused = import(&format!(
        "registers: {}\nstart: 0\n{chain}",
        registers.join(", ")
    ));
    assert!(matches!(
        refused,
        Err(Error::Limit {
            limit: Limit::States,
            ..
        })
    ));

    let deep = format!(
        "registers: x = 3\noutput: {}x{}",
        "-(".repeat(200_000),
        ")".repeat(200_000)
    );
    assert!(matches!(
        import(&deep),
        Err(Error::Limit {
            limit: Limit::Nesting,
            ..
        })
    ));
    let roomy = limits().with(Limit::Nesting, 200_000);
    let automaton = Automaton::read(&Source::new("the file", deep), None, &roomy)
        .unwrap()
        .automaton;
    assert_eq!(value(&automaton, &[]), Some(3.into()));
}

#[test]
fn the_command_keeps_registers_where_the_format_has_them() {
    let shell = Shell::new();
    shell.write(
        "r.cra",
        "registers: x = 0, y = 1\na: x := y, y := x + y\nb:\noutput: x\n",
    );
    for (convert, registers) in [
        ("", Some(2)),
        ("--to cra", Some(2)),
        ("--weighted", None),
        ("--to daut", None),
    ] {
        let info = shell.json(
            0,
            &format!("subcount automaton convert r.cra {convert} | subcount automaton info -"),
        );
        assert_eq!(
            (info["registers"].as_u64(), info["copyless"].as_bool()),
            (registers, registers.map(|_| false))
        );
    }
    let picture = shell.expect(0, "subcount automaton convert r.cra --to dot --witness");
    assert!(
        picture.contains("a: x := y, y := x + y") && picture.contains("penwidth"),
        "{picture}"
    );
    shell.refuses(
        "subcount automaton convert r.cra --to dot | subcount automaton info -",
        "--weighted",
    );
    shell.expect(1, "subcount automaton bounded r.cra --certificate p.json");
    shell.expect(
        0,
        "subcount automaton convert r.cra --weighted | subcount automaton verify p.json -",
    );

    // Version 1 stays as it is.
    let first = shell.json(
        0,
        "subcount encode '[ab]' --as cra | subcount automaton convert -",
    );
    assert_eq!(
        (first["version"].as_u64(), first["registers"].as_u64()),
        (Some(1), Some(1))
    );
}
