"""What the schema of a procedure provides."""

from collections.abc import Mapping
from typing import Any, ClassVar

from marshmallow import fields

from alphalock.documents.fields import Choice, Document, Loaded
from alphalock.documents.json_text import JsonObject
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.classical.ranking import MOST_UNWEIGHTED
from alphalock.stats.setting import Setting


class ProcedureSchema(Document):
    """The fields of `procedure` for one type. The constant `type` is added to them."""

    procedure: ClassVar[type[Procedure]]
    example: ClassVar[JsonObject]
    """A whole request to /v1/evaluate."""

    # What the procedure's `Particulars` add to a result, to each of its hypotheses, and to each step.
    result_fields: ClassVar[Mapping[str, fields.Field[Any]]] = {}
    hypothesis_fields: ClassVar[Mapping[str, fields.Field[Any]]] = {}
    step_fields: ClassVar[Mapping[str, fields.Field[Any]]] = {}

    def __init__(self, **options: Any) -> None:
        constant = Choice([self.procedure.type], self.procedure.summary, required=True)
        self._declared_fields = {"type": constant, **self._declared_fields}
        super().__init__(**options)

    def check_size(self, size: int, document: JsonObject) -> None:
        """Refuses too many hypotheses before they, or the fields in `document`, are read."""
        if size > (most := self.procedure.most_hypotheses):
            raise InvalidInput.beyond_limit(
                pointer("strategy", "hypotheses"),
                f"{size:,} hypotheses are beyond the limit of {most:,} for '{self.procedure.type}'. "
                + (
                    "Test fewer."
                    if size > MOST_UNWEIGHTED
                    else "Test fewer, or choose a procedure that takes more, such as 'holm'."
                ),
            )

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        """Raises InvalidInput for whatever the fields alone could not refuse."""
        return self.procedure(setting)

    def canonical(self, procedure: Any) -> JsonObject:
        """The fields beside `type`: exact numbers as reduced strings, defaults left out. Hashes depend on it."""
        return {}
