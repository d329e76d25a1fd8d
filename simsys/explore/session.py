"""What the views of one open page share."""

from dataclasses import dataclass

from bokeh.document import Document

from simsys.explore.drops import Drops
from simsys.language import Language, Text, say


@dataclass(frozen=True)
class Session:
    document: Document
    lang: Language
    drops: Drops

    def say(self, en: Text | str, ja: str | None = None) -> str:
        return say(Text(str(en), ja) if ja else en, self.lang)
