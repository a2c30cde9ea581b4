"""Turns the header's doc comments into those of another language."""

import re
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from header import Constant, Function, Header, Value
from text import WIDTH, pascal

# Turns of phrase that only C has.
PHRASES = {
    r"to 1 if (.*), and otherwise to 0": r"to whether \1",
    r"\bSets `\*\w+`(?: and `\*\w+`)? to": "Returns",
    r"\bsets `\*(?!count)\w+`(?: and `\*\w+`)? to": "returns",
    r"the status is (?=SECATEUR_ERROR_)": "the error is ",
    r", (SECATEUR_\w+) or an error": r" or \1",
    r",? or an error": "",
}


@dataclass(frozen=True)
class Translator:
    """Each function spells something of the header in the language."""

    header: Header
    name: Callable[[str], str]
    constant: Callable[[Constant], str]
    none: Callable[[Value, Function], str]

    def of_constant(self, constant: Constant) -> str:
        """Without the group, which the header gives as in "A degree: ..."."""
        doc = re.sub(rf"^An? {constant.group}: (.)", lambda found: found[1].upper(), constant.doc)
        return self._names(doc)

    def of_function(self, function: Function, more: Iterable[str] = ()) -> list[str]:
        """Paragraphs, with `more` as the last. Sentences about pointers and lengths are left out."""
        hidden = [f"`{lists.length}`" for lists in function.lists] + ["NULL"]
        hidden += ["`capacity`", "`*count`"] if function.fills else []
        hidden += [f"`*{function.outputs[0].name}`"] if len(function.outputs) == 1 else []
        paragraphs: list[str] = []
        for paragraph in function.doc.split("\n\n"):
            if paragraph.startswith(" "):
                paragraphs.append(self._names(textwrap.dedent(paragraph)))
                continue
            paragraph = " ".join(paragraph.split())
            for phrase, other in PHRASES.items():
                paragraph = re.sub(phrase, other, paragraph)
            sentences = re.split(r"(?<=\.) ", paragraph)
            kept = [sentence for sentence in sentences if not any(word in sentence for word in hidden)]
            if not paragraphs and sentences[0] not in kept:
                raise ValueError(f"the first sentence on secateur_{function.name} must name none of {hidden}")
            paragraph = " ".join(kept).replace("`*", "`")
            for value in (value for value in function.values + function.outputs if value.none):
                paragraph = re.sub(rf"\b{value.none}\b", self.none(value, function), paragraph)
            paragraphs.append(self._names(paragraph))
        each = [
            f"`{self.name(lists.items[0].name)}` has a number for each {lists.each}, or is one for all."
            for lists in function.lists
            if lists.each
        ]
        return list(filter(None, [*paragraphs, " ".join([*each, *more])]))

    def _names(self, text: str) -> str:
        text = re.sub(r"(?<=`)[a-z_]+(?=[`\[])", lambda found: self.name(found[0]), text)
        text = re.sub(r"secateur_(\w+)\(\)", lambda found: f"`{self.name(found[1])}`", text)
        text = re.sub(r"SECATEUR_([A-Z]+)_\b", lambda found: f"`{pascal(found[1])}`", text)
        constants = self.header.constants
        return re.sub(
            r"SECATEUR_\w+", lambda it: self.constant(constants[it[0]]) if it[0] in constants else it[0], text
        )


def filled(paragraphs: Iterable[str], margin: int) -> list[str]:
    """Lines that leave `margin` columns free. A paragraph that has lines of its own is a table."""
    lines: list[str] = []
    for paragraph in paragraphs:
        wrapped = textwrap.wrap(paragraph, WIDTH - margin, break_on_hyphens=False)
        lines += ["", *(paragraph.splitlines() if "\n" in paragraph else wrapped)]
    return lines[1:]
