"""Runs the notebooks side by side while Sphinx reads them. MyST-NB would run one at a time."""

import os
import time
from multiprocessing.pool import AsyncResult, ThreadPool
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError
from sphinx.util import logging

_LOGGER = logging.getLogger(__name__)
# The kernels have a core each, so BLAS must not spread over the others.
_ONE_THREAD = dict.fromkeys(
    ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)


class Runs:
    def __init__(self) -> None:
        self.runs: dict[str, AsyncResult[tuple[str, float, Exception | None]]] = {}

    def start(self, app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
        # Unlike an executor's, its threads end with the program, as after Ctrl-C.
        pool = ThreadPool(_kernel_count())
        for name in docnames:
            if _runs_as_usual(path := Path(env.doc2path(name)), app.config):
                self.runs[name] = pool.apply_async(_run, (path, app.config))
        pool.close()
        if app.parallel > 1:  # Sphinx will fork, and threads do not follow.
            pool.join()

    def substitute(self, app: Sphinx, docname: str, source: list[str]) -> None:
        if run := self.runs.pop(docname, None):
            source[0], seconds, failure = run.get()
            if failure:
                _LOGGER.warning(f"Executing notebook failed: {failure}", location=docname)
            else:
                _LOGGER.info(f"Executed {docname} in {seconds:.0f} s")


def _kernel_count() -> int:
    if wanted := os.environ.get("CSBOOK_KERNELS"):
        if not wanted.isdecimal() or int(wanted) < 1:
            raise ConfigError(f"CSBOOK_KERNELS must be a positive whole number, not {wanted!r}")
        return int(wanted)
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _runs_as_usual(path: Path, config: Config) -> bool:
    """A book or notebook with settings of its own is left to MyST-NB, which knows them all."""
    unusual = (
        path.suffix != ".ipynb"
        or config.nb_execution_mode != "force"
        or config.nb_execution_in_temp
        or config.nb_execution_raise_on_error
        or config.nb_kernel_rgx_aliases
        or any(map(path.match, config.nb_execution_excludepatterns))
    )
    return not unusual and not {"mystnb", "execution"} & nbformat.read(path, 4).metadata.keys()


def _run(path: Path, config: Config) -> tuple[str, float, Exception | None]:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook,
        timeout=config.nb_execution_timeout,
        allow_errors=config.nb_execution_allow_errors,
        record_timing=False,
        resources={"metadata": {"path": str(path.parent)}},
    )
    start, failure = time.perf_counter(), None
    try:
        client.execute(env=_ONE_THREAD | {"CSBOOK_PROGRESS": "0"} | dict(os.environ))
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        failure = error
    notebook.metadata["mystnb"] = {"execution_mode": "off"}
    return nbformat.writes(notebook), time.perf_counter() - start, failure


def setup(app: Sphinx) -> None:
    runs = Runs()
    app.connect("env-before-read-docs", runs.start)
    app.connect("source-read", runs.substitute)
