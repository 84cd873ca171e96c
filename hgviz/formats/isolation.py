"""Calling a reader that can crash on a damaged file, in a process of its own.

It is a plain subprocess, because a pool's daemonic worker may not start one of `multiprocessing`'s.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_KILLED = -9  # how a process ends when the system runs out of memory
_PROGRAM = """
import os, pickle, sys
answers = os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)  # Whatever a library prints stays out of the answer.
sys.path[:] = pickle.load(sys.stdin.buffer)
try:
    answer = pickle.dumps((pickle.load(sys.stdin.buffer)(), None))
except Exception as error:
    answer = pickle.dumps((None, error))
answers.write(answer)
answers.close()
"""


def isolated(work: Callable[[], T]) -> T:
    """What `work` returns or raises. It can be pickled."""
    ended = subprocess.run(
        [sys.executable, "-P", "-c", _PROGRAM],
        input=pickle.dumps(sys.path) + pickle.dumps(work),
        capture_output=True,
    )
    if ended.returncode == _KILLED:
        raise MemoryError
    if ended.returncode:
        raise ValueError("it is damaged")
    result: T
    result, error = pickle.loads(ended.stdout)
    if error is not None:
        raise error
    return result
