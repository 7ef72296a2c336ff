"""Reads the public headers: each declaration, with the comment that explains it."""
import re
from dataclasses import dataclass, field
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "core" / "include" / "hyperline"

COMMENT = re.compile(r"/\*.*?\*/", re.S)
TOKEN = re.compile(r"/\*.*?\*/|#(?:\\\n|[^\n])*|\n[ \t]*\n|.", re.S)
PLUMBING = re.compile(r"#\s*(if|elif|else|endif|include|define (HYPERLINE_|HL_LINKAGE|HL_API))")


@dataclass
class Declaration:
    """A function, type or macro; or a struct's member or an enum's value."""
    code: str
    comment: str
    members: list["Declaration"] = field(default_factory=list)

    @property
    def is_enum(self) -> bool:
        return bool(re.match(r"(typedef )?enum", self.code))

    @property
    def names(self) -> list[str]:
        """What it declares: `double x, y` declares two."""
        code = re.sub(r"\{.*\}|\[.*?\]|=.*", "", self.code, flags=re.S)
        if named := re.search(r"#define (\w+)|\(\*(\w+)\)|(\w+)\(", code):
            return [named[named.lastindex or 0]]
        return [re.findall(r"\w+", part)[-1] for part in code.split(",")]


@dataclass
class Header:
    name: str
    comment: str
    declarations: list[Declaration]


def prose(comment: str) -> str:
    paragraphs = re.split(r"\n\s*\n", re.sub(r"(?m)^\s*\*(?!/)", "", comment[2:-2]))
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs).strip()


def declaration(code: str, comment: str) -> Declaration:
    code = code.strip()
    if code.startswith("static inline"):
        return Declaration(code[:code.index("{")].strip(), comment)
    if "{" not in code:
        return Declaration(" ".join(COMMENT.sub("", code).split()).removeprefix("HL_API "), comment)
    start, end = code.index("{"), code.rindex("}")
    found = Declaration(" ".join(f"{code[:start]}{{ ... {code[end:]}".split()), comment)
    found.members = split(code[start + 1:end], "," if found.is_enum else ";")
    return found


def split(text: str, separator: str) -> list[Declaration]:
    """A comment after a declaration on its line is its own. One above serves all as far as a blank line or
    the next such comment."""
    found: list[Declaration] = []
    code, above, depth, line_open = "", "", 0, False
    for token in TOKEN.findall(text):
        if depth:
            code += token
            depth += (token in ("{", "(")) - (token in ("}", ")"))
            if not depth and token == "}" and code.lstrip().startswith("static inline"):
                found.append(declaration(code, above))
                code = ""
        elif token.startswith("/*") and code.strip():  # after an enum's last value
            found.append(declaration(code, prose(token)))
            code = ""
        elif token.startswith("/*") and line_open:
            found[-1].comment = prose(token)
        elif token.startswith("/*"):
            above = prose(token)
        elif token.startswith("#"):
            if not PLUMBING.match(token):
                found.append(declaration(token, above))
        elif token == separator:
            found.append(declaration(code, above))
            code, line_open = "", True
        else:
            if token.count("\n") > 1 and not code.strip():
                above = ""
            code += token
            depth += token in ("{", "(")
            line_open = line_open and token == " "
    return found + [declaration(code, above)] if code.strip() else found


def read(folder: Path = FOLDER) -> list[Header]:
    """Each header comes after those that it includes."""
    headers: dict[str, Header] = {}

    def visit(name: str) -> None:
        text = (folder / name).read_text()
        for included in re.findall(r'#include "(.*)"', text):
            visit(included)
        opening, rest = text.split("*/", 1)
        headers.setdefault(name, Header(name, prose(opening + "*/"), split(rest, ";")))

    for path in sorted(folder.glob("*.h")):
        visit(path.name)
    return list(headers.values())
