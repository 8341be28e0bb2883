"""Writes what straight.h implies for C#, for the library's C entry and for ctypes. `./build.sh mirrors` runs this.

To add a function, declare it in straight.h, run this, and write its body in Straight.Native's `Api`.
"""
import re
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pycparser import CParser, c_ast

ROOT = Path(__file__).resolve().parent.parent
NOTICE = "Written by build/mirrors.py from straight.h, which documents these. Do not edit."

# Each scalar of C, in C# and in ctypes.
SCALARS = {
    "void": ("void", "None"), "char": ("byte", "c_char"), "uint8_t": ("byte", "c_uint8"), "int32_t": ("int", "c_int32"),
    "int64_t": ("long", "c_int64"), "size_t": ("nuint", "c_size_t"), "float": ("float", "c_float"),
    "double": ("double", "c_double"), "straight_status": ("int", "c_int"),
    "straight_progress": ("delegate* unmanaged<double, void*, int>", "Progress"),
}


@dataclass
class Item:
    """A field, a parameter, or a function with what it returns."""
    name: str
    base: str
    is_const: bool
    stars: int
    count: int  # Of an array, or else 0.

    @property
    def c_type(self) -> str:
        return f"{'const ' * self.is_const}{self.base}{'*' * self.stars}"


class Header:
    def __init__(self, text: str) -> None:
        # The parser takes neither comments nor directives, and nothing that is conditional belongs to the ABI.
        text = re.sub(r"/\*.*?\*/|#ifdef.*?#endif|^#[^\n]*", "", text, flags=re.DOTALL | re.MULTILINE)
        known = "".join(f"typedef int {name};" for name in SCALARS if name.endswith("_t"))
        self.structs: dict[str, list[Item]] = {}
        self.functions: list[tuple[Item, list[Item]]] = []
        self.statuses: list[tuple[str, str]] = []
        for node in CParser().parse(known + text).ext:
            inner: Any = getattr(getattr(node, "type", None), "type", None)
            if isinstance(node, c_ast.Typedef) and isinstance(inner, c_ast.Struct) and inner.decls:
                self.structs[node.name] = [_item(field.name, field.type) for field in inner.decls]
            elif isinstance(node, c_ast.Typedef) and node.name == "straight_status":
                self.statuses = [(_pascal(re.sub("^STRAIGHT_(ERROR_)?", "", value.name)), value.value.value)
                                 for value in inner.values.enumerators]
            elif isinstance(node, c_ast.Decl) and isinstance(node.type, c_ast.FuncDecl):
                parameters = [_item(each.name, each.type) for each in node.type.args.params if each.name]
                self.functions.append((_item(node.name.removeprefix("straight_"), node.type.type), parameters))

    def csharp_type(self, item: Item) -> str:
        base = f"Abi{_pascal(item.base)}" if item.base in self.structs else SCALARS.get(item.base, SCALARS["void"])[0]
        return base + "*" * item.stars

    def ctypes_type(self, item: Item) -> str:
        """A pointer to anything but a struct or text is an address."""
        stars, base = item.stars, _pascal(item.base) if item.base in self.structs else SCALARS.get(item.base, "  ")[1]
        if stars and item.base not in self.structs:
            stars, base = stars - 1, "c_char_p" if item.base == "char" and item.is_const else "c_void_p"
        return f"{'POINTER(' * stars}{base}{')' * stars}" + (f" * {item.count}" if item.count else "")


def csharp(header: Header) -> str:
    statuses = "".join(f"    {name} = {value},\n" for name, value in header.statuses)
    parts = [f"// {NOTICE}\nusing System.Runtime.InteropServices;\nusing DNNE;\n\n"
             "// C code assigns the fields.\n#pragma warning disable CS0649\n\nnamespace Straight.Native;\n",
             f"internal enum Status\n{{\n{statuses}}}\n"]
    for name, fields in header.structs.items():
        rows = "".join(f"    public {'fixed ' * (field.count > 0)}{header.csharp_type(field)} {_pascal(field.name)}"
                       f"{f'[{field.count}]' * (field.count > 0)};\n" for field in fields)
        parts.append(f"internal unsafe struct Abi{_pascal(name)}\n{{\n{rows}}}\n")
    exports = "\n".join(_export(header, *function) for function in header.functions)
    return "\n".join([*parts, "/// <summary>Each calls its namesake in <see cref=\"Api\"/>, and lets no exception "
                      "leave.</summary>\ninternal static unsafe class Exports\n{\n#if HOST_ENTRY\n"
                      "    // host/entry.c owns the public names.\n"
                      "    private const string Prefix = \"straight_managed_\";\n#else\n"
                      f"    private const string Prefix = \"straight_\";\n#endif\n\n{exports}}}\n"])


def entry(header: Header) -> str:
    def rows(returns_nothing: bool) -> str:
        return " \\\n".join(
            f"    X({function.c_type}, {function.name}, "
            f"({', '.join(f'{p.c_type} {p.name}' for p in given) or 'void'}), "
            f"({', '.join(p.name for p in given)}))"
            for function, given in header.functions if (function.c_type == "void") == returns_nothing)

    return (f"/* {NOTICE}\n * Each is its result's type, its name, its parameters and its arguments. */\n"
            f"#define FUNCTIONS(X) \\\n{rows(False)}\n#define PROCEDURES(X) \\\n{rows(True)}\n")


def version_script(header: Header) -> str:
    names = "".join(f"        straight_{function.name};\n" for function, _ in header.functions)
    return (f"/* {NOTICE}\n * Released programs ask for this version by name. */\n"
            f"V1.0 {{\n    global:\n        DotNetRuntimeDebugHeader;\n{names}    local: *;\n}};\n")


def python(header: Header) -> str:
    parts = ["Progress = CFUNCTYPE(c_int32, c_double, c_void_p)\n"]
    for name, fields in header.structs.items():
        rows = "".join(f'        ("{field.name}", {header.ctypes_type(field)}),\n' for field in fields)
        parts.append(f"class {_pascal(name)}(Structure):\n    _fields_ = [\n{rows}    ]\n")
    rows = "".join(_wrapped(f'"straight_{function.name}": ({header.ctypes_type(function)}, [\n'
                            f'{", ".join(map(header.ctypes_type, given))}\n]),')
                   for function, given in header.functions)
    body = "\n\n".join([*parts, f"FUNCTIONS: dict[str, tuple[Any, list[Any]]] = {{\n{rows}}}\n"])
    names = ", ".join(sorted(set(re.findall(r"\b(?:c_\w+|POINTER|CFUNCTYPE|Structure)\b", body))))
    return f'"""{NOTICE}"""\nfrom ctypes import (\n    {names},\n)\nfrom typing import Any\n\n{body}'


def mirrors() -> dict[Path, str]:
    header, native = Header((ROOT / "bindings/c/straight.h").read_text(encoding="utf-8")), ROOT / "src/Straight.Native"
    return {native / "Abi.cs": csharp(header), native / "host/functions.h": entry(header),
            native / "host/exports.map": version_script(header),
            ROOT / "bindings/python/straight/_abi.py": python(header)}


def _export(header: Header, function: Item, given: list[Item]) -> str:
    names = [each.name.split("_")[0] + _pascal("_".join(each.name.split("_")[1:])) for each in given]
    parameters = ",".join(f'\n        [C99Type("{each.c_type}")] {header.csharp_type(each)} {name}'
                          for each, name in zip(given, names))
    call = f"Api.{_pascal(function.name)}({', '.join(names)});\n"
    body = f" => {call}" if function.base != "straight_status" else (
        f"\n    {{\n        try\n        {{\n            {call}            return (int)Status.Ok;\n        }}\n"
        "        catch (Exception error)\n        {\n            return Native.LastError.Record(error);\n"
        "        }\n    }\n")
    return (f'    [UnmanagedCallersOnly(EntryPoint = Prefix + "{function.name}")]\n'
            + '    [C99DeclCode("#include <straight.h>")]\n' * (function is header.functions[0][0])
            + f'    [return: C99Type("{function.c_type}")]\n' * (function.c_type != "void")
            + f"    public static {header.csharp_type(function)} {_pascal(function.name)}({parameters}){body}")


def _item(name: str, node: Any) -> Item:
    stars = count = 0
    while not isinstance(node, c_ast.TypeDecl):
        stars, count = (stars + 1, count) if isinstance(node, c_ast.PtrDecl) else (stars, int(node.dim.value))
        node = node.type
    return Item(name, node.type.names[0], "const" in node.quals, stars, count)


def _pascal(name: str) -> str:
    return "".join(part.capitalize() for part in name.removeprefix("straight_").split("_"))


def _wrapped(entry: str) -> str:
    """An entry of three lines, on one if it fits."""
    first, middle, last = entry.split("\n")
    rows = textwrap.fill(middle, 119, initial_indent=8 * " ", subsequent_indent=8 * " ")
    return f"    {first}{middle}{last}\n" if len(entry) < 118 else f"    {first}\n{rows},\n    {last}\n"


if __name__ == "__main__":
    for path, content in mirrors().items():
        path.write_bytes(content.encode())
