"""Files and Python data to corpora, and back. The first format whose marks a file has is taken."""

ENTRIES = {
    "formats": {
        "columns": "formats.columns:ColumnReader",
        "prolog": "formats.prolog:FactReader",
        "cg3": "formats.cg3:CohortReader",
        "conllu": "formats.conllu:ConlluReader",
        "jsonl": "formats.jsonl:JsonReader",
        "vertical": "formats.vertical:VerticalReader",
        "slash": "formats.slash:SlashReader",
        "text": "formats.text:TextReader",
        "dialogue": "formats.dialogue:DialogueReader",
        "parallel": "formats.parallel:ParallelReader",
        "table": "formats.table:TableReader",
    },
    "services": {
        "Python data": "python_data:corpus_of",
        "rows": "containers:rows_of",
        "checks": "checks:check_corpus",
        "decoding": "decoding:read_blocks",
        "fnTBL templates": "fntbl:fntbl_templates",
    },
}
