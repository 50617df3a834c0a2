openapi: 3.1.0
info:
  title: wotdir
  description: A W3C Web of Things Thing Description Directory. Every GET also answers HEAD.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers: [{url: /}]
security: [{}, {bearer: []}]
paths:
  /:
    get:
      operationId: home
      summary: Sends a browser to the console, and anything else to the directory's TD
      responses:
        "302": {description: Redirected}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /ui/settings.json:
    get:
      operationId: consoleSettings
      summary: What the console needs to log in and to draw a map
      responses:
        "200":
          description: The settings
          content:
            application/json: {schema: {$ref: "#/components/schemas/ConsoleSettings"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /.well-known/wot:
    get:
      operationId: describeDirectory
      summary: The directory's own Thing Description
      responses:
        "200": {$ref: "#/components/responses/Thing"}
        "304": {$ref: "#/components/responses/NotModified"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /things:
    parameters:
      - $ref: "#/components/parameters/Namespace"
    get:
      operationId: listThings
      summary: List Things, all of them or a page
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Offset"
        - $ref: "#/components/parameters/Cursor"
        - $ref: "#/components/parameters/Format"
        - $ref: "#/components/parameters/SortBy"
        - $ref: "#/components/parameters/SortOrder"
        - $ref: "#/components/parameters/ThingType"
        - $ref: "#/components/parameters/Words"
        - $ref: "#/components/parameters/Affordance"
        - $ref: "#/components/parameters/Find"
        - $ref: "#/components/parameters/AffordanceType"
        - $ref: "#/components/parameters/Unit"
        - $ref: "#/components/parameters/SecurityScheme"
        - $ref: "#/components/parameters/LinksTo"
        - $ref: "#/components/parameters/ModifiedSince"
        - $ref: "#/components/parameters/ModifiedBefore"
        - $ref: "#/components/parameters/Protocol"
        - $ref: "#/components/parameters/Near"
        - $ref: "#/components/parameters/Radius"
        - $ref: "#/components/parameters/Bbox"
        - $ref: "#/components/parameters/Where"
      responses:
        "200": {$ref: "#/components/responses/Listing"}
        "304": {$ref: "#/components/responses/NotModified"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createThing
      summary: Register a new Thing; one without an id is given a urn:uuid
      requestBody: {$ref: "#/components/requestBodies/Thing"}
      responses:
        "201":
          description: Registered
          headers:
            Location: {description: The id that was given or else the path, required: true, schema: {type: string}}
            Content-Location: {description: The Thing's path, required: true, schema: {type: string}}
            ETag: {$ref: "#/components/headers/ETag"}
            Wotdir-Namespace: {$ref: "#/components/headers/Namespace"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /things/{id}:
    parameters:
      - {name: id, in: path, required: true, description: An absolute IRI, schema: {type: string}}
      - $ref: "#/components/parameters/IfMatch"
      - $ref: "#/components/parameters/IfNoneMatch"
      - $ref: "#/components/parameters/Namespace"
    get:
      operationId: retrieveThing
      summary: Read a Thing
      parameters:
        - {name: revision, in: query, description: As it was after its last change at or before this revision, schema: {type: integer, minimum: 0}}
        - {name: at, in: query, description: The same for a time, schema: {$ref: "#/components/schemas/TimeOrDate"}}
        - {name: language, in: query, description: A list as in Accept-Language or auto, schema: {type: string}}
        - {name: defaults, in: query, description: Fills the defaults in or strips them, schema: {type: boolean}}
        - {name: retrieved, in: query, description: Adds registration.retrieved, schema: {type: boolean}}
      responses:
        "200":
          description: The Thing Description
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
            Wotdir-Namespace: {$ref: "#/components/headers/Namespace"}
          content:
            application/td+json: {schema: {$ref: "#/components/schemas/Thing"}}
            application/json: {schema: {$ref: "#/components/schemas/Thing"}}
            application/ld+json: {schema: {$ref: "#/components/schemas/Thing"}}
            text/turtle: {schema: {type: string}}
            application/vnd.oai.openapi+json: {schema: {$ref: "#/components/schemas/Open"}}
            application/vnd.oai.openapi: {schema: {type: string}}
        "304": {$ref: "#/components/responses/NotModified"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putThing
      summary: Register or replace a Thing; the same TD again is a renewal
      requestBody: {$ref: "#/components/requestBodies/Thing"}
      responses:
        "201":
          description: Registered
          headers:
            Location: {description: The Thing's path, required: true, schema: {type: string}}
            ETag: {$ref: "#/components/headers/ETag"}
            Wotdir-Namespace: {$ref: "#/components/headers/Namespace"}
        "204": {$ref: "#/components/responses/Written"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: patchThing
      summary: Apply a JSON merge patch; an empty one, or none, is a renewal
      requestBody:
        content:
          application/merge-patch+json: {schema: {$ref: "#/components/schemas/Open"}}
          application/json: {schema: {$ref: "#/components/schemas/Open"}}
      responses:
        "204": {$ref: "#/components/responses/Written"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteThing
      summary: Delete a Thing
      responses:
        "204": {description: Deleted}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /owners/{id}:
    parameters:
      - {name: id, in: path, required: true, description: The id of a Thing, schema: {type: string}}
    get:
      operationId: readOwner
      summary: Who a Thing belongs to; for admins
      responses:
        "200":
          description: The owner, or null
          content:
            application/json: {schema: {type: object, required: [owner], properties: {owner: {type: [string, "null"]}}}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: handOver
      summary: Hand a Thing to another owner; for admins
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [owner], properties: {owner: {type: string}}}}
      responses:
        "204": {description: Handed over}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /batch:
    post:
      operationId: runBatch
      summary: Run up to 1,000 writes, one after another
      parameters:
        - {name: atomic, in: query, description: One refusal stores nothing, schema: {type: boolean}}
        - $ref: "#/components/parameters/Namespace"
      requestBody:
        required: true
        content:
          application/json: {schema: {type: array, maxItems: 1000, items: {$ref: "#/components/schemas/BatchOperation"}}}
          application/x-ndjson: {schema: {type: string, description: One operation on each line}}
      responses:
        "200":
          description: One entry for each operation, in order
          content:
            application/json:
              schema:
                type: array
                items: {oneOf: [{$ref: "#/components/schemas/BatchSuccess"}, {$ref: "#/components/schemas/Problem"}]}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /history:
    get:
      operationId: listHistory
      summary: List the changes of Things, newest first
      parameters:
        - {name: id, in: query, description: The id of a Thing, schema: {type: string}}
        - {name: since, in: query, description: At or after, schema: {$ref: "#/components/schemas/TimeOrDate"}}
        - {name: until, in: query, description: At or before, schema: {$ref: "#/components/schemas/TimeOrDate"}}
        - {name: kind, in: query, schema: {$ref: "#/components/schemas/HistoryKind"}}
        - {name: author, in: query, description: The subject of the writer's token, schema: {type: string}}
        - {name: limit, in: query, description: "A page has at most 1,000", schema: {type: integer, minimum: 1, default: 100}}
        - {name: before, in: query, description: Only changes before this revision, schema: {type: integer, minimum: 0}}
        - $ref: "#/components/parameters/Namespace"
      responses:
        "200":
          description: The changes. If more follow, the header Link has a next link.
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/HistoryEntry"}}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: eraseHistory
      summary: Erase every earlier version of a Thing; for admins
      parameters:
        - {name: id, in: query, required: true, description: The id of the Thing, schema: {type: string}}
      responses:
        "204": {description: Erased}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /namespaces:
    get:
      operationId: listNamespaces
      summary: List the namespaces that the caller may read
      responses:
        "200":
          description: In the order of their names
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Namespace"}}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /namespaces/{namespace}:
    parameters:
      - {name: namespace, in: path, required: true, schema: {$ref: "#/components/schemas/NamespaceName"}}
    get:
      operationId: readNamespace
      summary: Read a namespace's size and quota
      responses:
        "200":
          description: The namespace
          content:
            application/json: {schema: {$ref: "#/components/schemas/Namespace"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putNamespace
      summary: Create a namespace, or replace its quota; for admins
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, properties: {maxThings: {$ref: "#/components/schemas/Quota"}}}}
      responses:
        "201": {description: Created}
        "204": {description: Changed}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteNamespace
      summary: Delete a namespace that has no Things or sources; for admins
      responses:
        "204": {description: Deleted}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /models:
    get:
      operationId: listModels
      summary: List or search Thing Models
      parameters:
        - {name: q, in: query, description: Words that the model has, schema: {type: string}}
        - {name: find, in: query, description: Beginnings of words that the model has, schema: {type: string}}
        - {name: manufacturer, in: query, description: The name of its manufacturer, schema: {type: string}}
        - {name: mpn, in: query, description: The manufacturer's part number, schema: {type: string}}
        - {name: protocol, in: query, description: The URI scheme of its base or of a form, schema: {type: string}}
        - {name: after, in: query, description: Only those whose name comes after this one, schema: {type: string}}
        - {name: limit, in: query, description: The most models in the page, schema: {type: integer, minimum: 1}}
      responses:
        "200":
          description: Their names and titles, by name. A Link header leads to the next page, if there is one.
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ModelEntry"}}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /models/{name}:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}}
      - $ref: "#/components/parameters/IfMatch"
      - $ref: "#/components/parameters/IfNoneMatch"
    get:
      operationId: readModel
      summary: Read a Thing Model
      parameters:
        - {name: resolve, in: query, description: Applies tm:extends and tm:ref, schema: {type: boolean}}
        - $ref: "#/components/parameters/ModelVersion"
      responses:
        "200":
          description: The model, or the SDF file that it was converted from
          content:
            application/tm+json: {schema: {$ref: "#/components/schemas/Model"}}
            application/sdf+json: {schema: {$ref: "#/components/schemas/Open"}}
        "304": {$ref: "#/components/responses/NotModified"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putModel
      summary: Store a Thing Model, or convert an SDF file to one
      parameters:
        - {name: url, in: query, description: An absolute address that it stands for, schema: {type: string}}
        - {name: compatible, in: query, description: Answers a breaking change with 409, schema: {type: boolean}}
      requestBody:
        required: true
        content:
          application/tm+json: {schema: {$ref: "#/components/schemas/Model"}}
          application/json: {schema: {$ref: "#/components/schemas/Model"}}
          application/sdf+json: {schema: {$ref: "#/components/schemas/Open"}}
      responses:
        "201": {description: Stored}
        "204": {description: Stored}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteModel
      summary: Delete a Thing Model with its versions
      responses:
        "204": {description: Deleted}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /models/{name}/versions:
    get:
      operationId: listModelVersions
      summary: List the versions of a model
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}}
        - {name: after, in: query, description: Only those after this number, schema: {type: integer, minimum: 0}}
      responses:
        "200":
          description: The versions, oldest first. A Link header leads to the next page, if there is one.
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ModelVersion"}}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /models/{name}/things:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}}
      - $ref: "#/components/parameters/Namespace"
    get:
      operationId: listInstances
      summary: List the Things of a model
      parameters:
        - {name: outdated, in: query, description: Only those that do not fit the newest version, schema: {type: boolean}}
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Offset"
        - $ref: "#/components/parameters/Cursor"
        - $ref: "#/components/parameters/Format"
        - $ref: "#/components/parameters/SortBy"
        - $ref: "#/components/parameters/SortOrder"
        - $ref: "#/components/parameters/ThingType"
        - $ref: "#/components/parameters/Words"
        - $ref: "#/components/parameters/Affordance"
        - $ref: "#/components/parameters/Find"
        - $ref: "#/components/parameters/AffordanceType"
        - $ref: "#/components/parameters/Unit"
        - $ref: "#/components/parameters/SecurityScheme"
        - $ref: "#/components/parameters/LinksTo"
        - $ref: "#/components/parameters/ModifiedSince"
        - $ref: "#/components/parameters/ModifiedBefore"
        - $ref: "#/components/parameters/Protocol"
        - $ref: "#/components/parameters/Near"
        - $ref: "#/components/parameters/Radius"
        - $ref: "#/components/parameters/Bbox"
        - $ref: "#/components/parameters/Where"
      responses:
        "200": {$ref: "#/components/responses/Listing"}
        "304": {$ref: "#/components/responses/NotModified"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: instantiate
      summary: Register Things from a model
      parameters:
        - $ref: "#/components/parameters/ModelVersion"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                placeholders: {$ref: "#/components/schemas/Open"}
                td: {$ref: "#/components/schemas/Open"}
                form: {$ref: "#/components/schemas/Open"}
      responses:
        "201":
          description: Their ids
          content:
            application/json: {schema: {$ref: "#/components/schemas/Instantiated"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /validate:
    post:
      operationId: validate
      summary: Check a TD, a Thing Model or an SDF file
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Open"}}
      responses:
        "200":
          description: The report
          content:
            application/json: {schema: {$ref: "#/components/schemas/Report"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /assertions:
    post:
      operationId: testAssertions
      summary: Report which assertions of TD 1.1 some TDs or Thing Models show
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/Open"
                - {type: array, items: {$ref: "#/components/schemas/Open"}}
          application/x-ndjson: {schema: {type: string}}
      responses:
        "200":
          description: One row for each assertion
          content:
            text/csv: {schema: {type: string}}
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/AssertionResult"}}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /sources:
    parameters:
      - $ref: "#/components/parameters/Namespace"
    get:
      operationId: listSources
      summary: List sources
      responses:
        "200":
          description: All that the caller may see
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Source"}}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addSource
      summary: Add a source
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/NewSource"}}
      responses:
        "201":
          description: Added
          content:
            application/json: {schema: {$ref: "#/components/schemas/Source"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /sources/{task}:
    parameters:
      - {name: task, in: path, required: true, schema: {type: string}}
    get:
      operationId: readSource
      summary: Read a source and its state
      responses:
        "200":
          description: Its settings and state
          content:
            application/json: {schema: {$ref: "#/components/schemas/Source"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteSource
      summary: Delete a source
      responses:
        "204": {description: Deleted}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /subscriptions:
    get:
      operationId: listSubscriptions
      summary: List subscriptions
      responses:
        "200":
          description: All that the caller may see
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Subscription"}}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addSubscription
      summary: Add a subscription
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/NewSubscription"}}
      responses:
        "201":
          description: Added
          content:
            application/json: {schema: {$ref: "#/components/schemas/Subscription"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /subscriptions/{task}:
    parameters:
      - {name: task, in: path, required: true, schema: {type: string}}
    get:
      operationId: readSubscription
      summary: Read a subscription and its state
      responses:
        "200":
          description: Its settings and state
          content:
            application/json: {schema: {$ref: "#/components/schemas/Subscription"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteSubscription
      summary: Delete a subscription
      responses:
        "204": {description: Deleted}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /backup:
    get:
      operationId: backUp
      summary: Everything that is stored but the event log, from one snapshot; for admins
      responses:
        "200":
          description: JSON Lines. The first line gives the format's version, and the last proves that the file is whole.
          content:
            application/x-ndjson: {schema: {type: string}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /restore:
    post:
      operationId: restore
      summary: Restore all of a backup or nothing, into an empty directory; for admins
      requestBody:
        required: true
        description: A backup of any size, which may be gzipped
        content:
          application/x-ndjson: {schema: {type: string}}
          application/gzip: {}
      responses:
        "200":
          description: How much was restored, and the directory's new revision
          content:
            application/json:
              schema:
                type: object
                required: [things, models, sources, webhooks, namespaces, changes, revision]
                properties:
                  things: {type: integer}
                  models: {type: integer}
                  sources: {type: integer}
                  webhooks: {type: integer}
                  namespaces: {type: integer}
                  changes: {type: integer, description: In the history}
                  revision: {type: integer}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /.well-known/did.json:
    get:
      operationId: didDocument
      summary: The did:web document
      responses:
        "200":
          description: The document
          content:
            application/did+ld+json: {schema: {$ref: "#/components/schemas/Open"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /did.json:
    get:
      operationId: didDocumentUnderPath
      summary: The same, where a resolver looks if the base URL has a path
      responses:
        "200":
          description: The document
          content:
            application/did+ld+json: {schema: {$ref: "#/components/schemas/Open"}}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /events:
    parameters:
      - $ref: "#/components/parameters/Namespace"
    get:
      operationId: watchAll
      summary: Watch every change
      parameters:
        - $ref: "#/components/parameters/Diff"
        - $ref: "#/components/parameters/EventThing"
        - $ref: "#/components/parameters/EventThingType"
        - $ref: "#/components/parameters/Unnamed"
        - $ref: "#/components/parameters/LastEventId"
        - $ref: "#/components/parameters/LastEventIdHeader"
      responses:
        "200": {$ref: "#/components/responses/Events"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /events/{event}:
    parameters:
      - $ref: "#/components/parameters/Namespace"
    get:
      operationId: watchOneKind
      summary: Watch one kind of change
      parameters:
        - {name: event, in: path, required: true, schema: {type: string, enum: [thing_created, thing_updated, thing_deleted]}}
        - $ref: "#/components/parameters/Diff"
        - $ref: "#/components/parameters/EventThing"
        - $ref: "#/components/parameters/EventThingType"
        - $ref: "#/components/parameters/Unnamed"
        - $ref: "#/components/parameters/LastEventId"
        - $ref: "#/components/parameters/LastEventIdHeader"
      responses:
        "200": {$ref: "#/components/responses/Events"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /search/jsonpath:
    parameters:
      - $ref: "#/components/parameters/Namespace"
    get:
      operationId: searchJsonPath
      summary: JSONPath over the array of all TDs
      parameters:
        - $ref: "#/components/parameters/Query"
        - {name: dialect, in: query, schema: {type: string, enum: [rfc9535, jayway]}}
      responses:
        "200": {$ref: "#/components/responses/Found"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /search/xpath:
    parameters:
      - $ref: "#/components/parameters/Namespace"
    get:
      operationId: searchXPath
      summary: XPath 3.1 over all TDs
      parameters:
        - $ref: "#/components/parameters/Query"
      responses:
        "200": {$ref: "#/components/responses/Found"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /search/sparql:
    parameters:
      - {name: default-graph-uri, in: query, schema: {type: array, items: {type: string}}}
      - {name: named-graph-uri, in: query, schema: {type: array, items: {type: string}}}
      - $ref: "#/components/parameters/Namespace"
    get:
      operationId: searchSparql
      summary: A SPARQL 1.1 query
      parameters:
        - $ref: "#/components/parameters/Query"
      responses:
        "200": {$ref: "#/components/responses/Sparql"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: postSparql
      summary: A SPARQL 1.1 query in the body
      requestBody:
        required: true
        content:
          application/sparql-query: {schema: {type: string}}
          application/x-www-form-urlencoded: {schema: {type: object, required: [query], properties: {query: {type: string}}}}
      responses:
        "200": {$ref: "#/components/responses/Sparql"}
        4XX: {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
components:
  parameters:
    Limit: {name: limit, in: query, description: The most Things in the page, schema: {type: integer, minimum: 1}}
    ModelVersion: {name: version, in: query, description: "The number of a version, if not the newest", schema: {type: integer, minimum: 1}}
    Offset: {name: offset, in: query, description: How many Things to pass over, schema: {type: integer, minimum: 0}}
    Cursor: {name: cursor, in: query, description: From a next link; wins over offset, schema: {type: string}}
    Format: {name: format, in: query, schema: {type: string, enum: [array, collection], default: array}}
    SortBy: {name: sort_by, in: query, schema: {type: string, enum: [id, title, created, modified], default: id}}
    SortOrder: {name: sort_order, in: query, schema: {type: string, enum: [asc, desc], default: asc}}
    ThingType: {name: type, in: query, description: An @type as it is written, schema: {type: string}}
    Words: {name: q, in: query, description: Words in titles and descriptions, schema: {type: string}}
    Affordance: {name: affordance, in: query, description: The name of an affordance, schema: {type: string}}
    Find: {name: find, in: query, description: "Beginnings of words, with or without accents, or of an id", schema: {type: string}}
    AffordanceType: {name: affordanceType, in: query, description: The @type of an affordance, schema: {type: string}}
    Unit: {name: unit, in: query, description: A unit in an affordance's data, schema: {type: string}}
    SecurityScheme: {name: securityScheme, in: query, description: The scheme of a security definition, schema: {type: string}}
    LinksTo: {name: linksTo, in: query, description: The href of a link, schema: {type: string}}
    ModifiedSince: {name: modifiedSince, in: query, description: Last written or renewed at or after, schema: {$ref: "#/components/schemas/TimeOrDate"}}
    ModifiedBefore: {name: modifiedBefore, in: query, description: Last written or renewed before, schema: {$ref: "#/components/schemas/TimeOrDate"}}
    Protocol: {name: protocol, in: query, description: The scheme of a form's resolved href, schema: {type: string}}
    Near: {name: near, in: query, description: "latitude,longitude; needs radius", schema: {type: string}}
    Radius: {name: radius, in: query, description: Metres around near, schema: {type: number, minimum: 0}}
    Bbox: {name: bbox, in: query, description: "west,south,east,north", schema: {type: string}}
    Where: {name: where, in: query, description: A SPARQL graph pattern, schema: {type: string}}
    Namespace:
      name: namespace
      in: query
      description: Narrows a read, and places a write. The header Wotdir-Namespace does the same.
      schema: {$ref: "#/components/schemas/NamespaceName"}
    IfMatch: {name: If-Match, in: header, description: An ETag of the current version or *, schema: {type: string}}
    IfNoneMatch: {name: If-None-Match, in: header, description: An ETag or *, schema: {type: string}}
    Query: {name: query, in: query, required: true, schema: {type: string}}
    Diff: {name: diff, in: query, description: Asks for the whole TD or the merge patch, schema: {type: boolean}}
    EventThing: {name: id, in: query, description: Keeps the events of one Thing, schema: {type: string}}
    EventThingType: {name: type, in: query, description: Keeps the events of one @type, schema: {type: string}}
    Unnamed: {name: unnamed, in: query, description: Leaves out the event line, schema: {type: boolean}}
    LastEventId: {name: last_event_id, in: query, description: Replays what follows it, schema: {type: integer}}
    LastEventIdHeader: {name: Last-Event-ID, in: header, description: Wins over last_event_id, schema: {type: integer}}
  securitySchemes:
    bearer: {type: http, scheme: bearer, bearerFormat: JWT, description: Needed when authentication is on}
  headers:
    ETag: {required: true, schema: {type: string}}
    Namespace: {description: The Thing's namespace, required: true, schema: {type: string}}
  requestBodies:
    Thing:
      required: true
      content:
        application/td+json: {schema: {$ref: "#/components/schemas/Thing"}}
        application/ld+json: {schema: {$ref: "#/components/schemas/Thing"}}
        application/json: {schema: {$ref: "#/components/schemas/Thing"}}
  responses:
    Listing:
      description: The Things
      headers:
        Link: {description: The canonical link and any next link, required: true, schema: {type: string}}
        Wotdir-Revision: {description: The event id to watch from, required: true, schema: {type: integer}}
        ETag: {$ref: "#/components/headers/ETag"}
      content:
        application/ld+json: {schema: {$ref: "#/components/schemas/Listing"}}
        application/json: {schema: {$ref: "#/components/schemas/Listing"}}
        application/td+json: {schema: {$ref: "#/components/schemas/Listing"}}
    Thing:
      description: The Thing Description
      headers:
        ETag: {$ref: "#/components/headers/ETag"}
      content:
        application/td+json: {schema: {$ref: "#/components/schemas/Thing"}}
        application/json: {schema: {$ref: "#/components/schemas/Thing"}}
        application/ld+json: {schema: {$ref: "#/components/schemas/Thing"}}
    Written:
      description: Replaced, patched or renewed
      headers:
        ETag: {$ref: "#/components/headers/ETag"}
        Wotdir-Namespace: {$ref: "#/components/headers/Namespace"}
    Found:
      description: What was found
      content:
        application/json: {schema: {type: array, items: {}}}
    Sparql:
      description: A table for SELECT and ASK, and a graph for CONSTRUCT and DESCRIBE
      content:
        application/json: {schema: {$ref: "#/components/schemas/SparqlResult"}}
        application/sparql-results+json: {schema: {$ref: "#/components/schemas/SparqlResult"}}
        application/sparql-results+xml: {schema: {type: string}}
        text/csv: {schema: {type: string}}
        text/tab-separated-values: {schema: {type: string}}
        application/ld+json: {schema: {$ref: "#/components/schemas/Open"}}
        text/turtle: {schema: {type: string}}
        application/n-triples: {schema: {type: string}}
    NotModified:
      description: If-None-Match names the current ETag
    Events:
      description: Server-Sent Events, whose ids are revisions
      content:
        text/event-stream: {schema: {type: string}}
    Problem:
      description: Problem Details that name the cause
      content:
        application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}
  schemas:
    Open: {description: Any JSON object, type: object, additionalProperties: true}
    Strings: {description: One or several, oneOf: [{type: string}, {type: array, items: {type: string}}]}
    Translations: {description: Texts by language, type: object, additionalProperties: {type: string}}
    Context:
      oneOf:
        - {type: string}
        - {type: array, items: {oneOf: [{type: string}, {$ref: "#/components/schemas/Open"}]}}
    Thing:
      description: A W3C WoT Thing Description, version 1.1 or 1.0. Only its main members are listed.
      type: object
      additionalProperties: true
      required: ["@context", title, security, securityDefinitions]
      properties:
        "@context": {$ref: "#/components/schemas/Context"}
        "@type": {$ref: "#/components/schemas/Strings"}
        id: {type: string}
        title: {type: string}
        titles: {$ref: "#/components/schemas/Translations"}
        description: {type: string}
        descriptions: {$ref: "#/components/schemas/Translations"}
        base: {type: string}
        security: {$ref: "#/components/schemas/Strings"}
        securityDefinitions: {type: object, additionalProperties: {$ref: "#/components/schemas/SecurityScheme"}}
        properties: {type: object, additionalProperties: {$ref: "#/components/schemas/Affordance"}}
        actions: {type: object, additionalProperties: {$ref: "#/components/schemas/Affordance"}}
        events: {type: object, additionalProperties: {$ref: "#/components/schemas/Affordance"}}
        forms: {type: array, items: {$ref: "#/components/schemas/Form"}}
        links: {type: array, items: {$ref: "#/components/schemas/Link"}}
        registration: {$ref: "#/components/schemas/Registration"}
    SecurityScheme:
      type: object
      additionalProperties: true
      required: [scheme]
      properties:
        scheme: {type: string}
    Affordance:
      type: object
      additionalProperties: true
      required: [forms]
      properties:
        "@type": {$ref: "#/components/schemas/Strings"}
        title: {type: string}
        description: {type: string}
        forms: {type: array, items: {$ref: "#/components/schemas/Form"}}
    Form:
      type: object
      additionalProperties: true
      required: [href]
      properties:
        href: {type: string}
        op: {$ref: "#/components/schemas/Strings"}
        contentType: {type: string}
    Link:
      type: object
      additionalProperties: true
      required: [href]
      properties:
        href: {type: string}
        rel: {type: string}
        type: {type: string}
    Registration:
      type: object
      additionalProperties: true
      properties:
        created: {type: string, format: date-time}
        modified: {type: string, format: date-time}
        expires: {type: string, format: date-time}
        retrieved: {type: string, format: date-time}
        ttl: {type: number, exclusiveMinimum: 0, description: Seconds; wins over expires}
    NamespaceName: {type: string, pattern: "^[a-z0-9-]{1,63}$"}
    Quota: {type: [integer, "null"], minimum: 0, maximum: 2147483647, description: "The most Things, or null for no limit"}
    Namespace:
      type: object
      required: [name, things, maxThings]
      properties:
        name: {$ref: "#/components/schemas/NamespaceName"}
        things: {type: integer}
        maxThings: {$ref: "#/components/schemas/Quota"}
    TimeOrDate: {description: "An RFC 3339 time, or a date for its start in UTC", type: string, examples: ["2026-03-01T14:30:00Z", "2026-03-01"]}
    HistoryKind: {type: string, enum: [created, updated, deleted, expired]}
    HistoryEntry:
      type: object
      required: [revision, time, kind, id, author, namespace]
      properties:
        revision: {type: integer}
        time: {type: string, format: date-time}
        kind: {$ref: "#/components/schemas/HistoryKind"}
        id: {type: string}
        author: {type: [string, "null"]}
        namespace: {$ref: "#/components/schemas/NamespaceName"}
    BatchOperation:
      type: object
      required: [op]
      additionalProperties: false
      properties:
        op: {type: string, enum: [put, patch, renew, delete]}
        id: {type: string, description: A put may leave it out}
        td: {$ref: "#/components/schemas/Thing"}
        patch: {$ref: "#/components/schemas/Open"}
        ifRevision: {type: [integer, string], description: "A revision, an ETag or *"}
        namespace: {$ref: "#/components/schemas/NamespaceName"}
    BatchSuccess:
      type: object
      required: [status, id, revision]
      properties:
        status: {type: integer, enum: [201, 204]}
        id: {type: string}
        revision: {type: integer}
    Model:
      description: A W3C WoT Thing Model
      type: object
      additionalProperties: true
      required: ["@context", "@type"]
      properties:
        "@context": {$ref: "#/components/schemas/Context"}
        "@type": {$ref: "#/components/schemas/Strings"}
        title: {type: string}
    ModelEntry:
      type: object
      required: [name, href, url, title]
      properties:
        name: {type: string}
        href: {type: string}
        url: {type: [string, "null"], description: The address that it stands for}
        title: {type: [string, "null"]}
    Instantiated:
      type: object
      required: [id, things]
      properties:
        id: {type: string, description: The main Thing}
        things: {type: array, items: {type: string}, description: It and its parts}
        warnings: {$ref: "#/components/schemas/Mistakes"}
    ModelVersion:
      type: object
      required: [number, version, time, author, breaking]
      properties:
        number: {type: integer}
        version: {type: [string, "null"], description: What its text gives as version.model}
        time: {type: string, format: date-time}
        author: {type: [string, "null"]}
        breaking: {$ref: "#/components/schemas/Mistakes"}
    AssertionResult:
      type: object
      required: [ID, Status, Comment]
      properties:
        ID: {type: string}
        Status: {type: string, enum: [pass, fail, not-impl, "null"]}
        Comment: {type: string}
    Report:
      type: object
      required: [valid, errors, warnings]
      properties:
        valid: {type: boolean}
        errors: {type: array, items: {$ref: "#/components/schemas/Finding"}}
        warnings: {type: array, items: {$ref: "#/components/schemas/Finding"}}
    Finding:
      type: object
      required: [field, description, check]
      properties:
        field: {type: string}
        description: {type: string}
        check: {type: string}
    NewSource:
      type: object
      required: [url]
      properties:
        url: {type: string, description: "An http, https or coap URL, or a did:web identifier"}
        interval: {type: number, minimum: 1, description: Seconds between visits; 60 if not given}
        auth: {$ref: "#/components/schemas/SourceAuth"}
        namespace: {type: string, description: Where its Things go}
    SourceAuth:
      description: Goes to the source's own origin only, and is never shown
      writeOnly: true
      oneOf:
        - {type: object, required: [bearer], properties: {bearer: {type: string}}}
        - type: object
          required: [basic]
          properties:
            basic:
              type: object
              required: [user, password]
              properties: {user: {type: string}, password: {type: string}}
        - type: object
          required: [clientCredentials]
          properties:
            clientCredentials:
              type: object
              required: [tokenUrl, clientId, clientSecret]
              properties:
                tokenUrl: {type: string}
                clientId: {type: string}
                clientSecret: {type: string}
                scope: {type: string}
    Source:
      type: object
      required: [id, url, namespace, interval, credentials, service, lastSuccess, lastError]
      properties:
        id: {type: string}
        url: {type: string}
        namespace: {type: string}
        interval: {type: number}
        credentials: {type: [string, "null"], description: "bearer, basic or clientCredentials, if it has any"}
        service: {type: [string, "null"], description: "The name of its service, if DNS-SD has found it"}
        lastSuccess: {type: [string, "null"], format: date-time}
        lastError: {type: [string, "null"]}
    EventType: {type: string, enum: [thing_created, thing_updated, thing_deleted]}
    NewSubscription:
      type: object
      required: [callbackURL]
      properties:
        callbackURL: {type: string}
        types: {type: array, items: {$ref: "#/components/schemas/EventType"}}
        diff: {type: boolean}
        secret: {type: string}
        namespace: {type: string, description: Keeps only the events of this namespace}
        namespaces: {type: array, items: {type: string}, description: The same for several}
    Subscription:
      type: object
      required: [id, callbackURL, types, namespaces, diff, position, missed, lastSuccess, lastError]
      properties:
        id: {type: string}
        callbackURL: {type: string}
        types: {type: array, items: {$ref: "#/components/schemas/EventType"}}
        namespaces: {type: array, items: {type: string}, description: "Those whose events it gets, or *"}
        diff: {type: boolean}
        position: {type: string, description: The revision that has been delivered up to}
        missed: {type: [string, "null"]}
        secret: {type: string, description: "Only in the 201, and only if the directory made it"}
        lastSuccess: {type: [string, "null"], format: date-time}
        lastError: {type: [string, "null"]}
    SparqlResult:
      description: SPARQL's JSON results, or JSON-LD for a graph
      type: object
      additionalProperties: true
      properties:
        head: {type: object, properties: {vars: {type: array, items: {type: string}}}}
        boolean: {type: boolean}
        results:
          type: object
          required: [bindings]
          properties:
            bindings: {type: array, items: {type: object, additionalProperties: {$ref: "#/components/schemas/RdfTerm"}}}
    RdfTerm:
      type: object
      required: [type, value]
      properties:
        type: {type: string, enum: [uri, literal, bnode]}
        value: {type: string}
        datatype: {type: string}
        xml:lang: {type: string}
    ConsoleSettings:
      type: object
      required: [authentication, clientId]
      properties:
        authentication: {type: boolean}
        clientId: {type: string}
        authorizationEndpoint: {type: [string, "null"]}
        tokenEndpoint: {type: [string, "null"]}
        logoutEndpoint: {type: [string, "null"]}
        tileUrl: {type: [string, "null"]}
    Listing:
      oneOf:
        - {type: array, items: {$ref: "#/components/schemas/Thing"}}
        - type: object
          required: ["@context", "@type", "@id", total, members]
          properties:
            "@context": {type: string}
            "@type": {type: string}
            "@id": {type: string}
            total: {type: integer}
            next: {type: string}
            members: {type: array, items: {$ref: "#/components/schemas/Thing"}}
    Problem:
      type: object
      required: [title, status, detail]
      properties:
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
        index: {type: integer, description: "Of the operation in a batch, from 0"}
        validationErrors: {$ref: "#/components/schemas/Mistakes"}
        breaking: {$ref: "#/components/schemas/Mistakes"}
    Mistakes:
      type: array
      items:
        type: object
        required: [field, description]
        properties:
          field: {type: string}
          description: {type: string}
