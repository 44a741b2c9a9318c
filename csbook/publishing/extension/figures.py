"""Gives each figure and each frame of a slider its versions for phones and for the dark theme.

They are files behind a ``<picture>``, so a browser fetches only the one that it shows.
"""

import base64
import hashlib
import html
import os
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.osutil import relative_uri

from csbook.plots import _png

_FRAME = re.compile(r'<img src="data:image/png;base64,([^"]+)" width="\d+"([^>]*)>')
_PHONE = "screen and (max-width: 540px)"
# A media query knows the system's theme, but not the one that the reader chose on the page.
_FOLLOW_THE_THEME = """
new MutationObserver(() => {
  const dark = document.documentElement.dataset.theme === "dark";
  for (const source of document.getElementsByTagName("source")) {
    const media = dark ? source.dataset.dark : "not all";
    if (source.dataset.dark && source.media !== media) source.media = media;
  }
}).observe(document.documentElement,
  {attributeFilter: ["data-theme"], childList: true, subtree: true});
"""


class Pictures(SphinxPostTransform):
    default_priority = 6  # After MyST-NB has chosen among a cell's outputs.
    builders = ("html", "dirhtml")

    def run(self, **kwargs: Any) -> None:
        for raw in self.document.findall(nodes.raw):
            if 'class="cs-slider"' in raw.astext():
                raw[:] = [nodes.Text(_FRAME.sub(self.frame, raw.astext()))]
        for image in list(self.document.findall(nodes.image)):
            path = Path(self.app.srcdir, image.get("candidates", {}).get("*", ""))
            if path.suffix == ".png" and path.is_file() and _png.is_ours(png := path.read_bytes()):
                markup = self.picture(png, f' alt="{html.escape(image.get("alt", ""))}"')
                image.replace_self(nodes.raw("", markup, format="html"))

    def frame(self, match: re.Match[str]) -> str:
        png = base64.b64decode(match[1])
        return self.picture(png, match[2]) if _png.is_ours(png) else match[0]

    def picture(self, png: bytes, attributes: str) -> str:
        wide, narrow = _png.split(png)
        sources = [self.dark_source(wide, "screen")]
        if narrow:
            light = f'<source media="{_PHONE}" srcset={self.file(narrow)}>'
            sources[:0] = [self.dark_source(narrow, _PHONE), light]
        return f"<picture>{''.join(sources)}<img src={self.file(wide)}{attributes}></picture>"

    def dark_source(self, png: bytes, media: str) -> str:
        return (
            f'<source media="{media} and (prefers-color-scheme: dark)" data-dark="{media}" '
            f"srcset={self.file(_png.darkened(png))}>"
        )

    def file(self, png: bytes) -> str:
        """Write the file, and return its address in quotes, followed by its size."""
        name = f"_images/{hashlib.sha256(png).hexdigest()[:20]}.png"
        path = Path(self.app.outdir, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(png)
        address = relative_uri(self.app.builder.get_target_uri(self.env.docname), name)
        width, height = _png.page_size(png)
        return f'"{address}" width="{width}" height="{height}"'


def ask_for_phone_versions(app: Sphinx) -> None:
    if app.builder.name in Pictures.builders:
        os.environ[_png.WANTS_PHONE] = "1"


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", ask_for_phone_versions)
    app.add_post_transform(Pictures)
    app.add_js_file(None, body=_FOLLOW_THE_THEME)
