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
    assert len(proofs) == 17
    assert outcomes["valid"] > 2000
    assert len(outcomes) > 30, outcomes


@pytest.mark.filterwarnings("ignore::subcount.Note")
def test_certificates_of_measures_and_their_mutations(project, tmp_path):
    generator, outcomes, limits = random.Random(5), Counter(), {"search": 2_000_000}
    cases = []
    for path in sorted((project / "fixtures/formats/measure-certificates").glob("*.daut")):
        cases += [(sc.Certificate.read(path.with_suffix(".json")), sc.Automaton.read(path))] * 20
    for seed in range(400):
        answer = generator.choice(["bounded", "unbounded"])
        kind = generator.choice(["function", "min-plus", "max-plus", "sum-product", "sum-product", "cra"])
        if kind == "function":
            subject = sc.generate(answer, seed=seed, terms=3, length=3, **generator.choice(DOMAINS))
        else:
            subject = sc.generate(answer, automata=kind, seed=seed, states=generator.randint(1, 4))
        measure = generator.choice(["range", "growth"]) if kind in ("sum-product", "cra") else "range"
        certificate = sc.certify(subject, measure=measure, limits=limits)
        # The second verifier is slow on long tables.
        if len(json.dumps(certificate.to_dict())) < 20_000:
            cases.append((certificate, subject))
    for certificate, subject in cases:
        compare(certificate.to_dict(), subject.to_dict(), tmp_path, generator, outcomes)
    assert outcomes["valid"] > 700
    assert len(outcomes) > 30, outcomes


def exit_codes(program, folder, certificate, *subjects, flags=()):
    """Those of the first verifier and of the second, on the texts of the files."""
    paths = [folder / f"{index}.json" for index in range(1 + len(subjects))]
    for path, text in zip(paths, [certificate, *subjects]):
        path.write_text(text, encoding="utf-8")
    command = ["automaton", "verify"] if '"transitions"' in subjects[0] else ["verify"]
    first = subprocess.run([program, *command, *paths, *flags], capture_output=True, check=False)
    return first.returncode, subcount_verify.main([*map(str, paths), *flags])


def function_proof(members, letters="a b"):
    return f'{{"format": "subcount-certificate", "version": 1, "alphabet": {json.dumps(letters.split())}, {members}}}'


def automaton_proof(members):
    return f'{{"format": "subcount-automaton-certificate", "version": 1, "alphabet": ["a"], {members}}}'


def function(members='"terms": [["a", 1]]', letters="a b"):
    return f'{{"alphabet": {json.dumps(letters.split())}, {members}}}'


def loop(semiring, weight):
    head = {"format": "subcount-automaton", "version": 1, "semiring": semiring, "alphabet": ["a"], "states": 1}
    return json.dumps(head | {"initial": [[0, 1]], "final": [[0, 1]], "transitions": [[0, "a", 0, weight]]})


def rises(cycle="a", slope=1):
    return f'"verdict": "unbounded", "witness": {{"cycle": "{cycle}", "slope": {slope}}}'


def spelling_cases():
    """The exit code that the manual gives, the certificate, and its subject."""
    doubles = '"verdict": "unbounded", "proof": "growth", "reductions": [], "recurrence": [-2, 1]'
    doubles += ', "witness": {"prefix": "", "cycle": "a", "suffix": ""}'
    level = '"verdict": "bounded", "potential": [0], "levels": '
    for code, whole in [
        (0, 2**32),
        (0, 2**64 - 1),
        (2, 2**64),
        (2, 10**30),
        (2, -1),
        (2, "-0"),
        (2, "1.0"),
        (2, "1e0"),
    ]:
        nodes = f'"verdict": "bounded", "potentials": [[{whole}, 0, {{"a": 0, "b": 0}}]]'
        yield code, function_proof(nodes), function('"terms": []')
        yield code, automaton_proof(f'"proof": "all-free", {level}[{whole}]'), loop("min-plus", 0)
        entries = f'"entries": [[null, [[0, {whole}]], [["a", 0]]]]'
        yield code, automaton_proof(f'"proof": "costs", {level}[0], {entries}'), loop("min-plus", 0)

    deep = "[" * 5000 + '{"]": "\\""}' + "]" * 5000
    for code, member in [
        (0, '"note": 1, "note": 2'),
        (0, '"note": {"a": 1, "a": 2}'),
        (0, '"potentials": 1, "potentials": 2'),
        (0, '"note": 1e999999999'),
        (0, '"note": ' + "9" * 5000),
        (0, r'"note": "\ud800", "\udc00": 1'),
        (0, f'"note": {deep}'),
        (2, f'"note": {deep.replace(":", ",")}'),
        (2, f'"note": {deep[:-1]}'),
        (2, '"note": NaN'),
        (2, '"version": 1'),
        (2, r'"\u0076ersion": null'),
    ]:
        yield code, function_proof(f"{rises()}, {member}"), function()
        yield code, automaton_proof(f"{doubles}, {member}"), loop("sum-product", 2)
    yield 0, "\ufeff" + function_proof(rises()), "\ufeff" + function()

    yield 0, automaton_proof(doubles + ', "repeated": null'), loop("sum-product", 2)
    yield 2, automaton_proof(doubles + ', "repeated": null, "repeated": null'), loop("sum-product", 2)
    yield 0, function_proof(rises(slope='1, "prefix": null, "suffix": null') + ', "domain": null'), function()
    tests = '"verdict": "bounded", "starts": [], "ends": [], "potentials": null'
    yield 0, function_proof(tests), function('"terms": [], "domain": null, "sigma": null, "version": null')
    yield 0, function_proof(rises()), function('"terms": [["a", 1]], "note": 1, "note": 2')

    for code, description in [(0, ""), (0, '"description": null, '), (2, '"description": 1, ')]:
        domain = f'"domain": {{{description}"next": [{{"a": 0}}], "accepting": [0]}}'
        yield code, function_proof(f"{domain}, {rises()}"), function(f'{domain}, "terms": [["a", 1]]')

    for code, letters, usual in [
        (0, "A a B b", "a A b B"),
        (0, "b a A B", "a A b B"),
        (0, "Up a A up", "a A up Up"),
        (0, "UP A up a", "a A up UP"),
        (1, "a A", "a A b B"),
        (2, "a b", "a A b B"),
        (2, "a A xY Xy", "a A b B"),
        (2, "a A up UP Up", "a A up Up"),
    ]:
        for claimed, actual in [(letters, usual), (usual, letters)]:
            subject = function('"domain": "group", "terms": [["a", 1]]', actual)
            yield code, function_proof(f'"domain": "group", {rises()}', claimed), subject
    for name in ("\x1b", "\x7f", "\ud800"):
        yield 2, function_proof(rises(), f"a {name}"), function(letters=f"a {name}")

    # Each of these breaks an early rule, and is malformed in a later member.
    yield 2, function_proof(rises(slope='"x"'), "a c"), function()
    yield 2, function_proof(rises(cycle="b"), "a c"), function()
    yield 2, automaton_proof(doubles + ', "repeated": 1'), loop("min-plus", 2)
    yield 2, automaton_proof(f'"proof": "costs", {level}[], "entries": [[]]'), loop("min-plus", 0)


def test_both_read_each_spelling_as_the_manual_says(program, tmp_path):
    for code, certificate, subject in spelling_cases():
        assert exit_codes(program, tmp_path, certificate, subject) == (code, code), (certificate[:300], subject)


def test_the_generators_of_a_homomorphism_do_not_depend_on_the_order(program, tmp_path):
    # Less a - A, the function [a] is [A]. Less the homomorphism that is right on A, it would be [a].
    for letters in ("a A", "A a"):
        f, zero = (function(f'"domain": "group", "terms": {terms}', letters) for terms in ('[["a", 1]]', "[]"))
        for code, cycle in [(0, "A"), (1, "a")]:
            certificate = function_proof(f'"domain": "group", {rises(cycle)}', letters)
            assert exit_codes(program, tmp_path, certificate, f, zero, flags=["--cohomologous"]) == (code, code)


ODD_VALUES = ["null", "true", "0", "1", "-1", "-0", "1.0", "1e0", "1e999999", "NaN", '""', '"a"', '"1"', r'"\ud800"']
ODD_VALUES += [str(2**32), str(2**64 - 1), str(2**64), "[]", "[[]]", "[null]", "{}", '{"a": 0, "a": 0}', '{"a": null}']


def reshaped(file, generator):
    """The text of a copy with one or two changes to its shape or its spelling."""
    file, texts = copy.deepcopy(file), {}
    for mark in ["@0", "@1"][: generator.choice([1, 1, 2])]:
        holder, key = generator.choice(places(file))
        kind = generator.choice(["replace", "replace", "delete", "repeat", "escape", "shuffle"])
        if kind == "delete":
            del holder[key]
        elif kind == "repeat" and isinstance(holder, dict):
            holder[mark] = generator.choice([None, copy.deepcopy(holder[key])])
            texts[mark] = json.dumps(key)
        elif kind == "escape" and isinstance(holder[key], str):
            texts[mark] = '"' + "".join(f"\\u{ord(character):04x}" for character in holder[key]) + '"'
            holder[key] = mark
        elif kind == "shuffle" and isinstance(holder[key], list):
            generator.shuffle(holder[key])
        else:
            holder[key] = mark
            texts[mark] = generator.choice(ODD_VALUES)
    text = json.dumps(file)
    for mark, spelling in texts.items():
        text = text.replace(f'"{mark}"', spelling)
    return text


def saved_pairs(project, command):
    """Each saved certificate, with its subject."""
    folder = project / "fixtures/formats"
    pairs = []
    for path in sorted((folder / "automaton-certificates").glob("*.daut")):
        pairs.append((json.loads(path.with_suffix(".json").read_text()), sc.Automaton.read(path).to_dict()))
    for name, arguments in [
        ("group", ["[a] - [aa] - [ab] - [aB]", "--group"]),
        ("potentials", ["[ab]", "--alphabet", "abc", "--forbid", "ba,ca,bc,cc"]),
        ("tests", ["[ab] - [ba]"]),
        ("witness", ["[abc]"]),
    ]:
        pairs.append(
            (json.loads((folder / f"certificates/v1-{name}.json").read_text()), command("convert", *arguments))
        )
    return pairs


def test_certificates_of_another_shape_get_the_same_exit_code(project, program, command, tmp_path):
    generator, codes = random.Random(4), Counter()
    for certificate, subject in saved_pairs(project, command):
        about = json.dumps(subject)
        assert exit_codes(program, tmp_path, json.dumps(certificate), about) == (0, 0)
        for _ in range(100):
            text = reshaped(certificate, generator)
            first, other = exit_codes(program, tmp_path, text, about)
            assert first == other, (text, about)
            codes[first] += 1
    assert min(codes[0], codes[1], codes[2]) > 100, codes
