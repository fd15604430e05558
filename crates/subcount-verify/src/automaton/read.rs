//! Reads the certificate of an automaton. It checks only the shape; what a certificate claims is
//! for the rules to judge.

use subcount_core::read::{Fault, Json, Numbers, Object, WordReader, locate, saved_family};
use subcount_core::{Alphabet, Letter, Limits, Number, Result, Source, Word};

use super::proof::{
    AutomatonCertificate, Block, CostEntry, Lasso, Levelling, Link, Loop, Member, Patterns,
    Polytope, Proof, Rational, Reduction, Tropical, Vector,
};
use crate::format::{
    AUTOMATON_FORMAT, AUTOMATON_VERSION, FUNCTION_FORMAT, MEASURE_FORMAT, refuse_format,
};

pub(super) type Read<T> = Result<T, Fault>;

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
    has_member(source, "format", AUTOMATON_FORMAT)
}

/// Whether `source` is a JSON object whose member `key` is the string `value`.
pub(super) fn has_member(source: &Source, key: &str, value: &str) -> bool {
    let compare = || -> Read<bool> {
        let file = Json::parse(source.text())?.object()?;
        Ok(file.require(key)?.string()? == value)
    };
    compare().unwrap_or(false)
}

fn read(text: &str, limits: &Limits) -> Read<AutomatonCertificate> {
    let file = Json::parse(text)?.object()?;
    refuse_format(
        &file,
        FUNCTION_FORMAT,
        "a counting function; `subcount verify` checks it",
    )?;
    refuse_format(
        &file,
        MEASURE_FORMAT,
        "a range or a growth, and not a verdict",
    )?;
    file.require_format(AUTOMATON_FORMAT, AUTOMATON_VERSION)?;
    let alphabet = file.require("alphabet")?.alphabet()?;
    let mut reader = Reader::new(text, &alphabet, limits)?;
    let certificate = AutomatonCertificate {
        proof: reader.proof(&file)?,
        alphabet: alphabet.clone(),
    };
    let (stated, proved) = (file.require("verdict")?, certificate.verdict());
    if stated.string()? != proved {
        return Err(stated.fault(format!("this proof is one of the verdict \"{proved}\"")));
    }
    Ok(certificate)
}

pub(super) fn each<T>(list: Json<'_>, item: impl FnMut(Json<'_>) -> Read<T>) -> Read<Vec<T>> {
    list.list()?.into_iter().map(item).collect()
}

/// A state or a position. A number too large for `usize` becomes `usize::MAX`, which no rule
/// accepts as an index.
fn index(value: Json<'_>) -> Read<usize> {
    Ok(usize::try_from(value.exact_count()?).unwrap_or(usize::MAX))
}

fn counts(list: Json<'_>) -> Read<Vec<u64>> {
    each(list, |count| count.exact_count())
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

/// Reads the parts of a certificate. Each `file` below is the object that has a proof's members.
pub(super) struct Reader<'a> {
    pub(super) alphabet: &'a Alphabet,
    words: WordReader,
    numbers: Numbers<'a>,
    limits: &'a Limits,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &str, alphabet: &'a Alphabet, limits: &'a Limits) -> Read<Reader<'a>> {
        Ok(Reader {
            alphabet,
            words: WordReader::new(alphabet, limits)
                .map_err(|error| Fault::from_error(text, error))?,
            numbers: Numbers::new(limits),
            limits,
        })
    }

    pub(super) fn proof(&mut self, file: &Object<'_>) -> Read<Proof> {
        let named = file.require("proof")?;
        let name = named.string()?;
        if let Some(proof) = self.tropical(file, &name)? {
            let levels = counts(file.require("levels")?)?;
            let potential = self.numbers(file.require("potential")?)?;
            return Ok(Proof::Tropical(Levelling { levels, potential }, proof));
        }
        if let Some(proof) = self.rational(file, &name)? {
            return Ok(Proof::Rational(self.reductions(file)?, proof));
        }
        match &*name {
            "boolean" => Ok(Proof::Boolean),
            "negative-cycle" => Ok(Proof::NegativeCycle(self.lasso(file)?)),
            _ => Err(named.fault("this release knows no such proof")),
        }
    }

    fn tropical(&mut self, file: &Object<'_>, name: &str) -> Read<Option<Tropical>> {
        Ok(Some(match name {
            "no-free-cycle" => Tropical::NoFreeCycle(self.lasso(file)?),
            "loop" => Tropical::Loop(self.lasso(file)?),
            "family" => Tropical::Family(saved_family(file.require("family")?, |word| {
                self.word(word)
            })?),
            "all-free" => Tropical::AllFree,
            "costs" => Tropical::Costs(each(file.require("entries")?, |entry| {
                self.entry(entry, |_, cost| Ok(cost.exact_count()?.into()))
            })?),
            "antichain" => Tropical::Antichain(each(file.require("members")?, member)?),
            _ => return Ok(None),
        }))
    }

    fn rational(&mut self, file: &Object<'_>, name: &str) -> Read<Option<Rational>> {
        Ok(Some(match name {
            "one-letter" => Rational::OneLetter {
                inside: self.numbers(file.require("inside")?)?,
                circle: self.numbers(file.require("circle")?)?,
            },
            "growth" => Rational::Growth {
                words: self.witness(file)?,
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
            "patterns" => Rational::Patterns(Patterns {
                levels: counts(file.require("levels")?)?,
                scale: self.numbers(file.require("scale")?)?,
                ranks: counts(file.require("ranks")?)?,
            }),
            "blocks" => Rational::Blocks(each(file.require("blocks")?, |block| self.block(block))?),
            "chain" => Rational::Chain(
                each(file.require("links")?, |link| self.link(link))?,
                self.word(file.require("suffix")?)?,
            ),
            "loops" => Rational::Loops(
                each(file.require("loops")?, |item| self.one_loop(item))?,
                self.word(file.require("suffix")?)?,
            ),
            _ => return self.unit_ball(file, name),
        }))
    }

    /// One of the proofs that are a norm.
    fn unit_ball(&mut self, file: &Object<'_>, name: &str) -> Read<Option<Rational>> {
        Ok(Some(match name {
            "polytope" => Rational::Polytope(self.polytope(file.require("vertices")?)?),
            "dominating" => Rational::Dominating(self.polytope(file.require("vertices")?)?),
            "ellipsoid" => Rational::Ellipsoid(self.triangle(file)?),
            _ => return Ok(None),
        }))
    }

    /// The proof of a block or of a norm.
    pub(super) fn required_unit_ball(&mut self, file: &Object<'_>) -> Read<Rational> {
        let named = file.require("proof")?;
        self.unit_ball(file, &named.string()?)?.ok_or_else(|| {
            named.fault("the proof here is \"polytope\", \"dominating\" or \"ellipsoid\"")
        })
    }

    fn block(&mut self, block: Json<'_>) -> Read<Block> {
        let block = block.object()?;
        Ok(Block {
            basis: each(block.require("basis")?, |vector| self.vector(vector))?,
            rate: self.number(block.require("rate")?)?,
            reductions: self.reductions(&block)?,
            proof: self.required_unit_ball(&block)?,
        })
    }

    fn link(&mut self, link: Json<'_>) -> Read<Link> {
        let [before, cycle, from, to] = link.tuple("[word, word, state, state]")?;
        Ok(Link {
            before: self.word(before)?,
            cycle: self.word(cycle)?,
            from: index(from)?,
            to: index(to)?,
        })
    }

    fn one_loop(&mut self, item: Json<'_>) -> Read<Loop> {
        let [before, cycle, factor, circle, power] =
            item.tuple("[word, word, factor, circle, power]")?;
        Ok(Loop {
            before: self.word(before)?,
            cycle: self.word(cycle)?,
            factor: self.numbers(factor)?,
            circle: self.numbers(circle)?,
            power: power.exact_count()?,
        })
    }

    pub(super) fn word(&mut self, word: Json<'_>) -> Read<Word> {
        word.parse_string(|text| self.words.read(text))
    }

    pub(super) fn witness(&mut self, file: &Object<'_>) -> Read<[Word; 3]> {
        let witness = file.require("witness")?.object()?;
        let mut word = |key: &str| self.word(witness.require(key)?);
        Ok([word("prefix")?, word("cycle")?, word("suffix")?])
    }

    pub(super) fn lasso(&mut self, file: &Object<'_>) -> Read<Lasso> {
        Ok(Lasso {
            words: self.witness(file)?,
            run: each(file.require("run")?, index)?,
        })
    }

    pub(super) fn entry(
        &mut self,
        entry: Json<'_>,
        cost: fn(&mut Self, Json<'_>) -> Read<Number>,
    ) -> Read<CostEntry> {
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
            costs: sparse(costs, "[state, cost]", index, |value| cost(self, value))?,
            next,
        })
    }

    pub(super) fn number(&mut self, number: Json<'_>) -> Read<Number> {
        number.number(&mut self.numbers)
    }

    pub(super) fn numbers(&mut self, list: Json<'_>) -> Read<Vec<Number>> {
        each(list, |number| number.number(&mut self.numbers))
    }

    pub(super) fn vector(&mut self, list: Json<'_>) -> Read<Vector> {
        let mut vector = sparse(list, "[position, number]", index, |value| {
            value.number(&mut self.numbers)
        })?;
        vector.retain(|(_, value)| !value.is_zero());
        Ok(vector)
    }

    fn triangle(&mut self, holder: &Object<'_>) -> Read<Vec<Vec<Number>>> {
        each(holder.require("ellipsoid")?, |row| self.numbers(row))
    }

    pub(super) fn reductions(&mut self, file: &Object<'_>) -> Read<Vec<Reduction>> {
        each(file.require("reductions")?, |step| self.reduction(step))
    }

    fn reduction(&mut self, step: Json<'_>) -> Read<Reduction> {
        let step = step.object()?;
        let named = step.require("step")?;
        let mut basis = || each(step.require("basis")?, |vector| self.vector(vector));
        match &*named.string()? {
            "reverse" => Ok(Reduction::Reverse),
            "restrict" => Ok(Reduction::Restrict(basis()?)),
            "fade" => Ok(Reduction::Fade(basis()?, self.triangle(&step)?)),
            "drop" => Ok(Reduction::Drop(each(step.require("letters")?, |name| {
                name.letter(self.alphabet)
            })?)),
            _ => Err(named.fault("a step is \"reverse\", \"restrict\", \"fade\" or \"drop\"")),
        }
    }

    pub(super) fn polytope(&mut self, list: Json<'_>) -> Read<Polytope> {
        let alphabet = self.alphabet;
        let mut polytope = Polytope::default();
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
