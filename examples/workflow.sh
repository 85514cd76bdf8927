#!/bin/sh
# Lock a strategy, analyse against it, and verify the export, with curl and jq. See README.md here.
set -eu
url=${ALPHALOCK_URL:-http://127.0.0.1:8000}
: "${ALPHALOCK_TOKEN:?Set it to your token.}"
here=$(dirname "$0")
id=${1:-CURL-$(date +%s)}
study=/v1/studies/$id

# api PATH [CURL OPTION]...: prints the answer, or the problem and fails.
# The token goes through standard input, since other users can read a command's arguments.
api() {
    path=$1
    shift
    answer=$(echo "Authorization: Bearer $ALPHALOCK_TOKEN" | curl -sS --fail-with-body -H @- "$@" "$url$path") || {
        printf '%s\n' "$answer" >&2
        return 1
    }
    printf '%s\n' "$answer"
}

# post PATH JSON. With its key, a request that is sent again records nothing twice.
post() {
    api "$1" -H "Content-Type: application/json" -H "Idempotency-Key: $id$1" --data "$2"
}

# Before unblinding: draft the strategy, lock it, and file the receipt with the analysis plan.
post /v1/studies "{\"id\": \"$id\", \"title\": \"An example trial\"}" > /dev/null
draft=$(post "$study/strategies" "{\"name\": \"primary\", \"strategy\": $(cat "$here/strategy.json")}")
hash=$(printf '%s' "$draft" | jq -r .strategy_hash)
lock=$(post "$study/strategies/primary/versions/1/lock" "{\"strategy_hash\": \"$hash\"}")
printf '%s' "$lock" | jq .receipt > "$id-lock-receipt.json"
echo "Locked $hash"

# After the database lock: declare the unblinding, and send the results as the file that they are in.
post "$study/unblindings" '{"kind": "final", "reason": "Database lock"}' > /dev/null
analysis=$(api "$study/analyses" -H "Idempotency-Key: $id-final" \
    -F strategy_hash="$hash" -F purpose=final -F source="Final data cut" -F results=@"$here/results.csv")
printf '%s' "$analysis" | jq .receipt > "$id-analysis-receipt.json"
printf '%s' "$analysis" | jq -r '"Standing: \(.standing)",
    (.result.hypotheses[] | "\(.id): adjusted p \(.adjusted_p), \(if .rejected then "rejected" else "not rejected" end)")'

# For the regulator: open the results to all members, export, and verify without the server.
post "$study/releases" '{"reason": "Study report"}' > /dev/null
api "$study/export" --output "$id.zip" > /dev/null
alphalock verify "$id.zip" --receipt "$id-lock-receipt.json" --receipt "$id-analysis-receipt.json" --replay
