//! Certificates as JSON. Reading checks only the shape; what a certificate claims is for the rules
//! to judge.

use subcount_core::read::{Fault, Json, Numbers, Object, WordReader, locate, saved_domain};
use subcount_core::{Alphabet, Limits, Result, Source, Term, Witness, Word, json};

use crate::certificate::{Certificate, Node, Proof};
use crate::format::{
    AUTOMATON_FORMAT, FUNCTION_FORMAT, FUNCTION_VERSION, MEASURE_FORMAT, refuse_format,
};

impl Certificate {
    /// The certificate as a JSON file.
    pub fn to_json(&self) -> String {
        let alphabet = self.alphabet();
        let mut members = vec![
            ("format", json::quote(FUNCTION_FORMAT)),
            ("version", FUNCTION_VERSION.to_string()),
            ("alphabet", json::alphabet(alphabet)),
        ];
        if !self.domain.is_monoid() {
            members.push(("domain", json::domain(&self.domain)));
        }
        members.push((
            "verdict",
            json::quote(if self.witness().is_some() {
                "unbounded"
            } else {
                "bounded"
            }),
        ));
        match &self.proof {
            Proof::Witness(witness) => members.push(("witness", json::witness(alphabet, witness))),
            Proof::Tests { starts, ends } => {
                members.push(("starts", json::terms(alphabet, starts.iter().cloned())));
                members.push(("ends", json::terms(alphabet, ends.iter().cloned())));
            }
            Proof::Potentials(nodes) => {
                let node = |node: &Node| {
                    let next = json::object(
                        node.next
                            .iter()
                            .map(|&(letter, target)| (alphabet.name(letter), target.to_string())),
                    );
                    json::list([node.level.to_string(), json::number(&node.potential), next])
                };
                members.push(("potentials", json::list(nodes.iter().map(node))));
            }
        }
        json::document(members)
    }

    /// Reads a certificate that this or an earlier release wrote.
    ///
    /// # Errors
    /// If the text is not a certificate, is of a later version, or is past a limit.
    pub fn read(source: &Source, limits: &Limits) -> Result<Certificate> {
        read(source.text(), limits).map_err(|fault| locate(source.name(), source.text(), fault))
    }
}

pub(crate) fn read(text: &str, limits: &Limits) -> Result<Certificate, Fault> {
    let file = Json::parse(text)?.object()?;
    refuse_format(
        &file,
        AUTOMATON_FORMAT,
        "an automaton; `subcount automaton verify` checks it",
    )?;
    refuse_format(
        &file,
        MEASURE_FORMAT,
        "a range or a growth, and not a verdict",
    )?;
    file.require_format(FUNCTION_FORMAT, FUNCTION_VERSION)?;
    let alphabet = file.require("alphabet")?.alphabet()?;
    let domain = saved_domain(&alphabet, file.get("domain")?, limits)?;
    // A free group has its own order of the letters.
    let alphabet = domain.alphabet().clone();
    let mut words =
        WordReader::new(&alphabet, limits).map_err(|error| Fault::from_error(text, error))?;
    let mut word = |value: Json<'_>| value.parse_string(|text| words.read(text));
    let numbers = &mut Numbers::new(limits);
    let verdict = file.require("verdict")?;
    let proof = match &*verdict.string()? {
        "unbounded" | "inequivalent" => {
            let witness = file.require("witness")?.object()?;
            let mut optional = |key: &str| witness.get(key)?.map_or(Ok(Word::new()), &mut word);
            let (prefix, suffix) = (optional("prefix")?, optional("suffix")?);
            let (cycle, slope) = (
                word(witness.require("cycle")?)?,
                witness.require("slope")?.number(numbers)?,
            );
            Proof::Witness(Witness::new(cycle, slope).between(prefix, suffix))
        }
        "bounded" | "equivalent" => match file.get("potentials")? {
            None => Proof::Tests {
                starts: read_tests(&file, "starts", &mut word, numbers)?,
                ends: read_tests(&file, "ends", &mut word, numbers)?,
            },
            Some(nodes) if file.get("starts")?.is_some() || file.get("ends")?.is_some() => {
                return Err(nodes.fault("a certificate has tests or potentials, not both"));
            }
            Some(nodes) => Proof::Potentials(
                nodes
                    .list()?
                    .into_iter()
                    .map(|node| read_node(node, &alphabet, numbers))
                    .collect::<Result<_, _>>()?,
            ),
        },
        _ => return Err(verdict.fault("the verdict is \"bounded\" or \"unbounded\"")),
    };
    Ok(Certificate { domain, proof })
}

fn read_tests(
    file: &Object<'_>,
    side: &str,
    word: &mut impl FnMut(Json<'_>) -> Result<Word, Fault>,
    numbers: &mut Numbers<'_>,
) -> Result<Vec<Term>, Fault> {
    let test = |test: Json<'_>| {
        let [spelled, coefficient] = test.tuple("[word, coefficient]")?;
        Ok((word(spelled)?, coefficient.number(numbers)?))
    };
    file.require(side)?.list()?.into_iter().map(test).collect()
}

fn read_node(
    node: Json<'_>,
    alphabet: &Alphabet,
    numbers: &mut Numbers<'_>,
) -> Result<Node, Fault> {
    let [level, potential, next] = node.tuple("[level, potential, {letter: node}]")?;
    Ok(Node {
        level: level.exact_count()?,
        potential: potential.number(numbers)?,
        next: next.steps(alphabet)?,
    })
}
