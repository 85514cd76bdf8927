"""The report on a whole study."""

from html import escape

from alphalock.reports.tables import result_csv, trail_csv
from alphalock.trail.views import StudyView


def study_report(study: StudyView) -> str:
    title = escape(study.state.title)
    tables = [*map(result_csv, study.analyses), trail_csv(study.entries)]
    return f"<!doctype html><title>{title}</title><h1>{title}</h1><pre>{escape(''.join(tables))}</pre>"
