//! Reads the certificate of an automaton. It checks only the shape; what a certificate claims is
//! for the rules to judge.

use subcount_core::read::{Fault, Json, Numbers, Object, WordReader, locate, saved_family};
use subcount_core::{Alphabet, Letter, Limits, Number, Result, Source, Word};

use super::proof::{
    AutomatonCertificate, CostEntry, Lasso, Levelling, Member, Polytope, Proof, Rational,
    Reduction, Tropical, Vector,
};
use crate::format::{AUTOMATON_FORMAT, AUTOMATON_VERSION, FUNCTION_FORMAT, refuse_format};

type Read<T> = Result<T, Fault>;

impl AutomatonCertificate {
    /// Reads a certificate that this or an earlier release wrote.
    ///
    /// # Errors
    /// If the text is not the certificate of an automaton, is of a later version, or is past a
    /// limit.
    pub fn read(source: &Source, limits: &Limits) -> Result<AutomatonCertificate> {
        read(source.text(), limits).map_err(|fault| locate(source.name(), source.text(), fault))
    }
}

/// Whether `source` says that it is the certificate of an automaton.
pub fn is_about_automaton(source: &Source) -> bool {
    let format = || -> Read<bool> {
        let file = Json::parse(source.text())?.object()?;
        Ok(file.require("format")?.string()? == AUTOMATON_FORMAT)
    };
    format().unwrap_or(false)
}

fn read(text: &str, limits: &Limits) -> Read<AutomatonCertificate> {
    let file = Json::parse(text)?.object()?;
    refuse_format(
        &file,
        FUNCTION_FORMAT,
        "a counting function; `subcount verify` checks it",
    )?;
    file.require_format(AUTOMATON_FORMAT, AUTOMATON_VERSION)?;
    let alphabet = file.require("alphabet")?.alphabet()?;
    let mut reader = Reader {
        file: &file,
        alphabet: &alphabet,
        words: WordReader::new(&alphabet, limits)
            .map_err(|error| Fault::from_error(text, error))?,
        numbers: Numbers::new(limits),
        limits,
    };
    let certificate = AutomatonCertificate {
        proof: reader.proof()?,
        alphabet: alphabet.clone(),
    };
    let (stated, proved) = (file.require("verdict")?, certificate.verdict());
    if stated.string()? != proved {
        return Err(stated.fault(format!("this proof is one of the verdict \"{proved}\"")));
    }
    Ok(certificate)
}

fn each<T>(list: Json<'_>, item: impl FnMut(Json<'_>) -> Read<T>) -> Read<Vec<T>> {
    list.list()?.into_iter().map(item).collect()
}

/// A state or a position. A number too large for `usize` becomes `usize::MAX`, which no rule
/// accepts as an index.
fn index(value: Json<'_>) -> Read<usize> {
    Ok(usize::try_from(value.exact_count()?).unwrap_or(usize::MAX))
}

fn pair(value: Json<'_>) -> Read<(usize, usize)> {
    let [from, to] = value.tuple("[state, state]")?;
    Ok((index(from)?, index(to)?))
}

/// Reads a list of pairs `[key, value]`, sorts it by key, and refuses a key that occurs twice.
/// `shape` describes a pair in messages.
fn sparse<K: Ord, T>(
    list: Json<'_>,
    shape: &str,
    key: impl Fn(Json<'_>) -> Read<K>,
    mut value: impl FnMut(Json<'_>) -> Read<T>,
) -> Read<Vec<(K, T)>> {
    let mut entries = each(list, |entry| {
        let [first, second] = entry.tuple(shape)?;
        Ok((key(first)?, value(second)?))
    })?;
    entries.sort_by(|left, right| left.0.cmp(&right.0));
    if entries.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return Err(list.fault(format!("two entries {shape} here begin alike")));
    }
    Ok(entries)
}

struct Reader<'a> {
    file: &'a Object<'a>,
    alphabet: &'a Alphabet,
    words: WordReader,
    numbers: Numbers<'a>,
    limits: &'a Limits,
}

impl Reader<'_> {
    fn proof(&mut self) -> Read<Proof> {
        let file = self.file;
        let named = file.require("proof")?;
        let name = named.string()?;
        if let Some(proof) = self.tropical(&name)? {
            let levels = each(file.require("levels")?, |level| level.exact_count())?;
            let potential = self.numbers(file.require("potential")?)?;
            return Ok(Proof::Tropical(Levelling { levels, potential }, proof));
        }
        if let Some(proof) = self.rational(&name)? {
            let reductions = each(file.require("reductions")?, |step| self.reduction(step))?;
            return Ok(Proof::Rational(reductions, proof));
        }
        match &*name {
            "boolean" => Ok(Proof::Boolean),
            "negative-cycle" => Ok(Proof::NegativeCycle(self.lasso()?)),
            _ => Err(named.fault("this release knows no such proof")),
        }
    }

    fn tropical(&mut self, name: &str) -> Read<Option<Tropical>> {
        let file = self.file;
        Ok(Some(match name {
            "no-free-cycle" => Tropical::NoFreeCycle(self.lasso()?),
            "loop" => Tropical::Loop(self.lasso()?),
            "family" => Tropical::Family(saved_family(file.require("family")?, |word| {
                self.word(word)
            })?),
            "all-free" => Tropical::AllFree,
            "costs" => Tropical::Costs(each(file.require("entries")?, |entry| self.entry(entry))?),
            "antichain" => Tropical::Antichain(each(file.require("members")?, member)?),
            _ => return Ok(None),
        }))
    }

    fn rational(&mut self, name: &str) -> Read<Option<Rational>> {
        let file = self.file;
        Ok(Some(match name {
            "polytope" => Rational::Polytope(self.polytope(file.require("vertices")?)?),
            "ellipsoid" => Rational::Ellipsoid(self.triangle(file)?),
            "one-letter" => Rational::OneLetter {
                inside: self.numbers(file.require("inside")?)?,
                circle: self.numbers(file.require("circle")?)?,
            },
            "growth" => Rational::Growth {
                words: self.witness()?,
                recurrence: self.numbers(file.require("recurrence")?)?,
                repeated: file
                    .get("repeated")?
                    .map(|factor| self.numbers(factor))
                    .transpose()?,
            },
            "counting" => Rational::Counting(crate::file::read(
                file.require("certificate")?.raw(),
                self.limits,
            )?),
            _ => return Ok(None),
        }))
    }

    fn word(&mut self, word: Json<'_>) -> Read<Word> {
        word.parse_string(|text| self.words.read(text))
    }

    fn witness(&mut self) -> Read<[Word; 3]> {
        let witness = self.file.require("witness")?.object()?;
        let mut word = |key: &str| self.word(witness.require(key)?);
        Ok([word("prefix")?, word("cycle")?, word("suffix")?])
    }

    fn lasso(&mut self) -> Read<Lasso> {
        Ok(Lasso {
            words: self.witness()?,
            run: each(self.file.require("run")?, index)?,
        })
    }

    fn entry(&self, entry: Json<'_>) -> Read<CostEntry> {
        let [states, costs, next] = entry.tuple("[states, costs, next entries]")?;
        let mut next: Vec<(Letter, usize)> = each(next, |step| {
            let [letter, entry] = step.tuple("[letter, entry]")?;
            Ok((letter.letter(self.alphabet)?, index(entry)?))
        })?;
        next.sort_unstable();
        Ok(CostEntry {
            states: if states.raw() == "null" {
                None
            } else {
                Some(each(states, index)?)
            },
            costs: sparse(costs, "[state, cost]", index, |cost| cost.exact_count())?,
            next,
        })
    }

    fn numbers(&mut self, list: Json<'_>) -> Read<Vec<Number>> {
        each(list, |number| number.number(&mut self.numbers))
    }

    fn vector(&mut self, list: Json<'_>) -> Read<Vector> {
        let mut vector = sparse(list, "[position, number]", index, |value| {
            value.number(&mut self.numbers)
        })?;
        vector.retain(|(_, value)| !value.is_zero());
        Ok(vector)
    }

    fn triangle(&mut self, holder: &Object<'_>) -> Read<Vec<Vec<Number>>> {
        each(holder.require("ellipsoid")?, |row| self.numbers(row))
    }

    fn reduction(&mut self, step: Json<'_>) -> Read<Reduction> {
        let step = step.object()?;
        let named = step.require("step")?;
        let mut basis = || each(step.require("basis")?, |vector| self.vector(vector));
        match &*named.string()? {
            "reverse" => Ok(Reduction::Reverse),
            "restrict" => Ok(Reduction::Restrict(basis()?)),
            "fade" => Ok(Reduction::Fade(basis()?, self.triangle(&step)?)),
            _ => Err(named.fault("a step is \"reverse\", \"restrict\" or \"fade\"")),
        }
    }

    fn polytope(&mut self, list: Json<'_>) -> Read<Polytope> {
        let alphabet = self.alphabet;
        let mut polytope = Polytope {
            vertices: Vec::new(),
            images: Vec::new(),
        };
        for vertex in list.list()? {
            let [vector, images] = vertex.tuple("[vector, images]")?;
            polytope.vertices.push(self.vector(vector)?);
            let shape = "[letter, combination]";
            polytope.images.push(sparse(
                images,
                shape,
                |name| name.letter(alphabet),
                |image| self.vector(image),
            )?);
        }
        Ok(polytope)
    }
}

fn member(member: Json<'_>) -> Read<Member> {
    let [ends, free, cheap] = member.tuple("[ends, free pairs, cheap pairs]")?;
    Ok(Member {
        ends: pair(ends)?,
        free: each(free, pair)?,
        cheap: each(cheap, pair)?,
    })
}
