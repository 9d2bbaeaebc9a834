"""The Jinja2 templates of every report, and their style sheet."""
