"""The enumerations, the methods and the table of stored calls of the Python package."""

import re
from functools import partial

from docs import Translator, filled
from header import HANDLES, INNER_GROUPS, Constant, Function, Header, Lists, Value
from table import ALL, PYTHON
from text import NOTICE, bracketed, indented, pascal

NUMBERS = {"uint32": "convert.UINT32", "int64": "convert.INT64", "uint64": "convert.UINT64"}
# The type of each output in C, where that is not int32_t.
STORAGE = {"integer": "uint32", "graph": "uint32", **{number: number for number in NUMBERS}}
TYPES = {**dict.fromkeys(NUMBERS, "int"), "text": "str", "bool": "bool"}
OWNED = {*HANDLES.values(), "fact"}

call = partial(bracketed, step=4)


def files(header: Header) -> dict[str, list[str]]:
    docs = Translator(header, str, lambda constant: f"`{member(constant)}`", lambda *_: "None")
    modules = {"_enums": enums(docs), "_methods": methods(docs), "_journal": journal(header)}
    return {
        f"bindings/python/src/secateur/{name}.py": [f"# {NOTICE}", *lines] for name, lines in modules.items()
    }


def docstring(paragraphs: list[str], depth: int) -> list[str]:
    first, *rest = filled(paragraphs, 4 * depth + 6)
    return [f'"""{first}', *rest, '"""'] if rest else [f'"""{first}"""']


def member(constant: Constant) -> str:
    if constant.group == "error":
        return f"{pascal(constant.name)}Error"
    return f"{pascal(constant.group)}.{constant.name.upper()}"


def enums(docs: Translator) -> list[str]:
    groups = {name: group for name, group in docs.header.groups.items() if name not in INNER_GROUPS}
    lines = ['"""The header\'s constants, by group."""', "", "from enum import Enum, StrEnum", ""]
    lines += ["from ._answer import Answer", ""]
    lines += call("__all__ = [", [f'"{pascal(name)}"' for name in sorted(groups)], "]", depth=0)
    for name, group in groups.items():
        bases = {"status": "Answer, StrEnum", "state": "Answer"}.get(name, "Enum")
        more = ["Each equals its name in lower case, which is how a job gives it."] * (name == "status")
        body = [*docstring([docs.header.group_doc(name), *more], 1), ""]
        for constant in group:
            value = f'"{constant.name}"' if name == "status" else constant.value
            body += [f"{constant.name.upper()} = {value}", *docstring([docs.of_constant(constant)], 1)]
        lines += ["", "", f"class {pascal(name)}({bases}):", *indented("    ", body)]
    statuses = [f"{status.value}: {member(status)}" for status in groups["status"]]
    keys = [f'{member(it)}: "{it.size_key}"' for it in docs.header.constants.values() if it.size_key]
    return [
        *lines,
        "",
        "",
        *call("STATUSES = {", statuses, "}", depth=0),
        *call("SIZE_KEYS = {", keys, "}", depth=0),
    ]


def journal(header: Header) -> list[str]:
    letters = {"graph": "g", "integer": "i", "fact": "f"}
    lines = [
        '"""The calls that a pickle repeats."""',
        "",
        "# A letter for each argument: a Graph, one or more Integers, Facts, or another.",
        "ARGUMENTS = {",
    ]
    for function in (function for function in header.functions(*ALL) if function.builds):
        word = "".join(
            "".join(letters.get(item.type, ".") for item in given.items) + "."
            if isinstance(given, Lists)
            else letters.get(given.type, ".")
            for given in function.inputs
        )
        lines.append(f'    "{function.name}": "{word}{"." * len(function.outputs)}",')
    return [*lines, "}"]


def methods(docs: Translator) -> list[str]:
    body = [line for function in docs.header.functions(PYTHON) for line in ["", *method(docs, function)]]
    words = set(re.findall(r"\w+", " ".join(body)))
    used = sorted(words & {pascal(group) for group in docs.header.groups.keys() - INNER_GROUPS})
    return [
        '"""The methods of `Solver` that follow from the functions of the header."""',
        "",
        "from collections.abc import Iterable",
        "",
        "from . import _numbers as convert",
        "from ._enums import (",
        *(f"    {name}," for name in used),
        ")",
        "from ._handles import Fact, Graph, Integer, Literal",
        "from ._library import ffi",
        "from ._model import Model",
        "from ._numbers import Numbers",
        "",
        "",
        "class Methods(Model):",
        *indented("    ", body[1:]),
    ]


def type_of(value: Value) -> str:
    return TYPES.get(value.type, pascal(value.type))


def parameter(header: Header, value: Value, declared: str) -> str:
    default = (
        "None" if value.default == value.none != "" else "()" if value.default == "NULL" else value.default
    )
    default = member(header.constants[default]) if default in header.constants else default
    return f"{value.name}: {declared}{' | None' * bool(value.none)}{default and f' = {default}'}"


def declared(value: Value, lists: Lists | None) -> str:
    if lists and value.type in NUMBERS:
        return "int | Numbers" if lists.each else "Numbers"
    return f"Iterable[{type_of(value)}]" if lists else type_of(value)


def lowered(function: Function, value: Value, lists: Lists | None) -> tuple[str, list[str]]:
    """What checks an input and converts it for C, and the arguments of that."""
    name, none = value.name, value.absent
    unless_none = f"{none} if {name} is None else " * bool(value.none)
    if value.type in OWNED:
        return f"{unless_none}self._handles.{value.type}{'s' * bool(lists)}", [name]
    if value.type not in NUMBERS:
        return (
            ("convert.encoded", [name])
            if value.type == "text"
            else ("convert.constant", [name, type_of(value)])
        )
    arguments = [unless_none + name, NUMBERS[value.type], f'"{name}"']
    if lists and lists.each:
        return "convert.each", [arguments[0], f"{function.graph}.{lists.each}_count", *arguments[1:]]
    return "convert." + (
        "unordered" if name in function.note.sets else "numbers" if lists else "number"
    ), arguments


def maker(value: Value) -> str:
    """What converts an output from C."""
    if value.type in OWNED:
        return "self._graph" if value.type == "graph" else f"self._handles.make_{value.type}"
    return type_of(value)


def raised(value: Value, raw: str) -> str:
    return f"None if {raw} == {value.absent} else " * bool(value.none) + f"{maker(value)}({raw})"


def c_type(value: Value) -> str:
    return "secateur_fact" if value.type == "fact" else f"{STORAGE.get(value.type, 'int32')}_t"


def inputs(header: Header, function: Function) -> tuple[list[str], list[str], list[str]]:
    """What a method takes, the statements that convert that, and the arguments for C."""
    parameters, body, arguments = ["self"], [], [f'"{function.name}"']
    for given in function.inputs:
        lists, values = (given, given.items) if isinstance(given, Lists) else (None, [given])
        for value in values:
            parameters.append(parameter(header, value, declared(value, lists)))
            converter, converted = lowered(function, value, lists)
            body += call(f"c_{value.name} = {converter}(", converted, ")", depth=2)
            arguments.append(f"c_{value.name}")
        if lists and len(values) > 1:
            named = [f"{value.name}=c_{value.name}" for value in values]
            body += call(f"c_{lists.length} = convert.same_length(", named, ")", depth=2)
            arguments.append(f"c_{lists.length}")
        elif lists:
            arguments.append(f"len({arguments[-1]})")
    return parameters, body, arguments


def method(docs: Translator, function: Function) -> list[str]:
    parameters, body, arguments = inputs(docs.header, function)
    for output in function.outputs:
        # The arguments of a call that builds are pickled, so they cannot be cffi's.
        room = f"convert.zeros(convert.{STORAGE.get(output.type, 'int32').upper()})"
        body.append(f"{output.name} = " + (room if function.builds else f'ffi.new("{c_type(output)} *")'))
        arguments.append(output.name)

    types = [type_of(output) + " | None" * bool(output.none) for output in function.outputs]
    results = [raised(output, f"{output.name}[0]") for output in function.outputs]
    head, tail = "self._post(" if function.builds else "self._native.call(", []
    if function.answers:
        result, head = "Status", "return self._answer("
    elif fills := function.fills:
        result, head = f"list[{type_of(fills)}]", "return self._list("
        arguments[1:1] = f'"{c_type(fills)}"', maker(fills)
    elif function.note.makes_one_each:
        first, count = function.outputs[0], f"len(c_{function.lists[0].items[0].name})"
        result = f"list[{types[0]}]"
        tail = [f"return [{raised(first, f'{first.name}[0] + place')} for place in range({count})]"]
    elif len(results) > 1:
        result, tail = f"tuple[{', '.join(types)}]", call("return (", results, ")", depth=2)
    else:
        result, tail = (types[0], [f"return {results[0]}"]) if results else ("None", [])
    body = [*docstring(docs.of_function(function), 2), *body, *call(head, arguments, ")", depth=2), *tail]
    return [*call(f"def {function.name}(", parameters, f") -> {result}:", depth=1), *indented("    ", body)]
