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
- name: Templates
  description: Published strategies to start from.
- name: Planning
  description: Simulate a strategy before locking it. Long work becomes a job, which only you can see.
- name: Boundaries
  description: Plan interim analyses. Nothing here is recorded.
- name: Users
  description: Who may call the service. An administrator manages users, but reads no study for it.
- name: Studies
  description: A study has members with roles, and a signed trail. Nothing in it is edited or deleted.
- name: Strategies
  description: Authors draft, sign and lock a study's strategies. A version never changes.
- name: Analyses
  description: Analysts test evidence under a locked strategy. The trail gives each analysis its standing.
- name: The blind
  description: Analysts declare unblindings. Until they release it, only they see what could unblind.
- name: The trail
  description: Everything that happened in a study, signed, for every member to check.
- name: Operation
  description: For load balancers, monitors and newcomers.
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
              entangled_graph:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - High
                    - Low
                    - Pooled
                    - High safety
                    - Low safety
                    procedure:
                      type: entangled_graph
                      components:
                      - share: 1/2
                        weights:
                          High: 1
                        transitions:
                          High:
                            Pooled: 1
                          Pooled:
                            High safety: 1
                      - share: 1/2
                        weights:
                          Low: 1
                        transitions:
                          Low:
                            Pooled: 1
                          Pooled:
                            Low safety: 1
                  evidence:
                    p_values:
                      High: 0.004
                      Low: 0.03
                      Pooled: 0.01
                      High safety: 0.011
                      Low safety: 0.002
              closure:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - PFS
                    - OS
                    procedure:
                      type: closure
                      scheme:
                      - PFS: 0.4
                        OS: 0.6
                      - PFS: 0.4
                      - OS: 1
                  evidence:
                    p_values:
                      PFS: 0.008
                      OS: 0.021
              reverse_graph:
                value:
                  strategy:
                    alpha: 0.05
                    hypotheses:
                    - H1
                    - H2
                    - H3
                    procedure:
                      type: reverse_graph
                      weights:
                      - 0.5
                      - 0.3
                      - 0.2
                      transitions:
                      - - 0
                        - 3/5
                        - 2/5
                      - - 2/3
                        - 0
                        - 1/3
                      - - 1/2
                        - 1/2
                        - 0
                  evidence:
                    p_values:
                      H1: 0.03
                      H2: 0.035
                      H3: 0.04
              group_sequential_graph:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - PFS
                    - OS
                    procedure:
                      type: group_sequential_graph
                      weights:
                        PFS: 1/5
                        OS: 4/5
                      transitions:
                        PFS:
                          OS: 1
                        OS:
                          PFS: 1
                      spending:
                        PFS:
                          function: obrien_fleming
                          planned_information:
                          - 300
                          - 400
                          - null
                        OS:
                          function: obrien_fleming
                          planned_information:
                          - 150
                          - 260
                          - 350
                  evidence:
                    results:
                    - hypothesis: PFS
                      look: 1
                      information: 306
                      p: 0.0004
                    - hypothesis: OS
                      look: 1
                      information: 148
                      p: 0.03
              gatekeeping:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - P1
                    - P2
                    - S1
                    - S2
                    procedure:
                      type: gatekeeping
                      families:
                      - hypotheses:
                        - P1
                        - P2
                        test: holm
                        gamma: 0.5
                      - hypotheses:
                        - S1
                        - S2
                        test: holm
                      retest: true
                  evidence:
                    p_values:
                      P1: 0.004
                      P2: 0.021
                      S1: 0.002
                      S2: 0.006
              bonferroni:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: bonferroni
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              holm:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: holm
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              fixed_sequence:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: fixed_sequence
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              fallback:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: fallback
                      weights:
                      - 0.4
                      - 0.3
                      - 0.2
                      - 0.1
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              reverse_fixed_sequence:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - Superiority
                    - id: Non-inferiority
                      null_value: -1.5
                    procedure:
                      type: reverse_fixed_sequence
                  evidence:
                    p_values:
                      Superiority: 0.08
                      Non-inferiority: 0.004
              intersection_union:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - Cognition
                    - Function
                    procedure:
                      type: intersection_union
                  evidence:
                    p_values:
                      Cognition: 0.004
                      Function: 0.021
              simes:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: simes
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              hochberg:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: hochberg
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              rom:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: rom
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              hommel:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: hommel
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              sidak:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: sidak
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              holm_sidak:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: holm_sidak
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              shaffer:
                value:
                  strategy:
                    alpha: 0.05
                    sides: 2
                    hypotheses:
                    - A-B
                    - A-C
                    - B-C
                    procedure:
                      type: shaffer
                      method: 2
                      contrasts:
                        A-B:
                          A: 1
                          B: -1
                        A-C:
                          A: 1
                          C: -1
                        B-C:
                          B: 1
                          C: -1
                  evidence:
                    p_values:
                      A-B: 0.04
                      A-C: 0.003
                      B-C: 0.35
              parametric:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - Low
                    - Middle
                    - High
                    procedure:
                      type: parametric
                      step: down
                      correlation:
                        control_size: 120
                        arm_sizes:
                        - 60
                        - 60
                        - 90
                      df: 326
                  evidence:
                    results:
                    - hypothesis: Low
                      estimate: 1.9
                      se: 1.26
                    - hypothesis: Middle
                      estimate: 2.9
                      se: 1.26
                    - hypothesis: High
                      estimate: 3.4
                      se: 1.12
              linear_model:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - Low
                    - High
                    procedure:
                      type: linear_model
                      group: arm
                      covariates:
                      - name: baseline
                        type: numeric
                      comparisons:
                        Low:
                          response: change
                          contrast:
                            low: 1
                            placebo: -1
                        High:
                          response: change
                          contrast:
                            high: 1
                            placebo: -1
                      adjustment: single_step
                  evidence:
                    data:
                      arm:
                      - placebo
                      - placebo
                      - placebo
                      - placebo
                      - placebo
                      - low
                      - low
                      - low
                      - low
                      - high
                      - high
                      - high
                      - high
                      baseline:
                      - 21
                      - 25
                      - 19
                      - 28
                      - 23
                      - 22
                      - 27
                      - 20
                      - 24
                      - 26
                      - 18
                      - 23
                      - 25
                      change:
                      - 1.2
                      - 2.9
                      - -0.4
                      - 2.2
                      - 0.3
                      - 2.6
                      - 3.1
                      - 0.4
                      - 3.3
                      - 5.8
                      - 2.7
                      - 3.2
                      - 5.1
              resampling:
                value:
                  strategy:
                    alpha: 0.05
                    hypotheses:
                    - Nausea
                    - Rash
                    procedure:
                      type: resampling
                      method: permutation
                      statistic: fisher
                      group: arm
                      comparisons:
                        Nausea:
                          response: nausea
                          contrast:
                            drug: 1
                            placebo: -1
                        Rash:
                          response: rash
                          contrast:
                            drug: 1
                            placebo: -1
                      resamples: 10000
                      seed: 1
                  evidence:
                    data:
                      arm:
                      - drug
                      - drug
                      - drug
                      - drug
                      - drug
                      - drug
                      - drug
                      - placebo
                      - placebo
                      - placebo
                      - placebo
                      - placebo
                      - placebo
                      - placebo
                      nausea:
                      - 1
                      - 1
                      - 0
                      - 1
                      - 1
                      - 1
                      - 1
                      - 0
                      - 0
                      - 1
                      - 0
                      - 0
                      - 0
                      - 0
                      rash:
                      - 0
                      - 1
                      - 0
                      - 0
                      - 1
                      - 0
                      - 0
                      - 0
                      - 0
                      - 0
                      - 0
                      - 1
                      - 0
                      - 0
              benjamini_hochberg:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: benjamini_hochberg
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              benjamini_yekutieli:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: benjamini_yekutieli
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
              lehmann_romano:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - D4
                    - D3
                    - D2
                    - D1
                    procedure:
                      type: lehmann_romano
                      k: 2
                  evidence:
                    p_values:
                      D4: 0.0043
                      D3: 0.0071
                      D2: 0.0152
                      D1: 0.0228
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
  /v1/templates:
    get:
      tags:
      - Templates
      operationId: list_templates
      summary: List the templates
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Templates'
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
  /v1/templates/{name}:
    get:
      tags:
      - Templates
      operationId: show_template
      summary: Get a template's strategy
      parameters:
      - in: path
        name: name
        required: true
        schema:
          type: string
        example: holm
      - in: query
        name: alpha
        description: The significance level, such as 0.025.
        schema:
          type: string
          minLength: 1
          maxLength: 200
        required: false
      - in: query
        name: size
        description: The number of hypotheses; for contrasts, of groups.
        schema:
          type: integer
          minimum: 1
        required: false
      - in: query
        name: group_sizes
        description: Subjects in each group, the control first, such as 100,50,50.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Template'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/power:
    post:
      tags:
      - Planning
      operationId: simulate_power
      summary: Simulate a strategy's power
      description: Gives each hypothesis's power, the familywise error rate and named criteria of success, each with its standard
        error. Long work gets 202, and its job's address in `Location`.
      parameters:
      - in: header
        name: Idempotency-Key
        description: A repeat with the same key gets the first response, and records nothing.
        schema:
          type: string
          pattern: ^[ -~]{1,255}$
      - in: header
        name: Prefer
        description: With respond-async, even short work becomes a job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PowerRequest'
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
                        PFS: 0.2
                        OS: 0.8
                      transitions:
                        PFS:
                          OS: 1
                        OS:
                          PFS: 1-eps
                          ORR: eps
                  scenarios:
                  - name: As planned
                    marginal_power:
                      PFS: 0.95
                      OS: 0.85
                      ORR: 0.9
                    correlation: 0.4
                  - name: No effect on survival
                    means:
                      PFS: 3.6
                      OS: 0
                      ORR: 3.2
                    correlation: 0.4
                  success:
                    either primary: PFS | OS
                    full label: OS & at_least(1, PFS, ORR)
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PowerAnswer'
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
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
  /v1/sample-size:
    post:
      tags:
      - Planning
      operationId: find_sample_size
      summary: Find the smallest size that reaches a target power
      description: Gives the size of each group and the power curve around it, or says that the target is out of reach. Long
        work gets 202, and its job's address in `Location`.
      parameters:
      - in: header
        name: Idempotency-Key
        description: A repeat with the same key gets the first response, and records nothing.
        schema:
          type: string
          pattern: ^[ -~]{1,255}$
      - in: header
        name: Prefer
        description: With respond-async, even short work becomes a job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SampleSizeRequest'
            examples:
              example:
                value:
                  strategy:
                    alpha: 0.025
                    hypotheses:
                    - Low
                    - High
                    procedure:
                      type: parametric
                      step: down
                      correlation: 0.5
                  effects:
                    Low: 0.3
                    High: 0.4
                  allocation:
                  - hypotheses:
                    - Low
                    ratio: 1
                  - hypotheses:
                    - High
                    ratio: 1
                  criterion: Low | High
                  target_power: 0.9
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SampleSizeAnswer'
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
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
  /v1/jobs:
    get:
      tags:
      - Planning
      operationId: list_jobs
      summary: List your jobs, the oldest first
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
                $ref: '#/components/schemas/ListedJobPage'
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
  /v1/jobs/{job}:
    get:
      tags:
      - Planning
      operationId: show_job
      summary: Show a job's progress, and its result once it is done
      parameters:
      - in: path
        name: job
        required: true
        schema:
          type: string
        description: The `id` in the response that created it.
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    delete:
      tags:
      - Planning
      operationId: cancel_job
      summary: Cancel a job
      description: Its work stops within a few seconds. A job that has already ended stays as it is.
      parameters:
      - in: path
        name: job
        required: true
        schema:
          type: string
        description: The `id` in the response that created it.
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/boundaries:
    post:
      tags:
      - Boundaries
      operationId: list_boundaries
      summary: List a group-sequential design's bounds
      description: 'The table that a protocol prints: each hypothesis''s z and nominal p bounds, at the planned information,
        for every level that it can come to hold.'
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
                    procedure:
                      type: group_sequential_graph
                      weights:
                        PFS: 1/5
                        OS: 4/5
                      transitions:
                        PFS:
                          OS: 1
                        OS:
                          PFS: 1
                      spending:
                        PFS:
                          function: obrien_fleming
                          planned_information:
                          - 300
                          - 400
                          - null
                        OS:
                          function: obrien_fleming
                          planned_information:
                          - 150
                          - 260
                          - 350
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Boundaries'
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
        example: admin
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
        example: admin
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
        example: admin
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
        example: admin
      - in: path
        name: token_id
        required: true
        schema:
          type: string
        description: The `id` in the response that created it.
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
        example: admin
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
  /v1/studies:
    post:
      tags:
      - Studies
      operationId: create_study
      summary: Create a study
      description: You become its manager, author and analyst.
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
              $ref: '#/components/schemas/NewStudy'
            examples:
              example:
                value:
                  id: ONC-301
                  title: A phase 3 trial in advanced disease
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Study'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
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
      - Studies
      operationId: list_studies
      summary: List your studies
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
                $ref: '#/components/schemas/StudyPage'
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
  /v1/studies/{study}:
    get:
      tags:
      - Studies
      operationId: show_study
      summary: Show a study
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Study'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/members:
    get:
      tags:
      - Studies
      operationId: list_members
      summary: List the members
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
                $ref: '#/components/schemas/MemberPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/members/{user}:
    get:
      tags:
      - Studies
      operationId: show_member
      summary: Show a member
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
                $ref: '#/components/schemas/Member'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    put:
      tags:
      - Studies
      operationId: set_member
      summary: Set a member's roles
      description: For managers. They cannot make themselves an analyst once the study is unblinded, or leave it without a
        manager.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
              $ref: '#/components/schemas/Roles'
            examples:
              example:
                value:
                  roles:
                  - auditor
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Member'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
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
    delete:
      tags:
      - Studies
      operationId: remove_member
      summary: Remove a member
      description: For managers. What the member did stays on the trail.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
                $ref: '#/components/schemas/Member'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/strategies:
    post:
      tags:
      - Strategies
      operationId: draft_version
      summary: Draft a version
      description: For authors.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
              $ref: '#/components/schemas/NewVersion'
            examples:
              example:
                value:
                  name: primary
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
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Version'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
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
      - Strategies
      operationId: list_strategies
      summary: List every version of every strategy
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
                $ref: '#/components/schemas/VersionSummaryPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/strategies/{name}:
    get:
      tags:
      - Strategies
      operationId: show_latest_version
      summary: Show a strategy's latest version, locked or not
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      - in: path
        name: name
        required: true
        schema:
          type: string
        example: primary
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Version'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/strategies/{name}/versions:
    get:
      tags:
      - Strategies
      operationId: list_versions
      summary: List a strategy's versions
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      - in: path
        name: name
        required: true
        schema:
          type: string
        example: primary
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
                $ref: '#/components/schemas/VersionPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/strategies/{name}/versions/{version}:
    get:
      tags:
      - Strategies
      operationId: show_version
      summary: Show a version
      description: With its signatures, its lock, and its differences from the version before.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      - in: path
        name: name
        required: true
        schema:
          type: string
        example: primary
      - in: path
        name: version
        required: true
        schema:
          type: integer
          minimum: 0
        example: 1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Version'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/strategies/{name}/versions/{version}/signatures:
    post:
      tags:
      - Strategies
      operationId: sign_version
      summary: Sign a version
      description: For authors, with their own password. The signature is bound to the version's hash.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      - in: path
        name: name
        required: true
        schema:
          type: string
        example: primary
      - in: path
        name: version
        required: true
        schema:
          type: integer
          minimum: 0
        example: 1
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
              $ref: '#/components/schemas/NewSignature'
            examples:
              example:
                value:
                  meaning: approved
                  password: use a long phrase of your own
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Signature'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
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
      - Strategies
      operationId: list_signatures
      summary: List a version's signatures
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      - in: path
        name: name
        required: true
        schema:
          type: string
        example: primary
      - in: path
        name: version
        required: true
        schema:
          type: integer
          minimum: 0
        example: 1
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
                $ref: '#/components/schemas/SignaturePage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/strategies/{name}/versions/{version}/lock:
    post:
      tags:
      - Strategies
      operationId: lock_version
      summary: Lock a version
      description: For authors. File the receipt with the analysis plan. It is refused with 409 if the hash differs, a later
        version is locked, approvals are missing, or a critical finding is not acknowledged.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      - in: path
        name: name
        required: true
        schema:
          type: string
        example: primary
      - in: path
        name: version
        required: true
        schema:
          type: integer
          minimum: 0
        example: 1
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
              $ref: '#/components/schemas/NewLock'
            examples:
              example:
                value:
                  strategy_hash: sha256:fe42ab6a65add95765c81f0d2fadfebc7834f26f15e5534ade554186be5d7ecc
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Version'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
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
      - Strategies
      operationId: show_lock
      summary: Show a version's lock
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      - in: path
        name: name
        required: true
        schema:
          type: string
        example: primary
      - in: path
        name: version
        required: true
        schema:
          type: integer
          minimum: 0
        example: 1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Lock'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/analyses:
    post:
      tags:
      - Analyses
      operationId: record_analysis
      summary: Record an analysis
      description: For analysts. A member's refused analysis is on the trail too, and its problem document has a `receipt`.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
              $ref: '#/components/schemas/NewAnalysis'
            examples:
              example:
                value:
                  strategy_hash: sha256:fe42ab6a65add95765c81f0d2fadfebc7834f26f15e5534ade554186be5d7ecc
                  evidence:
                    p_values:
                      PFS: 0.001
                      OS: 0.022
                      ORR: 0.04
                  purpose: dry_run
          multipart/form-data:
            schema:
              type: object
              properties:
                strategy_hash:
                  type: string
                  example: sha256:fe42ab6a65add95765c81f0d2fadfebc7834f26f15e5534ade554186be5d7ecc
                evidence:
                  type: string
                  example: ''
                  description: JSON for what the file lacks, such as `correlation` or `not_tested`.
                purpose:
                  type: string
                  example: dry_run
                reason:
                  type: string
                  example: ''
                source:
                  type: string
                  example: ''
                name:
                  type: string
                  example: ''
                version:
                  type: string
                  example: ''
                results:
                  type: string
                  format: binary
                  description: A table with one row a hypothesis. Send one file.
                data:
                  type: string
                  format: binary
                  description: A table with one row a subject. Send one file.
              required:
              - strategy_hash
              - purpose
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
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
      - Analyses
      operationId: list_analyses
      summary: List the analyses, without their results
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
                $ref: '#/components/schemas/AnalysisPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/analyses/{analysis}:
    get:
      tags:
      - Analyses
      operationId: show_analysis
      summary: Show an analysis
      description: As JSON, a table or a report, by `Accept`. An analyst's reading of interim results is on the trail.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      - in: path
        name: analysis
        required: true
        schema:
          type: integer
          minimum: 0
        description: The `id` in the response that created it.
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
            text/csv:
              schema:
                type: string
            text/html:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/analyses/{analysis}/replays:
    post:
      tags:
      - Analyses
      operationId: replay_analysis
      summary: Compute an analysis again from the stored bytes
      description: For whoever may read its result. It counts as a reading.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      - in: path
        name: analysis
        required: true
        schema:
          type: integer
          minimum: 0
        description: The `id` in the response that created it.
      - in: header
        name: Idempotency-Key
        description: A repeat with the same key gets the first response, and records nothing.
        schema:
          type: string
          pattern: ^[ -~]{1,255}$
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Replay'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/refusals:
    get:
      tags:
      - Analyses
      operationId: list_refusals
      summary: List the refused analyses
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
                $ref: '#/components/schemas/RefusalPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/unblindings:
    post:
      tags:
      - The blind
      operationId: declare_unblinding
      summary: Declare an unblinding
      description: For analysts. It cannot be undone.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
              $ref: '#/components/schemas/NewUnblinding'
            examples:
              example:
                value:
                  kind: final
                  reason: The database is locked.
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Unblinding'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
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
      - The blind
      operationId: list_unblindings
      summary: List the declared unblindings
      description: 'Analyses unblind too: the study''s `unblinded` has the times that count.'
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
                $ref: '#/components/schemas/UnblindingPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/releases:
    post:
      tags:
      - The blind
      operationId: release_results
      summary: Release results to all members
      description: For analysts. It cannot be undone.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
              $ref: '#/components/schemas/NewRelease'
            examples:
              example:
                value:
                  reason: The final analysis is reported.
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Release'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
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
      - The blind
      operationId: list_releases
      summary: List the releases
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
                $ref: '#/components/schemas/ReleasePage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/trail:
    get:
      tags:
      - The trail
      operationId: show_trail
      summary: List the trail's entries
      description: As CSV the whole trail comes at once.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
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
                $ref: '#/components/schemas/EntryPage'
            text/csv:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '406':
          $ref: '#/components/responses/Problem406'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/receipt:
    get:
      tags:
      - The trail
      operationId: show_receipt
      summary: Show the newest receipt
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/verification:
    get:
      tags:
      - The trail
      operationId: verify_study
      summary: Check the stored study
      description: 'Entries, records, signatures, timestamps and look-up tables. Only a receipt that was kept elsewhere can
        show that the whole database was rolled back: check an export against it with `alphalock verify`.'
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Verification'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/report:
    get:
      tags:
      - The trail
      operationId: show_report
      summary: Show the study's report
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      responses:
        '200':
          description: OK
          content:
            text/html:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /v1/studies/{study}/export:
    get:
      tags:
      - The trail
      operationId: export_study
      summary: Export the study
      description: A ZIP that `alphalock verify` checks offline. The export is itself the trail's last entry. Records that
        are withheld from you are listed instead.
      parameters:
      - in: path
        name: study
        required: true
        schema:
          type: string
        example: ONC-301
      responses:
        '200':
          description: OK
          content:
            application/zip:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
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
                type: object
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
        example: start.js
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
        receipt:
          type: object
          description: Of the entry that records a refused analysis.
          additionalProperties: {}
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
          - $ref: '#/components/schemas/EntangledGraph'
          - $ref: '#/components/schemas/Closure'
          - $ref: '#/components/schemas/ReverseGraph'
          - $ref: '#/components/schemas/GroupSequentialGraph'
          - $ref: '#/components/schemas/Gatekeeping'
          - $ref: '#/components/schemas/Bonferroni'
          - $ref: '#/components/schemas/Holm'
          - $ref: '#/components/schemas/FixedSequence'
          - $ref: '#/components/schemas/Fallback'
          - $ref: '#/components/schemas/ReverseFixedSequence'
          - $ref: '#/components/schemas/IntersectionUnion'
          - $ref: '#/components/schemas/Simes'
          - $ref: '#/components/schemas/Hochberg'
          - $ref: '#/components/schemas/Rom'
          - $ref: '#/components/schemas/Hommel'
          - $ref: '#/components/schemas/Sidak'
          - $ref: '#/components/schemas/HolmSidak'
          - $ref: '#/components/schemas/Shaffer'
          - $ref: '#/components/schemas/Parametric'
          - $ref: '#/components/schemas/LinearModel'
          - $ref: '#/components/schemas/Resampling'
          - $ref: '#/components/schemas/BenjaminiHochberg'
          - $ref: '#/components/schemas/BenjaminiYekutieli'
          - $ref: '#/components/schemas/LehmannRomano'
          discriminator:
            propertyName: type
            mapping:
              graph: '#/components/schemas/Graph'
              entangled_graph: '#/components/schemas/EntangledGraph'
              closure: '#/components/schemas/Closure'
              reverse_graph: '#/components/schemas/ReverseGraph'
              group_sequential_graph: '#/components/schemas/GroupSequentialGraph'
              gatekeeping: '#/components/schemas/Gatekeeping'
              bonferroni: '#/components/schemas/Bonferroni'
              holm: '#/components/schemas/Holm'
              fixed_sequence: '#/components/schemas/FixedSequence'
              fallback: '#/components/schemas/Fallback'
              reverse_fixed_sequence: '#/components/schemas/ReverseFixedSequence'
              intersection_union: '#/components/schemas/IntersectionUnion'
              simes: '#/components/schemas/Simes'
              hochberg: '#/components/schemas/Hochberg'
              rom: '#/components/schemas/Rom'
              hommel: '#/components/schemas/Hommel'
              sidak: '#/components/schemas/Sidak'
              holm_sidak: '#/components/schemas/HolmSidak'
              shaffer: '#/components/schemas/Shaffer'
              parametric: '#/components/schemas/Parametric'
              linear_model: '#/components/schemas/LinearModel'
              resampling: '#/components/schemas/Resampling'
              benjamini_hochberg: '#/components/schemas/BenjaminiHochberg'
              benjamini_yekutieli: '#/components/schemas/BenjaminiYekutieli'
              lehmann_romano: '#/components/schemas/LehmannRomano'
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
          - type: object
            properties:
              control_size:
                anyOf:
                - type: number
                - type: string
              arm_sizes:
                type: array
                items:
                  anyOf:
                  - type: number
                  - type: string
            required:
            - control_size
            - arm_sizes
            additionalProperties: false
          description: 'Where the strategy says ''observed'': one common number, a matrix, or the sizes of arms that share
            a control.'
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
    LookResult:
      type: object
      properties:
        look:
          type: integer
          minimum: 1
          maximum: 9007199254740991
        information:
          type: number
          nullable: true
        spending_time:
          type: number
        nominal_bound:
          type: number
          description: A one-sided p-value at or below this crosses.
        z_bound:
          type: number
          description: The same bound for a z statistic turned towards the alternative.
          nullable: true
        p:
          type: number
        repeated_p:
          type: number
          description: The least level at which this result crosses its bound.
      required:
      - information
      - look
      - nominal_bound
      - p
      - repeated_p
      - spending_time
      - z_bound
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
        deciding_intersection:
          type: array
          description: 'Closed tests: the intersection whose local p-value is adjusted_p.'
          items:
            type: string
            minLength: 1
            maxLength: 64
        rejected_at:
          type: integer
          minimum: 1
          maximum: 9007199254740991
          description: 'Group sequential: the look of rejection.'
          nullable: true
        looks:
          type: array
          description: 'Group sequential: each result, with its bound at `level`.'
          items:
            $ref: '#/components/schemas/LookResult'
        family:
          type: integer
          minimum: 1
          maximum: 9007199254740991
          description: 'Gatekeeping: the family, counted from 1.'
        gain_factor:
          type: number
          description: 'The rejection gain factor: the share of alpha that the family got.'
        statistic:
          type: number
          description: 'Subject data: t against the null value, with the sign of the estimate as it is.'
        df:
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: 'Subject data: the residual degrees of freedom.'
        events:
          type: object
          description: 'Fisher''s exact test: the subjects with the event in each group.'
          additionalProperties:
            type: integer
            minimum: 0
            maximum: 9007199254740991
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
        local_weights:
          type: object
          description: 'Closed tests: the weights in the intersection tested.'
          additionalProperties:
            type: number
        look:
          type: integer
          minimum: 1
          maximum: 9007199254740991
          description: 'Group sequential: the look at which this step was taken.'
        family:
          type: integer
          minimum: 1
          maximum: 9007199254740991
          description: 'Gatekeeping: the family, counted from 1.'
        gain_factor:
          type: number
          description: 'The rejection gain factor: the share of alpha that the family got.'
      required:
      - hypotheses
      - rejected
      - text
      additionalProperties: false
    FileReading:
      type: object
      properties:
        format:
          type: string
          enum:
          - text
          - json
          - xlsx
          - xpt
          - sas7bdat
        encoding:
          type: string
        delimiter:
          type: string
        decimal_mark:
          type: string
          enum:
          - point
          - comma
          - mixed
        sheet:
          type: string
        header_row:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        rows:
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: Rows that were read as results or subjects.
        other_rows:
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: Titles and notes, which were passed over.
        columns:
          type: object
          description: The file's column behind each field.
          additionalProperties:
            type: string
        other_columns:
          type: array
          description: The first 50 columns that were not used.
          items:
            type: string
      required:
      - format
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
    FamilyResult:
      type: object
      properties:
        hypotheses:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
        test:
          type: string
          enum:
          - bonferroni
          - holm
          - hochberg
          - hommel
        gain_factor:
          type: number
          description: 'The rejection gain factor: the share of alpha that the family got.'
        level:
          type: number
          description: Alpha times the gain factor.
        retested:
          type: boolean
      required:
      - gain_factor
      - hypotheses
      - level
      - retested
      - test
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
          - entangled_graph
          - closure
          - reverse_graph
          - group_sequential_graph
          - gatekeeping
          - bonferroni
          - holm
          - fixed_sequence
          - fallback
          - reverse_fixed_sequence
          - intersection_union
          - simes
          - hochberg
          - rom
          - hommel
          - sidak
          - holm_sidak
          - shaffer
          - parametric
          - linear_model
          - resampling
          - benjamini_hochberg
          - benjamini_yekutieli
          - lehmann_romano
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
          description: The p-value of the hypothesis that all are true; for intersection_union, that any is.
        hypotheses:
          type: array
          items:
            $ref: '#/components/schemas/Verdict'
        steps:
          type: array
          items:
            $ref: '#/components/schemas/Step'
        file:
          description: How the file was read, where one was sent.
          allOf:
          - $ref: '#/components/schemas/FileReading'
        engine:
          $ref: '#/components/schemas/Engine'
        look:
          type: integer
          minimum: 1
          maximum: 9007199254740991
          description: 'Group sequential: the latest look in the evidence.'
        families:
          type: array
          description: 'Gatekeeping: what each family got.'
          items:
            $ref: '#/components/schemas/FamilyResult'
        group_sizes:
          type: object
          description: 'Subject data: the subjects analysed in each group.'
          additionalProperties:
            type: integer
            minimum: 0
            maximum: 9007199254740991
        rows_left_out:
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: 'Subject data: the rows left out for a missing value.'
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
          - entangled_graph
          - closure
          - reverse_graph
          - group_sequential_graph
          - gatekeeping
          - bonferroni
          - holm
          - fixed_sequence
          - fallback
          - reverse_fixed_sequence
          - intersection_union
          - simes
          - hochberg
          - rom
          - hommel
          - sidak
          - holm_sidak
          - shaffer
          - parametric
          - linear_model
          - resampling
          - benjamini_hochberg
          - benjamini_yekutieli
          - lehmann_romano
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
    TemplateSummary:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 2000
        title:
          type: string
          minLength: 1
          maxLength: 2000
        source:
          type: string
          minLength: 1
          maxLength: 2000
        parameters:
          type: array
          description: What the query may set.
          items:
            type: string
            minLength: 1
            maxLength: 2000
      required:
      - name
      - parameters
      - source
      - title
      additionalProperties: false
    Templates:
      type: object
      properties:
        templates:
          type: array
          items:
            $ref: '#/components/schemas/TemplateSummary'
      required:
      - templates
      additionalProperties: false
    Template:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 2000
        title:
          type: string
          minLength: 1
          maxLength: 2000
        source:
          type: string
          minLength: 1
          maxLength: 2000
        parameters:
          type: array
          description: What the query may set.
          items:
            type: string
            minLength: 1
            maxLength: 2000
        strategy:
          type: object
          description: A valid strategy. Change its ids and numbers to fit the trial.
        strategy_hash:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - name
      - parameters
      - source
      - strategy
      - strategy_hash
      - title
      additionalProperties: false
    Scenario:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        means:
          oneOf:
          - type: object
            additionalProperties:
              type: number
              exclusiveMinimum: true
              exclusiveMaximum: true
              minimum: -1000000.0
              maximum: 1000000.0
          - type: array
            items:
              type: number
              exclusiveMinimum: true
              exclusiveMaximum: true
              minimum: -1000000.0
              maximum: 1000000.0
          description: Of the z statistics, positive in the direction of each alternative; with looks, at the last planned
            one. A map by id, or a list in the strategy's order.
        marginal_power:
          oneOf:
          - type: object
            additionalProperties:
              type: number
              exclusiveMinimum: true
              exclusiveMaximum: true
              minimum: 0
              maximum: 1
          - type: array
            items:
              type: number
              exclusiveMinimum: true
              exclusiveMaximum: true
              minimum: 0
              maximum: 1
          description: 'Instead of `means`: the power of each hypothesis if tested alone and once, at the full alpha. A map
            by id, or a list in the strategy''s order.'
        correlation:
          anyOf:
          - anyOf:
            - type: number
            - type: string
          - type: array
            items:
              type: array
              items:
                anyOf:
                - type: number
                - type: string
          - type: object
            properties:
              control_size:
                anyOf:
                - type: number
                - type: string
              arm_sizes:
                type: array
                items:
                  anyOf:
                  - type: number
                  - type: string
            required:
            - control_size
            - arm_sizes
            additionalProperties: false
          description: 'Of the estimates as they are: one common number, a matrix, or the sizes of arms that share a control.'
        df:
          description: Degrees of freedom of the joint t distribution. Without it the statistics are normal.
          anyOf:
          - type: number
          - type: string
      additionalProperties: false
    PowerRequest:
      type: object
      properties:
        strategy:
          $ref: '#/components/schemas/Strategy'
        simulations:
          default: 100000
          type: integer
          minimum: 1
          maximum: 100000000
          description: How many trials to simulate.
        seed:
          default: 1
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: Requests with one seed and the same hypotheses share their random numbers.
        scenarios:
          type: array
          minItems: 1
          items:
            $ref: '#/components/schemas/Scenario'
        success:
          type: object
          description: 'Criteria by name: expressions of ids, &, |, !, brackets and at_least(k, ...).'
          additionalProperties:
            type: string
            minLength: 1
            maxLength: 2000
      required:
      - scenarios
      - strategy
      additionalProperties: false
    SimulatedHypothesis:
      type: object
      properties:
        id:
          type: string
          minLength: 1
          maxLength: 64
        power:
          type: number
          description: The probability of its rejection.
        mean:
          type: number
          description: Of its statistic, as given or derived.
        by_look:
          type: array
          description: With planned looks, the probability of rejection at each. They sum to `power`.
          items:
            type: number
      required:
      - id
      - mean
      - power
      additionalProperties: false
    PowerOfHypothesis:
      type: object
      properties:
        id:
          type: string
          minLength: 1
          maxLength: 64
        power:
          type: number
          description: The probability of its rejection.
      required:
      - id
      - power
      additionalProperties: false
    Figures:
      type: object
      properties:
        hypotheses:
          type: array
          items:
            $ref: '#/components/schemas/PowerOfHypothesis'
        any:
          type: number
          description: The probability of rejecting at least one hypothesis.
        all:
          type: number
          description: The probability of rejecting every hypothesis.
        expected_rejections:
          type: number
        fwer:
          type: number
          description: The probability of rejecting at least one true hypothesis.
        fdr:
          type: number
          description: The expected share of true hypotheses among those rejected.
        disjunctive:
          type: number
          description: Of rejecting at least one false hypothesis; null without any.
          nullable: true
        conjunctive:
          type: number
          description: Of rejecting every false hypothesis; null without any.
          nullable: true
        average:
          type: number
          description: The mean power of the false hypotheses; null without any.
          nullable: true
        success:
          type: object
          description: The probability of each success criterion.
          additionalProperties:
            type: number
      required:
      - all
      - any
      - average
      - conjunctive
      - disjunctive
      - expected_rejections
      - fdr
      - fwer
      - hypotheses
      - success
      additionalProperties: false
    PerformanceByLook:
      type: object
      properties:
        hypotheses:
          type: array
          items:
            $ref: '#/components/schemas/PowerOfHypothesis'
        any:
          type: number
          description: The probability of rejecting at least one hypothesis.
        all:
          type: number
          description: The probability of rejecting every hypothesis.
        expected_rejections:
          type: number
        fwer:
          type: number
          description: The probability of rejecting at least one true hypothesis.
        fdr:
          type: number
          description: The expected share of true hypotheses among those rejected.
        disjunctive:
          type: number
          description: Of rejecting at least one false hypothesis; null without any.
          nullable: true
        conjunctive:
          type: number
          description: Of rejecting every false hypothesis; null without any.
          nullable: true
        average:
          type: number
          description: The mean power of the false hypotheses; null without any.
          nullable: true
        success:
          type: object
          description: The probability of each success criterion.
          additionalProperties:
            type: number
        standard_errors:
          description: Of each figure, in the same shape.
          allOf:
          - $ref: '#/components/schemas/Figures'
        look:
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: The figures count all that is rejected at this look or before.
      required:
      - all
      - any
      - average
      - conjunctive
      - disjunctive
      - expected_rejections
      - fdr
      - fwer
      - hypotheses
      - look
      - standard_errors
      - success
      additionalProperties: false
    SimulatedScenario:
      type: object
      properties:
        hypotheses:
          type: array
          items:
            $ref: '#/components/schemas/SimulatedHypothesis'
        any:
          type: number
          description: The probability of rejecting at least one hypothesis.
        all:
          type: number
          description: The probability of rejecting every hypothesis.
        expected_rejections:
          type: number
        fwer:
          type: number
          description: The probability of rejecting at least one true hypothesis.
        fdr:
          type: number
          description: The expected share of true hypotheses among those rejected.
        disjunctive:
          type: number
          description: Of rejecting at least one false hypothesis; null without any.
          nullable: true
        conjunctive:
          type: number
          description: Of rejecting every false hypothesis; null without any.
          nullable: true
        average:
          type: number
          description: The mean power of the false hypotheses; null without any.
          nullable: true
        success:
          type: object
          description: The probability of each success criterion.
          additionalProperties:
            type: number
        standard_errors:
          description: Of each figure, in the same shape.
          allOf:
          - $ref: '#/components/schemas/Figures'
        name:
          type: string
        true_hypotheses:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
        looks:
          type: array
          description: Only with planned looks.
          items:
            $ref: '#/components/schemas/PerformanceByLook'
      required:
      - all
      - any
      - average
      - conjunctive
      - disjunctive
      - expected_rejections
      - fdr
      - fwer
      - hypotheses
      - standard_errors
      - success
      - true_hypotheses
      additionalProperties: false
    PowerAnswer:
      type: object
      properties:
        strategy_hash:
          type: string
        procedure:
          type: string
        alpha:
          type: number
        sides:
          type: integer
          minimum: 1
          maximum: 2
        simulations:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        seed:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        warnings:
          type: array
          items:
            type: string
        engine:
          $ref: '#/components/schemas/Engine'
        scenarios:
          type: array
          items:
            $ref: '#/components/schemas/SimulatedScenario'
      required:
      - alpha
      - engine
      - procedure
      - scenarios
      - seed
      - sides
      - simulations
      - strategy_hash
      - warnings
      additionalProperties: false
    JobError:
      type: object
      properties:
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
      additionalProperties: false
    Job:
      type: object
      properties:
        id:
          type: string
        kind:
          type: string
          enum:
          - power
          - sample_size
        status:
          type: string
          enum:
          - queued
          - running
          - done
          - failed
          - cancelled
        progress:
          type: number
          description: The share of the work that is done, from 0 to 1.
        created_at:
          type: string
          format: date-time
        finished_at:
          type: string
          format: date-time
          nullable: true
        result:
          type: object
          description: Once done, what the route answers with 200.
          nullable: true
        error:
          description: Only if it failed.
          allOf:
          - $ref: '#/components/schemas/JobError'
      required:
      - created_at
      - finished_at
      - id
      - kind
      - progress
      - result
      - status
      additionalProperties: false
    SampleSizeRequest:
      type: object
      properties:
        strategy:
          $ref: '#/components/schemas/Strategy'
        simulations:
          default: 100000
          type: integer
          minimum: 1
          maximum: 100000000
          description: How many trials to simulate.
        seed:
          default: 1
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: Requests with one seed and the same hypotheses share their random numbers.
        effects:
          oneOf:
          - type: object
            additionalProperties:
              type: number
              exclusiveMinimum: true
              exclusiveMaximum: true
              minimum: -1000
              maximum: 1000
          - type: array
            items:
              type: number
              exclusiveMinimum: true
              exclusiveMaximum: true
              minimum: -1000
              maximum: 1000
          description: Each true difference from the null value over the standard deviation, positive in the direction of
            the alternative. A map by id, or a list in the strategy's order.
        allocation:
          oneOf:
          - anyOf:
            - type: number
            - type: string
          - type: array
            items:
              type: object
              properties:
                hypotheses:
                  type: array
                  items:
                    type: string
                ratio:
                  anyOf:
                  - type: number
                  - type: string
              required:
              - hypotheses
              additionalProperties: false
          description: 'Subjects in the treated group for each one in the control, by default 1. With several arms, a list:
            each arm''s `ratio`, and the `hypotheses` that compare it with the control.'
        correlation:
          anyOf:
          - anyOf:
            - type: number
            - type: string
          - type: array
            items:
              type: array
              items:
                anyOf:
                - type: number
                - type: string
          - type: object
            properties:
              control_size:
                anyOf:
                - type: number
                - type: string
              arm_sizes:
                type: array
                items:
                  anyOf:
                  - type: number
                  - type: string
            required:
            - control_size
            - arm_sizes
            additionalProperties: false
          description: 'Of the estimates as they are: one common number, a matrix, or the sizes of arms that share a control.'
        statistic:
          default: z
          type: string
          enum:
          - z
          - t
          description: With t, the variance is estimated from all groups.
        criterion:
          type: string
          minLength: 1
          maxLength: 2000
          description: An expression as for `success`, or one of any, all, disjunctive, conjunctive, average.
        target_power:
          type: number
          exclusiveMinimum: true
          exclusiveMaximum: true
          minimum: 0
          maximum: 1
        max_size:
          default: 1000000
          type: integer
          minimum: 2
          maximum: 1000000000
          description: The largest control group to try.
      required:
      - criterion
      - effects
      - strategy
      - target_power
      additionalProperties: false
    ArmSize:
      type: object
      properties:
        hypotheses:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
        size:
          type: integer
          minimum: 0
          maximum: 9007199254740991
      required:
      - hypotheses
      - size
      additionalProperties: false
    CurvePoint:
      type: object
      properties:
        size:
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: Of the control group.
        total_size:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        power:
          type: number
        standard_error:
          type: number
      required:
      - power
      - size
      - standard_error
      - total_size
      additionalProperties: false
    SampleSizeAnswer:
      type: object
      properties:
        strategy_hash:
          type: string
        procedure:
          type: string
        alpha:
          type: number
        sides:
          type: integer
          minimum: 1
          maximum: 2
        simulations:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        seed:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        warnings:
          type: array
          items:
            type: string
        engine:
          $ref: '#/components/schemas/Engine'
        criterion:
          type: string
        target_power:
          type: number
        reached:
          type: boolean
          description: False where no size up to max_size reaches the target.
        explanation:
          type: string
        size:
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: The smallest control group that reaches the target.
          nullable: true
        total_size:
          type: integer
          minimum: 0
          maximum: 9007199254740991
          nullable: true
        arms:
          type: array
          description: Empty where the target is not reached.
          items:
            $ref: '#/components/schemas/ArmSize'
        power:
          type: number
          description: At that size, or else the highest found.
        standard_error:
          type: number
        curve:
          type: array
          description: Around that size, or else at every size tried.
          items:
            $ref: '#/components/schemas/CurvePoint'
        scenario:
          description: All figures at the size that gave `power`.
          allOf:
          - $ref: '#/components/schemas/SimulatedScenario'
      required:
      - alpha
      - arms
      - criterion
      - curve
      - engine
      - explanation
      - power
      - procedure
      - reached
      - scenario
      - seed
      - sides
      - simulations
      - size
      - standard_error
      - strategy_hash
      - target_power
      - total_size
      - warnings
      additionalProperties: false
    ListedJob:
      type: object
      properties:
        id:
          type: string
        kind:
          type: string
          enum:
          - power
          - sample_size
        status:
          type: string
          enum:
          - queued
          - running
          - done
          - failed
          - cancelled
        progress:
          type: number
          description: The share of the work that is done, from 0 to 1.
        created_at:
          type: string
          format: date-time
        finished_at:
          type: string
          format: date-time
          nullable: true
      required:
      - created_at
      - finished_at
      - id
      - kind
      - progress
      - status
      additionalProperties: false
    ListedJobPage:
      type: object
      properties:
        jobs:
          type: array
          items:
            $ref: '#/components/schemas/ListedJob'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - jobs
      - next_cursor
      additionalProperties: false
    PlannedBound:
      type: object
      properties:
        look:
          type: integer
          minimum: 1
          maximum: 9007199254740991
        information:
          type: number
          nullable: true
        spending_time:
          type: number
        nominal_bound:
          type: number
          description: A one-sided p-value at or below this crosses.
        z_bound:
          type: number
          description: The same bound for a z statistic turned towards the alternative.
          nullable: true
        spent:
          type: number
          description: How much of the level is spent up to and including this look.
      required:
      - information
      - look
      - nominal_bound
      - spending_time
      - spent
      - z_bound
      additionalProperties: false
    Boundary:
      type: object
      properties:
        weight:
          type: number
          description: The share of alpha.
        level:
          type: number
        after:
          type: array
          description: A smallest set of rejections that brings this level; empty at the start.
          items:
            type: string
            minLength: 1
            maxLength: 64
        looks:
          type: array
          description: The looks at which this hypothesis is analysed.
          items:
            $ref: '#/components/schemas/PlannedBound'
      required:
      - after
      - level
      - looks
      - weight
      additionalProperties: false
    HypothesisBoundaries:
      type: object
      properties:
        id:
          type: string
          minLength: 1
          maxLength: 64
        levels:
          type: array
          description: Every level above 0 that it can come to hold, rising.
          items:
            $ref: '#/components/schemas/Boundary'
      required:
      - id
      - levels
      additionalProperties: false
    Boundaries:
      type: object
      properties:
        strategy_hash:
          type: string
          minLength: 1
          maxLength: 2000
        alpha:
          type: number
        hypotheses:
          type: array
          items:
            $ref: '#/components/schemas/HypothesisBoundaries'
      required:
      - alpha
      - hypotheses
      - strategy_hash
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
          nullable: true
        administrator:
          type: boolean
        password:
          type: string
          minLength: 12
          maxLength: 1024
          description: A first password. Until the user changes it, their signatures show who chose it.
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
          nullable: true
        expires_at:
          type: string
          format: date-time
          description: Without it, the token lasts until it is revoked.
          nullable: true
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
    NewStudy:
      type: object
      properties:
        id:
          type: string
          minLength: 1
          maxLength: 64
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$
        title:
          type: string
          minLength: 1
          maxLength: 2000
        required_approvals:
          default: 0
          type: integer
          minimum: 0
          maximum: 100
          description: How many different people must sign a version as approved before it is locked.
      required:
      - id
      - title
      additionalProperties: false
    Receipt:
      type: object
      properties:
        origin:
          type: string
        size:
          type: integer
        root:
          type: string
          description: The RFC 6962 root, in base64.
        checkpoint:
          type: string
          description: A C2SP tlog-checkpoint, as a signed note.
        verifier_key:
          type: string
          description: The Ed25519 key, as name+id+key.
      required:
      - checkpoint
      - origin
      - root
      - size
      - verifier_key
      additionalProperties: false
    Person:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        organisation:
          type: string
          nullable: true
        roles:
          type: array
          items:
            type: string
            enum:
            - manager
            - author
            - analyst
            - auditor
      required:
      - id
      - name
      - organisation
      - roles
      additionalProperties: false
    Unblinded:
      type: object
      properties:
        interim:
          type: string
          format: date-time
          description: The earliest interim unblinding that is known.
          nullable: true
        final:
          type: string
          format: date-time
          description: The earliest time that the final unblinding is known to have happened.
          nullable: true
      required:
      - final
      - interim
      additionalProperties: false
    Study:
      type: object
      properties:
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        id:
          type: string
        title:
          type: string
        required_approvals:
          type: integer
        created_at:
          type: string
          format: date-time
        members:
          type: array
          items:
            $ref: '#/components/schemas/Person'
        unblinded:
          $ref: '#/components/schemas/Unblinded'
        released:
          type: boolean
          description: Whether everything is open to all members, for good.
      required:
      - created_at
      - id
      - members
      - released
      - required_approvals
      - title
      - unblinded
      additionalProperties: false
    StudyPage:
      type: object
      properties:
        studies:
          type: array
          items:
            $ref: '#/components/schemas/Study'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - next_cursor
      - studies
      additionalProperties: false
    Member:
      type: object
      properties:
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        id:
          type: string
        name:
          type: string
        organisation:
          type: string
          nullable: true
        roles:
          type: array
          items:
            type: string
            enum:
            - manager
            - author
            - analyst
            - auditor
      required:
      - id
      - name
      - organisation
      - roles
      additionalProperties: false
    MemberPage:
      type: object
      properties:
        members:
          type: array
          items:
            $ref: '#/components/schemas/Member'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - members
      - next_cursor
      additionalProperties: false
    Roles:
      type: object
      properties:
        roles:
          type: array
          minItems: 1
          items:
            type: string
            enum:
            - manager
            - author
            - analyst
            - auditor
      required:
      - roles
      additionalProperties: false
    NewVersion:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 64
          description: The same name again makes the next version.
        strategy:
          $ref: '#/components/schemas/Strategy'
        reason:
          type: string
          minLength: 1
          maxLength: 2000
          description: Needed once a version of this name is locked. Every member reads it.
          nullable: true
      required:
      - name
      - strategy
      additionalProperties: false
    Difference:
      type: object
      properties:
        pointer:
          type: string
          description: A JSON pointer into the canonical strategy.
        before:
          nullable: true
        after:
          nullable: true
      required:
      - after
      - before
      - pointer
      additionalProperties: false
    Signature:
      type: object
      properties:
        name:
          type: string
        version:
          type: integer
        strategy_hash:
          type: string
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        id:
          type: integer
          description: The index of its entry on the trail.
        recorded_at:
          type: string
          format: date-time
        recorded_by:
          $ref: '#/components/schemas/Person'
        meaning:
          type: string
          enum:
          - authored
          - reviewed
          - approved
        password_set_by:
          type: string
          description: Another user than the signer, if an administrator chose the password.
      required:
      - id
      - meaning
      - name
      - password_set_by
      - recorded_at
      - recorded_by
      - strategy_hash
      - version
      additionalProperties: false
    Lock:
      type: object
      properties:
        name:
          type: string
        version:
          type: integer
        strategy_hash:
          type: string
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        id:
          type: integer
          description: The index of its entry on the trail.
        recorded_at:
          type: string
          format: date-time
        recorded_by:
          $ref: '#/components/schemas/Person'
        reason:
          type: string
          nullable: true
        document:
          type: object
          additionalProperties: {}
          nullable: true
        scope:
          type: string
          nullable: true
        acknowledged:
          type: array
          items:
            type: string
      required:
      - acknowledged
      - document
      - id
      - name
      - reason
      - recorded_at
      - recorded_by
      - scope
      - strategy_hash
      - version
      additionalProperties: false
    Version:
      type: object
      properties:
        name:
          type: string
        version:
          type: integer
        strategy_hash:
          type: string
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        drafted_at:
          type: string
          format: date-time
        drafted_by:
          $ref: '#/components/schemas/Person'
        locked_at:
          type: string
          format: date-time
          nullable: true
        reason:
          type: string
          nullable: true
        status:
          type: string
          enum:
          - draft
          - locked
        role:
          type: string
          enum:
          - primary
          - supportive
          - null
          description: Null until it is locked.
          nullable: true
        scope:
          type: string
          nullable: true
        strategy:
          type: object
          description: The canonical strategy.
          additionalProperties: {}
        differences:
          type: array
          description: From the version before.
          items:
            $ref: '#/components/schemas/Difference'
        signatures:
          type: array
          items:
            $ref: '#/components/schemas/Signature'
        lock:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/Lock'
      required:
      - differences
      - drafted_at
      - drafted_by
      - lock
      - locked_at
      - name
      - reason
      - role
      - scope
      - signatures
      - status
      - strategy
      - strategy_hash
      - version
      additionalProperties: false
    VersionSummary:
      type: object
      properties:
        name:
          type: string
        version:
          type: integer
        strategy_hash:
          type: string
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        drafted_at:
          type: string
          format: date-time
        drafted_by:
          $ref: '#/components/schemas/Person'
        locked_at:
          type: string
          format: date-time
          nullable: true
        reason:
          type: string
          nullable: true
        status:
          type: string
          enum:
          - draft
          - locked
        role:
          type: string
          enum:
          - primary
          - supportive
          - null
          description: Null until it is locked.
          nullable: true
        scope:
          type: string
          nullable: true
      required:
      - drafted_at
      - drafted_by
      - locked_at
      - name
      - reason
      - role
      - scope
      - status
      - strategy_hash
      - version
      additionalProperties: false
    VersionSummaryPage:
      type: object
      properties:
        strategies:
          type: array
          items:
            $ref: '#/components/schemas/VersionSummary'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - next_cursor
      - strategies
      additionalProperties: false
    VersionPage:
      type: object
      properties:
        versions:
          type: array
          items:
            $ref: '#/components/schemas/Version'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - next_cursor
      - versions
      additionalProperties: false
    NewSignature:
      type: object
      properties:
        meaning:
          type: string
          enum:
          - authored
          - reviewed
          - approved
        password:
          type: string
          maxLength: 1024
      required:
      - meaning
      - password
      additionalProperties: false
    SignaturePage:
      type: object
      properties:
        signatures:
          type: array
          items:
            $ref: '#/components/schemas/Signature'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - next_cursor
      - signatures
      additionalProperties: false
    PlanDocument:
      type: object
      properties:
        title:
          type: string
          minLength: 1
          maxLength: 2000
        version:
          type: string
          minLength: 1
          maxLength: 64
        sha256:
          pattern: ^(sha256:)?[0-9a-fA-F]{64}$
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - sha256
      - title
      - version
      additionalProperties: false
    NewLock:
      type: object
      properties:
        strategy_hash:
          type: string
          minLength: 1
          maxLength: 2000
          description: '`sha256:` and 64 hex digits, as the draft gave it.'
        reason:
          type: string
          minLength: 1
          maxLength: 2000
          description: Every member reads it.
          nullable: true
        document:
          description: The analysis plan that this strategy belongs to.
          allOf:
          - $ref: '#/components/schemas/PlanDocument'
        scope:
          type: string
          minLength: 1
          maxLength: 200
          description: With a reason, it makes a further name primary, as for a region with its own plan.
          nullable: true
        acknowledge:
          type: array
          description: The codes of the critical findings that you accept.
          items:
            type: string
            minLength: 1
            maxLength: 64
      required:
      - strategy_hash
      additionalProperties: false
    NewAnalysis:
      type: object
      properties:
        strategy_hash:
          type: string
          minLength: 1
          maxLength: 2000
          description: '`sha256:` and 64 hex digits, as the draft gave it.'
        evidence:
          $ref: '#/components/schemas/Evidence'
        purpose:
          type: string
          enum:
          - final
          - interim
          - dry_run
          description: Interim and final unblind the study for good, even if they are refused.
        reason:
          type: string
          minLength: 1
          maxLength: 2000
          description: Needed for what was not planned.
          nullable: true
        source:
          type: string
          minLength: 1
          maxLength: 2000
          description: The data cut that the evidence comes from.
          nullable: true
        name:
          type: string
          minLength: 1
          maxLength: 64
          description: With `version`, where the study locked this hash twice.
        version:
          type: integer
          minimum: 1
          maximum: 9007199254740991
      required:
      - evidence
      - purpose
      - strategy_hash
      additionalProperties: false
    Moment:
      type: object
      properties:
        index:
          type: integer
        time:
          type: string
          format: date-time
      required:
      - index
      - time
      additionalProperties: false
    File:
      type: object
      properties:
        field:
          type: string
        name:
          type: string
        size:
          type: integer
      required:
      - field
      - name
      - size
      additionalProperties: false
    Analysis:
      type: object
      properties:
        name:
          type: string
        version:
          type: integer
        strategy_hash:
          type: string
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        id:
          type: integer
          description: The index of its entry on the trail.
        recorded_at:
          type: string
          format: date-time
        recorded_by:
          $ref: '#/components/schemas/Person'
        withheld:
          type: boolean
          description: True if what could unblind you is left out.
        reason:
          type: string
          description: Absent while it is withheld.
          nullable: true
        source:
          type: string
          description: Absent while it is withheld.
          nullable: true
        unblinds:
          type: string
          enum:
          - interim
          - final
          - null
          description: The unblinding that it counts as.
          nullable: true
        complete:
          type: boolean
          description: Whether it covers every last planned look.
        first_sent:
          description: The entry that had this evidence first.
          anyOf:
          - $ref: '#/components/schemas/Moment'
          - type: object
            nullable: true
        looks_first_sent:
          description: The first that had an earlier look of it.
          anyOf:
          - $ref: '#/components/schemas/Moment'
          - type: object
            nullable: true
        purpose:
          type: string
          enum:
          - final
          - interim
          - dry_run
        standing:
          type: string
          enum:
          - dry_run
          - post_hoc
          - superseded
          - amended_after_interim
          - prespecified
          description: As of now. What comes to light later can only worsen it.
        standing_when_recorded:
          type: string
          enum:
          - dry_run
          - post_hoc
          - superseded
          - amended_after_interim
          - prespecified
        role:
          type: string
          enum:
          - primary
          - supportive
        scope:
          type: string
          nullable: true
        confirmatory:
          type: boolean
          description: Prespecified, primary, familywise, and final or a planned look.
        familywise:
          type: boolean
          description: Whether the procedure controls the familywise error rate.
        look:
          type: integer
          description: The latest look of a group-sequential strategy.
          nullable: true
        repeat:
          type: boolean
          description: Whether this name had a final analysis before.
        correction:
          type: boolean
          description: Whether it changes a look that was recorded before.
        released:
          type: boolean
        result:
          $ref: '#/components/schemas/Result'
        evidence:
          type: object
          description: As it was sent. Only a GET has it.
          additionalProperties: {}
          nullable: true
        file:
          $ref: '#/components/schemas/File'
      required:
      - complete
      - confirmatory
      - correction
      - familywise
      - first_sent
      - id
      - look
      - looks_first_sent
      - name
      - purpose
      - recorded_at
      - recorded_by
      - released
      - repeat
      - role
      - scope
      - standing
      - standing_when_recorded
      - strategy_hash
      - unblinds
      - version
      - withheld
      additionalProperties: false
    AnalysisSummary:
      type: object
      properties:
        name:
          type: string
        version:
          type: integer
        strategy_hash:
          type: string
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        id:
          type: integer
          description: The index of its entry on the trail.
        recorded_at:
          type: string
          format: date-time
        recorded_by:
          $ref: '#/components/schemas/Person'
        withheld:
          type: boolean
          description: True if what could unblind you is left out.
        reason:
          type: string
          description: Absent while it is withheld.
          nullable: true
        source:
          type: string
          description: Absent while it is withheld.
          nullable: true
        unblinds:
          type: string
          enum:
          - interim
          - final
          - null
          description: The unblinding that it counts as.
          nullable: true
        complete:
          type: boolean
          description: Whether it covers every last planned look.
        first_sent:
          description: The entry that had this evidence first.
          anyOf:
          - $ref: '#/components/schemas/Moment'
          - type: object
            nullable: true
        looks_first_sent:
          description: The first that had an earlier look of it.
          anyOf:
          - $ref: '#/components/schemas/Moment'
          - type: object
            nullable: true
        purpose:
          type: string
          enum:
          - final
          - interim
          - dry_run
        standing:
          type: string
          enum:
          - dry_run
          - post_hoc
          - superseded
          - amended_after_interim
          - prespecified
          description: As of now. What comes to light later can only worsen it.
        standing_when_recorded:
          type: string
          enum:
          - dry_run
          - post_hoc
          - superseded
          - amended_after_interim
          - prespecified
        role:
          type: string
          enum:
          - primary
          - supportive
        scope:
          type: string
          nullable: true
        confirmatory:
          type: boolean
          description: Prespecified, primary, familywise, and final or a planned look.
        familywise:
          type: boolean
          description: Whether the procedure controls the familywise error rate.
        look:
          type: integer
          description: The latest look of a group-sequential strategy.
          nullable: true
        repeat:
          type: boolean
          description: Whether this name had a final analysis before.
        correction:
          type: boolean
          description: Whether it changes a look that was recorded before.
        released:
          type: boolean
      required:
      - complete
      - confirmatory
      - correction
      - familywise
      - first_sent
      - id
      - look
      - looks_first_sent
      - name
      - purpose
      - recorded_at
      - recorded_by
      - released
      - repeat
      - role
      - scope
      - standing
      - standing_when_recorded
      - strategy_hash
      - unblinds
      - version
      - withheld
      additionalProperties: false
    AnalysisPage:
      type: object
      properties:
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        analyses:
          type: array
          items:
            $ref: '#/components/schemas/AnalysisSummary'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - analyses
      - next_cursor
      additionalProperties: false
    Replay:
      type: object
      properties:
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        withheld:
          type: boolean
        reproduced:
          type: boolean
        differences:
          type: array
          items:
            type: string
      required:
      - withheld
      additionalProperties: false
    Refusal:
      type: object
      properties:
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        id:
          type: integer
          description: The index of its entry on the trail.
        recorded_at:
          type: string
          format: date-time
        recorded_by:
          $ref: '#/components/schemas/Person'
        withheld:
          type: boolean
          description: True if what could unblind you is left out.
        reason:
          type: string
          description: Absent while it is withheld.
          nullable: true
        source:
          type: string
          description: Absent while it is withheld.
          nullable: true
        unblinds:
          type: string
          enum:
          - interim
          - final
          - null
          description: The unblinding that it counts as.
          nullable: true
        complete:
          type: boolean
          description: Whether it covers every last planned look.
        first_sent:
          description: The entry that had this evidence first.
          anyOf:
          - $ref: '#/components/schemas/Moment'
          - type: object
            nullable: true
        looks_first_sent:
          description: The first that had an earlier look of it.
          anyOf:
          - $ref: '#/components/schemas/Moment'
          - type: object
            nullable: true
        purpose:
          type: string
          enum:
          - final
          - interim
          - dry_run
          - null
          description: Null if it could not be made out.
          nullable: true
        strategy_hash:
          type: string
          description: Null unless the study has a strategy of the hash that was sent.
          nullable: true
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
      - complete
      - first_sent
      - id
      - looks_first_sent
      - purpose
      - recorded_at
      - recorded_by
      - strategy_hash
      - unblinds
      - withheld
      additionalProperties: false
    RefusalPage:
      type: object
      properties:
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        refusals:
          type: array
          items:
            $ref: '#/components/schemas/Refusal'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - next_cursor
      - refusals
      additionalProperties: false
    NewUnblinding:
      type: object
      properties:
        kind:
          type: string
          enum:
          - interim
          - final
        reason:
          type: string
          minLength: 1
          maxLength: 2000
          description: Withheld from all but analysts until the study is released.
        occurred_at:
          type: string
          format: date-time
          description: If it happened earlier. A later time than now changes nothing.
          nullable: true
      required:
      - kind
      - reason
      additionalProperties: false
    Unblinding:
      type: object
      properties:
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        id:
          type: integer
          description: The index of its entry on the trail.
        recorded_at:
          type: string
          format: date-time
        recorded_by:
          $ref: '#/components/schemas/Person'
        withheld:
          type: boolean
          description: True if what could unblind you is left out.
        reason:
          type: string
          description: Absent while it is withheld.
          nullable: true
        kind:
          type: string
          enum:
          - interim
          - final
        occurred_at:
          type: string
          format: date-time
          nullable: true
        as_of:
          type: string
          format: date-time
          description: The earlier of `occurred_at` and `recorded_at`.
      required:
      - as_of
      - id
      - kind
      - occurred_at
      - recorded_at
      - recorded_by
      - withheld
      additionalProperties: false
    UnblindingPage:
      type: object
      properties:
        unblindings:
          type: array
          items:
            $ref: '#/components/schemas/Unblinding'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - next_cursor
      - unblindings
      additionalProperties: false
    NewRelease:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
          description: Every member reads it.
        analyses:
          type: array
          description: The ids of analyses, recorded or refused. Leave it out to open everything, for good.
          minItems: 1
          items:
            type: integer
            minimum: 0
            maximum: 1000000000
      required:
      - reason
      additionalProperties: false
    Release:
      type: object
      properties:
        receipt:
          description: Present if this request recorded an entry.
          allOf:
          - $ref: '#/components/schemas/Receipt'
        id:
          type: integer
          description: The index of its entry on the trail.
        recorded_at:
          type: string
          format: date-time
        recorded_by:
          $ref: '#/components/schemas/Person'
        reason:
          type: string
        analyses:
          type: array
          description: Null for everything, for good.
          items:
            type: integer
          nullable: true
      required:
      - analyses
      - id
      - reason
      - recorded_at
      - recorded_by
      additionalProperties: false
    ReleasePage:
      type: object
      properties:
        releases:
          type: array
          items:
            $ref: '#/components/schemas/Release'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - next_cursor
      - releases
      additionalProperties: false
    Entry:
      type: object
      properties:
        format:
          type: integer
        study:
          type: string
        index:
          type: integer
        time:
          type: string
          format: date-time
        type:
          type: string
        actor:
          $ref: '#/components/schemas/Person'
        records:
          type: object
          additionalProperties:
            type: string
        previous:
          type: string
          description: The tree's root before this entry, in base64.
      required:
      - actor
      - format
      - index
      - previous
      - records
      - study
      - time
      - type
      additionalProperties: true
    EntryPage:
      type: object
      properties:
        entries:
          type: array
          items:
            $ref: '#/components/schemas/Entry'
        next_cursor:
          type: string
          description: Send it as `cursor` to go on; null at the end.
          nullable: true
      required:
      - entries
      - next_cursor
      additionalProperties: false
    Stamp:
      type: object
      properties:
        entry:
          type: integer
          description: It covers the trail through this entry.
        status:
          type: string
          enum:
          - stamped
          - pending
        time:
          type: string
          format: date-time
          nullable: true
      required:
      - entry
      - status
      - time
      additionalProperties: false
    Verification:
      type: object
      properties:
        valid:
          type: boolean
        problems:
          type: array
          items:
            type: string
        size:
          type: integer
        timestamps:
          type: array
          items:
            $ref: '#/components/schemas/Stamp'
      required:
      - problems
      - size
      - timestamps
      - valid
      additionalProperties: false
    Status:
      type: object
      properties:
        status:
          type: string
      required:
      - status
      additionalProperties: false
    Group:
      type: object
      properties:
        hypotheses:
          type: array
          minItems: 1
          items:
            type: string
            minLength: 1
            maxLength: 64
        test:
          type: string
          enum:
          - bonferroni
          - simes
          - hochberg
          - parametric
          description: The local test of the group's members in each intersection.
        correlation:
          anyOf:
          - anyOf:
            - type: number
            - type: string
          - type: array
            items:
              type: array
              items:
                anyOf:
                - type: number
                - type: string
          - type: object
            properties:
              control_size:
                anyOf:
                - type: number
                - type: string
              arm_sizes:
                type: array
                items:
                  anyOf:
                  - type: number
                  - type: string
            required:
            - control_size
            - arm_sizes
            additionalProperties: false
          description: 'Of the estimates as they are: one common number, a matrix, or the sizes of arms that share a control;
            or observed, which the evidence then supplies.'
        df:
          description: Degrees of freedom of the joint t distribution. Without it the statistics are normal.
          anyOf:
          - type: number
          - type: string
      required:
      - hypotheses
      - test
      additionalProperties: false
    Graph:
      type: object
      properties:
        type:
          type: string
          enum:
          - graph
          description: Each hypothesis starts with a share of alpha, and a rejected one passes its level along its edges.
        groups:
          type: array
          description: Hypotheses in no group get Bonferroni tests.
          items:
            $ref: '#/components/schemas/Group'
        calibration:
          type: string
          enum:
          - per_group
          - common
          description: Whether each parametric group has a constant of its own (the default).
        exhaustive:
          type: boolean
          description: Raises the weights of each intersection in proportion until they sum to 1.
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
    Component:
      type: object
      properties:
        share:
          description: This graph's share of alpha.
          anyOf:
          - type: number
          - type: string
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
          description: 'Shares of this graph''s share: a map by id, where absent means 0, or a list in order.'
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
      - share
      - transitions
      - weights
      additionalProperties: false
    EntangledGraph:
      type: object
      properties:
        type:
          type: string
          enum:
          - entangled_graph
          description: Several graphs each hold a share of alpha, so that where a level goes can depend on where it came from.
        groups:
          type: array
          description: Hypotheses in no group get Bonferroni tests.
          items:
            $ref: '#/components/schemas/Group'
        calibration:
          type: string
          enum:
          - per_group
          - common
          description: Whether each parametric group has a constant of its own (the default).
        exhaustive:
          type: boolean
          description: Raises the weights of each intersection in proportion until they sum to 1.
        components:
          type: array
          minItems: 1
          items:
            $ref: '#/components/schemas/Component'
      required:
      - components
      - type
      additionalProperties: false
    Closure:
      type: object
      properties:
        type:
          type: string
          enum:
          - closure
          description: The strategy lists the weights of every intersection, and each is tested by its groups' local tests.
        groups:
          type: array
          description: Hypotheses in no group get Bonferroni tests.
          items:
            $ref: '#/components/schemas/Group'
        calibration:
          type: string
          enum:
          - per_group
          - common
          description: Whether each parametric group has a constant of its own (the default).
        exhaustive:
          type: boolean
          description: Raises the weights of each intersection in proportion until they sum to 1.
        scheme:
          type: array
          description: A map of weights for each intersection. Its keys are the members, so write a weight of 0 too.
          items:
            type: object
            additionalProperties:
              anyOf:
              - type: number
              - type: string
      required:
      - scheme
      - type
      additionalProperties: false
    ReverseGraph:
      type: object
      properties:
        type:
          type: string
          enum:
          - reverse_graph
          description: 'A step-up test on a graph: it starts from each hypothesis''s largest level and lowers all as some
            miss.'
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
    Spending:
      type: object
      properties:
        function:
          type: string
          enum:
          - obrien_fleming
          - pocock
          - power
          - hwang_shih_decani
        parameter:
          description: The exponent of `power`, or gamma of `hwang_shih_decani`.
          anyOf:
          - type: number
          - type: string
        planned_information:
          type: array
          description: For each look of the study, such as the number of events; null where this hypothesis is not analysed.
          minItems: 1
          items:
            anyOf:
            - type: number
              nullable: true
            - type: string
              nullable: true
        spending_time:
          oneOf:
          - type: string
            enum:
            - observed
            - minimum
          - type: object
            properties:
              follows:
                type: string
            required:
            - follows
            additionalProperties: false
          description: '`observed` information (the default), the `minimum` of planned and observed, or another''s time.'
      required:
      - function
      - planned_information
      additionalProperties: false
    GroupSequentialGraph:
      type: object
      properties:
        type:
          type: string
          enum:
          - group_sequential_graph
          description: 'A graph over interim and final looks: each hypothesis spends its level by its own spending function.'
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
        spending:
          type: object
          description: For each hypothesis, by id.
          additionalProperties:
            $ref: '#/components/schemas/Spending'
        look_back:
          default: false
          type: boolean
          description: Whether earlier results are tested again when a level rises.
      required:
      - spending
      - transitions
      - type
      - weights
      additionalProperties: false
    Family:
      type: object
      properties:
        hypotheses:
          type: array
          minItems: 1
          items:
            type: string
            minLength: 1
            maxLength: 64
        test:
          type: string
          enum:
          - bonferroni
          - holm
          - hochberg
          - hommel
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
          description: 'Shares of the family''s level, equal by default: a map by id, where absent means 0, or a list in order.'
        gamma:
          description: Truncation, from 0 (Bonferroni) to 1 (none). The default is 1, and 0 for 'bonferroni'.
          anyOf:
          - type: number
          - type: string
        gate:
          type: string
          enum:
          - parallel
          - serial
          description: Whether one rejection (parallel, the default) or only all (serial) open the next family.
      required:
      - hypotheses
      - test
      additionalProperties: false
    Gatekeeping:
      type: object
      properties:
        type:
          type: string
          enum:
          - gatekeeping
          description: Families of hypotheses are tested in turn, each at the level that the rejections before it pass on.
        families:
          type: array
          description: In their order.
          minItems: 1
          items:
            $ref: '#/components/schemas/Family'
        retest:
          type: boolean
          description: Test earlier families again, untruncated, once the later ones are wholly rejected.
      required:
      - families
      - type
      additionalProperties: false
    Bonferroni:
      type: object
      properties:
        type:
          type: string
          enum:
          - bonferroni
          description: Each hypothesis is tested at its own share of alpha.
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
          description: 'Shares of alpha, equal by default: a map by id, where absent means 0, or a list in order.'
      required:
      - type
      additionalProperties: false
    Holm:
      type: object
      properties:
        type:
          type: string
          enum:
          - holm
          description: 'Bonferroni tests in steps: a rejected hypothesis''s level is shared among those that remain.'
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
          description: 'Shares of alpha, equal by default: a map by id, where absent means 0, or a list in order.'
      required:
      - type
      additionalProperties: false
    FixedSequence:
      type: object
      properties:
        type:
          type: string
          enum:
          - fixed_sequence
          description: The hypotheses are tested in their order at the full alpha, until one is not rejected.
      required:
      - type
      additionalProperties: false
    Fallback:
      type: object
      properties:
        type:
          type: string
          enum:
          - fallback
          description: The hypotheses are tested in their order, each at its own share of alpha plus a rejected forerunner's.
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
          description: 'Shares of alpha, equal by default: a map by id, where absent means 0, or a list in order.'
      required:
      - type
      additionalProperties: false
    ReverseFixedSequence:
      type: object
      properties:
        type:
          type: string
          enum:
          - reverse_fixed_sequence
          description: 'For nested hypotheses, the hardest claim first: the first rejection carries all later ones with it.'
      required:
      - type
      additionalProperties: false
    IntersectionUnion:
      type: object
      properties:
        type:
          type: string
          enum:
          - intersection_union
          description: 'For co-primary claims: all hypotheses are rejected if every p-value is at most alpha, and else none.'
      required:
      - type
      additionalProperties: false
    Simes:
      type: object
      properties:
        type:
          type: string
          enum:
          - simes
          description: Tests whether all hypotheses are true. It gives global_p, and rejects no single hypothesis.
      required:
      - type
      additionalProperties: false
    Hochberg:
      type: object
      properties:
        type:
          type: string
          enum:
          - hochberg
          description: 'Holm''s critical values, taken from the largest p-value: the first success rejects all smaller ones.'
      required:
      - type
      additionalProperties: false
    Rom:
      type: object
      properties:
        type:
          type: string
          enum:
          - rom
          description: Hochberg's procedure with the larger critical values that are exact for independent p-values.
      required:
      - type
      additionalProperties: false
    Hommel:
      type: object
      properties:
        type:
          type: string
          enum:
          - hommel
          description: A hypothesis is rejected when the Simes test rejects every intersection that holds it.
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
          description: 'Shares of alpha, equal by default: a map by id, where absent means 0, or a list in order.'
      required:
      - type
      additionalProperties: false
    Sidak:
      type: object
      properties:
        type:
          type: string
          enum:
          - sidak
          description: Each hypothesis is tested at the level that is exact for independent p-values.
      required:
      - type
      additionalProperties: false
    HolmSidak:
      type: object
      properties:
        type:
          type: string
          enum:
          - holm_sidak
          description: Šidák tests in steps, from the smallest p-value.
      required:
      - type
      additionalProperties: false
    Shaffer:
      type: object
      properties:
        type:
          type: string
          enum:
          - shaffer
          description: Holm's procedure for logically related contrasts, such as all pairs of groups, with larger levels.
        method:
          type: integer
          minimum: 1
          maximum: 2
          description: 1 counts the rejections so far; 2 uses which they are.
        contrasts:
          type: object
          description: For each hypothesis, the coefficient of each group.
          additionalProperties:
            type: object
            additionalProperties:
              anyOf:
              - type: number
              - type: string
      required:
      - contrasts
      - method
      - type
      additionalProperties: false
    Parametric:
      type: object
      properties:
        type:
          type: string
          enum:
          - parametric
          description: Single-step, step-down or step-up tests that use the joint normal or t distribution of the statistics.
        step:
          type: string
          enum:
          - single
          - down
          - up
          description: Single-step, step-down or step-up.
        correlation:
          anyOf:
          - anyOf:
            - type: number
            - type: string
          - type: array
            items:
              type: array
              items:
                anyOf:
                - type: number
                - type: string
          - type: object
            properties:
              control_size:
                anyOf:
                - type: number
                - type: string
              arm_sizes:
                type: array
                items:
                  anyOf:
                  - type: number
                  - type: string
            required:
            - control_size
            - arm_sizes
            additionalProperties: false
          description: 'Of the estimates as they are: one common number, a matrix, or the sizes of arms that share a control;
            or observed, which the evidence then supplies.'
        df:
          description: Degrees of freedom of the joint t distribution. Without it the statistics are normal.
          anyOf:
          - type: number
          - type: string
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
          description: 'Shares of alpha, equal by default: a map by id, where absent means 0, or a list in order.'
      required:
      - correlation
      - step
      - type
      additionalProperties: false
    Covariate:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
          description: The column.
        type:
          type: string
          enum:
          - numeric
          - categorical
          description: The strategy says which, so that the data's encoding cannot.
      required:
      - name
      - type
      additionalProperties: false
    Comparison:
      type: object
      properties:
        response:
          type: string
          minLength: 1
          maxLength: 200
          description: The column.
        contrast:
          type: object
          description: The coefficient of each group. They sum to 0.
          additionalProperties:
            anyOf:
            - type: number
            - type: string
      required:
      - contrast
      - response
      additionalProperties: false
    LinearModel:
      type: object
      properties:
        type:
          type: string
          enum:
          - linear_model
          description: Dunnett's, Tukey's, Williams's or any other contrasts of one response, on subject data with covariates.
        group:
          type: string
          minLength: 1
          maxLength: 200
          description: The column that holds each subject's group.
        covariates:
          type: array
          items:
            $ref: '#/components/schemas/Covariate'
        comparisons:
          type: object
          description: One for each hypothesis, by id.
          additionalProperties:
            $ref: '#/components/schemas/Comparison'
        missing:
          default: refuse
          type: string
          enum:
          - refuse
          - complete_cases
          description: What a missing value leads to.
        adjustment:
          type: string
          enum:
          - single_step
          - step_down
          - shaffer_royen
      required:
      - adjustment
      - comparisons
      - group
      - type
      additionalProperties: false
    Resampling:
      type: object
      properties:
        type:
          type: string
          enum:
          - resampling
          description: Westfall and Young's test of many endpoints or adverse events, by simulation, bootstrap or permutation.
        group:
          type: string
          minLength: 1
          maxLength: 200
          description: The column that holds each subject's group.
        covariates:
          type: array
          items:
            $ref: '#/components/schemas/Covariate'
        comparisons:
          type: object
          description: One for each hypothesis, by id.
          additionalProperties:
            $ref: '#/components/schemas/Comparison'
        missing:
          default: refuse
          type: string
          enum:
          - refuse
          - complete_cases
          description: What a missing value leads to.
        method:
          type: string
          enum:
          - parametric
          - bootstrap
          - permutation
          description: Simulated normal errors, resampled residuals, or permuted groups.
        statistic:
          type: string
          enum:
          - t
          - fisher
          description: The t statistic, or Fisher's exact test of responses of 0 and 1.
        resamples:
          type: integer
          minimum: 1
          maximum: 10000000
        seed:
          type: integer
          minimum: 0
          maximum: 9007199254740991
          description: Fixes the resamples, so that every run gives the same result.
        adjustment:
          default: step_down
          type: string
          enum:
          - step_down
          - single_step
      required:
      - comparisons
      - group
      - method
      - resamples
      - seed
      - statistic
      - type
      additionalProperties: false
    BenjaminiHochberg:
      type: object
      properties:
        type:
          type: string
          enum:
          - benjamini_hochberg
          description: 'Exploratory: controls the false discovery rate under independence or positive dependence.'
      required:
      - type
      additionalProperties: false
    BenjaminiYekutieli:
      type: object
      properties:
        type:
          type: string
          enum:
          - benjamini_yekutieli
          description: 'Exploratory: controls the false discovery rate under any dependence.'
      required:
      - type
      additionalProperties: false
    LehmannRomano:
      type: object
      properties:
        type:
          type: string
          enum:
          - lehmann_romano
          description: 'Exploratory: bounds the chance of k or more false rejections, or of a share of them above fdp.'
        k:
          type: integer
          minimum: 1
          maximum: 100000
          description: Bound the chance of at least this many false rejections.
        fdp:
          description: Or bound the chance that the share of false rejections exceeds this, from 0 to below 1.
          anyOf:
          - type: number
          - type: string
      required:
      - type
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
