"""One self-contained HTML page on how a model does on a test corpus."""

from mutbl.tools.report.page import html_report

__all__ = ["html_report"]
