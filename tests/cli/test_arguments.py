"""Odd command lines and files: one message, in the user's language."""

import os
import subprocess
import sys

import pytest
import typer.main

from simsys.cli import _application
from simsys.inputs.bundled import locate

CLASSIFY = ("classify", "--cb", "0.6", "--cs", "0.8")
SCHOOL = locate("school", "building").read_text("utf-8")


def test_no_flag_of_any_command_drops_a_value(cli):
    for name, command in typer.main.get_command(_application()).commands.items():
        for each in command.params:
            if each.param_type_name == "option" and not (each.multiple or each.is_flag):
                flag = each.opts[0]
                assert f"{flag} is given twice ('1', '2')" in cli(name, flag, 1, f"{flag}=2").refusal


def test_a_repeat_that_says_the_same_is_harmless(cli):
    assert cli(*CLASSIFY, "--cb", "0.6", "--json", "--json").tables["classification"][0]["case"] == "C"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("check", "引数 'BUILDING' がない。"),
        ("chek", "'chek' というコマンドはない。"),
        ("check a b", "余分な引数がある：b。"),
        ("check a --jsn", "--jsn というオプションはない。"),
        ("check a --json=1", "値をとらない。"),
        ("classify", "'--cb' がない。"),
        ("classify --cb a --cs 1", "数値で指定すること。"),
        ("spectrum a --threads 1.5", "整数で指定すること。"),
        ("pushover a --direction z", "'z' は使えない。"),
        ("classify --ce 1 --ce 2", "--ce が 2 回指定されている"),
        ("check schol", "'school' の誤りではないか。"),
    ],
)
def test_errors_are_japanese_with_lang_ja(words, message, cli):
    last = cli(*words.split(), "--lang", "ja").refusal.splitlines()[-1]
    assert last.startswith("エラー：") and message in last
    assert cli(*words.split()).refusal.isascii()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("~old.toml", None, "no such file"),
        ("x" * 5000, None, "neither a file nor"),
        ("a\0.toml", None, "NUL"),
        ("tall.toml", SCHOOL.replace("height_m = 4.0", "height_m = 1e308"), "height_m is too large"),
        ("long.toml", f"a = 1{'0' * 400}", "a is too large"),
        ("dots.toml", f"[{'a.' * 3000}a]", "nested"),
        ("quoted-dots.toml", '"a".' * 3000 + "a = 1", "nested"),
        ("brackets.toml", "a = " + "[" * 200 + "]" * 200, "nested"),
        ("quotes.toml", 'a = "' + '\\"' * 1_000_000, "not valid TOML"),  # hours, if the search starts again
    ],
    ids=lambda each: str(each)[:16],
)
def test_a_strange_file_gets_one_message(name, content, message, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if content:
        (tmp_path / name).write_text(content, "utf-8")
    (line,) = cli("check", name).refusal.splitlines()
    assert message in line


def test_too_many_percentiles_are_refused(cli):
    assert "1,001" in cli("spectrum", "el-centro-ns", "--percentiles", "0:100:0.001").refusal


@pytest.mark.skipif(os.name != "posix", reason="closes a stream as a POSIX shell does")
def test_a_closed_standard_output_is_one_message():
    command = [sys.executable, "-m", "simsys", *CLASSIFY]
    done = subprocess.run(command, stderr=subprocess.PIPE, preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


def test_with_standard_error_closed_the_json_is_valid(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)  # as Python sets it after 2>&-
    assert cli("study", "--json", "--out", tmp_path).tables["studies"]
