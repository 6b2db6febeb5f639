"""A workbench on top of the normal forms: similarity, dynamics, structure, classes, modules, surveys and pictures."""
