"""The report on one analysis."""

from html import escape

from alphalock.reports.tables import result_csv
from alphalock.trail.views import AnalysisView, StudyView


def analysis_report(study: StudyView, analysis: AnalysisView) -> str:
    title = escape(f"{study.state.title}: analysis {analysis.entry.index}")
    return f"<!doctype html><title>{title}</title><h1>{title}</h1><pre>{escape(result_csv(analysis))}</pre>"
