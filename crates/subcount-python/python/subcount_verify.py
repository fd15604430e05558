"""The second verifier: checks a certificate of subcount by the rules of docs/certificates.md.

This file stands alone, uses only the standard library, and shares no logic with the verifier in
Rust. All arithmetic is exact. It is meant to be read beside that page, whose order it follows:

    1. Outcomes             `Rejected`, `Unreadable`, and how they show values
    2. Spelling             JSON, numbers, alphabets and words
    3. Sums and relations   sparse sums, reachability and composition
    4. Counting functions   domains, and the proofs by a witness, tests or potentials
    5. Automata             the reader
    6. Min-plus             runs, potentials, costs, families and antichains
    7. Over Q               linear algebra, polynomials, reductions and the five proofs
    8. The table of proofs  which proof says what, and which function checks it
    9. The command line

A function `check_...` returns if its rules hold, and raises `Rejected` at the first that does not.
Its docstring states each rule after the rule's name, and why the rules suffice. Search for a
rule's name to find it. A value of the type `Any` is JSON as it was parsed. The shape of the whole
certificate is checked before its first rule, since a malformed file breaks no rule.

To add a rule, state it in the docstring of the function that checks it, and raise `Rejected` there
with the rule's name, the place and the cause. To add a kind of proof, see part 8 for an automaton,
or `check_function` for a counting function.
"""

import argparse
import json
import os
import re
import sys
import threading
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum
from fractions import Fraction
from itertools import pairwise, product
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")
Word = tuple[str, ...]
Terms = dict[Word, Fraction]  # the coefficient of each word
Relation = set[tuple[int, int]]  # pairs (source, target) of states
Vector = dict[int, Fraction]  # by position; over Q, entries of 0 are left out
Matrix = dict[tuple[int, int], Fraction]  # by (row, column); likewise
Polynomial = list[Fraction]  # the constant comes first

ZERO = Fraction(0)
ONE = Fraction(1)
MAX_EXPONENT = 200_000  # of a decimal
MAX_NESTING = 64  # of the lists in a family
MAX_DEPTH = 100  # of the JSON that is parsed at once; no member that is read is as deep
MAX_SHOWN_BITS = 1000  # of a numerator or a denominator in a rejection


# ==================================================================================================
# 1. Outcomes
# ==================================================================================================


class Rejected(Exception):
    """The certificate breaks a rule.

    `rule` is its name in docs/certificates.md, `place` says where it breaks, and `cause` says what
    was found there. States, and the items of every list in a certificate, count from 0.
    """

    def __init__(self, rule: str, place: str = "", cause: str = "") -> None:
        super().__init__(rule)
        self.rule = rule
        self.place = printable(place)
        self.cause = printable(cause)


class Unreadable(Exception):
    """A file is not in its format, or the files do not belong together."""


def require(condition: object, rule: str, place: str = "", cause: str = "") -> None:
    """Rejects unless the condition holds. Loops use `if`, so that they build no unused text."""
    if not condition:
        raise Rejected(rule, place, cause)


@contextmanager
def remark_on_place(remark: str) -> Iterator[None]:
    """Adds a remark, unless it is empty, to the place of any rejection within the block."""
    try:
        yield
    except Rejected as rejection:
        if remark:
            rejection.place += f", {remark}"
        raise


def printable(text: str, most: int = 2000) -> str:
    """The text, cut to a length and with its control characters escaped."""
    if len(text) > most:
        text = f"{text[:most]}... (cut from {len(text)} characters)"
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def show_number(value: Fraction | int) -> str:
    """The exact number, or only its size if it is long: Python may refuse to print those."""
    bits = max(value.numerator.bit_length(), value.denominator.bit_length())
    if bits > MAX_SHOWN_BITS:
        return f"(a {'negative' if value < 0 else 'positive'} number of {bits} bits)"
    return str(value)


def show_numbers(values: Iterable[Fraction]) -> str:
    return f"[{', '.join(map(show_number, values))}]"


def show_transition(source: int, letter: str, target: int) -> str:
    return f"transition {source} -{letter}-> {target}"


# ==================================================================================================
# 2. Spelling
#
# On JSON of another shape, the readers raise ValueError or one of Python's own errors, such as
# KeyError for a missing member. `read` turns each of those into `Unreadable`.
# ==================================================================================================

NUMBER = re.compile(r"-?[0-9]+(/0*[1-9][0-9]*|(\.[0-9]+)?([eE][-+]?(?P<exponent>[0-9]+))?)")
NAME = re.compile(r"[^\s\x00-\x1f\x7f-\x9f]+")
SURROGATE = re.compile(r"[\ud800-\udfff]")
STRUCTURE = re.compile(r'"(?:[^"\\]|\\.)*"?|[\[\]{}]|[^"\[\]{}]+')  # a string, a bracket, the rest
SHAPE_ERRORS = (LookupError, TypeError, ValueError, AttributeError, RecursionError, OverflowError)


class Numeral(NamedTuple):
    """A JSON number that is no state, position, level or cost. Only `number` evaluates it."""

    text: str

    def __repr__(self) -> str:
        return self.text


class Repeated(NamedTuple):
    """Stands for the value of a key that is given twice. It has no shape that a reader takes."""

    key: str

    def __repr__(self) -> str:
        return f'the key "{self.key}" twice'


def read(file: str | Path, use: Callable[[Any], T], advice: str = "") -> T:
    """Parses JSON, given as its text or its Path, and returns what `use` makes of it."""
    try:
        if isinstance(file, Path):
            content = file.read_bytes()
            text = content.decode(json.detect_encoding(content))
        else:
            text = file.removeprefix("\ufeff")
        try:
            document = parse(text)
        except RecursionError:
            document = parse(without_deep_values(text))
        return use(as_object(document))
    except (*SHAPE_ERRORS, OSError) as error:
        name = file if isinstance(file, Path) else "input"
        cause = f"the member {error} is missing" if isinstance(error, KeyError) else str(error)
        raise Unreadable(printable(f"{name}: {cause}{advice}")) from error


def parse(text: str) -> Any:
    """JSON without floats. It refuses only bad syntax, since any member may be an ignored one."""
    return json.loads(
        text,
        object_pairs_hook=parse_object,
        parse_int=parse_numeral,
        parse_float=parse_numeral,
        parse_constant=lambda name: expect(name, False, "JSON"),
    )


def parse_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        members[key] = Repeated(key) if key in members else value
    return members


def parse_numeral(text: str) -> int | Numeral:
    is_whole = text.isdigit() and len(text) <= 20 and int(text) < 2**64
    return int(text) if is_whole else Numeral(text)


def without_deep_values(text: str) -> str:
    """Puts [] for each value at depth `MAX_DEPTH`, after checking its syntax from the inside out.

    Python's parser recurses, and an ignored member may have any depth.
    """
    unfinished: list[list[str]] = [[]]  # the text so far of each piece of `MAX_DEPTH` levels
    depth = 0
    for token in STRUCTURE.findall(text):
        if token in ("[", "{"):
            depth += 1
            if depth % MAX_DEPTH == 0:
                unfinished.append([])
        unfinished[-1].append(token)
        if token in ("]", "}"):
            if depth % MAX_DEPTH == 0 and len(unfinished) > 1:
                parse("".join(unfinished.pop()))
                unfinished[-1].append("[]")
            depth -= 1
    expect(depth, depth == 0, "0 brackets left open")
    return "".join(unfinished[0])


def expect(value: T, condition: object, expected: str) -> T:
    """Returns the value if the condition holds. Otherwise its file is unreadable."""
    if not condition:
        raise ValueError(f"expected {expected}, and found {printable(repr(value), 80)}")
    return value


def as_object(value: Any) -> dict[str, Any]:
    return dict(expect(value, type(value) is dict, "an object"))


def optional(holder: Any, key: str, default: Any = None) -> Any:
    """A member that may be absent, or null, which means the same."""
    value = as_object(holder).get(key)
    return default if value is None else value


def string(value: Any) -> str:
    is_text = type(value) is str and not SURROGATE.search(value)
    return str(expect(value, is_text, "a string of Unicode characters"))


def items(value: Any, length: int | None = None) -> list[Any]:
    """A list, of this length if one is given."""
    fits = type(value) is list and length in (None, len(value))
    return list(expect(value, fits, f"a list of {length or 'items'}"))


def rows(value: Any, length: int) -> list[list[Any]]:
    """A list of lists, each of this length."""
    return [items(row, length) for row in items(value)]


def table(pairs: list[tuple[T, Any]]) -> dict[T, Any]:
    """The pairs (key, value), which have no key twice."""
    result = dict(pairs)
    expect(pairs, len(result) == len(pairs), "no key twice")
    return result


def one_of(value: Any, *choices: str) -> Any:
    return expect(value, value in choices, " or ".join(choices))


def whole(value: Any, below: int | None = None) -> int:
    """A state, position, level or cost."""
    expect(value, type(value) is int and value >= 0, "a JSON number of digits alone, below 2^64")
    return int(expect(value, below is None or value < below, f"a state below {below}"))


def number(value: Any) -> Fraction:
    """An integer, p/q or a decimal, from a string or a JSON number."""
    spelling = NUMBER.fullmatch(str(value))
    is_number = spelling is not None and int(spelling["exponent"] or 0) <= MAX_EXPONENT
    expect(value, is_number, f"a number, of exponent <= {MAX_EXPONENT}")
    return Fraction(str(value))


def read_wholes(value: Any) -> list[int]:
    return [whole(item) for item in items(value)]


def read_numbers(value: Any) -> list[Fraction]:
    return [number(item) for item in items(value)]


def read_vector(value: Any) -> Vector:
    entries = table([(whole(position), number(entry)) for position, entry in rows(value, 2)])
    return {position: entry for position, entry in entries.items() if entry != 0}


def read_relation(value: Any) -> Relation:
    return {(whole(source), whole(target)) for source, target in rows(value, 2)}


class Document:
    """What every file has: a format, a version and an alphabet. It reads words on that alphabet."""

    def __init__(self, document: Any, *formats: str) -> None:
        self.format = one_of(as_object(document)["format"], *formats)
        expect(document["version"], whole(document["version"]) == 1, "version 1")
        self.letters = [string(name) for name in items(document["alphabet"])]
        self.names = set(self.letters)
        self.separator = " " if any(len(x) > 1 for x in self.letters) else ""
        well_named = all(NAME.fullmatch(x) for x in self.letters)
        expect(self.letters, well_named, "names without spaces or control characters")
        expect(self.letters, 0 < len(self.names) == len(self.letters), "different names")

    def letter(self, value: Any) -> str:
        return str(expect(value, value in self.names, "a letter of the alphabet"))

    def word(self, value: Any) -> Word:
        text = string(value)
        names = text.split(" ") if text and self.separator else text
        return tuple(map(self.letter, names))

    def read_terms(self, value: Any) -> list[tuple[Word, Fraction]]:
        return [(self.word(word), number(coefficient)) for word, coefficient in rows(value, 2)]

    def read_moves(self, value: Any, below: int | None = None) -> dict[str, int]:
        return {self.letter(x): whole(target, below) for x, target in as_object(value).items()}

    def show(self, word: Word) -> str:
        return f'"{self.separator.join(word)}"'


class Witness(NamedTuple):
    """The words prefix cycle^n suffix, for n >= 0."""

    prefix: Word
    cycle: Word
    suffix: Word


def check_alphabet(certificate: Document, subject: Document) -> None:
    """`alphabet`: the certificate has the same letters as its subject, in any order."""
    if certificate.names != subject.names:
        letter = min(certificate.names ^ subject.names)
        owner = "certificate" if letter in certificate.names else "subject"
        raise Rejected("alphabet", f"letter {letter}", f"only the {owner} has it")


# ==================================================================================================
# 3. Sums and relations
# ==================================================================================================


def total(
    pairs: Iterable[tuple[T, Fraction]],
    minus: dict[T, Fraction] | None = None,
) -> dict[T, Fraction]:
    """The sum of the values of each key, less its value in `minus`. Sums of 0 are left out."""
    sums = {key: -value for key, value in (minus or {}).items()}
    for key, value in pairs:
        sums[key] = sums[key] + value if key in sums else value
    return {key: value for key, value in sums.items() if value != 0}


def reachable(starts: Iterable[T], step: Callable[[set[T]], Iterable[T]]) -> set[T]:
    """The least set that has `starts` and is closed under `step`, which gives a set's image."""
    seen = set(starts)
    latest = set(seen)
    while latest:
        latest = set(step(latest)) - seen
        seen |= latest
    return seen


def image(states: Collection[int], relation: Relation) -> set[int]:
    return {q for p, q in relation if p in states}


def preimage(states: Collection[int], relation: Relation) -> set[int]:
    return {p for p, q in relation if q in states}


def on_paths(starts: Iterable[int], edges: Relation, ends: Iterable[int]) -> set[int]:
    """The states that lie on some path from a start to an end."""
    forwards = reachable(starts, lambda states: image(states, edges))
    backwards = reachable(ends, lambda states: preimage(states, edges))
    return forwards & backwards


def compose(left: Relation, right: Relation) -> Relation:
    """The pairs (p, r) with some q such that (p, q) is in `left` and (q, r) is in `right`."""
    targets: dict[int, list[int]] = {}
    for q, r in right:
        targets.setdefault(q, []).append(r)
    composed: Relation = set()
    for p, q in left:
        for r in targets.get(q, ()):
            composed.add((p, r))
    return composed


def closure(relation: Relation) -> Relation:
    """The transitive closure R+."""
    return reachable(relation, lambda paths: compose(paths, relation))


def diagonal(relation: Relation) -> Relation:
    """The pairs (s, s) of the relation."""
    return {(p, q) for p, q in relation if p == q}


def word_to(end: T, came_from: dict[T, tuple[T, str] | None]) -> Word:
    """The word on which a search reached `end`, from the predecessor and letter of each step.

    Only the places in rejections depend on it.
    """
    letters = []
    while (step := came_from[end]) is not None:
        end, letter = step
        letters.append(letter)
    return tuple(reversed(letters))


# ==================================================================================================
# 4. Counting functions
# ==================================================================================================

NOWHERE = -1  # the state of a domain after a missing move


def is_generator(name: str) -> bool:
    """In a free group, a generator begins in lower case, and its inverse does not."""
    return name[0].islower()


class Domain(Document):
    """A deterministic automaton from state 0, with only the moves that lie on an accepting run."""

    def __init__(self, document: Any, *formats: str) -> None:
        super().__init__(document, *formats)
        self.inverse: dict[str, str] = {}  # empty, except in a free group
        domain = optional(document, "domain", "monoid")
        if type(domain) is dict:
            string(optional(domain, "description", ""))
            listed = items(domain["next"])
            moves = [self.read_moves(row, len(listed)) for row in listed] or [{}]
            accepting = {whole(state, len(listed)) for state in items(domain["accepting"])}
        elif one_of(domain, "monoid", "group") == "monoid":
            moves = [dict.fromkeys(self.letters, 0)]
            accepting = {0}
        else:
            self.inverse = self.read_inverses()
            moves = self.moves_of_reduced_words()
            accepting = set(range(len(moves)))

        edges: Relation = set()
        for state, row in enumerate(moves):
            edges.update((state, target) for target in row.values())
        useful = on_paths([0], edges, accepting)
        self.accepting = accepting & useful
        self.next: dict[int, dict[str, int]] = {}
        for state in sorted(useful | {0}):
            self.next[state] = {x: target for x, target in moves[state].items() if target in useful}

        # The statement shows the automaton that was checked, never the file's own description.
        if type(domain) is str:
            self.domain = domain
        else:
            self.domain = f"from state 0 to {sorted(self.accepting)} by {self.next}"

    def read_inverses(self) -> dict[str, str]:
        """Pairs each generator with its inverse. Every letter must be in just one pair."""
        pairs = []
        for x in filter(is_generator, self.letters):
            capitalised = x[0].upper() + x[1:]
            if capitalised in self.names and x[0].upper().lower() == x[0]:
                pairs.append((x, capitalised))
            elif x.upper().lower() == x:
                pairs.append((x, x.upper()))
        paired = sorted(name for pair in pairs for name in pair)
        expect(self.letters, paired == sorted(self.letters), "generators and their inverses")
        return dict(pairs) | {y: x for x, y in pairs}

    def moves_of_reduced_words(self) -> list[dict[str, int]]:
        """State 0 is the empty word, and each other state is the last letter that was read."""
        state_of = {letter: state for state, letter in enumerate(self.letters, 1)}
        moves = [state_of]
        for last in self.letters:
            moves.append({x: state_of[x] for x in self.letters if x != self.inverse[last]})
        return moves

    def is_reduced(self, word: Word) -> bool:
        """Whether no letter stands beside its inverse. Outside a free group, that is every word."""
        return all(self.inverse.get(x) != y for x, y in pairwise(word))

    def after(self, state: int, word: Word) -> int:
        for letter in word:
            state = self.next.get(state, {}).get(letter, NOWHERE)
        return state

    def separating_word(self, other: "Domain") -> Word | None:
        """A shortest word that is in just one of two domains, by a search of their product."""
        came_from: dict[tuple[int, int], tuple[tuple[int, int], str] | None] = {(0, 0): None}
        pending = deque(came_from)
        while pending:
            mine, theirs = pair = pending.popleft()
            if (mine in self.accepting) != (theirs in other.accepting):
                return word_to(pair, came_from)
            for letter in self.letters:
                next_pair = self.after(mine, (letter,)), other.after(theirs, (letter,))
                if next_pair not in came_from:
                    came_from[next_pair] = pair, letter
                    pending.append(next_pair)
        return None

    def has_same_words(self, other: "Domain") -> bool:
        return self.separating_word(other) is None


class Function(Domain):
    """A counting function on its domain: the sum of each coefficient times its word's count."""

    def __init__(self, document: Any) -> None:
        head = {
            "format": optional(document, "format", "subcount-function"),
            "version": optional(document, "version", 1),
        }
        super().__init__(document | head, "subcount-function", "subcount-fuzz-case")
        sums = optional(document, "sigma", [])
        expect(sums, sums == [], 'no "sigma"')
        for key in map(string, document):
            names_letters = key == "letters" or key.lower().startswith("alpha")
            expect(key, key == "alphabet" or not names_letters, 'the letters under "alphabet"')
        terms = self.read_terms(document["terms"])
        for word, _ in terms:
            expect(word, self.is_reduced(word), "a reduced word")
        self.terms: Terms = total(terms)

    def cyclic_value(self, cycle: Word) -> Fraction:
        """The value on a cyclic word u: a term counts at each position of u where uuu... has it."""
        if not cycle:
            return ZERO
        lengths = {len(word) for word in self.terms}
        unrolled = cycle * (max(lengths, default=0) // len(cycle) + 2)
        value = ZERO
        for start in range(len(cycle)):
            for length in lengths:
                subword = unrolled[start : start + length]
                if subword in self.terms:
                    value += self.terms[subword]
        return value

    def subtract(self, terms: Terms) -> None:
        self.terms = total(self.terms.items(), minus=terms)


class Proved(NamedTuple):
    """What a valid certificate says of a counting function."""

    verdict: str  # "bounded" or "unbounded"
    proof: str  # for the statement


class SlopedWitness(NamedTuple):
    words: Witness
    slope: Fraction


class Tests(NamedTuple):
    starts: list[tuple[Word, Fraction]]
    ends: list[tuple[Word, Fraction]]


class Node(NamedTuple):
    """An item of `potentials`."""

    level: int
    potential: Fraction
    moves: dict[str, int]  # the next node on each letter


class FunctionCertificate(Domain):
    """A `subcount-certificate`, read in full."""

    def __init__(self, document: Any) -> None:
        super().__init__(document, "subcount-certificate")
        stated = one_of(document["verdict"], "bounded", "equivalent", "unbounded", "inequivalent")
        self.verdict = "bounded" if stated in ("bounded", "equivalent") else "unbounded"
        self.proof: SlopedWitness | Tests | list[Node]
        if self.verdict == "unbounded":
            self.proof = self.read_witness(document["witness"])
        elif optional(document, "potentials") is not None:
            self.proof = self.read_nodes(document)
        else:
            starts, ends = self.read_terms(document["starts"]), self.read_terms(document["ends"])
            self.proof = Tests(starts, ends)

    def read_witness(self, listed: Any) -> SlopedWitness:
        words = Witness(
            prefix=self.word(optional(listed, "prefix", "")),
            cycle=self.word(listed["cycle"]),
            suffix=self.word(optional(listed, "suffix", "")),
        )
        return SlopedWitness(words, number(listed["slope"]))

    def read_nodes(self, document: Any) -> list[Node]:
        for key in ("starts", "ends"):
            expect(key, optional(document, key) is None, "no tests beside potentials")
        nodes = []
        for level, potential, moves in rows(document["potentials"], 3):
            nodes.append(Node(whole(level), number(potential), self.read_moves(moves)))
        return nodes


def check_function(f: Function, certificate: FunctionCertificate) -> Proved:
    """A new kind of proof for functions gets a branch here, and one in `FunctionCertificate`."""
    check_alphabet(certificate, f)
    check_domain(f, certificate)
    proof = certificate.proof
    if isinstance(proof, SlopedWitness):
        return Proved("unbounded", check_witness(f, proof.words, proof.slope))
    if isinstance(proof, Tests):
        check_tests(f, proof)
        return Proved("bounded", "tests")
    check_potentials(f, proof)
    return Proved("bounded", "potentials")


def check_domain(f: Function, claimed: Domain) -> None:
    """`domain`: the certificate's domain has the same words as the function's."""
    word = claimed.separating_word(f)
    if word is not None:
        owner = "function" if f.after(0, word) in f.accepting else "certificate"
        raise Rejected("domain", f"word {f.show(word)}", f"only the {owner}'s domain has it")


def check_witness(f: Function, witness: Witness, slope: Fraction) -> str:
    """Proves unbounded, and returns a sentence that says on which words.

    Once cycle^n is longer than every term, each further cycle adds the value of f on the cyclic
    word. That value is not 0, and all the words are in the domain.
    """
    check_slope(f, witness.cycle, slope)
    check_in_domain(f, witness)
    return f"from some n on, the slope is {slope} on the words {show_witness(f, witness)}"


def show_witness(alphabet: Document, witness: Witness) -> str:
    prefix, cycle, suffix = map(alphabet.show, witness)
    return f"{prefix} {cycle}^n {suffix}"


def check_slope(f: Function, cycle: Word, slope: Fraction) -> None:
    """`slope`: the slope is not 0, and is the value of f on the cyclic word `cycle`."""
    place = f"cyclic word {f.show(cycle)}"
    require(slope != 0, "slope", place, "the slope is 0")
    value = f.cyclic_value(cycle)
    if value != slope:
        cause = f"the function has the value {show_number(value)}, not {show_number(slope)}"
        raise Rejected("slope", place, cause)


def check_in_domain(f: Function, witness: Witness) -> None:
    """`in-domain`: prefix cycle^n suffix is in the domain for every n >= 0.

    The state after prefix cycle^n determines the next, so n need only run until a state recurs.
    """
    seen: set[int] = set()
    state = f.after(0, witness.prefix)
    while state not in seen:
        if f.after(state, witness.suffix) not in f.accepting:
            place = f"word {show_witness(f, witness)} with n = {len(seen)}"
            raise Rejected("in-domain", place, "it is not in the domain")
        seen.add(state)
        state = f.after(state, witness.cycle)


def check_tests(f: Function, tests: Tests) -> None:
    """Proves bounded: each test is 0 or 1 on every word, so a combination of tests is bounded.

    `sum`: f has the same terms as the combination, where starts[u] = [u] - sum of [xu] and
    ends[u] = [u] - sum of [ux] over the letters x. In a free group only reduced words are
    compared, since no other word occurs in a word of the domain.
    """
    terms = []
    for word, coefficient in tests.starts:
        terms.append((word, coefficient))
        terms.extend(((x, *word), -coefficient) for x in f.letters)
    for word, coefficient in tests.ends:
        terms.append((word, coefficient))
        terms.extend(((*word, x), -coefficient) for x in f.letters)

    for word, surplus in total(terms, minus=f.terms).items():
        if f.is_reduced(word):
            in_f = f.terms.get(word, ZERO)
            raise Rejected(
                "sum",
                f"coefficient of {f.show(word)}",
                f"the tests give {show_number(in_f + surplus)}, not {show_number(in_f)}",
            )


class Case(NamedTuple):
    """All that the rules for potentials need to know of a word w."""

    node: int
    state: int  # of the domain
    suffix: Word  # the longest suffix of w that begins a term


def check_potentials(f: Function, nodes: list[Node]) -> None:
    """Proves bounded, by trying each case of a prefix w x of a word of the domain.

    The level falls only so often, and each fall changes f by a bounded amount. Between two falls
    the changes of f telescope to a difference of two potentials.

    `start`: there is a node 0, unless the domain is empty.
    """
    require(nodes or not f.accepting, "start", "node 0", "the list of nodes is empty")
    beginnings: set[Word] = {()}
    for term in f.terms:
        beginnings.update(term[:length] for length in range(1, len(term) + 1))

    came_from: dict[Case, tuple[Case, str] | None] = {Case(node=0, state=0, suffix=()): None}
    pending = deque(came_from)
    while pending:
        case = pending.popleft()
        for letter, next_state in f.next[case.state].items():
            # f(w x) - f(w) is the sum of the coefficients of the suffixes of w x, the empty one
            # included. Each of those that is a term is also a suffix of `longest`.
            longest = (*case.suffix, letter)
            suffixes = [longest[start:] for start in range(len(longest) + 1)]  # by falling length
            gain = sum(f.terms[suffix] for suffix in suffixes if suffix in f.terms)
            try:
                next_node = check_move(nodes, case.node, letter, gain)
            except Rejected as rejection:
                rejection.place += printable(f", after the word {f.show(word_to(case, came_from))}")
                raise
            next_suffix = next(suffix for suffix in suffixes if suffix in beginnings)
            next_case = Case(next_node, next_state, next_suffix)
            if next_case not in came_from:
                came_from[next_case] = case, letter
                pending.append(next_case)


def check_move(nodes: list[Node], index: int, letter: str, gain: Fraction | int) -> int:
    """Returns the node of w x, given the node of w, the letter x and the gain f(w x) - f(w).

    `step`: the node of w leads on x to a node of the list.
    `level`: the level of w x is at most that of w.
    `potential`: if it is the same, the potential rises by exactly the gain.
    """
    place = f"node {index}, letter {letter}"
    source = nodes[index]
    if letter not in source.moves:
        raise Rejected("step", place, "the node has no move on this letter")
    next_index = source.moves[letter]
    if next_index >= len(nodes):
        raise Rejected("step", place, f"it leads to node {next_index}, which is not in the list")
    target = nodes[next_index]
    if target.level > source.level:
        raise Rejected("level", place, f"the level rises from {source.level} to {target.level}")
    if target.level == source.level:
        rise = target.potential - source.potential
        if rise != gain:
            cause = f"the potential rises by {show_number(rise)}, and f by {show_number(gain)}"
            raise Rejected("potential", place, cause)
    return next_index


def function_statement(
    certificate: Any,
    functions: list[Function],
    cohomologous: bool,
) -> list[str]:
    """Checks a certificate for F or F - G, and returns the lines that say what it proves."""
    f, *subtracted = functions
    name = "F"
    for g in subtracted:
        same_words = g.names == f.names and g.has_same_words(f)
        expect((g.letters, g.domain), same_words, "G on the words of F")
        f.subtract(g.terms)
        name += " - G"
    if cohomologous:
        expect(f.domain, f.inverse, 'the domain "group" for --cohomologous')
        for generator in filter(is_generator, f.letters):
            value = f.cyclic_value((generator,))
            f.subtract({(generator,): value, (f.inverse[generator],): -value})
        name += " less its homomorphism"

    proved = check_function(f, FunctionCertificate(certificate))
    terms = [f"{value}[{f.separator.join(word)}]" for word, value in f.terms.items()]
    return [
        f"valid: {name} is {proved.verdict}",
        f"terms: {' + '.join(terms) or '0'}",
        f"domain: {f.domain}",
        f"proof: {proved.proof}",
        f"alphabet: {' '.join(f.letters)}",
    ]


# ==================================================================================================
# 5. Automata
# ==================================================================================================


class Transition(NamedTuple):
    source: int
    letter: str
    target: int


class RegisterAutomaton:
    """Version 2 of `subcount-cra`. Its weighted form has a state for each state and register."""

    def __init__(self, document: Any) -> None:
        self.document = document
        self.semiring = one_of(document["semiring"], "sum-product", "min-plus", "max-plus")
        self.unit = "1" if self.semiring == "sum-product" else "0"
        self.states = positions(items(document["states"]))
        # The constant is one more register, which is never updated.
        self.registers = positions([*items(document["registers"]), "1"])

    def pair(self, state: Any, register: str) -> int:
        return self.states[state] * len(self.registers) + self.registers[register]

    def by_register(self, value: Any) -> dict[str, Any]:
        """An object whose keys are registers other than the constant."""
        members = as_object(value)
        fits = all(name in self.registers and name != "1" for name in members)
        return dict(expect(members, fits, "registers as keys"))

    def weighted_form(self) -> dict[str, Any]:
        """The members of a `subcount-automaton` with the same values."""
        listed = rows(self.document["transitions"], 4)
        table([((p, letter), q) for p, letter, q, _ in listed])
        transitions = []
        for p, letter, q, given in listed:
            updates = self.by_register(given)
            for new in self.registers:
                for old, weight in as_object(updates.get(new, {new: self.unit})).items():
                    transitions.append([self.pair(p, old), letter, self.pair(q, new), weight])
        final = []
        for state, form in as_object(self.document["outputs"]).items():
            expect(state, state in self.states, "a state")
            final += [[self.pair(state, used), weight] for used, weight in as_object(form).items()]
        start = self.document["start"]
        first = self.by_register(self.document["initial"]) | {"1": self.unit}
        return {
            "format": "subcount-automaton",
            "version": 1,
            "semiring": self.semiring,
            "alphabet": self.document["alphabet"],
            "states": len(self.states) * len(self.registers),
            "initial": [[self.pair(start, r), value] for r, value in first.items()],
            "final": final,
            "transitions": transitions,
        }


def positions(names: list[Any]) -> dict[str, int]:
    """The position of each name in a list that has none twice."""
    return table([(string(name), position) for position, name in enumerate(names)])


class Automaton(Document):
    """The part of a weighted automaton that lies on accepting runs. States keep their numbers.

    Weights that are given twice are added in the semiring, and max-plus weights are negated.
    """

    def __init__(self, document: Any) -> None:
        if as_object(document)["format"] == "subcount-cra" and whole(document["version"]) == 2:
            document = RegisterAutomaton(document).weighted_form()
        super().__init__(document, "subcount-automaton", "subcount-cra")
        is_cra = self.format == "subcount-cra"
        self.size = whole(document["states"])
        self.semiring = "min-plus" if is_cra else document["semiring"]
        one_of(self.semiring, "min-plus", "max-plus", "sum-product", "boolean")

        listed = rows(document["transitions"], 4)
        initial = self.added((self.state(p), weight) for p, weight in rows(document["initial"], 2))
        final = self.added((self.state(p), weight) for p, weight in rows(document["final"], 2))
        weights = self.added((self.transition(p, x, q), weight) for p, x, q, weight in listed)
        if is_cra:
            departures = {(transition.source, transition.letter) for transition in weights}
            deterministic = len(initial) <= 1 and len(departures) == len(weights)
            fits = deterministic and whole(document["registers"]) == 1
            expect(listed, fits, "determinism, 1 register")

        edges = {(transition.source, transition.target) for transition in weights}
        self.useful = on_paths(initial, edges, final)
        self.initial: Vector = {p: weight for p, weight in initial.items() if p in self.useful}
        self.final: Vector = {p: weight for p, weight in final.items() if p in self.useful}
        self.matrices: dict[str, Matrix] = {letter: {} for letter in self.letters}
        for (source, letter, target), weight in weights.items():
            if source in self.useful and target in self.useful:
                self.matrices[letter][source, target] = weight

    def state(self, value: Any) -> int:
        return whole(value, below=self.size)

    def transition(self, source: Any, letter: Any, target: Any) -> Transition:
        return Transition(self.state(source), self.letter(letter), self.state(target))

    def added(self, pairs: Iterable[tuple[T, Any]]) -> dict[T, Fraction]:
        """Reads weights, and adds those of the same key in the semiring."""
        weights = [(key, number(weight)) for key, weight in pairs]
        if self.semiring in ("sum-product", "boolean"):
            return total(weights)  # no rule looks at Boolean weights
        least: dict[T, Fraction] = {}
        for key, weight in weights:
            signed = -weight if self.semiring == "max-plus" else weight
            if key not in least or signed < least[key]:
                least[key] = signed
        return least

    def accepting_pairs(self, relation: Relation) -> Relation:
        """The pairs that join an initial state to a final one. The relation *accepts* if any do."""
        return {(p, q) for p, q in relation if p in self.initial and q in self.final}


def read_witness(alphabet: Document, certificate: Any) -> Witness:
    listed = as_object(certificate["witness"])
    return Witness(
        prefix=alphabet.word(listed["prefix"]),
        cycle=alphabet.word(listed["cycle"]),
        suffix=alphabet.word(listed["suffix"]),
    )


# ==================================================================================================
# 6. Min-plus
# ==================================================================================================


class Lasso(NamedTuple):
    """A witness that has an accepting run with a loop on its cycle."""

    witness: Witness
    cycle_weight: Fraction


def check_run(automaton: Automaton, certificate: Any) -> Lasso:
    """Shows that every word prefix cycle^n suffix is accepted, by repeating the run's loop.

    `run`: it has one state more than prefix cycle suffix has letters, and each step is a
    transition on that letter.
    `run-accepts`: it leads from an initial state to a final one.
    `run-loops`: the cycle is not empty, and the run is in the same state before and after it.
    """
    witness = read_witness(automaton, certificate)
    run = read_wholes(certificate["run"])
    word = witness.prefix + witness.cycle + witness.suffix
    if len(run) != len(word) + 1:
        raise Rejected("run", "length of the run", f"it is {len(run)}, not {len(word) + 1}")
    weights = []
    for step, (letter, (source, target)) in enumerate(zip(word, pairwise(run))):
        if (source, target) not in automaton.matrices[letter]:
            cause = f"no accepting run has a {show_transition(source, letter, target)}"
            raise Rejected("run", f"step {step} of the run", cause)
        weights.append(automaton.matrices[letter][source, target])

    if run[0] not in automaton.initial:
        cause = "the run starts there, but no accepting run does"
        raise Rejected("run-accepts", f"state {run[0]}", cause)
    if run[-1] not in automaton.final:
        cause = "the run ends there, but no accepting run does"
        raise Rejected("run-accepts", f"state {run[-1]}", cause)

    start = len(witness.prefix)
    end = start + len(witness.cycle)
    place = f"cycle {automaton.show(witness.cycle)}"
    require(witness.cycle, "run-loops", place, "it is empty")
    if run[start] != run[end]:
        raise Rejected("run-loops", place, f"it leads from state {run[start]} to state {run[end]}")
    return Lasso(witness, sum(weights[start:end], ZERO))


def check_negative_cycle(automaton: Automaton, certificate: Any) -> None:
    """Proves unbounded: a word's value is at most the weight of any accepting run on it.

    `negative`: the weights along the cycle add up to less than 0.
    """
    lasso = check_run(automaton, certificate)
    if lasso.cycle_weight >= 0:
        raise Rejected(
            "negative",
            f"cycle {automaton.show(lasso.witness.cycle)}",
            f"its weight is {show_number(lasso.cycle_weight)}, which is not below 0",
        )


class Element(NamedTuple):
    """Two relations on the states. A letter has its free transitions, and all its transitions."""

    free: Relation
    cheap: Relation


def multiply(left: Element, right: Element) -> Element:
    return Element(compose(left.free, right.free), compose(left.cheap, right.cheap))


def repetition(element: Element) -> Element:
    """(free+ D free+, cheap+ D cheap+), where D has the pairs (s, s) of free+."""
    free = closure(element.free)
    cheap = closure(element.cheap)
    loops = diagonal(free)
    return Element(compose(compose(free, loops), free), compose(compose(cheap, loops), cheap))


def word_element(automaton: Automaton, letters: dict[str, Element], word: Word) -> Element:
    """The product of the elements of a word's letters. The empty word has the identity."""
    identity = {(state, state) for state in automaton.useful}
    element = Element(identity, identity)
    for letter in word:
        element = multiply(element, letters[letter])
    return element


def check_levels(automaton: Automaton, certificate: Any) -> dict[str, Element]:
    """Divides the transitions into free and costly ones, and returns the element of each letter.

    A transition that keeps its level has the reduced weight w + pi(source) - pi(target), and is
    *costly* if that is positive. All others are *free*. The level falls only so often, and in
    between the potential pi telescopes. So, give or take a constant, the weight of a run lies
    between two positive multiples of its number of costly transitions.

    `states`: both lists are as long as there are states.
    `levels`: no transition raises the level.
    `potential`: no reduced weight is negative.
    """
    levels = read_wholes(certificate["levels"])
    potential = read_numbers(certificate["potential"])
    for name, length in (("levels", len(levels)), ("potential", len(potential))):
        if length != automaton.size:
            raise Rejected("states", f"length of `{name}`", f"it is {length}, not {automaton.size}")

    for letter, matrix in automaton.matrices.items():
        for source, target in matrix:
            if levels[target] > levels[source]:
                cause = f"the level rises from {levels[source]} to {levels[target]}"
                raise Rejected("levels", show_transition(source, letter, target), cause)

    letters = {}
    for letter, matrix in automaton.matrices.items():
        costly: Relation = set()
        for (source, target), weight in matrix.items():
            if levels[target] < levels[source]:
                continue
            reduced = weight + potential[source] - potential[target]
            if reduced < 0:
                rise = show_number(potential[target] - potential[source])
                cause = f"the potential rises by {rise}, more than the weight {show_number(weight)}"
                raise Rejected("potential", show_transition(source, letter, target), cause)
            if reduced > 0:
                costly.add((source, target))
        letters[letter] = Element(free=set(matrix) - costly, cheap=set(matrix))
    return letters


def check_all_free(automaton: Automaton, certificate: Any) -> None:
    """Proves bounded: no run has a costly transition.

    `all-free`: every transition is free.
    """
    for letter, element in check_levels(automaton, certificate).items():
        costly = element.cheap - element.free
        if costly:
            source, target = min(costly)
            raise Rejected("all-free", show_transition(source, letter, target), "it is costly")


def check_no_free_cycle(automaton: Automaton, certificate: Any) -> None:
    """Proves unbounded: there are accepted words of any length, and long runs have many cycles.

    `no-free-cycle`: no cycle has only free transitions.
    """
    check_run(automaton, certificate)
    free: Relation = set()
    for element in check_levels(automaton, certificate).values():
        free |= element.free
    loops = diagonal(closure(free))
    if loops:
        state, _ = min(loops)
        raise Rejected("no-free-cycle", f"state {state}", "it lies on a cycle of free transitions")


def check_loop(automaton: Automaton, certificate: Any) -> None:
    """Proves unbounded: for large n, every accepting run on the witness repeats states often.

    `loop`: within cycle^n, no accepting run comes back to its state, at the same point of the
    cycle, by free transitions alone. Such a free loop could be repeated, and would then pass the
    beginning of the cycle. So it is enough to look at the states between two cycles.
    """
    witness = check_run(automaton, certificate).witness
    letters = check_levels(automaton, certificate)
    prefix = word_element(automaton, letters, witness.prefix)
    cycle = word_element(automaton, letters, witness.cycle)
    suffix = word_element(automaton, letters, witness.suffix)
    after_prefix = image(automaton.initial, prefix.cheap)
    before_suffix = preimage(automaton.final, suffix.cheap)
    free_paths = closure(cycle.free)
    for state in sorted(on_paths(after_prefix, cycle.cheap, before_suffix)):
        if (state, state) in free_paths:
            cause = f"an accepting run can loop there freely on {automaton.show(witness.cycle)}^n"
            raise Rejected("loop", f"state {state}", cause)


class Entry(NamedTuple):
    """An item of `entries`.

    It is *true of* a word that has, for each of its costs, a run from an initial state to that
    state with at most that many costly transitions.
    """

    position: int  # in the list
    states: set[int] | None  # those that it answers for, or None for everything
    costs: dict[int, int]  # by state
    moves: list[tuple[str, int]]  # the letter and the position of each follower


def read_entries(alphabet: Document, value: Any) -> list[Entry]:
    entries = []
    for index, (listed_states, listed_costs, followers) in enumerate(rows(value, 3)):
        states = None if listed_states is None else set(read_wholes(listed_states))
        costs = table([(whole(state), whole(cost)) for state, cost in rows(listed_costs, 2)])
        moves = [(alphabet.letter(x), whole(follower)) for x, follower in rows(followers, 2)]
        entries.append(Entry(index, states, costs, moves))
    return entries


def unanswered(states: Iterable[int], entries: list[Entry]) -> set[int]:
    """Those of the states that none of the entries answers for."""
    rest = set(states)
    for entry in entries:
        if entry.states is None:
            return set()
        rest -= entry.states
    return rest


def check_costs(automaton: Automaton, certificate: Any) -> None:
    """Proves bounded: each accepted word has an accepting run of one of the listed costs.

    By induction on a word with a run to a state, some entry that answers for that state is true
    of the word. The base is `costs-start`, and the step is `costs-true` with `costs-closed`.

    `costs-start`: each initial state is answered for by an entry that has costs for initial
    states only.
    `costs-final`: an entry that answers for everything, or for a final state, has a cost for a
    final state.
    """
    letters = check_levels(automaton, certificate)
    entries = read_entries(automaton, certificate["entries"])

    starting = [entry for entry in entries if entry.costs.keys() <= automaton.initial.keys()]
    missed = unanswered(automaton.initial, starting)
    if missed:
        cause = "no entry with costs for initial states only answers for it"
        raise Rejected("costs-start", f"initial state {min(missed)}", cause)

    for entry in entries:
        answers_for_final = entry.states is None or not entry.states.isdisjoint(automaton.final)
        has_final_cost = any(state in automaton.final for state in entry.costs)
        if answers_for_final and not has_final_cost:
            cause = "it answers for accepted words, and has no cost for a final state"
            raise Rejected("costs-final", f"entry {entry.position}", cause)

        followers = check_followers(entry, entries)
        for letter, element in letters.items():
            for follower in followers.get(letter, []):
                check_costs_true(entry, letter, element, follower)
            check_costs_closed(entry, letter, element, followers.get(letter, []))


def check_followers(entry: Entry, entries: list[Entry]) -> dict[str, list[Entry]]:
    """`costs-next`: each follower is in the list. Returns the followers on each letter."""
    followers: dict[str, list[Entry]] = {}
    for letter, index in entry.moves:
        if index >= len(entries):
            place = f"entry {entry.position}, letter {letter}"
            raise Rejected("costs-next", place, f"the follower {index} is not in the list")
        followers.setdefault(letter, []).append(entries[index])
    return followers


def check_costs_true(entry: Entry, letter: str, element: Element, follower: Entry) -> None:
    """If the entry is true of w, then its follower on x is true of w x.

    `costs-true`: each cost of the follower is at least one of the entry's costs, plus 1 if the
    step is costly, along some transition on x to that state.
    """
    for target, claimed in follower.costs.items():
        offers = []
        for source, cost in entry.costs.items():
            if (source, target) in element.free:
                offers.append(cost)
            elif (source, target) in element.cheap:
                offers.append(cost + 1)
        if not offers:
            cause = f"no transition leads to state {target} from a state with a cost"
        elif claimed < min(offers):
            cause = f"state {target} costs {show_number(min(offers))}, more than {claimed}"
        else:
            continue
        place = f"entry {entry.position}, letter {letter}, follower {follower.position}"
        raise Rejected("costs-true", place, cause)


def check_costs_closed(entry: Entry, letter: str, element: Element, followers: list[Entry]) -> None:
    """The followers on x answer for whatever the entry's states lead to on x.

    `costs-closed`: an entry that answers for everything has such a follower. For another entry,
    the followers answer for each target of a transition on x from its states.
    """
    place = f"entry {entry.position}, letter {letter}"
    if entry.states is None:
        if all(follower.states is not None for follower in followers):
            raise Rejected("costs-closed", place, "the entry has null, and no follower does")
    else:
        missed = unanswered(image(entry.states, element.cheap), followers)
        if missed:
            raise Rejected("costs-closed", place, f"no follower answers for state {min(missed)}")


class Family(NamedTuple):
    """What is known of the words of a family, or of a part of it."""

    element: Element
    certain: Relation  # the pairs that are joined by a run for every n


class Bracket(Enum):
    OPEN = "["
    CLOSE = "]"


def read_family(alphabet: Document, value: Any) -> list[Word | Bracket]:
    """The words and inner brackets of a nested list, with a stack in place of recursion."""
    parts: list[Word | Bracket] = []
    unread = items(value)[::-1]  # the next part is last
    depth = 0
    while unread:
        part = unread.pop()
        if type(part) is list:
            depth += 1
            expect(depth, depth <= MAX_NESTING, f"at most {MAX_NESTING} nested lists")
            unread += [Bracket.CLOSE, *reversed(part)]
            parts.append(Bracket.OPEN)
        elif part is Bracket.CLOSE:
            depth -= 1
            parts.append(Bracket.CLOSE)
        else:
            parts.append(alphabet.word(part))
    return parts


def multiply_out(automaton: Automaton, letters: dict[str, Element], value: Any) -> Family:
    """Multiplies the parts of a family from left to right."""
    identity = word_element(automaton, letters, ())
    empty = Family(identity, certain=identity.cheap)
    products = [empty]  # for each list that is open, the product of its parts so far
    for part in read_family(automaton, value):
        if part is Bracket.OPEN:
            products.append(empty)
            continue
        if part is Bracket.CLOSE:
            body = products.pop()
            factor = Family(repetition(body.element), certain=diagonal(body.certain))
        else:
            element = word_element(automaton, letters, part)
            factor = Family(element, certain=element.cheap)
        before = products.pop()
        certain = compose(before.certain, factor.certain)
        products.append(Family(multiply(before.element, factor.element), certain))
    return products.pop()


def check_family(automaton: Automaton, certificate: Any) -> None:
    """Proves unbounded: the words of the family are accepted, but not at a bounded cost.

    For large n, a run with few costly transitions has a free loop within each repeated list, so
    the cheap relation of the family joins its ends.

    `family-accepted`: the certain relation accepts.
    `family-costly`: the cheap relation does not accept.
    """
    letters = check_levels(automaton, certificate)
    family = multiply_out(automaton, letters, certificate["family"])
    if not automaton.accepting_pairs(family.certain):
        reached = sorted(image(automaton.initial, family.certain))
        raise Rejected(
            "family-accepted",
            f"initial states {sorted(automaton.initial)}",
            f"the certain relation leads to the states {reached}, and none is final",
        )
    cheap_pairs = automaton.accepting_pairs(family.element.cheap)
    if cheap_pairs:
        source, target = min(cheap_pairs)
        place = f"initial state {source} and final state {target}"
        raise Rejected("family-costly", place, "the cheap relation joins them")


class Member(NamedTuple):
    """Two ends of a run, and an element of its word."""

    source: int
    target: int
    element: Element


def read_members(value: Any) -> list[Member]:
    members = []
    for ends, free, cheap in rows(value, 3):
        source, target = map(whole, items(ends, 2))
        members.append(Member(source, target, Element(read_relation(free), read_relation(cheap))))
    return members


def check_antichain(automaton: Automaton, certificate: Any) -> None:
    """Proves bounded, by the theorem of Leung and Simon.

    Product and repetition are monotone. So by the first three rules, the members cover all that
    transitions generate under those operations, and by the last none of that is a witness.
    """
    letters = check_levels(automaton, certificate)
    members = read_members(certificate["members"])
    check_useful(automaton, members)
    check_antichain_letters(members, letters)
    check_antichain_products(members)
    check_antichain_loops(members)
    check_antichain_cheap(members, automaton)


def check_useful(automaton: Automaton, members: list[Member]) -> None:
    """`useful`: free and cheap pairs name only states on accepting runs."""
    for index, member in enumerate(members):
        for pair in member.element.free | member.element.cheap:
            for state in pair:
                if state not in automaton.useful:
                    cause = f"state {state} lies on no accepting run"
                    raise Rejected("useful", f"member {index}, pair {list(pair)}", cause)


def is_covered(needed: Member, members: list[Member]) -> bool:
    """Whether a member has the same ends, and each of its relations is a subset of the needed."""
    for source, target, element in members:
        same_ends = source == needed.source and target == needed.target
        if same_ends and is_below(element, needed.element):
            return True
    return False


def is_below(lower: Element, upper: Element) -> bool:
    return lower.free <= upper.free and lower.cheap <= upper.cheap


def show_uncovered(needed: Member) -> str:
    ends = [needed.source, needed.target]
    free = [list(pair) for pair in sorted(needed.element.free)]
    cheap = [list(pair) for pair in sorted(needed.element.cheap)]
    return f"no member covers the ends {ends} with free {free} and cheap {cheap}"


def check_antichain_letters(members: list[Member], letters: dict[str, Element]) -> None:
    """`antichain-letters`: each transition's ends, with the element of its letter, are covered."""
    for letter, element in letters.items():
        for source, target in sorted(element.cheap):
            needed = Member(source, target, element)
            if not is_covered(needed, members):
                place = show_transition(source, letter, target)
                raise Rejected("antichain-letters", place, show_uncovered(needed))


def check_antichain_products(members: list[Member]) -> None:
    """`antichain-products`: the product of members from p to q and from q to r is covered."""
    for (i, left), (j, right) in product(enumerate(members), repeat=2):
        if left.target == right.source:
            needed = Member(left.source, right.target, multiply(left.element, right.element))
            if not is_covered(needed, members):
                place = f"member {i} times member {j}"
                raise Rejected("antichain-products", place, show_uncovered(needed))


def check_antichain_loops(members: list[Member]) -> None:
    """`antichain-loops`: from p to p, the repetition of a member's idempotent power is covered."""
    for index, member in enumerate(members):
        if member.source == member.target:
            power = member.element  # in a finite monoid, some power is idempotent
            while multiply(power, power) != power:
                power = multiply(power, member.element)
            needed = Member(member.source, member.target, repetition(power))
            if not is_covered(needed, members):
                raise Rejected("antichain-loops", f"member {index}", show_uncovered(needed))


def check_antichain_cheap(members: list[Member], automaton: Automaton) -> None:
    """`antichain-cheap`: from an initial state to a final one, the cheap relation accepts."""
    for index, member in enumerate(members):
        ends_accept = member.source in automaton.initial and member.target in automaton.final
        if ends_accept and not automaton.accepting_pairs(member.element.cheap):
            ends = [member.source, member.target]
            cause = f"its ends {ends} accept, and its cheap relation does not"
            raise Rejected("antichain-cheap", f"member {index}", cause)


# ==================================================================================================
# 7. Over Q
# ==================================================================================================

# ---- Linear algebra. Vectors are rows, and matrices act on their right. ----


def apply(vector: Vector, *matrices: Matrix) -> Vector:
    """The vector times each matrix in turn."""
    for matrix in matrices:
        vector = total((q, vector[p] * entry) for (p, q), entry in matrix.items() if p in vector)
    return vector


def inner(left: Vector, right: Vector) -> Fraction:
    return sum((left[p] * right[p] for p in left if p in right), ZERO)


def stacked(vectors: Iterable[Vector]) -> Matrix:
    """The matrix with these rows."""
    matrix = {}
    for row, vector in enumerate(vectors):
        for column, entry in vector.items():
            matrix[row, column] = entry
    return matrix


def show_difference(left: Vector, left_name: str, right: Vector, right_name: str) -> str:
    """The first position at which two different vectors differ, with both entries."""
    position = min(total(left.items(), minus=right))
    left_entry = show_number(left.get(position, ZERO))
    right_entry = show_number(right.get(position, ZERO))
    return f"at position {position}, {left_name} has {left_entry} and {right_name} {right_entry}"


class BadPivot(NamedTuple):
    """Where elimination shows that a symmetric matrix is not positive."""

    row: int
    value: Fraction


def find_bad_pivot(matrix: list[list[Fraction]], strictly: bool) -> BadPivot | None:
    """None if a symmetric matrix is positive: definite if `strictly`, and else semidefinite.

    With a first entry d > 0, the matrix [[d, u], [u^T, M]] is positive exactly when its Schur
    complement M - u^T u / d is. With d = 0 it is not definite, and it is semidefinite exactly
    when u = 0 and M is semidefinite.
    """
    for index in range(len(matrix)):
        first_row, *other_rows = matrix
        pivot, *top = first_row
        if pivot < 0 or (pivot == 0 and (strictly or any(top))):
            return BadPivot(index, pivot)
        matrix = []
        for first, *row in other_rows:
            if first != 0:  # by symmetry, the pivot is then not 0
                factor = first / pivot
                row = [entry - factor * above for entry, above in zip(row, top)]
            matrix.append(row)
    return None


def is_positive(matrix: list[list[Fraction]], strictly: bool) -> bool:
    """Whether a symmetric matrix is positive definite if `strictly`, and else semidefinite."""
    return find_bad_pivot(matrix, strictly) is None


# ---- Polynomials ----


def derivative(p: Polynomial) -> Polynomial:
    return [power * coefficient for power, coefficient in enumerate(p)][1:]


def polynomial_product(p: Polynomial, q: Polynomial) -> Polynomial:
    result = [ZERO] * (len(p) + len(q) - 1)
    for i, left in enumerate(p):
        for j, right in enumerate(q):
            result[i + j] += left * right
    return result


def remainder(p: Polynomial, divisor: Polynomial) -> Polynomial:
    """The remainder of long division. It may end with coefficients of 0."""
    rest = list(p)
    while len(rest) >= len(divisor):
        shift = len(rest) - len(divisor)
        factor = rest[-1] / divisor[-1]
        for power, coefficient in enumerate(divisor):
            rest[shift + power] -= factor * coefficient
        rest.pop()  # the leading coefficient, which is now 0
    return rest


def roots_in_disc(p: Polynomial, strictly: bool) -> bool:
    """Whether all roots are in the unit disc: the open one if `strictly`, and else the closed one.

    This is the reduction of Schur and Cohn. Let p be monic with the constant c, so that |c| is the
    product of the absolute values of its roots, and let p* be p read backwards.

    If |c| < 1, then (p - c p*) / z has a lower degree and, by Rouche's theorem, the same answer.
    If |c| >= 1, some root is not in the open disc, and all are in the closed disc only if all are
    on the circle. By Cohn's theorem that holds exactly when p = c p* and all roots of p' are in
    the closed disc.
    """
    while len(p) > 1:
        monic = [coefficient / p[-1] for coefficient in p]
        constant = monic[0]
        reduced = [x - constant * y for x, y in zip(monic, reversed(monic))]
        if abs(constant) < 1:
            p = reduced[1:]
        elif strictly or any(reduced):
            return False
        else:
            p = derivative(monic)
    return True


# ---- Reductions ----


class Representation(NamedTuple):
    """An automaton over Q, perhaps after reductions. Its value on w is lambda mu(w) gamma."""

    alphabet: Document
    size: int  # the number of states
    initial: Vector  # lambda
    matrices: dict[str, Matrix]  # mu, by letter
    final: Vector  # gamma
    faded: bool  # after a `fade`, every vector must stay bounded, and not only lambda


class Subspace(NamedTuple):
    """The span of a basis in which each vector is 1 at its own pivot and 0 at the others."""

    basis: list[Vector]
    pivots: list[int]

    def coordinates(self, vector: Vector) -> Vector:
        """The entries at the pivots. For a vector of the span, those are its coordinates."""
        return {index: vector[pivot] for index, pivot in enumerate(self.pivots) if pivot in vector}

    def projection(self, vector: Vector) -> Vector:
        """The vector of the span that agrees with this one at the pivots."""
        summands = []
        for index, coordinate in self.coordinates(vector).items():
            for position, entry in self.basis[index].items():
                summands.append((position, coordinate * entry))
        return total(summands)


def read_basis(value: Any) -> list[Vector]:
    return [read_vector(vector) for vector in items(value)]


def check_reduction(series: Representation, step: Any, proof: str) -> Representation:
    """Returns what a step leaves. If that is bounded, so is `series`.

    `reverse` and `restrict` keep the set of values, so for those the converse holds too. In a
    `fade`, the part of a vector outside the subspace shrinks geometrically with each letter, so
    what it adds to the subspace is a convergent sum.

    `ends`: after a `fade` there is no `restrict`, and the proof is `polytope` or `ellipsoid`.
    """
    kind = one_of(step["step"], "reverse", "restrict", "fade")
    if kind == "reverse":
        return transposed(series)

    subspace = check_basis_form(series, read_basis(step["basis"]))
    check_basis_invariant(series, subspace)
    if kind == "restrict":
        require(not series.faded, "ends", "step `restrict`", "it comes after a `fade`")
        check_basis_start(series, subspace)
        return restricted(series, subspace)

    check_fading(series, subspace, step["ellipsoid"])
    bounds_every_vector = proof in ("polytope", "ellipsoid")
    require(bounds_every_vector, "ends", "step `fade`", f"the proof `{proof}` cannot follow it")
    return restricted(series, subspace)._replace(faded=True)


def transposed(series: Representation) -> Representation:
    """Lambda and gamma swapped, and each matrix transposed."""
    matrices = {}
    for letter, matrix in series.matrices.items():
        matrices[letter] = {(q, p): entry for (p, q), entry in matrix.items()}
    return series._replace(initial=series.final, matrices=matrices, final=series.initial)


def restricted(series: Representation, subspace: Subspace) -> Representation:
    """A state for each vector b of the basis, with the coordinates of b mu(x) as its row."""
    matrices = {}
    for letter, matrix in series.matrices.items():
        matrices[letter] = stacked(subspace.coordinates(apply(b, matrix)) for b in subspace.basis)
    return series._replace(
        size=len(subspace.basis),
        initial=subspace.coordinates(series.initial),
        matrices=matrices,
        final=total((index, inner(b, series.final)) for index, b in enumerate(subspace.basis)),
    )


def check_basis_form(series: Representation, basis: list[Vector]) -> Subspace:
    """The basis is in reduced echelon form, so it is independent. Returns its span.

    `basis-form`: each vector lies on the states and has a pivot, its first position with an entry
    other than 0. There it is 1, and the other vectors are 0.
    """
    for index, vector in enumerate(basis):
        place = f"basis vector {index}"
        require(vector, "basis-form", place, "it is 0, so it has no pivot")
        if max(vector) >= series.size:
            raise Rejected("basis-form", place, f"its position {max(vector)} is no state")

    pivots = [min(vector) for vector in basis]
    for index, vector in enumerate(basis):
        for owner, pivot in enumerate(pivots):
            entry = vector.get(pivot, 0)
            expected = 1 if owner == index else 0
            if entry != expected:
                raise Rejected(
                    "basis-form",
                    f"basis vector {index}, position {pivot}",
                    f"at the pivot of vector {owner} it has {show_number(entry)}, not {expected}",
                )
    return Subspace(basis, pivots)


def check_basis_invariant(series: Representation, subspace: Subspace) -> None:
    """`basis-invariant`: each b mu(x) is in the span, which is to say equal to its projection."""
    for index, vector in enumerate(subspace.basis):
        for letter, matrix in series.matrices.items():
            moved = apply(vector, matrix)
            projected = subspace.projection(moved)
            if moved != projected:
                cause = show_difference(moved, "the image", projected, "its projection")
                raise Rejected("basis-invariant", f"basis vector {index}, letter {letter}", cause)


def check_basis_start(series: Representation, subspace: Subspace) -> None:
    """`basis-start`: lambda is in the span."""
    projected = subspace.projection(series.initial)
    if series.initial != projected:
        cause = show_difference(series.initial, "it", projected, "its projection")
        raise Rejected("basis-start", "initial vector", cause)


def check_fading(series: Representation, subspace: Subspace, triangle: Any) -> None:
    """On the quotient by the subspace, each letter shrinks the norm v Q v^T.

    The quotient has a state for each position that is no pivot. Its row of mu(x) is the old row
    less its projection, which leaves 0 at the pivots.

    `fading`: each Q - mu(x) Q mu(x)^T on the quotient is positive definite.
    """
    ellipsoid = check_ellipsoid_form(triangle, series.size, left_out=set(subspace.pivots))
    for letter, matrix in series.matrices.items():
        quotient_rows = []
        for state in ellipsoid.states:
            row = apply({state: ONE}, matrix)
            quotient_rows.append(total(row.items(), minus=subspace.projection(row)))
        bad = find_bad_pivot(ellipsoid.loss(quotient_rows), strictly=True)
        if bad is not None:
            place = f"letter {letter}, state {ellipsoid.states[bad.row]}"
            cause = f"elimination in Q - mu Q mu^T meets the pivot {show_number(bad.value)}"
            raise Rejected("fading", place, cause)


# ---- Ellipsoids and polytopes ----


class Ellipsoid(NamedTuple):
    """A positive definite matrix Q, with a row and a column for each of `states`."""

    states: list[int]
    form: Matrix

    def loss(self, matrix_rows: list[Vector]) -> list[list[Fraction]]:
        """Q - M Q M^T, given the row of M for each of `states`."""
        result = []
        for p, row in zip(self.states, matrix_rows):
            row_times_form = apply(row, self.form)
            entries = []
            for q, other_row in zip(self.states, matrix_rows):
                entries.append(self.form[p, q] - inner(row_times_form, other_row))
            result.append(entries)
        return result


def read_triangle(value: Any) -> list[list[Fraction]]:
    return [read_numbers(row) for row in items(value)]


def check_ellipsoid_form(triangle: Any, size: int, left_out: set[int]) -> Ellipsoid:
    """Reads Q from its lower triangle. It is on the states below `size` that are not left out.

    `ellipsoid-size`: the triangle has a row for each of those states.
    `ellipsoid-definite`: Q is positive definite.
    """
    lower = read_triangle(triangle)
    dimension = size - len(left_out)
    if len(lower) != dimension:
        cause = f"it is {len(lower)}, not {dimension}"
        raise Rejected("ellipsoid-size", "number of rows of the triangle", cause)
    for i, row in enumerate(lower):
        if len(row) != i + 1:
            cause = f"its length is {len(row)}, not {i + 1}"
            raise Rejected("ellipsoid-size", f"row {i} of the triangle", cause)

    states = [state for state in range(size) if state not in left_out]
    form: Matrix = {}
    for p, row in zip(states, lower):
        for q, entry in zip(states, row):
            form[p, q] = form[q, p] = entry
    square = []
    for p in states:
        square.append([form[p, q] for q in states])
    bad = find_bad_pivot(square, strictly=True)
    if bad is not None:
        cause = f"elimination in Q meets the pivot {show_number(bad.value)}"
        raise Rejected("ellipsoid-definite", f"state {states[bad.row]}", cause)
    return Ellipsoid(states, form)


def check_ellipsoid(series: Representation, certificate: Any) -> None:
    """Proves bounded: no letter increases the norm v Q v^T of any vector v.

    `ellipsoid-kept`: each Q - mu(x) Q mu(x)^T is positive semidefinite.
    """
    ellipsoid = check_ellipsoid_form(certificate["ellipsoid"], series.size, left_out=set())
    for letter, matrix in series.matrices.items():
        matrix_rows = [apply({state: ONE}, matrix) for state in ellipsoid.states]
        bad = find_bad_pivot(ellipsoid.loss(matrix_rows), strictly=False)
        if bad is not None:
            place = f"letter {letter}, state {ellipsoid.states[bad.row]}"
            cause = f"elimination in Q - mu Q mu^T meets the pivot {show_number(bad.value)}"
            if bad.value == 0:
                cause += " in a row that is not 0"
            raise Rejected("ellipsoid-kept", place, cause)


class Vertex(NamedTuple):
    """An item of `vertices`."""

    vector: Vector
    combinations: dict[str, Vector]  # by letter


def read_vertices(alphabet: Document, value: Any) -> list[Vertex]:
    vertices = []
    for vector, images in rows(value, 2):
        pairs = [(alphabet.letter(x), read_vector(listed)) for x, listed in rows(images, 2)]
        vertices.append(Vertex(read_vector(vector), table(pairs)))
    return vertices


def check_polytope(series: Representation, certificate: Any) -> None:
    """Proves bounded: no letter leads out of the convex hull of the vertices and their negatives.

    A multiple of that hull holds lambda, so it holds each lambda mu(w).

    `polytope-image`: for each vertex v and letter x, the combination names only vertices, and
    equals v mu(x).
    `polytope-inside`: the absolute values of its coefficients add up to at most 1.
    """
    listed = read_vertices(series.alphabet, certificate["vertices"])
    vertices = [vertex.vector for vertex in listed]
    check_polytope_start(series, vertices)
    vertex_matrix = stacked(vertices)
    for index, (_, combinations) in enumerate(listed):
        for letter, matrix in series.matrices.items():
            place = f"vertex {index}, letter {letter}"
            combination = combinations.get(letter, {})
            if combination and max(combination) >= len(vertices):
                cause = f"the combination names vertex {max(combination)}, which is not in the list"
                raise Rejected("polytope-image", place, cause)
            moved = apply(vertices[index], matrix)
            combined = apply(combination, vertex_matrix)
            if moved != combined:
                cause = show_difference(moved, "the image", combined, "the combination")
                raise Rejected("polytope-image", place, cause)
            norm = sum(map(abs, combination.values()), ZERO)
            if norm > 1:
                cause = f"the absolute values add up to {show_number(norm)}, more than 1"
                raise Rejected("polytope-inside", place, cause)


def check_polytope_start(series: Representation, vertices: list[Vector]) -> None:
    """A multiple of the hull holds lambda, or after a `fade` any given vector.

    `polytope-start`: lambda is a vertex, or each position where it is not 0 has an *axis*, a
    vertex whose only entry is there. After a `fade`, each state has an axis.
    """
    if series.faded:
        needed = list(range(series.size))
        cause = "it has no axis, which each state needs after a `fade`"
    elif series.initial in vertices:
        return
    else:
        needed = sorted(series.initial)
        cause = "it has an initial weight but no axis, and the initial vector is no vertex"
    axes = {min(vertex) for vertex in vertices if len(vertex) == 1}
    for state in needed:
        if state not in axes:
            raise Rejected("polytope-start", f"state {state}", cause)


# ---- Recurrences ----


def check_polynomial(certificate: Any, name: str) -> Polynomial:
    """`polynomial`: it ends with a coefficient other than 0. Returns the polynomial of a member."""
    coefficients = read_numbers(certificate[name])
    place = f"polynomial `{name}`"
    require(coefficients, "polynomial", place, "it has no coefficient")
    require(coefficients[-1] != 0, "polynomial", place, "its last coefficient is 0")
    return coefficients


def check_recurrence(series: Representation, p: Polynomial, witness: Witness) -> list[Fraction]:
    """Returns the first size + d values s(n) on prefix cycle^n suffix, where d is the degree of p.

    `recurrence-order`: d is at most the number of states.
    `recurrence`: the sum of p[i] s(n + i) is 0 for every n. As a sequence in n, that sum has a
    recurrence of order `size` by Cayley and Hamilton, so it is enough to try each n below `size`.
    """
    degree = len(p) - 1
    if degree > series.size:
        cause = f"it is {degree}, and the number of states is {series.size}"
        raise Rejected("recurrence-order", "degree of the recurrence", cause)

    prefix = [series.matrices[letter] for letter in witness.prefix]
    cycle = [series.matrices[letter] for letter in witness.cycle]
    suffix = [series.matrices[letter] for letter in witness.suffix]
    values = []
    vector = apply(series.initial, *prefix)
    for _ in range(series.size + degree):
        values.append(inner(apply(vector, *suffix), series.final))
        vector = apply(vector, *cycle)

    for n in range(series.size):
        residue = sum(coefficient * values[n + i] for i, coefficient in enumerate(p))
        if residue != 0:
            raise Rejected(
                "recurrence",
                f"word {show_witness(series.alphabet, witness)} with n = {n}",
                f"the sum of p[i] s(n + i) is {show_number(residue)}, not 0",
            )
    return values


def check_one_letter(series: Representation, certificate: Any) -> None:
    """Proves bounded: the values on x^n have a recurrence whose roots allow no growth.

    `one-letter`: all weights of mu are on one letter x, so a word with another has the value 0.
    The recurrence is `inside` times `circle`.
    `roots-inside`: each root of `inside` is strictly inside the unit circle.
    `roots-mirrored`: `circle` read backwards is itself or its negative.
    `roots-simple`: each root of its derivative is strictly inside. By Cohn's theorem, the roots
    of `circle` are then simple and on the unit circle.
    """
    inside = check_polynomial(certificate, "inside")
    circle = check_polynomial(certificate, "circle")
    used = [letter for letter, matrix in series.matrices.items() if matrix]
    if len(used) > 1:
        raise Rejected("one-letter", f"letters {used[0]} and {used[1]}", "both have weights")
    letter = used[0] if used else series.alphabet.letters[0]
    powers = Witness(prefix=(), cycle=(letter,), suffix=())
    check_recurrence(series, polynomial_product(inside, circle), powers)

    if not roots_in_disc(inside, strictly=True):
        cause = f"{show_numbers(inside)} has a root on or outside the unit circle"
        raise Rejected("roots-inside", "polynomial `inside`", cause)
    backwards = circle[::-1]
    negative = [-coefficient for coefficient in circle]
    if backwards not in (circle, negative):
        cause = f"{show_numbers(circle)} read backwards is neither itself nor its negative"
        raise Rejected("roots-mirrored", "polynomial `circle`", cause)
    slope = derivative(circle)
    if not roots_in_disc(slope, strictly=True):
        cause = f"its derivative {show_numbers(slope)} has a root on or outside the unit circle"
        raise Rejected("roots-simple", "polynomial `circle`", cause)


def check_growth(series: Representation, certificate: Any) -> None:
    """Proves unbounded, from the least recurrence of the values on the witness.

    Each of its roots shows in the values, with its multiplicity. So they are unbounded if a root
    is outside the unit circle, or is repeated and not inside.

    `root-outside`: without `repeated`, the recurrence has a root strictly outside the circle.
    """
    recurrence = check_polynomial(certificate, "recurrence")
    repeated = None
    if optional(certificate, "repeated") is not None:
        repeated = check_polynomial(certificate, "repeated")
    values = check_recurrence(series, recurrence, read_witness(series.alphabet, certificate))
    check_least(values, degree=len(recurrence) - 1)
    if repeated is not None:
        check_repeated_factor(recurrence, repeated)
    elif roots_in_disc(recurrence, strictly=False):
        cause = f"{show_numbers(recurrence)} has no root outside the unit circle"
        raise Rejected("root-outside", "polynomial `recurrence`", cause)


def check_least(values: list[Fraction], degree: int) -> None:
    """The values have no recurrence of a lower degree than d.

    `recurrence-least`: the d by d Hankel matrix H, with the entries s(i + j), is invertible. That
    holds exactly when H H^T is positive definite.
    """
    hankel = [dict(enumerate(values[i : i + degree])) for i in range(degree)]
    gram = []
    for row in hankel:
        gram.append([inner(row, other_row) for other_row in hankel])
    if not is_positive(gram, strictly=True):
        raise Rejected(
            "recurrence-least",
            f"Hankel matrix of order {degree}",
            f"it is singular for the values {show_numbers(values[: 2 * degree - 1])}",
        )


def check_repeated_factor(recurrence: Polynomial, repeated: Polynomial) -> None:
    """The recurrence has a repeated root that is not inside the unit circle.

    `factor-large`: `repeated` is not constant, and its constant is at least its leading
    coefficient in absolute value. So the product of its roots is at least 1 in absolute value.
    `factor-repeated`: it divides both the recurrence and its derivative.
    """
    place = "polynomial `repeated`"
    require(len(repeated) > 1, "factor-large", place, "it is constant")
    if abs(repeated[0]) < abs(repeated[-1]):
        constant, leading = show_number(repeated[0]), show_number(repeated[-1])
        cause = f"its constant {constant} is nearer to 0 than its leading coefficient {leading}"
        raise Rejected("factor-large", place, cause)
    multiples = {"the recurrence": recurrence, "the derivative": derivative(recurrence)}
    for name, multiple in multiples.items():
        rest = remainder(multiple, repeated)
        if any(rest):
            cause = f"dividing {name} by it leaves {show_numbers(rest)}"
            raise Rejected("factor-repeated", place, cause)


# ---- Automata that compute counting functions ----


class Branch(NamedTuple):
    """A word u y whose coefficient is still to be read off."""

    word: Word
    vector: Vector  # r(u y)
    before: Vector  # r(u), or lambda if u is empty


def check_terms(series: Representation) -> Terms:
    """Returns the terms of the counting function that the automaton computes.

    With A for the sum of the letters, they are the terms of (1 - A) s (1 - A) for its series s.
    A letter x has the vector r(x) = lambda mu(x) - lambda, and r(u y) = r(u) mu(y). If no letter
    changes r(u), no longer word that begins with u has a coefficient.

    `counting`: no word that this reaches is longer than the number of states plus 2.
    """
    terms: Terms = {(): inner(series.initial, series.final)}
    pending = []
    for letter, matrix in series.matrices.items():
        vector = total(apply(series.initial, matrix).items(), minus=series.initial)
        pending.append(Branch((letter,), vector, before=series.initial))
    while pending:
        word, vector, before = pending.pop()
        if len(word) > series.size + 2:
            cause = f"it has {len(word)} letters, more than {series.size + 2}"
            raise Rejected("counting", f"word {series.alphabet.show(word)}", cause)
        terms[word] = inner(vector, series.final) - inner(before, series.final)
        moved = {letter: apply(vector, matrix) for letter, matrix in series.matrices.items()}
        if any(next_vector != vector for next_vector in moved.values()):
            for letter, next_vector in moved.items():
                pending.append(Branch((*word, letter), next_vector, before=vector))
    return terms


def check_counting(series: Representation, certificate: Any) -> None:
    """Proves the verdict of the inner certificate, for the automaton's terms on the free monoid."""
    f = Function({"alphabet": series.alphabet.letters, "terms": []})
    f.terms = check_terms(series)
    with remark_on_place("in the inner certificate"):
        check_function(f, FunctionCertificate(certificate["certificate"]))


# ==================================================================================================
# 8. The table of proofs
#
# A new kind of proof for automata needs a function `check_...` in part 6 or 7, a line in `PROOFS`,
# its members in `require_shape`, and a case in `check_min_plus` or `check_rational`. Without that
# case it is never accepted.
# ==================================================================================================


class ProofKind(NamedTuple):
    semirings: tuple[str, ...]
    verdict: str | None  # None if it is that of the inner certificate


BOOLEAN = ("boolean",)
MIN_PLUS = ("min-plus", "max-plus")
RATIONAL = ("sum-product",)
PROOFS = {
    "boolean": ProofKind(BOOLEAN, "bounded"),
    "negative-cycle": ProofKind(MIN_PLUS, "unbounded"),
    "all-free": ProofKind(MIN_PLUS, "bounded"),
    "no-free-cycle": ProofKind(MIN_PLUS, "unbounded"),
    "loop": ProofKind(MIN_PLUS, "unbounded"),
    "costs": ProofKind(MIN_PLUS, "bounded"),
    "family": ProofKind(MIN_PLUS, "unbounded"),
    "antichain": ProofKind(MIN_PLUS, "bounded"),
    "polytope": ProofKind(RATIONAL, "bounded"),
    "ellipsoid": ProofKind(RATIONAL, "bounded"),
    "one-letter": ProofKind(RATIONAL, "bounded"),
    "growth": ProofKind(RATIONAL, "unbounded"),
    "counting": ProofKind(RATIONAL, None),
}


def require_shape(alphabet: Document, certificate: Any, proof: str) -> None:
    """Reads each member that the proof uses, so that a malformed one comes before any rule."""
    kind = PROOFS[proof]
    verdict = kind.verdict or FunctionCertificate(certificate["certificate"]).verdict
    one_of(certificate["verdict"], verdict)
    if kind.semirings == MIN_PLUS and proof != "negative-cycle":
        read_wholes(certificate["levels"])
        read_numbers(certificate["potential"])
    if kind.semirings == RATIONAL:
        for step in map(as_object, items(certificate["reductions"])):
            if one_of(step["step"], "reverse", "restrict", "fade") != "reverse":
                read_basis(step["basis"])
            if step["step"] == "fade":
                read_triangle(step["ellipsoid"])

    match proof:
        case "negative-cycle" | "no-free-cycle" | "loop":
            read_witness(alphabet, certificate)
            read_wholes(certificate["run"])
        case "costs":
            read_entries(alphabet, certificate["entries"])
        case "family":
            read_family(alphabet, certificate["family"])
        case "antichain":
            read_members(certificate["members"])
        case "polytope":
            read_vertices(alphabet, certificate["vertices"])
        case "ellipsoid":
            read_triangle(certificate["ellipsoid"])
        case "one-letter":
            read_numbers(certificate["inside"])
            read_numbers(certificate["circle"])
        case "growth":
            read_witness(alphabet, certificate)
            read_numbers(certificate["recurrence"])
            read_numbers(optional(certificate, "repeated", []))


def check_min_plus(automaton: Automaton, certificate: Any, proof: str) -> None:
    with remark_on_place("with the weights negated" if automaton.semiring == "max-plus" else ""):
        match proof:
            case "negative-cycle":
                check_negative_cycle(automaton, certificate)
            case "all-free":
                check_all_free(automaton, certificate)
            case "no-free-cycle":
                check_no_free_cycle(automaton, certificate)
            case "loop":
                check_loop(automaton, certificate)
            case "costs":
                check_costs(automaton, certificate)
            case "family":
                check_family(automaton, certificate)
            case "antichain":
                check_antichain(automaton, certificate)
            case _:
                raise ValueError(f"the proof {proof} has no check")


def check_rational(automaton: Automaton, certificate: Any, proof: str) -> None:
    """Checks the reductions in order, and then the proof on the automaton that they leave."""
    series = Representation(
        alphabet=automaton,
        size=automaton.size,
        initial=automaton.initial,
        matrices=automaton.matrices,
        final=automaton.final,
        faded=False,
    )
    reductions = items(certificate["reductions"])
    for index, step in enumerate(reductions):
        with remark_on_place(f"in reduction {index}"):
            series = check_reduction(series, step, proof)

    with remark_on_place("after the reductions" if reductions else ""):
        match proof:
            case "polytope":
                check_polytope(series, certificate)
            case "ellipsoid":
                check_ellipsoid(series, certificate)
            case "one-letter":
                check_one_letter(series, certificate)
            case "growth":
                check_growth(series, certificate)
            case "counting":
                check_counting(series, certificate)
            case _:
                raise ValueError(f"the proof {proof} has no check")


def automaton_statement(certificate: Any, automaton: Automaton) -> list[str]:
    """Checks a `subcount-automaton-certificate`, and returns the lines that say what it proves.

    `semiring`: the proof is for the automaton's semiring.
    """
    alphabet = Document(certificate, "subcount-automaton-certificate")
    proof = one_of(certificate["proof"], *PROOFS)
    require_shape(alphabet, certificate, proof)

    check_alphabet(alphabet, automaton)
    kind = PROOFS[proof]
    verdict = certificate["verdict"]
    semiring = automaton.semiring
    if semiring not in kind.semirings:
        cause = f"it is for {' or '.join(kind.semirings)}, and the automaton is {semiring}"
        raise Rejected("semiring", f"proof `{proof}`", cause)

    if semiring in MIN_PLUS:
        check_min_plus(automaton, certificate, proof)
    elif semiring in RATIONAL:
        check_rational(automaton, certificate, proof)
    else:
        one_of(proof, "boolean")  # there is nothing to check: every accepted word has the value 1
    return [
        f"valid: the {semiring} automaton is {verdict} in absolute value on its accepted words",
        f"states: {automaton.size}",
        f"proof: {proof}",
        f"alphabet: {' '.join(automaton.letters)}",
    ]


# ==================================================================================================
# 9. The command line
# ==================================================================================================

DESCRIPTION = """
Check a certificate of subcount by the rules of docs/certificates.md, and print what it proves.
The exit code is 0 if it is valid, 1 if it breaks a rule, and 2 if it could not be checked.
"""
FUNCTION_ADVICE = "; `subcount convert F` writes the right file"
AUTOMATON_ADVICE = "; `subcount automaton convert A --to json` writes the right file"


def verify(
    certificate: str | Path,
    subjects: Sequence[str | Path],
    cohomologous: bool = False,
) -> str:
    """What the certificate proves, given the text or the Path of each file.

    The subjects are one automaton, one function F, or two functions for F - G.
    Raises `Rejected` or `Unreadable`.
    """

    def statement(document: Any) -> list[str]:
        one_of(document["format"], "subcount-certificate", "subcount-automaton-certificate")
        if document["format"] == "subcount-certificate":
            expect(len(subjects), len(subjects) in (1, 2), "one or two functions")
            functions = [read(file, Function, FUNCTION_ADVICE) for file in subjects]
            return function_statement(document, functions, cohomologous)
        fits = len(subjects) == 1 and not cohomologous
        expect(len(subjects), fits, "one automaton without --cohomologous")
        return automaton_statement(document, read(subjects[0], Automaton, AUTOMATON_ADVICE))

    return "\n  ".join(map(printable, read(certificate, statement)))


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=DESCRIPTION, allow_abbrev=False)
    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="CERTIFICATE SUBJECT [G], each in JSON",
    )
    parser.add_argument(
        "--cohomologous",
        action="store_true",
        help="subtract a homomorphism of the free group too",
    )
    parser.add_argument(
        "--seconds",
        metavar="N",
        type=int,
        default=600,
        help="when to give up (default: 600)",
    )
    options, unknown = parser.parse_known_intermixed_args(argv)
    if unknown:
        parser.error(printable(f"cannot use {' '.join(unknown)}"))
    if not 0 < options.seconds <= threading.TIMEOUT_MAX:
        parser.error("cannot use --seconds with this number")
    return options


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command line, and returns its exit code."""
    options = parse_arguments(argv)
    certificate, *subjects = options.files
    if hasattr(sys, "set_int_max_str_digits"):  # since Python 3.10.7
        sys.set_int_max_str_digits(0)
    timer = threading.Timer(options.seconds, give_up)
    timer.start()
    try:
        return report(0, verify(certificate, subjects, options.cohomologous))
    except Rejected as rejection:
        lines = [
            f"invalid: the rule `{rejection.rule}` of docs/certificates.md is broken",
            f"place: {rejection.place}",
            f"cause: {rejection.cause}",
        ]
        return report(1, "\n  ".join(lines))
    except (Unreadable, MemoryError, KeyboardInterrupt) as error:
        return report(2, f"error: {str(error) or type(error).__name__}")
    finally:
        timer.cancel()


def give_up() -> None:
    """Ends the whole process from the timer's thread."""
    os._exit(report(2, "error: out of time; raise --seconds"))


def report(code: int, message: str) -> int:
    """Prints a message on a console of any encoding. Returns the code, or 2 if printing fails."""
    stream = sys.stderr if code == 2 else sys.stdout
    encoding = getattr(stream, "encoding", None) or "ascii"
    try:
        encodable = message.encode(encoding, "backslashreplace").decode(encoding)
        print(encodable, file=stream, flush=True)
    except OSError:
        return 2
    return code


if __name__ == "__main__":
    sys.exit(main())
