"""The frame of a page that stands alone: its head and its style sheet."""

from importlib.resources import files

from mutbl.tools.report.markup import Html, element

_META = Html(
    '<meta charset="utf-8">'
    '<meta name="viewport" content="width=device-width, initial-scale=1">'
    '<meta http-equiv="Content-Security-Policy"'
    " content=\"default-src 'none'; style-src 'unsafe-inline'\">"
)


def document(title: str, *body: Html) -> str:
    style = element("style", _resource("style.css"))
    head = element("head", _META, element("title", f"{title} · mutbl"), style)
    return f"<!doctype html>\n{element('html', head, element('body', *body), lang='en')}\n"


def _resource(name: str) -> Html:
    return Html(files("mutbl.tools.report").joinpath(name).read_text(encoding="utf-8"))
