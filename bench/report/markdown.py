"""Markdown tables."""

from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """The first `labels` columns are aligned left, and the others right."""
    rule = "|" + "---|" * labels + "--:|" * (len(header) - labels)
    top, *body = (f"| {' | '.join(fields)} |" for fields in [header, *rows])
    return "\n".join([top, rule, *body])
