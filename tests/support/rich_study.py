"""A study with one of everything that a report shows."""

import copy
from dataclasses import dataclass

from tests.support.studies import Study

STRATEGY = {
    "alpha": 0.025,
    "hypotheses": [
        {"id": "PFS", "label": "Progression-free survival", "scale": "ratio", "alternative": "less"},
        {"id": "OS", "label": "Overall survival", "scale": "ratio", "alternative": "less"},
        {"id": "ORR", "label": "Objective response rate"},
        {"id": "QoL", "label": "Quality of life", "null_value": -5},
    ],
    "procedure": {
        "type": "graph",
        "weights": {"PFS": "1/5", "OS": "4/5"},
        "transitions": {
            "PFS": {"OS": "1/2", "ORR": "1/2"},
            "OS": {"PFS": "1-eps", "QoL": "eps"},
            "ORR": {"QoL": 1},
            "QoL": {"OS": 1},
        },
    },
}
EVIDENCE = {
    "results": [
        {"hypothesis": "PFS", "estimate": 0.6437, "se": 0.11},
        {"hypothesis": "OS", "estimate": 0.7719, "se": 0.12},
        {"hypothesis": "ORR", "estimate": 0.0913, "se": 0.051},
        {"hypothesis": "QoL", "estimate": -1.873, "se": 2.1},
    ]
}
UNBLINDING_REASON = "Database lock after the 410th death"
SOURCE = "ADTTE, cut 7"
REPEAT_REASON = "Two deaths were coded to the wrong arm"


@dataclass(frozen=True)
class RichStudy:
    """`analyst` and `auditor` are the study as those members use it; the others are ids of analyses."""

    analyst: Study
    auditor: Study
    final: int
    repeat: int
    post_hoc: int


def rich_study(client_for):
    client = client_for("statistician", name="Trial statistician", organisation="Sponsor")
    title = "Phase III trial of a new treatment in advanced lung cancer"
    study = Study(client, "ONC-301", title=title, required_approvals=1)
    reviewer = study.add(client_for("reviewer", name="Head of biostatistics", organisation="Sponsor"), "author")
    auditor = study.add(client_for("auditor", name="Quality auditor", organisation="Audit firm"), "auditor")
    for signer in (study, reviewer):
        signer.set_password()

    def approved(strategy, name, reason=None, **lock):
        draft = study.draft(strategy, name, **({"reason": reason} if reason else {}))
        study.sign(draft, "authored")
        reviewer.sign(draft)
        return study.lock(draft, **lock)

    first = copy.deepcopy(STRATEGY)
    first["procedure"]["weights"] = {"PFS": "1/2", "OS": "1/2"}
    first["procedure"]["transitions"]["PFS"] = {"OS": 1}
    first["hypotheses"][3]["null_value"] = -4
    approved(first, "main")
    plan = {"title": "Statistical analysis plan", "version": "2.0", "sha256": "5d41" * 16}
    main = approved(STRATEGY, "main", "Scientific advice asked for more weight on survival.", document=plan)
    approved(STRATEGY | {"procedure": {"type": "fixed_sequence"}}, "sensitivity")
    study.draft(STRATEGY | {"alpha": 0.05}, "abandoned")

    study.analyse(main, {"p_values": {"PFS": 0.61, "OS": 0.37, "ORR": 0.52, "QoL": 0.44}}, "dry_run")
    study.unblind(reason=UNBLINDING_REASON)
    study.analyse(main, {"results": EVIDENCE["results"][:3]}, status=422)
    final = study.analyse(main, EVIDENCE, source=SOURCE)
    corrected = copy.deepcopy(EVIDENCE)
    corrected["results"][1]["estimate"] = 0.7958
    repeat = study.analyse(main, corrected, reason=REPEAT_REASON)
    late = approved(STRATEGY | {"procedure": {"type": "hochberg"}}, "exploratory", reason="Asked for by a journal.")
    post_hoc = study.analyse(late, EVIDENCE, reason="For comparison only.")
    return RichStudy(study, auditor, final["id"], repeat["id"], post_hoc["id"])


def analysis_in(view, index):
    return next(analysis for analysis in view.analyses if analysis.entry.index == index)
