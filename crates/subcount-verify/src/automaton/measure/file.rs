//! The certificate of a range or of growth as JSON. Reading checks only the shape.

use subcount_core::read::{Json, Object, locate, saved_domain};
use subcount_core::{Alphabet, Domain, Limits, Number, Result, Source, Word, json};

use crate::automaton::claims::{
    Ascent, Ceiling, Claims, MeasureCertificate, Norm, Order, Rate, Side, Table,
};
use crate::automaton::proof::{CostEntry, Proof, Rational, Reduction};
use crate::automaton::read::{Read, Reader, each, has_member};
use crate::automaton::write::{self, Members, named};
use crate::certificate::Node;
use crate::format::{MEASURE_FORMAT, MEASURE_VERSION};

const SIDES: [&str; 2] = ["min", "max"];
const RATES: [&str; 2] = ["min_rate", "max_rate"];
const ORDERS: [&str; 2] = ["lower", "upper"];

/// Whether `source` says that it is the certificate of a range or of growth.
pub fn is_about_measure(source: &Source) -> bool {
    has_member(source, "format", MEASURE_FORMAT)
}

impl MeasureCertificate {
    /// The certificate as a JSON file.
    pub fn to_json(&self) -> String {
        let alphabet = self.alphabet();
        let mut members = vec![
            ("format", json::quote(MEASURE_FORMAT)),
            ("version", MEASURE_VERSION.to_string()),
            ("alphabet", json::alphabet(alphabet)),
            ("measure", json::quote(self.measure())),
        ];
        if !self.domain.is_monoid() {
            members.push(("domain", json::domain(&self.domain)));
        }
        match &self.claims {
            Claims::FunctionRange(sides, rates) => {
                members.extend(present(SIDES, sides, |claim| {
                    side(alphabet, claim, Subject::Function)
                }));
                members.extend(present(RATES, rates, |claim| rate(alphabet, claim)));
            }
            Claims::Range(sides) => {
                members.extend(present(SIDES, sides, |claim| {
                    side(alphabet, claim, Subject::Automaton)
                }));
            }
            Claims::Growth(orders) => {
                members.extend(present(ORDERS, orders, |claim| order(alphabet, claim)))
            }
        }
        json::document(members)
    }

    /// Reads a certificate that this or an earlier release wrote.
    ///
    /// # Errors
    /// If the text is not the certificate of a range or of growth, is of a later version, or is past a
    /// limit.
    pub fn read(source: &Source, limits: &Limits) -> Result<MeasureCertificate> {
        read(source.text(), limits).map_err(|fault| locate(source.name(), source.text(), fault))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Function,
    Automaton,
}

fn present<T>(
    keys: [&'static str; 2],
    claims: &[Option<T>; 2],
    members: impl Fn(&T) -> Members,
) -> Members {
    let member = |(key, claim): (&'static str, &Option<T>)| {
        Some((key, json::object(members(claim.as_ref()?))))
    };
    keys.into_iter().zip(claims).filter_map(member).collect()
}

fn side(alphabet: &Alphabet, side: &Side, subject: Subject) -> Members {
    let verdict = |name: &str| ("verdict", json::quote(name));
    let attained = |name: &str, word: &Word, value: &Number| {
        vec![
            verdict(name),
            ("word", json::word(alphabet, word)),
            ("value", json::number(value)),
        ]
    };
    let counted = |steps: &[Reduction], member| {
        let reductions =
            (subject == Subject::Automaton).then(|| write::reductions(alphabet, steps));
        reductions.into_iter().chain([member]).collect()
    };
    match side {
        Side::Unknown(word, value) => attained("unknown", word, value),
        Side::Bounded {
            word,
            value,
            bound,
            proof,
        } => {
            let entry =
                |entry: &CostEntry| write::cost_entry(alphabet, entry, json::line(&entry.costs));
            let proof = named(match proof {
                Ceiling::Potentials(steps, list) => {
                    ("potentials", counted(steps, nodes(alphabet, list)))
                }
                Ceiling::Runs(potential) => ("runs", vec![("potential", json::line(potential))]),
                Ceiling::Costs(entries) => (
                    "costs",
                    vec![("entries", json::list(entries.iter().map(entry)))],
                ),
                Ceiling::Boolean => ("boolean", vec![]),
                Ceiling::Table(found) => ("table", table(alphabet, found)),
            });
            [
                attained("bounded", word, value),
                vec![("bound", json::number(bound))],
                proof,
            ]
            .concat()
        }
        Side::Unbounded(proof) => {
            let proof = match proof {
                Ascent::Slope(steps, words) => {
                    named(("slope", counted(steps, write::witness(alphabet, words))))
                }
                Ascent::Rising(lasso) => named(("rising", write::lasso(alphabet, lasso))),
                Ascent::Unbounded(proof) => write::proof(alphabet, proof),
            };
            [vec![verdict("unbounded")], proof].concat()
        }
    }
}

fn nodes(alphabet: &Alphabet, nodes: &[Node]) -> (&'static str, String) {
    let node = |node: &Node| {
        let next = node
            .next
            .iter()
            .map(|&(letter, target)| (alphabet.name(letter), target.to_string()));
        json::list([json::number(&node.potential), json::object(next)])
    };
    ("nodes", json::list(nodes.iter().map(node)))
}

fn table(alphabet: &Alphabet, table: &Table) -> Members {
    let vertices = |polytope| vec![("vertices", write::vertices(alphabet, polytope))];
    let norm = table.norm.as_ref().map(|norm| match norm {
        Norm::Polytope(polytope) => ("polytope", vertices(polytope)),
        Norm::Dominating(polytope) => ("dominating", vertices(polytope)),
        Norm::Ellipsoid(form, factor) => (
            "ellipsoid",
            vec![
                ("ellipsoid", json::line(form)),
                ("factor", json::number(factor)),
            ],
        ),
    });
    let mut members = vec![
        write::reductions(alphabet, &table.reductions),
        ("start", json::line(&table.start)),
        ("entries", write::vertices(alphabet, &table.entries)),
    ];
    members.extend(norm.map(|norm| ("norm", json::object(named(norm)))));
    members
}

fn rate(alphabet: &Alphabet, rate: &Rate) -> Members {
    let value = ("value", json::number(&rate.value));
    vec![
        value,
        write::witness(alphabet, &rate.words),
        nodes(alphabet, &rate.nodes),
    ]
}

fn order(alphabet: &Alphabet, order: &Order) -> Members {
    let head = vec![
        ("rate", json::number(&order.rate)),
        ("degree", order.degree.to_string()),
    ];
    [
        head,
        write::reduced(alphabet, &order.reductions, &order.proof),
    ]
    .concat()
}

fn read(text: &str, limits: &Limits) -> Read<MeasureCertificate> {
    let file = Json::parse(text)?.object()?;
    file.require_format(MEASURE_FORMAT, MEASURE_VERSION)?;
    let (alphabet, measure) = (
        file.require("alphabet")?.alphabet()?,
        file.require("measure")?,
    );
    let domain = match &*measure.string()? {
        "growth" => Domain::monoid(&alphabet),
        _ => saved_domain(&alphabet, file.get("domain")?, limits)?,
    };
    // A free group has its own order of the letters.
    let reader = &mut Reader::new(text, domain.alphabet(), limits)?;
    let claims = match &*measure.string()? {
        "function-range" => Claims::FunctionRange(
            both(&file, SIDES, |side| {
                read_side(reader, side, Subject::Function)
            })?,
            both(&file, RATES, |rate| read_rate(reader, rate))?,
        ),
        "range" => Claims::Range(both(&file, SIDES, |side| {
            read_side(reader, side, Subject::Automaton)
        })?),
        "growth" => Claims::Growth(both(&file, ORDERS, |order| read_order(reader, order))?),
        _ => {
            return Err(measure.fault("the measure is \"function-range\", \"range\" or \"growth\""));
        }
    };
    Ok(MeasureCertificate {
        domain: domain.clone(),
        claims,
    })
}

fn both<T>(
    file: &Object<'_>,
    keys: [&str; 2],
    mut read: impl FnMut(&Object<'_>) -> Read<T>,
) -> Read<[Option<T>; 2]> {
    let mut optional = |key: &str| {
        file.get(key)?
            .map(|claim| read(&claim.object()?))
            .transpose()
    };
    Ok([optional(keys[0])?, optional(keys[1])?])
}

fn read_side(reader: &mut Reader<'_>, side: &Object<'_>, subject: Subject) -> Read<Side> {
    let verdict = side.require("verdict")?;
    let name = verdict.string()?;
    if name == "unbounded" {
        return read_ascent(reader, side, subject).map(Side::Unbounded);
    }
    let (word, value) = (
        reader.word(side.require("word")?)?,
        reader.number(side.require("value")?)?,
    );
    match &*name {
        "unknown" => Ok(Side::Unknown(word, value)),
        "bounded" => Ok(Side::Bounded {
            word,
            value,
            bound: reader.number(side.require("bound")?)?,
            proof: read_ceiling(reader, side, subject)?,
        }),
        _ => Err(verdict.fault("the verdict is \"bounded\", \"unbounded\" or \"unknown\"")),
    }
}

/// The reductions before the terms of a counting function are read. A function has none.
fn reductions(
    reader: &mut Reader<'_>,
    side: &Object<'_>,
    subject: Subject,
) -> Read<Vec<Reduction>> {
    match subject {
        Subject::Function => Ok(Vec::new()),
        Subject::Automaton => reader.reductions(side),
    }
}

fn read_ceiling(reader: &mut Reader<'_>, side: &Object<'_>, subject: Subject) -> Read<Ceiling> {
    let named = side.require("proof")?;
    Ok(match (&*named.string()?, subject) {
        ("potentials", _) => Ceiling::Potentials(
            reductions(reader, side, subject)?,
            read_nodes(reader, side)?,
        ),
        ("runs", Subject::Automaton) => Ceiling::Runs(reader.numbers(side.require("potential")?)?),
        ("costs", Subject::Automaton) => Ceiling::Costs(each(side.require("entries")?, |entry| {
            reader.entry(entry, Reader::number)
        })?),
        ("boolean", Subject::Automaton) => Ceiling::Boolean,
        ("table", Subject::Automaton) => Ceiling::Table(Box::new(Table {
            reductions: reader.reductions(side)?,
            start: reader.vector(side.require("start")?)?,
            entries: reader.polytope(side.require("entries")?)?,
            norm: side
                .get("norm")?
                .map(|norm| read_norm(reader, &norm.object()?))
                .transpose()?,
        })),
        _ => return Err(named.fault("this release knows no such proof of a bound on this subject")),
    })
}

fn read_norm(reader: &mut Reader<'_>, norm: &Object<'_>) -> Read<Norm> {
    Ok(match reader.required_unit_ball(norm)? {
        Rational::Polytope(polytope) => Norm::Polytope(polytope),
        Rational::Dominating(polytope) => Norm::Dominating(polytope),
        Rational::Ellipsoid(form) => Norm::Ellipsoid(form, reader.number(norm.require("factor")?)?),
        _ => unreachable!("a unit ball is one of those three"),
    })
}

fn read_ascent(reader: &mut Reader<'_>, side: &Object<'_>, subject: Subject) -> Read<Ascent> {
    let named = side.require("proof")?;
    Ok(match (&*named.string()?, subject) {
        ("slope", _) => Ascent::Slope(reductions(reader, side, subject)?, reader.witness(side)?),
        ("rising", Subject::Automaton) => Ascent::Rising(reader.lasso(side)?),
        (
            "negative-cycle" | "no-free-cycle" | "loop" | "family" | "chain" | "growth",
            Subject::Automaton,
        ) => Ascent::Unbounded(reader.proof(side)?),
        _ => {
            return Err(
                named.fault("this release knows no such proof that this subject has no bound")
            );
        }
    })
}

fn read_nodes(reader: &mut Reader<'_>, holder: &Object<'_>) -> Read<Vec<Node>> {
    each(holder.require("nodes")?, |node| {
        let [potential, next] = node.tuple("[potential, {letter: node}]")?;
        Ok(Node {
            level: 0,
            potential: reader.number(potential)?,
            next: next.steps(reader.alphabet)?,
        })
    })
}

fn read_rate(reader: &mut Reader<'_>, rate: &Object<'_>) -> Read<Rate> {
    Ok(Rate {
        value: reader.number(rate.require("value")?)?,
        words: reader.witness(rate)?,
        nodes: read_nodes(reader, rate)?,
    })
}

fn read_order(reader: &mut Reader<'_>, order: &Object<'_>) -> Read<Order> {
    let Proof::Rational(reductions, proof) = reader.proof(order)? else {
        return Err(order.require("proof")?.fault("growth needs a proof over ℚ"));
    };
    Ok(Order {
        rate: reader.number(order.require("rate")?)?,
        degree: order.require("degree")?.exact_count()?,
        reductions,
        proof,
    })
}
