"""Words and symbols that figures, tables and the booklet share."""
