"""Check a certificate of subcount, and print what it proves.

    python3 subcount_verify.py CERTIFICATE SUBJECT [G] [--cohomologous] [--limit STEPS]

The exit code is 0 if the certificate is valid, 1 if it breaks a rule, and 2 if a file is unreadable or the work passes
the limit. The formats and rules are those of docs/certificates.md. This file shares no code with subcount, needs only
the standard library of Python 3.10, and computes only with integers and fractions.

A certificate for a counting function needs only the first three sections below, and the last. One for an automaton
also needs "Automata", and then either "Min-plus" or the two sections after it.
"""

import argparse
import graphlib
import json
import math
import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, pairwise
from pathlib import Path
from typing import NoReturn, TypeVar

T = TypeVar("T")
V = TypeVar("V")
Number = int | Fraction
Word = tuple[str, ...]
Terms = dict[Word, Number]  # no coefficient is 0
Vector = dict[int, Number]  # over the rationals, no entry is 0
Matrix = dict[int, Vector]
Relation = dict[int, set[int]]  # no set is empty
Element = tuple[Relation, ...]  # the free relation, the cheap one, and in a family the certain one

DEFAULT_LIMIT = 100_000_000  # steps, each of about a microsecond or a dozen bytes at most
KEPT = 16  # the steps for an item that stays in memory
STEPS_LEFT: ContextVar[int] = ContextVar("steps_left", default=DEFAULT_LIMIT)


class Rejected(Exception):
    """The certificate breaks the rule named `rule`."""

    def __init__(self, rule: str, cause: str) -> None:
        super().__init__(printable(f"the rule `{rule}` is broken: {cause}"))
        self.rule = rule


class Unreadable(Exception):
    """A file is not in its format, or the files do not belong together."""


class TooCostly(Exception):
    """The work passed the limit, so nothing is known about the certificate."""


def require(condition: object, rule: str, cause: str) -> None:
    if not condition:
        raise Rejected(rule, cause)


# ---- Work, arithmetic and graphs ----


def spend(steps: int) -> None:
    left = STEPS_LEFT.get() - steps
    STEPS_LEFT.set(left)
    if left < 0:
        raise TooCostly("the work passes the limit on steps; raise it with --limit")


def product_steps(left_bits: int, right_bits: int) -> int:
    return 2 + (left_bits + right_bits) // 128 + left_bits * right_bits // 500_000


def bits(number: Number) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def magnitude(number: Number) -> Number:
    return -number if number < 0 else number


def plus(left: Number, right: Number) -> Number:
    spend(product_steps(bits(left) + bits(right), left.denominator.bit_length() + right.denominator.bit_length()))
    return left + right


def times(left: Number, right: Number) -> Number:
    spend(product_steps(bits(left), bits(right)))
    return left * right


def dot(pairs: Iterable[tuple[Number, Number]]) -> Number:
    total: Number = 0
    for left, right in pairs:
        total = plus(total, times(left, right))
    return total


def add(target: dict[T, Number], source: Mapping[T, Number], factor: Number = 1) -> dict[T, Number]:
    """Add factor * source to target in place, keeping no entry that is 0."""
    for key, value in source.items():
        target[key] = plus(target.get(key, 0), times(factor, value))
        if target[key] == 0:
            del target[key]
    return target


def reachable(starts: Iterable[T], successors: Callable[[T], Iterable[T]]) -> set[T]:
    seen = set(starts)
    queue = list(seen)
    for node in queue:
        following = list(successors(node))
        spend(KEPT + len(following))
        for successor in following:
            if successor not in seen:
                seen.add(successor)
                queue.append(successor)
    return seen


def on_paths(starts: Iterable[T], successors: Callable[[T], Iterable[T]], ends: Iterable[T]) -> set[T]:
    """The nodes that lie on a path from a start to an end."""
    predecessors: dict[T, list[T]] = {node: [] for node in reachable(starts, successors)}
    for node in predecessors:
        for successor in successors(node):
            predecessors[successor].append(node)
    return reachable(predecessors.keys() & ends, lambda node: predecessors[node])


def has_cycle(graph: Mapping[T, Iterable[T]]) -> bool:
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError:
        return True
    return False


# ---- Reading and showing ----


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)


def clipped(text: str) -> str:
    return text if len(text) <= 100 else f"{text[:80]}... (abridged from {len(text)} characters)"


def listed(items: Iterable[str], count: int, separator: str = ", ") -> str:
    return separator.join(islice(items, 30)) + (f" ... (abridged: the first 30 of {count})" if count > 30 else "")


def shown(number: Number) -> str:
    return str(number) if bits(number) <= 400 else f"{'-' * (number < 0)}(abridged: a number of {bits(number)} bits)"


def integer(digits: str) -> int:
    """Convert in pieces, which are shorter than any limit that Python may put on int()."""
    if len(digits) <= 600:
        return int(digits)
    spend(product_steps(3 * len(digits), len(digits)))
    value = 0
    for start in range(0, len(digits), 600):
        piece = digits[start : start + 600]
        value = value * 10 ** len(piece) + int(piece)
    return value


class Numeral(str):
    """A JSON number, kept as it was written."""

    __slots__ = ()


class Json:
    """A JSON value with its place, which each complaint names."""

    NUMBER = re.compile(r"(-?)([0-9]+)(?:/([0-9]+)|(?:\.([0-9]+))?(?:[eE]([-+]?)([0-9]+))?)")

    def __init__(self, value: object, place: str) -> None:
        self.value, self.place = value, place

    def fail(self, cause: str) -> NoReturn:
        raise Unreadable(printable(f"{self.place}: {cause}"))

    def expect(self, condition: object, cause: str) -> None:
        if not condition:
            self.fail(cause)

    def members(self) -> dict[str, object]:
        return self.value if isinstance(self.value, dict) else self.fail("expected an object")

    def __contains__(self, key: str) -> bool:
        return key in self.members()

    def __getitem__(self, key: str) -> "Json":
        members = self.members()
        if key not in members:
            self.fail(f'the member "{key}" is missing')
        return Json(members[key], f'{self.place}["{clipped(key)}"]')

    def items(self, length: int | None = None) -> list["Json"]:
        values = self.value if isinstance(self.value, list) else self.fail("expected a list")
        self.expect(length in (None, len(values)), f"expected a list of {length} items")
        return [Json(value, f"{self.place}[{index}]") for index, value in enumerate(values)]

    def rows(self, length: int) -> Iterator[list["Json"]]:
        return (item.items(length) for item in self.items())

    def text(self) -> str:
        return self.value if type(self.value) is str else self.fail("expected a string")

    def one_of(self, *choices: str) -> str:
        self.expect(self.value in choices, "expected " + " or ".join(choices))
        return self.text()

    def whole(self, below: int = 2**64) -> int:
        digits = self.value
        if isinstance(digits, Numeral) and digits.isdigit() and len(digits) <= 20 and int(digits) < below:
            return int(digits)
        self.fail(f"expected a JSON number of digits alone, below {below}")

    def number(self) -> Number:
        match = self.NUMBER.fullmatch(self.value) if isinstance(self.value, str) else None
        if match is None:
            self.fail("expected an integer, p/q or a decimal")
        sign, digits, divisor, decimals, exponent_sign, exponent = match.groups("")
        shift = integer(exponent or "0") * (-1 if exponent_sign == "-" else 1) - len(decimals)
        spend(product_steps(3 * abs(shift), abs(shift)))
        numerator: int = integer(digits + decimals) * 10 ** max(shift, 0) * (-1 if sign else 1)
        denominator: int = integer(divisor or "1") * 10 ** max(-shift, 0)
        self.expect(denominator != 0, "the denominator is 0")
        spend(product_steps(bits(numerator), bits(denominator)))
        return numerator if denominator == 1 else Fraction(numerator, denominator)

    def table(self, read_key: Callable[["Json"], T], read_value: Callable[["Json"], V]) -> dict[T, V]:
        table = {read_key(key): read_value(value) for key, value in self.rows(2)}
        self.expect(len(table) == len(self.items()), "two pairs begin alike")
        return table

    def vector(self) -> Vector:
        return {position: value for position, value in self.table(Json.whole, Json.number).items() if value != 0}

    def check_format(self, *formats: str) -> None:
        self["format"].one_of(*formats)
        version = self["version"].whole()
        self["version"].expect(version == 1, f"this verifier reads version 1, and the file has version {version}")


def parse(name: str, text: str) -> Json:
    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        members: dict[str, object] = {}
        for key, value in pairs:
            if key in members:
                raise ValueError(f'an object has the key "{clipped(key)}" twice')
            members[key] = value
        return members

    def refuse(constant: str) -> NoReturn:
        raise ValueError(f"{constant} is no number")

    decoder = json.JSONDecoder(object_pairs_hook=unique, parse_int=Numeral, parse_float=Numeral, parse_constant=refuse)
    try:
        return Json(decoder.decode(text.removeprefix("\ufeff")), name)
    except (ValueError, RecursionError) as error:
        Json(None, name).fail(f"not plain JSON: {error if isinstance(error, ValueError) else 'it nests too deep'}")


class Alphabet:
    NOT_IN_NAMES = re.compile(r"[^\S\x1c-\x1f]|[\ud800-\udfff]")  # Unicode's white space, and halves of characters

    def __init__(self, source: Json) -> None:
        self.letters = [item.text() for item in source.items()]
        self.names = set(self.letters)
        source.expect(0 < len(self.names) == len(self.letters), "expected different names, and at least one")
        well_named = all(name and not self.NOT_IN_NAMES.search(name) for name in self.letters)
        source.expect(well_named, "a name is empty, or has white space or half a character")
        self.separator = " " if any(len(name) > 1 for name in self.letters) else ""

    def letter(self, source: Json) -> str:
        source.expect(source.text() in self.names, f'"{clipped(source.text())}" is not in the alphabet')
        return source.text()

    def word(self, source: Json) -> Word:
        text = source.text()
        word = tuple(text.split(" ") if text and self.separator else text)
        source.expect(self.names.issuperset(word), f'"{clipped(text)}" is no word over the alphabet')
        return word

    def moves(self, source: Json, below: int = 2**64) -> dict[str, int]:
        source.expect(self.names.issuperset(source.members()), "a key is not in the alphabet")
        return {letter: source[letter].whole(below) for letter in source.members()}

    def terms(self, source: Json) -> Terms:
        terms: Terms = {}
        for word, coefficient in source.rows(2):
            add(terms, {self.word(word): coefficient.number()})
        return terms

    def spell(self, word: Word) -> str:
        return clipped(self.separator.join(word))

    def show_terms(self, terms: Terms) -> str:
        signed = (f"{'-' if c < 0 else '+'} {shown(magnitude(c))}[{self.spell(u)}]" for u, c in terms.items())
        return listed(signed, len(terms), " ").removeprefix("+ ") or "0"

    def show_witness(self, *parts: Word) -> str:
        return 'the words "{}" "{}"^n "{}"'.format(*map(self.spell, parts))

    def __str__(self) -> str:
        return listed(map(clipped, self.letters), len(self.letters))


# ---- Counting functions ----


class Domain:
    """A deterministic automaton that starts in state 0, and keeps only the moves that lie on an accepting run."""

    def __init__(self, owner: Json, alphabet: Alphabet) -> None:
        source = owner["domain"] if "domain" in owner else Json("monoid", owner.place)
        letters = alphabet.letters
        self.kind = "language" if isinstance(source.value, dict) else source.one_of("monoid", "group")
        self.inverse: dict[str, str] = {}
        if self.kind == "monoid":
            rows, accepting = [dict.fromkeys(letters, 0)], {0}
        elif self.kind == "group":
            pairs = list(zip(letters[::2], letters[1::2]))
            paired = all(x.lower() == y.lower() or x.upper() == y.upper() for x, y in pairs)
            source.expect(paired and len(letters) % 2 == 0, "a group's alphabet has each generator, then its inverse")
            self.inverse = dict(pairs) | {y: x for x, y in pairs}
            spend(6 * len(letters) ** 2)
            after = {letter: state for state, letter in enumerate(letters, 1)}  # a state remembers the last letter
            rows = [after] + [{x: after[x] for x in letters if x != self.inverse[last]} for last in letters]
            accepting = set(range(len(rows)))
        else:
            states = source["next"].items()
            rows = [alphabet.moves(state, len(states)) for state in states] or [{}]
            accepting = {state.whole(len(states)) for state in source["accepting"].items()}
        live = on_paths([0], lambda state: rows[state].values(), accepting)
        self.next = {p: {x: q for x, q in rows[p].items() if q in live} for p in sorted(live | {0})}
        self.accepting = accepting & live

    def is_reduced(self, word: Word) -> bool:
        return not self.inverse or all(self.inverse[x] != y for x, y in pairwise(word))

    def after(self, state: int | None, word: Word) -> int | None:
        spend(KEPT + len(word))
        for letter in word:
            state = None if state is None else self.next[state].get(letter)
        return state

    def has_same_words(self, other: "Domain") -> bool:
        """Every move leads on to a word, so the states that one prefix reaches must have moves on the same letters."""

        def alike(p: int, q: int) -> bool:
            return self.next[p].keys() == other.next[q].keys() and (p in self.accepting) == (q in other.accepting)

        def successors(pair: tuple[int, int]) -> list[tuple[int, int]]:
            p, q = pair
            return [(target, other.next[q][x]) for x, target in self.next[p].items()] if alike(p, q) else []

        return all(alike(p, q) for p, q in reachable([(0, 0)], successors))

    def __str__(self) -> str:
        if self.kind != "language":
            return "all words" if self.kind == "monoid" else "the reduced words of the free group"
        if not self.accepting:
            return "no word at all"
        size = "infinitely" if has_cycle({p: row.values() for p, row in self.next.items()}) else "only finitely"
        moves = (f"{p} -{clipped(x)}-> {q}" for p, row in self.next.items() for x, q in row.items())
        ends = listed(map(str, sorted(self.accepting)), len(self.accepting))
        count = sum(map(len, self.next.values()))
        return f"{size} many words, which lead from state 0 to one of {{{ends}}} by {{{listed(moves, count)}}}"


@dataclass
class Function:
    alphabet: Alphabet
    domain: Domain
    terms: Terms


def read_function(source: Json) -> Function:
    if "format" in source:
        source.check_format("subcount-function", "subcount-fuzz-case")
    elif "version" in source:
        source["version"].expect(source["version"].whole() == 1, "this verifier reads version 1")
    source.expect(source.members().get("sigma", []) == [], 'with "sigma", the terms are not the whole function')
    alphabet = Alphabet(source["alphabet"])
    domain = Domain(source, alphabet)
    for word, _ in source["terms"].rows(2) if domain.inverse else []:
        word.expect(domain.is_reduced(alphabet.word(word)), "the word is not reduced")
    return Function(alphabet, domain, alphabet.terms(source["terms"]))


def cyclic_value(terms: Terms, cycle: Word) -> Number:
    """Bit i of `ends` says that the letters of the term so far can be read round the cycle, ending at position i."""
    if not cycle:
        return 0
    spend((len(cycle) + sum(map(len, terms))) * (1 + len(cycle) // 4000) + len(set(cycle)) * len(cycle) // 64)
    positions: dict[str, int] = {}
    for position, letter in enumerate(cycle):
        positions[letter] = positions.get(letter, 0) | (1 << position)
    occurrences = []
    for word in terms:
        ends = (1 << len(cycle)) - 1
        for letter in word:
            rotated = (ends << 1) | (ends >> (len(cycle) - 1))
            ends = rotated & positions.get(letter, 0)
        occurrences.append(ends.bit_count())
    return dot(zip(terms.values(), occurrences))


def check_witness(witness: Json, f: Function, alphabet: Alphabet) -> str:
    """Once cycle^n is longer than every term, a further cycle adds the cyclic value. The domain's states recur."""
    prefix, suffix = (alphabet.word(witness[part]) if part in witness else () for part in ("prefix", "suffix"))
    cycle, slope = alphabet.word(witness["cycle"]), witness["slope"].number()
    value = cyclic_value(f.terms, cycle)
    require(slope == value != 0, "slope", f"the slope is {shown(slope)}, and the cycle has the value {shown(value)}")
    state = f.domain.after(0, prefix)
    seen: set[int | None] = set()
    while state not in seen:
        inside = f.domain.after(state, suffix) in f.domain.accepting
        require(inside, "in-domain", f"the word for n = {len(seen)} is not in the domain")
        seen.add(state)
        state = f.domain.after(state, cycle)
    return f"on {alphabet.show_witness(prefix, cycle, suffix)}, from some n on, the slope is {shown(slope)}"


def check_tests(certificate: Json, f: Function, alphabet: Alphabet) -> str:
    """Each test is 0 or 1, so a sum of them is bounded. A reduced word has no subword that is not reduced."""
    starts, ends = alphabet.terms(certificate["starts"]), alphabet.terms(certificate["ends"])
    rest = dict(f.terms)
    for tests, at_start in ((starts, True), (ends, False)):
        for word, coefficient in tests.items():
            spend(len(alphabet.letters) * (KEPT // 2 + len(word) // 2))
            add(rest, {word: coefficient}, -1)
            add(rest, {(x, *word) if at_start else (*word, x): coefficient for x in alphabet.letters})
    rest = {word: coefficient for word, coefficient in rest.items() if f.domain.is_reduced(word)}
    require(not rest, "sum", f"the function less the tests is {alphabet.show_terms(rest)}")
    return f"it is a combination of tests that are 0 or 1: {len(starts)} of starts, and {len(ends)} of ends"


class Suffixes:
    """The automaton of Aho and Corasick. A word's state is its longest suffix that begins a term, and 0 is empty.

    `shorter` leads to the next such suffix, and `gain` adds up the terms that end there, which is f(wx) - f(w).
    """

    def __init__(self, terms: Terms) -> None:
        self.moves: dict[tuple[int, str], int] = {}
        self.shorter, self.gain = [0], [terms.get((), 0)]
        unfinished, depth = [(word, 0) for word in terms if word], 0
        while unfinished:  # all terms advance together, so the states of shorter words are complete
            advanced = []
            for word, state in unfinished:
                move = (state, word[depth])
                if move not in self.moves:
                    spend(KEPT)
                    self.shorter.append(self.step(self.shorter[state], word[depth]) if state else 0)
                    self.gain.append(self.gain[self.shorter[-1]])
                    self.moves[move] = len(self.shorter) - 1
                if len(word) == depth + 1:
                    self.gain[self.moves[move]] = plus(self.gain[self.moves[move]], terms[word])
                else:
                    advanced.append((word, self.moves[move]))
            unfinished, depth = advanced, depth + 1

    def step(self, state: int, letter: str) -> int:
        suffix = state
        while suffix and (suffix, letter) not in self.moves:
            spend(1)
            suffix = self.shorter[suffix]
        if suffix != state:  # remember the answer
            spend(KEPT // 2)
            self.moves[state, letter] = self.moves.get((suffix, letter), 0)
        return self.moves.get((suffix, letter), 0)


def check_potentials(source: Json, f: Function, alphabet: Alphabet) -> str:
    """The level falls only so often, each time with a bounded gain. Between two falls the gains telescope."""
    nodes = [(level.whole(), value.number(), alphabet.moves(moves)) for level, value, moves in source.rows(3)]
    require(nodes or not f.domain.accepting, "start", "there is no node 0")
    suffixes = Suffixes(f.terms)

    def successors(case: tuple[int, int, int]) -> Iterator[tuple[int, int, int]]:
        node, state, suffix = case
        level, potential, moves = nodes[node]
        for letter, next_state in f.domain.next[state].items():
            where = f"from node {node} on {clipped(letter)}"
            require(moves.get(letter, len(nodes)) < len(nodes), "step", f"no node follows {where}")
            next_level, next_potential, _ = nodes[moves[letter]]
            next_suffix = suffixes.step(suffix, letter)
            require(next_level <= level, "level", f"the level rises {where}")
            exact = next_level < level or plus(potential, suffixes.gain[next_suffix]) == next_potential
            require(exact, "potential", f"the potential does not change as the function does {where}")
            yield moves[letter], next_state, next_suffix

    reachable([(0, 0, 0)] if f.domain.accepting else [], successors)
    return f"between falls of a level it changes by a difference of potentials; nodes: {len(nodes)}"


def function_verdict(certificate: Json) -> str:
    certificate.check_format("subcount-certificate")
    verdict = certificate["verdict"].one_of("bounded", "unbounded", "equivalent", "inequivalent")
    return "bounded" if verdict in ("bounded", "equivalent") else "unbounded"


def check_alphabet(certificate: Json, subject: Alphabet) -> Alphabet:
    alphabet = Alphabet(certificate["alphabet"])
    require(alphabet.names == subject.names, "alphabet", f"it is for the letters {alphabet}, and not for {subject}")
    return alphabet


def check_function(certificate: Json, f: Function) -> str:
    alphabet = check_alphabet(certificate, f.alphabet)
    domain = Domain(certificate, alphabet)
    require(domain.has_same_words(f.domain), "domain", f"it is for {domain}, and the function for {f.domain}")
    if function_verdict(certificate) == "unbounded":
        return check_witness(certificate["witness"], f, alphabet)
    if "potentials" not in certificate:
        return check_tests(certificate, f, alphabet)
    certificate.expect("starts" not in certificate and "ends" not in certificate, "it has both tests and potentials")
    return check_potentials(certificate["potentials"], f, alphabet)


def function_statement(certificate: Json, functions: list[Function], cohomologous: bool) -> list[str]:
    f, name, removed = functions[0], "F", []
    if len(functions) == 2:
        g, name = functions[1], "F - G"
        if f.alphabet.names != g.alphabet.names or not f.domain.has_same_words(g.domain):
            raise Unreadable("the two functions need the same alphabet and domain")
        add(f.terms, g.terms, -1)
    if cohomologous:
        if not f.domain.inverse:
            raise Unreadable('--cohomologous needs a function with the domain "group"')
        homomorphism: Terms = {}
        powers = {word: value for word, value in f.terms.items() if len(set(word)) <= 1}
        for generator in f.alphabet.letters[::2]:
            signs: Terms = {(generator,): 1, (f.domain.inverse[generator],): -1}
            add(homomorphism, signs, cyclic_value(powers, (generator,)))
        add(f.terms, homomorphism, -1)
        name, removed = f"{name} - H", [f"  homomorphism: H = {f.alphabet.show_terms(homomorphism)}"]
    proof = check_function(certificate, f)
    heading = [f"valid: {name} is {function_verdict(certificate)}", f"  {name} = {f.alphabet.show_terms(f.terms)}"]
    return [*heading, *removed, f"  alphabet: {f.alphabet}", f"  domain: {f.domain}", f"  proof: {proof}"]


# ---- Automata ----


@dataclass
class Automaton:
    alphabet: Alphabet
    size: int
    initial: Vector
    final: Vector
    matrices: dict[str, Matrix]  # one for each letter

    def transitions(self) -> Iterator[tuple[int, str, int, Number]]:
        for letter, matrix in self.matrices.items():
            for source, row in matrix.items():
                for target, weight in row.items():
                    yield source, letter, target, weight

    def reversed(self) -> "Automaton":
        spend(len(self.matrices))
        matrices: dict[str, Matrix] = {letter: {} for letter in self.matrices}
        for source, letter, target, weight in self.transitions():
            spend(2)
            matrices[letter].setdefault(target, {})[source] = weight
        return Automaton(self.alphabet, self.size, self.final, self.initial, matrices)

    def accepts(self, relation: Relation) -> bool:
        return not image(self.initial, relation).isdisjoint(self.final)

    def trimmed(self) -> "Automaton":
        graph = relation_of((source, target) for source, _, target, _ in self.transitions())
        useful = on_paths(self.initial, lambda state: graph.get(state, ()), self.final)

        def kept(vector: Vector) -> Vector:
            return {state: weight for state, weight in vector.items() if state in useful}

        matrices = {x: {p: kept(row) for p, row in rows.items() if p in useful} for x, rows in self.matrices.items()}
        return Automaton(self.alphabet, self.size, kept(self.initial), kept(self.final), matrices)


def read_automaton(source: Json) -> tuple[str, Automaton]:
    """The semiring, and the automaton with its weights added up. Max-plus weights are negated."""
    source.check_format("subcount-automaton", "subcount-cra")
    is_cra = source["format"].text() == "subcount-cra"
    semiring = "min-plus" if is_cra else source["semiring"].one_of("sum-product", "min-plus", "max-plus", "boolean")
    alphabet, size = Alphabet(source["alphabet"]), source["states"].whole()
    spend(size)

    def include(vector: Vector, state: Json, weight: Json) -> None:
        position, value = state.whole(size), weight.number()
        if semiring in ("min-plus", "max-plus"):
            value = -value if semiring == "max-plus" else value
            vector[position] = min(value, vector.get(position, value))
        else:
            add(vector, {position: magnitude(value) if semiring == "boolean" else value})

    automaton = Automaton(alphabet, size, {}, {}, {letter: {} for letter in alphabet.letters})
    for member, vector in (("initial", automaton.initial), ("final", automaton.final)):
        for state, weight in source[member].rows(2):
            include(vector, state, weight)
    for state, letter, target, weight in source["transitions"].rows(4):
        letter.expect(letter.text(), "a transition on the empty word is not read")
        include(automaton.matrices[alphabet.letter(letter)].setdefault(state.whole(size), {}), target, weight)
    if is_cra:
        source["registers"].expect(source["registers"].whole() == 1, "expected 1")
        rows = [automaton.initial] + [row for matrix in automaton.matrices.values() for row in matrix.values()]
        source.expect(all(len(row) <= 1 for row in rows), "a subcount-cra must be deterministic")
    return semiring, automaton


def read_witness(certificate: Json, alphabet: Alphabet) -> list[Word]:
    return [alphabet.word(certificate["witness"][part]) for part in ("prefix", "cycle", "suffix")]


# ---- Min-plus ----


def relation_of(pairs: Iterable[tuple[int, int]]) -> Relation:
    relation: Relation = {}
    for source, target in pairs:
        relation.setdefault(source, set()).add(target)
    return relation


def image(states: Collection[int], relation: Mapping[int, Collection[int]]) -> set[int]:
    rows = [relation[state] for state in states if state in relation]
    spend(1 + len(states) // 4 + sum(map(len, rows)) // 16)
    return set().union(*rows)


def compose(left: Relation, right: Relation) -> Relation:
    product = {source: targets for source, row in left.items() if (targets := image(row, right))}
    spend(2 + len(left) + 2 * sum(map(len, product.values())))
    return product


def multiply(left: Element, right: Element) -> Element:
    return tuple(map(compose, left, right))


def diagonal(relation: Relation) -> Relation:
    return {state: {state} for state, row in relation.items() if state in row}


def repetition(element: Element) -> Element:
    def closure(relation: Relation) -> Relation:
        return {source: reachable(row, lambda state: relation.get(state, ())) for source, row in relation.items()}

    free, cheap = closure(element[0]), closure(element[1])
    loops = diagonal(free)
    return compose(compose(free, loops), free), compose(compose(cheap, loops), cheap)


def check_run(certificate: Json, automaton: Automaton) -> Number:
    """With this run, every prefix cycle^n suffix is accepted. Returns the weight of its cycle."""
    prefix, cycle, suffix = read_witness(certificate, automaton.alphabet)
    run = [state.whole() for state in certificate["run"].items()]
    word = prefix + cycle + suffix
    require(len(run) == len(word) + 1, "run", f"it has {len(run)} states for {len(word)} letters")
    weights = []
    for letter, (source, target) in zip(word, pairwise(run)):
        row = automaton.matrices[letter].get(source, {})
        require(target in row, "run", f"no accepting run steps from {source} to {target} on {clipped(letter)}")
        weights.append(row[target])
    accepting = run[0] in automaton.initial and run[-1] in automaton.final
    require(accepting, "run-accepts", "it does not lead from an initial state to a final one")
    start, end = len(prefix), len(prefix) + len(cycle)
    require(cycle and run[start] == run[end], "run-loops", "the cycle is empty, or the run does not close round it")
    return dot((1, weight) for weight in weights[start:end])


def letter_elements(certificate: Json, automaton: Automaton) -> dict[str, Element]:
    """Each letter's free transitions, and all its transitions.

    The level falls only so often, and in between the potential telescopes. So a run weighs a bounded amount plus the
    positive excesses of its costly transitions, and only their number matters.
    """
    levels = [level.whole() for level in certificate["levels"].items()]
    potential = [value.number() for value in certificate["potential"].items()]
    require(len(levels) == len(potential) == automaton.size, "states", "each state needs a level and a potential")
    for source, _, target, _ in automaton.transitions():
        require(levels[target] <= levels[source], "levels", f"the level rises from state {source} to {target}")
    elements: dict[str, Element] = {letter: ({}, {}) for letter in automaton.matrices}
    for source, letter, target, weight in automaton.transitions():
        excess = plus(plus(weight, potential[source]), -potential[target]) if levels[source] == levels[target] else 0
        require(excess >= 0, "potential", f"a transition from state {source} to {target} weighs too little")
        free, cheap = elements[letter]
        cheap.setdefault(source, set()).add(target)
        if excess == 0:
            free.setdefault(source, set()).add(target)
    return elements


def check_negative_cycle(certificate: Json, automaton: Automaton) -> str:
    """A word's value is at most the weight of any accepting run, and those of the witness fall without end."""
    weight = check_run(certificate, automaton)
    require(weight < 0, "negative", f"the cycle weighs {shown(weight)}, with max-plus weights negated")
    return f"each cycle improves the weight of an accepting run by {shown(-weight)}"


def check_all_free(certificate: Json, automaton: Automaton) -> str:
    """No run has a costly transition."""
    for letter, (free, cheap) in letter_elements(certificate, automaton).items():
        require(free == cheap, "all-free", f"a transition on {clipped(letter)} is costly")
    return "no transition is costly"


def check_no_free_cycle(certificate: Json, automaton: Automaton) -> str:
    """Words of any length are accepted, and a run takes a costly transition before it repeats a state."""
    check_run(certificate, automaton)
    elements = letter_elements(certificate, automaton).values()
    graph = relation_of((p, q) for free, _ in elements for p, row in free.items() for q in row)
    require(not has_cycle(graph), "no-free-cycle", "a cycle has only free transitions")
    return "every cycle has a costly transition"


def check_loop(certificate: Json, automaton: Automaton) -> str:
    """Within cycle^n, an accepting run is costly before it repeats a pair of a state and a position in the cycle."""
    check_run(certificate, automaton)
    elements = letter_elements(certificate, automaton)
    prefix, cycle, suffix = read_witness(certificate, automaton.alphabet)
    starts, ends, backwards = set(automaton.initial), set(automaton.final), automaton.reversed()
    for letter in prefix:
        starts = image(starts, automaton.matrices[letter])
    for letter in reversed(suffix):
        ends = image(ends, backwards.matrices[letter])

    def successors(pair: tuple[int, int], only_free: bool = False) -> list[tuple[int, int]]:
        state, position = pair
        free, cheap = elements[cycle[position]]
        targets = (free if only_free else cheap).get(state, ())
        spend(KEPT // 2 * len(targets))
        return [(target, (position + 1) % len(cycle)) for target in targets]

    useful = on_paths([(state, 0) for state in starts], successors, [(state, 0) for state in ends])
    graph = {pair: useful.intersection(successors(pair, only_free=True)) for pair in useful}
    require(not has_cycle(graph), "loop", "an accepting run goes round the cycle for free")
    return "no accepting run goes round the cycle for free"


@dataclass
class Entry:
    states: set[int] | None  # None answers for everything
    costs: dict[int, int]
    followers: dict[str, set[int]]


def check_costs(certificate: Json, automaton: Automaton) -> str:
    """By induction, each accepted word has a true entry that answers for a final state, and so a run of listed cost."""
    entries = []
    for states, costs, followers in certificate["entries"].rows(3):
        answered = None if states.value is None else {state.whole() for state in states.items()}
        entries.append(Entry(answered, costs.table(Json.whole, Json.whole), {}))
        for label, follower in followers.rows(2):
            entries[-1].followers.setdefault(automaton.alphabet.letter(label), set()).add(follower.whole())
    elements = letter_elements(certificate, automaton)

    def answer_for(group: list[Entry], states: Iterable[int] | None) -> bool:
        if any(entry.states is None for entry in group):
            return True
        spend(sum(len(entry.states or ()) for entry in group))
        return states is not None and {state for entry in group for state in entry.states or ()}.issuperset(states)

    starting = [entry for entry in entries if entry.costs.keys() <= automaton.initial.keys()]
    require(answer_for(starting, automaton.initial), "costs-start", "no fit entry answers for some initial state")
    for number, entry in enumerate(entries):
        may_end = entry.states is None or any(state in automaton.final for state in entry.states)
        can_end = any(state in automaton.final for state in entry.costs)
        require(can_end or not may_end, "costs-final", f"entry {number} has no cost for a final state")
    for number, entry in enumerate(entries):
        in_list = all(max(indices) < len(entries) for indices in entry.followers.values())
        require(in_list, "costs-next", f"a follower of entry {number} is not in the list")
    for number, entry in enumerate(entries):
        for letter, indices in entry.followers.items():
            free, cheap = elements[letter]
            least: dict[int, int] = {}
            for source, cost in entry.costs.items():
                spend(1 + len(cheap.get(source, ())))
                for target in cheap.get(source, ()):
                    total = cost if target in free.get(source, ()) else cost + 1
                    least[target] = min(total, least.get(target, total))
            for index in indices:
                spend(len(entries[index].costs))
                true = all(state in least and cost >= least[state] for state, cost in entries[index].costs.items())
                require(true, "costs-true", f"a cost of entry {index} does not follow from entry {number}")
    for number, entry in enumerate(entries):
        for letter, matrix in automaton.matrices.items():
            targets = None if entry.states is None else image(entry.states, matrix)
            closed = answer_for([entries[index] for index in entry.followers.get(letter, ())], targets)
            require(closed, "costs-closed", f"entry {number} lacks a follower on {clipped(letter)}")
    most = max((cost for entry in entries for cost in entry.costs.values()), default=0)
    return f"each accepted word has a run whose costly transitions number at most {most}"


def check_family(certificate: Json, automaton: Automaton) -> str:
    """For large n, a run of bounded cost loops for free in each repeated part, so the cheap relation has its ends."""
    letters = {x: (free, cheap, cheap) for x, (free, cheap) in letter_elements(certificate, automaton).items()}
    spend(KEPT * automaton.size)
    identity: Element = ({state: {state} for state in range(automaton.size)},) * 3
    unread, products, text = [iter(certificate["family"].items())], [identity], []  # a stack of the open lists
    while (part := next(unread[-1], None)) is not None or len(unread) > 1:
        if part is None:
            unread.pop()
            body = products.pop()
            products[-1] = multiply(products[-1], (*repetition(body), diagonal(body[2])))
            text.append(")^n")
        elif isinstance(part.value, list):
            part.expect(len(unread) <= 64, "more than 64 repeated lists are nested")
            unread.append(iter(part.items()))
            products.append(identity)
            text.append("(")
        else:
            word = automaton.alphabet.word(part)
            for letter in word:
                products[-1] = multiply(products[-1], letters[letter])
            text.append(f'"{automaton.alphabet.spell(word)}"')
    _, cheap, certain = products[0]
    require(automaton.accepts(certain), "family-accepted", "the certain relation does not accept")
    require(not automaton.accepts(cheap), "family-costly", "the cheap relation accepts")
    return f"the words {listed(text, len(text), ' ')} are accepted, at a cost that grows without end"


def check_antichain(certificate: Json, automaton: Automaton) -> str:
    """Products and repetition are monotone, so the members cover all that the runs generate.

    Whatever an accepting run generates thus has a cheap accepting run, and the theorem of Leung and Simon applies.
    """
    members: dict[int, dict[int, list[Element]]] = {}  # by their two ends
    everyone: list[tuple[int, int, Element]] = []
    for ends, *relations in certificate["members"].rows(3):
        p, q = (end.whole() for end in ends.items(2))
        element = tuple(relation_of((s.whole(), t.whole()) for s, t in pairs.rows(2)) for pairs in relations)
        members.setdefault(p, {}).setdefault(q, []).append(element)
        everyone.append((p, q, element))
    letters = letter_elements(certificate, automaton)

    def is_subset(small: Relation, large: Relation) -> bool:
        spend(1 + sum(map(len, small.values())) // 4)
        return all(state in large and row <= large[state] for state, row in small.items())

    def cover(p: int, q: int, element: Element, rule: str) -> None:
        covered = any(all(map(is_subset, member, element)) for member in members.get(p, {}).get(q, []))
        require(covered, rule, f"no member covers an element from state {p} to {q}")

    useful = set(automaton.initial) | {target for _, _, target, _ in automaton.transitions()}
    for p, q, element in everyone:
        named = all(state in useful and row <= useful for relation in element for state, row in relation.items())
        require(named, "useful", f"a member from state {p} to {q} names a state on no accepting run")
    for p, letter, q, _ in automaton.transitions():
        cover(p, q, letters[letter], "antichain-letters")
    for p, q, element in everyone:
        for r, followers in members.get(q, {}).items():
            for follower in followers:
                cover(p, r, multiply(element, follower), "antichain-products")
    for p, q, element in everyone:
        if p == q:
            power = element
            while multiply(power, power) != power:
                power = multiply(power, element)
            cover(p, p, repetition(power), "antichain-loops")
    for p, q, (_, cheap) in everyone:
        if p in automaton.initial and q in automaton.final:
            require(automaton.accepts(cheap), "antichain-cheap", f"a member from state {p} to {q} is not cheap")
    return f"an antichain covers every run, and accepts cheaply; members: {len(everyone)}"


# ---- Exact tests on matrices and polynomials. A polynomial has its constant first. ----


def integers(numbers: Sequence[Number]) -> list[int]:
    """The numbers times a positive factor that leaves no denominator."""
    scale = 1
    for number in numbers:
        scale *= times(scale, number).denominator
    return [times(scale, number).numerator for number in numbers]


def combine(a: int, left: list[int], b: int, right: list[int]) -> list[int]:
    """a * left - b * right, divided by its positive common factor."""
    spend(len(left) * product_steps(bits(a) + bits(b), 2 * max(map(int.bit_length, left + right), default=0)))
    result = [a * x - b * y for x, y in zip(left, right, strict=True)]
    longest = max(map(int.bit_length, result), default=0)
    spend(product_steps(longest, longest))
    divisor = math.gcd(*result) or 1
    return [x // divisor for x in result]


def is_positive(matrix: Sequence[Sequence[Number]], strictly: bool) -> bool:
    """Whether a symmetric matrix is positive definite, or semidefinite, by elimination down the diagonal.

    Beside a positive pivot, it is so exactly when the Schur complement is. A pivot of 0 needs a row of zeros.
    Scaling a row by a positive number changes the sign of no pivot.
    """
    rows = [integers(row) for row in matrix]
    while rows:
        (pivot, *rest), *others = rows
        if pivot < 0 or (pivot == 0 and (strictly or any(rest))):
            return False
        spend(len(rows) ** 2 // 32)
        rows = [combine(pivot, row[1:], row[0], rest) if row[0] else row[1:] for row in others]
    return True


def derivative(p: list[int]) -> list[int]:
    return [power * coefficient for power, coefficient in enumerate(p)][1:]


def roots_in_disc(p: list[int], strictly: bool) -> bool:
    """Whether all roots are in the open unit disc, or the closed one, by the reduction of Schur and Cohn.

    Let p* be p backwards, and q = (leading * p - constant * p*) / z. If |constant| < |leading|, then by Rouche's
    theorem q has the same answer as p. Otherwise the roots multiply to at least 1 in size, so they can only all be on
    the circle. By Cohn's theorem they are exactly when q = 0 and the derivative has its roots in the closed disc.
    """
    while len(p) > 1:
        reduced = combine(p[-1], p, p[0], p[::-1])[1:]
        if abs(p[0]) < abs(p[-1]):
            p = reduced
        elif strictly or any(reduced):
            return False
        else:
            p = derivative(p)
    return True


def remainder(p: list[int], divisor: list[int]) -> list[int]:
    """The remainder up to a factor, without leading zeros. So it is empty if the division is exact."""
    while p and (p[-1] == 0 or len(p) >= len(divisor)):
        if p[-1] != 0:
            p = combine(divisor[-1], p, p[-1], [0] * (len(p) - len(divisor)) + divisor)
        spend(1 + len(p) // 32)
        p = p[:-1]
    return p


def is_least_recurrence(p: list[int], sequence: Sequence[Number]) -> bool:
    """For a sequence s that satisfies p, whether the matrix s(i + j) of p's degree is invertible.

    The sum of s(n) / z^(n + 1) is a fraction q / p. By Kronecker's theorem, the rank of that matrix is the degree of
    the denominator in lowest terms. So Euclid's algorithm must find no factor common to p and q.
    """
    q = remainder(integers([dot(zip(p[power:], sequence)) for power in range(1, len(p))]), p)
    while q:
        p, q = q, remainder(p, q)
    return len(p) == 1


# ---- Over the rationals ----


def apply(vector: Vector, matrix: Matrix) -> Vector:
    spend(1 + len(vector))
    product: Vector = {}
    for position, value in vector.items():
        add(product, matrix.get(position, {}), value)
    return product


def inner(left: Vector, right: Vector) -> Number:
    spend(1 + len(left) // 8)
    return dot((value, right[position]) for position, value in left.items() if position in right)


def check_ellipsoid_form(source: Json, size: int, matrices: Iterable[Matrix], fading: bool) -> None:
    """The length of a row v is the root of v Q v^T. No matrix increases it, and a fading one shrinks it by a factor."""
    lower = [[entry.number() for entry in row.items()] for row in source.items()]
    is_triangle = len(lower) == size and all(len(row) == index + 1 for index, row in enumerate(lower))
    require(is_triangle, "ellipsoid-size", f"expected a triangle of {size} rows")
    form = [[lower[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)]
    require(is_positive(form, strictly=True), "ellipsoid-definite", "the matrix is not positive definite")
    sparse = {i: {j: value for j, value in enumerate(row) if value != 0} for i, row in enumerate(form)}
    for matrix in matrices:
        rows = [matrix.get(i, {}) for i in range(size)]
        mapped = [apply(row, sparse) for row in rows]
        gap = [[plus(form[i][j], -inner(rows[j], mapped[i])) for j in range(i + 1)] for i in range(size)]
        kept = is_positive([[gap[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)], strictly=fading)
        require(
            kept, "fading" if fading else "ellipsoid-kept", f"a letter fails to {'shrink' if fading else 'keep'} it"
        )


def check_subspace(step: Json, automaton: Automaton, fade: bool) -> Automaton:
    """The automaton on an invariant space. If the initial vector is inside, the values stay the same.

    If instead the quotient fades, a product of matrices is block triangular, and its corner is a sum of bounded terms
    that shrink geometrically. So all products are bounded if they are on the space, whatever the initial vector is.
    """
    basis = [vector.vector() for vector in step["basis"].items()]
    require(all(b and max(b) < automaton.size for b in basis), "basis-form", "a vector is 0, or not on the states")
    pivots = {min(vector): index for index, vector in enumerate(basis)}

    def coordinates(vector: Vector) -> Vector:
        return {pivots[position]: value for position, value in vector.items() if position in pivots}

    echelon = all(coordinates(vector) == {index: 1} for index, vector in enumerate(basis))
    require(echelon, "basis-form", "a vector is not 1 at its own pivot and 0 at the others")
    spanning = dict(enumerate(basis))

    def residue(vector: Vector) -> Vector:
        return add(dict(vector), apply(coordinates(vector), spanning), -1)

    spend(len(automaton.matrices) * (KEPT * len(basis) + 1) + automaton.size)
    matrices: dict[str, Matrix] = {letter: {} for letter in automaton.matrices}
    for letter, matrix in automaton.matrices.items():
        for index, vector in enumerate(basis):
            moved = apply(vector, matrix)
            require(not residue(moved), "basis-invariant", f"{clipped(letter)} takes vector {index} out of the span")
            matrices[letter][index] = coordinates(moved)
    if fade:
        spend(KEPT * automaton.size)
        outside = {old: new for new, old in enumerate(p for p in range(automaton.size) if p not in pivots)}
        quotients = (
            {outside[p]: {outside[q]: v for q, v in residue(row).items()} for p, row in rows.items() if p in outside}
            for rows in automaton.matrices.values()
        )
        check_ellipsoid_form(step["ellipsoid"], len(outside), quotients, fading=True)
        return Automaton(automaton.alphabet, len(basis), {}, {}, matrices)
    require(not residue(automaton.initial), "basis-start", "the initial vector is not in the span")
    final = add({}, {index: inner(vector, automaton.final) for index, vector in enumerate(basis)})
    return Automaton(automaton.alphabet, len(basis), coordinates(automaton.initial), final, matrices)


def check_polytope(certificate: Json, automaton: Automaton, faded: bool) -> str:
    """No letter leaves the hull of the vertices and their negatives, and a multiple of that hull holds the start."""
    rows = list(certificate["vertices"].rows(2))
    vertices = {index: vector.vector() for index, (vector, _) in enumerate(rows)}
    combinations = [images.table(automaton.alphabet.letter, Json.vector) for _, images in rows]
    axes = {min(vertex) for vertex in vertices.values() if len(vertex) == 1}
    if faded:
        require(axes.issuperset(range(automaton.size)), "polytope-start", "after a fade, each state needs an axis")
    else:
        held = automaton.initial in vertices.values() or axes.issuperset(automaton.initial)
        require(held, "polytope-start", "the initial vector is no vertex, and lacks an axis")
    for index, vertex in vertices.items():
        for letter, matrix in automaton.matrices.items():
            combination = combinations[index].get(letter, {})
            equal = combination.keys() <= vertices.keys() and apply(combination, vertices) == apply(vertex, matrix)
            require(equal, "polytope-image", f"vertex {index} has another image on {clipped(letter)}")
    for index, images in enumerate(combinations):
        for letter, combination in images.items():
            inside = dot((1, magnitude(value)) for value in combination.values()) <= 1
            require(inside, "polytope-inside", f"the combination for vertex {index} on {clipped(letter)} is too large")
    return f"no letter leaves a polytope; vertices: {len(vertices)}"


def read_polynomial(source: Json) -> list[int]:
    coefficients = [item.number() for item in source.items()]
    require(coefficients and coefficients[-1] != 0, "polynomial", f"{source.place} is empty or ends with 0")
    return integers(coefficients)


def check_recurrence(p: list[int], automaton: Automaton, prefix: Word, cycle: Word, suffix: Word) -> list[Number]:
    """The first values on the witness. What p leaves of them satisfies a recurrence of order `size`, so it stays 0."""
    require(len(p) - 1 <= automaton.size, "recurrence-order", f"its degree is above {automaton.size}")
    vector, column, backwards = automaton.initial, automaton.final, automaton.reversed()
    for letter in prefix:
        vector = apply(vector, automaton.matrices[letter])
    for letter in reversed(suffix):
        column = apply(column, backwards.matrices[letter])
    values = []
    for _ in range(automaton.size + len(p) - 1):
        values.append(inner(vector, column))
        for letter in cycle:
            vector = apply(vector, automaton.matrices[letter])
    for n in range(automaton.size):
        require(dot(zip(p, values[n : n + len(p)], strict=True)) == 0, "recurrence", f"it fails at n = {n}")
    return values


def check_one_letter(certificate: Json, automaton: Automaton) -> str:
    """Other letters give 0. The values on x^n have a recurrence whose roots are inside the circle, or simple on it."""
    inside, circle = read_polynomial(certificate["inside"]), read_polynomial(certificate["circle"])
    used = {letter for _, letter, _, _ in automaton.transitions()}
    require(len(used) <= 1, "one-letter", f"{len(used)} letters have weights")
    product: list[Number] = [0] * (len(inside) + len(circle) - 1)
    for i, left in enumerate(inside):
        for j, right in enumerate(circle):
            product[i + j] = plus(product[i + j], times(left, right))
    check_recurrence(integers(product), automaton, (), (min(used or automaton.alphabet.names),), ())
    require(roots_in_disc(inside, strictly=True), "roots-inside", "a root is not strictly inside the unit circle")
    require(circle[::-1] in (circle, [-c for c in circle]), "roots-mirrored", "it is another polynomial backwards")
    require(roots_in_disc(derivative(circle), strictly=True), "roots-simple", "a root is repeated, or off the circle")
    return "at most one letter has weights, and the roots of a recurrence are inside the unit circle or simple on it"


def check_growth(certificate: Json, automaton: Automaton) -> str:
    """Each root of the least recurrence shows in the values. One is outside the circle, or repeated and not inside."""
    witness = read_witness(certificate, automaton.alphabet)
    recurrence = read_polynomial(certificate["recurrence"])
    repeated = read_polynomial(certificate["repeated"]) if "repeated" in certificate else None
    values = check_recurrence(recurrence, automaton, *witness)
    require(is_least_recurrence(recurrence, values), "recurrence-least", "the values satisfy a shorter one")
    if repeated is None:
        require(not roots_in_disc(recurrence, strictly=False), "root-outside", "no root is outside the unit circle")
        return "the least recurrence of the values has a root outside the unit circle"
    large = len(repeated) > 1 and abs(repeated[0]) >= abs(repeated[-1])
    require(large, "factor-large", "it is constant, or its constant is smaller than its leading coefficient")
    divides = not remainder(recurrence, repeated) and not remainder(derivative(recurrence), repeated)
    require(divides, "factor-repeated", "it does not divide both the recurrence and its derivative")
    return "the least recurrence of the values has a repeated root on or outside the unit circle"


def check_counting(certificate: Json, automaton: Automaton) -> str:
    """With A the sum of the letters, a series s counts the terms of (1 - A) s (1 - A), if those are finitely many."""
    start, matrices, alphabet = automaton.initial, automaton.matrices, automaton.alphabet
    first = inner(start, automaton.final)
    terms: Terms = add({}, {(): first})
    pending: list[tuple[Word, Vector, Number]] = []  # a word, its vector, and the value of the vector before it
    for letter, matrix in matrices.items():
        pending.append(((letter,), add(apply(start, matrix), start, -1), first))
    while pending:
        word, vector, before = pending.pop()
        require(len(word) <= automaton.size + 2, "counting", "the terms go on past the number of states plus 2")
        value = inner(vector, automaton.final)
        add(terms, {word: plus(value, -before)})
        following = {letter: apply(vector, matrix) for letter, matrix in matrices.items()} if vector else {}
        if any(moved != vector for moved in following.values()):
            spend(len(following) * (KEPT + len(word) // 2))
            pending.extend(((*word, letter), moved, value) for letter, moved in following.items())
    f = Function(alphabet, Domain(Json({}, ""), alphabet), terms)
    proof = check_function(certificate["certificate"], f)
    return f"it is the counting function {alphabet.show_terms(terms)}; {proof}"


def check_rational(certificate: Json, automaton: Automaton, proof: str) -> tuple[str, list[str]]:
    """The gist of the proof, and the steps before it. Reversal keeps the set of values, and transposes each product."""
    steps = []
    for step in certificate["reductions"].items():
        steps.append(step["step"].one_of("reverse", "restrict", "fade"))
        fade = steps[-1] == "fade"
        automaton = automaton.reversed() if steps[-1] == "reverse" else check_subspace(step, automaton, fade)
    faded = "fade" in steps
    if faded:
        allowed = "restrict" not in steps[steps.index("fade") :] and proof in ("polytope", "ellipsoid")
        require(allowed, "ends", "after a fade there may be no restrict, and only a polytope or an ellipsoid")
    if proof == "polytope":
        return check_polytope(certificate, automaton, faded), steps
    if proof == "ellipsoid":
        check_ellipsoid_form(certificate["ellipsoid"], automaton.size, automaton.matrices.values(), fading=False)
        return "no letter leaves an ellipsoid", steps
    checks = {"one-letter": check_one_letter, "growth": check_growth, "counting": check_counting}
    return checks[proof](certificate, automaton), steps


# ---- The command ----

MIN_PLUS_PROOFS = {
    "negative-cycle": check_negative_cycle,
    "all-free": check_all_free,
    "no-free-cycle": check_no_free_cycle,
    "loop": check_loop,
    "costs": check_costs,
    "family": check_family,
    "antichain": check_antichain,
}
RATIONAL_PROOFS = ("polytope", "ellipsoid", "one-letter", "growth", "counting")
WITNESS_PROOFS = ("negative-cycle", "no-free-cycle", "loop", "growth")


def automaton_statement(certificate: Json, semiring: str, given: Automaton) -> list[str]:
    proof = certificate["proof"].one_of("boolean", *MIN_PLUS_PROOFS, *RATIONAL_PROOFS)
    verdict = "unbounded" if proof in (*WITNESS_PROOFS, "family") else "bounded"
    if proof == "counting":
        verdict = function_verdict(certificate["certificate"])
    certificate["verdict"].expect(certificate["verdict"].value == verdict, f"its proof is one of {verdict}")
    check_alphabet(certificate, given.alphabet)
    fitting = {"boolean": ["boolean"], "sum-product": RATIONAL_PROOFS}.get(semiring, MIN_PLUS_PROOFS)
    require(proof in fitting, "semiring", f"the proof {proof} is not for a {semiring} automaton")
    gist, steps = "every value is 0 or 1", list[str]()
    if proof in MIN_PLUS_PROOFS:
        gist = MIN_PLUS_PROOFS[proof](certificate, given.trimmed())
    elif proof in RATIONAL_PROOFS:
        gist, steps = check_rational(certificate, given.trimmed(), proof)
    lines = [
        f"valid: the automaton is {verdict} in absolute value",
        f"  automaton: {semiring}; states: {given.size}; transitions: {sum(1 for _ in given.transitions())}",
        f"  alphabet: {given.alphabet}",
        f"  domain: {'the words with an accepting run' if proof in MIN_PLUS_PROOFS else 'all words'}",
        f"  proof ({proof}): {gist}",
    ]
    if proof in WITNESS_PROOFS:
        lines.append(f"  witness: {given.alphabet.show_witness(*read_witness(certificate, given.alphabet))}")
    if steps:
        backwards = "; so each word of the proof is to be read backwards" if steps.count("reverse") % 2 else ""
        lines.append(f"  reductions: {listed(steps, len(steps))}{backwards}")
    return lines


def read_subject(file: tuple[str, str], read: Callable[[Json], T], needed: str) -> T:
    try:
        return read(parse(*file))
    except Unreadable as error:
        raise Unreadable(f"{error}\nThis certificate needs {needed} writes it.") from None


def verify_files(files: Sequence[tuple[str, str]], cohomologous: bool, limit: int) -> str:
    """The statement that the first file proves about the others. Each file is a name and a text."""
    budget = STEPS_LEFT.set(limit)
    try:
        certificate, subjects = parse(*files[0]), files[1:]
        certificate.check_format("subcount-certificate", "subcount-automaton-certificate")
        if certificate["format"].text() == "subcount-certificate":
            certificate.expect(len(subjects) in (1, 2), "it is about one function, or the difference of two")
            needed = "a function in JSON, as `subcount convert F`"
            functions = [read_subject(file, read_function, needed) for file in subjects]
            lines = function_statement(certificate, functions, cohomologous)
        else:
            certificate.expect(len(subjects) == 1 and not cohomologous, "it takes one automaton, and no --cohomologous")
            needed = "an automaton in JSON, as `subcount automaton convert A --to json`"
            lines = automaton_statement(certificate, *read_subject(subjects[0], read_automaton, needed))
        return "\n".join(map(printable, lines))
    except (MemoryError, OverflowError):
        pass  # leaving this block frees the memory that the report needs
    finally:
        STEPS_LEFT.reset(budget)
    raise TooCostly("there is not enough memory")


def verify(certificate: str, subjects: Sequence[str], cohomologous: bool = False, *, limit: int = DEFAULT_LIMIT) -> str:
    """What the certificate proves, given the text of each file. Raises Rejected, Unreadable or TooCostly."""
    named = [(f"subject {number}", text) for number, text in enumerate(subjects, 1)]
    return verify_files([("certificate", certificate), *named], cohomologous, limit)


def read_file(path: str) -> tuple[str, str]:
    try:
        data = Path(path).read_bytes()
        return path, data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8")
    except (OSError, ValueError, MemoryError) as error:
        Json(None, path).fail(f"cannot be read: {str(error) or 'there is not enough memory'}")


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Unreadable(f"{printable(message)}\n{self.format_usage().strip()}")


def main(argv: Sequence[str] | None = None) -> int:
    parser = Parser(description="Check a certificate of subcount. Exit 0: valid. 1: a rule is broken. 2: not checked.")
    parser.add_argument("certificate", metavar="CERTIFICATE")
    parser.add_argument("subject", metavar="SUBJECT", help="a function or an automaton, in subcount's JSON")
    parser.add_argument("g", metavar="G", nargs="?", help="a function to subtract")
    parser.add_argument("--cohomologous", action="store_true", help="subtract a homomorphism of the free group too")
    parser.add_argument("--limit", metavar="STEPS", type=int, default=DEFAULT_LIMIT, help="on work: %(default)s")
    try:
        options = parser.parse_intermixed_args(argv)
        files = [read_file(path) for path in (options.certificate, options.subject, options.g) if path is not None]
        code, stream, report = 0, sys.stdout, verify_files(files, options.cohomologous, options.limit)
    except Rejected as error:
        code, stream, report = 1, sys.stdout, f"invalid: {error}"
    except (Unreadable, TooCostly) as error:
        code, stream, report = 2, sys.stderr, f"error: {error}"
    encoding = getattr(stream, "encoding", None) or "ascii"
    try:
        print(report.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError:
        return 2
    return code


if __name__ == "__main__":
    sys.exit(main())
