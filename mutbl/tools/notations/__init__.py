"""Rules for other programs to read. A notation is a function from a `Listing` to lines of text."""

ENTRIES = {
    "notations": {
        "json": "records:lines",
        "brill": "brill:lines",
        "cg3": "cg3:lines",
        "foma": "foma:lines",
        "prolog": "prolog:lines",
    }
}
