"""Print the sections that the terminal shares with the page."""

from ..sections.layout import Section, Table
from .console import heading, say, show_table


def show_sections(*sections: Section, style: str | None = None) -> None:
    for section in sections:
        if not section.filled:
            continue
        if section.title:
            heading(section.title)
        else:
            say()
        for item in section.filled:
            if isinstance(item, Table):
                show_table(item.columns, item.rows)
            else:
                say(item, style=style)
