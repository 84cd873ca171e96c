"""Sending joblib's work to a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pkgutil import resolve_name
from typing import Any

from joblib import parallel_config

from hgviz.model.errors import InputError

_NEEDED = "hgviz.classify.experiment:FRACTIONS"  # Looking it up imports all that a task needs.
_TIMEOUT = 10  # seconds, so that a wrong address is reported soon


@contextmanager
def cluster(address: str) -> Iterator[None]:
    try:
        client = import_module("distributed").Client(address, timeout=_TIMEOUT)
    except ImportError:
        raise InputError(
            '--dask needs Dask. Install the package distributed, or the extra "dask".'
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        _check(client, address)
        with parallel_config(backend="dask") as config:
            # Told of a single thread, joblib would do the work itself.
            threads = max(sum(client.nthreads().values()), 2)
            config["backend"].effective_n_jobs = lambda n_jobs: threads
            yield


def _check(client: Any, address: str) -> None:
    if not client.nthreads():
        raise InputError(f"The Dask scheduler at {address} has no workers. Start one.")
    answers = client.run(resolve_name, _NEEDED, on_error="return")
    answers = {f"worker {worker}": answer for worker, answer in answers.items()}
    try:
        client.run_on_scheduler(resolve_name, _NEEDED)
    except ImportError as error:
        answers[f"scheduler {address}"] = error
    for who, answer in answers.items():
        if isinstance(answer, Exception):
            raise InputError(
                f"The Dask {who} cannot import hgviz ({answer}). Install it on the scheduler and "
                "on every worker."
            )
