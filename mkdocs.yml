site_name: fieldjordan
site_description: Exact, verified Jordan, rational Jordan and Frobenius forms over any field
theme:
  name: readthedocs
  highlightjs: false
nav:
  - index.md
  - Getting started:
      - getting-started/tutorial.md
      - getting-started/matrices.md
      - getting-started/other-systems.md
  - Guides:
      - guides/eigenvalues.md
      - guides/parameters.md
      - guides/cases.md
      - guides/teaching.md
      - guides/closed-forms.md
      - guides/pencils.md
      - guides/experiments.md
      - guides/modules.md
      - guides/libraries.md
      - guides/own-field.md
  - Reference:
      - reference/fields.md
      - reference/formats.md
      - reference/pasting.md
      - reference/command.md
      - reference/research.md
      - reference/proofs.md
      - reference/limits.md
      - reference/api.md
  - Internals:
      - internals/algorithms.md
      - internals/architecture.md
      - internals/performance.md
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
