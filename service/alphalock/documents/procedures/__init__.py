"""The schema of each procedure, by its type. The modules here are searched for the catalogue's procedures."""

import importlib
import pkgutil

from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.stats.procedures.catalogue import CATALOGUE


def _schemas() -> dict[str, ProcedureSchema]:
    found: dict[type, type[ProcedureSchema]] = {}
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        for member in vars(importlib.import_module(module.name)).values():
            if isinstance(member, type) and issubclass(member, ProcedureSchema) and "procedure" in vars(member):
                found[member.procedure] = member
    return {procedure.type: found[procedure]() for procedure in CATALOGUE}


SCHEMAS = _schemas()
