//! Automata over ℚ at or near the joint spectral radius 1.

use subcount::{AutomatonGenerator, AutomatonQuestion, GrowthOutcome, Limit, Number};

use crate::oracle::{proved, read};
use crate::support::matrices::{
    Matrix, from_entries, generic, in_another_basis, matrix, number, product, rows_adding_to,
};
use crate::support::{Random, fixture, for_seeds, limits, text};

fn scaled(matrices: &[Matrix], factor: &Number) -> Vec<Matrix> {
    matrices
        .iter()
        .map(|matrix| from_entries(matrix.len(), |i, j| factor * &matrix[i][j]))
        .collect()
}

/// Each published family, with its radius.
fn published() -> Vec<(Vec<Matrix>, Number)> {
    let family = |row: &serde_json::Value| {
        let matrices = row["matrices"]
            .as_array()
            .unwrap()
            .iter()
            .map(|rows| matrix(rows.as_str().unwrap()));
        (matrices.collect(), number(text(row, "radius")))
    };
    fixture("radii").iter().map(family).collect()
}

#[test]
fn a_millionth_on_either_side_of_a_published_radius_is_decided() {
    for (matrices, radius) in published() {
        for (factor, bounded) in [("0.999999", true), ("1.000001", false)] {
            let automaton = generic(&scaled(
                &matrices,
                &number(factor).checked_div(&radius).unwrap(),
            ));
            assert_eq!(proved(&automaton).bounded, Some(bounded), "{radius}");
        }
    }
}

#[test]
fn the_interval_for_a_rate_holds_the_published_radius() {
    for (matrices, radius) in published() {
        // Gripenberg's radius is below 1.
        let (automaton, rate) = (generic(&scaled(&matrices, &2.into())), &radius + &radius);
        let question = AutomatonQuestion::new(&automaton);
        let report = question.growth().unwrap();
        let GrowthOutcome::Exponential { rate: found, .. } = &report.growth.outcome else {
            panic!("{report}")
        };
        assert!(found.contains(&rate), "{rate}: {report}");
        assert!(
            found.end() - found.start() <= found.end() * &number("1e-6"),
            "{report}"
        );
        question.certify_growth(&report).unwrap();
    }
}

#[test]
fn a_complex_or_a_repeated_leading_eigenvalue_is_no_obstacle() {
    for rows in [
        ["3/5 4/5; -4/5 3/5", "1/2 9/10; 0 0"],
        ["1 1 0; 0 1 0; 0 0 -1", "1 -1 1; 0 -1 1; 0 0 1"],
    ] {
        let matrices = scaled(&rows.map(matrix), &number("0.99999"));
        let ruling = proved(&generic(&in_another_basis(
            matrices,
            &mut Random::new(1, 0),
        )));
        assert_eq!(
            ruling.bounded,
            Some(rows[1].starts_with("1 -1")),
            "{rows:?}"
        );
    }
}

#[test]
fn natural_cases_at_the_radius_one_are_decided_in_another_basis() {
    for_seeds(1, |seed| {
        let random = &mut seed.random();
        let size = random.between(3, 4);
        let onto = |random: &mut Random| {
            let line = vec![Vec::from_iter(
                (0..size).map(|_| Number::from(random.between(1, 5))),
            )];
            let column: Matrix = line[0].iter().map(|entry| vec![entry.clone()]).collect();
            let square = product(&line, &column)[0][0].clone();
            from_entries(size, |i, j| {
                Number::from(i32::from(i == j))
                    - (&line[0][i] * &line[0][j]).checked_div(&square).unwrap()
            })
        };
        let turn = from_entries(size, |i, j| i32::from((i + 1) % size == j).into());
        for (name, matrices) in [
            (
                "a discounted sum",
                vec![
                    matrix("9/10 0; 3 1"),
                    matrix("1 0; 0 1"),
                    matrix("-7/10 0; 2 1"),
                ],
            ),
            (
                "orthogonal projections",
                vec![onto(random), onto(random), onto(random)],
            ),
            (
                "oblique projections",
                vec![matrix("1 3; 0 0"), matrix("0 0; 1/4 1")],
            ),
            (
                "stochastic",
                vec![
                    rows_adding_to(size, "1", false, random),
                    rows_adding_to(size, "1", false, random),
                ],
            ),
            (
                "stochastic and a permutation",
                vec![rows_adding_to(size, "1", false, random), turn],
            ),
        ] {
            assert_eq!(
                proved(&generic(&in_another_basis(matrices, random))).bounded,
                Some(true),
                "{name}"
            );
        }
    });
}

#[test]
fn copyless_automata_are_decided_without_any_search() {
    for_seeds(300, |seed| {
        let no_search = limits().with(Limit::Search, 0);
        let random = &mut seed.random();
        let generator = AutomatonGenerator::copyless().with_states(*random.pick(&[1, 2, 4, 8]));
        let number = random.below(1 << 30) as u64;
        let case = if random.one_in(2) {
            generator.bounded(number)
        } else {
            generator.unbounded(number)
        }
        .unwrap();
        let ruling = case.automaton().general_ruling(&no_search).unwrap();
        assert_eq!(ruling.bounded, Some(case.is_bounded()), "{case:?}");
        case.automaton().certify(&ruling, &limits()).unwrap();
    });
}

#[test]
fn the_absolute_values_settle_an_automaton_with_signs() {
    // A discounted sum on the a's is paid out on the b's. Neither rows nor columns have a norm.
    let automaton = read(
        "registers: x = 0, y = 0, z = 0\nstart: p\np -> p a: x := -x/2 + 1\np -> q b\n\
        q -> q a: x := x/2, y := y - x/2\nq -> q b: y := -y\noutput q: y\n",
    );
    let ruling = automaton.general_ruling(&limits()).unwrap();
    assert!(ruling.reason.contains("in absolute value"), "{ruling:?}");
    assert!(
        automaton
            .certify(&ruling, &limits())
            .unwrap()
            .claims_bounded()
    );
}
