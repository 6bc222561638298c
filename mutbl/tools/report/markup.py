"""Building HTML. A plain string is always text: only what `element` returns is markup."""

from html import escape


class Html(str):
    """Markup, which is not to be escaped again."""


def element(name: str, /, *children: object, css: str = "", **attributes: object) -> Html:
    """Return an element. `css` is its class, and a child that is None is left out."""
    pairs = {"class": css, **attributes} if css else attributes
    start = name + "".join(f' {key}="{escape(str(value))}"' for key, value in pairs.items())
    return Html(f"<{start}>{''.join(map(_markup, children))}</{name}>")


def void(name: str, /, **attributes: object) -> Html:
    """Return an element that has no end tag, such as input."""
    return Html(f"{element(name, css='', **attributes).removesuffix(f'></{name}>')}/>")


def folded(label: str, *children: object) -> Html:
    """Return content that stays hidden until its label is clicked."""
    return element("details", element("summary", label), *children, css="more")


def note(*children: object) -> Html:
    return element("p", *children, css="note")


def signed(number: int) -> Html:
    """Return a gain or a loss, with its sign and its colour."""
    if not number:
        return element("b", 0, css="zero")
    return element("b", f"{number:+,}".replace("-", "−"), css="good" if number > 0 else "bad")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + "s" * (number != 1)


def _markup(child: object) -> str:
    if isinstance(child, Html):
        return child
    text = "" if child is None else f"{child:,}" if isinstance(child, int) else str(child)
    return escape(text, quote=False)
