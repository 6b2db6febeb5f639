site_name: fieldjordan
site_description: Exact, verified Jordan, rational Jordan and Frobenius forms over any field
theme:
  name: material
  font: false # The theme's own fonts come from another site.
  features: [navigation.footer, navigation.sections, search.highlight, toc.follow]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: { icon: material/weather-night, name: Use dark colours }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: { icon: material/weather-sunny, name: Use light colours }
extra_css: [theme/extra.css]
hooks: [docs/theme/hooks.py]
exclude_docs: |
  *.py
  __pycache__/
nav:
  - Home: index.md
  - Getting started:
      - getting-started/tutorial.md
      - getting-started/matrices.md
      - getting-started/files.md
      - getting-started/other-systems.md
  - Guides:
      - guides/eigenvalues.md
      - guides/parameters.md
      - guides/teaching.md
      - guides/closed-forms.md
      - guides/pencils.md
      - guides/integers.md
      - guides/structure.md
      - guides/experiments.md
      - guides/modules.md
      - guides/large.md
      - guides/libraries.md
      - guides/own-field.md
  - Reference:
      - reference/fields.md
      - reference/algebraic.md
      - reference/parameters.md
      - reference/closed-forms.md
      - reference/research.md
      - reference/checkpoints.md
      - reference/formats.md
      - reference/pasting.md
      - reference/command.md
      - reference/proofs.md
      - reference/limits.md
      - reference/glossary.md
      - reference/api.md
  - Internals:
      - internals/algorithms.md
      - internals/symbolic.md
      - internals/architecture.md
      - internals/performance.md
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions:
  - pymdownx.arithmatex:
      generic: true
  - pymdownx.highlight
  - pymdownx.superfences
  - tables
  - toc:
      permalink: true
      toc_depth: 3
plugins:
  - search:
      separator: '[\s\-_.,:()]+'
  - mkdocstrings:
      handlers:
        python:
          paths: [., domains]
          options:
            preload_modules: [fieldjordan_domains]
            extensions: [docs/theme/examples.py]
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            separate_signature: true
            show_signature_annotations: true
            show_overloads: false
            docstring_section_style: list
            docstring_options:
              returns_multiple_items: false
              returns_named_value: false
            members_order: source
            filters: ["!^_"]
