"""The booklet of design aids, typeset by Typst from the registries."""
