"""The frame of a page that stands alone: its head, with the style sheet and any script."""

import json
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from mutbl.tools.report.markup import Html, element, void

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def document(title: str, *body: Html, data: object = None) -> str:
    """Given `data`, the page has the script that searches it. A browser will run no other."""
    policy, scripts = _POLICY, []
    if data is not None:
        code = _resource("search.js")
        policy += f"; script-src 'sha256-{b64encode(sha256(code.encode()).digest()).decode()}'"
        text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
        scripts.append(element("script", Html(text), type="application/json", id="data"))
        scripts.append(element("script", code))
    head = element(
        "head",
        void("meta", charset="utf-8"),
        void("meta", name="viewport", content="width=device-width, initial-scale=1"),
        void("meta", **{"http-equiv": "Content-Security-Policy"}, content=policy),
        element("title", f"{title} · mutbl"),
        element("style", _resource("style.css")),
        *scripts,
    )
    return f"<!doctype html>\n{element('html', head, element('body', *body), lang='en')}\n"


def _resource(name: str) -> Html:
    return Html(files("mutbl.tools.report").joinpath(name).read_text(encoding="utf-8"))
