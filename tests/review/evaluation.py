"""Evaluates derived formulas entry by entry, on arrays, with no diagram in sight."""

import operator
from functools import cache, reduce

import numpy as np

from refimpl.relations.codec import tuples_of, values_of
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table, as_table
from refimpl.relations.variables import Variable
from refimpl.review.formulas.derivation import derive
from refimpl.review.formulas.shapes import STEP_MODULES

AXES = {variable.name: int(variable) for variable in Variable}
PLAIN = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "xor": operator.xor,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
    "power": operator.pow,
    "negative": operator.neg,
    "in": lambda a, b: a in b,
    "not in": lambda a, b: a not in b,
    "index": operator.getitem,
    "implies": lambda a, b: np.logical_or(np.logical_not(a), b),
    "not": np.logical_not,
    "indicator": lambda a: a * 1,
    "code": lambda a: a,
    "field": lambda a, start, width: (a >> start) % (1 << width),
    "slice": lambda a, start, end: a[start:end],
    "same": lambda a, b: np.all(a == b),
    "empty": lambda a: not (a if isinstance(a, list) else np.any(a)),
    "nonempty": lambda a: bool(a if isinstance(a, list) else np.any(a)),
    "union": lambda parts: reduce(np.logical_or, parts),
    "nothing": lambda: False,
}
lines_of = cache(derive)


def codes(name, size):
    return np.arange(size).reshape([size if axis == AXES[name] else 1 for axis in AXES.values()])


def arrays(value):
    """With each diagram as an array that has an axis for every variable."""
    if isinstance(value, Relation | Table):
        size, over, table = 2**value.space.bits, value.variables, as_table(value)
        entries, where = np.zeros([size] * len(over), int), tuples_of(table != 0)
        entries[tuple(where)] = values_of(table, where)
        return entries.reshape([size if variable in over else 1 for variable in Variable])
    if isinstance(value, SymbolicGraph):
        return SymbolicGraph(*map(arrays, vars(value).values()))
    if hasattr(value, "_fields"):
        return type(value)(*map(arrays, value))
    return type(value)(map(arrays, value)) if isinstance(value, list | tuple) else value


def same(a, b):
    if isinstance(b, list | tuple):
        return len(a) == len(b) and all(map(same, a, b))
    return bool(np.all(a == b))


class LeaveError(Exception):
    pass


class ReturnError(Exception):
    pass


class Evaluation:
    def __init__(self, scope, bits, prefer=None):
        self.scope, self.bits, self.size, self.prefer = (
            {"bits": bits, **scope},
            bits,
            2**bits,
            prefer,
        )

    def inner(self, scope):
        return Evaluation(scope, self.bits, self.prefer)

    def value(self, term):
        if hasattr(self, f"_{term.op}"):
            return getattr(self, f"_{term.op}")(term)
        if term.op in ("exists", "forall", "sum", "max", "min"):
            return self.bound(term)
        return PLAIN[term.op](*map(self.value, term.parts))

    def full(self, value, names):
        shape = np.broadcast_shapes(np.shape(value), *(codes(n, self.size).shape for n in names))
        return np.broadcast_to(value, shape)

    def bound(self, term):
        names = [part.name for part in term.parts[0].parts]
        body, *where = (self.full(self.value(part), names) for part in term.parts[1:])
        along = {"axis": tuple(AXES[name] for name in names), "keepdims": True}
        if not where:
            return {"exists": np.any, "forall": np.all, "sum": np.sum}[term.op](body, **along)
        worst = 10**9 if term.op == "min" else -(10**9)
        best = getattr(np, term.op)(np.where(where[0], body, worst), **along)
        best = np.where(best == worst, 0, best)
        return best.item() if best.size == 1 else best

    def _name(self, term):
        return self.scope[term.name]

    def _variable(self, term):
        return codes(term.name, self.size)

    def _constant(self, term):
        return term.value

    def _apply(self, term):
        head, *arguments = term.parts
        over, entries = (term.value, self.value(head)) if term.value else ("xyz", self.prefer)
        at = dict(zip(over, map(self.value, arguments), strict=True))
        return self.full(entries, over)[tuple(at.get(name, 0) for name in AXES)]

    def _and(self, term):
        return self.connected(term, np.logical_and, settles=False)

    def _or(self, term):
        return self.connected(term, np.logical_or, settles=True)

    def connected(self, term, join, settles):
        result = self.value(term.parts[0])
        for part in term.parts[1:]:
            if isinstance(result, np.ndarray):
                result = join(result, self.value(part))
            elif bool(result) != settles:
                result = self.value(part)
        return result

    def _cases(self, term):
        return self.value(term.parts[0 if self.value(term.parts[1]) else 2])

    def spread(self, parts):
        for part in parts:
            yield from self.value(part.parts[0]) if part.op == "star" else [self.value(part)]

    def _list(self, term):
        return list(self.spread(term.parts))

    def _tuple(self, term):
        return tuple(self.spread(term.parts))

    def _set(self, term):
        return dict(self.spread(term.parts))

    def _record(self, term):
        return term.value(*(self.value(part.parts[0]) for part in term.parts))

    def _attribute(self, term):
        return getattr(self.value(term.parts[0]), term.name)

    def _maps(self, term):
        *names, body = term.parts
        given = lambda values: {n.name: v for n, v in zip(names, values, strict=True)}  # noqa: E731
        return lambda *values: self.inner(self.scope | given(values)).value(body)

    def _each(self, term):
        def entries(inner, clauses):
            if not clauses:
                yield inner.value(term.parts[0])
            elif clauses[0].op == "among":
                for each in inner.value(clauses[0].parts[1]):
                    inner.assign(clauses[0].parts[0], each)
                    yield from entries(inner, clauses[1:])
            elif inner.value(clauses[0]):
                yield from entries(inner, clauses[1:])

        found = list(entries(self.inner(self.scope), term.parts[1:]))
        return dict(found) if term.name == "dict" else found

    def _call(self, term):
        function, *given = term.parts
        function = self.value(function)
        arguments = list(self.spread(part for part in given if part.op != "keyword"))
        keywords = {part.name: self.value(part.parts[0]) for part in given if part.op == "keyword"}
        is_step = hasattr(function, "__code__") and function.__module__.startswith(STEP_MODULES)
        if is_step and "min_cut_tree" not in function.__module__:
            code = function.__code__
            names = [name for name in code.co_varnames[: code.co_argcount] if name != "prefer"]
            scope = dict(zip(names, arguments, strict=False)) | keywords
            return self.inner(scope).result(lines_of(function))
        result = function(*arguments, **keywords)
        return list(result) if function is reversed else result

    def assign(self, target, value):
        if target.op == "tuple":
            for part, each in zip(target.parts, value, strict=True):
                self.assign(part, each)
        elif target.op == "index":
            self.value(target.parts[0])[self.value(target.parts[1])] = value
        else:
            self.scope[target.parts[0].name if target.op == "apply" else target.name] = value

    def result(self, lines):
        try:
            self.run(lines)
        except ReturnError as end:
            return end.args[0]

    def run(self, lines):
        starts = [n for n, line in enumerate(lines) if line.depth == lines[0].depth]
        taken = False
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
            line, body = lines[start], lines[start + 1 : end]
            if line.kind in ("if", "else"):
                taken = self.value(line.term) if line.term else not taken
                if taken:
                    self.run(body)
            elif body:
                self.loop(line, body)
            else:
                self.statement(line)

    def loop(self, line, body):
        try:
            for each in self.value(line.term) if line.kind == "for" else range(1000):
                if line.kind == "for":
                    self.assign(line.target, each)
                elif line.term and not self.value(line.term):
                    return
                self.run(body)
        except LeaveError:
            return
        assert line.kind == "for", "the loop does not end"

    def statement(self, line):
        if line.kind == "delete":
            del self.value(line.term.parts[0])[self.value(line.term.parts[1])]
            return
        value = self.value(line.term) if line.term else True
        if line.kind == "let":
            self.assign(line.target, value)
        elif line.kind == "append":
            self.value(line.target).append(value)
        elif line.kind == "return":
            raise ReturnError(value)
        elif line.kind in ("leave", "break") and value:
            raise LeaveError
