SwaggerUIBundle({
  url: "openapi.yaml",
  dom_id: "#viewer",
  deepLinking: true,
  tryItOutEnabled: true,
  syntaxHighlight: false, // It freezes the page on a long result.
  defaultModelsExpandDepth: 0,
  validatorUrl: null, // The default sends the address of this page to swagger.io.
});
