"""include/secateur.hpp: the frame in bindings/cpp, with the constants and the methods filled in."""

from functools import partial
from pathlib import Path

from docs import Translator, filled
from header import Constant, Function, Header, Lists, Value
from table import CPP, READS
from text import NOTICE, bracketed, indented, pascal

FRAME = "bindings/cpp/secateur.hpp.in"
TYPES = {
    "uint32": "uint32_t",
    "int64": "int64_t",
    "uint64": "uint64_t",
    "text": "const char *",
    "bool": "bool",
}
GROUPS = {"error": "ErrorKind", "fact": "FactKind"}
KEYWORDS = {"class": "school_class", "false": "is_false", "true": "is_true"}

call = partial(bracketed, step=4, last="")


def files(header: Header, root: Path) -> dict[str, list[str]]:
    docs = Translator(header, str, lambda constant: f"`{member(constant)}`", none)
    functions = header.functions(CPP)
    keys = [f'"{constant.size_key}"' for constant in header.groups["characteristic"]]
    parts = {
        "@CONSTANTS@": [line for group in header.groups if group != "first" for line in enum(docs, group)],
        "@SIZE_KEYS@": call("inline constexpr const char *characteristic_keys[] = {", keys, "};", depth=0),
        "@OUTPUTS@": [line for function in functions for line in struct(function)],
        "@METHODS@": [line for function in functions for line in indented("    ", methods(docs, function))],
    }
    lines = [line for old in (root / FRAME).read_text().splitlines() for line in parts.get(old, [old])]
    return {"include/secateur.hpp": [f"// {NOTICE}", f"// Its hand-written frame is {FRAME}.", "", *lines]}


def comment(paragraphs: list[str]) -> list[str]:
    return indented("/// ", filled(paragraphs, 8))


def member(constant: Constant) -> str:
    return (
        f"{GROUPS.get(constant.group, pascal(constant.group))}::{KEYWORDS.get(constant.name, constant.name)}"
    )


def none(value: Value, function: Function) -> str:
    if value in function.outputs:
        return value.none
    return "`no_limit`" if value.type == "uint32" else value.none if value.type in TYPES else "std::nullopt"


def enum(docs: Translator, group: str) -> list[str]:
    name = GROUPS.get(group, pascal(group))
    lines = [*comment([docs.header.group_doc(group)]), f"enum class {name} : int32_t {{"]
    for constant in docs.header.groups[group]:
        entry = f"{member(constant).partition('::')[2]} = {constant.c_name},"
        lines += indented("    ", [*comment([docs.of_constant(constant)]), entry])
    return [*lines, "};", ""]


def type_of(value: Value) -> str:
    return TYPES.get(value.type, pascal(value.type))


def struct_name(function: Function) -> str:
    return function.note.struct or pascal(function.name)


def struct(function: Function) -> list[str]:
    if len(function.outputs) < 2:
        return []
    fields = [f"    {type_of(output)} {output.name};" for output in function.outputs]
    return [
        f"/// What Solver::{function.name}() gives.",
        f"struct {struct_name(function)} {{",
        *fields,
        "};",
        "",
    ]


def parameter(header: Header, value: Value, declared: str) -> str:
    default = {"NULL": "{}", "UINT32_MAX": "no_limit"}.get(value.default, value.default)
    default = member(header.constants[default]) if default in header.constants else default
    return declared + " " * (declared[-1] not in "&*") + value.name + (default and f" = {default}")


def methods(docs: Translator, function: Function) -> list[str]:
    parameters, arguments, checks = [], [f"secateur_{function.name}"], []
    for given in function.inputs:
        if isinstance(given, Lists):
            *others, last = (item.name for item in given.items)
            parameters += [parameter(docs.header, it, f"const List<{type_of(it)}> &") for it in given.items]
            arguments += [*(f"detail::beside({other}, {last}.size())" for other in others), last]
        elif given.none and given.type not in TYPES:
            parameters.append(parameter(docs.header, given, f"std::optional<{type_of(given)}>"))
            arguments.append(f"{given.name}.value_or({type_of(given)}{{{given.none}}})")
            text = f'"{function.name}: a default handle is no {given.type}"'
            checks += [
                f"if ({given.name} == {type_of(given)}{{}})",
                f"    return Error(ErrorKind::bad_handle, {text});",
            ]
        else:
            parameters.append(parameter(docs.header, given, type_of(given)))
            arguments.append(given.name)

    def method(
        result: str, head: str, tail: str = ");", before: str = "", span: Value | None = None
    ) -> list[str]:
        own = [*parameters, f"Span<{type_of(span)}> {span.name}"] if span else parameters
        body = call(f"return {head}(", [*arguments, span.name] if span else arguments, tail, depth=2)
        end = ") const {" if function.name in READS else ") {"
        signature = call(f"Result<{result}> {function.name}(", own, end, depth=1)
        return [*signature, *indented("    ", [*checks, *filter(None, [before]), *body]), "}", ""]

    doc = comment(docs.of_function(function))
    if fills := function.fills:
        doc += method(f"std::vector<{type_of(fills)}>", f"all<{type_of(fills)}>")
        doc += comment([f"The same, into `{fills.name}`. Returns the number of items written."])
        return doc + method("size_t", "get<size_t>", span=fills)
    match [type_of(output) for output in function.outputs]:
        case []:
            return doc + (method("Status", "run") if function.answers else method("void", "post"))
        case ["bool"]:
            return doc + method("bool", "truth(get<int32_t>", "));")
        case [one] if function.note.makes_one_each:
            count = f"{function.lists[0].items[-1].name}.size()"
            return doc + method(f"std::vector<{one}>", f"in_a_row(get<{one}>", f"), {count});")
        case [one]:
            return doc + method(one, f"get<{one}>")
        case _:
            arguments += [f"detail::raw(&out.{output.name})" for output in function.outputs]
            return doc + method(
                struct_name(function), "with(run", "), out);", f"{struct_name(function)} out{{}};"
            )
