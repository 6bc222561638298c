"""Rules as a list of JSON records."""

from mutbl.model.listing import Listing
from mutbl.sections import to_json


def lines(listing: Listing) -> list[str]:
    names = "template", "args", "pos", "neg"
    records = (
        {"rule": str(r), **{name: getattr(r, name) for name in names}} for r in listing.rules
    )
    return ["[", ",\n".join(f"  {to_json(r)}" for r in records), "]"] if listing.rules else ["[]"]
