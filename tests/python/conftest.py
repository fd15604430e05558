"""These tests need the package installed, as `.ci/python` does it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def project():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def program():
    """The command that came with the package."""
    return Path(sys.executable).with_name("subcount")


@pytest.fixture(scope="session")
def command(program):
    """Gives the JSON of a command line."""

    def run(*arguments):
        done = subprocess.run([program, *arguments, "--json"], capture_output=True, check=False)
        assert done.stdout, done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture(scope="session")
def script():
    """Runs a program in an interpreter of its own. The time-out only keeps a hang from stopping the tests."""

    def run(text, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        done = subprocess.run([sys.executable, "-c", text], timeout=120, text=True, check=False, **options)
        assert done.returncode == 0, done.stderr
        return done

    return run
