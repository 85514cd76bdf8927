"""The report on a whole study."""

from alphalock.reports.contents import MOST_IN_FULL, Contents
from alphalock.reports.page import render
from alphalock.trail.views import StudyView

_MOST_AT_A_GLANCE = 4


def study_report(study: StudyView) -> str:
    contents = Contents(study)
    return render(
        "study.html",
        contents=contents,
        footer=f"Study {study.state.id}",
        strategies_at_a_glance=contents.leading_strategies(_MOST_AT_A_GLANCE),
        analyses_at_a_glance=contents.leading_analyses(_MOST_AT_A_GLANCE),
        analyses_in_full={analysis.entry.index: analysis for analysis in contents.leading_analyses(MOST_IN_FULL)},
    )
