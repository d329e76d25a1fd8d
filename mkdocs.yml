# `mkdocs build --strict` writes the manual to site/. Its order is that of the table in README.md.
site_name: simsys
use_directory_urls: false
exclude_docs: |
  site/*
  !site/manual.css
extra_css: [site/manual.css]
hooks: [docs/site/hooks.py]
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer, search.highlight]
plugins:
  - search:
      lang: [en, ja]
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            show_bases: false
            show_labels: false
            separate_signature: true
            line_length: 100
            show_source: false
            show_root_heading: true
            show_root_full_path: false
            merge_init_into_class: true
markdown_extensions:
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
