"""From text to statements and blocks, with their places; and the formatter."""
