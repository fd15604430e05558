"""The two verifiers accept the same certificates."""

import copy
import json
import os
import random
import re
import subprocess
from collections import Counter
from fractions import Fraction

import pytest
import subcount as sc
import subcount_verify

DOMAINS = [
    {},
    {"alphabet": "abc"},
    {"alphabet": ["up", "down", "ε"]},
    {"group": True},
    {"group": True, "alphabet": "a"},
    {"group": True, "forbid": "ab"},
    {"forbid": "aa,bab"},
    {"within": "c?(ab|ba)*c*"},
]
MUTATIONS = 4


def second(certificate, *subjects, cohomologous=False):
    """ "valid", or the rule that is broken."""
    try:
        subcount_verify.verify(certificate, subjects, cohomologous)
    except subcount_verify.Rejected as rejection:
        return rejection.rule
    except subcount_verify.Unreadable:
        return "unreadable"
    return "valid"


def test_each_forgery_breaks_the_same_rule_in_both(project, tmp_path):
    """The Rust tests know the rule that rejects each of their cases, and write them out."""
    cargo = ["cargo", "test", "--quiet", "--locked", "--package", "subcount-verify"]
    subprocess.run(cargo, cwd=project, env=os.environ | {"SUBCOUNT_FORGERIES": str(tmp_path)}, check=True)
    cases = [json.loads(path.read_text()) for path in tmp_path.iterdir()]
    assert [case for case in cases if second(case["certificate"], case["subject"]) != case["rule"]] == []

    rules = {"alphabet", "domain", "semiring"}
    for table in (project / "docs/certificates.md").read_text().split("| Rule | What must hold |\n")[1:]:
        rules.update(re.findall(r"^\| `([a-z-]+)` \|", table.split("\n\n")[0], re.MULTILINE))
    assert {case["rule"] for case in cases} == rules | {"valid"}


def places(value):
    """Each list or object inside a file, with each of its keys."""
    found, stack = [], [value]
    while stack:
        holder = stack.pop()
        for key in list(holder) if isinstance(holder, dict) else range(len(holder)):
            found.append((holder, key))
            if isinstance(holder[key], (dict, list)):
                stack.append(holder[key])
    return found


def mutated(file, generator):
    """A copy with one small change, in the spelling that subcount writes."""
    file = copy.deepcopy(file)
    letters = file["alphabet"]
    separator = " " if any(len(name) > 1 for name in letters) else ""
    # A change to these would only make a file of another kind.
    fixed = ("format", "version", "alphabet", "description", "semiring", "states", "registers")
    holder, key = generator.choice(
        [(holder, key) for holder, key in places(file) if key not in fixed and holder is not letters]
    )
    value = holder[key]
    if isinstance(value, int):
        holder[key] = max(0, value + generator.choice([-1, 1, 2]))
    elif isinstance(value, list) and value:
        item = value.pop(generator.randrange(len(value)))
        for _ in range(generator.randrange(3)):
            value.insert(generator.randint(0, len(value)), copy.deepcopy(item))
    elif isinstance(value, dict) and value and "description" not in value:
        del value[generator.choice(list(value))]
    elif value in ("bounded", "unbounded"):
        holder[key] = "bounded" if value == "unbounded" else "unbounded"
    elif isinstance(value, str) and re.fullmatch(r"-?\d+(/\d+)?", value):
        number = Fraction(value)
        holder[key] = str(
            generator.choice([0, -number, number + 1, number - Fraction(1, 1000), number * 2, number / 2])
        )
    elif isinstance(value, str):
        word = value.split() if separator else list(value)
        at = generator.randint(0, len(word))
        word[at : at + generator.randrange(2)] = generator.choices(letters, k=generator.randrange(2))
        holder[key] = separator.join(word)
    return file


def compare(certificate, subject, folder, generator, outcomes):
    """Puts an honest certificate to both verifiers, and then changes to it and to its subject."""
    trials = [(certificate, subject)]
    for _ in range(MUTATIONS - 1):
        trials.append((mutated(certificate, generator), subject))
    trials.append((certificate, mutated(subject, generator)))
    for number, (proof, about) in enumerate(trials):
        path = folder / "subject.json"
        path.write_text(json.dumps(about))
        try:
            first = bool(sc.verify(proof, sc.Function(path) if "terms" in subject else sc.Automaton.read(path)))
        except sc.Error:
            first = False
        outcome = second(json.dumps(proof), json.dumps(about))
        has_empty_transition = any(step[1:2] == [""] for step in about.get("transitions", []))
        assert first == (outcome == "valid") or has_empty_transition, (outcome, proof, about)
        assert first or number > 0
        outcomes[outcome] += 1


@pytest.mark.filterwarnings("ignore::subcount.Note")
def test_certificates_of_functions_and_their_mutations(tmp_path):
    generator, outcomes = random.Random(1), Counter()
    for seed in range(1000):
        answer, domain = generator.choice(["bounded", "unbounded"]), generator.choice(DOMAINS)
        f = sc.generate(answer, seed=seed, terms=generator.randint(1, 8), length=generator.randint(1, 4), **domain)
        certificate = sc.certify(f, method=generator.choice([None, "automaton"]))
        compare(certificate.to_dict(), f.to_dict(), tmp_path, generator, outcomes)
    assert outcomes["valid"] > 1200
    assert {"domain", "slope", "in-domain", "sum", "step", "level", "potential"} <= outcomes.keys()


def test_differences_and_homomorphisms():
    generator, outcomes = random.Random(2), Counter()
    for seed in range(100):
        f, g = (
            sc.generate(generator.choice(["bounded"] * 2 + ["unbounded"]), seed=seed + more, group=True)
            for more in (0, 500)
        )
        g += generator.randrange(3) * sc.Function("phi[b]", group=True)
        certificate = sc.certify(f, g, cohomologous=True)
        texts = [json.dumps(value.to_dict()) for value in (certificate, f, g)]
        for cohomologous in (True, False):
            first = bool(sc.verify(certificate, f, g, cohomologous=cohomologous))
            assert first == (second(*texts, cohomologous=cohomologous) == "valid")
            outcomes[cohomologous, first] += 1
    assert outcomes.keys() == {(True, True), (False, True), (False, False)}


@pytest.mark.filterwarnings("ignore::subcount.Note")
def test_certificates_of_automata_and_their_mutations(project, tmp_path):
    generator, outcomes, proofs = random.Random(3), Counter(), Counter()
    cases = []
    for path in sorted((project / "fixtures/formats/automaton-certificates").glob("*.daut")):
        cases += [(sc.Certificate.read(path.with_suffix(".json")), sc.Automaton.read(path))] * 20
    for seed in range(1500):
        answer = generator.choice(["bounded", "unbounded"])
        if seed % 10 == 0:
            kind = generator.choice(["ambiguous", "deterministic", "cra"])
            automaton = sc.encode(sc.generate(answer, seed=seed, terms=3, length=3), kind)
        else:
            semiring = generator.choice(["min-plus", "max-plus", "sum-product", "sum-product"])
            automaton = sc.generate(answer, automata=semiring, seed=seed, states=generator.randint(1, 6))
        if automaton.bounded().verdict != "unknown":
            cases.append((sc.certify(automaton), automaton))
    for certificate, automaton in cases:
        proofs[certificate.to_dict()["proof"]] += 1
        compare(certificate.to_dict(), automaton.to_dict(), tmp_path, generator, outcomes)
    assert len(proofs) == 13
    assert outcomes["valid"] > 2000
    assert len(outcomes) > 30, outcomes
