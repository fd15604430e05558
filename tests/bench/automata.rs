//! The seeded automata for the oracle, in Vcsn's daut.

use subcount_core::Random;

/// A transition, whose weight is as daut writes it.
type Step = (usize, char, usize, String);

fn daut(weights: &str, initial: &[usize], finals: &[usize], steps: &[Step]) -> String {
    let mut text = format!("context = lal_char(ab), {weights}\n");
    for state in initial {
        text += &format!("$ {state}\n");
    }
    for (source, letter, target, weight) in steps {
        text += &format!("{source} {target} <{weight}>{letter}\n");
    }
    for state in finals {
        text += &format!("{state} $\n");
    }
    text
}

fn pairs(states: usize) -> impl Iterator<Item = (usize, char)> {
    (0..states).flat_map(|state| [(state, 'a'), (state, 'b')])
}

/// One to three transitions for each state and letter, 85% of them free, and 60% of the states final.
pub(crate) fn random_min_plus(states: usize, random: &mut Random) -> String {
    let mut steps = Vec::new();
    for (source, letter) in pairs(states) {
        for _ in 0..*random.pick(&[1, 1, 2, 2, 3]) {
            let weight = if random.below(100) < 85 {
                0
            } else {
                random.between(1, 3)
            };
            steps.push((source, letter, random.below(states), weight.to_string()));
        }
    }
    let finals: Vec<usize> = (0..states).filter(|_| random.below(100) < 60).collect();
    daut("zmin", &[0], &finals, &steps)
}

/// Two runs for each word, under a potential. One weighs `least` at each step, and the other more.
/// One more loop weighs `lone`.
pub(crate) fn plain_min_plus(states: usize, least: i64, lone: i64, random: &mut Random) -> String {
    let potential: Vec<i64> = (0..states).map(|_| random.below(19) as i64).collect();
    let mut steps = vec![(states / 2, 'b', states / 2, lone.to_string())];
    for (source, letter) in pairs(states) {
        for weight in [least, least + random.between(1, 5) as i64] {
            let target = if letter == 'a' {
                (source + 1) % states
            } else {
                random.below(states)
            };
            steps.push((
                source,
                letter,
                target,
                (weight + potential[source] - potential[target]).to_string(),
            ));
        }
    }
    daut("zmin", &[0], &Vec::from_iter(0..states), &steps)
}

/// Entries of either sign, of which a row has the Euclidean length of about `percent` hundredths.
pub(crate) fn dense_signed(states: usize, percent: usize, random: &mut Random) -> String {
    // The entries from −9 to 9 have a mean square of 30.
    let denominator = (30 * states * 10_000).isqrt() / percent;
    let mut steps = Vec::new();
    for (source, letter) in pairs(states) {
        for target in 0..states {
            steps.push((
                source,
                letter,
                target,
                format!("{}/{denominator}", random.below(19) as i64 - 9),
            ));
        }
    }
    daut("q", &[0], &[0, 1], &steps)
}

/// Positive entries, of which a row adds up to 1.001.
pub(crate) fn dense_expanding(states: usize, random: &mut Random) -> String {
    let mut steps = Vec::new();
    for (source, letter) in pairs(states) {
        let shares: Vec<usize> = (0..states).map(|_| random.between(1, 4)).collect();
        let whole: usize = shares.iter().sum();
        for (target, share) in shares.into_iter().enumerate() {
            steps.push((
                source,
                letter,
                target,
                format!("{}/{}", 1001 * share, 1000 * whole),
            ));
        }
    }
    daut("q", &[0], &[0, 1], &steps)
}

/// An ambiguous automaton, and a copy with other names for the states, listed in another order.
pub(crate) fn renamed(states: usize, weights: &str, random: &mut Random) -> [String; 2] {
    let mut steps = Vec::new();
    for (source, letter) in pairs(states).chain(pairs(states)) {
        steps.push((
            source,
            letter,
            random.below(states),
            random.between(1, 5).to_string(),
        ));
    }
    let first = daut(weights, &[0], &[1, 2], &steps);
    let mut names = Vec::from_iter(0..states);
    random.shuffle(&mut names);
    random.shuffle(&mut steps);
    for step in &mut steps {
        (step.0, step.2) = (names[step.0], names[step.2]);
    }
    [first, daut(weights, &names[..1], &names[1..3], &steps)]
}

/// Integer entries from `least` to 9.
pub(crate) fn dense_integers(states: usize, least: i64, random: &mut Random) -> String {
    let mut steps = Vec::new();
    for (source, letter) in pairs(states) {
        for target in 0..states {
            let weight = least + random.below((10 - least) as usize) as i64;
            steps.push((source, letter, target, weight.to_string()));
        }
    }
    daut("q", &[0], &[0, 1], &steps)
}

/// A bounded copyless register automaton on which no norm works at once. The letters a and b permute the
/// registers, and c halves each and adds to it. Each register has a hidden unit in each state.
pub(crate) fn copyless(states: usize, registers: usize, random: &mut Random) -> String {
    let first: Vec<String> = (0..registers)
        .map(|register| format!("x{register} = 1"))
        .collect();
    let mut text = format!("registers: {}\nstart: q0\n", first.join(", "));
    let units: Vec<usize> = (0..states * registers)
        .map(|_| random.between(1, 9))
        .collect();
    for source in 0..states {
        for (letter, target) in [
            ('a', (source + 1) % states),
            ('b', random.below(states)),
            ('c', random.below(states)),
        ] {
            let mut used = Vec::from_iter(0..registers);
            random.shuffle(&mut used);
            let update = |(register, used): (usize, usize)| {
                let (new, old) = (
                    units[target * registers + register],
                    units[source * registers + used],
                );
                match letter {
                    'c' => format!("x{register} := {new}/{}*x{used} + 1", 2 * old),
                    _ => format!("x{register} := {new}/{old}*x{used}"),
                }
            };
            let updates: Vec<String> = used.into_iter().enumerate().map(update).collect();
            text += &format!("q{source} -> q{target} {letter}: {}\n", updates.join(", "));
        }
        text += &format!("output q{source}: x0\n");
    }
    text
}
