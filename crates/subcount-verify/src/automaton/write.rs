//! Writes the certificate of an automaton as JSON.

use subcount_core::word_family::SavedFamily;
use subcount_core::{Alphabet, Number, Word, json};

use super::proof::{
    AutomatonCertificate, Block, CostEntry, Lasso, Link, Loop, Member, Polytope, Proof, Rational,
    Reduction, Tropical, Vector,
};
use crate::format::{AUTOMATON_FORMAT, AUTOMATON_VERSION};

pub(super) type Members = Vec<(&'static str, String)>;

impl AutomatonCertificate {
    /// The certificate as a JSON file.
    pub fn to_json(&self) -> String {
        let head = [
            ("format", json::quote(AUTOMATON_FORMAT)),
            ("version", AUTOMATON_VERSION.to_string()),
            ("alphabet", json::alphabet(&self.alphabet)),
            ("verdict", json::quote(self.verdict())),
        ];
        json::document(head.into_iter().chain(proof(&self.alphabet, &self.proof)))
    }
}

/// The member `proof` with this name, and then `body`.
pub(super) fn named((name, body): (&str, Members)) -> Members {
    [vec![("proof", json::quote(name))], body].concat()
}

pub(super) fn proof(alphabet: &Alphabet, proof: &Proof) -> Members {
    match proof {
        Proof::Boolean => named(("boolean", vec![])),
        Proof::NegativeCycle(run) => named(("negative-cycle", lasso(alphabet, run))),
        Proof::Tropical(levelling, proof) => {
            let mut members = named(tropical(alphabet, proof));
            members.push(("levels", json::line(&levelling.levels)));
            members.push(("potential", json::line(&levelling.potential)));
            members
        }
        Proof::Rational(steps, proof) => reduced(alphabet, steps, proof),
    }
}

/// A proof over ℚ with its reductions. A block's proof is never one of blocks, so this recurses only
/// once.
pub(super) fn reduced(alphabet: &Alphabet, steps: &[Reduction], proof: &Rational) -> Members {
    let mut members = named(rational(alphabet, proof));
    members.insert(1, reductions(alphabet, steps));
    members
}

pub(super) fn reductions(alphabet: &Alphabet, steps: &[Reduction]) -> (&'static str, String) {
    (
        "reductions",
        json::list(steps.iter().map(|step| reduction(alphabet, step))),
    )
}

/// An entry of a table of costs. `costs` is what stands for its costs.
pub(super) fn cost_entry(alphabet: &Alphabet, entry: &CostEntry, costs: String) -> String {
    let next: Vec<_> = entry
        .next
        .iter()
        .map(|&(letter, next)| (alphabet.name(letter), next))
        .collect();
    format!(
        "[{}, {costs}, {}]",
        json::line(&entry.states),
        json::line(&next)
    )
}

pub(super) fn witness(alphabet: &Alphabet, words: &[Word; 3]) -> (&'static str, String) {
    let spelled = words.iter().map(|word| json::word(alphabet, word));
    (
        "witness",
        json::object(["prefix", "cycle", "suffix"].into_iter().zip(spelled)),
    )
}

pub(super) fn lasso(alphabet: &Alphabet, lasso: &Lasso) -> Members {
    vec![
        witness(alphabet, &lasso.words),
        ("run", json::line(&lasso.run)),
    ]
}

fn tropical(alphabet: &Alphabet, proof: &Tropical) -> (&'static str, Members) {
    // These costs are counts, which are JSON numbers.
    let entry = |entry: &CostEntry| {
        let costs: Vec<String> = entry
            .costs
            .iter()
            .map(|(state, cost)| format!("[{state}, {cost}]"))
            .collect();
        cost_entry(alphabet, entry, format!("[{}]", costs.join(", ")))
    };
    let member = |member: &Member| json::line(&(member.ends, &member.free, &member.cheap));
    match proof {
        Tropical::NoFreeCycle(run) => ("no-free-cycle", lasso(alphabet, run)),
        Tropical::Loop(run) => ("loop", lasso(alphabet, run)),
        Tropical::Family(family) => (
            "family",
            vec![("family", json::line(&SavedFamily::new(alphabet, family)))],
        ),
        Tropical::AllFree => ("all-free", vec![]),
        Tropical::Costs(entries) => (
            "costs",
            vec![("entries", json::list(entries.iter().map(entry)))],
        ),
        Tropical::Antichain(members) => (
            "antichain",
            vec![("members", json::list(members.iter().map(member)))],
        ),
    }
}

fn reduction(alphabet: &Alphabet, reduction: &Reduction) -> String {
    match reduction {
        Reduction::Reverse => json::object([("step", json::quote("reverse"))]),
        Reduction::Restrict(basis) => json::object([
            ("step", json::quote("restrict")),
            ("basis", json::line(basis)),
        ]),
        Reduction::Fade(basis, form) => json::object([
            ("step", json::quote("fade")),
            ("basis", json::line(basis)),
            ("ellipsoid", json::line(form)),
        ]),
        Reduction::Drop(letters) => json::object([
            ("step", json::quote("drop")),
            (
                "letters",
                json::list(
                    letters
                        .iter()
                        .map(|&letter| json::quote(alphabet.name(letter))),
                ),
            ),
        ]),
    }
}

fn rational(alphabet: &Alphabet, proof: &Rational) -> (&'static str, Members) {
    let polynomial = |key, coefficients: &Vec<Number>| (key, json::line(coefficients));
    let spell = |word: &Word| alphabet.spell(word);
    let suffix = |word: &Word| ("suffix", json::word(alphabet, word));
    match proof {
        Rational::Polytope(polytope) => {
            ("polytope", vec![("vertices", vertices(alphabet, polytope))])
        }
        Rational::Dominating(polytope) => (
            "dominating",
            vec![("vertices", vertices(alphabet, polytope))],
        ),
        Rational::Ellipsoid(form) => ("ellipsoid", vec![("ellipsoid", json::line(form))]),
        Rational::OneLetter { inside, circle } => (
            "one-letter",
            vec![polynomial("inside", inside), polynomial("circle", circle)],
        ),
        Rational::Growth {
            words,
            recurrence,
            repeated,
        } => {
            let mut body = vec![
                witness(alphabet, words),
                polynomial("recurrence", recurrence),
            ];
            if let Some(factor) = repeated {
                body.push(polynomial("repeated", factor));
            }
            ("growth", body)
        }
        Rational::Counting(certificate) => {
            let indented = certificate.to_json().trim_end().replace('\n', "\n  ");
            ("counting", vec![("certificate", indented)])
        }
        Rational::Patterns(patterns) => (
            "patterns",
            vec![
                ("levels", json::line(&patterns.levels)),
                ("scale", json::line(&patterns.scale)),
                ("ranks", json::line(&patterns.ranks)),
            ],
        ),
        Rational::Blocks(blocks) => {
            let block = |block: &Block| {
                let head = vec![
                    ("basis", json::line(&block.basis)),
                    ("rate", json::number(&block.rate)),
                ];
                json::object([head, reduced(alphabet, &block.reductions, &block.proof)].concat())
            };
            (
                "blocks",
                vec![("blocks", json::list(blocks.iter().map(block)))],
            )
        }
        Rational::Chain(links, last) => {
            let link = |link: &Link| {
                json::line(&(spell(&link.before), spell(&link.cycle), link.from, link.to))
            };
            (
                "chain",
                vec![("links", json::list(links.iter().map(link))), suffix(last)],
            )
        }
        Rational::Loops(loops, last) => {
            let one_loop = |each: &Loop| {
                json::line(&(
                    spell(&each.before),
                    spell(&each.cycle),
                    &each.factor,
                    &each.circle,
                    each.power,
                ))
            };
            (
                "loops",
                vec![
                    ("loops", json::list(loops.iter().map(one_loop))),
                    suffix(last),
                ],
            )
        }
    }
}

pub(super) fn vertices(alphabet: &Alphabet, polytope: &Polytope) -> String {
    let vertex = |(vector, images): (&Vector, &Vec<(_, Vector)>)| {
        let named: Vec<_> = images
            .iter()
            .map(|(letter, image)| (alphabet.name(*letter), image))
            .collect();
        json::line(&(vector, named))
    };
    json::list(polytope.vertices.iter().zip(&polytope.images).map(vertex))
}
