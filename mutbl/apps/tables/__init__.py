"""Classifying the rows of a table: columns of numbers, and templates from decision trees."""

ENTRIES = {
    "tasks": {"classify": "tasks:CLASSIFY"},
    "extensions": {"numeric": "numeric:NumericColumns"},
    "preparers": {"tables": "preparation:prepared"},
    "made templates": {"tree": "tree_templates:tree_templates"},
    "services": {"numeric columns": "numeric:numeric_columns"},
}
