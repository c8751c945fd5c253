- id: stackspec-check
  name: stackspec check
  description: Runs the examples, claims and lints of the documents that stackspec.toml names.
  entry: stackspec check
  language: rust
  # A change to the interpreter can break a document as well as a change to the document can.
  pass_filenames: false
  always_run: true
- id: stackspec-docs
  name: stackspec docs
  description: Rewrites the results in those documents that are no longer true.
  entry: stackspec docs
  language: rust
  pass_filenames: false
  always_run: true
