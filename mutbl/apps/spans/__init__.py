"""Chunks and names: tags that mark spans, such as B-NP and I-NP."""

ENTRIES = {
    "tasks": {"chunk": "tasks:CHUNK", "ner": "tasks:NER"},
    "features": {"phrases": "gazetteer:FEATURES"},
    "services": {"gazetteer": "gazetteer:Gazetteer", "gazetteers": "gazetteer:GazetteerMaker"},
    "extensions": {"spans": "repair:BioRepair", "fillers": "fillers:Fillers"},
}
