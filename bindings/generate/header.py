"""Reads secateur.h: its constants by group, and what each parameter of a function is for."""

import re
from dataclasses import dataclass

from table import BY_HAND, GROUP_DOCS, GROUP_OF, NOTES, READS, SOLVES, Note

HANDLES = {"secateur_literal": "literal", "secateur_integer_id": "integer", "secateur_graph_id": "graph"}
ITEMS = {**HANDLES, "secateur_fact": "fact", "uint32_t": "uint32", "int64_t": "int64"}
TYPES = {**ITEMS, "uint64_t": "uint64", "const char *": "text"}
# No parameter takes these constants, and Python and TypeScript keep them to themselves.
INNER_GROUPS = {"error", "fact", "first"}


@dataclass(frozen=True)
class Constant:
    c_name: str
    group: str
    name: str
    value: int
    doc: str
    size_key: str
    """Its key for the size query, if it has one."""


@dataclass(frozen=True)
class Value:
    """A parameter, or an item of one that is an array."""

    name: str
    type: str
    """One of TYPES, "bool", or a group of constants."""
    default: str
    none: str

    @property
    def absent(self) -> str:
        """`none` as Python and TypeScript write it: a number, or a constant of their module `convert`."""
        return self.none if self.none.isdigit() else f"convert.{self.none}"


@dataclass(frozen=True)
class Lists:
    """Input arrays side by side, and the length that they share."""

    items: list[Value]
    length: str
    each: str
    """Either "arc" or "node", if there is a number for each of the graph's, or one for all."""


@dataclass(frozen=True)
class Function:
    name: str
    doc: str
    note: Note
    inputs: list[Value | Lists]
    outputs: list[Value]
    fills: Value | None
    """An output array, which a capacity and a count follow."""
    answers: list[str]
    """The statuses that it returns, unless that is only "ok"."""

    @property
    def builds(self) -> bool:
        return self.name not in READS | SOLVES

    @property
    def lists(self) -> list[Lists]:
        return [each for each in self.inputs if isinstance(each, Lists)]

    @property
    def values(self) -> list[Value]:
        """The inputs without the lengths."""
        return [
            value for each in self.inputs for value in (each.items if isinstance(each, Lists) else [each])
        ]

    @property
    def graph(self) -> str:
        """The input whose arcs or nodes `Lists.each` means."""
        return next(value.name for value in self.values if value.type == "graph")


class Header:
    def __init__(self, text: str) -> None:
        self.constants: dict[str, Constant] = {}
        self.groups: dict[str, list[Constant]] = {}
        self.callbacks: dict[str, tuple[int, int]] = {}
        """The numbers of the parameters and the results of each type of callback."""
        self._declared: dict[str, tuple[str, str]] = {}
        for comment, code in re.findall(r"^/\*\*\n(.*?)\n \*/\n(.*?)\n\n", text, re.S | re.M):
            doc, code = re.sub(r"^ \* ?", "", comment, flags=re.M), " ".join(code.split())
            if found := re.fullmatch(r"#define (SECATEUR_(?!VERSION)\w+) (-?\d+)", code):
                self._add_constant(found[1], int(found[2]), " ".join(doc.split()))
            elif found := re.match(r"typedef (.*)\(\*secateur_(\w+)_callback\)\((.*)\)", code):
                self.callbacks[found[2]] = found[3].count(",") + 1, int(found[1] != "void ")
            elif found := re.search(r"\bsecateur_(\w+)\((.*?)\)", code):
                self._declared[found[1]] = doc, found[2]
        if bare := set(re.findall(r"^\w.*\bsecateur_(\w+)\(", text, re.M)) - self._declared.keys():
            raise ValueError(f"these functions have no doc comment: {sorted(bare)}")
        named = READS.union(SOLVES, NOTES, *(names for _, names in BY_HAND))
        if unknown := named - self._declared.keys():
            raise ValueError(f"table.py names functions that the header lacks: {sorted(unknown)}")

    def _add_constant(self, c_name: str, value: int, doc: str) -> None:
        name = c_name.removeprefix("SECATEUR_").lower()
        group, _, name = (GROUP_OF[name], "", name) if name in GROUP_OF else name.partition("_")
        if not name:
            raise ValueError(f"{c_name} must be named SECATEUR_GROUP_MEMBER")
        key = re.search(r' Its key .*"(.*)"\.', doc)
        doc = doc.removesuffix(key[0]) if key else doc
        self.constants[c_name] = Constant(c_name, group, name, value, doc, key[1] if key else "")
        self.groups.setdefault(group, []).append(self.constants[c_name])

    def group_doc(self, group: str) -> str:
        return GROUP_DOCS.get(group, f"A choice of {group}.")

    def functions(self, *languages: str) -> list[Function]:
        """Those that are generated for any of the languages."""
        by_hand = {name for where, names in BY_HAND if where.issuperset(languages) for name in names}
        functions = []
        for name, (doc, parameters) in self._declared.items():
            try:
                functions += [] if name in by_hand else [self._function(name, doc, parameters)]
            except ValueError as error:
                raise ValueError(
                    f"secateur_{name} cannot be generated: {error}. "
                    "Change that, or write it by hand and list it in BY_HAND in table.py"
                ) from None
        return functions

    def _function(self, name: str, doc: str, declaration: str) -> Function:
        note, prose = NOTES.get(name, Note()), " ".join(doc.split())
        solver, *parameters = [(c.strip(), n) for c, n in re.findall(r"([^,]*?)(\w+)(?:,|$)", declaration)]
        # After the solver come values and lists with their length (n), and then outputs or one output array.
        shape = re.fullmatch(r"((?:v|l+n)*)(?:(o*)|onc)", "".join(_role(c) for c, _ in parameters))
        if solver[0] != "secateur_solver *" or not shape:
            raise ValueError(
                "it must take a solver, then inputs with a length after their arrays, then outputs"
            )
        if unknown := {*note.defaults, *note.none, *note.sets, *note.renamed} - {n for _, n in parameters}:
            raise ValueError(f"its note in table.py names no parameter: {sorted(unknown)}")

        def value(place: int) -> Value:
            c_type, name = parameters[place]
            return Value(name, self._type(c_type, name), note.defaults.get(name, ""), note.none.get(name, ""))

        inputs: list[Value | Lists] = []
        for part in re.finditer("v|l+n", shape[1]):
            *lists, last = range(*part.span())
            inputs.append(
                _lists(list(map(value, lists)), parameters[last][1], prose) if lists else value(last)
            )
        outputs = list(map(value, range(*shape.span(2))))
        returns = re.search(r"Returns .*?\.", prose)
        said = re.findall(r"SECATEUR_\w+", returns[0] if returns else "")
        answers = [status.name for status in self.groups["status"] if status.c_name in said]
        fills = value(shape.end(1)) if shape[2] is None else None
        return _checked(
            Function(name, doc, note, inputs, outputs, fills, [] if answers == ["ok"] else answers)
        )

    def _type(self, c_type: str, name: str) -> str:
        role, item = _role(c_type), c_type.removeprefix("const ").removesuffix(" *")
        known = ITEMS.get(item) if role == "l" else TYPES.get(item if role == "o" else c_type)
        if item == "int32_t" and role != "l":
            group = name.rpartition("_")[2]
            is_flag = role == "o" and name.startswith(("is_", "has_"))
            known = "bool" if is_flag else group if group in self.groups.keys() - INNER_GROUPS else None
        if not known:
            hint = ", and an int32_t must be named after its group of constants" * (item == "int32_t")
            raise ValueError(f"`{name}` has a type that is not known{hint}")
        return known


def _checked(function: Function) -> Function:
    """Refuses what a language would get wrong."""
    answers, outputs, fills = function.answers, function.outputs, function.fills
    for output in outputs:
        if f"`*{output.name}`" not in function.doc:
            raise ValueError(f"its doc does not say `*{output.name}`, so that may be an array")
    if answers and (outputs or fills):
        raise ValueError("it has both an answer and outputs")
    if any(output.type == "fact" for output in outputs) or (fills and fills.type not in ("fact", "uint32")):
        raise ValueError("an output array holds facts or uint32_t, and no other output is a fact")
    nones = {(value.type, value.none) for value in function.values if value.none}
    if not nones <= {("uint32", "UINT32_MAX"), ("literal", "0")}:
        raise ValueError("among inputs, only UINT32_MAX and the literal 0 can stand for none")
    if function.builds and (answers or fills or not re.search(r"[Bb]efore\s+sealing", function.doc)):
        raise ValueError('it is not in READS or SOLVES, so it must say "before sealing" and have no answer')
    return function


def _role(c_type: str) -> str:
    """A letter: a value, a list, its length n, an output, or the count of an output array."""
    plain = "v" if not c_type.endswith("*") else "l" if c_type.startswith("const ") else "o"
    return {"size_t": "n", "size_t *": "c", "const char *": "v"}.get(c_type, plain)


def _lists(items: list[Value], length: str, prose: str) -> Lists:
    if not re.fullmatch(r"(\w+_)?(count|length)|nodes|arcs|edges", length):
        raise ValueError(f"`{length}` is not named as a count or a length of items")
    each = re.search(rf"`{length}`(?: and `\w+`)? is the number of (arc|node)s, or 1 ", prose)
    return Lists(items, length, each[1] if each else "")
