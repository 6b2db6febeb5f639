site_name: fieldjordan
site_description: Exact, verified Jordan, rational Jordan and Frobenius forms over any field
theme:
  name: readthedocs
  highlightjs: false
nav:
  - index.md
  - tutorial.md
  - matrices.md
  - fields.md
  - eigenvalues.md
  - parameters.md
  - cases.md
  - teaching.md
  - closed-forms.md
  - pencils.md
  - experiments.md
  - research.md
  - modules.md
  - command.md
  - formats.md
  - pasting.md
  - other-systems.md
  - libraries.md
  - own-field.md
  - proofs.md
  - limits.md
  - performance.md
  - algorithms.md
  - architecture.md
  - api.md
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions:
  - tables
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [., domains]
          options:
            preload_modules: [fieldjordan_domains]
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_signature_annotations: true
            separate_signature: true
            show_overloads: false
            members_order: source
            filters: ["!^_"]
