"""What the words in a schedule mean, cell by cell. Only `propose` decides anything from them."""
