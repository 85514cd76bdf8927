openapi: 3.0.3
info:
  description: 'Lock a multiple testing strategy before unblinding, analyse against it, and prove it offline.


    To try a request here, press **Authorize** and paste a token. The server''s start-up message says where the first one
    is. `POST /v1/evaluate` has an example of every procedure.'
  title: AlphaLock
  version: 0.1.0
security:
- token: []
tags:
- name: Evaluation
  description: Try a strategy out. Nothing here is recorded.
- name: Operation
  description: For load balancers, monitors and newcomers.
- name: Users
  description: Who may call the service. An administrator manages users, but reads no study for it.
paths:
  /v1/evaluate:
    post:
      tags:
      - Evaluation
      operationId: evaluate
      summary: Test evidence under a strategy
      description: Says which hypotheses are rejected, and why. The evidence can also be a file, sent as multipart/form-data.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EvaluationRequest'
            examples:
              graph:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - PFS
                    - OS
                    - ORR
                    procedure:
                      type: graph
                      weights:
                        PFS: 1/5
                        OS: 4/5
                      transitions:
                        PFS:
                          OS: 1
                        OS:
                          PFS: 1-eps
                          ORR: eps
                  evidence:
                    p_values:
                      PFS: 0.001
                      OS: 0.022
                      ORR: 0.04
          multipart/form-data:
            schema:
              type: object
              properties:
                strategy:
                  type: string
                  example: '{"alpha": 0.025, "hypotheses": ["PFS", "OS", "ORR"], "procedure": {"type": "graph", "weights":
                    {"PFS": "1/5", "OS": "4/5"}, "transitions": {"PFS": {"OS": 1}, "OS": {"PFS": "1-eps", "ORR": "eps"}}}}'
                evidence:
                  type: string
                  example: ''
                  description: JSON for what the file lacks, such as `correlation` or `not_tested`.
                results:
                  type: string
                  format: binary
                  description: A table with one row a hypothesis. Send one file.
                data:
                  type: string
                  format: binary
                  description: A table with one row a subject. Send one file.
              required:
              - strategy
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Result'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/inspect:
    post:
      tags:
      - Evaluation
      operationId: inspect
      summary: Check a strategy before locking it
      description: Gives its canonical form and hash, findings such as a hypothesis that can never be rejected, and its wording
        for the analysis plan.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StrategyRequest'
            examples:
              example:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - PFS
                    - OS
                    - ORR
                    procedure:
                      type: graph
                      weights:
                        PFS: 1/5
                        OS: 4/5
                      transitions:
                        PFS:
                          OS: 1
                        OS:
                          PFS: 1-eps
                          ORR: eps
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Inspection'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/intersections:
    post:
      tags:
      - Evaluation
      operationId: list_intersections
      summary: List the weights and levels of every intersection hypothesis
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StrategyRequest'
            examples:
              example:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - PFS
                    - OS
                    - ORR
                    procedure:
                      type: graph
                      weights:
                        PFS: 1/5
                        OS: 4/5
                      transitions:
                        PFS:
                          OS: 1
                        OS:
                          PFS: 1-eps
                          ORR: eps
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Intersections'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/diagram:
    post:
      tags:
      - Evaluation
      operationId: draw_diagram
      summary: Draw a strategy as SVG
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DiagramRequest'
            examples:
              example:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - PFS
                    - OS
                    - ORR
                    procedure:
                      type: graph
                      weights:
                        PFS: 1/5
                        OS: 4/5
                      transitions:
                        PFS:
                          OS: 1
                        OS:
                          PFS: 1-eps
                          ORR: eps
                  evidence:
                    p_values:
                      PFS: 0.001
                      OS: 0.022
                      ORR: 0.04
          multipart/form-data:
            schema:
              type: object
              properties:
                strategy:
                  type: string
                  example: '{"alpha": 0.025, "hypotheses": ["PFS", "OS", "ORR"], "procedure": {"type": "graph", "weights":
                    {"PFS": "1/5", "OS": "4/5"}, "transitions": {"PFS": {"OS": 1}, "OS": {"PFS": "1-eps", "ORR": "eps"}}}}'
                evidence:
                  type: string
                  example: ''
                  description: JSON for what the file lacks, such as `correlation` or `not_tested`.
                results:
                  type: string
                  format: binary
                  description: A table with one row a hypothesis. Send one file.
                data:
                  type: string
                  format: binary
                  description: A table with one row a subject. Send one file.
              required:
              - strategy
      responses:
        '200':
          description: OK
          content:
            image/svg+xml:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/procedures:
    get:
      tags:
      - Evaluation
      operationId: list_procedures
      summary: List the procedures, each with its fields, assumptions, source and an example
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedures'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /healthz:
    get:
      tags:
      - Operation
      operationId: check_health
      summary: Is the server running?
      description: It does not ask the database, so that losing that restarts no server.
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Status'
        '400':
          $ref: '#/components/responses/Problem400'
        '422':
          $ref: '#/components/responses/Problem422'
      security: []
  /readyz:
    get:
      tags:
      - Operation
      operationId: check_readiness
      summary: Can the server take requests?
      description: It can while the database answers and has this release's schema.
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Status'
        '400':
          $ref: '#/components/responses/Problem400'
        '422':
          $ref: '#/components/responses/Problem422'
        '503':
          $ref: '#/components/responses/Problem503'
      security: []
  /metrics:
    get:
      tags:
      - Operation
      operationId: show_metrics
      summary: Prometheus metrics
      description: Requests and their durations by route, over all workers of this server. Any user's token will do.
      responses:
        '200':
          description: OK
          content:
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /openapi.yaml:
    get:
      tags:
      - Operation
      operationId: show_openapi
      summary: This description
      responses:
        '200':
          description: OK
          content:
            application/yaml:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Problem400'
        '422':
          $ref: '#/components/responses/Problem422'
      security: []
  /docs:
    get:
      tags:
      - Operation
      operationId: show_docs
      summary: This description, in a viewer that needs no other server
      responses:
        '200':
          description: OK
          content:
            text/html:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '422':
          $ref: '#/components/responses/Problem422'
      security: []
  /docs/{file}:
    get:
      tags:
      - Operation
      operationId: show_docs_file
      summary: A script or style sheet of the viewer
      parameters:
      - in: path
        name: file
        required: true
        schema:
          type: string
      responses:
        '200':
          description: OK
          content:
            text/css:
              schema:
                type: string
            text/javascript:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '422':
          $ref: '#/components/responses/Problem422'
      security: []
  /v1/users:
    post:
      tags:
      - Users
      operationId: create_user
      summary: Create a user
      description: 'For administrators. The answer holds the user''s first token. Users are never renamed or deleted, since
        trails name them for good: to shut one out, revoke their tokens.'
      parameters:
      - in: header
        name: Idempotency-Key
        description: A repeat with the same key gets the first response, and records nothing.
        schema:
          type: string
          pattern: ^[ -~]{1,255}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewUser'
            examples:
              example:
                value:
                  id: statistician
                  name: Trial statistician
                  organisation: Sponsor
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CreatedUser'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    get:
      tags:
      - Users
      operationId: list_users
      summary: List the users
      description: For administrators.
      parameters:
      - in: query
        name: cursor
        description: '`next_cursor` of the page before.'
        schema:
          type: string
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 1000
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/me:
    get:
      tags:
      - Users
      operationId: show_caller
      summary: Show whose token this is
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/users/{user}:
    get:
      tags:
      - Users
      operationId: show_user
      summary: Show a user
      description: For that user and administrators.
      parameters:
      - in: path
        name: user
        required: true
        schema:
          type: string
        example: statistician
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/users/{user}/tokens:
    post:
      tags:
      - Users
      operationId: issue_token
      summary: Issue a token
      description: For that user and administrators. A token issued for someone else shows on the trail of each of their studies.
      parameters:
      - in: path
        name: user
        required: true
        schema:
          type: string
        example: statistician
      - in: header
        name: Idempotency-Key
        description: A repeat with the same key gets the first response, and records nothing.
        schema:
          type: string
          pattern: ^[ -~]{1,255}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewToken'
            examples:
              example:
                value:
                  label: Nightly pipeline
                  expires_at: '2099-12-31T00:00:00Z'
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IssuedToken'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    get:
      tags:
      - Users
      operationId: list_tokens
      summary: List a user's tokens
      description: Expired and revoked ones stay in the list. Their secret text is in no list.
      parameters:
      - in: path
        name: user
        required: true
        schema:
          type: string
        example: statistician
      - in: query
        name: cursor
        description: '`next_cursor` of the page before.'
        schema:
          type: string
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 1000
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokenPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/users/{user}/tokens/{token_id}:
    delete:
      tags:
      - Users
      operationId: revoke_token
      summary: Revoke a token
      description: It stops working at once, on every server.
      parameters:
      - in: path
        name: user
        required: true
        schema:
          type: string
        example: statistician
      - in: path
        name: token_id
        required: true
        schema:
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Token'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/users/{user}/password:
    put:
      tags:
      - Users
      operationId: set_password
      summary: Set or reset a password
      description: Signing takes a password beside the token. Users set their own. An administrator can reset another's, and
        that shows on the trail of each of their studies.
      parameters:
      - in: path
        name: user
        required: true
        schema:
          type: string
        example: statistician
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewPassword'
            examples:
              example:
                value:
                  password: use a long phrase of your own
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
components:
  schemas:
    Error:
      type: object
      properties:
        pointer:
          type: string
          description: A JSON pointer into the request.
        detail:
          type: string
          description: What is wrong there, and how to mend it.
      required:
      - detail
      - pointer
      additionalProperties: false
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        code:
          type: string
        detail:
          type: string
        errors:
          type: array
          items:
            $ref: '#/components/schemas/Error'
      required:
      - code
      - detail
      - status
      - title
      - type
      additionalProperties: false
    Strategy:
      type: object
      properties:
        format:
          type: integer
          minimum: 1
          maximum: 1
          description: The version of the canonical form.
        alpha:
          description: The significance level.
          anyOf:
          - type: number
          - type: string
        sides:
          default: 1
          type: integer
          minimum: 1
          maximum: 2
          description: Whether alpha and the p-values are one- or two-sided.
        hypotheses:
          type: array
          minItems: 1
          items:
            oneOf:
            - type: string
              minLength: 1
              maxLength: 64
            - type: object
              required:
              - id
              additionalProperties: false
              properties:
                id:
                  type: string
                  minLength: 1
                  maxLength: 64
                label:
                  type: string
                  minLength: 1
                  maxLength: 500
                alternative:
                  type: string
                  enum:
                  - greater
                  - less
                scale:
                  type: string
                  enum:
                  - difference
                  - ratio
                null_value:
                  description: The margin. The default is 0, or 1 for a ratio.
                  anyOf:
                  - type: number
                  - type: string
        procedure:
          type: object
          description: One of the procedures, chosen by `type`.
          oneOf:
          - $ref: '#/components/schemas/Graph'
          discriminator:
            propertyName: type
            mapping:
              graph: '#/components/schemas/Graph'
      required:
      - alpha
      - hypotheses
      - procedure
      additionalProperties: false
    ResultRow:
      type: object
      properties:
        hypothesis:
          type: string
          minLength: 1
          maxLength: 64
        p:
          oneOf:
          - type: number
            minimum: 0
            maximum: 1
          - type: string
            pattern: ^[<>]
            description: A bound such as '<0.0001' or '>0.999'.
        statistic:
          type: number
          description: The z or t statistic against the null value, with the sign of the estimate as it is.
        estimate:
          type: number
          exclusiveMinimum: true
          exclusiveMaximum: true
          minimum: -1.0e+150
          maximum: 1.0e+150
        se:
          type: number
          exclusiveMinimum: true
          exclusiveMaximum: true
          description: The standard error; for a ratio, that of its logarithm.
          minimum: 0
          maximum: 1.0e+150
        df:
          type: number
          exclusiveMinimum: true
          description: Degrees of freedom. Without any, the statistic is normal.
          minimum: 0
        look:
          type: integer
          minimum: 1
          maximum: 9007199254740991
          description: 'Group sequential: the look, counted from 1.'
        information:
          type: number
          exclusiveMinimum: true
          description: 'Group sequential: the information observed, such as the number of events.'
          minimum: 0
        skipped:
          type: boolean
          description: 'Group sequential: this planned analysis did not take place.'
      required:
      - hypothesis
      additionalProperties: false
    Evidence:
      type: object
      properties:
        p_values:
          type: object
          description: A p-value for each hypothesis, by id.
          additionalProperties:
            oneOf:
            - type: number
              minimum: 0
              maximum: 1
            - type: string
              pattern: ^[<>]
              description: A bound such as '<0.0001' or '>0.999'.
        results:
          type: array
          description: A row for each hypothesis, or for each hypothesis and look.
          items:
            $ref: '#/components/schemas/ResultRow'
        data:
          type: object
          additionalProperties:
            type: array
          description: Columns with one entry a subject.
        correlation:
          oneOf:
          - type: number
          - type: array
            items:
              type: array
              items:
                type: number
          description: 'Where the strategy says ''observed'': one common correlation of the estimates, or their matrix.'
        df:
          type: number
          exclusiveMinimum: true
          description: Degrees of freedom of all statistics that state none of their own.
          minimum: 0
        not_tested:
          type: array
          description: Hypotheses without a result. They count as p = 1.
          items:
            type: string
            minLength: 1
            maxLength: 64
      additionalProperties: false
    EvaluationRequest:
      type: object
      properties:
        strategy:
          $ref: '#/components/schemas/Strategy'
        evidence:
          $ref: '#/components/schemas/Evidence'
      required:
      - evidence
      - strategy
      additionalProperties: false
    Verdict:
      type: object
      properties:
        id:
          type: string
          minLength: 1
          maxLength: 64
        label:
          type: string
        p:
          type: number
          description: The raw p-value; null for a hypothesis not yet analysed.
          nullable: true
        adjusted_p:
          type: number
          description: The least alpha that rejects.
        rejected:
          type: boolean
          description: True exactly when adjusted_p is at most alpha.
        level:
          type: number
          description: The level at which it was rejected or last tested.
        explanation:
          type: string
        estimate:
          type: number
          nullable: true
        se:
          type: number
          nullable: true
        lower:
          type: number
          description: Simultaneous confidence limit; null where it is infinite.
          nullable: true
        upper:
          type: number
          description: Simultaneous confidence limit; null where it is infinite.
          nullable: true
        numerical_error:
          type: number
          description: Estimated error of adjusted_p, where it was integrated or resampled.
      required:
      - adjusted_p
      - explanation
      - id
      - p
      - rejected
      additionalProperties: false
    GraphState:
      type: object
      properties:
        weights:
          type: object
          additionalProperties:
            type: number
        transitions:
          type: object
          description: Limits as eps goes to 0, or leading terms in eps.
          additionalProperties:
            type: object
            additionalProperties:
              anyOf:
              - type: number
              - type: string
      required:
      - transitions
      - weights
      additionalProperties: false
    Step:
      type: object
      properties:
        hypotheses:
          type: array
          description: What was tested.
          items:
            type: string
            minLength: 1
            maxLength: 64
        rejected:
          type: boolean
        text:
          type: string
        p:
          type: number
        level:
          type: number
        passed_on:
          type: object
          description: The level that each hypothesis gains.
          additionalProperties:
            type: number
        graph:
          description: The graph after this step.
          allOf:
          - $ref: '#/components/schemas/GraphState'
      required:
      - hypotheses
      - rejected
      - text
      additionalProperties: false
    Engine:
      type: object
      properties:
        alphalock:
          type: string
        method:
          type: string
        numpy:
          type: string
        scipy:
          type: string
      required:
      - alphalock
      - method
      - numpy
      - scipy
      additionalProperties: false
    Result:
      type: object
      properties:
        strategy_hash:
          type: string
        procedure:
          type: string
          enum:
          - graph
        alpha:
          type: number
        sides:
          type: integer
          minimum: 1
          maximum: 2
        error_rate:
          type: string
          enum:
          - familywise
          - weak_familywise
          - k_familywise
          - false_discovery_rate
          - false_discovery_proportion
        assumptions:
          type: array
          items:
            type: string
        warnings:
          type: array
          items:
            type: string
        global_p:
          type: number
          description: The p-value of the hypothesis that all hypotheses are true.
        hypotheses:
          type: array
          items:
            $ref: '#/components/schemas/Verdict'
        steps:
          type: array
          items:
            $ref: '#/components/schemas/Step'
        engine:
          $ref: '#/components/schemas/Engine'
      required:
      - alpha
      - assumptions
      - engine
      - error_rate
      - hypotheses
      - procedure
      - sides
      - steps
      - strategy_hash
      - warnings
      additionalProperties: false
    StrategyRequest:
      type: object
      properties:
        strategy:
          $ref: '#/components/schemas/Strategy'
      required:
      - strategy
      additionalProperties: false
    Finding:
      type: object
      properties:
        code:
          type: string
        severity:
          type: string
          enum:
          - critical
          - warning
          - note
          description: A critical finding must be acknowledged in the lock.
        detail:
          type: string
      required:
      - code
      - detail
      - severity
      additionalProperties: false
    Inspection:
      type: object
      properties:
        strategy:
          $ref: '#/components/schemas/Strategy'
        strategy_hash:
          type: string
        findings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        text:
          type: string
          description: The strategy in words, for the analysis plan.
      required:
      - findings
      - strategy
      - strategy_hash
      - text
      additionalProperties: false
    Intersection:
      type: object
      properties:
        hypotheses:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
        weights:
          type: object
          additionalProperties:
            type: number
        levels:
          type: object
          description: The local level of each member.
          additionalProperties:
            type: number
      required:
      - hypotheses
      - levels
      - weights
      additionalProperties: false
    Intersections:
      type: object
      properties:
        strategy_hash:
          type: string
          minLength: 1
          maxLength: 2000
        intersections:
          type: array
          description: 'In descending binary order: 111, 110, 101, ...'
          items:
            $ref: '#/components/schemas/Intersection'
      required:
      - intersections
      - strategy_hash
      additionalProperties: false
    DiagramRequest:
      type: object
      properties:
        strategy:
          $ref: '#/components/schemas/Strategy'
        evidence:
          description: With it, the rejected hypotheses are marked.
          allOf:
          - $ref: '#/components/schemas/Evidence'
      required:
      - strategy
      additionalProperties: false
    Offer:
      type: object
      properties:
        type:
          type: string
          enum:
          - graph
        title:
          type: string
          minLength: 1
          maxLength: 2000
        summary:
          type: string
          minLength: 1
          maxLength: 2000
        source:
          type: string
          minLength: 1
          maxLength: 2000
        takes:
          type: string
          enum:
          - p_values
          - looks
          - data
          description: The kind of evidence.
        required_fields:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 2000
        optional_fields:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 2000
        most_hypotheses:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        error_rate:
          type: string
          enum:
          - familywise
          - weak_familywise
          - k_familywise
          - false_discovery_rate
          - false_discovery_proportion
          description: That of the example.
        assumptions:
          type: array
          description: Those of the example.
          items:
            type: string
        example:
          type: object
          description: A request to /v1/evaluate.
      required:
      - assumptions
      - error_rate
      - example
      - most_hypotheses
      - optional_fields
      - required_fields
      - source
      - summary
      - takes
      - title
      - type
      additionalProperties: false
    Procedures:
      type: object
      properties:
        procedures:
          type: array
          items:
            $ref: '#/components/schemas/Offer'
      required:
      - procedures
      additionalProperties: false
    Status:
      type: object
      properties:
        status:
          type: string
      required:
      - status
      additionalProperties: false
    NewUser:
      type: object
      properties:
        id:
          type: string
          minLength: 1
          maxLength: 64
          pattern: ^[A-Za-z0-9][A-Za-z0-9._@+-]{0,63}$
        name:
          type: string
          minLength: 1
          maxLength: 200
        organisation:
          type: string
          minLength: 1
          maxLength: 200
        administrator:
          type: boolean
      required:
      - id
      - name
      additionalProperties: false
    CreatedUser:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        organisation:
          type: string
          nullable: true
        administrator:
          type: boolean
        token:
          type: string
          description: The first token. It is not shown again.
        token_id:
          type: string
      required:
      - administrator
      - id
      - name
      - organisation
      - token
      - token_id
      additionalProperties: false
    User:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        organisation:
          type: string
          nullable: true
        administrator:
          type: boolean
      required:
      - administrator
      - id
      - name
      - organisation
      additionalProperties: false
    UserPage:
      type: object
      properties:
        users:
          type: array
          items:
            $ref: '#/components/schemas/User'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - next_cursor
      - users
      additionalProperties: false
    NewToken:
      type: object
      properties:
        label:
          type: string
          minLength: 1
          maxLength: 200
        expires_at:
          type: string
          format: date-time
          description: Without it, the token lasts until it is revoked.
      additionalProperties: false
    IssuedToken:
      type: object
      properties:
        id:
          type: string
        user:
          type: string
        label:
          type: string
          nullable: true
        issued_at:
          type: string
          format: date-time
        issued_by:
          type: string
        expires_at:
          type: string
          format: date-time
          nullable: true
        revoked_at:
          type: string
          format: date-time
          nullable: true
        token:
          type: string
          description: It is not shown again.
      required:
      - expires_at
      - id
      - issued_at
      - issued_by
      - label
      - revoked_at
      - token
      - user
      additionalProperties: false
    Token:
      type: object
      properties:
        id:
          type: string
        user:
          type: string
        label:
          type: string
          nullable: true
        issued_at:
          type: string
          format: date-time
        issued_by:
          type: string
        expires_at:
          type: string
          format: date-time
          nullable: true
        revoked_at:
          type: string
          format: date-time
          nullable: true
      required:
      - expires_at
      - id
      - issued_at
      - issued_by
      - label
      - revoked_at
      - user
      additionalProperties: false
    TokenPage:
      type: object
      properties:
        tokens:
          type: array
          items:
            $ref: '#/components/schemas/Token'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - next_cursor
      - tokens
      additionalProperties: false
    NewPassword:
      type: object
      properties:
        password:
          type: string
          minLength: 12
          maxLength: 1024
        current_password:
          type: string
          minLength: 1
          maxLength: 1024
          description: Needed to change a password of your own.
      required:
      - password
      additionalProperties: false
    Graph:
      type: object
      properties:
        type:
          type: string
          enum:
          - graph
          description: Each hypothesis starts with a share of alpha, and a rejected one passes its level along its edges.
        weights:
          oneOf:
          - type: object
            additionalProperties:
              anyOf:
              - type: number
              - type: string
          - type: array
            items:
              anyOf:
              - type: number
              - type: string
          description: 'Shares of alpha: a map by id, where absent means 0, or a list in order.'
        transitions:
          oneOf:
          - type: object
            additionalProperties:
              oneOf:
              - type: object
                additionalProperties:
                  anyOf:
                  - type: number
                  - type: string
              - type: array
                items:
                  anyOf:
                  - type: number
                  - type: string
          - type: array
            items:
              oneOf:
              - type: object
                additionalProperties:
                  anyOf:
                  - type: number
                  - type: string
              - type: array
                items:
                  anyOf:
                  - type: number
                  - type: string
          description: 'The share of its level that a rejected hypothesis passes to each other one: a map of maps, or a matrix.'
      required:
      - transitions
      - type
      - weights
      additionalProperties: false
  responses:
    Problem400:
      description: The request cannot be read.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem401:
      description: The token is missing, unknown, expired or revoked.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem403:
      description: The caller lacks the role, or gave a wrong password.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem404:
      description: It does not exist, or the caller may not know that it does.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem406:
      description: Accept names no media type that the route offers.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem409:
      description: The present state does not allow it.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem413:
      description: The body is too large.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem415:
      description: The body's media type is not taken.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem422:
      description: The input is invalid. `errors` points at each fault.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem429:
      description: Too many requests or wrong passwords. Retry-After says how many seconds to wait.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem503:
      description: The database or another resource is unavailable. Nothing was half recorded.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
  securitySchemes:
    token:
      type: http
      scheme: bearer
