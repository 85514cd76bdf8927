from dataclasses import dataclass

import pytest

from alphalock.trail.views import StudyView
from alphalock.workflows.audit import study_view
from tests.support.rich_study import RichStudy, rich_study


@dataclass(frozen=True)
class Views:
    """The rich study as an analyst and as a blinded auditor see it."""

    ids: RichStudy
    analyst: StudyView
    auditor: StudyView


@pytest.fixture
def database_kind():
    """Reports never touch the database, so one kind is enough."""
    return "sqlite"


@pytest.fixture
def view_of(service):
    return lambda study: study_view(service, study.client.user, study.id)


@pytest.fixture(scope="session")
def kept_views():
    return []


@pytest.fixture
def views(kept_views, request):
    """Views are frozen, so the first test that asks for them makes them for all."""
    if not kept_views:
        made, view_of = rich_study(request.getfixturevalue("client_for")), request.getfixturevalue("view_of")
        kept_views.append(Views(made, view_of(made.analyst), view_of(made.auditor)))
    return kept_views[0]
