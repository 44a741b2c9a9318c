"""The Sphinx extension that ``_config.yml`` loads."""

import gc
from importlib import import_module

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

_PARTS = (
    "checks",
    "citations",
    "downloads",
    "execution",
    "figures",
    "latex",
    "ledger",
    "line_breaks",
    "reference",
    "repository",
    "slides",
    "statements",
)


def setup(app: Sphinx) -> ExtensionMetadata:
    # Pages are millions of small nodes, which the collector would otherwise search without rest.
    gc.set_threshold(200_000)
    for part in _PARTS:
        import_module(f"{__name__}.{part}").setup(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
