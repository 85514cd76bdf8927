#!/usr/bin/env Rscript
# Lock a strategy, analyse against it, and verify the export, with httr and jsonlite. See README.md here.
library(httr)
library(jsonlite)

url <- Sys.getenv("ALPHALOCK_URL", "http://127.0.0.1:8000")
token <- Sys.getenv("ALPHALOCK_TOKEN")
if (token == "") stop("Set ALPHALOCK_TOKEN to your token.")
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
here <- if (length(script)) dirname(gsub("~+~", " ", script, fixed = TRUE)) else "."
id <- c(commandArgs(trailingOnly = TRUE), paste0("R-", as.integer(Sys.time())))[1]
study <- paste0("/v1/studies/", id)

# jsonlite's defaults would spoil the request in two ways, so always encode with this function.
#   digits = NA keeps 15 significant digits. The default rounds 0.02500049 to 0.025, which would be rejected.
#   auto_unbox = TRUE writes 0.025 and not [0.025]. Write a list of one as list(x), so that it stays an array.
encode <- function(value) toJSON(value, digits = NA, auto_unbox = TRUE)

api <- function(verb, path, ...) {
  response <- VERB(verb, paste0(url, path), add_headers(Authorization = paste("Bearer", token)), ...)
  if (http_error(response)) stop(content(response, "text", encoding = "UTF-8"), call. = FALSE)
  response
}

# With its key, a request that is sent again records nothing twice.
post <- function(path, ...) {
  key <- add_headers("Idempotency-Key" = paste0(id, path))
  response <- api("POST", path, key, content_type_json(), body = encode(list(...)))
  fromJSON(content(response, "text", encoding = "UTF-8"))
}

# Before unblinding: draft the strategy, lock it, and file the receipt with the analysis plan.
invisible(post("/v1/studies", id = id, title = "An example trial"))
draft <- post(paste0(study, "/strategies"), name = "primary", strategy = read_json(file.path(here, "strategy.json")))
lock <- post(paste0(study, "/strategies/primary/versions/", draft$version, "/lock"), strategy_hash = draft$strategy_hash)
writeLines(encode(lock$receipt), paste0(id, "-lock-receipt.json"))
writeLines(paste("Locked", draft$strategy_hash))

# After the database lock: declare the unblinding, and send the results. A data frame becomes one row a hypothesis.
invisible(post(paste0(study, "/unblindings"), kind = "final", reason = "Database lock"))
analysis <- post(
  paste0(study, "/analyses"),
  strategy_hash = draft$strategy_hash,
  evidence = list(results = read.csv(file.path(here, "results.csv"))),
  purpose = "final",
  source = "Final data cut"
)
writeLines(encode(analysis$receipt), paste0(id, "-analysis-receipt.json"))
writeLines(paste("Standing:", analysis$standing))
with(analysis$result$hypotheses, {
  writeLines(paste0(id, ": adjusted p ", adjusted_p, ", ", ifelse(rejected, "rejected", "not rejected")))
})

# For the regulator: open the results to all members, export, and verify without the server.
invisible(post(paste0(study, "/releases"), reason = "Study report"))
invisible(api("GET", paste0(study, "/export"), write_disk(paste0(id, ".zip"), overwrite = TRUE)))
receipts <- paste0("--receipt=", id, c("-lock-receipt.json", "-analysis-receipt.json"))
quit(status = system2("alphalock", c("verify", paste0(id, ".zip"), receipts, "--replay")))
