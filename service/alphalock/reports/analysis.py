"""The report on one analysis, with the study around it."""

from alphalock.reports.contents import Contents
from alphalock.reports.page import render
from alphalock.trail.views import AnalysisView, StudyView


def analysis_report(study: StudyView, analysis: AnalysisView) -> str:
    """It shows the records of no other analysis, so that reading it is a reading of this one alone."""
    contents = Contents(study, focus=analysis)
    return render(
        "analysis.html",
        contents=contents,
        footer=f"Study {study.state.id}, analysis {analysis.entry.index}",
        result=contents.result_of(analysis, in_full=True),
        own_strategy=contents.strategy_of(analysis),
        analyses_in_full={analysis.entry.index},
    )
