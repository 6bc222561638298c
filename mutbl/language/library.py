"""Sets of templates: the built-in ones, those in files, and lists of conditions written out."""

import os
from collections.abc import Sequence

from mutbl.errors import InputError
from mutbl.files import StrPath, read_text
from mutbl.language.limits import MAX_TEMPLATE_CHARACTERS, MAX_TEMPLATES
from mutbl.language.parser import parse_templates, plain_templates
from mutbl.language.terms import NO_SCOPE, Scope, Template
from mutbl.registry import service, template_folders


def built_in_sets() -> dict[str, str]:
    """Return the file of each built-in set, by its name."""
    files = {
        name.removesuffix(".templates"): os.path.join(folder, name)
        for folder in template_folders()
        for name in os.listdir(folder)
        if name.endswith(".templates")
    }
    return dict(sorted(files.items()))


def load_templates(given: StrPath, scope: Scope = NO_SCOPE) -> list[Template]:
    """Return the templates of a built-in set, of a file, or of the text given."""
    if not isinstance(given, str | os.PathLike):
        raise InputError("templates must be a set's name, a file's path, or templates as text")
    name, sets = os.fspath(given), built_in_sets()
    if isinstance(given, str) and name in sets:
        text = read_text(sets[name])
        return plain_templates(text, name) or parse_templates(text, name)
    if name == "-" or os.path.exists(name):
        text = read_text(name, limit=MAX_TEMPLATE_CHARACTERS)
    elif isinstance(given, str) and ((":" in name and ">" in name) or "=>" in name):
        text, name = name, "templates"
    else:
        raise InputError(f"{name}: no such file, and no built-in set ({', '.join(sets)})")
    return service("fnTBL templates")(text, name, scope) or parse_templates(text, name, scope)


def expanded(templates: Sequence[Template]) -> list[Template]:
    """Return the templates with each subsets(...) written out."""
    total = sum(2 ** len(template.options) for template in templates)
    if total > MAX_TEMPLATES:
        raise InputError(
            f"subsets(...) makes {total:,} templates, and at most {MAX_TEMPLATES:,} can be "
            "searched in full; --algorithm lazy samples them instead"
        )
    plain = [subset for template in templates for subset in template.subsets()]
    if len({template.name for template in plain}) < len(plain):
        raise InputError("a template has the name of another's subset, such as t1_2; rename it")
    return plain
