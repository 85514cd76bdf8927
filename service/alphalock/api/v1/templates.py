"""Ready strategies."""

from alphalock.api.call import Call
from alphalock.api.routes import Routes
from alphalock.documents.json_text import JsonObject, shown
from alphalock.documents.templates import (
    TemplateQuerySchema,
    TemplateSchema,
    TemplatesSchema,
    template_document,
    templates_document,
)
from alphalock.workflows.errors import NotFound

routes = Routes("Templates", "Published strategies to start from.")


@routes.get("/v1/templates", returns=TemplatesSchema)
def list_templates(call: Call) -> JsonObject:
    """List the templates"""
    return templates_document()


@routes.get("/v1/templates/<name>", query=TemplateQuerySchema, returns=TemplateSchema)
def show_template(call: Call, name: str) -> JsonObject:
    """Get a template's strategy"""
    document = template_document(name, call.request.args)
    if document is None:
        raise NotFound(f"There is no template {shown(name)}. GET /v1/templates lists them.", code="template_not_found")
    return document
