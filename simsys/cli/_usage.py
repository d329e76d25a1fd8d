"""Mistakes in the command line itself."""

import re
from typing import Any

from simsys.errors import InputError
from simsys.language import Text

# typer words these in English alone. Each pattern is replaced wherever it stands.
_JAPANESE = {
    r"Missing argument (.+?)\.$": r"引数 \1 がない。",
    r"Missing option (\S+)\.": r"オプション \1 がない。",
    r"Missing command\.": "コマンドがない。",
    r"No such command (.+?')\.": r"\1 というコマンドはない。",
    r"No such option:? (\S+?)\.?(?= |$)": r"\1 というオプションはない。",
    r" ?Did you mean (.+)\?": r"\1 の誤りではないか。",
    r" ?\(Possible options: (.+)\)": r"\1 の誤りではないか。",
    r"Got unexpected extra argument\S* \((.*)\)": r"余分な引数がある：\1。",
    r"Option (\S+) requires .*": r"オプション \1 には値が必要である。",
    r"Option (\S+) does not take a value\.": r"オプション \1 は値をとらない。",
    r"Invalid value for (\S+): (?:Value error, )?": r"\1 の値が正しくない。",
    r"('.*') is not one of (.+)\.": r"\1 は使えない。次から選ぶこと：\2。",
    r"(?<=。)[^。]*valid integer.*": "整数で指定すること。",
    r"(?<=。)[^。]*valid (?:number|float).*": "数値で指定すること。",
    r"(?<=。)\w+ ('.*') is not readable\.": r"\1 を読む権限がない。",
}


def usage_message(error: Any) -> Text:
    """What typer found wrong, with the command's usage."""
    en = ja = error.format_message().replace("Value error, ", "")
    for pattern, wording in _JAPANESE.items():
        ja = re.sub(pattern, wording, ja)
    message = Text(f"error: {en}", f"エラー：{ja}")
    if (context := getattr(error, "ctx", None)) is None:
        return message
    usage, command = context.get_usage(), context.command_path
    return Text("\n", "\n").join(
        [
            Text(usage, usage.replace("Usage: ", "使い方：")),
            Text(f"Try '{command} --help' for help.", f"詳しくは '{command} --help' を見ること。"),
            message,
        ]
    )


def refuse_repeats(command: Any, context: Any, arguments: list[str]) -> None:
    """Refuse two values for a flag that takes one. The parser would keep the last and say nothing."""
    single = [
        each
        for each in command.params
        if each.param_type_name == "option" and not (each.multiple or each.is_flag or each.count)
    ]
    parser = command.make_parser(context)
    for each in single:
        parser.add_option(obj=each, opts=each.opts, dest=each.name, action="append", nargs=each.nargs)
    given = parser.parse_args(list(arguments))[0]
    for each in single:
        values = given.get(each.name)
        if isinstance(values, list) and len(set(values)) > 1:
            flag, listed = each.opts[0], ", ".join(map(repr, values))
            remedy = Text("Give it once.", "1 回だけ指定すること。")
            if each.metavar == "LIST" or "," in (each.metavar or ""):
                remedy = Text(
                    "Give it once, with commas between its values.",
                    "値をコンマで区切って 1 回で指定すること。",
                )
            times = "twice" if len(values) == 2 else f"{len(values)} times"
            raise InputError(
                Text(
                    f"{flag} is given {times} ({listed}). ",
                    f"{flag} が {len(values)} 回指定されている（{listed}）。",
                )
                + remedy
            )
