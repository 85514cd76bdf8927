"""The schema of each procedure, by its type."""

import importlib
import pkgutil

from alphalock.documents.procedures.base import ProcedureSchema


def _schemas() -> dict[str, ProcedureSchema]:
    found: dict[str, ProcedureSchema] = {}
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        for member in vars(importlib.import_module(module.name)).values():
            if isinstance(member, type) and issubclass(member, ProcedureSchema) and "procedure" in vars(member):
                found[member.procedure.type] = member()
    return found


SCHEMAS = _schemas()
