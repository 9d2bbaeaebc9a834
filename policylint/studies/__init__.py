"""Work over many hours or many policies: replay, audit, fit, diff and opportunity cost."""
