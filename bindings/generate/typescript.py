"""The constants, their types and the methods of the JavaScript package."""

import re
from functools import partial

from docs import Translator, filled
from header import HANDLES, INNER_GROUPS, Constant, Function, Header, Lists, Value
from table import TYPESCRIPT
from text import NOTICE, bracketed, camel, indented, pascal

TYPES = {"uint32": "number", "int64": "Whole", "uint64": "Whole", "text": "string", "bool": "boolean"}
# What checks one value, and gives C's.
CHECKS = {
    **{"uint32": "convert.u32", "int64": "convert.i64", "uint64": "convert.u64", "text": "convert.text"},
    **{handle: f"this.#registry.{handle}Id" for handle in HANDLES.values()},
    "fact": "this.#registry.fact",
}
# The array for each type, where that is not an Int32Array.
ARRAYS = {
    **dict.fromkeys(("uint32", "integer", "graph"), "Uint32Array"),
    **{"int64": "BigInt64Array", "uint64": "BigUint64Array"},
}

call = partial(bracketed, step=2)


def files(header: Header) -> dict[str, list[str]]:
    docs = Translator(header, camel, member, none)
    modules = {"constants": constants(header), "enums": enums(docs), "methods": methods(docs)}
    return {f"bindings/wasm/src/{name}.ts": [f"// {NOTICE}", "", *lines] for name, lines in modules.items()}


def comment(paragraphs: list[str]) -> list[str]:
    lines = filled(paragraphs, 9)
    return ["/**", *indented(" * ", lines), " */"] if lines[1:] else [f"/** {lines[0]} */"]


def member(constant: Constant) -> str:
    return f'"{camel(constant.name)}"'


def none(value: Value, function: Function) -> str:
    return "undefined" if value in function.outputs else "Infinity" if value.type in TYPES else "null"


def table(group: str) -> str:
    return {"status": "statuses", "fact": "factKinds"}.get(group, re.sub("y$", "ie", group) + "s")


def constants(header: Header) -> list[str]:
    tables = {
        table(name): [f"{camel(it.name)}: {it.value}" for it in group]
        for name, group in header.groups.items()
    }
    tables["sizeKeys"] = [f'{camel(it.name)}: "{it.size_key}"' for it in header.groups["characteristic"]]
    tables["callbackTypes"] = [
        f"{name}: {{ parameters: {parameters}, results: {results} }}"
        for name, (parameters, results) in header.callbacks.items()
    ]
    return [
        line
        for name, items in tables.items()
        for line in call(f"export const {name} = {{ ", items, " };", depth=0)
    ]


def enums(docs: Translator) -> list[str]:
    lines = ['import type * as constants from "./constants.js";']
    for name, group in docs.header.groups.items():
        if name not in INNER_GROUPS:
            members = [f"- {member(constant)}: {docs.of_constant(constant)}" for constant in group]
            lines += ["", *comment([docs.header.group_doc(name), *members])]
            lines.append(f"export type {pascal(name)} = keyof typeof constants.{table(name)};")
    return lines


def methods(docs: Translator) -> list[str]:
    body = [line for function in docs.header.functions(TYPESCRIPT) for line in method(docs, function)]
    words = set(re.findall(r"\w+", " ".join(line for line in body if "*" not in line)))
    used = sorted(words & {pascal(group) for group in docs.header.groups.keys() - INNER_GROUPS})
    return [
        'import type { Connection } from "./connection.js";',
        'import * as constants from "./constants.js";',
        'import type { Each, Pairs, Whole } from "./convert.js";',
        'import * as convert from "./convert.js";',
        *call("import type { ", used, ' } from "./enums.js";', depth=0),
        'import type { Fact, Graph, Integer, Literal } from "./handles.js";',
        'import { FACT_WORDS, type Registry } from "./registry.js";',
        "",
        "/** The methods of `Solver` that follow from the functions of the header. */",
        "export abstract class Methods {",
        "  readonly #connection: Connection;",
        "  readonly #registry: Registry;",
        "",
        "  /** @internal */",
        "  constructor(connection: Connection) {",
        "    [this.#connection, this.#registry] = [connection, connection.registry];",
        "  }",
        *indented("  ", body),
        "}",
    ]


def type_of(value: Value) -> str:
    return TYPES.get(value.type, pascal(value.type))


def local(value: Value) -> str:
    return f"c{pascal(value.name)}"


def check(value: Value) -> str:
    return CHECKS[value.type] + "OrInfinity" * (value.none == "UINT32_MAX")


class Inputs:
    """What a method takes, the statements that convert that, and the arguments for C."""

    def __init__(self, header: Header, function: Function) -> None:
        self.header, self.function = header, function
        self.parameters: list[tuple[str, str, str]] = []
        """The name, the type and the default of each."""
        self.statements: list[str] = []
        self.arguments: list[str] = []
        self.docs = [f"`{old}` is the parameter `{new}`." for old, new in function.note.renamed.items()]
        for given in function.inputs:
            if isinstance(given, Value):
                self._value(given)
            else:
                self._lists(given)
        if function.note.options:
            self._gather(function.note.options)

    def _name(self, name: str) -> str:
        return camel(self.function.note.renamed.get(name, name))

    def _take(self, value: Value, declared: str) -> list[str]:
        """Adds a parameter. Returns it and its name for errors, which is what each check takes."""
        default = {"NULL": "[]", "UINT32_MAX": "Infinity"}.get(value.default, value.default)
        default = member(self.header.constants[default]) if default in self.header.constants else default
        self.parameters.append((name := self._name(value.name), declared, default))
        return [name, f'"{name}"']

    def _let(self, names: str, function: str, arguments: list[str]) -> None:
        self.statements += call(f"const {names} = {function}(", arguments, ");", depth=2)

    def _value(self, value: Value) -> None:
        is_nullable = bool(value.none) and value.type not in TYPES
        named = self._take(value, type_of(value) + " | null" * is_nullable)
        if value.type in CHECKS:
            self._let(
                local(value), f"{named[0]} === null ? {value.none} : " * is_nullable + check(value), named
            )
        else:
            self._let(local(value), "convert.constant", [f"constants.{table(value.type)}", *named])
        self.arguments.append(local(value))

    def _lists(self, lists: Lists) -> None:
        items, first, pairs = lists.items, lists.items[0], self.function.note.pairs
        if [item.type for item in items] == ["fact"]:
            self._let(local(first), "this.#registry.facts", self._take(first, "Iterable<Fact>"))
            self.arguments.append(f"...{local(first)}")
            return
        if any(item.type == "fact" for item in items):
            raise ValueError(f"secateur_{self.function.name} has facts beside another list: write it by hand")
        if len(items) == 2 and pairs:
            types = f"<{', '.join(map(type_of, items))}>".replace("<number, number>", "")
            self.parameters.append((pairs, f"Pairs{types}", ""))
            self._let(
                f"[{', '.join(map(local, items))}]",
                "convert.unzip",
                [pairs, f'"{pairs}"', *map(check, items)],
            )
            self.docs.append(
                f"Item i of `{pairs}` is `[{', '.join(f'{camel(it.name)}[i]' for it in items)}]`."
            )
        else:
            for item in items:
                rest = [
                    *self._take(item, f"{'Each' if lists.each else 'Iterable'}<{type_of(item)}>"),
                    check(item),
                ]
                if item is not first:
                    self._let(local(item), "convert.exactly", [f"{local(first)}.length", *rest])
                elif lists.each:
                    count = f"{self._name(self.function.graph)}.{lists.each}Count"
                    self._let(local(item), "convert.each", [count, *rest])
                else:
                    self._let(local(item), "convert.list", rest)
        self.arguments += [f"new {ARRAYS.get(item.type, 'Int32Array')}({local(item)})" for item in items]
        self.arguments.append(f"{local(first)}.length")

    def _gather(self, options: str) -> None:
        """Puts the parameters that have defaults into one object."""
        gathered = [parameter for parameter in self.parameters if parameter[2]]
        fields = "; ".join(f"{name}?: {declared}" for name, declared, _ in gathered)
        self.parameters = [
            *(each for each in self.parameters if not each[2]),
            (options, f"{{ {fields} }}", ""),
        ]
        pattern = ", ".join(f"{name} = {default}" for name, _, default in gathered)
        keys = ", ".join(f'"{name}"' for name, _, _ in gathered)
        self.statements.insert(0, f'const {{ {pattern} }} = convert.named({options}, "{options}", [{keys}]);')


def raised(value: Value, raw: str, big: str) -> tuple[str, str]:
    """The type of an output, and what converts it. `big` names the twin method that gives bigints."""
    if value.type in HANDLES.values():
        made = (
            type_of(value),
            f"this.#{'connection' if value.type == 'graph' else 'registry'}.{value.type}({raw})",
        )
    else:
        made = {
            "bool": ("boolean", f"{raw} !== 0"),
            "uint32": ("number", raw),
            "uint64": ("number", f"convert.exact({raw})"),
            "int64": ("number", f'convert.exact({raw}, "{big}")') if big else ("bigint", raw),
        }.get(value.type, (type_of(value), f"convert.nameOf(constants.{table(value.type)}, {raw})"))
    return (
        (f"{made[0]} | undefined", f"{raw} === {value.absent} ? undefined : {made[1]}")
        if value.none
        else made
    )


def ending(function: Function, arguments: list[str], big: str) -> tuple[str, list[str]]:
    """The type of the result, and the statements from the call on."""
    arguments = [f'"{function.name}"', *arguments]
    if function.answers:
        answers = " | ".join(f'"{answer}"' for answer in function.answers)
        return answers, call("return this.#connection.call(", arguments, ");", depth=2)
    if fills := function.fills:
        words, read = {"fact": ("FACT_WORDS", "this.#registry.readFacts"), "uint32": ("1", "Array.from")}[
            fills.type
        ]
        return f"{type_of(fills)}[]", call(
            f"return {read}(this.#connection.collect(", [words, *arguments], "));", depth=2
        )
    outputs = {camel(output.name): output for output in function.outputs}
    lines = [f"const {name} = new {ARRAYS.get(it.type, 'Int32Array')}(1);" for name, it in outputs.items()]
    lines += call("this.#connection.call(", [*arguments, *outputs], ");", depth=2)
    place = " + place" * function.note.makes_one_each
    results = {name: raised(output, f"{name}[0]!{place}", big) for name, output in outputs.items()}
    types = [f"{name}: {declared}" for name, (declared, _) in results.items()]
    match list(results.values()):
        case []:
            return "void", lines
        case [(declared, made)] if place:
            return f"{declared}[]", [
                *lines,
                f"return {local(function.lists[0].items[0])}.map((_, place) => {made});",
            ]
        case [(declared, made)]:
            return declared, [*lines, f"return {made};"]
        case several if all(output.type in TYPES for output in function.outputs):
            return f"[{', '.join(types)}]", lines + call(
                "return [", [made for _, made in several], "];", depth=2
            )
        case _:
            fields = [f"{name}: {made}" for name, (_, made) in results.items()]
            return f"{{ {'; '.join(types)} }}", lines + call("return { ", fields, " };", depth=2)


def method(docs: Translator, function: Function) -> list[str]:
    inputs, name = Inputs(docs.header, function), camel(function.name)
    parameters = [
        f"{it}: {declared}{default and f' = {default}'}" for it, declared, default in inputs.parameters
    ]

    def written(name: str, paragraphs: list[str], big: str) -> list[str]:
        result, rest = ending(function, inputs.arguments, big)
        signature = call(f"{name}(", parameters, f"): {result} {{", depth=1)
        return ["", *comment(paragraphs), *signature, *indented("  ", inputs.statements + rest), "}"]

    if all(output.type != "int64" for output in function.outputs):
        return written(name, docs.of_function(function, inputs.docs), "")
    big = f"big{pascal(function.name)}"
    paragraphs = docs.of_function(function, [*inputs.docs, f"From 2^53 on, this throws: use `{big}`."])
    return written(name, paragraphs, big) + written(big, [f"The same as `{name}`, in bigints."], "")
