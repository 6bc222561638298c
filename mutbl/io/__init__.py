"""Files to corpora and back. Of the formats, the first whose marks a file bears is taken."""

ENTRIES = {
    "formats": {
        "columns": "formats.columns:ColumnReader",
        "cg3": "formats.cg3:CohortReader",
        "conllu": "formats.conllu:ConlluReader",
        "jsonl": "formats.jsonl:JsonReader",
        "vertical": "formats.vertical:VerticalReader",
        "slash": "formats.slash:SlashReader",
        "text": "formats.text:TextReader",
        "dialogue": "formats.dialogue:DialogueReader",
        "parallel": "formats.parallel:ParallelReader",
        "table": "formats.table:TableReader",
    }
}
