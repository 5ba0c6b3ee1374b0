"""Tables: each is computed once as a `Table`, which every format then lays out."""
