"""deploy/weighlab reads its settings as systemd does."""

import os
import runpy
import subprocess
from pathlib import Path

import pytest

WRAPPER = Path(__file__).parents[2] / "deploy" / "weighlab"
settings_in = runpy.run_path(str(WRAPPER))["settings_in"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("A=postgres://u:p@h/db?sslmode=require&connect_timeout=5",
         "postgres://u:p@h/db?sslmode=require&connect_timeout=5"),
        ("A=a b; $HOME `id` (c) #d", "a b; $HOME `id` (c) #d"),
        ("  A =  x  \n", "x"),
        ("# A=no\n; A=no\nnothing\nexport A=no\nA=yes", "yes"),
        ("A=1\nA=2", "2"),
        ("A=", ""),
        ("A='it \\ \"is\"\n$x'", 'it \\ "is"\n$x'),
        ('A="a \\"b\\" \\$ \\n \\\\"  ', 'a "b" $ \\n \\'),
        ("A=it's \"so\"", "it's \"so\""),
        ("A=one\\\ntwo\\ ", "onetwo "),
        ("A=实验室", "实验室"),
    ],
)  # fmt: skip
def test_a_value_is_read_as_systemd_reads_it(text, value):
    assert settings_in(text) == {"A": value}


def test_the_command_gets_the_settings_and_its_arguments(tmp_path):
    settings, runuser, wrapper = (tmp_path / name for name in ("weighlab.env", "runuser", "weighlab"))
    settings.write_bytes(b"DATABASE_URL=postgres:///lab?a=1&b=2\r\n")
    runuser.write_text('#!/bin/sh\nprintf "%s|" "$DATABASE_URL" "$@"')
    wrapper.write_text(WRAPPER.read_text().replace("/etc/weighlab.env", str(settings)))
    for script in (runuser, wrapper):
        script.chmod(0o700)
    environment = os.environ | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        [wrapper, "backup", "a b.zip"], env=environment, capture_output=True, text=True, check=True
    )
    assert done.stdout == "postgres:///lab?a=1&b=2|-u|weighlab|--|/opt/weighlab/bin/weighlab|backup|a b.zip|"
