"""Check a certificate of subcount by the rules of docs/certificates.md, and print what it proves.
The exit code is 0 if it is valid, 1 if it breaks a rule, and 2 if it could not be checked."""

import argparse
import json
import os
import re
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
Word = tuple[str, ...]
Vector = dict[int, Fraction]  # over the rationals, no entry is 0
Matrix = dict[tuple[int, int], Fraction]  # likewise
Polynomial = list[Fraction]  # the constant comes first
Relation = set[tuple[int, int]]
Element = tuple[Relation, ...]  # the free relation, the cheap one, and in a family the certain one


class Rejected(Exception):
    rule = property(lambda self: self.args[0], doc="The name of the rule that the certificate breaks.")


class Unreadable(Exception):
    """A file is not in its format, or the files do not belong together."""


def require(condition: object, rule: str) -> None:
    if not condition:
        raise Rejected(rule)


def expect(value: T, condition: object, expected: str) -> T:
    if not condition:
        raise ValueError(f"expected {expected}, and found {printable(repr(value), 80)}")
    return value


def printable(text: str, most: int = 2000) -> str:
    text = text if len(text) <= most else f"{text[:most]}... (cut from {len(text)} characters)"
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)


def items(value: Any, length: int | None = None) -> list[Any]:
    return list(expect(value, type(value) is list and length in (None, len(value)), f"a list of {length or 'items'}"))


def rows(value: Any, length: int) -> list[list[Any]]:
    return [items(row, length) for row in items(value)]


def table(pairs: list[tuple[T, Any]]) -> dict[T, Any]:
    return dict(expect(pairs, len(dict(pairs)) == len(pairs), "no key twice"))


def one_of(value: Any, *choices: str) -> Any:
    return expect(value, value in choices, " or ".join(choices))


def whole(value: Any, below: int | None = None) -> int:
    expect(value, type(value) is int and value >= 0, "a JSON number of digits alone")
    return int(expect(value, below is None or value < below, f"a state below {below}"))


def number(value: Any) -> Fraction:
    match = re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*|(\.[0-9]+)?([eE][-+]?(?P<exponent>[0-9]+))?)", str(value))
    return Fraction(expect(value, match and int(match["exponent"] or 0) <= 200_000, "a number, of exponent <= 200000"))


def total(pairs: Iterable[tuple[T, Fraction]], minus: dict[T, Fraction] | None = None) -> dict[T, Fraction]:
    sums = {key: -value for key, value in (minus or {}).items()}
    for key, value in pairs:
        sums[key] = sums.get(key, 0) + value
    return {key: value for key, value in sums.items() if value != 0}


def reachable(starts: Iterable[T], step: Callable[[set[T]], Iterable[T]]) -> set[T]:
    seen, latest = set(starts), set(starts)
    while latest := set(step(latest)) - seen:
        seen |= latest
    return seen


def on_paths(starts: Iterable[int], edges: Relation, ends: Iterable[int]) -> set[int]:
    forwards = reachable(starts, lambda states: [q for p, q in edges if p in states])
    return forwards & reachable(ends, lambda states: [p for p, q in edges if q in states])


class Document:  # what every file has: a format, a version and an alphabet
    def __init__(self, document: Any, *formats: str) -> None:
        self.format = one_of(document["format"], *formats)
        expect(document["version"], whole(document["version"]) == 1, "version 1")
        self.letters: list[str] = items(document["alphabet"])
        self.names, self.separator = set(self.letters), " " if any(len(x) > 1 for x in self.letters) else ""
        well_named = all(re.fullmatch(r"[\S\x1c-\x1f]+", x) for x in self.letters)  # only Python calls 1c-1f spaces
        expect(self.letters, well_named and 0 < len(self.names) == len(self.letters), "different names without spaces")

    def letter(self, value: Any) -> str:
        return str(expect(value, value in self.names, "a letter of the alphabet"))

    def word(self, value: Any) -> Word:
        expect(value, type(value) is str, "a word")
        return tuple(map(self.letter, value.split(" ") if value and self.separator else value))

    def read_terms(self, value: Any) -> list[tuple[Word, Fraction]]:
        return [(self.word(word), number(coefficient)) for word, coefficient in rows(value, 2)]

    def read_moves(self, value: Any, below: int | None = None) -> dict[str, int]:
        return {self.letter(letter): whole(target, below) for letter, target in value.items()}


class Domain(Document):  # a deterministic automaton from state 0, with only the moves that lie on an accepting run
    def __init__(self, document: Any, *formats: str) -> None:
        super().__init__(document, *formats)
        domain, self.inverse = document.get("domain", "monoid"), dict[str, str]()
        if type(domain) is dict:
            moves = [self.read_moves(row, len(domain["next"])) for row in items(domain["next"])] or [{}]
            accepting = {whole(state, len(domain["next"])) for state in items(domain["accepting"])}
        elif one_of(domain, "monoid", "group") == "monoid":
            moves, accepting = [dict.fromkeys(self.letters, 0)], {0}
        else:
            for x, y in zip(self.letters[::2], [*self.letters[1::2], ""]):
                expect(y, x.lower() == y.lower() or x.upper() == y.upper(), f"the inverse of {x} after it")
                self.inverse |= {x: y, y: x}
            after = {letter: state for state, letter in enumerate(self.letters, 1)}  # a state is the last letter
            moves = [after] + [{x: after[x] for x in after if x != self.inverse[last]} for last in after]
            accepting = set(range(len(moves)))
        live = on_paths([0], {(p, q) for p, row in enumerate(moves) for q in row.values()}, accepting)
        self.next = {p: {x: q for x, q in moves[p].items() if q in live} for p in sorted(live | {0})}
        self.accepting = accepting & live
        self.domain = domain if type(domain) is str else f"from state 0 to {sorted(self.accepting)} by {self.next}"

    def is_reduced(self, word: Word) -> bool:
        return all(self.inverse.get(x) != y for x, y in pairwise(word))

    def after(self, state: int, word: Word) -> int:
        return reduce(lambda p, x: self.next.get(p, {}).get(x, -1), word, state)  # -1 once a move is missing

    def has_same_words(self, other: "Domain") -> bool:
        mine, theirs, letters = self.after, other.after, [(x,) for x in self.letters]
        pairs = reachable([(0, 0)], lambda latest: [(mine(p, x), theirs(q, x)) for p, q in latest for x in letters])
        return all((p in self.accepting) == (q in other.accepting) for p, q in pairs)


class Function(Domain):  # a counting function, with the rules for its certificates
    def __init__(self, document: Any) -> None:
        implied = {} if "format" in document else {"format": "subcount-function", "version": 1}
        super().__init__(implied | document, "subcount-function", "subcount-fuzz-case")
        expect(document.get("sigma"), document.get("sigma", []) == [], 'no "sigma"')
        terms = self.read_terms(document["terms"])
        self.terms = total((expect(word, self.is_reduced(word), "a reduced word"), value) for word, value in terms)

    def cyclic_value(self, cycle: Word) -> Fraction:
        lengths = set(map(len, self.terms))
        text = cycle * (max(lengths, default=0) // max(len(cycle), 1) + 2)
        return Fraction(sum(self.terms.get(text[i : i + length], 0) for i in range(len(cycle)) for length in lengths))

    def check_witness(self, witness: Any) -> str:
        """Once cycle^n is longer than every term, a further cycle adds the cyclic value. The domain's states recur."""
        parts = witness.get("prefix", ""), witness["cycle"], witness.get("suffix", "")
        (prefix, cycle, suffix), slope = map(self.word, parts), number(witness["slope"])
        require(slope != 0 and slope == self.cyclic_value(cycle), "slope")
        states = reachable([self.after(0, prefix)], lambda states: [self.after(state, cycle) for state in states])
        require(all(self.after(state, suffix) in self.accepting for state in states), "in-domain")
        return 'from some n on, the slope is {} on the words "{}" "{}"^n "{}"'.format(slope, *parts)

    def check_tests(self, certificate: Any) -> None:
        """Each test is 0 or 1, so a sum of them is bounded. A reduced word has no subword that is not reduced."""
        starts, ends = self.read_terms(certificate["starts"]), self.read_terms(certificate["ends"])
        longer = [((x, *word), -value) for word, value in starts for x in self.letters]
        longer += [((*word, x), -value) for word, value in ends for x in self.letters]
        require(not any(map(self.is_reduced, total(starts + ends + longer, minus=self.terms))), "sum")

    def check_potentials(self, certificate: Any) -> None:
        """The level falls only so often, each time with a bounded gain. Between two falls the gains telescope."""
        expect(list(certificate), not certificate.keys() & {"starts", "ends"}, "no tests beside potentials")
        nodes = [(whole(n), number(value), self.read_moves(to)) for n, value, to in rows(certificate["potentials"], 3)]
        require(nodes or not self.accepting, "start")
        beginnings = {()} | {word[:length] for word in self.terms for length in range(len(word) + 1)}
        cases: list[tuple[int, int, Word]] = [(0, 0, ())]  # a word's node, state, and longest suffix that begins a term
        seen = set(cases)
        for node, state, suffix in cases:
            for letter, next_state in self.next[state].items():
                level, potential, moves = nodes[node]
                require(letter in moves and moves[letter] < len(nodes), "step")
                next_level, next_potential, _ = nodes[moves[letter]]
                tails = {(*suffix, letter)[start:] for start in range(len(suffix) + 2)}
                gain = sum(self.terms[tail] for tail in tails if tail in self.terms)
                require(next_level <= level, "level")
                require(next_level < level or next_potential == potential + gain, "potential")
                if (case := (moves[letter], next_state, max(tails & beginnings, key=len))) not in seen:
                    seen.add(case)
                    cases.append(case)

    def check(self, certificate: Any) -> tuple[str, str]:
        require(Document(certificate, "subcount-certificate").names == self.names, "alphabet")
        require(Domain(certificate, "subcount-certificate").has_same_words(self), "domain")
        if certificate["verdict"] in ("unbounded", "inequivalent"):
            return "unbounded", self.check_witness(certificate["witness"])
        one_of(certificate["verdict"], "bounded", "equivalent", "unbounded", "inequivalent")
        (self.check_potentials if "potentials" in certificate else self.check_tests)(certificate)
        return "bounded", "potentials" if "potentials" in certificate else "tests"

    def statement(self, certificate: Any, subtracted: list["Function"], cohomologous: bool) -> list[str]:
        for g in subtracted:
            expect((g.letters, g.domain), g.names == self.names and g.has_same_words(self), "G on the words of F")
            self.terms = total(self.terms.items(), minus=g.terms)
        if cohomologous:
            expect(self.domain, self.inverse, 'the domain "group" for --cohomologous')
            for x in self.letters[::2]:
                value = self.cyclic_value((x,))
                self.terms = total(self.terms.items(), minus={(x,): value, (self.inverse[x],): -value})
        verdict, proof = self.check(certificate)
        name = ("F - G" if subtracted else "F") + (" less its homomorphism" if cohomologous else "")
        terms = " + ".join(f"{value}[{self.separator.join(word)}]" for word, value in self.terms.items()) or "0"
        return [f"valid: {name} is {verdict}", f"terms: {terms}", f"domain: {self.domain}", f"proof: {proof}"]


def compose(left: Relation, right: Relation) -> Relation:
    targets = {middle: [r for q, r in right if q == middle] for middle in {q for _, q in left}}
    return {(p, r) for p, q in left for r in targets[q]}


def multiply(left: Element, right: Element) -> Element:
    return tuple(map(compose, left, right))


def closure(relation: Relation) -> Relation:
    return reachable(relation, lambda paths: compose(paths, relation))


def repetition(element: Element) -> Element:
    free, cheap = closure(element[0]), closure(element[1])
    loops = {(p, q) for p, q in free if p == q}
    return compose(compose(free, loops), free), compose(compose(cheap, loops), cheap)


def apply(vector: Vector, *matrices: Matrix) -> Vector:
    for matrix in matrices:
        vector = total((q, vector[p] * weight) for (p, q), weight in matrix.items() if p in vector)
    return vector


def inner(left: Vector, right: Vector) -> Fraction:
    return Fraction(sum(left[p] * right[p] for p in left if p in right))


def stacked(vectors: Iterable[Vector]) -> Matrix:
    return {(p, q): entry for p, vector in enumerate(vectors) for q, entry in vector.items()}


def is_positive(matrix: list[list[Fraction]], strictly: bool) -> bool:
    """Whether a symmetric matrix is positive definite, or semidefinite, by passing to Schur complements."""
    while matrix:
        (pivot, *top), *others = matrix
        if pivot < 0 or (pivot == 0 and (strictly or any(top))):
            return False
        matrix = [[x - first * y / pivot for x, y in zip(row, top)] if first else row for first, *row in others]
    return True


def derivative(p: Polynomial) -> Polynomial:
    return [power * coefficient for power, coefficient in enumerate(p)][1:]


def roots_in_disc(p: Polynomial, strictly: bool) -> bool:
    """Whether all roots are in the open unit disc, or the closed one, by the reduction of Schur and Cohn."""
    while len(p) > 1:
        p = [coefficient / p[-1] for coefficient in p]
        reduced = [x - p[0] * y for x, y in zip(p, reversed(p))][1:]
        if abs(p[0]) >= 1 and (strictly or any(reduced)):  # with such a product, all roots must be on the circle
            return False
        p = reduced if abs(p[0]) < 1 else derivative(p)  # the answer stays, by Rouche's theorem or else by Cohn's
    return True


class Automaton(Document):  # only the part that lies on accepting runs, with max-plus weights negated
    def __init__(self, document: Any) -> None:
        super().__init__(document, "subcount-automaton", "subcount-cra")
        is_cra, self.size, self.faded = self.format == "subcount-cra", whole(document["states"]), False
        self.semiring, listed = "min-plus" if is_cra else document["semiring"], rows(document["transitions"], 4)
        initial = self.added((whole(p, self.size), weight) for p, weight in rows(document["initial"], 2))
        final = self.added((whole(p, self.size), weight) for p, weight in rows(document["final"], 2))
        arcs = self.added(((whole(p, self.size), self.letter(x), whole(q, self.size)), w) for p, x, q, w in listed)
        deterministic = len(initial) <= 1 and len({(p, x) for p, x, _ in arcs}) == len(arcs)
        expect(listed, not is_cra or (deterministic and whole(document["registers"]) == 1), "determinism, 1 register")
        self.useful = on_paths(initial, {(p, q) for p, _, q in arcs}, final)
        self.initial, self.final = ({p: end[p] for p in end if p in self.useful} for end in (initial, final))
        arcs = {(p, x, q): weight for (p, x, q), weight in arcs.items() if {p, q} <= self.useful}
        self.matrices = {x: {(p, q): weight for (p, y, q), weight in arcs.items() if y == x} for x in self.letters}

    def added(self, pairs: Iterable[tuple[T, Any]]) -> dict[T, Fraction]:
        weights = [(key, -number(weight) if self.semiring == "max-plus" else number(weight)) for key, weight in pairs]
        if one_of(self.semiring, "min-plus", "max-plus", "sum-product", "boolean") in ("min-plus", "max-plus"):
            return dict(sorted(weights, reverse=True))  # the least weight of a key comes last, and stays
        return total(weights)  # no rule looks at Boolean weights

    def witness(self, certificate: Any) -> list[Word]:
        return [self.word(certificate["witness"][part]) for part in ("prefix", "cycle", "suffix")]

    def statement(self, certificate: Any) -> list[str]:
        require(Document(certificate, "subcount-automaton-certificate").names == self.names, "alphabet")
        min_plus = ("negative-cycle", "all-free", "no-free-cycle", "loop", "costs", "family", "antichain")
        rational = ("polytope", "ellipsoid", "one-letter", "growth", "counting")
        proof = one_of(certificate["proof"], "boolean", *min_plus, *rational)
        verdict = "unbounded" if proof in ("negative-cycle", "no-free-cycle", "loop", "family", "growth") else "bounded"
        verdict = certificate["verdict"] if proof == "counting" else one_of(certificate["verdict"], verdict)
        require(proof in {"boolean": ["boolean"], "sum-product": rational}.get(self.semiring, min_plus), "semiring")
        claim = f"valid: the {self.semiring} automaton is {verdict} in absolute value on its accepted words"
        lines = [claim, f"states: {self.size}", f"proof: {proof}"]  # before the reductions change the size
        for step in items(certificate["reductions"]) if proof in rational else []:
            self.check_step(step, proof)
        if proof != "boolean":
            getattr(self, "check_" + proof.replace("-", "_"))(certificate)
        return lines

    # ---- Min-plus ----
    def accepts(self, relation: Relation) -> bool:
        return any(p in self.initial and q in self.final for p, q in relation)

    def check_run(self, certificate: Any) -> Fraction:
        """With this run, every prefix cycle^n suffix is accepted. Returns the weight of its cycle."""
        (prefix, cycle, suffix), run = self.witness(certificate), [whole(state) for state in items(certificate["run"])]
        path = list(zip(prefix + cycle + suffix, pairwise(run)))
        require(len(run) == len(prefix + cycle + suffix) + 1 and all(arc in self.matrices[x] for x, arc in path), "run")
        require(self.accepts({(run[0], run[-1])}), "run-accepts")
        require(cycle and run[len(prefix)] == run[len(prefix + cycle)], "run-loops")
        return Fraction(sum(self.matrices[x][arc] for x, arc in path[len(prefix) : len(prefix + cycle)]))

    def elements(self, certificate: Any) -> dict[str, Element]:
        """The level falls only so often, and in between the potential telescopes. So only costly transitions matter."""
        levels, pi = [*map(whole, items(certificate["levels"]))], [*map(number, items(certificate["potential"]))]
        require(len(levels) == len(pi) == self.size, "states")
        require(all(levels[q] <= levels[p] for matrix in self.matrices.values() for p, q in matrix), "levels")
        elements: dict[str, Element] = {}
        for letter, matrix in self.matrices.items():
            excess = {(p, q): weight + pi[p] - pi[q] for (p, q), weight in matrix.items() if levels[p] == levels[q]}
            require(all(value >= 0 for value in excess.values()), "potential")
            elements[letter] = {arc for arc in matrix if excess.get(arc, 0) == 0}, set(matrix)
        return elements

    def element(self, word: Word, letters: dict[str, Element]) -> Element:
        return reduce(multiply, [letters[letter] for letter in word], ({(p, p) for p in self.useful},) * 2)

    def check_negative_cycle(self, certificate: Any) -> None:
        """A word's value is at most the weight of any accepting run, and those of the witness fall without end."""
        require(self.check_run(certificate) < 0, "negative")

    def check_all_free(self, certificate: Any) -> None:
        """No run has a costly transition."""
        require(all(free == cheap for free, cheap in self.elements(certificate).values()), "all-free")

    def check_no_free_cycle(self, certificate: Any) -> None:
        """Words of any length are accepted, and a run takes a costly transition before it repeats a state."""
        self.check_run(certificate)
        paths = closure({arc for free, _ in self.elements(certificate).values() for arc in free})
        require(all(p != q for p, q in paths), "no-free-cycle")

    def check_loop(self, certificate: Any) -> None:
        """Between the cycles of cycle^n, an accepting run takes a costly transition before it repeats a state."""
        self.check_run(certificate)
        letters = self.elements(certificate)
        (_, before), (free, cheap), (_, after) = (self.element(word, letters) for word in self.witness(certificate))
        met = on_paths({q for p, q in before if p in self.initial}, cheap, {p for p, q in after if q in self.final})
        require(not any(p == q and p in met for p, q in closure(free)), "loop")

    def check_costs(self, certificate: Any) -> None:
        """By induction, each accepted word has a true entry that answers for a final state, so a run of listed cost."""
        letters, entries = self.elements(certificate), rows(certificate["entries"], 3)
        answers = [None if states is None else set(map(whole, items(states))) for states, _, _ in entries]
        costs = [table([(whole(p), whole(cost)) for p, cost in rows(pairs, 2)]) for _, pairs, _ in entries]

        def answer_for(group: list[int], states: Iterable[int] | None) -> bool:
            listed = {state for entry in group for state in answers[entry] or ()}
            return any(answers[entry] is None for entry in group) or (states is not None and listed >= set(states))

        starting = [entry for entry, cost in enumerate(costs) if cost.keys() <= self.initial.keys()]
        require(answer_for(starting, self.initial), "costs-start")
        for states, cost, (_, _, pairs) in zip(answers, costs, entries):
            moves = [(self.letter(letter), whole(entry)) for letter, entry in rows(pairs, 2)]
            require(cost.keys() & self.final or (states is not None and states.isdisjoint(self.final)), "costs-final")
            require(all(entry < len(entries) for _, entry in moves), "costs-next")
            for letter, (free, cheap) in letters.items():
                followers = [entry for x, entry in moves if x == letter]
                for q, claim in (pair for entry in followers for pair in costs[entry].items()):
                    offers = [cost[p] + (0 if (p, q) in free else 1) for p in cost if (p, q) in cheap]
                    require(offers and claim >= min(offers), "costs-true")
                targets = None if states is None else {q for p, q in cheap if p in states}
                require(answer_for(followers, targets), "costs-closed")

    def check_family(self, certificate: Any) -> None:
        """For large n, a run of bounded cost would loop for free in each repeated part, so `cheap` would accept."""
        letters, identity, end = self.elements(certificate), {(p, p) for p in self.useful}, object()
        unread, products = items(certificate["family"]), [tuple([identity] * 3)]  # a product for each open list
        while unread:
            if type(part := unread.pop(0)) is list:
                unread = [*expect(part, len(products) <= 64, "at most 64 nested lists"), end, *unread]
                products.append((identity,) * 3)
            elif part is end:
                body = products.pop()
                products[-1] = multiply(products[-1], (*repetition(body), body[2] & identity))
            else:
                free, cheap = self.element(self.word(part), letters)
                products[-1] = multiply(products[-1], (free, cheap, cheap))
        require(self.accepts(products[0][2]), "family-accepted")
        require(not self.accepts(products[0][1]), "family-costly")

    def check_antichain(self, certificate: Any) -> None:
        """Both operations are monotone, so the members cover all that runs generate, as Leung and Simon need."""
        letters, members = self.elements(certificate), []
        for ends, *relations in rows(certificate["members"], 3):
            element = tuple({(whole(s), whole(t)) for s, t in rows(pairs, 2)} for pairs in relations)
            require(all({s, t} <= self.useful for s, t in element[0] | element[1]), "useful")
            members.append((tuple(map(whole, items(ends, 2))), element))
        needed = [("antichain-letters", ends, letters[x]) for x in letters for ends in self.matrices[x]]
        for ((p, q), left), ((start, r), right) in product(members, members):
            needed += [("antichain-products", (p, r), multiply(left, right))] if q == start else []
        for (p, q), element in members:
            power = element
            while p == q and multiply(power, power) != power:
                power = multiply(power, element)
            needed += [("antichain-loops", (p, p), repetition(power))] if p == q else []
        for rule, ends, element in needed:
            require(any(own == ends and all(map(set.issubset, member, element)) for own, member in members), rule)
        require(all(self.accepts(cheap) for (p, q), (_, cheap) in members if self.accepts({(p, q)})), "antichain-cheap")

    # ---- Over the rationals ----
    def vector(self, value: Any) -> Vector:
        return total(table([(whole(position), number(entry)) for position, entry in rows(value, 2)]).items())

    def polynomial(self, value: Any) -> Polynomial:
        require(items(value) and number(value[-1]) != 0, "polynomial")
        return [number(coefficient) for coefficient in value]

    def check_step(self, step: Any, proof: str) -> None:
        """Reversal and restriction keep the set of values. A fading quotient adds only a convergent geometric sum."""
        if one_of(step["step"], "reverse", "restrict", "fade") == "reverse":
            self.matrices = {x: {(q, p): w for (p, q), w in mu.items()} for x, mu in self.matrices.items()}
            self.initial, self.final = self.final, self.initial
            return
        basis, fade = [self.vector(vector) for vector in items(step["basis"])], step["step"] == "fade"
        require(all(b and max(b) < self.size for b in basis), "basis-form")
        coordinates = {(min(b), index): Fraction(1) for index, b in enumerate(basis)}
        require(all(apply(b, coordinates) == {index: 1} for index, b in enumerate(basis)), "basis-form")
        onto = {(min(b), q): entry for b in basis for q, entry in b.items()}  # the projection onto the span
        for b, mu in product(basis, self.matrices.values()):
            require(apply(b, mu, onto) == apply(b, mu), "basis-invariant")
        require(fade or self.faded or apply(self.initial, onto) == self.initial, "basis-start")
        if fade:
            self.check_ellipsoid(step, onto)
        require(proof in ("polytope", "ellipsoid") if fade else not self.faded, "ends")
        self.matrices = {x: stacked(apply(b, mu, coordinates) for b in basis) for x, mu in self.matrices.items()}
        self.size, self.faded, self.initial = len(basis), fade, apply(self.initial, coordinates)
        self.final = total((index, inner(b, self.final)) for index, b in enumerate(basis))

    def check_ellipsoid(self, owner: Any, onto: Matrix | None = None) -> None:
        """No letter increases v Q v^T. In a fade, each shrinks it, on the quotient by the image of `onto`."""
        lower, pivots = [list(map(number, items(row))) for row in items(owner["ellipsoid"])], {p for p, _ in onto or {}}
        require([len(row) for row in lower] == list(range(1, self.size - len(pivots) + 1)), "ellipsoid-size")
        states = [p for p in range(self.size) if p not in pivots]
        form = {(p, q): lower[max(i, j)][min(i, j)] for i, p in enumerate(states) for j, q in enumerate(states)}
        require(is_positive([[form[p, q] for q in states] for p in states], strictly=True), "ellipsoid-definite")
        for mu in self.matrices.values():
            row = {p: apply({p: Fraction(1)}, mu) for p in states}
            row = {p: total(row[p].items(), minus=apply(row[p], onto or {})) for p in states}
            weighted = {p: apply(row[p], form) for p in states}
            gap = [[form[p, q] - inner(weighted[p], row[q]) for q in states] for p in states]
            require(is_positive(gap, strictly=onto is not None), "ellipsoid-kept" if onto is None else "fading")

    def check_polytope(self, certificate: Any) -> None:
        """No letter leaves the hull of the vertices and their negatives, and a multiple of it holds the start."""
        vertices = [self.vector(vector) for vector, _ in rows(certificate["vertices"], 2)]
        axes, corners = {min(vertex) for vertex in vertices if len(vertex) == 1}, stacked(vertices)
        held = self.initial in vertices or axes.issuperset(self.initial)
        require(axes.issuperset(range(self.size)) if self.faded else held, "polytope-start")
        for vertex, (_, images) in zip(vertices, certificate["vertices"]):
            combinations = table([(self.letter(x), self.vector(image)) for x, image in rows(images, 2)])
            for letter, mu in self.matrices.items():
                combination = combinations.get(letter, {})
                named = all(index < len(vertices) for index in combination)
                require(named and apply(combination, corners) == apply(vertex, mu), "polytope-image")
                require(sum(map(abs, combination.values())) <= 1, "polytope-inside")

    def check_recurrence(self, p: Polynomial, witness: list[Word]) -> list[Fraction]:
        """The first values on the witness. What p leaves of them has a recurrence of order `size`, so it stays 0."""
        require(len(p) - 1 <= self.size, "recurrence-order")
        prefix, cycle, suffix = ([self.matrices[letter] for letter in word] for word in witness)
        vector, values = apply(self.initial, *prefix), []
        for _ in range(self.size + len(p) - 1):
            values.append(inner(apply(vector, *suffix), self.final))
            vector = apply(vector, *cycle)
        require(all(sum(c * values[n + i] for i, c in enumerate(p)) == 0 for n in range(self.size)), "recurrence")
        return values

    def check_one_letter(self, certificate: Any) -> None:
        """Other letters give 0. The recurrence on x^n has its roots inside the circle, or simple and on it."""
        inside, circle = self.polynomial(certificate["inside"]), self.polynomial(certificate["circle"])
        used = [letter for letter, mu in self.matrices.items() if mu] or self.letters[:1]
        require(len(used) == 1, "one-letter")
        both = total((i + j, x * y) for i, x in enumerate(inside) for j, y in enumerate(circle))
        self.check_recurrence([both.get(power, Fraction(0)) for power in range(max(both) + 1)], [(), (used[0],), ()])
        require(roots_in_disc(inside, strictly=True), "roots-inside")
        require(circle[::-1] in (circle, [-coefficient for coefficient in circle]), "roots-mirrored")
        require(roots_in_disc(derivative(circle), strictly=True), "roots-simple")

    def check_growth(self, certificate: Any) -> None:
        """Each root of the least recurrence shows in the values. One is outside, or repeated and not inside."""
        p = self.polynomial(certificate["recurrence"])
        repeated = self.polynomial(certificate["repeated"]) if "repeated" in certificate else []
        values, degree = self.check_recurrence(p, self.witness(certificate)), len(p) - 1
        hankel = [dict(enumerate(values[i : i + degree])) for i in range(degree)]  # invertible iff H^2 is definite
        require(is_positive([[inner(u, v) for v in hankel] for u in hankel], strictly=True), "recurrence-least")
        if not repeated:
            return require(not roots_in_disc(p, strictly=False), "root-outside")
        require(len(repeated) > 1 and abs(repeated[0]) >= abs(repeated[-1]), "factor-large")
        for rest in (p, derivative(p)):
            while (shift := len(rest) - len(repeated)) >= 0:  # long division
                rest = rest[:shift] + [x - y * rest[-1] / repeated[-1] for x, y in zip(rest[shift:-1], repeated)]
            require(not any(rest), "factor-repeated")

    def check_counting(self, certificate: Any) -> None:
        """With A the sum of the letters, a series s counts the terms of (1 - A) s (1 - A), if those are finite."""
        f, start = Function({"alphabet": self.letters, "terms": []}), self.initial
        f.terms[()] = inner(start, self.final)
        pending = [(self.word(x), total(apply(start, self.matrices[x]).items(), minus=start), start) for x in f.letters]
        while pending:
            word, vector, before = pending.pop()
            require(len(word) <= self.size + 2, "counting")
            f.terms[word] = inner(vector, self.final) - inner(before, self.final)
            if any(apply(vector, mu) != vector for mu in self.matrices.values()):
                pending += [((*word, letter), apply(vector, mu), vector) for letter, mu in self.matrices.items()]
        one_of(certificate["verdict"], f.check(certificate["certificate"])[0])


def read(file: str | Path, use: Callable[[Any], T], advice: str = "") -> T:
    try:
        text = file.read_bytes() if isinstance(file, Path) else file.removeprefix("\ufeff")
        exact: Any = lambda numeral: int(numeral) if numeral.isdigit() else number(numeral)
        return use(json.loads(text, object_pairs_hook=table, parse_int=exact, parse_float=exact, parse_constant=exact))
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError, OverflowError, OSError) as error:
        cause = f"the member {error} is missing" if isinstance(error, KeyError) else str(error)
        raise Unreadable(printable(f"{file if isinstance(file, Path) else 'input'}: {cause}{advice}")) from error


def verify(certificate: str | Path, subjects: Sequence[str | Path], cohomologous: bool = False) -> str:
    """What the certificate proves, given the text or the Path of each file. Raises Rejected or Unreadable."""

    def statement(document: Any) -> list[str]:
        if document["format"] == "subcount-certificate":
            expect(len(subjects), len(subjects) in (1, 2), "one or two functions")
            f, *others = (read(file, Function, "; `subcount convert F` writes the right file") for file in subjects)
            return [*f.statement(document, others, cohomologous), f"alphabet: {' '.join(f.letters)}"]
        one_of(document["format"], "subcount-certificate", "subcount-automaton-certificate")
        expect(len(subjects), len(subjects) == 1 and not cohomologous, "one automaton without --cohomologous")
        automaton = read(subjects[0], Automaton, "; `subcount automaton convert A --to json` writes the right file")
        return [*automaton.statement(document), f"alphabet: {' '.join(automaton.letters)}"]

    return "\n  ".join(map(printable, read(certificate, statement)))


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="CERTIFICATE SUBJECT [G], each in JSON")
    parser.add_argument("--cohomologous", action="store_true", help="subtract a homomorphism of the free group too")
    parser.add_argument("--seconds", metavar="N", type=int, default=600, help="when to give up (default: 600)")
    options, unknown = parser.parse_known_intermixed_args(argv)
    if unknown or not 0 < options.seconds <= threading.TIMEOUT_MAX:
        parser.error(printable(f"cannot use {' '.join(unknown) or '--seconds with this number'}"))
    getattr(sys, "set_int_max_str_digits", lambda _: None)(0)
    timer = threading.Timer(options.seconds, lambda: os._exit(report(2, "error: out of time; raise --seconds")))
    timer.start()
    try:
        return report(0, verify(options.files[0], options.files[1:], options.cohomologous))
    except Rejected as error:
        return report(1, f"invalid: the rule `{error.rule}` of docs/certificates.md is broken")
    except (Unreadable, MemoryError, KeyboardInterrupt) as error:
        return report(2, f"error: {str(error) or type(error).__name__}")
    finally:
        timer.cancel()


def report(code: int, message: str) -> int:
    stream = sys.stderr if code == 2 else sys.stdout
    encoding = getattr(stream, "encoding", None) or "ascii"
    try:
        print(message.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError:
        return 2
    return code


if __name__ == "__main__":
    sys.exit(main())
