"""Chunks and names: tags that mark spans, such as B-NP and I-NP."""

ENTRIES = {
    "tasks": {"chunk": "tasks:CHUNK", "ner": "tasks:NER"},
    "extensions": {"spans": "repair:BioRepair", "fillers": "fillers:Fillers"},
}
