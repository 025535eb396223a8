"""Run tests in forks of one pytest session, so that each starts with empty caches."""

import gc
import importlib
import json
import os
import resource
import signal
import sys
import time
import traceback
import warnings
from collections import defaultdict
from contextlib import contextmanager, suppress
from functools import cache
from importlib.machinery import SourceFileLoader
from types import CodeType, FunctionType

import hypothesis
import pytest
from mutants import PACKAGE
from sympy.core.cache import clear_cache

PYTEST = ["-o", "addopts=", "--import-mode=importlib", "--assert=plain", "-qqs", "--tb=short"]
PYTEST += ["--disable-plugin-autoload", "-p", "no:cacheprovider", f"--rootdir={PACKAGE.parent}"]
PREFIX = f"{PACKAGE}{os.sep}"
SURVEY_SECONDS, SLOW_SECONDS = 2, 10  # a test that outlasts the first is charged the second
MOST_FILES = 4  # of tests, that are collected again for a mutant that acts on import
CACHED = type(cache(int))
MOST_BYTES = 3 * 2**30
MOST_WALL_SECONDS = 300  # for a deadlock, which uses no CPU


def _is_importing_package(frame):
    return any(
        x.f_code.co_name == "<module>" and x.f_code.co_filename.startswith(PREFIX)
        for x, _ in traceback.walk_stack(frame)
    )


@cache
def _name(path, function):
    return f"{path.removeprefix(PREFIX)} {function.partition('.<locals>')[0]}"


@contextmanager
def recording_calls(wanted=bool):
    """Fills a set with the package's functions that get called, as 'file name'."""
    called = set()

    def record(frame, *_):
        code = frame.f_code
        if code.co_filename.startswith(PREFIX) and wanted(frame):
            called.add(_name(code.co_filename, code.co_qualname))

    sys.settrace(record)
    try:
        yield called
    finally:
        sys.settrace(None)


def _in_fork(work):
    """The last thing that `work` said, whether it ran out of time, and its CPU seconds."""
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        try:
            os.setpgid(0, 0)
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
            signal.alarm(MOST_WALL_SECONDS)
            work(lambda *said: os.write(writer, json.dumps(said).encode() + b"\n"))
        finally:
            os._exit(0)
    os.close(writer)
    with open(reader) as pipe:
        said = pipe.readlines()
    _, status, usage = os.wait4(child, 0)
    late = -os.waitstatus_to_exitcode(status) in (signal.SIGPROF, signal.SIGALRM)
    return json.loads(said[-1]), late, usage.ru_utime + usage.ru_stime


def _allow(seconds):
    signal.setitimer(signal.ITIMER_PROF, seconds)


def _codes(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _codes(constant)


class Tests:
    """A pytest plugin that hands the collected tests to `then`, in place of running them."""

    def __init__(self, then):
        self.then = then

    def pytest_configure(self):
        # A failure need not be shrunk, and the tests' own settings inherit from this profile.
        phases = [hypothesis.Phase.explicit, hypothesis.Phase.generate]
        hypothesis.settings.register_profile("default", phases=phases, report_multiple_bugs=False)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(0)

    def pytest_report_teststatus(self):
        return "", "", ""

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            raise session.Interrupted("the tests could not be collected")
        self.items = {item.nodeid: item for item in session.items}
        self.then(self)
        return True

    def run(self, test):
        item = self.items[test]
        item.ihook.pytest_runtest_protocol(item=item, nextitem=None)


class Trials(Tests):
    """The session that every trial is forked from."""

    @pytest.hookimpl(wrapper=True)
    def pytest_collection(self):
        with recording_calls(_is_importing_package) as self.called_on_import:
            return (yield)

    def survey(self, test):
        """A test's CPU time, the functions that it calls, and the libraries that it imports."""

        def work(say):
            def stop(*_):
                sys.settrace(None)
                say(sorted(called), [], True)
                os._exit(0)

            say()
            before = set(sys.modules)
            with recording_calls() as called:
                signal.signal(signal.SIGPROF, stop)
                _allow(SURVEY_SECONDS)
                self.run(test)
                _allow(0)
            say(sorted(called), [name for name in sys.modules if name not in before], False)

        said, _, seconds = _in_fork(work)
        if not said:
            print(f"{test} fails without a mutant, and is left out")
        calls, imports, cut_short = said or ([], [], False)
        return {
            "seconds": SLOW_SECONDS if cut_short else seconds,
            "calls": calls,
            "imports": imports,
        }

    def load(self, modules):
        """Import once what every fork would otherwise import."""
        with (
            recording_calls(_is_importing_package) as called,
            warnings.catch_warnings(action="ignore"),
        ):
            for name in modules:
                with suppress(ImportError):
                    importlib.import_module(name)
        self.called_on_import |= called
        self.functions = defaultdict(list)
        gc.unfreeze()
        for function in gc.get_objects():
            if type(function) is FunctionType:
                code = function.__code__
                self.functions[code.co_filename, code.co_qualname].append(function)
            elif type(function) is CACHED and (function.__module__ or "").startswith(PACKAGE.name):
                function.cache_clear()  # what collection left there could hide a mutant
        gc.freeze()

    def try_mutant(self, mutant, limits, budget):
        """'killed', 'timeout' or 'left', and by which test. `limits` gives each test's seconds."""
        path = str(PACKAGE / mutant.file)
        live = self.functions[path, mutant.function]
        in_place = len(live) == 1 and f"{mutant.file} {mutant.function}" not in (
            self.called_on_import
        )

        def run_all(tests, say):
            end = time.process_time() + budget
            for test, seconds in limits.items():
                if test in tests.items and time.process_time() < end:
                    say(test)
                    _allow(seconds)
                    tests.run(test)
            say(None)

        def work(say):
            say("import")
            _allow(3)
            module = compile(mutant.source, path, "exec")
            if in_place:
                (code,) = (x for x in _codes(module) if x.co_qualname == mutant.function)
                live[0].__code__ = code
                return run_all(self, say)
            get_code = SourceFileLoader.get_code
            SourceFileLoader.get_code = lambda x, name: (
                module if x.path == path else get_code(x, name)
            )
            for name, loaded in list(sys.modules.items()):
                home = vars(loaded).get("__file__") or ""
                if home.startswith((str(PACKAGE), str(PACKAGE.parent / "tests"))):
                    del sys.modules[name]
            clear_cache()
            files = list(dict.fromkeys(test.partition("::")[0] for test in limits))
            pytest.main([*PYTEST, *files[:MOST_FILES]], [Tests(lambda tests: run_all(tests, say))])

        (test,), late, _ = _in_fork(work)
        return "timeout" if late else "killed" if test else "left", test
