"""Views of results: terminal, JSON, SARIF, HTML, Markdown, Word and Excel."""
