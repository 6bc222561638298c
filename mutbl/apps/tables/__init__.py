"""Classifying the rows of a table: columns of numbers, and templates from decision trees."""

ENTRIES = {
    "tasks": {"classify": "tasks:CLASSIFY"},
    "extensions": {"numeric": "numeric:NumericColumns", "readings": "readings:Readings"},
    "preparers": {"tables": "preparation:prepared"},
    "made templates": {"tree": "tree_templates:tree_templates"},
    "services": {"readings": "column_kinds:default_readings"},
}
