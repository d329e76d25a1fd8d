"""Wording in English and Japanese. It is defined in `ground_motions`, which cannot import simsys."""

from ground_motions.language import Language, Message, Text, naming_flags, option, say

__all__ = ["Language", "Message", "Text", "naming_flags", "option", "say"]
