"""The library's messages name an option by the command's flag. This puts Python's keyword in its place."""

import re

_SWITCHES = {
    "--acceptor": "acceptor=True",
    "--disjoint": "disjoint=True",
    "--group": "group=True",
    "--header": "header=True",
    "--no-header": "header=False",
    "--tokens": "tokens=True",
    "--weighted": "weighted()",
}
_QUOTED_COMMANDS = {
    "`automaton build`": "`Automaton.from_expression`",
    "`encode --disjoint`": "`encode` with disjoint=True",
    "`check --batch`": "`check` on each",
    "`eval --text`": "a Function, one record at a time",
}
# The values that messages give these flags. Any other word after a flag is part of the sentence.
_WITH_VALUE = (
    r"--(?P<name>basis(?= tree)|to(?= (?:dot|json))|encoding(?= windows-)|dialect(?= (?:openfst|hfst))"
    r"|labels(?= (?:names|numbers))|project(?= (?:input|output))) (?P<choice>[\w-]+)"
)
_OPTION = re.compile(
    r"(?<![^\s(])(?:--limit (?P<limit>[a-z]+)=(?P<value>\w+)"
    r"|--columns (?P<first>\d+),(?P<second>\d+)"
    rf"|{_WITH_VALUE}"
    r"|--[a-z]+(?:-[a-z]+)*)"
)
_QUOTED_OPTION = re.compile(f"`{_WITH_VALUE}`")
# What the user wrote stands in back quotes, or in the place and the excerpt under an error.
_VERBATIM = re.compile(r"(`[^`\n]*`|^ --> .*|^  \| .*)", re.MULTILINE)


def respelled(message: str) -> str:
    """`message` with a keyword for each flag, outside the user's own text."""
    if "--" not in message and "`automaton " not in message:
        return message
    pieces = []
    for index, piece in enumerate(_VERBATIM.split(message)):
        is_verbatim = index % 2 == 1
        if not is_verbatim:
            pieces.append(_OPTION.sub(_keyword, piece))
        elif _QUOTED_OPTION.fullmatch(piece):
            pieces.append(_QUOTED_OPTION.sub(r'`\1="\2"`', piece))
        else:
            pieces.append(_QUOTED_COMMANDS.get(piece, piece))
    return "".join(pieces)


def _keyword(option: re.Match[str]) -> str:
    if option["limit"]:
        return f'limits={{"{option["limit"]}": {option["value"]}}}'
    if option["first"]:
        return f"columns=({option['first']}, {option['second']})"
    if option["choice"]:
        return f'{option["name"]}="{option["choice"]}"'
    return _SWITCHES.get(option[0], option[0].removeprefix("--").replace("-", "_") + "=")
