"""The second verifier: checks a certificate of subcount by the rules of docs/certificates.md.

This file stands alone, uses only the standard library, and shares no logic with the verifier in
Rust. All arithmetic is exact. It is meant to be read beside that page, whose order it follows:

    1. Outcomes             `Rejected`, `Unreadable`, and how they show values
    2. Spelling             JSON, numbers, alphabets and words
    3. Sums and relations   sparse sums, reachability and composition
    4. Counting functions   domains, and the proofs by a witness, tests or potentials
    5. Automata             the reader
    6. Min-plus             runs, potentials, costs, families and antichains
    7. Over Q               linear algebra, polynomials, reductions, proofs and degrees
    8. The table of proofs  which proof says what, and which function checks it
    9. Ranges and growth    the proofs of a `subcount-measure-certificate`
   10. The command line

A function `check_...` returns if its rules hold, and raises `Rejected` at the first that does not.
Its docstring states each rule after the rule's name, and why the rules suffice. Search for a
rule's name to find it. A value of the type `Any` is JSON as it was parsed. The shape of the whole
certificate is checked before its first rule, since a malformed file breaks no rule.

To add a rule, state it in the docstring of the function that checks it, and raise `Rejected` there
with the rule's name, the place and the cause. To add a kind of proof, see part 8 for an automaton,
`check_function` for a counting function, or part 9 for a range.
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
from copy import copy
from enum import Enum
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise, product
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
    """A state, position, level, cost, rank, degree or power."""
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


def scaled(entries: dict[T, Fraction], factor: Fraction) -> dict[T, Fraction]:
    """Terms, a vector or a matrix, times a factor other than 0."""
    return {key: factor * value for key, value in entries.items()}


def absolute(entries: dict[T, Fraction]) -> dict[T, Fraction]:
    return {key: abs(value) for key, value in entries.items()}


def has_negative(entries: dict[T, Fraction]) -> bool:
    return any(value < 0 for value in entries.values())


def reachable(starts: Iterable[T], step: Callable[[set[T]], Iterable[T]]) -> set[T]:
    """The least set that has `starts` and is closed under `step`, which gives a set's image."""
    seen = set(starts)
    latest = set(seen)
    while latest:
        latest = set(step(latest)) - seen
        seen |= latest
    return seen


def image(states: Collection[int], relation: Relation | Matrix) -> set[int]:
    return {q for p, q in relation if p in states}


def preimage(states: Collection[int], relation: Relation | Matrix) -> set[int]:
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


def components(successors: dict[T, set[T]]) -> Iterator[set[T]]:
    """The strongly connected components of a graph, by Kosaraju's algorithm."""
    unexplored = {vertex: iter(targets) for vertex, targets in successors.items()}
    predecessors: dict[T, set[T]] = {vertex: set() for vertex in successors}
    seen: set[T] = set()
    postorder = []
    for root in successors:
        path = [] if root in seen else [root]
        seen.add(root)
        while path:
            for target in unexplored[path[-1]]:
                predecessors[target].add(path[-1])
                if target not in seen:
                    seen.add(target)
                    path.append(target)
                    break
            else:
                postorder.append(path.pop())

    unassigned = set(successors)

    def step_back(vertices: set[T]) -> Iterator[T]:
        for vertex in vertices:
            yield from predecessors[vertex] & unassigned

    for root in reversed(postorder):
        if root in unassigned:
            component = reachable([root], step_back)
            unassigned -= component
            yield component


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

    def with_terms(self, terms: Terms) -> "Function":
        """Another function on the same domain."""
        other = copy(self)
        other.terms = terms
        return other

    def value(self, word: Word) -> Fraction:
        value = ZERO
        for length in {len(term) for term in self.terms}:
            for start in range(len(word) - length + 1):
                value += self.terms.get(word[start : start + length], ZERO)
        return value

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
    """Proves bounded.

    The level falls only so often, and each fall changes f by a bounded amount. Between two falls
    the changes of f telescope to a difference of two potentials.
    """
    check_cases(f, nodes, check_exact_rise)


def check_cases(
    f: Function,
    nodes: list[Node],
    check_rise: Callable[[Node, Node, Fraction, str], None],
) -> Collection[Case]:
    """Tries each case of a prefix w x of a word of the domain, and returns all the cases.

    `check_rise` is given the nodes of w and w x, the gain f(w x) - f(w), and the place.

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
            gain = sum((f.terms[suffix] for suffix in suffixes if suffix in f.terms), ZERO)
            place = f"node {case.node}, letter {letter}"
            try:
                next_node = check_step(nodes, case.node, letter, place)
                check_rise(nodes[case.node], nodes[next_node], gain, place)
            except Rejected as rejection:
                rejection.place += printable(f", after the word {f.show(word_to(case, came_from))}")
                raise
            next_suffix = next(suffix for suffix in suffixes if suffix in beginnings)
            next_case = Case(next_node, next_state, next_suffix)
            if next_case not in came_from:
                came_from[next_case] = case, letter
                pending.append(next_case)
    return came_from


def check_step(nodes: list[Node], index: int, letter: str, place: str) -> int:
    """`step`: the node of w leads on x to a node of the list. Returns that node of w x."""
    source = nodes[index]
    if letter not in source.moves:
        raise Rejected("step", place, "the node has no move on this letter")
    next_index = source.moves[letter]
    if next_index >= len(nodes):
        raise Rejected("step", place, f"it leads to node {next_index}, which is not in the list")
    return next_index


def check_exact_rise(source: Node, target: Node, gain: Fraction, place: str) -> None:
    """Compares the nodes of w and w x.

    `level`: the level of w x is at most that of w.
    `potential`: if it is the same, the potential rises by exactly the gain f(w x) - f(w).
    """
    if target.level > source.level:
        raise Rejected("level", place, f"the level rises from {source.level} to {target.level}")
    if target.level == source.level:
        rise = target.potential - source.potential
        if rise != gain:
            cause = f"the potential rises by {show_number(rise)}, and f by {show_number(gain)}"
            raise Rejected("potential", place, cause)


def subject_function(functions: list[Function], cohomologous: bool) -> tuple[Function, str]:
    """F or F - G, perhaps less its homomorphism, and its name in the statement."""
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
    return f, name


def show_terms(f: Function) -> str:
    terms = [f"{value}[{f.separator.join(word)}]" for word, value in f.terms.items()]
    return " + ".join(terms) or "0"


def function_statement(certificate: Any, f: Function, name: str) -> list[str]:
    """Checks a `subcount-certificate`, and returns the lines that say what it proves."""
    proved = check_function(f, FunctionCertificate(certificate))
    return [
        f"valid: {name} is {proved.verdict}",
        f"terms: {show_terms(f)}",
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
        if self.semiring == "sum-product":
            return total(weights)
        if self.semiring == "boolean":
            return {key: ONE for key, weight in weights if weight != 0}
        least: dict[T, Fraction] = {}
        for key, weight in weights:
            signed = -weight if self.semiring == "max-plus" else weight
            if key not in least or signed < least[key]:
                least[key] = signed
        return least

    def negated(self) -> "Automaton":
        """The automaton with the opposite value on each word."""
        other = copy(self)
        if self.semiring in ("sum-product", "boolean"):
            other.final = scaled(self.final, -ONE)
        else:  # the stored weights stay, since those of max-plus are stored negated
            other.semiring = "max-plus" if self.semiring == "min-plus" else "min-plus"
        return other

    def as_given(self, weight: Fraction) -> Fraction:
        """A stored weight, with the negation of max-plus undone."""
        return -weight if self.semiring == "max-plus" else weight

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


def check_states(size: int, **lists: Collection[object]) -> None:
    """`states`: each list is as long as there are states."""
    for name, listed in lists.items():
        if len(listed) != size:
            raise Rejected("states", f"length of `{name}`", f"it is {len(listed)}, not {size}")


def check_descending(matrices: dict[str, Matrix], levels: list[int]) -> None:
    """`levels`: no transition raises the level."""
    for letter, matrix in matrices.items():
        for source, target in matrix:
            if levels[target] > levels[source]:
                cause = f"the level rises from {levels[source]} to {levels[target]}"
                raise Rejected("levels", show_transition(source, letter, target), cause)


def check_levels(automaton: Automaton, certificate: Any) -> dict[str, Element]:
    """Divides the transitions into free and costly ones, and returns the element of each letter.

    A transition that keeps its level has the reduced weight w + pi(source) - pi(target), and is
    *costly* if that is positive. All others are *free*. The level falls only so often, and in
    between the potential pi telescopes. So, give or take a constant, the weight of a run lies
    between two positive multiples of its number of costly transitions.

    `potential`: no reduced weight is negative.
    """
    levels = read_wholes(certificate["levels"])
    potential = read_numbers(certificate["potential"])
    check_states(automaton.size, levels=levels, potential=potential)
    check_descending(automaton.matrices, levels)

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
    state with at most that many costly transitions. In a range, it is at most that weight.
    """

    position: int  # in the list
    states: set[int] | None  # those that it answers for, or None for everything
    costs: Vector  # by state
    moves: list[tuple[str, int]]  # the letter and the position of each follower

    def answers_for_any(self, states: Iterable[int]) -> bool:
        return self.states is None or not self.states.isdisjoint(states)


def read_entries(
    alphabet: Document,
    value: Any,
    read_cost: Callable[[Any], Fraction | int] = whole,
) -> list[Entry]:
    entries = []
    for index, (listed_states, listed_costs, followers) in enumerate(rows(value, 3)):
        states = None if listed_states is None else set(read_wholes(listed_states))
        costs = table([(whole(q), Fraction(read_cost(cost))) for q, cost in rows(listed_costs, 2)])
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
    """Proves bounded: each accepted word has an accepting run of one of the listed costs."""
    steps = {}
    for letter, element in check_levels(automaton, certificate).items():
        steps[letter] = dict.fromkeys(element.cheap, ONE) | dict.fromkeys(element.free, ZERO)
    entries = read_entries(automaton, certificate["entries"])
    check_entries(automaton, entries, dict.fromkeys(automaton.initial, ZERO), steps)


def check_entries(
    automaton: Automaton,
    entries: list[Entry],
    initial: Vector,
    steps: dict[str, Matrix],
) -> None:
    """The five rules on entries, given the cost of each initial state and of each transition.

    By induction on a word with a run to a state, some entry that answers for that state is true
    of the word. The base is `costs-start`, and the step is `costs-true` with `costs-closed`.

    `costs-start`: each initial state is answered for by an entry that has costs for initial
    states only, and none below the initial cost.
    `costs-final`: an entry that answers for everything, or for a final state, has a cost for a
    final state.
    """
    starting = [entry for entry in entries if entry.costs.keys() <= automaton.initial.keys()]
    missed = unanswered(automaton.initial, starting)
    if missed:
        cause = "no entry with costs for initial states only answers for it"
        raise Rejected("costs-start", f"initial state {min(missed)}", cause)
    starting = [entry for entry in starting if all(c >= initial[q] for q, c in entry.costs.items())]
    missed = unanswered(automaton.initial, starting)
    if missed:
        cause = "each entry that could start there has a cost below an initial weight"
        raise Rejected("costs-start", f"initial state {min(missed)}", cause)

    for entry in entries:
        has_final_cost = any(state in automaton.final for state in entry.costs)
        if entry.answers_for_any(automaton.final) and not has_final_cost:
            cause = "it answers for accepted words, and has no cost for a final state"
            raise Rejected("costs-final", f"entry {entry.position}", cause)

        followers = check_followers(entry, entries)
        for letter, step in steps.items():
            for follower in followers.get(letter, []):
                check_costs_true(entry, letter, step, follower)
            check_costs_closed(entry, letter, step, followers.get(letter, []))


def check_followers(entry: Entry, entries: list[Entry]) -> dict[str, list[Entry]]:
    """`costs-next`: each follower is in the list. Returns the followers on each letter."""
    followers: dict[str, list[Entry]] = {}
    for letter, index in entry.moves:
        if index >= len(entries):
            place = f"entry {entry.position}, letter {letter}"
            raise Rejected("costs-next", place, f"the follower {index} is not in the list")
        followers.setdefault(letter, []).append(entries[index])
    return followers


def check_costs_true(entry: Entry, letter: str, step: Matrix, follower: Entry) -> None:
    """If the entry is true of w, then its follower on x is true of w x.

    `costs-true`: each cost of the follower is at least one of the entry's costs, plus the cost of
    the step, along some transition on x to that state.
    """
    for target, claimed in follower.costs.items():
        offers = []
        for source, cost in entry.costs.items():
            if (source, target) in step:
                offers.append(cost + step[source, target])
        if not offers:
            cause = f"no transition leads to state {target} from a state with a cost"
        elif claimed < min(offers):
            least = show_number(min(offers))
            cause = f"state {target} costs {least}, more than {show_number(claimed)}"
        else:
            continue
        place = f"entry {entry.position}, letter {letter}, follower {follower.position}"
        raise Rejected("costs-true", place, cause)


def check_costs_closed(entry: Entry, letter: str, step: Matrix, followers: list[Entry]) -> None:
    """The followers on x answer for whatever the entry's states lead to on x.

    `costs-closed`: an entry that answers for everything has such a follower. For another entry,
    the followers answer for each target of a transition on x from its states.
    """
    place = f"entry {entry.position}, letter {letter}"
    if entry.states is None:
        if all(follower.states is not None for follower in followers):
            raise Rejected("costs-closed", place, "the entry has null, and no follower does")
    else:
        missed = unanswered(image(entry.states, step), followers)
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


def combine(coefficients: Vector, vectors: Sequence[Vector]) -> Vector:
    """The linear combination of the vectors."""
    summands: list[tuple[int, Fraction]] = []
    for index, coefficient in coefficients.items():
        summands.extend(scaled(vectors[index], coefficient).items())
    return total(summands)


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


def sign_after(p: Polynomial, point: Fraction) -> int:
    """The sign of p just right of a point: that of its first derivative that is not 0 there."""
    while p:
        value = ZERO
        for coefficient in reversed(p):
            value = value * point + coefficient
        if value != 0:
            return 1 if value > 0 else -1
        p = derivative(p)
    return 0


def sturm_chain(p: Polynomial) -> list[Polynomial]:
    """p, p' and the negated remainders of Euclid's algorithm, up to positive factors."""
    chain: list[Polynomial] = []
    current, following = list(p), derivative(p)
    while any(current):
        while current[-1] == 0:
            current.pop()
        chain.append([coefficient / abs(current[-1]) for coefficient in current])
        if len(chain) > 1:
            following = [-coefficient for coefficient in remainder(chain[-2], chain[-1])]
        current = following
    return chain


def has_root(chain: list[Polynomial], low: Fraction, high: Fraction) -> bool:
    """Whether a polynomial has a root in (low, high], by Sturm's theorem on its chain."""
    changes = []
    for point in (low, high):
        signs = [sign_after(p, point) for p in chain]
        changes.append(sum(left != right for left, right in pairwise(signs)))
    return changes[0] > changes[1]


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

    def after(self, vector: Vector, word: Word) -> Vector:
        """The vector times mu(word)."""
        return apply(vector, *(self.matrices[letter] for letter in word))

    def divided(self, rate: Fraction) -> "Representation":
        """The automaton with each matrix divided by a positive rate."""
        matrices = {letter: scaled(matrix, 1 / rate) for letter, matrix in self.matrices.items()}
        return self._replace(matrices=matrices)


def representation(automaton: Automaton) -> Representation:
    """A sum-product automaton, or a Boolean one that is taken to count its runs."""
    return Representation(
        alphabet=automaton,
        size=automaton.size,
        initial=automaton.initial,
        matrices=automaton.matrices,
        final=automaton.final,
        faded=False,
    )


class Subspace(NamedTuple):
    """The span of a basis in which each vector is 1 at its own pivot and 0 at the others."""

    basis: list[Vector]
    pivots: list[int]

    def coordinates(self, vector: Vector) -> Vector:
        """The entries at the pivots. For a vector of the span, those are its coordinates."""
        return {index: vector[pivot] for index, pivot in enumerate(self.pivots) if pivot in vector}

    def projection(self, vector: Vector) -> Vector:
        """The vector of the span that agrees with this one at the pivots."""
        return combine(self.coordinates(vector), self.basis)

    def residue(self, vector: Vector) -> Vector:
        """The vector less its projection, which leaves 0 at the pivots."""
        return total(vector.items(), minus=self.projection(vector))


def read_basis(value: Any) -> list[Vector]:
    return [read_vector(vector) for vector in items(value)]


def read_reductions(alphabet: Document, value: Any) -> list[str]:
    """Reads the members of each reduction, and returns the kind of each."""
    kinds = []
    for step in map(as_object, items(value)):
        kinds.append(one_of(step["step"], "reverse", "restrict", "fade", "drop"))
        if step["step"] in ("restrict", "fade"):
            read_basis(step["basis"])
        if step["step"] == "fade":
            read_triangle(step["ellipsoid"])
        if step["step"] == "drop":
            for name in items(step["letters"]):
                alphabet.letter(name)
    return kinds


def check_reductions(series: Representation, certificate: Any, proof: str) -> Representation:
    """Checks the reductions in order, and returns what they leave."""
    for index, step in enumerate(items(certificate["reductions"])):
        with remark_on_place(f"in reduction {index}"):
            series = check_reduction(series, step, proof)
    return series


def check_reduction(series: Representation, step: Any, proof: str) -> Representation:
    """Returns what a step leaves. If that has a degree of at most d, so has `series`.

    `reverse`, `restrict` and `drop` keep the largest absolute value up to each length, so for
    those the converse holds too. In a `fade`, the part of a vector outside the subspace shrinks
    geometrically with each letter, so what it adds to the subspace is a convergent sum.

    `ends`: after a `fade` there is no `restrict`, and the proof is one that bounds every vector.
    """
    kind = step["step"]
    if kind == "reverse":
        return transposed(series)
    if kind == "drop":
        return check_drop(series, step["letters"])

    subspace = check_basis_form(series, read_basis(step["basis"]))
    check_basis_invariant(series, subspace)
    if kind == "restrict":
        require(not series.faded, "ends", "step `restrict`", "it comes after a `fade`")
        check_basis_start(series, subspace)
        return restricted(series, subspace)

    check_fading(series, subspace, step["ellipsoid"])
    bounds_every_vector = proof in ("polytope", "dominating", "ellipsoid", "patterns", "blocks")
    require(bounds_every_vector, "ends", "step `fade`", f"the proof `{proof}` cannot follow it")
    return restricted(series, subspace)._replace(faded=True)


def check_drop(series: Representation, letters: list[str]) -> Representation:
    """Returns the automaton with 0 as the matrix of each of the letters.

    `drop-identity`: each has the identity matrix, so deleting it from a word changes no value.
    """
    for letter in letters:
        matrix = series.matrices[letter]
        ones = [p for (p, q), entry in matrix.items() if p == q and entry == 1]
        is_identity = len(ones) == len(matrix) == series.size
        require(is_identity, "drop-identity", f"letter {letter}", "its matrix is not the identity")
    return series._replace(matrices=series.matrices | {letter: {} for letter in letters})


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


def quotient(series: Representation, subspace: Subspace) -> Representation:
    """The matrices modulo the subspace, on the positions that are no pivot, as after a `fade`."""
    pivots = set(subspace.pivots)
    states = [state for state in range(series.size) if state not in pivots]
    renumbered = {state: index for index, state in enumerate(states)}
    matrices = {}
    for letter, matrix in series.matrices.items():
        residues = stacked(subspace.residue(apply({state: ONE}, matrix)) for state in states)
        matrices[letter] = {(row, renumbered[q]): entry for (row, q), entry in residues.items()}
    return Representation(series.alphabet, len(states), {}, matrices, {}, faded=True)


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
        quotient_rows = [subspace.residue(apply({p: ONE}, matrix)) for p in ellipsoid.states]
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


def check_ellipsoid(series: Representation, certificate: Any) -> Ellipsoid:
    """Proves bounded: no letter increases the norm v Q v^T of any vector v. Returns Q.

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
    return ellipsoid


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
    """
    listed = read_vertices(series.alphabet, certificate["vertices"])
    check_polytope_start(series, [vertex.vector for vertex in listed])
    check_polytope_images(series, listed)


def check_polytope_images(series: Representation, listed: list[Vertex]) -> None:
    """`polytope-image`: for each vertex v and letter x, the combination equals v mu(x)."""
    vertices = [vertex.vector for vertex in listed]
    for index, (vertex, combinations) in enumerate(listed):
        for letter, matrix in series.matrices.items():
            place = f"vertex {index}, letter {letter}"
            combination = combinations.get(letter, {})
            combined = check_combination(combination, vertices, "polytope-image", place)
            moved = apply(vertex, matrix)
            if moved != combined:
                cause = show_difference(moved, "the image", combined, "the combination")
                raise Rejected("polytope-image", place, cause)
            check_inside(combination, place)


def check_combination(combination: Vector, vertices: list[Vector], rule: str, place: str) -> Vector:
    """Returns the vector of a combination, which by the given rule names only vertices."""
    if combination and max(combination) >= len(vertices):
        cause = f"the combination names vertex {max(combination)}, which is not in the list"
        raise Rejected(rule, place, cause)
    return combine(combination, vertices)


def check_inside(combination: Vector, place: str) -> None:
    """`polytope-inside`: the absolute values of the coefficients add up to at most 1."""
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


def check_dominating(series: Representation, certificate: Any) -> None:
    """Proves bounded: each |lambda mu(w)| lies below a fixed multiple of the hull of the vertices.

    `dominating-start`: each position where lambda is not 0 is positive in some vertex. After a
    `fade`, each state is.
    """
    listed = read_vertices(series.alphabet, certificate["vertices"])
    check_dominating_images(series, listed)
    support: set[int] = set()
    for vertex in listed:
        support.update(vertex.vector)
    needed = range(series.size) if series.faded else sorted(series.initial)
    for state in needed:
        if state not in support:
            raise Rejected("dominating-start", f"state {state}", "no vertex is positive there")


def check_dominating_images(series: Representation, listed: list[Vertex]) -> None:
    """If |y| lies below the hull of the vertices and 0, then so does |y mu(x)| <= |y| |mu(x)|.

    `dominating-positive`: no vertex and no combination has a negative entry.
    `dominating-image`: for each vertex v and letter x, the combination is at least v |mu(x)|.
    """
    for index, (vertex, combinations) in enumerate(listed):
        if any(map(has_negative, [vertex, *combinations.values()])):
            cause = "it or one of its combinations has a negative entry"
            raise Rejected("dominating-positive", f"vertex {index}", cause)

    vertices = [vertex.vector for vertex in listed]
    matrices = {letter: absolute(matrix) for letter, matrix in series.matrices.items()}
    for index, (vertex, combinations) in enumerate(listed):
        for letter, matrix in matrices.items():
            place = f"vertex {index}, letter {letter}"
            combination = combinations.get(letter, {})
            combined = check_combination(combination, vertices, "dominating-image", place)
            for position, entry in apply(vertex, matrix).items():
                if entry > combined.get(position, ZERO):
                    cause = f"at position {position}, the combination is below {show_number(entry)}"
                    raise Rejected("dominating-image", place, cause)
            check_inside(combination, place)


# ---- Recurrences ----


def check_polynomial(coefficients: Polynomial, name: str) -> Polynomial:
    """`polynomial`: it ends with a coefficient other than 0. Returns the polynomial."""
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

    values = []
    vector = series.after(series.initial, witness.prefix)
    for _ in range(series.size + degree):
        values.append(inner(series.after(vector, witness.suffix), series.final))
        vector = series.after(vector, witness.cycle)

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
    """
    inside = check_polynomial(read_numbers(certificate["inside"]), "inside")
    circle = check_polynomial(read_numbers(certificate["circle"]), "circle")
    used = [letter for letter, matrix in series.matrices.items() if matrix]
    if len(used) > 1:
        raise Rejected("one-letter", f"letters {used[0]} and {used[1]}", "both have weights")
    letter = used[0] if used else series.alphabet.letters[0]
    powers = Witness(prefix=(), cycle=(letter,), suffix=())
    check_recurrence(series, polynomial_product(inside, circle), powers)

    if not roots_in_disc(inside, strictly=True):
        cause = f"{show_numbers(inside)} has a root on or outside the unit circle"
        raise Rejected("roots-inside", "polynomial `inside`", cause)
    check_circle(circle)


def check_circle(circle: Polynomial) -> None:
    """By Cohn's theorem, the roots of `circle` are simple and on the unit circle.

    `roots-mirrored`: `circle` read backwards is itself or its negative.
    `roots-simple`: each root of its derivative is strictly inside.
    """
    backwards = circle[::-1]
    negative = [-coefficient for coefficient in circle]
    if backwards not in (circle, negative):
        cause = f"{show_numbers(circle)} read backwards is neither itself nor its negative"
        raise Rejected("roots-mirrored", "polynomial `circle`", cause)
    slope = derivative(circle)
    if not roots_in_disc(slope, strictly=True):
        cause = f"its derivative {show_numbers(slope)} has a root on or outside the unit circle"
        raise Rejected("roots-simple", "polynomial `circle`", cause)


def check_growth(series: Representation, certificate: Any) -> list[Fraction]:
    """Proves unbounded, from the least recurrence on the witness. Returns the first values.

    Each of its roots shows in the values, with its multiplicity. So they are unbounded if a root
    is outside the unit circle, or is repeated and not inside.

    `root-outside`: without `repeated`, the recurrence has a root strictly outside the circle.
    """
    recurrence = check_polynomial(read_numbers(certificate["recurrence"]), "recurrence")
    repeated = None
    if optional(certificate, "repeated") is not None:
        repeated = check_polynomial(read_numbers(certificate["repeated"]), "repeated")
    values = check_recurrence(series, recurrence, read_witness(series.alphabet, certificate))
    check_least(values, degree=len(recurrence) - 1)
    if repeated is not None:
        check_repeated_factor(recurrence, repeated)
    elif roots_in_disc(recurrence, strictly=False):
        cause = f"{show_numbers(recurrence)} has no root outside the unit circle"
        raise Rejected("root-outside", "polynomial `recurrence`", cause)
    return values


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


def check_counting(series: Representation, certificate: Any) -> Proved:
    """Proves the verdict of the inner certificate, for the automaton's terms on the free monoid."""
    f = Function({"alphabet": series.alphabet.letters, "terms": []})
    f.terms = check_terms(series)
    with remark_on_place("in the inner certificate"):
        return check_function(f, FunctionCertificate(certificate["certificate"]))


# ---- Degrees. F(n) is the largest absolute value on the words of at most n letters. ----


class Degree(NamedTuple):
    """What a proof shows of the degree of F. None is no bound on that side."""

    at_least: int | None = None  # F(n) / n^d does not tend to 0, nor do the values on long words
    at_most: int | None = None  # F(n) = O(n^d)


def check_degree(proved: Degree, claimed: Degree, proof: str) -> None:
    """`degree`: the proof gives each bound that is claimed, or a stronger one."""
    place = f"proof `{proof}`"
    if claimed.at_least is not None:
        if proved.at_least is None:
            raise Rejected("degree", place, "it gives no lower bound")
        if proved.at_least < claimed.at_least:
            cause = f"it gives at least {proved.at_least}, not {claimed.at_least}"
            raise Rejected("degree", place, cause)
    if claimed.at_most is not None:
        if proved.at_most is None:
            raise Rejected("degree", place, "it gives no upper bound")
        if proved.at_most > claimed.at_most:
            cause = f"it gives at most {proved.at_most}, not {claimed.at_most}"
            raise Rejected("degree", place, cause)


Graph = dict[int, dict[str, list[int]]]  # some transitions: the targets, by source and letter
States = tuple[int, ...]  # where each of several runs on one word is


def graph_of(series: Representation, keep: Callable[[int, int, Fraction], bool]) -> Graph:
    """The transitions whose source, target and weight pass a test."""
    graph: Graph = {state: {} for state in range(series.size)}
    for letter, matrix in series.matrices.items():
        for (source, target), weight in matrix.items():
            if keep(source, target, weight):
                graph[source].setdefault(letter, []).append(target)
    return graph


def step_together(graphs: Sequence[Graph], tuples: Iterable[States]) -> Iterator[States]:
    """The successors of the tuples in the product of the graphs, where all read the same letter."""
    for states in tuples:
        moves = [graph[state] for graph, state in zip(graphs, states)]
        for letter in moves[0]:
            yield from product(*(targets.get(letter, ()) for targets in moves))


def pairs_from_diagonal(graph: Graph) -> list[States]:
    """The pairs of different states that one word reaches from one state."""
    starts: list[States] = [(state, state) for state in graph]
    pairs = reachable(starts, partial(step_together, [graph, graph]))
    return sorted(pairs.difference(starts))


def check_patterns(series: Representation, certificate: Any) -> Degree:
    """Proves that each mu(w)(p, q) is O(|w|^(rank(q) - rank(p))).

    Within a level, an entry is the weight of one run. After scaling that is at most 1, and at most
    some c < 1 unless the run is free. Induct on a factorisation forest of w, for the monoid that
    records all runs and the free ones. The factors of an idempotent are triangular, so a run stays
    in each state for a while. A stay without a free loop decays geometrically, and two stays with
    free loops form a pattern, so the choice of when to pass between them is paid for by the rank.

    `scale`: each scale is positive, and a transition from p to q that keeps its level has
    scale(p) |weight| <= scale(q). It is *free* if the two are equal.
    `ranks`: no transition lowers the rank.
    """
    levels = read_wholes(certificate["levels"])
    scale = read_numbers(certificate["scale"])
    ranks = read_wholes(certificate["ranks"])
    check_states(series.size, levels=levels, scale=scale, ranks=ranks)
    check_descending(series.matrices, levels)
    for state, factor in enumerate(scale):
        if factor <= 0:
            raise Rejected("scale", f"state {state}", f"its scale is {show_number(factor)}")
    for letter, matrix in series.matrices.items():
        for (p, q), weight in matrix.items():
            if levels[p] == levels[q] and scale[p] * abs(weight) > scale[q]:
                cause = f"its scaled weight is {show_number(scale[p] * weight / scale[q])}"
                raise Rejected("scale", show_transition(p, letter, q), cause)
            if ranks[q] < ranks[p]:
                cause = f"the rank falls from {ranks[p]} to {ranks[q]}"
                raise Rejected("ranks", show_transition(p, letter, q), cause)

    def is_free(p: int, q: int, weight: Fraction) -> bool:
        return levels[p] == levels[q] and scale[p] * abs(weight) == scale[q]

    check_one_run(graph_of(series, lambda p, q, _: levels[p] == levels[q]))
    same_rank = graph_of(series, lambda p, q, _: ranks[p] == ranks[q])
    check_no_pattern(graph_of(series, is_free), same_rank)
    return Degree(at_most=max(ranks, default=0))


def check_one_run(same_level: Graph) -> None:
    """`one-run`: no word has two different runs with the same ends, within one level.

    Two such runs would part, and meet again from a pair of different states.
    """
    for pair in pairs_from_diagonal(same_level):
        for left, right in step_together([same_level, same_level], [pair]):
            if left == right:
                cause = f"two runs on one word part, and meet there from the states {list(pair)}"
                raise Rejected("one-run", f"state {left}", cause)


def check_no_pattern(free: Graph, same_rank: Graph) -> None:
    """`no-pattern`: no word has free loops at p and at q != p, and a run from p to q in one rank.

    Such a word leads from (p, p) to (p, q). If free runs lead from (p, q) to another pair on x and
    back on y, a pattern u of (p, q) gives that pair the pattern y u x. So one search serves each
    strongly connected component of pairs. By `one-run`, the two loops never meet.
    """
    pairs = pairs_from_diagonal(same_rank)
    candidates = set(pairs)
    successors = {pair: set(step_together([free, free], [pair])) & candidates for pair in pairs}

    def step(component: set[States], triples: set[States]) -> Iterator[States]:
        for triple in step_together([free, same_rank, free], triples):
            if (triple[0], triple[2]) in component:
                yield triple

    for component in components(successors):
        p, q = min(component)
        start: States = (p, p, q)
        if (p, q, q) in reachable([start], partial(step, component)):
            cause = "they form a pattern, and have the same rank"
            raise Rejected("no-pattern", f"states {p} and {q}", cause)


def check_blocks(series: Representation, certificate: Any) -> Degree:
    """Proves an upper bound on the degree, by making the matrices block triangular.

    An entry of a product is a sum over the times at which it passes to a later block, and a stay
    of k letters in a block costs O(rate^k). So each block of rate 1 but one gives a factor n.

    `blocks-rate`: each rate is above 0 and at most 1.
    `blocks-end`: no state is left after the last block.
    """
    rates = []
    for index, block in enumerate(items(certificate["blocks"])):
        rate = number(block["rate"])
        if not 0 < rate <= 1:
            raise Rejected("blocks-rate", f"block {index}", f"its rate is {show_number(rate)}")
        with remark_on_place(f"in block {index}"):
            subspace = check_basis_form(series, read_basis(block["basis"]))
            check_basis_invariant(series, subspace)
            # The proof is one of three that show degree 0, so this call goes no deeper.
            check_rational(quotient(series, subspace).divided(rate), block, block["proof"])
        series = restricted(series, subspace)
        rates.append(rate)
    require(series.size == 0, "blocks-end", "number of states left", f"it is {series.size}, not 0")
    return Degree(at_most=max(rates.count(ONE) - 1, 0))


class Link(NamedTuple):
    """An item [x, u, p, q] of `links`."""

    prefix: Word
    cycle: Word
    source: int
    target: int


def read_links(alphabet: Document, value: Any) -> list[Link]:
    word = alphabet.word
    return [Link(word(x), word(u), whole(p), whole(q)) for x, u, p, q in rows(value, 4)]


def check_cycles(cycles: list[Word], name: str) -> None:
    """`cycles`: the list is not empty, and no u is. So the words grow with n."""
    require(cycles, "cycles", f"list `{name}`", "it is empty")
    for index, cycle in enumerate(cycles):
        require(cycle, "cycles", f"item {index} of `{name}`", "its word u is empty")


def check_chain(series: Representation, certificate: Any) -> Degree:
    """Proves a lower bound on the degree, from some of the runs on x1 u1^n x2 u2^n ... suffix.

    A run can pass from p to q != p in any of the n copies of u, so mu(u^n)(p, q) >= c n. That holds
    too for p = q if mu(u)(p, p) > 1.

    `non-negative`: no weight is negative, so the other runs cancel nothing.
    `chain-joined`: each x has a run to its p from the q before, or first from an initial state.
    The suffix has a run from the last q to a final state.
    `chain-loops`: mu(u)(p, p) and mu(u)(q, q) are at least 1.
    `chain-crosses`: mu(u)(p, q) is not 0.
    """
    links = read_links(series.alphabet, certificate["links"])
    for name, weights in (("initial vector", series.initial), ("final vector", series.final)):
        require(not has_negative(weights), "non-negative", name, "it has a negative weight")
    for letter, matrix in series.matrices.items():
        if has_negative(matrix):
            raise Rejected("non-negative", f"letter {letter}", "it has a negative weight")
    check_cycles([link.cycle for link in links], "links")

    degree = 0
    vector = series.initial
    for index, (prefix, cycle, p, q) in enumerate(links):
        place = f"link {index}"
        if p not in series.after(vector, prefix):
            raise Rejected("chain-joined", place, f"its word x has no run to state {p}")
        row = {state: series.after({state: ONE}, cycle) for state in (p, q)}  # of mu(u)
        for state in (p, q):
            weight = row[state].get(state, ZERO)
            if weight < 1:
                cause = f"mu(u)({state}, {state}) is {show_number(weight)}, less than 1"
                raise Rejected("chain-loops", place, cause)
        require(q in row[p], "chain-crosses", place, f"mu(u)({p}, {q}) is 0")
        if p != q or row[p][p] > 1:
            degree += 1
        vector = {q: ONE}
    value = inner(series.after(vector, series.alphabet.word(certificate["suffix"])), series.final)
    require(value != 0, "chain-joined", "suffix", "it has no run to a final state")
    return Degree(at_least=degree)


class Loop(NamedTuple):
    """An item [x, u, factor, circle, power] of `loops`."""

    prefix: Word
    cycle: Word
    factor: Polynomial
    circle: Polynomial
    power: int


def read_loops(alphabet: Document, value: Any) -> list[Loop]:
    loops = []
    for x, u, factor, circle, power in rows(value, 5):
        prefix, cycle = alphabet.word(x), alphabet.word(u)
        loops.append(Loop(prefix, cycle, read_numbers(factor), read_numbers(circle), whole(power)))
    return loops


def apply_polynomial(series: Representation, vector: Vector, p: Polynomial, word: Word) -> Vector:
    """The vector times p(mu(word))."""
    powers = [vector]
    while len(powers) < len(p):
        powers.append(series.after(powers[-1], word))
    return combine(total(enumerate(p)), powers)


def check_loops(series: Representation, certificate: Any) -> Degree:
    """Proves a lower bound on the degree, for weights of any sign.

    With M = mu(u), each loop replaces v by v mu(x) factor(M) circle(M)^power. If |z| = 1 and
    w (M - z)^(k+1) = 0, then w (M^n - z^n)^k is n^k w (M - z)^k, up to a factor of modulus 1. So
    n^power times the new v is a bounded combination of a fixed number of the vectors v mu(x u^j),
    with j = O(n). Multiplying by (M / z)^n changes nothing, so j may be taken to be at least n.

    `loops-power`: each power is at most the number of states.
    `loops-kept`: each new v has v circle(M) = 0.
    `loops-value`: the last v has v mu(suffix) gamma != 0.
    """
    loops = read_loops(series.alphabet, certificate["loops"])
    check_cycles([loop.cycle for loop in loops], "loops")
    vector = series.initial
    for index, (prefix, cycle, factor, circle, power) in enumerate(loops):
        place = f"loop {index}"
        with remark_on_place(f"in {place}"):
            check_polynomial(factor, "factor")
            check_circle(check_polynomial(circle, "circle"))
        if power > series.size:
            cause = f"its power is {power}, and the number of states is {series.size}"
            raise Rejected("loops-power", place, cause)
        vector = apply_polynomial(series, series.after(vector, prefix), factor, cycle)
        for _ in range(power):
            vector = apply_polynomial(series, vector, circle, cycle)
        if apply_polynomial(series, vector, circle, cycle):
            raise Rejected("loops-kept", place, "v circle(M) is not 0")
    value = inner(series.after(vector, series.alphabet.word(certificate["suffix"])), series.final)
    require(value != 0, "loops-value", "suffix", "v mu(suffix) gamma is 0")
    return Degree(at_least=sum(loop.power for loop in loops))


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
    "dominating": ProofKind(RATIONAL, "bounded"),
    "ellipsoid": ProofKind(RATIONAL, "bounded"),
    "one-letter": ProofKind(RATIONAL, "bounded"),
    "growth": ProofKind(RATIONAL, "unbounded"),
    "counting": ProofKind(RATIONAL, None),
    "patterns": ProofKind(RATIONAL, "bounded"),
    "blocks": ProofKind(RATIONAL, "bounded"),
    "chain": ProofKind(RATIONAL, "unbounded"),
    "loops": ProofKind(RATIONAL, "unbounded"),
}
NORM_PROOFS = ("polytope", "dominating", "ellipsoid")  # those for a block, or for a table's norm
DEGREE_OF_VERDICT = {"bounded": Degree(at_most=0), "unbounded": Degree(at_least=1)}


def require_shape(alphabet: Document, certificate: Any, proof: str) -> None:
    """Reads each member that the proof uses, so that a malformed one comes before any rule."""
    kind = PROOFS[proof]
    if kind.semirings == MIN_PLUS and proof != "negative-cycle":
        read_wholes(certificate["levels"])
        read_numbers(certificate["potential"])
    if kind.semirings == RATIONAL:
        read_reductions(alphabet, certificate["reductions"])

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
        case "polytope" | "dominating":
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
        case "counting":
            FunctionCertificate(certificate["certificate"])
        case "patterns":
            read_wholes(certificate["levels"])
            read_numbers(certificate["scale"])
            read_wholes(certificate["ranks"])
        case "blocks":
            for block in map(as_object, items(certificate["blocks"])):
                read_basis(block["basis"])
                number(block["rate"])
                require_shape(alphabet, block, one_of(block["proof"], *NORM_PROOFS))
        case "chain":
            read_links(alphabet, certificate["links"])
            alphabet.word(certificate["suffix"])
        case "loops":
            read_loops(alphabet, certificate["loops"])
            alphabet.word(certificate["suffix"])


def check_semiring(automaton: Automaton, semirings: tuple[str, ...], place: str) -> None:
    """`semiring`: the proof is for the automaton's semiring."""
    if automaton.semiring not in semirings:
        cause = f"it is for {' or '.join(semirings)}, and the automaton is {automaton.semiring}"
        raise Rejected("semiring", place, cause)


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


def check_rational(series: Representation, certificate: Any, proof: str) -> Degree:
    """Checks the reductions, and then the proof on the automaton that they leave."""
    series = check_reductions(series, certificate, proof)
    with remark_on_place("after the reductions" if certificate["reductions"] else ""):
        match proof:
            case "polytope":
                check_polytope(series, certificate)
            case "dominating":
                check_dominating(series, certificate)
            case "ellipsoid":
                check_ellipsoid(series, certificate)
            case "one-letter":
                check_one_letter(series, certificate)
            case "growth":
                check_growth(series, certificate)
                return Degree(at_least=1)
            case "counting":
                if check_counting(series, certificate).verdict == "unbounded":
                    return Degree(at_least=1, at_most=1)
            case "patterns":
                return check_patterns(series, certificate)
            case "blocks":
                return check_blocks(series, certificate)
            case "chain":
                return check_chain(series, certificate)
            case "loops":
                return check_loops(series, certificate)
            case _:
                raise ValueError(f"the proof {proof} has no check")
    return Degree(at_most=0)


def automaton_statement(certificate: Any, automaton: Automaton) -> list[str]:
    """Checks a `subcount-automaton-certificate`, and returns the lines that say what it proves."""
    alphabet = Document(certificate, "subcount-automaton-certificate")
    proof = one_of(certificate["proof"], *PROOFS)
    kind = PROOFS[proof]
    verdict = kind.verdict or FunctionCertificate(certificate["certificate"]).verdict
    one_of(certificate["verdict"], verdict)
    require_shape(alphabet, certificate, proof)

    check_alphabet(alphabet, automaton)
    check_semiring(automaton, kind.semirings, f"proof `{proof}`")
    semiring = automaton.semiring
    if semiring in MIN_PLUS:
        check_min_plus(automaton, certificate, proof)
    elif semiring in RATIONAL:
        degree = check_rational(representation(automaton), certificate, proof)
        check_degree(degree, DEGREE_OF_VERDICT[verdict], proof)
    else:
        one_of(proof, "boolean")  # there is nothing to check: every accepted word has the value 1
    return [
        f"valid: the {semiring} automaton is {verdict} in absolute value on its accepted words",
        f"states: {automaton.size}",
        f"proof: {proof}",
        f"alphabet: {' '.join(automaton.letters)}",
    ]


# ==================================================================================================
# 9. Ranges and growth
#
# A new kind of proof for a range needs a line in `RANGE_PROOFS`, its members in
# `require_range_shape`, and a case in `check_automaton_side` or `check_function_side`. Each proof
# is stated for `max`, with the bound B. For `min` it is given the negated subject and bound.
# ==================================================================================================

MEASURE = "subcount-measure-certificate"

# ---- Growth ----


def growth_statement(certificate: Any, automaton: Automaton) -> list[str]:
    """Checks the measure `growth`, and returns the lines that say what it proves.

    Each side bounds the degree of the automaton with its matrices divided by the rate.

    `rate`: the rate is at least 1, so that rate^n bounds the factor for every shorter word too.
    """
    alphabet = Document(certificate, MEASURE)
    sides = present(certificate, "lower", "upper")
    for side in sides.values():
        number(side["rate"])
        whole(side["degree"])
        rational_proofs = [name for name, kind in PROOFS.items() if kind.semirings == RATIONAL]
        require_shape(alphabet, side, one_of(side["proof"], *rational_proofs))

    check_alphabet(alphabet, automaton)
    check_semiring(automaton, RATIONAL, "measure `growth`")
    claims = dict.fromkeys(("lower", "upper"), "no claim")
    for name, side in sides.items():
        rate, degree, proof = number(side["rate"]), side["degree"], side["proof"]
        require(rate >= 1, "rate", f"`{name}`", f"its rate is {show_number(rate)}, less than 1")
        claimed = Degree(at_least=degree) if name == "lower" else Degree(at_most=degree)
        with remark_on_place(f"in `{name}`"):
            proved = check_rational(representation(automaton).divided(rate), side, proof)
            check_degree(proved, claimed, proof)
        relation = "at least" if name == "lower" else "at most"
        scaling = "" if rate == 1 else " with the matrices divided by that rate"
        claims[name] = f"rate {relation} {rate}, and degree {relation} {degree}{scaling} ({proof})"
    return [
        "valid: the growth of the sum-product automaton, in absolute value on all words",
        *(f"{name}: {claim}" for name, claim in claims.items()),
        f"states: {automaton.size}",
        f"alphabet: {' '.join(automaton.letters)}",
    ]


def present(certificate: Any, *names: str) -> dict[str, Any]:
    """Those of the members that are not absent. Each is an object."""
    members = {name: optional(certificate, name) for name in names}
    return {name: as_object(member) for name, member in members.items() if member is not None}


# ---- Ranges of functions ----


def read_potentials(alphabet: Document, value: Any) -> list[Node]:
    """The `nodes` of a range, which have no levels."""
    return [Node(0, number(pi), alphabet.read_moves(moves)) for pi, moves in rows(value, 2)]


def check_potential_steps(f: Function, nodes: list[Node], rate: Fraction) -> Collection[Case]:
    """Shows that f(w) - f(empty word) <= rate |w| + the rise of the potential. Returns the cases.

    `potential-step`: from w to w x, the potential rises by at least f(w x) - f(w) - rate.
    """

    def check_rise(source: Node, target: Node, gain: Fraction, place: str) -> None:
        rise, needed = target.potential - source.potential, gain - rate
        if rise < needed:
            cause = f"the potential rises by {show_number(rise)}, less than {show_number(needed)}"
            raise Rejected("potential-step", place, cause)

    return check_cases(f, nodes, check_rise)


def check_at_most(value: Fraction, bound: Fraction, rule: str, place: str, name: str) -> None:
    """The given rule is broken if the value, which has this name, is above the bound."""
    if value > bound:
        cause = f"{name} is {show_number(value)}, more than {show_number(bound)}"
        raise Rejected(rule, place, cause)


def check_function_side(f: Function, side: Any, bound: Fraction) -> None:
    """Proves f <= B on the domain by `potentials`, or that f has no upper bound by `slope`.

    `potential-start`: node 0 has a potential of at least f(empty word), unless the domain is
    empty. By induction the potential of each prefix w is then at least f(w).
    `potential-bound`: the node of each word of the domain has a potential of at most B.
    `slope-positive`: the value of f on the cyclic word `cycle` is positive. From some n on, each
    further cycle adds that much.
    """
    if side["proof"] == "slope":
        witness = read_witness(f, side)
        slope = f.cyclic_value(witness.cycle)
        if slope <= 0:
            cause = f"the function has the value {show_number(slope)}"
            raise Rejected("slope-positive", f"cyclic word {f.show(witness.cycle)}", cause)
        check_in_domain(f, witness)
        return

    nodes = read_potentials(f, side["nodes"])
    cases = check_potential_steps(f, nodes, rate=ZERO)
    if f.accepting:
        start = nodes[0].potential
        check_at_most(f.value(()), start, "potential-start", "node 0", "f of the empty word")
    for index in sorted({case.node for case in cases if case.state in f.accepting}):
        potential = nodes[index].potential
        check_at_most(potential, bound, "potential-bound", f"node {index}", "its potential")


def check_rate(f: Function, claim: Any, rate: Fraction) -> None:
    """Proves that f(w) <= rate |w| + O(1) on the domain, and that no lower rate would do.

    `rate-attained`: the cycle is not empty, and f has the value rate |cycle| on the cyclic word.
    """
    witness = read_witness(f, claim)
    place = f"cyclic word {f.show(witness.cycle)}"
    require(witness.cycle, "rate-attained", place, "it is empty")
    attained = f.cyclic_value(witness.cycle) / len(witness.cycle)
    if attained != rate:
        cause = f"its value for each letter is {show_number(attained)}, not {show_number(rate)}"
        raise Rejected("rate-attained", place, cause)
    check_in_domain(f, witness)
    check_potential_steps(f, read_potentials(f, claim["nodes"]), rate)


# ---- Ranges in min-plus and max-plus ----


def least_weights(automaton: Automaton, word: Word) -> Vector:
    """c(word, q): the least stored weight of a run from an initial state, for each q with one."""
    weights = automaton.initial
    for letter in word:
        before, weights = weights, {}
        for (source, target), weight in automaton.matrices[letter].items():
            if source in before:
                offer = before[source] + weight
                weights[target] = min(offer, weights.get(target, offer))
    return weights


def check_runs(automaton: Automaton, side: Any, bound: Fraction) -> None:
    """Proves that no accepting run weighs more than B, since a run to q weighs at most pi(q).

    These are the automaton's own weights, which in max-plus are not the stored ones.

    `runs-start`: each initial weight is at most pi of its state.
    `runs-step`: each transition has pi(source) + weight <= pi(target).
    `runs-final`: pi of each final state, plus its final weight, is at most B.
    """
    potential = read_numbers(side["potential"])
    check_states(automaton.size, potential=potential)
    for state, weight in automaton.initial.items():
        first = automaton.as_given(weight)
        check_at_most(first, potential[state], "runs-start", f"state {state}", "its initial weight")
    for letter, matrix in automaton.matrices.items():
        for (source, target), weight in matrix.items():
            place = show_transition(source, letter, target)
            reached = potential[source] + automaton.as_given(weight)
            check_at_most(reached, potential[target], "runs-step", place, "pi(source) + weight")
    for state, weight in automaton.final.items():
        last = potential[state] + automaton.as_given(weight)
        check_at_most(last, bound, "runs-final", f"state {state}", "pi + final weight")


def check_weighted_costs(automaton: Automaton, side: Any, bound: Fraction) -> None:
    """Proves that each accepted word has an accepting run of weight at most B.

    `costs-bound`: an entry that `costs-final` applies to has a cost which, plus the final weight
    of its state, is at most B.
    """
    entries = read_entries(automaton, side["entries"], number)
    check_entries(automaton, entries, automaton.initial, automaton.matrices)
    final = automaton.final
    for entry in entries:
        if entry.answers_for_any(final):
            least = min(cost + final[q] for q, cost in entry.costs.items() if q in final)
            place = f"entry {entry.position}"
            check_at_most(least, bound, "costs-bound", place, "the least cost + final weight")


def check_rising(automaton: Automaton, side: Any) -> None:
    """Proves that the values on the witness tend to infinity.

    Let S have the states from which some cycle^n suffix leads to a final state. A run on the cycle
    that ends in S starts in S, and a min-plus product is monotone. So if the first cycle raises c
    by at least some d > 0 throughout S, each later one does too.

    `rising`: for q in S, if c(prefix cycle, q) exists, then c(prefix, q) exists and is less.
    """
    witness = check_run(automaton, side).witness

    def back(word: Word, states: set[int]) -> set[int]:
        for letter in reversed(word):
            states = preimage(states, automaton.matrices[letter])
        return states

    live = reachable(back(witness.suffix, set(automaton.final)), partial(back, witness.cycle))
    before = least_weights(automaton, witness.prefix)
    after = least_weights(automaton, witness.prefix + witness.cycle)
    for state in sorted(live & after.keys()):
        place = f"state {state}"
        require(state in before, "rising", place, "prefix cycle reaches it, and prefix does not")
        if after[state] <= before[state]:
            old, new = show_number(before[state]), show_number(after[state])
            raise Rejected("rising", place, f"the cycle takes its least weight from {old} to {new}")


# ---- Ranges over Q ----


def check_same_words(automaton: Automaton, side: Any) -> Representation:
    """Returns what the reductions leave, which has the same value on each word.

    `same-words`: each is `restrict` or `reverse`, and `reverse` comes an even number of times.
    """
    kinds = read_reductions(automaton, side["reductions"])
    for index, kind in enumerate(kinds):
        if kind not in ("restrict", "reverse"):
            raise Rejected("same-words", f"reduction {index}", f"it is a `{kind}`")
    is_even = kinds.count("reverse") % 2 == 0
    require(is_even, "same-words", "reductions", "`reverse` comes an odd number of times")
    return check_reductions(representation(automaton), side, side["proof"])


def check_norm(series: Representation, norm: Any) -> Callable[[Vector], Fraction]:
    """Returns the square of an N with |r mu(w) gamma| <= N(r) for each vector r and word w.

    With vertices, each column mu(w) gamma stays in their hull, or below it. With Q, no letter
    increases r Q r^T, and (r gamma)^2 <= c r Q r^T.

    `norm-start`: for `polytope`, vertex 0 is gamma or -gamma. For `dominating`, it is at least
    |gamma| at each position. For `ellipsoid`, c Q - gamma gamma^T is positive semidefinite.
    """
    final = series.final
    if norm["proof"] == "ellipsoid":
        states, form = check_ellipsoid(series, norm)
        factor = number(norm["factor"])
        gamma = [final.get(state, ZERO) for state in states]
        gap = []
        for p in states:
            gap.append([factor * form[p, q] - gamma[p] * gamma[q] for q in states])
        cause = "c Q - gamma gamma^T is not positive semidefinite"
        require(is_positive(gap, strictly=False), "norm-start", "factor", cause)
        return lambda r: factor * inner(apply(r, form), r)

    listed = read_vertices(series.alphabet, norm["vertices"])
    vertices = [vertex.vector for vertex in listed]
    require(vertices, "norm-start", "vertex 0", "the list of vertices is empty")
    if norm["proof"] == "polytope":
        is_final = vertices[0] in (final, scaled(final, -ONE))
        require(is_final, "norm-start", "vertex 0", "it is neither gamma nor -gamma")
        check_polytope_images(transposed(series), listed)
        return lambda r: max(inner(r, vertex) ** 2 for vertex in vertices)
    check_dominating_images(transposed(series), listed)
    surplus = total(vertices[0].items(), minus=absolute(final))
    require(not has_negative(surplus), "norm-start", "vertex 0", "it is not at least |gamma|")
    return lambda r: max(inner(absolute(r), vertex) ** 2 for vertex in vertices)


def harmless_sign(series: Representation) -> int:
    """The sign of the entries of a vector that cannot raise any value, or 0 if neither is known."""
    if any(map(has_negative, series.matrices.values())):
        return 0
    if not has_negative(series.final):
        return -1
    return 0 if any(weight > 0 for weight in series.final.values()) else 1


def check_table(series: Representation, domain: Domain, side: Any, bound: Fraction) -> None:
    """Proves that no word of the domain has a value above B.

    By induction on s: if w reaches the entry v and w s is in the domain, then v mu(s) gamma <= B.
    For if y is the sum of c[i] u[i] and a rest, then y mu(s) gamma <= B sum of c[i] + N(rest).

    `table-value`: an entry v that a word of the domain reaches has v gamma <= B.
    `table-weights`: a combination names only entries, and has no negative coefficient.
    `table-rest`: N(rest) <= (1 - sum of c[i]) B. Any rest but 0 needs a norm.
    """
    entries = read_vertices(series.alphabet, side["entries"])
    vectors = [entry.vector for entry in entries]
    harmless = harmless_sign(series)
    squared_norm = None
    if optional(side, "norm") is not None:
        with remark_on_place("in the norm"):
            squared_norm = check_norm(series, side["norm"])

    def check_rest(vector: Vector, combination: Vector, place: str) -> None:
        require(not has_negative(combination), "table-weights", place, "a coefficient is negative")
        combined = check_combination(combination, vectors, "table-weights", place)
        difference = total(vector.items(), minus=combined)
        rest = {p: entry for p, entry in difference.items() if entry * harmless <= 0}
        room = (1 - sum(combination.values(), ZERO)) * bound
        if room < 0:
            raise Rejected("table-rest", place, f"(1 - sum of c) B is {show_number(room)}, below 0")
        if rest:
            if squared_norm is None:
                raise Rejected("table-rest", place, "the rest is not 0, and there is no norm")
            check_at_most(squared_norm(rest), room**2, "table-rest", place, "N(rest)^2")

    checked: set[tuple[int, str]] = set()

    def step(reached: set[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        """Checks each pair of an entry and a state of the domain, and yields the next pairs."""
        for index, state in sorted(reached):
            vector, combinations = entries[index]
            if state in domain.accepting:
                value = inner(vector, series.final)
                check_at_most(value, bound, "table-value", f"entry {index}", "its value")
            for letter, next_state in domain.next[state].items():
                combination = combinations.get(letter, {})
                if (index, letter) not in checked:
                    checked.add((index, letter))
                    moved = apply(vector, series.matrices[letter])
                    check_rest(moved, combination, f"entry {index}, letter {letter}")
                yield from ((next_index, next_state) for next_index in combination)

    if domain.accepting:
        start = read_vector(side["start"])
        check_rest(series.initial, start, "`start`")
        reachable([(index, 0) for index in start], step)


def check_pole(recurrence: Polynomial, values: list[Fraction]) -> None:
    """Shows that an unbounded sequence s, with this least recurrence, has no upper bound.

    Let G be its generating function. If s <= K, then by Pringsheim's theorem on K - s, G has a
    first pole R in (0, 1], and (1 - z) G(z) tends to minus infinity there.

    `pole`: if G has a pole in (0, 1], then (1 - z) G(z) does not tend to minus infinity as z rises
    to the first one.
    """
    # G = numerator / denominator, in lowest terms since the recurrence is least.
    degree = len(recurrence) - 1
    denominator = recurrence[::-1]
    numerator = polynomial_product(denominator, values[:degree])[:degree]
    if sum(denominator) == 0:  # cancel 1 - z; otherwise it is positive at every pole in (0, 1]
        denominator = list(accumulate(denominator))[:-1]
    poles, zeros = sturm_chain(denominator), sturm_chain(numerator)
    low, high = ZERO, ONE
    if not has_root(poles, low, high):
        return
    while has_root(zeros, low, high):  # the first pole stays in (low, high]
        middle = (low + high) / 2
        low, high = (low, middle) if has_root(poles, low, middle) else (middle, high)
    if sign_after(numerator, high) != sign_after(denominator, ZERO):
        place = f"first pole, which is in ({show_number(low)}, {show_number(high)}]"
        raise Rejected("pole", place, "(1 - z) G(z) tends to minus infinity there")


# ---- The sides of a range ----

RANGE_PROOFS = {  # the semirings are those of the subject, after any negation
    "potentials": ProofKind(RATIONAL, "bounded"),
    "slope": ProofKind(RATIONAL, "unbounded"),
    "runs": ProofKind(MIN_PLUS, "bounded"),
    "costs": ProofKind(("min-plus",), "bounded"),
    "negative-cycle": ProofKind(("max-plus",), "unbounded"),
    "no-free-cycle": ProofKind(("min-plus",), "unbounded"),
    "loop": ProofKind(("min-plus",), "unbounded"),
    "family": ProofKind(("min-plus",), "unbounded"),
    "rising": ProofKind(("min-plus",), "unbounded"),
    "boolean": ProofKind(BOOLEAN, "bounded"),
    "table": ProofKind(RATIONAL + BOOLEAN, "bounded"),
    "chain": ProofKind(RATIONAL, "unbounded"),
    "growth": ProofKind(RATIONAL, "unbounded"),
}
FUNCTION_PROOFS = ("potentials", "slope")


def require_range_shape(alphabet: Document, side: Any, of_function: bool) -> None:
    """Reads each member of `min` or `max`, so that a malformed one comes before any rule."""
    verdict = one_of(side["verdict"], "unknown", "bounded", "unbounded")
    if verdict != "unbounded":
        alphabet.word(side["word"])
        number(side["value"])
    if verdict == "unknown":
        return
    if verdict == "bounded":
        number(side["bound"])
    proof = one_of(side["proof"], *(FUNCTION_PROOFS if of_function else RANGE_PROOFS))
    expect(proof, RANGE_PROOFS[proof].verdict == verdict, f"a proof of {verdict}")
    if not of_function and "sum-product" in RANGE_PROOFS[proof].semirings:
        read_reductions(alphabet, side["reductions"])

    match proof:
        case "potentials":
            read_potentials(alphabet, side["nodes"])
        case "slope":
            read_witness(alphabet, side)
        case "runs":
            read_numbers(side["potential"])
        case "costs":
            read_entries(alphabet, side["entries"], number)
        case "rising":
            read_witness(alphabet, side)
            read_wholes(side["run"])
        case "table":
            read_vector(side["start"])
            read_vertices(alphabet, side["entries"])
            for norm in present(side, "norm").values():
                if one_of(norm["proof"], *NORM_PROOFS) == "ellipsoid":
                    read_triangle(norm["ellipsoid"])
                    number(norm["factor"])
                else:
                    read_vertices(alphabet, norm["vertices"])
        case _:
            require_shape(alphabet, side, proof)


def check_automaton_side(
    automaton: Automaton,
    domain: Function,
    side: Any,
    bound: Fraction,
    is_max: bool,
) -> None:
    """Checks the proof of one side. Of `domain`, only the words matter and not the terms.

    `boolean`: the values are 0 and 1, so for the proof `boolean` B is at least 1 for `max`, and at
    least 0 for `min`. For a `table`, B is at least -1, since many runs still give the value 1.
    """
    proof = side["proof"]
    check_semiring(automaton, RANGE_PROOFS[proof].semirings, f"proof `{proof}`")
    if automaton.semiring == "boolean":
        least = -1 if proof == "table" else int(is_max)
        cause = f"B is {show_number(bound)}, less than {least}"
        require(bound >= least, "boolean", f"proof `{proof}`", cause)

    match proof:
        case "boolean":
            pass
        case "potentials" | "slope":
            terms = check_terms(check_same_words(automaton, side))
            check_function_side(domain.with_terms(terms), side, bound)
        case "runs":
            check_runs(automaton, side, bound)
        case "costs":
            check_weighted_costs(automaton, side, bound)
        case "negative-cycle" | "no-free-cycle" | "loop" | "family":
            check_min_plus(automaton, side, proof)
        case "rising":
            check_rising(automaton, side)
        case "table":
            check_table(check_same_words(automaton, side), domain, side, bound)
        case "chain":
            degree = check_chain(check_same_words(automaton, side), side)
            check_degree(degree, DEGREE_OF_VERDICT["unbounded"], proof)
        case "growth":
            values = check_growth(check_same_words(automaton, side), side)
            check_pole(read_numbers(side["recurrence"]), values)
        case _:
            raise ValueError(f"the proof {proof} has no check")


def value_of(subject: Function | Automaton, word: Word) -> Fraction | None:
    """The value on a word. In min-plus and max-plus, a word that is not accepted has none."""
    if isinstance(subject, Function):
        return subject.value(word)
    if subject.semiring in MIN_PLUS:
        weights = least_weights(subject, word)
        ends = [weight + subject.final[q] for q, weight in weights.items() if q in subject.final]
        return subject.as_given(min(ends)) if ends else None
    value = inner(representation(subject).after(subject.initial, word), subject.final)
    return min(value, ONE) if subject.semiring == "boolean" else value


def check_value(subject: Function | Automaton, domain: Domain, word: Word, value: Fraction) -> None:
    """`value`: the word is in the domain, and has that value."""
    place = f"word {subject.show(word)}"
    require(domain.after(0, word) in domain.accepting, "value", place, "it is not in the domain")
    actual = value_of(subject, word)
    if actual is None:
        raise Rejected("value", place, "it has no accepting run")
    if actual != value:
        cause = f"its value is {show_number(actual)}, not {show_number(value)}"
        raise Rejected("value", place, cause)


def check_side(subject: Function | Automaton, domain: Function, name: str, side: Any) -> str:
    """Checks `min` or `max`, and returns the words that say what it proves."""
    is_max, verdict = name == "max", side["verdict"]
    inward, outward = ("at least", "at most") if is_max else ("at most", "at least")
    attained = ""
    if verdict != "unbounded":
        word, value = subject.word(side["word"]), number(side["value"])
        with remark_on_place(f"in `{name}`"):
            check_value(subject, domain, word, value)
        attained = f"{inward} {value} (word {subject.show(word)})"
    if verdict == "unknown":
        return attained

    proof = side["proof"]
    bound = number(side["bound"]) if verdict == "bounded" else ZERO  # unused if unbounded
    sign = ONE if is_max else -ONE
    with remark_on_place("in `max`" if is_max else "in `min`, for the negated subject"):
        if isinstance(subject, Function):
            check_function_side(subject.with_terms(scaled(subject.terms, sign)), side, sign * bound)
        else:
            signed = subject if is_max else subject.negated()
            check_automaton_side(signed, domain, side, sign * bound, is_max)
    if verdict == "bounded":
        return f"{attained}, and {outward} {bound} ({proof})"
    # Only `slope` shows that its words are in the domain.
    is_within = proof == "slope" or domain.domain == "monoid"
    scope = "" if is_within else " on all words, which need not be in the domain"
    return f"no {'upper' if is_max else 'lower'} bound{scope} ({proof})"


def check_sides(subject: Function | Automaton, domain: Function, sides: Any) -> list[str]:
    """Returns a line for `min` and one for `max`."""
    lines = []
    for name in ("min", "max"):
        claim = check_side(subject, domain, name, sides[name]) if name in sides else "no claim"
        lines.append(f"{name}: {claim}")
    return lines


def function_range_statement(certificate: Any, f: Function, name: str) -> list[str]:
    """Checks the measure `function-range`, and returns the lines that say what it proves."""
    claimed = Domain(certificate, MEASURE)
    sides = present(certificate, "min", "max")
    rates = present(certificate, "min_rate", "max_rate")
    for side in sides.values():
        require_range_shape(claimed, side, of_function=True)
    for claim in rates.values():
        number(claim["value"])
        read_witness(claimed, claim)
        read_potentials(claimed, claim["nodes"])

    check_alphabet(claimed, f)
    check_domain(f, claimed)
    lines = [f"valid: the range of {name}", *check_sides(f, f, sides)]
    for key, claim in rates.items():
        rate = number(claim["value"])
        sign, remark = (ONE, "") if key == "max_rate" else (-ONE, ", for the negated subject")
        with remark_on_place(f"in `{key}`{remark}"):
            check_rate(f.with_terms(scaled(f.terms, sign)), claim, sign * rate)
        lines.append(f"{key}: {rate} for each letter ({show_witness(f, read_witness(f, claim))})")
    return [
        *lines,
        f"terms: {show_terms(f)}",
        f"domain: {f.domain}",
        f"alphabet: {' '.join(f.letters)}",
    ]


def range_statement(certificate: Any, automaton: Automaton) -> list[str]:
    """Checks the measure `range`, and returns the lines that say what it proves."""
    alphabet = Document(certificate, MEASURE)
    listed = optional(certificate, "domain")
    domain = Function({"alphabet": alphabet.letters, "terms": [], "domain": listed})
    sides = present(certificate, "min", "max")
    for side in sides.values():
        require_range_shape(alphabet, side, of_function=False)

    check_alphabet(alphabet, automaton)
    scope = " on its accepted words" if automaton.semiring in MIN_PLUS else ""
    lines = [f"valid: the range of the {automaton.semiring} automaton{scope}"]
    lines += check_sides(automaton, domain, sides)
    if listed is not None:
        lines.append(f"domain, as the certificate gives it: {domain.domain}")
    return [*lines, f"states: {automaton.size}", f"alphabet: {' '.join(automaton.letters)}"]


# ==================================================================================================
# 10. The command line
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
        formats = ("subcount-certificate", "subcount-automaton-certificate", MEASURE)
        kind = one_of(document["format"], *formats)
        if kind == MEASURE:
            kind = one_of(document["measure"], "function-range", "range", "growth")

        if kind in ("subcount-certificate", "function-range"):
            expect(len(subjects), len(subjects) in (1, 2), "one or two functions")
            functions = [read(file, Function, FUNCTION_ADVICE) for file in subjects]
            f, name = subject_function(functions, cohomologous)
            if kind == "function-range":
                return function_range_statement(document, f, name)
            return function_statement(document, f, name)

        fits = len(subjects) == 1 and not cohomologous
        expect(len(subjects), fits, "one automaton without --cohomologous")
        automaton = read(subjects[0], Automaton, AUTOMATON_ADVICE)
        if kind == "range":
            return range_statement(document, automaton)
        if kind == "growth":
            return growth_statement(document, automaton)
        return automaton_statement(document, automaton)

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
