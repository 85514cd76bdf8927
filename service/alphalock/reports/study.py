"""The report on a whole study."""

from alphalock.reports.contents import Contents
from alphalock.reports.page import render
from alphalock.trail.views import StudyView

MOST_IN_FULL = 10  # Analyses, and strategies. The others have a row each.

_MOST_AT_A_GLANCE = 4


def study_report(study: StudyView) -> str:
    contents = Contents(study)
    return render(
        "study.html",
        contents=contents,
        strategies_at_a_glance=contents.leading_strategies(_MOST_AT_A_GLANCE),
        strategies_in_full={strategy.locked.index for strategy in contents.leading_strategies(MOST_IN_FULL)},
        analyses_at_a_glance=contents.leading_analyses(_MOST_AT_A_GLANCE),
        analyses_in_full={analysis.entry.index: analysis for analysis in contents.leading_analyses(MOST_IN_FULL)},
    )
