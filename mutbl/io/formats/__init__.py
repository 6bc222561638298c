"""The formats, each a `Reader` in a file of its own."""

from mutbl.io.reader import Reader
from mutbl.registry import Registry

FORMATS = Registry[type[Reader]]("formats")
