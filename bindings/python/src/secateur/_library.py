"""Loads the libraries. Their declarations are generated from the headers when the wheel is built."""

import os
from array import array
from importlib import import_module
from pathlib import Path
from typing import Any

ffi: Any = import_module("._declarations", __package__).ffi


def _load(name: str) -> Any:
    # A daemon thread may still be searching when Python exits, so the code is never unloaded.
    return ffi.dlopen(str(Path(__file__).with_name(name)), os.RTLD_NOW | os.RTLD_NODELETE)


lib = _load("libsecateur.so")
callbacks = _load("libcallbacks.so")

_ITEMS = {"i": "int32_t", "I": "uint32_t", "q": "int64_t", "d": "double"}
_ARRAYS = {code: ffi.typeof(f"{item}[]") for code, item in _ITEMS.items()}
_FACTS = ffi.typeof("secateur_fact[]")


def to_c(argument: Any) -> Any:
    """Lends an array to C, and copies a list as facts. cffi checks each type against the header's."""
    if type(argument) is array:
        return ffi.from_buffer(_ARRAYS[argument.typecode], argument) if argument else ffi.NULL
    return ffi.new(_FACTS, argument) if type(argument) is list else argument


def text(pointer: Any) -> str:
    return str(ffi.string(pointer), "utf-8", "replace")
